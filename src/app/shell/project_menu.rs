//! The items of the menu behind the title, which lists the open logs and leads to the views.

use egui::{Button, Ui};

use super::project::Project;
use crate::app::pages::Page;
use crate::app::state::{Command, ProjectCommand, Tab};
use crate::app::widgets::style;
use crate::support::human::shortened;

const MAX_TITLE_CHARS: usize = 48;

/// Collects the click on one of several buttons that stand for commands.
#[derive(Default)]
pub(super) struct CommandItems {
    pub(super) clicked: Option<Command>,
}

impl CommandItems {
    pub(super) fn add(&mut self, ui: &mut Ui, command: Command, is_enabled: bool) {
        let button = Button::new(command.name()).shortcut_text(command.shortcut_text(ui.ctx()));
        if ui.add_enabled(is_enabled, button).clicked() {
            self.clicked = Some(command);
        }
    }

    /// Adds an item that is called by a name of the user's.
    pub(super) fn add_named(&mut self, ui: &mut Ui, name: &str, command: ProjectCommand) {
        let button = ui.button(short_title(name));
        if button
            .accessible_name(format!("{} {name}", Command::Project(command).name()))
            .clicked()
        {
            self.clicked = Some(Command::Project(command));
        }
    }
}

pub(super) fn short_title(title: &str) -> String {
    style::display_text(&shortened(title, MAX_TITLE_CHARS))
}

/// `map` is the Map tab's page.
pub(super) fn show_items(ui: &mut Ui, project: &Project, map: Option<&Page>) -> Option<Command> {
    let mut items = CommandItems::default();
    ui.label(style::caption("Open logs"));
    if let Some(map) = map
        && ui
            .selectable_label(true, short_title(&map.title()))
            .clicked()
    {
        items.clicked = Some(Command::Show(Tab::Map));
    }
    for (index, page) in project.other_maps.iter().enumerate() {
        items.add_named(ui, &page.title(), ProjectCommand::ShowLog { index });
    }
    items.add(ui, Command::AddLog, true);
    items.add(
        ui,
        Command::Project(ProjectCommand::CloseLog),
        !project.other_maps.is_empty(),
    );
    ui.separator();
    ui.label(style::caption("Views"));
    items.add(ui, Command::Project(ProjectCommand::KeepView), true);
    items.add(
        ui,
        Command::Project(ProjectCommand::RestoreView),
        project.can_undo_views(),
    );
    items.add(ui, Command::ExportReport, !project.views().is_empty());
    items.clicked
}

/// Adds the other open logs, and the pairs of views, to the menu that starts a comparison.
pub(super) fn show_compare_items(ui: &mut Ui, project: &Project) -> Option<Command> {
    let mut items = CommandItems::default();
    if !project.other_maps.is_empty() || project.views().len() > 1 {
        ui.separator();
    }
    for (index, page) in project.other_maps.iter().enumerate() {
        if page.object_centric_log().is_none() {
            items.add_named(ui, &page.title(), ProjectCommand::CompareWithLog { index });
        }
    }
    if project.views().len() > 1 {
        ui.menu_button("Two views", |ui| {
            for (left, view) in project.views().iter().enumerate() {
                ui.menu_button(short_title(&view.saved.name), |ui| {
                    add_other_views(ui, project, left, &mut items)
                });
            }
        });
    }
    items.clicked
}

pub(super) fn add_other_views(
    ui: &mut Ui,
    project: &Project,
    left: usize,
    items: &mut CommandItems,
) {
    for (right, other) in project.views().iter().enumerate() {
        if right != left {
            items.add_named(
                ui,
                &other.saved.name,
                ProjectCommand::CompareViews { left, right },
            );
        }
    }
}
