//! Reads event-driven process chains, in EPML and in the format of the bflow* Toolbox.

use std::collections::BTreeMap;

use kurbo::{Rect, Size};

use super::builder::{DiagramBuilder, FlowEndIds};
use super::positions::{bounds_of, coordinate, point_of, size_of};
use crate::formats::ReadError;
use crate::formats::element::XmlElement;
use crate::graph::{AuthorRoute, AuthorShape, EdgeKind, Model, NodeKind};

pub(super) fn read_epml(root: &XmlElement) -> Result<Vec<Model>, ReadError> {
    root.subtree()
        .filter(|element| element.name == "epc")
        .map(read_epml_diagram)
        .collect()
}

fn read_epml_diagram(epc: &XmlElement) -> Result<Model, ReadError> {
    let mut builder = DiagramBuilder::default();
    for element in &epc.children {
        if let Some(kind) = node_kind(&element.name) {
            let node = builder.add_node(element, kind, element.text_at(&["name"]))?;
            let position = element
                .child("graphics")
                .and_then(|graphics| graphics.child("position"));
            let bounds = position.and_then(|position| bounds_of(position, usual_size(kind)));
            node.shape = bounds.map(AuthorShape::from);
        } else if element.name == "arc" {
            for flow in element.children_named("flow") {
                let ends = FlowEndIds {
                    source: flow.attribute("source"),
                    target: flow.attribute("target"),
                };
                let graphics = flow.child("graphics").or(element.child("graphics"));
                let positions = graphics
                    .iter()
                    .flat_map(|graphics| graphics.children_named("position"));
                let route = AuthorRoute::Bends(positions.filter_map(point_of).collect());
                builder.add_routed_flow(element, ends, EdgeKind::Flow, "", route);
            }
        } else if !element.id().is_empty() {
            builder.skip(element, &format!("<{}> element", element.name));
        }
    }
    builder.build(epc.attribute("name"))
}

pub(super) fn read_bflow(root: &XmlElement) -> Result<Vec<Model>, ReadError> {
    let mut constraints = BTreeMap::new();
    for view in root.subtree() {
        if let Some(constraint) = view.child("layoutConstraint") {
            constraints
                .entry(view.attribute("element"))
                .or_insert(constraint);
        }
    }
    root.subtree()
        .filter(|element| element.name == "Epc")
        .map(|epc| read_bflow_diagram(epc, &constraints))
        .collect()
}

/// `constraints` holds the element with the bounds of each node, by the node's id.
fn read_bflow_diagram(
    epc: &XmlElement,
    constraints: &BTreeMap<&str, &XmlElement>,
) -> Result<Model, ReadError> {
    let mut builder = DiagramBuilder::default();
    for element in &epc.children {
        let prefixed_class = element.attribute("type");
        let class = prefixed_class.rsplit(':').next().unwrap_or_default();
        match (element.name.as_str(), node_kind(class)) {
            ("elements", Some(kind)) => {
                let node = builder.add_node(element, kind, element.attribute("name"))?;
                node.shape = constraints
                    .get(element.id())
                    .map(|constraint| bflow_shape(constraint, kind));
            }
            ("connections", _) if class == "Arc" => {
                let ends = FlowEndIds {
                    source: element.attribute("from"),
                    target: element.attribute("to"),
                };
                // The editor's bends go stale when a node is moved, and it routes the arc anew.
                let route = AuthorRoute::Orthogonal;
                builder.add_routed_flow(element, ends, EdgeKind::Flow, "", route);
            }
            ("elements" | "connections", _) => builder.skip(element, &format!("{class} element")),
            _ => {}
        }
    }
    builder.build(epc.attribute("name"))
}

/// The editor leaves out a coordinate that is 0.
fn bflow_shape(constraint: &XmlElement, kind: NodeKind) -> AuthorShape {
    let [x, y] = ["x", "y"].map(|name| coordinate(constraint.attribute(name)).unwrap_or(0.0));
    Rect::from_origin_size((x, y), size_of(constraint, usual_size(kind))).into()
}

fn usual_size(kind: NodeKind) -> Size {
    match kind {
        NodeKind::And | NodeKind::Or | NodeKind::Xor => Size::new(26.0, 26.0),
        _ => Size::new(100.0, 50.0),
    }
}

fn node_kind(name: &str) -> Option<NodeKind> {
    match name.to_ascii_lowercase().as_str() {
        "event" => Some(NodeKind::Event),
        "function" => Some(NodeKind::Function),
        "processinterface" => Some(NodeKind::ProcessInterface),
        "and" => Some(NodeKind::And),
        "or" => Some(NodeKind::Or),
        "xor" => Some(NodeKind::Xor),
        _ => None,
    }
}
