//! The window. It holds no process logic and never reads a log: it sends requests to `analysis` on
//! worker threads, and shows the responses.
//!
//! Each folder imports only those above it in the table in `docs/architecture.md`. Input travels
//! the other way as values: a widget edits the request that it is given, or returns a
//! [`Command`](state::Command).

mod canvas;
mod dialogs;
mod files;
mod pages;
mod panels;
mod shell;
mod state;
mod tasks;
mod widgets;

pub(crate) use self::shell::{LaunchOptions, run};
