//! The stable drawings of all panes, with linked nodes aligned as the request asks.

use std::collections::BTreeSet;

use super::ComparisonRequest;
use super::merged_layout::SharedLayout;
use crate::analysis::placement::StableDrawing;
use crate::compare::chain::{self, ChainLink};
use crate::compare::{Alignment, BySide, Link, row_alignment};
use crate::layout::{Drawing, SizedGraph};
use crate::scene::UnplacedScene;
use crate::support::job::{Cancelled, Job};
use crate::support::timings::Timings;

pub(super) fn draw_aligned(
    request: &ComparisonRequest,
    scenes: &[UnplacedScene],
    links: &[BTreeSet<Link>],
    job: &Job,
    timings: &mut Timings,
) -> Result<Vec<Drawing>, Cancelled> {
    let graphs: Vec<SizedGraph> = scenes.iter().map(UnplacedScene::sized_graph).collect();
    if request.alignment.is_merged() && graphs.len() > 1 {
        let layout = timings.measure("align", || SharedLayout::new(request, links));
        return layout.draw_panes(&graphs, job, timings);
    }
    let direction = request.chosen_direction();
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
