//! An arc is a constraint or a cost on the difference between two variables.

/// This slope stands for infinity, and is small enough that adding slopes does not overflow.
const HARD_SLOPE: i64 = i64::MAX / 4;

/// An arc costs nothing where `head − tail = length`, and its cost grows linearly on either side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SimplexArc {
    pub(super) tail: usize,
    pub(super) head: usize,
    length: i64,
    /// Each unit by which the arc is too short costs this much.
    pub(super) short_slope: i64,
    /// Each unit by which the arc is too long costs this much.
    pub(super) long_slope: i64,
}

impl SimplexArc {
    /// Requires `head − tail ≥ length`, and costs `weight` for each unit beyond that.
    pub(crate) fn at_least(tail: usize, head: usize, length: i64, weight: i64) -> Self {
        Self {
            tail,
            head,
            length,
            short_slope: HARD_SLOPE,
            long_slope: weight,
        }
    }

    /// Costs `weight` for each unit by which `head − tail` differs from `length`.
    pub(crate) fn pull(tail: usize, head: usize, length: i64, weight: i64) -> Self {
        Self {
            tail,
            head,
            length,
            short_slope: weight,
            long_slope: weight,
        }
    }

    /// Returns whether the arc may never be too short.
    pub(super) fn is_hard(&self) -> bool {
        self.short_slope == HARD_SLOPE
    }

    /// Returns by how much the arc is too long, which is negative if it is too short.
    pub(super) fn slack(&self, values: &[i64]) -> i64 {
        values[self.head] - values[self.tail] - self.length
    }

    pub(super) fn is_satisfied_by(&self, values: &[i64]) -> bool {
        !self.is_hard() || self.slack(values) >= 0
    }
}
