//! The bar of the named views, which is there only once the user has kept one.

use egui::{Button, Label, Panel, Ui};

use super::project::Project;
use super::project_menu::{self, CommandItems};
use crate::app::pages::Page;
use crate::app::state::{Command, ProjectCommand};
use crate::app::widgets::style;

/// `page` is the page in front.
pub(super) fn show(ui: &mut Ui, project: &Project, page: Option<&Page>) -> Option<Command> {
    if project.views().is_empty() {
        return None;
    }
    let shown = page.map(Page::request);
    let is_shown = |index: usize| {
        let view = project.views().get(index);
        shown
            .as_ref()
            .zip(view)
            .is_some_and(|(shown, view)| shown.is_same_work(&view.saved.request))
    };
    let mut candidates = project
        .current_view
        .into_iter()
        .chain(0..project.views().len());
    let shown_view = candidates.find(|&index| is_shown(index));
    let mut items = CommandItems::default();
    let row = |ui: &mut Ui| {
        ui.label(style::caption("Views"));
        for index in 0..project.views().len() {
            show_view_button(ui, project, index, shown_view == Some(index), &mut items);
        }
        let keep = Command::Project(ProjectCommand::KeepView);
        if ui
            .button("+")
            .accessible_name("Keep another view")
            .on_hover_text(keep.name())
            .clicked()
        {
            items.clicked = Some(keep);
        }
        let has_shown_files = |&index: &usize| {
            shown
                .as_ref()
                .is_some_and(|shown| shown.has_same_files(&project.views()[index].saved.request))
        };
        let Some(index) = shown_view.or(project.current_view.filter(has_shown_files)) else {
            return;
        };
        let view = &project.views()[index].saved;
        let menu = ui.menu_button("…", |ui| show_menu(ui, project, index, &mut items));
        menu.response
            .accessible_name(format!("Menu of the view {}", view.name));
        // The note is about the view as it was kept, and may be untrue of anything else.
        let text = match shown_view {
            Some(_) => style::display_text(&view.note),
            None => format!(
                "This differs from “{}”.",
                project_menu::short_title(&view.name)
            ),
        };
        ui.add(Label::new(style::caption(text)).truncate());
    };
    Panel::top("views")
        .frame(style::bar_frame(ui))
        .show(ui, |ui| ui.horizontal_wrapped(row));
    items.clicked
}

fn show_view_button(
    ui: &mut Ui,
    project: &Project,
    index: usize,
    is_shown: bool,
    items: &mut CommandItems,
) {
    let view = &project.views()[index].saved;
    let button = Button::new(project_menu::short_title(&view.name)).selected(is_shown);
    let mut response = ui
        .add(button)
        .accessible_name(format!("View: {}", view.name));
    if !view.note.is_empty() {
        response = response.on_hover_text(&view.note);
    }
    if response.clicked() {
        items.clicked = Some(Command::Project(ProjectCommand::ShowView { index }));
    }
    response.context_menu(|ui| show_menu(ui, project, index, items));
}

fn show_menu(ui: &mut Ui, project: &Project, index: usize, items: &mut CommandItems) {
    let count = project.views().len();
    items.add(
        ui,
        Command::Project(ProjectCommand::EditView { index }),
        true,
    );
    items.add(
        ui,
        Command::Project(ProjectCommand::UpdateView { index }),
        true,
    );
    ui.add_enabled_ui(count > 1, |ui| {
        ui.menu_button("Compare it with", |ui| {
            project_menu::add_other_views(ui, project, index, items)
        });
    });
    for to in (0..count).filter(|to| to.abs_diff(index) == 1) {
        items.add(
            ui,
            Command::Project(ProjectCommand::MoveView { from: index, to }),
            true,
        );
    }
    items.add(
        ui,
        Command::Project(ProjectCommand::DeleteView { index }),
        true,
    );
}
