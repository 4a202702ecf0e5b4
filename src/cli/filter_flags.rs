//! The flags that filter a log.

use std::path::PathBuf;

use clap::{Args, Parser};

use super::error::CliError;
use super::model_flags::ModelArguments;
use super::reshaping_flags::{KeyValue, ReshapingArguments};
use crate::filter::{self, Filter, Filters, FollowsMode, PeriodMode, ValueRelation};
use crate::formats::ImportOptions;
use crate::log::{Calendar, NamedZone, TypedTime};
use crate::support::durations::{TimeBasis, TypedDuration};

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
    /// Keep cases that take at least this long, as in 45d; the units are ms, s, min, h, d, w and y,
    /// and wd for the working days of --calendar
    #[arg(long, value_name = "SPAN", value_parser = TypedDuration::parse)]
    min_duration: Vec<TypedDuration>,
    /// Keep cases that take at most this long, as in 12h
    #[arg(long, value_name = "SPAN", value_parser = TypedDuration::parse)]
    max_duration: Vec<TypedDuration>,
    /// Apply the filters in this file, as the window saves them
    #[arg(long = "filters", value_name = "FILE")]
    saved: Vec<PathBuf>,
    /// Take this activity out of every case, and join its neighbours
    #[arg(long, value_name = "ACT")]
    drop: Vec<String>,
    /// Keep cases in which some A is followed by a B with the same value of KEY
    #[arg(long, num_args = 3, value_names = ["KEY", "A", "B"])]
    same: Vec<String>,
    /// Keep cases in which some A is followed by a B with another value of KEY
    #[arg(long, num_args = 3, value_names = ["KEY", "A", "B"])]
    different: Vec<String>,
    /// In an object-centric log, the type whose objects the filters on cases choose. The other
    /// types keep what is connected to those
    #[arg(long, value_name = "TYPE")]
    filter_type: Option<String>,
    /// Count every duration in the working time of this calendar
    #[arg(long, value_name = "FILE")]
    calendar: Option<PathBuf>,
    /// Show times in this zone, and begin days and years at its midnight [default: UTC]
    #[arg(long, value_name = "ZONE", value_parser = NamedZone::parse)]
    show_zone: Option<NamedZone>,
    #[command(flatten)]
    reshaping: ReshapingArguments,
    #[command(flatten)]
    checking: ModelArguments,
}

impl FilterArguments {
    /// Returns the files that the flags read.
    pub(super) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        let own = self.saved.iter().chain(&self.calendar);
        own.chain(self.checking.files())
    }

    pub(super) fn to_filters(&self, options: &ImportOptions) -> Result<Filters, CliError> {
        self.to_filters_after(&Filters::default(), options)
    }

    /// Returns filters that follow the `earlier` ones, and so use their calendar and zone.
    ///
    /// A time that is typed without an offset is in the shown zone, or else in that of the import.
    pub(super) fn to_filters_after(
        &self,
        earlier: &Filters,
        options: &ImportOptions,
    ) -> Result<Filters, CliError> {
        let mut filters = Vec::new();
        if let Some(path) = &self.calendar {
            filters.push(Filter::WorkingTime {
                calendar: Calendar::read(path)?,
            });
        }
        filters.extend(self.show_zone.clone().map(|zone| Filter::TimeZone { zone }));
        filters.extend(self.reshaping.renames()?);
        for path in &self.saved {
            filters.extend(filter::file::read(path)?.0);
        }
        filters.extend(self.checking.model_step()?);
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
        let all_filters = Filters([earlier.as_slice(), &filters].concat());
        let zone = match all_filters.chosen_zone() {
            Some(zone) => zone.rules().clone(),
            None => options.zone_or_utc(),
        };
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
        filters.extend(self.conditions_on_pairs());
        let min_seconds =
            to_seconds(&self.min_duration, all_filters.time_basis())?.reduce(f64::max);
        let max_seconds =
            to_seconds(&self.max_duration, all_filters.time_basis())?.reduce(f64::min);
        if min_seconds.is_some() || max_seconds.is_some() {
            filters.push(Filter::Duration {
                min_seconds,
                max_seconds,
            });
        }
        if let Some(condition) = self.checking.condition() {
            let all_so_far = Filters([earlier.as_slice(), &filters].concat());
            if all_so_far.model().is_none() {
                return Err(CliError::usage(
                    "--fitting and --deviating need --model FILE",
                ));
            }
            filters.push(condition);
        }
        filters.extend(
            self.drop
                .iter()
                .cloned()
                .map(|activity| Filter::Drop { activity }),
        );
        filters.extend(self.reshaping.steps(&zone));
        Ok(match &self.filter_type {
            Some(object_type) => Filters(filters).with_conditions_on(object_type),
            None => Filters(filters),
        })
    }

    /// Returns the filters of `--follows`, `--eventually`, `--same` and `--different`.
    fn conditions_on_pairs(&self) -> Vec<Filter> {
        let mut filters = Vec::new();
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
        for (words, relation) in [
            (&self.same, ValueRelation::Same),
            (&self.different, ValueRelation::Different),
        ] {
            let (triples, _) = words.as_chunks();
            for [key, first, then] in triples.iter().cloned() {
                filters.push(Filter::ValuePair {
                    key,
                    first,
                    then,
                    relation,
                });
            }
        }
        filters
    }
}

fn to_seconds(
    durations: &[TypedDuration],
    basis: TimeBasis,
) -> Result<impl Iterator<Item = f64>, CliError> {
    let seconds: Option<Vec<f64>> = durations.iter().map(|typed| typed.seconds(basis)).collect();
    let seconds =
        seconds.ok_or_else(|| CliError::usage("a duration in working days needs --calendar"))?;
    Ok(seconds.into_iter())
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
    let KeyValue { key, value } = KeyValue::parse(text)?;
    Ok(Filter::Attribute {
        key,
        values: [value].into(),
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
