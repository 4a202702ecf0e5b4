//! Maps on screen: painting, animation, cameras and the pointer.

mod anchor;
mod animated_scene;
mod camera;
mod fitting;
pub(crate) mod input;
pub(crate) mod map_bar;
mod map_canvas;
mod minimap;
mod object_popups;
pub(crate) mod paint;
mod pane_cameras;
pub(crate) mod pointer;
mod selection;
mod tokens;
mod zoomed_out_names;

pub(crate) use self::animated_scene::AnimatedScene;
pub(crate) use self::camera::Camera;
pub(crate) use self::map_canvas::{MapCanvas, MapOverlay};
pub(crate) use self::pane_cameras::{MapChange, PaneCameras, PanePoint, RefitMode, ScrollMode};
pub(crate) use self::selection::MapSelection;
