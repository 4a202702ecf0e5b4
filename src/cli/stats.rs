//! `plumbline stats`.

use std::io::{self, BufWriter, Write};

use serde::Serialize;

use super::CliError;
use super::arguments::StatsArguments;
use crate::filter;
use crate::mining::Stats;
use crate::support::human::{counted, duration, number, printable, share, shortened};
use crate::support::timings::Timings;

/// The rows of each list in the summary for people.
const SHOWN: usize = 10;

#[derive(Serialize)]
struct StatsJson<'a> {
    format: &'static str,
    #[serde(flatten)]
    stats: &'a Stats<'a>,
    warnings: Vec<Message<'a>>,
}

#[derive(Serialize)]
struct Message<'a> {
    message: &'a str,
}

pub(super) fn run(arguments: &StatsArguments, timings: &mut Timings) -> Result<(), CliError> {
    let filters = arguments
        .filters
        .to_filters(&arguments.input.import.to_options())?;
    let import = super::reading::log(&arguments.input, timings)?;
    super::filters::warn_of_unknown_values(&import.log, &filters);
    let selection = timings.measure("filter", || filter::select(&import.log, &filters))?;
    let stats = timings.measure("count", || Stats::new(&import.log, &selection));
    let mut out = BufWriter::new(io::stdout().lock());
    if arguments.json {
        let warnings = import
            .report
            .warnings
            .iter()
            .map(|message| Message { message })
            .collect();
        let json = StatsJson {
            format: "plumbline-stats/1",
            stats: &stats,
            warnings,
        };
        serde_json::to_writer(&mut out, &json).map_err(io::Error::from)?;
        writeln!(out)?;
    } else {
        summarise(&stats, import.log.case_count() as u64, &mut out)?;
    }
    Ok(out.flush()?)
}

fn summarise(stats: &Stats<'_>, all_cases: u64, out: &mut impl Write) -> io::Result<()> {
    let kept = if stats.cases < all_cases {
        format!("{} of ", number(stats.cases))
    } else {
        String::new()
    };
    let counts = [
        (all_cases, "case"),
        (stats.events, "event"),
        (stats.activities.len() as u64, "activity"),
        (stats.variants.len() as u64, "variant"),
    ];
    writeln!(
        out,
        "{kept}{}",
        counts.map(|(count, noun)| counted(count, noun)).join(", ")
    )?;
    let activities = stats.activities.iter().map(|row| {
        (
            row.count,
            share(row.cases, stats.cases),
            row.name.to_owned(),
        )
    });
    list(out, ["count", "of cases", "Activity"], activities.collect())?;
    let edges = stats.edges.iter().filter_map(|row| {
        let median = row
            .seconds
            .map(|seconds| duration(seconds.median))
            .unwrap_or_default();
        Some((row.count, median, format!("{} → {}", row.from?, row.to?)))
    });
    list(out, ["count", "median", "Path"], edges.collect())?;
    let variants = stats.variants.iter().map(|row| {
        (
            row.cases,
            share(row.cases, stats.cases),
            row.activities.join(" → "),
        )
    });
    list(out, ["cases", "share", "Variant"], variants.collect())
}

fn list(
    out: &mut impl Write,
    [first, second, third]: [&str; 3],
    rows: Vec<(u64, String, String)>,
) -> io::Result<()> {
    if !rows.is_empty() {
        writeln!(out, "\n{first:>11} {second:>9}  {third}")?;
    }
    for (count, figure, name) in rows.iter().take(SHOWN) {
        writeln!(
            out,
            "{:>11} {figure:>9}  {}",
            number(*count),
            shortened(&printable(name), 140)
        )?;
    }
    if rows.len() > SHOWN {
        writeln!(
            out,
            "{:23}and {} more",
            "",
            number((rows.len() - SHOWN) as u64)
        )?;
    }
    Ok(())
}
