//! What the whole log offers to filter by, with the number of cases behind each choice.

mod counted;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

pub(crate) use self::counted::{CountedFacets, ListedValue, ListedValues};
use super::histogram::{Histogram, HistogramUnit};
use super::objects::ObjectFacets;
use super::starts::StartHistogram;
use super::variant_counts::VariantCounts;
use crate::filter::Selection;
use crate::log::objects::{EVENT_ID_KEY, OBJECT_ID_KEY};
use crate::log::{
    ActivityId, Attribute, AttributeRoles, EventLog, StringPool, ValueKind, to_seconds,
};

/// An attribute with more values than this is an id or an amount rather than a group.
const MAX_GROUPS: usize = 200;
/// Attributes with about this many values are offered first for splitting a log.
const IDEAL_GROUPS: usize = 4;
/// An attribute splits the cases only if this share of them has other than its most frequent value.
const MIN_MINORITY_SHARE: f64 = 0.05;

/// The counts of the whole log that the filter controls show. Lists of cases have the most first.
#[derive(Debug)]
pub(crate) struct Facets {
    pub(crate) case_count: u64,
    /// The activities of the most frequent variant.
    pub(crate) main_variant: Vec<String>,
    pub(crate) activities: Vec<ActivityCases>,
    pub(crate) start_activities: Vec<ActivityCases>,
    pub(crate) end_activities: Vec<ActivityCases>,
    /// The attributes are sorted by key.
    pub(crate) attributes: Arc<[AttributeFacet]>,
    pub(crate) starts: Option<StartHistogram>,
    pub(crate) durations: Option<Histogram>,
    pub(crate) event_counts: Option<Histogram>,
    /// Whether any activity instance is longer than an instant.
    pub(crate) has_activity_durations: bool,
    /// With a calendar, this share of the events lies within its hours.
    pub(crate) share_in_working_time: Option<f64>,
    resource_key: Option<String>,
    pub(super) counts_objects: bool,
    /// In an object-centric log, the other fields count all objects as cases.
    pub(crate) objects: Option<ObjectFacets>,
}

#[derive(Debug)]
pub(crate) struct ActivityCases {
    pub(crate) name: String,
    pub(crate) cases: u64,
}

/// The values of one attribute key, whether cases or events have them.
#[derive(Debug)]
pub(crate) struct AttributeFacet {
    pub(crate) key: String,
    /// An attribute may have a million values, so they share one buffer.
    texts: StringPool,
    counts: Vec<CodeCases>,
    /// Of a log on a server, only the most frequent values are listed. This many others are not.
    pub(crate) unlisted_values: usize,
    /// The number of cases that have any value.
    cases_with_value: u64,
    /// The range is `None` unless the attribute holds numbers.
    pub(crate) range: Option<RangeInclusive<f64>>,
    /// Whether the attribute is part of the activity's name or its lifecycle.
    describes_activity: bool,
    /// Whether events have the attribute of their own, and it is no time, id or activity's name.
    can_group_events: bool,
}

#[derive(Clone, Copy, Debug)]
struct CodeCases {
    code: u32,
    cases: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ValueCases<'a> {
    pub(crate) value: &'a str,
    pub(crate) cases: u64,
}

impl Facets {
    pub(crate) fn new(log: &EventLog) -> Self {
        let mut by_key: BTreeMap<&str, Vec<&Attribute>> = BTreeMap::new();
        for attribute in log.attributes() {
            by_key.entry(&attribute.key).or_default().push(attribute);
        }
        let attributes = by_key
            .into_iter()
            .map(|(key, attributes)| AttributeFacet::new(log, key, &attributes));
        Self::with_attributes(log, attributes.collect())
    }

    /// Counts all but the attributes, which take longest and which no renaming or calendar changes.
    pub(crate) fn with_attributes(log: &EventLog, attributes: Arc<[AttributeFacet]>) -> Self {
        let cases = || 0..log.case_count();
        let durations = cases()
            .filter_map(|case| log.case_duration(case))
            .map(to_seconds);
        let event_counts = cases().map(|case| log.sequence_of(case).len() as f64);
        let main_variant = log
            .variants()
            .first()
            .map(|variant| log.names(&variant.activities));
        Self {
            case_count: log.case_count() as u64,
            main_variant: main_variant.unwrap_or_default(),
            activities: cases_by_activity(log),
            start_activities: cases_by_endpoint(log, <[ActivityId]>::first),
            end_activities: cases_by_endpoint(log, <[ActivityId]>::last),
            attributes,
            starts: StartHistogram::new(log),
            durations: Histogram::new(
                HistogramUnit::Seconds(log.clock().basis()),
                durations.collect(),
            ),
            event_counts: Histogram::new(HistogramUnit::Count, event_counts.collect()),
            has_activity_durations: log.has_durations(),
            share_in_working_time: log.share_in_working_time(),
            resource_key: log.roles().resource.clone(),
            counts_objects: log.objects().is_some(),
            objects: log.objects().map(|objects| ObjectFacets::new(log, objects)),
        }
    }

    pub(crate) fn attribute(&self, key: &str) -> Option<&AttributeFacet> {
        self.attributes.iter().find(|facet| facet.key == key)
    }

    /// Returns the names of the activities, the one with the most cases first.
    pub(crate) fn activity_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.activities
            .iter()
            .map(|activity| activity.name.as_str())
    }

    /// Returns what users call one of the cases that these facets count.
    pub(crate) fn case_noun(&self) -> &'static str {
        if self.counts_objects {
            "object"
        } else {
            "case"
        }
    }

    pub(crate) fn has_times(&self) -> bool {
        self.starts.is_some()
    }

    /// Returns the attributes that split the cases into groups, the most useful first.
    pub(crate) fn grouping_attributes(&self) -> impl Iterator<Item = &AttributeFacet> {
        let mut groupings: Vec<&AttributeFacet> = self
            .attributes
            .iter()
            .filter(|facet| !facet.describes_activity)
            .filter(|facet| (2..=MAX_GROUPS).contains(&facet.value_count()))
            .collect();
        groupings.sort_by_key(|facet| {
            let distance_from_ideal = facet.value_count().abs_diff(IDEAL_GROUPS);
            (
                self.is_rare(facet),
                self.is_nearly_constant(facet),
                distance_from_ideal,
            )
        });
        groupings.into_iter()
    }

    /// Returns the attribute that a control starts on. A rare one is chosen only if all are rare.
    pub(crate) fn default_attribute(&self) -> Option<&AttributeFacet> {
        let candidates = self.grouping_attributes().chain(self.attributes.iter());
        candidates.min_by_key(|facet| {
            let is_id = facet.key == OBJECT_ID_KEY;
            (self.is_rare(facet), facet.describes_activity, is_id)
        })
    }

    /// Returns the attributes by which events can be grouped. The resource comes first, and then
    /// those that most cases have.
    pub(crate) fn event_attributes(&self) -> impl Iterator<Item = &AttributeFacet> {
        let mut facets = Vec::from_iter(
            self.attributes
                .iter()
                .filter(|facet| facet.can_group_events),
        );
        facets.sort_by_key(|facet| {
            let is_resource = self.resource_key.as_ref() == Some(&facet.key);
            let is_no_group =
                facet.describes_activity || facet.range.is_some() || facet.value_count() < 2;
            (!is_resource, is_no_group, self.is_rare(facet))
        });
        facets.into_iter()
    }

    /// Says whether most cases lack the attribute.
    fn is_rare(&self, facet: &AttributeFacet) -> bool {
        2 * facet.cases_with_value < self.case_count
    }

    /// Says whether hardly any case has another value than the most frequent one.
    fn is_nearly_constant(&self, facet: &AttributeFacet) -> bool {
        let other_values: u64 = facet.values().skip(1).map(|value| value.cases).sum();
        (other_values as f64) < MIN_MINORITY_SHARE * self.case_count as f64
    }
}

fn cases_by_activity(log: &EventLog) -> Vec<ActivityCases> {
    let counts = VariantCounts::new(log, &Selection::all_cases(log)).activity_cases();
    let activities = log.activities().iter().zip(counts);
    most_cases_first(activities.map(|(name, cases)| ActivityCases {
        name: name.clone(),
        cases,
    }))
}

/// Returns how many of the selected cases have each of these activities.
pub(crate) fn count_activities(
    activities: &[ActivityCases],
    log: &EventLog,
    selection: &Selection,
) -> Vec<u64> {
    let counts = VariantCounts::new(log, selection).activity_cases();
    let ids = activities
        .iter()
        .map(|activity| log.activity_named(&activity.name));
    ids.map(|id| id.map_or(0, |id| counts[id.index()]))
        .collect()
}

/// Counts the cases by the activity that `endpoint` picks from their sequence.
fn cases_by_endpoint(
    log: &EventLog,
    endpoint: fn(&[ActivityId]) -> Option<&ActivityId>,
) -> Vec<ActivityCases> {
    let mut counts: BTreeMap<ActivityId, u64> = BTreeMap::new();
    for variant in log.variants() {
        if let Some(&activity) = endpoint(&variant.activities) {
            *counts.entry(activity).or_default() += variant.cases;
        }
    }
    most_cases_first(counts.into_iter().map(|(activity, cases)| ActivityCases {
        name: log.name(activity).to_owned(),
        cases,
    }))
}

fn most_cases_first(activities: impl Iterator<Item = ActivityCases>) -> Vec<ActivityCases> {
    let mut sorted: Vec<ActivityCases> = activities.collect();
    sorted.sort_by_key(|activity| Reverse(activity.cases));
    sorted
}

impl AttributeFacet {
    fn new(log: &EventLog, key: &str, attributes: &[&Attribute]) -> Self {
        let mut texts = StringPool::default();
        let ValueCounts {
            by_code: mut counts,
            cases_with_value,
        } = count_cases_by_value(attributes, &mut texts, |_| true);
        counts.retain(|count| count.cases > 0);
        counts.sort_unstable_by_key(|count| (Reverse(count.cases), texts.get(count.code)));
        let is_numeric = attributes
            .iter()
            .all(|attribute| attribute.kind == ValueKind::Number);
        let is_of_events = attributes
            .iter()
            .any(|attribute| !attribute.is_of_cases() && attribute.kind != ValueKind::Time);
        let roles = log.roles();
        let is_of_objects = log
            .objects()
            .is_some_and(|objects| objects.is_attribute_of_objects(key));
        Self {
            key: key.to_owned(),
            range: if is_numeric {
                numeric_range(&texts)
            } else {
                None
            },
            texts,
            counts,
            unlisted_values: 0,
            cases_with_value,
            describes_activity: describes_activity(roles, key),
            can_group_events: is_of_events
                && roles.activity != [key]
                && key != EVENT_ID_KEY
                && !is_of_objects,
        }
    }

    pub(crate) fn value_count(&self) -> usize {
        self.counts.len() + self.unlisted_values
    }

    /// Returns the value with this rank, where 0 has the most cases.
    pub(crate) fn value(&self, rank: usize) -> ValueCases<'_> {
        let CodeCases { code, cases } = self.counts[rank];
        ValueCases {
            value: self.texts.get(code),
            cases,
        }
    }

    pub(crate) fn values(&self) -> impl ExactSizeIterator<Item = ValueCases<'_>> {
        (0..self.counts.len()).map(|rank| self.value(rank))
    }

    /// Returns how many of the selected cases have each value, in the order of [`Self::values`].
    pub(crate) fn count_values(&self, log: &EventLog, selection: &Selection) -> Vec<u64> {
        let mut attributes = Vec::from_iter(log.attributes());
        attributes.retain(|attribute| attribute.key == self.key);
        // Interning the same values in the same order gives them the same codes as in `texts`.
        let mut texts = StringPool::default();
        let selected = count_cases_by_value(&attributes, &mut texts, |case| selection.cases[case]);
        let codes = self.counts.iter().map(|count| count.code as usize);
        codes.map(|code| selected.by_code[code].cases).collect()
    }
}

fn describes_activity(roles: &AttributeRoles, key: &str) -> bool {
    let mut activity_keys = roles.activity.iter().chain(&roles.transition);
    activity_keys.any(|other| other == key)
}

struct ValueCounts {
    by_code: Vec<CodeCases>,
    cases_with_value: u64,
}

/// Counts each selected case once for each value that it has, and interns the values into `texts`.
fn count_cases_by_value(
    attributes: &[&Attribute],
    texts: &mut StringPool,
    is_selected: impl Fn(usize) -> bool,
) -> ValueCounts {
    struct CaseCode {
        case: u32,
        code: u32,
    }
    let mut occurrences = Vec::new();
    for attribute in attributes {
        let codes = texts.intern_all(&attribute.values);
        let selected = attribute
            .occurrences()
            .filter(|&(case, _)| is_selected(case));
        occurrences.extend(selected.map(|(case, code)| CaseCode {
            case: case as u32,
            code: codes[code as usize],
        }));
    }
    // Events mostly come case by case, which a stable sort is quick to see.
    occurrences.sort_by_key(|occurrence| occurrence.case);
    let cases_with_value = occurrences.chunk_by(|a, b| a.case == b.case).count() as u64;
    let mut by_code: Vec<CodeCases> = (0..texts.len() as u32)
        .map(|code| CodeCases { code, cases: 0 })
        .collect();
    let mut last_cases = vec![None; texts.len()];
    for CaseCode { case, code } in occurrences {
        if last_cases[code as usize] != Some(case) {
            last_cases[code as usize] = Some(case);
            by_code[code as usize].cases += 1;
        }
    }
    ValueCounts {
        by_code,
        cases_with_value,
    }
}

fn numeric_range(texts: &StringPool) -> Option<RangeInclusive<f64>> {
    let numbers = || {
        texts
            .iter()
            .filter_map(|text| text.parse().ok())
            .filter(|number: &f64| number.is_finite())
    };
    Some(numbers().reduce(f64::min)?..=numbers().reduce(f64::max)?)
}
