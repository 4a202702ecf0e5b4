//! Reads event-driven process chains, in EPML and in the format of the bflow* Toolbox.

use super::builder::{DiagramBuilder, FlowEndIds};
use crate::formats::ReadError;
use crate::formats::element::XmlElement;
use crate::graph::{EdgeKind, Model, NodeKind};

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
            builder.add_node(element, kind, element.text_at(&["name"]))?;
        } else if element.name == "arc" {
            for flow in element.children_named("flow") {
                let ends = FlowEndIds {
                    source: flow.attribute("source"),
                    target: flow.attribute("target"),
                };
                builder.add_flow(element, ends, EdgeKind::Flow, "");
            }
        } else if !element.id().is_empty() {
            builder.skip(element, &format!("<{}> element", element.name));
        }
    }
    builder.build(epc.attribute("name"))
}

pub(super) fn read_bflow(root: &XmlElement) -> Result<Vec<Model>, ReadError> {
    root.subtree()
        .filter(|element| element.name == "Epc")
        .map(read_bflow_diagram)
        .collect()
}

fn read_bflow_diagram(epc: &XmlElement) -> Result<Model, ReadError> {
    let mut builder = DiagramBuilder::default();
    for element in &epc.children {
        let prefixed_class = element.attribute("type");
        let class = prefixed_class.rsplit(':').next().unwrap_or_default();
        match (element.name.as_str(), node_kind(class)) {
            ("elements", Some(kind)) => {
                builder.add_node(element, kind, element.attribute("name"))?;
            }
            ("connections", _) if class == "Arc" => {
                let ends = FlowEndIds {
                    source: element.attribute("from"),
                    target: element.attribute("to"),
                };
                builder.add_flow(element, ends, EdgeKind::Flow, "");
            }
            ("elements" | "connections", _) => builder.skip(element, &format!("{class} element")),
            _ => {}
        }
    }
    builder.build(epc.attribute("name"))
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
