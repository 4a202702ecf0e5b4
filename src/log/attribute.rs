//! Attributes of cases and events, as columns of codes into a dictionary.

use std::sync::Arc;

use super::{Strings, Time};

const ABSENT: u32 = u32::MAX;

/// How values compare: `35` equals `35.0` as a number, and not as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ValueKind {
    Text,
    Number,
    Time,
    Boolean,
}

impl ValueKind {
    /// The kind that an untyped cell looks like. Leading zeros and long runs of digits mark an id.
    pub(crate) fn of_cell(cell: &str) -> Self {
        let digits = cell.strip_prefix('-').unwrap_or(cell).as_bytes();
        let is_plain = digits.len() <= 15 && digits.iter().all(|c| c.is_ascii_digit() || *c == b'.');
        let has_leading_zero = matches!(digits, [b'0', b'0'..=b'9', ..]);
        if is_plain && !has_leading_zero && cell.parse::<f64>().is_ok() { Self::Number } else { Self::Text }
    }
}

#[derive(Debug)]
pub(crate) struct Attribute {
    pub(crate) key: String,
    pub(crate) kind: ValueKind,
    /// The distinct values, as the file spells them.
    pub(crate) values: Strings,
    /// One for each case or each event. Trailing absent values are not stored.
    codes: Vec<u32>,
    /// For an attribute of events, the case of each; `ABSENT` where the case was left out.
    event_cases: Option<Arc<[u32]>>,
}

impl Attribute {
    /// Each case with each value that it or one of its events has. A pair can come more than once.
    pub(crate) fn occurrences(&self) -> impl Iterator<Item = (usize, u32)> {
        self.codes.iter().enumerate().filter_map(|(row, &code)| {
            let case = self.event_cases.as_ref().map_or(row as u32, |cases| cases[row]);
            (code != ABSENT && case != ABSENT).then_some((case as usize, code))
        })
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
                    _ => both_are(value.parse::<f64>().ok(), wanted.parse().ok()),
                },
                ValueKind::Time => both_are(Time::parse_iso(value), Time::parse_iso(wanted)),
                ValueKind::Boolean => value.eq_ignore_ascii_case(wanted),
            }
    }
}

/// The attributes of all cases, or of all events, while a file is read.
#[derive(Debug, Default)]
pub(crate) struct AttributeTable {
    keys: Strings,
    columns: Vec<Attribute>,
}

impl AttributeTable {
    pub(crate) fn set(&mut self, row: usize, key: &str, kind: ValueKind, value: &str) {
        let index = self.keys.intern(key) as usize;
        if index == self.columns.len() {
            let (key, values) = (key.to_owned(), Strings::default());
            self.columns.push(Attribute { key, kind, values, codes: Vec::new(), event_cases: None });
        }
        let column = &mut self.columns[index];
        if column.kind != kind {
            column.kind = ValueKind::Text;
        }
        if column.codes.len() <= row {
            column.codes.resize(row + 1, ABSENT);
        }
        column.codes[row] = column.values.intern(value);
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = &str> {
        self.keys.iter()
    }

    /// As case attributes of a log that kept only the rows for which `new_cases` has a number.
    pub(super) fn of_cases(self, new_cases: &[Option<u32>]) -> impl Iterator<Item = Attribute> {
        self.columns.into_iter().map(|mut column| {
            let mut kept = new_cases.iter();
            column.codes.retain(|_| kept.next().is_some_and(Option::is_some));
            column
        })
    }

    /// As event attributes, given each event's case.
    pub(super) fn of_events(self, cases: impl Iterator<Item = Option<u32>>) -> impl Iterator<Item = Attribute> {
        let cases: Arc<[u32]> = cases.map(|case| case.unwrap_or(ABSENT)).collect();
        self.columns.into_iter().map(move |column| Attribute { event_cases: Some(Arc::clone(&cases)), ..column })
    }
}
