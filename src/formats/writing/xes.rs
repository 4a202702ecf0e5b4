//! XES.

use std::fmt::{self, Display, Formatter};
use std::io::{self, Write};

use super::{Excerpt, NAME, START, TIME};
use crate::log::{Attribute, Time, ValueKind};

const HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<log xes.version="1849-2016" xmlns="http://www.xes-standard.org/">
<extension name="Concept" prefix="concept" uri="http://www.xes-standard.org/concept.xesext"/>
<extension name="Time" prefix="time" uri="http://www.xes-standard.org/time.xesext"/>
<extension name="Organizational" prefix="org" uri="http://www.xes-standard.org/org.xesext"/>
<extension name="Lifecycle" prefix="lifecycle" uri="http://www.xes-standard.org/lifecycle.xesext"/>
"#;

pub(crate) fn write(excerpt: &Excerpt<'_>, out: &mut dyn Write) -> io::Result<()> {
    let log = excerpt.log;
    let [of_cases, of_events] = [&excerpt.of_cases, &excerpt.of_events].map(|attributes| {
        attributes
            .iter()
            .map(|(key, attribute)| (element_of(attribute), key, *attribute))
            .collect::<Vec<_>>()
    });
    let has_starts = log.has_durations();
    out.write_all(HEAD.as_bytes())?;
    for (case, id) in excerpt.identified() {
        writeln!(out, "<trace>")?;
        write_attribute(out, "string", NAME, Some(&id))?;
        for &(element, key, attribute) in &of_cases {
            write_attribute(out, element, key, attribute.value(case))?;
        }
        for step in excerpt.steps(case) {
            writeln!(out, "<event>")?;
            write_attribute(out, "string", NAME, Some(log.name(step.activity)))?;
            for (key, time) in [(START, step.start.filter(|_| has_starts)), (TIME, step.end)] {
                write_attribute(out, "date", key, time.map(Time::in_full).as_deref())?;
            }
            for &(element, key, attribute) in &of_events {
                write_attribute(out, element, key, log.value(attribute, case, step))?;
            }
            writeln!(out, "</event>")?;
        }
        writeln!(out, "</trace>")?;
    }
    writeln!(out, "</log>")
}

/// A column with a value that its type can't hold, such as NA among numbers, is written as text.
fn element_of(attribute: &Attribute) -> &'static str {
    let all = |test: fn(&str) -> bool| attribute.values.iter().all(test);
    match attribute.kind {
        ValueKind::Number if all(|value| value.parse::<i64>().is_ok()) => "int",
        ValueKind::Number if all(|value| value.parse::<f64>().is_ok()) => "float",
        ValueKind::Time if all(|value| Time::parse_iso(value).is_some()) => "date",
        ValueKind::Boolean => "boolean",
        _ => "string",
    }
}

fn write_attribute(
    out: &mut dyn Write,
    element: &str,
    key: &str,
    value: Option<&str>,
) -> io::Result<()> {
    value.map_or(Ok(()), |value| {
        writeln!(
            out,
            "\t<{element} key=\"{}\" value=\"{}\"/>",
            Escaped(key),
            Escaped(value)
        )
    })
}

/// Line breaks and tabs become references, or a reader would turn them into spaces.
pub(super) struct Escaped<'a>(pub(super) &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let is_special = |letter: char| {
            matches!(
                letter,
                '\0'..' ' | '"' | '&' | '<' | '>' | '\u{fffe}' | '\u{ffff}'
            )
        };
        let mut rest = self.0;
        while let Some((at, special)) = rest.char_indices().find(|&(_, letter)| is_special(letter))
        {
            out.write_str(&rest[..at])?;
            match special {
                '\t' | '\n' | '\r' | '"' | '&' | '<' | '>' => {
                    write!(out, "&#{};", u32::from(special))?
                }
                // XML has no way to hold it.
                _ => out.write_str(" ")?,
            }
            rest = &rest[at + special.len_utf8()..];
        }
        out.write_str(rest)
    }
}
