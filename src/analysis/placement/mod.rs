//! Running the chosen layout on an unplaced scene. This is where a new layout is called.

mod columns;
#[cfg(test)]
mod tests;

use petgraph::graphmap::DiGraphMap;

use super::{LayoutKind, LayoutOptions, RequestError, Subject};
use crate::graph::{NodeId, depth_first_order};
use crate::layout::diagram::{self, DiagramPlacement};
use crate::layout::folded::{self, NodeHierarchy};
use crate::layout::stable::{self, GlobalLayout, StableLayout};
use crate::layout::{Drawing, EdgeRole, FlowDirection, SizedGraph};
use crate::scene::{DiagramPlan, Scene, SceneKind, UnplacedScene};
use crate::support::job::{Cancelled, Job};
use crate::support::timings::Timings;

pub(super) use self::columns::find_custom_columns;

/// A graph that the stable layout has laid out and drawn.
pub(super) struct StableDrawing {
    /// A comparison draws the layout again with its rows moved down.
    pub(super) layout: StableLayout,
    pub(super) drawing: Drawing,
}

impl StableDrawing {
    pub(super) fn new(
        graph: &SizedGraph,
        global: &GlobalLayout,
        direction: FlowDirection,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Self, Cancelled> {
        let layout = stable::lay_out(graph, global, direction, job, timings)?;
        let drawing = timings.measure("routes", || layout.draw(graph));
        Ok(Self { layout, drawing })
    }
}

/// The layout algorithm that draws a scene.
enum LayoutAlgorithm<'a> {
    Stable,
    /// A scene on a time axis has its positions already.
    TimeAxis,
    /// A model stands in swim lanes, or as its author drew it.
    Diagram(&'a DiagramPlan),
    Columns,
    /// The nodes are folded as one long row.
    FoldedGraph,
    /// A tree or a timeline is folded by its own structure.
    FoldedStructure(&'a NodeHierarchy),
}

impl<'a> LayoutAlgorithm<'a> {
    fn choose(scene: &'a UnplacedScene, options: &LayoutOptions) -> Self {
        if scene.scene.kind == SceneKind::TimeAxis {
            return Self::TimeAxis;
        }
        if let Some(hierarchy) = &scene.hierarchy {
            return Self::FoldedStructure(hierarchy);
        }
        if let Some(plan) = &scene.diagram {
            return Self::Diagram(plan);
        }
        match options.kind {
            Some(LayoutKind::Columns) => Self::Columns,
            Some(LayoutKind::Folded) => Self::FoldedGraph,
            // A subject that has no tree, timeline or positions falls back on its graph.
            None
            | Some(
                LayoutKind::Stable
                | LayoutKind::Tree
                | LayoutKind::Timeline(_)
                | LayoutKind::Author,
            ) => Self::Stable,
        }
    }
}

/// Says whether the layout has rows that a comparison can align.
pub(super) fn can_be_aligned(scene: &UnplacedScene, options: &LayoutOptions) -> bool {
    matches!(
        LayoutAlgorithm::choose(scene, options),
        LayoutAlgorithm::Stable | LayoutAlgorithm::Diagram(_)
    )
}

pub(super) fn place(
    unplaced: UnplacedScene,
    subject: &Subject,
    options: &LayoutOptions,
    job: &Job,
    timings: &mut Timings,
) -> Result<Scene, RequestError> {
    let graph = unplaced.sized_graph();
    let aspect = if options.aspect.is_finite() {
        options
            .aspect
            .clamp(LayoutOptions::MIN_ASPECT, LayoutOptions::MAX_ASPECT)
    } else {
        1.0
    };
    let drawing = match LayoutAlgorithm::choose(&unplaced, options) {
        _ if graph.nodes.is_empty() => Drawing::default(),
        LayoutAlgorithm::TimeAxis => return Ok(unplaced.scene),
        LayoutAlgorithm::Stable => {
            StableDrawing::new(&graph, subject.global(), options.direction, job, timings)?.drawing
        }
        LayoutAlgorithm::Diagram(plan) => {
            let placement = place_diagram(&graph, plan, options.direction, timings);
            timings.measure("routes", || placement.draw(&graph, &plan.structure, job))?
        }
        LayoutAlgorithm::Columns => timings.measure("columns", || {
            columns::draw(
                &graph,
                subject,
                &vertical_positions_by_id(subject, &graph),
                options.columns.as_ref(),
            )
        })?,
        LayoutAlgorithm::FoldedGraph => {
            let row = single_row(subject, &graph);
            timings.measure("folding", || folded::draw(&graph, &row, aspect, job))?
        }
        LayoutAlgorithm::FoldedStructure(hierarchy) => {
            timings.measure("folding", || folded::draw(&graph, hierarchy, aspect, job))?
        }
    };
    let mut scene = unplaced.place(drawing);
    if options.hides_shortcuts {
        scene
            .edges
            .retain(|edge| edge.role != Some(EdgeRole::Shortcut));
    }
    Ok(scene)
}

/// An author's drawing keeps its own direction.
pub(super) fn place_diagram(
    graph: &SizedGraph,
    plan: &DiagramPlan,
    direction: FlowDirection,
    timings: &mut Timings,
) -> DiagramPlacement {
    match &plan.placement {
        Some(placement) => placement.clone(),
        None => timings.measure("lanes", || {
            diagram::place_in_lanes(graph, &plan.structure, direction)
        }),
    }
}

fn single_row(subject: &Subject, graph: &SizedGraph) -> NodeHierarchy {
    let positions = vertical_positions_by_id(subject, graph);
    let mut nodes = Vec::from_iter(0..graph.nodes.len());
    nodes.sort_by_key(|&node| positions[graph.nodes[node].id.index()]);
    NodeHierarchy::Row(nodes.into_iter().map(NodeHierarchy::Node).collect())
}

/// Returns each node id's position in a total order from top to bottom. A log has its global
/// ranking, and a model its depth-first order.
fn vertical_positions_by_id(subject: &Subject, graph: &SizedGraph) -> Vec<usize> {
    if let Subject::Log(document) = subject {
        return document.nodes.global.vertical_indices().to_vec();
    }
    let mut flows = DiGraphMap::<NodeId, ()>::new();
    for node in &graph.nodes {
        flows.add_node(node.id);
    }
    flows.extend(
        graph
            .edges
            .iter()
            .map(|edge| (graph.nodes[edge.from].id, graph.nodes[edge.to].id)),
    );
    let id_count = subject.appearances().iter().len();
    let mut positions = vec![0; id_count];
    // A model's graph lacks the start and the end. The start keeps position 0, so the graph's nodes
    // take the last positions, and the end comes after them.
    let first_position = id_count - graph.nodes.len();
    for (position, node) in (first_position..).zip(depth_first_order(&flows)) {
        positions[node.index()] = position;
    }
    positions[NodeId::END.index()] = id_count;
    positions
}
