//! The window as a whole: its menus, its tabs, and what it does with commands.

mod app;
mod autosave;
mod checking;
mod commands;
mod compare_menu;
mod empty_pages;
mod flattening;
mod frame_times;
mod icon;
mod keeping_work;
#[cfg(test)]
mod keyboard_tests;
mod menu_bar;
mod notice_bar;
mod opening;
mod panel_button;
mod project;
mod project_commands;
mod project_menu;
#[cfg(test)]
mod project_tests;
mod quality_button;
#[cfg(test)]
mod recovery_tests;
#[cfg(test)]
mod server_tests;
mod servers;
mod settings;
mod side_effects;
mod start_page;
mod statistics_bar;
#[cfg(test)]
pub(super) mod testing;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod tutorial_tests;
mod unsaved_work;
mod views_bar;
mod window;

pub(crate) use self::window::{LaunchOptions, run};
