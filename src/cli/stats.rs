//! `plumbline stats`.

use std::io::{self, BufWriter, Write};

use serde::Serialize;

use super::arguments::StatsArguments;
use super::{CliError, console, reading};
use crate::filter::{self, FilteredLog};
use crate::log::{Finding, Remedy};
use crate::mining::LogStats;
use crate::support::durations::TimeBasis;
use crate::support::human::{counted, number, printable, share, shortened};
use crate::support::timings::Timings;

/// Each list of the plain-text summary has at most this many rows.
const MAX_ROWS: usize = 10;
const MIN_DETAIL_WIDTH: usize = 9;

#[derive(Serialize)]
struct StatsJson<'a> {
    format: &'static str,
    /// Whether the durations are working time.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    working_time: bool,
    #[serde(flatten)]
    stats: &'a LogStats<'a>,
    warnings: Vec<FindingJson<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    changes: Vec<FindingJson<'a>>,
}

#[derive(Serialize)]
struct FindingJson<'a> {
    message: &'a str,
    count: Option<u64>,
    examples: Vec<ExampleJson<'a>>,
    fix: Option<Remedy>,
}

#[derive(Serialize)]
struct ExampleJson<'a> {
    file: Option<&'a str>,
    line: u64,
    text: &'a str,
}

impl<'a> FindingJson<'a> {
    fn new(finding: &'a Finding) -> Self {
        let examples = finding.examples.iter().map(|example| ExampleJson {
            file: example.place.file.as_deref(),
            line: example.place.line,
            text: &example.text,
        });
        Self {
            message: &finding.message,
            count: finding.count,
            examples: examples.collect(),
            fix: finding.remedy,
        }
    }
}

pub(super) fn run(arguments: &StatsArguments, timings: &mut Timings) -> Result<(), CliError> {
    let filters = arguments
        .filters
        .to_filters(&arguments.input.import.to_options())?;
    let import = reading::log(&arguments.input, timings)?;
    console::warn_about_unknown_values(&filter::unknown_values(&import.log, &filters));
    let FilteredLog { log, selection } = reading::filtered(&import.log, &filters, timings)?;
    console::warn_about_working_time(log.share_in_working_time());
    let basis = log.clock().basis();
    let stats = timings.measure("count", || LogStats::new(&log, &selection));
    let mut out = BufWriter::new(io::stdout().lock());
    if arguments.json {
        let report = &import.report;
        let json = StatsJson {
            format: "plumbline-stats/1",
            working_time: basis.is_working(),
            stats: &stats,
            warnings: report.warnings.iter().map(FindingJson::new).collect(),
            changes: report.changes.iter().map(FindingJson::new).collect(),
        };
        serde_json::to_writer(&mut out, &json).map_err(io::Error::from)?;
        writeln!(out)?;
    } else {
        summarise(&stats, import.log.case_count() as u64, basis, &mut out)?;
    }
    Ok(out.flush()?)
}

/// One row of a list in the plain-text summary.
struct SummaryRow {
    count: u64,
    detail: String,
    name: String,
}

fn summarise(
    stats: &LogStats<'_>,
    all_cases: u64,
    basis: TimeBasis,
    out: &mut impl Write,
) -> io::Result<()> {
    if stats.cases < all_cases {
        write!(out, "{} of ", number(stats.cases))?;
    }
    let totals = [
        counted(all_cases, "case"),
        counted(stats.events, "event"),
        counted(stats.activities.len() as u64, "activity"),
        counted(stats.variants.len() as u64, "variant"),
    ];
    writeln!(out, "{}", totals.join(", "))?;
    let activities = stats.activities.iter().map(|activity| SummaryRow {
        count: activity.count,
        detail: share(activity.cases, stats.cases),
        name: activity.name.to_owned(),
    });
    write_list(out, ["count", "of cases", "Activity"], activities.collect())?;
    let paths = stats.edges.iter().filter_map(|edge| {
        Some(SummaryRow {
            count: edge.count,
            detail: edge
                .seconds
                .map(|seconds| basis.format(seconds.median))
                .unwrap_or_default(),
            name: format!("{} → {}", edge.from?, edge.to?),
        })
    });
    write_list(out, ["count", "median", "Path"], paths.collect())?;
    let variants = stats.variants.iter().map(|variant| SummaryRow {
        count: variant.cases,
        detail: share(variant.cases, stats.cases),
        name: variant.activities.join(" → "),
    });
    write_list(out, ["cases", "share", "Variant"], variants.collect())
}

fn write_list(out: &mut impl Write, headings: [&str; 3], rows: Vec<SummaryRow>) -> io::Result<()> {
    let details = rows
        .iter()
        .take(MAX_ROWS)
        .map(|row| row.detail.chars().count());
    let width = details.fold(MIN_DETAIL_WIDTH, usize::max);
    if !rows.is_empty() {
        let [count, detail, name] = headings;
        writeln!(out, "\n{count:>11} {detail:>width$}  {name}")?;
    }
    for row in rows.iter().take(MAX_ROWS) {
        let name = shortened(&printable(&row.name), 140);
        writeln!(
            out,
            "{:>11} {:>width$}  {name}",
            number(row.count),
            row.detail
        )?;
    }
    if rows.len() > MAX_ROWS {
        writeln!(
            out,
            "{:23}and {} more",
            "",
            number((rows.len() - MAX_ROWS) as u64)
        )?;
    }
    Ok(())
}
