//! The page of one log: its map, and its Variants, Cases, Statistics and Conformance tabs.

mod conformance;
mod conformance_area;
mod details_panel;
mod finder;
mod group_panel;
mod map_area;
mod objects;
mod page;
mod rename_row;
mod replay_bar;
#[cfg(test)]
mod reshaping_tests;
mod sweep_bar;
mod sweep_chart;
mod tables;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod view_tests;

pub(crate) use self::page::LogPage;
pub(super) use self::tables::{StatisticsTab, TableAction};
