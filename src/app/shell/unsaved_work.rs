//! Saving the workspace, and asking before anything would throw unsaved work away.

use std::path::PathBuf;

use egui::{Context, ViewportCommand};

use super::app::{App, PendingChange};
use crate::analysis::ComparisonRequest;
use crate::analysis::workspace::{ByPage, PageSlot, Workspace};
use crate::app::dialogs::{Dialog, FilePurpose};
use crate::app::files::{Destination, background};
use crate::app::pages::Page;
use crate::app::state::Notice;

impl PendingChange {
    fn replaced_pages(&self) -> &'static [PageSlot] {
        match self {
            Self::ShowPanes {
                destination:
                    Destination::Reimport { .. } | Destination::Remedy { .. } | Destination::BesidePanes,
                ..
            } => &[],
            Self::ShowPanes {
                panes,
                destination: Destination::NewPage,
            } if panes.len() == 1 => &PageSlot::BOTH,
            Self::ShowPanes { .. } | Self::ExplainCases(_) => &[PageSlot::Comparison],
            Self::OpenWorkspace(_) | Self::Quit => &PageSlot::BOTH,
        }
    }
}

impl App {
    /// Makes the change, or first asks about the unsaved work that it would replace.
    pub(super) fn request_change(&mut self, ctx: &Context, change: PendingChange) {
        let unsaved = self.describe_unsaved_work(change.replaced_pages());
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
        let can_close =
            self.tasks.is_empty() && (is_quitting || !self.has_unsaved_work(&PageSlot::BOTH));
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
            Some(path) => self.save_workspace_to(ctx, path),
            None => self.browse(ctx, FilePurpose::SaveWorkspace),
        }
    }

    pub(super) fn save_workspace_to(&mut self, ctx: &Context, path: PathBuf) {
        // An empty tab may be in front, and then the other page is the one to open on.
        let front = match self.tab.page_slot() {
            slot if self.pages[slot].is_some() => slot,
            PageSlot::Map => PageSlot::Comparison,
            PageSlot::Comparison => PageSlot::Map,
        };
        let workspace = Workspace {
            files: self.open_files(),
            pages: self.page_requests(),
            front,
        };
        self.tasks
            .push(background::save_workspace(ctx, workspace, path));
    }

    pub(super) fn mark_saved(
        &mut self,
        ctx: &Context,
        path: PathBuf,
        pages: ByPage<Option<ComparisonRequest>>,
    ) {
        self.settings.add_recent_file(&path);
        self.notices
            .post(Notice::success(format!("Saved {}", path.display())));
        self.save_state.workspace_path = Some(path);
        self.save_state.pages = pages;
        self.apply_pending_change(ctx);
    }

    fn apply_change(&mut self, ctx: &Context, change: PendingChange) {
        match change {
            PendingChange::ShowPanes { panes, destination } => self.show_panes(panes, destination),
            PendingChange::ExplainCases(panes) => self.explain_cases(panes),
            PendingChange::OpenWorkspace(loaded) => self.show_workspace(*loaded),
            PendingChange::Quit => {
                self.save_state.is_quitting = true;
                ctx.request_repaint();
            }
        }
        if let Some(page) = self.page() {
            ctx.send_viewport_cmd(ViewportCommand::Title(format!(
                "{} – Plumbline",
                page.title()
            )));
        }
    }

    /// Returns a line for each of these pages that has unsaved changes.
    fn describe_unsaved_work(&self, slots: &[PageSlot]) -> Vec<String> {
        let mut lines = Vec::new();
        for &slot in slots {
            if let Some(page) = &self.pages[slot]
                && self.has_unsaved_work(&[slot])
            {
                let work = match slot {
                    PageSlot::Map => "The filters and settings of the map of",
                    PageSlot::Comparison => "The comparison of",
                };
                lines.push(format!("{work} {}", page.title()));
            }
        }
        lines
    }

    fn has_unsaved_work(&self, slots: &[PageSlot]) -> bool {
        slots.iter().any(|&slot| {
            let current = self.pages[slot].as_ref().map(Page::request);
            let saved = self.save_state.pages[slot].clone();
            current.map(without_window_shape) != saved.map(without_window_shape)
        })
    }
}

/// Resizing the window changes a folded picture's aspect, which is not work to save.
fn without_window_shape(mut request: ComparisonRequest) -> ComparisonRequest {
    for pane in &mut request.panes {
        if pane.view.layout.fills_window {
            pane.view.layout.aspect = 1.0;
        }
    }
    request
}
