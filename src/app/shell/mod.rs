//! A part of the window.

pub(crate) mod commands;
pub(crate) mod compare_menu;
pub(crate) mod frame_times;
pub(crate) mod icon;
pub(crate) mod menu_bar;
pub(crate) mod notice_bar;
pub(crate) mod unsaved_work;
