//! Controls and styles that any panel, page or dialog may use.

mod activity_filters;
mod bar_plot;
pub(crate) mod bidi;
pub(crate) mod buttons;
pub(crate) mod choices;
pub(crate) mod focus;
pub(crate) mod menus;
pub(crate) mod overlays;
mod path_field;
mod share_row;
pub(crate) mod style;

pub(crate) use self::activity_filters::{
    ACTIVITY_FILTERS, ActivityFilterChoice, NodeFilter, OBJECT_FILTERS, node_filters,
    show_restore_button,
};
pub(crate) use self::bar_plot::{BarPlot, show_histogram};
pub(crate) use self::path_field::{ChooserResult, PathField, typed_path};
pub(crate) use self::share_row::ShareRow;
