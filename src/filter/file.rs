//! Reads and writes files of filters, in the format `plumbline-filters`.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Filter, Filters};
use crate::support::saved::{SavedFileError, SavedFormat};

const FORMAT: SavedFormat = SavedFormat {
    name: "plumbline-filters",
    version: 2,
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
    FORMAT.write_as(filters.format_version(), path, &FiltersFile { filters })
}

impl Filters {
    /// Returns the first version of the saved formats that has all of these kinds of filter.
    pub(crate) fn format_version(&self) -> u32 {
        if self.iter().all(Filter::is_in_version_1) {
            1
        } else {
            2
        }
    }
}

impl Filter {
    fn is_in_version_1(&self) -> bool {
        match self {
            Self::Off { filter } => filter.is_in_version_1(),
            Self::NotAll { filters } => filters.iter().all(Self::is_in_version_1),
            Self::With { .. }
            | Self::Without { .. }
            | Self::Drop { .. }
            | Self::Attribute { .. }
            | Self::Range { .. }
            | Self::Period { .. }
            | Self::Duration { .. }
            | Self::EventCount { .. }
            | Self::StartsWith { .. }
            | Self::EndsWith { .. }
            | Self::Follows { .. }
            | Self::Path { .. }
            | Self::Rework { .. }
            | Self::TopVariants { .. }
            | Self::Variants { .. } => true,
            _ => false,
        }
    }
}
