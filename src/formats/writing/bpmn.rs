//! Writes a process tree as a BPMN 2.0 process, with the positions of its diagram.

use std::io::{self, Write};

use super::drawn_model::{DrawnModel, coordinate};
use super::xml::XmlWriter;
use crate::formats::models::model_of_tree;
use crate::graph::{Model, NodeKind, ProcessTree};

const NAMESPACES: [(&str, &str); 4] = [
    ("xmlns", "http://www.omg.org/spec/BPMN/20100524/MODEL"),
    ("xmlns:bpmndi", "http://www.omg.org/spec/BPMN/20100524/DI"),
    ("xmlns:dc", "http://www.omg.org/spec/DD/20100524/DC"),
    ("xmlns:di", "http://www.omg.org/spec/DD/20100524/DI"),
];

/// The indices of the flows that enter and leave one node.
#[derive(Clone, Default)]
struct FlowsOfNode {
    incoming: Vec<usize>,
    outgoing: Vec<usize>,
}

/// `names` holds the name for each index in a leaf.
pub(crate) fn process_of_tree(
    tree: &ProcessTree,
    title: &str,
    names: &[String],
) -> io::Result<Model> {
    let model = model_of_tree(tree, title, names).map_err(io::Error::other)?;
    Ok(Model {
        is_bpmn: true,
        ..model
    })
}

pub(crate) fn write(drawn: &DrawnModel, out: &mut dyn Write) -> io::Result<()> {
    let mut xml = XmlWriter::new(out)?;
    let own_attributes = [
        ("id", "definitions"),
        ("targetNamespace", "urn:plumbline:models"),
        ("exporter", "Plumbline"),
    ];
    xml.start_tag("definitions", &[&NAMESPACES[..], &own_attributes].concat())?;
    write_process(&mut xml, &drawn.model)?;
    write_diagram(&mut xml, drawn)?;
    xml.end_tag("definitions")
}

fn write_process(xml: &mut XmlWriter<'_>, model: &Model) -> io::Result<()> {
    let mut flows_of_nodes = vec![FlowsOfNode::default(); model.nodes.len()];
    for (index, flow) in model.flows.iter().enumerate() {
        flows_of_nodes[flow.from].outgoing.push(index);
        flows_of_nodes[flow.to].incoming.push(index);
    }
    let attributes = [
        ("id", "process"),
        ("name", model.name.as_str()),
        ("isExecutable", "false"),
    ];
    xml.start_tag("process", &attributes)?;
    for (index, (node, flows)) in model.nodes.iter().zip(flows_of_nodes).enumerate() {
        let element = element_name(node.kind);
        let id = node_id(index);
        let mut attributes = vec![("id", id.as_str()), ("name", node.name.as_str())];
        if element.ends_with("Gateway") {
            attributes.push(("gatewayDirection", flows.direction()));
        }
        xml.start_tag(element, &attributes)?;
        for (name, indices) in [("incoming", flows.incoming), ("outgoing", flows.outgoing)] {
            for flow in indices {
                xml.text_element(name, &flow_id(flow))?;
            }
        }
        xml.end_tag(element)?;
    }
    for (index, flow) in model.flows.iter().enumerate() {
        xml.empty_tag(
            "sequenceFlow",
            &[
                ("id", &flow_id(index)),
                ("sourceRef", &node_id(flow.from)),
                ("targetRef", &node_id(flow.to)),
            ],
        )?;
    }
    xml.end_tag("process")
}

fn write_diagram(xml: &mut XmlWriter<'_>, drawn: &DrawnModel) -> io::Result<()> {
    let name = drawn.model.name.as_str();
    xml.start_tag("bpmndi:BPMNDiagram", &[("id", "diagram"), ("name", name)])?;
    xml.start_tag(
        "bpmndi:BPMNPlane",
        &[("id", "plane"), ("bpmnElement", "process")],
    )?;
    for (index, (node, bounds)) in drawn.model.nodes.iter().zip(&drawn.bounds).enumerate() {
        let element = node_id(index);
        let id = format!("{element}_shape");
        let mut attributes = vec![("id", id.as_str()), ("bpmnElement", element.as_str())];
        if node.kind == NodeKind::ExclusiveGateway {
            attributes.push(("isMarkerVisible", "true"));
        }
        xml.start_tag("bpmndi:BPMNShape", &attributes)?;
        xml.empty_tag(
            "dc:Bounds",
            &[
                ("x", &coordinate(bounds.x0)),
                ("y", &coordinate(bounds.y0)),
                ("width", &coordinate(bounds.width())),
                ("height", &coordinate(bounds.height())),
            ],
        )?;
        xml.end_tag("bpmndi:BPMNShape")?;
    }
    for (index, flow) in drawn.flows.iter().enumerate() {
        let element = flow_id(index);
        let id = format!("{element}_edge");
        xml.start_tag("bpmndi:BPMNEdge", &[("id", &id), ("bpmnElement", &element)])?;
        for &point in &flow.waypoints {
            xml.point_tag("di:waypoint", point)?;
        }
        xml.end_tag("bpmndi:BPMNEdge")?;
    }
    xml.end_tag("bpmndi:BPMNPlane")?;
    xml.end_tag("bpmndi:BPMNDiagram")
}

impl FlowsOfNode {
    fn direction(&self) -> &'static str {
        match (self.incoming.len() > 1, self.outgoing.len() > 1) {
            (true, true) => "Mixed",
            (true, false) => "Converging",
            (false, true) => "Diverging",
            (false, false) => "Unspecified",
        }
    }
}

fn element_name(kind: NodeKind) -> &'static str {
    match kind {
        NodeKind::StartEvent => "startEvent",
        NodeKind::EndEvent => "endEvent",
        NodeKind::ExclusiveGateway => "exclusiveGateway",
        NodeKind::ParallelGateway => "parallelGateway",
        NodeKind::InclusiveGateway => "inclusiveGateway",
        _ => "task",
    }
}

fn node_id(index: usize) -> String {
    format!("node_{index}")
}

fn flow_id(index: usize) -> String {
    format!("flow_{index}")
}
