//! Reads GraphML as a plain graph.

use super::builder::{DiagramBuilder, FlowEndIds};
use crate::formats::ReadError;
use crate::formats::element::XmlElement;
use crate::graph::{EdgeKind, Model, NodeKind};

/// Data under these names holds a label. The first name is preferred.
const LABEL_NAMES: [&str; 2] = ["label", "name"];

pub(super) fn read(root: &XmlElement) -> Result<Vec<Model>, ReadError> {
    let label_keys = label_keys(root);
    root.children_named("graph")
        .map(|graph| read_graph(graph, &label_keys))
        .collect()
}

/// Returns the ids of the keys that hold labels, in order of preference.
fn label_keys(root: &XmlElement) -> Vec<&str> {
    let mut ids = Vec::new();
    for name in LABEL_NAMES {
        for key in root.children_named("key") {
            if key.attribute("attr.name").eq_ignore_ascii_case(name) {
                ids.push(key.id());
            }
        }
    }
    // Some files use the names themselves as ids.
    ids.extend(LABEL_NAMES);
    ids
}

fn read_graph(graph: &XmlElement, label_keys: &[&str]) -> Result<Model, ReadError> {
    let mut builder = DiagramBuilder::default();
    for element in graph.subtree().skip(1) {
        match element.name.as_str() {
            "node" => {
                let name = find_label(element, label_keys).unwrap_or(element.id());
                builder.add_node(element, NodeKind::Node, name)?;
            }
            "edge" => {
                let ends = FlowEndIds {
                    source: element.attribute("source"),
                    target: element.attribute("target"),
                };
                let label = find_label(element, label_keys).unwrap_or_default();
                builder.add_flow(element, ends, edge_kind(element, graph), label);
            }
            "graph" => builder.skip(element, "group outline"),
            "hyperedge" => builder.skip(element, "hyperedge"),
            _ => {}
        }
    }
    builder.build(graph.id())
}

fn edge_kind(edge: &XmlElement, graph: &XmlElement) -> EdgeKind {
    match edge.attribute("directed") {
        "true" => EdgeKind::Flow,
        "" if graph.attribute("edgedefault") != "undirected" => EdgeKind::Flow,
        _ => EdgeKind::Undirected,
    }
}

/// Looks under the `keys` first, and then in the elements where yEd keeps its labels.
fn find_label<'a>(element: &'a XmlElement, keys: &[&str]) -> Option<&'a str> {
    let data = || element.children_named("data");
    let under_keys = keys
        .iter()
        .flat_map(|&key| data().filter(move |data| data.attribute("key") == key));
    let from_yed = data()
        .flat_map(XmlElement::subtree)
        .filter(|inner| matches!(inner.name.as_str(), "NodeLabel" | "EdgeLabel"));
    under_keys
        .chain(from_yed)
        .map(|label| label.text.trim())
        .find(|text| !text.is_empty())
}
