//! Scenes side by side, and the links between them.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use kurbo::{Point, Rect};

use super::Scene;
use super::shapes::{Shape, ShapeKind};
use super::theme::Palette;
use crate::compare::differences::DifferenceMeasure;
use crate::compare::{ALIGNMENT_TOLERANCE, Link, chain};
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

impl PaneScene {
    /// A title and a subtitle. Where all panes show one file, their filters tell them apart and so come first.
    pub(crate) fn heading(&self, all: &[Self]) -> (String, String) {
        let joined = |parts: &[&str]| {
            parts
                .iter()
                .copied()
                .filter(|part| !part.is_empty())
                .collect::<Vec<&str>>()
                .join(" · ")
        };
        let filters = self.filters.join(" · ");
        if all.iter().all(|pane| pane.title == self.title)
            && all.iter().any(|pane| !pane.filters.is_empty())
        {
            (
                if filters.is_empty() {
                    "All cases".to_owned()
                } else {
                    filters
                },
                joined(&[&self.cases, &self.title]),
            )
        } else {
            (self.title.clone(), joined(&[&filters, &self.cases]))
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SceneLink {
    /// The left one of its two panes.
    pub(crate) pane: usize,
    pub(crate) ends: Link,
    /// Its y on each side.
    pub(crate) heights: [f64; 2],
    pub(crate) is_aligned: bool,
    /// Whether it is among the most links that could be level together.
    pub(crate) is_in_chain: bool,
}

impl SceneLink {
    /// Those of which both ends are shown.
    pub(crate) fn all_of(pane: usize, links: &BTreeSet<Link>, scenes: [&Scene; 2]) -> Vec<Self> {
        let shown = links
            .iter()
            .filter_map(|&ends| Some((ends, boxes_of(ends, scenes)?.map(|rect| rect.center().y))));
        let (links, heights): (Vec<Link>, Vec<[f64; 2]>) = shown.unzip();
        let mark = |(index, is_in_chain): (usize, bool)| {
            let heights = heights[index];
            Self {
                pane,
                ends: links[index],
                heights,
                is_aligned: (heights[0] - heights[1]).abs() < ALIGNMENT_TOLERANCE,
                is_in_chain,
            }
        };
        chain::members(&heights)
            .into_iter()
            .enumerate()
            .map(mark)
            .collect()
    }
}

impl ComparisonScene {
    pub(crate) fn scroll_mapping(&self) -> crate::compare::scrolling::ScrollMapping {
        let anchors = |pane: usize| {
            let mut anchors: Vec<[f64; 2]> = self
                .links
                .iter()
                .filter(|link| link.pane == pane && link.is_in_chain)
                .map(|link| link.heights)
                .collect();
            anchors.sort_by(|a, b| a[0].total_cmp(&b[0]));
            anchors.dedup_by(|a, b| a[0] - b[0] < ALIGNMENT_TOLERANCE);
            anchors
        };
        crate::compare::scrolling::ScrollMapping(
            (1..self.panes.len())
                .map(|next| anchors(next - 1))
                .collect(),
        )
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
pub(crate) fn boxes_of(link: Link, [left, right]: [&Scene; 2]) -> Option<[Rect; 2]> {
    Some([
        left.nodes[left.node_index(link.0)?].rect,
        right.nodes[right.node_index(link.1)?].rect,
    ])
}

/// From the middle of one box's right side to the middle of the other's left.
pub(crate) fn link_ends([left, right]: [Rect; 2]) -> [Point; 2] {
    [
        Point::new(left.x1, left.center().y),
        Point::new(right.x0, right.center().y),
    ]
}

pub(crate) fn link_curve([from, to]: [Point; 2]) -> Curve {
    let middle = f64::midpoint(from.x, to.x);
    let mut curve = Curve::starting_at(from);
    curve.curve_to(Point::new(middle, from.y), Point::new(middle, to.y), to);
    curve
}

/// Thick and translucent, so that it is never taken for an edge. One that is not level is dashed.
pub(crate) fn link_shape(
    ends: [Point; 2],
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
