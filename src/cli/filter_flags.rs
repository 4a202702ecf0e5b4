//! The flags that filter a log.

use std::path::PathBuf;

use clap::{Args, Parser};

use crate::filter::{self, Filter, Filters, FollowsMode, PeriodMode};
use crate::formats::ImportOptions;
use crate::log::TypedTime;
use crate::support::human::parse_duration;
use crate::support::saved::SavedFileError;

#[derive(Clone, Debug, Default, Args)]
#[command(next_help_heading = "Filters (each can be repeated, and all must hold)")]
pub(super) struct FilterArguments {
    /// Keep cases that have this activity
    #[arg(long, value_name = "ACT")]
    with: Vec<String>,
    /// Keep cases that lack this activity
    #[arg(long, value_name = "ACT")]
    without: Vec<String>,
    /// Keep cases that have this value, on the case or on any of its events
    #[arg(long = "where", value_name = "KEY=VALUE", value_parser = attribute_filter)]
    attributes: Vec<Filter>,
    /// Keep cases that start at or after this ISO date or time
    #[arg(long, value_name = "T")]
    since: Vec<TypedTime>,
    /// Keep cases that start before this ISO date or time
    #[arg(long, value_name = "T")]
    until: Vec<TypedTime>,
    /// Keep cases of the log's N most frequent variants
    #[arg(long, value_name = "N")]
    top_variants: Vec<usize>,
    /// Keep cases that start with this activity
    #[arg(long, value_name = "ACT")]
    starts_with: Vec<String>,
    /// Keep cases that end with this activity
    #[arg(long, value_name = "ACT")]
    ends_with: Vec<String>,
    /// Keep cases in which A is directly followed by B
    #[arg(long, num_args = 2, value_names = ["A", "B"])]
    follows: Vec<String>,
    /// Keep cases in which B comes at any time after A
    #[arg(long, num_args = 2, value_names = ["A", "B"])]
    eventually: Vec<String>,
    /// Keep cases that take at least this long, as in 45d; the units are ms, s, min, h, d, w and y
    #[arg(long, value_name = "SPAN", value_parser = parse_duration)]
    min_duration: Vec<f64>,
    /// Keep cases that take at most this long, as in 12h
    #[arg(long, value_name = "SPAN", value_parser = parse_duration)]
    max_duration: Vec<f64>,
    /// Apply the filters in this file, as the window saves them
    #[arg(long = "filters", value_name = "FILE")]
    pub(super) saved: Vec<PathBuf>,
    /// Take this activity out of every case, and join its neighbours
    #[arg(long, value_name = "ACT")]
    drop: Vec<String>,
}

impl FilterArguments {
    /// The import options give the zone of times that are typed without one.
    pub(super) fn to_filters(&self, options: &ImportOptions) -> Result<Filters, SavedFileError> {
        let mut filters = Vec::new();
        for path in &self.saved {
            filters.extend(filter::file::read(path)?.0);
        }
        filters.extend(
            self.with
                .iter()
                .cloned()
                .map(|activity| Filter::With { activity }),
        );
        filters.extend(
            self.without
                .iter()
                .cloned()
                .map(|activity| Filter::Without { activity }),
        );
        filters.extend(self.attributes.iter().cloned());
        let zone = options.zone_or_utc();
        let since = self.since.iter().map(|time| time.in_zone(&zone)).max();
        let until = self.until.iter().map(|time| time.in_zone(&zone)).min();
        if since.is_some() || until.is_some() {
            filters.push(Filter::Period {
                mode: PeriodMode::Started,
                since,
                until,
            });
        }
        filters.extend(
            self.top_variants
                .iter()
                .map(|&count| Filter::TopVariants { count }),
        );
        filters.extend(self.starts_with.iter().map(|name| Filter::StartsWith {
            activities: [name.clone()].into(),
        }));
        filters.extend(self.ends_with.iter().map(|name| Filter::EndsWith {
            activities: [name.clone()].into(),
        }));
        for (names, how) in [
            (&self.follows, FollowsMode::Directly),
            (&self.eventually, FollowsMode::Eventually),
        ] {
            let (pairs, _) = names.as_chunks();
            for [first, then] in pairs.iter().cloned() {
                filters.push(Filter::Follows {
                    first,
                    then,
                    how,
                    within_seconds: None,
                });
            }
        }
        let min_seconds = self.min_duration.iter().copied().reduce(f64::max);
        let max_seconds = self.max_duration.iter().copied().reduce(f64::min);
        if min_seconds.is_some() || max_seconds.is_some() {
            filters.push(Filter::Duration {
                min_seconds,
                max_seconds,
            });
        }
        filters.extend(
            self.drop
                .iter()
                .cloned()
                .map(|activity| Filter::Drop { activity }),
        );
        Ok(Filters(filters))
    }
}

/// Parses the value of `--left` or `--right`: quoted filter flags, or the path of a filters file.
pub(super) fn flags_or_file(text: &str) -> Result<FilterArguments, String> {
    #[derive(Parser)]
    #[command(no_binary_name = true, disable_help_flag = true)]
    struct QuotedFlags {
        #[command(flatten)]
        filters: FilterArguments,
    }
    if !text.trim().is_empty() && !text.trim_start().starts_with('-') {
        return Ok(FilterArguments {
            saved: vec![text.into()],
            ..FilterArguments::default()
        });
    }
    let words = shlex::split(&with_plain_backslashes(text)).ok_or("a quote in it never closes")?;
    QuotedFlags::try_parse_from(words)
        .map(|flags| flags.filters)
        .map_err(|error| {
            let cause = error
                .to_string()
                .lines()
                .next()
                .unwrap_or_default()
                .replace("error: ", "");
            format!("{cause}; write filter flags, as in \"--with 'Send Fine' --since 2007-01-01\"")
        })
}

fn attribute_filter(text: &str) -> Result<Filter, &'static str> {
    let (key, value) = text
        .split_once('=')
        .ok_or("write an attribute and its value, as in region=North")?;
    Ok(Filter::Attribute {
        key: key.to_owned(),
        values: [value.to_owned()].into(),
    })
}

/// Escapes what a shell would drop from a value such as `CORP\ann`, `\\server\share` or `#1`.
///
/// A backslash keeps its meaning before a space, a quote or, inside a word, another backslash.
fn with_plain_backslashes(text: &str) -> String {
    let mut escaped = String::new();
    let mut open_quote = None;
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let starts_value = escaped.ends_with([' ', '=', '"']);
        match character {
            '\\' if open_quote != Some('\'') => {
                let is_escape = |next: &char| {
                    matches!(next, ' ' | '"' | '\'' | '$') || (*next == '\\' && !starts_value)
                };
                escaped.push('\\');
                escaped.push(characters.next_if(is_escape).unwrap_or('\\'));
                continue;
            }
            '#' if open_quote.is_none() => escaped.push('\\'),
            '"' | '\'' if open_quote.is_none() => open_quote = Some(character),
            _ if open_quote == Some(character) => open_quote = None,
            _ => {}
        }
        escaped.push(character);
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_backslash_is_part_of_a_value_unless_it_escapes_something() {
        for (text, value) in [
            (r"--where a=CORP\ann", r"a=CORP\ann"),
            (r#"--where "a=CORP\ann b""#, r"a=CORP\ann b"),
            (r"--where 'a=CORP\\ann'", r"a=CORP\\ann"),
            (r"--where a=CORP\\ann", r"a=CORP\ann"),
            (r"--filters \\server\share\f.json", r"\\server\share\f.json"),
            (r"--where a=C:\", r"a=C:\"),
            (r"--with Send\ Fine", "Send Fine"),
            (r"--with #1", "#1"),
        ] {
            let words = shlex::split(&with_plain_backslashes(text)).unwrap();
            assert_eq!(words[1..], [value], "{text}");
        }
    }
}
