//! Subcommands and flags. Scripts depend on them, so they are only ever added to.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::analysis::export::DEFAULT_SCALE;
use crate::filter::Filter;
use crate::formats::ImportOptions;
use crate::log::Time;
use crate::scene::theme::Theme;

const EXAMPLES: &str = "\
Examples:
  plumbline                                   open the built-in sample
  plumbline orders.xes.gz                     open a log
  plumbline stats orders.csv --with Reject    count the cases that have a step \"Reject\"
  plumbline map orders.csv --since 2024-01-01 -o map.svg";

/// A process-mining viewer whose map stays put while you filter
#[derive(Debug, Parser)]
#[command(name = "plumbline", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Option<Command>,
    /// Print each phase's milliseconds to standard error, as JSON
    #[arg(long, global = true, help_heading = "Options")]
    pub(super) timings: bool,
    #[command(flatten)]
    pub(super) window: WindowArguments,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Count a log's cases, activities, paths and variants
    Stats(StatsArguments),
    /// Draw a log's process map as SVG, PNG or JSON
    Map(MapArguments),
    /// Draw each graph on standard input with a log's stable layout
    ///
    /// A line such as {"edges": [[null, "a", 10], ["a", null, 10]]} gets one line of JSON in reply.
    Layout(Input),
}

#[derive(Debug, Args)]
pub(super) struct WindowArguments {
    /// The log to open in the window; without one, the built-in sample
    #[arg(value_name = "FILE")]
    pub(super) file: Option<PathBuf>,
    #[command(flatten)]
    pub(super) options: ImportOptions,
    #[command(flatten)]
    pub(super) filters: FilterArguments,
}

#[derive(Debug, Args)]
pub(super) struct Input {
    /// An event log: XES or CSV, plain or in gzip
    #[arg(value_name = "LOG")]
    pub(super) file: PathBuf,
    #[command(flatten)]
    pub(super) options: ImportOptions,
}

#[derive(Debug, Args)]
pub(super) struct StatsArguments {
    /// Write all figures as JSON
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    pub(super) input: Input,
    #[command(flatten)]
    pub(super) filters: FilterArguments,
}

#[derive(Debug, Args)]
pub(super) struct MapArguments {
    /// The file to write; it ends in .svg, .png or .json
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: PathBuf,
    /// Keep this share of the activities, the most frequent first [default: a readable picture]
    #[arg(long, value_name = "0..100", value_parser = percentage)]
    pub(super) activities: Option<f32>,
    /// Show this share of the paths that no activity needs [default: a readable picture]
    #[arg(long, value_name = "0..100", value_parser = percentage)]
    pub(super) paths: Option<f32>,
    /// The colours
    #[arg(long, value_enum, default_value_t)]
    pub(super) theme: Theme,
    /// Pixels to a point, in a PNG
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SCALE, value_parser = scale)]
    pub(super) scale: f64,
    #[command(flatten)]
    pub(super) input: Input,
    #[command(flatten)]
    pub(super) filters: FilterArguments,
}

#[derive(Debug, Args)]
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
    since: Vec<Time>,
    /// Keep cases that start before this ISO date or time
    #[arg(long, value_name = "T")]
    until: Vec<Time>,
    /// Keep cases of the log's N most frequent variants
    #[arg(long, value_name = "N")]
    top_variants: Vec<usize>,
    /// Take this activity out of every case, and join its neighbours
    #[arg(long, value_name = "ACT")]
    drop: Vec<String>,
}

impl FilterArguments {
    pub(super) fn to_filters(&self) -> Vec<Filter> {
        let mut filters = Vec::new();
        filters.extend(self.with.iter().cloned().map(|activity| Filter::With { activity }));
        filters.extend(self.without.iter().cloned().map(|activity| Filter::Without { activity }));
        filters.extend(
            self.attributes.iter().cloned().map(|(key, value)| Filter::Attribute { key, values: [value].into() }),
        );
        let (since, until) = (self.since.iter().copied().max(), self.until.iter().copied().min());
        filters.extend(since.or(until).map(|_| Filter::Started { since, until }));
        filters.extend(self.top_variants.iter().map(|&count| Filter::TopVariants { count }));
        filters.extend(self.drop.iter().cloned().map(|activity| Filter::Drop { activity }));
        filters
    }
}

fn percentage(text: &str) -> Result<f32, &'static str> {
    text.parse().ok().filter(|value| (0.0..=100.0).contains(value)).ok_or("write a number from 0 to 100")
}

fn scale(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|value: &f64| value.is_finite() && *value > 0.0).ok_or("write a number above 0")
}

fn key_and_value(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("write an attribute and its value, as in region=North")?;
    Ok((key.to_owned(), value.to_owned()))
}
