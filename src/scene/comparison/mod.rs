//! The scenes of a comparison's panes, and the links between them.

mod differences;
mod half_links;
mod key_figures;
mod link_curves;
mod links;
mod scrolled_links;

use std::sync::Arc;

use kurbo::Point;

pub(crate) use self::differences::{DifferenceScale, DifferenceUnit, significance_mark};
pub(crate) use self::half_links::PanePlacement;
pub(crate) use self::key_figures::KeyFigures;
pub(crate) use self::link_curves::{GroupCurves, LinkMatching, LinkShapes, LinkStyle};
pub(crate) use self::links::{RoutedGroup, SceneLink, UnplacedLink};
pub(crate) use self::scrolled_links::{ScrolledPane, scrolled_curves};
use super::Scene;
use crate::compare::merging::MergedIds;
use crate::compare::scrolling::ScrollMapping;
use crate::compare::{ALIGNMENT_TOLERANCE, BySide, Side};
use crate::layout::FlowDirection;

/// Panes share their axis along the flow, and each has its own axis across it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ComparisonScene {
    pub(crate) panes: Vec<PaneScene>,
    /// Only the links of which both ends are shown are listed.
    pub(crate) links: Vec<SceneLink>,
    /// These are the routes of the links that are drawn.
    pub(crate) groups: Vec<RoutedGroup>,
    /// Panes that flow down stand side by side, and those that flow to the right are stacked.
    pub(crate) direction: FlowDirection,
    pub(crate) difference_scale: Option<DifferenceScale>,
    /// If there is a merged map, it is drawn in place of the panes.
    pub(crate) merged_map: Option<MergedMap>,
}

/// One map of two logs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MergedMap {
    pub(crate) scene: Arc<Scene>,
    pub(crate) ids: MergedIds,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PaneScene {
    pub(crate) title: String,
    /// A description of each of the log's filters.
    pub(crate) filters: Vec<String>,
    /// Those of the `filters` that only say how the log is seen, such as its calendar.
    pub(crate) setup: Vec<String>,
    /// A text that says how many cases the filters keep.
    pub(crate) cases: String,
    /// A log that is compared with something has these.
    pub(crate) figures: Option<KeyFigures>,
    /// A map or a mined tree has the numbers of what it leaves out.
    pub(crate) hidden: Option<HiddenCounts>,
    /// These sentences say what the picture leaves out of those cases.
    pub(crate) omissions: Vec<String>,
    pub(crate) scene: Arc<Scene>,
}

/// How many activities and paths of the filtered cases a picture does not show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct HiddenCounts {
    pub(crate) activities: usize,
    /// These are counted among the activities that are shown. A tree has no paths.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) paths: Option<usize>,
}

/// The text above a pane.
pub(crate) struct PaneHeading {
    pub(crate) title: String,
    pub(crate) subtitle: String,
    pub(crate) figures: String,
    pub(crate) omissions: Vec<String>,
}

impl PaneScene {
    /// If all panes show the same file, only their filters tell them apart, so those are the title.
    pub(crate) fn heading(&self, all_panes: &[Self]) -> PaneHeading {
        // What all panes are set up with tells none of them apart.
        let is_shared = |text: &&str| {
            all_panes
                .iter()
                .all(|pane| pane.setup.iter().any(|step| step == text))
        };
        let (shared, own): (Vec<&str>, Vec<&str>) =
            self.filters.iter().map(String::as_str).partition(is_shared);
        let filters = own.join(" · ");
        let shared = shared.join(" · ");
        let figures = self.figures.map(KeyFigures::sentence).unwrap_or_default();
        let is_same_file = all_panes.iter().all(|pane| pane.title == self.title);
        let is_any_filtered = all_panes
            .iter()
            .any(|pane| !pane.filters.iter().all(|text| is_shared(&text.as_str())));
        if is_same_file && is_any_filtered {
            PaneHeading {
                title: if filters.is_empty() {
                    "All cases".to_owned()
                } else {
                    filters
                },
                subtitle: join_non_empty(&[&self.cases, &shared, &self.title]),
                figures,
                omissions: self.omissions.clone(),
            }
        } else {
            PaneHeading {
                title: self.title.clone(),
                subtitle: join_non_empty(&[&filters, &shared, &self.cases]),
                figures,
                omissions: self.omissions.clone(),
            }
        }
    }
}

fn join_non_empty(texts: &[&str]) -> String {
    let mut texts = texts.to_vec();
    texts.retain(|text| !text.is_empty());
    texts.join(" · ")
}

impl ComparisonScene {
    /// Routes the links that are drawn.
    pub(crate) fn new(
        panes: Vec<PaneScene>,
        links: Vec<SceneLink>,
        direction: FlowDirection,
    ) -> Self {
        let mut drawn = links.clone();
        drawn.retain(|link| link.is_drawn);
        let mut scene = Self {
            panes,
            links,
            direction,
            ..Self::default()
        };
        scene.groups = scene.route(&drawn);
        scene
    }

    pub(crate) fn route(&self, links: &[SceneLink]) -> Vec<RoutedGroup> {
        let scenes: Vec<&Scene> = self.panes.iter().map(|pane| pane.scene.as_ref()).collect();
        RoutedGroup::all_of(links, &scenes, self.direction)
    }

    /// Returns the groups of the picture if that has every link, and otherwise those that it would
    /// have with every link.
    pub(crate) fn groups_of_all_links(&self) -> Vec<RoutedGroup> {
        if self.links.iter().all(|link| link.is_drawn) {
            self.groups.clone()
        } else {
            self.route(&self.links)
        }
    }

    /// Returns what the user sees the two sides of a pair as, in lower case.
    pub(crate) fn side_names(&self) -> BySide<&'static str> {
        if self.is_stacked() {
            BySide::new("top", "bottom")
        } else {
            BySide::new("left", "right")
        }
    }

    pub(crate) fn pane_name(&self, pane: usize) -> String {
        let names = match (self.panes.len(), self.is_stacked()) {
            (2, true) => ["Top", "Bottom"],
            (2, false) => ["Left", "Right"],
            _ => return format!("Pane {}", pane + 1),
        };
        names[pane].to_owned()
    }

    pub(crate) fn is_stacked(&self) -> bool {
        self.direction == FlowDirection::Right && self.drawn_scenes().len() > 1
    }

    pub(crate) fn drawn_scenes(&self) -> Vec<&Arc<Scene>> {
        match &self.merged_map {
            Some(merged) => vec![&merged.scene],
            None => self.panes.iter().map(|pane| &pane.scene).collect(),
        }
    }

    pub(crate) fn scroll_mapping(&self) -> ScrollMapping {
        let pairs = 0..self.panes.len().saturating_sub(1);
        ScrollMapping {
            anchors: pairs.map(|pair| self.scroll_anchors(pair)).collect(),
        }
    }

    /// Returns the centres of a pane's nodes that adaptive scrolling goes by.
    pub(crate) fn linked_centres(&self, pane: usize) -> Vec<Point> {
        let mut centres = Vec::new();
        for link in self.links.iter().filter(|link| link.is_in_chain) {
            let own_sides = Side::BOTH
                .into_iter()
                .filter(|side| side.pane_of(link.pair) == pane);
            centres.extend(own_sides.map(|side| link.centres[side]));
        }
        centres
    }

    /// Returns the positions along the flow of the links in a pair's chain, once for each row.
    fn scroll_anchors(&self, pair: usize) -> Vec<BySide<f64>> {
        let mut anchors: Vec<BySide<f64>> = self
            .links
            .iter()
            .filter(|link| link.pair == pair && link.is_in_chain)
            .map(|link| link.centres.map(|centre| self.direction.along(centre)))
            .collect();
        anchors.sort_by(|a, b| a.left.total_cmp(&b.left));
        anchors.dedup_by(|lower, upper| lower.left - upper.left < ALIGNMENT_TOLERANCE);
        anchors
    }
}
