//! Open logs and models, and the answers to everything that the window and the command line ask.
//!
//! Only [`document`] reads a log. Everything else asks it through a [`LogRequest`].

mod caption;
mod comparison;
pub(crate) mod conformance_json;
mod diagram;
pub(crate) mod document;
mod error;
pub(crate) mod export;
mod history;
mod layout_options;
mod link_file;
mod open_file;
mod placement;
pub(crate) mod reference;
pub(crate) mod report;
mod subject;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
pub(crate) mod tree_export;
mod view;
pub(crate) mod workspace;

pub(crate) use self::comparison::{
    AttributeFindings, AttributeRequest, Comparison, ComparisonRequest, PaneElement, PaneRequest,
};
pub(crate) use self::diagram::Diagram;
pub(crate) use self::document::{Document, LogRequest};
pub(crate) use self::error::{MAX_PERSPECTIVE_NODES, RequestError};
pub(crate) use self::history::History;
pub(crate) use self::layout_options::{ColumnSource, LayoutKind, LayoutOptions, TimelineSource};
pub(crate) use self::link_file::load_links;
pub(crate) use self::open_file::{FileOrigin, OpenFile};
pub(crate) use self::subject::Subject;
pub(crate) use self::view::{MapView, ViewRequest, ViewSummary};
pub(crate) use crate::layout::FlowDirection;
