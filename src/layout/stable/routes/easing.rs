//! Turns are drawn out over several rows where there is room, so that edges sweep and don't jog.

use super::Band;
use super::track::{Track, Turn};
use crate::layout::stable::blocks::Blocks;
use crate::layout::stable::positions::Placement;

/// What a longer turn keeps clear of a node or a label, and of an edge that it does not cross, in points.
const BOX_CLEARANCE: f64 = 7.0;
const EDGE_CLEARANCE: f64 = 5.0;
/// A turn would like to be this many times as high as it is wide, and this many points on top.
const STEEPNESS: f64 = 2.5;
const LEAST_HEIGHT: f64 = 20.0;
/// Each try is this share of the one before.
const SHRINK: f64 = 0.7;
/// The most rows past which a turn runs, and the most lanes that it crosses in one of them.
const MOST_ROWS: usize = 4;
const MOST_CROSSED: usize = 24;

/// From the backbone outward, so that each turn can use the room that those inside it gave up.
pub(super) fn lengthen_turns(
    tracks: &mut [Option<Track>],
    blocks: &Blocks,
    placed: &Placement,
    bands: &[Band],
) {
    let mut lanes: Vec<usize> = (blocks.node_count..blocks.len()).collect();
    lanes.sort_by(|&a, &b| placed.xs[a].abs().total_cmp(&placed.xs[b].abs()));
    let mut limits = Vec::new();
    for lane in lanes {
        let (Some(edge), Some(label_row)) = (blocks[lane].edge, placed.room.label_row(lane)) else {
            continue;
        };
        let Some(Track {
            ends,
            first,
            second: Some(second),
        }) = tracks[edge]
        else {
            continue;
        };
        let around = Surroundings {
            tracks,
            blocks,
            placed,
            bands,
            lane,
        };
        let first = around.lengthened(first, 1.0, blocks[lane].top..=label_row, &mut limits);
        let second = around.lengthened(
            second,
            -1.0,
            (label_row..=blocks[lane].bottom).rev(),
            &mut limits,
        );
        tracks[edge] = Some(Track {
            ends,
            first,
            second: Some(second),
        });
    }
}

struct Surroundings<'a> {
    tracks: &'a [Option<Track>],
    blocks: &'a Blocks,
    placed: &'a Placement,
    bands: &'a [Band],
    lane: usize,
}

/// At height `y`, a turn must be within `play` of its lane.
struct Limit {
    y: f64,
    play: f64,
}

impl Surroundings<'_> {
    /// `down` is 1 for the turn at the top and -1 for the one at the bottom. `rows` run from the port to the label.
    fn lengthened(
        &self,
        turn: Turn,
        down: f64,
        rows: impl Iterator<Item = usize>,
        limits: &mut Vec<Limit>,
    ) -> Turn {
        let (port, entry) = if down > 0.0 {
            (turn.top, turn.bottom)
        } else {
            (turn.bottom, turn.top)
        };
        let (sideways, gap) = ((port.x - entry.x).abs(), (entry.y - port.y).abs());
        let wanted = STEEPNESS * sideways + LEAST_HEIGHT - gap;
        if wanted < 4.0 || sideways < 1.0 {
            return turn;
        }
        let inward = (port.x - entry.x).signum();
        let (mut added, mut previous) = (0.0, port.y);
        limits.clear();
        for row in rows.take(MOST_ROWS) {
            let band = self.bands[row];
            let (near, far) = if down > 0.0 {
                (band.top, band.bottom)
            } else {
                (band.bottom, band.top)
            };
            self.add_limits(
                row,
                [f64::midpoint(previous, near), near, band.middle(), far],
                port,
                inward,
                limits,
            );
            let end = if self.placed.room.label_row(self.lane) == Some(row) {
                band.middle()
            } else {
                far
            };
            (added, previous) = (wanted.min((end - entry.y).abs()), far);
            if added == wanted {
                break;
            }
        }
        while added > 4.0 {
            let longer = if down > 0.0 {
                turn.with_bottom_at(entry.y + added)
            } else {
                turn.with_top_at(entry.y - added)
            };
            if limits
                .iter()
                .all(|limit| (longer.x_at(limit.y) - entry.x).abs() <= limit.play)
            {
                return longer;
            }
            added = SHRINK * added - 2.0;
        }
        turn
    }

    /// Looks from the lane toward the port's side of one row. `ys` run away from the port: the
    /// middle of the gap before the row, and the row's near border, middle and far border.
    fn add_limits(
        &self,
        row: usize,
        ys: [f64; 4],
        port: kurbo::Point,
        inward: f64,
        limits: &mut Vec<Limit>,
    ) {
        let Self {
            blocks,
            placed,
            lane,
            ..
        } = *self;
        let Some(own) = blocks[lane]
            .edge
            .and_then(|edge| self.tracks[edge].as_ref())
        else {
            return;
        };
        let (x, members) = (placed.xs[lane], &placed.rows[row]);
        let at = members.partition_point(|&block| placed.xs[block] < x);
        let mut bounding_edges = 0;
        for step in 1.. {
            let index = if inward > 0.0 {
                Some(at + step)
            } else {
                at.checked_sub(step)
            };
            let Some(&other) = index.and_then(|index| members.get(index)) else {
                return;
            };
            let room = (placed.xs[other] - x).abs()
                - placed.room.extent(other, row)[usize::from(inward < 0.0)];
            let track = blocks[other]
                .edge
                .and_then(|edge| self.tracks[edge].as_ref());
            let Some(track) = track.filter(|_| step <= MOST_CROSSED) else {
                // The turn only nears its lane, so it is closest to a box at the row's near border.
                return limits.push(Limit {
                    y: ys[1],
                    play: room - BOX_CLEARANCE,
                });
            };
            if placed.room.label_row(other) == Some(row) {
                limits.push(Limit {
                    y: f64::midpoint(ys[1], ys[2]),
                    play: (room - 1.0).max(0.0),
                });
            }
            let is_beside_port = (track.ends[0].y - 1.0..=track.ends[1].y + 1.0).contains(&port.y);
            let is_crossed = is_beside_port && (track.x_at(port.y) - port.x) * inward < 0.0;
            if !is_crossed && bounding_edges < 2 {
                bounding_edges += 1;
                let clearance =
                    EDGE_CLEARANCE + f64::midpoint(blocks[lane].width, blocks[other].width);
                for y in ys {
                    let (theirs, ours) = ((track.x_at(y) - x) * inward, (own.x_at(y) - x) * inward);
                    limits.push(Limit {
                        y,
                        play: (theirs - clearance)
                            .max(f64::midpoint(ours, theirs.max(ours)).min(ours + 1.0))
                            + 1e-6,
                    });
                }
            }
        }
    }
}
