//! A scene as `plumbline-drawing/1`.

use kurbo::Rect;
use serde::{Serialize, Serializer};

use super::svg::rounded;
use super::{NodeKind, Scene};
use crate::graph::NodeId;
use crate::layout::Curve;

#[derive(Serialize)]
pub(crate) struct DrawingJson<'a> {
    format: &'static str,
    bounds: CentredBox,
    nodes: Vec<NodeJson<'a>>,
    edges: Vec<EdgeJson<'a>>,
}

#[derive(Serialize)]
struct CentredBox {
    x: f64,
    y: f64,
    width: f64,
    height: f64,
}

#[derive(Serialize)]
struct NodeJson<'a> {
    id: String,
    kind: NodeKind,
    label: &'a str,
    count: u64,
    #[serde(flatten)]
    rect: CentredBox,
}

#[derive(Serialize)]
struct EdgeJson<'a> {
    from: usize,
    to: usize,
    count: u64,
    #[serde(serialize_with = "control_points")]
    curve: &'a Curve,
    label: Option<LabelJson<'a>>,
}

#[derive(Serialize)]
struct LabelJson<'a> {
    text: &'a str,
    #[serde(flatten)]
    rect: CentredBox,
}

impl<'a> DrawingJson<'a> {
    pub(crate) fn new(scene: &'a Scene) -> Self {
        let nodes = scene.nodes.iter().map(|node| NodeJson {
            // The prefix keeps an activity called "start" apart from the start.
            id: match node.face.kind {
                NodeKind::Start => "start".to_owned(),
                NodeKind::End => "end".to_owned(),
                NodeKind::Activity => format!("activity:{}", node.face.name),
            },
            kind: node.face.kind,
            label: &node.face.name,
            count: node.frequency.count,
            rect: node.rect.into(),
        });
        let index = |id: NodeId| scene.node_index(id).unwrap_or_default();
        let edges = scene.edges.iter().map(|edge| EdgeJson {
            from: index(edge.ends.0),
            to: index(edge.ends.1),
            count: edge.frequency.count,
            curve: &edge.route.curve,
            label: (!edge.figure.is_empty()).then(|| LabelJson { text: &edge.figure, rect: edge.route.label.into() }),
        });
        Self {
            format: "plumbline-drawing/1",
            bounds: scene.bounds().into(),
            nodes: nodes.collect(),
            edges: edges.collect(),
        }
    }
}

impl From<Rect> for CentredBox {
    fn from(rect: Rect) -> Self {
        let [x, y, width, height] = [rect.center().x, rect.center().y, rect.width(), rect.height()].map(rounded);
        Self { x, y, width, height }
    }
}

fn control_points<S: Serializer>(curve: &Curve, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(curve.points().iter().map(|point| [rounded(point.x), rounded(point.y)]))
}
