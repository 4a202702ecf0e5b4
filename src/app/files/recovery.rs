//! The folder in which each running window keeps its work, so that a crash loses none.
//!
//! A window writes `open-ID.plumbline`, and holds a lock on `open-ID.lock` while it runs. The
//! system releases that lock however the process ends, so an `open` file that nobody has locked is
//! from a crash. A clean exit renames the file to `closed-ID.plumbline`. Each ID is unique.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::analysis::workspace::{EXTENSION, Workspace};
use crate::support::whole_file;

const OPEN_PREFIX: &str = "open-";
const CLOSED_PREFIX: &str = "closed-";
const LOCK_EXTENSION: &str = "lock";
/// The work of this many clean exits is kept. That of a crash stays until the user has decided.
const MAX_CLOSED_FILES: usize = 3;

/// The file of one running window.
#[derive(Debug)]
pub(crate) struct RecoveryFile {
    path: PathBuf,
    lock: File,
}

/// What a window that no longer runs has left.
#[derive(Clone, Debug)]
pub(crate) struct EarlierWork {
    pub(crate) path: PathBuf,
    pub(crate) title: String,
    pub(crate) is_from_crash: bool,
    pub(crate) saved_at: SystemTime,
}

impl RecoveryFile {
    pub(crate) fn create(folder: &Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        let suffix = format!(".{LOCK_EXTENSION}");
        let temporary = tempfile::Builder::new()
            .prefix(OPEN_PREFIX)
            .suffix(&suffix)
            .rand_bytes(12)
            .tempfile_in(folder)?;
        temporary.as_file().lock()?;
        let (lock, lock_path) = temporary.keep()?;
        Ok(Self {
            path: lock_path.with_extension(EXTENSION),
            lock,
        })
    }

    /// The file is replaced whole or not at all.
    pub(crate) fn write(&self, workspace: &Workspace) -> io::Result<()> {
        workspace.save(&self.path)
    }

    /// Marks the work as that of a clean exit, and removes the oldest of such work.
    pub(crate) fn close(self) -> io::Result<()> {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        let closed = self
            .path
            .with_file_name(name.replacen(OPEN_PREFIX, CLOSED_PREFIX, 1));
        if self.path.exists() {
            fs::rename(&self.path, closed)?;
        }
        drop(self.lock);
        fs::remove_file(self.path.with_extension(LOCK_EXTENSION))?;
        let all = self
            .path
            .parent()
            .map(find_earlier_work)
            .unwrap_or_default();
        for old in all
            .iter()
            .filter(|work| !work.is_from_crash)
            .skip(MAX_CLOSED_FILES)
        {
            old.remove();
        }
        Ok(())
    }
}

/// Returns the work of crashes and then that of clean exits, each with the latest first.
pub(crate) fn find_earlier_work(folder: &Path) -> Vec<EarlierWork> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut found = Vec::from_iter(entries.filter_map(|entry| EarlierWork::at(entry.path())));
    found.sort_by_key(|work| Reverse((work.is_from_crash, work.saved_at)));
    found
}

impl EarlierWork {
    /// Returns `None` for any other file, and for that of a window which is still running.
    fn at(path: PathBuf) -> Option<Self> {
        let name = path.file_name()?.to_str()?;
        let is_open = name.starts_with(OPEN_PREFIX);
        if path.extension()? != EXTENSION || !(is_open || name.starts_with(CLOSED_PREFIX)) {
            return None;
        }
        if is_open && is_locked(&path.with_extension(LOCK_EXTENSION)) {
            return None;
        }
        Some(Self {
            title: Workspace::recovery_note(&path).ok()??.title,
            is_from_crash: is_open,
            saved_at: whole_file::modified(&path)?,
            path,
        })
    }

    /// Another window may have removed the files already, so a failure is no error.
    pub(crate) fn remove(&self) {
        fs::remove_file(&self.path).ok();
        fs::remove_file(self.path.with_extension(LOCK_EXTENSION)).ok();
    }
}

/// The test takes a shared lock, so that two windows which start together don't see each other's.
fn is_locked(path: &Path) -> bool {
    File::open(path).is_ok_and(|file| file.try_lock_shared().is_err())
}
