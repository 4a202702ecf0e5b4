//! What each node looks like in every view. Faces are measured once, so a box never changes its size.

use std::sync::Arc;

use kurbo::Size;

use super::text::{Font, FontWeight, TextMeasurer, number_width};
use crate::graph::{GraphElement, Model, ModelNode, NodeId, NodeKind};
use crate::support::human;

pub(super) const NAME_FONT: Font = Font {
    size: 14.0,
    weight: FontWeight::Semibold,
};
pub(super) const FIGURE_FONT: Font = Font {
    size: 12.0,
    weight: FontWeight::Regular,
};
const STATE_FONT: Font = Font {
    size: 13.0,
    weight: FontWeight::Regular,
};
const TERMINAL_FONT: Font = Font {
    size: 12.0,
    weight: FontWeight::Semibold,
};

/// In points.
pub(super) const LINE_HEIGHT: f64 = 17.0;
pub(super) const FIGURE_HEIGHT: f64 = 15.0;
pub(super) const CAPTION_GAP: f64 = 7.0;
const PADDING: Size = Size::new(12.0, 4.0);
const USUAL_LINE: f64 = 190.0;
/// For a name that needs more than two usual lines.
const WIDEST_LINE: f64 = 230.0;
const CAPTION_LINE: f64 = 130.0;
const NARROWEST_BOX: f64 = 112.0;
const TERMINAL: Size = Size::new(88.0, 24.0);
const MAX_LINES: usize = 4;
/// More than `MAX_LINES` can hold. The rest of a name is not even measured.
const MAX_CHARACTERS: usize = 300;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NodeAppearance {
    /// What files call the node: a model's own id, or an activity's name.
    pub(crate) id: String,
    pub(crate) kind: NodeKind,
    pub(crate) name: String,
    pub(crate) note: String,
    pub(crate) lines: Vec<String>,
    pub(crate) font: Font,
    pub(crate) size: Size,
    /// The room for a symbol's `lines`, which stand on its right. A box has them inside.
    pub(crate) caption: Size,
}

impl NodeAppearance {
    pub(super) fn of_gateway(kind: NodeKind, id: NodeId) -> Self {
        let node = ModelNode {
            id: format!("(gateway {})", id.0),
            kind,
            name: String::new(),
            note: String::new(),
            column: 0,
        };
        appearance(
            &node,
            Vec::new(),
            FIGURE_FONT,
            Size::new(24.0, 24.0),
            Size::ZERO,
        )
    }

    /// Something to call it by, even if it has no name.
    pub(crate) fn title(&self) -> String {
        human::shortened(
            &human::printable(if self.name.is_empty() {
                &self.id
            } else {
                &self.name
            }),
            120,
        )
    }
}

/// By node id.
#[derive(Debug)]
pub(crate) struct NodeAppearances(Vec<Arc<NodeAppearance>>);

impl NodeAppearances {
    /// `most` is a count that no figure will exceed.
    pub(crate) fn of_activities(
        activities: &[String],
        most: u64,
        measurer: &mut TextMeasurer,
    ) -> Self {
        let figure = number_width(&human::number(most), FIGURE_FONT);
        let appearance = |name: &String| {
            let node = ModelNode {
                id: name.clone(),
                kind: NodeKind::Activity,
                name: name.clone(),
                note: String::new(),
                column: 0,
            };
            boxed(&node, NAME_FONT, figure, measurer)
        };
        Self::new(activities.iter().map(appearance).collect())
    }

    pub(crate) fn of_model(model: &Model, measurer: &mut TextMeasurer) -> Self {
        Self::new(
            model
                .nodes
                .iter()
                .map(|node| of_model_node(node, measurer))
                .collect(),
        )
    }

    fn new(inner: Vec<NodeAppearance>) -> Self {
        let terminal = |kind: NodeKind, name: &str| {
            let mut id = format!("({})", name.to_lowercase());
            while inner.iter().any(|appearance| appearance.id == id) {
                id = format!("({id})");
            }
            let (name, lines) = (name.to_owned(), vec![name.to_owned()]);
            NodeAppearance {
                id,
                kind,
                name,
                note: String::new(),
                lines,
                font: TERMINAL_FONT,
                size: TERMINAL,
                caption: Size::ZERO,
            }
        };
        let terminals = [
            terminal(NodeKind::Start, "Start"),
            terminal(NodeKind::End, "End"),
        ];
        Self(terminals.into_iter().chain(inner).map(Arc::new).collect())
    }

    pub(crate) fn get(&self, node: NodeId) -> &Arc<NodeAppearance> {
        &self.0[node.index()]
    }

    pub(crate) fn title_of(&self, part: GraphElement) -> String {
        part.nodes()
            .map(|node| self.get(node).title())
            .collect::<Vec<String>>()
            .join(" → ")
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (NodeId, &NodeAppearance)> {
        self.0
            .iter()
            .enumerate()
            .map(|(index, appearance)| (NodeId(index as u32), appearance.as_ref()))
    }

    /// With their captions.
    pub(crate) fn sizes(&self) -> Vec<Size> {
        self.0
            .iter()
            .map(|appearance| {
                Size::new(
                    appearance.size.width + appearance.caption.width,
                    appearance.size.height,
                )
            })
            .collect()
    }
}

fn of_model_node(node: &ModelNode, measurer: &mut TextMeasurer) -> NodeAppearance {
    use NodeKind::*;
    match node.kind {
        And | Or | Xor | Place => symbol(node, Size::new(28.0, 28.0), measurer),
        StartEvent | IntermediateEvent | BoundaryEvent | EndEvent => {
            symbol(node, Size::new(32.0, 32.0), measurer)
        }
        ExclusiveGateway | InclusiveGateway | ParallelGateway | EventGateway | ComplexGateway => {
            symbol(node, Size::new(36.0, 36.0), measurer)
        }
        Transition if node.name.is_empty() => symbol(node, Size::new(44.0, 12.0), measurer),
        Event => {
            // A hexagon's points need room of their own.
            let appearance = boxed(node, STATE_FONT, 0.0, measurer);
            NodeAppearance {
                size: appearance.size + Size::new(10.0, 0.0),
                ..appearance
            }
        }
        _ => {
            let node = ModelNode {
                note: human::shortened(&node.note, 30),
                ..node.clone()
            };
            let figure = if node.note.is_empty() {
                0.0
            } else {
                measurer.width(&node.note, FIGURE_FONT)
            };
            let appearance = boxed(&node, NAME_FONT, figure, measurer);
            NodeAppearance {
                size: appearance.size
                    + Size::new(0.0, if node.kind == SubProcess { 12.0 } else { 0.0 }),
                ..appearance
            }
        }
    }
}

/// `figure` is the width of a line of small type below the name, or 0 if there is none.
fn boxed(node: &ModelNode, font: Font, figure: f64, measurer: &mut TextMeasurer) -> NodeAppearance {
    let text = human::printable(&human::shortened(&node.name, MAX_CHARACTERS));
    let mut lines = measurer.wrap(&text, font, USUAL_LINE, MAX_LINES);
    if lines.len() > 2 {
        lines = measurer.wrap(&text, font, WIDEST_LINE, MAX_LINES);
    }
    let widest = lines
        .iter()
        .map(|line| measurer.width(line, font))
        .fold(figure, f64::max);
    let width = 2.0 * (widest / 2.0 + PADDING.width).ceil();
    let height = lines.len() as f64 * LINE_HEIGHT
        + 2.0 * PADDING.height
        + if figure > 0.0 { FIGURE_HEIGHT } else { 8.0 };
    appearance(
        node,
        lines,
        font,
        Size::new(width.max(NARROWEST_BOX), height),
        Size::ZERO,
    )
}

fn symbol(node: &ModelNode, size: Size, measurer: &mut TextMeasurer) -> NodeAppearance {
    // A message, a timer and tokens have signs of their own. Other triggers are spelled out.
    let is_spelled_out =
        node.kind != NodeKind::Place && !matches!(node.note.as_str(), "" | "message" | "timer");
    let text = if is_spelled_out {
        format!("{} ({})", node.name, node.note)
    } else {
        node.name.clone()
    };
    let text = human::printable(&human::shortened(text.trim(), MAX_CHARACTERS));
    if text.is_empty() {
        return appearance(node, Vec::new(), FIGURE_FONT, size, Size::ZERO);
    }
    let lines = measurer.wrap(&text, FIGURE_FONT, CAPTION_LINE, MAX_LINES);
    let widest = lines
        .iter()
        .map(|line| measurer.width(line, FIGURE_FONT))
        .fold(0.0, f64::max);
    let caption = Size::new(
        (CAPTION_GAP + widest).ceil(),
        lines.len() as f64 * FIGURE_HEIGHT,
    );
    appearance(node, lines, FIGURE_FONT, size, caption)
}

fn appearance(
    node: &ModelNode,
    lines: Vec<String>,
    font: Font,
    size: Size,
    caption: Size,
) -> NodeAppearance {
    NodeAppearance {
        id: node.id.clone(),
        kind: node.kind,
        name: node.name.clone(),
        note: node.note.clone(),
        lines,
        font,
        size,
        caption,
    }
}
