//! The document: an open log with its global layout, and the way from a request to a scene.

mod document;
pub(crate) mod export;
#[cfg(feature = "window")]
mod history;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

pub(crate) use document::{Document, View, ViewError, ViewRequest};
#[cfg(feature = "window")]
pub(crate) use history::History;
