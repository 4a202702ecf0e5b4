//! The document: open logs and models with their global layouts, and the way from a request to a scene.

mod caption;
mod comparison;
mod diagram;
mod document;
pub(crate) mod export;
mod history;
pub(crate) mod inspection;
mod layout_options;
mod link_file;
mod open_file;
pub(crate) mod replay;
mod stable_drawing;
mod subject;
pub(crate) mod sweep;
pub(crate) mod tables;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod timeline;
pub(crate) mod workspace;

pub(crate) use comparison::{Comparison, ComparisonRequest, PaneRequest};
pub(crate) use diagram::Diagram;
pub(crate) use document::MapView;
pub(crate) use document::{Document, ViewError, ViewRequest, ViewSummary};
pub(crate) use history::History;
pub(crate) use layout_options::{ColumnSource, LayoutKind, LayoutOptions, TimelineSource};
pub(crate) use link_file::load_links;
pub(crate) use open_file::{FileOrigin, OpenFile};
pub(crate) use subject::Subject;
