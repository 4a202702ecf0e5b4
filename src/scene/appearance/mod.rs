//! The text and size of each node. They are measured once for a log or model, so that a node has
//! the same size in every view.

mod diagram;
mod objects;

use std::sync::Arc;

use kurbo::Size;

pub(super) use self::diagram::{
    TITLE_MARKER_WIDTH, fit_to, fits_readably, has_name_inside, measure_bpmn_node,
    measure_frame_title,
};
use super::TypeStyle;
use super::text::{Font, TextMeasurer, number_width};
use crate::graph::{GraphElement, Model, ModelNode, NodeId, NodeKind, NodeMarks};
use crate::support::human;

const NAME_FONT: Font = Font::semibold(14.0);
/// The font of a caption, and of the metric or note below a name.
pub(super) const DETAIL_FONT: Font = Font::regular(12.0);
const EPC_EVENT_FONT: Font = Font::regular(13.0);
const TERMINAL_FONT: Font = Font::semibold(12.0);

const NAME_LINE_HEIGHT: f64 = 17.0;
pub(super) const DETAIL_LINE_HEIGHT: f64 = 15.0;
/// The distance between a symbol and its caption.
pub(super) const CAPTION_GAP: f64 = 7.0;
const BOX_PADDING: Size = Size::new(12.0, 4.0);
/// A box with nothing below its name gets this height in place of the detail line.
const PADDING_WITHOUT_DETAIL: f64 = 8.0;
const MIN_BOX_WIDTH: f64 = 112.0;
/// A hexagon is this much wider than a box, for its two points.
const HEXAGON_EXTRA_SIZE: Size = Size::new(10.0, 0.0);

const TERMINAL_SIZE: Size = Size::new(88.0, 24.0);
const TREE_GATEWAY_SIZE: Size = Size::new(24.0, 24.0);
const CONNECTOR_OR_PLACE_SIZE: Size = Size::new(28.0, 28.0);
const BPMN_EVENT_SIZE: Size = Size::new(32.0, 32.0);
const BPMN_GATEWAY_SIZE: Size = Size::new(36.0, 36.0);
const SILENT_TRANSITION_SIZE: Size = Size::new(44.0, 12.0);

const NAME_WRAP_WIDTH: f64 = 190.0;
/// A name that needs more than two lines of `NAME_WRAP_WIDTH` is wrapped at this width.
const LONG_NAME_WRAP_WIDTH: f64 = 230.0;
const CAPTION_WRAP_WIDTH: f64 = 130.0;
const MAX_LINES: usize = 4;
/// This is more than `MAX_LINES` can hold, so the rest of a name need not be measured.
const MAX_NAME_CHARS: usize = 300;
const MAX_NOTE_CHARS: usize = 30;
const MAX_TITLE_CHARS: usize = 120;

/// A node is either a box with its name inside, or a symbol with its name as a caption on its
/// right.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NodeAppearance {
    /// The node's id in files: a model's own id, or an activity's name.
    pub(crate) id: String,
    pub(crate) kind: NodeKind,
    pub(crate) name: String,
    pub(crate) note: String,
    /// The name as it is drawn, after wrapping.
    pub(crate) lines: Vec<String>,
    pub(crate) font: Font,
    pub(crate) size: Size,
    /// The space that a symbol's `lines` take. It is zero for a box.
    pub(crate) caption: Size,
    pub(crate) marks: NodeMarks,
    pub(crate) body: NodeBody,
    /// The start or the end of an object type has this.
    pub(crate) object_type: Option<Arc<TypeStyle>>,
}

/// How much of a node is drawn, and whether it can be collapsed or expanded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NodeBody {
    Plain,
    Collapsed,
    /// The node is only the name of a sub-process, whose frame holds its inside.
    ExpandedTitle,
    /// The sub-process is a box, and its inside has a pool of its own.
    ExpandedElsewhere,
    /// The node stands for a whole pool, and the pool's header shows it.
    PoolTitle,
}

/// Returns the distance between the lines of a name in this font.
pub(super) fn line_height(font: Font) -> f64 {
    NAME_LINE_HEIGHT * (font.size / EPC_EVENT_FONT.size).min(1.0)
}

impl NodeAppearance {
    /// Returns the appearance of a split or join in a process tree.
    pub(super) fn of_gateway(kind: NodeKind, id: NodeId) -> Self {
        Self {
            id: format!("(gateway {})", id.0),
            kind,
            name: String::new(),
            note: String::new(),
            lines: Vec::new(),
            font: DETAIL_FONT,
            size: TREE_GATEWAY_SIZE,
            caption: Size::ZERO,
            marks: NodeMarks::default(),
            body: NodeBody::Plain,
            object_type: None,
        }
    }

    /// Returns the node's name for use in a list or message, or its id if it has no name.
    pub(crate) fn title(&self) -> String {
        let name = if self.name.is_empty() {
            &self.id
        } else {
            &self.name
        };
        human::shortened(&human::printable(name), MAX_TITLE_CHARS)
    }

    /// Makes a box wide enough for a line of text of this width.
    pub(super) fn widen_for(&mut self, text_width: f64) {
        self.size.width = self.size.width.max(box_width(text_width));
    }

    /// Writes another name below the node's own, unless the two are the same.
    pub(super) fn add_name_of(&mut self, other: &Self) {
        if self.name == other.name {
            return;
        }
        self.name = format!("{} | {}", self.name, other.name);
        if let Some(last) = self.lines.last_mut() {
            last.push_str(" |");
        }
        self.lines.extend_from_slice(&other.lines);
        // The bar takes less room than a letter is high.
        self.size.width = other.size.width.max(self.size.width + self.font.size);
        self.size.height += other.lines.len() as f64 * line_height(self.font);
    }

    pub(super) fn is_symbol(&self) -> bool {
        let is_activity_box = matches!(self.kind, NodeKind::Task | NodeKind::SubProcess);
        !is_activity_box && (self.lines.is_empty() || self.caption.width > 0.0)
    }

    /// Returns the appearance of the start or the end, with an id that none of `others` has.
    fn of_terminal(kind: NodeKind, name: &str, others: &[Self]) -> Self {
        let mut id = format!("({})", name.to_lowercase());
        while others.iter().any(|other| other.id == id) {
            id = format!("({id})");
        }
        Self {
            id,
            kind,
            name: name.to_owned(),
            note: String::new(),
            lines: vec![name.to_owned()],
            font: TERMINAL_FONT,
            size: TERMINAL_SIZE,
            caption: Size::ZERO,
            marks: NodeMarks::default(),
            body: NodeBody::Plain,
            object_type: None,
        }
    }

    fn without_text(node: &ModelNode, size: Size) -> Self {
        Self {
            id: node.id.clone(),
            kind: node.kind,
            name: node.name.clone(),
            note: node.note.clone(),
            lines: Vec::new(),
            font: DETAIL_FONT,
            size,
            caption: Size::ZERO,
            marks: node.marks,
            body: NodeBody::Plain,
            object_type: None,
        }
    }
}

/// The appearances of all nodes of a log or model, indexed by node id.
#[derive(Debug)]
pub(crate) struct NodeAppearances(Vec<Arc<NodeAppearance>>);

impl NodeAppearances {
    /// Makes each box wide enough for `max_count`, which no view's count will exceed.
    pub(crate) fn of_activities(
        activities: &[String],
        max_count: u64,
        measurer: &mut TextMeasurer,
    ) -> Self {
        let count_width = number_width(&human::number(max_count), DETAIL_FONT);
        let appearances = activities.iter().map(|name| {
            let node = ModelNode::new(name, NodeKind::Activity, name);
            measure_box(&node, NAME_FONT, count_width, measurer)
        });
        Self::with_terminals(appearances.collect())
    }

    pub(crate) fn of_model(model: &Model, measurer: &mut TextMeasurer) -> Self {
        let appearances = model
            .nodes
            .iter()
            .map(|node| measure_model_node(node, measurer));
        Self::with_terminals(appearances.collect())
    }

    fn with_terminals(others: Vec<NodeAppearance>) -> Self {
        let terminals = [
            NodeAppearance::of_terminal(NodeKind::Start, "Start", &others),
            NodeAppearance::of_terminal(NodeKind::End, "End", &others),
        ];
        Self(terminals.into_iter().chain(others).map(Arc::new).collect())
    }

    pub(crate) fn get(&self, node: NodeId) -> &Arc<NodeAppearance> {
        &self.0[node.index()]
    }

    /// Returns the title of a node, or the titles of an edge's ends with an arrow between them.
    pub(crate) fn title_of(&self, element: GraphElement) -> String {
        let titles: Vec<String> = element.nodes().map(|node| self.get(node).title()).collect();
        titles.join(" → ")
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (NodeId, &NodeAppearance)> {
        self.0
            .iter()
            .enumerate()
            .map(|(index, appearance)| (NodeId(index as u32), appearance.as_ref()))
    }

    /// Returns the size of each node, widened by its caption.
    pub(crate) fn sizes(&self) -> Vec<Size> {
        self.0
            .iter()
            .map(|node| Size::new(node.size.width + node.caption.width, node.size.height))
            .collect()
    }
}

/// Returns `None` for a node that has its name inside it.
fn symbol_size(node: &ModelNode) -> Option<Size> {
    use NodeKind::*;
    Some(match node.kind {
        And | Or | Xor | Place => CONNECTOR_OR_PLACE_SIZE,
        StartEvent | IntermediateEvent | BoundaryEvent | EndEvent => BPMN_EVENT_SIZE,
        ExclusiveGateway | InclusiveGateway | ParallelGateway | EventGateway | ComplexGateway => {
            BPMN_GATEWAY_SIZE
        }
        Transition if node.name.is_empty() => SILENT_TRANSITION_SIZE,
        _ => return None,
    })
}

fn measure_model_node(node: &ModelNode, measurer: &mut TextMeasurer) -> NodeAppearance {
    match (symbol_size(node), node.kind) {
        (Some(size), _) => measure_symbol(node, size, measurer),
        (None, NodeKind::Task | NodeKind::SubProcess) => measure_bpmn_node(node, measurer),
        (None, NodeKind::Event) => {
            let mut appearance = measure_box(node, EPC_EVENT_FONT, 0.0, measurer);
            appearance.size += HEXAGON_EXTRA_SIZE;
            appearance
        }
        (None, _) => measure_box_with_note(node, measurer),
    }
}

fn measure_box_with_note(node: &ModelNode, measurer: &mut TextMeasurer) -> NodeAppearance {
    let note = human::shortened(&node.note, MAX_NOTE_CHARS);
    let note_width = if note.is_empty() {
        0.0
    } else {
        measurer.width(&note, DETAIL_FONT)
    };
    let mut appearance = measure_box(node, NAME_FONT, note_width, measurer);
    appearance.note = note;
    appearance
}

/// `detail_width` is the width of the metric or note below the name, or 0 if there is none.
fn measure_box(
    node: &ModelNode,
    font: Font,
    detail_width: f64,
    measurer: &mut TextMeasurer,
) -> NodeAppearance {
    let text = human::printable(&human::shortened(&node.name, MAX_NAME_CHARS));
    let mut lines = measurer.wrap(&text, font, NAME_WRAP_WIDTH, MAX_LINES);
    if lines.len() > 2 {
        lines = measurer.wrap(&text, font, LONG_NAME_WRAP_WIDTH, MAX_LINES);
    }
    let text_width = measurer.max_width(&lines, font).max(detail_width);

    let detail_height = if detail_width > 0.0 {
        DETAIL_LINE_HEIGHT
    } else {
        PADDING_WITHOUT_DETAIL
    };
    let height = lines.len() as f64 * NAME_LINE_HEIGHT + 2.0 * BOX_PADDING.height + detail_height;
    let size = Size::new(box_width(text_width), height);
    NodeAppearance {
        lines,
        font,
        ..NodeAppearance::without_text(node, size)
    }
}

/// The width is even, so that a box has its borders on whole points.
fn box_width(text_width: f64) -> f64 {
    let width = 2.0 * (text_width / 2.0 + BOX_PADDING.width).ceil();
    width.max(MIN_BOX_WIDTH)
}

fn measure_symbol(node: &ModelNode, size: Size, measurer: &mut TextMeasurer) -> NodeAppearance {
    let mut appearance = NodeAppearance::without_text(node, size);
    let text = caption_text(node);
    if !text.is_empty() {
        let lines = measurer.wrap(&text, DETAIL_FONT, CAPTION_WRAP_WIDTH, MAX_LINES);
        let width = (CAPTION_GAP + measurer.max_width(&lines, DETAIL_FONT)).ceil();
        appearance.caption = Size::new(width, lines.len() as f64 * DETAIL_LINE_HEIGHT);
        appearance.lines = lines;
    }
    appearance
}

fn caption_text(node: &ModelNode) -> String {
    // Tokens and a single trigger are drawn as markers. Several triggers are spelled out.
    let has_marker = node.kind == NodeKind::Place || node.marks.trigger.is_some();
    let text = if has_marker || node.note.is_empty() {
        node.name.clone()
    } else {
        format!("{} ({})", node.name, node.note)
    };
    human::printable(&human::shortened(text.trim(), MAX_NAME_CHARS))
}
