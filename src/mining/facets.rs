//! What the whole log offers to filter by, with the number of cases behind each choice.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use jiff::ToSpan;
use jiff::civil::Date;

use super::counts::directly_follows;
use super::histogram::{Histogram, HistogramUnit};
use crate::filter::Selection;
use crate::log::{ActivityId, Attribute, Log, Strings, Time, ValueKind};

/// The most bars that a histogram of start dates has.
const MAX_BINS: usize = 64;
/// An attribute with more values than this is an id or an amount rather than a group.
const MAX_GROUPS: usize = 200;

#[derive(Debug)]
pub(crate) struct Facets {
    /// With their cases, most first.
    pub(crate) activities: Vec<(ActivityId, u64)>,
    /// In the order of their keys.
    pub(crate) attributes: Vec<AttributeFacet>,
    pub(crate) starts: Option<StartHistogram>,
    pub(crate) durations: Option<Histogram>,
    pub(crate) event_counts: Option<Histogram>,
    /// The activities that start a case, and those that end one, with their cases, most first.
    pub(crate) ends: [Vec<(ActivityId, u64)>; 2],
}

#[derive(Debug)]
pub(crate) struct AttributeFacet {
    pub(crate) key: String,
    pub(crate) values: Strings,
    /// Codes into `values` with their cases, most first.
    pub(crate) cases: Vec<(u32, u64)>,
    /// The least and the most, if it holds numbers.
    pub(crate) bounds: Option<[f64; 2]>,
    /// Whether it only says again what the steps are.
    is_of_steps: bool,
}

/// Cases by their start, in whole days, weeks, months or years.
#[derive(Debug)]
pub(crate) struct StartHistogram {
    /// Bin `n` is `[edges[n], edges[n + 1])`.
    pub(crate) edges: Vec<Time>,
    pub(crate) cases: Vec<u64>,
    /// The years in which a case starts.
    pub(crate) years: Vec<Date>,
}

impl Facets {
    pub(crate) fn new(log: &Log) -> Self {
        let graph = directly_follows(log, &Selection::all_cases(log));
        let mut activities: Vec<(ActivityId, u64)> = graph
            .node_weights()
            .filter_map(|node| Some((ActivityId(node.id.activity()? as u32), node.frequency.cases)))
            .collect();
        activities.sort_by_key(|&(_, cases)| Reverse(cases));

        let mut by_key: BTreeMap<&str, Vec<&Attribute>> = BTreeMap::new();
        for attribute in log.attributes() {
            by_key.entry(&attribute.key).or_default().push(attribute);
        }
        let attributes = by_key
            .into_iter()
            .map(|(key, attributes)| AttributeFacet::new(log, key, &attributes))
            .collect();
        let cases = || 0..log.case_count();
        let durations = cases()
            .filter_map(|case| log.case_duration(case))
            .map(|length| length as f64 / 1e6);
        let steps =
            cases().map(|case| log.variants()[log.variant_of(case)].activities.len() as f64);
        let ends = [<[ActivityId]>::first, <[ActivityId]>::last].map(|end| {
            let mut cases: BTreeMap<ActivityId, u64> = BTreeMap::new();
            for (&activity, variant) in log
                .variants()
                .iter()
                .filter_map(|variant| Some((end(&variant.activities)?, variant)))
            {
                *cases.entry(activity).or_default() += variant.cases;
            }
            let mut cases = Vec::from_iter(cases);
            cases.sort_by_key(|&(_, cases)| Reverse(cases));
            cases
        });
        let (durations, steps) = (
            Histogram::new(HistogramUnit::Seconds, durations.collect()),
            Histogram::new(HistogramUnit::Count, steps.collect()),
        );
        Self {
            activities,
            attributes,
            starts: StartHistogram::new(log),
            durations,
            event_counts: steps,
            ends,
        }
    }

    /// The attributes that split the cases into groups, those with about four first.
    pub(crate) fn grouping_attributes(&self) -> impl Iterator<Item = &AttributeFacet> {
        let is_grouping = |facet: &&AttributeFacet| {
            !facet.is_of_steps && (2..=MAX_GROUPS).contains(&facet.cases.len())
        };
        let mut groupings: Vec<&AttributeFacet> =
            self.attributes.iter().filter(is_grouping).collect();
        groupings.sort_by_key(|facet| facet.cases.len().abs_diff(4));
        groupings.into_iter()
    }
}

impl AttributeFacet {
    fn new(log: &Log, key: &str, attributes: &[&Attribute]) -> Self {
        let mut values = Strings::default();
        let mut pairs: Vec<(u32, u32)> = Vec::new();
        for attribute in attributes {
            let codes: Vec<u32> = attribute
                .values
                .iter()
                .map(|value| values.intern(value))
                .collect();
            pairs.extend(
                attribute
                    .occurrences()
                    .map(|(case, code)| (case as u32, codes[code as usize])),
            );
        }
        // Events mostly come case by case, which a stable sort is quick to see.
        pairs.sort_by_key(|&(case, _)| case);
        let mut counts = vec![(0, None); values.len()];
        for (case, code) in pairs {
            let (cases, last_case) = &mut counts[code as usize];
            *cases += u64::from(last_case.replace(case) != Some(case));
        }
        let mut cases: Vec<(u32, u64)> = (0..)
            .zip(counts)
            .map(|(code, (cases, _))| (code, cases))
            .filter(|entry| entry.1 > 0)
            .collect();
        cases.sort_unstable_by_key(|&(code, cases)| (Reverse(cases), values.get(code)));
        let numbers = || {
            values
                .iter()
                .filter_map(|value| value.parse().ok())
                .filter(|number: &f64| number.is_finite())
        };
        let is_number = attributes
            .iter()
            .all(|attribute| attribute.kind == ValueKind::Number);
        let bounds = is_number
            .then(|| Some([numbers().reduce(f64::min)?, numbers().reduce(f64::max)?]))
            .flatten();
        let roles = log.roles();
        let is_of_steps = roles
            .activity
            .iter()
            .chain(&roles.transition)
            .any(|other| other == key);
        Self {
            key: key.to_owned(),
            values,
            cases,
            bounds,
            is_of_steps,
        }
    }
}

impl StartHistogram {
    fn new(log: &Log) -> Option<Self> {
        let starts = || (0..log.case_count()).filter_map(|case| log.case_start(case));
        let (first, last) = (
            starts().min()?.clock().date(),
            starts().max()?.clock().date(),
        );
        let monday =
            first.saturating_sub(i64::from(first.weekday().to_monday_zero_offset()).days());
        let quarter = first
            .first_of_month()
            .saturating_sub(i64::from((first.month() - 1) % 3).months());
        let units = [
            (first, 1.day()),
            (monday, 1.week()),
            (first.first_of_month(), 1.month()),
            (quarter, 3.months()),
        ];
        let years = [1, 2, 5, 10, 50, 500].map(|years| (first.first_of_year(), years.years()));
        let edges = units.into_iter().chain(years).find_map(|(origin, unit)| {
            let mut edges: Vec<Date> = origin
                .series(unit)
                .take_while(|&edge| edge <= last)
                .take(MAX_BINS + 1)
                .collect();
            edges.push(edges.last()?.saturating_add(unit));
            Some(edges).filter(|edges| edges.len() <= MAX_BINS + 1)
        })?;
        let mut years: Vec<Date> = starts()
            .map(|start| start.clock().date().first_of_year())
            .collect();
        years.sort_unstable();
        years.dedup();
        let mut histogram = Self {
            edges: edges.into_iter().map(Time::from).collect(),
            cases: Vec::new(),
            years,
        };
        histogram.cases = histogram.count(log, 0..log.case_count());
        Some(histogram)
    }

    /// How many of these cases start in each bin.
    pub(crate) fn count(&self, log: &Log, cases: impl Iterator<Item = usize>) -> Vec<u64> {
        let mut counts = vec![0; self.edges.len() - 1];
        let inner_edges = &self.edges[1..counts.len()];
        for start in cases.filter_map(|case| log.case_start(case)) {
            counts[inner_edges.partition_point(|&edge| edge <= start)] += 1;
        }
        counts
    }
}
