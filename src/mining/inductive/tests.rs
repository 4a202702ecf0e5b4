//! Checks the miner on known logs, by replaying traces, and by rediscovering random trees.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::*;
use crate::log::testing::{log, random_log};
use crate::log::{ActivityId, EventLog};

/// Writes a tree as text. Children whose order has no meaning are sorted.
fn canonical_text(tree: &ProcessTree, name: &dyn Fn(usize) -> String) -> String {
    let mut children: Vec<String> = tree
        .children
        .iter()
        .map(|child| canonical_text(child, name))
        .collect();
    match tree.kind {
        TreeKind::Silent => return "τ".to_owned(),
        TreeKind::Activity(index) => return name(index),
        TreeKind::Sequence => {}
        TreeKind::Loop => children[1..].sort(),
        _ => children.sort(),
    }
    format!("{:?}({})", tree.kind, children.join(" "))
}

fn mine_log(log: &EventLog, noise: f64) -> ProcessTree {
    let activity_count = log.activities().len();
    mine(log.variants(), activity_count, noise, &Job::default())
        .unwrap()
        .tree
}

fn mined(variants: &str, noise: f64) -> String {
    let log = log(variants);
    let name = |index: usize| log.activities()[index].clone();
    canonical_text(&mine_log(&log, noise), &name)
}

fn fits(tree: &ProcessTree, trace: &[usize]) -> bool {
    replay(tree, trace, 0).contains(&trace.len())
}

/// Returns every position in the trace at which the tree can finish, if it begins at `start`.
fn replay(tree: &ProcessTree, trace: &[usize], start: usize) -> BTreeSet<usize> {
    let children = &tree.children;
    match tree.kind {
        TreeKind::Silent => [start].into(),
        TreeKind::Activity(index) if trace.get(start) == Some(&index) => [start + 1].into(),
        TreeKind::Activity(_) => BTreeSet::new(),
        TreeKind::Sequence => children.iter().fold([start].into(), |starts, child| {
            replay_from_each(child, trace, &starts)
        }),
        TreeKind::Choice => children
            .iter()
            .flat_map(|child| replay(child, trace, start))
            .collect(),
        TreeKind::Loop => replay_loop(&children[0], &children[1..], trace, start),
        TreeKind::Parallel | TreeKind::Or => replay_parallel(tree, trace, start),
    }
}

fn replay_from_each(
    tree: &ProcessTree,
    trace: &[usize],
    starts: &BTreeSet<usize>,
) -> BTreeSet<usize> {
    starts
        .iter()
        .flat_map(|&start| replay(tree, trace, start))
        .collect()
}

fn replay_loop(
    body: &ProcessTree,
    redo_parts: &[ProcessTree],
    trace: &[usize],
    start: usize,
) -> BTreeSet<usize> {
    let mut ends = replay(body, trace, start);
    loop {
        let count_before = ends.len();
        for redo in redo_parts {
            let after_redo = replay_from_each(redo, trace, &ends);
            ends.extend(replay_from_each(body, trace, &after_redo));
        }
        if ends.len() == count_before {
            return ends;
        }
    }
}

/// The children have no activity in common, so each one has to fit its projection of the segment.
fn replay_parallel(tree: &ProcessTree, trace: &[usize], start: usize) -> BTreeSet<usize> {
    let has =
        |tree: &ProcessTree, activity: usize| tree.activities().any(|other| other == activity);
    let fits_segment = |segment: &[usize]| {
        tree.children.iter().all(|child| {
            let mut projection = segment.to_vec();
            projection.retain(|&activity| has(child, activity));
            fits(child, &projection)
        })
    };
    let max_length = trace[start..]
        .iter()
        .take_while(|&&activity| has(tree, activity))
        .count();
    (start..=start + max_length)
        .filter(|&end| fits_segment(&trace[start..end]))
        .collect()
}

#[test]
fn each_cut_and_each_fall_through_gives_its_tree() {
    assert_eq!(
        mined("1: a b c d; 1: a c b d; 1: a e d", 0.0),
        "Sequence(a Choice(Parallel(b c) e) d)"
    );
    assert_eq!(mined("1: a b; 1: a b c a b", 0.0), "Loop(Sequence(a b) c)");
    assert_eq!(
        mined("1: a; 1: a b b", 0.0),
        "Sequence(a Choice(Loop(b τ) τ))"
    );
    assert_eq!(
        mined("1: a b c; 1: b c a; 1: c a b", 0.0),
        "Parallel(a b c)"
    );
    assert_eq!(
        mined("1: a b c a b c; 1: a b c", 0.0),
        "Loop(Sequence(a b c) τ)"
    );
}

#[test]
fn the_noise_threshold_removes_rare_behaviour() {
    let variants = "100: a b c; 1: a b; 1: b c a b c";
    assert_eq!(mined(variants, 0.2), "Sequence(a b c)");
    assert_ne!(mined(variants, 0.0), "Sequence(a b c)");
}

#[test]
fn without_noise_every_trace_fits_and_with_it_no_activity_comes_twice() {
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let log = random_log(&mut rng);
        let exact = mine_log(&log, 0.0);
        for variant in log.variants() {
            let trace: Vec<usize> = variant.activities.iter().map(|id| id.index()).collect();
            assert!(fits(&exact, &trace), "seed {seed}");
        }
        let noise = rng.f64();
        let filtered = mine_log(&log, noise);
        assert_eq!(filtered, mine_log(&log, noise), "seed {seed}");
        let distinct: BTreeSet<usize> = filtered.activities().collect();
        assert_eq!(filtered.activities().count(), distinct.len(), "seed {seed}");
    }
}

/// Builds a tree with each of the activities as one leaf, and with `operator` at its root if given.
///
/// A loop's body is a sequence, since a loop whose body starts and ends with the same activity
/// cannot be rediscovered from its log.
fn random_tree(activities: &[usize], operator: Option<TreeKind>, rng: &mut Rng) -> ProcessTree {
    if let [only] = activities {
        return ProcessTree::leaf(TreeKind::Activity(*only), 0);
    }
    let mut operators = vec![TreeKind::Sequence, TreeKind::Choice, TreeKind::Parallel];
    if activities.len() > 2 {
        operators.push(TreeKind::Loop);
    }
    let operator = operator.unwrap_or(operators[rng.usize(..operators.len())]);
    let is_loop = operator == TreeKind::Loop;
    let min_first_size = if is_loop { 2 } else { 1 };
    let (first, second) = activities.split_at(rng.usize(min_first_size..activities.len()));
    let children = vec![
        random_tree(first, is_loop.then_some(TreeKind::Sequence), rng),
        random_tree(second, None, rng),
    ];
    ProcessTree::of(operator, children, 0)
}

/// Plays out one trace of a tree. A loop repeats at most once.
fn random_trace(tree: &ProcessTree, rng: &mut Rng) -> Vec<ActivityId> {
    let children = &tree.children;
    let mut trace = Vec::new();
    match tree.kind {
        TreeKind::Activity(index) => trace.push(ActivityId(index as u32)),
        TreeKind::Sequence => {
            for child in children {
                trace.extend(random_trace(child, rng));
            }
        }
        TreeKind::Choice => trace = random_trace(&children[rng.usize(..children.len())], rng),
        TreeKind::Loop => {
            let repeats = rng.bool();
            trace = random_trace(&children[0], rng);
            if repeats {
                trace.extend(random_trace(&children[rng.usize(1..children.len())], rng));
                trace.extend(random_trace(&children[0], rng));
            }
        }
        _ => {
            for child in children {
                interleave(&mut trace, random_trace(child, rng), rng);
            }
        }
    }
    trace
}

/// Inserts the activities of `other` at random positions, and keeps their order.
fn interleave(trace: &mut Vec<ActivityId>, other: Vec<ActivityId>, rng: &mut Rng) {
    let mut positions: Vec<usize> = other.iter().map(|_| rng.usize(..=trace.len())).collect();
    positions.sort_unstable();
    for (activity, position) in other.into_iter().zip(positions).rev() {
        trace.insert(position, activity);
    }
}

#[test]
fn a_tree_without_duplicate_or_silent_leaves_is_rediscovered_from_its_complete_log() {
    for seed in 0..120 {
        let mut rng = Rng::with_seed(seed);
        let tree = random_tree(&Vec::from_iter(0..rng.usize(1..8)), None, &mut rng);
        let variants: Vec<Variant> = (0..1_500)
            .map(|_| Variant {
                activities: random_trace(&tree, &mut rng),
                cases: 1,
            })
            .collect();
        let found = mine(&variants, 8, 0.0, &Job::default()).unwrap().tree;
        assert_eq!(
            canonical_text(&found, &|index| index.to_string()),
            canonical_text(&tree, &|index| index.to_string()),
            "seed {seed}"
        );
    }
}

#[test]
fn a_tree_says_so_if_its_log_is_too_large_for_the_search() {
    let note_for = |activity_count: u32| {
        let around_a_ring = |first: u32| Variant {
            activities: [0, 1, 3, 4]
                .map(|step| ActivityId((first + step) % activity_count))
                .into(),
            cases: 1,
        };
        let variants = Vec::from_iter((0..activity_count).map(around_a_ring));
        let mined = mine(&variants, activity_count as usize, 0.0, &Job::default());
        mined.unwrap().coarseness_note()
    };
    assert_eq!(note_for(50), None);
    assert!(note_for(701).is_some());
}
