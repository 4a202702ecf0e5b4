//! BPMN 2.0. Each pool is a column, and so is the inside of each sub-process, next to its pool.

use std::collections::{BTreeMap, BTreeSet};

use super::{Builder, Element, Problem};
use crate::graph::{EdgeKind, Model, NodeKind};

pub(super) fn read(root: &Element) -> Result<Vec<Model>, Problem> {
    let file = File {
        root,
        by_id: root
            .all()
            .filter(|element| !element.get("id").is_empty())
            .map(|element| (element.get("id"), element))
            .collect(),
    };
    let mut models = Vec::new();
    let mut drawn: BTreeSet<&str> = BTreeSet::new();
    for diagram in root.named("BPMNDiagram") {
        let shapes = diagram
            .all()
            .skip(1)
            .map(|shape| local(shape.get("bpmnElement")));
        let shown: BTreeSet<&str> = shapes.filter(|id| !id.is_empty()).collect();
        // The diagram of a sub-process shows nothing that the diagram of its process does not show here.
        let is_shown = |process: &&Element| {
            process
                .children
                .iter()
                .chain([*process])
                .any(|child| shown.contains(child.get("id")))
        };
        let pools = file
            .participants()
            .filter(|pool| shown.contains(pool.get("id")))
            .collect();
        models.extend(file.diagram(
            diagram.get("name"),
            pools,
            root.named("process").filter(is_shown).collect(),
            &mut drawn,
        )?);
    }
    // A file need not say how to draw anything.
    for collaboration in root.named("collaboration") {
        let pools: Vec<&Element> = collaboration.named("participant").collect();
        if !pools.iter().any(|pool| {
            drawn.contains(pool.get("id")) || drawn.contains(local(pool.get("processRef")))
        }) {
            models.extend(file.diagram(
                collaboration.get("name"),
                pools,
                Vec::new(),
                &mut drawn,
            )?);
        }
    }
    for process in root.named("process") {
        if !drawn.contains(process.get("id")) {
            models.extend(file.diagram(
                process.get("name"),
                Vec::new(),
                vec![process],
                &mut drawn,
            )?);
        }
    }
    Ok(models)
}

struct File<'a> {
    root: &'a Element,
    by_id: BTreeMap<&'a str, &'a Element>,
}

impl<'a> File<'a> {
    fn participants(&self) -> impl Iterator<Item = &'a Element> {
        self.root
            .named("collaboration")
            .flat_map(|collaboration| collaboration.named("participant"))
    }

    /// `None` if there is nothing in it. Adds the ids of its pools and processes to `drawn`.
    fn diagram(
        &self,
        name: &str,
        pools: Vec<&'a Element>,
        processes: Vec<&'a Element>,
        drawn: &mut BTreeSet<&'a str>,
    ) -> Result<Option<Model>, Problem> {
        let collaborations = self.root.named("collaboration").filter(|all| {
            all.named("participant")
                .any(|pool| pools.iter().any(|shown| std::ptr::eq(*shown, pool)))
        });
        let between_pools: Vec<&Element> = collaborations
            .flat_map(|collaboration| &collaboration.children)
            .collect();
        let messages = || {
            between_pools
                .iter()
                .filter(|element| element.name == "messageFlow")
        };
        let mut builder = Builder::default();
        let mut own: BTreeSet<&str> = BTreeSet::new();
        for &pool in &pools {
            let process = self
                .by_id
                .get(local(pool.get("processRef")))
                .filter(|process| own.insert(process.get("id")));
            let (column, nodes_before) = (builder.model.columns.len(), builder.model.nodes.len());
            builder
                .model
                .columns
                .push(super::on_one_line(pool.get("name")));
            if let Some(process) = process {
                add_contents(&mut builder, process, column)?;
            }
            // A message can go to a pool as a whole, which then needs a node to stand for it.
            let is_addressed = messages().any(|message| ends_of(message).contains(&pool.get("id")));
            if is_addressed || builder.model.nodes.len() == nodes_before {
                builder
                    .node(pool, NodeKind::Participant, pool.get("name"))?
                    .column = column;
            }
            own.insert(pool.get("id"));
        }
        for process in processes
            .into_iter()
            .filter(|process| own.insert(process.get("id")))
        {
            if process
                .children
                .iter()
                .any(|child| kind_of(&child.name).is_some())
            {
                let column = builder.model.columns.len();
                builder.model.columns.push(if column == 0 {
                    String::new()
                } else {
                    super::on_one_line(process.get("name"))
                });
                add_contents(&mut builder, process, column)?;
            }
        }
        for message in messages() {
            builder.flow(
                message,
                ends_of(message),
                EdgeKind::Message,
                message.get("name"),
            );
        }
        between_pools
            .iter()
            .for_each(|element| report_if_not_drawn(&mut builder, element));
        drawn.extend(own);
        Ok(Some(builder.finish(name)?).filter(|model| !model.nodes.is_empty()))
    }
}

fn add_contents(builder: &mut Builder, container: &Element, column: usize) -> Result<(), Problem> {
    let lanes: Vec<&Element> = container
        .named("laneSet")
        .flat_map(Element::all)
        .filter(|lane| lane.name == "lane")
        .collect();
    let members = lanes.iter().flat_map(|lane| {
        lane.named("flowNodeRef")
            .map(|member| (member.text.trim(), lane.get("name")))
    });
    let lane_of: BTreeMap<&str, &str> = members.filter(|_| lanes.len() > 1).collect();
    for element in &container.children {
        let id = element.get("id");
        let Some(kind) = kind_of(&element.name) else {
            if element.name == "sequenceFlow" {
                builder.flow(
                    element,
                    ends_of(element),
                    EdgeKind::Flow,
                    element.get("name"),
                );
            }
            report_if_not_drawn(builder, element);
            continue;
        };
        let trigger = element
            .children
            .iter()
            .find_map(|child| child.name.strip_suffix("EventDefinition"));
        let lane = lane_of
            .get(id)
            .copied()
            .filter(|_| matches!(kind, NodeKind::Task | NodeKind::SubProcess));
        let node = builder.node(element, kind, element.get("name"))?;
        (node.column, node.note) = (
            column,
            super::on_one_line(trigger.or(lane).unwrap_or_default()),
        );
        if kind == NodeKind::BoundaryEvent {
            builder.flow(
                element,
                [local(element.get("attachedToRef")), id],
                EdgeKind::Attachment,
                "",
            );
        }
        for marker in element
            .children
            .iter()
            .filter(|child| child.name.ends_with("LoopCharacteristics"))
        {
            builder.leave_out(marker, "loop marker");
        }
        let inner_nodes = || {
            element.children.iter().filter(|child| {
                kind_of(&child.name).is_some_and(|kind| kind != NodeKind::BoundaryEvent)
            })
        };
        if inner_nodes().next().is_some() {
            let entered: BTreeSet<&str> = element
                .named("sequenceFlow")
                .map(|flow| ends_of(flow)[1])
                .collect();
            let starts = inner_nodes().filter(|inner| !entered.contains(inner.get("id")));
            if let Some(first) = starts.min_by_key(|inner| inner.name != "startEvent") {
                builder.flow(element, [id, first.get("id")], EdgeKind::Expansion, "");
            }
            let name =
                Some(super::on_one_line(element.get("name"))).filter(|name| !name.is_empty());
            builder.model.columns.push(format!(
                "Inside {}",
                name.as_deref().unwrap_or("a sub-process")
            ));
            add_contents(builder, element, builder.model.columns.len() - 1)?;
        }
    }
    Ok(())
}

fn report_if_not_drawn(builder: &mut Builder, element: &Element) {
    let what = match element.name.as_str() {
        "dataObjectReference" => "data object",
        "dataStoreReference" => "data store",
        "textAnnotation" => "text annotation",
        "association" | "group" | "conversation" => &element.name,
        _ => return,
    };
    builder.leave_out(element, what);
}

fn ends_of(flow: &Element) -> [&str; 2] {
    ["sourceRef", "targetRef"].map(|end| local(flow.get(end)))
}

/// A reference may carry a prefix that the id does not.
fn local(reference: &str) -> &str {
    reference.rsplit(':').next().unwrap_or(reference)
}

fn kind_of(element: &str) -> Option<NodeKind> {
    Some(match element {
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
