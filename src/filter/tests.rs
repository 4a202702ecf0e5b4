use super::testing::{random_filter, with};
use super::*;
use crate::log::Log;
use crate::log::testing::{log, minute, random_log};

/// One case against one filter, from what `log::testing` says of its cases.
fn passes(log: &Log, case: usize, filter: &Filter) -> bool {
    let names: Vec<String> = log
        .steps(case)
        .map(|step| log.name(step.activity).to_owned())
        .collect();
    let times: Vec<Time> = (0..names.len())
        .map(|hour| minute(60 * (24 * case + hour) as i64))
        .collect();
    let between = |value: f64, min: Option<f64>, max: Option<f64>| {
        (min.unwrap_or(0.0)..=max.unwrap_or(1e9)).contains(&value)
    };
    match filter {
        Filter::With { activity } => names.contains(activity),
        Filter::Without { activity } => !names.contains(activity),
        Filter::Drop { .. } | Filter::Off { .. } => true,
        Filter::Rest { filters } => !filters.iter().all(|filter| passes(log, case, filter)),
        Filter::Attribute { values, .. } => values.contains(&(case % 3).to_string()),
        Filter::Period { mode, since, until } => {
            let (is_early, is_late) = (
                |time: &Time| since.is_some_and(|since| *time < since),
                |time: &Time| until.is_some_and(|until| *time >= until),
            );
            let is_inside = |time: &Time| !is_early(time) && !is_late(time);
            match mode {
                PeriodMode::Started => is_inside(&times[0]),
                PeriodMode::Completed => is_inside(&times[times.len() - 1]),
                PeriodMode::Contained => times.iter().all(is_inside),
                PeriodMode::Intersecting => {
                    !times.iter().all(is_early) && !times.iter().all(is_late)
                }
            }
        }
        Filter::Range { min, max, .. } => between((case % 3) as f64, *min, *max),
        Filter::Duration {
            min_seconds,
            max_seconds,
        } => between(
            3_600.0 * (names.len() - 1) as f64,
            *min_seconds,
            *max_seconds,
        ),
        Filter::EventCount { min, max } => {
            (min.unwrap_or(0)..=max.unwrap_or(99)).contains(&(names.len() as u64))
        }
        Filter::StartsWith { activities } => activities.contains(&names[0]),
        Filter::EndsWith { activities } => activities.contains(&names[names.len() - 1]),
        Filter::Follows {
            first,
            then,
            how,
            within_seconds,
        } => {
            let mut pairs =
                (0..names.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
            let is_near = |apart: usize| {
                (apart == 1 || *how != FollowsMode::Directly)
                    && between(3_600.0 * apart as f64, None, *within_seconds)
            };
            pairs.any(|(a, b)| names[a] == *first && names[b] == *then && is_near(b - a))
                != (*how == FollowsMode::Never)
        }
        Filter::Path { from, to, skipping } => {
            let shown: String = names
                .iter()
                .filter(|name| !skipping.contains(*name))
                .map(|name| format!("{name}|"))
                .collect();
            format!("|^|{shown}$|").contains(&format!(
                "|{}|{}|",
                from.as_deref().unwrap_or("^"),
                to.as_deref().unwrap_or("$")
            ))
        }
        Filter::Rework { activity, times } => {
            let count = |wanted: &String| names.iter().filter(|&name| name == wanted).count();
            activity
                .as_ref()
                .map_or_else(|| names.iter().map(count).max().unwrap(), count)
                >= *times as usize
        }
        Filter::TopVariants { count } => log
            .variants()
            .iter()
            .take(*count)
            .any(|variant| log.names(&variant.activities) == names),
        Filter::Variants { sequences } => sequences.contains(&names),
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
    let (mut rng, folder) = (fastrand::Rng::with_seed(6), tempfile::tempdir().unwrap());
    let (log, path) = (random_log(&mut rng), folder.path().join("filters.json"));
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
    assert!(
        select(&log("5: a"), &[filter])
            .unwrap()
            .cases
            .ones()
            .eq([1, 4])
    );
}

#[test]
fn an_unknown_name_suggests_the_nearest() {
    let error = select(&log("1: Create Payment"), &[with("paymet")]).unwrap_err();
    assert_eq!(error.to_string(), "the log has no activity \"paymet\"");
    assert_eq!(error.help().unwrap(), "did you mean \"Payment\"?");
}

#[test]
fn toggling_adds_replaces_and_removes() {
    let summaries =
        |filters: &Filters| filters.iter().map(Filter::summary).collect::<Vec<String>>();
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
        summaries(&filters),
        ["region = East or North", "Without a", "Started in 2024"]
    );
    filters.toggle_value("region", "North");
    filters.toggle_value("region", "East");
    filters.set_start_range(TimeRange::default());
    assert_eq!(summaries(&filters), ["Without a"]);
}
