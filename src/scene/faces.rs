//! What each node looks like in every view. Faces are measured once, so a box never changes its size.

use std::sync::Arc;

use kurbo::Size;

use super::text::{Font, Ruler, Weight, figure_width};
use crate::graph::{Model, ModelNode, NodeId, NodeKind, Part};
use crate::support::human;

pub(super) const NAME_FONT: Font = Font {
    size: 14.0,
    weight: Weight::Semibold,
};
pub(super) const FIGURE_FONT: Font = Font {
    size: 12.0,
    weight: Weight::Regular,
};
const STATE_FONT: Font = Font {
    size: 13.0,
    weight: Weight::Regular,
};
const TERMINAL_FONT: Font = Font {
    size: 12.0,
    weight: Weight::Semibold,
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
const MOST_LINES: usize = 4;
/// More than `MOST_LINES` can hold. The rest of a name is not even measured.
const MOST_CHARACTERS: usize = 300;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Face {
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

impl Face {
    pub(super) fn of_gateway(kind: NodeKind, id: NodeId) -> Self {
        let node = ModelNode {
            id: format!("(gateway {})", id.0),
            kind,
            name: String::new(),
            note: String::new(),
            column: 0,
        };
        face(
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
pub(crate) struct Faces(Vec<Arc<Face>>);

impl Faces {
    /// `most` is a count that no figure will exceed.
    pub(crate) fn of_activities(activities: &[String], most: u64, ruler: &mut Ruler) -> Self {
        let figure = figure_width(&human::number(most), FIGURE_FONT);
        let face = |name: &String| {
            let node = ModelNode {
                id: name.clone(),
                kind: NodeKind::Activity,
                name: name.clone(),
                note: String::new(),
                column: 0,
            };
            boxed(&node, NAME_FONT, figure, ruler)
        };
        Self::new(activities.iter().map(face).collect())
    }

    pub(crate) fn of_model(model: &Model, ruler: &mut Ruler) -> Self {
        Self::new(
            model
                .nodes
                .iter()
                .map(|node| of_model_node(node, ruler))
                .collect(),
        )
    }

    fn new(inner: Vec<Face>) -> Self {
        let terminal = |kind: NodeKind, name: &str| {
            let mut id = format!("({})", name.to_lowercase());
            while inner.iter().any(|face| face.id == id) {
                id = format!("({id})");
            }
            let (name, lines) = (name.to_owned(), vec![name.to_owned()]);
            Face {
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

    pub(crate) fn of(&self, node: NodeId) -> &Arc<Face> {
        &self.0[node.index()]
    }

    pub(crate) fn title_of(&self, part: Part) -> String {
        part.nodes()
            .map(|node| self.of(node).title())
            .collect::<Vec<String>>()
            .join(" → ")
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (NodeId, &Face)> {
        self.0
            .iter()
            .enumerate()
            .map(|(index, face)| (NodeId(index as u32), face.as_ref()))
    }

    /// With their captions.
    pub(crate) fn sizes(&self) -> Vec<Size> {
        self.0
            .iter()
            .map(|face| Size::new(face.size.width + face.caption.width, face.size.height))
            .collect()
    }
}

fn of_model_node(node: &ModelNode, ruler: &mut Ruler) -> Face {
    use NodeKind::*;
    match node.kind {
        And | Or | Xor | Place => symbol(node, Size::new(28.0, 28.0), ruler),
        StartEvent | IntermediateEvent | BoundaryEvent | EndEvent => {
            symbol(node, Size::new(32.0, 32.0), ruler)
        }
        ExclusiveGateway | InclusiveGateway | ParallelGateway | EventGateway | ComplexGateway => {
            symbol(node, Size::new(36.0, 36.0), ruler)
        }
        Transition if node.name.is_empty() => symbol(node, Size::new(44.0, 12.0), ruler),
        Event => {
            // A hexagon's points need room of their own.
            let face = boxed(node, STATE_FONT, 0.0, ruler);
            Face {
                size: face.size + Size::new(10.0, 0.0),
                ..face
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
                ruler.width(&node.note, FIGURE_FONT)
            };
            let face = boxed(&node, NAME_FONT, figure, ruler);
            Face {
                size: face.size + Size::new(0.0, if node.kind == SubProcess { 12.0 } else { 0.0 }),
                ..face
            }
        }
    }
}

/// `figure` is the width of a line of small type below the name, or 0 if there is none.
fn boxed(node: &ModelNode, font: Font, figure: f64, ruler: &mut Ruler) -> Face {
    let text = human::printable(&human::shortened(&node.name, MOST_CHARACTERS));
    let mut lines = ruler.wrap(&text, font, USUAL_LINE, MOST_LINES);
    if lines.len() > 2 {
        lines = ruler.wrap(&text, font, WIDEST_LINE, MOST_LINES);
    }
    let widest = lines
        .iter()
        .map(|line| ruler.width(line, font))
        .fold(figure, f64::max);
    let width = 2.0 * (widest / 2.0 + PADDING.width).ceil();
    let height = lines.len() as f64 * LINE_HEIGHT
        + 2.0 * PADDING.height
        + if figure > 0.0 { FIGURE_HEIGHT } else { 8.0 };
    face(
        node,
        lines,
        font,
        Size::new(width.max(NARROWEST_BOX), height),
        Size::ZERO,
    )
}

fn symbol(node: &ModelNode, size: Size, ruler: &mut Ruler) -> Face {
    // A message, a timer and tokens have signs of their own. Other triggers are spelled out.
    let is_spelled_out =
        node.kind != NodeKind::Place && !matches!(node.note.as_str(), "" | "message" | "timer");
    let text = if is_spelled_out {
        format!("{} ({})", node.name, node.note)
    } else {
        node.name.clone()
    };
    let text = human::printable(&human::shortened(text.trim(), MOST_CHARACTERS));
    if text.is_empty() {
        return face(node, Vec::new(), FIGURE_FONT, size, Size::ZERO);
    }
    let lines = ruler.wrap(&text, FIGURE_FONT, CAPTION_LINE, MOST_LINES);
    let widest = lines
        .iter()
        .map(|line| ruler.width(line, FIGURE_FONT))
        .fold(0.0, f64::max);
    let caption = Size::new(
        (CAPTION_GAP + widest).ceil(),
        lines.len() as f64 * FIGURE_HEIGHT,
    );
    face(node, lines, FIGURE_FONT, size, caption)
}

fn face(node: &ModelNode, lines: Vec<String>, font: Font, size: Size, caption: Size) -> Face {
    Face {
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
