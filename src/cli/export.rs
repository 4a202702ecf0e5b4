//! `plumbline export`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;

use super::arguments::InputArguments;
use super::error::CliError;
use super::filter_flags::FilterArguments;
use super::{console, reading};
use crate::analysis::Document;
use crate::analysis::document::tables::{TableKind, TableRequest};
use crate::analysis::export::{self, ExportFormat};
use crate::filter::{self, FilteredLog, Filters};
use crate::support::job::Job;
use crate::support::timings::Timings;

#[derive(Debug, Args)]
pub(super) struct ExportArguments {
    /// The file to write; it ends in .csv, .xes or .xes.gz
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Write a table in place of the events, as CSV: variants, cases, activities, paths,
    /// values:KEY, or workload for the resource or workload:KEY for another attribute; with
    /// --model also deviations and alignments
    #[arg(long, value_name = "NAME", value_parser = table_kind)]
    table: Option<TableKind>,
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    filters: FilterArguments,
}

pub(super) fn run(
    ExportArguments {
        output,
        table,
        input,
        filters,
    }: &ExportArguments,
    timings: &mut Timings,
) -> Result<(), CliError> {
    let formats: &[ExportFormat] = if table.is_some() {
        &[ExportFormat::Csv]
    } else {
        &ExportFormat::LOGS
    };
    ExportFormat::from_path(output, formats)?;
    export::refuse_to_overwrite_inputs(output, filters.files().chain(&input.files()))?;
    let filters = filters.to_filters(&input.import.to_options())?;
    if matches!(table, Some(TableKind::Deviations | TableKind::Alignments))
        && filters.model().is_none()
    {
        return Err(CliError::usage("this table needs --model FILE"));
    }
    if let Some(document) = reading::on_server(&input.file, &input.import.to_options(), timings)? {
        if let Some(kind) = table {
            return write_table(&document, kind, filters, output, timings);
        }
        if let Some(warning) = document.write_log(output, &filters, &Job::default())? {
            console::warn(warning);
        }
        return Ok(());
    }
    let import = reading::log(input, timings)?;
    console::warn_about_unknown_values(&filter::unknown_values(&import.log, &filters));
    if let Some(kind) = table {
        let document = Arc::new(Document::new(import, timings));
        return write_table(&document, kind, filters, output, timings);
    }
    let FilteredLog { log, selection } = reading::filtered(&import.log, &filters, timings)?;
    if let Some(warning) =
        timings.measure("export", || export::write_log(output, &log, &selection))?
    {
        console::warn(warning);
    }
    Ok(())
}

fn write_table(
    document: &Arc<Document>,
    kind: &TableKind,
    filters: Filters,
    output: &Path,
    timings: &mut Timings,
) -> Result<(), CliError> {
    let kind = match kind {
        TableKind::Workload(key) if key.is_empty() => TableKind::Workload(resource_key(document)?),
        kind => kind.clone(),
    };
    reading::check(document, &filters, timings)?;
    let request = TableRequest::new(filters, kind);
    Ok(document.write_table(output, &request, &Job::default(), timings)?)
}

fn resource_key(document: &Document) -> Result<String, CliError> {
    let help = "name its column with --resource, or write --table workload:KEY";
    let key = document.resource_key().map(str::to_owned);
    key.ok_or_else(|| CliError::new("the log has no resource", Some(help.to_owned())))
}

/// The workload has an empty key until the log's resource is known.
fn table_kind(name: &str) -> Result<TableKind, &'static str> {
    Ok(match (name, name.split_once(':')) {
        ("variants", _) => TableKind::Variants,
        ("cases", _) => TableKind::Cases,
        ("activities", _) => TableKind::Activities,
        ("paths" | "edges", _) => TableKind::Paths,
        ("deviations", _) => TableKind::Deviations,
        ("alignments", _) => TableKind::Alignments,
        ("workload", _) => TableKind::Workload(String::new()),
        (_, Some(("workload", key))) => TableKind::Workload(key.to_owned()),
        (_, Some(("values", key))) => TableKind::Values(key.to_owned()),
        _ => {
            return Err(
                "write variants, cases, activities, paths, values:KEY, workload, workload:KEY, \
                 deviations or alignments",
            );
        }
    })
}
