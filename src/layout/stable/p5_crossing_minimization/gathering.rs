//! The last step of phase 5, for a view with object types, brings together what belongs together.
//!
//! Each type backbone becomes an unbroken run of the order, so that it can be straight. The lanes of
//! edges that join the same two nodes become neighbours, so that they run side by side.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::block_order::BlockOrder;
use crate::graph::ObjectTypeId;
use crate::layout::stable::p4_normalization::{BlockGraph, EdgeSpan};
use crate::layout::stable::shared::{BlockId, PerBlock};

/// Blocks are sorted by these fields in turn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct GatheredPlace {
    /// The old index of the block, or of the block that it joins.
    anchor: usize,
    /// A lane that joins a block stands on this side of it, and of the backbone that it may be on.
    side: Ordering,
    /// Of the lanes on one side, those that run along with the anchor's own are nearest to it.
    distance: i8,
    old_index: usize,
}

/// The blocks of one type backbone.
struct BackboneRun {
    members: Vec<BlockId>,
    /// This is the old index of its middle node. No node of another column is between its nodes, so
    /// the nodes keep their order.
    anchor: usize,
}

/// The edges of all types from one node to another.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ParallelEdges {
    upper: BlockId,
    lower: BlockId,
    is_back_edge: bool,
}

pub(crate) fn gather_types(mut order: BlockOrder, blocks: &BlockGraph) -> BlockOrder {
    let runs = backbone_runs(&order, blocks);
    let has_types = blocks
        .spans
        .iter()
        .flatten()
        .any(|span| span.object_type.is_some());
    if runs.is_empty() && !has_types {
        return order;
    }
    let own_place = |block: BlockId| GatheredPlace::at(order.indices[block]);
    let mut places: PerBlock<GatheredPlace> = blocks.ids().map(own_place).collect();
    for run in &runs {
        for &member in &run.members {
            places[member].anchor = run.anchor;
        }
    }
    for span in blocks.spans.iter().flatten() {
        let Some(lane) = span
            .lane
            .filter(|&lane| blocks[lane].type_backbone().is_none())
        else {
            continue;
        };
        for run in &runs {
            let side = run
                .side_without_detour(span, &order, blocks)
                .unwrap_or_else(|| run.side_of(lane, &order, blocks));
            keep_on_its_side(&mut places[lane], side, run.anchor);
        }
    }
    for lanes in parallel_lanes(blocks) {
        join_heaviest(&lanes, &mut places, &order, blocks);
    }

    let mut left_to_right = order.left_to_right.clone();
    left_to_right.sort_by_key(|&block| places[block]);
    // A view may lack the backbone, whose place is then before the first block on its right.
    let backbone_start = match left_to_right
        .iter()
        .position(|&block| blocks[block].is_backbone())
    {
        Some(start) => start,
        None => left_to_right.partition_point(|&block| places[block].anchor < order.backbone_start),
    };
    order.rearrange(left_to_right, backbone_start);
    order
}

impl GatheredPlace {
    fn at(old_index: usize) -> Self {
        Self {
            anchor: old_index,
            side: Ordering::Equal,
            distance: 0,
            old_index,
        }
    }
}

impl BackboneRun {
    /// Returns the side on which a lane passes most of the members in its rows.
    fn side_of(&self, lane: BlockId, order: &BlockOrder, blocks: &BlockGraph) -> Ordering {
        let beside = self
            .members
            .iter()
            .filter(|&&member| blocks[member].shares_row_with(&blocks[lane]));
        let votes = beside.map(|&member| order.indices[lane].cmp(&order.indices[member]) as i32);
        votes.sum::<i32>().cmp(&0)
    }

    /// An edge that joins this backbone at its first activity, or leaves it at its last, can pass
    /// the start or the end on either side without a crossing. Returns the side of its other node.
    fn side_without_detour(
        &self,
        span: &EdgeSpan,
        order: &BlockOrder,
        blocks: &BlockGraph,
    ) -> Option<Ordering> {
        let lane = span.lane.filter(|&lane| !blocks[lane].is_constrained())?;
        let other_node = match [span.upper, span.lower].map(|end| self.members.contains(&end)) {
            [true, false] => span.lower,
            [false, true] => span.upper,
            _ => return None,
        };
        let nodes = self
            .members
            .iter()
            .filter(|&&member| blocks.is_node(member));
        let rows = nodes.map(|&node| blocks[node].top_row);
        let outermost_rows = [rows.clone().min()?, rows.clone().max()?];
        let mut passed_rows = rows
            .filter(|row| blocks[lane].rows().contains(row))
            .peekable();
        passed_rows.peek()?;
        let passes_only_a_terminal = passed_rows.all(|row| outermost_rows.contains(&row));
        passes_only_a_terminal.then(|| order.indices[other_node].cmp(&self.anchor))
    }
}

/// Moves a lane next to a backbone, if it would otherwise come to stand on the wrong `side` of it.
fn keep_on_its_side(place: &mut GatheredPlace, side: Ordering, anchor: usize) {
    if side != Ordering::Equal && place.anchor.cmp(&anchor) == side.reverse() {
        place.anchor = anchor;
        place.side = side;
        place.distance = side as i8;
    }
}

/// Moves parallel lanes next to the one that is on a backbone, or else to the heaviest.
fn join_heaviest(
    lanes: &[BlockId],
    places: &mut PerBlock<GatheredPlace>,
    order: &BlockOrder,
    blocks: &BlockGraph,
) {
    let by_importance = |a: &BlockId, b: &BlockId| {
        let by_constraint = blocks[*a]
            .is_constrained()
            .cmp(&blocks[*b].is_constrained());
        by_constraint.then(blocks[*a].weight.total_cmp(&blocks[*b].weight))
    };
    let Some(leader) = lanes.iter().copied().max_by(by_importance) else {
        return;
    };
    for &lane in lanes {
        // The sort is stable, so lanes with one place keep their order.
        places[lane] = places[leader];
        if blocks[leader].is_constrained() {
            places[lane].side = order.indices[lane].cmp(&order.indices[leader]);
        }
    }
}

fn backbone_runs(order: &BlockOrder, blocks: &BlockGraph) -> Vec<BackboneRun> {
    let mut members_by_type: BTreeMap<ObjectTypeId, Vec<BlockId>> = BTreeMap::new();
    for &block in &order.left_to_right {
        if let Some(object_type) = blocks[block].type_backbone() {
            members_by_type.entry(object_type).or_default().push(block);
        }
    }
    let run_of = |members: Vec<BlockId>| {
        let nodes = Vec::from_iter(
            members
                .iter()
                .copied()
                .filter(|&block| blocks.is_node(block)),
        );
        let anchor = order.indices[*nodes.get(nodes.len() / 2)?];
        Some(BackboneRun { members, anchor })
    };
    members_by_type.into_values().filter_map(run_of).collect()
}

/// Returns the groups of several lanes whose edges join the same nodes in the same direction.
fn parallel_lanes(blocks: &BlockGraph) -> impl Iterator<Item = Vec<BlockId>> {
    let mut groups: BTreeMap<ParallelEdges, Vec<BlockId>> = BTreeMap::new();
    for span in blocks.spans.iter().flatten() {
        let edges = ParallelEdges {
            upper: span.upper,
            lower: span.lower,
            is_back_edge: span.is_back_edge,
        };
        groups.entry(edges).or_default().extend(span.lane);
    }
    groups.into_values().filter(|lanes| lanes.len() > 1)
}
