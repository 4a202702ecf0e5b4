//! Checks the search against Dijkstra's algorithm on all states of random nets.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use pathfinding::prelude::{bfs_reach, dijkstra};

use super::*;
use crate::graph::{Marking, NetTransition, PlaceId};

const ACTIVITIES: usize = 4;
const MAX_LISTED_MARKINGS: usize = 400;

/// Activities are the steps of the same number, unless a test says otherwise.
fn own_steps(count: usize) -> Vec<Vec<usize>> {
    (0..count).map(|step| vec![step]).collect()
}

fn net_with_places(count: u32) -> PetriNet {
    PetriNet {
        place_names: (0..count).map(|place| format!("p{place}")).collect(),
        initial: marking(&[0]),
        finals: vec![marking(&[1])],
        ..PetriNet::default()
    }
}

fn marking(places: &[u32]) -> Marking {
    Marking::of(places.iter().copied().map(PlaceId))
}

fn transition(step: Option<usize>, inputs: &[u32], outputs: &[u32]) -> NetTransition {
    NetTransition {
        step,
        inputs: marking(inputs),
        outputs: marking(outputs),
        ..NetTransition::default()
    }
}

fn align_one(net: &PetriNet, count: usize, sequence: &[ActivityId]) -> Result<u32, CheckError> {
    let aligned = align(net, &own_steps(count), &[sequence], &Job::default())?;
    Ok(aligned.alignments[0].cost)
}

/// It has weights, repeated labels, silent transitions, inhibitor and reset arcs, and no structure.
fn random_net(rng: &mut Rng) -> PetriNet {
    let place_count = rng.u32(2..8);
    let mut net = net_with_places(place_count);
    let random_places = |counts: &[usize], rng: &mut Rng| {
        let count = counts[rng.usize(..counts.len())];
        Vec::from_iter((0..count).map(|_| PlaceId(rng.u32(..place_count))))
    };
    net.initial = Marking::of(random_places(&[1, 1, 2, 3], rng));
    for _ in 0..rng.usize(2..11) {
        net.transitions.push(NetTransition {
            step: (rng.u8(..3) > 0).then(|| rng.usize(..=ACTIVITIES)),
            inputs: Marking::of(random_places(&[1, 1, 1, 2], rng)),
            outputs: Marking::of(random_places(&[0, 1, 1, 1, 1, 1, 2], rng)),
            inhibitors: random_places(&[0, 0, 0, 0, 0, 1], rng),
            resets: random_places(&[0, 0, 0, 0, 0, 1], rng),
            flows: Vec::new(),
        });
    }
    let reachable = Vec::from_iter(reachable_markings(&net).unwrap_or_default());
    net.finals = Vec::from_iter((0..rng.usize(1..3)).map(|_| match rng.choice(&reachable) {
        Some(reached) if rng.u8(..8) > 0 => reached.clone(),
        _ => Marking::of(random_places(&[0, 1], rng)),
    }));
    net
}

/// Returns `None` if there are too many to list.
fn reachable_markings(net: &PetriNet) -> Option<BTreeSet<Marking>> {
    let mut seen = BTreeSet::from([net.initial.clone()]);
    let mut stack = vec![net.initial.clone()];
    while let Some(marking) = stack.pop() {
        let enabled = net
            .transitions
            .iter()
            .filter(|own| own.is_enabled(&marking));
        let successors = enabled.map(|own| own.fire(&marking));
        stack.extend(successors.filter(|next| seen.insert(next.clone())));
        if seen.len() > MAX_LISTED_MARKINGS {
            return None;
        }
    }
    Some(seen)
}

fn brute_force_cost(net: &PetriNet, steps: &[Vec<usize>], sequence: &[ActivityId]) -> Option<u32> {
    let successors = |(marking, position): &(Marking, usize)| {
        let next = sequence.get(*position);
        let mut moves = Vec::from_iter(next.map(|_| ((marking.clone(), position + 1), 1)));
        for own in net.transitions.iter().filter(|own| own.is_enabled(marking)) {
            moves.push((
                (own.fire(marking), *position),
                u32::from(own.step.is_some()),
            ));
            if let (Some(activity), Some(step)) = (next, own.step)
                && steps[activity.index()].contains(&step)
            {
                moves.push(((own.fire(marking), position + 1), 0));
            }
        }
        moves
    };
    let is_goal = |(marking, position): &(Marking, usize)| {
        *position == sequence.len() && net.finals.contains(marking)
    };
    dijkstra(&(net.initial.clone(), 0), successors, is_goal).map(|(_, cost)| cost)
}

/// Says whether some complete run begins with these events.
fn is_valid_start(net: &PetriNet, steps: &[Vec<usize>], sequence: &[ActivityId]) -> bool {
    let successors = |(marking, position): &(Marking, usize)| {
        let mut states = Vec::new();
        for own in net.transitions.iter().filter(|own| own.is_enabled(marking)) {
            let advance = match (sequence.get(*position), own.step) {
                (Some(activity), Some(step)) if steps[activity.index()].contains(&step) => 1,
                (Some(_), Some(_)) => continue,
                _ => 0,
            };
            states.push((own.fire(marking), position + advance));
        }
        states
    };
    let mut reached = bfs_reach((net.initial.clone(), 0), successors);
    reached.any(|(marking, position)| position == sequence.len() && net.finals.contains(&marking))
}

/// Asserts that the moves are a run of the net that accounts for all events, and returns its cost.
#[track_caller]
fn replay(
    net: &PetriNet,
    steps: &[Vec<usize>],
    sequence: &[ActivityId],
    moves: &[AlignmentMove],
) -> u32 {
    let mut marking = net.initial.clone();
    let mut events = sequence.iter();
    let mut cost = 0;
    for &own in moves {
        let step = own.transition().and_then(|id| net.transition(id).step);
        match own {
            AlignmentMove::Sync(_) => {
                assert!(steps[events.next().unwrap().index()].contains(&step.unwrap()));
            }
            AlignmentMove::Log => cost += events.next().map(|_| 1).unwrap(),
            AlignmentMove::Model(_) => cost += u32::from(step.is_some()),
        }
        if let Some(id) = own.transition() {
            assert!(net.transition(id).is_enabled(&marking));
            marking = net.transition(id).fire(&marking);
        }
    }
    assert!(events.next().is_none() && net.finals.contains(&marking));
    cost
}

fn random_sequence(max_length: usize, rng: &mut Rng) -> Vec<ActivityId> {
    let length = rng.usize(..=max_length);
    Vec::from_iter((0..length).map(|_| ActivityId(rng.u32(..ACTIVITIES as u32))))
}

#[test]
fn costs_are_those_of_brute_force_on_random_nets() {
    let mut outcomes: BTreeMap<&str, u32> = BTreeMap::new();
    for seed in 0..3_000 {
        let rng = &mut Rng::with_seed(seed);
        let net = random_net(rng);
        if reachable_markings(&net).is_none() {
            continue;
        }
        let mut steps = own_steps(ACTIVITIES);
        for own in &mut steps {
            match rng.u8(..10) {
                0 => own.clear(),
                1 => *own = (0..=ACTIVITIES).filter(|_| rng.bool()).collect(),
                _ => {}
            }
        }
        let sequences = Vec::from_iter((0..5).map(|_| random_sequence(7, rng)));
        let borrowed = Vec::from_iter(sequences.iter().map(Vec::as_slice));
        let outcome = align(&net, &steps, &borrowed, &Job::default());
        let Some(shortest_run) = brute_force_cost(&net, &steps, &[]) else {
            assert!(
                matches!(outcome, Err(CheckError::NoCompleteRun { .. })),
                "seed {seed}"
            );
            *outcomes.entry("no run").or_default() += 1;
            continue;
        };
        let aligned = outcome.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_eq!(aligned.shortest_run, shortest_run, "seed {seed}");
        for (sequence, alignment) in sequences.iter().zip(&aligned.alignments) {
            let cost = Some(alignment.cost);
            assert_eq!(
                cost,
                brute_force_cost(&net, &steps, sequence),
                "seed {seed}"
            );
            assert_eq!(
                replay(&net, &steps, sequence, &alignment.moves),
                alignment.cost
            );
            let is_event = |own: &AlignmentMove| !matches!(own, AlignmentMove::Model(_));
            let moves = alignment.explaining_moves();
            let until_last_event =
                &moves[..moves.iter().rposition(is_event).map_or(0, |own| own + 1)];
            let is_free = |own: &AlignmentMove| match *own {
                AlignmentMove::Model(id) => net.transition(id).step.is_none(),
                other => other != AlignmentMove::Log,
            };
            replay(&net, &steps, sequence, moves);
            assert_eq!(
                until_last_event.iter().all(is_free),
                is_valid_start(&net, &steps, sequence),
                "seed {seed}"
            );
        }
        *outcomes.entry("aligned").or_default() += 1;
    }
    assert!(
        outcomes["aligned"] > 1_500 && outcomes["no run"] > 50,
        "{outcomes:?}"
    );
}

/// Each branch is a sequence of `length` activities of its own.
fn parallel_net(branches: u32, length: u32) -> PetriNet {
    let place = |branch: u32, position: u32| 2 + branch * (length + 1) + position;
    let mut net = net_with_places(place(branches, 0));
    let all_at = |position| Vec::from_iter((0..branches).map(|branch| place(branch, position)));
    net.add_transition(transition(None, &[0], &all_at(0)));
    net.add_transition(transition(None, &all_at(length), &[1]));
    for branch in 0..branches {
        for position in 0..length {
            let step = Some((branch * length + position) as usize);
            let before = place(branch, position);
            net.add_transition(transition(step, &[before], &[before + 1]));
        }
    }
    net
}

#[test]
fn twenty_parallel_branches_are_aligned_branch_by_branch() {
    let net = parallel_net(20, 3);
    let one_branch = parallel_net(1, 3);
    for seed in 0..30 {
        let rng = &mut Rng::with_seed(seed);
        let sequence = Vec::from_iter((0..60).map(|_| ActivityId(rng.u32(..60))));
        let cost_in = |branch: u32| {
            let own = sequence.iter().filter(|activity| activity.0 / 3 == branch);
            let own = Vec::from_iter(own.map(|activity| ActivityId(activity.0 % 3)));
            brute_force_cost(&one_branch, &own_steps(3), &own).unwrap()
        };
        assert_eq!(
            align_one(&net, 60, &sequence),
            Ok((0..20).map(cost_in).sum())
        );
    }
}

#[test]
fn an_alignment_does_not_depend_on_the_other_sequences() {
    let mut net = parallel_net(2, 2);
    net.add_transition(transition(None, &[1], &[0]));
    let rng = &mut Rng::with_seed(1);
    let sequences = Vec::from_iter((0..600).map(|_| random_sequence(20, rng)));
    let borrowed = Vec::from_iter(sequences.iter().map(Vec::as_slice));
    let aligned = |some: &[&[ActivityId]]| {
        let outcome = align(&net, &own_steps(ACTIVITIES), some, &Job::default());
        outcome.unwrap().alignments
    };
    let one_by_one = borrowed.iter().flat_map(|&sequence| aligned(&[sequence]));
    assert_eq!(aligned(&borrowed), Vec::from_iter(one_by_one));
}

#[test]
fn an_unbounded_net_is_refused_with_the_place_that_fills() {
    let mut net = net_with_places(3);
    net.add_transition(transition(Some(0), &[0], &[0, 2]));
    net.add_transition(transition(Some(1), &[0], &[1]));
    let place = "p2".to_owned();
    assert_eq!(
        align_one(&net, 2, &[]),
        Err(CheckError::Unbounded { place })
    );

    net.transitions[0].inhibitors.push(PlaceId(2));
    assert_eq!(align_one(&net, 2, &[]), Ok(1));
}

#[test]
fn a_net_that_cannot_end_is_refused_with_where_it_stops() {
    let mut net = net_with_places(4);
    net.add_transition(transition(Some(0), &[0], &[2]));
    net.add_transition(transition(Some(1), &[2, 3], &[1]));
    let stuck_in = vec!["p2".to_owned()];
    assert_eq!(
        align_one(&net, 2, &[]),
        Err(CheckError::NoCompleteRun { stuck_in })
    );
}

#[test]
fn a_search_past_the_limit_gives_no_cost() {
    // Silent transitions share a thousand tokens out among four places, in any way but the wanted.
    let mut net = net_with_places(5);
    net.initial.add(PlaceId(0), 1_000);
    for (from, to) in [
        (0, 2),
        (2, 3),
        (3, 4),
        (4, 0),
        (0, 3),
        (2, 4),
        (3, 0),
        (4, 2),
    ] {
        net.add_transition(transition(None, &[from], &[to]));
    }
    let outcome = align_one(&net, 0, &[]);
    assert!(
        matches!(outcome, Err(CheckError::TooManyStates { .. })),
        "{outcome:?}"
    );
}

#[test]
fn a_cancelled_job_ends_the_search() {
    let job = Job::default();
    job.cancel();
    let outcome = align(
        &parallel_net(2, 2),
        &own_steps(4),
        &[&[ActivityId(0)]],
        &job,
    );
    assert!(matches!(outcome, Err(CheckError::Cancelled(_))));
}
