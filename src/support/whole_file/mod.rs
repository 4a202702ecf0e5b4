//! Writes a file whole or not at all.

mod in_use;
mod staging;
#[cfg(test)]
mod tests;

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use self::staging::StagedFile;

const BUFFER_BYTES: usize = 1 << 16;
/// Links can form a cycle, so at most this many are followed.
const MAX_LINKS: usize = 40;

pub(crate) fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    write_with(path, |out| out.write_all(bytes))
}

/// Writes a new file beside `path` and renames it, so a failure leaves any earlier file as it was.
///
/// The new file gets the earlier one's permissions. A link is written through, and so is a pipe or
/// a device.
pub(crate) fn write_with(
    path: &Path,
    write_content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let earlier = fs::metadata(path).ok();
    if let Some(metadata) = &earlier {
        if metadata.is_dir() {
            return Err(io::Error::other("it is a folder"));
        }
        if !metadata.is_file() {
            return write_buffered(&OpenOptions::new().write(true).open(path)?, write_content);
        }
        check_writable(path, metadata)?;
    }
    let target = follow_links(path)?;
    let staged = StagedFile::create(folder_of(&target)?)?;
    if let Some(metadata) = &earlier {
        copy_access_rights(metadata, staged.file())?;
    }
    write_buffered(staged.file(), write_content)?;
    if earlier.as_ref().is_some_and(has_other_names) {
        return copy_in_place(staged.file(), &target);
    }
    staged.file().sync_all()?;
    staged.rename_to(&target)
}

/// Returns when a file was last written, if it exists.
pub(crate) fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).ok()?.modified().ok()
}

/// Returns whether both paths exist and lead to one file, through symbolic or hard links.
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    #[cfg(unix)]
    if let (Ok(a), Ok(b)) = (fs::metadata(a), fs::metadata(b)) {
        use std::os::unix::fs::MetadataExt;
        return a.dev() == b.dev() && a.ino() == b.ino();
    }
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

fn write_buffered(
    file: &File,
    write_content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut buffered = io::BufWriter::with_capacity(BUFFER_BYTES, file);
    write_content(&mut buffered)?;
    buffered.flush()
}

/// A rename needs only the right to write in the folder, so it would replace a protected file.
fn check_writable(path: &Path, metadata: &Metadata) -> io::Result<()> {
    if metadata.permissions().readonly() {
        let kind = io::ErrorKind::PermissionDenied;
        return Err(io::Error::new(kind, "it is read-only"));
    }
    in_use::open(|| OpenOptions::new().write(true).open(path)).map(drop)
}

/// Returns the path at the end of any symbolic links. No file has to exist there yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            return Ok(path);
        };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("its symbolic links lead in a circle"))
}

fn folder_of(path: &Path) -> io::Result<&Path> {
    let parent = path.parent();
    let folder = parent.filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    if !folder.is_dir() {
        let cause = format!("the folder {} does not exist", folder.display());
        return Err(io::Error::new(io::ErrorKind::NotFound, cause));
    }
    Ok(folder)
}

fn copy_access_rights(earlier: &Metadata, file: &File) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only an administrator may set the owner, and only a member may set the group.
        fchown(file, None, Some(earlier.gid())).ok();
        fchown(file, Some(earlier.uid()), None).ok();
    }
    if file.metadata()?.permissions() == earlier.permissions() {
        // Some file systems have one fixed mode, and refuse any attempt to set it.
        return Ok(());
    }
    file.set_permissions(earlier.permissions())
}

#[cfg(unix)]
fn has_other_names(metadata: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(metadata) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}

/// A rename would leave the old content under a file's other hard links, so the finished content
/// is copied into the file itself.
fn copy_in_place(mut finished: &File, target: &Path) -> io::Result<()> {
    finished.rewind()?;
    let mut file = OpenOptions::new().write(true).open(target)?;
    let length = io::copy(&mut finished, &mut file)?;
    file.set_len(length)?;
    file.sync_all()
}
