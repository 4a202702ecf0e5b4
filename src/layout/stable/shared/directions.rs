//! Left and right, and up and down, have names here so that no phase needs a sign or a `bool`.

/// A side of the backbone, or of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LateralSide {
    Left,
    Right,
}

impl LateralSide {
    /// Returns the side of 0 on which `x` lies. Zero itself counts as the right.
    pub(crate) fn of_x(x: f64) -> Self {
        if x < 0.0 { Self::Left } else { Self::Right }
    }

    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }

    /// Returns the factor that turns a distance toward this side into a difference in x.
    pub(crate) fn sign(self) -> f64 {
        match self {
            Self::Left => -1.0,
            Self::Right => 1.0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VerticalDirection {
    Down,
    Up,
}
