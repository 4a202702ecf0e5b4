//! The two sides of a pair of neighbouring panes.

use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }

    /// Returns the index of the pane on this side. A pair has the index of its left pane.
    pub(crate) fn pane_of(self, pair: usize) -> usize {
        match self {
            Self::Left => pair,
            Self::Right => pair + 1,
        }
    }
}

/// One value for each side. Values are ordered by the left side first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct BySide<T> {
    pub(crate) left: T,
    pub(crate) right: T,
}

impl<T> BySide<T> {
    pub(crate) const fn new(left: T, right: T) -> Self {
        Self { left, right }
    }

    pub(crate) fn from_fn(mut value_of: impl FnMut(Side) -> T) -> Self {
        Self::new(value_of(Side::Left), value_of(Side::Right))
    }

    /// Puts `own` on this side, and `other` on the opposite one.
    pub(crate) fn seen_from(side: Side, own: T, other: T) -> Self {
        match side {
            Side::Left => Self::new(own, other),
            Side::Right => Self::new(other, own),
        }
    }

    pub(crate) fn map<U>(self, mut convert: impl FnMut(T) -> U) -> BySide<U> {
        BySide::new(convert(self.left), convert(self.right))
    }

    pub(crate) fn as_ref(&self) -> BySide<&T> {
        BySide::new(&self.left, &self.right)
    }

    pub(crate) fn into_array(self) -> [T; 2] {
        [self.left, self.right]
    }
}

impl<T> BySide<Option<T>> {
    /// Returns `None` unless both sides have a value.
    pub(crate) fn transpose(self) -> Option<BySide<T>> {
        Some(BySide::new(self.left?, self.right?))
    }
}

impl<T> Index<Side> for BySide<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        match side {
            Side::Left => &self.left,
            Side::Right => &self.right,
        }
    }
}

impl<T> IndexMut<Side> for BySide<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        match side {
            Side::Left => &mut self.left,
            Side::Right => &mut self.right,
        }
    }
}
