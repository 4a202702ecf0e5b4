//! A part of the window.

pub(crate) mod sources;
