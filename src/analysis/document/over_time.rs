//! The active cases and the events in each period of time.

use std::sync::Arc;

use crate::analysis::{Document, LogRequest, RequestError};
use crate::filter::Filters;
use crate::log::{Time, TimeSpan};
use crate::mining::time_bins::TimeBins;
use crate::support::human::counted;
use crate::support::job::Job;

pub(super) const MAX_BINS: usize = 130;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct OverTimeRequest {
    pub(crate) filters: Filters,
}

#[derive(Debug)]
pub(crate) struct CountsOverTime {
    pub(crate) bins: TimeBins,
    /// For each bin, this is the most cases that run at one moment. A case runs from its first
    /// event through its last.
    pub(crate) active_cases: Vec<u64>,
    /// The events count where they start.
    pub(crate) events: Vec<u64>,
    /// This many events have dates that are too far off for the axis.
    pub(crate) stray_events: u64,
}

impl CountsOverTime {
    pub(crate) fn active_cases_title(&self) -> String {
        format!(
            "Active cases: the most at once in each {}",
            self.bins.length_name()
        )
    }

    pub(crate) fn events_title(&self) -> String {
        format!("Events in each {}", self.bins.length_name())
    }

    /// Says how to read the counts, and what they leave out.
    pub(crate) fn note(&self) -> String {
        let mut note = String::from(
            "A case is active from its first event to its last, \
             so fewer seem active near both ends of a log.",
        );
        if self.stray_events > 0 {
            let events = counted(self.stray_events, "event");
            note += &format!(" Left out for far-off dates: {events}.");
        }
        note
    }
}

impl LogRequest for OverTimeRequest {
    /// There are no counts if no case has a time.
    type Response = Option<CountsOverTime>;

    fn answer(&self, document: &Arc<Document>, job: &Job) -> Result<Self::Response, RequestError> {
        if let Some(selection) = document.server_selection(&self.filters, job)? {
            return Ok(selection.over_time(job)?);
        }
        let filtered = document.filtered_cases(&self.filters, job)?;
        let zone = &document.log.clock().zone;
        let Some(bins) = filtered
            .usual_span()
            .and_then(|span| TimeBins::covering(span, zone, MAX_BINS))
        else {
            return Ok(None);
        };
        let mut events = vec![0; bins.count()];
        let mut stray_events = 0;
        for case in &filtered.cases {
            for start in filtered
                .remaining_instances(case.index())
                .filter_map(|instance| instance.start)
            {
                match bins.bin_of(start) {
                    Some(bin) => events[bin] += 1,
                    None => stray_events += 1,
                }
            }
        }
        job.check()?;
        let spans = Vec::from_iter(filtered.cases.iter().filter_map(|case| case.span));
        Ok(Some(CountsOverTime {
            active_cases: peak_active_cases(&spans, &bins),
            bins,
            events,
            stray_events,
        }))
    }
}

/// The number of active cases rises only where one starts, so its peak in a bin is there or at the
/// start of the bin.
fn peak_active_cases(spans: &[TimeSpan], bins: &TimeBins) -> Vec<u64> {
    let mut starts = Vec::from_iter(spans.iter().map(|span| span.start));
    let mut ends = Vec::from_iter(spans.iter().map(|span| span.end.max(span.start)));
    starts.sort_unstable();
    ends.sort_unstable();
    let active_at = |time: Time| {
        let started = starts.partition_point(|&start| start <= time);
        (started - ends.partition_point(|&end| end < time)) as u64
    };
    let mut peaks = vec![0; bins.count()];
    for &time in starts.iter().chain(&bins.edges) {
        if let Some(bin) = bins.bin_of(time) {
            peaks[bin] = active_at(time).max(peaks[bin]);
        }
    }
    peaks
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::log::NamedZone;
    use crate::log::testing::minute;

    #[test]
    fn the_active_cases_are_the_peak_of_a_count_at_every_minute() {
        let mut rng = fastrand::Rng::with_seed(2);
        let whole = TimeSpan {
            start: minute(60),
            end: minute(599),
        };
        let bins = TimeBins::covering(whole, &NamedZone::default(), 12).unwrap();
        for _ in 0..200 {
            let spans = Vec::from_iter((0..rng.usize(..30)).map(|_| {
                let start = rng.i64(0..700);
                TimeSpan {
                    start: minute(start),
                    end: minute(start + rng.i64(0..120)),
                }
            }));
            let active_at = |time: Time| {
                spans
                    .iter()
                    .filter(|span| (span.start..=span.end).contains(&time))
                    .count() as u64
            };
            let peak_in = |hour: i64| {
                (60 * hour..60 * (hour + 1))
                    .map(minute)
                    .map(active_at)
                    .max()
                    .unwrap()
            };
            assert_eq!(
                peak_active_cases(&spans, &bins),
                Vec::from_iter((1..10).map(peak_in))
            );
        }
    }
}
