//! `plumbline tree` and `plumbline timeline`.

use std::num::NonZeroUsize;

use clap::{Arg, Args};

use super::arguments::MapArguments;
use super::{CliError, map, print_to_stderr, reading};
use crate::analysis::export::{self, ExportFormat};
use crate::analysis::{LayoutKind, PaneRequest, Subject, TimelineSource};
use crate::support::human::counted;
use crate::support::job::Job;
use crate::support::timings::Timings;
use crate::{filter, mining};

#[derive(Debug, Args)]
#[command(mut_args = hide_if_of_maps)]
pub(super) struct TreeArguments {
    /// The share of rare behaviour that the miner may leave out; at 0 every case fits the tree
    #[arg(long, value_name = "0..1", default_value_t = 0.2, value_parser = noise)]
    noise: f64,
    #[command(flatten)]
    map: MapArguments,
}

#[derive(Debug, Args)]
#[command(mut_args = hide_if_of_maps)]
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
    #[command(flatten)]
    map: MapArguments,
}

pub(super) fn tree(
    TreeArguments {
        noise,
        map: arguments,
    }: &TreeArguments,
    timings: &mut Timings,
) -> Result<(), CliError> {
    let format = ExportFormat::from_path(
        &arguments.picture.output,
        &[&ExportFormat::PICTURES[..], &[ExportFormat::Ptml]].concat(),
    )?;
    let mut pane = pane(arguments, "a tree", timings)?;
    if matches!(&pane.subject, Subject::Model(diagram) if !diagram.has_tree()) {
        return Err(CliError::new(
            format!(
                "{} is neither a log nor a process tree",
                arguments.input.file.display()
            ),
            Some("plumbline map draws it".to_owned()),
        ));
    }
    let view = &mut pane.view;
    (view.layout.kind, view.layout.noise) = (Some(LayoutKind::Tree), *noise);
    view.sliders.activities.get_or_insert(100.0);
    if format == ExportFormat::Ptml {
        if let Subject::Log(document) = &pane.subject
            && filter::select(&document.log, &pane.view.filters)?
                .cases
                .is_clear()
        {
            print_to_stderr(map::NO_CASE);
        }
        return Ok(export::write_tree(
            &arguments.picture.output,
            &pane,
            &Job::default(),
            timings,
        )?);
    }
    map::draw(arguments, pane, timings)
}

pub(super) fn timeline(
    arguments: &TimelineArguments,
    timings: &mut Timings,
) -> Result<(), CliError> {
    ExportFormat::from_path(&arguments.map.picture.output, &ExportFormat::PICTURES)?;
    let mut pane = pane(&arguments.map, "a timeline", timings)?;
    let PaneRequest {
        subject: Subject::Log(document),
        view,
        ..
    } = &mut pane
    else {
        return Err(reading::no_cases(&arguments.map.input.file));
    };
    let source = match arguments.variant {
        Some(number) => {
            let variants = mining::selected_variants(
                &document.log,
                &filter::select(&document.log, &view.filters)?,
            );
            let lacking = || {
                CliError::new(
                    format!(
                        "there is no variant {number}: these cases have {}",
                        counted(variants.len() as u64, "variant")
                    ),
                    None,
                )
            };
            TimelineSource::Variant(
                document.log.names(
                    &variants
                        .get(number.get() - 1)
                        .ok_or_else(lacking)?
                        .activities,
                ),
            )
        }
        None => TimelineSource::Case(arguments.case_id.clone().unwrap_or_default()),
    };
    view.layout.kind = Some(LayoutKind::Timeline(source));
    map::draw(&arguments.map, pane, timings)
}

fn pane(
    arguments: &MapArguments,
    what: &str,
    timings: &mut Timings,
) -> Result<PaneRequest, CliError> {
    for flag in arguments.picture.view.of_maps_only() {
        print_to_stderr(&format!("warning: {flag} has no effect on {what}"));
    }
    map::pane(arguments, timings)
}

fn hide_if_of_maps(flag: Arg) -> Arg {
    let of_maps = [
        "paths",
        "metric",
        "second_metric",
        "layout",
        "columns",
        "hide_shortcuts",
    ];
    let is_hidden = of_maps.contains(&flag.get_id().as_str());
    flag.hide(is_hidden)
}

fn noise(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value| (0.0..=1.0).contains(value))
        .ok_or("write a number from 0 to 1")
}
