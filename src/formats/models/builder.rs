//! Assembles one diagram from the nodes and flows that the reader of a format finds.

use std::collections::BTreeMap;

use crate::formats::ReadError;
use crate::formats::element::XmlElement;
use crate::formats::limits::{MAX_DIAGRAM_FLOWS, MAX_DIAGRAM_NODES};
use crate::graph::{
    AuthorRoute, AuthorShape, EdgeKind, Flow, FlowGuard, Model, ModelBehaviour, ModelLane,
    ModelNode, ModelPool, NodeKind,
};
use crate::log::{ImportReport, ProblemCount};
use crate::support::human::{number, quoted};

/// The ids of the nodes at the two ends of a flow.
#[derive(Clone, Copy)]
pub(super) struct FlowEndIds<'a> {
    pub(super) source: &'a str,
    pub(super) target: &'a str,
}

/// A flow whose ends are still ids, because a file may list a flow before its nodes.
struct UnresolvedFlow {
    source: String,
    target: String,
    kind: EdgeKind,
    label: String,
    guard: FlowGuard,
    route: AuthorRoute,
    line: u64,
}

/// The positions that a file keeps apart from its elements, by the ids of those elements.
#[derive(Default)]
pub(super) struct FilePositions {
    pub(super) shapes: BTreeMap<String, AuthorShape>,
    pub(super) routes: BTreeMap<String, AuthorRoute>,
}

#[derive(Default)]
pub(super) struct DiagramBuilder {
    pub(super) positions: FilePositions,
    pub(super) behaviour: ModelBehaviour,
    nodes: Vec<ModelNode>,
    node_indices: BTreeMap<String, usize>,
    flows: Vec<UnresolvedFlow>,
    pools: Vec<ModelPool>,
    lanes: Vec<ModelLane>,
    /// The elements that are not drawn, counted under a description such as "data object".
    skipped: BTreeMap<String, ProblemCount>,
}

impl DiagramBuilder {
    pub(super) fn nodes(&self) -> &[ModelNode] {
        &self.nodes
    }

    pub(super) fn has_node(&self, id: &str) -> bool {
        self.node_indices.contains_key(id)
    }

    pub(super) fn has_pools(&self) -> bool {
        !self.pools.is_empty()
    }

    pub(super) fn lanes(&self) -> &[ModelLane] {
        &self.lanes
    }

    /// Returns the index of the new pool. Its shape is that of the first of `ids` that has one.
    pub(super) fn add_pool(&mut self, title: &str, ids: &[&str]) -> usize {
        self.pools.push(ModelPool {
            title: collapse_whitespace(title),
            sub_process: None,
            shape: ids
                .iter()
                .find_map(|&id| self.positions.shapes.get(id))
                .copied(),
        });
        self.pools.len() - 1
    }

    /// Adds a pool for the inside of the node with this id.
    pub(super) fn add_inner_pool(&mut self, node_id: &str, name: &str) -> usize {
        let pool = self.add_pool(&format!("Inside {name}"), &[]);
        self.pools[pool].sub_process = self.node_indices.get(node_id).copied();
        pool
    }

    pub(super) fn add_lane(
        &mut self,
        element: &XmlElement,
        pool: usize,
        parent: Option<usize>,
    ) -> usize {
        self.lanes.push(ModelLane {
            title: collapse_whitespace(element.attribute("name")),
            pool,
            parent,
            shape: self.positions.shapes.get(element.id()).copied(),
        });
        self.lanes.len() - 1
    }

    /// Adds a node that has the element's id. It is in the first pool until the caller moves it.
    pub(super) fn add_node(
        &mut self,
        element: &XmlElement,
        kind: NodeKind,
        name: &str,
    ) -> Result<&mut ModelNode, ReadError> {
        self.add_node_with_id(element.id(), element, kind, name)
    }

    pub(super) fn add_node_with_id(
        &mut self,
        id: &str,
        element: &XmlElement,
        kind: NodeKind,
        name: &str,
    ) -> Result<&mut ModelNode, ReadError> {
        self.check_new_node(id, element)
            .map_err(|error| error.on_line(element.line))?;
        let index = self.nodes.len();
        self.node_indices.insert(id.to_owned(), index);
        self.nodes.push(ModelNode {
            shape: self.positions.shapes.get(id).copied(),
            ..ModelNode::new(id, kind, &collapse_whitespace(name))
        });
        Ok(&mut self.nodes[index])
    }

    fn check_new_node(&self, id: &str, element: &XmlElement) -> Result<(), ReadError> {
        if id.is_empty() {
            return Err(ReadError::new(format!("a <{}> has no id", element.name)));
        }
        if self.has_node(id) {
            let cause = format!("two elements have the id {}", quoted(id));
            return Err(ReadError::new(cause));
        }
        if self.nodes.len() == MAX_DIAGRAM_NODES {
            return Err(diagram_too_large("nodes", MAX_DIAGRAM_NODES));
        }
        Ok(())
    }

    pub(super) fn add_flow(
        &mut self,
        element: &XmlElement,
        ends: FlowEndIds<'_>,
        kind: EdgeKind,
        label: &str,
    ) {
        let route = self.positions.routes.get(element.id()).cloned();
        self.add_routed_flow(element, ends, kind, label, route.unwrap_or_default());
    }

    pub(super) fn add_routed_flow(
        &mut self,
        element: &XmlElement,
        ends: FlowEndIds<'_>,
        kind: EdgeKind,
        label: &str,
        route: AuthorRoute,
    ) {
        self.flows.push(UnresolvedFlow {
            source: ends.source.to_owned(),
            target: ends.target.to_owned(),
            kind,
            label: collapse_whitespace(label),
            guard: FlowGuard::None,
            route,
            line: element.line,
        });
    }

    pub(super) fn guard_last_flow(&mut self, guard: FlowGuard) {
        if let Some(flow) = self.flows.last_mut() {
            flow.guard = guard;
        }
    }

    /// Records that an element is not drawn. The warning calls it by its `description`.
    pub(super) fn skip(&mut self, element: &XmlElement, description: &str) {
        let tally = self.skipped.entry(description.to_owned()).or_default();
        tally.add(element.line);
    }

    pub(super) fn build(mut self, name: &str) -> Result<Model, ReadError> {
        if let Some(excess) = self.flows.get(MAX_DIAGRAM_FLOWS) {
            return Err(diagram_too_large("flows", MAX_DIAGRAM_FLOWS).on_line(excess.line));
        }
        let mut report = ImportReport::default();
        for (description, tally) in self.skipped {
            report.warn(tally, "did not draw", &description, "");
        }
        let flows = resolve_flows(
            self.flows,
            &self.node_indices,
            &mut report,
            &mut self.behaviour,
        );
        if self.pools.is_empty() {
            self.pools.push(ModelPool::default());
        }
        Ok(Model {
            name: collapse_whitespace(name),
            nodes: self.nodes,
            flows,
            pools: self.pools,
            lanes: self.lanes,
            is_bpmn: false,
            warnings: report.warning_messages(),
            tree: None,
            behaviour: self.behaviour,
        })
    }
}

/// Drops the flows that lack an end, and merges those between the same nodes.
/// The result is sorted by source, then by target.
fn resolve_flows(
    unresolved: Vec<UnresolvedFlow>,
    node_indices: &BTreeMap<String, usize>,
    report: &mut ImportReport,
    behaviour: &mut ModelBehaviour,
) -> Vec<Flow> {
    let mut dangling = ProblemCount::default();
    let mut merged = ProblemCount::default();
    let mut flows_by_ends: BTreeMap<(usize, usize), Flow> = BTreeMap::new();
    for flow in unresolved {
        let source = node_indices.get(&flow.source);
        let target = node_indices.get(&flow.target);
        let (Some(&from), Some(&to)) = (source, target) else {
            dangling.add(flow.line);
            if flow.kind == EdgeKind::Flow && source.or(target).is_some() {
                behaviour.warn(format!(
                    "The flow on line {} does not join two nodes, and is ignored.",
                    flow.line
                ));
            }
            continue;
        };
        if let Some(earlier) = flows_by_ends.get_mut(&(from, to)) {
            merged.add(flow.line);
            if flow.kind == EdgeKind::Flow {
                behaviour.note("Several flows between the same two nodes count as one.");
            }
            append_label(&mut earlier.label, &flow.label);
        } else {
            let resolved = Flow {
                from,
                to,
                kind: flow.kind,
                label: flow.label,
                guard: flow.guard,
                route: flow.route,
            };
            flows_by_ends.insert((from, to), resolved);
        }
    }
    let reason = "to or from something that is not drawn";
    report.warn(dangling, "did not draw", "flow", reason);
    let reason = "into another between the same nodes";
    report.warn(merged, "merged", "flow", reason);
    flows_by_ends.into_values().collect()
}

fn append_label(label: &mut String, addition: &str) {
    if !label.is_empty() && !addition.is_empty() {
        label.push_str(" / ");
    }
    label.push_str(addition);
}

fn diagram_too_large(things: &str, limit: usize) -> ReadError {
    ReadError::new(format!(
        "a diagram has more than {} {things}, which is the limit",
        number(limit as u64)
    ))
}

/// Puts a name on one line. Editors insert line breaks into names to fit their own boxes.
pub(super) fn collapse_whitespace(text: &str) -> String {
    text.split_whitespace().collect::<Vec<&str>>().join(" ")
}
