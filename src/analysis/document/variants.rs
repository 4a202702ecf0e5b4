//! The variants of the whole log, as the filter controls list them.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use super::paging::{ListRequest, RowPage};
use crate::analysis::{Document, LogRequest, RequestError};
use crate::filter::{Filter, Filters};
use crate::log::{ActivityId, EventLog};
use crate::mining;
use crate::support::human::counted;
use crate::support::job::Job;

/// A variant's description names at most this many extra activities, and as many missing ones.
const MAX_NAMED_CHANGES: usize = 3;

/// Asks for the variants of the whole log, the most frequent first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct VariantListRequest;

#[derive(Debug)]
pub(crate) struct ListedVariant {
    pub(crate) activities: Vec<ActivityId>,
    pub(crate) cases: u64,
    /// The description says how the variant differs from the most frequent one.
    pub(crate) description: String,
}

impl ListRequest for VariantListRequest {
    type Header = ();
    type Row = ListedVariant;

    fn page(
        &self,
        document: &Arc<Document>,
        rows: Range<usize>,
        _: &Job,
    ) -> Result<RowPage<Self>, RequestError> {
        let log = &document.log;
        Ok(RowPage::new((), log.variants().len(), rows, |index| {
            let variant = &log.variants()[index];
            ListedVariant {
                activities: variant.activities.clone(),
                cases: variant.cases,
                description: describe(log, index),
            }
        }))
    }
}

fn describe(log: &EventLog, index: usize) -> String {
    let main = &log.variants()[0].activities;
    let own = &log.variants()[index].activities;
    if index == 0 {
        return format!("Baseline, {}", counted(own.len() as u64, "event"));
    }
    let mut changes = describe_surplus(log, own, main, '+');
    changes.extend(describe_surplus(log, main, own, '−'));
    if changes.is_empty() {
        "The same in another order".to_owned()
    } else {
        changes.join("  ")
    }
}

/// Names what `sequence` does more often than `other`, as in `+ Pay ×2`.
fn describe_surplus(
    log: &EventLog,
    sequence: &[ActivityId],
    other: &[ActivityId],
    sign: char,
) -> Vec<String> {
    let mut unmatched = vec![0_u32; log.activities().len()];
    for activity in other {
        unmatched[activity.index()] += 1;
    }
    let mut surplus = Vec::new();
    for &activity in sequence {
        match &mut unmatched[activity.index()] {
            0 => surplus.push(activity),
            count => *count -= 1,
        }
    }
    let describe_run = |run: &[ActivityId]| match run.len() {
        1 => format!("{sign} {}", log.name(run[0])),
        times => format!("{sign} {} ×{times}", log.name(run[0])),
    };
    surplus
        .chunk_by(|a, b| a == b)
        .take(MAX_NAMED_CHANGES)
        .map(describe_run)
        .collect()
}

/// Asks for the filter that keeps the cases of one row of the variants table.
///
/// With activities dropped, several variants of the log make up one such row.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct VariantFilterRequest {
    pub(crate) filters: Filters,
    /// The row's sequence, which lacks the dropped activities.
    pub(crate) activities: Vec<ActivityId>,
}

impl LogRequest for VariantFilterRequest {
    type Response = Filter;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<Filter, RequestError> {
        let log = &document.log;
        if let Some(selection) = document.server_selection(&self.filters, job)? {
            let members =
                selection
                    .log
                    .variants_leaving(&selection.cases, &self.activities, job)?;
            let sequences = members
                .iter()
                .map(|variant| log.names(&variant.activities))
                .collect();
            return Ok(self.filters.on_map(Filter::Variants { sequences }));
        }
        let filtered = document.filtered_cases(&self.filters, job)?;
        let members: BTreeSet<usize> = filtered
            .cases
            .iter()
            .filter(|case| filtered.activities_of(case) == self.activities)
            .map(|case| log.variant_of(case.index()))
            .collect();
        let sequences = members
            .into_iter()
            .map(|index| log.names(&log.variants()[index].activities));
        Ok(self.filters.on_map(Filter::Variants {
            sequences: sequences.collect(),
        }))
    }
}

/// Asks for the activities of the nth most frequent variant among the filtered cases.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RankedVariantRequest {
    pub(crate) filters: Filters,
    /// The most frequent variant has rank 0.
    pub(crate) rank: usize,
}

#[derive(Debug)]
pub(crate) struct RankedVariant {
    /// The activities are `None` if there are too few variants.
    pub(crate) activities: Option<Vec<String>>,
    pub(crate) variant_count: usize,
}

impl LogRequest for RankedVariantRequest {
    type Response = RankedVariant;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<RankedVariant, RequestError> {
        if let Some(selection) = document.server_selection(&self.filters, job)? {
            let list = selection.log.plain_variant_list(&selection.cases, job)?;
            let page = list.page(self.rank..self.rank.saturating_add(1), job)?;
            return Ok(RankedVariant {
                activities: page
                    .rows
                    .first()
                    .map(|variant| document.names_of(&variant.activities)),
                variant_count: page.row_count,
            });
        }
        let variants =
            mining::selected_variants(&document.log, &document.select(&self.filters, job)?);
        Ok(RankedVariant {
            activities: variants
                .get(self.rank)
                .map(|variant| document.names_of(&variant.activities)),
            variant_count: variants.len(),
        })
    }
}
