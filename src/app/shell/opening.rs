//! Opening files, and putting what was read on a page.

use std::sync::Arc;
use std::time::Duration;

use egui::{Context, Panel, ProgressBar, Ui};

use super::app::{App, Loading, PendingChange, SaveState};
use super::project::{OpenView, Project};
use crate::analysis::workspace::{ByPage, PageSlot, Workspace};
use crate::analysis::{FileOrigin, FlowDirection, LayoutOptions, RequestError};
use crate::app::dialogs::{ConnectDialog, Dialog, ImportDialog, LocateDialog, QualityDialog};
use crate::app::files::{
    Destination, ImportMode, ImportQuestion, LoadRequest, LoadResult, LoadedWorkspace,
};
use crate::app::pages::Page;
use crate::app::state::{Notice, OpenLog, OpenPane, Tab};
use crate::app::tasks::Task;
use crate::app::widgets::style;
use crate::support::whole_file::modified;

impl App {
    /// What is open stays open until the new files have been read.
    pub(super) fn open(
        &mut self,
        ctx: &Context,
        origins: Vec<FileOrigin>,
        destination: Destination,
    ) {
        let mode = if origins == [FileOrigin::Sample] {
            ImportMode::Automatic
        } else {
            ImportMode::ConfirmGuesses
        };
        self.start_loading(ctx, LoadRequest::new(origins, &mode, destination));
    }

    pub(super) fn open_dropped_files(&mut self, ctx: &Context) {
        let dropped: Vec<FileOrigin> = ctx.input(|input| {
            input
                .raw
                .dropped_files
                .iter()
                .map(|file| FileOrigin::File(file.path().to_owned()))
                .collect()
        });
        if !dropped.is_empty() {
            self.open(ctx, dropped, Destination::NewPage);
        }
    }

    pub(super) fn start_loading(&mut self, ctx: &Context, request: LoadRequest) {
        self.notices.clear();
        let worker_request = request.clone();
        let remembered = self.settings.remembered_imports.clone();
        let task = Task::spawn(ctx, move |job| worker_request.load(&remembered, job));
        self.loading = Some(Loading { request, task });
    }

    pub(super) fn show_data_quality(&mut self, pane: usize) {
        let Some(log) = self.page().and_then(|page| page.log_in(pane)) else {
            return;
        };
        let page = self.tab.page_slot();
        let request = request_to_read_again(&log, Destination::Remedy { page, pane });
        self.dialog = Some(Dialog::Quality(Box::new(QualityDialog::new(log, request))));
    }

    pub(super) fn show_import_settings(&mut self, pane: usize) {
        let Some(log) = self.page().and_then(|page| page.log_in(pane)) else {
            return;
        };
        let page = self.tab.page_slot();
        let request = request_to_read_again(&log, Destination::Reimport { page, pane });
        let question = ImportQuestion {
            file: 0,
            options: log.file.options.clone(),
            failure: None,
            object_types: log.document.report.object_types.clone(),
        };
        self.dialog = Some(Dialog::Import(Box::new(ImportDialog::new(
            request, question,
        ))));
    }

    pub(super) fn show_loading_bar(&mut self, ui: &mut Ui) {
        let Some(loading) = &self.loading else { return };
        ui.ctx().request_repaint_after(Duration::from_millis(60));
        let names: Vec<String> = loading
            .request
            .files
            .iter()
            .map(|file| file.origin.name())
            .collect();
        let progress = ProgressBar::new(loading.task.progress())
            .desired_width(240.0)
            .desired_height(8.0)
            .fill(style::accent(ui));
        let row = |ui: &mut Ui| {
            if ui.button("Cancel").clicked() {
                self.loading = None;
            }
            ui.add(progress).accessible_name("Import progress");
            ui.label(format!("Reading {}…", names.join(", ")));
        };
        Panel::bottom("loading")
            .frame(style::bar_frame(ui))
            .show(ui, |ui| ui.horizontal(row));
    }

    pub(super) fn poll_loading(&mut self, ctx: &Context) {
        let Some(mut loading) = self.loading.take() else {
            return;
        };
        match loading.task.poll_result() {
            None => self.loading = Some(loading),
            Some(Ok(result)) => self.handle_load_result(ctx, loading.request, result),
            Some(Err(notice)) => self.notices.post(notice),
        }
    }

    fn handle_load_result(&mut self, ctx: &Context, request: LoadRequest, result: LoadResult) {
        let change = match result {
            LoadResult::Question(question) => {
                self.dialog = Some(Dialog::Import(Box::new(ImportDialog::new(
                    request, *question,
                ))));
                return;
            }
            LoadResult::Missing(missing) => {
                self.dialog = Some(Dialog::Locate(Box::new(LocateDialog::new(
                    request, missing,
                ))));
                return;
            }
            LoadResult::NeedsConnection(address) => {
                let dialog =
                    ConnectDialog::for_workspace(&self.settings.last_server, request, *address);
                self.dialog = Some(Dialog::Connect(Box::new(dialog)));
                return;
            }
            // Automatically saved work is no file of the user's, and so no recent one.
            LoadResult::Workspace(loaded) if loaded.workspace.recovery.is_some() => {
                return self.request_change(ctx, PendingChange::OpenWorkspace(loaded));
            }
            LoadResult::Workspace(loaded) => PendingChange::OpenWorkspace(loaded),
            LoadResult::Panes { panes, to_remember } => {
                for chosen in to_remember {
                    self.settings
                        .remembered_imports
                        .remember(chosen.header, chosen.options);
                }
                PendingChange::ShowPanes {
                    panes,
                    destination: request.destination,
                }
            }
        };
        for path in request.files.iter().filter_map(|file| file.origin.path()) {
            self.settings.add_recent_file(path);
        }
        self.request_change(ctx, change);
        if let Destination::Remedy { page, pane } = request.destination
            && page == self.tab.page_slot()
            && self.dialog.is_none()
        {
            self.show_data_quality(pane);
        }
    }

    pub(super) fn show_workspace(&mut self, loaded: LoadedWorkspace) {
        let LoadedWorkspace {
            path,
            workspace,
            sources,
            warnings,
        } = loaded;
        self.pages = ByPage::from_fn(|slot| {
            let request = workspace.pages[slot].clone()?;
            Some(Page::from_request(request, &sources))
        });
        self.tab = match &workspace.pages[workspace.front] {
            Some(request) if request.shows_checked_model() => Tab::Conformance,
            _ => Tab::of_page(workspace.front),
        };
        let other_maps = workspace
            .other_maps
            .into_iter()
            .map(|request| Page::from_request(request, &sources));
        let views = workspace
            .views
            .into_iter()
            .map(|view| OpenView::from_saved(view, &sources));
        self.project = Project::new(other_maps.collect(), views.collect());
        self.save_state = match workspace.recovery {
            None => SaveState::of(&self.workspace(), Some(path)),
            Some(note) => {
                self.autosave.take_over(&path);
                // Saving must not put this work in place of what was saved after it.
                let is_outdated = note
                    .workspace_path
                    .as_ref()
                    .is_some_and(|own| modified(own) > modified(&path));
                let saved = if note.has_unsaved_work || is_outdated {
                    Workspace::default()
                } else {
                    self.workspace()
                };
                SaveState::of(&saved, note.workspace_path.filter(|_| !is_outdated))
            }
        };
        if !warnings.is_empty() {
            self.notices.post(Notice::with_warnings(
                "This differs from what was saved",
                &warnings,
            ));
        }
    }

    pub(super) fn show_panes(&mut self, panes: Vec<OpenPane>, destination: Destination) {
        match (destination, &mut self.pages) {
            (
                Destination::Reimport {
                    page: PageSlot::Map,
                    pane,
                },
                ByPage {
                    map: Some(page), ..
                },
            ) => {
                if let Some(old) = page.log_in(pane)
                    && let Some(new) = panes.first().and_then(|new| new.source.log())
                {
                    let notice = page.replace_log(&[pane], new);
                    let unknown = self.project.replace_log_in_views(&old, new);
                    if let Some(notice) = notice.or(Notice::of_invalid_filters(&unknown)) {
                        self.notices.post(notice);
                    }
                }
            }
            (Destination::BesideLogs, _) => {
                for mut pane in panes {
                    if let Some(log) = pane.source.log() {
                        let unknown = log.document.adapt_view(&mut pane.request.view);
                        if let Some(notice) = Notice::of_invalid_filters(&unknown) {
                            self.notices.post(notice);
                        }
                    }
                    let page = new_page(vec![pane]);
                    if self.save_state.workspace_path.is_none() {
                        self.save_state.maps.push(page.request());
                    }
                    self.bring_to_map_tab(page);
                }
            }
            (Destination::Reimport { page, pane }, pages) => {
                if let Some(page) = &mut pages[page]
                    && let Some(log) = panes.first().and_then(|new| new.source.log())
                    && let Some(notice) = page.replace_log(&[pane], log)
                {
                    self.notices.post(notice);
                }
            }
            (Destination::ComparedPanes { pane }, pages) => {
                if let Some(page) = &mut pages.comparison
                    && let Some(old) = page.log_in(pane)
                    && let Some(new) = panes.first().and_then(|new| new.source.log())
                    && let Some(notice) = page.replace_log(&page.panes_showing(&old), new)
                {
                    self.notices.post(notice);
                }
            }
            (Destination::Remedy { page, pane }, pages) => {
                if let Some(old) = pages[page].as_ref().and_then(|page| page.log_in(pane))
                    && let Some(new) = panes.first().and_then(|new| new.source.log())
                {
                    self.replace_log_everywhere(&old, new);
                }
            }
            (
                Destination::BesidePanes,
                ByPage {
                    comparison: Some(Page::Compare(page)),
                    ..
                },
            ) => {
                for pane in panes {
                    page.add_pane(pane);
                }
            }
            (Destination::BesideMap, ByPage { map: Some(map), .. }) => {
                let mut all_panes = map.panes();
                all_panes[0].request.view.layout = LayoutOptions::default();
                all_panes.extend(panes);
                self.show_new_page(all_panes);
            }
            // Files that are opened together into an empty window give the Map tab the first.
            (
                _,
                ByPage {
                    map: None,
                    comparison: None,
                },
            ) if panes.len() > 1 => {
                self.show_new_page(vec![panes[0].clone()]);
                self.show_new_page(panes);
            }
            _ => self.show_new_page(panes),
        }
    }

    /// The sides differ in size, so their counts would say nothing. They are coloured by shares.
    pub(super) fn explain_cases(&mut self, panes: Vec<OpenPane>) {
        let page = Page::with_settings(panes, |request| request.shows_differences = true);
        self.replace_page(PageSlot::Comparison, page);
        self.settings.panels.right = true;
        if let Some(Page::Compare(page)) = &mut self.pages.comparison {
            page.show_attributes();
        }
    }

    fn replace_log_everywhere(&mut self, old: &OpenLog, new: &Arc<OpenLog>) {
        if let Some(notice) =
            Notice::of_invalid_filters(&self.project.replace_log_in_views(old, new))
        {
            self.notices.post(notice);
        }
        let ByPage { map, comparison } = &mut self.pages;
        for page in map
            .iter_mut()
            .chain(comparison)
            .chain(&mut self.project.other_maps)
        {
            let panes = page.panes_showing(old);
            if let Some(notice) = page.replace_log(&panes, new) {
                self.notices.post(notice);
            }
        }
    }

    fn show_new_page(&mut self, panes: Vec<OpenPane>) {
        let mut logs = panes.iter().filter_map(|pane| pane.source.log());
        if panes.len() > 1 && logs.any(|log| log.document.is_object_centric()) {
            let error = RequestError::NeedsCases("a comparison");
            return self.notices.post(Notice::error(error));
        }
        let slot = if panes.len() > 1 {
            PageSlot::Comparison
        } else {
            PageSlot::Map
        };
        self.replace_page(slot, new_page(panes));
    }

    fn replace_page(&mut self, slot: PageSlot, page: Page) {
        // Another log is other work, which must not be saved over this workspace or stand beside
        // its comparison. A new comparison adds to the workspace, and counts as unsaved.
        if slot == PageSlot::Map {
            self.pages.comparison = None;
            self.project = Project::default();
            self.save_state = SaveState {
                maps: vec![page.request()],
                ..SaveState::default()
            };
        } else if self.save_state.workspace_path.is_none() {
            self.save_state.comparison = Some(page.request());
        }
        self.pages[slot] = Some(page);
        self.tab = Tab::of_page(slot);
    }
}

fn new_page(mut panes: Vec<OpenPane>) -> Page {
    // Modellers draw BPMN from left to right.
    if let [pane] = panes.as_mut_slice()
        && pane
            .request
            .subject
            .diagram()
            .is_some_and(|diagram| diagram.has_swim_lanes())
        && pane.request.view.layout == LayoutOptions::default()
    {
        pane.request.view.layout.direction = FlowDirection::Right;
    }
    Page::new(panes)
}

fn request_to_read_again(log: &OpenLog, destination: Destination) -> LoadRequest {
    let origins = vec![log.file.origin.clone()];
    LoadRequest::new(origins, &ImportMode::Automatic, destination)
}
