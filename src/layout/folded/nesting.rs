//! Connectors in sets that don't cross within themselves, and the side of the spine for each set.

use std::cmp::Reverse;

use crate::support::job::{Cancelled, Job};

/// The two blocks of a connector, the earlier first.
pub(super) type Span = (usize, usize);

pub(super) fn cross((a, b): Span, (c, d): Span) -> bool {
    (a < c && c < b && b < d) || (c < a && a < d && d < b)
}

/// By connector: its side, and the number of its set among those of that side.
pub(super) fn share(spans: &[Span], job: &Job) -> Result<Vec<(usize, usize)>, Cancelled> {
    let (mut left, mut sets, mut set_of) =
        (Vec::from_iter(0..spans.len()), 0, vec![0; spans.len()]);
    while !left.is_empty() {
        job.check()?;
        let mut is_taken = largest_nested(
            &left
                .iter()
                .map(|&index| spans[index])
                .collect::<Vec<Span>>(),
        )
        .into_iter();
        left.extract_if(.., |_| is_taken.next() == Some(true))
            .for_each(|index| set_of[index] = sets);
        sets += 1;
    }
    let mut crossings = vec![vec![0_i64; sets]; sets];
    for a in (0..spans.len()).filter(|&a| set_of[a] > 0) {
        job.check()?;
        for b in (0..spans.len()).filter(|&b| set_of[b] < set_of[a] && cross(spans[a], spans[b])) {
            crossings[set_of[a]][set_of[b]] += 1;
            crossings[set_of[b]][set_of[a]] += 1;
        }
    }
    // Each set takes the side on which it crosses less, first among the sets before it and then among all.
    let lean = |set: usize, sides: &[usize]| {
        sides
            .iter()
            .zip(&crossings[set])
            .map(|(&side, count)| [*count, -count][side])
            .sum::<i64>()
    };
    let mut sides: Vec<usize> = Vec::new();
    (0..sets).for_each(|set| sides.push(usize::from(lean(set, &sides) > 0)));
    while let Some(set) = (0..sets).find(|&set| [1, -1][sides[set]] * lean(set, &sides) > 0) {
        sides[set] = 1 - sides[set];
    }
    let numbers: Vec<usize> = (0..sets)
        .map(|set| {
            sides[..set]
                .iter()
                .filter(|&&side| side == sides[set])
                .count()
        })
        .collect();
    Ok(set_of
        .into_iter()
        .map(|set| (sides[set], numbers[set]))
        .collect())
}

/// The paper's dynamic program, over the blocks at which a connector ends. Says of each whether it is in the set.
pub(super) fn largest_nested(spans: &[Span]) -> Vec<bool> {
    let mut order: Vec<usize> = (0..spans.len()).collect();
    order.sort_by_key(|&index| (spans[index].0, Reverse(spans[index].1)));
    let mut ends: Vec<usize> = spans.iter().map(|span| span.1).collect();
    ends.sort_unstable();
    ends.dedup();
    // For the connector at a place in the order: the number of its end, and the first that starts there or later.
    let about = |place: usize| {
        let end = spans[order[place]].1;
        (
            ends.partition_point(|&other| other < end),
            order.partition_point(|&other| spans[other].0 < end),
        )
    };
    // `most[place][end]` is the most connectors from that place on that are nested, and end there or earlier.
    let width = ends.len();
    let mut most = vec![0_u32; (spans.len() + 1) * width];
    for place in (0..spans.len()).rev() {
        let (own_end, after) = about(place);
        let (row, later) = most[place * width..].split_at_mut(width);
        row.copy_from_slice(&later[..width]);
        let (within, beyond) = (later[own_end], &later[(after - place - 1) * width..]);
        row.iter_mut()
            .zip(beyond)
            .skip(own_end)
            .for_each(|(best, beyond)| *best = (*best).max(within + beyond + 1));
    }
    let (mut is_taken, mut pending) = (
        vec![false; spans.len()],
        Vec::from_iter(width.checked_sub(1).map(|end| (0, end))),
    );
    while let Some((place, end)) = pending.pop() {
        if most[place * width + end] == 0 {
            continue;
        } else if most[place * width + end] == most[(place + 1) * width + end] {
            pending.push((place + 1, end));
        } else {
            let (own_end, after) = about(place);
            is_taken[order[place]] = true;
            pending.extend([(place + 1, own_end), (after, end)]);
        }
    }
    is_taken
}
