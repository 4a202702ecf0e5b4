//! The lines that flows may run on, and what each step along them costs.
//!
//! Lines pass through the centre of every node, between the nodes, and at a few distances around
//! each. Two flows on different lines are clearly apart.

use std::ops::Range;

use kurbo::{Point, Rect};

/// Lines are at least this many points apart, except those through the centres of nodes.
const MIN_LINE_DISTANCE: f64 = 8.0;
/// Centres that are closer than this many points share one line.
const SAME_LINE_TOLERANCE: f64 = 0.01;
const DISTANCES_AROUND_NODES: [f64; 3] = [18.0, 28.0, 38.0];
const DISTANCES_FROM_CENTRES: [f64; 2] = [14.0, 28.0];

/// The index of a line in each direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct GridPoint {
    pub(super) column: usize,
    pub(super) row: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum GridHeading {
    Down,
    Right,
    Left,
    Up,
}

/// The step from a point to the next one below it or on its right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct GridStep {
    start: GridPoint,
    is_vertical: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StepAxis {
    Horizontal,
    Vertical,
}

impl GridHeading {
    pub(super) const ALL: [Self; 4] = [Self::Down, Self::Right, Self::Left, Self::Up];

    pub(super) fn opposite(self) -> Self {
        match self {
            Self::Down => Self::Up,
            Self::Up => Self::Down,
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }

    pub(super) fn is_vertical(self) -> bool {
        matches!(self, Self::Down | Self::Up)
    }
}

impl GridStep {
    pub(super) fn between(from: GridPoint, to: GridPoint) -> Self {
        Self {
            start: GridPoint {
                column: from.column.min(to.column),
                row: from.row.min(to.row),
            },
            is_vertical: from.column == to.column,
        }
    }
}

/// What is the same for every flow about one step.
#[derive(Clone, Copy, Default)]
pub(super) struct StepProperties {
    /// The step costs this much for each point of its length, besides that length.
    pub(super) surcharge: f32,
    /// The innermost sub-process that the step is in or touches.
    pub(super) sub_process: Option<u32>,
}

pub(super) struct RoutingGrid {
    pub(super) xs: Vec<f64>,
    pub(super) ys: Vec<f64>,
    /// Each point has the step to its right, and then the step down.
    properties: Vec<StepProperties>,
}

impl RoutingGrid {
    pub(super) fn new(nodes: &[Rect], frames: &[Rect]) -> Self {
        let lines_of = |extent: fn(&Rect) -> Range<f64>| {
            lines_for(
                &Vec::from_iter(nodes.iter().map(extent)),
                &Vec::from_iter(frames.iter().map(extent)),
            )
        };
        let xs = lines_of(|rect| rect.x0..rect.x1);
        let ys = lines_of(|rect| rect.y0..rect.y1);
        let properties = vec![StepProperties::default(); 2 * xs.len() * ys.len()];
        Self { xs, ys, properties }
    }

    pub(super) fn position(&self, point: GridPoint) -> Point {
        Point::new(self.xs[point.column], self.ys[point.row])
    }

    pub(super) fn neighbour(
        &self,
        GridPoint {
            mut column,
            mut row,
        }: GridPoint,
        heading: GridHeading,
    ) -> Option<GridPoint> {
        match heading {
            GridHeading::Down => row += 1,
            GridHeading::Right => column += 1,
            GridHeading::Up => row = row.checked_sub(1)?,
            GridHeading::Left => column = column.checked_sub(1)?,
        }
        (column < self.xs.len() && row < self.ys.len()).then_some(GridPoint { column, row })
    }

    pub(super) fn properties(&self, step: GridStep) -> StepProperties {
        self.properties[self.index_of(step)]
    }

    /// Changes the steps that pass through the inside of `area`.
    pub(super) fn change_area(&mut self, area: Rect, change: impl Fn(&mut StepProperties)) {
        self.change_steps(area, StepAxis::Horizontal, &change);
        self.change_steps(area, StepAxis::Vertical, &change);
    }

    pub(super) fn change_steps(
        &mut self,
        area: Rect,
        axis: StepAxis,
        change: impl Fn(&mut StepProperties),
    ) {
        let is_vertical = axis == StepAxis::Vertical;
        let mut columns = lines_within(&self.xs, area.x0..area.x1);
        let mut rows = lines_within(&self.ys, area.y0..area.y1);
        // A step that starts before the area also reaches into it.
        let along = if is_vertical { &mut rows } else { &mut columns };
        along.start = along.start.saturating_sub(1);
        for row in rows {
            for column in columns.clone() {
                let index = self.index_of(GridStep {
                    start: GridPoint { column, row },
                    is_vertical,
                });
                change(&mut self.properties[index]);
            }
        }
    }

    fn index_of(&self, GridStep { start, is_vertical }: GridStep) -> usize {
        2 * (start.row * self.xs.len() + start.column) + usize::from(is_vertical)
    }
}

/// Returns the indices of the lines that are strictly inside `range`.
pub(super) fn lines_within(lines: &[f64], range: Range<f64>) -> Range<usize> {
    let start = lines.partition_point(|&line| line <= range.start);
    let end = lines.partition_point(|&line| line < range.end);
    start..end.max(start)
}

/// The more useful lines are added first, and keep others away.
fn lines_for(nodes: &[Range<f64>], frames: &[Range<f64>]) -> Vec<f64> {
    let centre_of = |extent: &Range<f64>| f64::midpoint(extent.start, extent.end);
    let mut lines: Vec<f64> = nodes.iter().map(centre_of).collect();
    lines.sort_by(f64::total_cmp);
    lines.dedup_by(|a, b| *a - *b < SAME_LINE_TOLERANCE);

    let mut wanted = middles_of_gaps(nodes);
    for distance in DISTANCES_AROUND_NODES {
        for extent in nodes.iter().chain(frames) {
            wanted.extend([extent.start - distance, extent.end + distance]);
        }
    }
    for distance in DISTANCES_FROM_CENTRES {
        for centre in nodes.iter().map(centre_of) {
            wanted.extend([centre - distance, centre + distance]);
        }
    }
    for line in wanted {
        let near = lines_within(&lines, line - MIN_LINE_DISTANCE..line + MIN_LINE_DISTANCE);
        if near.is_empty() {
            lines.insert(near.start, line);
        }
    }
    lines
}

fn middles_of_gaps(extents: &[Range<f64>]) -> Vec<f64> {
    let mut sorted = extents.to_vec();
    sorted.sort_by(|a, b| a.start.total_cmp(&b.start));
    let mut middles = Vec::new();
    let mut covered_to = f64::NEG_INFINITY;
    for extent in sorted {
        if extent.start > covered_to && covered_to.is_finite() {
            middles.push(f64::midpoint(covered_to, extent.start));
        }
        covered_to = covered_to.max(extent.end);
    }
    middles
}
