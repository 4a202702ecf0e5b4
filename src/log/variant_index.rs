//! What is worked out once for the variants of a log, so that a filter click need not read them.
//!
//! An *occurrence* is the nth time that a variant has an activity or takes an edge. Each gets a
//! number, so counting a selection only adds up cases by number. The frequency of an edge is then
//! the sum over its occurrences, its cases are those of the first, and its most repetitions are the
//! last occurrence that has any case.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use rayon::prelude::*;

use super::{ActivityId, Variant};

/// A block has this many variants. Tests take so few that their small logs have several.
pub(crate) const VARIANTS_PER_BLOCK: usize = if cfg!(test) { 5 } else { 1 << 14 };
/// The activities of this many of the most frequent variants decide which get a bit of their own.
const RANKING_VARIANTS: usize = 1 << 12;
/// All rare activities share the last bit of a signature.
const SHARED_BIT: u64 = 1 << (u64::BITS - 1);
/// Up to this many activities, a matrix has a place for every possible edge.
const MAX_ACTIVITIES_OF_MATRIX: usize = if cfg!(test) { 5 } else { 300 };

#[derive(Debug)]
pub(crate) struct VariantIndex {
    /// For each activity, this holds its bit in a signature.
    activity_bits: Vec<u64>,
    blocks: Vec<VariantBlock>,
}

/// Consecutive variants, whose occurrences have numbers of their own.
#[derive(Debug)]
pub(crate) struct VariantBlock {
    /// For each variant, this holds the bits of its activities.
    pub(crate) signatures: Vec<u64>,
    /// This is `None` if there are too many different occurrences to gain from numbering them.
    pub(crate) occurrences: Option<OccurrenceList>,
}

#[derive(Debug)]
pub(crate) struct OccurrenceList {
    /// An occurrence's number is its index here.
    pub(crate) distinct: Vec<Occurrence>,
    /// Variant `v` of the block has the occurrences `numbers[bounds[v]..bounds[v + 1]]`.
    numbers: Vec<u16>,
    bounds: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Occurrence {
    pub(crate) element: VariantElement,
    /// The first occurrence in a variant has 1.
    pub(crate) repetition: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum VariantElement {
    Activity(ActivityId),
    /// `None` stands for the start in `from`, and for the end in `to`.
    Edge {
        from: Option<ActivityId>,
        to: Option<ActivityId>,
    },
}

impl VariantIndex {
    pub(super) fn new(variants: &[Variant], activity_count: usize) -> Self {
        let activity_bits = assign_bits(variants, activity_count);
        let signature_of = |variant: &Variant| {
            let bits = variant
                .activities
                .iter()
                .map(|own| activity_bits[own.index()]);
            bits.fold(0, |signature, bit| signature | bit)
        };
        let blocks = variants
            .par_chunks(VARIANTS_PER_BLOCK)
            .map(|variants| VariantBlock {
                signatures: variants.iter().map(signature_of).collect(),
                occurrences: OccurrenceList::new(variants, activity_count),
            })
            .collect();
        Self {
            activity_bits,
            blocks,
        }
    }

    pub(crate) fn blocks(&self) -> &[VariantBlock] {
        &self.blocks
    }

    /// A variant whose signature has none of the returned bits has none of these activities.
    pub(crate) fn signature_of(&self, activities: &FixedBitSet) -> u64 {
        let bits = activities
            .ones()
            .map(|activity| self.activity_bits[activity]);
        bits.fold(0, |signature, bit| signature | bit)
    }

    /// Says whether the variant with this index, and this `sequence`, has the activity.
    #[inline]
    pub(crate) fn has_activity(
        &self,
        variant: usize,
        sequence: &[ActivityId],
        activity: ActivityId,
    ) -> bool {
        let block = &self.blocks[variant / VARIANTS_PER_BLOCK];
        let bit = self.activity_bits[activity.index()];
        let has_bit = block.signatures[variant % VARIANTS_PER_BLOCK] & bit != 0;
        if bit == SHARED_BIT {
            has_bit && sequence.contains(&activity)
        } else {
            has_bit
        }
    }
}

fn assign_bits(variants: &[Variant], activity_count: usize) -> Vec<u64> {
    let mut counts = vec![0_u64; activity_count];
    for variant in variants.iter().take(RANKING_VARIANTS) {
        for activity in &variant.activities {
            counts[activity.index()] += variant.cases;
        }
    }
    let mut ranked = Vec::from_iter(0..activity_count);
    ranked.sort_by_key(|&activity| Reverse(counts[activity]));
    let mut bits = vec![SHARED_BIT; activity_count];
    for (rank, activity) in (0..u64::BITS).zip(ranked) {
        bits[activity] = 1 << rank;
    }
    bits
}

impl OccurrenceList {
    fn new(variants: &[Variant], activity_count: usize) -> Option<Self> {
        let lengths = variants.iter().map(|variant| variant.activities.len());
        let capacity: usize = lengths.map(|length| 2 * length + 1).sum();
        let mut numbers = Vec::with_capacity(u32::try_from(capacity).ok()? as usize);
        let mut bounds = vec![0];
        let mut numbering = OccurrenceNumbering::new(activity_count);
        for variant in variants {
            let first = numbers.len();
            let mut from = None;
            for &activity in &variant.activities {
                let to = Some(activity);
                numbers.push(numbering.first_of(VariantElement::Activity(activity))?);
                numbers.push(numbering.first_of(VariantElement::Edge { from, to })?);
                from = to;
            }
            numbers.push(numbering.first_of(VariantElement::Edge { from, to: None })?);
            numbering.count_repetitions(&mut numbers[first..], bounds.len() as u16)?;
            bounds.push(numbers.len() as u32);
        }
        Some(Self {
            distinct: numbering.distinct,
            numbers,
            bounds,
        })
    }

    /// `variant` is an index within the block.
    #[inline]
    pub(crate) fn numbers_of(&self, variant: usize) -> &[u16] {
        &self.numbers[self.bounds[variant] as usize..self.bounds[variant + 1] as usize]
    }
}

/// Hands out the numbers of one block. Its methods return `None` once they are used up.
struct OccurrenceNumbering {
    distinct: Vec<Occurrence>,
    /// For each occurrence, this says how to find the next one of its element.
    chains: Vec<OccurrenceChain>,
    /// The first occurrence of each element is in the matrix, or else in the map.
    matrix: Vec<u16>,
    matrix_width: usize,
    map: HashMap<VariantElement, u16>,
}

#[derive(Clone, Copy)]
struct OccurrenceChain {
    next: u16,
    /// A first occurrence also knows the last variant that had it, and how far that one has got.
    last_variant: u16,
    latest: u16,
}

const UNNUMBERED: u16 = u16::MAX;

impl OccurrenceNumbering {
    fn new(activity_count: usize) -> Self {
        let has_matrix = activity_count <= MAX_ACTIVITIES_OF_MATRIX;
        let matrix_width = if has_matrix { activity_count + 1 } else { 0 };
        Self {
            distinct: Vec::new(),
            chains: Vec::new(),
            // One more row holds the activities.
            matrix: vec![UNNUMBERED; (matrix_width + 1) * matrix_width],
            matrix_width,
            map: HashMap::default(),
        }
    }

    #[inline(always)]
    fn first_of(&mut self, element: VariantElement) -> Option<u16> {
        let number = *self.place_of(element);
        if number != UNNUMBERED {
            return Some(number);
        }
        let repetition = 1;
        let number = self.add(Occurrence {
            element,
            repetition,
        })?;
        *self.place_of(element) = number;
        Some(number)
    }

    #[inline(always)]
    fn place_of(&mut self, element: VariantElement) -> &mut u16 {
        let width = self.matrix_width;
        if width == 0 {
            return self.map.entry(element).or_insert(UNNUMBERED);
        }
        let index_of = |end: Option<ActivityId>| end.map_or(0, |activity| activity.index() + 1);
        &mut self.matrix[match element {
            VariantElement::Edge { from, to } => index_of(from) * width + index_of(to),
            VariantElement::Activity(activity) => width * width + activity.index(),
        }]
    }

    /// Takes the first occurrence for each step of a variant, and advances those that are repeated.
    /// Each variant of the block must come with a `variant_number` of its own, above 0.
    #[inline]
    fn count_repetitions(&mut self, numbers: &mut [u16], variant_number: u16) -> Option<()> {
        for number in numbers {
            let first = usize::from(*number);
            let chain = self.chains[first];
            let after_latest = self.chains[usize::from(chain.latest)].next;
            let is_repeat = chain.last_variant == variant_number;
            *number = std::hint::select_unpredictable(is_repeat, after_latest, *number);
            if *number == UNNUMBERED {
                *number = self.add_after(chain.latest)?;
            }
            self.chains[first].last_variant = variant_number;
            self.chains[first].latest = *number;
        }
        Some(())
    }

    #[cold]
    fn add_after(&mut self, previous: u16) -> Option<u16> {
        let mut occurrence = self.distinct[usize::from(previous)];
        occurrence.repetition += 1;
        let number = self.add(occurrence)?;
        self.chains[usize::from(previous)].next = number;
        Some(number)
    }

    #[cold]
    fn add(&mut self, occurrence: Occurrence) -> Option<u16> {
        let number = u16::try_from(self.distinct.len()).ok();
        let number = number.filter(|&number| number != UNNUMBERED)?;
        self.distinct.push(occurrence);
        self.chains.push(OccurrenceChain {
            next: UNNUMBERED,
            last_variant: 0,
            latest: number,
        });
        Some(number)
    }
}
