//! A file that is being written, and that disappears if the program ends before it is finished.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use tempfile::NamedTempFile;

use super::in_use;

const PREFIX: &str = ".plumbline";
/// Shells report a program that was ended by Ctrl+C with this code.
const INTERRUPTED_EXIT_CODE: i32 = 130;

/// The paths of the named files that are being written.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub(super) enum StagedFile {
    /// The system deletes a file without a name however the program ends, even if it is killed.
    #[cfg(target_os = "linux")]
    Unnamed { file: File, folder: PathBuf },
    Named {
        file: NamedTempFile,
        _removal: RemovalOnInterrupt,
    },
}

impl StagedFile {
    pub(super) fn create(folder: &Path) -> io::Result<Self> {
        #[cfg(target_os = "linux")]
        if let Some(file) = unnamed::create(folder) {
            let folder = folder.to_owned();
            return Ok(Self::Unnamed { file, folder });
        }
        Self::create_named(folder)
    }

    /// The file is created like any other, so that it gets the usual permissions and not the
    /// private ones of a temporary file.
    pub(super) fn create_named(folder: &Path) -> io::Result<Self> {
        let mut builder = tempfile::Builder::new();
        let create = |name: &Path| File::create_new(name);
        let file = builder.prefix(PREFIX).make_in(folder, create)?;
        let _removal = RemovalOnInterrupt::new(file.path());
        Ok(Self::Named { file, _removal })
    }

    pub(super) fn file(&self) -> &File {
        match self {
            #[cfg(target_os = "linux")]
            Self::Unnamed { file, .. } => file,
            Self::Named { file, .. } => file.as_file(),
        }
    }

    /// Replaces any file at `target`, which must be in the folder of this one.
    pub(super) fn rename_to(self, target: &Path) -> io::Result<()> {
        match self {
            #[cfg(target_os = "linux")]
            Self::Unnamed { file, folder } => {
                // A link can't replace a file, so the file first gets a name of its own.
                let mut builder = tempfile::Builder::new();
                let link = |name: &Path| unnamed::link(&file, name);
                let named = builder.prefix(PREFIX).make_in(folder, link)?;
                named.persist(target).map_err(|failure| failure.error)
            }
            Self::Named { file, _removal } => {
                let mut path = file.into_temp_path();
                in_use::rename(|| fs::rename(&path, target))?;
                path.disable_cleanup(true);
                Ok(())
            }
        }
    }
}

/// While this value lives, Ctrl+C or a request to terminate removes the file at its path.
pub(super) struct RemovalOnInterrupt {
    path: PathBuf,
}

impl RemovalOnInterrupt {
    fn new(path: &Path) -> Self {
        static HANDLER: Once = Once::new();
        HANDLER.call_once(|| {
            // This fails in a program that handles or ignores the signals itself, as under nohup.
            ctrlc::try_set_handler(|| {
                remove_unfinished_files();
                std::process::exit(INTERRUPTED_EXIT_CODE);
            })
            .ok();
        });
        unfinished().push(path.to_owned());
        let path = path.to_owned();
        Self { path }
    }
}

impl Drop for RemovalOnInterrupt {
    fn drop(&mut self) {
        unfinished().retain(|path| *path != self.path);
    }
}

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn remove_unfinished_files() {
    for path in unfinished().iter() {
        fs::remove_file(path).ok();
    }
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::{Path, PathBuf};

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    /// Returns `None` where the file system has no such files, or where they can't be named later.
    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let descriptor = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)).ok()?;
        let file = File::from(descriptor);
        path_of(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, name: &Path) -> io::Result<()> {
        rustix::fs::linkat(CWD, path_of(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?;
        Ok(())
    }

    fn path_of(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}
