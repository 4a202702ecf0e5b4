//! Fits the pools and lanes of several panes into one merged layout.
//!
//! The merged layout is divided into upright *strips*. Each strip lies in one lane of each pane, and
//! the strips of a lane are neighbours, so that every pane can draw its own borders. Matched nodes
//! whose lanes have no strip in common can't be merged. The strips are chosen to merge the most.

use std::collections::BTreeMap;

use super::{BySide, Link};
use crate::graph::NodeId;

/// The lanes of one pane, counted from the left. A pane without lanes has one.
#[derive(Clone, Debug, Default)]
pub(crate) struct PaneLanes {
    pub(crate) count: usize,
    /// A node that is not listed is in the first lane.
    pub(crate) of_nodes: BTreeMap<NodeId, usize>,
}

pub(crate) struct MergedStrips {
    /// Each strip has its lane in every pane.
    lanes_of_strips: Vec<Vec<usize>>,
    /// For each pane, these nodes have a strip because a link ties them to it.
    tied_nodes: Vec<BTreeMap<NodeId, usize>>,
    panes: Vec<PaneLanes>,
}

/// The matched links between a strip so far (left) and a lane of the next pane (right).
type LinkCounts = BTreeMap<BySide<usize>, usize>;

impl PaneLanes {
    fn lane_of(&self, node: NodeId) -> usize {
        self.of_nodes.get(&node).copied().unwrap_or(0)
    }
}

impl MergedStrips {
    /// `matchings[p]` joins pane `p` to the next, and loses the links that can't be merged.
    pub(crate) fn new(panes: Vec<PaneLanes>, matchings: &mut [Vec<Link>]) -> Self {
        let mut strips = Self {
            lanes_of_strips: (0..panes[0].count.max(1)).map(|lane| vec![lane]).collect(),
            tied_nodes: vec![BTreeMap::new(); panes.len()],
            panes,
        };
        for (pair, matching) in matchings.iter_mut().enumerate() {
            strips.add_pane(pair, matching);
        }
        strips
    }

    pub(crate) fn count(&self) -> usize {
        self.lanes_of_strips.len()
    }

    /// A node that no link ties to a strip stands in the busiest strip of its lane.
    pub(crate) fn strip_of(&self, pane: usize, node: NodeId) -> usize {
        if let Some(&strip) = self.tied_nodes[pane].get(&node) {
            return strip;
        }
        let lane = self.panes[pane].lane_of(node);
        let strips = (0..self.count()).filter(|&strip| self.lanes_of_strips[strip][pane] == lane);
        let tied_count = |&strip: &usize| {
            self.tied_nodes[pane]
                .values()
                .filter(|&&tied| tied == strip)
                .count()
        };
        strips.rev().max_by_key(tied_count).unwrap_or(0)
    }

    /// Picks the dividers between a pane's own lanes from those between all strips.
    pub(crate) fn dividers_of(&self, pane: usize, dividers: &[f64]) -> Vec<f64> {
        let borders = self.lanes_of_strips.array_windows().zip(dividers);
        let own = borders.filter(|([before, after], _)| before[pane] != after[pane]);
        own.map(|(_, &divider)| divider).collect()
    }

    fn add_pane(&mut self, pair: usize, matching: &mut Vec<Link>) {
        let next = &self.panes[pair + 1];
        let cell_of =
            |link: &Link| BySide::new(self.strip_of(pair, link.left), next.lane_of(link.right));
        let cells: BTreeMap<Link, BySide<usize>> =
            matching.iter().map(|link| (*link, cell_of(link))).collect();
        let mut counts = LinkCounts::new();
        for &cell in cells.values() {
            *counts.entry(cell).or_default() += 1;
        }
        let staircase = best_staircase(BySide::new(self.count(), next.count.max(1)), &counts);

        // A strip that is divided hands its nodes to the part of it that has the most links.
        let most_linked_part_of = |strip: usize| {
            let parts = (0..staircase.len()).filter(|&part| staircase[part].left == strip);
            parts
                .rev()
                .max_by_key(|&part| counts.get(&staircase[part]))
                .unwrap_or(0)
        };
        for strip in self.tied_nodes.iter_mut().flat_map(BTreeMap::values_mut) {
            *strip = most_linked_part_of(*strip);
        }
        matching.retain(|link| staircase.contains(&cells[link]));
        for link in &*matching {
            let strip = staircase.partition_point(|&cell| cell < cells[link]);
            self.tied_nodes[pair].insert(link.left, strip);
            self.tied_nodes[pair + 1].insert(link.right, strip);
        }
        let lanes_of = |cell: &BySide<usize>| {
            [self.lanes_of_strips[cell.left].as_slice(), &[cell.right]].concat()
        };
        self.lanes_of_strips = staircase.iter().map(lanes_of).collect();
    }
}

/// Returns the cells from the first to the last, each one step further on one side or on both,
/// that have the most links. Of equal ways it takes the shortest.
fn best_staircase(size: BySide<usize>, counts: &LinkCounts) -> Vec<BySide<usize>> {
    let cells_before = |BySide { left, right }: BySide<usize>| {
        let steps = [(1, 0), (0, 1), (1, 1)].into_iter();
        steps.filter_map(move |(back_left, back_right)| {
            Some(BySide::new(
                left.checked_sub(back_left)?,
                right.checked_sub(back_right)?,
            ))
        })
    };
    let mut most_links = LinkCounts::new();
    for left in 0..size.left {
        for right in 0..size.right {
            let cell = BySide { left, right };
            let before = cells_before(cell).map(|before| most_links[&before]).max();
            most_links.insert(cell, before.unwrap_or(0) + counts.get(&cell).unwrap_or(&0));
        }
    }
    let last = size.map(|count| count - 1);
    let best_before =
        |&cell: &BySide<usize>| cells_before(cell).max_by_key(|before| most_links[before]);
    let mut staircase = Vec::from_iter(std::iter::successors(Some(last), best_before));
    staircase.reverse();
    staircase
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_staircase_has_as_many_links_as_brute_force_finds() {
        let mut rng = fastrand::Rng::with_seed(6);
        for _ in 0..300 {
            let size = BySide::new(rng.usize(1..5), rng.usize(1..5));
            let counts: LinkCounts = (0..rng.usize(..8))
                .map(|_| (size.map(|count| rng.usize(..count)), rng.usize(1..5)))
                .collect();
            let links_in = |cells: &[BySide<usize>]| {
                cells
                    .iter()
                    .filter_map(|cell| counts.get(cell))
                    .sum::<usize>()
            };
            let mut most = 0;
            for chosen in 0..1_u32 << counts.len() {
                let numbered = counts.keys().enumerate();
                let cells = Vec::from_iter(
                    numbered
                        .filter(|(index, _)| chosen >> index & 1 == 1)
                        .map(|(_, &cell)| cell),
                );
                if cells.is_sorted_by_key(|cell| cell.right) {
                    most = most.max(links_in(&cells));
                }
            }
            assert_eq!(links_in(&best_staircase(size, &counts)), most, "{counts:?}");
        }
    }
}
