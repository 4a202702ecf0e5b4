//! The table of the largest differences. A click on a row reveals it on the maps.

use egui::Ui;

use super::finding_list::{FindingList, FindingRow, test_result};
use super::panes::Panes;
use super::selection::PaneSelection;
use crate::analysis::{Comparison, PaneElement};
use crate::app::widgets::choices::{self, Segment};
use crate::app::widgets::style;
use crate::compare::Side;
use crate::compare::differences::{Difference, DifferenceMeasure, OneSidedDuration};
use crate::scene::comparison::DifferenceUnit;
use crate::support::human::number;

const MEASURES: [Segment<DifferenceMeasure>; 2] = [
    Segment::new(
        DifferenceMeasure::Share,
        "Share of cases",
        "How many of the cases have an activity or a path",
    ),
    Segment::new(
        DifferenceMeasure::Duration,
        "Median duration",
        "How long an activity or a path takes",
    ),
];

/// The rows of one pair of one comparison.
pub(super) struct DifferenceTable {
    pub(super) pair: usize,
    list: FindingList,
    /// Each row has the element that a click on it selects.
    targets: Vec<Option<PaneElement>>,
}

impl DifferenceTable {
    pub(super) fn new(comparison: &Comparison, pair: usize) -> Self {
        let mut rows = Vec::new();
        let mut targets = Vec::new();
        for difference in &comparison.differences {
            if difference.pair == pair && difference.change() != 0.0 {
                rows.push(row_of(comparison, difference));
                targets.push(elements_of(difference).first().copied());
            }
        }
        // What only one side has is certain, so it stands before what could be chance.
        let mut index = rows.partition_point(|row| row.is_significant);
        for &duration in &comparison.one_sided_durations {
            if duration.pair == pair {
                rows.insert(index, one_sided_row(comparison, duration));
                targets.insert(index, Some(PaneElement::from(duration)));
                index += 1;
            }
        }
        Self {
            pair,
            list: FindingList::new(rows),
            targets,
        }
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        comparison: &Comparison,
        measure: &mut DifferenceMeasure,
        panes: &mut Panes,
    ) {
        ui.horizontal(|ui| choices::segmented(ui, measure, &MEASURES));
        if self.list.len() == 0 {
            let reason = if comparison.request.is_pair_of_logs(self.pair) {
                "Nothing differs by this measure."
            } else {
                "Only two logs have numbers to compare."
            };
            ui.label(style::caption(reason));
            return;
        }
        let request = &comparison.request;
        if request.has_other_nodes_of_one_log(self.pair) || request.has_other_steps(self.pair) {
            let warning = "The sides name, group or trim their events differently, \
                           and a row may show only that.";
            ui.label(style::caption(warning).color(ui.visuals().warn_fg_color));
        }
        if *measure == DifferenceMeasure::Duration {
            let note = "A case that repeats something counts once, with its mean, \
                        so a median can differ from the map's.";
            ui.label(style::caption(note));
        }
        show_significance_note(ui, &self.list, "Click a row to go there.");
        let selected = panes.selection.elements(comparison);
        let is_selected =
            |row: usize| self.targets[row].is_some_and(|target| selected.contains(&target));
        if let Some(row) = self
            .list
            .show(ui, comparison.scene.side_names(), "change", is_selected)
            && let Some(target) = self.targets[row]
        {
            panes.reveal(comparison, PaneSelection::Element(target));
        }
    }
}

pub(super) fn show_significance_note(ui: &mut Ui, list: &FindingList, hint: &str) {
    let significant = number(list.significant_count() as u64);
    let tested = number(list.tested_count() as u64);
    ui.label(style::caption(format!(
        "{significant} of {tested} tested rows are significant (*). {hint}"
    )))
    .on_hover_text("At the 5 % level, after Holm's correction for the number of tests");
}

fn elements_of(difference: &Difference) -> Vec<PaneElement> {
    let element_on = |side: Side| {
        Some(PaneElement {
            pane: side.pane_of(difference.pair),
            element: difference.elements[side]?,
        })
    };
    Side::BOTH.into_iter().filter_map(element_on).collect()
}

fn row_of(comparison: &Comparison, difference: &Difference) -> FindingRow {
    let unit = comparison.request.difference_unit();
    let is_drawn = !comparison
        .drawn_elements(&elements_of(difference))
        .is_empty();
    let mut tooltip = style::capitalised(&test_result(
        difference.p_value,
        difference.is_significant(),
    ));
    if !is_drawn {
        tooltip += "\nThe sliders hide it.";
    }
    FindingRow {
        name: row_name(comparison, difference),
        values: difference.values.map(|value| unit.value_text(value)),
        change: unit.change_text(difference.change()),
        is_tested: difference.p_value.is_some(),
        is_significant: difference.is_significant(),
        is_faint: !is_drawn,
        tooltip,
    }
}

fn one_sided_row(comparison: &Comparison, duration: OneSidedDuration) -> FindingRow {
    let element = PaneElement::from(duration);
    let side_name = comparison.scene.side_names()[duration.side];
    let share = DifferenceUnit::Share.value_text(duration.share);
    FindingRow {
        name: split_at_arrows(comparison.title_of(element)),
        values: duration.value_texts(comparison.request.difference_unit()),
        change: format!("{side_name} only"),
        is_tested: false,
        is_significant: false,
        is_faint: comparison.drawn_element(element).is_none(),
        tooltip: format!("{share} of that side's cases have it, and none of the other's"),
    }
}

/// Each end of a path starts a line.
fn split_at_arrows(name: String) -> String {
    style::display_text(&name).replace(" → ", "\n→ ")
}

/// A row has both sides' names if they differ, since one node may be linked with several.
fn row_name(comparison: &Comparison, difference: &Difference) -> String {
    let names = comparison.names_of(difference).into_array();
    let mut names: Vec<String> = names.into_iter().flatten().map(split_at_arrows).collect();
    names.dedup();
    names.join("\nagainst ")
}
