//! The controls that edit a list of filters: the side panel, the chips, and each chip's form.

mod activities;
mod attributes;
mod bin_picker;
pub(crate) mod bounds;
mod calendar_form;
mod chips;
mod condition_forms;
mod editor;
mod fields;
mod list;
mod new_filter;
mod object_panel;
mod panel;
mod reshaping_forms;
mod shares;
mod starts;
mod variants;
mod zone_field;

pub(crate) use self::chips::ChipBar;
pub(crate) use self::condition_forms::PERIOD_MODES;
pub(crate) use self::object_panel::ObjectFilterPanel;
pub(crate) use self::panel::FilterPanel;
