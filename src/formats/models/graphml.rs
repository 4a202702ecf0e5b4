//! GraphML, as a plain graph.

use super::{Builder, Element, Problem};
use crate::graph::{EdgeKind, Model, NodeKind};

pub(super) fn read(root: &Element) -> Result<Vec<Model>, Problem> {
    let keys_named = |wanted: &'static str| {
        root.named("key")
            .filter(move |key| key.get("attr.name").eq_ignore_ascii_case(wanted))
    };
    let label_keys: Vec<&str> = ["label", "name"]
        .into_iter()
        .flat_map(keys_named)
        .map(|key| key.get("id"))
        .chain(["label", "name"])
        .collect();
    let diagram = |graph: &Element| {
        let mut builder = Builder::default();
        for element in graph.all().skip(1) {
            let label = || label_of(element, &label_keys);
            match element.name.as_str() {
                "node" => drop(builder.node(
                    element,
                    NodeKind::Node,
                    label().unwrap_or(element.get("id")),
                )?),
                "edge" => {
                    let directed = element.get("directed");
                    let is_directed = directed == "true"
                        || (directed.is_empty() && graph.get("edgedefault") != "undirected");
                    let kind = if is_directed {
                        EdgeKind::Flow
                    } else {
                        EdgeKind::Undirected
                    };
                    builder.flow(
                        element,
                        [element.get("source"), element.get("target")],
                        kind,
                        label().unwrap_or_default(),
                    );
                }
                "graph" => builder.leave_out(element, "group outline"),
                "hyperedge" => builder.leave_out(element, "hyperedge"),
                _ => {}
            }
        }
        builder.finish(graph.get("id"))
    };
    root.named("graph").map(diagram).collect()
}

/// From a key called label or name, or else from where yEd keeps it.
fn label_of<'a>(element: &'a Element, keys: &[&str]) -> Option<&'a str> {
    let keyed = keys.iter().flat_map(|&key| {
        element
            .named("data")
            .filter(move |data| data.get("key") == key)
    });
    let drawn = element
        .named("data")
        .flat_map(Element::all)
        .filter(|inner| matches!(inner.name.as_str(), "NodeLabel" | "EdgeLabel"));
    keyed
        .chain(drawn)
        .map(|label| label.text.trim())
        .find(|text| !text.is_empty())
}
