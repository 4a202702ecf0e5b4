//! Subcommands and flags. Scripts depend on them, so they are only ever added to.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::analysis::export::{DEFAULT_SCALE, Export};
use crate::compare::Alignment;
use crate::compare::differences::Measure;
use crate::filter::Filter;
use crate::formats::ImportOptions;
use crate::log::TypedTime;
use crate::mining::Sliders;
use crate::scene::theme::Theme;

const EXAMPLES: &str = "\
Examples:
  plumbline                                   open the built-in sample
  plumbline orders.xes.gz                     open a log
  plumbline stats orders.csv --with Reject    count the cases that have a step \"Reject\"
  plumbline map orders.csv --since 2024-01-01 -o map.svg
  plumbline compare orders.csv --split-years --difference share -o years.png";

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
    Stats(Box<StatsArguments>),
    /// Draw a log's process map, or a model, as SVG, PNG or JSON
    Map(Box<MapArguments>),
    /// Draw logs, views of one log, or models side by side
    Compare(Box<CompareArguments>),
    /// Draw each graph on standard input with a log's stable layout
    ///
    /// A line such as {"edges": [[null, "a", 10], ["a", null, 10]]} gets one line of JSON in reply.
    Layout(Box<Input>),
}

#[derive(Debug, Args)]
pub(super) struct WindowArguments {
    /// A log or a model to open in the window. Several are compared; none opens the built-in sample
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) options: ImportOptions,
    #[command(flatten)]
    pub(super) filters: FilterArguments,
}

#[derive(Debug, Args)]
pub(super) struct Input {
    /// An event log (CSV, Excel, Parquet, XES or MXML, plain or in gzip or zip); `map` also takes a model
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
pub(super) struct PictureArguments {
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
}

impl PictureArguments {
    pub(super) fn sliders(&self) -> Sliders {
        Sliders { activities: self.activities, paths: self.paths }
    }

    pub(super) fn export(&self) -> Export {
        Export { path: self.output.clone(), theme: self.theme, scale: self.scale }
    }
}

#[derive(Debug, Args)]
pub(super) struct CompareArguments {
    /// Logs or models, from left to right. One log is compared with itself
    #[arg(value_name = "FILE", required = true)]
    pub(super) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) picture: PictureArguments,
    /// How linked steps are brought together
    #[arg(long, value_name = "MODE", value_enum, default_value_t)]
    pub(super) align: Alignment,
    /// Colour logs by how they differ, not by frequency
    #[arg(long, value_name = "MEASURE", value_enum)]
    pub(super) difference: Option<Measure>,
    /// Filter flags for the first pane alone, in quotes: --left "--since 2024-01-01"
    #[arg(long, value_name = "FILTERS", allow_hyphen_values = true, value_parser = filter_flags)]
    pub(super) left: Option<FilterArguments>,
    /// Filter flags for the last pane alone
    #[arg(long, value_name = "FILTERS", allow_hyphen_values = true, value_parser = filter_flags)]
    pub(super) right: Option<FilterArguments>,
    /// Show on the right the cases that --left does not keep
    #[arg(long, requires = "left", conflicts_with = "right")]
    pub(super) rest: bool,
    /// One pane for each value of this attribute
    #[arg(long, value_name = "KEY", conflicts_with_all = ["left", "right", "split_years"])]
    pub(super) split: Option<String>,
    /// One pane for each year in which cases start
    #[arg(long, conflicts_with_all = ["left", "right"])]
    pub(super) split_years: bool,
    /// Links in the Alignment format; repeat it for each further pair of neighbours
    #[arg(long, value_name = "FILE")]
    pub(super) links: Vec<PathBuf>,
    /// Don't link equal names
    #[arg(long)]
    pub(super) no_auto_links: bool,
    /// Also link the names that are similar
    #[arg(long)]
    pub(super) accept_suggestions: bool,
    /// Write the links in the Alignment format; repeat it for each further pair of neighbours
    #[arg(long, value_name = "FILE")]
    pub(super) save_links: Vec<PathBuf>,
    /// Which diagram of a model file to draw, from 1; repeat it for each further file
    #[arg(long, value_name = "N")]
    pub(super) diagram: Vec<NonZeroUsize>,
    #[command(flatten)]
    pub(super) options: ImportOptions,
    #[command(flatten)]
    pub(super) filters: FilterArguments,
}

#[derive(Debug, Args)]
pub(super) struct MapArguments {
    #[command(flatten)]
    pub(super) picture: PictureArguments,
    /// Which diagram of a model file to draw, from 1
    #[arg(long, value_name = "N")]
    pub(super) diagram: Option<NonZeroUsize>,
    #[command(flatten)]
    pub(super) input: Input,
    #[command(flatten)]
    pub(super) filters: FilterArguments,
}

#[derive(Clone, Debug, Args)]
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
    /// Take this activity out of every case, and join its neighbours
    #[arg(long, value_name = "ACT")]
    drop: Vec<String>,
}

impl FilterArguments {
    pub(super) fn to_filters(&self, options: &ImportOptions) -> Vec<Filter> {
        let mut filters = Vec::new();
        filters.extend(self.with.iter().cloned().map(|activity| Filter::With { activity }));
        filters.extend(self.without.iter().cloned().map(|activity| Filter::Without { activity }));
        filters.extend(
            self.attributes.iter().cloned().map(|(key, value)| Filter::Attribute { key, values: [value].into() }),
        );
        let zone = options.zone_or_utc();
        let placed = |time: &TypedTime| time.in_zone(&zone);
        let (since, until) = (self.since.iter().map(placed).max(), self.until.iter().map(placed).min());
        filters.extend(since.or(until).map(|_| Filter::Started { since, until }));
        filters.extend(self.top_variants.iter().map(|&count| Filter::TopVariants { count }));
        filters.extend(self.drop.iter().cloned().map(|activity| Filter::Drop { activity }));
        filters
    }
}

fn filter_flags(text: &str) -> Result<FilterArguments, String> {
    #[derive(Parser)]
    #[command(no_binary_name = true, disable_help_flag = true)]
    struct Flags {
        #[command(flatten)]
        filters: FilterArguments,
    }
    let words = shlex::split(text).ok_or("a quote in it never closes")?;
    Flags::try_parse_from(words).map(|flags| flags.filters).map_err(|error| {
        let cause = error.to_string().lines().next().unwrap_or_default().replace("error: ", "");
        format!("{cause}; write filter flags, as in \"--with 'Send Fine' --since 2007-01-01\"")
    })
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
