//! A part of the window.

pub(crate) mod background;
pub(crate) mod loading;
pub(crate) mod remembered_imports;
