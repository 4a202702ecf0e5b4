//! The state of the Conformance tab, and the arrangement of its panel and its model.

use std::sync::Arc;
use std::time::Duration;

use egui::containers::menu::MenuButton;
use egui::{Frame, Panel, ProgressBar, ScrollArea, Ui};
use kurbo::Size;

use super::deviation_list::{self, DeviationClick};
use super::{link_editor, summary};
use crate::analysis::document::conformance::{CheckedModel, CheckedModelRequest};
use crate::analysis::document::tables::{TableKind, TableRequest};
use crate::analysis::{LayoutKind, ViewRequest};
use crate::app::canvas::{MapCanvas, MapOverlay, MapSelection, RefitMode};
use crate::app::panels::{legends, model_menu};
use crate::app::state::{Command, DisplayOptions, OpenLog};
use crate::app::tasks::LatestResponse;
use crate::app::widgets::choices::{self, Segment};
use crate::app::widgets::{buttons, overlays, style};
use crate::conformance::ConformanceCondition;
use crate::filter::{Filters, SetupKind};
use crate::graph::NodeId;
use crate::scene::picture::Picture;
use crate::scene::theme::Theme;

const SECTIONS: [Segment<PanelSection>; 3] = [
    Segment::new(
        PanelSection::Deviations,
        "Deviations",
        "How cases leave the model",
    ),
    Segment::new(PanelSection::Links, "Links", "Which activity is which step"),
    Segment::new(
        PanelSection::Notes,
        "Notes",
        "What the check ignores or assumes",
    ),
];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum PanelSection {
    #[default]
    Deviations,
    Links,
    Notes,
}

pub(in crate::app::pages::log) enum ConformanceAction {
    Command(Command),
    SaveTable(TableRequest),
}

#[derive(Default)]
pub(in crate::app::pages::log) struct ConformanceTab {
    pub(crate) canvas: MapCanvas,
    checked: LatestResponse<CheckedModelRequest>,
    selection: MapSelection,
    section: PanelSection,
}

impl ConformanceTab {
    /// Keeps the figures up to date with the `shown` filters. Returns whether there are any.
    pub(crate) fn update(
        &mut self,
        ui: &Ui,
        log: &OpenLog,
        shown: &Filters,
        display: DisplayOptions,
    ) -> bool {
        let earlier_check = self
            .checked
            .value()
            .map(|own| Arc::clone(&own.report.check));
        if let Some(CheckedModel { report, scene }) = self.checked.poll() {
            let is_same_model = earlier_check.is_some_and(|own| own.has_model_of(&report.check));
            let animate = display.animate && is_same_model;
            self.canvas
                .set_scene(Arc::clone(scene), None, RefitMode::OnlyOutward, animate);
            if !is_same_model {
                self.canvas.cameras.start_over(&LayoutKind::Stable);
                self.selection = MapSelection::default();
            }
        }
        let filters = shown.clone();
        self.checked
            .ask(ui.ctx(), &log.document, CheckedModelRequest { filters });
        self.current(shown).is_some()
    }

    /// The figures of other filters stay until the new ones come, but never those of another model.
    fn current(&self, shown: &Filters) -> Option<&CheckedModel> {
        let model = shown.model()?;
        let checked = self
            .checked
            .value()
            .filter(|_| self.checked.error().is_none())?;
        let checked_model = checked.report.filters.model()?;
        (checked_model.content == model.content).then_some(checked)
    }

    pub(crate) fn export_size(&self, title: String) -> Option<Size> {
        let CheckedModel { report, scene } = self.checked.value()?;
        let pane = report.caption(title, Arc::clone(scene));
        Some(Picture::of_map(&pane, Theme::Light.palette()).frame.size())
    }

    /// Shows why there are no figures, and what the user can do. The check may be running on the
    /// map's worker, which has got to `map_progress`.
    pub(crate) fn show_empty(
        &self,
        ui: &mut Ui,
        log: &OpenLog,
        filters: &mut Filters,
        map_progress: f32,
    ) -> Option<Command> {
        let mut command = None;
        let mut choose_model = |ui: &mut Ui, filters: &Filters| {
            let button = MenuButton::from_button(buttons::primary(ui, model_menu::TITLE));
            button.ui(ui, |ui| command = model_menu::show_items(ui, log, filters));
        };
        if log.document.is_on_server() {
            let advice =
                "They are on a server. Filter them, and choose “Bring these cases here” below.";
            overlays::empty_state(
                ui,
                "A check needs the cases on this computer",
                advice,
                |_| (),
            );
        } else if filters.model().is_none() {
            let advice =
                "Choose a model of how the process should go, and see where cases leave it.";
            overlays::empty_state(ui, "Which cases follow the rules?", advice, |ui| {
                choose_model(ui, filters);
                let is_switched_off = !filters.setup(SetupKind::Model).is_empty();
                if is_switched_off && ui.link("Switch the last model on again").clicked() {
                    filters.switch_model();
                }
            });
        } else if let Some(error) = self.checked.error().filter(|_| !self.checked.is_working()) {
            let advice = style::display_text(&style::capitalised(error));
            overlays::empty_state(ui, "There is no result", &advice, |ui| {
                choose_model(ui, filters)
            });
        } else {
            let advice = "Each variant is aligned once, so filtering takes no time afterwards.";
            overlays::empty_state(ui, "Checking the cases…", advice, |ui| {
                self.show_progress(ui, filters, map_progress)
            });
        }
        command
    }

    fn show_progress(&self, ui: &mut Ui, filters: &mut Filters, map_progress: f32) {
        ui.ctx().request_repaint_after(Duration::from_millis(60));
        let bar = ProgressBar::new(self.checked.progress().max(map_progress))
            .desired_width(240.0)
            .desired_height(8.0)
            .fill(style::accent(ui));
        ui.add(bar).accessible_name("Progress of the check");
        if ui.button("Cancel").clicked() {
            filters.switch_model();
        }
    }

    pub(crate) fn show_panel(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        filters: &mut Filters,
        display: DisplayOptions,
    ) -> Option<ConformanceAction> {
        let CheckedModel { report, scene } = self.checked.value()?;
        let mut action = None;
        let footer = Panel::bottom("conformance footer").frame(Frame::NONE);
        footer.show(ui, |ui| {
            ui.vertical_centered(|ui| legends::show_for_scene(ui, scene, display));
        });
        summary::show(ui, report, filters, display);
        ui.horizontal(|ui| {
            choices::segmented(ui, &mut self.section, &SECTIONS);
            let menu = ui.menu_button("…", |ui| {
                action = show_menu(ui, log, &report.filters, filters);
            });
            menu.response.accessible_name("Menu of the check");
            overlays::updating_note(ui, self.checked.is_working());
        });
        let command = match self.section {
            PanelSection::Deviations => {
                let click = deviation_list::show(ui, report, filters);
                let step = click
                    .as_ref()
                    .and_then(|click| report.check.log.step_of(click.deviation));
                if let Some(step) = step {
                    self.canvas.centre_on(NodeId::of_activity(step));
                }
                click.and_then(|click| filter_by(&click, filters))
            }
            PanelSection::Links => {
                link_editor::show(ui, &report.check, filters);
                None
            }
            PanelSection::Notes => {
                ScrollArea::vertical().show(ui, |ui| summary::show_notes(ui, report));
                None
            }
        };
        action.or(command.map(ConformanceAction::Command))
    }

    pub(crate) fn show_model(
        &mut self,
        ui: &mut Ui,
        request: &mut ViewRequest,
        display: DisplayOptions,
    ) {
        let cases = self
            .checked
            .value()
            .map_or(0, |own| own.report.totals.cases);
        let overlay = MapOverlay {
            selection: &mut self.selection,
            path: &[],
            tokens: &[],
        };
        self.canvas.show(ui, display, cases, request, overlay);
    }
}

/// Returns the command that answers a click on "Why?".
fn filter_by(click: &DeviationClick<'_>, filters: &mut Filters) -> Option<Command> {
    let filter = filters.on_checked_events(ConformanceCondition::Has(click.deviation.clone()));
    if !click.asks_why {
        filters.toggle(filter);
        return None;
    }
    *filters = filters.and(filter);
    Some(Command::ExplainCases {
        pane: 0,
        filter: Some(filters.len() - 1),
    })
}

/// The tables are of the `shown` filters, which a sweep narrows.
fn show_menu(
    ui: &mut Ui,
    log: &OpenLog,
    shown: &Filters,
    filters: &Filters,
) -> Option<ConformanceAction> {
    let mut action = None;
    for (name, kind) in [
        ("Save the deviations as CSV…", TableKind::Deviations),
        (
            "Save the alignments of deviating cases as CSV…",
            TableKind::Alignments,
        ),
    ] {
        if ui.button(name).clicked() {
            action = Some(ConformanceAction::SaveTable(TableRequest::new(
                shown.clone(),
                kind,
            )));
        }
    }
    ui.separator();
    ui.label(style::caption("Check against another model"));
    action.or(model_menu::show_items(ui, log, filters).map(ConformanceAction::Command))
}
