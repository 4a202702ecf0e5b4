//! The last stage of filtering, which changes the events of the cases.
//!
//! The steps apply in this order: filters on objects, trims, the choice of events, the perspective,
//! joining repeats.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use fixedbitset::FixedBitSet;

use super::objects::ObjectScope;
use super::{
    Filter, FilterStage, Filters, Selection, TimeRange, UnknownName, attribute_of_events,
    find_activity, select,
};
use crate::log::{
    ActivityId, ActivityInstance, Attribute, EventLog, NO_VALUE, Perspective, name_of_value,
};

/// Applies the steps to every case of a prepared log, whether or not the conditions keep it.
pub(crate) fn reshape(prepared: &EventLog, steps: &Filters) -> Result<EventLog, UnknownName> {
    let mut log = prepared.clone();
    let scope = ObjectScope::new(prepared, steps)?;
    let choice = EventChoice::compile(prepared, steps)?;
    if scope.is_some() || choice.is_some() {
        log = prepared.with_cases_edited(|case, instances| {
            if let Some(scope) = &scope {
                scope.apply(prepared, case, instances);
            }
            if let Some(choice) = &choice {
                choice.apply(case, instances);
            }
        });
    }
    if let Some(key) = steps.perspective() {
        // The nodes are those of the whole log, so that no trim changes their ids.
        log = log.in_perspective(&Perspective::new(
            prepared,
            attribute_of_events(prepared, key)?,
        ));
    }
    if steps.contains(&Filter::JoinRepeats) {
        log = log.with_repeats_joined();
    }
    Ok(log)
}

/// Returns the cases that pass the conditions in the prepared log, and have an event left.
pub(crate) fn select_reshaped(
    prepared: &EventLog,
    reshaped: &EventLog,
    filters: &[Filter],
) -> Result<Selection, UnknownName> {
    let mut cases = select(prepared, filters)?.cases;
    remove_empty_cases(reshaped, &mut cases);
    Ok(Selection {
        cases,
        dropped: FixedBitSet::with_capacity(reshaped.activities().len()),
    })
}

pub(super) fn remove_empty_cases(reshaped: &EventLog, cases: &mut FixedBitSet) {
    for case in 0..reshaped.case_count() {
        if reshaped.sequence_of(case).is_empty() {
            cases.remove(case);
        }
    }
}

impl Filters {
    /// Returns the steps that need a log of their own. Dropped activities alone do not, since a
    /// [`Selection`] holds them, and a case that loses all its events to them still counts.
    pub(crate) fn reshaping_steps(&self) -> Self {
        let steps = self.of_stage(FilterStage::Events);
        if steps.iter().all(|step| matches!(step, Filter::Drop { .. })) {
            return Self::default();
        }
        steps
    }

    /// Says so if a trim or a choice of events can make a case look shorter than it was.
    pub(crate) fn removed_events_note(&self) -> Option<&'static str> {
        let removes_events = |filter: &Filter| {
            matches!(
                filter,
                Filter::Between { .. } | Filter::TrimToPeriod { .. } | Filter::Only { .. }
            )
        };
        let note = "Starts, durations and waits are of the events that remain, not of whole cases";
        self.iter().any(removes_events).then_some(note)
    }

    /// Returns the attribute whose values are the nodes. Of several, the last counts.
    pub(crate) fn perspective(&self) -> Option<&str> {
        self.iter().rev().find_map(|filter| match filter {
            Filter::Perspective { key } => Some(key.as_str()),
            _ => None,
        })
    }

    /// Turns a condition on the nodes or paths of the map into one on the log's cases.
    pub(crate) fn on_map(&self, condition: Filter) -> Filter {
        condition.after(self.reshaping_steps())
    }

    /// Like [`Self::on_map`], for a condition on times, which dropped activities change too.
    pub(crate) fn on_remaining_events(&self, condition: Filter) -> Filter {
        condition.after(self.of_stage(FilterStage::Events))
    }
}

impl Filter {
    pub(super) fn after(self, steps: Filters) -> Self {
        if steps.is_empty() {
            return self;
        }
        Self::AfterReshaping {
            steps: steps.0,
            filter: Box::new(self),
        }
    }
}

/// Two activities, and the part of a case from the first `first` through the next `then`.
#[derive(Clone, Copy)]
struct Stretch {
    first: ActivityId,
    then: ActivityId,
}

impl Stretch {
    fn find(
        self,
        mut activities: impl Iterator<Item = ActivityId>,
    ) -> Option<RangeInclusive<usize>> {
        let start = activities.position(|activity| activity == self.first)?;
        let events_between = activities.position(|activity| activity == self.then)?;
        Some(start..=start + events_between + 1)
    }
}

/// Returns the microseconds from the end of the case's first `first` to the start of the first
/// `then` after it.
pub(crate) fn time_between(
    log: &EventLog,
    case: usize,
    first: ActivityId,
    then: ActivityId,
) -> Option<i64> {
    let positions = Stretch { first, then }.find(log.sequence_of(case).iter().copied())?;
    let earlier = log.instances(case).nth(*positions.start())?;
    let later = log.instances(case).nth(*positions.end())?;
    log.clock().microseconds_between(earlier.end, later.start)
}

/// The steps that remove events, with their names looked up.
struct EventChoice<'a> {
    log: &'a EventLog,
    stretches: Vec<Stretch>,
    periods: Vec<TimeRange>,
    values: BTreeMap<&'a str, KeptValues<'a>>,
    dropped: FixedBitSet,
}

struct KeptValues<'a> {
    attribute: &'a Attribute,
    codes: FixedBitSet,
    keeps_events_without: bool,
}

impl<'a> EventChoice<'a> {
    /// Returns `None` if no step removes events.
    fn compile(log: &'a EventLog, steps: &'a [Filter]) -> Result<Option<Self>, UnknownName> {
        let mut choice = Self {
            log,
            stretches: Vec::new(),
            periods: Vec::new(),
            values: BTreeMap::new(),
            dropped: FixedBitSet::new(),
        };
        let mut removes_events = false;
        for step in steps {
            match step {
                Filter::Between { first, then } => choice.stretches.push(Stretch {
                    first: find_activity(log, first)?,
                    then: find_activity(log, then)?,
                }),
                &Filter::TrimToPeriod { since, until } if since.or(until).is_some() => {
                    choice.periods.push(TimeRange { since, until });
                }
                Filter::Only { key, values } => {
                    let none_yet = KeptValues::none_of(attribute_of_events(log, key)?);
                    let kept = choice.values.entry(key).or_insert(none_yet);
                    for value in values {
                        kept.add(value);
                    }
                }
                Filter::Drop { activity } => choice
                    .dropped
                    .grow_and_insert(find_activity(log, activity)?.index()),
                _ => continue,
            }
            removes_events = true;
        }
        Ok(removes_events.then_some(choice))
    }

    fn apply(&self, case: usize, instances: &mut Vec<ActivityInstance>) {
        for stretch in &self.stretches {
            let Some(positions) = stretch.find(instances.iter().map(|instance| instance.activity))
            else {
                instances.clear();
                return;
            };
            instances.truncate(positions.end() + 1);
            instances.drain(..*positions.start());
        }
        instances.retain(|&instance| self.keeps(case, instance));
    }

    fn keeps(&self, case: usize, instance: ActivityInstance) -> bool {
        let is_in_period =
            |period: &TimeRange| instance.start.is_some_and(|start| period.contains(start));
        let has_value =
            |kept: &KeptValues<'_>| match self.log.value_code(kept.attribute, case, instance) {
                Some(code) => kept.codes[code as usize],
                None => kept.keeps_events_without,
            };
        !self.dropped.contains(instance.activity.index())
            && self.periods.iter().all(is_in_period)
            && self.values.values().all(has_value)
    }
}

impl<'a> KeptValues<'a> {
    fn none_of(attribute: &'a Attribute) -> Self {
        Self {
            attribute,
            codes: FixedBitSet::with_capacity(attribute.values.len()),
            keeps_events_without: false,
        }
    }

    /// As on a perspective's map, [`NO_VALUE`] stands for the events that lack a value.
    fn add(&mut self, wanted: &str) {
        self.keeps_events_without |= wanted == NO_VALUE;
        for (code, value) in self.attribute.values.iter().enumerate() {
            if self.attribute.equals(value, wanted) || name_of_value(value) == wanted {
                self.codes.insert(code);
            }
        }
    }
}
