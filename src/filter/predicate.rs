//! Defines what each filter means. [`Predicate::compile`] has one arm for each kind of filter.

use std::collections::BTreeSet;

use super::reshaping::remove_empty_cases;
use super::{
    Filter, Filters, FollowsMode, PeriodMode, TimeRange, UnknownName, ValueRelation,
    attribute_of_events, attributes_named, find_activity, reshape, select, time_between,
};
use crate::log::{ActivityId, Attribute, EventLog, Time, TimeSpan, to_microseconds};

/// A filter whose names have been looked up in one log.
///
/// The kinds differ in how often they are evaluated, so a filter uses the cheapest that can express
/// it.
pub(super) enum Predicate<'a> {
    /// This is evaluated once for each variant, and suits all that depends only on the sequence.
    OnVariant(VariantPredicate<'a>),
    /// This is evaluated once for each distinct value. A case passes if any of its values does.
    OnValue {
        attributes: Vec<&'a Attribute>,
        passes: ValuePredicate<'a>,
    },
    /// This is evaluated once for each case that earlier predicates have kept.
    OnCase(Box<dyn Fn(usize) -> bool + Sync + 'a>),
    /// A case passes unless it passes all of these.
    NotAll(Vec<Predicate<'a>>),
    /// Every case passes, and the activity is taken out of it.
    DropActivity(ActivityId),
    Always,
}

/// Takes the variant's index in the log, and its activities.
type VariantPredicate<'a> = Box<dyn Fn(usize, &[ActivityId]) -> bool + Sync + 'a>;
/// Takes an attribute and one of its values.
pub(super) type ValuePredicate<'a> = Box<dyn Fn(&Attribute, &str) -> bool + Sync + 'a>;

impl<'a> Predicate<'a> {
    pub(super) fn compile_all(
        log: &'a EventLog,
        filters: &'a [Filter],
    ) -> Result<Vec<Self>, UnknownName> {
        let compile = |filter| Self::compile(log, filter);
        filters.iter().map(compile).collect()
    }

    /// Fails if the filter names an activity or an attribute that the log lacks.
    pub(super) fn compile(log: &'a EventLog, filter: &'a Filter) -> Result<Self, UnknownName> {
        Ok(match filter {
            Filter::With { activity } => {
                let activity = find_activity(log, activity)?;
                Self::OnVariant(Box::new(move |variant, sequence| {
                    log.variant_index()
                        .has_activity(variant, sequence, activity)
                }))
            }
            Filter::Without { activity } => {
                let activity = find_activity(log, activity)?;
                Self::OnVariant(Box::new(move |variant, sequence| {
                    !log.variant_index()
                        .has_activity(variant, sequence, activity)
                }))
            }
            Filter::Drop { activity } => Self::DropActivity(find_activity(log, activity)?),
            Filter::Attribute { key, values } => Self::on_value(log, key, |attribute, value| {
                values.iter().any(|wanted| attribute.equals(value, wanted))
            })?,
            Filter::Range { key, min, max } => Self::on_value(log, key, |_, value| {
                let number = value.parse::<f64>();
                number.is_ok_and(|number| !number.is_nan() && is_within(number, *min, *max))
            })?,
            &Filter::Period { mode, since, until } => Self::on_case(move |case| {
                log.case_span(case)
                    .is_some_and(|span| is_in_period(span, mode, TimeRange { since, until }))
            }),
            Filter::Duration {
                min_seconds,
                max_seconds,
            } => {
                let min = min_seconds.map(to_microseconds);
                let max = max_seconds.map(to_microseconds);
                Self::on_case(move |case| {
                    log.case_duration(case)
                        .is_some_and(|duration| is_within(duration, min, max))
                })
            }
            Filter::EventCount { min, max } => {
                Self::on_sequence(|sequence| is_within(sequence.len() as u64, *min, *max))
            }
            Filter::StartsWith { activities } => {
                let wanted: BTreeSet<ActivityId> = find_activities(log, activities)?;
                Self::on_sequence(move |sequence| {
                    sequence.first().is_some_and(|first| wanted.contains(first))
                })
            }
            Filter::EndsWith { activities } => {
                let wanted: BTreeSet<ActivityId> = find_activities(log, activities)?;
                Self::on_sequence(move |sequence| {
                    sequence.last().is_some_and(|last| wanted.contains(last))
                })
            }
            Filter::Follows {
                first,
                then,
                how,
                within_seconds,
            } => {
                let relation = FollowsRelation {
                    first: find_activity(log, first)?,
                    then: find_activity(log, then)?,
                    is_direct: *how == FollowsMode::Directly,
                };
                let holds = match within_seconds.map(to_microseconds) {
                    Some(max_wait) => {
                        Self::on_case(move |case| relation.holds_within(log, case, max_wait))
                    }
                    None => Self::on_sequence(move |sequence| relation.holds_in(sequence)),
                };
                match how {
                    FollowsMode::Directly | FollowsMode::Eventually => holds,
                    FollowsMode::Never => Self::NotAll(vec![holds]),
                }
            }
            Filter::Path { from, to, skipping } => {
                let from = find_optional_activity(log, from.as_deref())?;
                let to = find_optional_activity(log, to.as_deref())?;
                let hidden: BTreeSet<ActivityId> = skipping
                    .iter()
                    .filter_map(|name| log.activity_named(name))
                    .collect();
                Self::on_sequence(move |sequence| takes_edge(sequence, from, to, &hidden))
            }
            Filter::Rework { activity, times } => {
                let wanted = find_optional_activity(log, activity.as_deref())?;
                Self::on_sequence(move |sequence| {
                    max_repetitions(sequence, wanted) >= *times as usize
                })
            }
            Filter::TopVariants { count } => Self::OnVariant(Box::new(|index, _| index < *count)),
            Filter::Variants { sequences } => {
                let mut wanted: BTreeSet<Vec<ActivityId>> = BTreeSet::new();
                for names in sequences {
                    wanted.insert(find_activities(log, names)?);
                }
                Self::on_sequence(move |sequence| wanted.contains(sequence))
            }
            Filter::NotAll { filters } => Self::NotAll(Self::compile_all(log, filters)?),
            Filter::ValuePair {
                key,
                first,
                then,
                relation,
            } => {
                let pair = ValuePair {
                    attribute: attribute_of_events(log, key)?,
                    first: find_activity(log, first)?,
                    then: find_activity(log, then)?,
                    relation: *relation,
                };
                Self::on_case(move |case| pair.occurs_in(log, case))
            }
            Filter::TimeBetween {
                first,
                then,
                min_seconds,
                max_seconds,
            } => {
                let first = find_activity(log, first)?;
                let then = find_activity(log, then)?;
                let min = min_seconds.map(to_microseconds);
                let max = max_seconds.map(to_microseconds);
                Self::on_case(move |case| {
                    time_between(log, case, first, then)
                        .is_some_and(|time| is_within(time, min, max))
                })
            }
            &Filter::EventInPeriod { since, until } => Self::on_case(move |case| {
                let mut starts = log.instances(case).filter_map(|instance| instance.start);
                starts.any(|start| TimeRange { since, until }.contains(start))
            }),
            Filter::AfterReshaping { steps, filter } => {
                let reshaped = reshape(log, &Filters(steps.clone()))?;
                let mut cases = select(&reshaped, std::slice::from_ref(filter))?.cases;
                remove_empty_cases(&reshaped, &mut cases);
                Self::on_case(move |case| cases[case])
            }
            Filter::Conformance { .. } => return Err(UnknownName::of_missing_model()),
            Filter::KnownCases { cases } => Self::on_case(|case| cases[case]),
            Filter::Between { first, then } => {
                find_activity(log, first)?;
                find_activity(log, then)?;
                Self::Always
            }
            Filter::OfObjects { filter, .. } => {
                Self::compile(log, filter)?;
                Self::Always
            }
            Filter::Only { key, .. } | Filter::Perspective { key } => {
                attributes_named(log, key)?;
                Self::Always
            }
            Filter::Rename { .. }
            | Filter::TrimToPeriod { .. }
            | Filter::JoinRepeats
            | Filter::WorkingTime { .. }
            | Filter::TimeZone { .. }
            | Filter::Model { .. }
            | Filter::Off { .. } => Self::Always,
        })
    }

    fn on_sequence(passes: impl Fn(&[ActivityId]) -> bool + Sync + 'a) -> Self {
        Self::OnVariant(Box::new(move |_, sequence| passes(sequence)))
    }

    fn on_value(
        log: &'a EventLog,
        key: &str,
        passes: impl Fn(&Attribute, &str) -> bool + Sync + 'a,
    ) -> Result<Self, UnknownName> {
        Ok(Self::OnValue {
            attributes: attributes_named(log, key)?,
            passes: Box::new(passes),
        })
    }

    fn on_case(passes: impl Fn(usize) -> bool + Sync + 'a) -> Self {
        Self::OnCase(Box::new(passes))
    }
}

fn find_activities<'n, C: FromIterator<ActivityId>>(
    log: &EventLog,
    names: impl IntoIterator<Item = &'n String>,
) -> Result<C, UnknownName> {
    let ids = names.into_iter().map(|name| find_activity(log, name));
    ids.collect()
}

fn find_optional_activity(
    log: &EventLog,
    name: Option<&str>,
) -> Result<Option<ActivityId>, UnknownName> {
    name.map(|name| find_activity(log, name)).transpose()
}

/// Both bounds are inclusive, and a bound that is `None` sets no limit.
fn is_within<T: PartialOrd>(value: T, min: Option<T>, max: Option<T>) -> bool {
    min.is_none_or(|min| min <= value) && max.is_none_or(|max| value <= max)
}

fn is_in_period(case: TimeSpan, mode: PeriodMode, period: TimeRange) -> bool {
    let is_late_enough = |time: Time| period.since.is_none_or(|since| since <= time);
    let is_early_enough = |time: Time| period.until.is_none_or(|until| time < until);
    match mode {
        PeriodMode::Started => is_late_enough(case.start) && is_early_enough(case.start),
        PeriodMode::Completed => is_late_enough(case.end) && is_early_enough(case.end),
        PeriodMode::Contained => is_late_enough(case.start) && is_early_enough(case.end),
        PeriodMode::Intersecting => is_late_enough(case.end) && is_early_enough(case.start),
    }
}

/// Returns whether the sequence, without the `hidden` activities, goes directly from `from` to
/// `to`. `None` stands for the start in `from`, and for the end in `to`.
fn takes_edge(
    sequence: &[ActivityId],
    from: Option<ActivityId>,
    to: Option<ActivityId>,
    hidden: &BTreeSet<ActivityId>,
) -> bool {
    let mut previous = None;
    for &activity in sequence {
        if hidden.contains(&activity) {
            continue;
        }
        if previous == from && Some(activity) == to {
            return true;
        }
        previous = Some(activity);
    }
    previous == from && to.is_none()
}

/// Returns how often the wanted activity occurs, or without one, how often the most frequent does.
pub(crate) fn max_repetitions(sequence: &[ActivityId], wanted: Option<ActivityId>) -> usize {
    if let Some(wanted) = wanted {
        return sequence.iter().filter(|&&other| other == wanted).count();
    }
    let mut sorted = sequence.to_vec();
    sorted.sort_unstable();
    let run_lengths = sorted.chunk_by(|a, b| a == b).map(<[ActivityId]>::len);
    run_lengths.max().unwrap_or(0)
}

/// The activity `then` follows the activity `first`, directly or eventually.
#[derive(Clone, Copy)]
struct FollowsRelation {
    first: ActivityId,
    then: ActivityId,
    is_direct: bool,
}

impl FollowsRelation {
    fn holds_in(self, sequence: &[ActivityId]) -> bool {
        if self.is_direct {
            let wanted = [self.first, self.then];
            return sequence.array_windows().any(|pair| *pair == wanted);
        }
        let first_index = sequence.iter().position(|&other| other == self.first);
        first_index.is_some_and(|index| sequence[index + 1..].contains(&self.then))
    }

    /// Returns whether the relation holds in the case with a wait of at most `max_wait`
    /// microseconds.
    fn holds_within(self, log: &EventLog, case: usize, max_wait: i64) -> bool {
        // Of all earlier instances of `first`, the one that ends last has the shortest wait.
        let mut latest_end: Option<Time> = None;
        for instance in log.instances(case) {
            if instance.activity == self.then
                && let Some(wait) = log.clock().microseconds_between(latest_end, instance.start)
                && wait <= max_wait
            {
                return true;
            }
            if self.is_direct {
                latest_end = None;
            }
            if instance.activity == self.first {
                latest_end = latest_end.max(instance.end);
            }
        }
        false
    }
}

/// Two activities whose events have the same value of an attribute, or different ones.
struct ValuePair<'a> {
    attribute: &'a Attribute,
    first: ActivityId,
    then: ActivityId,
    relation: ValueRelation,
}

impl ValuePair<'_> {
    fn occurs_in(&self, log: &EventLog, case: usize) -> bool {
        let mut earlier_values: BTreeSet<&str> = BTreeSet::new();
        let of_pair = log
            .instances(case)
            .filter(|instance| [self.first, self.then].contains(&instance.activity));
        for instance in of_pair {
            let value = log.value(self.attribute, case, instance);
            let Some(value) = value.filter(|value| !value.trim().is_empty()) else {
                continue;
            };
            let is_match = match self.relation {
                ValueRelation::Same => earlier_values.contains(value),
                ValueRelation::Different => earlier_values.iter().any(|&earlier| earlier != value),
            };
            if instance.activity == self.then && is_match {
                return true;
            }
            if instance.activity == self.first {
                earlier_values.insert(value);
            }
        }
        false
    }
}
