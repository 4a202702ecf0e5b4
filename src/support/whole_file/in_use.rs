//! Windows refuses to replace a file that another program has open. Other systems don't mind.

use std::io;
use std::thread;
use std::time::Duration;

const ERROR_ACCESS_DENIED: i32 = 5;
const ERROR_SHARING_VIOLATION: i32 = 32;
/// A virus scanner or an indexer holds a new file for a moment, so these pauses are waited out.
const PAUSES_IN_MILLISECONDS: [u64; 5] = [10, 30, 100, 300, 600];

/// Opens a file, and names the cause if another program holds it.
pub(super) fn open<T>(attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    retry(&[ERROR_SHARING_VIOLATION], attempt)
}

/// Renames onto a file that is known to be writable, so a denial means that the file is open.
pub(super) fn rename(attempt: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    retry(&[ERROR_SHARING_VIOLATION, ERROR_ACCESS_DENIED], attempt)
}

fn retry<T>(codes: &[i32], mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    let is_in_use = |error: &io::Error| {
        cfg!(windows)
            && error
                .raw_os_error()
                .is_some_and(|code| codes.contains(&code))
    };
    let mut pauses = PAUSES_IN_MILLISECONDS.into_iter();
    loop {
        match attempt() {
            Err(error) if is_in_use(&error) => {}
            outcome => return outcome,
        }
        let Some(pause) = pauses.next() else {
            return Err(io::Error::new(
                io::ErrorKind::ResourceBusy,
                "another program has it open; close it there, or choose another name",
            ));
        };
        thread::sleep(Duration::from_millis(pause));
    }
}
