//! The first stage of filtering, which sets the names and the clock that later filters use.

use super::{Filter, Filters, TimeDisplay, UnknownName, objects, renaming};
use crate::log::{Calendar, EventLog, NamedZone};
use crate::support::durations::TimeBasis;

/// Returns the log that the conditions on cases look at.
pub(crate) fn prepare(log: &EventLog, filters: &Filters) -> Result<EventLog, UnknownName> {
    for filter in filters.iter() {
        objects::check_applicable(log, filter)?;
        renaming::check(log, filter)?;
    }

    let log = log.with_clock(filters.zone(), filters.calendar());
    Ok(log.with_names(&filters.new_names()))
}

impl Filters {
    /// Returns the calendar of working time, if one is switched on. Of several, the last counts.
    pub(crate) fn calendar(&self) -> Option<&Calendar> {
        self.iter().rev().find_map(|filter| match filter {
            Filter::WorkingTime { calendar } => Some(calendar),
            _ => None,
        })
    }

    /// Returns the zone in which times are shown.
    pub(crate) fn zone(&self) -> NamedZone {
        self.chosen_zone().cloned().unwrap_or_default()
    }

    /// Of several zones, the last counts.
    pub(crate) fn chosen_zone(&self) -> Option<&NamedZone> {
        self.iter().rev().find_map(|filter| match filter {
            Filter::TimeZone { zone } => Some(zone),
            _ => None,
        })
    }

    pub(crate) fn time_basis(&self) -> TimeBasis {
        self.calendar()
            .map_or(TimeBasis::Clock, Calendar::time_basis)
    }

    pub(crate) fn time_display(&self) -> TimeDisplay {
        TimeDisplay {
            zone: self.zone(),
            basis: self.time_basis(),
        }
    }
}
