//! The comparison that is on screen.

use std::sync::Arc;

use crate::analysis::{Comparison, ComparisonRequest, RequestError};
use crate::app::state::{OpenLog, OpenSource};
use crate::support::job::Job;
use crate::support::timings::Timings;

pub(in crate::app::pages) struct ShownComparison {
    pub(super) comparison: Comparison,
    /// The file of each pane.
    pub(super) sources: Vec<OpenSource>,
    /// For each pane of a log, this is what its filter controls offer.
    pub(super) prepared: Vec<Option<Arc<OpenLog>>>,
    /// For each pane of a log, these are its cases in each bin of the histogram of starts.
    pub(super) start_counts: Vec<Vec<u64>>,
}

impl ShownComparison {
    pub(super) fn compute(
        request: ComparisonRequest,
        sources: Vec<OpenSource>,
        job: &Job,
    ) -> Result<Self, RequestError> {
        let comparison = request.compare(job, &mut Timings::default())?;
        let start_counts = (0..sources.len())
            .map(|pane| comparison.start_counts(pane))
            .collect();
        let prepared = sources
            .iter()
            .zip(&comparison.request.panes)
            .map(|(source, pane)| Some(source.log()?.prepared_for(pane.subject.document()?)));
        Ok(Self {
            prepared: prepared.collect(),
            comparison,
            sources,
            start_counts,
        })
    }
}
