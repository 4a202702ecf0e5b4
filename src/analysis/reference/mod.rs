//! The model that a log is checked against: where it comes from, its links, and its checks.

mod cache;
mod linking;
mod opened;
mod sources;
#[cfg(test)]
mod tests;

pub(crate) use self::cache::{CheckCache, ModelCheck};
pub(crate) use self::linking::{ListedActivity, ListedStep};
pub(crate) use self::sources::{
    ReferenceError, add_links_of_file, mark_unrecorded, read_reference, reference_of_pair,
    reference_of_tree, sample_reference,
};
