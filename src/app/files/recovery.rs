//! The folder in which each running window keeps its work, so that a crash loses none.
//!
//! A window writes `open-ID.plumbline`, and holds a lock on `open-ID.lock` while it runs. The
//! system releases that lock however the process ends, so an `open` file that nobody has locked is
//! from a crash. An exit renames the file to `closed-ID.plumbline`, or to `unsaved-ID.plumbline`
//! if the window could not ask about unsaved work. Each ID is unique.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::analysis::workspace::{EXTENSION, Workspace};
use crate::support::whole_file;

const OPEN_PREFIX: &str = "open-";
const LOCK_EXTENSION: &str = "lock";
/// The work of this many clean exits is kept. Any other stays until the user has decided.
const MAX_CLOSED_FILES: usize = 3;

/// How a window has ended. Work is offered in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum WindowEnding {
    Crashed,
    /// The system ended a window that had unsaved work, as Quit does on macOS.
    QuitUnasked,
    Closed,
}

impl WindowEnding {
    pub(crate) const ALL: [Self; 3] = [Self::Crashed, Self::QuitUnasked, Self::Closed];

    fn file_prefix(self) -> &'static str {
        match self {
            Self::Crashed => OPEN_PREFIX,
            Self::QuitUnasked => "unsaved-",
            Self::Closed => "closed-",
        }
    }
}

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
    pub(crate) ending: WindowEnding,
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

    /// Records how the window has ended, and removes the oldest work of clean exits.
    pub(crate) fn close(self, ending: WindowEnding) -> io::Result<()> {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        let closed = self
            .path
            .with_file_name(name.replacen(OPEN_PREFIX, ending.file_prefix(), 1));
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
            .filter(|work| work.ending == WindowEnding::Closed)
            .skip(MAX_CLOSED_FILES)
        {
            old.remove();
        }
        Ok(())
    }
}

/// Returns the work in the order of [`WindowEnding`], and the latest first among equals.
pub(crate) fn find_earlier_work(folder: &Path) -> Vec<EarlierWork> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut found = Vec::from_iter(entries.filter_map(|entry| EarlierWork::at(entry.path())));
    found.sort_by_key(|work| (work.ending, Reverse(work.saved_at)));
    found
}

impl EarlierWork {
    /// Returns `None` for any other file, and for that of a window which is still running.
    fn at(path: PathBuf) -> Option<Self> {
        let name = path.file_name()?.to_str()?;
        let mut endings = WindowEnding::ALL.into_iter();
        let ending = endings.find(|ending| name.starts_with(ending.file_prefix()))?;
        if path.extension()? != EXTENSION {
            return None;
        }
        if ending == WindowEnding::Crashed && is_locked(&path.with_extension(LOCK_EXTENSION)) {
            return None;
        }
        Some(Self {
            title: Workspace::recovery_note(&path).ok()??.title,
            ending,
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
