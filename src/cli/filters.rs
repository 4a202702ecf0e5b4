//! The flags that filter a log.

use std::path::PathBuf;

use clap::{Args, Parser};

use crate::filter::{self, Filter, Filters, FollowsMode, PeriodMode};
use crate::formats::ImportOptions;
use crate::log::{Log, TypedTime};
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
    #[arg(long = "where", value_name = "KEY=VALUE", value_parser = key_and_value)]
    attributes: Vec<(String, String)>,
    /// Keep cases that start at or after this ISO date or time
    #[arg(long, value_name = "T")]
    since: Vec<TypedTime>,
    /// Keep cases that start before this ISO date or time
    #[arg(long, value_name = "T")]
    until: Vec<TypedTime>,
    /// Keep cases of the log's N most frequent variants
    #[arg(long, value_name = "N")]
    top_variants: Vec<usize>,
    /// Keep cases whose first step is this activity
    #[arg(long, value_name = "ACT")]
    starts_with: Vec<String>,
    /// Keep cases whose last step is this activity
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
    /// `options` have the zone of times that are typed without one.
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
        filters.extend(
            self.attributes
                .iter()
                .cloned()
                .map(|(key, value)| Filter::Attribute {
                    key,
                    values: [value].into(),
                }),
        );
        let zone = options.zone_or_utc();
        let placed = |time: &TypedTime| time.in_zone(&zone);
        let (since, until) = (
            self.since.iter().map(placed).max(),
            self.until.iter().map(placed).min(),
        );
        filters.extend(since.or(until).map(|_| Filter::Period {
            mode: PeriodMode::Started,
            since,
            until,
        }));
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
            let pairs = names.as_chunks().0.iter().cloned();
            filters.extend(pairs.map(|[first, then]| Filter::Follows {
                first,
                then,
                how,
                within_seconds: None,
            }));
        }
        let (min_seconds, max_seconds) = (
            self.min_duration.iter().copied().reduce(f64::max),
            self.max_duration.iter().copied().reduce(f64::min),
        );
        filters.extend(min_seconds.or(max_seconds).map(|_| Filter::Duration {
            min_seconds,
            max_seconds,
        }));
        filters.extend(
            self.drop
                .iter()
                .cloned()
                .map(|activity| Filter::Drop { activity }),
        );
        Ok(Filters(filters))
    }
}

pub(super) fn warn_of_unknown_values(log: &Log, filters: &Filters) {
    for unknown in filter::unknown_values(log, &filters) {
        super::print_to_stderr(&format!(
            "warning: {}",
            Vec::from_iter([unknown.to_string()].into_iter().chain(unknown.help())).join("; ")
        ));
    }
}

/// Flags in one word, or the path of a file of filters.
pub(super) fn flags_or_file(text: &str) -> Result<FilterArguments, String> {
    #[derive(Parser)]
    #[command(no_binary_name = true, disable_help_flag = true)]
    struct Flags {
        #[command(flatten)]
        filters: FilterArguments,
    }
    if !text.trim().is_empty() && !text.trim_start().starts_with('-') {
        return Ok(FilterArguments {
            saved: vec![text.into()],
            ..FilterArguments::default()
        });
    }
    let words = shlex::split(text).ok_or("a quote in it never closes")?;
    Flags::try_parse_from(words)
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

fn key_and_value(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text
        .split_once('=')
        .ok_or("write an attribute and its value, as in region=North")?;
    Ok((key.to_owned(), value.to_owned()))
}
