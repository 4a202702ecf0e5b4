//! Links to offer, between nodes whose names are similar.

use std::collections::{BTreeMap, BTreeSet};

use super::Link;
use super::links::LinkableNode;

/// The least cosine of two names' words.
const SIMILAR: f64 = 0.5;
/// Words count as one if they start with this many equal letters, which stems them in any language.
const STEM: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Suggestion {
    pub(crate) link: Link,
    /// From 0 to 1.
    pub(crate) similarity: f64,
}

/// For nodes that have no link: the pairs in which each is the other's most similar, the best first.
/// A word weighs less the more names have it (tf-idf), so "the" or "invoice" alone prove nothing.
pub(crate) fn suggest(
    sides: [&[LinkableNode<'_>]; 2],
    linked: &BTreeSet<Link>,
    refused: &BTreeSet<Link>,
) -> Vec<Suggestion> {
    let stems = sides.map(|side| {
        side.iter()
            .filter(|node| node.key().is_some())
            .map(|node| (node, stems_of(node.name)))
            .collect::<Vec<_>>()
    });
    let mut holders: BTreeMap<&str, f64> = BTreeMap::new();
    for stem in stems.iter().flatten().flat_map(|(_, stems)| stems) {
        *holders.entry(stem).or_default() += 1.0;
    }
    let names = (stems[0].len() + stems[1].len()) as f64;
    let weight = |stem: &String| (1.0 + names / holders[stem.as_str()]).ln().powi(2);
    let taken = [
        linked.iter().map(|link| link.0).collect::<BTreeSet<_>>(),
        linked.iter().map(|link| link.1).collect(),
    ];
    let [left, right] = [0, 1].map(|side| {
        let free = stems[side]
            .iter()
            .filter(|(node, _)| !taken[side].contains(&node.node));
        free.map(|(node, stems)| (node, stems, stems.iter().map(weight).sum::<f64>()))
            .collect::<Vec<_>>()
    });

    let mut candidates = Vec::new();
    for (a, a_stems, a_weight) in &left {
        for (b, b_stems, b_weight) in right
            .iter()
            .filter(|(b, ..)| b.kind.category() == a.kind.category())
        {
            let similarity = a_stems.intersection(b_stems).map(weight).sum::<f64>()
                / (a_weight * b_weight).sqrt();
            if similarity >= SIMILAR && !refused.contains(&(a.node, b.node)) {
                candidates.push(Suggestion {
                    link: (a.node, b.node),
                    similarity,
                });
            }
        }
    }
    candidates.sort_by(|a, b| b.similarity.total_cmp(&a.similarity));
    let mut seen = [BTreeSet::new(), BTreeSet::new()];
    candidates
        .retain(|candidate| seen[0].insert(candidate.link.0) & seen[1].insert(candidate.link.1));
    candidates
}

fn stems_of(name: &str) -> BTreeSet<String> {
    let stem = |word: &str| {
        word.to_lowercase()
            .trim_end_matches('s')
            .chars()
            .take(STEM)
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
    use crate::graph::NodeId;
    use crate::graph::NodeKind::{Event, Task};

    #[test]
    fn reworded_steps_are_offered_until_they_are_linked_or_rejected() {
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
                [&left, &right],
                &linked.iter().copied().collect(),
                &refused.iter().copied().collect(),
            );
            found
                .iter()
                .map(|suggestion| (suggestion.link.0.0, suggestion.link.1.0))
                .collect::<Vec<_>>()
        };
        assert_eq!(offered(&[], &[]), [(0, 1), (1, 3)]);
        assert_eq!(
            offered(&[(NodeId(0), NodeId(0))], &[(NodeId(1), NodeId(3))]),
            []
        );
    }
}
