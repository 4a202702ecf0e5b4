//! Reads Petri nets in PNML.

use std::collections::BTreeMap;

use super::builder::{DiagramBuilder, FlowEndIds};
use crate::formats::ReadError;
use crate::formats::element::XmlElement;
use crate::graph::{EdgeKind, Model, NodeKind};

/// References can form a cycle, so at most this many are followed.
const MAX_REFERENCE_HOPS: usize = 63;

pub(super) fn read(root: &XmlElement) -> Result<Vec<Model>, ReadError> {
    root.children_named("net").map(read_net).collect()
}

fn read_net(net: &XmlElement) -> Result<Model, ReadError> {
    let elements = flatten_pages(net);
    let references: BTreeMap<&str, &str> = elements
        .iter()
        .filter(|element| is_reference(element))
        .map(|element| (element.id(), element.attribute("ref")))
        .collect();

    let mut builder = DiagramBuilder::default();
    for element in elements {
        match element.name.as_str() {
            "place" => {
                let place = builder.add_node(element, NodeKind::Place, node_name(element))?;
                let tokens = element.text_at(&["initialMarking", "text"]);
                if tokens != "0" {
                    place.note = tokens.to_owned();
                }
            }
            "transition" => {
                builder.add_node(element, NodeKind::Transition, transition_name(element))?;
            }
            "arc" => {
                let ends = FlowEndIds {
                    source: follow_references(element.attribute("source"), &references),
                    target: follow_references(element.attribute("target"), &references),
                };
                builder.add_flow(element, ends, EdgeKind::Flow, arc_label(element));
            }
            "finalmarkings" => builder.skip(element, "final marking"),
            _ => {}
        }
    }
    builder.build(net.text_at(&["name", "text"]))
}

/// Returns the children of a net in document order, with each page replaced by its contents.
fn flatten_pages(net: &XmlElement) -> Vec<&XmlElement> {
    let mut elements = Vec::new();
    let mut stack: Vec<&XmlElement> = net.children.iter().rev().collect();
    while let Some(element) = stack.pop() {
        if element.name == "page" {
            stack.extend(element.children.iter().rev());
        } else {
            elements.push(element);
        }
    }
    elements
}

fn is_reference(element: &XmlElement) -> bool {
    element.name == "referencePlace" || element.name == "referenceTransition"
}

fn follow_references<'a>(mut id: &'a str, references: &BTreeMap<&str, &'a str>) -> &'a str {
    for _ in 0..MAX_REFERENCE_HOPS {
        match references.get(id) {
            Some(referred) => id = referred,
            None => break,
        }
    }
    id
}

/// Editors name a node after its id until the user names it, so such a name counts as none.
fn node_name(node: &XmlElement) -> &str {
    let name = node.text_at(&["name", "text"]);
    if name == node.id() { "" } else { name }
}

/// A silent transition has no name.
fn transition_name(transition: &XmlElement) -> &str {
    let is_silent = transition
        .children_named("toolspecific")
        .any(|tool| tool.attribute("activity") == "$invisible$");
    if is_silent { "" } else { node_name(transition) }
}

/// An arc shows its type if that is special, or else its weight if that is not 1.
fn arc_label(arc: &XmlElement) -> &str {
    let arc_type = arc.text_at(&["arctype", "text"]);
    if !matches!(arc_type, "" | "normal") {
        return arc_type;
    }
    match arc.text_at(&["inscription", "text"]) {
        "1" => "",
        weight => weight,
    }
}
