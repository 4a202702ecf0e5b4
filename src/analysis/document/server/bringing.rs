//! Brings the filtered cases of a server into memory, and shares the filters out between the two.

use std::path::Path;
use std::sync::Arc;

use super::ServerSource;
use crate::analysis::export::ExportError;
use crate::analysis::{Document, RequestError};
use crate::filter::{Filter, FilterStage, Filters};
use crate::support::job::Job;
use crate::support::timings::Timings;

impl Filters {
    /// Returns the filters by which a server chooses the cases to bring.
    pub(crate) fn for_bringing(&self) -> Self {
        let mut filters = self.clone();
        filters.retain(|filter| {
            filter.is_on() && filter.stage() != FilterStage::Checking && !needs_alignments(filter)
        });
        filters
    }

    /// Returns the filters that still have work to do once the cases are here. A condition such as
    /// the top three variants would mean something else among fewer cases.
    pub(crate) fn after_bringing(&self) -> Self {
        let mut filters = self.clone();
        filters.retain(|filter| filter.stage() != FilterStage::Cases || needs_alignments(filter));
        filters
    }
}

fn needs_alignments(filter: &Filter) -> bool {
    match filter {
        Filter::Conformance { .. } => true,
        Filter::NotAll { filters } => filters.iter().any(needs_alignments),
        Filter::AfterReshaping { filter, .. } => needs_alignments(filter),
        _ => false,
    }
}

impl Document {
    /// The cases that were brought may lack an activity that the filters rename or drop.
    pub(crate) fn forget_absent_activities(&self, filters: &mut Filters) {
        for filter in filters.iter_mut() {
            if let Filter::Rename { activities, .. } = filter {
                activities.retain(|name| self.log.activity_named(name).is_some());
            }
        }
        let renamed = self.log.with_names(&filters.new_names());
        filters.retain(|filter| match filter {
            Filter::Rename { activities, .. } => !activities.is_empty(),
            Filter::Drop { activity } => renamed.activity_named(activity).is_some(),
            _ => true,
        });
    }
}

impl ServerSource {
    pub(in crate::analysis::document) fn write_log(
        &self,
        path: &Path,
        filters: &Filters,
        job: &Job,
    ) -> Result<Option<String>, ExportError> {
        let import = self
            .bring(&filters.for_bringing(), job)
            .map_err(RequestError::from)?;
        let brought = Arc::new(Document::new(import, &mut Timings::default()));
        let mut filters = filters.after_bringing();
        brought.forget_absent_activities(&mut filters);
        brought.write_log(path, &filters, job)
    }
}
