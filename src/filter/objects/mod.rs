//! The filters of an object-centric log.
//!
//! Steps that rename or remove events apply to all types alike. A condition on cases has to name
//! the type whose objects it chooses, and [`scope`] says what that does to the other types.

mod scope;
#[cfg(test)]
mod tests;

pub(super) use self::scope::ObjectScope;
pub(crate) use self::scope::{describe_reach, describe_reach_of_type};
use super::{Filter, FilterStage, Filters, TimeDisplay, TimeRange, UnknownName};
use crate::log::EventLog;
use crate::log::objects::{ObjectIndex, ObjectType};
use crate::support::human::{listed, quoted};

/// Fails if a filter makes no sense for this log, because it is object-centric or because it is not.
pub(crate) fn check_applicable(log: &EventLog, filter: &Filter) -> Result<(), UnknownName> {
    let refuse = |cause: &str, help: &str| {
        let summary = quoted(&filter.summary(&TimeDisplay::default()));
        Err(UnknownName::with_help(format!("{summary} {cause}"), help))
    };
    let Some(objects) = log.objects() else {
        return match filter {
            Filter::OfObjects { .. } => refuse(
                "is a filter on objects, and this log has cases",
                "--filter-type is for an object-centric log that is not flattened",
            ),
            _ => Ok(()),
        };
    };
    match filter {
        Filter::OfObjects {
            object_type,
            filter,
        } if filter.can_choose_objects() => find_object_type(objects, object_type).map(drop),
        Filter::Only { key, .. } if objects.is_attribute_of_objects(key) => refuse(
            "chooses events by an attribute of objects",
            "--filter-type TYPE with --where chooses objects by their attributes",
        ),
        Filter::Off { .. }
        | Filter::Rename { .. }
        | Filter::WorkingTime { .. }
        | Filter::TimeZone { .. }
        | Filter::Drop { .. }
        | Filter::TrimToPeriod { .. }
        | Filter::Only { .. } => Ok(()),
        Filter::Period { .. } => refuse(
            "chooses cases, and this log has objects of several types",
            "--trim-since and --trim-until keep the events of a period; \
             with --filter-type TYPE, this chooses the objects of that type",
        ),
        _ if filter.can_choose_objects() => refuse(
            "chooses cases, and this log has objects of several types",
            "pass --filter-type TYPE to say which objects it chooses",
        ),
        _ => refuse(
            "needs a log with one case for each event",
            "pass --flatten TYPE to make the objects of one type the cases",
        ),
    }
}

/// Returns the index of a type whose objects have events.
pub(crate) fn find_object_type(objects: &ObjectIndex, name: &str) -> Result<usize, UnknownName> {
    let found = objects.used_types().find(|(_, known)| known.name == name);
    let known = objects.used_types().map(|(_, known)| known.name.as_str());
    found
        .map(|(index, _)| index)
        .ok_or_else(|| UnknownName::new("object type", name, known))
}

/// Returns the activities and attributes that a condition names, and that only other types have.
pub(super) fn names_of_other_types(
    log: &EventLog,
    type_name: &str,
    condition: &Filter,
) -> Vec<UnknownName> {
    let Some(objects) = log.objects() else {
        return Vec::new();
    };
    let check = |name: &str, has_it: &dyn Fn(&ObjectType) -> bool| {
        let owners = objects.types.iter().filter(|known| has_it(known));
        let owners = Vec::from_iter(owners.map(|known| known.name.clone()));
        if owners.is_empty() || owners.iter().any(|owner| owner == type_name) {
            return None;
        }
        let message = format!(
            "no object of the type {} has {}",
            quoted(type_name),
            quoted(name)
        );
        Some(UnknownName::with_help(
            message,
            &format!("it belongs to {}", listed(&owners)),
        ))
    };
    let check_activity = |name: &String| {
        let activity = log.activity_named(name)?;
        let has_it = |case: usize| log.sequence_of(case).contains(&activity);
        check(name, &|known| known.cases.clone().any(has_it))
    };
    let activities = match condition {
        Filter::Attribute { key, .. } | Filter::Range { key, .. } => {
            return Vec::from_iter(check(key, &|known| known.has_attribute(key)));
        }
        Filter::With { activity } | Filter::Without { activity } => vec![activity],
        Filter::StartsWith { activities } | Filter::EndsWith { activities } => {
            Vec::from_iter(activities)
        }
        Filter::Follows { first, then, .. } | Filter::ValuePair { first, then, .. } => {
            vec![first, then]
        }
        _ => Vec::new(),
    };
    activities.into_iter().filter_map(check_activity).collect()
}

impl Filter {
    /// Returns this condition on cases as one on the objects of a type.
    pub(crate) fn of_objects(self, object_type: &str) -> Self {
        Self::OfObjects {
            object_type: object_type.to_owned(),
            filter: Box::new(self),
        }
    }

    /// Returns the condition, if this is a filter on the objects of that type and is switched on.
    fn as_condition_on(&self, wanted_type: &str) -> Option<&Self> {
        match self {
            Self::OfObjects {
                object_type,
                filter,
            } if object_type == wanted_type => Some(filter),
            _ => None,
        }
    }

    /// Only an ordinary log has a list of variants, a check against a model, and a histogram of the
    /// times between two activities.
    pub(crate) fn can_choose_objects(&self) -> bool {
        match self {
            Self::TopVariants { .. }
            | Self::Variants { .. }
            | Self::Conformance { .. }
            | Self::TimeBetween { .. } => false,
            Self::NotAll { filters } => filters.iter().all(Self::can_choose_objects),
            Self::AfterReshaping { filter, .. } => filter.can_choose_objects(),
            _ => self.chooses_cases(),
        }
    }
}

impl Filters {
    pub(crate) fn removed_events_note_for_objects(&self) -> Option<&'static str> {
        let note = "Starts, ends and waits are of the events that remain, not of each object's whole history";
        self.removed_events_note().and(Some(note))
    }

    /// Makes every condition on cases one on the objects of this type.
    pub(crate) fn with_conditions_on(self, object_type: &str) -> Self {
        let typed = |filter: Filter| match filter.chooses_cases() {
            true => filter.of_objects(object_type),
            false => filter,
        };
        Self(self.0.into_iter().map(typed).collect())
    }

    /// Returns the filters for the log that is flattened on this type. Those on other types stay as
    /// they are, although that log can't apply them.
    pub(crate) fn for_flattened(&self, object_type: &str) -> Self {
        let plain = |filter: &Filter| match filter.switched_on().as_condition_on(object_type) {
            Some(condition) if filter.is_on() => condition.clone(),
            Some(condition) => condition.clone().switched_on_or_off(),
            None => filter.clone(),
        };
        Self(self.iter().map(plain).collect())
    }

    /// Returns the conditions on the objects of one type that are switched on.
    pub(crate) fn conditions_on(&self, object_type: &str) -> Self {
        let conditions = self
            .iter()
            .filter_map(|filter| filter.as_condition_on(object_type));
        Self(conditions.cloned().collect())
    }

    /// Replaces the conditions on one type. The new ones take the places of the old in turn, so that
    /// a chip does not move while it is edited.
    pub(crate) fn set_conditions_on(&mut self, object_type: &str, conditions: Self) {
        let mut new = conditions
            .0
            .into_iter()
            .map(|condition| condition.of_objects(object_type));
        self.retain_mut(|filter| {
            if filter.as_condition_on(object_type).is_none() {
                return true;
            }
            let Some(replacement) = new.next() else {
                return false;
            };
            *filter = replacement;
            true
        });
        self.extend(new);
    }

    /// Adds or removes one condition on a type, as [`Self::toggle`] does for cases.
    pub(crate) fn toggle_on_objects(&mut self, object_type: &str, condition: Filter) {
        let mut conditions = self.conditions_on(object_type);
        conditions.toggle(condition);
        self.set_conditions_on(object_type, conditions);
    }

    /// Turns a condition on the nodes or paths of the map into one on whole objects, as
    /// [`Self::on_map`] does for cases.
    pub(crate) fn on_object_map(&self, condition: Filter) -> Filter {
        let mut steps = self.of_stage(FilterStage::Events);
        steps.retain(|step| !matches!(step, Filter::OfObjects { .. }));
        condition.after(steps.reshaping_steps())
    }

    /// Returns the period of the first trim to a time frame, or an unlimited one.
    pub(crate) fn event_range(&self) -> TimeRange {
        let range = self.iter().find_map(|filter| match *filter {
            Filter::TrimToPeriod { since, until } => Some(TimeRange { since, until }),
            _ => None,
        });
        range.unwrap_or_default()
    }

    /// Sets the period whose events are kept. An unlimited period removes the step.
    pub(crate) fn set_event_range(&mut self, TimeRange { since, until }: TimeRange) {
        let new = since
            .or(until)
            .map(|_| Filter::TrimToPeriod { since, until });
        self.replace_first(|filter| matches!(filter, Filter::TrimToPeriod { .. }), new);
    }
}
