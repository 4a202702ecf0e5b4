//! Reads the markers of BPMN, and reports those that other editors show but Plumbline doesn't draw.

use crate::formats::element::XmlElement;
use crate::formats::models::builder::DiagramBuilder;
use crate::graph::{BorderStyle, EventTrigger, NodeMarks, TaskRepetition, TaskType};

/// Each attribute, where it is true, gives its element the mark beside it.
const MARKS_BY_FLAG: [(&str, &str); 3] = [
    ("isForCompensation", "compensation marker"),
    ("parallelMultiple", "parallel trigger marker"),
    ("instantiate", "instantiation marker"),
];

pub(super) fn read(node: &XmlElement, triggers: &[&str]) -> NodeMarks {
    let is_event_sub_process = node.flag("triggeredByEvent") == Some(true);
    let border = if node.name == "callActivity" {
        BorderStyle::Thick
    } else if is_event_sub_process || is_non_interrupting(node) {
        BorderStyle::Dashed
    } else {
        BorderStyle::Plain
    };
    NodeMarks {
        task_type: task_type(&node.name),
        repetition: node.children.iter().find_map(repetition),
        trigger: match triggers {
            [only] => trigger(only),
            _ => None,
        },
        is_throwing: matches!(node.name.as_str(), "intermediateThrowEvent" | "endEvent"),
        border,
        has_boundary_event: false,
    }
}

pub(super) fn is_non_interrupting(event: &XmlElement) -> bool {
    [event.flag("cancelActivity"), event.flag("isInterrupting")].contains(&Some(false))
}

fn task_type(element_name: &str) -> Option<TaskType> {
    Some(match element_name {
        "userTask" => TaskType::User,
        "serviceTask" => TaskType::Service,
        "sendTask" => TaskType::Send,
        "receiveTask" => TaskType::Receive,
        "manualTask" => TaskType::Manual,
        "scriptTask" => TaskType::Script,
        "businessRuleTask" => TaskType::BusinessRule,
        _ => return None,
    })
}

fn repetition(child: &XmlElement) -> Option<TaskRepetition> {
    match (child.name.as_str(), child.flag("isSequential")) {
        ("standardLoopCharacteristics", _) => Some(TaskRepetition::Loop),
        ("multiInstanceLoopCharacteristics", Some(true)) => {
            Some(TaskRepetition::SequentialInstances)
        }
        ("multiInstanceLoopCharacteristics", _) => Some(TaskRepetition::ParallelInstances),
        _ => None,
    }
}

fn trigger(name: &str) -> Option<EventTrigger> {
    Some(match name {
        "message" => EventTrigger::Message,
        "timer" => EventTrigger::Timer,
        "error" => EventTrigger::Error,
        "escalation" => EventTrigger::Escalation,
        "signal" => EventTrigger::Signal,
        "conditional" => EventTrigger::Conditional,
        "compensate" => EventTrigger::Compensation,
        "cancel" => EventTrigger::Cancel,
        "link" => EventTrigger::Link,
        "terminate" => EventTrigger::Terminate,
        _ => return None,
    })
}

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
        "adHocSubProcess" => "ad hoc marker",
        "transaction" => "transaction border",
        _ => return None,
    })
}

fn describe_child(parent: &XmlElement, child: &XmlElement) -> Option<&'static str> {
    // Some editors give every flow an empty condition, and every pool a multiplicity of one.
    let has_text = !child.text.trim().is_empty();
    let is_multiple = !matches!(child.attribute("maximum"), "" | "0" | "1");
    Some(match child.name.as_str() {
        "dataInputAssociation" | "dataOutputAssociation" => "data association",
        "dataInput" | "dataOutput" if parent.name == "ioSpecification" => "data port",
        "conditionExpression" if has_text => "flow condition",
        "participantMultiplicity" if is_multiple => "multi-instance marker",
        _ => return None,
    })
}
