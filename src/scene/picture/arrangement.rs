//! Where the panes of a comparison stand in an export: side by side, or one above the other if
//! they flow to the right.

use kurbo::{Rect, Vec2};

use crate::compare::BySide;
use crate::compare::routing::LEG_MARGIN;
use crate::layout::FlowDirection;
use crate::scene::bounding_box;
use crate::scene::comparison::{GroupCurves, PanePlacement, RoutedGroup};

/// Two panes with no link between them are this far apart.
const PLAIN_GUTTER_WIDTH: f64 = 48.0;

pub(crate) struct PaneArrangement {
    pub(crate) panes: Vec<PanePlacement>,
    direction: FlowDirection,
}

/// What one pane needs room for.
pub(super) struct PaneExtent {
    pub(super) scene_bounds: Rect,
    /// The pane's heading and legend need this much room across the flow.
    pub(super) min_breadth: f64,
}

impl PaneArrangement {
    /// The panes share their coordinate along the flow, and the first starts at 0 across it.
    pub(super) fn new(
        extents: &[PaneExtent],
        groups: &[RoutedGroup],
        direction: FlowDirection,
    ) -> Self {
        let oriented = |extent: &PaneExtent| direction.oriented_rect(extent.scene_bounds);
        let leg_corners = groups.iter().flat_map(|group| {
            let legs = &group.route.legs;
            legs.left.iter().chain(&legs.right).flatten()
        });
        let corner_boxes = leg_corners.map(|&corner| Rect::from_points(corner, corner));
        let all = bounding_box(extents.iter().map(oriented).chain(corner_boxes));

        let mut panes = Vec::new();
        let mut start = 0.0;
        for (pane, extent) in extents.iter().enumerate() {
            let bounds = oriented(extent);
            let breadth = (bounds.width() + 2.0 * LEG_MARGIN).max(extent.min_breadth);
            let area = Rect::new(start, all.y0, start + breadth, all.y1);
            let offset = Vec2::new(area.center().x - bounds.center().x, 0.0).round();
            panes.push(PanePlacement {
                offset: direction.oriented_vector(offset),
                area: direction.oriented_rect(area),
            });
            let own_groups = groups.iter().filter(|group| group.pair == pane);
            let wanted_widths = own_groups.map(|group| group.route.track.wanted_gutter_width());
            start = area.x1 + wanted_widths.fold(PLAIN_GUTTER_WIDTH, f64::max);
        }
        Self { panes, direction }
    }

    pub(crate) fn curves_of(&self, group: &RoutedGroup) -> GroupCurves {
        let panes = BySide::from_fn(|side| self.panes[side.pane_of(group.pair)]);
        GroupCurves::new(group, panes, self.direction)
    }

    pub(super) fn bounds(&self) -> Rect {
        bounding_box(self.panes.iter().map(|pane| pane.area))
    }
}
