//! Filters as `plumbline-filters/1`.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::Filters;
use crate::support::saved::{Format, SavedError};

const FORMAT: Format = Format {
    name: "plumbline-filters",
    version: 1,
    what: "a file of filters",
};

#[derive(Serialize, Deserialize)]
struct File {
    filters: Filters,
}

pub(crate) fn read(path: &Path) -> Result<Filters, SavedError> {
    FORMAT.read(path).map(|file: File| file.filters)
}

#[cfg(any(test, feature = "window"))]
pub(crate) fn write(path: &Path, filters: Filters) -> std::io::Result<()> {
    FORMAT.write(path, &File { filters })
}
