//! The appearances of the nodes of a diagram: BPMN's compact boxes, and boxes of a given size.

use kurbo::{Insets, Size};

use super::{
    CAPTION_GAP, DETAIL_FONT, DETAIL_LINE_HEIGHT, EPC_EVENT_FONT, MAX_NAME_CHARS, MAX_NOTE_CHARS,
    NAME_FONT, NodeAppearance, NodeBody, caption_text, line_height, symbol_size,
};
use crate::graph::{ModelNode, NodeKind};
use crate::scene::text::{Font, TextMeasurer};
use crate::support::human;

/// A task is narrow, since a diagram has many in a row. A long name gets the next of these widths.
const TASK_WRAP_WIDTHS: [f64; 3] = [104.0, 140.0, 200.0];
const USUAL_TASK_LINES: usize = 3;
const MIN_TASK_SIZE: Size = Size::new(104.0, 56.0);
const CAPTION_WRAP_WIDTH: f64 = 104.0;
const TITLE_WRAP_WIDTH: f64 = 200.0;
const MAX_LINES: usize = 10;

const PADDING: Insets = Insets::uniform_xy(9.0, 6.0);
/// An author's box is often tight, and its name comes closer to the border.
const TIGHT_PADDING: Insets = Insets::uniform_xy(4.0, 2.0);
const HEXAGON_POINTS_WIDTH: f64 = 12.0;
/// The icon at the top of a task, and the markers at its bottom, each take this much height.
const MARKER_HEIGHT: f64 = 12.0;
/// The title of an expanded sub-process has its markers on its left, in this width each.
pub(in crate::scene) const TITLE_MARKER_WIDTH: f64 = 20.0;
/// An event on a task's border takes this much of its length, and covers this much of its inside.
const BORDER_EVENT_LENGTH: f64 = 36.0;
const BORDER_EVENT_DEPTH: f64 = 12.0;

/// A name shrinks in these steps until it fits its box.
const FONT_SIZES: [f64; 9] = [14.0, 13.0, 12.0, 11.0, 10.0, 9.0, 8.0, 7.0, 6.0];
const MIN_READABLE_FONT_SIZE: f64 = 13.0;
const SUB_PROCESS_TITLE_FONT_SIZE: f64 = 13.0;

/// In an author's drawing, only these kinds have their names inside them.
pub(in crate::scene) fn has_name_inside(kind: NodeKind) -> bool {
    use NodeKind::*;
    matches!(
        kind,
        Function | Event | ProcessInterface | Task | SubProcess | Node
    )
}

impl NodeAppearance {
    /// Returns the parts of a box that its markers take from its name.
    pub(in crate::scene) fn marker_insets(&self) -> Insets {
        let height_if = |has_marker: bool| if has_marker { MARKER_HEIGHT } else { 0.0 };
        if self.body == NodeBody::ExpandedTitle {
            let marker_count = if self.marks.repetition.is_some() {
                2.0
            } else {
                1.0
            };
            return Insets::new(marker_count * TITLE_MARKER_WIDTH, 0.0, 0.0, 0.0);
        }
        let top = height_if(self.marks.task_type.is_some());
        let has_marker = self.kind == NodeKind::SubProcess || self.marks.repetition.is_some();
        let bottom = height_if(has_marker || self.marks.has_boundary_event);
        Insets::new(0.0, top, 0.0, bottom)
    }

    /// The events may sit on any side, whichever way the diagram flows.
    pub(in crate::scene) fn make_room_for_border_events(&mut self, count: usize) {
        let side = count as f64 * BORDER_EVENT_LENGTH + BORDER_EVENT_DEPTH;
        self.size += Size::new(2.0 * BORDER_EVENT_DEPTH, 2.0 * BORDER_EVENT_DEPTH);
        self.size = self.size.max(Size::new(side, side));
    }

    fn set_caption(&mut self, node: &ModelNode, measurer: &mut TextMeasurer) {
        let text = caption_text(node);
        if !text.is_empty() {
            self.lines = wrap_between_words(&text, DETAIL_FONT, CAPTION_WRAP_WIDTH, measurer);
            let width = (CAPTION_GAP + measurer.max_width(&self.lines, DETAIL_FONT)).ceil();
            self.caption = Size::new(width, self.lines.len() as f64 * DETAIL_LINE_HEIGHT);
        }
    }

    fn text_size(&self, measurer: &mut TextMeasurer) -> Size {
        let mut size = Size::new(
            measurer.max_width(&self.lines, self.font),
            self.lines.len() as f64 * line_height(self.font),
        );
        if !self.note.is_empty() {
            size.width = size.width.max(measurer.width(&self.note, DETAIL_FONT));
            size.height += DETAIL_LINE_HEIGHT;
        }
        size + self.marker_insets().size()
    }
}

pub(in crate::scene) fn measure_bpmn_node(
    node: &ModelNode,
    measurer: &mut TextMeasurer,
) -> NodeAppearance {
    if let Some(size) = symbol_size(node) {
        let mut appearance = NodeAppearance::without_text(node, size);
        appearance.set_caption(node, measurer);
        return appearance;
    }
    let mut appearance = NodeAppearance::without_text(node, Size::ZERO);
    appearance.font = NAME_FONT;
    appearance.note = human::shortened(&node.note, MAX_NOTE_CHARS);
    for width in TASK_WRAP_WIDTHS {
        appearance.lines = wrap_between_words(&name_of(node), NAME_FONT, width, measurer);
        if appearance.lines.len() <= USUAL_TASK_LINES {
            break;
        }
    }
    let size = (appearance.text_size(measurer) + PADDING.size()).max(MIN_TASK_SIZE);
    appearance.size = (size / 2.0).ceil() * 2.0;
    appearance
}

/// The node is the name of a pool, which its frame shows, or of an expanded sub-process.
pub(in crate::scene) fn measure_frame_title(
    node: &ModelNode,
    measurer: &mut TextMeasurer,
) -> NodeAppearance {
    let mut appearance = NodeAppearance::without_text(node, Size::ZERO);
    appearance.note.clear();
    if node.kind == NodeKind::Participant {
        appearance.body = NodeBody::PoolTitle;
        return appearance;
    }
    appearance.body = NodeBody::ExpandedTitle;
    appearance.font = Font {
        size: SUB_PROCESS_TITLE_FONT_SIZE,
        ..NAME_FONT
    };
    appearance.lines =
        wrap_between_words(&name_of(node), appearance.font, TITLE_WRAP_WIDTH, measurer);
    appearance.size = (appearance.text_size(measurer) + TIGHT_PADDING.size()).ceil();
    appearance
}

/// Returns the appearance of a node of this size, with the largest font at which its name fits.
pub(in crate::scene) fn fit_to(
    node: &ModelNode,
    size: Size,
    measurer: &mut TextMeasurer,
) -> NodeAppearance {
    let mut appearance = NodeAppearance::without_text(node, size);
    if !has_name_inside(node.kind) {
        appearance.set_caption(node, measurer);
        return appearance;
    }
    appearance.note.clear();
    for font_size in FONT_SIZES {
        if set_name(&mut appearance, node, font_size, measurer) {
            return appearance;
        }
    }
    let space = text_space(&appearance);
    let max_lines = (space.height / line_height(appearance.font)).max(1.0) as usize;
    appearance.lines = measurer.wrap(&name_of(node), appearance.font, space.width, max_lines);
    appearance
}

pub(in crate::scene) fn fits_readably(
    node: &ModelNode,
    size: Size,
    measurer: &mut TextMeasurer,
) -> bool {
    let mut appearance = NodeAppearance::without_text(node, size);
    appearance.note.clear();
    set_name(&mut appearance, node, MIN_READABLE_FONT_SIZE, measurer)
}

/// Returns whether the name fits.
fn set_name(
    appearance: &mut NodeAppearance,
    node: &ModelNode,
    font_size: f64,
    measurer: &mut TextMeasurer,
) -> bool {
    let usual_font = if node.kind == NodeKind::Event {
        EPC_EVENT_FONT
    } else {
        NAME_FONT
    };
    appearance.font = Font {
        size: font_size.min(usual_font.size),
        ..usual_font
    };
    let space = text_space(appearance);
    appearance.lines = wrap_between_words(&name_of(node), appearance.font, space.width, measurer);
    let needed = appearance.text_size(measurer);
    needed.width <= space.width && needed.height <= space.height
}

fn text_space(appearance: &NodeAppearance) -> Size {
    let mut space = appearance.size - TIGHT_PADDING.size();
    if appearance.kind == NodeKind::Event {
        space.width -= HEXAGON_POINTS_WIDTH;
    }
    space
}

/// A line is wider than `width` rather than break a word of ordinary length.
fn wrap_between_words(
    text: &str,
    font: Font,
    width: f64,
    measurer: &mut TextMeasurer,
) -> Vec<String> {
    let word_widths = text
        .split_inclusive(' ')
        .map(|word| measurer.width(word, font));
    let longest_word = word_widths.fold(0.0, f64::max).min(TITLE_WRAP_WIDTH);
    measurer.wrap(text, font, width.max(longest_word), MAX_LINES)
}

fn name_of(node: &ModelNode) -> String {
    human::printable(&human::shortened(&node.name, MAX_NAME_CHARS))
}
