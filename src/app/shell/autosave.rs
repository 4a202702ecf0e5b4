//! Saves all that is open within about a second of a change, and finds the work of earlier windows.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use egui::Context;

use crate::analysis::workspace::Workspace;
use crate::app::files::recovery::{self, EarlierWork, RecoveryFile, WindowEnding};
use crate::app::state::Notice;
use crate::app::tasks::Task;

/// A drag changes the work in every frame, so writes are at least this many seconds apart.
const MIN_SECONDS_BETWEEN_WRITES: f64 = 1.0;
const SECONDS_BEFORE_RETRY: f64 = 10.0;

pub(super) struct Autosave {
    /// Nothing is saved without a folder.
    writer: Option<Arc<Mutex<RecoveryWriter>>>,
    /// What was handed to the writer last.
    written: Option<Workspace>,
    next_write_time: f64,
    task: Option<Task<io::Result<()>>>,
    /// Writes that fail one after another get one warning.
    has_warned: bool,
    pub(super) earlier_work: Vec<EarlierWork>,
    /// Whether the user has put unsaved earlier work off until the next start.
    pub(super) is_offer_dismissed: bool,
    /// This work has been restored, and is removed once this window's own file holds it.
    restored: Vec<EarlierWork>,
}

/// The lock around this lets an exit wait for a write that is under way.
struct RecoveryWriter {
    folder: PathBuf,
    file: Option<RecoveryFile>,
    is_closed: bool,
}

impl RecoveryWriter {
    fn write(&mut self, workspace: &Workspace, restored: &[EarlierWork]) -> io::Result<()> {
        if self.is_closed {
            return Ok(());
        }
        let file = match &self.file {
            Some(file) => file,
            None => self.file.insert(RecoveryFile::create(&self.folder)?),
        };
        file.write(workspace)?;
        for work in restored {
            work.remove();
        }
        Ok(())
    }
}

impl Autosave {
    pub(super) fn new(folder: Option<PathBuf>) -> Self {
        let writer = |folder| RecoveryWriter {
            folder,
            file: None,
            is_closed: false,
        };
        Self {
            earlier_work: folder
                .as_deref()
                .map(recovery::find_earlier_work)
                .unwrap_or_default(),
            writer: folder.map(|folder| Arc::new(Mutex::new(writer(folder)))),
            written: None,
            next_write_time: 0.0,
            task: None,
            has_warned: false,
            is_offer_dismissed: false,
            restored: Vec::new(),
        }
    }

    pub(super) fn is_on(&self) -> bool {
        self.writer.is_some()
    }

    /// Says whether this window has saved any work, or restored some.
    pub(super) fn has_begun(&self) -> bool {
        self.next_write_time > 0.0 || !self.restored.is_empty()
    }

    pub(super) fn discard(&mut self, path: &Path) {
        for work in self.earlier_work.extract_if(.., |work| work.path == path) {
            work.remove();
        }
    }

    /// Call this when the work at `path` has been opened.
    pub(super) fn take_over(&mut self, path: &Path) {
        self.restored
            .extend(self.earlier_work.extract_if(.., |work| work.path == path));
        self.written = None;
    }

    /// Returns a warning if a write has just failed for the first time.
    pub(super) fn poll(&mut self) -> Option<Notice> {
        let outcome = self.task.as_mut()?.poll()?;
        self.task = None;
        let cause = match outcome {
            Ok(Ok(())) => {
                self.has_warned = false;
                return None;
            }
            Ok(Err(error)) => error.to_string(),
            Err(panic) => panic.to_string(),
        };
        self.written = None;
        self.next_write_time += SECONDS_BEFORE_RETRY;
        let is_first = !std::mem::replace(&mut self.has_warned, true);
        is_first.then(|| {
            Notice::with_warnings(
                "Your work can't be saved automatically, so a crash would lose it",
                &[cause],
            )
        })
    }

    pub(super) fn write_if_changed(&mut self, ctx: &Context, workspace: Workspace) {
        let Some(writer) = self.writer.clone() else {
            return;
        };
        // A running task repaints when it ends, and the change is seen again then.
        if self.task.is_some()
            || self
                .written
                .as_ref()
                .is_some_and(|written| written.has_same_content(&workspace))
        {
            return;
        }
        let now = ctx.input(|input| input.time);
        if now < self.next_write_time {
            ctx.request_repaint_after(Duration::from_secs_f64(self.next_write_time - now));
            return;
        }
        self.next_write_time = now + MIN_SECONDS_BETWEEN_WRITES;
        self.written = Some(workspace.clone());
        let restored = self.restored.clone();
        self.task = Some(Task::spawn(ctx, move |_| {
            writer
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .write(&workspace, &restored)
        }));
    }

    /// Writes the last state and records how the window has ended.
    pub(super) fn close(
        &mut self,
        workspace: Option<Workspace>,
        ending: WindowEnding,
    ) -> io::Result<()> {
        let Some(writer) = self.writer.take() else {
            return Ok(());
        };
        let mut writer = writer.lock().unwrap_or_else(PoisonError::into_inner);
        let written =
            workspace.map_or(Ok(()), |workspace| writer.write(&workspace, &self.restored));
        writer.is_closed = true;
        writer
            .file
            .take()
            .map_or(Ok(()), |file| file.close(ending))
            .and(written)
    }
}
