//! How maps are shown in the current frame.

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
