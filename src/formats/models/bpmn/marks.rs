//! Reports the elements and marks of BPMN that other editors show, but that Plumbline doesn't draw.

use crate::formats::element::XmlElement;
use crate::formats::models::builder::DiagramBuilder;

/// Each attribute, where it is true, gives its element the mark beside it.
const MARKS_BY_FLAG: [(&str, &str); 4] = [
    ("isForCompensation", "compensation marker"),
    ("triggeredByEvent", "event sub-process border"),
    ("parallelMultiple", "parallel trigger marker"),
    ("instantiate", "instantiation marker"),
];

/// `element` is a child of a process, a sub-process or a collaboration.
pub(super) fn report_undrawn(builder: &mut DiagramBuilder, element: &XmlElement) {
    if let Some(description) = describe_element(element) {
        builder.skip(element, description);
    }
    for (flag, description) in MARKS_BY_FLAG {
        if element.flag(flag) == Some(true) {
            builder.skip(element, description);
        }
    }
    if element.attribute("eventGatewayType") == "Parallel" {
        builder.skip(element, "parallel trigger marker");
    }
    for child in &element.children {
        if let Some(description) = describe_child(element, child) {
            builder.skip(child, description);
        }
    }
}

fn describe_element(element: &XmlElement) -> Option<&str> {
    Some(match element.name.as_str() {
        "dataObjectReference" => "data object",
        "dataStoreReference" => "data store",
        "textAnnotation" => "text annotation",
        "association" | "group" | "conversation" => &element.name,
        "subConversation" | "callConversation" => "conversation",
        "conversationLink" => "conversation link",
        "userTask" | "serviceTask" | "sendTask" | "receiveTask" | "manualTask" | "scriptTask"
        | "businessRuleTask" => "task type icon",
        "adHocSubProcess" => "ad hoc marker",
        "transaction" => "transaction border",
        "callActivity" => "call activity border",
        _ => return None,
    })
}

fn describe_child(parent: &XmlElement, child: &XmlElement) -> Option<&'static str> {
    // Some editors give every flow an empty condition, and every pool a multiplicity of one.
    let has_text = !child.text.trim().is_empty();
    let is_multiple = !matches!(child.attribute("maximum"), "" | "0" | "1");
    Some(match child.name.as_str() {
        "standardLoopCharacteristics" | "multiInstanceLoopCharacteristics" => "loop marker",
        "dataInputAssociation" | "dataOutputAssociation" => "data association",
        "dataInput" | "dataOutput" if parent.name == "ioSpecification" => "data port",
        "conditionExpression" if has_text => "flow condition",
        "participantMultiplicity" if is_multiple => "multi-instance marker",
        _ => return None,
    })
}
