//! Links to offer, between nodes that have similar names and stand in similar places.
//!
//! Each pair of names with a related word gets a score. Nodes that are each other's best are
//! suggested first. One model often splits into several steps what another does in one, so an
//! unlinked node may then join the link of a node beside it.

mod flow;
mod names;
#[cfg(test)]
mod tests;
mod words;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use self::flow::ProcessFlow;
use self::flow::{FlowContext, surrounding_nodes};
use self::names::{NameIndex, NamePair};
use super::links::LinkableNode;
use super::{BySide, Link, Side};
use crate::graph::{NodeCategory, NodeId};

/// Names that are less similar than this share at most a short word.
const MIN_NAME_SIMILARITY: f64 = 0.05;
/// Names with the same words have a similarity of 1, up to rounding.
const EQUAL_NAME_SIMILARITY: f64 = 0.999;

// A score is the similarity of the names, plus these multiples of other values from 0 to 1.
const WORD_ORDER_WEIGHT: f64 = 0.6;
const NEIGHBOUR_WEIGHT: f64 = 0.2;
const UNIQUE_OBJECT_WEIGHT: f64 = 0.2;
const DISTANCE_WEIGHT: f64 = -1.0;
const MIN_MUTUAL_SCORE: f64 = 0.7;

// A node that joins another's link adds these to its score.
const JOINING_OBJECT_WEIGHT: f64 = 0.4;
const LINKED_NEIGHBOUR_BONUS: f64 = 0.5;
const MIN_JOINING_SCORE: f64 = 1.3;
/// A step that the other side has under the same name is seldom split up there, so a further link
/// to it needs a name this similar.
const MIN_SIMILARITY_BESIDE_NAMESAKE: f64 = 0.5;
/// A group grows by at most this many steps from its first link.
const JOINING_ROUNDS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Suggestion {
    pub(crate) link: Link,
    /// The similarity of the two names is from 0 to 1.
    pub(crate) similarity: f64,
}

pub(crate) struct LinkableProcess<'a> {
    pub(crate) nodes: Vec<LinkableNode<'a>>,
    pub(crate) flow: ProcessFlow,
}

/// Suggests links for the nodes that have none, the most similar names first.
pub(crate) fn suggest(
    processes: BySide<&LinkableProcess<'_>>,
    linked: &BTreeSet<Link>,
    rejected: &BTreeSet<Link>,
) -> Vec<Suggestion> {
    // Two logs record the same steps, so an activity that only one has is no part of another.
    let is_log = processes.map(|process| matches!(process.flow, ProcessFlow::Variants(_)));
    let rounds = if is_log.left && is_log.right {
        0
    } else {
        JOINING_ROUNDS
    };
    let mut suggestions = Vec::new();
    for category in [NodeCategory::Activity, NodeCategory::State] {
        let matcher = NodeMatcher::new(processes, category);
        for pair in matcher.new_pairs(linked, rounds) {
            suggestions.push(Suggestion {
                link: matcher.link(pair),
                similarity: matcher.names.similarity(pair),
            });
        }
    }
    // A rejected suggestion is not replaced by a worse one, so the list can be worked through.
    suggestions.retain(|suggestion| !rejected.contains(&suggestion.link));
    suggestions.sort_by(|a, b| b.similarity.total_cmp(&a.similarity));
    suggestions
}

/// The named nodes of one category on both sides.
struct NodeMatcher {
    nodes: BySide<Vec<NodeId>>,
    names: NameIndex,
    contexts: BySide<Vec<FlowContext>>,
}

#[derive(Clone, Copy)]
struct ScoredPair {
    pair: NamePair,
    score: f64,
}

impl NodeMatcher {
    fn new(processes: BySide<&LinkableProcess<'_>>, category: NodeCategory) -> Self {
        let named = processes.map(|process| {
            let mut nodes = process.nodes.clone();
            nodes.retain(|node| node.kind.category() == category && node.key().is_some());
            nodes
        });
        let nodes =
            BySide::from_fn(|side| Vec::from_iter(named[side].iter().map(|node| node.node)));
        let names =
            BySide::from_fn(|side| Vec::from_iter(named[side].iter().map(|node| node.name)));
        Self {
            contexts: BySide::from_fn(|side| processes[side].flow.contexts(&nodes[side])),
            names: NameIndex::new(names),
            nodes,
        }
    }

    fn link(&self, pair: NamePair) -> Link {
        BySide::from_fn(|side| self.nodes[side][pair[side]])
    }

    fn new_pairs(&self, linked: &BTreeSet<Link>, joining_rounds: usize) -> Vec<NamePair> {
        let best = self.best_pairs();
        let mut links = linked.clone();
        let mut pairs = Vec::new();

        let taken = linked_nodes(&links);
        for &ScoredPair { pair, score } in best.left.values() {
            let link = self.link(pair);
            let is_free = !taken.left.contains(&link.left) && !taken.right.contains(&link.right);
            if is_free && best.right[&pair.right].pair == pair && score >= MIN_MUTUAL_SCORE {
                links.insert(link);
                pairs.push(pair);
            }
        }

        let with_namesake = linked_nodes(&self.links_of_equal_names(&best, linked));
        for _ in 0..joining_rounds {
            let taken = linked_nodes(&links);
            let mut joining = BTreeSet::new();
            for side in Side::BOTH {
                for &scored in best[side].values() {
                    let link = self.link(scored.pair);
                    let is_accounted_for = with_namesake[side.opposite()]
                        .contains(&link[side.opposite()])
                        && self.names.similarity(scored.pair) < MIN_SIMILARITY_BESIDE_NAMESAKE;
                    if !taken[side].contains(&link[side])
                        && !is_accounted_for
                        && self.joining_score(side, scored, &links) >= MIN_JOINING_SCORE
                    {
                        joining.insert(scored.pair);
                    }
                }
            }
            links.extend(joining.iter().map(|&pair| self.link(pair)));
            pairs.extend(joining);
        }
        pairs
    }

    fn links_of_equal_names(
        &self,
        best: &BySide<BTreeMap<usize, ScoredPair>>,
        linked: &BTreeSet<Link>,
    ) -> BTreeSet<Link> {
        let pairs = best
            .left
            .values()
            .chain(best.right.values())
            .map(|scored| scored.pair);
        pairs
            .filter(|&pair| self.names.similarity(pair) >= EQUAL_NAME_SIMILARITY)
            .map(|pair| self.link(pair))
            .filter(|link| linked.contains(link))
            .collect()
    }

    /// Returns the pair with the highest score of each node that has a related name.
    fn best_pairs(&self) -> BySide<BTreeMap<usize, ScoredPair>> {
        let mut similarities = BTreeMap::new();
        for pair in self.names.related_pairs() {
            similarities.insert(pair, self.names.similarity(pair));
        }
        let mut best: BySide<BTreeMap<usize, ScoredPair>> = BySide::default();
        for (&pair, &similarity) in &similarities {
            if similarity <= MIN_NAME_SIMILARITY {
                continue;
            }
            let scored = ScoredPair {
                pair,
                score: self.score(pair, &similarities),
            };
            for side in Side::BOTH {
                let known = best[side].entry(pair[side]).or_insert(scored);
                if scored.score > known.score {
                    *known = scored;
                }
            }
        }
        best
    }

    fn score(&self, pair: NamePair, similarities: &BTreeMap<NamePair, f64>) -> f64 {
        let contexts = BySide::from_fn(|side| &self.contexts[side][pair[side]]);
        let neighbours = f64::midpoint(
            highest_similarity(contexts.map(|context| &context.predecessors), similarities),
            highest_similarity(contexts.map(|context| &context.successors), similarities),
        );
        let uniqueness = BySide::from_fn(|side| self.names.uniqueness_of_object(side, pair));
        similarities[&pair]
            + WORD_ORDER_WEIGHT * self.names.agreement_of_ends(pair)
            + NEIGHBOUR_WEIGHT * neighbours
            + UNIQUE_OBJECT_WEIGHT * uniqueness.left.max(uniqueness.right)
            + DISTANCE_WEIGHT * (contexts.left.position - contexts.right.position).abs()
    }

    /// A neighbour with a link to the same node speaks for the pair, and twice as much if its
    /// name is the same.
    fn joining_score(&self, side: Side, scored: ScoredPair, links: &BTreeSet<Link>) -> f64 {
        let ScoredPair { pair, score } = scored;
        let mut bonus = 0.0_f64;
        for neighbour in surrounding_nodes(&self.contexts[side], pair[side]) {
            let neighbours_pair = NamePair::seen_from(side, neighbour, pair[side.opposite()]);
            if links.contains(&self.link(neighbours_pair)) {
                let likeness = self.names.similarity_within(side, pair[side], neighbour);
                bonus = bonus.max(LINKED_NEIGHBOUR_BONUS * (1.0 + likeness));
            }
        }
        score + bonus + JOINING_OBJECT_WEIGHT * self.names.uniqueness_of_object(side, pair)
    }
}

fn linked_nodes(links: &BTreeSet<Link>) -> BySide<BTreeSet<NodeId>> {
    BySide::from_fn(|side| links.iter().map(|link| link[side]).collect())
}

fn highest_similarity(
    nodes: BySide<&BTreeSet<usize>>,
    similarities: &BTreeMap<NamePair, f64>,
) -> f64 {
    let mut highest = 0.0_f64;
    for &left in nodes.left {
        for &right in nodes.right {
            let similarity = similarities.get(&NamePair { left, right });
            highest = highest.max(similarity.copied().unwrap_or(0.0));
        }
    }
    highest
}
