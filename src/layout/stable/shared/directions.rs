//! Up and down have names here, so that no phase needs a sign or a `bool`.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VerticalDirection {
    Down,
    Up,
}
