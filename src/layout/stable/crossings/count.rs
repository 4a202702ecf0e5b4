//! Counting crossings by weight, with an accumulator tree (Barth, Jünger and Mutzel 2004).

use crate::layout::stable::blocks::Blocks;

/// The sum, over all crossings, of the product of the two edges' weights.
pub(in crate::layout::stable) fn weighted_crossings(blocks: &Blocks, places: &[usize]) -> f64 {
    // Lanes never cross each other, so they stay in their tree from gap to gap.
    let mut passing = Accumulator::new(places.len());
    let mut arrived = Accumulator::new(places.len());
    blocks
        .walls()
        .for_each(|wall| passing.add(places[wall], blocks[wall].weight));
    let mut sorted = Vec::new();
    let mut total = 0.0;
    for (_, links) in blocks.links_by_gap() {
        for link in links.iter().filter(|link| link.upper >= blocks.node_count) {
            passing.add(places[link.upper], -link.weight);
        }
        sorted.clear();
        sorted.extend(
            links
                .iter()
                .map(|link| (places[link.upper], places[link.lower], link.weight)),
        );
        sorted.sort_unstable_by_key(|&(upper, lower, _)| (upper, lower));
        for &(upper, lower, weight) in &sorted {
            total += weight
                * ((passing.beyond(upper) - passing.beyond(lower)).abs() + arrived.beyond(lower));
            arrived.add(lower, weight);
        }
        for link in links {
            arrived.add(places[link.lower], -link.weight);
            if link.lower >= blocks.node_count {
                passing.add(places[link.lower], link.weight);
            }
        }
    }
    total
}

/// A Fenwick tree of weights by place.
struct Accumulator(Vec<f64>);

impl Accumulator {
    fn new(places: usize) -> Self {
        Self(vec![0.0; places + 1])
    }

    fn add(&mut self, mut place: usize, weight: f64) {
        while place > 0 {
            self.0[place] += weight;
            place &= place - 1;
        }
    }

    /// The weight to the right of `place`.
    fn beyond(&self, place: usize) -> f64 {
        let (mut index, mut sum) = (place + 1, 0.0);
        while let Some(weight) = self.0.get(index) {
            sum += weight;
            index += index & index.wrapping_neg();
        }
        sum
    }
}
