//! Switching between the open logs, and keeping, showing and comparing views.

use egui::Context;

use super::app::{App, PendingChange};
use super::project::OpenView;
use crate::analysis::workspace::PageSlot;
use crate::analysis::{LayoutKind, LayoutOptions, ViewRequest};
use crate::app::dialogs::{Dialog, ViewDialog, ViewTexts};
use crate::app::files::Destination;
use crate::app::pages::Page;
use crate::app::state::{OpenPane, ProjectCommand, Tab};
use crate::support::human::shortened;

const MAX_DEFAULT_NAME_CHARS: usize = 40;

impl App {
    /// The indices come from the menus of this frame, and so are valid.
    pub(super) fn handle_project_command(&mut self, ctx: &Context, command: ProjectCommand) {
        match command {
            ProjectCommand::ShowLog { index } => {
                let page = self.project.other_maps.remove(index);
                self.bring_to_map_tab(page);
            }
            ProjectCommand::CloseLog => self.request_change(ctx, PendingChange::CloseLog),
            ProjectCommand::CloseComparison => {
                self.request_change(ctx, PendingChange::CloseComparison)
            }
            ProjectCommand::CompareWithLog { index } => {
                let pages = self
                    .pages
                    .map
                    .iter()
                    .chain([&self.project.other_maps[index]]);
                self.compare_as_maps(ctx, pages.flat_map(Page::panes).collect());
            }
            ProjectCommand::KeepView => self.ask_for_new_view(),
            ProjectCommand::ShowView { index } => self.show_view(index),
            ProjectCommand::EditView { index } => {
                let view = &self.project.views()[index].saved;
                let texts = ViewTexts {
                    index: Some(index),
                    name: view.name.clone(),
                    note: view.note.clone(),
                };
                self.dialog = Some(Dialog::View(ViewDialog::new(texts, view.name.clone())));
            }
            ProjectCommand::UpdateView { index } => self.update_view(index),
            ProjectCommand::MoveView { from, to } => {
                self.project.edit_views(|views| views.swap(from, to));
                self.project.current_view = (self.project.current_view == Some(from)).then_some(to);
            }
            ProjectCommand::DeleteView { index } => {
                self.project.edit_views(|views| {
                    views.remove(index);
                });
                self.project.current_view = None;
            }
            ProjectCommand::RestoreView => self.project.undo_views(),
            ProjectCommand::CompareViews { left, right } => self.compare_views(ctx, left, right),
        }
    }

    /// What the Map tab showed stays open.
    pub(super) fn bring_to_map_tab(&mut self, page: Page) {
        if let Some(previous) = self.pages.map.replace(page) {
            self.project.other_maps.push(previous);
        }
        if self.tab.page_slot() != PageSlot::Map {
            self.tab = Tab::Map;
        }
    }

    pub(super) fn close_log(&mut self) {
        if let Some(next) = self.project.other_maps.pop() {
            self.pages.map = Some(next);
        }
    }

    pub(super) fn close_comparison(&mut self) {
        self.pages.comparison = None;
        if self.tab.page_slot() == PageSlot::Comparison {
            self.tab = Tab::Map;
        }
    }

    pub(super) fn set_view_texts(&mut self, ViewTexts { index, name, note }: ViewTexts) {
        match (index, self.page()) {
            (Some(index), _) => self.project.edit_views(|views| {
                if let Some(view) = views.get_mut(index) {
                    view.saved.name = name;
                    view.saved.note = note;
                }
            }),
            (None, Some(page)) => {
                let view = OpenView::of_page(name, note, page);
                self.project.current_view = Some(self.project.views().len());
                self.project.edit_views(|views| views.push(view));
            }
            (None, None) => {}
        }
    }

    fn ask_for_new_view(&mut self) {
        let Some(page) = self.page() else { return };
        let last_filter = match page.request().panes.as_slice() {
            [only] => only.view.filters.summaries().pop(),
            _ => None,
        };
        let default_name = shortened(
            &last_filter.unwrap_or_else(|| page.title()),
            MAX_DEFAULT_NAME_CHARS,
        );
        let texts = ViewTexts {
            index: None,
            name: String::new(),
            note: String::new(),
        };
        let dialog = ViewDialog::new(texts, default_name);
        self.dialog = Some(Dialog::View(dialog));
    }

    fn update_view(&mut self, index: usize) {
        let Some(page) = self.page() else { return };
        let old = &self.project.views()[index].saved;
        let view = OpenView::of_page(old.name.clone(), old.note.clone(), page);
        self.project.edit_views(|views| views[index] = view);
        self.project.current_view = Some(index);
    }

    /// The page that has the view's log moves to it, so the change is animated and can be undone.
    fn show_view(&mut self, index: usize) {
        let OpenView { saved, sources } = self.project.views()[index].clone();
        let request = saved.request;
        self.project.current_view = Some(index);
        if request.panes.len() > 1 {
            match &mut self.pages.comparison {
                Some(page) => page.show_request(request, &sources),
                None => self.pages.comparison = Some(Page::from_request(request, &sources)),
            }
            self.tab = Tab::Compare;
            return;
        }
        let has_its_file = |page: &Page| {
            page.panes()
                .iter()
                .any(|pane| pane.source.has_subject(&request.panes[0].subject))
        };
        let page = if self.pages.map.as_ref().is_some_and(has_its_file) {
            self.pages.map.take()
        } else if let Some(position) = self.project.other_maps.iter().position(has_its_file) {
            Some(self.project.other_maps.remove(position))
        } else {
            None
        };
        let mut page = page.unwrap_or_else(|| Page::from_request(request.clone(), &sources));
        if request.shows_checked_model() {
            self.tab = Tab::Conformance;
        } else if self.tab == Tab::Conformance {
            self.tab = Tab::Map;
        }
        page.show_request(request, &sources);
        self.bring_to_map_tab(page);
    }

    /// Each pane is called by the name of its view.
    fn compare_views(&mut self, ctx: &Context, left: usize, right: usize) {
        let mut panes = Vec::new();
        for view in [left, right].map(|index| &self.project.views()[index]) {
            for mut pane in view.panes() {
                let name = &view.saved.name;
                let file = pane.source.origin().name();
                // A timeline is of one case or variant, and the pane has all that the filters keep.
                pane.request.title = match pane.request.view.layout.kind {
                    Some(LayoutKind::Timeline(_)) => format!("The map behind {name} – {file}"),
                    _ => format!("{name} – {file}"),
                };
                panes.push(pane);
            }
        }
        self.compare_as_maps(ctx, panes);
    }

    /// Only maps in the usual layout can be aligned, and the sides have to share their scale.
    fn compare_as_maps(&mut self, ctx: &Context, mut panes: Vec<OpenPane>) {
        for pane in &mut panes {
            let view = &mut pane.request.view;
            *view = ViewRequest {
                fixed_scale: None,
                layout: LayoutOptions::default(),
                ..view.clone()
            };
        }
        self.request_change(
            ctx,
            PendingChange::ShowPanes {
                panes,
                destination: Destination::NewPage,
            },
        );
    }
}
