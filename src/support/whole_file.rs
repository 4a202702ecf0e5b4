//! Writes a file whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

const BUFFER_BYTES: usize = 1 << 16;

pub(crate) fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    write_with(path, |out| out.write_all(bytes))
}

/// Writes a temporary file beside `path` and renames it, so a failure leaves any earlier file as it
/// was.
pub(crate) fn write_with(
    path: &Path,
    write_content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    // A symbolic link keeps pointing at its target, which is what gets replaced.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(io::Error::new(
            io::ErrorKind::NotFound,
            format!("the folder {} does not exist", folder.display()),
        ));
    }
    // The file is created like any other, so that it gets the usual permissions and not the private
    // ones of a temporary file.
    let mut temporary = tempfile::Builder::new()
        .prefix(".plumbline")
        .make_in(folder, |name| fs::File::create_new(name))?;
    let mut buffered = io::BufWriter::with_capacity(BUFFER_BYTES, &mut temporary);
    write_content(&mut buffered)?;
    buffered
        .into_inner()
        .map_err(io::IntoInnerError::into_error)?;
    temporary.as_file().sync_all()?;
    temporary.persist(&path).map_err(|failure| failure.error)?;
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_nothing_behind() {
        let folder = tempfile::tempdir().unwrap();
        let taken = folder.path().join("map.svg");
        fs::create_dir(&taken).unwrap();
        assert!(write(&taken, b"picture").is_err());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn an_earlier_file_is_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("map.svg");
        write(&path, b"a long first picture").unwrap();
        write(&path, b"second").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"second");
    }
}
