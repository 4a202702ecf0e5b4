//! The inductive miner with filtering of infrequent behaviour (Leemans, Fahland and van der Aalst 2013).
//!
//! At noise 0, every trace of the log fits the tree. Each activity is at most one leaf.

mod cuts;
mod follows;
mod splits;
#[cfg(test)]
mod tests;

use fixedbitset::FixedBitSet;
use foldhash::{HashMap, HashSet};

use self::follows::{Edge, Follows};
use crate::graph::{Tree, TreeKind};
use crate::log::Variant;
use crate::support::job::{Cancelled, Job};

/// Below this depth, what is left of a log may happen in any order. Such a tree can still be written and read again.
const MAX_LEVELS: usize = 300;
/// The pairs of activities that the search for a concurrent activity may look at, in the whole tree.
const BUDGET: u64 = 20_000_000_000;

/// With their cases.
type Traces = Vec<(Vec<u32>, u64)>;

/// Distinct traces over activities that are numbered from 0, and all of which occur.
struct SubLog {
    traces: Traces,
    /// Each activity's index in the whole log, rising.
    names: Vec<usize>,
}

/// `noise` is from 0 to 1.
pub(crate) fn mine(
    variants: &[Variant],
    activity_count: usize,
    noise: f64,
    job: &Job,
) -> Result<Tree, Cancelled> {
    let traces = variants.iter().map(|variant| {
        (
            variant
                .activities
                .iter()
                .map(|activity| activity.0)
                .collect(),
            variant.cases,
        )
    });
    let log = SubLog::new(traces.collect(), &Vec::from_iter(0..activity_count));
    Miner {
        noise: noise.clamp(0.0, 1.0),
        job,
        budget: BUDGET,
    }
    .tree(log, 0)
}

impl SubLog {
    /// `names` are those of the numbers that the traces have now.
    fn new(traces: Traces, names: &[usize]) -> Self {
        let mut merged: HashMap<Vec<u32>, u64> = HashMap::default();
        traces
            .into_iter()
            .for_each(|(trace, cases)| *merged.entry(trace).or_default() += cases);
        // Their order is that of a hash, and nothing that is mined depends on it.
        let mut traces = Vec::from_iter(merged);
        let mut occurs = FixedBitSet::with_capacity(names.len());
        occurs.extend(
            traces
                .iter()
                .flat_map(|(trace, _)| trace)
                .map(|&step| step as usize),
        );
        let mut numbers = vec![0; names.len()];
        (0..)
            .zip(occurs.ones())
            .for_each(|(new, old)| numbers[old] = new);
        traces
            .iter_mut()
            .flat_map(|(trace, _)| trace)
            .for_each(|step| *step = numbers[*step as usize]);
        Self {
            traces,
            names: occurs.ones().map(|old| names[old]).collect(),
        }
    }

    fn cases(&self) -> u64 {
        self.traces.iter().map(|(_, cases)| cases).sum()
    }
}

struct Miner<'a> {
    noise: f64,
    job: &'a Job,
    budget: u64,
}

impl Miner<'_> {
    fn tree(&mut self, mut log: SubLog, level: usize) -> Result<Tree, Cancelled> {
        self.job.check()?;
        let cases = log.cases();
        if log.names.is_empty() {
            return Ok(Tree::leaf(TreeKind::Silent, cases));
        }
        if let Some(empty) = log.traces.iter().position(|(trace, _)| trace.is_empty()) {
            let skipped = log.traces.swap_remove(empty).1;
            if skipped as f64 > self.noise * cases as f64 {
                return Ok(Tree::of(
                    TreeKind::Choice,
                    vec![
                        Tree::leaf(TreeKind::Silent, skipped),
                        self.tree(log, level + 1)?,
                    ],
                    cases,
                ));
            }
        }
        let (cases, events) = (
            log.cases(),
            log.traces
                .iter()
                .map(|(trace, cases)| trace.len() as u64 * cases)
                .sum::<u64>(),
        );
        // One activity is a loop only if its repeats are more than noise.
        if log.names.len() == 1 && 0.5 - cases as f64 / (events + cases) as f64 <= self.noise / 2.0
        {
            return Ok(Tree::leaf(TreeKind::Activity(log.names[0]), events));
        }
        let counts = follows::count_edges(&log);
        let graph = Follows::new(log.names.len(), &counts, 0.0);
        if level >= MAX_LEVELS && events > cases {
            return self.silent_loop(&log, &|_, _| true, level);
        }
        let filtered = || {
            (self.noise > 0.0)
                .then(|| cuts::find(&Follows::new(log.names.len(), &counts, self.noise)))
                .flatten()
        };
        let cut = match cuts::find(&graph).or_else(filtered) {
            Some(cut) => Some(cut),
            None => self.concurrent_activity(&log, &graph)?.map(|activity| {
                let mut alone = FixedBitSet::with_capacity(log.names.len());
                alone.insert(activity);
                (TreeKind::Parallel, vec![&graph.nodes ^ &alone, alone])
            }),
        };
        let Some(cut) = cut else {
            return self.fall_through(&log, &graph, level);
        };
        let parts = splits::split(&log, &cut);
        drop((log, graph, counts));
        // A branch that the filter has left without a trace is no way to skip the others.
        let children = parts
            .into_iter()
            .filter(|part| !part.traces.is_empty())
            .map(|part| self.tree(part, level + 1));
        Ok(Tree::of(cut.0, children.collect::<Result<_, _>>()?, cases))
    }

    /// The first fall-throughs: an activity that every trace has once, or one without which there is a cut.
    fn concurrent_activity(
        &mut self,
        log: &SubLog,
        graph: &Follows,
    ) -> Result<Option<usize>, Cancelled> {
        let size = log.names.len();
        let is_once_in_each = |&activity: &usize| {
            log.traces.iter().all(|(trace, _)| {
                trace
                    .iter()
                    .filter(|&&step| step as usize == activity)
                    .count()
                    == 1
            })
        };
        if size < 2 {
            return Ok(None);
        } else if let Some(activity) = (0..size).find(is_once_in_each) {
            return Ok(Some(activity));
        }
        // One pass finds, for every activity, the edges that its absence would make.
        let mut bridges: Vec<HashSet<Edge>> = vec![HashSet::default(); size];
        for (trace, _) in &log.traces {
            let mut runs = trace.clone();
            runs.dedup();
            for (at, &activity) in runs.iter().enumerate() {
                bridges[activity as usize].insert((
                    at.checked_sub(1).map(|before| runs[before]),
                    runs.get(at + 1).copied(),
                ));
            }
        }
        for (activity, bridges) in bridges.into_iter().enumerate() {
            self.job.check()?;
            let Some(left) = self.budget.checked_sub((size * size) as u64) else {
                break;
            };
            self.budget = left;
            if cuts::find(&graph.without(activity, &Vec::from_iter(bridges))).is_some() {
                return Ok(Some(activity));
            }
        }
        Ok(None)
    }

    /// The last fall-throughs: traces start over between an end and a start, or before any start, or at every step.
    fn fall_through(
        &mut self,
        log: &SubLog,
        graph: &Follows,
        level: usize,
    ) -> Result<Tree, Cancelled> {
        let [starts, ends] =
            [&graph.starts, &graph.ends].map(|set| move |step: u32| set[step as usize]);
        let rules: [&dyn Fn(u32, u32) -> bool; 3] =
            [&|a, b| ends(a) && starts(b), &|_, b| starts(b), &|_, _| {
                true
            }];
        let applies = |rule: &&dyn Fn(u32, u32) -> bool| {
            log.traces
                .iter()
                .any(|(trace, _)| trace.windows(2).any(|pair| rule(pair[0], pair[1])))
        };
        self.silent_loop(
            log,
            rules.into_iter().find(applies).unwrap_or(rules[2]),
            level,
        )
    }

    fn silent_loop(
        &mut self,
        log: &SubLog,
        starts_over: &dyn Fn(u32, u32) -> bool,
        level: usize,
    ) -> Result<Tree, Cancelled> {
        let rounds = log.traces.iter().flat_map(|(trace, cases)| {
            trace
                .chunk_by(|&a, &b| !starts_over(a, b))
                .map(|round| (round.to_vec(), *cases))
        });
        let rounds = SubLog::new(rounds.collect(), &log.names);
        let again = Tree::leaf(TreeKind::Silent, rounds.cases() - log.cases());
        Ok(Tree::of(
            TreeKind::Loop,
            vec![self.tree(rounds, level + 1)?, again],
            log.cases(),
        ))
    }
}
