//! Adaptive scrolling: which y position of one pane belongs beside which position of the others.

use super::{BySide, Side};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ScrollMapping {
    /// For each pair, these are the y positions of its chain's links. They rise strictly on both
    /// sides.
    pub(crate) anchors: Vec<Vec<BySide<f64>>>,
}

impl ScrollMapping {
    /// Returns the y that pane `to` shows in its middle while pane `from` shows `y` there.
    pub(crate) fn map_y(&self, from: usize, to: usize, mut y: f64) -> f64 {
        for pair in from..to {
            y = interpolate(&self.anchors[pair], Side::Left, y);
        }
        for pair in (to..from).rev() {
            y = interpolate(&self.anchors[pair], Side::Right, y);
        }
        y
    }
}

/// Maps `y` from one side to the other. Beyond the outermost links, both sides move alike.
fn interpolate(anchors: &[BySide<f64>], from: Side, y: f64) -> f64 {
    let to = from.opposite();
    let (above, below) = anchors.split_at(anchors.partition_point(|anchor| anchor[from] <= y));
    match (above.last(), below.first()) {
        (Some(above), Some(below)) => {
            above[to] + (y - above[from]) * (below[to] - above[to]) / (below[from] - above[from])
        }
        (Some(nearest), None) | (None, Some(nearest)) => nearest[to] + y - nearest[from],
        (None, None) => y,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_of_five_and_three_scroll_as_in_the_thesis() {
        let mapping = ScrollMapping {
            anchors: vec![vec![BySide::new(1.0, 1.0), BySide::new(5.0, 3.0)]],
        };
        assert_eq!(
            [0.0, 3.0, 5.0, 7.0].map(|layer| mapping.map_y(0, 1, layer)),
            [0.0, 2.0, 3.0, 5.0]
        );
    }

    #[test]
    fn it_is_continuous_never_runs_backwards_and_is_its_own_inverse() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..300 {
            let random_anchors = |_| {
                (0..rng.u8(..6))
                    .map(|link| BySide::from_fn(|_| 100.0 * f64::from(link) + 90.0 * rng.f64()))
                    .collect()
            };
            let mapping = ScrollMapping {
                anchors: (0..3).map(random_anchors).collect(),
            };
            let from = rng.usize(..4);
            let to = rng.usize(..4);
            for y in (-20..140).map(|step| 5.0 * f64::from(step)) {
                let here = mapping.map_y(from, to, y);
                let next = mapping.map_y(from, to, y + 1e-4);
                assert!(
                    here < next && next - here < 1.0 && mapping.map_y(from, to, y + 5.0) > next
                );
                assert!((mapping.map_y(to, from, here) - y).abs() < 1e-6);
            }
        }
    }
}
