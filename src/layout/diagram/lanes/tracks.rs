//! Gives each item a track in its lane.
//!
//! The longest path goes first, and runs straight. Each other branch takes the nearest track that
//! is free from its split to its join, so that its flows need only one bend at each end.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{GridCell, GridItem, ItemFlow};
use crate::layout::diagram::FlowClass;

/// A run of items in one lane, each of which leads to the next.
struct ItemChain {
    items: Vec<usize>,
    /// The flow by which the chain leaves an item that has its track already.
    entry: Option<ItemFlow>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct LaneCell {
    lane: usize,
    track: i32,
    row: i32,
}

struct TrackPlanner<'a> {
    items: &'a [GridItem],
    rows: &'a [i32],
    /// Each item has its flows to later rows, the one with the longest way to go first.
    forward_flows: Vec<Vec<ItemFlow>>,
    tracks: Vec<Option<i32>>,
    /// A cell holds an item, or with `None` is kept free for a flow.
    taken: BTreeMap<LaneCell, Option<usize>>,
}

pub(super) fn assign_tracks(items: &[GridItem], rows: &[i32], flows: &[ItemFlow]) -> Vec<i32> {
    let mut forward_flows = vec![Vec::new(); items.len()];
    for &flow in flows {
        if flow.class == FlowClass::Sequence && rows[flow.from] < rows[flow.to] {
            forward_flows[flow.from].push(flow);
        }
    }
    let mut order = Vec::from_iter(0..items.len());
    order.sort_by_key(|&item| Reverse(rows[item]));
    let mut path_lengths = vec![0; items.len()];
    for &item in &order {
        let flows: &mut Vec<ItemFlow> = &mut forward_flows[item];
        flows.sort_by_key(|flow| (flow.leaves_border_event, Reverse(path_lengths[flow.to])));
        let longest = flows.iter().map(|flow| path_lengths[flow.to]).max();
        path_lengths[item] = 1 + longest.unwrap_or(0);
    }

    let mut planner = TrackPlanner {
        items,
        rows,
        forward_flows,
        tracks: vec![None; items.len()],
        taken: BTreeMap::new(),
    };
    order.sort_by_key(|&item| (Reverse(path_lengths[item]), item));
    for start in order {
        planner.place_from(start);
    }
    planner.tracks.into_iter().flatten().collect()
}

impl TrackPlanner<'_> {
    /// Goes depth first, so that a later and shorter branch stays nearer to the main path.
    fn place_from(&mut self, start: usize) {
        let mut pending = vec![ItemChain {
            items: vec![start],
            entry: None,
        }];
        while let Some(mut chain) = pending.pop() {
            if self.tracks[chain.items[0]].is_some() {
                continue;
            }
            self.extend(&mut chain);
            self.place(&chain);
            for &item in &chain.items {
                for &flow in self.forward_flows[item].iter().rev() {
                    pending.push(ItemChain {
                        items: vec![flow.to],
                        entry: Some(flow),
                    });
                }
            }
        }
    }

    fn extend(&self, chain: &mut ItemChain) {
        let mut last = chain.items[0];
        let is_open = |flow: &&ItemFlow| {
            let is_same_lane = self.items[flow.from].lane == self.items[flow.to].lane;
            is_same_lane && !flow.leaves_border_event && self.tracks[flow.to].is_none()
        };
        while let Some(flow) = self.forward_flows[last].iter().find(is_open) {
            last = flow.to;
            chain.items.push(last);
        }
    }

    fn place(&mut self, chain: &ItemChain) {
        let first = chain.items[0];
        let last = chain.items[chain.items.len() - 1];
        let lane = self.items[first].lane;
        let is_in_lane = |&item: &usize| self.items[item].lane == lane;
        let split = chain.entry.map(|flow| flow.from).filter(is_in_lane);
        let joins = self.forward_flows[last].iter().map(|flow| flow.to);
        let join = joins
            .filter(is_in_lane)
            .find(|&item| self.tracks[item].is_some());
        let first_row = split.map_or(self.rows[first], |split| self.last_row(split));
        let last_row = join.map_or(self.last_row(last), |join| self.rows[join]);

        let cells_at = |track: i32| {
            let mut cells = BTreeMap::new();
            for row in first_row..=last_row {
                cells.insert(LaneCell { lane, track, row }, None);
            }
            for &item in &chain.items {
                let area = self.items[item].area.moved(GridCell {
                    row: self.rows[item],
                    track,
                });
                for row in area.rows {
                    cells.extend(
                        area.tracks
                            .clone()
                            .map(|track| (LaneCell { lane, track, row }, Some(item))),
                    );
                }
            }
            cells
        };
        let is_free = |cell: &LaneCell, content: Option<usize>| match self.taken.get(cell) {
            None => true,
            Some(&owner) => {
                content.is_none() && owner.is_some() && (owner == split || owner == join)
            }
        };
        // An event sits on the far side of its task, and what follows it stays on that side. So
        // does what no flow leads to.
        let stays_on_far_side = chain.entry.is_none_or(|flow| flow.leaves_border_event);
        let mut preferred = split.and_then(|split| self.tracks[split]).unwrap_or(0);
        if let Some(split) = split.filter(|_| stays_on_far_side) {
            preferred += self.items[split].area.tracks.end;
        }
        // The offsets are tried in the order 0, 1, -1, 2, -2…, but never below 0 on the far side.
        let mut offset = 0;
        while !cells_at(preferred + offset)
            .iter()
            .all(|(cell, &content)| is_free(cell, content))
        {
            offset = if offset > 0 && !stays_on_far_side {
                -offset
            } else {
                offset.abs() + 1
            };
        }

        let track = preferred + offset;
        for (cell, content) in cells_at(track) {
            self.taken.entry(cell).or_insert(content);
        }
        for &item in &chain.items {
            self.tracks[item] = Some(track);
        }
    }

    fn last_row(&self, item: usize) -> i32 {
        self.rows[item] + self.items[item].area.rows.end - 1
    }
}
