//! Reads numbers as tables write them: with a decimal point or comma, an exponent or a currency.

use super::{Attribute, ValueKind, is_missing};

/// These separate thousands in either notation.
const GROUP_SEPARATORS: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];
/// A longer run of digits is an id, and a float could not hold it exactly.
const MAX_WHOLE_DIGITS: usize = 15;
const MINUS_SIGNS: [char; 2] = ['-', '−'];
const CURRENCY_SIGNS: &str = "$€£¥￥₹₩₽₺₪₫฿₱₴₦元円원";
/// Other letters beside a number more likely make it an id.
const CURRENCY_WORDS: &str = "EUR USD GBP CHF JPY CNY RMB INR CAD AUD NZD SEK NOK DKK PLN CZK HUF \
                              RON BRL MXN ZAR KRW SGD HKD TRY RUB AED R$ US$ A$ C$ HK$ S$ kr kr. \
                              zł Kč Ft Fr.";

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

/// What a column of text turned out to hold.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum NumericColumn {
    Text,
    Numbers,
    Amounts {
        currency: String,
    },
    /// Amounts in different currencies can't be compared, so they stay text.
    MixedCurrencies,
}

/// If every value of a text column is a number, gives the column the kind `Number`, and rewrites
/// its values with a decimal point and without a currency or separators between thousands.
pub(crate) fn convert_if_numeric(column: &mut Attribute) -> NumericColumn {
    let Some(notation) = detect_notation(column) else {
        return NumericColumn::Text;
    };
    let mut currency = "";
    let mut needs_rewriting = false;
    for value in present_values(column) {
        let is_plain =
            |byte: u8| byte.is_ascii_digit() || char::from(byte) == notation.decimal_mark;
        let unsigned = value.strip_prefix('-').unwrap_or(value);
        if unsigned.bytes().all(is_plain) && !value.contains(',') {
            continue;
        }
        needs_rewriting = true;
        match Amount::split(value).currency {
            "" => {}
            other if currency.is_empty() || currency == other => currency = other,
            _ => return NumericColumn::MixedCurrencies,
        }
    }
    let currency = currency.to_owned();
    column.kind = ValueKind::Number;
    if needs_rewriting {
        column.respell(|value| match notation.parse(value) {
            Some(number) => number.to_plain_text(),
            None => value.to_owned(),
        });
    }
    if currency.is_empty() {
        NumericColumn::Numbers
    } else {
        NumericColumn::Amounts { currency }
    }
}

/// Says whether texts are numbers, and if so whether a plain parser of floats would read the same
/// values as [`convert_if_numeric`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextNumbers {
    None,
    Plain,
    /// Some have a decimal comma, a currency or separators between thousands.
    Formatted,
}

pub(crate) fn kind_of_texts<'a>(texts: impl Iterator<Item = &'a String> + Clone) -> TextNumbers {
    let mut column = Attribute::new("", ValueKind::Text);
    for (row, text) in texts.clone().enumerate() {
        column.set(row, text);
    }
    convert_if_numeric(&mut column);
    let keeps_its_value = |(row, text): (usize, &String)| {
        let new_text = column.value(row).unwrap_or_default();
        text == new_text
            || text
                .parse::<f64>()
                .is_ok_and(|number| new_text.parse() == Ok(number))
    };
    if column.kind != ValueKind::Number {
        TextNumbers::None
    } else if texts.enumerate().all(keeps_its_value) {
        TextNumbers::Plain
    } else {
        TextNumbers::Formatted
    }
}

/// Returns whether the text is this number with a currency, as in `$1,250.50`.
pub(super) fn is_amount_of(text: &str, number: f64) -> bool {
    let has_value = |notation: NumberNotation| {
        let written = notation.parse(text);
        written.is_some_and(|written| written.to_plain_text().parse() == Ok(number))
    };
    !Amount::split(text).currency.is_empty()
        && (has_value(DECIMAL_POINT) || has_value(DECIMAL_COMMA))
}

fn present_values(column: &Attribute) -> impl Iterator<Item = &str> {
    let is_infinite = |value: &str| {
        let unsigned = value.trim_start_matches(['+', '-']);
        unsigned.eq_ignore_ascii_case("inf") || unsigned.eq_ignore_ascii_case("infinity")
    };
    // In a time column 0 marks a missing value, but here it is a number.
    let is_present =
        move |value: &&str| *value == "0" || !(is_missing(value) || is_infinite(value));
    column.values.iter().filter(is_present)
}

fn detect_notation(column: &Attribute) -> Option<NumberNotation> {
    let values = || present_values(column);
    let fits = |notation: NumberNotation| values().all(|value| notation.parse(value).is_some());
    // Codes such as 12E45 are not numbers, and no program writes only such numbers.
    let looks_like_code =
        |value: &str| value.contains(['e', 'E']) && !value.contains(['+', '-', '.', ',']);
    if values().all(looks_like_code) {
        return None;
    }
    if !fits(DECIMAL_POINT) {
        return fits(DECIMAL_COMMA).then_some(DECIMAL_COMMA);
    }
    if !fits(DECIMAL_COMMA) {
        return Some(DECIMAL_POINT);
    }
    // A value such as 1,234 could be either of two numbers, but money doesn't have three decimals.
    let is_money = || values().any(|value| !Amount::split(value).currency.is_empty());
    if values().any(|value| value.contains(',')) {
        is_money().then_some(DECIMAL_POINT)
    } else if values().any(|value| value.contains('.')) && is_money() {
        Some(DECIMAL_COMMA)
    } else {
        Some(DECIMAL_POINT)
    }
}

/// A number, apart from the sign and the currency around it.
struct Amount<'a> {
    is_negative: bool,
    /// This is empty if there is none.
    currency: &'a str,
    digits: &'a str,
}

impl<'a> Amount<'a> {
    fn split(value: &'a str) -> Self {
        let mut amount = Self {
            is_negative: false,
            currency: "",
            digits: value,
        };
        if let [b'0'..=b'9'] | [b'0'..=b'9', .., b'0'..=b'9'] = value.as_bytes() {
            return amount;
        }
        // The sign may stand outside the currency, as in -$5, or inside it, as in $-5.
        amount.take_sign();
        amount.take_currency();
        if !amount.is_negative {
            amount.take_sign();
        }
        amount
    }

    /// Accountants put a negative number in brackets, and SAP puts the minus after it.
    fn take_sign(&mut self) {
        let text = self.digits;
        let in_brackets = text
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'));
        let with_minus = text.strip_prefix(MINUS_SIGNS).or(text.strip_suffix('-'));
        if let Some(unsigned) = in_brackets.or(with_minus) {
            self.is_negative = true;
            self.digits = unsigned;
        }
    }

    fn take_currency(&mut self) {
        let is_outside = |mark: char| !mark.is_ascii_digit() && !"-−()".contains(mark);
        let after_prefix = self.digits.trim_start_matches(is_outside);
        let before_suffix = self.digits.trim_end_matches(is_outside);
        let prefix = self.digits[..self.digits.len() - after_prefix.len()].trim();
        let suffix = self.digits[before_suffix.len()..].trim();
        if is_currency(prefix) {
            self.currency = prefix;
            self.digits = after_prefix;
        } else if is_currency(suffix) {
            self.currency = suffix;
            self.digits = before_suffix;
        }
    }
}

fn is_currency(text: &str) -> bool {
    let is_sign = text.chars().count() == 1 && CURRENCY_SIGNS.contains(text);
    is_sign || CURRENCY_WORDS.split(' ').any(|word| word == text)
}

impl NumberNotation {
    fn separates_thousands(self, mark: char) -> bool {
        mark == self.thousands_mark || GROUP_SEPARATORS.contains(&mark)
    }

    fn parse(self, value: &str) -> Option<WrittenNumber<'_>> {
        let Amount {
            is_negative,
            digits,
            ..
        } = Amount::split(value);
        // The accounting format of spreadsheets shows a zero as a currency and a dash.
        let is_zero = value
            .strip_suffix('-')
            .is_some_and(|rest| is_currency(rest.trim()));
        let digits = if is_zero { "0" } else { digits };
        let is_negative = is_negative && !is_zero;
        let (mantissa, exponent) = match digits.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => (mantissa, Some(exponent.parse().ok()?)),
            None => (digits, None),
        };
        let (whole, decimals) = mantissa
            .split_once(self.decimal_mark)
            .unwrap_or((mantissa, ""));
        // Oracle and SAS leave out the zero before a decimal mark.
        let has_whole_part =
            self.is_whole_part(whole) || (whole.is_empty() && !decimals.is_empty());
        let is_valid =
            has_whole_part && is_digits(decimals) && !mantissa.ends_with(self.decimal_mark);
        is_valid.then_some(WrittenNumber {
            is_negative,
            whole,
            decimals,
            exponent,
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
        // In India, the groups before the last have two digits.
        let is_group = |group: &str| matches!(group.len(), 2 | 3) && is_digits(group);
        let has_last_group = whole
            .rsplit(|mark| self.separates_thousands(mark))
            .next()
            .is_some_and(|last| last.len() == 3);
        let has_commas_only = !whole.contains(|mark: char| !mark.is_ascii_digit() && mark != ',');
        is_ungrouped
            || (first.len() <= 3
                && has_last_group
                && groups.all(|group| is_group(group) && (group.len() == 3 || has_commas_only)))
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
    exponent: Option<i16>,
}

impl WrittenNumber<'_> {
    fn to_plain_text(&self) -> String {
        let mut text = String::new();
        if self.is_negative {
            text.push('-');
        }
        text.extend(self.whole.chars().filter(char::is_ascii_digit));
        if self.whole.is_empty() {
            text.push('0');
        }
        if !self.decimals.is_empty() {
            text.push('.');
            text.push_str(self.decimals);
        }
        if let Some(exponent) = self.exponent {
            text.push_str(&format!("e{exponent:+03}"));
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::log::AttributeTable;

    /// Returns the converted values with spaces between them, or `None` if they stay text.
    fn numbers(values: &[&str]) -> Option<String> {
        let mut table = AttributeTable::default();
        let column = table.column("x", ValueKind::Text);
        for (row, value) in values.iter().enumerate() {
            column.set(row, value);
        }
        convert_if_numeric(column);
        let converted = (0..values.len()).filter_map(|row| column.value(row));
        (column.kind == ValueKind::Number).then(|| Vec::from_iter(converted).join(" "))
    }

    #[test]
    fn amounts_and_exponents_are_numbers() {
        for (values, expected) in [
            (
                &["$1,250.50", "-$80", "$-3", "($7.25)", "0"][..],
                "1250.50 -80 -3 -7.25 0",
            ),
            (
                &["1.250,50 €", "80,00\u{a0}€", "5,00- €"],
                "1250.50 80.00 -5.00",
            ),
            (&["EUR 1'250.50", "EUR 3"], "1250.50 3"),
            (&["₹1,25,000", "₹ -"], "125000 0"),
            (&["£1,250", "£80"], "1250 80"),
            (&["1.250 €", "80 €"], "1250 80"),
            (
                &["1e-05", "35.0", "1E+6", ".5", "Inf"],
                "1e-05 35.0 1e+06 0.5 Inf",
            ),
            (&["1,5E-03", "2,25"], "1.5e-03 2.25"),
        ] {
            assert_eq!(numbers(values).as_deref(), Some(expected), "{values:?}");
        }
    }

    #[test]
    fn codes_and_mixed_currencies_stay_text() {
        for values in [
            ["$5", "€5"],
            ["12E45", "3E10"],
            ["ABC 12", "ABC 13"],
            ["1,234", "2,500"],
            ["+3161234", "+3161235"],
        ] {
            assert_eq!(numbers(&values), None, "{values:?}");
        }
    }

    #[test]
    fn a_filter_may_name_an_amount_as_the_file_writes_it() {
        assert!(is_amount_of("$1,250.50", 1250.5) && !is_amount_of("$1,250.50", 1.25));
    }
}
