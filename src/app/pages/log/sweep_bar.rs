//! The bar that moves the map through periods of time, or through an attribute's values.

use std::time::Duration;

use egui::{Button, ComboBox, Label, RichText, Sides, Ui};

use super::sweep_chart::{self, SweepMeasure, SweepSeries};
use crate::analysis::document::sweep::{
    PeriodLength, Sweep, SweepDimension, SweepFrame, SweepRequest,
};
use crate::analysis::{Document, ViewRequest};
use crate::app::panels::filters::PERIOD_MODES;
use crate::app::state::{OpenLog, Tab};
use crate::app::tasks::LatestResponse;
use crate::app::widgets::choices::Dropdown;
use crate::app::widgets::choices::{self, Segment};
use crate::app::widgets::focus::{self, Successor};
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::app::widgets::{buttons, overlays};
use crate::filter::{Filter, PeriodMode};
use crate::graph::GraphElement;
use crate::mining::facets::Facets;
use crate::scene::NodeAppearances;

/// A frame stays long enough for its animation, and for a look at the result.
const FRAME_SECONDS: f64 = 1.5;
/// A sweep opens on the first frame that has at least the fullest frame's cases divided by this,
/// because a stray early case would make a poor first picture.
const FIRST_FRAME_DIVISOR: u64 = 20;
const PERIOD_LENGTHS: [(PeriodLength, &str); 3] = [
    (PeriodLength::Year, "Years"),
    (PeriodLength::Quarter, "Quarters"),
    (PeriodLength::Month, "Months"),
];

pub(super) struct SweepBar {
    dimension: SweepDimension,
    /// This counts only while the cases are checked against a model.
    measure: SweepMeasure,
    /// The current frame is kept by its label, since a filter can take earlier frames away.
    current_label: Option<String>,
    /// While the sweep plays, this is the time at which the next frame is due.
    next_frame_time: Option<f64>,
    sweep: LatestResponse<SweepRequest>,
}

impl SweepBar {
    pub(super) fn new(facets: &Facets) -> Self {
        let by_start = |length| SweepDimension::Time {
            length,
            mode: PeriodMode::Started,
        };
        let dimension = match (&facets.starts, facets.grouping_attributes().next()) {
            (None, Some(facet)) => SweepDimension::Attribute {
                key: facet.key.clone(),
            },
            (Some(starts), _) if starts.years.len() > 1 => by_start(PeriodLength::Year),
            _ => by_start(PeriodLength::Month),
        };
        Self {
            dimension,
            measure: SweepMeasure::DeviatingShare,
            current_label: None,
            next_frame_time: None,
            sweep: LatestResponse::default(),
        }
    }

    /// Returns `base`, narrowed to the current frame.
    pub(super) fn current_view(&self, base: &ViewRequest) -> Option<ViewRequest> {
        self.sweep.value()?.view_of(base, self.current_frame())
    }

    /// Returns whether the user has closed the bar.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        on_screen: &Document,
        base: &ViewRequest,
        selected: Option<GraphElement>,
        tab: Tab,
    ) -> bool {
        self.sweep.poll();
        let now = ui.input(|input| input.time);
        let mut frame = self.current_frame();
        if self.next_frame_time.is_some_and(|due| due <= now) {
            frame += 1;
            self.next_frame_time = (frame + 1 < self.frames().len()).then_some(now + FRAME_SECONDS);
        }
        let has_map = tab != Tab::Conformance;
        let hint = if has_map {
            " Click an activity or a path to follow it."
        } else {
            ""
        };
        let has_its_nodes = |sweep: &Sweep| sweep.document.has_same_nodes(on_screen);
        let selected =
            selected.filter(|_| has_map && self.sweep.value().is_some_and(has_its_nodes));
        // After a filter on conformance, only the number of cases differs between the periods.
        let is_checked = self.frames().iter().any(|own| own.conformance.is_some())
            && !base.filters.iter().any(Filter::needs_model);
        let mut measure = self.measure;
        let mut dimension = self.dimension.clone();
        let settings = |ui: &mut Ui| {
            let close = buttons::close(ui, "End the sweep");
            if close.clicked() {
                focus::pass_on(&close, Successor::StartSweep);
            }
            choose_dimension(ui, &log.facets, &mut dimension);
            if is_checked && selected.is_none() {
                sweep_chart::choose_measure(ui, &mut measure);
            }
            close.clicked()
        };
        let controls = |ui: &mut Ui| self.show_controls(ui, &mut frame, now);
        let ((), is_closed) = Sides::new()
            .height(ROW_HEIGHT)
            .shrink_left()
            .show(ui, controls, settings);
        self.dimension = dimension;
        self.measure = measure;

        match self.sweep.value() {
            Some(sweep) if !sweep.frames.is_empty() => {
                frame = frame.min(sweep.frames.len() - 1);
                let appearances = &sweep.document.appearances;
                let (series, hint) = match selected {
                    Some(element) => (SweepSeries::Element(element, base.metrics.first), ""),
                    None if is_checked => (SweepSeries::Whole(self.measure), hint),
                    None => (SweepSeries::Whole(SweepMeasure::Cases), hint),
                };
                frame = sweep_chart::show(ui, sweep, frame, series, hint).unwrap_or(frame);
                let changes =
                    style::display_text(&describe_changes(appearances, &sweep.frames[..=frame]));
                ui.add(Label::new(RichText::new(changes).small()).truncate());
                self.current_label = Some(sweep.frames[frame].label.clone());
            }
            _ if self.sweep.is_working() => {}
            _ => {
                let no_frames = "These cases have no periods or values to go through.";
                let reason = self.sweep.error().unwrap_or(no_frames);
                ui.label(style::caption(style::capitalised(reason)));
            }
        }
        if let Some(due) = self.next_frame_time {
            ui.ctx()
                .request_repaint_after(Duration::from_secs_f64((due - now).max(0.0)));
        }
        let request = SweepRequest {
            view: base.clone(),
            dimension: self.dimension.clone(),
        };
        self.sweep.ask(ui.ctx(), &log.document, request);
        is_closed
    }

    fn frames(&self) -> &[SweepFrame] {
        self.sweep.value().map_or(&[], |sweep| &sweep.frames)
    }

    fn current_frame(&self) -> usize {
        let frames = self.frames();
        let labelled = frames
            .iter()
            .position(|frame| Some(&frame.label) == self.current_label.as_ref());
        let max_cases = frames.iter().map(|frame| frame.cases).max().unwrap_or(0);
        let first_full = || {
            frames
                .iter()
                .position(|frame| FIRST_FRAME_DIVISOR * frame.cases >= max_cases)
        };
        labelled.or_else(first_full).unwrap_or(0)
    }

    fn show_controls(&mut self, ui: &mut Ui, frame: &mut usize, now: f64) {
        let frame_count = self.frames().len();
        let is_playing = self.next_frame_time.is_some();
        let play = buttons::play_or_pause(ui, is_playing, "the sweep");
        focus::receive(&play, Successor::PlaySweep);
        if play.clicked() {
            if !is_playing && *frame + 1 >= frame_count {
                *frame = 0;
            }
            self.next_frame_time = (!is_playing).then_some(now + FRAME_SECONDS / 2.0);
        }
        let noun = self.dimension.frame_noun();
        let previous = ui.add_enabled(*frame > 0, Button::new("‹"));
        if previous
            .accessible_name(format!("Previous {noun}"))
            .clicked()
        {
            *frame -= 1;
        }
        let next = ui.add_enabled(*frame + 1 < frame_count, Button::new("›"));
        if next.accessible_name(format!("Next {noun}")).clicked() {
            *frame += 1;
        }
        let label = self.frames().get(*frame).map_or("", |frame| &frame.label);
        ui.add(Label::new(style::title(style::display_text(label))).truncate());
        overlays::updating_note(ui, self.sweep.is_working());
    }
}

/// Adds the menus from right to left.
fn choose_dimension(ui: &mut Ui, facets: &Facets, dimension: &mut SweepDimension) {
    let mut period_mode = PeriodMode::Started;
    let current_name = match dimension {
        SweepDimension::Time { length, mode } => {
            choose_period_mode(ui, mode);
            period_mode = *mode;
            choices::name_of(length, &PERIOD_LENGTHS)
                .unwrap_or_default()
                .to_owned()
        }
        SweepDimension::Attribute { key } => style::display_text(key),
    };
    let items = |ui: &mut Ui| {
        if facets.has_times() {
            for (length, name) in PERIOD_LENGTHS {
                ui.selectable_value(
                    dimension,
                    SweepDimension::Time {
                        length,
                        mode: period_mode,
                    },
                    name,
                );
            }
        }
        ui.separator();
        for facet in facets.grouping_attributes() {
            let key = facet.key.clone();
            ui.selectable_value(
                dimension,
                SweepDimension::Attribute { key },
                style::display_text(&facet.key),
            );
        }
    };
    let menu = ComboBox::from_id_salt("dimension")
        .width(96.0)
        .selected_text(current_name);
    menu.show_list(ui, items)
        .response
        .accessible_name("Sweep through");
}

fn choose_period_mode(ui: &mut Ui, mode: &mut PeriodMode) {
    let menu = ComboBox::from_id_salt("period mode")
        .width(70.0)
        .selected_text(format!("Cases {}", mode.name().to_lowercase()));
    let items = |ui: &mut Ui| {
        for Segment { value, name, hint } in PERIOD_MODES {
            ui.selectable_value(mode, value, name).on_hover_text(hint);
        }
    };
    menu.show_list(ui, items)
        .response
        .accessible_name("Cases of a period");
}

/// Says which activities have gone and come between the last two of these frames.
fn describe_changes(appearances: &NodeAppearances, frames: &[SweepFrame]) -> String {
    let [.., previous, current] = frames else {
        return String::new();
    };
    let gone = &previous.activities - &current.activities;
    let new = &current.activities - &previous.activities;
    let mut sentences = Vec::new();
    for (change, nodes) in [("Gone", gone), ("New", new)] {
        if !nodes.is_empty() {
            let names: Vec<String> = nodes
                .iter()
                .map(|&node| appearances.get(node).title())
                .collect();
            sentences.push(format!(
                "{change} since {}: {}.",
                previous.label,
                names.join(", ")
            ));
        }
    }
    if sentences.is_empty() {
        return format!("The same activities as in {}.", previous.label);
    }
    sentences.join(" ")
}
