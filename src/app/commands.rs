//! Carrying out what the menus and the dialogs ask for.

use std::path::PathBuf;

use super::chores::{self, Chore, Done};
use super::compare_with::Choice;
use super::dialogs::{Dialog, Outcome, Purpose};
use super::files::Change;
use super::loading::Destination;
use super::menu::Command;
use super::notices::Notice;
use super::page::Page;
use super::{App, Look};
use crate::analysis::{Origin, export};

impl App {
    pub(super) fn obey(&mut self, ctx: &egui::Context, command: Command, look: Look) {
        let stem = self.stem();
        let mut browse = |purpose: Purpose| self.dialog = Some(Dialog::browse(ctx, purpose, &stem));
        match (command, &mut self.pages[self.tab.slot()]) {
            (Command::Open, _) => browse(Purpose::Open(Destination::Alone)),
            (Command::AddPane, _) => browse(Purpose::Open(Destination::BesidePanes)),
            (Command::LoadLinks(pane), _) => browse(Purpose::LoadLinks(pane)),
            (Command::SaveLinks(pane), _) => browse(Purpose::SaveLinks(pane)),
            (Command::LoadFilters(pane), _) => browse(Purpose::LoadFilters(pane)),
            (Command::SaveFilters(pane), _) => browse(Purpose::SaveFilters(pane)),
            (Command::SaveTable, _) => browse(Purpose::SaveTable),
            (Command::ImportSettings(pane), _) => self.ask_import_settings(pane),
            (Command::OpenPath, _) => self.dialog = Some(Dialog::type_path()),
            (Command::OpenSample, _) => self.open(ctx, vec![Origin::Sample], Destination::Alone),
            (Command::OpenRecent(index), _) => self.open(
                ctx,
                vec![Origin::File(self.settings.recent[index].clone())],
                Destination::Alone,
            ),
            (Command::Quit, _) => self.propose(ctx, Change::Quit),
            (Command::Help, _) => self.dialog = Some(Dialog::Help),
            (Command::Show(tab), _) => self.tab = tab,
            (Command::Save, Some(_)) => self.save_work(ctx, self.saved.path.clone()),
            (Command::SaveAs, Some(_)) => self.save_work(ctx, None),
            (Command::Export(format), Some(page)) => {
                self.dialog = Some(Dialog::export(
                    &page.export_name(format),
                    format,
                    look.theme,
                ))
            }
            (Command::CopyPicture, Some(page)) => {
                self.chores
                    .push(chores::copy_picture(ctx, page.request(), look.theme))
            }
            (Command::Page(command), Some(page)) => page.obey(command, self.tab),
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

    pub(super) fn compare(&mut self, ctx: &egui::Context, choice: Choice) {
        match choice {
            Choice::File => {
                self.dialog = Some(Dialog::browse(
                    ctx,
                    Purpose::Open(Destination::BesideMap),
                    "",
                ))
            }
            Choice::Sides(sides) => self.propose(ctx, Change::Put(sides, Destination::Alone)),
            Choice::Attribute(log, view, key) => self
                .chores
                .push(chores::split_by_value(ctx, log, view, key)),
        }
    }

    pub(super) fn collect_chores(&mut self, ctx: &egui::Context) {
        let mut outcomes = Vec::new();
        self.chores.retain_mut(|chore| {
            chore
                .outcome()
                .map(|outcome| outcomes.push(outcome))
                .is_none()
        });
        for outcome in outcomes {
            let notice = match outcome {
                Ok(Done::SavedWorkspace(path, workspace)) => {
                    self.note_saved(ctx, path, workspace.pages);
                    None
                }
                Ok(Done::Links {
                    pane,
                    subjects,
                    choices,
                    notice,
                }) => {
                    if let [_, Some(Page::Board(board))] = &mut self.pages {
                        board.set_links(pane, &subjects, choices);
                    }
                    Some(notice)
                }
                Ok(Done::Filters([slot, pane], filters)) => self.pages[slot]
                    .as_mut()
                    .and_then(|page| page.set_filters(pane, filters)),
                Ok(Done::Split(sides, notice)) => {
                    self.propose(ctx, Change::Put(sides, Destination::Alone));
                    notice
                }
                Ok(Done::Told(notice)) => Some(notice),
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

    pub(super) fn show_dialog(&mut self, ctx: &egui::Context) {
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
            Outcome::File(purpose, path) if purpose.saves() => Some(path),
            Outcome::Export(export) => Some(&export.path),
            _ => None,
        };
        let files = self.open_files();
        if let Some(Err(error)) = target.map(|path| {
            export::spare_sources(path, files.iter().filter_map(|file| file.origin.path()))
        }) {
            self.saved.waiting = None;
            return self.notices.post(Notice::error(error, None));
        }
        match outcome {
            Outcome::File(Purpose::Open(destination), path) => {
                self.open(ctx, vec![Origin::File(path)], destination)
            }
            Outcome::File(Purpose::SaveWorkspace, path) => self.save_work(ctx, Some(path)),
            Outcome::File(purpose, path) => self.chores.extend(self.chore_for(ctx, purpose, path)),
            Outcome::Export(export) => self.chores.extend(
                self.page()
                    .map(|page| chores::export(ctx, page.request(), export)),
            ),
            Outcome::Load(order) => self.load(ctx, *order),
            Outcome::SaveFirst => self.save_work(ctx, self.saved.path.clone()),
            Outcome::Discard => self
                .saved
                .waiting
                .take()
                .into_iter()
                .for_each(|change| self.make(ctx, change)),
            Outcome::Close => self.saved.waiting = None,
        }
    }

    /// The system's chooser does not block the window, so the panes may have changed behind it.
    fn chore_for(&self, ctx: &egui::Context, purpose: Purpose, path: PathBuf) -> Option<Chore> {
        let (page, request) = (self.page()?, self.page()?.request());
        Some(match (purpose, page) {
            (Purpose::LoadLinks(pane), _) if pane < request.links.len() => {
                chores::read_links(ctx, &request, pane, path)
            }
            (Purpose::SaveLinks(pane), _) if pane < request.links.len() => {
                chores::save_links(ctx, request, pane, path)
            }
            (Purpose::LoadFilters(pane), _) => {
                chores::read_filters(ctx, [self.tab.slot(), pane], path)
            }
            (Purpose::SaveFilters(pane), _) => {
                chores::save_filters(ctx, request.panes.get(pane)?.view.filters.clone(), path)
            }
            (Purpose::SaveTable, Page::Log(bench)) => {
                chores::save_table(ctx, bench.sheets.to_save.clone()?, path)
            }
            _ => return None,
        })
    }
}
