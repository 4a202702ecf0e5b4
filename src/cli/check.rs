//! `plumbline check`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;

use super::arguments::{InputArguments, scale};
use super::error::CliError;
use super::filter_flags::FilterArguments;
use super::{console, map, reading};
use crate::analysis::conformance_json::ConformanceJson;
use crate::analysis::document::conformance::{ConformanceReport, ConformanceRequest};
use crate::analysis::export::{self, DEFAULT_SCALE, ExportFormat, PictureExport};
use crate::analysis::{
    ComparisonRequest, Document, FileOrigin, LogRequest, PaneRequest, Subject, ViewRequest,
};
use crate::scene::theme::Theme;
use crate::support::human::{number, printable, share};
use crate::support::job::Job;
use crate::support::timings::Timings;

/// The plain-text summary lists at most this many deviations.
const MAX_ROWS: usize = 20;

#[derive(Debug, Args)]
#[command(mut_arg("model_diagram", |flag| flag.visible_alias("diagram")))]
pub(super) struct CheckArguments {
    /// Write the figures, the deviations and the alignment of each variant as JSON
    #[arg(long)]
    json: bool,
    /// Also draw the model with its figures; the name ends in .svg, .png, .pdf or .json
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The colour theme
    #[arg(long, value_enum, default_value_t)]
    theme: Theme,
    /// The pixels per point of a PNG
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SCALE, value_parser = scale)]
    scale: f64,
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    filters: FilterArguments,
}

pub(super) fn run(arguments: &CheckArguments, timings: &mut Timings) -> Result<(), CliError> {
    let CheckArguments { input, output, .. } = arguments;
    if let Some(output) = output {
        ExportFormat::from_path(output, &ExportFormat::PICTURES)?;
        let log_files = input.files();
        export::refuse_to_overwrite_inputs(output, arguments.filters.files().chain(&log_files))?;
    }
    let options = input.import.to_options();
    let filters = arguments.filters.to_filters(&options)?;
    if filters.model().is_none() {
        return Err(CliError::usage("check needs a model: pass --model FILE"));
    }
    if filters.perspective().is_some() {
        console::warn("--perspective has no effect on a check, which is of activities");
    }
    let document = Arc::new(Document::new(reading::log(input, timings)?, timings));
    console::warn_about_unknown_values(&document.unknown_values(&filters));
    reading::check(&document, &filters, timings)?;
    let job = Job::default();
    let request = ConformanceRequest {
        filters: filters.clone(),
    };
    let report = timings.measure("count", || request.answer(&document, &job))?;
    if report.totals.cases == 0 {
        console::warn(map::NO_CASE_MATCHES);
    }
    if let Some(path) = output {
        let mut view = ViewRequest {
            filters,
            ..ViewRequest::default()
        };
        view.layout.shows_model = true;
        let pane = PaneRequest {
            title: FileOrigin::File(input.file.clone()).title(&options),
            subject: Subject::Log(document),
            view,
        };
        let picture = PictureExport {
            path: path.clone(),
            theme: arguments.theme,
            scale: arguments.scale,
        };
        let drawn = ComparisonRequest::new(vec![pane]).compare(&job, timings)?;
        timings.measure("export", || picture.write(&drawn))?;
    }
    let mut out = BufWriter::new(io::stdout().lock());
    if arguments.json {
        serde_json::to_writer(&mut out, &ConformanceJson::new(&report)).map_err(io::Error::from)?;
        writeln!(out)?;
    } else {
        summarise(&report, &mut out)?;
    }
    Ok(out.flush()?)
}

fn summarise(report: &ConformanceReport, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{}", report.totals.sentence())?;
    let rows = &report.deviations[..report.deviations.len().min(MAX_ROWS)];
    let extra_times = rows.iter().map(|row| row.describe_extra_time(report.basis));
    let extra_times = Vec::from_iter(extra_times.map(Option::unwrap_or_default));
    let heading = "median duration";
    let widths = extra_times.iter().map(|text| text.chars().count());
    let width = widths.fold(heading.len(), usize::max);
    if !rows.is_empty() {
        writeln!(
            out,
            "\n{:>11} {:>7}  {heading:>width$}  Deviation",
            "cases", "share"
        )?;
    }
    for (row, extra_time) in rows.iter().zip(&extra_times) {
        writeln!(
            out,
            "{:>11} {:>7}  {extra_time:>width$}  {}",
            number(row.cases),
            share(row.cases, report.totals.cases),
            printable(&row.deviation.sentence())
        )?;
    }
    match report.deviations.len() - rows.len() {
        0 => Ok(()),
        others => writeln!(out, "and {} more; --json lists all", number(others as u64)),
    }
}
