//! Attributes of cases and events, as columns of codes into a dictionary.

use std::sync::Arc;

use super::codes::Codes;
use super::{Strings, Time};

/// In place of the case of an event that was left out.
pub(super) const NO_CASE: u32 = u32::MAX;

/// How values compare: `35` equals `35.0` as a number, and not as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ValueKind {
    Text,
    Number,
    Time,
    Boolean,
}

#[derive(Debug)]
pub(crate) struct Attribute {
    pub(crate) key: String,
    pub(crate) kind: ValueKind,
    /// The distinct values.
    pub(crate) values: Strings,
    /// By case, or by event.
    pub(super) codes: Codes,
    /// For an attribute of events, the case of each.
    pub(super) event_cases: Option<Arc<Vec<u32>>>,
}

impl Attribute {
    /// Each case with each value that it or one of its events has. A pair can come more than once.
    pub(crate) fn occurrences(&self) -> impl Iterator<Item = (usize, u32)> {
        self.codes.iter().filter_map(|(row, code)| {
            let case = self
                .event_cases
                .as_ref()
                .map_or(row as u32, |cases| cases[row]);
            (case != NO_CASE).then_some((case as usize, code))
        })
    }

    pub(crate) fn is_of_cases(&self) -> bool {
        self.event_cases.is_none()
    }

    /// `row` is a case or an event, whichever the attribute is of.
    pub(crate) fn value(&self, row: usize) -> Option<&str> {
        self.codes.get(row).map(|code| self.values.get(code))
    }

    /// Whether a value of this attribute is the one that the user spelled as `wanted`.
    pub(crate) fn equals(&self, value: &str, wanted: &str) -> bool {
        fn both_are<T: PartialEq>(a: Option<T>, b: Option<T>) -> bool {
            a.is_some() && a == b
        }
        value == wanted
            || match self.kind {
                ValueKind::Text => false,
                // Whole numbers are compared as such, since long ones round to the same float.
                ValueKind::Number => match (value.parse::<i128>(), wanted.parse::<i128>()) {
                    (Ok(a), Ok(b)) => a == b,
                    _ => both_are(
                        value.parse::<f64>().ok(),
                        wanted.replace(',', ".").parse().ok(),
                    ),
                },
                ValueKind::Time => both_are(Time::parse_iso(value), Time::parse_iso(wanted)),
                ValueKind::Boolean => value.eq_ignore_ascii_case(wanted),
            }
    }

    #[inline]
    pub(crate) fn set(&mut self, row: usize, value: &str) {
        self.codes.set(row, self.values.intern(value));
    }

    /// Values that come to be spelled alike become one.
    pub(crate) fn respell(&mut self, spelling: impl Fn(&str) -> String) {
        let mut values = Strings::default();
        let new_codes: Vec<u32> = self
            .values
            .iter()
            .map(|value| values.intern(&spelling(value)))
            .collect();
        self.codes = self
            .codes
            .iter()
            .map(|(row, code)| (row, new_codes[code as usize]))
            .collect();
        self.values = values;
    }
}

/// The attributes of all cases, or of all events, while a file is read.
#[derive(Debug, Default)]
pub(crate) struct AttributeTable {
    keys: Strings,
    /// In the order in which their keys first came.
    pub(crate) columns: Vec<Attribute>,
}

impl AttributeTable {
    /// Makes it if it is new. A key that comes with two kinds holds text.
    #[inline]
    pub(crate) fn column(&mut self, key: &str, kind: ValueKind) -> &mut Attribute {
        let index = self.keys.intern(key) as usize;
        if index == self.columns.len() {
            let (key, values, codes) = (key.to_owned(), Strings::default(), Codes::default());
            self.columns.push(Attribute {
                key,
                kind,
                values,
                codes,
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

    /// Puts the rows of `other` from row `first` on.
    pub(super) fn append(&mut self, other: &Self, first: usize) {
        for part in &other.columns {
            let column = self.column(&part.key, part.kind);
            let new_codes: Vec<u32> = part
                .values
                .iter()
                .map(|value| column.values.intern(value))
                .collect();
            part.codes
                .iter()
                .for_each(|(row, code)| column.codes.set(first + row, new_codes[code as usize]));
        }
    }
}
