//! What the window offers while nothing is open: earlier work, recent files, and ways to open more.

use std::path::PathBuf;
use std::time::SystemTime;

use egui::{Align, Button, Label, Layout, Panel, ScrollArea, Sides, Ui, UiBuilder, vec2};

use super::project_menu::short_title;
use crate::app::files::recovery::{EarlierWork, WindowEnding};
use crate::app::state::Command;
use crate::app::widgets::{buttons, menus, overlays, style};
use crate::support::human::counted;

const WIDTH: f32 = 560.0;
const MAX_RECENT_FILES: usize = 6;

pub(super) fn show_loading(ui: &mut Ui) {
    overlays::empty_state(
        ui,
        "Reading the file",
        "The map appears as soon as it is read.",
        |_| (),
    );
}

pub(super) fn show(
    ui: &mut Ui,
    earlier_work: &[EarlierWork],
    recent: &[PathBuf],
) -> Option<Command> {
    if earlier_work.is_empty() && recent.is_empty() {
        let advice = "Choose a log or a model, or drop one on this window.";
        return overlays::empty_state(ui, "Open an event log", advice, show_ways_to_open);
    }
    let side_margin = ((ui.available_width() - WIDTH) / 2.0).max(0.0);
    let column = ui
        .available_rect_before_wrap()
        .shrink2(vec2(side_margin, 0.0));
    let content = |ui: &mut Ui| {
        ui.add_space(0.1 * column.height());
        let mut offer = None;
        for ending in WindowEnding::ALL {
            offer = offer.or(show_earlier_work(ui, earlier_work, ending));
        }
        let file = show_recent_files(ui, recent);
        let opened = ui.horizontal(show_ways_to_open).inner;
        // Enter takes the first offer, unless it is meant for a control or a dialog.
        let is_entered = !earlier_work.is_empty()
            && buttons::is_enter_pressed_without_focus(ui)
            && !menus::are_keys_taken(ui.ctx());
        offer
            .or(file)
            .or(opened)
            .or(is_entered.then_some(Command::RestoreWork { index: 0 }))
    };
    let builder = UiBuilder::new()
        .max_rect(column)
        .layout(Layout::top_down(Align::Min));
    ui.scope_builder(builder, |ui| ScrollArea::vertical().show(ui, content).inner)
        .inner
}

fn title_of(ending: WindowEnding) -> &'static str {
    match ending {
        WindowEnding::Crashed => "Plumbline did not close properly",
        WindowEnding::QuitUnasked => "Plumbline was quit with unsaved work",
        WindowEnding::Closed => "Go on where you left off",
    }
}

/// Offers the latest work that the user was not asked about, while something else is open.
pub(super) fn show_recovery_bar(
    ui: &mut Ui,
    earlier_work: &[EarlierWork],
    is_dismissed: &mut bool,
) -> Option<Command> {
    let work = earlier_work
        .first()
        .filter(|work| work.ending != WindowEnding::Closed && !*is_dismissed)?;
    let row = |ui: &mut Ui| {
        ui.label(style::strong(format!("{}.", title_of(work.ending))));
        ui.label(format!(
            "Your work on {} was kept {}.",
            short_title(&work.title),
            age(work.saved_at)
        ));
        let mut clicked = None;
        for command in [
            Command::RestoreWork { index: 0 },
            Command::DiscardWork { index: 0 },
        ] {
            if ui.button(command.name()).clicked() {
                clicked = Some(command);
            }
        }
        *is_dismissed = ui.button("Ask next time").clicked();
        clicked
    };
    Panel::bottom("recovery")
        .frame(style::bar_frame(ui))
        .show(ui, |ui| ui.horizontal_wrapped(row).inner)
        .inner
}

fn show_ways_to_open(ui: &mut Ui) -> Option<Command> {
    let mut clicked = None;
    if ui
        .add(buttons::primary(ui, &Command::Open.name()))
        .clicked()
    {
        clicked = Some(Command::Open);
    }
    for command in [Command::OpenPath, Command::Connect, Command::OpenSample] {
        if ui.link(command.name()).clicked() {
            clicked = Some(command);
        }
    }
    clicked
}

fn show_earlier_work(ui: &mut Ui, all: &[EarlierWork], ending: WindowEnding) -> Option<Command> {
    let mut listed = all
        .iter()
        .enumerate()
        .filter(|(_, work)| work.ending == ending)
        .peekable();
    listed.peek()?;
    ui.label(style::title(title_of(ending)));
    let mut clicked = None;
    for (index, work) in listed {
        let texts = |ui: &mut Ui| {
            ui.add(Label::new(style::strong(style::display_text(&work.title))).truncate());
            ui.add(Label::new(style::caption(format!("kept {}", age(work.saved_at)))).truncate());
        };
        let actions = |ui: &mut Ui| {
            let restore = Command::RestoreWork { index };
            let discard = Command::DiscardWork { index };
            let name = |command: Command| format!("{} the work on {}", command.name(), work.title);
            if ui
                .add(buttons::secondary(&discard.name()))
                .accessible_name(name(discard))
                .clicked()
            {
                clicked = Some(discard);
            }
            if ui
                .add(buttons::primary(ui, &restore.name()))
                .accessible_name(name(restore))
                .clicked()
            {
                clicked = Some(restore);
            }
        };
        Sides::new()
            .height(28.0)
            .shrink_left()
            .show(ui, texts, actions);
    }
    ui.add_space(20.0);
    clicked
}

fn show_recent_files(ui: &mut Ui, paths: &[PathBuf]) -> Option<Command> {
    paths.first()?;
    ui.label(style::title("Recent files"));
    let mut clicked = None;
    for (index, path) in paths.iter().enumerate().take(MAX_RECENT_FILES) {
        let name = short_title(&path.file_name().unwrap_or_default().to_string_lossy());
        ui.horizontal(|ui| {
            if ui.add(Button::new(name)).clicked() {
                clicked = Some(Command::OpenRecent { index });
            }
            let folder = path.parent().unwrap_or(path).to_string_lossy();
            ui.add(Label::new(style::caption(style::display_text(&folder))).truncate());
        });
    }
    ui.add_space(20.0);
    clicked
}

fn age(time: SystemTime) -> String {
    let minutes = time.elapsed().unwrap_or_default().as_secs() / 60;
    match minutes {
        0 => "a moment ago".to_owned(),
        1..120 => format!("{} ago", counted(minutes, "minute")),
        120..2_880 => format!("{} ago", counted(minutes / 60, "hour")),
        _ => format!("{} ago", counted(minutes / 1_440, "day")),
    }
}
