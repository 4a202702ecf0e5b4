//! The Variants, Cases and Statistics tabs.

mod cases;
mod dotted_chart;
mod over_time;
mod sequence_chips;
mod statistics;
mod statistics_tables;
mod table_view;
mod tabs;
mod timeline_button;
mod variants;

pub(in crate::app::pages) use self::statistics::StatisticsTab;
pub(in crate::app::pages) use self::table_view::TableAction;
pub(super) use self::tabs::TableTabs;
