use std::collections::BTreeSet;

use super::*;
use crate::log::ActivityId;
use crate::log::testing::{log, random_log};

/// The order of branches does not count.
fn spelled(tree: &Tree, name: &dyn Fn(usize) -> String) -> String {
    let mut children: Vec<String> = tree
        .children
        .iter()
        .map(|child| spelled(child, name))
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

fn mined(variants: &str, noise: f64) -> String {
    let log = log(variants);
    spelled(
        &mine(
            log.variants(),
            log.activities().len(),
            noise,
            &Job::default(),
        )
        .unwrap(),
        &|index| log.activities()[index].clone(),
    )
}

/// Every place at which the tree can stop if it starts at `from`.
fn stops(tree: &Tree, trace: &[usize], from: usize) -> BTreeSet<usize> {
    let then = |starts: &BTreeSet<usize>, next: &Tree| {
        starts
            .iter()
            .flat_map(|&start| stops(next, trace, start))
            .collect::<BTreeSet<usize>>()
    };
    match tree.kind {
        TreeKind::Silent => [from].into(),
        TreeKind::Activity(index) => (trace.get(from) == Some(&index))
            .then_some(from + 1)
            .into_iter()
            .collect(),
        TreeKind::Sequence => tree
            .children
            .iter()
            .fold([from].into(), |starts, child| then(&starts, child)),
        TreeKind::Choice => tree
            .children
            .iter()
            .flat_map(|child| stops(child, trace, from))
            .collect(),
        TreeKind::Loop => {
            let mut found = stops(&tree.children[0], trace, from);
            loop {
                let more: BTreeSet<usize> = tree.children[1..]
                    .iter()
                    .flat_map(|redo| then(&then(&found, redo), &tree.children[0]))
                    .collect();
                if more.is_subset(&found) {
                    return found;
                }
                found.extend(more);
            }
        }
        TreeKind::Parallel | TreeKind::Or => {
            let fits = |child: &Tree, steps: &[usize]| {
                let own: Vec<usize> = steps
                    .iter()
                    .copied()
                    .filter(|&step| child.activities().any(|other| other == step))
                    .collect();
                stops(child, &own, 0).contains(&own.len())
            };
            let last = from
                + trace[from..]
                    .iter()
                    .take_while(|&&step| tree.activities().any(|other| other == step))
                    .count();
            (from..=last)
                .filter(|&stop| {
                    tree.children
                        .iter()
                        .all(|child| fits(child, &trace[from..stop]))
                })
                .collect()
        }
    }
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
fn noise_takes_out_what_is_rare() {
    let variants = "100: a b c; 1: a b; 1: b c a b c";
    assert_eq!(mined(variants, 0.2), "Sequence(a b c)");
    assert_ne!(mined(variants, 0.0), "Sequence(a b c)");
}

#[test]
fn without_noise_every_trace_fits_and_with_it_no_activity_comes_twice() {
    for seed in 0..150 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let log = random_log(&mut rng);
        let tree = |noise: f64| {
            mine(
                log.variants(),
                log.activities().len(),
                noise,
                &Job::default(),
            )
            .unwrap()
        };
        let (exact, noise) = (tree(0.0), rng.f64());
        for variant in log.variants() {
            let trace: Vec<usize> = variant
                .activities
                .iter()
                .map(|activity| activity.index())
                .collect();
            assert!(
                stops(&exact, &trace, 0).contains(&trace.len()),
                "seed {seed}"
            );
        }
        assert_eq!(tree(noise), tree(noise), "seed {seed}");
        assert_eq!(
            tree(noise).activities().count(),
            tree(noise).activities().collect::<BTreeSet<usize>>().len(),
            "seed {seed}"
        );
    }
}

/// A loop's body is a sequence, since one that starts and ends with the same activity can't be told from its log.
fn random_tree(activities: &[usize], forced: Option<TreeKind>, rng: &mut fastrand::Rng) -> Tree {
    let kinds = [
        TreeKind::Sequence,
        TreeKind::Choice,
        TreeKind::Parallel,
        TreeKind::Loop,
    ];
    if let [only] = activities {
        return Tree::leaf(TreeKind::Activity(*only), 0);
    }
    let kind = forced.unwrap_or(kinds[rng.usize(..if activities.len() > 2 { 4 } else { 3 })]);
    let (first, second) =
        activities.split_at(rng.usize(1 + usize::from(kind == TreeKind::Loop)..activities.len()));
    Tree::of(
        kind,
        vec![
            random_tree(
                first,
                (kind == TreeKind::Loop).then_some(TreeKind::Sequence),
                rng,
            ),
            random_tree(second, None, rng),
        ],
        0,
    )
}

fn play(tree: &Tree, rng: &mut fastrand::Rng) -> Vec<ActivityId> {
    let children = &tree.children;
    match tree.kind {
        TreeKind::Activity(index) => vec![ActivityId(index as u32)],
        TreeKind::Sequence => children.iter().flat_map(|child| play(child, rng)).collect(),
        TreeKind::Choice => play(&children[rng.usize(..children.len())], rng),
        TreeKind::Loop if rng.bool() => [
            play(&children[0], rng),
            play(&children[rng.usize(1..children.len())], rng),
            play(&children[0], rng),
        ]
        .concat(),
        TreeKind::Loop => play(&children[0], rng),
        _ => children.iter().fold(Vec::new(), |mut trace, child| {
            let steps = play(child, rng);
            let mut places: Vec<usize> = steps.iter().map(|_| rng.usize(..=trace.len())).collect();
            places.sort_unstable();
            steps
                .into_iter()
                .zip(places)
                .rev()
                .for_each(|(step, place)| trace.insert(place, step));
            trace
        }),
    }
}

#[test]
fn a_tree_without_repeats_or_silent_steps_is_found_again_from_its_complete_log() {
    for seed in 0..120 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let tree = random_tree(&Vec::from_iter(0..rng.usize(1..8)), None, &mut rng);
        let variants: Vec<Variant> = (0..1_500)
            .map(|_| Variant {
                activities: play(&tree, &mut rng),
                cases: 1,
            })
            .collect();
        let found = mine(&variants, 8, 0.0, &Job::default()).unwrap();
        assert_eq!(
            spelled(&found, &|index| index.to_string()),
            spelled(&tree, &|index| index.to_string()),
            "seed {seed}"
        );
    }
}
