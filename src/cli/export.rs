//! `plumbline export`.

use std::path::PathBuf;

use clap::Args;

use super::arguments::InputArguments;
use super::error::CliError;
use super::filter_flags::FilterArguments;
use super::{console, reading};
use crate::analysis::Document;
use crate::analysis::document::tables::{TableKind, TableRequest};
use crate::analysis::export::{self, ExportFormat};
use crate::filter;
use crate::support::job::Job;
use crate::support::timings::Timings;

#[derive(Debug, Args)]
pub(super) struct ExportArguments {
    /// The file to write; it ends in .csv, .xes or .xes.gz
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Write a table in place of the events, as CSV: variants, cases, activities, paths or
    /// values:KEY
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
    ExportFormat::from_path(
        output,
        if table.is_some() {
            &[ExportFormat::Csv]
        } else {
            &ExportFormat::LOGS
        },
    )?;
    export::refuse_to_overwrite_inputs(output, filters.saved.iter().chain(&input.files()))?;
    let filters = filters.to_filters(&input.import.to_options())?;
    let import = reading::log(input, timings)?;
    console::warn_about_unknown_values(&filter::unknown_values(&import.log, &filters));
    if let Some(kind) = table {
        let request = TableRequest::new(filters, kind.clone());
        return Ok(Document::new(import, timings).write_table(
            output,
            &request,
            &Job::default(),
            timings,
        )?);
    }
    let selection = timings.measure("filter", || filter::select(&import.log, &filters))?;
    if let Some(warning) = timings.measure("export", || {
        export::write_log(output, &import.log, &selection)
    })? {
        console::warn(warning);
    }
    Ok(())
}

fn table_kind(name: &str) -> Result<TableKind, &'static str> {
    Ok(match name {
        "variants" => TableKind::Variants,
        "cases" => TableKind::Cases,
        "activities" => TableKind::Activities,
        "paths" | "edges" => TableKind::Paths,
        _ => TableKind::Values(
            name.strip_prefix("values:")
                .ok_or("write variants, cases, activities, paths or values:KEY")?
                .to_owned(),
        ),
    })
}
