//! The curves and shapes of links, once it is known where their panes stand.

use epaint::Color32;
use kurbo::{Point, Rect};

use super::RoutedGroup;
use super::half_links::{GroupHalves, HalfLink, PanePlacement};
use crate::compare::routing::GutterTrack;
use crate::compare::{BySide, Side};
use crate::layout::{Curve, FlowDirection};
use crate::scene::shapes::{LineStyle, Shape, ShapeKind};
use crate::scene::theme::Palette;

const CORNER_RADIUS: f64 = 14.0;
/// A link with a measure of 1 has the full width, and a less certain one is thinner.
const FULL_WIDTH: f64 = 2.6;
const MIN_WIDTH: f64 = 1.0;
/// A highlighted link keeps its hue, since the edges of its nodes take the highlight's.
const HIGHLIGHTED_WIDTH: f64 = 5.0;
const END_RADIUS: f64 = 4.0;
const JUNCTION_RADIUS: f64 = 5.0;
pub(super) const ARROW_LENGTH: f64 = 9.0;
/// A line is this much paler than its ends, so that it is never taken for an edge.
const LINE_PALENESS: f32 = 0.35;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LinkStyle {
    Aligned,
    Unaligned,
    Highlighted,
}

/// The lines are painted behind the maps, and the marks at their ends in front.
#[derive(Default)]
pub(crate) struct LinkShapes {
    pub(crate) lines: Vec<Shape<'static>>,
    pub(crate) marks: Vec<Shape<'static>>,
}

pub(crate) struct GroupCurves {
    halves: BySide<Vec<HalfLink>>,
    junction: Point,
    direction: FlowDirection,
    measure: f64,
}

impl GroupCurves {
    pub(crate) fn new(
        group: &RoutedGroup,
        panes: BySide<PanePlacement>,
        direction: FlowDirection,
    ) -> Self {
        let halves = GroupHalves::new(group, panes, direction);
        Self::joining(halves, group.route.track, group.measure, direction)
    }

    /// Leads the halves through the gutter to the middle of their group.
    pub(super) fn joining(
        GroupHalves {
            mut halves,
            borders,
        }: GroupHalves,
        track: GutterTrack,
        measure: f64,
        direction: FlowDirection,
    ) -> Self {
        let gutter_width = borders.right - borders.left;
        let trunk_side = if halves.right.len() < halves.left.len() {
            Side::Right
        } else {
            Side::Left
        };
        let junction = Point::new(
            borders.left + track.centre * gutter_width,
            median_exit(&halves[trunk_side]),
        );
        // With several nodes on both sides, each side gathers on a track of its own.
        let spread = if halves[trunk_side].len() > 1 {
            track.spacing * gutter_width
        } else {
            0.0
        };
        let gathering_xs = BySide::new(junction.x - spread, junction.x + spread);
        for side in Side::BOTH {
            for half in &mut halves[side] {
                let x = gathering_xs[side];
                let corners = [Point::new(x, half.exit_y()), Point::new(x, junction.y)];
                half.corners.extend(corners);
            }
        }
        Self {
            halves,
            junction,
            direction,
            measure,
        }
    }

    /// Returns the curve between two of the group's nodes, from left to right.
    pub(crate) fn curve(&self, members: BySide<usize>) -> Curve {
        let mut corners = self.halves.left[members.left].corners.clone();
        corners.extend(self.halves.right[members.right].corners.iter().rev());
        for corner in &mut corners {
            *corner = self.direction.oriented(*corner);
        }
        Curve::rounded(&Curve::without_straight_corners(&corners), CORNER_RADIUS)
    }

    /// Returns enough of the links for their curves to cover those of all.
    pub(crate) fn covering_links(&self) -> impl Iterator<Item = BySide<usize>> {
        let from_each_left = (0..self.halves.left.len()).map(|left| BySide::new(left, 0));
        let to_other_rights = (1..self.halves.right.len()).map(|right| BySide::new(0, right));
        from_each_left.chain(to_other_rights)
    }

    pub(crate) fn add_shapes(&self, style: LinkStyle, palette: &Palette, shapes: &mut LinkShapes) {
        let counts = self.halves.as_ref().map(Vec::len);
        // The links of a group share stretches, on which their dashes would fill each other's gaps.
        let is_dashed = style == LinkStyle::Unaligned && counts == BySide::new(1, 1);
        for members in self.covering_links() {
            let curve = self.curve(members);
            shapes
                .lines
                .push(style.line(curve, self.measure, is_dashed, palette));
        }
        for side in Side::BOTH {
            for half in &self.halves[side] {
                shapes.marks.push(if half.reaches_node {
                    style.end_mark(self.direction.oriented(half.corners[0]), palette)
                } else {
                    self.arrow(half.corners[0], side, style.colour(palette))
                });
            }
        }
        if counts.left > 1 && counts.right > 1 {
            let centre = self.direction.oriented(self.junction);
            let rect =
                Rect::from_center_size(centre, (2.0 * JUNCTION_RADIUS, 2.0 * JUNCTION_RADIUS));
            let border = Some(style.colour(palette));
            shapes.marks.push(Shape::rounded_box(
                rect,
                JUNCTION_RADIUS,
                palette.background,
                border,
            ));
        }
    }

    /// Returns an arrowhead that points into the pane on this side.
    fn arrow(&self, tip: Point, side: Side, colour: Color32) -> Shape<'static> {
        let base_x = match side {
            Side::Left => tip.x + ARROW_LENGTH,
            Side::Right => tip.x - ARROW_LENGTH,
        };
        let corners = [
            tip,
            Point::new(base_x, tip.y - ARROW_LENGTH / 2.0),
            Point::new(base_x, tip.y + ARROW_LENGTH / 2.0),
        ];
        let corners = corners.map(|corner| self.direction.oriented(corner)).into();
        Shape::new(
            ShapeKind::Polygon {
                corners,
                border: None,
            },
            colour,
        )
    }
}

fn median_exit(halves: &[HalfLink]) -> f64 {
    let mut ys: Vec<f64> = halves.iter().map(HalfLink::exit_y).collect();
    ys.sort_by(f64::total_cmp);
    ys[ys.len() / 2]
}

/// What brings the two ends of a link level with each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LinkMatching {
    ByLayout,
    ByScrolling,
}

impl LinkMatching {
    pub(crate) fn style_of(self, group: &RoutedGroup) -> LinkStyle {
        if group.is_aligned || (self == Self::ByScrolling && group.is_in_chain) {
            LinkStyle::Aligned
        } else {
            LinkStyle::Unaligned
        }
    }
}

impl LinkStyle {
    pub(crate) fn line(
        self,
        curve: Curve,
        measure: f64,
        is_dashed: bool,
        palette: &Palette,
    ) -> Shape<'static> {
        if self == Self::Highlighted {
            return Shape::solid_line(curve, HIGHLIGHTED_WIDTH, palette.link);
        }
        let width = (FULL_WIDTH * measure).clamp(MIN_WIDTH, FULL_WIDTH);
        let style = if is_dashed {
            LineStyle::Dashed
        } else {
            LineStyle::Solid
        };
        let colour = self
            .colour(palette)
            .lerp_to_gamma(palette.background, LINE_PALENESS);
        Shape::line(curve, width, style, colour)
    }

    pub(crate) fn end_mark(self, centre: Point, palette: &Palette) -> Shape<'static> {
        let rect = Rect::from_center_size(centre, (2.0 * END_RADIUS, 2.0 * END_RADIUS));
        Shape::rounded_box(
            rect,
            END_RADIUS,
            self.colour(palette),
            Some(palette.background),
        )
    }

    fn colour(self, palette: &Palette) -> Color32 {
        match self {
            Self::Aligned | Self::Highlighted => palette.link,
            Self::Unaligned => palette.unaligned_link,
        }
    }
}
