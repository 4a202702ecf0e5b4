//! Puts a timeline on a time axis: a row for each activity instance, with a bar where it runs.

use kurbo::{Point, Rect, Vec2};

use super::timeline::id_of_repeat;
use super::{TimelineStep, UnplacedScene};
use crate::graph::NodeId;
use crate::scene::shapes::EDGE_LABEL_FONT;
use crate::scene::text::number_width;
use crate::scene::{
    AxisMark, FrameStyle, NodeAppearances, Scene, SceneFrame, SceneKind, SceneNode,
};
use crate::support::durations::TimeBasis;

const AXIS_WIDTH: f64 = 520.0;
/// The axis starts this far to the right of the names.
const AXIS_START: f64 = 28.0;
const MAX_TICK_STEPS: usize = 6;
const TICK_LABEL_HEIGHT: f64 = 22.0;
const ROW_GAP: f64 = 6.0;
const BAR_HEIGHT: f64 = 14.0;
/// An instant, or an activity that is too short to see, has a bar of this width.
const MIN_BAR_WIDTH: f64 = 4.0;
const LABEL_GAP: f64 = 6.0;
/// The keys start past those of pools and outlines, so that no transition mixes them up.
const FIRST_KEY: usize = 1 << 24;

struct AxisBuilder {
    basis: TimeBasis,
    points_per_second: f64,
    frames: Vec<SceneFrame>,
}

impl UnplacedScene {
    /// `steps` are those that this timeline was built from. Without times it stays as it is.
    pub(crate) fn on_time_axis(
        self,
        steps: &[TimelineStep],
        appearances: &NodeAppearances,
    ) -> Self {
        let ends = steps
            .iter()
            .filter_map(|step| Some(step.offset? + step.duration.unwrap_or(0.0)));
        let (Some(length), Some(scale)) = (ends.reduce(f64::max), self.scene.scale) else {
            return self;
        };
        let mut nodes = nodes_in_order(&self.scene, steps, appearances);
        let width = nodes
            .iter()
            .map(|node| node.appearance.size.width)
            .fold(0.0, f64::max);
        let mut top = 0.0;
        for node in &mut nodes {
            node.rect = Rect::new(-width, top, 0.0, top + node.appearance.size.height);
            top = node.rect.y1 + ROW_GAP;
        }
        let length = if length > 0.0 { length } else { 1.0 };
        let mut axis = AxisBuilder {
            basis: scale.basis,
            points_per_second: AXIS_WIDTH / length,
            frames: Vec::new(),
        };
        axis.add_ticks(length, top);
        for (node, step) in nodes.iter().zip(steps) {
            axis.add_bar(node.rect.center().y, step);
        }
        // The window keeps x = 0 in its middle.
        let to_middle = Vec2::new((width - AXIS_START - AXIS_WIDTH) / 2.0, 0.0);
        let node_rects = nodes.iter_mut().map(|node| &mut node.rect);
        for rect in node_rects.chain(axis.frames.iter_mut().map(|frame| &mut frame.rect)) {
            *rect = *rect + to_middle;
        }
        nodes.sort_by_key(|node| node.id);
        Self {
            scene: Scene {
                nodes,
                edges: Vec::new(),
                frames: axis.frames,
                kind: SceneKind::TimeAxis,
                ..self.scene
            },
            edge_weights: Vec::new(),
            hierarchy: None,
            ..self
        }
    }
}

fn nodes_in_order(
    timeline: &Scene,
    steps: &[TimelineStep],
    appearances: &NodeAppearances,
) -> Vec<SceneNode> {
    let node_of = |(position, step): (usize, &TimelineStep)| {
        let repeat = timeline.node(id_of_repeat(position, appearances));
        repeat
            .or(timeline.node(NodeId::of_activity(step.activity)))
            .cloned()
    };
    steps.iter().enumerate().filter_map(node_of).collect()
}

impl AxisBuilder {
    fn add_ticks(&mut self, length: f64, bottom: f64) {
        for seconds in self.basis.ticks(length, MAX_TICK_STEPS) {
            let x = self.x_of(seconds);
            self.add(
                AxisMark::Line,
                String::new(),
                Rect::new(x, -ROW_GAP, x, bottom),
            );
            let text = self.basis.format_exactly(seconds);
            let size = (number_width(&text, EDGE_LABEL_FONT), TICK_LABEL_HEIGHT);
            let centre = Point::new(x, -ROW_GAP - TICK_LABEL_HEIGHT / 2.0);
            self.add(AxisMark::Label, text, Rect::from_center_size(centre, size));
        }
    }

    fn add_bar(&mut self, y: f64, step: &TimelineStep) {
        let Some(offset) = step.offset else { return };
        let left = self.x_of(offset);
        let right = self
            .x_of(offset + step.duration.unwrap_or(0.0))
            .max(left + MIN_BAR_WIDTH);
        let bar = Rect::new(left, y - BAR_HEIGHT / 2.0, right, y + BAR_HEIGHT / 2.0);
        self.add(AxisMark::Line, String::new(), Rect::new(0.0, y, left, y));
        self.add(AxisMark::Bar, String::new(), bar);
        let text = format!("starts at {}", self.basis.format(offset));
        let label = Rect {
            x0: right + LABEL_GAP,
            x1: right + LABEL_GAP + number_width(&text, EDGE_LABEL_FONT),
            ..bar
        };
        self.add(AxisMark::Label, text, label);
    }

    fn x_of(&self, seconds: f64) -> f64 {
        AXIS_START + seconds * self.points_per_second
    }

    fn add(&mut self, mark: AxisMark, text: String, rect: Rect) {
        let key = FIRST_KEY + self.frames.len();
        self.frames
            .push(SceneFrame::new(key, text, FrameStyle::Axis(mark), rect));
    }
}
