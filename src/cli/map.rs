//! `plumbline map`.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};

use super::arguments::MapArguments;
use super::{CliError, print_to_stderr, reading};
use crate::analysis::export::{self, ExportFormat};
use crate::analysis::workspace::Workspace;
use crate::analysis::{
    ComparisonRequest, LayoutKind, PaneRequest, Subject, TimelineSource, ViewRequest,
};
use crate::formats::ImportOptions;
use crate::support::job::Job;
use crate::support::timings::Timings;

pub(super) const NO_CASE: &str = "warning: no case matches the filters";

pub(super) fn run(arguments: &MapArguments, timings: &mut Timings) -> Result<(), CliError> {
    // Before the import, which may take a while.
    ExportFormat::from_path(&arguments.picture.output, &ExportFormat::PICTURES)?;
    if Workspace::is_at(&arguments.input.file) {
        return draw_workspace(arguments, timings);
    }
    draw(arguments, pane(arguments, timings)?, timings)
}

/// The file, as the flags ask to see it.
pub(super) fn pane(
    arguments: &MapArguments,
    timings: &mut Timings,
) -> Result<PaneRequest, CliError> {
    let (file, view) = (&arguments.input.file, view(arguments)?);
    let subject = reading::subject(
        file,
        &arguments.input.import.to_options(),
        arguments.diagram,
        timings,
    )?;
    match &subject {
        Subject::Log(document) => {
            super::filters::warn_of_unknown_values(&document.log, &view.filters)
        }
        Subject::Model(_) if !view.filters.is_empty() => return Err(reading::no_cases(file)),
        Subject::Model(_) => {}
    }
    Ok(PaneRequest {
        title: String::new(),
        subject,
        view,
    })
}

pub(super) fn draw(
    arguments: &MapArguments,
    pane: PaneRequest,
    timings: &mut Timings,
) -> Result<(), CliError> {
    let alone = ComparisonRequest::new(vec![pane]).compare(&Job::default(), timings)?;
    if let (Some(summary), view) = (&alone.summaries[0], &alone.request.panes[0].view) {
        let coverages = [
            (summary.activities, view.sliders.activities),
            (summary.paths, view.sliders.paths),
        ];
        let is_simplified = coverages
            .iter()
            .any(|(coverage, asked)| asked.is_none() && coverage.shown < coverage.all);
        if summary.cases() == 0
            && !matches!(
                view.layout.kind,
                Some(LayoutKind::Timeline(TimelineSource::Case(_)))
            )
        {
            print_to_stderr(NO_CASE);
        } else if view.layout.kind == Some(LayoutKind::Tree) && !timings.is_printed {
            let lost = summary.noise_note(&alone.scene.panes[0].scene);
            lost.inspect(|lost| print_to_stderr(&format!("note: {lost}; --noise 0 keeps all")));
        } else if io::stderr().is_terminal() && is_simplified && view.layout.draws_graph() {
            let [activities, paths] =
                coverages.map(|(coverage, _)| format!("{} of {}", coverage.shown, coverage.all));
            print_to_stderr(&format!(
                "showing {activities} activities and {paths} paths; --activities 100 --paths 100 shows all"
            ));
        }
    }
    Ok(timings.measure("export", || {
        arguments.picture.export().write_comparison(&alone)
    })?)
}

fn view(arguments: &MapArguments) -> Result<ViewRequest, CliError> {
    let columns = arguments.picture.view.layout.file();
    export::refuse_to_overwrite_inputs(
        &arguments.picture.output,
        arguments
            .filters
            .saved
            .iter()
            .chain(&columns)
            .chain([&arguments.input.file]),
    )?;
    Ok(arguments.picture.view.request(
        arguments
            .filters
            .to_filters(&arguments.input.import.to_options())?,
    )?)
}

/// The page that was in front when it was saved.
fn draw_workspace(arguments: &MapArguments, timings: &mut Timings) -> Result<(), CliError> {
    if view(arguments)? != ViewRequest::default()
        || arguments.input.import.to_options() != ImportOptions::default()
        || arguments.diagram.is_some()
    {
        return Err(CliError::Usage(
            "a workspace is drawn as it was saved, so only --theme and --scale apply".to_owned(),
        ));
    }
    let (workspace, warnings) = Workspace::open(
        &arguments.input.file,
        &BTreeMap::new(),
        &Job::default(),
        timings,
    )?;
    reading::warn(&arguments.input.file, &warnings);
    export::refuse_to_overwrite_inputs(
        &arguments.picture.output,
        workspace.files.iter().filter_map(|file| file.origin.path()),
    )?;
    let comparison = workspace.pages[workspace.shown]
        .clone()
        .unwrap_or_default()
        .compare(&Job::default(), timings)?;
    Ok(timings.measure("export", || {
        arguments.picture.export().write_comparison(&comparison)
    })?)
}
