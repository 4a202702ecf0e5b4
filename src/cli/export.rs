//! `plumbline export`.

use std::path::PathBuf;
use std::sync::Arc;

use clap::Args;

use super::arguments::InputArguments;
use super::filters::FilterArguments;
use super::{CliError, print_to_stderr, reading};
use crate::analysis::Document;
use crate::analysis::export::{self, ExportFormat};
use crate::analysis::tables::{FilteredCases, TableKind};
use crate::filter;
use crate::support::timings::Timings;

#[derive(Debug, Args)]
pub(super) struct ExportArguments {
    /// The file to write; it ends in .csv, .xes or .xes.gz
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Write a table in place of the events, as CSV: variants, cases, activities, paths or values:KEY
    #[arg(long, value_name = "NAME", value_parser = topic)]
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
    export::refuse_to_overwrite_inputs(output, filters.saved.iter().chain([&input.file]))?;
    let (filters, import) = (
        filters.to_filters(&input.import.to_options())?,
        reading::log(input, timings)?,
    );
    super::filters::warn_of_unknown_values(&import.log, &filters);
    if let Some(topic) = table {
        let listing = FilteredCases::new(Arc::new(Document::new(import, timings)), &filters)?;
        let table = timings.measure("count", || listing.table(topic))?;
        return Ok(timings.measure("export", || {
            export::write_with(output, |out| {
                table.write_csv(&listing.document.log, 0..table.rows, out)
            })
        })?);
    }
    let selection = timings.measure("filter", || filter::select(&import.log, &filters))?;
    let warning = timings.measure("export", || {
        export::write_log(output, &import.log, &selection)
    })?;
    warning.inspect(|warning| print_to_stderr(&format!("warning: {warning}")));
    Ok(())
}

fn topic(name: &str) -> Result<TableKind, &'static str> {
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
