//! Small tools that every module may use. They know nothing about processes.

pub(crate) mod abbreviation;
pub(crate) mod catch_panic;
pub(crate) mod durations;
pub(crate) mod human;
pub(crate) mod job;
pub(crate) mod paths;
pub(crate) mod pipeline;
pub(crate) mod prefetch;
pub(crate) mod saved;
pub(crate) mod timings;
pub(crate) mod whole_file;
