//! CSV that a spreadsheet opens safely.

use std::borrow::Cow;
use std::io::{self, Write};

use super::{Excerpt, NAME, START, TIME};
use crate::formats::table::delimited::FORMULA_STARTS;
use crate::log::{Attribute, ValueKind};

/// It starts with a byte-order mark, without which Excel takes UTF-8 for a legacy code page.
pub(crate) fn writer(out: &mut dyn Write) -> io::Result<csv::Writer<&mut dyn Write>> {
    out.write_all("\u{feff}".as_bytes())?;
    Ok(csv::Writer::from_writer(out))
}

/// Behind an apostrophe if a spreadsheet would take it for a formula. The reader takes that apostrophe off again.
pub(crate) fn guarded(text: &str) -> Cow<'_, str> {
    if text
        .trim_start()
        .trim_start_matches('\'')
        .starts_with(FORMULA_STARTS)
    {
        format!("'{}", text.trim_start()).into()
    } else {
        text.into()
    }
}

pub(crate) fn write(excerpt: &Excerpt<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (log, mut out) = (excerpt.log, writer(out)?);
    let has_starts = log.has_durations();
    let heads = ["case:concept:name", NAME]
        .into_iter()
        .chain(has_starts.then_some(START))
        .chain([TIME])
        .map(str::to_owned);
    out.write_record(
        heads
            .chain(excerpt.distinct_keys())
            .map(|key| guarded(&key).into_owned()),
    )?;
    for (case, id) in excerpt.identified() {
        for step in excerpt.steps(case) {
            out.write_field(guarded(&id).as_bytes())?;
            out.write_field(guarded(log.name(step.activity)).as_bytes())?;
            for time in has_starts
                .then_some(step.start)
                .into_iter()
                .chain([step.end])
            {
                out.write_field(time.map(|time| time.in_full()).unwrap_or_default())?;
            }
            for (_, attribute) in excerpt.of_events.iter().chain(&excerpt.of_cases) {
                out.write_field(
                    cell(
                        attribute,
                        log.value(attribute, case, step).unwrap_or_default(),
                    )
                    .as_bytes(),
                )?;
            }
            out.write_record(None::<&[u8]>)?;
        }
    }
    out.flush()
}

fn cell<'a>(attribute: &Attribute, value: &'a str) -> Cow<'a, str> {
    if attribute.kind == ValueKind::Number && value.parse().is_ok_and(f64::is_finite) {
        value.into()
    } else {
        guarded(value)
    }
}
