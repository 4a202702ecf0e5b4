//! The rectangles of pools and lanes, in a diagram that flows down.

use std::ops::Range;

use kurbo::Rect;

use super::{DiagramStructure, FrameKind};

/// The title of a pool or a lane stands in a strip of this thickness, where the flow starts.
pub(crate) const HEADER_THICKNESS: f64 = 32.0;

/// Returns a rectangle for each frame, which is empty for a sub-process. `lane_xs` are those of the
/// structure's innermost lanes, and `content_ys` is what all of them have to hold.
pub(super) fn pool_and_lane_rects(
    structure: &DiagramStructure,
    lane_xs: &[Range<f64>],
    content_ys: Range<f64>,
) -> Vec<Rect> {
    let frames = &structure.frames;
    let lanes = structure.innermost_lanes();
    let headers_within = |frame: usize| {
        let titled = structure
            .frame_and_outer(frame)
            .filter(|&outer| frames[outer].title_length > 0.0);
        titled.count() as f64 * HEADER_THICKNESS
    };
    let top = content_ys.start
        - lanes
            .iter()
            .map(|&lane| headers_within(lane))
            .fold(0.0, f64::max);

    let mut rects: Vec<Option<Rect>> = vec![None; frames.len()];
    for (&lane, xs) in lanes.iter().zip(lane_xs) {
        for frame in structure.frame_and_outer(lane) {
            let outer_headers = frames[frame].parent.map_or(0.0, headers_within);
            let rect = Rect::new(xs.start, top + outer_headers, xs.end, content_ys.end);
            rects[frame] = Some(rects[frame].map_or(rect, |known| known.union(rect)));
        }
    }
    rects.into_iter().map(Option::unwrap_or_default).collect()
}

impl DiagramStructure {
    pub(super) fn pool_of(&self, frame: usize) -> usize {
        let mut frames = self.frame_and_outer(frame);
        frames
            .find(|&outer| self.frames[outer].kind == FrameKind::Pool)
            .unwrap_or(frame)
    }
}
