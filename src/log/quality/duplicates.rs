//! Checks for events that equal another of their case in their times and in every attribute.

use std::cmp::Ordering;

use crate::log::sorting::CodedEvent;
use crate::log::{
    Attribute, AttributeRoles, EventTable, ImportReport, Phrase, ProblemCount, Remedy, TimeSlot,
};

pub(in crate::log) struct DuplicateFinder<'a> {
    table: &'a EventTable,
    roles: &'a AttributeRoles,
    compared_columns: Vec<&'a Attribute>,
    duplicates: ProblemCount,
    /// The events of one time, and the numbers of one case's duplicates. All cases share both.
    tied: Vec<CodedEvent>,
    found: Vec<u32>,
}

impl<'a> DuplicateFinder<'a> {
    pub(in crate::log) fn new(table: &'a EventTable, roles: &'a AttributeRoles) -> Self {
        let columns = table.event_attributes.columns.iter();
        Self {
            compared_columns: columns
                .filter(|column| roles.row_number.as_ref() != Some(&column.key))
                .collect(),
            table,
            roles,
            duplicates: ProblemCount::default(),
            tied: Vec::new(),
            found: Vec::new(),
        }
    }

    /// Takes a case's sorted events, and removes the duplicates if the user has chosen that.
    /// Without times, equal rows are simply a repeated activity.
    pub(in crate::log) fn check_case(&mut self, events: &mut Vec<CodedEvent>) {
        self.found.clear();
        for tied in events.chunk_by(|a, b| a.start == b.start) {
            if tied.len() > 1 && tied[0].start != TimeSlot::EMPTY {
                self.find_among(tied);
            }
        }
        for &event in &self.found {
            self.table
                .count(&mut self.duplicates, event as usize, self.roles);
        }
        if !self.found.is_empty() && self.roles.remedies.contains(&Remedy::DropDuplicates) {
            self.found.sort_unstable();
            events.retain(|event| self.found.binary_search(&event.number).is_err());
        }
    }

    fn find_among(&mut self, tied: &[CodedEvent]) {
        let columns = &self.compared_columns;
        self.tied.clear();
        self.tied.extend(tied);
        self.tied.sort_by(|a, b| compare(columns, a, b));
        for [first, second] in self.tied.array_windows() {
            if compare(columns, first, second).is_eq() {
                self.found.push(second.number);
            }
        }
    }

    pub(in crate::log) fn append(&mut self, next: Self) {
        self.duplicates.append(next.duplicates);
    }

    pub(in crate::log) fn finish(self, report: &mut ImportReport) {
        let remedy = Remedy::DropDuplicates;
        let reason = "equal to another in every value";
        if self.roles.remedies.contains(&remedy) {
            report.changed(
                remedy,
                self.duplicates,
                Phrase::new("left out", "duplicate event", reason),
            );
        } else {
            report.offer(
                remedy,
                self.duplicates,
                Phrase::new("found", "duplicate event", reason),
            );
        }
    }
}

fn compare(columns: &[&Attribute], a: &CodedEvent, b: &CodedEvent) -> Ordering {
    let by_attributes = || {
        let mut orders = columns.iter().map(|column| {
            let code_of = |event: &CodedEvent| column.codes.get(event.number as usize);
            code_of(a).cmp(&code_of(b))
        });
        orders
            .find(|order| order.is_ne())
            .unwrap_or(Ordering::Equal)
    };
    let by_roles = a
        .activity
        .cmp(&b.activity)
        .then(a.transition.cmp(&b.transition));
    by_roles.then(a.end.cmp(&b.end)).then_with(by_attributes)
}
