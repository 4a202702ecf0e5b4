//! The Conformance tab, and the alignment of a chosen case or variant.

mod alignment_view;
mod deviation_list;
mod link_editor;
mod summary;
mod tab;
#[cfg(test)]
mod tests;

pub(super) use self::alignment_view::AlignmentView;
pub(super) use self::tab::{ConformanceAction, ConformanceTab};
