//! Dividing a log among the parts of a cut. What does not fit a cut of the filtered graph is left out.

use super::cuts::Cut;
use super::{SubLog, Traces};
use crate::graph::TreeKind;

pub(super) fn split(log: &SubLog, (kind, parts): &Cut) -> Vec<SubLog> {
    let mut owners = vec![0; log.names.len()];
    for (number, part) in parts.iter().enumerate() {
        part.ones().for_each(|activity| owners[activity] = number);
    }
    let owner = |step: &u32| owners[*step as usize];
    let only = |steps: &[u32], part: usize| {
        steps
            .iter()
            .copied()
            .filter(|step| owner(step) == part)
            .collect::<Vec<u32>>()
    };
    let mut logs: Vec<Traces> = vec![Vec::new(); parts.len()];
    for (trace, cases) in &log.traces {
        let mut add = |part: usize, steps: Vec<u32>| logs[part].push((steps, *cases));
        match kind {
            TreeKind::Choice => {
                let mut counts = vec![0; parts.len()];
                trace.iter().for_each(|step| counts[owner(step)] += 1);
                let most = (0..parts.len())
                    .rev()
                    .max_by_key(|&part| counts[part])
                    .unwrap_or(0);
                add(most, only(trace, most));
            }
            TreeKind::Sequence => {
                let mut rest = trace.as_slice();
                for part in 0..parts.len() {
                    let own;
                    (own, rest) = rest.split_at(best_end(rest.iter().map(owner), part));
                    add(part, only(own, part));
                }
            }
            TreeKind::Loop => {
                let mut is_body_due = true;
                for run in trace.chunk_by(|a, b| owner(a) == owner(b)) {
                    if is_body_due && owner(&run[0]) != 0 {
                        add(0, Vec::new());
                    }
                    is_body_due = owner(&run[0]) != 0;
                    add(owner(&run[0]), run.to_vec());
                }
                if is_body_due {
                    add(0, Vec::new());
                }
            }
            _ => (0..parts.len()).for_each(|part| add(part, only(trace, part))),
        }
    }
    logs.into_iter()
        .map(|traces| SubLog::new(traces, &log.names))
        .collect()
}

/// Where to end a part of a sequence so that the fewest steps are lost: its own behind that, and later parts' before.
fn best_end(owners: impl Iterator<Item = usize>, part: usize) -> usize {
    let (mut gain, mut best) = (0, (0, 0));
    for (end, owner) in (1..).zip(owners) {
        gain += i64::from(owner == part) - i64::from(owner > part);
        best = if gain > best.0 { (gain, end) } else { best };
    }
    best.1
}
