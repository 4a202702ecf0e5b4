//! The folding of Sonke, Verbeek, Meulemans, Verbeek and Speckmann: a line of blocks snakes to fill an area.

mod blocks;
mod building;
mod nest;
mod nesting;
mod outlines;
mod packing;
mod piece;
mod placing;
#[cfg(test)]
mod tests;

use kurbo::{Point, Size};

pub(crate) use self::building::draw;
pub(crate) use self::nest::Nest;
use self::packing::{Load, Packer};
use crate::support::job::{Cancelled, Job};

/// In points.
const BETWEEN_ROWS: f64 = 22.0;
/// From the ends of the rows to where the spine turns.
const TURN: f64 = 14.0;
/// Between two connectors in a margin.
const TRACK_PITCH: f64 = 12.0;
/// Inside an outline.
const PADDING: f64 = 7.0;
const LOOP: Size = Size::new(24.0, 17.0);

#[derive(Clone, Copy, Debug, Default)]
struct Block {
    width: f64,
    /// Above the spine and below it.
    top: f64,
    bottom: f64,
    /// The room on the spine in front of it.
    before: f64,
    /// No row starts with it, so that the start and the end never have a row to themselves.
    is_tied_back: bool,
    /// The least and the most distance from its middle at which a connector can start.
    ports: [f64; 2],
}

/// An edge between two blocks that does not run along the spine.
#[derive(Clone, Copy, Debug)]
struct Connector {
    from: usize,
    to: usize,
    thickness: f64,
    /// Of what sits on it: a label, or a block.
    rider: Size,
}

#[derive(Clone, Copy, Debug, Default)]
struct Place {
    /// On the spine.
    centre: Point,
    row: usize,
    /// 1 if the flow there is to the right, and -1 if to the left.
    direction: f64,
}

#[derive(Clone, Debug, Default)]
struct Run {
    /// From the spine within its source to the spine within its target.
    corners: Vec<Point>,
    rider: Place,
}

struct Folding {
    /// By block, and by connector.
    places: Vec<Place>,
    runs: Vec<Run>,
    /// The rows lie between x = 0 and this.
    width: f64,
}

impl Block {
    fn length(&self) -> f64 {
        self.before + self.width
    }
}

/// Without an aspect ratio, all blocks stay in one row.
fn fold(
    blocks: &[Block],
    connectors: &[Connector],
    aspect: Option<f64>,
    job: &Job,
) -> Result<Folding, Cancelled> {
    let spans: Vec<nesting::Span> = connectors
        .iter()
        .map(|connector| {
            (
                connector.from.min(connector.to),
                connector.from.max(connector.to),
            )
        })
        .collect();
    let load =
        |((&span, (side, set)), connector): ((&nesting::Span, (usize, usize)), &Connector)| Load {
            span,
            side,
            set,
            thickness: connector.thickness + connector.rider.height,
        };
    let loads: Vec<Load> = spans
        .iter()
        .zip(nesting::share(&spans, job)?)
        .zip(connectors)
        .map(load)
        .collect();
    let packer = Packer::new(blocks, &loads);
    let one_row = packing::Packing {
        firsts: vec![0],
        height: 0.0,
    };
    let packing = aspect.map_or(Ok(one_row), |aspect| {
        packer.for_aspect(aspect, margins(blocks.len(), &spans), job)
    })?;
    Ok(placing::place(
        blocks,
        connectors,
        &loads,
        &packing.firsts,
        packer.widest_row(&packing),
    ))
}

/// The most that the margins can need, whatever the folding: a track for each connector that passes one place.
fn margins(count: usize, spans: &[nesting::Span]) -> f64 {
    let mut changes = vec![0_i32; count];
    for &(first, last) in spans {
        changes[first] += 1;
        changes[last] -= 1;
    }
    let depths = changes.into_iter().scan(0, |depth, change| {
        Some(*depth + change).inspect(|&now| *depth = now)
    });
    2.0 * TURN + TRACK_PITCH * f64::from(depths.max().unwrap_or(0))
}
