//! Carrying out what the menus and the dialogs ask for.

use std::path::PathBuf;

use super::compare_menu::CompareChoice;
use super::menu_bar::Command;
use super::notice_bar::Notice;
use super::unsaved_work::PendingChange;
use crate::analysis::{FileOrigin, export};
use crate::app::dialogs::{Dialog, DialogResult, FilePurpose};
use crate::app::files::background::{self, BackgroundTask, TaskResult};
use crate::app::files::loading::Destination;
use crate::app::pages::page::Page;
use crate::app::{App, DisplayOptions};

impl App {
    pub(crate) fn handle_command(
        &mut self,
        ctx: &egui::Context,
        command: Command,
        display: DisplayOptions,
    ) {
        let stem = self.stem();
        let mut browse =
            |purpose: FilePurpose| self.dialog = Some(Dialog::browse(ctx, purpose, &stem));
        match (command, &mut self.pages[self.tab.slot()]) {
            (Command::Open, _) => browse(FilePurpose::Open(Destination::Alone)),
            (Command::AddPane, _) => browse(FilePurpose::Open(Destination::BesidePanes)),
            (Command::LoadLinks(pane), _) => browse(FilePurpose::LoadLinks(pane)),
            (Command::SaveLinks(pane), _) => browse(FilePurpose::SaveLinks(pane)),
            (Command::LoadFilters(pane), _) => browse(FilePurpose::LoadFilters(pane)),
            (Command::SaveFilters(pane), _) => browse(FilePurpose::SaveFilters(pane)),
            (Command::SaveTable, _) => browse(FilePurpose::SaveTable),
            (Command::ImportSettings(pane), _) => self.ask_import_settings(pane),
            (Command::OpenPath, _) => self.dialog = Some(Dialog::type_path()),
            (Command::OpenSample, _) => {
                self.open(ctx, vec![FileOrigin::Sample], Destination::Alone)
            }
            (Command::OpenRecent(index), _) => self.open(
                ctx,
                vec![FileOrigin::File(self.settings.recent[index].clone())],
                Destination::Alone,
            ),
            (Command::Quit, _) => self.propose(ctx, PendingChange::Quit),
            (Command::Help, _) => self.dialog = Some(Dialog::Help),
            (Command::Show(tab), _) => self.tab = tab,
            (Command::Save, Some(_)) => self.save_work(ctx, self.saved.path.clone()),
            (Command::SaveAs, Some(_)) => self.save_work(ctx, None),
            (Command::Export(format), Some(page)) => {
                self.dialog = Some(Dialog::export(
                    &page.export_name(format),
                    format,
                    display.theme,
                ))
            }
            (Command::CopyPicture, Some(page)) => {
                self.tasks
                    .push(background::copy_picture(ctx, page.request(), display.theme))
            }
            (Command::Page(command), Some(page)) => page.handle_command(command, self.tab),
            (
                Command::Save
                | Command::SaveAs
                | Command::Export(_)
                | Command::CopyPicture
                | Command::Page(_),
                None,
            ) => {}
        }
    }

    pub(crate) fn compare(&mut self, ctx: &egui::Context, choice: CompareChoice) {
        match choice {
            CompareChoice::File => {
                self.dialog = Some(Dialog::browse(
                    ctx,
                    FilePurpose::Open(Destination::BesideMap),
                    "",
                ))
            }
            CompareChoice::Sides(sides) => {
                self.propose(ctx, PendingChange::Put(sides, Destination::Alone))
            }
            CompareChoice::Attribute(log, view, key) => self
                .tasks
                .push(background::split_by_value(ctx, log, view, key)),
        }
    }

    pub(crate) fn collect_tasks(&mut self, ctx: &egui::Context) {
        let mut outcomes = Vec::new();
        self.tasks.retain_mut(|task| {
            task.outcome()
                .map(|outcome| outcomes.push(outcome))
                .is_none()
        });
        for outcome in outcomes {
            let notice = match outcome {
                Ok(TaskResult::SavedWorkspace(path, workspace)) => {
                    self.note_saved(ctx, path, workspace.pages);
                    None
                }
                Ok(TaskResult::Links {
                    pane,
                    subjects,
                    choices,
                    notice,
                }) => {
                    if let [_, Some(Page::Compare(board))] = &mut self.pages {
                        board.set_links(pane, &subjects, choices);
                    }
                    Some(notice)
                }
                Ok(TaskResult::Filters([slot, pane], filters)) => self.pages[slot]
                    .as_mut()
                    .and_then(|page| page.set_filters(pane, filters)),
                Ok(TaskResult::Split(sides, notice)) => {
                    self.propose(ctx, PendingChange::Put(sides, Destination::Alone));
                    notice
                }
                Ok(TaskResult::Notice(notice)) => Some(notice),
                Err(notice) => {
                    // What waited for the work to be saved does not go ahead.
                    self.saved.waiting.take_if(|_| self.dialog.is_none());
                    self.saved.is_leaving = false;
                    Some(notice)
                }
            };
            notice
                .into_iter()
                .for_each(|notice| self.notices.post(notice));
        }
    }

    pub(crate) fn show_dialog(&mut self, ctx: &egui::Context) {
        let size = || {
            self.pages[self.tab.slot()]
                .as_ref()
                .map(Page::export_size)
                .unwrap_or_default()
        };
        let Some(outcome) = self
            .dialog
            .as_mut()
            .and_then(|dialog| dialog.show(ctx, size))
        else {
            return;
        };
        self.dialog = None;
        let target = match &outcome {
            DialogResult::File(purpose, path) if purpose.saves() => Some(path),
            DialogResult::Export(export) => Some(&export.path),
            _ => None,
        };
        let files = self.open_files();
        if let Some(Err(error)) = target.map(|path| {
            export::refuse_to_overwrite_inputs(
                path,
                files.iter().filter_map(|file| file.origin.path()),
            )
        }) {
            self.saved.waiting = None;
            return self.notices.post(Notice::error(error, None));
        }
        match outcome {
            DialogResult::File(FilePurpose::Open(destination), path) => {
                self.open(ctx, vec![FileOrigin::File(path)], destination)
            }
            DialogResult::File(FilePurpose::SaveWorkspace, path) => self.save_work(ctx, Some(path)),
            DialogResult::File(purpose, path) => {
                self.tasks.extend(self.chore_for(ctx, purpose, path))
            }
            DialogResult::Export(export) => self.tasks.extend(
                self.page()
                    .map(|page| background::export(ctx, page.request(), export)),
            ),
            DialogResult::Load(order) => self.load(ctx, *order),
            DialogResult::SaveFirst => self.save_work(ctx, self.saved.path.clone()),
            DialogResult::Discard => self
                .saved
                .waiting
                .take()
                .into_iter()
                .for_each(|change| self.make(ctx, change)),
            DialogResult::Close => self.saved.waiting = None,
        }
    }

    /// The system's chooser does not block the window, so the panes may have changed behind it.
    fn chore_for(
        &self,
        ctx: &egui::Context,
        purpose: FilePurpose,
        path: PathBuf,
    ) -> Option<BackgroundTask> {
        let (page, request) = (self.page()?, self.page()?.request());
        Some(match (purpose, page) {
            (FilePurpose::LoadLinks(pane), _) if pane < request.links.len() => {
                background::read_links(ctx, &request, pane, path)
            }
            (FilePurpose::SaveLinks(pane), _) if pane < request.links.len() => {
                background::save_links(ctx, request, pane, path)
            }
            (FilePurpose::LoadFilters(pane), _) => {
                background::read_filters(ctx, [self.tab.slot(), pane], path)
            }
            (FilePurpose::SaveFilters(pane), _) => {
                background::save_filters(ctx, request.panes.get(pane)?.view.filters.clone(), path)
            }
            (FilePurpose::SaveTable, Page::Log(bench)) => {
                background::save_table(ctx, bench.tables.to_save.clone()?, path)
            }
            _ => return None,
        })
    }
}
