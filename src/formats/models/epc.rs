//! Event-driven process chains, as EPML and as the bflow* Toolbox saves them.

use super::{Builder, Element, Problem};
use crate::graph::{EdgeKind, Model, NodeKind};

pub(super) fn read_epml(root: &Element) -> Result<Vec<Model>, Problem> {
    let diagram = |epc: &Element| {
        let mut builder = Builder::default();
        for element in &epc.children {
            match (element.name.as_str(), kind_of(&element.name)) {
                (_, Some(kind)) => drop(builder.node(element, kind, element.text_at(&["name"]))?),
                ("arc", _) => {
                    for flow in element.named("flow") {
                        builder.flow(
                            element,
                            [flow.get("source"), flow.get("target")],
                            EdgeKind::Flow,
                            "",
                        );
                    }
                }
                (other, _) if !element.get("id").is_empty() => {
                    builder.leave_out(element, &format!("<{other}> element"))
                }
                _ => {}
            }
        }
        builder.finish(epc.get("name"))
    };
    root.all()
        .filter(|element| element.name == "epc")
        .map(diagram)
        .collect()
}

pub(super) fn read_bflow(root: &Element) -> Result<Vec<Model>, Problem> {
    let diagram = |epc: &Element| {
        let mut builder = Builder::default();
        for element in &epc.children {
            let class = element.get("type").rsplit(':').next().unwrap_or_default();
            match (element.name.as_str(), kind_of(class)) {
                ("elements", Some(kind)) => {
                    drop(builder.node(element, kind, element.get("name"))?)
                }
                ("connections", _) if class == "Arc" => builder.flow(
                    element,
                    [element.get("from"), element.get("to")],
                    EdgeKind::Flow,
                    "",
                ),
                ("elements" | "connections", _) => {
                    builder.leave_out(element, &format!("{class} element"))
                }
                _ => {}
            }
        }
        builder.finish(epc.get("name"))
    };
    root.all()
        .filter(|element| element.name == "Epc")
        .map(diagram)
        .collect()
}

fn kind_of(name: &str) -> Option<NodeKind> {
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
