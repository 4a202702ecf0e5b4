//! The choice of the table in the Statistics tab.

use egui::{ComboBox, Label, Ui};

use crate::analysis::Document;
use crate::analysis::document::tables::TableKind;
use crate::app::widgets::choices::Dropdown;
use crate::app::widgets::choices::{self, Segment};
use crate::app::widgets::style;
use crate::filter::{Filter, Filters};
use crate::mining::facets::AttributeFacet;

#[derive(Clone, Copy, PartialEq, Eq)]
enum StatisticsTable {
    Activities,
    Paths,
    Values,
    Workload,
}

pub(super) fn choose(ui: &mut Ui, document: &Document, filters: &Filters, kind: &mut TableKind) {
    let facets = document.facets();
    let of_values = facets.default_attribute();
    let of_workload = facets.event_attributes().next();
    let nodes = if document.perspective().is_some() {
        "Nodes"
    } else {
        "Activities"
    };
    let mut segments = vec![
        Segment::new(
            StatisticsTable::Activities,
            nodes,
            "The metrics of each node of the map",
        ),
        Segment::new(StatisticsTable::Paths, "Paths", "The metrics of each path"),
    ];
    if of_values.is_some() {
        segments.push(Segment::new(
            StatisticsTable::Values,
            "Attribute values",
            "The cases of each value",
        ));
    }
    if of_workload.is_some() {
        segments.push(Segment::new(
            StatisticsTable::Workload,
            "Workload",
            "The events, cases and times of each resource",
        ));
    }
    let before = match kind {
        TableKind::Activities => StatisticsTable::Activities,
        TableKind::Paths => StatisticsTable::Paths,
        TableKind::Workload(_) => StatisticsTable::Workload,
        _ => StatisticsTable::Values,
    };
    let mut chosen = before;
    choices::segmented(ui, &mut chosen, &segments);
    if chosen != before {
        *kind = match (chosen, of_values, of_workload) {
            (StatisticsTable::Values, Some(facet), _) => TableKind::Values(facet.key.clone()),
            (StatisticsTable::Workload, _, Some(facet)) => {
                TableKind::Workload(document.perspective().unwrap_or(&facet.key).to_owned())
            }
            (StatisticsTable::Paths, ..) => TableKind::Paths,
            _ => TableKind::Activities,
        };
    }
    let note = match kind {
        TableKind::Values(key) => return choose_attribute(ui, facets.attributes.iter(), key),
        TableKind::Workload(key) => {
            choose_attribute(ui, facets.event_attributes(), key);
            if filters.contains(&Filter::JoinRepeats) {
                ui.label(style::caption("Repeats are not joined here."));
            }
            "This log's events have no duration, so it has no time at work."
        }
        TableKind::Activities if filters.contains(&Filter::JoinRepeats) && facets.has_times() => {
            let note =
                "A duration includes the waits between joined repeats, and is no time at work.";
            ui.add(Label::new(style::caption(note)).truncate());
            return;
        }
        TableKind::Activities => {
            "This log's events have no duration. Paths has the waits between them."
        }
        _ => return,
    };
    if facets.has_times() && !facets.has_activity_durations {
        ui.add(Label::new(style::caption(note)).truncate());
    }
}

fn choose_attribute<'a>(
    ui: &mut Ui,
    offered: impl Iterator<Item = &'a AttributeFacet>,
    key: &mut String,
) {
    let menu = ComboBox::from_id_salt("values").selected_text(style::display_text(key));
    let items = |ui: &mut Ui| {
        for facet in offered {
            ui.selectable_value(key, facet.key.clone(), style::display_text(&facet.key));
        }
    };
    menu.show_list(ui, items)
        .response
        .accessible_name("Attribute of the table");
}
