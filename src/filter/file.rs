//! Reads and writes files of filters, in the format `plumbline-filters`.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::{Filter, Filters};
use crate::support::saved::{SavedFileError, SavedFormat};

const FORMAT: SavedFormat = SavedFormat {
    name: "plumbline-filters",
    version: 4,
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
        self.iter().map(Filter::format_version).fold(1, u32::max)
    }
}

impl Filter {
    fn format_version(&self) -> u32 {
        match self {
            Self::Off { filter } => filter.format_version(),
            Self::NotAll { filters } => filters.iter().map(Self::format_version).fold(1, u32::max),
            Self::AfterReshaping { filter, .. } => filter.format_version().max(2),
            Self::Model { .. } | Self::Conformance { .. } => 3,
            Self::OfObjects { .. } => 4,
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
            | Self::Variants { .. } => 1,
            _ => 2,
        }
    }
}
