//! The state of the panels that only an object-centric log has.

use super::details::ObjectDetailsPanel;
use crate::app::panels::filters::ObjectFilterPanel;

#[derive(Default)]
pub(in crate::app::pages::log) struct ObjectControls {
    pub(in crate::app::pages::log) filter_panel: ObjectFilterPanel,
    pub(super) details: ObjectDetailsPanel,
}
