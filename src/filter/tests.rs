//! Checks filters against a naive restatement of what each one means.

use super::testing::{random_filter, with};
use super::*;
use crate::log::testing::{log, minute, random_log};

/// The time between consecutive events in a log from `log::testing`.
const SECONDS_PER_EVENT: f64 = 3_600.0;

/// Decides whether one case passes one filter, from what `log::testing` promises of its cases.
fn passes(log: &EventLog, case: usize, filter: &Filter) -> bool {
    let names: Vec<String> = log
        .instances(case)
        .map(|instance| log.name(instance.activity).to_owned())
        .collect();
    let team = case % 3;
    match filter {
        Filter::With { activity } => names.contains(activity),
        Filter::Without { activity } => !names.contains(activity),
        Filter::Drop { .. }
        | Filter::Off { .. }
        | Filter::WorkingTime { .. }
        | Filter::TimeZone { .. } => true,
        Filter::NotAll { filters } => !filters.iter().all(|filter| passes(log, case, filter)),
        Filter::Attribute { values, .. } => values.contains(&team.to_string()),
        &Filter::Period { mode, since, until } => {
            let times: Vec<Time> = (0..names.len())
                .map(|hour| minute(60 * (24 * case + hour) as i64))
                .collect();
            lies_in_period(&times, mode, TimeRange { since, until })
        }
        Filter::Range { min, max, .. } => is_between(team as f64, *min, *max),
        Filter::Duration {
            min_seconds,
            max_seconds,
        } => {
            let seconds = SECONDS_PER_EVENT * (names.len() - 1) as f64;
            is_between(seconds, *min_seconds, *max_seconds)
        }
        Filter::EventCount { min, max } => {
            (min.unwrap_or(0)..=max.unwrap_or(u64::MAX)).contains(&(names.len() as u64))
        }
        Filter::StartsWith { activities } => activities.contains(&names[0]),
        Filter::EndsWith { activities } => activities.contains(&names[names.len() - 1]),
        Filter::Follows {
            first,
            then,
            how,
            within_seconds,
        } => {
            let is_match = |earlier: usize, later: usize| {
                let distance = later - earlier;
                names[earlier] == *first
                    && names[later] == *then
                    && (distance == 1 || *how != FollowsMode::Directly)
                    && is_between(SECONDS_PER_EVENT * distance as f64, None, *within_seconds)
            };
            let follows =
                (0..names.len()).any(|later| (0..later).any(|earlier| is_match(earlier, later)));
            match how {
                FollowsMode::Never => !follows,
                _ => follows,
            }
        }
        Filter::Path { from, to, skipping } => {
            // The case is written as `|^|a|b|$|`, and the edge is searched for as text.
            let shown: String = names
                .iter()
                .filter(|name| !skipping.contains(*name))
                .map(|name| format!("{name}|"))
                .collect();
            let from = from.as_deref().unwrap_or("^");
            let to = to.as_deref().unwrap_or("$");
            format!("|^|{shown}$|").contains(&format!("|{from}|{to}|"))
        }
        Filter::Rework { activity, times } => {
            let count = |wanted: &String| names.iter().filter(|&name| name == wanted).count();
            let repetitions = match activity {
                Some(activity) => count(activity),
                None => names.iter().map(count).max().unwrap(),
            };
            repetitions >= *times as usize
        }
        Filter::TopVariants { count } => log
            .variants()
            .iter()
            .take(*count)
            .any(|variant| log.names(&variant.activities) == names),
        Filter::Variants { sequences } => sequences.contains(&names),
        _ => unreachable!("`reshaping_tests.rs` covers the other kinds"),
    }
}

fn is_between(value: f64, min: Option<f64>, max: Option<f64>) -> bool {
    (min.unwrap_or(0.0)..=max.unwrap_or(f64::INFINITY)).contains(&value)
}

fn lies_in_period(times: &[Time], mode: PeriodMode, period: TimeRange) -> bool {
    let is_early = |time: &Time| period.since.is_some_and(|since| *time < since);
    let is_late = |time: &Time| period.until.is_some_and(|until| *time >= until);
    let is_inside = |time: &Time| !is_early(time) && !is_late(time);
    match mode {
        PeriodMode::Started => is_inside(&times[0]),
        PeriodMode::Completed => is_inside(&times[times.len() - 1]),
        PeriodMode::Contained => times.iter().all(is_inside),
        PeriodMode::Intersecting => !times.iter().all(is_early) && !times.iter().all(is_late),
    }
}

#[test]
fn filters_keep_the_cases_that_pass_each_on_its_own() {
    for seed in 0..1_500 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let log = random_log(&mut rng);
        let filters: Vec<Filter> = (0..rng.usize(1..3))
            .map(|_| random_filter(&log, &mut rng))
            .collect();
        let expected = (0..log.case_count())
            .filter(|&case| filters.iter().all(|filter| passes(&log, case, filter)));
        assert!(
            select(&log, &filters).unwrap().cases.ones().eq(expected),
            "seed {seed}: {filters:?}"
        );
    }
}

#[test]
fn any_filters_are_saved_and_read_back_as_they_were() {
    let mut rng = fastrand::Rng::with_seed(6);
    let log = random_log(&mut rng);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("filters.json");
    let filters = Filters((0..300).map(|_| random_filter(&log, &mut rng)).collect());
    file::write(&path, filters.clone()).unwrap();
    assert_eq!(file::read(&path).unwrap(), filters);
}

#[test]
fn a_number_matches_however_it_is_spelled() {
    let filter = Filter::Attribute {
        key: "team".to_owned(),
        values: ["1.0".to_owned()].into(),
    };
    let selection = select(&log("5: a"), &[filter]).unwrap();
    assert!(selection.cases.ones().eq([1, 4]));
}

#[test]
fn an_unknown_name_suggests_the_nearest() {
    let error = select(&log("1: Create Payment"), &[with("paymet")]).unwrap_err();
    assert_eq!(error.to_string(), "the log has no activity \"paymet\"");
    assert_eq!(error.help().unwrap(), "did you mean \"Payment\"?");
}

#[test]
fn toggling_adds_replaces_and_removes() {
    let mut filters = Filters::default();
    filters.toggle(with("a"));
    filters.toggle_value("region", "North");
    filters.toggle(Filter::Without {
        activity: "a".to_owned(),
    });
    filters.toggle_value("region", "East");
    filters.set_start_range(TimeRange {
        since: Some(minute(0)),
        until: Some(minute(366 * 24 * 60)),
    });
    assert_eq!(
        filters.summaries(),
        ["region = East or North", "Without a", "Started in 2024"]
    );
    filters.toggle_value("region", "North");
    filters.toggle_value("region", "East");
    filters.set_start_range(TimeRange::default());
    assert_eq!(filters.summaries(), ["Without a"]);
}

#[test]
fn a_file_has_version_2_only_if_an_older_release_would_not_know_its_filters() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("filters.json");
    for (filter, format) in [
        (with("a"), "plumbline-filters/1"),
        (
            Filter::JoinRepeats.switched_on_or_off(),
            "plumbline-filters/2",
        ),
    ] {
        file::write(&path, Filters(vec![filter])).unwrap();
        assert!(std::fs::read_to_string(&path).unwrap().contains(format));
    }
}
