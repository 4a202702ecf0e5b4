//! Scenes side by side, and the links between them.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use kurbo::{Point, Rect};

use super::Scene;
use super::shapes::{Shape, ShapeKind};
use super::theme::Palette;
use crate::compare::differences::DifferenceMeasure;
use crate::compare::scrolling::ScrollMapping;
use crate::compare::{ALIGNMENT_TOLERANCE, BySide, Link, chain};
use crate::layout::Curve;
use crate::support::human;

/// Panes share one y axis, and each has its own x axis.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ComparisonScene {
    pub(crate) panes: Vec<PaneScene>,
    /// Those of which both ends are shown.
    pub(crate) links: Vec<SceneLink>,
    pub(crate) difference_scale: Option<DifferenceScale>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PaneScene {
    pub(crate) title: String,
    /// A log's filters in words, and how many cases they keep.
    pub(crate) filters: Vec<String>,
    pub(crate) cases: String,
    pub(crate) scene: Arc<Scene>,
}

/// The two lines of text above a pane.
pub(crate) struct PaneHeading {
    pub(crate) title: String,
    pub(crate) subtitle: String,
}

impl PaneScene {
    /// Where all panes show one file, their filters tell them apart, and so make the title.
    pub(crate) fn heading(&self, all: &[Self]) -> PaneHeading {
        let filters = self.filters.join(" · ");
        let is_one_file = all.iter().all(|pane| pane.title == self.title);
        if is_one_file && all.iter().any(|pane| !pane.filters.is_empty()) {
            PaneHeading {
                title: if filters.is_empty() {
                    "All cases".to_owned()
                } else {
                    filters
                },
                subtitle: join_non_empty(&[&self.cases, &self.title]),
            }
        } else {
            PaneHeading {
                title: self.title.clone(),
                subtitle: join_non_empty(&[&filters, &self.cases]),
            }
        }
    }
}

fn join_non_empty(texts: &[&str]) -> String {
    Vec::from_iter(texts.iter().copied().filter(|text| !text.is_empty())).join(" · ")
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SceneLink {
    /// A pair has the index of its left pane.
    pub(crate) pair: usize,
    pub(crate) ends: Link,
    pub(crate) ys: BySide<f64>,
    pub(crate) is_aligned: bool,
    /// Whether the link is in the largest set that could be aligned together.
    pub(crate) is_in_chain: bool,
}

impl SceneLink {
    /// Returns the links of which both ends are shown.
    pub(crate) fn all_of(pair: usize, links: &BTreeSet<Link>, scenes: BySide<&Scene>) -> Vec<Self> {
        let shown_link = |&ends: &Link| {
            let ys = boxes_of(ends, scenes)?.map(|rect| rect.center().y);
            let is_aligned = (ys.left - ys.right).abs() < ALIGNMENT_TOLERANCE;
            Some(Self {
                pair,
                ends,
                ys,
                is_aligned,
                is_in_chain: false,
            })
        };
        let mut shown: Vec<Self> = links.iter().filter_map(shown_link).collect();
        let membership = chain::chain_membership(&Vec::from_iter(shown.iter().map(|link| link.ys)));
        for (link, is_in_chain) in shown.iter_mut().zip(membership) {
            link.is_in_chain = is_in_chain;
        }
        shown
    }
}

impl ComparisonScene {
    pub(crate) fn scroll_mapping(&self) -> ScrollMapping {
        let anchors_of = |pair: usize| {
            let chain = self
                .links
                .iter()
                .filter(|link| link.pair == pair && link.is_in_chain);
            let mut anchors: Vec<BySide<f64>> = chain.map(|link| link.ys).collect();
            anchors.sort_by(|a, b| a.left.total_cmp(&b.left));
            anchors.dedup_by(|lower, upper| lower.left - upper.left < ALIGNMENT_TOLERANCE);
            anchors
        };
        let pairs = 0..self.panes.len().saturating_sub(1);
        ScrollMapping {
            anchors: pairs.map(anchors_of).collect(),
        }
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
    /// From -1 to 1, by the same square root as frequencies.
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

    /// With its sign. Shares differ by percentage points.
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

/// The boxes at the two ends of a link, each in its own scene, unless one is not shown.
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

pub(crate) fn link_curve(
    BySide {
        left: from,
        right: to,
    }: BySide<Point>,
) -> Curve {
    let middle = f64::midpoint(from.x, to.x);
    let mut curve = Curve::starting_at(from);
    curve.curve_to(Point::new(middle, from.y), Point::new(middle, to.y), to);
    curve
}

/// Thick and translucent, so that it is never taken for an edge. One that is not level is dashed.
pub(crate) fn link_shape(
    ends: BySide<Point>,
    is_level: bool,
    is_lit: bool,
    palette: &Palette,
) -> Shape<'static> {
    let form = ShapeKind::Line {
        curve: Cow::Owned(link_curve(ends)),
        width: if is_level { 9.0 } else { 6.0 },
        is_dashed: !is_level,
    };
    match (is_lit, is_level) {
        (true, _) => Shape {
            kind: form,
            colour: palette.highlight,
            opacity: 0.6,
        },
        (false, true) => Shape {
            kind: form,
            colour: palette.link,
            opacity: 0.22,
        },
        (false, false) => Shape {
            kind: form,
            colour: palette.unaligned_link,
            opacity: 0.32,
        },
    }
}
