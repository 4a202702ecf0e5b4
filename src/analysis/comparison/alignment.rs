//! The stable drawings of all panes, with linked nodes aligned as the request asks.

use std::collections::BTreeSet;

use kurbo::Size;

use super::ComparisonRequest;
use crate::analysis::Subject;
use crate::analysis::placement::StableDrawing;
use crate::compare::chain::{self, ChainLink};
use crate::compare::merging::{self, MergedGraph, MergedIds};
use crate::compare::{Alignment, BySide, Link, row_alignment};
use crate::graph::{EdgeId, NodeId, WeightedPath};
use crate::layout::stable::{GlobalLayout, GraphStructure};
use crate::layout::{Drawing, FlowDirection, SizedGraph};
use crate::scene::UnplacedScene;
use crate::support::job::{Cancelled, Job};
use crate::support::timings::Timings;

/// In a merged layout, each pane's paths weigh this much together, however many cases it has.
const PANE_WEIGHT: f64 = 1e6;

pub(super) fn draw_aligned(
    request: &ComparisonRequest,
    scenes: &[UnplacedScene],
    links: &[BTreeSet<Link>],
    job: &Job,
    timings: &mut Timings,
) -> Result<Vec<Drawing>, Cancelled> {
    let graphs: Vec<SizedGraph> = scenes.iter().map(UnplacedScene::sized_graph).collect();
    // All panes flow the way that the first one does.
    let first_pane = request.panes.first();
    let direction = first_pane.map_or(FlowDirection::Down, |pane| pane.view.layout.direction);
    if request.alignment == Alignment::Merged && graphs.len() > 1 {
        return draw_merged(request, &graphs, direction, links, job, timings);
    }
    let mut panes = Vec::new();
    for (graph, pane) in graphs.iter().zip(&request.panes) {
        panes.push(StableDrawing::new(
            graph,
            pane.subject.global(),
            direction,
            job,
            timings,
        )?);
    }
    let can_align = panes.len() > 1;
    let shift_all_rows = match request.alignment {
        Alignment::Gaps if can_align => row_alignment::with_gaps,
        Alignment::Stretch if can_align => row_alignment::stretched,
        _ => return Ok(panes.into_iter().map(|pane| pane.drawing).collect()),
    };
    Ok(timings.measure("align", || {
        let anchor_shifts = anchor_shifts(request, &panes, scenes, links);
        let redraw = |pane: usize| {
            panes[pane]
                .layout
                .draw_lowered(&graphs[pane], &shift_all_rows(&anchor_shifts[pane]))
        };
        (0..panes.len()).map(redraw).collect()
    }))
}

/// Returns how far the rows of each pair's heaviest chain move down, by pane and row.
fn anchor_shifts(
    request: &ComparisonRequest,
    panes: &[StableDrawing],
    scenes: &[UnplacedScene],
    links: &[BTreeSet<Link>],
) -> Vec<Vec<Option<f64>>> {
    let chain_of = |pair: usize| {
        let panes = BySide::from_fn(|side| &panes[side.pane_of(pair)]);
        let chain_link = |&link: &Link| {
            let nodes =
                BySide::from_fn(|side| scenes[side.pane_of(pair)].scene.node_index(link[side]))
                    .transpose()?;
            Some(ChainLink {
                rows: BySide::from_fn(|side| panes[side].layout.row_of(nodes[side])),
                positions: BySide::from_fn(|side| {
                    let drawing = &panes[side].drawing;
                    drawing.direction.along(drawing.nodes[nodes[side]].center())
                }),
                weight: request.links[pair].strength(link).measure,
            })
        };
        chain::heaviest_chain(links[pair].iter().filter_map(chain_link).collect())
    };
    let chains: Vec<Vec<ChainLink>> = (0..links.len()).map(chain_of).collect();
    let row_counts: Vec<usize> = panes.iter().map(|pane| pane.layout.row_count()).collect();
    row_alignment::anchor_shifts(&row_counts, &chains)
}

fn draw_merged(
    request: &ComparisonRequest,
    graphs: &[SizedGraph],
    direction: FlowDirection,
    links: &[BTreeSet<Link>],
    job: &Job,
    timings: &mut Timings,
) -> Result<Vec<Drawing>, Cancelled> {
    let subjects: Vec<&Subject> = request.panes.iter().map(|pane| &pane.subject).collect();
    let matchings: Vec<Vec<Link>> = timings.measure("align", || {
        (0..links.len())
            .map(|pair| matching_by_name(request.subjects(pair), &links[pair]))
            .collect()
    });
    let node_counts: Vec<usize> = subjects
        .iter()
        .map(|subject| subject.appearances().iter().len())
        .collect();
    let ids = MergedIds::new(&node_counts, &matchings);
    let merged = MergedGraph::new(graphs, &ids);
    let global = if is_one_log_linked_to_itself(&subjects, &ids) {
        subjects[0].global()
    } else {
        &timings.measure("align", || merged_global_layout(&subjects, &ids))
    };
    let whole = StableDrawing::new(&merged.graph, global, direction, job, timings)?.drawing;
    Ok((0..graphs.len())
        .map(|pane| merged.pane_drawing(pane, &whole))
        .collect())
}

/// A node with several links is merged with the one whose name is most similar.
fn matching_by_name(subjects: BySide<&Subject>, links: &BTreeSet<Link>) -> Vec<Link> {
    merging::matching(links, |link| {
        let names = BySide::from_fn(|side| subjects[side].appearances().get(link[side]).title());
        strsim::jaro_winkler(&names.left, &names.right)
    })
}

/// Such views keep the log's own ranking and order.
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

fn merged_global_layout(subjects: &[&Subject], ids: &MergedIds) -> GlobalLayout {
    let mut merged = GraphStructure::default();
    let mut sizes = vec![Size::ZERO; ids.count];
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
            let merged_edge = EdgeId::new(merged_id(edge.from), merged_id(edge.to));
            merged.cross_edges.push(merged_edge);
        }
        for (node, size) in (0..).map(NodeId).zip(subject.appearances().sizes()) {
            let known = &mut sizes[merged_id(node).index()];
            *known = known.max(size);
        }
    }
    if subjects.iter().all(|subject| subject.document().is_some()) {
        GlobalLayout::new(merged.paths.into_iter(), &sizes, &mut Timings::default())
    } else {
        GlobalLayout::of_structure(&merged, &sizes)
    }
}
