//! The plain values that the parts of the window pass to each other. Nothing here draws.

mod command;
mod display;
mod notice;
mod sources;

pub(crate) use self::command::{
    Command, HelpPage, ModelSource, PageCommand, ProjectCommand, SHORTCUTS, Tab,
};
pub(crate) use self::display::{DisplayOptions, OpenPanels, PanelSide};
pub(crate) use self::notice::{Notice, Severity};
pub(crate) use self::sources::{OpenChart, OpenLog, OpenPane, OpenSource};
