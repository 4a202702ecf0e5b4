//! The groups of controls that both pages show beside their maps.

pub(crate) mod filters;
pub(crate) mod flattening;
pub(crate) mod import_report;
pub(crate) mod layout_controls;
pub(crate) mod legends;
pub(crate) mod map_controls;
pub(crate) mod model_menu;
