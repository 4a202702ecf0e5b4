//! Reads GraphML as a plain graph.

use super::builder::{DiagramBuilder, FlowEndIds};
use crate::formats::ReadError;
use crate::formats::element::XmlElement;
use crate::graph::{EdgeKind, Model, NodeKind};

/// Data under these names holds a label. The first name is preferred.
const LABEL_NAMES: [&str; 2] = ["label", "name"];

pub(super) fn read(root: &XmlElement) -> Result<Vec<Model>, ReadError> {
    let label_keys = label_keys(root);
    let mut models = Vec::new();
    for graph in root.children_named("graph") {
        let mut builder = DiagramBuilder::default();
        builder.behaviour.refuse(
            "it is a plain graph, which does not say whether its branches are choices".to_owned(),
        );
        add_graph(&mut builder, graph, &label_keys, EdgeKind::Flow)?;
        models.push(builder.build(graph.id())?);
    }
    Ok(models)
}

/// A key under which nodes or edges keep their label.
struct LabelKey<'a> {
    id: &'a str,
    declaration: Option<&'a XmlElement>,
}

impl<'a> LabelKey<'a> {
    /// Returns the `<default>`, which holds for an element that has no data under this key.
    fn default_for(&self, element: &XmlElement) -> Option<&'a XmlElement> {
        let declaration = self.declaration?;
        let domain = declaration.attribute("for");
        let has_data = |data: &XmlElement| data.attribute("key") == self.id;
        if !["", "all", &element.name].contains(&domain) || element.children.iter().any(has_data) {
            return None;
        }
        declaration.children_named("default").next()
    }
}

/// Returns the keys that hold labels, in order of preference.
fn label_keys(root: &XmlElement) -> Vec<LabelKey<'_>> {
    let mut keys = Vec::new();
    for name in LABEL_NAMES {
        for key in root.children_named("key") {
            if key.attribute("attr.name").eq_ignore_ascii_case(name) {
                keys.push(LabelKey {
                    id: key.id(),
                    declaration: Some(key),
                });
            }
        }
    }
    // Some files use the names themselves as ids.
    for id in LABEL_NAMES {
        let declaration = root.children_named("key").find(|key| key.id() == id);
        keys.push(LabelKey { id, declaration });
    }
    keys
}

/// Adds the nodes and edges of a graph, and of the graphs inside them.
/// `outer_kind` is the kind of edges in a graph that has no `edgedefault`.
fn add_graph(
    builder: &mut DiagramBuilder,
    graph: &XmlElement,
    label_keys: &[LabelKey<'_>],
    outer_kind: EdgeKind,
) -> Result<(), ReadError> {
    let default_kind = match graph.attribute("edgedefault") {
        "directed" => EdgeKind::Flow,
        "undirected" => EdgeKind::Undirected,
        _ => outer_kind,
    };
    for element in &graph.children {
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
                let kind = match element.flag("directed") {
                    Some(true) => EdgeKind::Flow,
                    Some(false) => EdgeKind::Undirected,
                    None => default_kind,
                };
                let label = find_label(element, label_keys).unwrap_or_default();
                builder.add_flow(element, ends, kind, label);
            }
            "hyperedge" => builder.skip(element, "hyperedge"),
            _ => {}
        }
        for inner_graph in element.children_named("graph") {
            builder.skip(inner_graph, "group outline");
            add_graph(builder, inner_graph, label_keys, default_kind)?;
        }
    }
    Ok(())
}

/// Looks under the `keys` first, then where yEd keeps its labels, and then at the keys' defaults.
fn find_label<'a>(element: &'a XmlElement, keys: &[LabelKey<'a>]) -> Option<&'a str> {
    let data = || element.children_named("data");
    let under_keys = keys
        .iter()
        .flat_map(|key| data().filter(move |data| data.attribute("key") == key.id));
    let from_yed = data()
        .flat_map(XmlElement::subtree)
        .filter(|inner| matches!(inner.name.as_str(), "NodeLabel" | "EdgeLabel"));
    let defaults = keys.iter().filter_map(|key| key.default_for(element));
    under_keys
        .chain(from_yed)
        .chain(defaults)
        .map(|label| label.text.trim())
        .find(|text| !text.is_empty())
}
