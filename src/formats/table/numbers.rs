//! Recognises columns of numbers, whether they have a decimal point or a decimal comma.

use crate::formats::times::is_missing;
use crate::log::{Attribute, ValueKind};

/// These separate thousands in either notation.
const GROUP_SEPARATORS: [char; 4] = [' ', '\u{a0}', '\u{202f}', '\''];
/// A longer run of digits is an id, and a float could not hold it exactly.
const MAX_WHOLE_DIGITS: usize = 15;

#[derive(Clone, Copy)]
struct NumberNotation {
    decimal_mark: char,
    thousands_mark: char,
}

const DECIMAL_POINT: NumberNotation = NumberNotation {
    decimal_mark: '.',
    thousands_mark: ',',
};
const DECIMAL_COMMA: NumberNotation = NumberNotation {
    decimal_mark: ',',
    thousands_mark: '.',
};

/// If every value of a text column is a number, gives the column the kind `Number`, and rewrites
/// its values with a decimal point and without separators between thousands.
pub(super) fn convert_if_numeric(column: &mut Attribute) {
    let Some(notation) = detect_notation(column) else {
        return;
    };
    let needs_rewriting = present_values(column)
        .any(|value| value.contains(|mark| mark == ',' || notation.separates_thousands(mark)));
    column.kind = ValueKind::Number;
    if needs_rewriting {
        column.respell(|value| match notation.parse(value) {
            Some(number) => number.to_plain_text(),
            None => value.to_owned(),
        });
    }
}

fn present_values(column: &Attribute) -> impl Iterator<Item = &str> {
    // In a time column 0 marks a missing value, but here it is a number.
    let is_present = |value: &&str| *value == "0" || !is_missing(value);
    column.values.iter().filter(is_present)
}

fn detect_notation(column: &Attribute) -> Option<NumberNotation> {
    let values = || present_values(column);
    let fits = |notation: NumberNotation| values().all(|value| notation.parse(value).is_some());
    if values().next().is_none() {
        None
    } else if fits(DECIMAL_POINT) {
        // A value such as 1,234 could be either of two numbers, so its column stays text.
        let is_ambiguous = values().any(|value| value.contains(',')) && fits(DECIMAL_COMMA);
        (!is_ambiguous).then_some(DECIMAL_POINT)
    } else {
        fits(DECIMAL_COMMA).then_some(DECIMAL_COMMA)
    }
}

impl NumberNotation {
    fn separates_thousands(self, mark: char) -> bool {
        mark == self.thousands_mark || GROUP_SEPARATORS.contains(&mark)
    }

    fn parse(self, value: &str) -> Option<WrittenNumber<'_>> {
        let unsigned = value.strip_prefix('-').unwrap_or(value);
        let (whole, decimals) = unsigned
            .split_once(self.decimal_mark)
            .unwrap_or((unsigned, ""));
        let is_valid =
            self.is_whole_part(whole) && is_digits(decimals) && !value.ends_with(self.decimal_mark);
        is_valid.then_some(WrittenNumber {
            is_negative: value.starts_with('-'),
            whole,
            decimals,
        })
    }

    fn is_whole_part(self, whole: &str) -> bool {
        // A leading zero marks an id, not a number.
        if whole.starts_with('0') && whole.len() > 1 {
            return false;
        }
        let mut groups = whole.split(|mark| self.separates_thousands(mark));
        let first = groups.next().unwrap_or_default();
        if !is_digits(first) || !(1..=MAX_WHOLE_DIGITS).contains(&first.len()) {
            return false;
        }
        let is_ungrouped = first.len() == whole.len();
        is_ungrouped
            || (first.len() <= 3 && groups.all(|group| group.len() == 3 && is_digits(group)))
    }
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

struct WrittenNumber<'a> {
    is_negative: bool,
    /// The digits before the decimal mark, with any separators between them.
    whole: &'a str,
    decimals: &'a str,
}

impl WrittenNumber<'_> {
    fn to_plain_text(&self) -> String {
        let mut text = String::new();
        if self.is_negative {
            text.push('-');
        }
        text.extend(self.whole.chars().filter(char::is_ascii_digit));
        if !self.decimals.is_empty() {
            text.push('.');
            text.push_str(self.decimals);
        }
        text
    }
}
