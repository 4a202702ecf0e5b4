//! Sorts links into the groups that are drawn as one.

use std::collections::{BTreeMap, BTreeSet};

use crate::compare::{BySide, Link};
use crate::graph::NodeId;

/// Each of the group's left nodes is linked with each of its right nodes. Most groups are one link.
pub(crate) type LinkGroup = BySide<Vec<NodeId>>;

/// Puts left nodes with the same partners into one group. Every link is then in exactly one group,
/// and no group suggests a link that does not exist.
pub(crate) fn group_links(links: impl Iterator<Item = Link>) -> Vec<LinkGroup> {
    let mut partners: BTreeMap<NodeId, BTreeSet<NodeId>> = BTreeMap::new();
    for link in links {
        partners.entry(link.left).or_default().insert(link.right);
    }
    let mut lefts_by_partners: BTreeMap<BTreeSet<NodeId>, Vec<NodeId>> = BTreeMap::new();
    for (left, rights) in partners {
        lefts_by_partners.entry(rights).or_default().push(left);
    }
    let mut groups = Vec::new();
    for (rights, left) in lefts_by_partners {
        let right = Vec::from_iter(rights);
        groups.push(LinkGroup { left, right });
    }
    groups.sort();
    groups
}
