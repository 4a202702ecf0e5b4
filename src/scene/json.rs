//! Writes a scene in the JSON format `plumbline-drawing/1`.

use kurbo::{Point, Rect};
use serde::{Serialize, Serializer};

use super::comparison::{HiddenCounts, KeyFigures, PaneScene};
use super::svg::rounded;
use super::{AxisMark, FrameStyle, Scene, SceneEdge, SceneFrame, SceneNode};
use crate::graph::{EdgeKind, Frequency, Metric, NodeKind};
use crate::layout::{DrawnOutline, EdgeRole, LayoutSlot, OutlineKind};

#[derive(Serialize)]
pub(crate) struct DrawingJson<'a> {
    format: &'static str,
    /// The name of the log or the model.
    title: &'a str,
    filters: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    hidden: Option<HiddenCounts>,
    #[serde(skip_serializing_if = "Option::is_none")]
    metric: Option<Metric>,
    /// Whether the durations are working time.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    working_time: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    summary: Option<KeyFigures>,
    bounds: CentredBox,
    nodes: Vec<NodeJson<'a>>,
    edges: Vec<EdgeJson<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    outlines: Vec<OutlineJson<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    frames: Vec<FrameJson>,
}

/// A pool, a lane, a sub-process, or a mark of a time axis.
#[derive(Serialize)]
struct FrameJson {
    kind: &'static str,
    title: String,
    #[serde(flatten)]
    rect: CentredBox,
}

#[derive(Serialize)]
struct OutlineJson<'a> {
    kind: OutlineKind,
    #[serde(serialize_with = "serialize_points")]
    corners: &'a [Point],
}

#[derive(Serialize)]
#[serde(untagged)]
enum SlotJson {
    Column { column: usize },
    Folded { row: usize, position: usize },
}

/// A rectangle whose `x` and `y` are those of its centre.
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
    /// The start or the end of an object type has this.
    #[serde(skip_serializing_if = "Option::is_none")]
    object_type: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<u64>,
    /// In a mined tree, this many of an activity's `count` have a place in the tree.
    #[serde(skip_serializing_if = "Option::is_none")]
    explained: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    deviating_cases: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<f64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    one_sided: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    hidden_on_other_side: bool,
    #[serde(flatten)]
    slot: Option<SlotJson>,
    #[serde(flatten)]
    rect: CentredBox,
}

#[derive(Serialize)]
struct EdgeJson<'a> {
    /// The two ends are indices into the drawing's nodes.
    from: usize,
    to: usize,
    kind: EdgeKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    object_type: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    role: Option<EdgeRole>,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<u64>,
    /// In a map, this many of `count` pass through no activity that the slider hides.
    #[serde(skip_serializing_if = "Option::is_none")]
    direct: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    deviating_cases: Option<u64>,
    /// The hidden activities that the others pass.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    through: Vec<PassedActivityJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value: Option<f64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    one_sided: bool,
    /// The start, and then two control points and an end for each cubic Bézier piece.
    #[serde(serialize_with = "serialize_points")]
    curve: &'a [Point],
    label: Option<LabelJson<'a>>,
}

#[derive(Serialize)]
struct PassedActivityJson<'a> {
    name: &'a str,
    count: u64,
}

#[derive(Serialize)]
struct LabelJson<'a> {
    text: &'a str,
    #[serde(flatten)]
    rect: CentredBox,
}

impl<'a> DrawingJson<'a> {
    pub(crate) fn new(pane: &'a PaneScene) -> Self {
        Self {
            title: &pane.title,
            filters: &pane.filters,
            hidden: pane.hidden,
            summary: pane.figures,
            ..Self::of_scene(&pane.scene)
        }
    }

    pub(crate) fn of_scene(scene: &'a Scene) -> Self {
        let nodes = scene.nodes.iter().map(|node| NodeJson::new(node, scene));
        let edges = scene.edges.iter().map(|edge| EdgeJson::new(edge, scene));
        let outlines = scene
            .frames
            .iter()
            .filter_map(|frame| frame.outline.as_ref());
        Self {
            format: "plumbline-drawing/1",
            title: "",
            filters: &[],
            hidden: None,
            summary: None,
            metric: scene.scale.map(|scale| scale.metrics.first),
            working_time: scene.scale.is_some_and(|scale| scale.basis.is_working()),
            bounds: scene.bounds().into(),
            nodes: nodes.collect(),
            edges: edges.collect(),
            outlines: outlines.map(OutlineJson::new).collect(),
            frames: scene.frames.iter().filter_map(FrameJson::new).collect(),
        }
    }
}

impl<'a> NodeJson<'a> {
    fn new(node: &'a SceneNode, scene: &Scene) -> Self {
        let slot = match node.slot {
            LayoutSlot::Free => None,
            LayoutSlot::Column(column) => Some(SlotJson::Column { column }),
            LayoutSlot::Folded { row, position } => Some(SlotJson::Folded { row, position }),
        };
        Self {
            id: &node.appearance.id,
            kind: node.appearance.kind,
            label: &node.appearance.name,
            object_type: node
                .appearance
                .object_type
                .as_ref()
                .map(|style| style.name.as_str()),
            count: count_if_measured(node.frequency, scene),
            explained: node.explained,
            deviating_cases: node
                .deviation
                .as_ref()
                .map(|mark| mark.cases)
                .filter(|&cases| cases > 0),
            value: node.metric_label.value,
            one_sided: node.tint.is_one_sided,
            hidden_on_other_side: node.tint.has_hidden_counterpart,
            slot,
            rect: node.rect.into(),
        }
    }
}

impl<'a> EdgeJson<'a> {
    fn new(edge: &'a SceneEdge, scene: &Scene) -> Self {
        let texts = [&edge.metric_label.text, &edge.metric_label.second_text];
        let text = texts.into_iter().find(|text| !text.is_empty());
        let is_counted_map = scene.kind.is_map() && scene.scale.is_some();
        let indirect = edge.indirect.as_deref();
        let direct = indirect.map_or(edge.frequency.count, |indirect| indirect.direct);
        let through = indirect.iter().flat_map(|indirect| &indirect.through);
        let through = through.map(|passed| PassedActivityJson {
            name: &passed.appearance.name,
            count: passed.count,
        });
        Self {
            direct: is_counted_map.then_some(direct),
            deviating_cases: edge.deviation.as_ref().map(|mark| mark.cases),
            through: through.filter(|_| is_counted_map).collect(),
            from: scene.node_index(edge.id.from).unwrap_or_default(),
            to: scene.node_index(edge.id.to).unwrap_or_default(),
            kind: edge.kind,
            object_type: edge.object_type.as_ref().map(|style| style.name.as_str()),
            role: edge.role,
            count: count_if_measured(edge.frequency, scene),
            value: edge.metric_label.value,
            one_sided: edge.tint.is_one_sided,
            curve: edge.route.curve.points(),
            label: text.map(|text| LabelJson {
                text,
                rect: edge.route.label.into(),
            }),
        }
    }
}

impl FrameJson {
    /// Returns `None` for an outline.
    fn new(frame: &SceneFrame) -> Option<Self> {
        let kind = match frame.style {
            FrameStyle::TitleBar | FrameStyle::Pool(_) => "pool",
            FrameStyle::Lane(_) => "lane",
            FrameStyle::SubProcess(_) => "sub_process",
            FrameStyle::Axis(AxisMark::Line) => "axis_line",
            FrameStyle::Axis(AxisMark::Bar) => "bar",
            FrameStyle::Axis(AxisMark::Label) => "axis_label",
        };
        frame.outline.is_none().then(|| Self {
            kind,
            title: frame.title.replace('\n', " "),
            rect: frame.rect.into(),
        })
    }
}

impl<'a> OutlineJson<'a> {
    fn new(outline: &'a DrawnOutline) -> Self {
        Self {
            kind: outline.kind,
            corners: &outline.corners,
        }
    }
}

impl From<Rect> for CentredBox {
    fn from(rect: Rect) -> Self {
        Self {
            x: rounded(rect.center().x),
            y: rounded(rect.center().y),
            width: rounded(rect.width()),
            height: rounded(rect.height()),
        }
    }
}

/// The scene of a model has no scale, and its nodes and edges have no counts.
fn count_if_measured(frequency: Frequency, scene: &Scene) -> Option<u64> {
    scene.scale.is_some().then_some(frequency.count)
}

/// Writes each point as an array of its x and y.
pub(crate) fn serialize_points<S: Serializer>(
    points: &[Point],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let arrays = points
        .iter()
        .map(|point| [rounded(point.x), rounded(point.y)]);
    serializer.collect_seq(arrays)
}
