use super::testing::{random_filter, with};
use super::*;
use crate::log::testing::{log, minute, random_log};

/// One case against one filter, from what `log::testing` says of its cases.
fn passes(log: &Log, case: usize, filter: &Filter) -> bool {
    let names: Vec<String> = log.steps(case).map(|step| log.name(step.activity).to_owned()).collect();
    let start = minute(24 * 60 * case as i64);
    match filter {
        Filter::With { activity } => names.contains(activity),
        Filter::Without { activity } => !names.contains(activity),
        Filter::Drop { .. } | Filter::Off { .. } => true,
        Filter::Rest { filters } => !filters.iter().all(|filter| passes(log, case, filter)),
        Filter::Attribute { values, .. } => values.contains(&(case % 3).to_string()),
        Filter::Started { since, until } => since.unwrap_or(start) <= start && until.is_none_or(|until| start < until),
        Filter::TopVariants { count } => {
            log.variants().iter().take(*count).any(|variant| log.names(&variant.activities) == names)
        }
        Filter::Variants { sequences } => sequences.contains(&names),
    }
}

#[test]
fn filters_keep_the_cases_that_pass_each_on_its_own() {
    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let log = random_log(&mut rng);
        let filters: Vec<Filter> = (0..rng.usize(..4)).map(|_| random_filter(&log, &mut rng)).collect();
        let expected = (0..log.case_count()).filter(|&case| filters.iter().all(|filter| passes(&log, case, filter)));
        assert!(select(&log, &filters).unwrap().cases.ones().eq(expected), "seed {seed}: {filters:?}");
    }
}

#[test]
fn a_number_matches_however_it_is_spelled() {
    let filter = Filter::Attribute { key: "team".to_owned(), values: ["1.0".to_owned()].into() };
    assert!(select(&log("5: a"), &[filter]).unwrap().cases.ones().eq([1, 4]));
}

#[test]
fn an_unknown_name_suggests_the_nearest() {
    let error = select(&log("1: Create Payment"), &[with("paymet")]).unwrap_err();
    assert_eq!(error.to_string(), "the log has no activity \"paymet\"");
    assert_eq!(error.help().unwrap(), "did you mean \"Payment\"?");
}

#[cfg(feature = "window")]
#[test]
fn toggling_adds_replaces_and_removes() {
    let summaries = |filters: &Filters| filters.0.iter().map(Filter::summary).collect::<Vec<String>>();
    let mut filters = Filters::default();
    filters.toggle(with("a"));
    filters.toggle_value("region", "North");
    filters.toggle(Filter::Without { activity: "a".to_owned() });
    filters.toggle_value("region", "East");
    filters.set_started((Some(minute(0)), Some(minute(366 * 24 * 60))));
    assert_eq!(summaries(&filters), ["region = East or North", "Without a", "Started in 2024"]);
    filters.toggle_value("region", "North");
    filters.toggle_value("region", "East");
    filters.set_started((None, None));
    assert_eq!(summaries(&filters), ["Without a"]);
}
