//! The steps that say how a log is seen rather than which part of it: new names, the calendar, the
//! zone, the perspective and the model. They outlast "Clear all filters", and compared panes share them.

use std::mem::discriminant;

use super::{Filter, Filters};
use crate::log::Calendar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SetupKind {
    Names,
    Calendar,
    Zone,
    Perspective,
    Model,
}

impl SetupKind {
    pub(crate) const ALL: [Self; 5] = [
        Self::Names,
        Self::Calendar,
        Self::Zone,
        Self::Perspective,
        Self::Model,
    ];

    fn of(filter: &Filter) -> Option<Self> {
        match filter.switched_on() {
            Filter::Rename { .. } => Some(Self::Names),
            Filter::WorkingTime { .. } => Some(Self::Calendar),
            Filter::TimeZone { .. } => Some(Self::Zone),
            Filter::Perspective { .. } => Some(Self::Perspective),
            Filter::Model { .. } => Some(Self::Model),
            _ => None,
        }
    }
}

impl Filters {
    /// Returns the steps of one kind, also those that are switched off.
    pub(crate) fn setup(&self, kind: SetupKind) -> Vec<Filter> {
        let steps = self
            .iter()
            .filter(|filter| SetupKind::of(filter) == Some(kind));
        steps.cloned().collect()
    }

    pub(crate) fn replace_setup(
        &mut self,
        kind: SetupKind,
        steps: impl IntoIterator<Item = Filter>,
    ) {
        self.replace_all(|filter| SetupKind::of(filter) == Some(kind), steps);
    }

    /// Adds a filter and returns its index. A step that counts only once replaces its like.
    pub(crate) fn add(&mut self, filter: Filter) -> usize {
        let counts_once = filter == Filter::JoinRepeats
            || SetupKind::of(&filter).is_some_and(|kind| kind != SetupKind::Names);
        let is_like = |other: &Filter| {
            counts_once && discriminant(other.switched_on()) == discriminant(&filter)
        };
        let index = self.iter().position(is_like).unwrap_or(self.len());
        self.replace_all(is_like, [filter.clone()]);
        index
    }

    /// Returns the number of filters that [`Self::clear_all_but_setup`] removes.
    pub(crate) fn clearable_count(&self) -> usize {
        self.iter()
            .filter(|filter| SetupKind::of(filter).is_none())
            .count()
    }

    pub(crate) fn clear_all_but_setup(&mut self) {
        self.retain(|filter| SetupKind::of(filter).is_some());
    }

    /// Takes over each kind of step that these filters don't have.
    pub(crate) fn inherit_setup(&mut self, earlier: &Self) {
        for kind in SetupKind::ALL {
            if self.setup(kind).is_empty() {
                self.extend(earlier.setup(kind));
            }
        }
    }

    /// `None` makes the activities the nodes.
    pub(crate) fn set_perspective(&mut self, key: Option<String>) {
        self.replace_setup(
            SetupKind::Perspective,
            key.map(|key| Filter::Perspective { key }),
        );
    }

    /// Returns the calendar that counts, or else the one that is switched off.
    pub(crate) fn any_calendar(&self) -> Option<&Calendar> {
        let switched_off = self.iter().find_map(|filter| match filter.switched_on() {
            Filter::WorkingTime { calendar } => Some(calendar),
            _ => None,
        });
        self.calendar().or(switched_off)
    }

    pub(crate) fn set_calendar(&mut self, calendar: Calendar) {
        self.replace_setup(SetupKind::Calendar, [Filter::WorkingTime { calendar }]);
    }

    /// Switches between working time and clock time. The calendar stays for the way back, and
    /// `default` is used only if there is none yet.
    pub(crate) fn switch_working_time(&mut self, default: Calendar) {
        let calendar = self.any_calendar().cloned().unwrap_or(default);
        let mut step = Filter::WorkingTime { calendar };
        if self.calendar().is_some() {
            step = step.switched_on_or_off();
        }
        self.replace_setup(SetupKind::Calendar, [step]);
    }
}
