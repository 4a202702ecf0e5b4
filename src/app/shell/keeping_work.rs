//! Hands what is open to the automatic saving, and restores what it has kept.

use std::time::Duration;

use egui::Context;

use super::app::App;
use crate::analysis::FileOrigin;
use crate::analysis::workspace::{RecoveryNote, Workspace};
use crate::app::dialogs::Dialog;
use crate::app::files::recovery::WindowEnding;
use crate::app::files::{Destination, ImportMode, LoadRequest};
use crate::support::human::counted;

/// An exit waits this long for a file that is being written.
const MAX_WAIT_FOR_FILE: Duration = Duration::from_secs(20);

impl App {
    /// Call this at the end of each frame.
    pub(super) fn keep_work_safe(&mut self, ctx: &Context) {
        if let Some(warning) = self.autosave.poll() {
            self.notices.post(warning);
        }
        if let Some(workspace) = self.work_to_keep() {
            self.autosave.write_if_changed(ctx, workspace);
        }
    }

    /// The system can end the window without a request to close it, as Quit does on macOS.
    pub(super) fn keep_work_at_exit(&mut self) {
        let ending = if self.has_unsaved_work() && !self.save_state.is_quitting {
            WindowEnding::QuitUnasked
        } else {
            WindowEnding::Closed
        };
        let workspace = self.work_to_keep();
        // The window is gone, so nobody can be told of a failure. The last good state stays.
        self.autosave.close(workspace, ending).ok();
        for task in &mut self.tasks {
            task.wait(MAX_WAIT_FOR_FILE);
        }
    }

    pub(super) fn restore_work(&mut self, ctx: &Context, index: usize) {
        let origin = FileOrigin::File(self.autosave.earlier_work[index].path.clone());
        self.start_loading(
            ctx,
            LoadRequest::new(vec![origin], &ImportMode::Automatic, Destination::NewPage),
        );
    }

    pub(super) fn ask_to_discard_work(&mut self, index: usize) {
        let work = &self.autosave.earlier_work[index];
        self.dialog = Some(Dialog::EarlierWork {
            path: work.path.clone(),
            title: work.title.clone(),
        });
    }

    /// Names all that is open, or returns `None` if nothing is.
    fn title_of_work(&self) -> Option<String> {
        let first = self.pages.map.as_ref().or(self.pages.comparison.as_ref())?;
        let own_file = self
            .save_state
            .workspace_path
            .as_ref()
            .and_then(|path| path.file_name());
        let mut title =
            own_file.map_or_else(|| first.title(), |name| name.to_string_lossy().into_owned());
        for (count, noun) in [
            (self.project.other_maps.len(), "more log"),
            (self.project.views().len(), "view"),
        ] {
            if count > 0 {
                title += &format!(", {}", counted(count as u64, noun));
            }
        }
        Some(title)
    }

    /// A look at the sample is no work, and must not push earlier work out.
    fn work_to_keep(&self) -> Option<Workspace> {
        if !self.autosave.is_on() {
            return None;
        }
        let title = self.title_of_work()?;
        let mut workspace = self.workspace();
        let has_unsaved_work = self.has_unsaved_work();
        let workspace_path = self
            .save_state
            .workspace_path
            .as_deref()
            .and_then(|path| std::path::absolute(path).ok());
        let is_only_sample = workspace
            .files
            .iter()
            .all(|file| file.origin == FileOrigin::Sample);
        let is_new = !self.autosave.has_begun();
        if is_only_sample && is_new && !has_unsaved_work && workspace_path.is_none() {
            return None;
        }
        workspace.recovery = Some(RecoveryNote {
            title,
            // JSON holds only Unicode.
            workspace_path: workspace_path.filter(|path| path.to_str().is_some()),
            has_unsaved_work,
        });
        Some(workspace)
    }
}
