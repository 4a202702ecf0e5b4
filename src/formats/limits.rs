//! Limits on what a file may hold, set well above real use. `docs/importing.md` lists them.

use super::ReadError;
use crate::support::human::number;

const MIB: usize = 1 << 20;
pub(super) const GIB: u64 = 1 << 30;

pub(super) const MAX_XML_DEPTH: usize = 200;
/// This limits one row, one tag or one run of text.
pub(super) const MAX_VALUE_BYTES: usize = 16 * MIB;
/// This limits the columns of a table, and the distinct keys of the events or of the traces.
pub(super) const MAX_COLUMNS: usize = 2_000;
pub(crate) const MAX_ACTIVITIES: usize = 5_000;
pub(super) const MAX_OBJECT_TYPES: usize = 500;
pub(super) const MAX_EVENTS: usize = 2_000_000_000;
/// This limits archives within archives.
pub(super) const MAX_ARCHIVE_DEPTH: usize = 3;
/// This limits zip archives, workbooks and Parquet files, which can't be read as a stream.
pub(super) const MAX_IN_MEMORY_BYTES: u64 = 4 * GIB;
pub(super) const MAX_DIAGRAM_NODES: usize = 5_000;
pub(super) const MAX_DIAGRAM_FLOWS: usize = 20_000;
pub(super) const MAX_TREE_DEPTH: usize = 700;

/// Real logs compress to between a fifth and a hundredth of their size.
const MAX_COMPRESSION_RATIO: u64 = 400;
/// A file may unpack to this size, however small it is.
const MIN_UNPACKED_LIMIT: u64 = 256 * MIB as u64;

pub(super) fn max_unpacked_bytes(packed_bytes: u64) -> u64 {
    packed_bytes
        .saturating_mul(MAX_COMPRESSION_RATIO)
        .max(MIN_UNPACKED_LIMIT)
}

pub(super) fn value_too_long() -> ReadError {
    ReadError::new(format!(
        "one value or row is longer than {} MiB, which is the limit",
        MAX_VALUE_BYTES / MIB
    ))
}

pub(super) fn too_many(things: &str, limit: usize) -> ReadError {
    ReadError::new(format!(
        "it has more than {} {things}, which is the limit",
        number(limit as u64)
    ))
}

pub(super) fn check_activity_count(count: usize) -> Result<(), ReadError> {
    if count <= MAX_ACTIVITIES {
        return Ok(());
    }
    Err(too_many("distinct activities", MAX_ACTIVITIES).with_option_help(
        "the activity column probably holds ids or comments; pass --activity with another column",
        "That column probably holds ids or comments. Give another column the role Activity.",
    ))
}
