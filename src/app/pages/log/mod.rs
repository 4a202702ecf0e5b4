//! The page of one log: its map, and its Variants, Cases and Statistics tabs.

mod details_panel;
mod finder;
mod group_panel;
mod map_area;
mod page;
mod rename_row;
mod replay_bar;
#[cfg(test)]
mod reshaping_tests;
mod sweep_bar;
mod tables;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod view_tests;

pub(crate) use self::page::LogPage;
pub(super) use self::tables::{StatisticsTab, TableAction};
