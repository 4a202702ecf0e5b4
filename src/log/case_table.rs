//! Joins a table with one row for each case to a log, as attributes of its cases.

use std::sync::Arc;

use super::case_ids::id_in_row;
use super::quality::ids::without_zero_decimals;
use super::{Attribute, EventLog, EventTable, ImportReport, ProblemCount, StringPool};

/// A table of cases. Its rows are the "events" of an [`EventTable`], and have no times.
pub(crate) struct CaseTable {
    pub(crate) rows: EventTable,
    /// The keys of the one or more columns that hold the case id.
    pub(crate) id_keys: Vec<String>,
}

/// The first row of each id in a table of cases.
#[derive(Default)]
struct RowIndex {
    ids: StringPool,
    /// For each of the `ids`, this holds its row.
    rows: Vec<usize>,
}

/// One file may write a whole number as 101.0 where the other has 101.
fn comparable_id(id: &str) -> &str {
    without_zero_decimals(id).unwrap_or(id)
}

impl CaseTable {
    fn describe(&self, row: usize) -> String {
        let columns = self.rows.event_attributes.columns.iter();
        Vec::from_iter(columns.filter_map(|column| column.value(row))).join(", ")
    }

    fn count(&self, problems: &mut ProblemCount, row: usize) {
        problems.add_example(self.rows.line(row), || self.describe(row));
    }

    fn index(&self, report: &mut ImportReport) -> RowIndex {
        let attributes = &self.rows.event_attributes;
        let id_columns: Vec<&Attribute> = self
            .id_keys
            .iter()
            .filter_map(|key| attributes.named(key))
            .collect();
        let mut index = RowIndex::default();
        let mut repeated = ProblemCount::default();
        for row in 0..self.rows.len() {
            let id = id_in_row(&id_columns, row).unwrap_or_default();
            let code = index.ids.intern(comparable_id(&id)) as usize;
            if code == index.rows.len() {
                index.rows.push(row);
            } else {
                self.count(&mut repeated, row);
            }
        }
        report.warn(
            repeated,
            "left out",
            "row",
            "of the case table with the id of an earlier row",
        );
        index
    }
}

impl EventLog {
    /// Returns the number of cases that the table has a row for. `report` is that of the table.
    pub(crate) fn join_case_table(&mut self, table: CaseTable, report: &mut ImportReport) -> usize {
        let index = table.index(report);
        let mut is_used = vec![false; index.rows.len()];
        let mut case_rows: Vec<Option<usize>> = Vec::with_capacity(self.case_count());
        let mut unmatched_ids = Vec::new();
        for case in 0..self.case_count() {
            let id = self.case_id(case);
            let code = index.ids.code_of(comparable_id(&id));
            match code {
                Some(code) => is_used[code as usize] = true,
                None => unmatched_ids.push(id.into_owned()),
            }
            case_rows.push(code.map(|code| index.rows[code as usize]));
        }
        report.warn_about_names(&unmatched_ids, "case", "with no row in the case table");
        let mut unused = ProblemCount::default();
        for (&row, is_used) in index.rows.iter().zip(is_used) {
            if !is_used {
                table.count(&mut unused, row);
            }
        }
        report.warn(
            unused,
            "left out",
            "row",
            "of the case table with no events",
        );

        for mut column in table.rows.event_attributes.columns {
            if table.id_keys.contains(&column.key) {
                continue;
            }
            let code_of_case =
                |(case, row): (usize, &Option<usize>)| Some((case, column.codes.get((*row)?)?));
            column.codes = case_rows
                .iter()
                .enumerate()
                .filter_map(code_of_case)
                .collect();
            self.add_case_attribute(column);
        }
        self.case_count() - unmatched_ids.len()
    }

    /// An attribute whose key is taken gets a new one, unless it only repeats the other's values.
    fn add_case_attribute(&mut self, mut column: Attribute) {
        while let Some(other) = self.attributes.iter().find(|other| other.key == column.key) {
            let has_same_value = |case: usize| other.value(case) == column.value(case);
            if other.is_of_cases() && (0..self.case_count()).all(has_same_value) {
                return;
            }
            column.key.insert_str(0, "case:");
        }
        let position = self.attributes.partition_point(Attribute::is_of_cases);
        Arc::make_mut(&mut self.attributes).insert(position, column);
    }
}
