//! Makes a model to check against from a view of the log itself.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use crate::analysis::reference::{ReferenceError, reference_of_tree};
use crate::analysis::{Document, ViewRequest};
use crate::conformance::ReferenceModel;
use crate::filter::{Filter, Filters};
use crate::mining;
use crate::support::human::counted;
use crate::support::job::Job;
use crate::support::timings::Timings;

impl Document {
    /// Returns the tree that the Tree layout shows for the activities of this view.
    pub(crate) fn mined_reference(
        self: &Arc<Self>,
        view: &ViewRequest,
        job: &Job,
    ) -> Result<ReferenceModel, ReferenceError> {
        let view = ViewRequest {
            filters: view.filters.clone().without_perspective(),
            ..view.clone()
        };
        let document = self.reshaped(&view.filters, job, &mut Timings::default())?;
        let cases = document.case_count_for_model(&view.filters, job)?;
        let tree = document
            .process_tree(&view, job, &mut Timings::default())?
            .tree;
        let title = format!(
            "Tree mined from {} at noise {}",
            counted(cases, "case"),
            view.layout.noise
        );
        reference_of_tree(title, &tree, document.activity_names(), job)
    }

    /// Returns the model that allows exactly the variants that are ticked in these filters.
    pub(crate) fn reference_of_variants(
        self: &Arc<Self>,
        filters: &Filters,
        job: &Job,
    ) -> Result<ReferenceModel, ReferenceError> {
        let mut filters = filters.clone().without_perspective();
        filters
            .retain(|filter| !filter.chooses_cases() || matches!(filter, Filter::Variants { .. }));
        let document = self.reshaped(&filters, job, &mut Timings::default())?;
        document.case_count_for_model(&filters, job)?;
        let variants = document.variants_of(
            &document.kept_cases(&filters, job)?,
            &FixedBitSet::new(),
            job,
        )?;
        let sequences = Vec::from_iter(variants.iter().map(|variant| &variant.activities[..]));
        let title = counted(variants.len() as u64, "ticked variant");
        let tree = mining::tree_of_sequences(&sequences);
        reference_of_tree(title, &tree, document.activity_names(), job)
    }

    fn case_count_for_model(&self, filters: &Filters, job: &Job) -> Result<u64, ReferenceError> {
        match self.kept_cases(filters, job)?.count() {
            0 => Err(ReferenceError::NoCases),
            count => Ok(count),
        }
    }
}
