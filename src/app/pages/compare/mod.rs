//! The page of several panes side by side, or of one model.

mod attributes;
mod differences;
mod finding_list;
mod header;
mod link_layer;
mod link_list;
mod maps;
mod page;
mod pane_areas;
mod pane_frame;
mod panes;
mod selection;
mod selection_card;
mod shown;
mod side_panel;
mod statistics;
mod sub_processes;
#[cfg(test)]
mod tests;
mod toolbar;

pub(crate) use self::page::ComparePage;
