//! The import options that the user chose for earlier files, by their header row.

use serde::{Deserialize, Serialize};

use crate::formats::ImportOptions;

const MAX_HEADERS: usize = 100;

/// The latest entry comes first. The window's settings hold this value, so its shape never changes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct RememberedImports(Vec<(Vec<String>, ImportOptions)>);

impl RememberedImports {
    pub(crate) fn for_header(&self, header: &[String]) -> Option<&ImportOptions> {
        let (_, options) = self.0.iter().find(|(known, _)| known == header)?;
        Some(options)
    }

    pub(crate) fn remember(&mut self, header: Vec<String>, options: ImportOptions) {
        self.0.retain(|(known, _)| *known != header);
        self.0.insert(0, (header, options));
        self.0.truncate(MAX_HEADERS);
    }
}
