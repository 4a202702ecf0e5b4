//! Bounds on what a file may hold, well above real use. `docs/importing.md` lists them.

use super::Problem;
use crate::support::human::number;

pub(super) const MOST_DEPTH: usize = 200;
/// Of one row, tag or run of text, in bytes.
pub(super) const LONGEST_VALUE: usize = 16 << 20;
/// Columns of a table, or distinct keys of the events or of the traces.
pub(super) const MOST_COLUMNS: usize = 2_000;
pub(super) const MOST_ACTIVITIES: usize = 5_000;
pub(super) const MOST_EVENTS: usize = 2_000_000_000;
/// Archives within archives.
pub(super) const MOST_PACKINGS: usize = 3;
/// In bytes, of a zip archive, a workbook or a Parquet file, none of which can be read as a stream.
pub(super) const LARGEST_IN_MEMORY: u64 = 4 << 30;

/// Real logs shrink to between a fifth and a hundredth of their size.
pub(super) fn most_unpacked(packed: u64) -> u64 {
    packed.saturating_mul(400).max(256 << 20)
}

pub(super) fn too_long() -> Problem {
    Problem::new(format!(
        "one value or row is longer than {} MiB, which is the limit",
        LONGEST_VALUE >> 20
    ))
}

pub(super) fn too_many(what: &str, most: usize) -> Problem {
    Problem::new(format!(
        "it has more than {} {what}, which is the limit",
        number(most as u64)
    ))
}

pub(super) fn check_activities(count: usize) -> Result<(), Problem> {
    if count <= MOST_ACTIVITIES {
        return Ok(());
    }
    Err(too_many("distinct activities", MOST_ACTIVITIES).settled_by(
        "that is usually a column of ids or remarks: pass --activity with another",
        "That is usually a column of ids or remarks. Give another column the role Activity.",
    ))
}
