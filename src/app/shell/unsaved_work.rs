//! Opening and saving work, and never losing any.

use std::path::PathBuf;
use std::sync::Arc;

use super::notice_bar::Notice;
use crate::analysis::workspace::Workspace;
use crate::analysis::{ComparisonRequest, FileOrigin, LayoutOptions, OpenFile};
use crate::app::dialogs::import::ImportDialog;
use crate::app::dialogs::{Dialog, FilePurpose};
use crate::app::files::background;
use crate::app::files::loading::{Destination, ImportMode, LoadRequest, LoadResult, Loading};
use crate::app::pages::page::Page;
use crate::app::state::sources::{OpenSource, PaneSource};
use crate::app::{App, Tab};

const MAX_RECENT: usize = 10;

/// What would throw unsaved work away, and so may have to wait for an answer.
pub(crate) enum PendingChange {
    Put(Vec<PaneSource>, Destination),
    /// With its path, its files, and any warnings.
    Restore(PathBuf, Workspace, Vec<OpenSource>, Vec<String>),
    Quit,
}

/// What is known to be safe.
#[derive(Default)]
pub(crate) struct SaveState {
    pub(crate) path: Option<PathBuf>,
    /// Each page as it was opened or last saved.
    pages: [Option<ComparisonRequest>; 2],
    /// It goes ahead once the work is saved.
    pub(crate) waiting: Option<PendingChange>,
    /// The window closes as soon as no file is being written.
    pub(crate) is_leaving: bool,
}

impl App {
    /// What is open stays open until the new files have been read.
    pub(crate) fn open(
        &mut self,
        ctx: &egui::Context,
        origins: Vec<FileOrigin>,
        destination: Destination,
    ) {
        let mode = if origins == [FileOrigin::Sample] {
            ImportMode::Usual
        } else {
            ImportMode::Asking
        };
        self.load(ctx, LoadRequest::new(origins, &mode, destination));
    }

    pub(crate) fn load(&mut self, ctx: &egui::Context, order: LoadRequest) {
        self.notices.clear();
        self.loading = Some(Loading::start(
            ctx,
            order,
            &self.settings.remembered_imports,
        ));
    }

    pub(crate) fn ask_import_settings(&mut self, pane: usize) {
        if let Some((OpenSource::Log(log), _)) = self
            .page()
            .and_then(|page| page.sides().into_iter().nth(pane))
        {
            let order = LoadRequest::new(
                vec![log.file.origin.clone()],
                &ImportMode::Usual,
                Destination::Again(self.tab, pane),
            );
            self.dialog = Some(Dialog::Import(Box::new(ImportDialog::new(
                order,
                0,
                log.file.options.clone(),
                None,
            ))));
        }
    }

    pub(crate) fn collect_loaded(&mut self, ctx: &egui::Context) {
        let outcome = self
            .loading
            .as_mut()
            .and_then(|loading| loading.task.outcome());
        let Some((outcome, Loading { order, .. })) =
            outcome.and_then(|outcome| Some((outcome, self.loading.take()?)))
        else {
            return;
        };
        if matches!(
            outcome,
            Ok(LoadResult::Sides(..) | LoadResult::Workspace(..))
        ) {
            order
                .files
                .iter()
                .filter_map(|(origin, _)| origin.path())
                .for_each(|path| self.remember(path));
        }
        match outcome {
            Ok(LoadResult::Sides(sides, choices)) => {
                choices.into_iter().for_each(|(header, options)| {
                    self.settings.remembered_imports.learn(header, options)
                });
                self.propose(ctx, PendingChange::Put(sides, order.destination));
            }
            Ok(LoadResult::Workspace(change)) => self.propose(ctx, *change),
            Ok(LoadResult::Question(index, options, failure)) => {
                self.dialog = Some(Dialog::Import(Box::new(ImportDialog::new(
                    order, index, *options, failure,
                ))));
            }
            Ok(LoadResult::Missing(number, expected)) => {
                self.dialog = Some(Dialog::locate(order, number, expected))
            }
            Err(notice) => self.notices.post(notice),
        }
    }

    /// Asks first if it would throw unsaved work away.
    pub(crate) fn propose(&mut self, ctx: &egui::Context, change: PendingChange) {
        let slots: &[usize] = match &change {
            PendingChange::Put(_, Destination::Again(..) | Destination::BesidePanes) => &[],
            PendingChange::Put(sides, Destination::Alone) if sides.len() == 1 => &[0],
            PendingChange::Put(..) => &[1],
            PendingChange::Restore(..) | PendingChange::Quit => &[0, 1],
        };
        if slots.iter().any(|&slot| self.is_unsaved(slot)) {
            (self.saved.waiting, self.dialog) = (Some(change), Some(Dialog::Unsaved));
        } else {
            self.make(ctx, change);
        }
    }

    pub(crate) fn make(&mut self, ctx: &egui::Context, change: PendingChange) {
        match change {
            PendingChange::Put(sides, destination) => self.put(sides, destination),
            PendingChange::Restore(path, workspace, files, warnings) => {
                self.pages = workspace
                    .pages
                    .clone()
                    .map(|page| page.map(|page| Page::restored(page, &files)));
                self.tab = [Tab::Map, Tab::Compare][workspace.shown];
                self.saved = SaveState {
                    path: Some(path),
                    pages: self.requests(),
                    ..SaveState::default()
                };
                if !warnings.is_empty() {
                    self.notices.post(Notice::warning(
                        "This is not quite what was saved".to_owned(),
                        warnings.join("; "),
                    ));
                }
            }
            PendingChange::Quit => {
                self.saved.is_leaving = true;
                ctx.request_repaint();
            }
        }
        self.page().inspect(|page| {
            ctx.send_viewport_cmd(egui::ViewportCommand::Title(format!(
                "{} – Plumbline",
                page.title()
            )))
        });
    }

    pub(crate) fn hold_back_closing(&mut self, ctx: &egui::Context) {
        let is_safe = self.tasks.is_empty()
            && (self.saved.is_leaving || !(self.is_unsaved(0) || self.is_unsaved(1)));
        let is_asked = ctx.input(|input| input.viewport().close_requested());
        if is_asked && !is_safe {
            ctx.send_viewport_cmd(egui::ViewportCommand::CancelClose);
            if !self.saved.is_leaving {
                self.propose(ctx, PendingChange::Quit);
            }
        } else if !is_asked && is_safe && self.saved.is_leaving {
            ctx.send_viewport_cmd(egui::ViewportCommand::Close);
        }
    }

    /// To the workspace's own file, or else it asks for one.
    pub(crate) fn save_work(&mut self, ctx: &egui::Context, path: Option<PathBuf>) {
        let Some(path) = path else {
            return self.dialog = Some(Dialog::browse(
                ctx,
                FilePurpose::SaveWorkspace,
                &self.stem(),
            ));
        };
        let (pages, slot) = (self.requests(), self.tab.slot());
        let shown = if pages[slot].is_some() {
            slot
        } else {
            1 - slot
        };
        self.tasks.push(background::save_workspace(
            ctx,
            Workspace {
                files: self.open_files(),
                pages,
                shown,
            },
            path,
        ));
    }

    pub(crate) fn note_saved(
        &mut self,
        ctx: &egui::Context,
        path: PathBuf,
        pages: [Option<ComparisonRequest>; 2],
    ) {
        self.remember(&path);
        self.notices
            .post(Notice::success(format!("Saved {}", path.display())));
        (self.saved.path, self.saved.pages) = (Some(path), pages);
        self.saved
            .waiting
            .take()
            .into_iter()
            .for_each(|change| self.make(ctx, change));
    }

    pub(crate) fn open_files(&self) -> Vec<Arc<OpenFile>> {
        let mut files: Vec<Arc<OpenFile>> = Vec::new();
        for (opened, _) in self.pages.iter().flatten().flat_map(Page::sides) {
            if !files.iter().any(|file| Arc::ptr_eq(file, opened.file())) {
                files.push(Arc::clone(opened.file()));
            }
        }
        files
    }

    /// What saved files are named after.
    pub(crate) fn stem(&self) -> String {
        self.page()
            .or(self.pages[0].as_ref())
            .map(Page::stem)
            .unwrap_or_default()
    }

    fn requests(&self) -> [Option<ComparisonRequest>; 2] {
        self.pages
            .each_ref()
            .map(|page| page.as_ref().map(Page::request))
    }

    fn is_unsaved(&self, slot: usize) -> bool {
        // The window's shape is no part of the work.
        let bare = |mut request: ComparisonRequest| {
            let arrangements = request.panes.iter_mut().map(|pane| &mut pane.view.layout);
            arrangements
                .filter(|arrangement| arrangement.fills_window)
                .for_each(|arrangement| arrangement.aspect = 1.0);
            request
        };
        self.pages[slot].as_ref().map(Page::request).map(bare)
            != self.saved.pages[slot].clone().map(bare)
    }

    fn remember(&mut self, path: &std::path::Path) {
        let Some(path) = path
            .canonicalize()
            .ok()
            .filter(|path| path.is_file() && path.to_str().is_some())
        else {
            return;
        };
        self.settings.recent.retain(|other| *other != path);
        self.settings.recent.insert(0, path);
        self.settings.recent.truncate(MAX_RECENT);
    }

    fn put(&mut self, sides: Vec<PaneSource>, destination: Destination) {
        let sides = match (destination, &mut self.pages) {
            (Destination::Again(tab, pane), pages) => {
                let replaced = pages[tab.slot()].as_mut().zip(sides.into_iter().next());
                let notice = replaced.and_then(|(page, (opened, _))| page.read_again(pane, opened));
                return notice
                    .into_iter()
                    .for_each(|notice| self.notices.post(notice));
            }
            (Destination::BesidePanes, [_, Some(Page::Compare(board))]) => {
                return sides.into_iter().for_each(|side| board.add(side));
            }
            (Destination::BesideMap, [Some(map), _]) => {
                let mut sides = [map.sides(), sides].concat();
                sides[0].1.view.layout = LayoutOptions::default();
                sides
            }
            // Two files that are opened together leave the Map tab with the first.
            (_, [None, _]) if sides.len() > 1 => {
                self.put(sides[..1].to_vec(), Destination::Alone);
                sides
            }
            _ => sides,
        };
        self.tab = if sides.len() > 1 {
            Tab::Compare
        } else {
            Tab::Map
        };
        let request = self.pages[self.tab.slot()]
            .insert(Page::of(sides))
            .request();
        // Another log is other work, which must not be saved over this workspace. A new comparison adds to it.
        self.saved.path.take_if(|_| self.tab == Tab::Map);
        if self.saved.path.is_none() {
            self.saved.pages[self.tab.slot()] = Some(request);
        }
    }
}
