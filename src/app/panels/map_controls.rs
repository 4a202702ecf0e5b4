//! The Activities and Paths sliders, and the choice of metrics.

use std::collections::BTreeSet;

use egui::{Label, RichText, Sides, Ui};

use crate::analysis::{MAX_PERSPECTIVE_NODES, ViewRequest, ViewSummary};
use crate::app::state::{Command, OpenLog, Tab};
use crate::app::widgets::buttons;
use crate::app::widgets::choices::{self, DropdownRow, Segment};
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::filter::Filters;
use crate::graph::Metric;
use crate::mining::Coverage;
use crate::mining::facets::Facets;
use crate::support::human::{counted, number, share, shortened};

const MAX_KEY_CHARS: usize = 20;
const TIME_BASES: [Segment<bool>; 2] = [
    Segment::new(false, "Clock time", "Durations count every hour"),
    Segment::new(
        true,
        "Working time",
        "Durations count only the hours of the Working time filter",
    ),
];

/// Offers the attributes of events as the nodes of the map, if the log has any.
pub(crate) fn show_nodes(ui: &mut Ui, facets: &Facets, filters: &mut Filters) {
    let before = filters.perspective().map(str::to_owned);
    let attributes = facets
        .event_attributes()
        .filter(|facet| (2..MAX_PERSPECTIVE_NODES).contains(&facet.value_count()));
    let mut keys = Vec::from_iter(attributes.map(|facet| facet.key.clone()));
    if let Some(key) = &before
        && !keys.contains(key)
    {
        keys.push(key.clone());
    }
    if keys.is_empty() {
        return;
    }
    let names = Vec::from_iter(
        keys.iter()
            .map(|key| style::display_text(&shortened(key, MAX_KEY_CHARS))),
    );
    let mut choices = vec![(None, "Activities")];
    choices.extend(
        keys.into_iter()
            .map(Some)
            .zip(names.iter().map(String::as_str)),
    );
    let mut chosen = before.clone();
    let menu = DropdownRow {
        title: "Nodes",
        accessible_name: "Choice of nodes",
    };
    menu.show(ui, &mut chosen, &choices);
    if chosen != before {
        filters.set_perspective(chosen);
    }
}

/// Shows the switch between clock time and working time.
pub(crate) fn show_time_switch(ui: &mut Ui, log: &OpenLog, filters: &mut Filters) {
    let was_working = filters.calendar().is_some();
    let mut is_working = was_working;
    choices::segmented(ui, &mut is_working, &TIME_BASES);
    if is_working != was_working {
        filters.switch_working_time(log.calendar_for(filters));
    }
}

pub(crate) fn show_metrics(
    ui: &mut Ui,
    log: &OpenLog,
    ViewRequest {
        metrics, filters, ..
    }: &mut ViewRequest,
) {
    let has_times = log.facets.has_times();
    let mut first_choices = match log.document.is_object_centric() {
        true => Vec::from(Metric::ALL_OF_OBJECTS.map(|metric| (metric, metric.name_for_objects()))),
        false => Vec::from(Metric::ALL.map(|metric| (metric, metric.name()))),
    };
    first_choices.retain(|(metric, _)| has_times || !metric.is_duration());
    let mut second_choices = vec![(None, "None")];
    second_choices.extend(
        first_choices
            .iter()
            .map(|&(metric, name)| (Some(metric), name)),
    );
    let first = DropdownRow {
        title: "Metric",
        accessible_name: "Choice of metric",
    };
    first.show(ui, &mut metrics.first, &first_choices);
    let second = DropdownRow {
        title: "Second metric",
        accessible_name: "Choice of second metric",
    };
    second.show(ui, &mut metrics.second, &second_choices);
    if has_times && metrics.needs_durations() {
        ui.horizontal(|ui| show_time_switch(ui, log, filters));
    }
}

pub(crate) fn show_sliders(ui: &mut Ui, summary: &ViewSummary, request: &mut ViewRequest) {
    let key = request
        .filters
        .perspective()
        .map(|key| style::display_text(&shortened(key, MAX_KEY_CHARS)));
    let title = key.unwrap_or_else(|| "Activities".to_owned());
    let activities = DetailSlider {
        title: &title,
        item: summary.node_noun,
        occurrences: "events",
        coverage: summary.activities,
    };
    activities.show(ui, &mut request.sliders.activities);
    show_pinned(ui, &mut request.pinned);
    let paths = DetailSlider {
        title: "Paths",
        item: summary.path_noun(),
        occurrences: "transitions",
        coverage: summary.paths,
    };
    paths.show(ui, &mut request.sliders.paths);
}

/// Says of which object types the Paths slider hides paths, if of any.
pub(crate) fn show_hidden_paths_of_types(ui: &mut Ui, summary: &ViewSummary) {
    if let Some(objects) = &summary.objects
        && let Some(note) = objects.hidden_paths_note()
    {
        ui.label(style::caption(style::display_text(&note)).color(ui.visuals().warn_fg_color));
    }
}

/// Says how many cases fit the model, if there is one. A click goes to the details.
pub(crate) fn show_conformance(ui: &mut Ui, summary: &ViewSummary) -> Option<Command> {
    let totals = summary.conformance.filter(|totals| totals.cases > 0)?;
    let fitting = share(totals.fitting_cases, totals.cases);
    let link = ui.link(format!("{fitting} of these cases fit the model"));
    link.clicked().then_some(Command::Show(Tab::Conformance))
}

/// Lists the activities that the user has asked to see. A click leaves one to the slider again.
fn show_pinned(ui: &mut Ui, pinned: &mut BTreeSet<String>) {
    for name in pinned.clone() {
        let text = style::caption(format!("Always shown: {}", style::display_text(&name)));
        let (_, close) = Sides::new().shrink_left().show(
            ui,
            |ui| ui.add(Label::new(text).truncate()),
            |ui| buttons::close(ui, &format!("Leave {name} to the slider")),
        );
        if close.clicked() {
            pinned.remove(&name);
        }
    }
}

/// A slider with a caption such as "9 of 12 activities, 98 % of events". Its own position is no
/// share of anything that the user sees, and so only its tooltip has it.
struct DetailSlider<'a> {
    title: &'a str,
    item: &'static str,
    occurrences: &'static str,
    coverage: Coverage,
}

impl DetailSlider<'_> {
    /// A position of `None` is the automatic one.
    fn show(&self, ui: &mut Ui, position: &mut Option<f32>) {
        let Self {
            title,
            item,
            occurrences,
            coverage,
        } = *self;
        let is_automatic = position.is_none();
        let mut value = position.unwrap_or(coverage.position);
        let automatic_switch = |ui: &mut Ui| {
            let switch = ui
                .selectable_label(is_automatic, RichText::new("Auto").small())
                .accessible_name(format!("Automatic {}", title.to_lowercase()))
                .on_hover_text("Choose a readable level of detail for each view");
            if switch.clicked() {
                *position = is_automatic.then_some(value);
            }
        };
        Sides::new().height(ROW_HEIGHT).show(
            ui,
            |ui| ui.label(style::strong(title)),
            automatic_switch,
        );
        let slider = choices::plain_slider(&mut value, 0.0..=100.0).step_by(1.0);
        if choices::add_wide_slider(ui, slider)
            .accessible_name(format!("{title} shown"))
            .on_hover_text(format!("Level of detail: {:.0} of 100", coverage.position))
            .changed()
        {
            *position = Some(value);
        }
        let text = style::caption(format!(
            "{} of {}, {} of {occurrences}",
            number(coverage.shown as u64),
            counted(coverage.all as u64, item),
            share(coverage.shown_count, coverage.all_count)
        ));
        ui.label(if coverage.hides_most() {
            text.color(ui.visuals().warn_fg_color)
        } else {
            text
        });
    }
}
