//! `plumbline map`.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};

use super::arguments::MapArguments;
use super::{Failure, reading, tell};
use crate::analysis::export::{self, Format};
use crate::analysis::workspace::Workspace;
use crate::analysis::{ComparisonRequest, PaneRequest, Subject, ViewRequest};
use crate::formats::ImportOptions;
use crate::support::job::Job;
use crate::support::timings::Timings;

pub(super) fn run(arguments: &MapArguments, timings: &mut Timings) -> Result<(), Failure> {
    // Before the import, which may take a while.
    Format::of(&arguments.picture.output, &Format::PICTURES)?;
    export::spare_sources(&arguments.picture.output, arguments.filters.saved.iter().chain([&arguments.input.file]))?;
    let request = arguments.picture.view(arguments.filters.to_filters(&arguments.input.options)?);
    if Workspace::is_at(&arguments.input.file) {
        return draw_workspace(arguments, &request, timings);
    }
    let subject = reading::subject(&arguments.input.file, &arguments.input.options, arguments.diagram, timings)?;
    let scene = if let Subject::Log(document) = &subject {
        let view = document.view(&request, &Job::default(), timings)?;
        let coverages =
            [(view.summary.activities, request.sliders.activities), (view.summary.paths, request.sliders.paths)];
        if view.summary.cases() == 0 {
            tell("warning: no case matches the filters, so the map is empty");
        } else if io::stderr().is_terminal()
            && coverages.iter().any(|(coverage, asked)| asked.is_none() && coverage.shown < coverage.all)
        {
            let [activities, paths] = coverages.map(|(coverage, _)| format!("{} of {}", coverage.shown, coverage.all));
            tell(&format!("showing {activities} activities and {paths} paths; --activities 100 --paths 100 shows all"));
        }
        view.scene
    } else if request.filters.0.is_empty() {
        let alone = ComparisonRequest::of(vec![PaneRequest { title: String::new(), subject, view: request }]);
        alone.compare(&Job::default(), timings)?.scene.panes.swap_remove(0).scene
    } else {
        return Err(reading::no_cases(&arguments.input.file));
    };
    Ok(timings.measure("export", || arguments.picture.export().write(&scene))?)
}

/// The page that was in front when it was saved.
fn draw_workspace(arguments: &MapArguments, asked: &ViewRequest, timings: &mut Timings) -> Result<(), Failure> {
    if *asked != ViewRequest::default()
        || arguments.input.options != ImportOptions::default()
        || arguments.diagram.is_some()
    {
        return Err(Failure::WrongCall(
            "a workspace is drawn as it was saved, so only --theme and --scale apply".to_owned(),
        ));
    }
    let (workspace, warnings) = Workspace::open(&arguments.input.file, &BTreeMap::new(), &Job::default(), timings)?;
    reading::warn(&arguments.input.file, &warnings);
    export::spare_sources(&arguments.picture.output, workspace.files.iter().filter_map(|file| file.origin.path()))?;
    let comparison = workspace.pages[workspace.shown].clone().unwrap_or_default().compare(&Job::default(), timings)?;
    Ok(timings.measure("export", || arguments.picture.export().write_comparison(&comparison))?)
}
