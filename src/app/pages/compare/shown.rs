//! The comparison that is on screen.

use crate::analysis::{Comparison, ComparisonRequest, RequestError};
use crate::app::state::OpenSource;
use crate::support::job::Job;
use crate::support::timings::Timings;

pub(in crate::app::pages) struct ShownComparison {
    pub(super) comparison: Comparison,
    /// The file of each pane.
    pub(super) sources: Vec<OpenSource>,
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
        Ok(Self {
            comparison,
            sources,
            start_counts,
        })
    }
}
