//! What the tabs show: the page of one log, and the page of a comparison or a model.

mod compare;
mod log;
mod page;
mod undoable;

pub(crate) use self::page::{Page, TableToSave};
#[cfg(test)]
pub(crate) use self::{compare::ComparePage, log::LogPage};
