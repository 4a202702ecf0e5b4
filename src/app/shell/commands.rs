//! Carrying out what menus and dialogs ask for, and what finished tasks bring back.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::Context;

use super::app::{App, PendingChange};
use super::compare_menu::{self, CompareChoice};
use crate::analysis::FileOrigin;
use crate::analysis::export::{ExportFormat, PictureExport, refuse_to_overwrite_inputs};
use crate::app::dialogs::{
    ConnectDialog, Dialog, DialogResult, ExportDialog, FileDialog, FilePurpose,
};
use crate::app::files::Destination;
use crate::app::files::background::{self, BackgroundTask, TaskResult};
use crate::app::pages::{Page, TableToSave};
use crate::app::state::{Command, DisplayOptions, Notice, OpenPane, PageCommand};
use crate::app::tasks::panics;

impl App {
    pub(super) fn handle_command(
        &mut self,
        ctx: &Context,
        command: Command,
        display: DisplayOptions,
    ) {
        match (command, &mut self.pages[self.tab.page_slot()]) {
            (Command::Open, _) => self.browse(ctx, FilePurpose::Open(Destination::NewPage)),
            (Command::AddLog, _) => self.browse(ctx, FilePurpose::Open(Destination::BesideLogs)),
            (Command::ExportReport, _) => self.browse(ctx, FilePurpose::SaveReport),
            (Command::Project(command), _) => self.handle_project_command(ctx, command),
            (Command::RestoreWork { index }, _) => self.restore_work(ctx, index),
            (Command::DiscardWork { index }, _) => self.ask_to_discard_work(index),
            (Command::CheckAgainst(source), _) => self.choose_model(ctx, source),
            (Command::AddPane, _) => self.browse(ctx, FilePurpose::Open(Destination::BesidePanes)),
            (Command::LoadLinks { pair }, _) => self.browse(ctx, FilePurpose::LoadLinks { pair }),
            (Command::SaveLinks { pair }, _) => self.browse(ctx, FilePurpose::SaveLinks { pair }),
            (Command::LoadFilters { pane }, _) => {
                self.browse(ctx, FilePurpose::LoadFilters { pane })
            }
            (Command::SaveFilters { pane }, _) => {
                self.browse(ctx, FilePurpose::SaveFilters { pane })
            }
            (Command::LoadCalendar { pane }, _) => {
                self.browse(ctx, FilePurpose::LoadCalendar { pane })
            }
            (Command::SaveCalendar { pane }, _) => {
                self.browse(ctx, FilePurpose::SaveCalendar { pane })
            }
            (Command::SaveTable, _) => self.browse(ctx, FilePurpose::SaveTable),
            (Command::ImportSettings { pane }, _) => self.show_import_settings(pane),
            (Command::DataQuality { pane }, _) => self.show_data_quality(pane),
            (Command::Flatten { object_type }, _) => self.show_flattened(ctx, object_type),
            (Command::OpenFolder, _) => self.browse(ctx, FilePurpose::OpenFolder),
            (Command::OpenPath, _) => self.dialog = Some(Dialog::File(FileDialog::typed_path())),
            (Command::Connect, _) => {
                let dialog = ConnectDialog::new(&self.settings.last_server);
                self.dialog = Some(Dialog::Connect(Box::new(dialog)));
            }
            (Command::BringCases { pane }, _) => self.bring_cases(ctx, pane),
            (Command::OpenSample, _) => {
                self.open(ctx, vec![FileOrigin::Sample], Destination::NewPage)
            }
            (Command::OpenRecent { index }, _) => {
                let origin = FileOrigin::File(self.settings.recent[index].clone());
                self.open(ctx, vec![origin], Destination::NewPage);
            }
            (Command::Quit, _) => self.request_change(ctx, PendingChange::Quit),
            (Command::Help(page), _) => self.dialog = Some(Dialog::Help(page)),
            (Command::Show(tab), _) => self.tab = tab,
            (Command::Save, Some(_)) => self.save_workspace(ctx),
            (Command::SaveAs, Some(_)) => self.browse(ctx, FilePurpose::SaveWorkspace),
            (Command::Export(format), Some(page)) => {
                let dialog = match page.chart(self.tab) {
                    Some(chart) if ExportFormat::IMAGES.contains(&format) => {
                        let name = format!("{}-{}", page.file_stem(), chart.request.kind.name());
                        ExportDialog::of_chart(&self.save_folder.join(name), format, display.theme)
                    }
                    _ => {
                        let stem = self.save_folder.join(page.export_name(format));
                        ExportDialog::new(&stem, format, display.theme)
                    }
                };
                self.dialog = Some(Dialog::Export(dialog));
            }
            (Command::CopyPicture, Some(page)) => self.tasks.push(match page.chart(self.tab) {
                Some(chart) => background::copy_chart(ctx, chart, display.theme),
                None => background::copy_picture(ctx, page.request(), display.theme),
            }),
            (Command::ExplainCases { pane, filter }, Some(page)) => {
                if let Some(panes) = compare_menu::beside_other_cases(page, pane, filter) {
                    self.request_change(ctx, PendingChange::ExplainCases(panes));
                }
            }
            (Command::TogglePanel(side), _) => self.settings.panels.toggle(side),
            (Command::Page(command), Some(page)) => {
                // The search field is in the right panel.
                self.settings.panels.right |= command == PageCommand::Find;
                page.handle_command(command, self.tab);
            }
            (
                Command::Save
                | Command::SaveAs
                | Command::Export(_)
                | Command::CopyPicture
                | Command::ExplainCases { .. }
                | Command::Page(_),
                None,
            ) => {}
        }
    }

    pub(super) fn start_comparison(&mut self, ctx: &Context, choice: CompareChoice) {
        match choice {
            CompareChoice::File => self.browse(ctx, FilePurpose::Open(Destination::BesideMap)),
            CompareChoice::Panes(panes) => self.compare_panes(ctx, panes),
            CompareChoice::Attribute { log, view, key } => self
                .tasks
                .push(background::split_by_attribute(ctx, log, *view, key)),
        }
    }

    pub(super) fn poll_tasks(&mut self, ctx: &Context) {
        if let Some(panic) = panics::take(ctx) {
            self.notices.post(panic.into());
        }
        for mut task in std::mem::take(&mut self.tasks) {
            match task.poll_result() {
                None => self.tasks.push(task),
                Some(Ok(result)) => self.handle_task_result(ctx, result),
                Some(Err(notice)) => {
                    // A change that waited for the work to be saved does not go ahead.
                    if self.dialog.is_none() {
                        self.save_state.pending = None;
                    }
                    self.save_state.is_quitting = false;
                    self.notices.post(notice);
                }
            }
        }
    }

    pub(super) fn show_dialog(&mut self, ctx: &Context) {
        let Some(dialog) = &mut self.dialog else {
            return;
        };
        let page = self.pages[self.tab.page_slot()].as_ref();
        let Some(result) = dialog.show(ctx, self.tab, || {
            page.map(Page::export_size).unwrap_or_default()
        }) else {
            return;
        };
        self.dialog = None;
        if let Some(output) = result.output()
            && let Err(error) = refuse_to_overwrite_inputs(output, &self.input_files())
        {
            self.save_state.pending = None;
            self.notices.post(Notice::error(error));
            return;
        }
        if let Some(folder) = result.output().and_then(Path::parent)
            && folder.is_dir()
        {
            folder.clone_into(&mut self.save_folder);
        }
        self.handle_dialog_result(ctx, result);
    }

    /// Lists every file that an open document was read from. This reads folders from the disk.
    fn input_files(&self) -> Vec<PathBuf> {
        let files = self.open_files();
        files.iter().flat_map(|file| file.input_files()).collect()
    }

    fn handle_dialog_result(&mut self, ctx: &Context, result: DialogResult) {
        match result {
            DialogResult::File {
                purpose: FilePurpose::Open(destination),
                path,
            } => self.open(ctx, vec![FileOrigin::File(path)], destination),
            DialogResult::File {
                purpose: FilePurpose::OpenFolder,
                path,
            } => self.open(ctx, vec![FileOrigin::File(path)], Destination::NewPage),
            DialogResult::File {
                purpose: FilePurpose::SaveWorkspace,
                path,
            } => self.save_workspace_to(ctx, path),
            DialogResult::File {
                purpose: FilePurpose::SaveReport,
                path,
            } => self.tasks.push(background::export_report(
                ctx,
                self.project.named_views(),
                path,
            )),
            DialogResult::File {
                purpose: FilePurpose::LoadModel,
                path,
            } => self.load_model_file(ctx, path),
            DialogResult::View(texts) => self.set_view_texts(texts),
            DialogResult::File { purpose, path } => {
                if let Some(task) = self.start_file_task(ctx, purpose, path) {
                    self.tasks.push(task);
                }
            }
            DialogResult::Export(picture) => self.start_export(ctx, picture),
            DialogResult::Load(request) => self.start_loading(ctx, *request),
            DialogResult::Connected(connected) => {
                self.settings.last_server = connected.server;
                self.start_loading(ctx, connected.request);
            }
            DialogResult::SaveWork => self.save_workspace(ctx),
            DialogResult::DiscardWork => self.apply_pending_change(ctx),
            DialogResult::DeleteEarlierWork { path } => self.autosave.discard(&path),
            DialogResult::Cancelled => self.save_state.pending = None,
        }
    }

    /// While statistics are in front, an image is of their chart.
    fn start_export(&mut self, ctx: &Context, picture: PictureExport) {
        let Some(page) = self.page() else { return };
        let is_image = ExportFormat::from_path(&picture.path, &ExportFormat::IMAGES).is_ok();
        let task = match page.chart(self.tab).filter(|_| is_image) {
            Some(chart) => background::export_chart(ctx, chart, picture),
            None => background::export(ctx, page.request(), picture),
        };
        self.tasks.push(task);
    }

    fn handle_task_result(&mut self, ctx: &Context, result: TaskResult) {
        match result {
            TaskResult::Notice(notice) => self.notices.post(notice),
            TaskResult::SavedWorkspace { path, workspace } => {
                self.mark_saved(ctx, path, &workspace)
            }
            TaskResult::Links {
                pair,
                subjects,
                choices,
                notice,
            } => {
                if let Some(Page::Compare(page)) = &mut self.pages.comparison {
                    page.set_links(pair, &subjects, choices);
                }
                self.notices.post(notice);
            }
            TaskResult::Filters {
                page,
                pane,
                filters,
            } => {
                if let Some(page) = &mut self.pages[page]
                    && let Some(notice) = page.set_filters(pane, filters)
                {
                    self.notices.post(notice);
                }
            }
            TaskResult::Calendar {
                page,
                pane,
                calendar,
                notice,
            } => {
                if let Some(page) = &mut self.pages[page] {
                    page.set_calendar(pane, &calendar);
                    self.notices.post(notice);
                }
            }
            TaskResult::Model(chosen) => self.show_check(*chosen),
            TaskResult::Split { panes, notice } => {
                self.compare_panes(ctx, panes);
                if let Some(notice) = notice {
                    self.notices.post(notice);
                }
            }
        }
    }

    fn compare_panes(&mut self, ctx: &Context, panes: Vec<OpenPane>) {
        self.request_change(
            ctx,
            PendingChange::ShowPanes {
                panes,
                destination: Destination::NewPage,
            },
        );
    }

    /// Starts loading or saving the file. Returns `None` if its pane or pair is gone, which can
    /// happen because the system's file chooser does not block the window.
    fn start_file_task(
        &self,
        ctx: &Context,
        purpose: FilePurpose,
        path: PathBuf,
    ) -> Option<BackgroundTask> {
        let page = self.page()?;
        let request = page.request();
        let pair_count = request.links.len();
        Some(match (purpose, page) {
            (FilePurpose::LoadLinks { pair }, _) if pair < pair_count => {
                background::read_links(ctx, request, pair, path)
            }
            (FilePurpose::SaveLinks { pair }, _) if pair < pair_count => {
                background::save_links(ctx, request, pair, path)
            }
            (FilePurpose::LoadFilters { pane }, _) => {
                background::read_filters(ctx, self.tab.page_slot(), pane, path)
            }
            (FilePurpose::SaveFilters { pane }, _) => {
                let filters = request.panes.get(pane)?.view.filters.clone();
                background::save_filters(ctx, filters, path)
            }
            (FilePurpose::LoadCalendar { pane }, _) => {
                let document = Arc::clone(&page.log_in(pane)?.document);
                let calendar = request.panes[pane].view.filters.any_calendar()?.clone();
                background::read_calendar(ctx, self.tab.page_slot(), pane, document, calendar, path)
            }
            (FilePurpose::SaveCalendar { pane }, _) => {
                let calendar = request.panes.get(pane)?.view.filters.any_calendar()?;
                background::save_calendar(ctx, calendar.clone(), path)
            }
            (FilePurpose::SaveTable, _) => {
                let TableToSave { document, request } = page.table_to_save()?;
                background::save_table(ctx, document, request, path)
            }
            _ => return None,
        })
    }
}
