//! A scene as `plumbline-drawing/1`.

use kurbo::Rect;
use serde::{Serialize, Serializer};

use super::Scene;
use super::svg::rounded;
use crate::graph::{EdgeKind, Metric, NodeId, NodeKind};
use crate::layout::{Curve, Outline, Role, Slot};

#[derive(Serialize)]
pub(crate) struct DrawingJson<'a> {
    format: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    metric: Option<Metric>,
    bounds: CentredBox,
    nodes: Vec<NodeJson<'a>>,
    edges: Vec<EdgeJson<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    outlines: Vec<OutlineJson>,
}

#[derive(Serialize)]
struct OutlineJson {
    kind: Outline,
    corners: Vec<[f64; 2]>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum SlotJson {
    Column { column: usize },
    Folded { row: usize, position: usize },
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
    slot: Option<SlotJson>,
    #[serde(flatten)]
    rect: CentredBox,
}

#[derive(Serialize)]
struct EdgeJson<'a> {
    from: usize,
    to: usize,
    kind: EdgeKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    role: Option<Role>,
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
            id: &node.appearance.id,
            kind: node.appearance.kind,
            label: &node.appearance.name,
            count: scene.scale.map(|_| node.frequency.count),
            value: node.metric_label.value,
            one_sided: node.tint.is_one_sided,
            slot: match node.slot {
                Slot::Free => None,
                Slot::Column(column) => Some(SlotJson::Column { column }),
                Slot::Folded { row, position } => Some(SlotJson::Folded { row, position }),
            },
            rect: node.rect.into(),
        });
        let index = |id: NodeId| scene.node_index(id).unwrap_or_default();
        let edges = scene.edges.iter().map(|edge| EdgeJson {
            from: index(edge.id.from),
            to: index(edge.id.to),
            kind: edge.kind,
            role: edge.role,
            count: scene.scale.map(|_| edge.frequency.count),
            value: edge.metric_label.value,
            one_sided: edge.tint.is_one_sided,
            curve: &edge.route.curve,
            label: [&edge.metric_label.text, &edge.metric_label.second_text]
                .into_iter()
                .find(|text| !text.is_empty())
                .map(|text| LabelJson {
                    text,
                    rect: edge.route.label.into(),
                }),
        });
        let outlines = scene
            .frames
            .iter()
            .filter_map(|frame| frame.outline.as_ref())
            .map(|(kind, corners)| OutlineJson {
                kind: *kind,
                corners: corners
                    .iter()
                    .map(|corner| [corner.x, corner.y].map(rounded))
                    .collect(),
            });
        Self {
            format: "plumbline-drawing/1",
            metric: scene.scale.map(|scale| scale.metrics.first),
            bounds: scene.bounds().into(),
            nodes: nodes.collect(),
            edges: edges.collect(),
            outlines: outlines.collect(),
        }
    }
}

impl From<Rect> for CentredBox {
    fn from(rect: Rect) -> Self {
        let [x, y, width, height] = [
            rect.center().x,
            rect.center().y,
            rect.width(),
            rect.height(),
        ]
        .map(rounded);
        Self {
            x,
            y,
            width,
            height,
        }
    }
}

fn control_points<S: Serializer>(curve: &Curve, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(
        curve
            .points()
            .iter()
            .map(|point| [rounded(point.x), rounded(point.y)]),
    )
}
