//! `plumbline map`, and the drawing of one pane that `tree` and `timeline` share with it.

use std::io::{self, IsTerminal};

use super::arguments::MapArguments;
use super::error::CliError;
use super::{console, reading};
use crate::analysis::export::{self, ExportFormat};
use crate::analysis::workspace::{OpenedWorkspace, Workspace};
use crate::analysis::{
    ComparisonRequest, LayoutKind, PaneRequest, Subject, TimelineSource, ViewRequest, ViewSummary,
};
use crate::formats::ImportOptions;
use crate::scene::Scene;
use crate::support::human::printable;
use crate::support::job::Job;
use crate::support::timings::Timings;

pub(super) const NO_CASE_MATCHES: &str = "no case matches the filters";

pub(super) fn run(arguments: &MapArguments, timings: &mut Timings) -> Result<(), CliError> {
    // The output's name is checked before the import, which may take a while.
    ExportFormat::from_path(&arguments.picture.output, &ExportFormat::PICTURES)?;
    if Workspace::is_at(&arguments.input.file) {
        return draw_workspace(arguments, timings);
    }
    let pane = read_pane(arguments, timings)?;
    draw(arguments, pane, timings)
}

/// Reads the file, and returns the view of it that the flags ask for.
pub(super) fn read_pane(
    arguments: &MapArguments,
    timings: &mut Timings,
) -> Result<PaneRequest, CliError> {
    let file = &arguments.input.file;
    let view = view_request(arguments)?;
    let subject = reading::subject(
        file,
        &arguments.input.import.to_options(),
        arguments.diagram,
        timings,
    )?;
    let subject = subject.reshaped(&view.filters, &Job::default(), timings)?;
    if view.object_types.is_some()
        && subject
            .document()
            .is_none_or(|log| !log.is_object_centric())
    {
        console::warn(
            "--object-type has an effect only on an object-centric log that is not flattened",
        );
    }
    match &subject {
        Subject::Log(document) => {
            console::warn_about_unknown_values(&document.unknown_values(&view.filters));
            console::warn_about_working_time(document.share_in_working_time());
            reading::check(document, &view.filters, timings)?;
        }
        Subject::Model(_) if !view.filters.is_empty() => {
            return Err(CliError::model_has_no_cases(file));
        }
        Subject::Model(_) => {}
    }
    Ok(PaneRequest {
        title: super::connecting::title_of(file, &arguments.input.import.to_options()),
        subject,
        view,
    })
}

pub(super) fn draw(
    arguments: &MapArguments,
    pane: PaneRequest,
    timings: &mut Timings,
) -> Result<(), CliError> {
    let view = pane.view.clone();
    let mut request = ComparisonRequest::new(vec![pane]);
    super::diagram_flags::resolve(&mut request)?;
    let drawn = request.compare(&Job::default(), timings)?;
    if let Some(summary) = &drawn.summaries[0] {
        print_omissions(&view, summary, &drawn.scene.panes[0].scene, timings);
    }
    Ok(timings.measure("export", || arguments.picture.export().write(&drawn))?)
}

/// `picture` is what the subcommand draws, as in "a tree".
pub(super) fn warn_about_map_only_flags(arguments: &MapArguments, picture: &str) {
    for flag in arguments.picture.view.map_only_flags() {
        console::warn(format!("{flag} has no effect on {picture}"));
    }
}

/// Says what the picture of a log leaves out that the user did not ask to leave out.
fn print_omissions(view: &ViewRequest, summary: &ViewSummary, scene: &Scene, timings: &Timings) {
    let ViewSummary {
        activities, paths, ..
    } = summary;
    let is_simplified = (view.sliders.activities.is_none() && activities.shown < activities.all)
        || (view.sliders.paths.is_none() && paths.shown < paths.all);
    let ignores_filters = matches!(
        view.layout.kind,
        Some(LayoutKind::Timeline(TimelineSource::Case(_)))
    );
    if let Some(objects) = &summary.objects
        && !timings.is_printed
    {
        for note in objects.notes() {
            console::print_line(format!("note: {}", printable(&note)));
        }
    }
    if summary.objects.is_some() && scene.nodes.is_empty() {
        console::warn("no object of the chosen types matches the filters");
    } else if summary.cases() == 0 && !ignores_filters {
        console::warn(NO_CASE_MATCHES);
    } else if view.layout.kind == Some(LayoutKind::Tree) && !timings.is_printed {
        if let Some(note) = summary.noise_note(scene) {
            console::print_line(format!("note: {note}; --noise 0 keeps all"));
        }
    } else if io::stderr().is_terminal() && is_simplified && view.layout.draws_graph() {
        console::print_line(format!(
            "showing {} of {} activities and {} of {} paths; --activities 100 --paths 100 shows all",
            activities.shown, activities.all, paths.shown, paths.all
        ));
    }
}

fn view_request(arguments: &MapArguments) -> Result<ViewRequest, CliError> {
    let columns_file = arguments.picture.view.layout.columns_file();
    let log_files = arguments.input.files();
    let inputs = arguments
        .filters
        .files()
        .chain(&columns_file)
        .chain(&log_files);
    export::refuse_to_overwrite_inputs(&arguments.picture.output, inputs)?;
    let filters = arguments
        .filters
        .to_filters(&arguments.input.import.to_options())?;
    Ok(arguments.picture.view.request(filters)?)
}

/// Draws the page that was in front when the workspace was saved.
fn draw_workspace(arguments: &MapArguments, timings: &mut Timings) -> Result<(), CliError> {
    if view_request(arguments)? != ViewRequest::default()
        || arguments.input.import.to_options() != ImportOptions::default()
        || arguments.diagram.is_some()
    {
        return Err(CliError::usage(
            "a workspace is drawn as it was saved, so only --theme and --scale apply",
        ));
    }
    let job = Job::default();
    let OpenedWorkspace {
        workspace,
        warnings,
    } = super::connecting::open_workspace(
        &arguments.input.file,
        &arguments.connect,
        &job,
        timings,
    )?;
    console::warn_about_file(&arguments.input.file, &warnings);
    let inputs = Vec::from_iter(workspace.files.iter().flat_map(|file| file.input_files()));
    export::refuse_to_overwrite_inputs(&arguments.picture.output, &inputs)?;
    let request = workspace.pages[workspace.front].clone().unwrap_or_default();
    let comparison = request.compare(&job, timings)?;
    Ok(timings.measure("export", || arguments.picture.export().write(&comparison))?)
}
