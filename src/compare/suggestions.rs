//! Links to offer, between nodes whose names are similar.

use std::collections::{BTreeMap, BTreeSet};

use super::links::LinkableNode;
use super::{BySide, Link};
use crate::graph::NodeId;

/// The minimum cosine similarity of two names' words.
const MIN_SIMILARITY: f64 = 0.5;
/// Words count as one if they start with this many equal letters, which stems them in any language.
const STEM_LENGTH: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Suggestion {
    pub(crate) link: Link,
    /// The similarity is from 0 to 1.
    pub(crate) similarity: f64,
}

struct StemmedNode<'a> {
    node: LinkableNode<'a>,
    stems: BTreeSet<String>,
}

/// A word weighs less the more names have it (tf-idf), so "the" or "invoice" alone prove nothing.
struct StemWeights<'a> {
    name_count: f64,
    names_with_stem: BTreeMap<&'a str, f64>,
}

impl<'a> StemWeights<'a> {
    fn new(nodes: &'a BySide<Vec<StemmedNode<'_>>>) -> Self {
        let mut names_with_stem = BTreeMap::new();
        for stem in nodes
            .left
            .iter()
            .chain(&nodes.right)
            .flat_map(|node| &node.stems)
        {
            *names_with_stem.entry(stem.as_str()).or_default() += 1.0;
        }
        Self {
            name_count: (nodes.left.len() + nodes.right.len()) as f64,
            names_with_stem,
        }
    }

    /// Sums the squared weights, as a dot product needs them.
    fn sum<'s>(&self, stems: impl IntoIterator<Item = &'s String>) -> f64 {
        let weight =
            |stem: &String| (1.0 + self.name_count / self.names_with_stem[stem.as_str()]).ln();
        stems.into_iter().map(|stem| weight(stem).powi(2)).sum()
    }
}

/// Suggests links between unlinked nodes that are each other's most similar, the best first.
pub(crate) fn suggest(
    nodes: BySide<&[LinkableNode<'_>]>,
    linked: &BTreeSet<Link>,
    rejected: &BTreeSet<Link>,
) -> Vec<Suggestion> {
    let stemmed = nodes.map(|nodes| {
        let named = nodes.iter().filter(|node| node.key().is_some());
        Vec::from_iter(named.map(|&node| StemmedNode {
            node,
            stems: stems_of(node.name),
        }))
    });
    let weights = StemWeights::new(&stemmed);
    let unlinked = BySide::from_fn(|side| {
        let taken: BTreeSet<NodeId> = linked.iter().map(|link| link[side]).collect();
        let free = stemmed[side]
            .iter()
            .filter(|stemmed| !taken.contains(&stemmed.node.node));
        Vec::from_iter(free.map(|stemmed| (stemmed, weights.sum(&stemmed.stems))))
    });

    let mut candidates = Vec::new();
    for (left, left_weight) in &unlinked.left {
        for (right, right_weight) in &unlinked.right {
            if left.node.kind.category() != right.node.kind.category() {
                continue;
            }
            let link = Link::new(left.node.node, right.node.node);
            let shared_weight = weights.sum(left.stems.intersection(&right.stems));
            let similarity = shared_weight / (left_weight * right_weight).sqrt();
            if similarity >= MIN_SIMILARITY && !rejected.contains(&link) {
                candidates.push(Suggestion { link, similarity });
            }
        }
    }
    mutual_best(candidates)
}

fn mutual_best(mut candidates: Vec<Suggestion>) -> Vec<Suggestion> {
    candidates.sort_by(|a, b| b.similarity.total_cmp(&a.similarity));
    let mut seen: BySide<BTreeSet<NodeId>> = BySide::default();
    let mut best = Vec::new();
    for candidate in candidates {
        let is_best_for_left = seen.left.insert(candidate.link.left);
        let is_best_for_right = seen.right.insert(candidate.link.right);
        if is_best_for_left && is_best_for_right {
            best.push(candidate);
        }
    }
    best
}

fn stems_of(name: &str) -> BTreeSet<String> {
    let stem = |word: &str| {
        word.to_lowercase()
            .trim_end_matches('s')
            .chars()
            .take(STEM_LENGTH)
            .collect::<String>()
    };
    name.split(|c: char| !c.is_alphanumeric())
        .map(stem)
        .filter(|stem| !stem.is_empty())
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::compare::links::tests::named;
    use crate::graph::NodeKind::{Event, Task};

    #[test]
    fn reworded_activities_are_offered_until_they_are_linked_or_rejected() {
        let left = named(&[
            (Task, "Check the documents"),
            (Task, "Send rejection"),
            (Task, "Archive"),
        ]);
        let right = named(&[
            (Task, "Send acceptance"),
            (Task, "Document checking"),
            (Event, "Archived"),
            (Task, "Send letter of rejection"),
        ]);
        let offered = |linked: &[Link], refused: &[Link]| {
            let found = suggest(
                BySide::new(&left, &right),
                &linked.iter().copied().collect(),
                &refused.iter().copied().collect(),
            );
            found
                .iter()
                .map(|suggestion| (suggestion.link.left.0, suggestion.link.right.0))
                .collect::<Vec<_>>()
        };
        assert_eq!(offered(&[], &[]), [(0, 1), (1, 3)]);
        assert_eq!(
            offered(
                &[Link::new(NodeId(0), NodeId(0))],
                &[Link::new(NodeId(1), NodeId(3))]
            ),
            []
        );
    }
}
