//! Plumbline is a process-mining viewer whose map stays put while you filter.
//!
//! The supported interface is the command line and its JSON, which [`run`] starts:
//!
//! ```no_run
//! let code = plumbline::run(["plumbline", "map", "orders.xes", "-o", "map.svg"]);
//! assert_eq!(code, std::process::ExitCode::SUCCESS);
//! ```

mod analysis;
#[cfg(feature = "window")]
mod app;
mod cli;
mod compare;
mod filter;
mod formats;
mod graph;
mod layout;
mod log;
mod mining;
mod scene;
mod support;

pub use cli::run;
