//! How maps and panels are shown in the current frame.

use serde::{Deserialize, Serialize};

use crate::scene::theme::{Palette, Theme};

#[derive(Clone, Copy, Debug)]
pub(crate) struct DisplayOptions {
    pub(crate) theme: Theme,
    pub(crate) animate: bool,
}

impl DisplayOptions {
    pub(crate) fn palette(self) -> &'static Palette {
        self.theme.palette()
    }
}

/// The side panels that are not collapsed. The window remembers this, so its saved names never
/// change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct OpenPanels {
    pub(crate) left: bool,
    pub(crate) right: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PanelSide {
    Left,
    Right,
}

impl Default for OpenPanels {
    fn default() -> Self {
        Self {
            left: true,
            right: true,
        }
    }
}

impl OpenPanels {
    pub(crate) fn is_open(self, side: PanelSide) -> bool {
        match side {
            PanelSide::Left => self.left,
            PanelSide::Right => self.right,
        }
    }

    pub(crate) fn toggle(&mut self, side: PanelSide) {
        match side {
            PanelSide::Left => self.left = !self.left,
            PanelSide::Right => self.right = !self.right,
        }
    }
}
