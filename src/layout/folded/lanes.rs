//! Phase 5 decides how far from the spine each connector runs, and so how high each row is.
//!
//! A connector within one row has one horizontal segment. A connector between two rows has one in
//! each of them, from its block to its margin. A segment's lane is its distance from the spine.
//!
//! **Expects** the rows, and the connectors with their sets.
//!
//! **Guarantees** that each segment runs just clear of all blocks and segments that it passes, and
//! that the segments of one set are nested without crossings.

use std::cmp::Reverse;
use std::ops::Range;

use super::skyline::Skyline;
use super::types::{
    AboveAndBelow, Connector, FirstAndLast, FoldedRows, SpanEnd, SpineBlock, SpineSide,
    heading_of_row,
};
use crate::layout::sides::HorizontalSide;

pub(super) struct ConnectorLanes {
    /// The lane at both ends of each connector, which is one lane if they are in the same row.
    pub(super) of_connector: Vec<FirstAndLast<ConnectorLane>>,
    /// How far each row reaches from its spine, with its connectors.
    pub(super) row_heights: Vec<AboveAndBelow<f64>>,
}

/// Where a connector runs after it has left the block at one of its ends.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ConnectorLane {
    pub(super) side: SpineSide,
    /// The distance from the spine, which is positive on both sides.
    pub(super) distance: f64,
    /// The direction in which the connector runs away from the block.
    pub(super) heading: HorizontalSide,
}

/// The first or the second half of a block, counted along the spine. Connectors end at the middle
/// of a block, so two connectors that only meet there cover different halves and can be level.
#[derive(Clone, Copy)]
struct HalfBlock(usize);

impl HalfBlock {
    fn first_of(block: usize) -> Self {
        Self(2 * block)
    }

    fn second_of(block: usize) -> Self {
        Self(2 * block + 1)
    }

    /// Returns the indices of the halves from this one up to `end`, without `end` itself.
    fn until(self, end: Self) -> Range<usize> {
        self.0..end.0
    }
}

/// A horizontal segment of a connector.
struct ConnectorSegment {
    connector: usize,
    kind: ConnectorSegmentKind,
    side: SpineSide,
    /// The direction from the connector's block along the segment, seen from the first block if the
    /// segment has both.
    heading: HorizontalSide,
    covered_halves: Range<usize>,
    thickness: f64,
    order: StackingOrder,
}

#[derive(Clone, Copy)]
enum ConnectorSegmentKind {
    /// The segment joins both blocks of the connector.
    WithinRow,
    /// The segment joins the block at this end to the margin.
    ToMargin(SpanEnd),
}

/// Segments are stacked from the spine outward in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct StackingOrder {
    set_level: usize,
    /// The length is in half blocks, and a segment that enters a margin counts one more.
    length: usize,
    tie_break: StackingTieBreak,
}

/// Orders the segments from one block to the margin so that they don't cross where they turn there.
/// Each holds the number of blocks that its connector advances along the spine.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum StackingTieBreak {
    WithinRow,
    /// The connector turns past the end of its own row, and the shortest goes inside.
    TurnsAcross(usize),
    /// The connector turns away from its own row, and the longest goes inside.
    TurnsAway(Reverse<usize>),
}

/// The positions of the skyline are the [`HalfBlock`]s, on one side of the spine.
fn skyline_of(blocks: &[SpineBlock], side: SpineSide) -> Skyline {
    Skyline::new(
        blocks
            .iter()
            .flat_map(|block| [block.height[side].max(0.0); 2]),
    )
}

/// Lays a segment on top of its halves, and returns the distance of its middle from the spine.
fn stack(skyline: &mut Skyline, segment: &ConnectorSegment) -> f64 {
    let top = skyline.max_height(segment.covered_halves.clone()) + segment.thickness;
    skyline.set_height(segment.covered_halves.clone(), top);
    top - segment.thickness / 2.0
}

pub(super) fn assign(
    blocks: &[SpineBlock],
    connectors: &[Connector],
    rows: &FoldedRows,
) -> ConnectorLanes {
    let mut skylines = AboveAndBelow {
        above: skyline_of(blocks, SpineSide::Above),
        below: skyline_of(blocks, SpineSide::Below),
    };
    let mut of_connector = vec![FirstAndLast::default(); connectors.len()];
    for segment in segments_from_inside_out(connectors, rows) {
        let lane = ConnectorLane {
            side: segment.side,
            distance: stack(&mut skylines[segment.side], &segment),
            heading: segment.heading,
        };
        let lanes = &mut of_connector[segment.connector];
        match segment.kind {
            ConnectorSegmentKind::ToMargin(end) => lanes[end] = lane,
            ConnectorSegmentKind::WithinRow => {
                let heading = lane.heading.opposite();
                lanes.first = lane;
                lanes.last = ConnectorLane { heading, ..lane };
            }
        }
    }

    let height_of_row = |row: &Range<usize>| {
        let halves = HalfBlock::first_of(row.start).until(HalfBlock::first_of(row.end));
        AboveAndBelow {
            above: skylines.above.max_height(halves.clone()),
            below: skylines.below.max_height(halves),
        }
    };
    ConnectorLanes {
        of_connector,
        row_heights: rows.ranges.iter().map(height_of_row).collect(),
    }
}

fn segments_from_inside_out(connectors: &[Connector], rows: &FoldedRows) -> Vec<ConnectorSegment> {
    let mut segments = Vec::new();
    for (index, connector) in connectors.iter().enumerate() {
        let row = rows.row_of(connector.span.first);
        if rows.ranges[row].contains(&connector.span.last) {
            segments.push(segment_within_row(index, connector, row));
        } else {
            for end in SpanEnd::BOTH {
                segments.push(segment_to_margin(index, connector, end, rows));
            }
        }
    }
    segments.sort_by_key(|segment| segment.order);
    segments
}

fn segment_within_row(index: usize, connector: &Connector, row: usize) -> ConnectorSegment {
    let span = connector.span;
    let covered_halves = HalfBlock::second_of(span.first).until(HalfBlock::second_of(span.last));
    ConnectorSegment {
        connector: index,
        kind: ConnectorSegmentKind::WithinRow,
        side: SpineSide::of_connectors(connector.set.margin, heading_of_row(row)),
        heading: heading_of_row(row),
        thickness: connector.thickness_with_content(),
        order: StackingOrder {
            set_level: connector.set.level,
            length: covered_halves.len(),
            tie_break: StackingTieBreak::WithinRow,
        },
        covered_halves,
    }
}

fn segment_to_margin(
    index: usize,
    connector: &Connector,
    end: SpanEnd,
    rows: &FoldedRows,
) -> ConnectorSegment {
    let block = connector.span.block_at(end);
    let row = rows.row_of(block);
    let side = SpineSide::of_connectors(connector.set.margin, heading_of_row(row));

    let middle = HalfBlock::second_of(block);
    let covered_halves = match side {
        SpineSide::Above => middle.until(HalfBlock::first_of(rows.ranges[row].end)),
        SpineSide::Below => HalfBlock::first_of(rows.ranges[row].start).until(middle),
    };

    // In the margin, a connector goes down from its first end and up from its last.
    let advance = connector.span.last - connector.span.first;
    let tie_break = match (end, side) {
        (SpanEnd::First, SpineSide::Above) | (SpanEnd::Last, SpineSide::Below) => {
            StackingTieBreak::TurnsAcross(advance)
        }
        (SpanEnd::First, SpineSide::Below) | (SpanEnd::Last, SpineSide::Above) => {
            StackingTieBreak::TurnsAway(Reverse(advance))
        }
    };

    // The content is drawn on the segment at the first end.
    let thickness = match end {
        SpanEnd::First => connector.thickness_with_content(),
        SpanEnd::Last => connector.thickness,
    };
    ConnectorSegment {
        connector: index,
        kind: ConnectorSegmentKind::ToMargin(end),
        side,
        heading: connector.set.margin,
        thickness,
        order: StackingOrder {
            set_level: connector.set.level,
            length: covered_halves.len() + 1,
            tie_break,
        },
        covered_halves,
    }
}
