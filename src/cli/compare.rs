//! `plumbline compare`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::arguments::CompareArguments;
use super::error::CliError;
use super::filter_flags::FilterArguments;
use super::{console, diagram_flags, reading};
use crate::analysis::document::split::{SplitBy, SplitRequest};
use crate::analysis::export::{self, ExportFormat};
use crate::analysis::{ComparisonRequest, LogRequest, PaneRequest, Subject, load_links};
use crate::compare::Alignment;
use crate::compare::links::LinkChoices;
use crate::filter::{Filter, Filters};
use crate::formats;
use crate::support::job::Job;
use crate::support::paths;
use crate::support::timings::Timings;
use crate::support::whole_file::is_same_file;

/// A split shows at most this many groups.
const MAX_PANES: usize = 16;

pub(super) fn run(arguments: &CompareArguments, timings: &mut Timings) -> Result<(), CliError> {
    ExportFormat::from_path(&arguments.picture.output, &ExportFormat::PICTURES)?;
    check_outputs(arguments)?;
    let mut request = ComparisonRequest {
        alignment: arguments.align,
        measure: arguments.difference.unwrap_or_default(),
        shows_differences: arguments.difference.is_some(),
        shows_all_links: arguments.all_links,
        ..ComparisonRequest::new(panes(arguments, timings)?)
    };
    if request.alignment == Alignment::OneMap && !request.can_be_one_map() {
        return Err(CliError::usage(
            "--align one-map takes exactly two logs, or two views of one",
        ));
    }
    diagram_flags::resolve(&mut request)?;
    request.reshape_logs(&Job::default(), timings)?;
    let logs = request
        .panes
        .iter()
        .filter_map(|pane| pane.subject.document());
    console::warn_about_working_time(
        logs.filter_map(|log| log.share_in_working_time())
            .reduce(f64::min),
    );
    let mut checked_models = Vec::new();
    for pane in &request.panes {
        let model = pane.view.filters.model();
        if let Some(document) = pane.subject.document()
            && !checked_models.contains(&model)
        {
            reading::check(document, &pane.view.filters, timings)?;
            checked_models.push(model);
        }
    }
    set_links(&mut request, arguments, timings)?;
    let comparison = request.compare(&Job::default(), timings)?;
    for pane in comparison
        .scene
        .panes
        .iter()
        .filter(|pane| pane.scene.nodes.is_empty())
    {
        console::warn(format!(
            "no case matches the filters of one pane ({})",
            pane.filters.join(", ")
        ));
    }
    timings.measure("export", || arguments.picture.export().write(&comparison))?;
    for (pair, path) in arguments.save_links.iter().enumerate() {
        let xml = comparison.request.links_as_xml(pair);
        export::write_with(path, |out| out.write_all(xml.as_bytes()))?;
    }
    Ok(())
}

/// No output may replace an input or another output. Links may be saved over the file that they
/// were loaded from, which is how that file is edited.
fn check_outputs(arguments: &CompareArguments) -> Result<(), CliError> {
    let options = arguments.import.to_options();
    let files_of = |file: &PathBuf| formats::input_files(Some(file), &options);
    let mut inputs: Vec<PathBuf> = arguments.files.iter().flat_map(files_of).collect();
    inputs.extend(arguments.picture.view.layout.columns_file());
    for filters in arguments
        .left
        .iter()
        .chain(&arguments.right)
        .chain([&arguments.filters])
    {
        inputs.extend(filters.files().cloned());
    }
    export::refuse_to_overwrite_inputs(
        &arguments.picture.output,
        inputs.iter().chain(&arguments.links),
    )?;
    let mut outputs = BTreeSet::from([paths::identity(&arguments.picture.output)?]);
    for output in &arguments.save_links {
        export::refuse_to_overwrite_inputs(output, &inputs)?;
        if !outputs.insert(paths::identity(output)?) {
            return Err(CliError::usage(format!(
                "{} is named as two outputs",
                output.display()
            )));
        }
    }
    Ok(())
}

fn set_links(
    request: &mut ComparisonRequest,
    arguments: &CompareArguments,
    timings: &mut Timings,
) -> Result<(), CliError> {
    let pair_count = request.links.len();
    if arguments.links.len().max(arguments.save_links.len()) > pair_count {
        return Err(CliError::usage(
            "there are more files of links than pairs of neighbouring panes",
        ));
    }
    for pair in 0..pair_count {
        let mut choices = LinkChoices {
            links_equal_names: !arguments.no_auto_links,
            ..LinkChoices::default()
        };
        if let Some(path) = arguments.links.get(pair) {
            let warnings = load_links(path, request.subjects(pair), &mut choices)?;
            console::warn_about_file(path, &warnings);
        }
        request.links[pair] = choices;
    }
    if arguments.accept_suggestions {
        let suggestions = request
            .clone()
            .compare(&Job::default(), timings)?
            .suggestions;
        for (choices, suggestions) in request.links.iter_mut().zip(suggestions) {
            for suggestion in suggestions {
                choices.add(suggestion.link);
            }
        }
    }
    Ok(())
}

fn panes(
    arguments: &CompareArguments,
    timings: &mut Timings,
) -> Result<Vec<PaneRequest>, CliError> {
    let split_by = match &arguments.split {
        Some(key) => Some(SplitBy::Attribute(key.clone())),
        None => arguments.split_years.then_some(SplitBy::Year),
    };
    let has_side_filters = arguments.left.is_some() || arguments.right.is_some() || arguments.rest;
    let files = match (arguments.files.as_slice(), &split_by) {
        ([file], None) if has_side_filters => vec![file.clone(); 2],
        ([_], None) => {
            return Err(CliError::usage(
                "name two files, or one log with --left, --right, --split or --split-years",
            ));
        }
        ([_, _, ..], Some(_)) => return Err(CliError::usage("a split takes one log")),
        (files, _) => files.to_vec(),
    };
    let panes = read_panes(&files, arguments, timings)?;
    if panes
        .iter()
        .all(|pane| pane.subject.diagram().is_some() && !pane.view.filters.is_empty())
    {
        return Err(CliError::model_has_no_cases(&files[0]));
    }
    match split_by {
        Some(by) => split(&panes[0], by, &files[0]),
        None => Ok(panes),
    }
}

fn read_panes(
    files: &[PathBuf],
    arguments: &CompareArguments,
    timings: &mut Timings,
) -> Result<Vec<PaneRequest>, CliError> {
    let options = arguments.import.to_options();
    let mut panes: Vec<PaneRequest> = Vec::new();
    for (index, file) in files.iter().enumerate() {
        // A log that is named twice is read once, so that its views share one ranking and order.
        let earlier = files[..index]
            .iter()
            .position(|other| other == file || is_same_file(other, file));
        let subject = match earlier.map(|pane| &panes[pane].subject) {
            Some(log @ Subject::Log(_)) => log.clone(),
            _ => reading::subject(
                file,
                &options,
                arguments.diagram.get(index).copied(),
                timings,
            )?,
        };
        reading::require_cases(file, &subject)?;
        let mut filters = arguments.filters.to_filters(&options)?;
        let filters_of = |flags: &Option<FilterArguments>| {
            flags
                .clone()
                .unwrap_or_default()
                .to_filters_after(&filters, &options)
        };
        let mut own_filters = match index {
            0 => filters_of(&arguments.left)?,
            _ if index + 1 < files.len() => Filters::default(),
            _ if arguments.rest => filters_of(&arguments.left)?.complement(),
            _ => filters_of(&arguments.right)?,
        };
        if subject.diagram().is_some() && !own_filters.is_empty() {
            return Err(CliError::model_has_no_cases(file));
        }
        filters.append(&mut own_filters);
        panes.push(PaneRequest {
            title: super::connecting::title_of(file, &options),
            subject,
            view: arguments.picture.view.request(filters)?,
        });
    }
    Ok(panes)
}

fn split(whole: &PaneRequest, by: SplitBy, file: &Path) -> Result<Vec<PaneRequest>, CliError> {
    let document = whole
        .subject
        .document()
        .ok_or_else(|| CliError::model_has_no_cases(file))?;
    let request = SplitRequest {
        filters: whole.view.filters.clone(),
        by,
        max_groups: MAX_PANES,
    };
    let groups = request.answer(document, &Job::default())?;
    if groups.group_count < 2 {
        return Err(CliError::new(request.by.too_few_groups(), None));
    }
    if groups.is_truncated() {
        console::warn(format!(
            "showing the first {MAX_PANES} of {} groups",
            groups.group_count
        ));
    }
    let pane = |filter: Filter| PaneRequest {
        view: whole.view.narrowed(filter),
        ..whole.clone()
    };
    Ok(groups.filters.into_iter().map(pane).collect())
}
