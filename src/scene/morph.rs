//! Blending two curves that have different numbers of pieces.

use kurbo::{CubicBez, ParamCurve};

use crate::layout::Curve;

/// Both curves with the same number of pieces, each still exactly its own shape.
pub(super) fn matched(a: &Curve, b: &Curve) -> (Curve, Curve) {
    if a.points().len() < b.points().len() {
        (cut_like(a, b), b.clone())
    } else {
        (a.clone(), cut_like(b, a))
    }
}

/// For curves from [`matched`]. The ends move in straight lines, as their nodes do, and so stay attached.
pub(super) fn blend(from: &Curve, to: &Curve, share: f64) -> Curve {
    let mut curve = Curve::starting_at(from.start().lerp(to.start(), share));
    for (a, b) in from.pieces().zip(to.pieces()) {
        curve.curve_to(
            a.p1.lerp(b.p1, share),
            a.p2.lerp(b.p2, share),
            a.p3.lerp(b.p3, share),
        );
    }
    curve
}

/// Cuts `coarse` about where `fine` has its joints, so that like parts of the two meet.
fn cut_like(coarse: &Curve, fine: &Curve) -> Curve {
    let (own, wanted) = (joints(coarse), joints(fine));
    let mut curve = Curve::starting_at(coarse.start());
    let mut first = 0;
    for (index, piece) in coarse.pieces().enumerate() {
        // The piece ends at the nearest joint that leaves one for each piece after it.
        let latest = wanted.len() - own.len() + index + 1;
        let distance = |joint: &usize| (wanted[*joint] - own[index + 1]).abs();
        let nearest = (first + 1..=latest).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let last = nearest.filter(|_| index + 2 < own.len()).unwrap_or(latest);
        let t = |joint: usize| (wanted[joint] - wanted[first]) / (wanted[last] - wanted[first]);
        for joint in first..last {
            let CubicBez { p1, p2, p3, .. } = piece.subsegment(t(joint)..t(joint + 1));
            curve.curve_to(p1, p2, p3);
        }
        first = last;
    }
    curve
}

/// How far along the curve each piece starts and the last one ends, strictly rising from 0 to 1.
fn joints(curve: &Curve) -> Vec<f64> {
    let mut joints = vec![0.0];
    let mut length = 0.0;
    for piece in curve.pieces() {
        length += piece.p0.distance(piece.p3) + 1e-3;
        joints.push(length);
    }
    joints.iter().map(|joint| joint / length).collect()
}

#[cfg(test)]
mod tests {
    use kurbo::{ParamCurveNearest, Point};

    use super::*;

    #[test]
    fn matching_changes_no_shape() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut random_curve = || {
            let pieces = rng.usize(1..6);
            let mut point = || Point::new(rng.f64() * 100.0, rng.f64() * 100.0);
            let mut curve = Curve::starting_at(point());
            (0..pieces).for_each(|_| curve.curve_to(point(), point(), point()));
            curve
        };
        for _ in 0..200 {
            let (a, b) = (random_curve(), random_curve());
            let (cut_a, cut_b) = matched(&a, &b);
            assert_eq!(cut_a.points().len(), cut_b.points().len());
            for (whole, cut) in [(a, cut_a), (b, cut_b)] {
                assert!(whole.end().distance(cut.end()) < 1e-9);
                for point in cut.pieces().map(|piece| piece.eval(0.4)) {
                    assert!(
                        whole
                            .pieces()
                            .any(|piece| piece.nearest(point, 1e-6).distance_sq < 1e-4)
                    );
                }
            }
        }
    }
}
