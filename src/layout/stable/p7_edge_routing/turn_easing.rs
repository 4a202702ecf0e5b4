//! The turns of long edges are lengthened over several rows where there is space, so that the edges
//! curve gently.

use kurbo::Point;

use super::row_bands::LayerBand;
use super::spline::{EdgeSpline, SplineTurn};
use crate::layout::sides::HorizontalSide;
use crate::layout::stable::p4_normalization::BlockGraph;
use crate::layout::stable::p6_coordinate_assignment::BlockCoordinates;
use crate::layout::stable::shared::{BlockId, VerticalDirection};

// A longer turn stays this many points from a node or a divider, from the label of another lane, and
// from an edge that it does not cross.
const NODE_CLEARANCE: f64 = 7.0;
const LANE_LABEL_CLEARANCE: f64 = 1.0;
const EDGE_CLEARANCE: f64 = 5.0;
/// A turn that is already too close to an edge may come this many points closer, but at most
/// halfway.
const MAX_APPROACH: f64 = 1.0;
/// An edge counts as passing a port if it ends within this many points of the port's y.
const PORT_Y_TOLERANCE: f64 = 1.0;
/// A limit has this tolerance, so that a turn which stays where it was does not fail by rounding.
const ROUNDING_TOLERANCE: f64 = 1e-6;

/// The preferred height of a turn is this many times its width, plus `BASE_HEIGHT` points.
const HEIGHT_PER_WIDTH: f64 = 2.5;
const BASE_HEIGHT: f64 = 20.0;
/// A turn is left alone if it is narrower than this, or would gain less height than this.
const MIN_WIDTH: f64 = 1.0;
const MIN_ADDED_HEIGHT: f64 = 4.0;
/// After a failed try, the added height shrinks by this factor, and then by this many points.
const SHRINK_FACTOR: f64 = 0.7;
const SHRINK_POINTS: f64 = 2.0;

/// A turn runs past at most this many rows.
const MAX_ROWS: usize = 8;
/// In one row, a turn crosses at most this many lanes.
const MAX_CROSSED_LANES: usize = 24;
/// In one row, only this many of the nearest edges that a turn does not cross limit it.
const MAX_LIMITING_EDGES: usize = 2;

/// Works from the backbone outward, so that each turn can use the space that those inside it gave
/// up.
pub(super) fn lengthen_turns(
    splines: &mut [Option<EdgeSpline>],
    blocks: &BlockGraph,
    coordinates: &BlockCoordinates,
    bands: &[LayerBand],
) {
    let xs = &coordinates.xs;
    let mut lanes: Vec<BlockId> = blocks.dividers_and_lanes().collect();
    lanes.sort_by(|&a, &b| xs[a].abs().total_cmp(&xs[b].abs()));
    let mut limits = Vec::new();
    for lane in lanes {
        if let Some(edge) = blocks[lane].edge
            && let Some(label_row) = coordinates.extents.label_row(lane)
            && let Some(spline) = &splines[edge]
        {
            let surroundings = LaneSurroundings {
                blocks,
                coordinates,
                bands,
                splines,
                lane,
                label_row,
                spline,
            };
            splines[edge] = Some(surroundings.lengthened_spline(&mut limits));
        }
    }
}

/// At `y`, a turn may be at most `max_distance` from its lane.
struct TurnLimit {
    y: f64,
    max_distance: f64,
}

/// A turn between a port and a lane, which grows along the lane and away from the port.
struct GrowingTurn {
    original: SplineTurn,
    direction: VerticalDirection,
    port_end: Point,
    lane_end: Point,
}

impl GrowingTurn {
    fn entering_lane(turn: SplineTurn) -> Self {
        Self {
            original: turn,
            direction: VerticalDirection::Down,
            port_end: turn.top,
            lane_end: turn.bottom,
        }
    }

    fn leaving_lane(turn: SplineTurn) -> Self {
        Self {
            original: turn,
            direction: VerticalDirection::Up,
            port_end: turn.bottom,
            lane_end: turn.top,
        }
    }

    /// Returns the side of the lane on which the port lies.
    fn port_side(&self) -> HorizontalSide {
        HorizontalSide::of_x(self.port_end.x - self.lane_end.x)
    }

    /// Returns whether the other edge passes the port on the side of the lane, so that the turn has
    /// to cross it.
    fn crosses(&self, other: &EdgeSpline) -> bool {
        let port = self.port_end;
        let other_ys = other.top.y - PORT_Y_TOLERANCE..=other.bottom.y + PORT_Y_TOLERANCE;
        other_ys.contains(&port.y) && (other.x_at(port.y) - port.x) * self.port_side().sign() < 0.0
    }

    /// Returns the longest turn that was tried and keeps to the limits, or else the original one.
    fn grow_within(&self, mut added_height: f64, limits: &[TurnLimit]) -> SplineTurn {
        while added_height > MIN_ADDED_HEIGHT {
            let longer = match self.direction {
                VerticalDirection::Down => {
                    self.original.with_bottom_at(self.lane_end.y + added_height)
                }
                VerticalDirection::Up => self.original.with_top_at(self.lane_end.y - added_height),
            };
            let distance_at = |y: f64| (longer.x_at(y) - self.lane_end.x).abs();
            if limits
                .iter()
                .all(|limit| distance_at(limit.y) <= limit.max_distance)
            {
                return longer;
            }
            added_height = SHRINK_FACTOR * added_height - SHRINK_POINTS;
        }
        self.original
    }
}

/// A turn is checked at these y coordinates of one row. They are listed from the port onward.
#[derive(Clone, Copy)]
struct RowSamples {
    row: usize,
    /// This is the middle of the gap before the row.
    gap_middle: f64,
    near_border: f64,
    middle: f64,
    far_border: f64,
}

impl RowSamples {
    /// The gap before the row starts at `gap_start`.
    fn new(row: usize, band: LayerBand, gap_start: f64, direction: VerticalDirection) -> Self {
        let is_downward = direction == VerticalDirection::Down;
        let near_border = if is_downward { band.top } else { band.bottom };
        let far_border = if is_downward { band.bottom } else { band.top };
        Self {
            row,
            gap_middle: f64::midpoint(gap_start, near_border),
            near_border,
            middle: band.middle(),
            far_border,
        }
    }

    fn ys(self) -> [f64; 4] {
        [
            self.gap_middle,
            self.near_border,
            self.middle,
            self.far_border,
        ]
    }
}

/// One lane, and everything that can be in the way of its turns.
struct LaneSurroundings<'a> {
    blocks: &'a BlockGraph,
    coordinates: &'a BlockCoordinates,
    bands: &'a [LayerBand],
    splines: &'a [Option<EdgeSpline>],
    lane: BlockId,
    label_row: usize,
    spline: &'a EdgeSpline,
}

impl LaneSurroundings<'_> {
    /// Both turns grow toward the label, which stays on the lane. `limits` is only a buffer.
    fn lengthened_spline(&self, limits: &mut Vec<TurnLimit>) -> EdgeSpline {
        let lane = &self.blocks[self.lane];
        let mut spline = *self.spline;
        if let Some(second_turn) = spline.second_turn {
            let upper = GrowingTurn::entering_lane(spline.first_turn);
            let upper_rows = lane.top_row..=self.label_row;
            spline.first_turn = self.lengthened_turn(&upper, upper_rows, limits);

            let lower = GrowingTurn::leaving_lane(second_turn);
            let lower_rows = (self.label_row..=lane.bottom_row).rev();
            spline.second_turn = Some(self.lengthened_turn(&lower, lower_rows, limits));
        }
        spline
    }

    /// Lengthens a turn over some of `rows`, which run from the port to the label.
    fn lengthened_turn(
        &self,
        turn: &GrowingTurn,
        rows: impl Iterator<Item = usize>,
        limits: &mut Vec<TurnLimit>,
    ) -> SplineTurn {
        let width = (turn.port_end.x - turn.lane_end.x).abs();
        let height = (turn.lane_end.y - turn.port_end.y).abs();
        let missing_height = HEIGHT_PER_WIDTH * width + BASE_HEIGHT - height;
        if missing_height < MIN_ADDED_HEIGHT || width < MIN_WIDTH {
            return turn.original;
        }

        limits.clear();
        let mut added_height = 0.0;
        let mut gap_start = turn.port_end.y;
        for row in rows.take(MAX_ROWS) {
            let samples = RowSamples::new(row, self.bands[row], gap_start, turn.direction);
            self.add_row_limits(turn, samples, limits);
            let furthest_y = if row == self.label_row {
                samples.middle
            } else {
                samples.far_border
            };
            added_height = missing_height.min((furthest_y - turn.lane_end.y).abs());
            if added_height == missing_height {
                break;
            }
            gap_start = samples.far_border;
        }
        turn.grow_within(added_height, limits)
    }

    /// Adds the limits that the blocks of one row set, looking from the lane toward the port.
    fn add_row_limits(&self, turn: &GrowingTurn, samples: RowSamples, limits: &mut Vec<TurnLimit>) {
        let BlockCoordinates { xs, rows, extents } = self.coordinates;
        let row = samples.row;
        let side = turn.port_side();
        let lane_x = xs[self.lane];
        let lane_index = rows[row].partition_point(|&block| xs[block] < lane_x);
        let mut limiting_edges = 0;
        for steps in 1.. {
            let Some(other) = block_beside(&rows[row], lane_index, side, steps) else {
                return;
            };
            let free_width =
                (xs[other] - lane_x).abs() - extents.in_row(other, row)[side.opposite()];
            let Some(other_spline) = self.spline_of(other).filter(|_| steps <= MAX_CROSSED_LANES)
            else {
                // The turn only approaches its lane, so it is closest to a box at the near border.
                limits.push(TurnLimit {
                    y: samples.near_border,
                    max_distance: free_width - NODE_CLEARANCE,
                });
                return;
            };
            if extents.label_row(other) == Some(row) {
                limits.push(TurnLimit {
                    y: f64::midpoint(samples.near_border, samples.middle),
                    max_distance: (free_width - LANE_LABEL_CLEARANCE).max(0.0),
                });
            }
            if limiting_edges < MAX_LIMITING_EDGES && !turn.crosses(other_spline) {
                limiting_edges += 1;
                for y in samples.ys() {
                    limits.push(self.limit_beside_edge(other, other_spline, side, y));
                }
            }
        }
    }

    /// Returns the limit that keeps the turn clear of the edge of the lane `other`, at `y`.
    fn limit_beside_edge(
        &self,
        other: BlockId,
        other_spline: &EdgeSpline,
        side: HorizontalSide,
        y: f64,
    ) -> TurnLimit {
        let lane_x = self.coordinates.xs[self.lane];
        let other_distance = (other_spline.x_at(y) - lane_x) * side.sign();
        let own_distance = (self.spline.x_at(y) - lane_x) * side.sign();

        let half_thicknesses =
            f64::midpoint(self.blocks[self.lane].width, self.blocks[other].width);
        let fully_clear = other_distance - (EDGE_CLEARANCE + half_thicknesses);
        let halfway = f64::midpoint(own_distance, other_distance.max(own_distance));
        let slightly_closer = halfway.min(own_distance + MAX_APPROACH);
        TurnLimit {
            y,
            max_distance: fully_clear.max(slightly_closer) + ROUNDING_TOLERANCE,
        }
    }

    /// Returns the spline of a lane's edge, and `None` for a node or a divider.
    fn spline_of(&self, block: BlockId) -> Option<&EdgeSpline> {
        self.splines[self.blocks[block].edge?].as_ref()
    }
}

/// Returns the block of `row` that is `steps` blocks to one side of the one at `index`.
fn block_beside(
    row: &[BlockId],
    index: usize,
    side: HorizontalSide,
    steps: usize,
) -> Option<BlockId> {
    let other_index = match side {
        HorizontalSide::Left => index.checked_sub(steps)?,
        HorizontalSide::Right => index + steps,
    };
    row.get(other_index).copied()
}
