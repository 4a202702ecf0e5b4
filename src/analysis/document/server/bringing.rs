//! Brings the filtered cases of a server into memory. The server applies some of the filters, and
//! the others apply once the cases are here.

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

    /// Returns filters for the cases that any of the sides keeps, among which each side's own filters
    /// then mean what they did. That may take all cases.
    pub(crate) fn for_bringing_sides(sides: &[Self]) -> Self {
        let preparation = sides
            .first()
            .map(|side| side.of_stage(FilterStage::Preparation));
        let mut filters = preparation.unwrap_or_default();
        let mut negated_sides = Vec::new();
        for side in sides {
            let conditions = side.for_bringing().of_stage(FilterStage::Cases).0;
            let is_relative = conditions
                .iter()
                .any(|condition| has_part(condition, ranks_variants));
            if conditions.is_empty()
                || is_relative
                || side.of_stage(FilterStage::Preparation) != filters
            {
                return Self::default();
            }
            negated_sides.push(Filter::NotAll {
                filters: conditions,
            });
        }
        // There is no filter for "or", but some side keeps a case unless all sides reject it.
        filters.push(Filter::NotAll {
            filters: negated_sides,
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
    has_part(filter, |part| matches!(part, Filter::Conformance { .. }))
}

fn ranks_variants(filter: &Filter) -> bool {
    matches!(filter, Filter::TopVariants { .. })
}

/// Says whether the condition, or one within it, is a wanted one.
fn has_part(filter: &Filter, is_wanted: fn(&Filter) -> bool) -> bool {
    match filter {
        Filter::NotAll { filters } => filters.iter().any(|part| has_part(part, is_wanted)),
        Filter::AfterReshaping { filter, .. } => has_part(filter, is_wanted),
        other => is_wanted(other),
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::testing::document;
    use crate::filter::testing::with;
    use crate::log::testing::log;

    #[test]
    fn the_cases_of_both_sides_are_brought_and_all_if_a_side_ranks_variants() {
        let document = document(log("4: a b; 2: a c; 1: d"));
        let brought_with = |other: Filter| {
            let filters =
                Filters::for_bringing_sides(&[Filters(vec![with("c")]), Filters(vec![other])]);
            document
                .kept_cases(&filters, &Job::default())
                .unwrap()
                .count()
        };
        assert_eq!(brought_with(with("d")), 3);
        assert_eq!(brought_with(Filter::TopVariants { count: 1 }), 7);
    }
}
