//! Checks the cases of a log against a model, by optimal alignments.
//!
//! 1. `translation` gives the model a Petri net.
//! 2. `search` aligns each variant with the net.
//! 3. `deviations` says in plain words what the moves of an alignment mean.
//! 4. `check` keeps all that, and `counts` and `map_counts` sum it up for any selection of cases.

mod alternatives;
mod check;
mod counts;
mod deviations;
mod error;
mod map_counts;
mod reference;
mod search;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
mod translation;

pub(crate) use self::check::{ConformanceCondition, LogCheck, StepAssignment};
pub(crate) use self::counts::{ConformanceTotals, StepDeviations, VariantCases, format_fitness};
pub(crate) use self::deviations::{Deviation, DeviationKind, ExplainedMove, MoveKind};
pub(crate) use self::error::CheckError;
pub(crate) use self::reference::{ModelContent, ReferenceModel, StepLink, StepLinks};
pub(crate) use self::translation::{is_optional_step, is_work};
