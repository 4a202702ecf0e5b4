//! Writes a process tree as a workflow net in PNML, as ProM and pm4py read it.

use std::io::{self, Write};

use kurbo::{Point, Rect};

use super::DrawnModel;
use super::xml::XmlWriter;
use crate::formats::limits::MAX_DIAGRAM_NODES;
use crate::graph::{
    AuthorRoute, EdgeKind, Flow, FlowGuard, Model, ModelNode, ModelPool, NodeKind, ProcessTree,
    TreeKind,
};

const NET_TYPE: &str = "http://www.pnml.org/version-2009/grammar/pnmlcoremodel";
/// The first two nodes of the net are its source and its sink.
const SOURCE: usize = 0;
const SINK: usize = 1;

struct WorkflowNetBuilder<'a> {
    names: &'a [String],
    model: Model,
}

/// Returns the net as a model, in which a silent transition has no name. `names` holds the name
/// for each index in a leaf.
pub(crate) fn net_of_tree(tree: &ProcessTree, title: &str, names: &[String]) -> io::Result<Model> {
    let mut builder = WorkflowNetBuilder {
        names,
        model: Model {
            name: title.to_owned(),
            pools: vec![ModelPool::default()],
            ..Model::default()
        },
    };
    let source = builder.add_place();
    let sink = builder.add_place();
    builder.add_between(tree, source, sink);
    let mut model = builder.model;
    if model.nodes.len() > MAX_DIAGRAM_NODES {
        return Err(io::Error::other(format!(
            "the net would have more than {MAX_DIAGRAM_NODES} nodes"
        )));
    }
    model.flows.sort_by_key(|flow| (flow.from, flow.to));
    Ok(model)
}

impl WorkflowNetBuilder<'_> {
    /// No arc of the subnet leads into `before` or out of `after`, so others may share them.
    fn add_between(&mut self, tree: &ProcessTree, before: usize, after: usize) {
        match tree.kind {
            TreeKind::Silent => self.add_silent(&[before], &[after]),
            TreeKind::Activity(index) => {
                self.add_transition(&self.names[index], &[before], &[after]);
            }
            TreeKind::Sequence => {
                let mut start = before;
                for (number, child) in (1..).zip(&tree.children) {
                    let is_last = number == tree.children.len();
                    let end = if is_last { after } else { self.add_place() };
                    self.add_between(child, start, end);
                    start = end;
                }
            }
            TreeKind::Choice => {
                for child in &tree.children {
                    self.add_between(child, before, after);
                }
            }
            TreeKind::Parallel | TreeKind::Or => self.add_concurrent(tree, before, after),
            TreeKind::Loop => {
                let [start, end] = [self.add_place(), self.add_place()];
                self.add_silent(&[before], &[start]);
                for (index, child) in tree.children.iter().enumerate() {
                    match index {
                        0 => self.add_between(child, start, end),
                        _ => self.add_between(child, end, start),
                    }
                }
                self.add_silent(&[end], &[after]);
            }
        }
    }

    /// In an inclusive choice, the split starts one child for certain, and makes the others
    /// optional.
    fn add_concurrent(&mut self, tree: &ProcessTree, before: usize, after: usize) {
        let mut starts = Vec::new();
        let mut ends = Vec::new();
        for child in &tree.children {
            let [start, end] = [self.add_place(), self.add_place()];
            self.add_between(child, start, end);
            starts.push(start);
            ends.push(end);
        }
        self.add_silent(&ends, &[after]);
        if tree.kind == TreeKind::Parallel {
            return self.add_silent(&[before], &starts);
        }
        let mut undecided = Vec::new();
        for (&start, &end) in starts.iter().zip(&ends) {
            let place = self.add_place();
            self.add_silent(&[place], &[start]);
            self.add_silent(&[place], &[end]);
            undecided.push(place);
        }
        for (index, &start) in starts.iter().enumerate() {
            let mut outputs = undecided.clone();
            outputs[index] = start;
            self.add_silent(&[before], &outputs);
        }
    }

    fn add_place(&mut self) -> usize {
        self.add_node(NodeKind::Place, "")
    }

    fn add_silent(&mut self, inputs: &[usize], outputs: &[usize]) {
        self.add_transition("", inputs, outputs);
    }

    fn add_transition(&mut self, name: &str, inputs: &[usize], outputs: &[usize]) {
        let transition = self.add_node(NodeKind::Transition, name);
        for &place in inputs {
            self.add_arc(place, transition);
        }
        for &place in outputs {
            self.add_arc(transition, place);
        }
    }

    fn add_node(&mut self, kind: NodeKind, name: &str) -> usize {
        let index = self.model.nodes.len();
        let id = match (index, kind) {
            (SOURCE, _) => "source".to_owned(),
            (SINK, _) => "sink".to_owned(),
            (_, NodeKind::Place) => format!("place_{index}"),
            _ => format!("transition_{index}"),
        };
        self.model.nodes.push(ModelNode::new(&id, kind, name));
        index
    }

    fn add_arc(&mut self, from: usize, to: usize) {
        self.model.flows.push(Flow {
            from,
            to,
            kind: EdgeKind::Flow,
            label: String::new(),
            guard: FlowGuard::None,
            route: AuthorRoute::Straight,
        });
    }
}

/// The model has to be one that [`net_of_tree`] has made.
pub(crate) fn write(drawn: &DrawnModel, out: &mut dyn Write) -> io::Result<()> {
    let model = &drawn.model;
    let mut xml = XmlWriter::new(out)?;
    xml.start_tag("pnml", &[])?;
    xml.start_tag("net", &[("id", "net"), ("type", NET_TYPE)])?;
    write_label(&mut xml, "name", &model.name)?;
    xml.start_tag("page", &[("id", "page")])?;
    for (index, (node, &bounds)) in model.nodes.iter().zip(&drawn.bounds).enumerate() {
        write_node(&mut xml, node, bounds, index == SOURCE)?;
    }
    for (index, (flow, drawn_flow)) in model.flows.iter().zip(&drawn.flows).enumerate() {
        xml.start_tag(
            "arc",
            &[
                ("id", &format!("arc_{index}")),
                ("source", &model.nodes[flow.from].id),
                ("target", &model.nodes[flow.to].id),
            ],
        )?;
        if let [_, bends @ .., _] = drawn_flow.waypoints.as_slice()
            && !bends.is_empty()
        {
            xml.start_tag("graphics", &[])?;
            for &bend in bends {
                xml.point_tag("position", bend)?;
            }
            xml.end_tag("graphics")?;
        }
        xml.end_tag("arc")?;
    }
    xml.end_tag("page")?;
    xml.start_tag("finalmarkings", &[])?;
    xml.start_tag("marking", &[])?;
    xml.start_tag("place", &[("idref", &model.nodes[SINK].id)])?;
    xml.text_element("text", "1")?;
    for element in ["place", "marking", "finalmarkings", "net", "pnml"] {
        xml.end_tag(element)?;
    }
    Ok(())
}

fn write_node(
    xml: &mut XmlWriter<'_>,
    node: &ModelNode,
    bounds: Rect,
    is_marked: bool,
) -> io::Result<()> {
    let is_place = node.kind == NodeKind::Place;
    let element = if is_place { "place" } else { "transition" };
    let is_unnamed = node.name.is_empty();
    xml.start_tag(element, &[("id", &node.id)])?;
    write_label(xml, "name", if is_unnamed { &node.id } else { &node.name })?;
    if is_unnamed && !is_place {
        let mark = [
            ("tool", "ProM"),
            ("version", "6.4"),
            ("activity", "$invisible$"),
        ];
        xml.empty_tag("toolspecific", &mark)?;
    }
    xml.start_tag("graphics", &[])?;
    xml.point_tag("position", bounds.center())?;
    xml.point_tag("dimension", Point::new(bounds.width(), bounds.height()))?;
    xml.end_tag("graphics")?;
    if is_marked {
        write_label(xml, "initialMarking", "1")?;
    }
    xml.end_tag(element)
}

fn write_label(xml: &mut XmlWriter<'_>, name: &str, text: &str) -> io::Result<()> {
    xml.start_tag(name, &[])?;
    xml.text_element("text", text)?;
    xml.end_tag(name)
}
