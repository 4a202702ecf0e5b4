//! Gives each group a track of its own in the gutter between two panes.

use std::ops::Range;

use crate::compare::BySide;

/// Tracks are this many points apart, in a gutter that is as wide as it wants to be.
const TRACK_SPACING: f64 = 16.0;
const MIN_GUTTER_WIDTH: f64 = 48.0;
/// A link that changes its y by less than this many points crosses the gutter straight.
const MAX_STRAIGHT_DROP: f64 = 0.01;
/// Two groups share a track if they are closer than this share of the distance at which their
/// tracks touch. It is below 1, so that rounding does not turn a touch into an overlap.
const MIN_DISTANCE_SHARE: f64 = 0.9;

/// Where a group changes its y in the gutter, in shares of the gutter's width.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct GutterTrack {
    pub(crate) centre: f64,
    /// The distance to the next track.
    pub(crate) spacing: f64,
}

/// The y positions at which a group's legs reach the gutter.
pub(crate) struct GutterSpan {
    ys: Range<f64>,
    /// The mean y on the right, minus that on the left.
    drop: f64,
    /// A group with several legs on both sides needs a track for each side, and one between them.
    track_count: usize,
}

impl GutterSpan {
    pub(crate) fn new(exit_ys: &BySide<Vec<f64>>) -> Self {
        let ys = || exit_ys.left.iter().chain(&exit_ys.right).copied();
        let means = exit_ys.as_ref().map(|ys| mean(ys.iter().copied()));
        let branches_on_both_sides = exit_ys.left.len() > 1 && exit_ys.right.len() > 1;
        Self {
            ys: ys().fold(f64::MAX, f64::min)..ys().fold(f64::MIN, f64::max),
            drop: means.right - means.left,
            track_count: if branches_on_both_sides { 3 } else { 1 },
        }
    }

    pub(crate) fn reaches_into(&self, ys: Range<f64>) -> bool {
        self.ys.start <= ys.end && ys.start <= self.ys.end
    }

    fn is_straight(&self) -> bool {
        self.ys.end - self.ys.start < MAX_STRAIGHT_DROP
    }
}

impl GutterTrack {
    /// Returns the width in points at which the tracks are clearly apart.
    pub(crate) fn wanted_gutter_width(self) -> f64 {
        (TRACK_SPACING / self.spacing).max(MIN_GUTTER_WIDTH)
    }
}

/// Returns the width in points at which this many tracks are clearly apart.
pub(crate) fn gutter_width_for(track_count: usize) -> f64 {
    TRACK_SPACING * (track_count + 1) as f64
}

/// Groups whose spans overlap get different tracks, in an order in which parallel ones don't cross.
pub(crate) fn assign_tracks(spans: &[GutterSpan]) -> Vec<GutterTrack> {
    let mut order = Vec::from_iter(0..spans.len());
    // Of two links that go down, the lower one turns first. Of two that go up, the higher one does.
    let turn_order = |span: &GutterSpan| {
        if span.drop > 0.0 {
            -span.ys.start
        } else {
            span.ys.start
        }
    };
    order.sort_by(|&a, &b| {
        let by_direction = (spans[b].drop > 0.0).cmp(&(spans[a].drop > 0.0));
        by_direction.then(turn_order(&spans[a]).total_cmp(&turn_order(&spans[b])))
    });

    let mut taken: Vec<Range<usize>> = vec![0..0; spans.len()];
    for &group in &order {
        let span = &spans[group];
        if span.is_straight() {
            continue;
        }
        let rivals = spans
            .iter()
            .zip(&taken)
            .filter(|(other, _)| overlap(other, span));
        let first_free = rivals.map(|(_, tracks)| tracks.end).max().unwrap_or(0);
        taken[group] = first_free..first_free + span.track_count;
    }
    let track_count = taken.iter().map(|tracks| tracks.end).max().unwrap_or(0);
    let spacing = 1.0 / (track_count + 1) as f64;
    let track_of = |tracks: Range<usize>| GutterTrack {
        centre: spacing * (tracks.start + tracks.end + 1) as f64 / 2.0,
        spacing,
    };
    taken.into_iter().map(track_of).collect()
}

/// Returns whether two groups would run along each other if they kept these tracks.
pub(crate) fn share_a_track(spans: &[GutterSpan], tracks: &[GutterTrack]) -> bool {
    let mut turning = Vec::from_iter(0..spans.len());
    turning.retain(|&group| !spans[group].is_straight());
    let half_width = |group: usize| spans[group].track_count as f64 * tracks[group].spacing / 2.0;
    let are_together = |first: usize, second: usize| {
        let distance = (tracks[first].centre - tracks[second].centre).abs();
        let is_on_track = distance < MIN_DISTANCE_SHARE * (half_width(first) + half_width(second));
        is_on_track && overlap(&spans[first], &spans[second])
    };
    let meets_an_earlier = |(index, &group): (usize, &usize)| {
        turning[..index]
            .iter()
            .any(|&other| are_together(group, other))
    };
    turning.iter().enumerate().any(meets_an_earlier)
}

fn overlap(first: &GutterSpan, second: &GutterSpan) -> bool {
    first.reaches_into(second.ys.start - TRACK_SPACING..second.ys.end + TRACK_SPACING)
}

pub(super) fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let values: Vec<f64> = values.collect();
    values.iter().sum::<f64>() / values.len() as f64
}
