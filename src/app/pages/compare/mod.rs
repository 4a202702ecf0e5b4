//! The page of several panes side by side, or of one model.

mod differences;
mod header;
mod link_editor;
mod link_list;
mod page;
mod pane_frame;
mod panes;
mod shown;
mod side_panel;
#[cfg(test)]
mod tests;
mod toolbar;

pub(crate) use self::page::ComparePage;
