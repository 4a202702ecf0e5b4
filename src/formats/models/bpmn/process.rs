//! Adds the nodes and flows of one BPMN process to a diagram.

use std::collections::{BTreeMap, BTreeSet};

use super::lanes::ProcessLanes;
use super::{marks, semantics};
use crate::formats::ReadError;
use crate::formats::element::XmlElement;
use crate::formats::models::builder::{DiagramBuilder, FlowEndIds};
use crate::graph::{EdgeKind, NodeKind};

const EVENT_DEFINITION: &str = "EventDefinition";

/// Every element of a file that has an id.
pub(super) type ElementsById<'a> = BTreeMap<&'a str, &'a XmlElement>;

pub(super) fn add_process_without_pool(
    builder: &mut DiagramBuilder,
    process: &XmlElement,
    elements: &ElementsById<'_>,
) -> Result<(), ReadError> {
    let is_node = |child: &XmlElement| node_kind(child).is_some();
    if !process.children.iter().any(is_node) {
        return Ok(());
    }
    let title = if builder.has_pools() {
        process.attribute("name")
    } else {
        ""
    };
    let pool_index = builder.add_pool(title, &[process.id()]);
    add_contents(builder, process, pool_index, elements)
}

/// Adds the nodes and flows of a process or a sub-process.
pub(super) fn add_contents(
    builder: &mut DiagramBuilder,
    container: &XmlElement,
    pool_index: usize,
    elements: &ElementsById<'_>,
) -> Result<(), ReadError> {
    let lanes = ProcessLanes::add(builder, container, pool_index);
    let has_data_references = container
        .children_named("dataObjectReference")
        .next()
        .is_some();
    for element in &container.children {
        if starts_compensation(element, elements) {
            builder.add_flow(element, flow_ends(element), EdgeKind::Association, "");
            continue;
        }
        marks::report_undrawn(builder, element);
        if let Some(kind) = node_kind(element) {
            let lane = lanes.lane_of(builder, element);
            let noted_lane = lane.filter(|_| lanes.tells_nodes_apart());
            let lane_title = noted_lane.map(|lane| builder.lanes()[lane].title.as_str());
            let triggers = trigger_names(element, elements);
            let note = node_note(element, kind, lane_title, &triggers);
            let node = builder.add_node(element, kind, element.attribute("name"))?;
            node.pool = pool_index;
            node.lane = lane;
            node.note = note;
            node.marks = marks::read(element, &triggers);
            semantics::read_node(builder, element, event_definitions(element, elements));
            add_attachment(builder, element);
            add_sub_process_contents(builder, element, elements)?;
        } else if element.name == "sequenceFlow" {
            add_sequence_flow(builder, element, elements);
        } else if element.name == "dataObject" && !has_data_references {
            // Older editors show the object itself, and newer ones a reference to it.
            builder.skip(element, "data object");
        }
    }
    add_links(builder, container, elements);
    Ok(())
}

/// Returns what triggers an event. A definition stands inside the event, or is referred to.
fn event_definitions<'a>(
    event: &'a XmlElement,
    elements: &ElementsById<'a>,
) -> impl Iterator<Item = &'a XmlElement> {
    let definitions = event
        .children
        .iter()
        .filter_map(|child| match child.name.as_str() {
            "eventDefinitionRef" => elements.get(strip_prefix(child.text.trim())).copied(),
            _ => Some(child),
        });
    definitions.filter(|definition| definition.name.ends_with(EVENT_DEFINITION))
}

fn trigger_names<'a>(event: &'a XmlElement, elements: &ElementsById<'a>) -> Vec<&'a str> {
    event_definitions(event, elements)
        .map(|definition| definition.name.trim_end_matches(EVENT_DEFINITION))
        .collect()
}

/// The note of an activity is its lane, and that of an event lists its triggers.
fn node_note(
    element: &XmlElement,
    kind: NodeKind,
    lane: Option<&str>,
    triggers: &[&str],
) -> String {
    if matches!(kind, NodeKind::Task | NodeKind::SubProcess) {
        return lane.unwrap_or_default().to_owned();
    }
    let mut words = triggers.to_vec();
    if marks::is_non_interrupting(element) {
        words.push("non-interrupting");
    }
    words.join(", ")
}

/// Other associations lead to annotations and data, which are not drawn.
fn starts_compensation(element: &XmlElement, elements: &ElementsById<'_>) -> bool {
    let ends = flow_ends(element);
    let (Some(source), Some(target)) = (elements.get(ends.source), elements.get(ends.target))
    else {
        return false;
    };
    element.name == "association" && source.name == "boundaryEvent" && node_kind(target).is_some()
}

/// Joins a boundary event to its activity.
fn add_attachment(builder: &mut DiagramBuilder, element: &XmlElement) {
    if element.name == "boundaryEvent" {
        let ends = FlowEndIds {
            source: strip_prefix(element.attribute("attachedToRef")),
            target: element.id(),
        };
        builder.add_flow(element, ends, EdgeKind::Attachment, "");
    }
}

fn add_sequence_flow(builder: &mut DiagramBuilder, flow: &XmlElement, elements: &ElementsById<'_>) {
    let ends = flow_ends(flow);
    let source = elements.get(ends.source);
    let default_id = source.map(|source| strip_prefix(source.attribute("default")));
    let is_default = !flow.id().is_empty() && default_id == Some(flow.id());
    let label = match flow.attribute("name").trim() {
        "" if is_default => "default".to_owned(),
        name if is_default => format!("{name} (default)"),
        name => name.to_owned(),
    };
    builder.add_flow(flow, ends, EdgeKind::Flow, &label);
    builder.guard_last_flow(semantics::guard_of(flow, is_default));
}

/// An event that throws or catches a link.
struct LinkEvent<'a> {
    event: &'a XmlElement,
    definition: &'a XmlElement,
}

impl LinkEvent<'_> {
    fn name(&self) -> &str {
        match self.definition.attribute("name").trim() {
            "" => self.event.attribute("name").trim(),
            name => name,
        }
    }

    /// `role` is `source` or `target`. Tools refer to the other's definition or to its event.
    fn refers_to(&self, role: &str, other: &Self) -> bool {
        let mut references = self.definition.children_named(role);
        references.any(|reference| {
            let id = strip_prefix(reference.text.trim());
            !id.is_empty() && [other.definition.id(), other.event.id()].contains(&id)
        })
    }
}

/// Joins each link that is thrown to the event that catches it: by a reference, or else by name.
fn add_links<'a>(
    builder: &mut DiagramBuilder,
    container: &'a XmlElement,
    elements: &ElementsById<'a>,
) {
    let link_events = |name: &'a str| -> Vec<LinkEvent<'a>> {
        let as_link = |event: &'a XmlElement| {
            let mut definitions = event_definitions(event, elements);
            let definition = definitions.find(|other| other.name == "linkEventDefinition")?;
            Some(LinkEvent { event, definition })
        };
        container.children_named(name).filter_map(as_link).collect()
    };
    let catches = link_events("intermediateCatchEvent");
    for throw in link_events("intermediateThrowEvent") {
        let is_referred = |catch: &&LinkEvent<'_>| {
            throw.refers_to("target", catch) || catch.refers_to("source", &throw)
        };
        let referred = catches.iter().find(is_referred);
        let named = catches.iter().find(|catch| catch.name() == throw.name());
        if let Some(catch) = referred.or(named) {
            let ends = FlowEndIds {
                source: throw.event.id(),
                target: catch.event.id(),
            };
            builder.add_flow(throw.event, ends, EdgeKind::Link, "");
        }
    }
}

/// If a node has nodes inside it, adds them in a new pool, with a flow to where they start.
fn add_sub_process_contents(
    builder: &mut DiagramBuilder,
    node: &XmlElement,
    elements: &ElementsById<'_>,
) -> Result<(), ReadError> {
    let inner_nodes: Vec<&XmlElement> = node
        .children
        .iter()
        .filter(|child| node_kind(child).is_some_and(|kind| kind != NodeKind::BoundaryEvent))
        .collect();
    if inner_nodes.is_empty() {
        return Ok(());
    }
    let flow_targets: BTreeSet<&str> = node
        .children_named("sequenceFlow")
        .map(|flow| flow_ends(flow).target)
        .collect();
    let mut sources = inner_nodes;
    sources.retain(|inner| !flow_targets.contains(inner.id()));
    let start_event = sources.iter().find(|source| source.name == "startEvent");
    if let Some(first) = start_event.or(sources.first()) {
        let ends = FlowEndIds {
            source: node.id(),
            target: first.id(),
        };
        builder.add_flow(node, ends, EdgeKind::Expansion, "");
    }
    let name = match node.attribute("name").trim() {
        "" => "a sub-process",
        name => name,
    };
    let pool_index = builder.add_inner_pool(node.id(), name);
    add_contents(builder, node, pool_index, elements)
}

pub(super) fn flow_ends(flow: &XmlElement) -> FlowEndIds<'_> {
    FlowEndIds {
        source: strip_prefix(flow.attribute("sourceRef")),
        target: strip_prefix(flow.attribute("targetRef")),
    }
}

/// A reference may have a namespace prefix that the id does not.
pub(super) fn strip_prefix(reference: &str) -> &str {
    reference.rsplit(':').next().unwrap_or(reference)
}

fn node_kind(element: &XmlElement) -> Option<NodeKind> {
    Some(match element.name.as_str() {
        "task" | "userTask" | "serviceTask" | "sendTask" | "receiveTask" | "manualTask"
        | "scriptTask" | "businessRuleTask" => NodeKind::Task,
        "subProcess" | "adHocSubProcess" | "transaction" | "callActivity" => NodeKind::SubProcess,
        "startEvent" => NodeKind::StartEvent,
        "intermediateCatchEvent" | "intermediateThrowEvent" => NodeKind::IntermediateEvent,
        "boundaryEvent" => NodeKind::BoundaryEvent,
        "endEvent" => NodeKind::EndEvent,
        "exclusiveGateway" => NodeKind::ExclusiveGateway,
        "inclusiveGateway" => NodeKind::InclusiveGateway,
        "parallelGateway" => NodeKind::ParallelGateway,
        "eventBasedGateway" => NodeKind::EventGateway,
        "complexGateway" => NodeKind::ComplexGateway,
        _ => return None,
    })
}
