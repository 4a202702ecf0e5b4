//! Attributes of cases and events, as columns of codes into a dictionary.

use std::sync::Arc;

use super::codes::ValueCodes;
use super::{StringPool, Time};

/// Stands in for the case of an event that was left out.
pub(super) const NO_CASE: u32 = u32::MAX;

/// Says how values compare: `35` equals `35.0` as a number, and not as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ValueKind {
    Text,
    Number,
    Time,
    Boolean,
}

/// One attribute of cases or of events. Its rows are accordingly cases or events.
#[derive(Debug)]
pub(crate) struct Attribute {
    pub(crate) key: String,
    pub(crate) kind: ValueKind,
    /// The distinct values.
    pub(crate) values: StringPool,
    /// For each row that has a value, this holds its code into `values`.
    pub(super) codes: ValueCodes,
    /// For an attribute of events, this holds the case of each event.
    pub(super) event_cases: Option<Arc<Vec<u32>>>,
}

impl Attribute {
    /// Returns `(case, code)` for each value that a case or one of its events has. A pair can come
    /// more than once.
    pub(crate) fn occurrences(&self) -> impl Iterator<Item = (usize, u32)> {
        self.codes.iter().filter_map(|(row, code)| {
            let case = match &self.event_cases {
                Some(event_cases) => event_cases[row],
                None => row as u32,
            };
            (case != NO_CASE).then_some((case as usize, code))
        })
    }

    pub(crate) fn is_of_cases(&self) -> bool {
        self.event_cases.is_none()
    }

    /// Returns the value of a case or of an event, whichever the attribute describes.
    pub(crate) fn value(&self, row: usize) -> Option<&str> {
        self.codes.get(row).map(|code| self.values.get(code))
    }

    /// Returns whether a value of this attribute is the one that the user typed as `wanted`.
    pub(crate) fn equals(&self, value: &str, wanted: &str) -> bool {
        if value == wanted {
            return true;
        }
        match self.kind {
            ValueKind::Text => false,
            ValueKind::Number => are_equal_numbers(value, wanted),
            ValueKind::Time => {
                Time::parse_iso(value).is_some_and(|time| Time::parse_iso(wanted) == Some(time))
            }
            ValueKind::Boolean => value.eq_ignore_ascii_case(wanted),
        }
    }

    #[inline]
    pub(crate) fn set(&mut self, row: usize, value: &str) {
        self.codes.set(row, self.values.intern(value));
    }

    /// Replaces each value with `convert(value)`. Values that become equal are merged.
    pub(crate) fn respell(&mut self, convert: impl Fn(&str) -> String) {
        let mut values = StringPool::default();
        let mut new_codes = Vec::with_capacity(self.values.len());
        for value in self.values.iter() {
            new_codes.push(values.intern(&convert(value)));
        }
        self.codes = self.codes.recoded(&new_codes);
        self.values = values;
    }
}

/// Compares a value with what the user typed, which may have a decimal comma.
fn are_equal_numbers(value: &str, wanted: &str) -> bool {
    // Whole numbers are compared as such, since long ones round to the same float.
    if let Ok(value) = value.parse::<i128>()
        && let Ok(wanted) = wanted.parse::<i128>()
    {
        return value == wanted;
    }
    value
        .parse::<f64>()
        .is_ok_and(|value| wanted.replace(',', ".").parse() == Ok(value))
}

/// The attributes of all cases, or of all events, while a file is read.
#[derive(Debug, Default)]
pub(crate) struct AttributeTable {
    /// The code of a key is the index of its column.
    keys: StringPool,
    /// The columns are in the order in which their keys first appeared.
    pub(crate) columns: Vec<Attribute>,
}

impl AttributeTable {
    /// Returns the key's column, and adds it if it is new. A key that comes with two kinds of
    /// value holds text.
    #[inline]
    pub(crate) fn column(&mut self, key: &str, kind: ValueKind) -> &mut Attribute {
        let index = self.keys.intern(key) as usize;
        if index == self.columns.len() {
            self.columns.push(Attribute {
                key: key.to_owned(),
                kind,
                values: StringPool::default(),
                codes: ValueCodes::default(),
                event_cases: None,
            });
        }
        let column = &mut self.columns[index];
        if column.kind != kind {
            column.kind = ValueKind::Text;
        }
        column
    }

    pub(crate) fn named(&self, key: &str) -> Option<&Attribute> {
        self.columns.iter().find(|column| column.key == key)
    }

    /// Copies the rows of `other`, so that its row 0 becomes `first_row`.
    pub(super) fn append(&mut self, other: &Self, first_row: usize) {
        for source in &other.columns {
            let target = self.column(&source.key, source.kind);
            let new_codes = target.values.intern_all(&source.values);
            for (row, code) in source.codes.iter() {
                target.codes.set(first_row + row, new_codes[code as usize]);
            }
        }
    }
}
