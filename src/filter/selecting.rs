//! Applies filters to a log. What each filter means is defined in `predicate.rs`.

use fixedbitset::{Block, FixedBitSet};
use rayon::prelude::*;

use super::predicate::{Predicate, ValuePredicate};
use super::{Filter, Filters, Selection, UnknownName, prepare, reshape, select_reshaped};
use crate::log::{Attribute, EventLog, MIN_VARIANTS_PER_THREAD};

const CASES_PER_WORD: usize = Block::BITS as usize;
/// Fewer words of cases than this are not worth handing to another thread.
const MIN_WORDS_PER_THREAD: usize = 1 << 9;

/// A log as a list of filters reshapes it, and the cases that they keep.
pub(crate) struct FilteredLog {
    pub(crate) log: EventLog,
    pub(crate) selection: Selection,
}

/// Runs all stages of the filters on an imported log.
pub(crate) fn apply(imported: &EventLog, filters: &Filters) -> Result<FilteredLog, UnknownName> {
    let prepared = prepare(imported, filters)?;
    let steps = filters.reshaping_steps();
    if steps.is_empty() {
        let selection = select(&prepared, filters)?;
        return Ok(FilteredLog {
            log: prepared,
            selection,
        });
    }
    let log = reshape(&prepared, &steps)?;
    let selection = select_reshaped(&prepared, &log, filters)?;
    Ok(FilteredLog { log, selection })
}

/// Returns what the filters keep of a prepared log.
///
/// Every filter looks at the whole case, including dropped activities, so their order does not
/// matter.
pub(crate) fn select(log: &EventLog, filters: &[Filter]) -> Result<Selection, UnknownName> {
    let predicates = Predicate::compile_all(log, filters)?;
    let mut dropped = FixedBitSet::with_capacity(log.activities().len());
    for predicate in &predicates {
        if let Predicate::DropActivity(activity) = predicate {
            dropped.insert(activity.index());
        }
    }
    Ok(Selection {
        cases: cases_passing(log, &predicates),
        dropped,
    })
}

/// Returns the cases that pass all predicates. Those on variants go first, since they are cheapest.
fn cases_passing(log: &EventLog, predicates: &[Predicate<'_>]) -> FixedBitSet {
    let is_variant_kept = variants_passing(log, predicates);
    let mut cases = cases_where(log, |case| is_variant_kept[log.variant_of(case)]);
    for predicate in predicates {
        match predicate {
            Predicate::OnCase(passes) => {
                cases = cases_where(log, |case| cases[case] && passes(case));
            }
            Predicate::OnValue { attributes, passes } => {
                cases.intersect_with(&cases_with_value(log, attributes, passes));
            }
            Predicate::NotAll(inner) => cases.difference_with(&cases_passing(log, inner)),
            Predicate::OnVariant(_) | Predicate::DropActivity(_) | Predicate::Always => {}
        }
    }
    cases
}

/// Returns, for each variant, whether it passes all predicates on variants.
fn variants_passing(log: &EventLog, predicates: &[Predicate<'_>]) -> Vec<bool> {
    let variants = log.variants().par_iter().enumerate();
    variants
        .with_min_len(MIN_VARIANTS_PER_THREAD)
        .map(|(index, variant)| {
            predicates.iter().all(|predicate| match predicate {
                Predicate::OnVariant(passes) => passes(index, &variant.activities),
                Predicate::OnCase(_)
                | Predicate::OnValue { .. }
                | Predicate::NotAll(_)
                | Predicate::DropActivity(_)
                | Predicate::Always => true,
            })
        })
        .collect()
}

/// Returns the cases that have a value which passes. Each distinct value is tested only once.
fn cases_with_value(
    log: &EventLog,
    attributes: &[&Attribute],
    passes: &ValuePredicate<'_>,
) -> FixedBitSet {
    let mut cases = FixedBitSet::with_capacity(log.case_count());
    for attribute in attributes {
        let is_match: Vec<bool> = attribute
            .values
            .iter()
            .map(|value| passes(attribute, value))
            .collect();
        for (case, code) in attribute.occurrences() {
            if is_match[code as usize] {
                cases.insert(case);
            }
        }
    }
    cases
}

/// Returns the cases for which `passes` is true.
///
/// The set is built one machine word at a time, and each result is shifted in as a bit. A branch
/// on the result would be mispredicted for many of millions of cases.
fn cases_where(log: &EventLog, passes: impl Fn(usize) -> bool + Sync) -> FixedBitSet {
    let case_count = log.case_count();
    let first_cases = (0..case_count).into_par_iter().step_by(CASES_PER_WORD);
    let words = first_cases
        .with_min_len(MIN_WORDS_PER_THREAD)
        .map(|first_case| {
            let mut word = 0;
            for case in first_case..case_count.min(first_case + CASES_PER_WORD) {
                word |= Block::from(passes(case)) << (case - first_case);
            }
            word
        });
    FixedBitSet::with_capacity_and_blocks(case_count, words.collect::<Vec<Block>>())
}
