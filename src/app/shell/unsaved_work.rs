//! Saving the workspace, and asking before anything would throw unsaved work away.

use std::path::{Path, PathBuf};

use egui::{Context, ViewportCommand};

use super::app::{App, PendingChange, SaveState};
use crate::analysis::ComparisonRequest;
use crate::analysis::workspace::Workspace;
use crate::app::dialogs::{Dialog, FilePurpose};
use crate::app::files::{Destination, background};
use crate::app::pages::Page;
use crate::app::state::Notice;
use crate::support::whole_file;

/// A part of what is open, which a change may replace.
#[derive(Clone, Copy)]
enum WorkPart {
    Map,
    OtherMaps,
    Comparison,
    Views,
}

const ALL_WORK: [WorkPart; 4] = [
    WorkPart::Map,
    WorkPart::OtherMaps,
    WorkPart::Comparison,
    WorkPart::Views,
];

impl PendingChange {
    fn replaced_work(&self) -> &'static [WorkPart] {
        match self {
            Self::ShowPanes {
                destination:
                    Destination::Reimport { .. }
                    | Destination::Remedy { .. }
                    | Destination::BesidePanes
                    | Destination::ComparedPanes { .. }
                    | Destination::BesideLogs,
                ..
            } => &[],
            Self::ShowPanes {
                panes,
                destination: Destination::NewPage,
            } if panes.len() == 1 => &ALL_WORK,
            Self::ShowPanes { .. } | Self::ExplainCases(_) | Self::CloseComparison => {
                &[WorkPart::Comparison]
            }
            Self::CloseLog => &[WorkPart::Map],
            Self::OpenWorkspace(_) | Self::Quit => &ALL_WORK,
        }
    }
}

impl App {
    /// Makes the change, or first asks about the unsaved work that it would replace.
    pub(super) fn request_change(&mut self, ctx: &Context, change: PendingChange) {
        let unsaved = self.describe_unsaved_work(change.replaced_work());
        if unsaved.is_empty() {
            self.apply_change(ctx, change);
        } else {
            self.save_state.pending = Some(change);
            self.dialog = Some(Dialog::UnsavedWork(unsaved));
        }
    }

    pub(super) fn apply_pending_change(&mut self, ctx: &Context) {
        if let Some(change) = self.save_state.pending.take() {
            self.apply_change(ctx, change);
        }
    }

    /// Keeps the window open while work is unsaved or a file is being written.
    pub(super) fn handle_close_request(&mut self, ctx: &Context) {
        let is_quitting = self.save_state.is_quitting;
        let can_close = self.tasks.is_empty() && (is_quitting || !self.has_unsaved_work());
        let is_requested = ctx.input(|input| input.viewport().close_requested());
        if is_requested && !can_close {
            ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            if !is_quitting {
                self.request_change(ctx, PendingChange::Quit);
            }
        } else if !is_requested && can_close && is_quitting {
            ctx.send_viewport_cmd(ViewportCommand::Close);
        }
    }

    /// Saves to the workspace's own file, or asks for one if it has none.
    pub(super) fn save_workspace(&mut self, ctx: &Context) {
        match self.save_state.workspace_path.clone() {
            Some(path) if self.is_changed_elsewhere(&path) => {
                let message = format!(
                    "{} has been changed elsewhere since it was opened or saved here",
                    path.display()
                );
                let advice = "save under another name to keep both".to_owned();
                self.notices.post(Notice::with_warnings(message, &[advice]));
                self.browse(ctx, FilePurpose::SaveWorkspace);
            }
            Some(path) => self.save_workspace_to(ctx, path),
            None => self.browse(ctx, FilePurpose::SaveWorkspace),
        }
    }

    /// While a task runs, the change may be this window's own save.
    fn is_changed_elsewhere(&self, path: &Path) -> bool {
        let modified = whole_file::modified(path);
        self.tasks.is_empty() && modified.is_some() && modified != self.save_state.modified
    }

    pub(super) fn save_workspace_to(&mut self, ctx: &Context, path: PathBuf) {
        self.tasks
            .push(background::save_workspace(ctx, self.workspace(), path));
    }

    pub(super) fn mark_saved(&mut self, ctx: &Context, path: PathBuf, workspace: &Workspace) {
        self.settings.add_recent_file(&path);
        self.notices
            .post(Notice::success(format!("Saved {}", path.display())));
        self.save_state = SaveState {
            pending: self.save_state.pending.take(),
            is_quitting: self.save_state.is_quitting,
            ..SaveState::of(workspace, Some(path))
        };
        self.apply_pending_change(ctx);
    }

    fn apply_change(&mut self, ctx: &Context, change: PendingChange) {
        match change {
            PendingChange::ShowPanes { panes, destination } => self.show_panes(panes, destination),
            PendingChange::ExplainCases(panes) => self.explain_cases(panes),
            PendingChange::OpenWorkspace(loaded) => self.show_workspace(*loaded),
            PendingChange::CloseLog => self.close_log(),
            PendingChange::CloseComparison => self.close_comparison(),
            PendingChange::Quit => {
                self.save_state.is_quitting = true;
                ctx.request_repaint();
            }
        }
    }

    pub(super) fn has_unsaved_work(&self) -> bool {
        !self.describe_unsaved_work(&ALL_WORK).is_empty()
    }

    /// Returns a line for each of these parts that has unsaved changes.
    fn describe_unsaved_work(&self, parts: &[WorkPart]) -> Vec<String> {
        let saved = &self.save_state;
        let views = self.project.named_views();
        // A page that equals a view is safe while the views stay, which are asked about separately.
        let is_unsaved = |page: &&Page, saved: &[ComparisonRequest]| {
            let request = page.request();
            let mut kept = saved.iter().chain(views.iter().map(|view| &view.request));
            !kept.any(|kept| kept.is_same_work(&request))
        };
        let describe_map =
            |page: &Page| format!("The filters and settings of the map of {}", page.title());
        let mut lines = Vec::new();
        for part in parts {
            match part {
                WorkPart::Map => lines.extend(
                    self.pages
                        .map
                        .iter()
                        .filter(|page| is_unsaved(page, &saved.maps))
                        .map(describe_map),
                ),
                WorkPart::OtherMaps => lines.extend(
                    self.project
                        .other_maps
                        .iter()
                        .filter(|page| is_unsaved(page, &saved.maps))
                        .map(describe_map),
                ),
                WorkPart::Comparison => {
                    let page = self
                        .pages
                        .comparison
                        .iter()
                        .find(|page| is_unsaved(page, saved.comparison.as_slice()));
                    lines.extend(page.map(|page| format!("The comparison of {}", page.title())));
                }
                WorkPart::Views if views != saved.views => {
                    lines.push("The changes to the named views".to_owned())
                }
                WorkPart::Views => {}
            }
        }
        lines
    }
}
