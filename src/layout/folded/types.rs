//! The types and constants that several phases of the folded layout share.
//!
//! A block is identified by its position along the spine, and a connector by its index in the list
//! of its line's connectors.

use std::ops::{Index, IndexMut, Range};

use kurbo::Size;

use crate::layout::sides::HorizontalSide;

/// The vertical space between two rows.
pub(super) const ROW_GAP: f64 = 22.0;
/// The distance from the ends of the rows to where the spine turns.
pub(super) const TURN_CLEARANCE: f64 = 14.0;
/// The distance between two connectors in a margin.
pub(super) const MARGIN_TRACK_SPACING: f64 = 12.0;
/// The distance between an outline and what it encloses.
pub(super) const OUTLINE_PADDING: f64 = 7.0;

/// How the connectors of a line are nested, and how its rows are chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FoldingEffort {
    /// The paper's two dynamic programs run, which take quadratic time and more.
    Exact,
    /// Greedy sweeps replace them, because the line is too large.
    OneSweep,
}

impl FoldingEffort {
    const MAX_EXACT_CONNECTORS: usize = 6_000;
    /// This limits the blocks times the blocks and connectors.
    const MAX_EXACT_PRODUCT: usize = 4_000_000;

    pub(super) fn for_line(block_count: usize, connector_count: usize) -> Self {
        let product = block_count * (block_count + connector_count);
        if product <= Self::MAX_EXACT_PRODUCT && connector_count <= Self::MAX_EXACT_CONNECTORS {
            Self::Exact
        } else {
            Self::OneSweep
        }
    }
}

/// The space that one member of a line takes. Heights are measured from the spine.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SpineBlock {
    pub(super) width: f64,
    pub(super) height: AboveAndBelow<f64>,
    /// The length of the spine between the previous block and this one.
    pub(super) gap_before: f64,
    /// No row starts with a tied block, so the start and the end never have a row to themselves.
    pub(super) is_tied_to_previous: bool,
    /// Connectors meet the block between these two distances from its center.
    pub(super) min_port_offset: f64,
    pub(super) max_port_offset: f64,
}

impl SpineBlock {
    /// Returns how much of a row's width the block takes, with the gap before it.
    pub(super) fn length(&self) -> f64 {
        self.gap_before + self.width
    }
}

pub(super) fn total_length(blocks: &[SpineBlock]) -> f64 {
    blocks.iter().map(SpineBlock::length).sum()
}

/// The blocks from `first` to `last` along the spine, including both.
#[derive(Clone, Copy, Debug)]
pub(super) struct BlockSpan {
    pub(super) first: usize,
    pub(super) last: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SpanEnd {
    First,
    Last,
}

impl SpanEnd {
    pub(super) const BOTH: [Self; 2] = [Self::First, Self::Last];
}

impl BlockSpan {
    pub(super) fn between(a: usize, b: usize) -> Self {
        Self {
            first: a.min(b),
            last: a.max(b),
        }
    }

    pub(super) fn block_at(self, end: SpanEnd) -> usize {
        match end {
            SpanEnd::First => self.first,
            SpanEnd::Last => self.last,
        }
    }

    pub(super) fn contains(self, block: usize) -> bool {
        self.first <= block && block <= self.last
    }

    pub(super) fn encloses(self, other: Self) -> bool {
        self.first <= other.first && other.last <= self.last
    }

    /// Returns whether connectors with these spans would cross on the same side of the spine.
    pub(super) fn crosses(self, other: Self) -> bool {
        let interleave =
            |a: Self, b: Self| a.first < b.first && b.first < a.last && a.last < b.last;
        interleave(self, other) || interleave(other, self)
    }
}

/// A set of connectors that are properly nested, which means that no two of them cross.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct NestedSet {
    /// The margin through which the set's connectors reach other rows.
    pub(super) margin: HorizontalSide,
    /// The position of the set among those of its margin, counted from the spine outward.
    pub(super) level: usize,
}

/// An edge between two blocks that does not run along the spine.
#[derive(Clone, Copy, Debug)]
pub(super) struct Connector {
    pub(super) span: BlockSpan,
    /// A backward connector points from the last block of its span to the first.
    pub(super) is_backward: bool,
    pub(super) set: NestedSet,
    /// The height that the line needs, with the outlines around it.
    pub(super) thickness: f64,
    /// The size of what is drawn on the connector: its label, or the redo part of a loop.
    pub(super) content: Size,
}

impl Connector {
    pub(super) fn thickness_with_content(&self) -> f64 {
        self.thickness + self.content.height
    }
}

/// The blocks of a line, divided into rows.
#[derive(Debug)]
pub(super) struct FoldedRows {
    /// The blocks of each row, from the top.
    pub(super) ranges: Vec<Range<usize>>,
    /// The rows lie between x = 0 and this width of the widest row.
    pub(super) width: f64,
}

impl FoldedRows {
    pub(super) fn new(blocks: &[SpineBlock], ranges: Vec<Range<usize>>) -> Self {
        let width = ranges
            .iter()
            .map(|range| total_length(&blocks[range.clone()]))
            .fold(0.0, f64::max);
        Self { ranges, width }
    }

    pub(super) fn row_of(&self, block: usize) -> usize {
        self.ranges.partition_point(|range| range.end <= block)
    }

    /// Returns the x at which the spine turns from `row` into the next row.
    pub(super) fn turn_x_after(&self, row: usize) -> f64 {
        match heading_of_row(row) {
            HorizontalSide::Right => self.width + TURN_CLEARANCE,
            HorizontalSide::Left => -TURN_CLEARANCE,
        }
    }
}

/// Returns the side toward which the flow runs in a row.
pub(super) fn heading_of_row(row: usize) -> HorizontalSide {
    if row.is_multiple_of(2) {
        HorizontalSide::Right
    } else {
        HorizontalSide::Left
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum SpineSide {
    #[default]
    Above,
    Below,
}

impl SpineSide {
    /// Returns the side of a row on which the connectors of `margin` run. They run above a row that
    /// heads for their margin, and below a row that comes from it, so they never cross the spine.
    pub(super) fn of_connectors(margin: HorizontalSide, row_heading: HorizontalSide) -> Self {
        if margin == row_heading {
            Self::Above
        } else {
            Self::Below
        }
    }

    /// Returns the factor that turns a distance from the spine into a change of y.
    pub(super) fn sign(self) -> f64 {
        match self {
            Self::Above => -1.0,
            Self::Below => 1.0,
        }
    }
}

/// One value for each [`SpineSide`].
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct AboveAndBelow<T> {
    pub(super) above: T,
    pub(super) below: T,
}

impl<T> Index<SpineSide> for AboveAndBelow<T> {
    type Output = T;

    fn index(&self, side: SpineSide) -> &T {
        match side {
            SpineSide::Above => &self.above,
            SpineSide::Below => &self.below,
        }
    }
}

impl<T> IndexMut<SpineSide> for AboveAndBelow<T> {
    fn index_mut(&mut self, side: SpineSide) -> &mut T {
        match side {
            SpineSide::Above => &mut self.above,
            SpineSide::Below => &mut self.below,
        }
    }
}

/// One value for each [`SpanEnd`] of a connector.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FirstAndLast<T> {
    pub(super) first: T,
    pub(super) last: T,
}

impl<T> Index<SpanEnd> for FirstAndLast<T> {
    type Output = T;

    fn index(&self, end: SpanEnd) -> &T {
        match end {
            SpanEnd::First => &self.first,
            SpanEnd::Last => &self.last,
        }
    }
}

impl<T> IndexMut<SpanEnd> for FirstAndLast<T> {
    fn index_mut(&mut self, end: SpanEnd) -> &mut T {
        match end {
            SpanEnd::First => &mut self.first,
            SpanEnd::Last => &mut self.last,
        }
    }
}
