//! Piles up connectors, at a cost that does not depend on their lengths.

use std::collections::BTreeMap;
use std::ops::Range;

/// The height that is taken so far over each position of a line.
pub(super) struct Skyline {
    /// Each height holds from its position up to the next one that is listed.
    steps: BTreeMap<usize, f64>,
}

impl Skyline {
    /// The last of the `heights` also holds for all later positions. There must be at least one.
    pub(super) fn new(heights: impl IntoIterator<Item = f64>) -> Self {
        Self {
            steps: heights.into_iter().enumerate().collect(),
        }
    }

    /// The range must not be empty.
    pub(super) fn max_height(&self, positions: Range<usize>) -> f64 {
        let at_start = self.height_at(positions.start);
        let later = self.steps.range(positions).map(|(_, &height)| height);
        later.fold(at_start, f64::max)
    }

    pub(super) fn set_height(&mut self, positions: Range<usize>, height: f64) {
        self.steps
            .insert(positions.end, self.height_at(positions.end));
        self.steps
            .extract_if(positions.clone(), |_, _| true)
            .for_each(drop);
        self.steps.insert(positions.start, height);
    }

    fn height_at(&self, position: usize) -> f64 {
        let step = self.steps.range(..=position).next_back();
        step.map_or(0.0, |(_, &height)| height)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_steps_agree_with_a_height_for_each_position() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut heights = Vec::from_iter((0..30).map(|_| rng.f64()));
        let mut skyline = Skyline::new(heights.clone());
        for _ in 0..2_000 {
            let start = rng.usize(..30);
            let positions = start..rng.usize(start + 1..=30);
            let highest = heights[positions.clone()]
                .iter()
                .copied()
                .fold(0.0, f64::max);
            assert_eq!(skyline.max_height(positions.clone()), highest);
            if rng.u8(..4) == 0 {
                let height = rng.f64();
                heights[positions.clone()].fill(height);
                skyline.set_height(positions, height);
            }
        }
    }
}
