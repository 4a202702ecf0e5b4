//! Gives each group a track of its own in the gutter between two panes.

use std::ops::Range;

/// Tracks are this many points apart, in a gutter that is as wide as it wants to be.
const TRACK_SPACING: f64 = 16.0;
const MIN_GUTTER_WIDTH: f64 = 48.0;

/// Where a group changes its height in the gutter, in shares of the gutter's width.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct GutterTrack {
    pub(crate) centre: f64,
    /// The distance to the next track.
    pub(crate) spacing: f64,
}

/// The heights at which a group's legs reach the gutter.
pub(super) struct GutterSpan {
    pub(super) ys: Range<f64>,
    /// The mean height on the right, minus that on the left.
    pub(super) drop: f64,
    /// A group with several legs on both sides needs a track for each side.
    pub(super) track_count: usize,
}

impl GutterTrack {
    /// Returns the width in points at which the tracks are clearly apart.
    pub(crate) fn wanted_gutter_width(self) -> f64 {
        (TRACK_SPACING / self.spacing).max(MIN_GUTTER_WIDTH)
    }
}

/// Groups whose spans overlap get different tracks, in an order in which parallel ones don't cross.
pub(super) fn assign_tracks(spans: &[GutterSpan]) -> Vec<GutterTrack> {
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
        if span.ys.is_empty() {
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

fn overlap(first: &GutterSpan, second: &GutterSpan) -> bool {
    first.ys.start <= second.ys.end + TRACK_SPACING
        && second.ys.start <= first.ys.end + TRACK_SPACING
}
