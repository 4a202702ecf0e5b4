//! Reads and writes files of filters, in the format `plumbline-filters/1`.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::Filters;
use crate::support::saved::{SavedFileError, SavedFormat};

const FORMAT: SavedFormat = SavedFormat {
    name: "plumbline-filters",
    version: 1,
    what: "a file of filters",
};

#[derive(Serialize, Deserialize)]
struct FiltersFile {
    filters: Filters,
}

pub(crate) fn read(path: &Path) -> Result<Filters, SavedFileError> {
    FORMAT.read(path).map(|file: FiltersFile| file.filters)
}

pub(crate) fn write(path: &Path, filters: Filters) -> std::io::Result<()> {
    FORMAT.write(path, &FiltersFile { filters })
}
