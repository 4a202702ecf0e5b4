//! A scene as `plumbline-drawing/1`.

use kurbo::Rect;
use serde::{Serialize, Serializer};

use super::Scene;
use super::svg::rounded;
use crate::graph::{EdgeKind, Metric, NodeId, NodeKind};
use crate::layout::Curve;

#[derive(Serialize)]
pub(crate) struct DrawingJson<'a> {
    format: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    metric: Option<Metric>,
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
    id: &'a str,
    kind: NodeKind,
    label: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<f64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    one_sided: bool,
    #[serde(flatten)]
    rect: CentredBox,
}

#[derive(Serialize)]
struct EdgeJson<'a> {
    from: usize,
    to: usize,
    kind: EdgeKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<f64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    one_sided: bool,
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
            id: &node.face.id,
            kind: node.face.kind,
            label: &node.face.name,
            count: scene.scale.map(|_| node.frequency.count),
            value: node.figure.value,
            one_sided: node.accent.is_one_sided,
            rect: node.rect.into(),
        });
        let index = |id: NodeId| scene.node_index(id).unwrap_or_default();
        let edges = scene.edges.iter().map(|edge| EdgeJson {
            from: index(edge.ends.0),
            to: index(edge.ends.1),
            kind: edge.kind,
            count: scene.scale.map(|_| edge.frequency.count),
            value: edge.figure.value,
            one_sided: edge.accent.is_one_sided,
            curve: &edge.route.curve,
            label: [&edge.figure.text, &edge.figure.aside]
                .into_iter()
                .find(|text| !text.is_empty())
                .map(|text| LabelJson { text, rect: edge.route.label.into() }),
        });
        Self {
            format: "plumbline-drawing/1",
            metric: scene.scale.map(|scale| scale.metrics.first),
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
