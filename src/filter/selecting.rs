//! From filters to the cases that they keep.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

use super::{Filter, FollowsMode, PeriodMode, Selection};
use crate::log::{ActivityId, Attribute, Log, Time, TimeSpan};
use crate::support::human::{nearest, quoted};

/// A filter names something that the log lacks.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the log has no {what} {}", quoted(.name))]
pub(crate) struct UnknownName {
    what: &'static str,
    name: String,
    nearest: Option<String>,
}

/// A filter with its names looked up. What depends only on the sequence is decided once for each variant.
enum Test<'a> {
    OfVariant(VariantTest<'a>),
    OfCase(Box<dyn Fn(usize) -> bool + 'a>),
    OfValue(Vec<&'a Attribute>, ValueTest<'a>),
    NotAll(Vec<Test<'a>>),
    Dropping(ActivityId),
    Nothing,
}

/// It is given the variant's place in the log, and its sequence.
type VariantTest<'a> = Box<dyn Fn(usize, &[ActivityId]) -> bool + 'a>;
type ValueTest<'a> = Box<dyn Fn(&Attribute, &str) -> bool + 'a>;

impl UnknownName {
    pub(crate) fn new<'a>(
        what: &'static str,
        name: &str,
        known: impl Iterator<Item = &'a str>,
    ) -> Self {
        Self {
            what,
            name: name.to_owned(),
            nearest: nearest(name, known).map(str::to_owned),
        }
    }

    pub(crate) fn help(&self) -> Option<String> {
        self.nearest
            .as_ref()
            .map(|nearest| format!("did you mean {}?", quoted(nearest)))
    }
}

pub(crate) fn find_activity(log: &Log, name: &str) -> Result<ActivityId, UnknownName> {
    log.activity_named(name).ok_or_else(|| {
        UnknownName::new(
            "activity",
            name,
            log.activities().iter().map(String::as_str),
        )
    })
}

/// One of the cases, one of the events, or both.
pub(crate) fn attributes_named<'a>(
    log: &'a Log,
    key: &str,
) -> Result<Vec<&'a Attribute>, UnknownName> {
    let named: Vec<&Attribute> = log
        .attributes()
        .iter()
        .filter(|attribute| attribute.key == key)
        .collect();
    let keys = || {
        log.attributes()
            .iter()
            .map(|attribute| attribute.key.as_str())
    };
    if named.is_empty() {
        Err(UnknownName::new("attribute", key, keys()))
    } else {
        Ok(named)
    }
}

/// The values that the filters ask for, and that no case has. They are no error, and most likely mistyped.
pub(crate) fn unknown_values(log: &Log, filters: &[Filter]) -> Vec<UnknownName> {
    let mut unknown = Vec::new();
    for filter in filters {
        let Filter::Attribute { key, values } = filter else {
            continue;
        };
        let attributes = attributes_named(log, key).unwrap_or_default();
        let known = || {
            attributes
                .iter()
                .flat_map(|attribute| attribute.values.iter().map(move |value| (attribute, value)))
        };
        let lacking = values
            .iter()
            .filter(|wanted| !known().any(|(attribute, value)| attribute.equals(value, wanted)));
        unknown.extend(
            lacking
                .filter(|_| !attributes.is_empty())
                .map(|wanted| UnknownName::new("value", wanted, known().map(|(_, value)| value))),
        );
    }
    unknown
}

/// Every filter looks at the whole case, so their order does not matter.
pub(crate) fn select(log: &Log, filters: &[Filter]) -> Result<Selection, UnknownName> {
    let tests = tests_of(log, filters)?;
    let mut dropped = FixedBitSet::with_capacity(log.activities().len());
    dropped.extend(tests.iter().filter_map(|test| {
        if let Test::Dropping(activity) = test {
            Some(activity.index())
        } else {
            None
        }
    }));
    Ok(Selection {
        cases: passing(log, &tests),
        dropped,
    })
}

pub(super) fn check_names(log: &Log, filter: &Filter) -> Result<(), UnknownName> {
    test_of(log, filter).map(drop)
}

fn passing(log: &Log, tests: &[Test<'_>]) -> FixedBitSet {
    let passes = |(index, variant): (usize, &crate::log::Variant)| {
        tests.iter().all(|test| {
            if let Test::OfVariant(test) = test {
                test(index, &variant.activities)
            } else {
                true
            }
        })
    };
    let is_kept: Vec<bool> = log.variants().iter().enumerate().map(passes).collect();
    let mut cases = where_true(log, |case| is_kept[log.variant_of(case)]);
    for test in tests {
        match test {
            Test::OfCase(test) => cases = where_true(log, |case| cases[case] && test(case)),
            Test::OfValue(attributes, test) => {
                let mut holders = FixedBitSet::with_capacity(log.case_count());
                for attribute in attributes {
                    let matches: Vec<bool> = attribute
                        .values
                        .iter()
                        .map(|value| test(attribute, value))
                        .collect();
                    holders.extend(
                        attribute
                            .occurrences()
                            .filter(|&(_, code)| matches[code as usize])
                            .map(|(case, _)| case),
                    );
                }
                cases.intersect_with(&holders);
            }
            Test::NotAll(tests) => cases.difference_with(&passing(log, tests)),
            Test::OfVariant(_) | Test::Dropping(_) | Test::Nothing => {}
        }
    }
    cases
}

/// A word at a time, and without a branch that depends on the case.
fn where_true(log: &Log, test: impl Fn(usize) -> bool) -> FixedBitSet {
    let (count, bits) = (log.case_count(), fixedbitset::Block::BITS as usize);
    let word = |first: usize| {
        (first..count.min(first + bits)).fold(0, |word, case| {
            word | usize::from(test(case)) << (case - first)
        })
    };
    FixedBitSet::with_capacity_and_blocks(count, (0..count).step_by(bits).map(word))
}

fn tests_of<'a>(log: &'a Log, filters: &'a [Filter]) -> Result<Vec<Test<'a>>, UnknownName> {
    filters.iter().map(|filter| test_of(log, filter)).collect()
}

fn test_of<'a>(log: &'a Log, filter: &'a Filter) -> Result<Test<'a>, UnknownName> {
    fn of_sequence<'a>(test: impl Fn(&[ActivityId]) -> bool + 'a) -> Test<'a> {
        Test::OfVariant(Box::new(move |_, sequence| test(sequence)))
    }
    let id = |name: &String| find_activity(log, name);
    let ids = |names: &BTreeSet<String>| {
        names
            .iter()
            .map(id)
            .collect::<Result<BTreeSet<ActivityId>, _>>()
    };
    Ok(match filter {
        Filter::With { activity } | Filter::Without { activity } => {
            let (activity, is_wanted) = (id(activity)?, matches!(filter, Filter::With { .. }));
            of_sequence(move |sequence| sequence.contains(&activity) == is_wanted)
        }
        Filter::Drop { activity } => Test::Dropping(id(activity)?),
        Filter::Attribute { key, values } => Test::OfValue(
            attributes_named(log, key)?,
            Box::new(|attribute, value| {
                values.iter().any(|wanted| attribute.equals(value, wanted))
            }),
        ),
        Filter::Range { key, min, max } => Test::OfValue(
            attributes_named(log, key)?,
            Box::new(|_, value| {
                value
                    .parse()
                    .is_ok_and(|number: f64| !number.is_nan() && is_within(number, *min, *max))
            }),
        ),
        &Filter::Period { mode, since, until } => {
            Test::OfCase(Box::new(move |case| lies_in(log, case, mode, since, until)))
        }
        &Filter::Duration {
            min_seconds,
            max_seconds,
        } => {
            let [min, max] = [min_seconds, max_seconds].map(|seconds| seconds.map(microseconds));
            Test::OfCase(Box::new(move |case| {
                log.case_duration(case)
                    .is_some_and(|duration| is_within(duration, min, max))
            }))
        }
        Filter::EventCount { min, max } => {
            of_sequence(|sequence| is_within(sequence.len() as u64, *min, *max))
        }
        Filter::StartsWith { activities } | Filter::EndsWith { activities } => {
            let (wanted, is_start) = (
                ids(activities)?,
                matches!(filter, Filter::StartsWith { .. }),
            );
            of_sequence(move |sequence| {
                if is_start {
                    sequence.first()
                } else {
                    sequence.last()
                }
                .is_some_and(|end| wanted.contains(end))
            })
        }
        Filter::Follows {
            first,
            then,
            how,
            within_seconds,
        } => {
            let (pair, is_direct) = ([id(first)?, id(then)?], *how == FollowsMode::Directly);
            let test = match within_seconds.map(microseconds) {
                Some(most) => Test::OfCase(Box::new(move |case| {
                    follows_within(log, case, pair, is_direct, most)
                })),
                None if is_direct => {
                    of_sequence(move |sequence| sequence.windows(2).any(|two| two == pair))
                }
                None => of_sequence(move |sequence| {
                    sequence
                        .iter()
                        .skip_while(|&&step| step != pair[0])
                        .skip(1)
                        .any(|&step| step == pair[1])
                }),
            };
            if *how == FollowsMode::Never {
                Test::NotAll(vec![test])
            } else {
                test
            }
        }
        Filter::Path { from, to, skipping } => {
            let ends = (
                from.as_ref().map(id).transpose()?,
                to.as_ref().map(id).transpose()?,
            );
            let skipped: BTreeSet<ActivityId> = skipping
                .iter()
                .filter_map(|name| log.activity_named(name))
                .collect();
            of_sequence(move |sequence| {
                let shown = || {
                    sequence
                        .iter()
                        .copied()
                        .filter(|step| !skipped.contains(step))
                        .map(Some)
                };
                [None]
                    .into_iter()
                    .chain(shown())
                    .zip(shown().chain([None]))
                    .any(|edge| edge == ends)
            })
        }
        Filter::Rework { activity, times } => {
            let wanted = activity.as_ref().map(id).transpose()?;
            of_sequence(move |sequence| {
                let mut steps: Vec<ActivityId> = sequence
                    .iter()
                    .copied()
                    .filter(|&step| wanted.is_none_or(|wanted| wanted == step))
                    .collect();
                steps.sort_unstable();
                steps
                    .chunk_by(|a, b| a == b)
                    .map(<[_]>::len)
                    .max()
                    .unwrap_or(0)
                    >= *times as usize
            })
        }
        Filter::TopVariants { count } => Test::OfVariant(Box::new(|index, _| index < *count)),
        Filter::Variants { sequences } => {
            let ids = |names: &Vec<String>| names.iter().map(id).collect();
            let wanted: BTreeSet<Vec<ActivityId>> =
                sequences.iter().map(ids).collect::<Result<_, _>>()?;
            of_sequence(move |sequence| wanted.contains(sequence))
        }
        Filter::Rest { filters } => Test::NotAll(tests_of(log, filters)?),
        Filter::Off { .. } => Test::Nothing,
    })
}

fn microseconds(seconds: f64) -> i64 {
    (seconds * 1e6).round() as i64
}

fn is_within<T: PartialOrd>(value: T, min: Option<T>, max: Option<T>) -> bool {
    min.is_none_or(|min| min <= value) && max.is_none_or(|max| value <= max)
}

fn lies_in(
    log: &Log,
    case: usize,
    mode: PeriodMode,
    since: Option<Time>,
    until: Option<Time>,
) -> bool {
    let Some(TimeSpan { start, end }) = log.case_span(case) else {
        return false;
    };
    let (late_enough, early_enough) = match mode {
        PeriodMode::Started => (start, start),
        PeriodMode::Completed => (end, end),
        PeriodMode::Contained => (start, end),
        PeriodMode::Intersecting => (end, start),
    };
    since.is_none_or(|since| since <= late_enough) && until.is_none_or(|until| early_enough < until)
}

/// Of all earlier steps of the first activity, the one that ends last has the shortest wait.
fn follows_within(
    log: &Log,
    case: usize,
    [first, then]: [ActivityId; 2],
    is_direct: bool,
    most: i64,
) -> bool {
    let mut latest_end: Option<Time> = None;
    log.steps(case).any(|step| {
        let wait = TimeSpan::between(latest_end, step.start).map(TimeSpan::microseconds);
        latest_end = latest_end
            .filter(|_| !is_direct)
            .max(step.end.filter(|_| step.activity == first));
        step.activity == then && wait.is_some_and(|wait| wait <= most)
    })
}
