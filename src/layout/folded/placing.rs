//! From a packing to the places of blocks and the corners of connectors.

use std::collections::BTreeMap;

use kurbo::Point;

use super::packing::Load;
use super::{BETWEEN_ROWS, Block, Connector, Folding, Place, Run, TRACK_PITCH, TURN};

/// The most that a gap on the spine grows to fill its row, in points.
const MOST_STRETCH: f64 = 56.0;
const PORT_PITCH: f64 = 12.0;
const AROUND_RIDER: f64 = 26.0;

/// One end of a connector: which way it leaves its block, and how far from the spine it runs, upward if negative.
#[derive(Clone, Copy, Debug, Default)]
struct End {
    heading: f64,
    lift: f64,
    x: f64,
}

/// `firsts` are the first blocks of the rows, and `width` that of the widest.
pub(super) fn place(
    blocks: &[Block],
    connectors: &[Connector],
    loads: &[Load],
    firsts: &[usize],
    width: f64,
) -> Folding {
    let mut places = along_rows(blocks, firsts, width);
    let (mut ends, heights) = lanes(blocks, connectors, loads, &places, firsts.len());
    let mut ys = vec![0.0];
    heights
        .windows(2)
        .for_each(|pair| ys.push(ys[ys.len() - 1] + pair[0][1] + BETWEEN_ROWS + pair[1][0]));
    places
        .iter_mut()
        .for_each(|place| place.centre.y = ys[place.row]);
    ports(blocks, loads, &places, &mut ends);

    // Short connectors go inside. Each side keeps the stretches of its margin that are taken, and how far out.
    let mut order: Vec<usize> = (0..loads.len()).collect();
    let lane = |index: usize, end: usize| {
        Point::new(
            ends[index][end].x,
            places[[loads[index].span.0, loads[index].span.1][end]]
                .centre
                .y
                + ends[index][end].lift,
        )
    };
    order.sort_by(|&a, &b| (lane(a, 1).y - lane(a, 0).y).total_cmp(&(lane(b, 1).y - lane(b, 0).y)));
    let (mut taken, mut runs) = (
        [Vec::<[f64; 3]>::new(), Vec::new()],
        vec![Run::default(); loads.len()],
    );
    for index in order {
        let (Load { span, side, .. }, connector, [first, last]) = (
            loads[index],
            &connectors[index],
            [0, 1].map(|end| lane(index, end)),
        );
        let mut corners = vec![Point::new(first.x, places[span.0].centre.y), first];
        if places[span.0].row != places[span.1].row {
            let outward = [1.0, -1.0][side];
            let half = connector.rider.height / 2.0;
            let inner = taken[side]
                .iter()
                .filter(|other| other[0] <= last.y + half && first.y - half <= other[1])
                .map(|other| other[2]);
            let least = ([width, 0.0][side] + TURN)
                .max(outward * first.x + connector.rider.width + 2.0 * AROUND_RIDER - TRACK_PITCH);
            let out = inner.fold(least, f64::max) + TRACK_PITCH;
            taken[side].push([first.y - half, last.y, out]);
            corners.extend([first.y, last.y].map(|y| Point::new(outward * out, y)));
        }
        corners.extend([last, Point::new(last.x, places[span.1].centre.y)]);
        // On a way to the margin, it stays near its block.
        let heading = ends[index][0].heading;
        let along = ((corners[2].x - first.x).abs() / 2.0).min(if corners.len() > 4 {
            connector.rider.width / 2.0 + AROUND_RIDER
        } else {
            f64::MAX
        });
        let is_backward = connector.from > connector.to;
        let rider = Place {
            centre: first + (heading * along, 0.0),
            row: places[span.0].row,
            direction: if is_backward { -heading } else { heading },
        };
        if is_backward {
            corners.reverse();
        }
        runs[index] = Run { corners, rider };
    }
    Folding {
        places,
        runs,
        width,
    }
}

/// Each row starts at the side at which the one before has ended.
fn along_rows(blocks: &[Block], firsts: &[usize], width: f64) -> Vec<Place> {
    let mut places = Vec::new();
    for (row, (&first, end)) in firsts
        .iter()
        .zip(firsts.iter().copied().skip(1).chain([blocks.len()]))
        .enumerate()
    {
        let (members, direction) = (&blocks[first..end], [1.0, -1.0][row % 2]);
        let spare = width - members.iter().map(Block::length).sum::<f64>();
        let stretch = if end == blocks.len() {
            0.0
        } else {
            (spare / members.len() as f64).min(MOST_STRETCH)
        };
        let mut x = [0.0, width][row % 2];
        for block in members {
            x += direction * (block.length() + stretch);
            places.push(Place {
                centre: Point::new(x - direction * block.width / 2.0, 0.0),
                row,
                direction,
            });
        }
    }
    places
}

/// Each connector runs just clear of all that it passes, the shorter ones first. Also returns each row's two heights.
fn lanes(
    blocks: &[Block],
    connectors: &[Connector],
    loads: &[Load],
    places: &[Place],
    rows: usize,
) -> (Vec<[End; 2]>, Vec<[f64; 2]>) {
    // Above and below each half of each block, so that two connectors which only meet at a block can be level.
    let mut skylines = [0, 1].map(|below| {
        blocks
            .iter()
            .flat_map(|block| [[block.top, block.bottom][below]; 2])
            .collect::<Vec<f64>>()
    });
    let bounds =
        |row: usize| [row, row + 1].map(|row| 2 * places.partition_point(|place| place.row < row));
    let mut pieces = Vec::new();
    for (
        index,
        &Load {
            span: (first, last),
            side,
            set,
            ..
        },
    ) in loads.iter().enumerate()
    {
        let is_below = |block: usize| places[block].row % 2 != side;
        if places[first].row == places[last].row {
            pieces.push((
                (set, 2 * (last - first), (0, 0)),
                2 * first + 1..2 * last + 1,
                index,
                0..2,
                is_below(first),
            ));
            continue;
        }
        for (end, block) in [first, last].into_iter().enumerate() {
            let [start, stop] = bounds(places[block].row);
            let halves = if is_below(block) {
                start..2 * block + 1
            } else {
                2 * block + 1..stop
            };
            // Of those from one block, the ones that then turn across the row go inside, the shortest first.
            let turns_across = (end == 0) != is_below(block);
            let length = (last - first) as i64;
            pieces.push((
                (
                    set,
                    halves.len() + 1,
                    if turns_across {
                        (1, length)
                    } else {
                        (2, -length)
                    },
                ),
                halves,
                index,
                end..end + 1,
                is_below(block),
            ));
        }
    }
    pieces.sort_by_key(|piece| piece.0);
    let mut ends = vec![[End::default(); 2]; loads.len()];
    for (_, halves, index, own_ends, is_below) in pieces {
        let skyline = &mut skylines[usize::from(is_below)][halves];
        let thickness = if own_ends.start == 0 {
            loads[index].thickness
        } else {
            connectors[index].thickness
        };
        let top = skyline.iter().copied().fold(0.0, f64::max) + thickness;
        skyline.fill(top);
        for end in own_ends.clone() {
            let direction = places[[loads[index].span.0, loads[index].span.1][end]].direction;
            let heading = if own_ends.len() == 2 {
                direction * [1.0, -1.0][end]
            } else {
                [1.0, -1.0][loads[index].side]
            };
            ends[index][end] = End {
                heading,
                lift: (top - thickness / 2.0) * if is_below { 1.0 } else { -1.0 },
                x: 0.0,
            };
        }
    }
    let heights = (0..rows).map(bounds).map(|[start, stop]| {
        [0, 1].map(|below| {
            skylines[below][start..stop]
                .iter()
                .copied()
                .fold(0.0, f64::max)
        })
    });
    (ends, heights.collect())
}

/// On each half of a block's border, the connector that runs closest starts furthest out, so that none cross there.
fn ports(blocks: &[Block], loads: &[Load], places: &[Place], ends: &mut [[End; 2]]) {
    let mut halves: BTreeMap<(usize, bool, bool), Vec<(usize, usize)>> = BTreeMap::new();
    for (index, load) in loads.iter().enumerate() {
        for (end, block) in [load.span.0, load.span.1].into_iter().enumerate() {
            halves
                .entry((
                    block,
                    ends[index][end].lift < 0.0,
                    ends[index][end].heading < 0.0,
                ))
                .or_default()
                .push((index, end));
        }
    }
    for ((block, ..), mut members) in halves {
        members.sort_by(|a, b| {
            ends[b.0][b.1]
                .lift
                .abs()
                .total_cmp(&ends[a.0][a.1].lift.abs())
        });
        let [inner, outer] = blocks[block].ports;
        let pitch = PORT_PITCH.min((outer - inner) / members.len() as f64);
        for (place, (index, end)) in members.into_iter().enumerate() {
            ends[index][end].x =
                places[block].centre.x + ends[index][end].heading * (inner + pitch * place as f64);
        }
    }
}
