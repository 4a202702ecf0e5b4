//! Checks the words for deviations, and the counts on the model and on the map.

use fixedbitset::FixedBitSet;

use super::testing::{bpmn, check, log_of_cases, read_model};
use super::*;
use crate::filter::Selection;
use crate::graph::{GraphElement, NodeId};
use crate::log::testing::log;

const SEQUENCE: &str = "start a b c d end";

fn sentences(chains: &str, case: &str) -> Vec<String> {
    let check = check(&log_of_cases(case), &read_model(&bpmn(chains, ""))).unwrap();
    let deviations = check
        .moves(0)
        .into_iter()
        .filter_map(|own| check.deviation_of(own));
    deviations.map(|deviation| deviation.sentence()).collect()
}

#[test]
fn each_kind_of_deviation_has_its_sentence() {
    assert_eq!(sentences(SEQUENCE, "a c d"), ["b was skipped"]);
    assert_eq!(sentences(SEQUENCE, "a b c"), ["d was skipped at the end"]);
    assert_eq!(sentences(SEQUENCE, "a b b c d"), ["b happened again"]);
    assert_eq!(sentences(SEQUENCE, "a b z c d"), ["z is not in the model"]);
    assert_eq!(
        sentences(SEQUENCE, "d a b c"),
        ["d happened out of order, too early"]
    );
    assert_eq!(
        sentences(SEQUENCE, "b c d a"),
        ["a happened out of order, too late"]
    );
    let choice = "start x1 a b end; x1 c d end";
    assert_eq!(sentences(choice, "a d b"), ["d happened when not allowed"]);
}

#[test]
fn a_skipped_choice_names_all_its_steps() {
    let choice = "start a x1 c x2 z end; x1 b x2";
    assert_eq!(sentences(choice, "a z"), ["b or c was skipped"]);
    let wider = format!("{choice}; x1 d x2");
    assert_eq!(
        sentences(&wider, "a z"),
        ["b or one of its 2 alternatives was skipped"]
    );
}

#[test]
fn fitness_is_one_minus_the_share_of_the_worst_cost() {
    let log = log("7: a b c; 3: a c");
    let check = check(&log, &read_model(&bpmn("start a b c end", ""))).unwrap();
    let totals = check.totals(&check.selected_variants(&Selection::all_cases(&log).cases));
    assert_eq!(totals.fitness(), Some(1.0 - 3.0 / (27.0 + 10.0 * 3.0)));
    assert_eq!(
        totals.sentence(),
        "7 of 10 cases fit the model (70 %); fitness 0.947"
    );
    assert_eq!(format_fitness(0.99999), "0.999");
}

#[test]
fn a_step_counts_its_matching_events_and_the_cases_that_deviate_there() {
    let log = log("5: a b c d; 3: a c d; 2: a b b b c d; 1: a c d b");
    let model = read_model(&bpmn(SEQUENCE, ""));
    let check = check(&log, &model).unwrap();
    let selected = check.selected_variants(&Selection::all_cases(&log).cases);
    let step = model
        .nodes
        .iter()
        .position(|node| node.name == "b")
        .unwrap();
    let frequencies = check.model_frequencies(&selected);
    assert_eq!(
        frequencies[&GraphElement::Node(NodeId::of_activity(step))].count,
        7
    );
    let mut flows = frequencies.iter().filter(|(element, _)| element.is_edge());
    assert!(flows.all(|(_, frequency)| frequency.count == 11));
    let expected = StepDeviations {
        cases: 6,
        skipped: 3,
        out_of_order: 1,
        extra: 2,
        has_alternatives: false,
    };
    assert_eq!(check.step_deviations(&selected), [(step, expected)].into());
    for deviation in check.deviations() {
        assert_eq!(check.step_of(deviation), Some(step));
    }
}

#[test]
fn a_path_deviates_into_an_extra_event_and_across_a_skip_or_a_hidden_deviation() {
    let log = log("5: a b c d; 3: a c d; 2: a b c z d");
    let check = check(&log, &read_model(&bpmn(SEQUENCE, ""))).unwrap();
    let selected = check.selected_variants(&Selection::all_cases(&log).cases);
    let marks = |hidden: &FixedBitSet| {
        let describe = |(element, cases): (GraphElement, u64)| {
            let activities = element.nodes().map(|node| node.activity().unwrap());
            let names = Vec::from_iter(activities.map(|own| log.activities()[own].as_str()));
            format!("{} {cases}", names.join("→"))
        };
        Vec::from_iter(
            check
                .deviating_cases_on_map(&selected, hidden)
                .into_iter()
                .map(describe),
        )
    };
    let mut hidden = FixedBitSet::with_capacity(log.activities().len());
    assert_eq!(marks(&hidden), ["z 2", "a→c 3", "c→z 2", "z→d 2"]);
    hidden.insert(log.activity_named("z").unwrap().index());
    assert_eq!(marks(&hidden), ["a→c 3", "c→d 2"]);
}

#[test]
fn a_case_that_only_stops_is_not_blamed_for_its_events() {
    let chains = "start a x1 b c d e end; x1 end";
    let skips = ["c", "d", "e"].map(|step| format!("{step} was skipped at the end"));
    assert_eq!(sentences(chains, "a b"), skips);
    let check = check(&log_of_cases("a b"), &read_model(&bpmn(chains, ""))).unwrap();
    assert_eq!(check.cost(0), 1);
    assert_eq!(check.cheaper_moves(0).unwrap()[1].kind(), MoveKind::Log);
}

#[test]
fn a_step_from_which_the_model_cannot_end_is_warned_of() {
    let model = read_model(&bpmn("start x1 a end; x1 b and1 end; x1 c and1", ""));
    let warnings = |cases: &str| check(&log_of_cases(cases), &model).unwrap().warnings;
    assert_eq!(
        warnings("a; b"),
        ["The model has \"b\", but in no run that reaches its end."]
    );
    assert!(warnings("a").is_empty());
}

#[test]
fn an_activity_of_the_map_counts_the_cases_that_skip_it() {
    let log = log("5: a b c d; 3: a c d; 1: a c d b");
    let check = check(&log, &read_model(&bpmn(SEQUENCE, ""))).unwrap();
    let selected = check.selected_variants(&Selection::all_cases(&log).cases);
    assert_eq!(
        check.skipping_cases_on_map(&selected),
        [(NodeId::of_activity(1), 3)].into()
    );
}
