//! Computes counts, durations, the graph of a map and process trees from the selected cases.

pub(crate) mod attribute_profile;
mod counts;
pub(crate) mod distributions;
mod duration_tally;
pub(crate) mod durations;
mod edge_table;
mod element_tallies;
mod exact_tree;
pub(crate) mod facets;
pub(crate) mod histogram;
mod indirect;
pub(crate) mod inductive;
pub(crate) mod objects;
pub(crate) mod profile;
mod representative;
mod sliders;
pub(crate) mod starts;
mod stats;
pub(crate) mod strays;
mod structure;
#[cfg(test)]
mod tests;
pub(crate) mod time_bins;
mod variant_counts;

pub(crate) use self::exact_tree::tree_of_sequences;
pub(crate) use counts::{
    cases_by_variant, directly_follows, path_of, regrouped_variants, selected_variants,
};
pub(crate) use representative::{MAX_REPRESENTATIVE_EVENTS, representative_variants};
pub(crate) use sliders::{
    ActivitySliderResult, CasesByActivity, Coverage, SimplifiedGraph, Sliders, hide_activities,
    simplify,
};
pub(crate) use stats::{ActivityStats, EdgeStats, LogStats, VariantStats};
pub(crate) use structure::covering_paths;
