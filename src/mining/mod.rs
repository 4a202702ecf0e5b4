//! From selected cases to counts, times and the graph that a map shows.

mod counts;
#[cfg(feature = "window")]
pub(crate) mod facets;
mod sliders;
mod stats;
#[cfg(test)]
mod tests;

pub(crate) use counts::{path_of, selected_variants};
pub(crate) use sliders::{Coverage, Sliders, simplify};
pub(crate) use stats::Stats;
