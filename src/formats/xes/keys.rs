//! The keys of the standard attributes of XES. Tables and exports use them as column names too.

pub(in crate::formats) const NAME: &str = "concept:name";
pub(in crate::formats) const TIME: &str = "time:timestamp";
pub(in crate::formats) const RESOURCE: &str = "org:resource";
pub(in crate::formats) const TRANSITION: &str = "lifecycle:transition";
/// The BPAF lifecycle model records states in place of transitions.
pub(in crate::formats) const STATE: &str = "lifecycle:state";
pub(in crate::formats) const INSTANCE: &str = "concept:instance";
/// pm4py keeps the start time here, when one event has both a start and an end.
pub(in crate::formats) const START: &str = "start_timestamp";
/// pm4py gives this name to the column of case ids.
pub(in crate::formats) const CASE_NAME: &str = "case:concept:name";
/// In a table, pm4py puts this before the key of every attribute of cases.
pub(in crate::formats) const CASE_PREFIX: &str = "case:";
