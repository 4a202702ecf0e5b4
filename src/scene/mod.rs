//! A scene is a map that has been measured, styled and laid out. Every output paints its shapes.
//!
//! 1. `appearance` measures the nodes of a log or model once, with the fonts of `text`.
//! 2. `unplaced` builds the scene of one view, gives its sizes to a layout, and takes the result.
//! 3. `shapes` turns the scene into a list of shapes, in the colours of a `theme`.
//! 4. The window paints that list, and animates between scenes with `transition`. For an export,
//!    `picture` adds a `heading` and a `legend`, and `svg`, `png` or `pdf` writes the file.

mod appearance;
pub(crate) mod chart;
pub(crate) mod compact_names;
pub(crate) mod comparison;
mod deviations;
pub(crate) mod fallback_font;
mod heading;
pub(crate) mod json;
pub(crate) mod legend;
mod object_types;
pub(crate) mod pdf;
pub(crate) mod picture;
pub(crate) mod png;
pub(crate) mod report;
pub(crate) mod shapes;
mod silhouette;
pub(crate) mod svg;
mod svg_tree;
#[cfg(test)]
mod tests;
pub(crate) mod text;
pub(crate) mod theme;
pub(crate) mod transition;
mod unplaced;

use std::sync::Arc;

use kurbo::{Rect, Vec2};

pub(crate) use appearance::{NodeAppearance, NodeAppearances};
pub(crate) use deviations::DeviationMark;
pub(crate) use object_types::TypeStyle;
pub(crate) use unplaced::{
    DiagramMode, DiagramPlan, MapSide, TimelineStep, TypeLayer, UnplacedScene,
};

use crate::graph::{
    BorderStyle, EdgeId, EdgeKind, Frequency, GraphElement, Metric, Metrics, NodeId, NodeKind,
    ScaleMax,
};
use crate::layout::{DrawnOutline, EdgeRole, FlowDirection, LayoutSlot, Route};
use crate::support::durations::TimeBasis;

/// Nodes and edges are sorted by id, and frames by key. Lengths are in points. A scene has no
/// colours, so a change of theme needs no new layout.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Scene {
    pub(crate) nodes: Vec<SceneNode>,
    pub(crate) edges: Vec<SceneEdge>,
    pub(crate) frames: Vec<SceneFrame>,
    /// A model has no metrics, and so no scale.
    pub(crate) scale: Option<MetricScale>,
    pub(crate) kind: SceneKind,
    pub(crate) direction: FlowDirection,
    /// These sentences say what the picture of a model leaves out, or that the filters leave out
    /// what a timeline is of.
    pub(crate) omissions: Vec<String>,
}

/// What a scene shows, which decides what its numbers mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum SceneKind {
    /// The directly-follows graph of a log.
    #[default]
    Map,
    /// The directly-follows graphs of several object types, which share their activities.
    ObjectMap,
    /// A process tree that was mined from a log.
    MinedTree,
    /// One case or variant.
    Timeline,
    /// One case or variant on a time axis. It has its positions from the start, and no edges.
    TimeAxis,
    /// A model from a file, which has no numbers.
    Model,
    /// A model with the counts of the cases that are checked against it.
    CheckedModel,
}

/// What the colours of nodes and the widths of edges stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct MetricScale {
    pub(crate) metrics: Metrics,
    pub(crate) basis: TimeBasis,
    /// Whether the nodes are the values of an attribute, and not activities.
    pub(crate) is_perspective: bool,
    /// Whether the time of a node includes the waits between the repeats that it joins.
    pub(crate) has_joined_repeats: bool,
    /// The values that get the darkest node and the darkest edge.
    pub(crate) max: ScaleMax,
    /// The count that gets the thickest edge, if the metric is not a frequency itself.
    pub(crate) max_edge_count: u64,
    /// Replaces the legend's usual titles, which name the metric of activities and of paths.
    pub(crate) titles: Option<ScaleTitles>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ScaleTitles {
    pub(crate) node: &'static str,
    pub(crate) edge: &'static str,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SceneNode {
    pub(crate) id: NodeId,
    pub(crate) appearance: Arc<NodeAppearance>,
    pub(crate) rect: Rect,
    pub(crate) slot: LayoutSlot,
    /// The way from the centre of the node to the centre of its caption.
    pub(crate) caption_offset: Vec2,
    pub(crate) frequency: Frequency,
    /// In a mined tree, this many of an activity's events have a place in the tree. The miner has
    /// left out the others as noise.
    pub(crate) explained: Option<u64>,
    pub(crate) deviation: Option<Arc<DeviationMark>>,
    pub(crate) metric_label: MetricLabel,
    /// The node's position on the colour ramp, from 0 to 1.
    pub(crate) intensity: f32,
    pub(crate) tint: Tint,
    pub(crate) opacity: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SceneEdge {
    pub(crate) id: EdgeId,
    pub(crate) kind: EdgeKind,
    /// Only the columns layout gives edges a role.
    pub(crate) role: Option<EdgeRole>,
    pub(crate) route: Route,
    /// This is the style of the type in the edge's id.
    pub(crate) object_type: Option<Arc<TypeStyle>>,
    pub(crate) frequency: Frequency,
    /// An edge of a map has this if it passes through activities that the slider hides.
    pub(crate) indirect: Option<Arc<IndirectPath>>,
    pub(crate) deviation: Option<Arc<DeviationMark>>,
    pub(crate) metric_label: MetricLabel,
    /// How dark the edge is, from 0 to 1.
    pub(crate) intensity: f32,
    /// How thick the edge is, from 0 to 1.
    pub(crate) weight: f32,
    pub(crate) tint: Tint,
    pub(crate) opacity: f32,
}

/// What an edge stands for besides the direct succession of its two nodes.
#[derive(Debug, PartialEq)]
pub(crate) struct IndirectPath {
    /// This many of the edge's count pass through no hidden activity.
    pub(crate) direct: u64,
    /// The activity that is passed most often comes first.
    pub(crate) through: Vec<PassedActivity>,
}

/// A hidden activity, and how many of an edge's count pass through it.
#[derive(Debug, PartialEq)]
pub(crate) struct PassedActivity {
    pub(crate) appearance: Arc<NodeAppearance>,
    pub(crate) count: u64,
}

/// A pool, a lane, an expanded sub-process, an outline of the folded layout, or a mark of a time
/// axis.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SceneFrame {
    /// Identifies the frame across the two scenes of a transition.
    pub(crate) key: usize,
    /// The title may have several lines.
    pub(crate) title: String,
    pub(crate) style: FrameStyle,
    /// A frame with an outline is drawn as that outline, and has no title.
    pub(crate) outline: Option<DrawnOutline>,
    pub(crate) rect: Rect,
    pub(crate) opacity: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum FrameStyle {
    /// A frame of the layered or the columns layout has its title in a bar at the top.
    TitleBar,
    /// A pool or a lane without a title has no header.
    Pool(Option<FrameHeader>),
    Lane(Option<FrameHeader>),
    SubProcess(BorderStyle),
    Axis(AxisMark),
}

/// A part of a time axis, or of what stands on it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AxisMark {
    /// The line runs along the diagonal of its box.
    Line,
    Bar,
    Label,
}

/// The strip that holds a title, where the flow in this direction starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FrameHeader {
    pub(crate) thickness: f64,
    pub(crate) direction: FlowDirection,
}

impl SceneFrame {
    fn new(key: usize, title: String, style: FrameStyle, rect: Rect) -> Self {
        Self {
            key,
            title,
            style,
            outline: None,
            rect,
            opacity: 1.0,
        }
    }
}

/// The text on an edge, or below the name of a node. Either text can be empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct MetricLabel {
    pub(crate) text: String,
    /// The text of the second metric or of a note on the first, which is drawn in a smaller font.
    pub(crate) second_text: String,
    /// The value of the first metric.
    pub(crate) value: Option<f64>,
    /// The label of a flow is drawn as these lines of its text. A figure has none.
    pub(crate) lines: Vec<String>,
}

impl MetricLabel {
    fn is_empty(&self) -> bool {
        self.text.is_empty() && self.second_text.is_empty()
    }

    fn has_both_texts(&self) -> bool {
        !self.text.is_empty() && !self.second_text.is_empty()
    }
}

impl From<String> for MetricLabel {
    fn from(text: String) -> Self {
        Self {
            text,
            ..Self::default()
        }
    }
}

/// How the colour of a node or an edge departs from the ramp for frequencies. The weights are
/// numbers and not flags, so that a transition can blend one colour scale into another.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Tint {
    /// The position on the diverging ramp, from -1 (more on the left) to 1 (more on the right).
    pub(crate) difference: f32,
    /// How far the diverging ramp has replaced the other ramps, from 0 to 1.
    pub(crate) difference_weight: f32,
    /// How far the ramp for durations has replaced the one for frequencies, from 0 to 1.
    pub(crate) duration_weight: f32,
    /// The share of its cases that deviate from the model there, from 0 to 1.
    pub(crate) deviation_weight: f32,
    /// Whether only one side of a comparison has the node or edge.
    pub(crate) is_one_sided: bool,
    /// Whether the other side has the node too, but its sliders hide it.
    pub(crate) has_hidden_counterpart: bool,
}

impl Tint {
    /// Returns the tint that selects the metric's colour ramp.
    fn of_metric(metric: Metric) -> Self {
        Self {
            duration_weight: if metric.is_duration() { 1.0 } else { 0.0 },
            ..Self::default()
        }
    }
}

impl SceneNode {
    /// Returns the box of the name beside the node. The box is empty if the name is inside.
    pub(crate) fn caption(&self) -> Rect {
        Rect::from_center_size(
            self.rect.center() + self.caption_offset,
            self.appearance.caption,
        )
    }
}

/// How much of an edge's count passes through no hidden activity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Directness {
    Direct,
    /// At least half of it does.
    MostlyDirect,
    MostlyIndirect,
}

impl SceneEdge {
    /// Says whether the edge comes from the start or goes to the end.
    fn is_terminal(&self) -> bool {
        self.id.from == NodeId::START || self.id.to == NodeId::END
    }

    fn directness(&self) -> Directness {
        match &self.indirect {
            None => Directness::Direct,
            Some(path) if 2 * path.direct >= self.frequency.count => Directness::MostlyDirect,
            Some(_) => Directness::MostlyIndirect,
        }
    }
}

impl SceneKind {
    /// Says whether the edges are the paths of a log.
    pub(crate) fn is_map(self) -> bool {
        matches!(self, Self::Map | Self::ObjectMap)
    }
}

impl Scene {
    /// Returns the object types that are drawn, each with the number of its objects.
    pub(crate) fn object_types(&self) -> impl Iterator<Item = (&TypeStyle, u64)> {
        let starts = self
            .nodes
            .iter()
            .filter(|node| node.appearance.kind == NodeKind::Start);
        starts.filter_map(|node| {
            Some((
                node.appearance.object_type.as_deref()?,
                node.frequency.cases,
            ))
        })
    }

    /// Returns the box around everything in the scene.
    pub(crate) fn bounds(&self) -> Rect {
        let nodes = self
            .nodes
            .iter()
            .flat_map(|node| [node.rect, node.caption()]);
        let edges = self
            .edges
            .iter()
            .flat_map(|edge| [edge.route.curve.bounds(), edge.route.label]);
        let frames = self.frames.iter().map(|frame| frame.rect);
        let badges = self
            .nodes
            .iter()
            .flat_map(|node| node.badges(true, self.direction));
        let badges = badges.map(|badge| badge.rect);
        bounding_box(nodes.chain(edges).chain(frames).chain(badges))
    }

    /// Moves a diagram so that its middle is at the origin, around which a camera opens it.
    pub(crate) fn centre_on_origin(&mut self) {
        let shift = -self.bounds().center().to_vec2().round();
        for node in &mut self.nodes {
            node.rect = node.rect + shift;
        }
        for route in self.edges.iter_mut().map(|edge| &mut edge.route) {
            route.curve.translate(shift);
            route.tip += shift;
            route.label = route.label + shift;
        }
        for frame in &mut self.frames {
            frame.rect = frame.rect + shift;
        }
    }

    pub(crate) fn node(&self, id: NodeId) -> Option<&SceneNode> {
        self.node_index(id).map(|index| &self.nodes[index])
    }

    pub(crate) fn edge(&self, id: EdgeId) -> Option<&SceneEdge> {
        self.edges.iter().find(|edge| edge.id == id)
    }

    pub(crate) fn has(&self, element: GraphElement) -> bool {
        match element {
            GraphElement::Node(id) => self.node(id).is_some(),
            GraphElement::Edge(id) => self.edge(id).is_some(),
        }
    }

    pub(crate) fn node_index(&self, id: NodeId) -> Option<usize> {
        self.nodes.binary_search_by_key(&id, |node| node.id).ok()
    }
}

/// Returns the width of an edge of this weight, in points.
fn edge_thickness(weight: f32) -> f64 {
    1.0 + 4.0 * f64::from(weight)
}

/// Maps a value to the range from 0 to 1. The square root keeps the rare apart from the very rare,
/// and still lets the main flow dominate.
fn intensity_of(value: Option<f64>, max: f64) -> f32 {
    match value {
        Some(value) if max > 0.0 => (value / max).sqrt().min(1.0) as f32,
        _ => 0.0,
    }
}

/// Returns the box around all of `rects`, or an empty box at the origin if there are none.
pub(crate) fn bounding_box(rects: impl Iterator<Item = Rect>) -> Rect {
    rects.reduce(|a, b| a.union(b)).unwrap_or_default()
}
