//! The cameras of one map, or of several side by side. They share a zoom, and ease to their goal.

mod cameras;
mod keeping_in_view;
mod map_changes;
mod pane_content;

pub(crate) use self::cameras::{PaneCameras, PanePoint, ScrollMode};
pub(crate) use self::map_changes::{MapChange, RefitMode};
