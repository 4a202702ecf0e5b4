//! Makes a reference model from a file, a comparison or a process tree.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::opened::OpenedModel;
use crate::analysis::link_file::apply_links;
use crate::analysis::{
    ComparisonRequest, FileOrigin, OpenFile, RequestError, Subject, tree_export,
};
use crate::compare::links::LinkChoices;
use crate::compare::{BySide, Link, Side};
use crate::conformance::{CheckError, ReferenceModel, StepLink, StepLinks, is_work};
use crate::filter::UnknownName;
use crate::formats::ImportError;
use crate::formats::alignment::{Entity, LinkFile};
use crate::graph::{NodeId, ProcessTree};
use crate::support::job::Job;
use crate::support::timings::Timings;

const SAMPLE_MODEL: &[u8] = include_bytes!("../../../assets/models/invoices-reference.bpmn");
/// A workspace holds a copy of the file.
const MAX_MODEL_MEGABYTES: u64 = 32;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ReferenceError {
    #[error("can't read {}: {cause}", .path.display())]
    Io { path: PathBuf, cause: io::Error },
    #[error("can't make a model of this view: {0}")]
    Generation(io::Error),
    #[error("can't make a model of this view, since no case matches its filters")]
    NoCases,
    #[error(transparent)]
    Import(#[from] ImportError),
    #[error(transparent)]
    Request(#[from] RequestError),
}

pub(crate) fn sample_reference() -> ReferenceModel {
    ReferenceModel::new(
        "Invoice handling (sample)".to_owned(),
        SAMPLE_MODEL.to_vec(),
    )
}

/// Fails unless the file holds a model with this diagram, which is counted from 0.
pub(crate) fn read_reference(
    path: &Path,
    diagram: usize,
    job: &Job,
) -> Result<ReferenceModel, ReferenceError> {
    let bytes = read_bytes(path).map_err(|cause| ReferenceError::Io {
        path: path.to_owned(),
        cause,
    })?;
    let reference = ReferenceModel {
        diagram,
        ..ReferenceModel::new(FileOrigin::File(path.to_owned()).name(), bytes)
    };
    open(&reference, job)?;
    Ok(reference)
}

fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let max_bytes = MAX_MODEL_MEGABYTES << 20;
    let mut bytes = Vec::new();
    File::open(path)?
        .take(max_bytes + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 > max_bytes {
        return Err(io::Error::other(format!(
            "a model to check against has at most {MAX_MODEL_MEGABYTES} MB"
        )));
    }
    Ok(bytes)
}

fn open(reference: &ReferenceModel, job: &Job) -> Result<OpenedModel, RequestError> {
    OpenedModel::read(reference, job).map_err(|cause| match cause {
        CheckError::Cancelled(cancelled) => cancelled.into(),
        cause => RequestError::Check {
            title: reference.title.clone(),
            cause,
        },
    })
}

/// `names` holds the name for each index in a leaf.
pub(crate) fn reference_of_tree(
    title: String,
    tree: &ProcessTree,
    names: &[String],
    job: &Job,
) -> Result<ReferenceModel, ReferenceError> {
    let mut bytes = Vec::new();
    tree_export::write_bpmn(tree, &title, names, job, &mut bytes)
        .map_err(ReferenceError::Generation)?;
    Ok(ReferenceModel::new(title, bytes))
}

/// Returns the model on one side of a pair, with the pair's links. `file` is the model's.
pub(crate) fn reference_of_pair(
    mut request: ComparisonRequest,
    pair: usize,
    model_side: Side,
    file: &OpenFile,
    job: &Job,
) -> Result<ReferenceModel, ReferenceError> {
    for pane in &mut request.panes {
        pane.view.filters.set_perspective(None);
    }
    request.reshape_logs(job, &mut Timings::default())?;
    let subjects = request.subjects(pair);
    let is_shown = |subject: &Subject| subject == subjects[model_side];
    let diagram = file.subjects.iter().position(is_shown).unwrap_or_default();
    let path = file.origin.path().cloned().unwrap_or_default();
    let id_on = |side: Side, link: Link| subjects[side].appearances().get(link[side]).id.clone();
    let links = step_links(&request.links[pair], |link| StepLink {
        activity: id_on(model_side.opposite(), link),
        step: id_on(model_side, link),
    });
    Ok(ReferenceModel {
        links,
        ..read_reference(&path, diagram, job)?
    })
}

fn step_links(choices: &LinkChoices, named: impl Fn(Link) -> StepLink) -> StepLinks {
    StepLinks {
        equal_names: choices.links_equal_names,
        added: choices.added.keys().copied().map(&named).collect(),
        refused: choices.rejected.iter().copied().map(&named).collect(),
        ..StepLinks::default()
    }
}

/// Gives the model the links of a file, and returns warnings about those that are left out.
///
/// The log need not be read yet: whatever a link has opposite a step is taken for an activity.
pub(crate) fn add_links_of_file(
    reference: &mut ReferenceModel,
    path: &Path,
    job: &Job,
) -> Result<Vec<String>, ReferenceError> {
    let file = LinkFile::read(path)?;
    let mut names = Vec::new();
    for cell in &file.cells {
        for entity in [Entity::First, Entity::Second] {
            let [likeliest, _] = file.spellings(cell, entity);
            names.push(likeliest);
        }
    }
    let opened = open(reference, job)?;
    let ids = Vec::from_iter(opened.model.nodes.iter().map(|node| node.id.clone()));
    let texts = BySide::new(&names, &ids);
    let nodes = texts.map(|texts| {
        let numbered = texts.iter().map(String::as_str).zip((0..).map(NodeId));
        BTreeMap::from_iter(numbered)
    });
    let mut choices = LinkChoices::default();
    let warnings = apply_links(&file, &nodes, &mut choices);
    reference.links = step_links(&choices, |link| StepLink {
        activity: names[link.left.index()].clone(),
        step: ids[link.right.index()].clone(),
    });
    Ok(warnings)
}

/// Lets cases do without the steps that have these names or ids.
pub(crate) fn mark_unrecorded(
    reference: &mut ReferenceModel,
    words: &[String],
    job: &Job,
) -> Result<(), RequestError> {
    let opened = open(reference, job)?;
    let steps = || opened.model.nodes.iter().filter(|node| is_work(node.kind));
    for word in words {
        let called = steps().filter(|node| node.name == *word || node.id == *word);
        let ids = Vec::from_iter(called.map(|node| node.id.clone()));
        if ids.is_empty() {
            let names = steps().map(|node| node.name.as_str());
            return Err(UnknownName::of_step(word, names).into());
        }
        reference.links.unrecorded.extend(ids);
    }
    Ok(())
}
