//! "What else differs": the table of the attribute values that separate the two sides.

use egui::Ui;

use super::differences::show_significance_note;
use super::finding_list::{FindingList, FindingRow, test_result};
use crate::analysis::{AttributeFindings, AttributeRequest, Comparison};
use crate::app::tasks::LatestResult;
use crate::app::widgets::style;
use crate::compare::BySide;
use crate::compare::attributes::AttributeDifference;
use crate::scene::comparison::DifferenceUnit;
use crate::support::human::{counted, listed};

#[derive(Default)]
pub(super) struct AttributeTab {
    findings: LatestResult<AttributeRequest, AttributeFindings>,
    list: FindingList,
    /// The rows call the sides by these names.
    side_names: BySide<&'static str>,
}

impl AttributeTab {
    pub(super) fn show(&mut self, ui: &mut Ui, comparison: &Comparison, pair: usize) {
        let request = comparison.request.attribute_request(pair);
        self.findings
            .update(ui.ctx(), request, |request, job| request.answer(job));
        let side_names = comparison.scene.side_names();
        let is_new = self.findings.poll().is_some();
        if let Some(findings) = self.findings.value()
            && (is_new || self.side_names != side_names)
        {
            let rows = findings
                .differences
                .iter()
                .map(|difference| row_of(difference, side_names));
            self.list = FindingList::new(rows.collect());
            self.side_names = side_names;
        }
        // Rows of the filters before would be taken for those of the maps on screen.
        let findings = match (self.findings.error(), self.findings.value()) {
            (None, Some(findings)) if !self.findings.is_working() => findings,
            (error, _) => {
                ui.label(style::caption(style::capitalised(
                    error.unwrap_or("Comparing the attributes…"),
                )));
                return;
            }
        };

        if !comparison.request.is_pair_of_logs(pair) {
            ui.label(style::caption("Only two logs have attributes to compare."));
            return;
        }
        if !findings.filtered_keys.is_empty() {
            let keys = listed(&Vec::from_iter(findings.filtered_keys.iter().cloned()));
            ui.label(style::caption(format!(
                "Left out, since the sides are filtered by it: {keys}."
            )));
        }
        if self.list.len() == 0 {
            ui.label(style::caption(
                "No attribute differs, or too few cases have one.",
            ));
            return;
        }
        ui.label("The share of each side's cases to which a row applies");
        show_significance_note(
            ui,
            &self.list,
            "That a value goes with one side does not prove it the cause.",
        );
        self.list.show(ui, side_names, "higher on", |_| false);
    }
}

fn row_of(difference: &AttributeDifference, side_names: BySide<&str>) -> FindingRow {
    let unit = DifferenceUnit::Share;
    let cases = difference.cases.map(|cases| counted(cases, "case"));
    let result = test_result(difference.p_value, difference.is_significant());
    let higher_side = if difference.change() < 0.0 {
        side_names.left
    } else {
        side_names.right
    };
    let mut name = style::display_text(&difference.name());
    if let Some(activities) = &difference.recorded_at {
        let activities = listed(&Vec::from_iter(activities.iter().cloned()));
        name += &format!("\nRecorded only at {}", style::display_text(&activities));
    }
    FindingRow {
        name,
        values: difference.shares.map(|share| unit.value_text(share)),
        change: format!(
            "{higher_side} {}",
            unit.change_text(difference.change().abs())
        ),
        is_tested: difference.p_value.is_some(),
        is_significant: difference.is_significant(),
        is_faint: !difference.is_significant(),
        tooltip: format!("{} against {}: {result}", cases.left, cases.right),
    }
}
