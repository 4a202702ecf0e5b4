//! `plumbline timeline`.

use std::num::NonZeroUsize;
use std::sync::Arc;

use clap::Args;

use super::arguments::{MapArguments, hide_if_map_only};
use super::error::CliError;
use super::{map, reading};
use crate::analysis::document::variants::RankedVariantRequest;
use crate::analysis::export::ExportFormat;
use crate::analysis::{Document, LayoutKind, LogRequest, Subject, TimelineSource};
use crate::filter::Filters;
use crate::support::human::counted;
use crate::support::job::Job;
use crate::support::timings::Timings;

#[derive(Debug, Args)]
#[command(mut_args = hide_if_map_only)]
pub(super) struct TimelineArguments {
    /// The case to draw
    #[arg(
        long,
        value_name = "ID",
        required_unless_present = "variant",
        conflicts_with = "variant"
    )]
    case_id: Option<String>,
    /// The variant to draw with its median times, from 1 for the most frequent
    #[arg(long, value_name = "N")]
    variant: Option<NonZeroUsize>,
    /// Give each activity a row, with a bar on a time axis
    #[arg(long)]
    time_axis: bool,
    #[command(flatten)]
    map: MapArguments,
}

pub(super) fn run(arguments: &TimelineArguments, timings: &mut Timings) -> Result<(), CliError> {
    ExportFormat::from_path(&arguments.map.picture.output, &ExportFormat::PICTURES)?;
    map::warn_about_map_only_flags(&arguments.map, "a timeline");
    let mut pane = map::read_pane(&arguments.map, timings)?;
    reading::require_cases(&arguments.map.input.file, &pane.subject)?;
    let Subject::Log(document) = &pane.subject else {
        return Err(CliError::model_has_no_cases(&arguments.map.input.file));
    };
    let source = match arguments.variant {
        Some(number) => {
            TimelineSource::Variant(find_variant(document, &pane.view.filters, number)?)
        }
        None => TimelineSource::Case(arguments.case_id.clone().unwrap_or_default()),
    };
    pane.view.layout.kind = Some(LayoutKind::Timeline(source));
    pane.view.layout.has_time_axis = arguments.time_axis;
    map::draw(&arguments.map, pane, timings)
}

fn find_variant(
    document: &Arc<Document>,
    filters: &Filters,
    number: NonZeroUsize,
) -> Result<Vec<String>, CliError> {
    let request = RankedVariantRequest {
        filters: filters.clone(),
        rank: number.get() - 1,
    };
    let found = request.answer(document, &Job::default())?;
    found.activities.ok_or_else(|| {
        let variants = counted(found.variant_count as u64, "variant");
        CliError::new(
            format!("there is no variant {number}: these cases have {variants}"),
            None,
        )
    })
}
