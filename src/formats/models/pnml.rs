//! Petri nets in PNML.

use std::collections::BTreeMap;

use super::{Builder, Element, Problem};
use crate::graph::{EdgeKind, Model, NodeKind};

pub(super) fn read(root: &Element) -> Result<Vec<Model>, Problem> {
    root.named("net").map(net).collect()
}

fn net(net: &Element) -> Result<Model, Problem> {
    let mut elements: Vec<&Element> = Vec::new();
    let mut pending: Vec<&Element> = net.children.iter().rev().collect();
    while let Some(element) = pending.pop() {
        if element.name == "page" {
            pending.extend(element.children.iter().rev())
        } else {
            elements.push(element)
        }
    }
    let is_reference = |element: &&&Element| {
        matches!(
            element.name.as_str(),
            "referencePlace" | "referenceTransition"
        )
    };
    let references: BTreeMap<&str, &str> = elements
        .iter()
        .filter(is_reference)
        .map(|element| (element.get("id"), element.get("ref")))
        .collect();

    let mut builder = Builder::default();
    for element in elements {
        // Editors name a node after its id until the user names it.
        let name = Some(element.text_at(&["name", "text"]))
            .filter(|&name| name != element.get("id"))
            .unwrap_or_default();
        match element.name.as_str() {
            "place" => {
                let tokens = Some(element.text_at(&["initialMarking", "text"]))
                    .filter(|&tokens| tokens != "0");
                builder.node(element, NodeKind::Place, name)?.note =
                    tokens.unwrap_or_default().to_owned();
            }
            "transition" => {
                let is_silent = element
                    .named("toolspecific")
                    .any(|tool| tool.get("activity") == "$invisible$");
                builder.node(
                    element,
                    NodeKind::Transition,
                    if is_silent { "" } else { name },
                )?;
            }
            "arc" => {
                // References can form a ring, so the walk along them is bounded.
                let resolved = |end: &str| {
                    std::iter::successors(Some(element.get(end)), |id| references.get(id).copied())
                        .take(64)
                        .last()
                };
                let weight =
                    Some(element.text_at(&["inscription", "text"])).filter(|&weight| weight != "1");
                let kind = Some(element.text_at(&["arctype", "text"]))
                    .filter(|&kind| !matches!(kind, "" | "normal"));
                let ends = ["source", "target"].map(|end| resolved(end).unwrap_or_default());
                builder.flow(
                    element,
                    ends,
                    EdgeKind::Flow,
                    kind.or(weight).unwrap_or_default(),
                );
            }
            "finalmarkings" => builder.leave_out(element, "final marking"),
            _ => {}
        }
    }
    builder.finish(net.text_at(&["name", "text"]))
}
