//! One map of two logs: all that either side shows, with the figures of both.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::merged_layout::SharedLayout;
use super::{ComparisonRequest, DrawnPanes};
use crate::analysis::document::map::UnplacedView;
use crate::analysis::{Document, LayoutKind, RequestError, ViewRequest, ViewSummary};
use crate::compare::differences::{self, Difference, ElementDifferences, OneSidedDuration};
use crate::compare::merging::MergedIds;
use crate::compare::strips::PaneLanes;
use crate::compare::{Alignment, BySide, Link, Side};
use crate::graph::{EdgeId, GraphElement};
use crate::scene::comparison::MergedMap;
use crate::scene::{MapSide, UnplacedScene};
use crate::support::job::Job;
use crate::support::timings::Timings;

/// The Paths slider shows every path at this position.
const ALL_PATHS: f32 = 100.0;

impl ComparisonRequest {
    /// Only two logs have figures that one colour can compare.
    pub(crate) fn can_be_one_map(&self) -> bool {
        self.panes.len() == 2 && self.is_pair_of_logs(0)
    }

    pub(crate) fn is_one_map(&self) -> bool {
        self.alignment == Alignment::OneMap && self.can_be_one_map()
    }

    /// Returns the two logs, if they are to be drawn as one map.
    pub(super) fn logs_of_one_map(&self) -> Option<BySide<&Arc<Document>>> {
        if !self.is_one_map() {
            return None;
        }
        self.subjects(0)
            .map(|subject| subject.document())
            .transpose()
    }

    pub(super) fn draw_one_map(
        &self,
        logs: BySide<&Arc<Document>>,
        all_links: &BTreeSet<Link>,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<DrawnPanes, RequestError> {
        let links = &[one_to_one_links(logs, all_links)];
        let layout = timings.measure("align", || {
            SharedLayout::new(self, links, vec![PaneLanes::default(); 2])
        });
        let ids = &layout.ids;
        let mut sides = Vec::new();
        let mut summaries = Vec::new();
        for view in self.views_of_one_map(logs, &links[0], ids, job, timings)? {
            sides.push(view.scene);
            summaries.push(Some(view.summary));
        }
        let found = timings.measure("differences", || {
            self.find_differences(&summaries, links, &mut sides, job)
        })?;

        let map_sides = BySide::from_fn(|side| MapSide {
            unplaced: &sides[side.pane_of(0)],
            cases: summaries[side.pane_of(0)]
                .as_ref()
                .map_or(0, ViewSummary::cases),
        });
        let differences = ElementDifferences {
            two_sided: differences_by_element(&found.differences, ids),
            one_sided: one_sided_by_element(&found.one_sided_durations, ids),
        };
        let unplaced = UnplacedScene::of_two_maps(
            map_sides,
            ids,
            &differences,
            found.scale.unwrap_or_default(),
        );
        let drawing = layout.draw(&unplaced.sized_graph(), job, timings)?;
        let scene = Arc::new(unplaced.place(drawing));
        let place_side =
            |(pane, side): (usize, UnplacedScene)| side.place_as_part_of(&scene, pane, ids);
        let scenes = sides.into_iter().enumerate().map(place_side).collect();
        let merged_map = Some(MergedMap {
            scene,
            ids: layout.ids,
        });
        Ok(DrawnPanes {
            scenes,
            summaries,
            links: links.to_vec(),
            found,
            merged_map,
        })
    }

    /// Returns views that show on both sides whatever the sliders show on either.
    fn views_of_one_map(
        &self,
        logs: BySide<&Arc<Document>>,
        links: &BTreeSet<Link>,
        ids: &MergedIds,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Vec<UnplacedView>, RequestError> {
        let mut views = BySide::from_fn(|side| self.panes[side.pane_of(0)].view.clone());
        let mut count = |views: &BySide<ViewRequest>| -> Result<_, RequestError> {
            Ok(BySide::new(
                logs.left.unplaced_view(&views.left, job, timings)?,
                logs.right.unplaced_view(&views.right, job, timings)?,
            ))
        };
        for side in Side::BOTH {
            views[side].layout.kind = Some(LayoutKind::Stable);
        }

        // Each side pins the activities that the other side shows on its own.
        let alone = count(&views)?;
        for side in Side::BOTH {
            let opposite = side.opposite();
            let partners = differences::partners(links, side);
            let shown = alone[side].scene.scene.nodes.iter();
            for &partner in shown.filter_map(|node| partners.get(&node.id)).flatten() {
                if partner.activity().is_some() {
                    let name = &logs[opposite].appearances.get(partner).name;
                    views[opposite].pinned.insert(name.clone());
                }
            }
        }

        // A path is drawn if the Paths slider of either side shows it.
        let with_same_activities = count(&views)?;
        let mut shown_edges: BTreeSet<EdgeId> = BTreeSet::new();
        for side in Side::BOTH {
            let edges = with_same_activities[side].scene.scene.edges.iter();
            shown_edges.extend(edges.map(|edge| ids.edge(side.pane_of(0), edge.id)));
            views[side].sliders.paths = Some(ALL_PATHS);
        }

        // Each side counts all its paths, and keeps those that are drawn.
        let mut complete = count(&views)?;
        for side in Side::BOTH {
            let is_shown = |edge: EdgeId| shown_edges.contains(&ids.edge(side.pane_of(0), edge));
            complete[side].scene.retain_edges(is_shown);
            // The sliders stay where the user has put them.
            complete[side].summary.paths = with_same_activities[side].summary.paths;
        }
        Ok(complete.into_array().into())
    }
}

/// The links of one map are one to one, so each merged element has one difference.
fn differences_by_element<'a>(
    differences: &'a [Difference],
    ids: &MergedIds,
) -> BTreeMap<GraphElement, &'a Difference> {
    let mut by_element = BTreeMap::new();
    for difference in differences {
        for side in Side::BOTH {
            if let Some(element) = difference.elements[side] {
                by_element.insert(ids.element(side.pane_of(0), element), difference);
            }
        }
    }
    by_element
}

fn one_sided_by_element(
    durations: &[OneSidedDuration],
    ids: &MergedIds,
) -> BTreeMap<GraphElement, OneSidedDuration> {
    let merged = |own: &OneSidedDuration| ids.element(own.side.pane_of(0), own.element);
    durations.iter().map(|own| (merged(own), *own)).collect()
}

/// A node of one map has one figure for each side, so it can't stand for a group. Of a group's links
/// only those between the very same names are kept.
fn one_to_one_links(logs: BySide<&Arc<Document>>, links: &BTreeSet<Link>) -> BTreeSet<Link> {
    let partners = BySide::from_fn(|side| differences::partners(links, side));
    let is_kept = |link: &Link| {
        let counts = BySide::from_fn(|side| partners[side][&link[side]].len());
        let names = BySide::from_fn(|side| &logs[side].appearances.get(link[side]).name);
        counts == BySide::new(1, 1) || names.left == names.right
    };
    links.iter().copied().filter(is_kept).collect()
}
