//! Which nodes of two neighbouring panes are linked.

use std::collections::{BTreeMap, BTreeSet};

use super::{BySide, Link, Side};
use crate::graph::{LinkStrength, NodeCategory, NodeId, NodeKind};

/// Names that differ in one of these often mean opposite things.
const MEANINGFUL_SIGNS: &str = "<>=≤≥≠+±";

/// A node as linking sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LinkableNode<'a> {
    pub(crate) node: NodeId,
    pub(crate) kind: NodeKind,
    pub(crate) name: &'a str,
}

impl LinkableNode<'_> {
    /// Returns the name in lower case, without spacing and punctuation. A gateway or an unnamed
    /// node has no key, and is never linked by its name.
    pub(crate) fn key(&self) -> Option<String> {
        let key: String = self
            .name
            .chars()
            .filter(|&c| c.is_alphanumeric() || MEANINGFUL_SIGNS.contains(c))
            .flat_map(char::to_uppercase)
            .flat_map(char::to_lowercase)
            .collect();
        Some(key).filter(|key| !key.is_empty() && self.kind.category() != NodeCategory::Routing)
    }
}

/// What the user has said about the links of two panes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LinkChoices {
    pub(crate) links_equal_names: bool,
    pub(crate) added: BTreeMap<Link, LinkStrength>,
    /// Deleted links, and rejected suggestions.
    pub(crate) rejected: BTreeSet<Link>,
}

impl Default for LinkChoices {
    fn default() -> Self {
        Self {
            links_equal_names: true,
            added: BTreeMap::new(),
            rejected: BTreeSet::new(),
        }
    }
}

impl LinkChoices {
    pub(crate) fn add(&mut self, link: Link) {
        self.add_with_strength(link, LinkStrength::default());
    }

    pub(crate) fn add_with_strength(&mut self, link: Link, strength: LinkStrength) {
        self.rejected.remove(&link);
        self.added.insert(link, strength);
    }

    pub(crate) fn strength(&self, link: Link) -> LinkStrength {
        self.added.get(&link).copied().unwrap_or_default()
    }

    pub(crate) fn reject(&mut self, link: Link) {
        self.added.remove(&link);
        self.rejected.insert(link);
    }

    /// Returns the links among all nodes of the two processes, whether or not a view shows them.
    pub(crate) fn links(&self, nodes: BySide<&[LinkableNode<'_>]>) -> BTreeSet<Link> {
        let mut links = if self.links_equal_names {
            links_by_name(nodes)
        } else {
            BTreeSet::new()
        };
        links.retain(|link| !self.rejected.contains(link));
        links.extend(self.added.keys());
        links
    }
}

/// Returns the share of the named nodes that have one of the links, on the side where it is lower.
pub(crate) fn min_linked_share(nodes: BySide<&[LinkableNode<'_>]>, links: &BTreeSet<Link>) -> f64 {
    let shares = BySide::from_fn(|side| {
        let linked: BTreeSet<NodeId> = links.iter().map(|link| link[side]).collect();
        let named = nodes[side].iter().filter(|node| node.key().is_some());
        linked.len() as f64 / named.count().max(1) as f64
    });
    shares.left.min(shares.right)
}

pub(crate) fn links_by_name(nodes: BySide<&[LinkableNode<'_>]>) -> BTreeSet<Link> {
    let mut by_key: BTreeMap<String, BySide<Vec<LinkableNode<'_>>>> = BTreeMap::new();
    for side in Side::BOTH {
        for &node in nodes[side] {
            if let Some(key) = node.key() {
                by_key.entry(key).or_default()[side].push(node);
            }
        }
    }
    let mut links = BTreeSet::new();
    for group in by_key.values() {
        let names: BySide<BTreeSet<&str>> = group
            .as_ref()
            .map(|nodes| nodes.iter().map(|node| node.name).collect());
        let has_category = |side: Side, node: &LinkableNode<'_>| {
            let mut nodes = group[side].iter();
            nodes.any(|own| own.kind.category() == node.kind.category())
        };
        for left in &group.left {
            for right in &group.right {
                // "Pay" and "PAY" can be two activities of one log. Where both sides have both
                // spellings, each is linked only to its own.
                let have_exact_matches =
                    names.right.contains(left.name) && names.left.contains(right.name);
                // The same holds for a task and an event with one name.
                let have_own_categories = left.kind.category() != right.kind.category()
                    && has_category(Side::Right, left)
                    && has_category(Side::Left, right);
                if (left.name == right.name || !have_exact_matches) && !have_own_categories {
                    links.insert(Link::new(left.node, right.node));
                }
            }
        }
    }
    links
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    pub(in crate::compare) fn named<'a>(nodes: &[(NodeKind, &'a str)]) -> Vec<LinkableNode<'a>> {
        (0..)
            .zip(nodes)
            .map(|(id, &(kind, name))| LinkableNode {
                node: NodeId(id),
                kind,
                name,
            })
            .collect()
    }

    fn numbers(links: BTreeSet<Link>) -> Vec<(u32, u32)> {
        links
            .into_iter()
            .map(|link| (link.left.0, link.right.0))
            .collect()
    }

    #[test]
    fn names_that_differ_in_a_sign_are_not_equal() {
        let activities =
            |names: [&'static str; 3]| named(&names.map(|name| (NodeKind::Activity, name)));
        let left = activities(["Amount > 100", "Grade A+", "Grade A-"]);
        let right = activities(["Amount < 100", "Grade A-", "amount>100"]);
        assert_eq!(
            numbers(links_by_name(BySide::new(&left, &right))),
            [(0, 2), (2, 1)]
        );
    }

    #[test]
    fn equal_names_are_linked_but_never_gateways_or_unnamed_nodes() {
        use NodeKind::{Activity, ExclusiveGateway, Task};
        let left = named(&[
            (Task, "Send e-mail"),
            (ExclusiveGateway, "Valid?"),
            (Task, ""),
            (Task, "Maß prüfen"),
        ]);
        let right = named(&[
            (Activity, "SEND EMAIL."),
            (ExclusiveGateway, "Valid?"),
            (Task, " "),
            (Task, "send_email"),
            (Task, "MASS PRÜFEN"),
        ]);
        let mut choices = LinkChoices::default();
        assert_eq!(
            numbers(choices.links(BySide::new(&left, &right))),
            [(0, 0), (0, 3), (3, 4)]
        );
        choices.reject(Link::new(NodeId(0), NodeId(3)));
        choices.add(Link::new(NodeId(1), NodeId(1)));
        assert_eq!(
            numbers(choices.links(BySide::new(&left, &right))),
            [(0, 0), (1, 1), (3, 4)]
        );
    }

    #[test]
    fn a_task_and_an_event_of_one_name_each_keep_their_own_link() {
        let nodes = named(&[(NodeKind::Task, "Pick"), (NodeKind::StartEvent, "Pick")]);
        let links_to = |right| numbers(links_by_name(BySide::new(&nodes, right)));
        assert_eq!(links_to(&nodes), [(0, 0), (1, 1)]);
        assert_eq!(links_to(&nodes[..1]), [(0, 0), (1, 0)]);
    }

    #[test]
    fn two_spellings_in_one_log_each_keep_their_own_link() {
        let nodes = named(&[(NodeKind::Activity, "Pay"), (NodeKind::Activity, "PAY")]);
        assert_eq!(
            numbers(LinkChoices::default().links(BySide::new(&nodes, &nodes))),
            [(0, 0), (1, 1)]
        );
    }
}
