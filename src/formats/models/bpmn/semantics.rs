//! Reads what decides the behaviour of BPMN elements, and is not in their drawing.

use super::process::strip_prefix;
use crate::formats::element::XmlElement;
use crate::formats::models::builder::DiagramBuilder;
use crate::graph::FlowGuard;
use crate::support::human::quoted;

/// `definitions` are the triggers of the node, which is the last that the builder has.
pub(super) fn read_node<'a>(
    builder: &mut DiagramBuilder,
    node: &XmlElement,
    definitions: impl Iterator<Item = &'a XmlElement>,
) {
    let index = builder.nodes().len() - 1;
    let behaviour = &mut builder.behaviour;
    let name = match node.attribute("name").trim() {
        "" => quoted(node.id()),
        name => quoted(name),
    };
    if node.name == "adHocSubProcess" {
        behaviour.refuse(format!("{name} is an ad hoc sub-process"));
    }
    if node.attribute("eventGatewayType") == "Parallel" {
        behaviour.refuse(format!("{name} is a parallel event-based gateway"));
    }
    let is_data = |child: &XmlElement| child.name.starts_with("data");
    if node.children.iter().any(is_data) {
        behaviour.note("Data objects are ignored.");
    }
    for definition in definitions {
        for attribute in ["errorRef", "escalationRef"] {
            let code = strip_prefix(definition.attribute(attribute));
            if !code.is_empty() {
                behaviour.event_codes.insert(index, code.to_owned());
            }
        }
    }
}

/// Some editors give every flow an empty condition.
pub(super) fn guard_of(flow: &XmlElement, is_default: bool) -> FlowGuard {
    if is_default {
        FlowGuard::Default
    } else if flow.text_at(&["conditionExpression"]).is_empty() {
        FlowGuard::None
    } else {
        FlowGuard::Condition
    }
}
