//! One layout for all panes, in which matched nodes are one.

use std::collections::BTreeSet;

use kurbo::Size;

use super::ComparisonRequest;
use crate::analysis::Subject;
use crate::analysis::placement::StableDrawing;
use crate::compare::links::LinkChoices;
use crate::compare::merging::{self, MergedGraph, MergedIds};
use crate::compare::strips::{MergedStrips, PaneLanes};
use crate::compare::{BySide, Link};
use crate::graph::{NodeId, WeightedPath};
use crate::layout::diagram::DiagramPlacement;
use crate::layout::stable::{GlobalLayout, GraphStructure};
use crate::layout::{Drawing, FlowDirection, SizedGraph};
use crate::scene::UnplacedScene;
use crate::support::job::{Cancelled, Job};
use crate::support::timings::Timings;

/// Each pane's paths weigh this much together, however many cases it has.
const PANE_WEIGHT: f64 = 1e6;
/// In the choice among a node's links, the names count for this much and the measure for the rest.
const SHARE_OF_NAMES: f64 = 0.1;

pub(super) struct SharedLayout<'a> {
    subjects: Vec<&'a Subject>,
    pub(super) ids: MergedIds,
    strips: MergedStrips,
    direction: FlowDirection,
}

impl<'a> SharedLayout<'a> {
    pub(super) fn new(
        request: &'a ComparisonRequest,
        links: &[BTreeSet<Link>],
        lanes: Vec<PaneLanes>,
    ) -> Self {
        let subjects: Vec<&Subject> = request.panes.iter().map(|pane| &pane.subject).collect();
        let mut matchings: Vec<Vec<Link>> = (0..links.len())
            .map(|pair| best_matching(request.subjects(pair), &links[pair], &request.links[pair]))
            .collect();
        let strips = MergedStrips::new(lanes, &mut matchings);
        let node_counts: Vec<usize> = subjects
            .iter()
            .map(|subject| subject.appearances().iter().len())
            .collect();
        Self {
            subjects,
            strips,
            ids: MergedIds::new(&node_counts, &matchings),
            direction: request.chosen_direction(),
        }
    }

    /// Draws a graph whose nodes have the merged ids.
    pub(super) fn draw(
        &self,
        graph: &SizedGraph,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Drawing, Cancelled> {
        let global = if is_one_log_linked_to_itself(&self.subjects, &self.ids) {
            self.subjects[0].global()
        } else {
            &timings.measure("align", || {
                merged_global_layout(&self.subjects, &self.ids, &self.strips)
            })
        };
        Ok(StableDrawing::new(graph, global, self.direction, job, timings)?.drawing)
    }
}

/// Lays out all panes as one, and gives each its own part. A diagram then routes its own flows.
pub(super) fn draw_panes(
    request: &ComparisonRequest,
    scenes: &[UnplacedScene],
    links: &[BTreeSet<Link>],
    job: &Job,
    timings: &mut Timings,
) -> Result<Vec<Drawing>, Cancelled> {
    let lanes = scenes.iter().map(UnplacedScene::lanes).collect();
    let layout = timings.measure("align", || SharedLayout::new(request, links, lanes));
    let graphs: Vec<SizedGraph> = scenes.iter().map(UnplacedScene::sized_graph).collect();
    let merged = MergedGraph::new(&graphs, &layout.ids);
    let whole = layout.draw(&merged.graph, job, timings)?;

    let mut drawings = Vec::new();
    for (pane, (scene, graph)) in scenes.iter().zip(&graphs).enumerate() {
        let mut drawing = merged.pane_drawing(pane, &whole);
        drawing.dividers = layout.strips.dividers_of(pane, &whole.dividers);
        if let Some(plan) = &scene.diagram {
            let placement = DiagramPlacement::of_layered(&drawing, graph, &plan.structure);
            drawing = timings.measure("routes", || placement.draw(graph, &plan.structure, job))?;
        }
        drawings.push(drawing);
    }
    Ok(drawings)
}

/// A node with several links is merged with the surest, and of those with the most similar name.
fn best_matching(
    subjects: BySide<&Subject>,
    links: &BTreeSet<Link>,
    choices: &LinkChoices,
) -> Vec<Link> {
    merging::matching(links, |link| {
        let names = BySide::from_fn(|side| subjects[side].appearances().get(link[side]).title());
        let by_names = strsim::jaro_winkler(&names.left, &names.right);
        let measure = choices.strength(link).measure.min(1.0);
        SHARE_OF_NAMES * by_names + (1.0 - SHARE_OF_NAMES) * measure
    })
}

/// Views of one log whose nodes are linked only to themselves keep that log's ranking and order.
fn is_one_log_linked_to_itself(subjects: &[&Subject], ids: &MergedIds) -> bool {
    let keeps_its_ids = |pane: usize| {
        subjects[pane]
            .appearances()
            .iter()
            .all(|(node, _)| ids.get(pane, node) == node)
    };
    subjects[0].document().is_some()
        && subjects.iter().all(|subject| *subject == subjects[0])
        && (0..subjects.len()).all(keeps_its_ids)
}

fn merged_global_layout(
    subjects: &[&Subject],
    ids: &MergedIds,
    strips: &MergedStrips,
) -> GlobalLayout {
    let mut merged = GraphStructure::default();
    let mut sizes = vec![Size::ZERO; ids.count];
    merged.pools = vec![0; ids.count];
    for (pane, subject) in subjects.iter().enumerate() {
        let merged_id = |node: NodeId| ids.get(pane, node);
        let GraphStructure {
            paths, cross_edges, ..
        } = subject.structure();
        let total_weight: f64 = paths.iter().map(|path| path.weight as f64).sum();
        let scale = PANE_WEIGHT / total_weight;
        for path in paths {
            merged.paths.push(WeightedPath {
                nodes: path.nodes.into_iter().map(merged_id).collect(),
                weight: (scale * path.weight as f64).ceil() as u64,
            });
        }
        for edge in cross_edges {
            merged.cross_edges.push(ids.edge(pane, edge));
        }
        for (node, size) in (0..).map(NodeId).zip(subject.appearances().sizes()) {
            let known = &mut sizes[merged_id(node).index()];
            *known = known.max(size);
            merged.pools[merged_id(node).index()] = strips.strip_of(pane, node);
        }
    }
    // The last strip gets its divider even if it holds no node.
    merged.pools[NodeId::END.index()] = strips.count() - 1;
    if subjects.iter().all(|subject| subject.document().is_some()) {
        GlobalLayout::new(merged.paths.into_iter(), &sizes, &mut Timings::default())
    } else {
        GlobalLayout::of_structure(&merged, &sizes)
    }
}
