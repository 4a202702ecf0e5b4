//! `plumbline compare`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::arguments::CompareArguments;
use super::filters::FilterArguments;
use super::{CliError, print_to_stderr, reading};
use crate::analysis::export::{self, ExportFormat};
use crate::analysis::{ComparisonRequest, PaneRequest, Subject, ViewRequest, load_links};
use crate::filter::{self, Filter};
use crate::support::job::Job;
use crate::support::timings::Timings;

/// Of a split by value, which keeps the values with the most cases.
const MAX_PANES: usize = 16;

pub(super) fn run(arguments: &CompareArguments, timings: &mut Timings) -> Result<(), CliError> {
    ExportFormat::from_path(&arguments.picture.output, &ExportFormat::PICTURES)?;
    spare_sources(arguments)?;
    let mut request = ComparisonRequest::new(panes(arguments, timings)?);
    request.alignment = arguments.align;
    (request.measure, request.shows_differences) = (
        arguments.difference.unwrap_or_default(),
        arguments.difference.is_some(),
    );
    if arguments.links.len().max(arguments.save_links.len()) > request.links.len() {
        return Err(CliError::Usage(
            "there are more files of links than pairs of neighbouring panes".to_owned(),
        ));
    }
    let mut links = request.links.clone();
    for (pane, choices) in links.iter_mut().enumerate() {
        choices.links_equal_names = !arguments.no_auto_links;
        if let Some(path) = arguments.links.get(pane) {
            reading::warn(path, &load_links(path, request.subjects(pane), choices)?);
        }
    }
    request.links = links;
    if arguments.accept_suggestions {
        for (pane, suggestions) in request
            .clone()
            .compare(&Job::default(), timings)?
            .suggestions
            .into_iter()
            .enumerate()
        {
            suggestions
                .into_iter()
                .for_each(|suggestion| request.links[pane].add(suggestion.link));
        }
    }

    let comparison = request.compare(&Job::default(), timings)?;
    for pane in comparison
        .scene
        .panes
        .iter()
        .filter(|pane| pane.scene.nodes.is_empty())
    {
        print_to_stderr(&format!(
            "warning: no case matches the filters of one pane ({})",
            pane.filters.join(", ")
        ));
    }
    timings.measure("export", || {
        arguments.picture.export().write_comparison(&comparison)
    })?;
    for (pane, path) in arguments.save_links.iter().enumerate() {
        export::write_with(path, |out| {
            out.write_all(comparison.request.links_as_xml(pane).as_bytes())
        })?;
    }
    Ok(())
}

/// Links may be saved over the file that they were loaded from, which is how that is edited.
fn spare_sources(arguments: &CompareArguments) -> Result<(), CliError> {
    let filters = [&arguments.left, &arguments.right]
        .into_iter()
        .flatten()
        .chain([&arguments.filters]);
    let columns = arguments.picture.view.layout.file();
    let sources = arguments
        .files
        .iter()
        .chain(&columns)
        .chain(filters.flat_map(|filters| &filters.saved));
    export::refuse_to_overwrite_inputs(
        &arguments.picture.output,
        sources.clone().chain(&arguments.links),
    )?;
    let mut outputs = BTreeSet::from([std::path::absolute(&arguments.picture.output)?]);
    for output in &arguments.save_links {
        export::refuse_to_overwrite_inputs(output, sources.clone())?;
        if !outputs.insert(std::path::absolute(output)?) {
            return Err(wrong_call(&format!(
                "{} is named as two outputs",
                output.display()
            )));
        }
    }
    Ok(())
}

fn panes(
    arguments: &CompareArguments,
    timings: &mut Timings,
) -> Result<Vec<PaneRequest>, CliError> {
    let is_split = arguments.split.is_some() || arguments.split_years;
    let mut files: Vec<&PathBuf> = arguments.files.iter().collect();
    match (
        files.len(),
        is_split,
        arguments.left.is_some() || arguments.right.is_some() || arguments.rest,
    ) {
        (1, false, true) => files.push(files[0]),
        (1, false, false) => {
            return Err(wrong_call(
                "name two files, or one log with --left, --right, --split or --split-years",
            ));
        }
        (2.., true, _) => return Err(wrong_call("a split takes one log")),
        _ => {}
    }
    let mut panes: Vec<PaneRequest> = Vec::new();
    for (index, file) in files.iter().enumerate() {
        // A log that is named twice is read once, so that its views share one ranking and order.
        let same = |other: &&PathBuf| {
            other == file
                || other
                    .canonicalize()
                    .is_ok_and(|other| file.canonicalize().is_ok_and(|file| file == other))
        };
        let earlier = files[..index]
            .iter()
            .position(same)
            .map(|earlier| &panes[earlier].subject)
            .filter(|subject| matches!(subject, Subject::Log(_)));
        let subject = match earlier {
            Some(subject) => subject.clone(),
            None => reading::subject(
                file,
                &arguments.import.to_options(),
                arguments.diagram.get(index).copied(),
                timings,
            )?,
        };
        let of_side = |side: &Option<FilterArguments>| {
            side.clone()
                .unwrap_or_default()
                .to_filters(&arguments.import.to_options())
        };
        let own = match index {
            0 => of_side(&arguments.left)?,
            1 if arguments.rest => of_side(&arguments.left)?.complement(),
            _ if index + 1 == files.len() => of_side(&arguments.right)?,
            _ => of_side(&None)?,
        };
        if matches!(subject, Subject::Model(_)) && !own.is_empty() {
            return Err(reading::no_cases(file));
        }
        let filters = [
            arguments
                .filters
                .to_filters(&arguments.import.to_options())?
                .0,
            own.0,
        ]
        .concat();
        panes.push(PaneRequest {
            title: title_of(file),
            subject,
            view: arguments.picture.view.request(filters.into())?,
        });
    }
    if panes
        .iter()
        .all(|pane| matches!(pane.subject, Subject::Model(_)) && !pane.view.filters.is_empty())
    {
        return Err(reading::no_cases(files[0]));
    }
    if is_split {
        split(&panes[0], arguments.split.as_deref(), files[0])
    } else {
        Ok(panes)
    }
}

/// By the values of `key`, or without one by year.
fn split(
    whole: &PaneRequest,
    key: Option<&str>,
    file: &Path,
) -> Result<Vec<PaneRequest>, CliError> {
    let Subject::Log(document) = &whole.subject else {
        return Err(reading::no_cases(file));
    };
    let cases = filter::select(&document.log, &whole.view.filters)?.cases;
    let parts = key.map_or_else(
        || Ok(filter::split_by_year(&document.log, &cases)),
        |key| filter::split_by_value(&document.log, &cases, key),
    )?;
    if parts.len() < 2 {
        return Err(CliError::new(
            format!(
                "these cases have fewer than two {}, so there is nothing to compare",
                key.map_or("years", |_| "values")
            ),
            None,
        ));
    } else if parts.len() > MAX_PANES {
        print_to_stderr(&format!(
            "warning: showing the first {MAX_PANES} of {} parts",
            parts.len()
        ));
    }
    let pane = |part: Filter| PaneRequest {
        view: ViewRequest {
            filters: whole.view.filters.and(part),
            ..whole.view.clone()
        },
        ..whole.clone()
    };
    Ok(parts.into_iter().take(MAX_PANES).map(pane).collect())
}

fn title_of(file: &Path) -> String {
    file.file_name()
        .unwrap_or(file.as_os_str())
        .to_string_lossy()
        .into_owned()
}

fn wrong_call(message: &str) -> CliError {
    CliError::Usage(message.to_owned())
}
