//! The links of a pair: all of them, those that are worth drawing, and those to suggest.

use std::collections::BTreeSet;

use super::ComparisonRequest;
use crate::analysis::Subject;
use crate::compare::suggestions::{self, Suggestion};
use crate::compare::{Link, links};
use crate::scene::comparison::UnplacedLink;

/// Links of equal names are clutter if at least this share of each side's names has one.
const MIN_CLUTTERING_SHARE: f64 = 0.8;

impl ComparisonRequest {
    /// Includes the links of nodes that the view hides.
    pub(super) fn all_links(&self, pair: usize) -> BTreeSet<Link> {
        let nodes = self.subjects(pair).map(Subject::linkable_nodes);
        self.links[pair].links(nodes.as_ref().map(Vec::as_slice))
    }

    pub(super) fn unplaced_links(
        &self,
        pair: usize,
        links: &BTreeSet<Link>,
    ) -> impl Iterator<Item = UnplacedLink> {
        let undrawn = self.undrawn_links(pair, links);
        links.iter().map(move |&ends| UnplacedLink {
            ends,
            strength: self.links[pair].strength(ends),
            is_drawn: !undrawn.contains(&ends),
        })
    }

    /// This goes by the whole processes, so no filter changes which links are drawn.
    fn undrawn_links(&self, pair: usize, links: &BTreeSet<Link>) -> BTreeSet<Link> {
        if self.is_one_map() {
            return links.clone();
        }
        if self.shows_all_links {
            return BTreeSet::new();
        }
        let nodes = self.subjects(pair).map(Subject::linkable_nodes);
        let nodes = nodes.as_ref().map(Vec::as_slice);
        let by_name = &links::links_by_name(nodes) & links;
        if links::min_linked_share(nodes, &by_name) < MIN_CLUTTERING_SHARE {
            return BTreeSet::new();
        }
        by_name
    }

    pub(super) fn suggestions(&self, pair: usize, links: &BTreeSet<Link>) -> Vec<Suggestion> {
        let subjects = self.subjects(pair);
        if subjects.left == subjects.right && self.links[pair].links_equal_names {
            return Vec::new();
        }
        let processes = subjects.map(Subject::linkable_process);
        suggestions::suggest(processes.as_ref(), links, &self.links[pair].rejected)
    }
}
