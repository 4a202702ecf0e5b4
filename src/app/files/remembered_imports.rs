//! The import choices that were made for earlier files, by their header.

use serde::{Deserialize, Serialize};

use crate::formats::ImportOptions;

const MAX_HEADERS: usize = 100;

/// The latest first.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct RememberedImports(Vec<(Vec<String>, ImportOptions)>);

impl RememberedImports {
    pub(crate) fn for_header(&self, header: &[String]) -> Option<&ImportOptions> {
        self.0
            .iter()
            .find(|(other, _)| other == header)
            .map(|(_, options)| options)
    }

    pub(crate) fn learn(&mut self, header: Vec<String>, options: ImportOptions) {
        self.0.retain(|(other, _)| *other != header);
        self.0.insert(0, (header, options));
        self.0.truncate(MAX_HEADERS);
    }
}
