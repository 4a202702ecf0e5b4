//! `plumbline stats`.

use std::io::{self, BufWriter, Seek, Write};
use std::sync::Arc;

use serde::Serialize;

use super::arguments::StatsArguments;
use super::{CliError, console, reading};
use crate::analysis::Document;
use crate::filter::{self, FilteredLog, Filters};
use crate::log::objects::ObjectTypeRole;
use crate::log::{Finding, FlattenedType, ImportReport, Remedy};
use crate::mining::LogStats;
use crate::mining::objects::ObjectLogStats;
use crate::support::durations::TimeBasis;
use crate::support::human::{counted, number, printable, share, shortened};
use crate::support::job::Job;
use crate::support::timings::Timings;

/// Each list of the plain-text summary has at most this many rows.
const MAX_ROWS: usize = 10;
const MIN_DETAIL_WIDTH: usize = 9;
const MAX_NAME_WIDTH: usize = 140;
/// Names begin here if the details take no more than their minimum width.
const NAME_INDENT: usize = 23;

#[derive(Serialize)]
struct StatsJson<'a, Stats> {
    format: &'static str,
    /// Whether the durations are working time.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    working_time: bool,
    #[serde(flatten)]
    stats: &'a Stats,
    #[serde(skip_serializing_if = "Option::is_none")]
    flattening: Option<&'a FlattenedType>,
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
    let input = &arguments.input;
    if let Some(document) = reading::on_server(&input.file, &input.import.to_options(), timings)? {
        return run_on_server(&document, &filters, arguments.json, timings);
    }
    let import = reading::any_log(&arguments.input, timings)?;
    console::warn_about_unknown_values(&filter::unknown_values(&import.log, &filters));
    let FilteredLog { log, selection } = reading::filtered(&import.log, &filters, timings)?;
    console::warn_about_working_time(log.share_in_working_time());
    let basis = log.clock().basis();
    let report = &import.report;
    let mut out = BufWriter::new(io::stdout().lock());
    if let Some(objects) = log.objects() {
        let stats = timings.measure("count", || ObjectLogStats::new(&log, objects, &selection));
        if arguments.json {
            StatsJson::new("plumbline-object-stats/1", &stats, basis, report).write(&mut out)?;
        } else {
            summarise_objects(&stats, &mut out)?;
        }
    } else {
        let stats = timings.measure("count", || LogStats::new(&log, &selection));
        if arguments.json {
            StatsJson::new("plumbline-stats/1", &stats, basis, report).write(&mut out)?;
        } else {
            summarise(
                &stats,
                import.log.case_count() as u64,
                stats.variants.len(),
                basis,
                &mut out,
            )?;
        }
    }
    Ok(out.flush()?)
}

fn run_on_server(
    document: &Arc<Document>,
    filters: &Filters,
    is_json: bool,
    timings: &mut Timings,
) -> Result<(), CliError> {
    let job = &Job::default();
    let document = document.reshaped(filters, job, timings)?;
    console::warn_about_working_time(document.share_in_working_time());
    let Some(stats) = timings.measure("count", || document.server_stats(filters, MAX_ROWS, job))?
    else {
        return Ok(());
    };
    let basis = filters.time_basis();
    let mut out = io::stdout().lock();
    if !is_json {
        return Ok(summarise(
            &stats.top,
            stats.all_cases(),
            stats.variant_count,
            basis,
            &mut out,
        )?);
    }
    // A query can fail halfway, and must then leave no half of the JSON.
    let mut spool = BufWriter::new(tempfile::tempfile()?);
    let written =
        StatsJson::new("plumbline-stats/1", &stats, basis, &document.report).write(&mut spool);
    if let Some(failure) = stats.take_failure() {
        return Err(failure.into());
    }
    written?;
    spool.rewind()?;
    io::copy(spool.get_mut(), &mut out)?;
    Ok(out.flush()?)
}

impl<'a, Stats: Serialize> StatsJson<'a, Stats> {
    fn new(
        format: &'static str,
        stats: &'a Stats,
        basis: TimeBasis,
        report: &'a ImportReport,
    ) -> Self {
        Self {
            format,
            working_time: basis.is_working(),
            stats,
            flattening: report.flattened_type.as_ref(),
            warnings: report.warnings.iter().map(FindingJson::new).collect(),
            changes: report.changes.iter().map(FindingJson::new).collect(),
        }
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        serde_json::to_writer(&mut *out, self)?;
        writeln!(out)
    }
}

/// One row of a list in the plain-text summary.
struct SummaryRow {
    count: u64,
    detail: String,
    name: String,
}

/// The headings above the three parts of each [`SummaryRow`].
#[derive(Clone, Copy)]
struct SummaryHeadings {
    count: &'static str,
    detail: &'static str,
    name: &'static str,
}

fn summarise(
    stats: &LogStats<'_>,
    all_cases: u64,
    variant_count: usize,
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
        counted(variant_count as u64, "variant"),
    ];
    writeln!(out, "{}", totals.join(", "))?;
    let activities = stats.activities.iter().map(|activity| SummaryRow {
        count: activity.count,
        detail: share(activity.cases, stats.cases),
        name: activity.name.to_owned(),
    });
    let headings = SummaryHeadings {
        count: "count",
        detail: "of cases",
        name: "Activity",
    };
    write_list(out, headings, &Vec::from_iter(activities))?;
    let paths = stats.edges.iter().filter_map(|edge| {
        Some(SummaryRow {
            count: edge.count,
            detail: edge
                .seconds
                .map(|seconds| seconds.format_median(basis))
                .unwrap_or_default(),
            name: format!("{} → {}", edge.from?, edge.to?),
        })
    });
    let headings = SummaryHeadings {
        count: "count",
        detail: "median",
        name: "Path",
    };
    write_list(out, headings, &Vec::from_iter(paths))?;
    let variants = stats.variants.iter().map(|variant| SummaryRow {
        count: variant.cases,
        detail: share(variant.cases, stats.cases),
        name: variant.activities.join(" → "),
    });
    let headings = SummaryHeadings {
        count: "cases",
        detail: "share",
        name: "Variant",
    };
    write_first_rows(out, headings, &Vec::from_iter(variants), variant_count)
}

fn summarise_objects(stats: &ObjectLogStats<'_>, out: &mut impl Write) -> io::Result<()> {
    let totals = [
        counted(stats.events, "event"),
        counted(stats.activities.len() as u64, "activity"),
        counted(stats.objects, "object"),
        counted(stats.object_types.len() as u64, "object type"),
    ];
    writeln!(out, "{}", totals.join(", "))?;
    // Every type is listed, because its name is what the flags for objects take.
    writeln!(out, "\n{:>11} {:>9}  Object type", "objects", "paths")?;
    for object_type in &stats.object_types {
        let role = match object_type.role {
            ObjectTypeRole::Main => " (on the first map)",
            ObjectTypeRole::Other => "",
            ObjectTypeRole::Shared => " (heavily shared)",
        };
        let objects = number(object_type.objects);
        let paths = number(object_type.edges.len() as u64);
        writeln!(
            out,
            "{objects:>11} {paths:>9}  {}{role}",
            printable(object_type.name)
        )?;
    }
    let activities = stats.activities.iter().map(|activity| SummaryRow {
        count: activity.count,
        detail: share(activity.count, stats.events),
        name: activity.name.to_owned(),
    });
    let headings = SummaryHeadings {
        count: "events",
        detail: "share",
        name: "Activity",
    };
    write_list(out, headings, &Vec::from_iter(activities))
}

fn write_list(
    out: &mut impl Write,
    headings: SummaryHeadings,
    rows: &[SummaryRow],
) -> io::Result<()> {
    write_first_rows(out, headings, rows, rows.len())
}

fn write_first_rows(
    out: &mut impl Write,
    headings: SummaryHeadings,
    rows: &[SummaryRow],
    row_count: usize,
) -> io::Result<()> {
    let details = rows
        .iter()
        .take(MAX_ROWS)
        .map(|row| row.detail.chars().count());
    let width = details.fold(MIN_DETAIL_WIDTH, usize::max);
    if !rows.is_empty() {
        let SummaryHeadings {
            count,
            detail,
            name,
        } = headings;
        writeln!(out, "\n{count:>11} {detail:>width$}  {name}")?;
    }
    for row in rows.iter().take(MAX_ROWS) {
        let name = shortened(&printable(&row.name), MAX_NAME_WIDTH);
        writeln!(
            out,
            "{:>11} {:>width$}  {name}",
            number(row.count),
            row.detail
        )?;
    }
    if row_count > MAX_ROWS {
        writeln!(
            out,
            "{:NAME_INDENT$}and {} more",
            "",
            number((row_count - MAX_ROWS) as u64)
        )?;
    }
    Ok(())
}
