//! The tests of the phases get their input here. Each phase tests its own postcondition, and
//! `analysis` tests the invariants of the finished drawing.

use std::ops::Range;

use kurbo::Size;

use super::p3_layering::assign_rows;
use super::p4_normalization::{BlockGraph, normalize};
use super::shared::{WeightedVariants, node_ids};
use super::{GlobalLayout, lay_out};
use crate::graph::{NodeId, WeightedPath};
use crate::layout::{Drawing, FlowDirection, SizedEdge, SizedGraph, SizedNode};
use crate::log::EventLog;
use crate::log::testing::random_log;
use crate::mining::path_of;
use crate::support::job::Job;
use crate::support::timings::Timings;

pub(super) const SEEDS: Range<u64> = 0..300;

/// Returns the path from the start to the end through the activities a, b, c… that a word spells.
pub(super) fn path_of_word(word: &str) -> Vec<NodeId> {
    let mut path = vec![NodeId::START];
    for letter in word.bytes() {
        path.push(NodeId::of_activity(usize::from(letter - b'a')));
    }
    path.push(NodeId::END);
    path
}

/// Returns the variants that the words spell, each with its number of cases.
pub(super) fn variants_with_cases(words: &[&str], cases: &[u64]) -> WeightedVariants {
    assert_eq!(words.len(), cases.len());
    let paths: Vec<Vec<NodeId>> = words.iter().map(|word| path_of_word(word)).collect();
    let node_count = paths.iter().flatten().max().unwrap().index() + 1;
    let weighted = paths
        .into_iter()
        .zip(cases)
        .map(|(nodes, &weight)| WeightedPath { nodes, weight });
    WeightedVariants::new(weighted, node_count)
}

pub(super) fn random_variants(seed: u64) -> WeightedVariants {
    let log = random_log(&mut fastrand::Rng::with_seed(seed));
    WeightedVariants::new(paths_with_cases(&log), node_count(&log))
}

fn paths_with_cases(log: &EventLog) -> impl Iterator<Item = WeightedPath> {
    let variants = log.variants().iter();
    variants.map(|variant| WeightedPath {
        nodes: path_of(&variant.activities).collect(),
        weight: variant.cases,
    })
}

fn node_count(log: &EventLog) -> usize {
    log.activities().len() + NodeId::TERMINALS
}

/// The global layout of a random log, and a view of some of its nodes. The view's edges are random
/// too, whether the log has them or not.
pub(super) struct RandomView {
    pub(super) global: GlobalLayout,
    pub(super) view: SizedGraph,
}

impl RandomView {
    /// The log is the one whose variants [`random_variants`] returns for the same seed.
    pub(super) fn new(seed: u64) -> Self {
        let log = random_log(&mut fastrand::Rng::with_seed(seed));
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut sizes = Vec::new();
        for _ in 0..node_count(&log) {
            let width = 2.0 * f64::from(rng.u8(12..90));
            let height = f64::from(rng.u8(24..70));
            sizes.push(Size::new(width, height));
        }
        let global = GlobalLayout::new(paths_with_cases(&log), &sizes, &mut Timings::default());

        let mut nodes = Vec::new();
        for (id, size) in node_ids(sizes.len()).zip(sizes) {
            if rng.f32() < 0.85 {
                let caption = Size::ZERO;
                nodes.push(SizedNode { id, size, caption });
            }
        }
        let edges = random_edges(nodes.len(), &mut rng);
        let view = SizedGraph { nodes, edges };
        Self { global, view }
    }

    pub(super) fn blocks(&self) -> BlockGraph {
        let rows = assign_rows(&self.view, &self.global.ranking, &self.global.order);
        normalize(&self.view, &rows, &self.global.order)
    }

    pub(super) fn draw(&self) -> Drawing {
        let layout = lay_out(
            &self.view,
            &self.global,
            FlowDirection::Down,
            &Job::default(),
            &mut Timings::default(),
        );
        layout.unwrap().draw(&self.view)
    }
}

fn random_edges(node_count: usize, rng: &mut fastrand::Rng) -> Vec<SizedEdge> {
    let density = rng.f32() * 0.4;
    let mut edges = Vec::new();
    for from in 0..node_count {
        for to in 0..node_count {
            if rng.f32() < density {
                edges.push(SizedEdge {
                    from,
                    to,
                    label: Size::new(f64::from(rng.u8(10..50)), 13.0),
                    count: rng.u64(1..30).pow(3),
                    thickness: 1.0 + 4.0 * rng.f64(),
                    object_type: None,
                });
            }
        }
    }
    edges
}
