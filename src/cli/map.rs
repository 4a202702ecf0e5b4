//! `plumbline map`.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};

use super::arguments::MapArguments;
use super::{Failure, reading, tell};
use crate::analysis::export::{self, Format};
use crate::analysis::workspace::Workspace;
use crate::analysis::{ComparisonRequest, Course, Layout, PaneRequest, Subject, ViewRequest};
use crate::formats::ImportOptions;
use crate::support::job::Job;
use crate::support::timings::Timings;

pub(super) const NO_CASE: &str = "warning: no case matches the filters";

pub(super) fn run(arguments: &MapArguments, timings: &mut Timings) -> Result<(), Failure> {
    // Before the import, which may take a while.
    Format::of(&arguments.picture.output, &Format::PICTURES)?;
    if Workspace::is_at(&arguments.input.file) {
        return draw_workspace(arguments, timings);
    }
    draw(arguments, pane(arguments, timings)?, timings)
}

/// The file, as the flags ask to see it.
pub(super) fn pane(
    arguments: &MapArguments,
    timings: &mut Timings,
) -> Result<PaneRequest, Failure> {
    let (file, view) = (&arguments.input.file, view(arguments)?);
    let subject = reading::subject(file, &arguments.input.options, arguments.diagram, timings)?;
    match &subject {
        Subject::Log(document) => {
            super::filters::warn_of_unknown_values(&document.log, &view.filters)
        }
        Subject::Model(_) if !view.filters.0.is_empty() => return Err(reading::no_cases(file)),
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
) -> Result<(), Failure> {
    let alone = ComparisonRequest::of(vec![pane]).compare(&Job::default(), timings)?;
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
                view.arrangement.layout,
                Some(Layout::Timeline(Course::Case(_)))
            )
        {
            tell(NO_CASE);
        } else if view.arrangement.layout == Some(Layout::Tree) && !timings.is_printed {
            let lost = summary.lost_as_noise(&alone.scene.panes[0].scene);
            lost.inspect(|lost| tell(&format!("note: {lost}; --noise 0 keeps all")));
        } else if io::stderr().is_terminal() && is_simplified && view.arrangement.is_of_graph() {
            let [activities, paths] =
                coverages.map(|(coverage, _)| format!("{} of {}", coverage.shown, coverage.all));
            tell(&format!(
                "showing {activities} activities and {paths} paths; --activities 100 --paths 100 shows all"
            ));
        }
    }
    Ok(timings.measure("export", || {
        arguments.picture.export().write_comparison(&alone)
    })?)
}

fn view(arguments: &MapArguments) -> Result<ViewRequest, Failure> {
    let columns = arguments.picture.view.layout.file();
    export::spare_sources(
        &arguments.picture.output,
        arguments
            .filters
            .saved
            .iter()
            .chain(&columns)
            .chain([&arguments.input.file]),
    )?;
    Ok(arguments
        .picture
        .view
        .request(arguments.filters.to_filters(&arguments.input.options)?)?)
}

/// The page that was in front when it was saved.
fn draw_workspace(arguments: &MapArguments, timings: &mut Timings) -> Result<(), Failure> {
    if view(arguments)? != ViewRequest::default()
        || arguments.input.options != ImportOptions::default()
        || arguments.diagram.is_some()
    {
        return Err(Failure::WrongCall(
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
    export::spare_sources(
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
