//! Interpolates between two curves that may have different numbers of Bézier pieces.

use kurbo::{CubicBez, ParamCurve};

use crate::layout::Curve;

/// Every piece counts as this much longer than it is, so that no two joints have the same position.
const EXTRA_PIECE_LENGTH: f64 = 1e-3;

/// Subdivides the curve with fewer pieces until both have the same number. Neither changes shape.
pub(super) fn match_piece_counts(a: &mut Curve, b: &mut Curve) {
    if a.points().len() < b.points().len() {
        *a = subdivide_like(a, b);
    } else {
        *b = subdivide_like(b, a);
    }
}

/// The curves must have the same number of pieces. Their ends move in straight lines, as their
/// nodes do, and so stay attached to them.
pub(super) fn lerp_curve(from: &Curve, to: &Curve, progress: f64) -> Curve {
    let mut curve = Curve::starting_at(from.start().lerp(to.start(), progress));
    for (old, new) in from.pieces().zip(to.pieces()) {
        curve.curve_to(
            old.p1.lerp(new.p1, progress),
            old.p2.lerp(new.p2, progress),
            old.p3.lerp(new.p3, progress),
        );
    }
    curve
}

/// Subdivides `coarse` about where `fine` has its joints, so that corresponding parts of the two
/// curves turn into each other.
fn subdivide_like(coarse: &Curve, fine: &Curve) -> Curve {
    let coarse_joints = joint_positions(coarse);
    let fine_joints = joint_positions(fine);
    let coarse_piece_count = coarse_joints.len() - 1;
    let fine_piece_count = fine_joints.len() - 1;

    let mut curve = Curve::starting_at(coarse.start());
    // Each coarse piece is matched with the fine pieces between the joints `start` and `end`.
    let mut start = 0;
    for (index, piece) in coarse.pieces().enumerate() {
        // The piece ends at the nearest joint that leaves a fine piece for each later coarse one.
        let later_pieces = coarse_piece_count - (index + 1);
        let max_end = fine_piece_count - later_pieces;
        let end = if later_pieces == 0 {
            max_end
        } else {
            let distance = |joint: usize| (fine_joints[joint] - coarse_joints[index + 1]).abs();
            (start + 1..=max_end)
                .min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
                .unwrap_or(max_end)
        };
        append_subdivided(&mut curve, piece, &fine_joints[start..=end]);
        start = end;
    }
    curve
}

/// Appends `piece` in parts that have the same proportions as the intervals between `joints`.
fn append_subdivided(curve: &mut Curve, piece: CubicBez, joints: &[f64]) {
    let first = joints[0];
    let length = joints[joints.len() - 1] - first;
    for [from, to] in joints.array_windows() {
        let part = piece.subsegment((from - first) / length..(to - first) / length);
        curve.curve_to(part.p1, part.p2, part.p3);
    }
}

/// Returns how far along the curve each piece starts, and the last one ends. The positions rise
/// strictly from 0 to 1.
fn joint_positions(curve: &Curve) -> Vec<f64> {
    let mut distances = vec![0.0];
    let mut length = 0.0;
    for piece in curve.pieces() {
        length += piece.p0.distance(piece.p3) + EXTRA_PIECE_LENGTH;
        distances.push(length);
    }
    distances.iter().map(|distance| distance / length).collect()
}

#[cfg(test)]
mod tests {
    use kurbo::{ParamCurveNearest, Point};

    use super::*;

    fn random_curve(rng: &mut fastrand::Rng) -> Curve {
        let piece_count = rng.usize(1..6);
        let mut random_point = || Point::new(rng.f64() * 100.0, rng.f64() * 100.0);
        let mut curve = Curve::starting_at(random_point());
        for _ in 0..piece_count {
            curve.curve_to(random_point(), random_point(), random_point());
        }
        curve
    }

    fn assert_same_shape(original: &Curve, subdivided: &Curve) {
        assert!(original.end().distance(subdivided.end()) < 1e-9);
        for point in subdivided.pieces().map(|piece| piece.eval(0.4)) {
            let mut pieces = original.pieces();
            assert!(pieces.any(|piece| piece.nearest(point, 1e-6).distance_sq < 1e-4));
        }
    }

    #[test]
    fn matching_piece_counts_changes_no_shape() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let a = random_curve(&mut rng);
            let b = random_curve(&mut rng);
            let mut matched_a = a.clone();
            let mut matched_b = b.clone();
            match_piece_counts(&mut matched_a, &mut matched_b);
            assert_eq!(matched_a.points().len(), matched_b.points().len());
            assert_same_shape(&a, &matched_a);
            assert_same_shape(&b, &matched_b);
        }
    }
}
