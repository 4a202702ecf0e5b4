//! Renaming and merging activities, and keeping the other filters in step with the new names.

use std::collections::{BTreeMap, BTreeSet};

use super::{Filter, Filters, UnknownName, find_activity};
use crate::conformance::{ConformanceCondition, Deviation};
use crate::log::EventLog;

/// Fails if the filter renames an activity that the imported log lacks.
pub(super) fn check(imported: &EventLog, filter: &Filter) -> Result<(), UnknownName> {
    if let Filter::Rename { activities, .. } = filter {
        for name in activities {
            find_activity(imported, name)?;
        }
    }
    Ok(())
}

impl Filters {
    /// Maps the imported name of each renamed activity to its new one. Of several, the last counts.
    pub(crate) fn new_names(&self) -> BTreeMap<String, String> {
        let mut new_names = BTreeMap::new();
        for filter in self.iter() {
            if let Filter::Rename { activities, to } = filter {
                new_names.extend(activities.iter().map(|name| (name.clone(), to.clone())));
            }
        }
        new_names.retain(|old, new| old != new);
        new_names
    }

    /// Returns the imported activities that now have one of these names.
    pub(crate) fn imported_names(
        &self,
        names: &[String],
        all_imported: &[String],
    ) -> BTreeSet<String> {
        let new_names = self.new_names();
        let has_name = |old: &&String| names.contains(new_names.get(*old).unwrap_or(old));
        all_imported.iter().filter(has_name).cloned().collect()
    }

    /// Gives imported activities one name, in place of any that they were given before.
    pub(crate) fn rename(&mut self, imported: BTreeSet<String>, to: String) {
        self.restore_names(&imported);
        if imported.iter().any(|name| *name != to) {
            self.push(Filter::Rename {
                activities: imported,
                to,
            });
        }
    }

    /// Gives imported activities their own names back.
    pub(crate) fn restore_names(&mut self, imported: &BTreeSet<String>) {
        self.retain_mut(|filter| {
            let Filter::Rename { activities, .. } = filter else {
                return true;
            };
            activities.retain(|name| !imported.contains(name));
            !activities.is_empty()
        });
    }

    /// Rewrites filters whose names are those that `before` gave. One that names an activity which
    /// has been expanded into several is switched off.
    pub(crate) fn follow_renaming(&mut self, before: &Self, all_imported: &[String]) {
        let successors = self.successors_of_names(before, all_imported);
        for filter in self.iter_mut() {
            filter.follow_renaming_in_links(&successors);
            let mut is_ambiguous = false;
            let mut rewritten = filter.clone();
            rewritten.rewrite_activities(&mut |name| match successors.get(name) {
                Some(new) if new.len() == 1 => new.iter().cloned().collect(),
                Some(_) => {
                    is_ambiguous = true;
                    name.to_owned()
                }
                None => name.to_owned(),
            });
            *filter = if is_ambiguous && filter.is_on() {
                rewritten.switched_on_or_off()
            } else {
                rewritten
            };
        }
    }

    /// Maps each activity's name under `before` to the names that its events have now.
    pub(crate) fn successors_of_names(
        &self,
        before: &Self,
        all_imported: &[String],
    ) -> BTreeMap<String, BTreeSet<String>> {
        let old_names = before.new_names();
        let new_names = self.new_names();
        let mut successors: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for imported in all_imported {
            let old = old_names.get(imported).unwrap_or(imported);
            let new = new_names.get(imported).unwrap_or(imported);
            successors
                .entry(old.clone())
                .or_default()
                .insert(new.clone());
        }
        successors
    }
}

impl Filter {
    /// Replaces each name of an activity of the prepared log.
    fn rewrite_activities(&mut self, new_name: &mut dyn FnMut(&str) -> String) {
        match self {
            Self::With { activity }
            | Self::Without { activity }
            | Self::Drop { activity }
            | Self::Rework {
                activity: Some(activity),
                ..
            } => *activity = new_name(activity),
            Self::StartsWith { activities } | Self::EndsWith { activities } => {
                *activities = rewritten(activities.iter(), new_name);
            }
            Self::Follows { first, then, .. }
            | Self::ValuePair { first, then, .. }
            | Self::TimeBetween { first, then, .. }
            | Self::Between { first, then } => {
                *first = new_name(first);
                *then = new_name(then);
            }
            Self::Path { from, to, skipping } => {
                *from = from.as_deref().map(&mut *new_name);
                *to = to.as_deref().map(&mut *new_name);
                *skipping = rewritten(skipping.iter(), new_name);
            }
            Self::Variants { sequences } => {
                *sequences = sequences
                    .iter()
                    .map(|names| rewritten(names.iter(), new_name))
                    .collect();
            }
            Self::AfterReshaping { steps, filter } => {
                for step in steps.iter_mut() {
                    step.rewrite_activities(new_name);
                }
                // In a perspective, the inner filter names values and not activities.
                if Filters(steps.clone()).perspective().is_none() {
                    filter.rewrite_activities(new_name);
                }
            }
            Self::NotAll { filters } => {
                for filter in filters {
                    filter.rewrite_activities(new_name);
                }
            }
            Self::Off { filter } | Self::OfObjects { filter, .. } => {
                filter.rewrite_activities(new_name)
            }
            Self::Conformance {
                condition: ConformanceCondition::Has(Deviation { kind, names }),
            } if !kind.is_skip() => *names = rewritten(names.iter(), new_name),
            Self::Rework { activity: None, .. }
            | Self::Model { .. }
            | Self::Conformance { .. }
            | Self::KnownCases { .. }
            | Self::Attribute { .. }
            | Self::Range { .. }
            | Self::Period { .. }
            | Self::Duration { .. }
            | Self::EventCount { .. }
            | Self::TopVariants { .. }
            | Self::EventInPeriod { .. }
            | Self::Rename { .. }
            | Self::TrimToPeriod { .. }
            | Self::Only { .. }
            | Self::Perspective { .. }
            | Self::JoinRepeats
            | Self::WorkingTime { .. }
            | Self::TimeZone { .. } => {}
        }
    }
}

fn rewritten<'a, C: FromIterator<String>>(
    names: impl Iterator<Item = &'a String>,
    new_name: &mut dyn FnMut(&str) -> String,
) -> C {
    names.map(|name| new_name(name)).collect()
}
