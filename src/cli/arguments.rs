//! Subcommands and flags. Scripts depend on them, so they are only ever added to.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::check::CheckArguments;
use super::export::ExportArguments;
use super::filter_flags::{FilterArguments, flags_or_file};
use super::import_flags::ImportArguments;
use super::layout::PipeArguments;
use super::layout_flags::LayoutArguments;
use super::model_flags::MODEL_LINKS;
use super::report::ReportArguments;
use super::timeline::TimelineArguments;
use super::tree::TreeArguments;
use crate::analysis::ViewRequest;
use crate::analysis::export::{DEFAULT_SCALE, PictureExport};
use crate::compare::Alignment;
use crate::compare::differences::DifferenceMeasure;
use crate::filter::Filters;
use crate::formats;
use crate::graph::{Metric, Metrics};
use crate::mining::Sliders;
use crate::scene::theme::Theme;
use crate::support::saved::SavedFileError;

const EXAMPLES: &str = "\
Examples:
  plumbline                                   open your last work, or the built-in sample
  plumbline orders.xes.gz                     open a log
  plumbline stats orders.csv --with Reject    count the cases that have the activity \"Reject\"
  plumbline map orders.csv --since 2024-01-01 -o map.svg
  plumbline check orders.csv --model orders.bpmn
  plumbline compare orders.csv --split-years --difference share -o years.png";

/// A process-mining viewer whose map stays put while you filter
#[derive(Debug, Parser)]
#[command(name = "plumbline", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Option<CliCommand>,
    /// Print each phase's milliseconds to standard error, as JSON
    #[arg(long, global = true, help_heading = "Options")]
    pub(super) timings: bool,
    #[command(flatten)]
    pub(super) window: WindowArguments,
}

#[derive(Debug, Subcommand)]
pub(super) enum CliCommand {
    /// Count a log's cases, activities, paths and variants
    Stats(Box<StatsArguments>),
    /// Draw a log's process map, a model or a workspace, as SVG, PNG, PDF or JSON
    Map(Box<MapArguments>),
    /// Draw logs, views of one log, or models side by side
    Compare(Box<CompareArguments>),
    /// Check which cases follow a model, and say how the others leave it
    Check(Box<CheckArguments>),
    /// Draw the process tree of a log or of a PTML file, folded; OUT may also end in .ptml, .bpmn
    /// or .pnml
    Tree(Box<TreeArguments>),
    /// Draw one case or variant as a folded timeline
    Timeline(Box<TimelineArguments>),
    /// Write the filtered log as CSV or XES, or one of its tables as CSV
    Export(Box<ExportArguments>),
    /// Write the named views of a workspace as one PDF, a page for each
    Report(Box<ReportArguments>),
    /// Draw each graph on standard input with a log's stable layout
    ///
    /// A line such as {"edges": [[null, "a", 10], ["a", null, 10]]} gets one line of JSON in reply.
    Layout(Box<PipeArguments>),
}

#[derive(Debug, Args)]
pub(super) struct WindowArguments {
    /// A log, a model or a workspace to open in the window. Several are compared; with none, the
    /// window offers your last work, or at first the built-in sample
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) view: ViewArguments,
    #[command(flatten)]
    pub(super) import: ImportArguments,
    #[command(flatten)]
    pub(super) filters: FilterArguments,
}

#[derive(Debug, Args)]
pub(super) struct InputArguments {
    /// An event log (CSV, Excel, Parquet, JSON Lines, XES, MXML or OCEL, plain or in gzip or zip), a
    /// folder of them, - for standard input, or trino://USER@HOST:PORT/CATALOG/SCHEMA/TABLE; `map`
    /// also takes a model or a workspace
    #[arg(value_name = "LOG")]
    pub(super) file: PathBuf,
    #[command(flatten)]
    pub(super) import: ImportArguments,
}

impl InputArguments {
    /// Returns every file that the log is read from.
    pub(super) fn files(&self) -> Vec<PathBuf> {
        formats::input_files(Some(&self.file), &self.import.to_options())
    }
}

#[derive(Debug, Args)]
pub(super) struct StatsArguments {
    /// Write all statistics as JSON
    #[arg(long)]
    pub(super) json: bool,
    #[command(flatten)]
    pub(super) input: InputArguments,
    #[command(flatten)]
    pub(super) filters: FilterArguments,
}

#[derive(Debug, Args)]
pub(super) struct ViewArguments {
    /// Keep this percentage of the activities, the most frequent first [default: automatic]
    #[arg(long, value_name = "0..100", value_parser = percentage)]
    activities: Option<f32>,
    /// Show this percentage of the paths, besides those that connect the activities [default:
    /// automatic]
    #[arg(long, value_name = "0..100", value_parser = percentage)]
    paths: Option<f32>,
    /// Draw the paths of this type of an object-centric log; it can be repeated [default: the main
    /// types]
    #[arg(long, value_name = "TYPE")]
    object_type: Vec<String>,
    /// The metric that the numbers, colours and widths show
    #[arg(long, value_name = "NAME", value_enum, default_value_t)]
    metric: Metric,
    /// A second metric, shown in small type
    #[arg(long, value_name = "NAME", value_enum, hide_possible_values = true)]
    second_metric: Option<Metric>,
    #[command(flatten)]
    pub(super) layout: LayoutArguments,
}

impl ViewArguments {
    pub(super) fn request(&self, filters: Filters) -> Result<ViewRequest, SavedFileError> {
        let sliders = Sliders {
            activities: self.activities,
            paths: self.paths,
        };
        let metrics = Metrics {
            first: self.metric,
            second: self.second_metric,
        };
        Ok(ViewRequest {
            filters,
            sliders,
            object_types: (!self.object_type.is_empty())
                .then(|| self.object_type.iter().cloned().collect()),
            metrics,
            layout: self.layout.to_options()?,
            ..ViewRequest::default()
        })
    }

    /// Returns the flags that were given and that apply to neither a tree nor a timeline.
    pub(super) fn map_only_flags(&self) -> Vec<&'static str> {
        let mut given = Vec::new();
        if self.paths.is_some() {
            given.push("--paths");
        }
        if self.metric != Metric::default() {
            given.push("--metric");
        }
        if self.second_metric.is_some() {
            given.push("--second-metric");
        }
        given.extend(self.layout.map_only_flags());
        given
    }
}

#[derive(Debug, Args)]
pub(super) struct PictureArguments {
    /// The file to write; it ends in .svg, .png, .pdf or .json
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: PathBuf,
    #[command(flatten)]
    pub(super) view: ViewArguments,
    /// The colour theme
    #[arg(long, value_enum, default_value_t)]
    pub(super) theme: Theme,
    /// The pixels per point of a PNG
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SCALE, value_parser = scale)]
    pub(super) scale: f64,
}

impl PictureArguments {
    pub(super) fn export(&self) -> PictureExport {
        PictureExport {
            path: self.output.clone(),
            theme: self.theme,
            scale: self.scale,
        }
    }
}

#[derive(Debug, Args)]
#[command(mut_arg(MODEL_LINKS, |flag| flag.long("model-links")))]
pub(super) struct CompareArguments {
    /// Logs or models, from left to right. One log is compared with itself
    #[arg(value_name = "FILE", required = true)]
    pub(super) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) picture: PictureArguments,
    /// How linked nodes are aligned
    #[arg(long, value_name = "MODE", value_enum, default_value_t)]
    pub(super) align: Alignment,
    /// Colour logs by how they differ, not by frequency
    #[arg(long, value_name = "MEASURE", value_enum)]
    pub(super) difference: Option<DifferenceMeasure>,
    /// For the first pane alone: a file of filters, or flags in quotes, as in --left "--since
    /// 2024-01-01"
    #[arg(long, value_name = "FILTERS", allow_hyphen_values = true, value_parser = flags_or_file)]
    pub(super) left: Option<FilterArguments>,
    /// For the last pane alone: a file of filters, or flags in quotes
    #[arg(long, value_name = "FILTERS", allow_hyphen_values = true, value_parser = flags_or_file)]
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
    /// Draw the links of equal names also where nearly all nodes have one
    #[arg(long)]
    pub(super) all_links: bool,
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
    pub(super) import: ImportArguments,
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
    /// Let a workspace connect to this server without asking
    #[arg(long, value_name = "HOST:PORT")]
    pub(super) connect: Vec<String>,
    #[command(flatten)]
    pub(super) input: InputArguments,
    #[command(flatten)]
    pub(super) filters: FilterArguments,
}

/// Hides the flags of [`ViewArguments::map_only_flags`] from a subcommand's help.
pub(super) fn hide_if_map_only(flag: clap::Arg) -> clap::Arg {
    let map_only = [
        "connect",
        "paths",
        "object_type",
        "metric",
        "second_metric",
        "layout",
        "direction",
        "columns",
        "hide_shortcuts",
        "collapse",
    ];
    let is_hidden = map_only.contains(&flag.get_id().as_str());
    flag.hide(is_hidden)
}

fn percentage(text: &str) -> Result<f32, &'static str> {
    text.parse()
        .ok()
        .filter(|value| (0.0..=100.0).contains(value))
        .ok_or("write a number from 0 to 100")
}

pub(super) fn scale(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value: &f64| value.is_finite() && *value > 0.0)
        .ok_or("write a number above 0")
}
