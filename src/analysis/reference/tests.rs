//! Checks logs against models through the requests that the window and the command line send.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;

use crate::analysis::document::conformance::{
    CheckedModelRequest, ConformanceReport, ConformanceRequest,
};
use crate::analysis::testing::{document, request, view};
use crate::analysis::{Document, LogRequest, tree_export};
use crate::conformance::testing::{bpmn, check, log_of_cases, random_tree, read_model};
use crate::conformance::{ConformanceCondition, ReferenceModel, StepLink};
use crate::filter::{Filter, Filters};
use crate::formats::writing;
use crate::graph::{ProcessTree, TreeKind};
use crate::log::testing::{log, log_of, random_log};
use crate::support::job::Job;
use crate::support::timings::Timings;

/// A random case has at most this many events.
const MAX_CASE_LENGTH: usize = 2;

type Language = BTreeSet<Vec<usize>>;

fn reference(chains: &str) -> ReferenceModel {
    ReferenceModel::new("model".to_owned(), bpmn(chains, "").into_bytes())
}

fn with_model(model: ReferenceModel, others: &[Filter]) -> Filters {
    let mut filters = Filters(others.to_vec());
    filters.set_model(model);
    filters
}

fn report(document: &Arc<Document>, filters: &Filters) -> ConformanceReport {
    let filters = filters.clone();
    let request = ConformanceRequest { filters };
    request.answer(document, &Job::default()).unwrap()
}

fn sentences(report: &ConformanceReport) -> Vec<String> {
    let rows = report.deviations.iter();
    Vec::from_iter(rows.map(|row| format!("{} {}", row.deviation.sentence(), row.cases)))
}

fn interleavings(first: &[usize], second: &[usize]) -> Language {
    let mut all = Language::new();
    for (own, other) in [(first, second), (second, first)] {
        let Some((&head, rest)) = own.split_first() else {
            return [other.to_vec()].into();
        };
        let tails = interleavings(rest, other).into_iter();
        all.extend(tails.map(|tail| [vec![head], tail].concat()));
    }
    all
}

/// Returns all runs of the tree with at most `max_length` activities, from the definitions.
fn language(tree: &ProcessTree, max_length: usize) -> Language {
    let combined =
        |these: &Language, those: &Language, join: fn(&[usize], &[usize]) -> Language| {
            let pairs = these
                .iter()
                .flat_map(|this| those.iter().map(move |that| (this, that)));
            let short = pairs.filter(|(this, that)| this.len() + that.len() <= max_length);
            Language::from_iter(short.flat_map(|(this, that)| join(this, that)))
        };
    let in_turn = |first: &[usize], second: &[usize]| Language::from([[first, second].concat()]);
    let mut children = tree
        .children
        .iter()
        .map(|child| language(child, max_length));
    let mut runs = match tree.kind {
        TreeKind::Silent => return [Vec::new()].into(),
        TreeKind::Activity(index) => return [vec![index]].into(),
        _ => children.next().unwrap(),
    };
    if tree.kind == TreeKind::Loop {
        let again = combined(&children.flatten().collect(), &runs, in_turn);
        for _ in 0..max_length {
            runs = &runs | &combined(&runs, &again, in_turn);
        }
        return runs;
    }
    for child in children {
        runs = match tree.kind {
            TreeKind::Sequence => combined(&runs, &child, in_turn),
            TreeKind::Choice => &runs | &child,
            TreeKind::Parallel => combined(&runs, &child, interleavings),
            _ => &(&runs | &child) | &combined(&runs, &child, interleavings),
        };
    }
    runs
}

/// Counts the insertions and deletions that turn one sequence into the other.
fn distance(first: &[usize], second: &[usize]) -> usize {
    match (first.split_first(), second.split_first()) {
        (Some((a, these)), Some((b, those))) if a == b => distance(these, those),
        (Some((_, these)), Some((_, those))) => {
            1 + distance(these, second).min(distance(first, those))
        }
        _ => first.len() + second.len(),
    }
}

#[test]
fn a_random_tree_has_the_costs_of_its_language_as_ptml_as_bpmn_and_as_pnml() {
    let names = ["a", "b", "c"].map(str::to_owned);
    let job = &Job::default();
    let mut checked_trees = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let tree = random_tree(names.len(), 3, rng);
        let Some(shortest) = language(&tree, 2).iter().map(Vec::len).min() else {
            continue;
        };
        checked_trees += 1;
        // No longer run can be nearer to a random case than the shortest run is.
        let runs = language(&tree, 2 * MAX_CASE_LENGTH + shortest);
        let mut cases = Vec::from_iter((0..6).map(|_| {
            Vec::from_iter((0..rng.usize(1..=MAX_CASE_LENGTH)).map(|_| rng.usize(..names.len())))
        }));
        cases.extend(rng.choose_multiple(runs.iter().filter(|run| !run.is_empty()).cloned(), 6));
        let named = |case: &Vec<usize>| case.iter().map(|&own| names[own].clone()).collect();
        let log = log_of(cases.iter().map(named));

        let mut files = [Vec::new(), Vec::new(), Vec::new()];
        let [ptml, bpmn, pnml] = &mut files;
        writing::ptml::write(&tree, "tree", &|index| names[index].clone(), ptml).unwrap();
        tree_export::write_bpmn(&tree, "tree", &names, job, bpmn).unwrap();
        tree_export::write_pnml(&tree, "tree", &names, job, pnml).unwrap();
        for file in files {
            let check = check(&log, &read_model(str::from_utf8(&file).unwrap())).unwrap();
            for (index, case) in cases.iter().enumerate() {
                let nearest = match runs.contains(case) {
                    true => 0,
                    false => runs.iter().map(|run| distance(case, run)).min().unwrap(),
                };
                let cost = check.cost(check.variant_of(index)) as usize;
                assert_eq!(cost, nearest, "seed {seed}: {case:?}");
            }
        }
    }
    assert!(checked_trees > 60, "{checked_trees}");
}

#[test]
fn every_case_fits_the_tree_mined_at_noise_0_and_only_ticked_variants_fit_theirs() {
    for seed in 0..25 {
        let rng = &mut Rng::with_seed(seed);
        let document = document(random_log(rng));
        let job = &Job::default();
        let mut whole = request(&[]);
        whole.layout.noise = 0.0;
        let mined = document.mined_reference(&whole, job).unwrap();
        assert_eq!(
            report(&document, &with_model(mined, &[])).totals.total_cost,
            0
        );

        let variants = document.log().variants();
        let ticked = rng.choose_multiple(variants, variants.len().div_ceil(2));
        let sequences = ticked
            .iter()
            .map(|own| document.names_of(&own.activities))
            .collect();
        let filters = Filters(vec![Filter::Variants { sequences }]);
        let exact = document.reference_of_variants(&filters, job).unwrap();
        let fitting = report(&document, &with_model(exact, &[]))
            .totals
            .fitting_cases;
        assert_eq!(
            fitting,
            ticked.iter().map(|own| own.cases).sum::<u64>(),
            "seed {seed}"
        );
    }
}

#[test]
fn the_filter_of_a_deviation_keeps_the_cases_and_the_times_that_its_row_states() {
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let random_case = |_| {
            let activities = (0..rng.usize(1..7)).map(|_| rng.char('a'..='e').to_string());
            activities.collect()
        };
        let document = document(log_of((0..40).map(random_case)));
        let [activity, key] = ["e", "team"].map(str::to_owned);
        let steps = [
            vec![],
            vec![Filter::Drop { activity }],
            vec![Filter::JoinRepeats],
            vec![Filter::Perspective { key }],
        ];
        let filters = with_model(
            reference("start a x1 b x2 d end; x1 c x2"),
            &steps[seed as usize % 4],
        );
        let shown = document
            .reshaped(&filters, &Job::default(), &mut Timings::default())
            .unwrap();
        let median_of = |filter: Filter| {
            let figures = shown
                .key_figures(&filters.and(filter), &Job::default())
                .unwrap();
            figures.median_seconds
        };
        for row in report(&document, &filters).deviations {
            let filter = filters.on_checked_events(ConformanceCondition::Has(row.deviation));
            let kept = view(&document, &request(&filters.and(filter.clone())));
            assert_eq!(kept.summary.cases(), row.cases, "seed {seed}");
            assert_eq!(median_of(filter.clone()), row.median, "seed {seed}");
            assert_eq!(
                median_of(filter.inverted()),
                row.median_of_others,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_filter_aligns_nothing_again_and_moves_nothing_in_the_model() {
    let document = document(log("5: a b c; 3: a c"));
    let filters = with_model(reference("start a b c end"), &[]);
    let deviating = filters.and(filters.on_checked_events(ConformanceCondition::Deviates));
    let [before, after] = [filters, deviating].map(|filters| {
        let request = CheckedModelRequest { filters };
        request.answer(&document, &Job::default()).unwrap()
    });
    assert!(Arc::ptr_eq(&before.report.check, &after.report.check));
    assert_eq!(
        (before.report.totals.cases, after.report.totals.cases),
        (8, 3)
    );
    for (old, new) in before.scene.nodes.iter().zip(&after.scene.nodes) {
        assert_eq!(old.rect, new.rect);
    }
}

#[test]
fn a_loose_spelling_is_linked_only_where_no_exact_one_is() {
    let filters = with_model(reference("start Pay Ship end"), &[]);
    let report = report(&document(log_of_cases("Pay ship; PAY ship")), &filters);
    assert_eq!(
        sentences(&report),
        ["PAY is not in the model 1", "Pay was skipped 1"]
    );
    assert_eq!(
        report.check.notes,
        ["\"ship\" counts as the step \"Ship\"."]
    );
}

#[test]
fn the_users_links_and_unrecorded_steps_decide_what_deviates() {
    let document = document(log("2: a settle"));
    let mut model = reference("start a file pay end");
    let unlinked = report(&document, &with_model(model.clone(), &[]));
    assert_eq!(unlinked.totals.total_cost, 6);
    assert!(unlinked.check.warnings[0].contains("\"file\", \"pay\""));

    let [activity, step] = ["settle", "pay"].map(str::to_owned);
    model.links.add(StepLink { activity, step });
    model.links.unrecorded.insert("file".to_owned());
    let before = with_model(model, &[]);
    assert_eq!(report(&document, &before).totals.total_cost, 0);

    let mut renamed = request(&before);
    renamed
        .filters
        .rename(["settle".to_owned()].into(), "close".to_owned());
    renamed.follow_reshaping(&before, document.activity_names());
    assert_eq!(report(&document, &renamed.filters).totals.total_cost, 0);
}

#[test]
fn dropping_an_activity_of_the_model_is_warned_of() {
    let activity = "b".to_owned();
    let filters = with_model(reference("start a b end"), &[Filter::Drop { activity }]);
    let report = report(&document(log("2: a b")), &filters);
    assert_eq!(sentences(&report), ["b was skipped at the end 2"]);
    assert!(report.check.warnings[0].contains("dropped events are missed"));
}

#[test]
fn a_map_says_so_and_stays_if_its_model_cannot_be_checked() {
    let filters = with_model(reference("start x1 a and1 end; x1 b and1"), &[]);
    let map = view(&document(log("2: a b")), &request(&filters));
    assert_eq!(map.summary.cases(), 2);
    assert!(map.scene.omissions[0].contains("can't reach its end"));
}
