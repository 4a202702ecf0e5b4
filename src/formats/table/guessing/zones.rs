//! Finds a column with the zones of times that have none written beside them.

use super::RoleGuesser;
use crate::formats::table::headers::has_word;

const ZONE_WORDS: &str = "zone timezone tz tzone tzid offset zeitzone tijdzone fuseau";
const UTC_WORDS: &str = "utc gmt";

impl RoleGuesser<'_> {
    /// The zones matter only if they differ within a case, since they then change its durations.
    pub(super) fn find_unused_zones(&mut self) {
        let sample = self.sample;
        let Some(time_column) = self.roles.times.end.main.or(self.roles.times.start.main) else {
            return;
        };
        let clock_column = self.roles.times.end.time_of_day_column();
        let is_local = |text: &str| self.time_parser.lacks_zone(text);
        if has_word(&sample.names[time_column], UTC_WORDS)
            || !sample.is_mostly(clock_column.unwrap_or(time_column), is_local)
        {
            return;
        }
        let holds_zones = |&column: &usize| {
            has_word(&sample.names[column], ZONE_WORDS)
                && sample.is_mostly(column, |text| self.time_parser.is_zone(text))
                && sample.varies_within_case(column, &self.roles.case)
        };
        let column = self.picker.free_columns().find(holds_zones);
        self.roles.unused_zones = column;
    }
}
