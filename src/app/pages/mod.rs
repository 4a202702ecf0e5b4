//! A part of the window.

pub(crate) mod compare;
pub(crate) mod log;
pub(crate) mod page;
