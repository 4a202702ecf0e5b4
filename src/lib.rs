//! Plumbline is a process-mining viewer whose map stays put while you filter.
//!
//! A [`Log`] is read once, and then gives a [`Map`] for any [`View`]:
//!
//! ```
//! let log = plumbline::Log::open("assets/invoices.csv.gz")?;
//! let mut view = plumbline::View::default();
//! view.with.push("Reject invoice".to_owned());
//! let map = log.map(&view)?;
//! assert_eq!(map.cases(), 198);
//! assert!(map.to_svg().contains("Reject invoice"));
//! # Ok::<(), plumbline::Error>(())
//! ```
//!
//! [`ReadOptions`] say how to read a file, and [`SavedFilters`] bring the filters of the window into a
//! view. A log also gives the [`Counts`] of a view, and a map gives a PNG and its [`Geometry`]:
//!
//! ```
//! let mut options = plumbline::ReadOptions::default();
//! options.time_zone = Some("Europe/Berlin".to_owned());
//! let log = plumbline::Log::open_with("assets/invoices.csv.gz", &options)?;
//! let view = plumbline::View::default();
//! assert_eq!(log.counts(&view)?.cases, 4_200);
//! let map = log.map(&view)?;
//! assert!(map.to_png(0.5)?.starts_with(b"\x89PNG"));
//! assert!(map.geometry().nodes.iter().any(|node| node.name == "Pay invoice"));
//! # Ok::<(), plumbline::Error>(())
//! ```
//!
//! Everything else is reached through the command line and its JSON, which [`run`] starts. Without
//! the default feature `window`, the crate builds with no windowing library.

// The core modules hold no feature gates. The default build still reports all dead code.
#![cfg_attr(
    not(feature = "window"),
    expect(
        dead_code,
        unused_imports,
        reason = "some core items serve only the window"
    )
)]

mod analysis;
#[cfg(feature = "window")]
mod app;
mod cli;
mod compare;
mod conformance;
mod filter;
mod formats;
mod graph;
mod layout;
mod library;
mod log;
mod mining;
mod scene;
mod server;
mod support;

pub use cli::run;
pub use library::{
    ActivityCount, Counts, Error, Geometry, Log, Map, MapEdge, MapNode, MapNodeKind, MapPoint,
    MapRect, PathCount, ReadOptions, SavedFilters, View,
};
