//! The scenes of a comparison's panes, and the links between them.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use kurbo::{Point, Rect};

use super::Scene;
use super::shapes::{LineStyle, Shape, ShapeKind};
use super::theme::Palette;
use crate::compare::differences::DifferenceMeasure;
use crate::compare::scrolling::ScrollMapping;
use crate::compare::{ALIGNMENT_TOLERANCE, BySide, Link, chain};
use crate::layout::Curve;
use crate::support::human;

const ALIGNED_LINK_WIDTH: f64 = 9.0;
const UNALIGNED_LINK_WIDTH: f64 = 6.0;
const ALIGNED_LINK_OPACITY: f32 = 0.22;
const UNALIGNED_LINK_OPACITY: f32 = 0.32;
const HIGHLIGHTED_LINK_OPACITY: f32 = 0.6;

/// Panes share one y axis, and each has its own x axis.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ComparisonScene {
    pub(crate) panes: Vec<PaneScene>,
    /// Only the links of which both ends are shown are listed.
    pub(crate) links: Vec<SceneLink>,
    pub(crate) difference_scale: Option<DifferenceScale>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PaneScene {
    pub(crate) title: String,
    /// A description of each of the log's filters.
    pub(crate) filters: Vec<String>,
    /// A text that says how many cases the filters keep.
    pub(crate) cases: String,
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
    pub(crate) omissions: Vec<String>,
}

impl PaneScene {
    /// If all panes show the same file, only their filters tell them apart, so those are the title.
    pub(crate) fn heading(&self, all_panes: &[Self]) -> PaneHeading {
        let filters = self.filters.join(" · ");
        let is_same_file = all_panes.iter().all(|pane| pane.title == self.title);
        let is_any_filtered = all_panes.iter().any(|pane| !pane.filters.is_empty());
        if is_same_file && is_any_filtered {
            PaneHeading {
                title: if filters.is_empty() {
                    "All cases".to_owned()
                } else {
                    filters
                },
                subtitle: join_non_empty(&[&self.cases, &self.title]),
                omissions: self.omissions.clone(),
            }
        } else {
            PaneHeading {
                title: self.title.clone(),
                subtitle: join_non_empty(&[&filters, &self.cases]),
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SceneLink {
    /// A pair has the index of its left pane.
    pub(crate) pair: usize,
    pub(crate) ends: Link,
    /// The y of the centre of the node at each end.
    pub(crate) ys: BySide<f64>,
    pub(crate) is_aligned: bool,
    /// Whether the link is in the largest set that could be aligned together.
    pub(crate) is_in_chain: bool,
}

impl SceneLink {
    /// Returns the links of which both ends are shown.
    pub(crate) fn all_of(pair: usize, links: &BTreeSet<Link>, scenes: BySide<&Scene>) -> Vec<Self> {
        let mut shown: Vec<Self> = links
            .iter()
            .filter_map(|&ends| Self::if_shown(pair, ends, scenes))
            .collect();
        let ys: Vec<BySide<f64>> = shown.iter().map(|link| link.ys).collect();
        for (link, is_in_chain) in shown
            .iter_mut()
            .zip(chain::chain_membership(&ys, &vec![1.0; ys.len()]))
        {
            link.is_in_chain = is_in_chain;
        }
        shown
    }

    fn if_shown(pair: usize, ends: Link, scenes: BySide<&Scene>) -> Option<Self> {
        let ys = boxes_of(ends, scenes)?.map(|rect| rect.center().y);
        Some(Self {
            pair,
            ends,
            ys,
            is_aligned: (ys.left - ys.right).abs() < ALIGNMENT_TOLERANCE,
            is_in_chain: false,
        })
    }
}

impl ComparisonScene {
    pub(crate) fn scroll_mapping(&self) -> ScrollMapping {
        let pairs = 0..self.panes.len().saturating_sub(1);
        ScrollMapping {
            anchors: pairs.map(|pair| self.scroll_anchors(pair)).collect(),
        }
    }

    /// Returns the ys of the links in a pair's chain from top to bottom, once for each row.
    fn scroll_anchors(&self, pair: usize) -> Vec<BySide<f64>> {
        let mut anchors: Vec<BySide<f64>> = self
            .links
            .iter()
            .filter(|link| link.pair == pair && link.is_in_chain)
            .map(|link| link.ys)
            .collect();
        anchors.sort_by(|a, b| a.left.total_cmp(&b.left));
        anchors.dedup_by(|lower, upper| lower.left - upper.left < ALIGNMENT_TOLERANCE);
        anchors
    }
}

/// The scale of colours that show differences.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DifferenceScale {
    pub(crate) measure: DifferenceMeasure,
    /// The change that gets the strongest colour, either way.
    pub(crate) max_change: f64,
}

impl DifferenceScale {
    /// Returns a change's position on the diverging ramp, from -1 to 1. It takes the same square
    /// root as the scale of frequencies.
    pub(crate) fn shift(self, change: f64) -> f32 {
        if self.max_change > 0.0 {
            (change.signum() * (change.abs() / self.max_change).sqrt().min(1.0)) as f32
        } else {
            0.0
        }
    }
}

impl DifferenceMeasure {
    pub(crate) fn value_text(self, value: f64) -> String {
        match self {
            Self::Share => human::share((value * 1e12).ceil() as u64, 1_000_000_000_000),
            Self::Duration => human::duration(value),
        }
    }

    /// Formats a change with its sign. Shares differ by percentage points.
    pub(crate) fn change_text(self, change: f64) -> String {
        let sign = if change < 0.0 {
            "−"
        } else if change > 0.0 {
            "+"
        } else {
            ""
        };
        match self {
            Self::Share => format!("{sign}{:.1} pp", 100.0 * change.abs()),
            Self::Duration => format!("{sign}{}", human::duration(change.abs())),
        }
    }
}

/// Returns the boxes at the two ends of a link, each in its own scene, if both are shown.
pub(crate) fn boxes_of(link: Link, scenes: BySide<&Scene>) -> Option<BySide<Rect>> {
    BySide::from_fn(|side| scenes[side].node(link[side]).map(|node| node.rect)).transpose()
}

/// A link runs from the middle of one box's right side to the middle of the other's left.
pub(crate) fn link_ends(BySide { left, right }: BySide<Rect>) -> BySide<Point> {
    BySide::new(
        Point::new(left.x1, left.center().y),
        Point::new(right.x0, right.center().y),
    )
}

pub(crate) fn link_curve(BySide { left, right }: BySide<Point>) -> Curve {
    let middle = f64::midpoint(left.x, right.x);
    let mut curve = Curve::starting_at(left);
    curve.curve_to(
        Point::new(middle, left.y),
        Point::new(middle, right.y),
        right,
    );
    curve
}

/// A link is thick and translucent, so that it is never taken for an edge. An unaligned link is
/// dashed.
pub(crate) fn link_shape(
    ends: BySide<Point>,
    is_aligned: bool,
    is_highlighted: bool,
    palette: &Palette,
) -> Shape<'static> {
    let kind = ShapeKind::Line {
        curve: Cow::Owned(link_curve(ends)),
        width: if is_aligned {
            ALIGNED_LINK_WIDTH
        } else {
            UNALIGNED_LINK_WIDTH
        },
        style: if is_aligned {
            LineStyle::Solid
        } else {
            LineStyle::Dashed
        },
    };
    if is_highlighted {
        Shape {
            kind,
            colour: palette.highlight,
            opacity: HIGHLIGHTED_LINK_OPACITY,
        }
    } else if is_aligned {
        Shape {
            kind,
            colour: palette.link,
            opacity: ALIGNED_LINK_OPACITY,
        }
    } else {
        Shape {
            kind,
            colour: palette.unaligned_link,
            opacity: UNALIGNED_LINK_OPACITY,
        }
    }
}
