use super::*;
use crate::compare::links::tests::named;
use crate::graph::{EdgeId, NodeKind, WeightedPath};

/// Returns a model that does these tasks one after the other.
fn sequence<'a>(names: &[&'a str]) -> LinkableProcess<'a> {
    let nodes = named(&Vec::from_iter(
        names.iter().map(|&name| (NodeKind::Task, name)),
    ));
    let path: Vec<NodeId> = nodes.iter().map(|node| node.node).collect();
    LinkableProcess {
        nodes,
        flow: ProcessFlow::Edges(EdgeId::along(&path).collect()),
    }
}

fn as_log(process: LinkableProcess<'_>) -> LinkableProcess<'_> {
    let variant = WeightedPath {
        nodes: process.nodes.iter().map(|node| node.node).collect(),
        weight: 3,
    };
    LinkableProcess {
        flow: ProcessFlow::Variants(vec![variant]),
        ..process
    }
}

fn link(left: u32, right: u32) -> Link {
    Link::new(NodeId(left), NodeId(right))
}

fn offered(
    left: &LinkableProcess<'_>,
    right: &LinkableProcess<'_>,
    linked: &[Link],
    rejected: &[Link],
) -> BTreeSet<Link> {
    let linked = linked.iter().copied().collect();
    let rejected = rejected.iter().copied().collect();
    let suggestions = suggest(BySide::new(left, right), &linked, &rejected);
    suggestions.iter().map(|found| found.link).collect()
}

#[test]
fn reworded_activities_are_offered_until_they_are_linked_or_rejected() {
    let left = sequence(&["Check the documents", "Send rejection", "Archive"]);
    let right = sequence(&["Document checking", "Send letter of rejection", "Pay"]);
    assert_eq!(
        offered(&left, &right, &[], &[]),
        [link(0, 0), link(1, 1)].into()
    );
    assert!(offered(&left, &right, &[link(0, 0)], &[link(1, 1)]).is_empty());
}

#[test]
fn of_two_similar_names_the_one_at_the_same_position_is_offered() {
    let right = as_log(sequence(&[
        "Weigh the parcel",
        "Wrap",
        "Label",
        "Load",
        "Weigh a parcel",
    ]));
    let early = as_log(sequence(&["Weigh parcel", "Bill", "Ship"]));
    let late = as_log(sequence(&["Bill", "Ship", "Weigh parcel"]));
    assert_eq!(offered(&early, &right, &[], &[]), [link(0, 0)].into());
    assert_eq!(offered(&late, &right, &[], &[]), [link(2, 4)].into());
}

#[test]
fn the_steps_that_refine_a_task_join_its_link_except_between_logs() {
    let coarse = || sequence(&["Open", "Write contract", "Close"]);
    let fine = || sequence(&["Start", "Write new contract", "Proofread contract", "Stop"]);
    let linked = [link(1, 1)];
    assert_eq!(
        offered(&coarse(), &fine(), &linked, &[]),
        [link(1, 2)].into()
    );
    assert!(offered(&as_log(coarse()), &as_log(fine()), &linked, &[]).is_empty());
}

#[test]
fn one_shared_word_does_not_join_the_link_between_two_equal_names() {
    let left = sequence(&["Check order", "Reject order"]);
    let right = sequence(&["Check order", "Check credit"]);
    assert!(offered(&left, &right, &[link(0, 0)], &[]).is_empty());
}
