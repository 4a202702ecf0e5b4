//! The controls that edit a list of filters: the side panel, the chips, and each chip's form.

mod activities;
mod attributes;
mod bin_picker;
mod chips;
mod editor;
mod fields;
mod list;
mod new_filter;
mod panel;
mod shares;
mod starts;
mod variants;

pub(crate) use self::chips::ChipBar;
pub(crate) use self::editor::PERIOD_MODES;
pub(crate) use self::panel::FilterPanel;
