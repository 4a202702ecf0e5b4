//! Tells the rows of events from rules, totals, footers and second headings.

use std::collections::BTreeSet;

use super::headers::{is_listed, split_words};
use super::sample::{InputRow, RowCells};

/// A row with no time that has one of these words as its case or its activity is a total.
const TOTAL_WORDS: &str = "total totals subtotal summe gesamt gesamtsumme gesamtergebnis \
                           zwischensumme totaal subtotaal totale 合計 合计 总计 小計 합계 итого";
/// These could also name an activity, so they count only as the case.
const SUMMARY_WORDS: &str = "grand sum count average result ergebnis somme suma";
/// A footer that starts with one of these words may well have a time.
const FOOTER_WORDS: &str = "exported generated printed created run report page trl trailer eof \
                            exportiert erstellt gedruckt";
const RULE_CHARACTERS: &str = "-=_+*:~─━—–═ ";

/// Whether a cell is part of a line that a database client or a report draws.
#[inline]
pub(super) fn is_horizontal_rule(cell: &str) -> bool {
    let starts_like_text = cell
        .as_bytes()
        .first()
        .is_some_and(u8::is_ascii_alphanumeric);
    !starts_like_text
        && cell
            .chars()
            .all(|character| RULE_CHARACTERS.contains(character))
}

/// What the events among the first rows of a table look like.
pub(super) struct EventPattern {
    case_column: usize,
    activity_column: Option<usize>,
    /// Whether most ids have a digit, whether all have, and whether any has a space.
    has_numbered_ids: bool,
    has_only_numbered_ids: bool,
    has_ids_with_spaces: bool,
    activities: BTreeSet<String>,
}

impl EventPattern {
    /// `rows` are those that have a readable time.
    pub(super) fn of<'a>(
        rows: impl Iterator<Item = &'a InputRow>,
        case_column: usize,
        activity_column: Option<usize>,
    ) -> Self {
        let mut events: Vec<&InputRow> = rows.collect();
        let numbered_count = events
            .iter()
            .filter(|row| has_digit(row.cell(case_column)))
            .count();
        let has_numbered_ids = 2 * numbered_count > events.len();
        events.retain(|row| !has_numbered_ids || !is_footer_label(row.cell(case_column)));
        let ids = || events.iter().map(|row| row.cell(case_column));
        let activity_of =
            |row: &&InputRow| activity_column.map(|column| row.cell(column).to_owned());
        Self {
            case_column,
            activity_column,
            has_numbered_ids,
            has_only_numbered_ids: has_numbered_ids && ids().all(has_digit),
            has_ids_with_spaces: events.is_empty() || ids().any(|id| id.contains(' ')),
            activities: events.iter().filter_map(activity_of).collect(),
        }
    }

    /// Takes a row that has no readable time. It is still an event if it has a known activity, or
    /// if its id could be one of the log's.
    pub(super) fn rules_out(&self, row: &impl RowCells) -> bool {
        if self.knows_activity_of(row) {
            return false;
        }
        let activity = self.activity_column.map_or("", |column| row.cell(column));
        let id = row.cell(self.case_column);
        let has_odd_id = (self.has_only_numbered_ids && !has_digit(id))
            || (!self.has_ids_with_spaces && id.contains(' '));
        let is_count = activity.is_empty() || activity.parse::<f64>().is_ok();
        has_odd_id
            || (is_count && is_summary(id))
            || (!self.activities.is_empty() && is_total(activity))
    }

    /// Whether a row is a footer although it has a time, as in "Exported by, Ann, 2024-03-18".
    #[inline]
    pub(super) fn is_dated_footer(&self, row: &impl RowCells) -> bool {
        self.has_numbered_ids
            && is_footer_label(row.cell(self.case_column))
            && !self.knows_activity_of(row)
    }

    pub(super) fn knows_activity_of(&self, row: &impl RowCells) -> bool {
        self.activity_column
            .is_some_and(|column| self.activities.contains(row.cell(column)))
    }
}

fn is_summary(cell: &str) -> bool {
    let words = split_words(cell);
    words.len() <= 2
        && words
            .first()
            .is_some_and(|word| is_listed(word, SUMMARY_WORDS) || is_total(word))
}

fn is_total(cell: &str) -> bool {
    is_listed(&split_words(cell).concat(), TOTAL_WORDS)
}

#[inline]
fn is_footer_label(id: &str) -> bool {
    let starts_like_footer = || {
        split_words(id)
            .first()
            .is_some_and(|word| is_listed(word, FOOTER_WORDS))
    };
    !has_digit(id) && (is_summary(id) || starts_like_footer())
}

/// Most ids end with their digits.
#[inline]
fn has_digit(id: &str) -> bool {
    id.bytes().rev().any(|byte| byte.is_ascii_digit())
}
