//! Writes CSV that a spreadsheet can open safely.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io::{self, Write};

use super::{Excerpt, UniqueCaseIds, keys};
use crate::log::{Attribute, Time, ValueKind};

/// Starts the file with a byte-order mark, without which Excel reads UTF-8 as a legacy code page.
pub(crate) fn writer(out: &mut dyn Write) -> io::Result<csv::Writer<&mut dyn Write>> {
    out.write_all("\u{feff}".as_bytes())?;
    Ok(csv::Writer::from_writer(out))
}

/// Whether a spreadsheet would run the text as a formula, once any leading apostrophes are gone.
pub(in crate::formats) fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'')
        .starts_with(['=', '+', '-', '@'])
}

/// Puts an apostrophe before text that looks like a formula. The CSV reader removes it again.
pub(crate) fn guarded(text: &str) -> Cow<'_, str> {
    let trimmed = text.trim_start();
    if looks_like_formula(trimmed) {
        format!("'{trimmed}").into()
    } else {
        text.into()
    }
}

pub(crate) fn write(excerpt: &Excerpt<'_>, out: &mut dyn Write) -> io::Result<()> {
    let log = excerpt.log;
    let has_starts = log.has_durations();
    let mut out = writer(out)?;
    let names = column_names(excerpt, has_starts);
    out.write_record(names.iter().map(|name| guarded(name).into_owned()))?;
    let mut case_ids = UniqueCaseIds::default();
    for &case in &excerpt.cases {
        let id = case_ids.assign(log, case);
        for event in excerpt.events(case) {
            out.write_field(guarded(&id).as_bytes())?;
            out.write_field(guarded(log.name(event.activity)).as_bytes())?;
            if has_starts {
                out.write_field(time_cell(event.start))?;
            }
            out.write_field(time_cell(event.end))?;
            let attributes = excerpt.event_attributes.iter();
            for exported in attributes.chain(&excerpt.case_attributes) {
                let attribute = exported.attribute;
                let value = log.value(attribute, case, event).unwrap_or_default();
                out.write_field(attribute_cell(attribute, value).as_bytes())?;
            }
            // An empty record ends the row of fields above.
            out.write_record(None::<&[u8]>)?;
        }
    }
    out.flush()
}

fn column_names(excerpt: &Excerpt<'_>, has_starts: bool) -> Vec<String> {
    let mut names = vec![keys::CASE_NAME.to_owned(), keys::NAME.to_owned()];
    if has_starts {
        names.push(keys::START.to_owned());
    }
    names.push(keys::TIME.to_owned());
    let mut taken = BTreeSet::new();
    for exported in &excerpt.event_attributes {
        taken.insert(exported.key.clone());
        names.push(exported.key.clone());
    }
    // A table has one column for each key, so a case attribute whose key is taken gets a prefix.
    for exported in &excerpt.case_attributes {
        let mut name = exported.key.clone();
        while !taken.insert(name.clone()) {
            name.insert_str(0, keys::CASE_PREFIX);
        }
        names.push(name);
    }
    names
}

fn time_cell(time: Option<Time>) -> String {
    time.map(Time::in_full).unwrap_or_default()
}

/// A negative number starts like a formula, but must stay a number.
fn attribute_cell<'a>(attribute: &Attribute, value: &'a str) -> Cow<'a, str> {
    if attribute.kind == ValueKind::Number && value.parse().is_ok_and(f64::is_finite) {
        value.into()
    } else {
        guarded(value)
    }
}
