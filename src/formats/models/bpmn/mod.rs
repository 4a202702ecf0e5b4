//! Reads BPMN 2.0. The inside of each sub-process becomes a pool of its own, next to its parent.

mod interchange;
mod lanes;
mod marks;
mod process;
mod semantics;

use std::collections::BTreeSet;

use self::process::{
    ElementsById, add_contents, add_process_without_pool, flow_ends, strip_prefix,
};
use super::builder::{DiagramBuilder, FilePositions};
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
        let processes = reader.processes_with_messages(collaboration);
        let is_drawn = |process: &&XmlElement| reader.drawn_ids.contains(process.id());
        if !pools.iter().any(|pool| reader.is_pool_drawn(pool)) && !processes.iter().any(is_drawn) {
            reader.add_diagram(
                collaboration.attribute("name"),
                &pools,
                &processes,
                FilePositions::default(),
            )?;
        }
    }
    for process in root.children_named("process") {
        if !reader.drawn_ids.contains(process.id()) {
            reader.add_diagram(
                process.attribute("name"),
                &[],
                &[process],
                FilePositions::default(),
            )?;
        }
    }
    Ok(reader.models)
}

struct BpmnReader<'a> {
    root: &'a XmlElement,
    elements_by_id: ElementsById<'a>,
    /// The ids of the pools and processes that are in some diagram.
    drawn_ids: BTreeSet<&'a str>,
    models: Vec<Model>,
}

impl<'a> BpmnReader<'a> {
    fn is_pool_drawn(&self, pool: &XmlElement) -> bool {
        self.drawn_ids.contains(pool.id()) || self.drawn_ids.contains(process_id(pool))
    }

    /// Returns the processes that a message flow of the collaboration starts or ends in.
    fn processes_with_messages(&self, collaboration: &XmlElement) -> Vec<&'a XmlElement> {
        let ends = collaboration.children_named("messageFlow").map(flow_ends);
        let ids: BTreeSet<&str> = ends.flat_map(|ends| [ends.source, ends.target]).collect();
        let is_end = |element: &XmlElement| !element.id().is_empty() && ids.contains(element.id());
        let processes = self.root.children_named("process");
        processes
            .filter(|process| process.subtree().any(is_end))
            .collect()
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
        // Deeper descendants don't count. A diagram of only a sub-process would add nothing,
        // because the diagram of its process already shows its inside.
        let processes: Vec<&XmlElement> = self
            .root
            .children_named("process")
            .filter(|process| is_shown(process) || process.children.iter().any(is_shown))
            .collect();
        let has_shown_process = |pool: &XmlElement| {
            processes
                .iter()
                .any(|process| process.id() == process_id(pool))
        };
        let mut pools = Vec::new();
        for collaboration in self.root.children_named("collaboration") {
            let participants = || collaboration.children_named("participant");
            // Bonita's shape of a pool names the pool's process, and some tools write no shape.
            let lacks_pool_shapes = is_shown(collaboration) && !participants().any(is_shown);
            let may_match_by_process = is_shown(collaboration) || processes.len() > 1;
            pools.extend(participants().filter(|pool| {
                is_shown(pool)
                    || (may_match_by_process && has_shown_process(pool))
                    || (lacks_pool_shapes && process_id(pool).is_empty())
            }));
        }
        let positions = interchange::read_positions(diagram);
        self.add_diagram(diagram.attribute("name"), &pools, &processes, positions)
    }

    /// Adds a diagram of the pools, and of those processes that are in none of the pools.
    fn add_diagram(
        &mut self,
        name: &str,
        pools: &[&'a XmlElement],
        processes: &[&'a XmlElement],
        positions: FilePositions,
    ) -> Result<(), ReadError> {
        let between_pools = self.collaboration_contents(pools, processes);
        let mut messages = between_pools.clone();
        messages.retain(|element| element.name == "messageFlow");

        let mut builder = DiagramBuilder::default();
        builder.positions = positions;
        let mut added_ids: BTreeSet<&str> = BTreeSet::new();
        for pool in pools {
            let pool_index =
                builder.add_pool(pool.attribute("name"), &[pool.id(), process_id(pool)]);
            let nodes_before = builder.nodes().len();
            if let Some(process) = self.elements_by_id.get(process_id(pool))
                && added_ids.insert(process.id())
            {
                add_contents(&mut builder, process, pool_index, &self.elements_by_id)?;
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
                add_process_without_pool(&mut builder, process, &self.elements_by_id)?;
            }
        }
        for message in messages {
            let name = message.attribute("name");
            builder.add_flow(message, flow_ends(message), EdgeKind::Message, name);
        }
        for element in between_pools {
            marks::report_undrawn(&mut builder, element);
        }
        self.drawn_ids.extend(added_ids);
        self.models.push(Model {
            is_bpmn: true,
            ..builder.build(name)?
        });
        Ok(())
    }

    /// Returns the children of every collaboration that has one of these pools, or that has no
    /// pools but a message flow in one of these processes.
    fn collaboration_contents(
        &self,
        pools: &[&XmlElement],
        processes: &[&XmlElement],
    ) -> Vec<&'a XmlElement> {
        let mut contents = Vec::new();
        for collaboration in self.root.children_named("collaboration") {
            let participants: Vec<&XmlElement> =
                collaboration.children_named("participant").collect();
            let is_relevant = if participants.is_empty() {
                have_common_element(&self.processes_with_messages(collaboration), processes)
            } else {
                have_common_element(&participants, pools)
            };
            if is_relevant {
                contents.extend(&collaboration.children);
            }
        }
        contents
    }
}

fn have_common_element(these: &[&XmlElement], those: &[&XmlElement]) -> bool {
    let is_among_those = |this: &&XmlElement| those.iter().any(|that| std::ptr::eq(*this, *that));
    these.iter().any(is_among_those)
}

fn has_end(flow: &XmlElement, id: &str) -> bool {
    let ends = flow_ends(flow);
    ends.source == id || ends.target == id
}

fn process_id(pool: &XmlElement) -> &str {
    strip_prefix(pool.attribute("processRef"))
}
