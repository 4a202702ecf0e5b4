//! Left and right as a type, for all layouts.

use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum HorizontalSide {
    Left,
    #[default]
    Right,
}

impl HorizontalSide {
    pub(super) const BOTH: [Self; 2] = [Self::Left, Self::Right];

    /// Returns the side of 0 on which `x` lies. Zero itself counts as the right.
    pub(super) fn of_x(x: f64) -> Self {
        if x < 0.0 { Self::Left } else { Self::Right }
    }

    pub(super) fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }

    /// Returns the factor that turns a distance toward this side into a change of x.
    pub(super) fn sign(self) -> f64 {
        match self {
            Self::Left => -1.0,
            Self::Right => 1.0,
        }
    }
}

/// One value for each [`HorizontalSide`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LeftAndRight<T> {
    pub(super) left: T,
    pub(super) right: T,
}

impl<T: Clone> LeftAndRight<T> {
    pub(super) fn both(value: T) -> Self {
        Self {
            left: value.clone(),
            right: value,
        }
    }
}

impl<T> Index<HorizontalSide> for LeftAndRight<T> {
    type Output = T;

    fn index(&self, side: HorizontalSide) -> &T {
        match side {
            HorizontalSide::Left => &self.left,
            HorizontalSide::Right => &self.right,
        }
    }
}

impl<T> IndexMut<HorizontalSide> for LeftAndRight<T> {
    fn index_mut(&mut self, side: HorizontalSide) -> &mut T {
        match side {
            HorizontalSide::Left => &mut self.left,
            HorizontalSide::Right => &mut self.right,
        }
    }
}
