//! `plumbline tree`.

use clap::Args;

use super::arguments::{MapArguments, hide_if_map_only};
use super::error::CliError;
use super::{console, map, reading};
use crate::analysis::document::statistics::CaseCountRequest;
use crate::analysis::export::ExportFormat;
use crate::analysis::{LayoutKind, LayoutOptions, LogRequest, Subject, tree_export};
use crate::support::job::Job;
use crate::support::timings::Timings;

#[derive(Debug, Args)]
#[command(mut_args = hide_if_map_only)]
pub(super) struct TreeArguments {
    /// The share of rare behaviour that the miner may leave out; at 0 every case fits the tree
    #[arg(long, value_name = "0..1", default_value_t = LayoutOptions::DEFAULT_NOISE, value_parser = noise)]
    noise: f64,
    #[command(flatten)]
    map: MapArguments,
}

pub(super) fn run(arguments: &TreeArguments, timings: &mut Timings) -> Result<(), CliError> {
    let output = &arguments.map.picture.output;
    let formats = [ExportFormat::PICTURES.as_slice(), &ExportFormat::TREES].concat();
    let format = ExportFormat::from_path(output, &formats)?;
    map::warn_about_map_only_flags(&arguments.map, "a tree");
    let mut pane = map::read_pane(&arguments.map, timings)?;
    reading::require_cases(&arguments.map.input.file, &pane.subject)?;
    if pane
        .subject
        .diagram()
        .is_some_and(|diagram| !diagram.has_tree())
    {
        return Err(CliError::new(
            format!(
                "{} is neither a log nor a process tree",
                arguments.map.input.file.display()
            ),
            Some("plumbline map draws it".to_owned()),
        ));
    }
    pane.view.layout.kind = Some(LayoutKind::Tree);
    pane.view.layout.noise = arguments.noise;
    pane.view.sliders.activities.get_or_insert(100.0);
    if !format.is_tree() {
        return map::draw(&arguments.map, pane, timings);
    }
    let job = Job::default();
    let case_count = CaseCountRequest {
        filters: pane.view.filters.clone(),
    };
    if let Subject::Log(document) = &pane.subject
        && case_count.answer(document, &job)? == 0
    {
        console::warn(map::NO_CASE_MATCHES);
    }
    if let Some(warning) = tree_export::write_tree(output, &pane, &job, timings)? {
        console::warn(&warning);
    }
    Ok(())
}

fn noise(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|value| (0.0..=1.0).contains(value))
        .ok_or("write a number from 0 to 1")
}
