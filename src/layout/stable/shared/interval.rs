//! An interval of x coordinates bounds where a block, a port or an edge can be.

#[derive(Clone, Copy, Debug)]
pub(crate) struct XInterval {
    pub(crate) min: f64,
    pub(crate) max: f64,
}

impl XInterval {
    /// Adds a margin at both ends. A negative one must leave something.
    pub(crate) fn widened(self, margin: f64) -> Self {
        let min = self.min - margin;
        Self {
            min,
            max: min.max(self.max + margin),
        }
    }

    pub(crate) fn length(self) -> f64 {
        self.max - self.min
    }

    pub(crate) fn middle(self) -> f64 {
        f64::midpoint(self.min, self.max)
    }

    /// Returns the nearest x within the interval, which must not be empty.
    pub(crate) fn clamp(self, x: f64) -> f64 {
        x.clamp(self.min, self.max)
    }

    /// If the two intervals do not overlap, `min` and `max` of the result are the wrong way round.
    pub(crate) fn intersection(self, other: Self) -> Self {
        Self {
            min: self.min.max(other.min),
            max: self.max.min(other.max),
        }
    }
}
