//! Adaptive scrolling: which height of one pane faces which height of the others.

/// For each two neighbours, the heights of their chain's links, which rise strictly on both sides.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ScrollMapping(pub(crate) Vec<Vec<[f64; 2]>>);

impl ScrollMapping {
    /// The height in pane `to` that is to be central while `y` is in pane `from`.
    pub(crate) fn across(&self, from: usize, to: usize, y: f64) -> f64 {
        let rightward = (from..to).fold(y, |y, pair| interpolate(&self.0[pair], 0, y));
        (to..from)
            .rev()
            .fold(rightward, |y, pair| interpolate(&self.0[pair], 1, y))
    }
}

/// From `side` to the other one. Outside the outermost links both move alike.
fn interpolate(anchors: &[[f64; 2]], side: usize, y: f64) -> f64 {
    let next = anchors.partition_point(|anchor| anchor[side] <= y);
    match (
        next.checked_sub(1).map(|before| anchors[before]),
        anchors.get(next).copied(),
    ) {
        (Some(above), Some(below)) => {
            above[1 - side]
                + (y - above[side]) * (below[1 - side] - above[1 - side])
                    / (below[side] - above[side])
        }
        (Some(only), None) | (None, Some(only)) => only[1 - side] + y - only[side],
        (None, None) => y,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_of_five_and_three_face_each_other_as_in_the_thesis() {
        let facing = ScrollMapping(vec![vec![[1.0, 1.0], [5.0, 3.0]]]);
        assert_eq!(
            [0.0, 3.0, 5.0, 7.0].map(|layer| facing.across(0, 1, layer)),
            [0.0, 2.0, 3.0, 5.0]
        );
    }

    #[test]
    fn it_is_continuous_never_runs_backwards_and_is_its_own_inverse() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..300 {
            let mut anchors = |_| {
                (0..rng.u8(..6))
                    .map(|link| [(); 2].map(|()| 100.0 * f64::from(link) + 90.0 * rng.f64()))
                    .collect()
            };
            let facing = ScrollMapping((0..3).map(&mut anchors).collect());
            let (from, to) = (rng.usize(..4), rng.usize(..4));
            for y in (-20..140).map(|step| 5.0 * f64::from(step)) {
                let (here, next) = (
                    facing.across(from, to, y),
                    facing.across(from, to, y + 1e-4),
                );
                assert!(
                    here < next && next - here < 1.0 && facing.across(from, to, y + 5.0) > next
                );
                assert!((facing.across(to, from, here) - y).abs() < 1e-6);
            }
        }
    }
}
