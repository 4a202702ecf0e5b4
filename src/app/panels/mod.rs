//! A part of the window.

pub(crate) mod filters;
pub(crate) mod layout_controls;
pub(crate) mod map_controls;
