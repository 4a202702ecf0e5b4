//! The Variants, Cases and Statistics tabs.

mod cases;
mod sequence_chips;
mod statistics;
mod table_view;
mod tabs;
mod timeline_button;
mod variants;

pub(super) use self::tabs::TableTabs;
