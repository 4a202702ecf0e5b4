//! The state of the whole window. The files beside this one add its behaviour.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

use egui::Context;

use super::autosave::Autosave;
use super::notice_bar::NoticeBar;
use super::project::Project;
use super::settings::Settings;
use super::side_effects::SideEffects;
use crate::analysis::workspace::{ByPage, NamedView, PageSlot, Workspace};
use crate::analysis::{ComparisonRequest, OpenFile};
use crate::app::dialogs::{Dialog, FileDialog, FilePurpose, default_save_folder};
use crate::app::files::background::BackgroundTask;
use crate::app::files::{Destination, LoadRequest, LoadResult, LoadedWorkspace};
use crate::app::pages::Page;
use crate::app::state::{Notice, OpenPane, Tab};
use crate::app::tasks::Task;
use crate::support::whole_file;

pub(crate) struct App {
    pub(super) settings: Settings,
    pub(super) tab: Tab,
    pub(super) pages: ByPage<Option<Page>>,
    pub(super) project: Project,
    pub(super) autosave: Autosave,
    pub(super) loading: Option<Loading>,
    pub(super) dialog: Option<Dialog>,
    pub(super) tasks: Vec<BackgroundTask>,
    pub(super) notices: NoticeBar,
    pub(super) side_effects: SideEffects,
    pub(super) save_state: SaveState,
    /// New files are suggested here: where the last one went, if there was one.
    pub(super) save_folder: PathBuf,
    /// The page's title that the title bar has.
    pub(super) window_title: String,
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
    /// When that file was last written, as far as this window knows.
    pub(super) modified: Option<SystemTime>,
    /// The request of each open log or model, in any order, as it was opened or last saved.
    pub(super) maps: Vec<ComparisonRequest>,
    pub(super) comparison: Option<ComparisonRequest>,
    pub(super) views: Vec<NamedView>,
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
    CloseLog,
    CloseComparison,
    Quit,
}

impl SaveState {
    /// Takes the workspace as the saved state.
    pub(super) fn of(workspace: &Workspace, workspace_path: Option<PathBuf>) -> Self {
        Self {
            modified: workspace_path.as_deref().and_then(whole_file::modified),
            workspace_path,
            maps: workspace
                .pages
                .map
                .iter()
                .chain(&workspace.other_maps)
                .cloned()
                .collect(),
            comparison: workspace.pages.comparison.clone(),
            views: workspace.views.clone(),
            ..Self::default()
        }
    }
}

impl App {
    pub(super) fn new(settings: Settings, autosave: Autosave) -> Self {
        Self {
            settings,
            tab: Tab::Map,
            pages: ByPage::default(),
            project: Project::default(),
            autosave,
            loading: None,
            dialog: None,
            tasks: Vec::new(),
            notices: NoticeBar::default(),
            side_effects: SideEffects::default(),
            save_state: SaveState::default(),
            save_folder: default_save_folder(),
            window_title: String::new(),
        }
    }

    /// Returns the page of the tab that is in front.
    pub(super) fn page(&self) -> Option<&Page> {
        self.pages[self.tab.page_slot()].as_ref()
    }

    /// Returns the page of each open log or model, starting with the Map tab's.
    pub(super) fn all_maps(&self) -> impl Iterator<Item = &Page> {
        self.pages.map.iter().chain(&self.project.other_maps)
    }

    /// Returns all that is open, as it would be saved.
    pub(super) fn workspace(&self) -> Workspace {
        // An empty tab may be in front, and then the other page is the one to open on.
        let front = match self.tab.page_slot() {
            slot if self.pages[slot].is_some() => slot,
            PageSlot::Map => PageSlot::Comparison,
            PageSlot::Comparison => PageSlot::Map,
        };
        Workspace {
            files: self.open_files(),
            pages: ByPage::from_fn(|slot| self.pages[slot].as_ref().map(Page::request)),
            front,
            other_maps: self.project.other_maps.iter().map(Page::request).collect(),
            views: self.project.named_views(),
            recovery: None,
        }
    }

    /// Returns each file that some pane or view shows, once.
    pub(super) fn open_files(&self) -> Vec<Arc<OpenFile>> {
        let panes = self
            .all_maps()
            .chain(&self.pages.comparison)
            .flat_map(Page::panes);
        let of_views = self
            .project
            .views()
            .iter()
            .flat_map(|view| view.sources.iter().cloned());
        let mut files: Vec<Arc<OpenFile>> = Vec::new();
        for source in panes.map(|pane| pane.source).chain(of_views) {
            if !files.iter().any(|known| Arc::ptr_eq(known, source.file())) {
                files.push(Arc::clone(source.file()));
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
        let dialog = FileDialog::browse(ctx, purpose, &self.save_folder, &stem);
        self.dialog = Some(Dialog::File(dialog));
    }
}
