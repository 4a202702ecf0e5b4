//! Which nodes of two neighbouring panes are linked.

use std::collections::{BTreeMap, BTreeSet};

use super::Link;
use crate::graph::{NodeCategory, NodeId, NodeKind};

/// A node as linking sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LinkableNode<'a> {
    pub(crate) node: NodeId,
    pub(crate) kind: NodeKind,
    pub(crate) name: &'a str,
}

impl LinkableNode<'_> {
    /// The name in lower case, without spacing and punctuation. `None` for what is never linked by its name.
    pub(crate) fn key(&self) -> Option<String> {
        let key: String = self
            .name
            .chars()
            .filter(|c| c.is_alphanumeric())
            .flat_map(char::to_uppercase)
            .flat_map(char::to_lowercase)
            .collect();
        Some(key).filter(|key| !key.is_empty() && self.kind.category() != NodeCategory::Routing)
    }
}

/// What the user has said about the links of two panes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LinkChoices {
    pub(crate) links_equal_names: bool,
    pub(crate) added: BTreeSet<Link>,
    /// Deleted links, and rejected suggestions.
    pub(crate) rejected: BTreeSet<Link>,
}

impl Default for LinkChoices {
    fn default() -> Self {
        Self {
            links_equal_names: true,
            added: BTreeSet::new(),
            rejected: BTreeSet::new(),
        }
    }
}

impl LinkChoices {
    pub(crate) fn add(&mut self, link: Link) {
        self.rejected.remove(&link);
        self.added.insert(link);
    }

    pub(crate) fn reject(&mut self, link: Link) {
        self.added.remove(&link);
        self.rejected.insert(link);
    }

    /// Among all nodes of the two processes, whether a view shows them or not.
    pub(crate) fn links(
        &self,
        left: &[LinkableNode<'_>],
        right: &[LinkableNode<'_>],
    ) -> BTreeSet<Link> {
        let automatic = if self.links_equal_names {
            equal_names(left, right)
        } else {
            Vec::new()
        };
        automatic
            .into_iter()
            .filter(|link| !self.rejected.contains(link))
            .chain(self.added.iter().copied())
            .collect()
    }
}

fn equal_names(left: &[LinkableNode<'_>], right: &[LinkableNode<'_>]) -> Vec<Link> {
    let mut groups: BTreeMap<String, [Vec<LinkableNode<'_>>; 2]> = BTreeMap::new();
    for (side, nodes) in [left, right].into_iter().enumerate() {
        for (key, &node) in nodes.iter().filter_map(|node| Some((node.key()?, node))) {
            groups.entry(key).or_default()[side].push(node);
        }
    }
    let mut links = Vec::new();
    for [left, right] in groups.values() {
        // "Pay" and "PAY" can be two activities of one log. Where both sides have both, each takes its own.
        let [left_names, right_names] = [left, right].map(|side| {
            side.iter()
                .map(|node| node.name)
                .collect::<BTreeSet<&str>>()
        });
        for a in left {
            let fits = |b: &&LinkableNode<'_>| {
                a.name == b.name || !(right_names.contains(a.name) && left_names.contains(b.name))
            };
            links.extend(right.iter().filter(fits).map(|b| (a.node, b.node)));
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
            .map(|(left, right)| (left.0, right.0))
            .collect()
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
            numbers(choices.links(&left, &right)),
            [(0, 0), (0, 3), (3, 4)]
        );
        choices.reject((NodeId(0), NodeId(3)));
        choices.add((NodeId(1), NodeId(1)));
        assert_eq!(
            numbers(choices.links(&left, &right)),
            [(0, 0), (1, 1), (3, 4)]
        );
    }

    #[test]
    fn two_spellings_in_one_log_each_keep_their_own_link() {
        let nodes = named(&[(NodeKind::Activity, "Pay"), (NodeKind::Activity, "PAY")]);
        assert_eq!(
            numbers(LinkChoices::default().links(&nodes, &nodes)),
            [(0, 0), (1, 1)]
        );
    }
}
