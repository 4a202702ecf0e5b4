//! Reads BPMN 2.0. The inside of each sub-process becomes a pool of its own, next to its parent.

use std::collections::{BTreeMap, BTreeSet};

use super::builder::{DiagramBuilder, FlowEndIds, collapse_whitespace};
use crate::formats::ReadError;
use crate::formats::element::XmlElement;
use crate::graph::{EdgeKind, Model, NodeKind};

pub(super) fn read(root: &XmlElement) -> Result<Vec<Model>, ReadError> {
    let mut reader = BpmnReader {
        root,
        elements_by_id: root
            .subtree()
            .filter(|element| !element.id().is_empty())
            .map(|element| (element.id(), element))
            .collect(),
        drawn_ids: BTreeSet::new(),
        models: Vec::new(),
    };
    for diagram in root.children_named("BPMNDiagram") {
        reader.read_declared_diagram(diagram)?;
    }
    // A file need not declare any diagram, so whatever is not yet drawn gets one of its own.
    for collaboration in root.children_named("collaboration") {
        let pools: Vec<&XmlElement> = collaboration.children_named("participant").collect();
        if !pools.iter().any(|pool| reader.is_pool_drawn(pool)) {
            reader.add_diagram(collaboration.attribute("name"), &pools, &[])?;
        }
    }
    for process in root.children_named("process") {
        if !reader.drawn_ids.contains(process.id()) {
            reader.add_diagram(process.attribute("name"), &[], &[process])?;
        }
    }
    Ok(reader.models)
}

struct BpmnReader<'a> {
    root: &'a XmlElement,
    elements_by_id: BTreeMap<&'a str, &'a XmlElement>,
    /// The ids of the pools and processes that are in some diagram.
    drawn_ids: BTreeSet<&'a str>,
    models: Vec<Model>,
}

impl<'a> BpmnReader<'a> {
    fn is_pool_drawn(&self, pool: &XmlElement) -> bool {
        self.drawn_ids.contains(pool.id()) || self.drawn_ids.contains(process_id(pool))
    }

    /// Reads the pools and processes that a `<BPMNDiagram>` has shapes for.
    fn read_declared_diagram(&mut self, diagram: &XmlElement) -> Result<(), ReadError> {
        let shown_ids: BTreeSet<&str> = diagram
            .subtree()
            .skip(1)
            .map(|shape| strip_prefix(shape.attribute("bpmnElement")))
            .filter(|id| !id.is_empty())
            .collect();
        let is_shown = |element: &XmlElement| shown_ids.contains(element.id());
        let pools: Vec<&XmlElement> = self
            .root
            .children_named("collaboration")
            .flat_map(|collaboration| collaboration.children_named("participant"))
            .filter(|pool| is_shown(pool))
            .collect();
        // Deeper descendants don't count. A diagram of only a sub-process would add nothing,
        // because the diagram of its process already shows its inside.
        let processes: Vec<&XmlElement> = self
            .root
            .children_named("process")
            .filter(|process| is_shown(process) || process.children.iter().any(is_shown))
            .collect();
        self.add_diagram(diagram.attribute("name"), &pools, &processes)
    }

    /// Adds a diagram of the pools, and of those processes that are in none of the pools.
    fn add_diagram(
        &mut self,
        name: &str,
        pools: &[&'a XmlElement],
        processes: &[&'a XmlElement],
    ) -> Result<(), ReadError> {
        let between_pools = self.collaboration_contents(pools);
        let mut messages = between_pools.clone();
        messages.retain(|element| element.name == "messageFlow");

        let mut builder = DiagramBuilder::default();
        let mut added_ids: BTreeSet<&str> = BTreeSet::new();
        for pool in pools {
            let pool_index = builder.add_pool(pool.attribute("name"));
            let nodes_before = builder.nodes().len();
            if let Some(process) = self.elements_by_id.get(process_id(pool))
                && added_ids.insert(process.id())
            {
                add_contents(&mut builder, process, pool_index)?;
            }
            // An empty pool needs a node to stand for it, and so does one that a message ends at.
            let is_empty = builder.nodes().len() == nodes_before;
            if is_empty || messages.iter().any(|message| has_end(message, pool.id())) {
                let node = builder.add_node(pool, NodeKind::Participant, pool.attribute("name"))?;
                node.pool = pool_index;
            }
            added_ids.insert(pool.id());
        }
        for process in processes {
            if added_ids.insert(process.id()) {
                add_process_without_pool(&mut builder, process)?;
            }
        }
        for message in messages {
            add_named_flow(&mut builder, message, EdgeKind::Message);
        }
        for element in between_pools {
            skip_if_not_drawn(&mut builder, element);
        }
        self.drawn_ids.extend(added_ids);
        self.models.push(builder.build(name)?);
        Ok(())
    }

    /// Returns the children of every collaboration that has one of these pools.
    fn collaboration_contents(&self, pools: &[&XmlElement]) -> Vec<&'a XmlElement> {
        let is_among_pools =
            |participant: &XmlElement| pools.iter().any(|&pool| std::ptr::eq(pool, participant));
        self.root
            .children_named("collaboration")
            .filter(|collaboration| collaboration.children.iter().any(is_among_pools))
            .flat_map(|collaboration| &collaboration.children)
            .collect()
    }
}

fn add_process_without_pool(
    builder: &mut DiagramBuilder,
    process: &XmlElement,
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
    let pool_index = builder.add_pool(title);
    add_contents(builder, process, pool_index)
}

/// Adds the nodes and flows of a process or a sub-process.
fn add_contents(
    builder: &mut DiagramBuilder,
    container: &XmlElement,
    pool_index: usize,
) -> Result<(), ReadError> {
    let lanes = lane_names_by_node(container);
    for element in &container.children {
        if let Some(kind) = node_kind(element) {
            let lane = lanes.get(element.id()).copied();
            add_flow_node(builder, element, kind, lane, pool_index)?;
            add_sub_process_contents(builder, element)?;
        } else if element.name == "sequenceFlow" {
            add_named_flow(builder, element, EdgeKind::Flow);
        } else {
            skip_if_not_drawn(builder, element);
        }
    }
    Ok(())
}

/// The map is empty if there is only one lane, because its name would tell no nodes apart.
fn lane_names_by_node(container: &XmlElement) -> BTreeMap<&str, &str> {
    let lanes: Vec<&XmlElement> = container
        .children_named("laneSet")
        .flat_map(XmlElement::subtree)
        .filter(|element| element.name == "lane")
        .collect();
    let mut names = BTreeMap::new();
    if lanes.len() > 1 {
        for lane in lanes {
            for member in lane.children_named("flowNodeRef") {
                names.insert(member.text.trim(), lane.attribute("name"));
            }
        }
    }
    names
}

fn add_flow_node(
    builder: &mut DiagramBuilder,
    element: &XmlElement,
    kind: NodeKind,
    lane: Option<&str>,
    pool_index: usize,
) -> Result<(), ReadError> {
    let trigger = element
        .children
        .iter()
        .find_map(|child| child.name.strip_suffix("EventDefinition"));
    let note = match kind {
        NodeKind::Task | NodeKind::SubProcess => trigger.or(lane),
        _ => trigger,
    };
    let node = builder.add_node(element, kind, element.attribute("name"))?;
    node.pool = pool_index;
    node.note = collapse_whitespace(note.unwrap_or_default());
    if kind == NodeKind::BoundaryEvent {
        let ends = FlowEndIds {
            source: strip_prefix(element.attribute("attachedToRef")),
            target: element.id(),
        };
        builder.add_flow(element, ends, EdgeKind::Attachment, "");
    }
    for child in &element.children {
        if child.name.ends_with("LoopCharacteristics") {
            builder.skip(child, "loop marker");
        }
    }
    Ok(())
}

/// If a node has nodes inside it, adds them in a new pool, with a flow to where they start.
fn add_sub_process_contents(
    builder: &mut DiagramBuilder,
    node: &XmlElement,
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
    let pool_index = builder.add_pool(&format!("Inside {name}"));
    add_contents(builder, node, pool_index)
}

fn add_named_flow(builder: &mut DiagramBuilder, flow: &XmlElement, kind: EdgeKind) {
    builder.add_flow(flow, flow_ends(flow), kind, flow.attribute("name"));
}

/// Records an element that other editors show, but that Plumbline doesn't draw.
fn skip_if_not_drawn(builder: &mut DiagramBuilder, element: &XmlElement) {
    let description = match element.name.as_str() {
        "dataObjectReference" => "data object",
        "dataStoreReference" => "data store",
        "textAnnotation" => "text annotation",
        "association" | "group" | "conversation" => &element.name,
        _ => return,
    };
    builder.skip(element, description);
}

fn flow_ends(flow: &XmlElement) -> FlowEndIds<'_> {
    FlowEndIds {
        source: strip_prefix(flow.attribute("sourceRef")),
        target: strip_prefix(flow.attribute("targetRef")),
    }
}

fn has_end(flow: &XmlElement, id: &str) -> bool {
    let ends = flow_ends(flow);
    ends.source == id || ends.target == id
}

fn process_id(pool: &XmlElement) -> &str {
    strip_prefix(pool.attribute("processRef"))
}

/// A reference may have a namespace prefix that the id does not.
fn strip_prefix(reference: &str) -> &str {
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
