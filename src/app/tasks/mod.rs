//! A part of the window.

pub(crate) mod latest;
pub(crate) mod task;
