//! The tables of a check against a model, and the column that it adds to other tables.

use std::sync::Arc;

use super::filtered_cases::FilteredCases;
use super::table::{ColumnAdder, Table};
use super::{ColumnKind, TableCell};
use crate::analysis::document::conformance::deviation_figures;
use crate::analysis::reference::ModelCheck;
use crate::conformance::ExplainedMove;

pub(super) fn deviation_table(filtered: &FilteredCases, check: &ModelCheck) -> Table {
    let all_cases = filtered.cases.len() as f64;
    let seconds = |value: Option<f64>| value.map_or(TableCell::Empty, TableCell::Seconds);
    Table::over_rows(deviation_figures(&check.log, filtered))
        .column("Deviation", ColumnKind::Text, |rows, row| {
            TableCell::Text(rows[row].deviation.sentence())
        })
        .column("Cases", ColumnKind::Count, |rows, row| {
            TableCell::Count(rows[row].cases)
        })
        .column("Share", ColumnKind::Share, move |rows, row| {
            TableCell::Share(rows[row].cases as f64 / all_cases)
        })
        .column("Median duration", ColumnKind::Seconds, move |rows, row| {
            seconds(rows[row].median)
        })
        .column(
            "Median of the other cases",
            ColumnKind::Seconds,
            move |rows, row| seconds(rows[row].median_of_others),
        )
        .finish()
}

struct MoveRow {
    case: usize,
    /// The position in the alignment, counted from 1.
    number: u64,
    explained: ExplainedMove,
}

/// The table has a row for each move of each case that deviates.
pub(super) fn alignment_table(filtered: &FilteredCases, check: &Arc<ModelCheck>) -> Table {
    let mut rows = Vec::new();
    for case in filtered.selection.cases.ones() {
        let variant = check.log.variant_of(case);
        if check.log.cost(variant) > 0 {
            let moves = (1..).zip(check.log.moves(variant));
            rows.extend(moves.map(|(number, explained)| MoveRow {
                case,
                number,
                explained,
            }));
        }
    }
    let log = Arc::clone(&filtered.log);
    let text_column = |text_of: fn(&ModelCheck, ExplainedMove) -> Option<String>| {
        let check = Arc::clone(check);
        move |rows: &Vec<MoveRow>, row: usize| {
            text_of(&check, rows[row].explained).map_or(TableCell::Empty, TableCell::Text)
        }
    };
    let activity =
        text_column(|check, own| Some(check.log.activity_names()[own.activity?.index()].clone()));
    let step = text_column(|check, own| Some(check.log.step_name(own.step?).to_owned()));
    let deviation = text_column(|check, own| Some(check.log.deviation_of(own)?.sentence()));
    Table::over_rows(rows)
        .column("Case", ColumnKind::Text, move |rows, row| {
            TableCell::Text(log.case_id(rows[row].case).into_owned())
        })
        .column("Move", ColumnKind::Count, |rows, row| {
            TableCell::Count(rows[row].number)
        })
        .column("Event in the log", ColumnKind::Text, activity)
        .column("Step in the model", ColumnKind::Text, step)
        .column("Deviation", ColumnKind::Text, deviation)
        .finish()
}

/// Adds the number of deviations, if there is a check. `case_of` returns a case of each row.
pub(super) fn with_deviation_column(
    table: ColumnAdder<FilteredCases>,
    check: Option<&Arc<ModelCheck>>,
    case_of: impl Fn(&FilteredCases, usize) -> usize + Send + Sync + 'static,
) -> ColumnAdder<FilteredCases> {
    let Some(check) = check.cloned() else {
        return table;
    };
    table.column("Deviations", ColumnKind::Count, move |filtered, row| {
        let variant = check.log.variant_of(case_of(filtered, row));
        TableCell::Count(check.log.deviation_count(variant))
    })
}
