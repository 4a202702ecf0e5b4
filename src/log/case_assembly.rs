//! Sorts the events of each case, checks them and joins them into activity instances, on all cores.

use std::ops::Range;

use super::attribute::NO_CASE;
use super::classifier::ActivityColumn;
use super::grouping::CaseGrouping;
use super::lifecycle::{InstanceBuilder, InstanceColumns};
use super::quality::duplicates::DuplicateFinder;
use super::quality::midnights::MidnightFinder;
use super::quality::ties::{self, FileOrder};
use super::sorting::EventSorter;
use super::{AttributeRoles, EventTable, ImportReport, ProblemCount};
use crate::support::job::{Cancelled, Job};
use crate::support::pipeline;

/// One thread takes whole cases with about this many events at a time. Tests take so few that their
/// small logs have several blocks.
const EVENTS_PER_BLOCK: usize = if cfg!(test) { 40 } else { 1 << 14 };

/// The activity instances of all cases that have any.
pub(super) struct AssembledCases {
    pub(super) instances: InstanceColumns,
    /// Case `c` holds the instances `first_instances[c]..first_instances[c + 1]`.
    pub(super) first_instances: Vec<u32>,
    /// For each case of the file, this holds its number in the log, or [`NO_CASE`].
    pub(super) new_case_numbers: Vec<u32>,
}

/// The instances of consecutive cases, and what the checks have found in them.
struct CaseBlock<'a> {
    builder: InstanceBuilder<'a>,
    duplicates: DuplicateFinder<'a>,
    midnights: MidnightFinder<'a>,
    /// There is a count for each case of the file.
    instance_counts: Vec<u32>,
    emptied: ProblemCount,
}

/// Builds the activity instances case by case, and leaves out the cases that get none.
pub(super) fn assemble_cases(
    table: &EventTable,
    roles: &AttributeRoles,
    activities: &ActivityColumn<'_>,
    grouping: &CaseGrouping,
    report: &mut ImportReport,
    job: &Job,
) -> Result<AssembledCases, Cancelled> {
    let order = FileOrder::of(table, grouping, roles);
    let sorter = EventSorter::new(table, roles, &activities.codes, order.reverses_ties(roles));
    let empty_builder = InstanceBuilder::new(table, roles, activities);
    let is_newest_first = order != FileOrder::Other;
    let new_block = |event_count: usize| CaseBlock {
        builder: empty_builder.with_capacity(event_count),
        duplicates: DuplicateFinder::new(table, roles),
        midnights: MidnightFinder::new(table, roles, is_newest_first),
        instance_counts: Vec::new(),
        emptied: ProblemCount::default(),
    };
    let assemble_block = |cases: Range<usize>| {
        let mut block = new_block(EVENTS_PER_BLOCK);
        let mut events = Vec::new();
        for case in cases {
            sorter.sort_case(grouping.events_of(case), &mut events);
            block.duplicates.check_case(&mut events);
            block.midnights.check_case(&events);
            let count_before = block.builder.instance_count();
            block.builder.add_case(&events);
            let count = block.builder.instance_count() - count_before;
            block.instance_counts.push(count as u32);
            if let Some(first) = events.first().filter(|_| count == 0) {
                table.count(&mut block.emptied, first.number as usize, roles);
            }
        }
        block
    };

    let mut whole = new_block(grouping.event_count());
    let mut blocks = grouping.blocks_of_cases(EVENTS_PER_BLOCK);
    let append = |block| {
        whole.append(block);
        job.check()
    };
    pipeline::in_order(|| Ok(blocks.next()), assemble_block, append)?;

    whole.duplicates.finish(report);
    whole.midnights.finish(report);
    let cases = AssembledCases::new(whole.builder.finish(report), &whole.instance_counts);
    ties::check(
        table,
        &cases.instances,
        &cases.first_instances,
        order,
        roles,
        report,
    );
    report.warn(
        whole.emptied,
        "left out",
        "case",
        "with no remaining events",
    );
    Ok(cases)
}

impl CaseBlock<'_> {
    fn append(&mut self, next: Self) {
        self.builder.append(next.builder);
        self.duplicates.append(next.duplicates);
        self.midnights.append(next.midnights);
        self.instance_counts.extend(next.instance_counts);
        self.emptied.append(next.emptied);
    }
}

impl AssembledCases {
    fn new(instances: InstanceColumns, instance_counts: &[u32]) -> Self {
        let mut first_instances = vec![0];
        let mut new_case_numbers = Vec::with_capacity(instance_counts.len());
        let mut next_instance = 0;
        for &count in instance_counts {
            if count == 0 {
                new_case_numbers.push(NO_CASE);
            } else {
                new_case_numbers.push(first_instances.len() as u32 - 1);
                next_instance += count;
                first_instances.push(next_instance);
            }
        }
        Self {
            instances,
            first_instances,
            new_case_numbers,
        }
    }
}
