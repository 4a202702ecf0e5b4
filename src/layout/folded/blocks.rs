//! The room that each piece of a line claims before it is folded.

use super::piece::Piece;
use super::{Block, Connector, LOOP, PADDING};

/// Between a block and the nearest connector that ends at it, in points.
const ARROW_ROOM: f64 = 11.0;

/// With room for the outlines of optional parts, and for what sits on a connector within one row.
pub(super) fn blocks_of(
    pieces: &[Piece],
    rooms: &[f64],
    connectors: &[Connector],
    optionals: &[(usize, usize, f64)],
) -> Vec<Block> {
    let block = |(piece, &before): (&Piece, &f64)| {
        let inner = if piece.bounds.y0 < piece.core.y0 {
            LOOP.width / 2.0 + 10.0
        } else {
            8.0
        };
        let ports = [inner.min(0.3 * piece.core.x1), 0.85 * piece.core.x1];
        Block {
            width: piece.bounds.width(),
            top: -piece.bounds.y0,
            bottom: piece.bounds.y1,
            before,
            ports,
            is_tied_back: false,
        }
    };
    let mut blocks: Vec<Block> = pieces.iter().zip(rooms).map(block).collect();
    for &(first, last, levels) in optionals {
        for (block, piece) in blocks[first..=last].iter_mut().zip(&pieces[first..]) {
            (block.top, block.bottom) = (
                levels * PADDING - piece.bounds.y0,
                levels * PADDING + piece.bounds.y1,
            );
        }
        blocks
            .iter_mut()
            .enumerate()
            .filter(|&(index, _)| index == first || index == last + 1)
            .for_each(|(_, block)| block.before += levels * PADDING);
    }
    for end in connectors
        .iter()
        .flat_map(|connector| [connector.from, connector.to])
    {
        let (block, core) = (&mut blocks[end], pieces[end].core);
        (block.top, block.bottom) = (
            block.top.max(ARROW_ROOM - core.y0),
            block.bottom.max(ARROW_ROOM + core.y1),
        );
    }
    for connector in connectors {
        let (first, last) = (
            connector.from.min(connector.to),
            connector.from.max(connector.to),
        );
        let between = blocks[first + 1..=last]
            .iter()
            .map(Block::length)
            .sum::<f64>()
            - blocks[last].width;
        [first + 1, last].into_iter().for_each(|index| {
            blocks[index].before += (connector.rider.width - between).max(0.0) / 2.0
        });
    }
    blocks
}
