//! The drawings of all panes, with linked nodes aligned as the request asks.

use std::collections::BTreeSet;
use std::ops::Range;

use kurbo::Rect;

use super::ComparisonRequest;
use super::merged_layout;
use crate::analysis::placement::{self, StableDrawing};
use crate::compare::chain::{self, ChainLink};
use crate::compare::{Alignment, BySide, Link, row_alignment};
use crate::layout::diagram::{DiagramPlacement, DiagramStructure};
use crate::layout::{Drawing, FlowDirection, SizedGraph};
use crate::scene::UnplacedScene;
use crate::support::job::{Cancelled, Job};
use crate::support::timings::Timings;

/// A pane whose nodes have their places, and whose rows can still be moved apart.
enum RowLayout<'a> {
    Stable(Box<StableDrawing>),
    Diagram {
        placement: DiagramPlacement,
        structure: &'a DiagramStructure,
    },
}

/// The rows of one pane, along the direction that all panes share.
struct PaneRows {
    count: usize,
    of_nodes: Vec<usize>,
    positions: Vec<f64>,
}

pub(super) fn draw_aligned(
    request: &ComparisonRequest,
    scenes: &[UnplacedScene],
    links: &[BTreeSet<Link>],
    job: &Job,
    timings: &mut Timings,
) -> Result<Vec<Drawing>, Cancelled> {
    if request.is_merged() {
        return merged_layout::draw_panes(request, scenes, links, job, timings);
    }
    let graphs: Vec<SizedGraph> = scenes.iter().map(UnplacedScene::sized_graph).collect();
    let mut authors_drawings = scenes
        .iter()
        .filter_map(|scene| scene.diagram.as_ref()?.placement.as_ref());
    let direction = authors_drawings
        .next()
        .map_or(request.chosen_direction(), |drawing| drawing.direction);
    let mut layouts = Vec::new();
    for ((scene, graph), pane) in scenes.iter().zip(&graphs).zip(&request.panes) {
        layouts.push(match &scene.diagram {
            Some(plan) => RowLayout::Diagram {
                placement: placement::place_diagram(graph, plan, direction, timings),
                structure: &plan.structure,
            },
            None => {
                let global = pane.subject.global();
                RowLayout::Stable(Box::new(StableDrawing::new(
                    graph, global, direction, job, timings,
                )?))
            }
        });
    }

    let axis = FlowDirection::shared(layouts.iter().map(RowLayout::direction));
    let shifts = timings.measure("align", || {
        let rows = Vec::from_iter(layouts.iter().map(|layout| layout.rows(axis)));
        row_shifts(request, &rows, scenes, links)
    });
    let mut drawings = Vec::new();
    for ((layout, graph), shifts) in layouts.into_iter().zip(&graphs).zip(shifts) {
        drawings.push(timings.measure("routes", || layout.draw(graph, &shifts, axis, job))?);
    }
    Ok(drawings)
}

impl RowLayout<'_> {
    fn direction(&self) -> FlowDirection {
        match self {
            Self::Stable(stable) => stable.drawing.direction,
            Self::Diagram { placement, .. } => placement.direction,
        }
    }

    /// A stable layout that flows across the axis has no rows to align.
    fn rows(&self, axis: FlowDirection) -> PaneRows {
        let positions_of =
            |nodes: &[Rect]| Vec::from_iter(nodes.iter().map(|node| axis.along(node.center())));
        match self {
            Self::Stable(stable) if stable.drawing.direction != axis => PaneRows {
                count: 0,
                of_nodes: Vec::new(),
                positions: Vec::new(),
            },
            Self::Stable(stable) => PaneRows {
                count: stable.layout.row_count(),
                of_nodes: (0..stable.drawing.nodes.len())
                    .map(|node| stable.layout.row_of(node))
                    .collect(),
                positions: positions_of(&stable.drawing.nodes),
            },
            Self::Diagram { placement, .. } => {
                let rows: Vec<Range<f64>> = placement.rows(axis);
                let positions = positions_of(&placement.nodes);
                let row_at = |&position: &f64| rows.partition_point(|row| row.end < position);
                PaneRows {
                    count: rows.len(),
                    of_nodes: positions.iter().map(row_at).collect(),
                    positions,
                }
            }
        }
    }

    fn draw(
        self,
        graph: &SizedGraph,
        shifts: &[f64],
        axis: FlowDirection,
        job: &Job,
    ) -> Result<Drawing, Cancelled> {
        match self {
            Self::Stable(stable) if shifts.iter().all(|&shift| shift == 0.0) => Ok(stable.drawing),
            Self::Stable(stable) => Ok(stable.layout.draw_lowered(graph, shifts)),
            Self::Diagram {
                placement,
                structure,
            } => placement
                .with_shifted_rows(shifts, axis)
                .draw(graph, structure, job),
        }
    }
}

/// Returns how far each row moves along the flow, by pane and row.
fn row_shifts(
    request: &ComparisonRequest,
    rows: &[PaneRows],
    scenes: &[UnplacedScene],
    links: &[BTreeSet<Link>],
) -> Vec<Vec<f64>> {
    let shift_all_rows = match request.alignment {
        Alignment::Gaps => row_alignment::with_gaps,
        Alignment::Stretch => row_alignment::stretched,
        Alignment::None | Alignment::Merged | Alignment::OneMap => {
            return vec![Vec::new(); rows.len()];
        }
    };
    let chain_of = |pair: usize| {
        let rows = BySide::from_fn(|side| &rows[side.pane_of(pair)]);
        let chain_link = |&link: &Link| {
            let nodes =
                BySide::from_fn(|side| scenes[side.pane_of(pair)].scene.node_index(link[side]))
                    .transpose()?;
            Some(ChainLink {
                rows: BySide::from_fn(|side| rows[side].of_nodes.get(nodes[side]).copied())
                    .transpose()?,
                positions: BySide::from_fn(|side| rows[side].positions[nodes[side]]),
                weight: request.links[pair].strength(link).measure,
            })
        };
        chain::heaviest_chain(links[pair].iter().filter_map(chain_link).collect())
    };
    let chains: Vec<Vec<ChainLink>> = (0..links.len()).map(chain_of).collect();
    let row_counts: Vec<usize> = rows.iter().map(|pane| pane.count).collect();
    let anchor_shifts = row_alignment::anchor_shifts(&row_counts, &chains);
    anchor_shifts
        .iter()
        .map(|anchors| shift_all_rows(anchors))
        .collect()
}
