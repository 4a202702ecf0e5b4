use super::nesting::{Span, cross, largest_nested, share};
use super::*;

fn random_spans(blocks: usize, most: usize, rng: &mut fastrand::Rng) -> Vec<Span> {
    (0..most)
        .map(|_| (rng.usize(..blocks), rng.usize(..blocks)))
        .filter(|(first, last)| first < last)
        .collect()
}

fn is_nested(spans: &[Span]) -> bool {
    spans.iter().all(|&a| spans.iter().all(|&b| !cross(a, b)))
}

#[test]
fn the_nested_set_is_as_large_as_brute_force_finds() {
    let mut rng = fastrand::Rng::with_seed(9);
    for _ in 0..400 {
        let spans = random_spans(9, 18, &mut rng);
        let among = |is_in: &dyn Fn(usize) -> bool| {
            Vec::from_iter(
                (0..spans.len())
                    .filter(|&index| is_in(index))
                    .map(|index| spans[index]),
            )
        };
        let is_taken = largest_nested(&spans);
        let most = (0..1_u32 << spans.len())
            .map(|bits| among(&|index| bits >> index & 1 == 1))
            .filter(|set| is_nested(set))
            .map(|set| set.len())
            .max();
        assert!(is_nested(&among(&|index| is_taken[index])), "{spans:?}");
        assert_eq!(
            Some(among(&|index| is_taken[index]).len()),
            most,
            "{spans:?}"
        );
        let sets = share(&spans, &Job::default()).unwrap();
        assert!(
            sets.iter()
                .all(|set| is_nested(&among(&|index| sets[index] == *set))),
            "{spans:?}"
        );
    }
}

#[test]
fn two_connectors_that_cross_take_a_side_each() {
    assert_eq!(
        share(&[(0, 2), (1, 3)], &Job::default())
            .unwrap()
            .iter()
            .map(|&(side, _)| side)
            .sum::<usize>(),
        1
    );
}

/// By counting, for each half of each block, the connectors that lie over it.
fn row_height(
    blocks: &[Block],
    loads: &[Load],
    row: std::ops::Range<usize>,
    direction: usize,
) -> f64 {
    let of_side = |side: usize, set: usize| {
        let is_above = side == direction;
        let covers = |load: &&Load, half: usize| match [load.span.0, load.span.1]
            .map(|end| row.contains(&end).then_some(2 * end + 1))
        {
            [Some(first), Some(last)] => (first..last).contains(&half),
            [Some(end), None] | [None, Some(end)] => (half >= end) == is_above,
            [None, None] => false,
        };
        let over = |half: usize| {
            let own = if set > 0 {
                0.0
            } else if is_above {
                blocks[half / 2].top
            } else {
                blocks[half / 2].bottom
            };
            own + loads
                .iter()
                .filter(|load| (load.side, load.set) == (side, set) && covers(load, half))
                .map(|load| load.thickness)
                .sum::<f64>()
        };
        (2 * row.start..2 * row.end).map(over).fold(0.0, f64::max)
    };
    (0..2)
        .flat_map(|side| (0..6).map(move |set| (side, set)))
        .map(|(side, set)| of_side(side, set))
        .sum()
}

#[test]
fn the_folding_is_as_low_as_brute_force_finds() {
    let mut rng = fastrand::Rng::with_seed(10);
    for round in 0..300 {
        let mut size = || f64::from(rng.u8(1..9));
        let blocks: Vec<Block> = (0..=round % 8)
            .map(|_| Block {
                width: size(),
                top: 9.0 * size(),
                bottom: 9.0 * size(),
                ..Block::default()
            })
            .collect();
        let (spans, width) = (
            random_spans(blocks.len(), 12, &mut rng),
            f64::from(rng.u8(8..25)),
        );
        let sets = share(&spans, &Job::default()).unwrap();
        let loads: Vec<Load> = spans
            .iter()
            .zip(sets)
            .map(|(&span, (side, set))| Load {
                span,
                side,
                set,
                thickness: f64::from(rng.u8(1..40)),
            })
            .collect();
        let height = |firsts: &[usize]| {
            let rows = firsts
                .iter()
                .zip(
                    firsts
                        .iter()
                        .skip(1)
                        .chain([&blocks.len()])
                        .copied()
                        .collect::<Vec<usize>>(),
                )
                .map(|(&first, end)| first..end);
            let fits = |row: &std::ops::Range<usize>| {
                blocks[row.clone()].iter().map(Block::length).sum::<f64>() <= width
            };
            rows.enumerate()
                .map(|(number, row)| {
                    if fits(&row) {
                        row_height(&blocks, &loads, row, number % 2) + BETWEEN_ROWS
                    } else {
                        f64::INFINITY
                    }
                })
                .sum::<f64>()
                - BETWEEN_ROWS
        };
        let foldings = (0..1_u32 << blocks.len())
            .filter(|bits| bits & 1 == 1)
            .map(|bits| Vec::from_iter((0..blocks.len()).filter(|block| bits >> block & 1 == 1)));
        let (least, found) = (
            foldings
                .map(|firsts| height(&firsts))
                .fold(f64::INFINITY, f64::min),
            Packer::new(&blocks, &loads).for_width(width),
        );
        assert_eq!(
            (found.height, height(&found.firsts)),
            (least, least),
            "round {round}"
        );
    }
}

#[test]
fn tied_blocks_share_a_row_even_if_it_is_too_narrow() {
    let blocks = [false, true, false, false, true].map(|is_tied_back| Block {
        width: 10.0,
        is_tied_back,
        ..Block::default()
    });
    assert_eq!(Packer::new(&blocks, &[]).for_width(10.0).firsts, [0, 2, 3]);
}

#[test]
fn the_search_comes_close_to_the_aspect_ratio() {
    let blocks = vec![
        Block {
            width: 100.0,
            top: 20.0,
            bottom: 20.0,
            before: 30.0,
            ..Block::default()
        };
        400
    ];
    let packer = Packer::new(&blocks, &[]);
    for aspect in [0.5, 1.0, 16.0 / 9.0] {
        let packing = packer.for_aspect(aspect, 0.0, &Job::default()).unwrap();
        assert!(
            (packer.widest_row(&packing) / packing.height / aspect - 1.0).abs() < 0.15,
            "{aspect}"
        );
    }
}
