//! Small models for tests, and their checks.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{CheckError, LogCheck, StepAssignment, is_optional_step, is_work};
use crate::formats::{FileContents, ImportOptions, InputFile};
use crate::graph::{Model, ProcessTree, TreeKind};
use crate::log::EventLog;
use crate::log::testing::log_of;
use crate::support::job::Job;

pub(crate) fn read_model(text: &str) -> Model {
    let file = InputFile::Memory("model", text.as_bytes().to_vec().into());
    match file.read(&ImportOptions::default(), &Job::default()) {
        Ok(FileContents::Diagrams(mut models)) => models.remove(0),
        other => panic!("it is not a model: {other:?}"),
    }
}

/// Writes the contents of a BPMN process from chains such as `"start a x1 b end; x1 c end"`.
///
/// The words `start` and `end`, and `x`, `and` and `or` with a digit, are events and gateways.
/// `declared` holds further elements, and any other word is a task.
pub(crate) fn bpmn_contents(chains: &str, declared: &str) -> String {
    let mut text = declared.to_owned();
    let mut known = BTreeSet::new();
    for chain in chains.split(';') {
        let words: Vec<&str> = chain.split_whitespace().collect();
        for &word in &words {
            if !known.insert(word) || declared.contains(&format!(" id='{word}'")) {
                continue;
            }
            let element = match word.trim_end_matches(|letter: char| letter.is_ascii_digit()) {
                "start" => "startEvent",
                "end" => "endEvent",
                "x" => "exclusiveGateway",
                "and" => "parallelGateway",
                "or" => "inclusiveGateway",
                _ => "task",
            };
            text += &format!("<{element} id='{word}' name='{word}'/>");
        }
        for [from, to] in words.array_windows() {
            text += &format!("<sequenceFlow sourceRef='{from}' targetRef='{to}'/>");
        }
    }
    text
}

/// See [`bpmn_contents`].
pub(crate) fn bpmn(chains: &str, declared: &str) -> String {
    let contents = bpmn_contents(chains, declared);
    format!("<definitions><process id='process'>{contents}</process></definitions>")
}

/// Links each activity with the steps of its name.
pub(crate) fn check(log: &EventLog, model: &Model) -> Result<LogCheck, CheckError> {
    let steps_named = |name: &String| {
        let is_named = |&index: &usize| {
            let node = &model.nodes[index];
            node.name == *name && (is_work(node.kind) || is_optional_step(node.kind))
        };
        (0..model.nodes.len()).filter(is_named).collect()
    };
    let assignment = StepAssignment {
        steps_of_activities: log.activities().iter().map(steps_named).collect(),
        ..StepAssignment::default()
    };
    LogCheck::new(log, model, assignment, &Job::default())
}

/// Returns a log with one case for each of the sequences, which are separated by semicolons.
pub(crate) fn log_of_cases(cases: &str) -> EventLog {
    let words = |case: &str| case.split_whitespace().map(str::to_owned).collect();
    log_of(cases.split(';').map(words))
}

/// The leaves hold indices below `activity_count`, which may repeat.
pub(crate) fn random_tree(activity_count: usize, depth: usize, rng: &mut Rng) -> ProcessTree {
    use TreeKind::*;
    if depth == 0 || rng.u8(..5) == 0 {
        let kind = match rng.u8(..6) {
            0 => Silent,
            _ => Activity(rng.usize(..activity_count)),
        };
        return ProcessTree::leaf(kind, 0);
    }
    let kinds = [Sequence, Sequence, Choice, Parallel, Or, Loop];
    let kind = kinds[rng.usize(..kinds.len())];
    let children = (0..rng.usize(2..4)).map(|_| random_tree(activity_count, depth - 1, rng));
    ProcessTree::of(kind, children.collect(), 0)
}
