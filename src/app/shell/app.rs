//! The state of the whole window. The files beside this one add its behaviour.

use std::path::PathBuf;
use std::sync::Arc;

use egui::Context;

use super::notice_bar::NoticeBar;
use super::settings::Settings;
use super::side_effects::SideEffects;
use crate::analysis::workspace::ByPage;
use crate::analysis::{ComparisonRequest, OpenFile};
use crate::app::dialogs::{Dialog, FileDialog, FilePurpose};
use crate::app::files::background::BackgroundTask;
use crate::app::files::{Destination, LoadRequest, LoadResult, LoadedWorkspace};
use crate::app::pages::Page;
use crate::app::state::{Notice, OpenPane, Tab};
use crate::app::tasks::Task;

pub(crate) struct App {
    pub(super) settings: Settings,
    pub(super) tab: Tab,
    pub(super) pages: ByPage<Option<Page>>,
    pub(super) loading: Option<Loading>,
    pub(super) dialog: Option<Dialog>,
    pub(super) tasks: Vec<BackgroundTask>,
    pub(super) notices: NoticeBar,
    pub(super) side_effects: SideEffects,
    pub(super) save_state: SaveState,
}

/// Files that a worker is reading.
pub(super) struct Loading {
    pub(super) request: LoadRequest,
    pub(super) task: Task<Result<LoadResult, Notice>>,
}

/// The last saved state, which is used to detect unsaved changes.
#[derive(Default)]
pub(super) struct SaveState {
    pub(super) workspace_path: Option<PathBuf>,
    /// Each page's request, as it was opened or last saved.
    pub(super) pages: ByPage<Option<ComparisonRequest>>,
    /// This change goes ahead once the work is saved or discarded.
    pub(super) pending: Option<PendingChange>,
    /// Whether the window closes as soon as no file is being written.
    pub(super) is_quitting: bool,
}

/// A change that can throw unsaved work away, and so may have to wait for the user's answer.
pub(super) enum PendingChange {
    ShowPanes {
        panes: Vec<OpenPane>,
        destination: Destination,
    },
    /// The panes are compared, with the table of their attributes open.
    ExplainCases(Vec<OpenPane>),
    OpenWorkspace(Box<LoadedWorkspace>),
    Quit,
}

impl App {
    pub(super) fn new(settings: Settings) -> Self {
        Self {
            settings,
            tab: Tab::Map,
            pages: ByPage::default(),
            loading: None,
            dialog: None,
            tasks: Vec::new(),
            notices: NoticeBar::default(),
            side_effects: SideEffects::default(),
            save_state: SaveState::default(),
        }
    }

    /// Returns the page of the tab that is in front.
    pub(super) fn page(&self) -> Option<&Page> {
        self.pages[self.tab.page_slot()].as_ref()
    }

    pub(super) fn page_requests(&self) -> ByPage<Option<ComparisonRequest>> {
        ByPage::from_fn(|slot| self.pages[slot].as_ref().map(Page::request))
    }

    /// Returns each file that some pane shows, once.
    pub(super) fn open_files(&self) -> Vec<Arc<OpenFile>> {
        let mut files: Vec<Arc<OpenFile>> = Vec::new();
        for pane in self
            .pages
            .map
            .iter()
            .chain(&self.pages.comparison)
            .flat_map(Page::panes)
        {
            let file = pane.source.file();
            if !files.iter().any(|known| Arc::ptr_eq(known, file)) {
                files.push(Arc::clone(file));
            }
        }
        files
    }

    /// Asks for a file. One that is to be saved is named after the page in front.
    pub(super) fn browse(&mut self, ctx: &Context, purpose: FilePurpose) {
        let page = self.page().or(self.pages.map.as_ref());
        let mut stem = page.map(Page::file_stem).unwrap_or_default();
        if purpose == FilePurpose::SaveTable
            && let Some(table) = page.and_then(Page::table_to_save)
        {
            stem = format!("{stem}-{}", table.request.kind.name());
        }
        self.dialog = Some(Dialog::File(FileDialog::browse(ctx, purpose, &stem)));
    }
}
