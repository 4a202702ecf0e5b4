//! Attributes of cases and events, as columns of codes into a dictionary.

use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::codes::ValueCodes;
use super::{StringPool, Time, number};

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
#[derive(Clone, Debug)]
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
    pub(super) fn new(key: &str, kind: ValueKind) -> Self {
        Self {
            key: key.to_owned(),
            kind,
            values: StringPool::default(),
            codes: ValueCodes::default(),
            event_cases: None,
        }
    }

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
            ValueKind::Boolean => match wanted {
                "1" => value == "true",
                "0" => value == "false",
                _ => value.eq_ignore_ascii_case(wanted),
            },
        }
    }

    #[inline(always)]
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

    /// Makes one value of those that differ only in how an accent or a space is encoded.
    pub(crate) fn normalize_names(&mut self) {
        if !self.values.iter().all(str::is_ascii) {
            self.respell(normalized_name);
        }
    }
}

pub(super) fn normalized_name(name: &str) -> String {
    name.replace('\u{a0}', " ").nfc().collect()
}

/// Compares a value with what the user typed, which may have a decimal comma or a currency.
fn are_equal_numbers(value: &str, wanted: &str) -> bool {
    // Whole numbers are compared as such, since long ones round to the same float.
    if let Ok(value) = value.parse::<i128>()
        && let Ok(wanted) = wanted.parse::<i128>()
    {
        return value == wanted;
    }
    let Ok(value) = value.parse::<f64>() else {
        return false;
    };
    wanted.replace(',', ".").parse() == Ok(value) || number::is_amount_of(wanted, value)
}

/// The attributes of all cases, or of all events, while a file is read.
#[derive(Debug, Default)]
pub(crate) struct AttributeTable {
    /// The code of a key is the index of its column.
    keys: StringPool,
    /// The columns are in the order in which their keys first appeared.
    pub(crate) columns: Vec<Attribute>,
    /// For each column, this holds the one that was last asked for after it. Events list their keys
    /// in much the same order, so trying that one first saves hashing most keys.
    successors: Vec<usize>,
    last_used: usize,
}

impl AttributeTable {
    /// Returns the key's column, and adds it if it is new. A key that comes with two kinds of
    /// value holds text.
    #[inline]
    pub(crate) fn column(&mut self, key: &str, kind: ValueKind) -> &mut Attribute {
        let expected = self.successors.get(self.last_used).copied().unwrap_or(0);
        let is_expected = self
            .columns
            .get(expected)
            .is_some_and(|column| column.key == key);
        let index = if is_expected {
            expected
        } else {
            self.find_or_add(key, kind)
        };
        self.last_used = index;
        let column = &mut self.columns[index];
        if column.kind != kind {
            column.kind = ValueKind::Text;
        }
        column
    }

    fn find_or_add(&mut self, key: &str, kind: ValueKind) -> usize {
        let index = self.keys.intern(key) as usize;
        if index == self.columns.len() {
            self.columns.push(Attribute::new(key, kind));
            self.successors.push(0);
        }
        self.successors[self.last_used] = index;
        index
    }

    pub(crate) fn named(&self, key: &str) -> Option<&Attribute> {
        self.columns.iter().find(|column| column.key == key)
    }

    pub(crate) fn named_mut(&mut self, key: &str) -> Option<&mut Attribute> {
        self.columns.iter_mut().find(|column| column.key == key)
    }

    /// Returns `key`, with a number after it if a column has that key already.
    pub(crate) fn free_key(&self, key: &str) -> String {
        let mut free = key.to_owned();
        let mut number = 1;
        while self.named(&free).is_some() {
            number += 1;
            free = format!("{key} ({number})");
        }
        free
    }

    /// Gives a column another key. A column that has that key gets a new one first.
    pub(crate) fn rename(&mut self, old_key: &str, new_key: &str) {
        if old_key == new_key || self.named(old_key).is_none() {
            return;
        }
        let displaced_key = self.free_key(new_key);
        self.keys = StringPool::default();
        for column in &mut self.columns {
            if column.key == old_key {
                new_key.clone_into(&mut column.key);
            } else if column.key == new_key {
                column.key.clone_from(&displaced_key);
            }
            self.keys.intern(&column.key);
        }
    }

    /// Copies the rows of `other`, so that its row 0 becomes `first_row`.
    pub(super) fn append(&mut self, other: &Self, first_row: usize) {
        for source in &other.columns {
            let target = self.column(&source.key, source.kind);
            let new_codes = target.values.intern_all(&source.values);
            target.codes.append(&source.codes, first_row, &new_codes);
        }
    }
}
