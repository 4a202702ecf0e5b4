//! Gives the frames of a diagram their rectangles, and fits their titles.

use super::DiagramPlan;
use super::author::AUTHORS_HEADER_THICKNESS;
use super::frames::PlannedFrame;
use crate::graph::BorderStyle;
use crate::layout::diagram::{FrameKind, HEADER_THICKNESS};
use crate::layout::{Drawing, FlowDirection};
use crate::scene::shapes::LANE_TITLE_FONT;
use crate::scene::text::TextMeasurer;
use crate::scene::{FrameHeader, FrameStyle, SceneFrame};
use crate::support::human;

/// A title that is longer than this many points makes its frame wide enough for two lines only.
const MAX_ONE_LINE_LENGTH: f64 = 110.0;
const MAX_TITLE_LINES: usize = 2;
const MAX_TITLE_CHARS: usize = 100;
const TITLE_MARGIN: f64 = 6.0;

/// A collapsed sub-process keeps its frame, hidden behind its box, so that it grows when expanded.
#[derive(Clone, Copy, Debug)]
pub(super) struct CollapsedFrame {
    pub(super) key: usize,
    pub(super) node: usize,
}

fn title_text(title: &str) -> String {
    human::printable(&human::shortened(title, MAX_TITLE_CHARS))
}

/// Returns the room that a title needs along its header.
pub(super) fn title_length(title: &str, measurer: &mut TextMeasurer) -> f64 {
    let text = title_text(title);
    let mut length = measurer.width(&text, LANE_TITLE_FONT);
    if length > MAX_ONE_LINE_LENGTH && text.contains(' ') {
        let lines = measurer.wrap(&text, LANE_TITLE_FONT, length - 1.0, MAX_TITLE_LINES);
        length = measurer.max_width(&lines, LANE_TITLE_FONT);
    }
    length + 4.0 * TITLE_MARGIN
}

impl PlannedFrame {
    pub(super) fn authors_direction(&self) -> FlowDirection {
        if self.shape.unwrap_or_default().runs_horizontally() {
            FlowDirection::Right
        } else {
            FlowDirection::Down
        }
    }
}

impl DiagramPlan {
    pub(in crate::scene::unplaced) fn scene_frames(&self, drawing: &Drawing) -> Vec<SceneFrame> {
        let mut measurer = TextMeasurer::new();
        let mut frames = Vec::new();
        for (index, (planned, &rect)) in self.frames.iter().zip(&drawing.frames).enumerate() {
            let direction = match self.scale {
                Some(_) => planned.authors_direction(),
                None => drawing.direction,
            };
            let has_header = self.structure.frames[index].title_length > 0.0;
            let header = has_header.then_some(FrameHeader {
                thickness: self
                    .scale
                    .map_or(HEADER_THICKNESS, |scale| scale * AUTHORS_HEADER_THICKNESS),
                direction,
            });
            let is_bare_process =
                planned.kind == FrameKind::Pool && !has_header && self.scale.is_none();
            if is_bare_process || rect.area() == 0.0 {
                continue;
            }
            let length = direction.oriented_rect(rect).width() - 2.0 * TITLE_MARGIN;
            let lines = measurer.wrap(
                &title_text(&planned.title),
                LANE_TITLE_FONT,
                length,
                MAX_TITLE_LINES,
            );
            let style = match planned.kind {
                FrameKind::Pool => FrameStyle::Pool(header),
                FrameKind::Lane => FrameStyle::Lane(header),
                FrameKind::SubProcess => FrameStyle::SubProcess(planned.border),
            };
            frames.push(SceneFrame::new(planned.key, lines.join("\n"), style, rect));
        }
        for &CollapsedFrame { key, node } in &self.collapsed_frames {
            let style = FrameStyle::SubProcess(BorderStyle::Plain);
            frames.push(SceneFrame::new(
                key,
                String::new(),
                style,
                drawing.nodes[node],
            ));
        }
        frames.sort_by_key(|frame| frame.key);
        frames
    }
}
