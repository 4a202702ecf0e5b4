//! The ramps that say which value a colour or a width stands for.

use kurbo::Point;

use super::{RAMP_WIDTH, RampTexts, SWATCH_MARGIN, SWATCH_Y, swatch};
use crate::graph::Metric;
use crate::layout::Curve;
use crate::scene::shapes::Shape;
use crate::scene::theme::Palette;
use crate::scene::{MetricScale, SceneKind, Tint, edge_thickness};
use crate::support::durations::TimeBasis;

const SWATCHES: u8 = 6;
/// Samples that vary only in colour have this weight, and those that vary only in width this
/// intensity.
const FIXED_LEVEL: f32 = 0.6;

#[derive(Clone, Copy)]
enum RampSample {
    NodeColour,
    EdgeColourAndWidth,
    EdgeColour,
    EdgeWidth,
}

pub(super) struct MetricRamp {
    sample: RampSample,
    title: String,
    metric: Metric,
    basis: TimeBasis,
    max: f64,
}

impl MetricRamp {
    /// Activities that take no time have no ramp.
    pub(super) fn all_of(scale: MetricScale, kind: SceneKind) -> Vec<Self> {
        let metric = scale.metrics.first;
        let mut ramps = Vec::new();
        if scale.max.node > 0.0 {
            ramps.push(Self {
                sample: RampSample::NodeColour,
                title: scale.node_title(),
                metric,
                basis: scale.basis,
                max: scale.max.node,
            });
        }
        if kind == SceneKind::TimeAxis {
            return ramps;
        }
        let edges = Self {
            sample: RampSample::EdgeColour,
            title: scale.edge_title(),
            metric,
            basis: scale.basis,
            max: scale.max.edge,
        };
        // The colour of an edge stands for its type there.
        if kind == SceneKind::ObjectMap && metric.is_frequency() {
            let sample = RampSample::EdgeWidth;
            let title = metric.name_for_objects().to_owned();
            return vec![Self {
                sample,
                title,
                ..edges
            }];
        }
        if metric.is_frequency() {
            let sample = RampSample::EdgeColourAndWidth;
            ramps.push(Self { sample, ..edges });
            return ramps;
        }
        if kind != SceneKind::ObjectMap {
            ramps.push(edges);
        }
        if kind.is_map() {
            ramps.push(Self {
                sample: RampSample::EdgeWidth,
                title: "Path frequency".to_owned(),
                metric: Metric::Count,
                basis: scale.basis,
                max: scale.max_edge_count as f64,
            });
        }
        ramps
    }

    pub(super) fn shapes(&self, palette: &Palette, top_left: Point) -> Vec<Shape<'static>> {
        let texts = RampTexts {
            title: self.title.clone(),
            min: "0".to_owned(),
            max: self.metric.format_value(self.max, self.basis),
        };
        let mut shapes = Vec::from(texts.shapes(top_left, RAMP_WIDTH, palette));
        let tint = Tint::of_metric(self.metric);
        let swatch_width = RAMP_WIDTH / f64::from(SWATCHES);
        for index in 0..SWATCHES {
            let level = f32::from(index) / f32::from(SWATCHES - 1);
            let left = top_left + (f64::from(index) * swatch_width, 0.0);
            let line = |weight: f32, intensity: f32| {
                let mut line = Curve::starting_at(left + (SWATCH_MARGIN, SWATCH_Y));
                line.line_to(left + (swatch_width - SWATCH_MARGIN, SWATCH_Y));
                let colour = palette.tinted_edge_colour(intensity, tint);
                Shape::solid_line(line, edge_thickness(weight), colour)
            };
            shapes.push(match self.sample {
                RampSample::NodeColour => swatch(left, swatch_width, palette.activity(level, tint)),
                RampSample::EdgeColourAndWidth => line(level, level),
                RampSample::EdgeColour => line(FIXED_LEVEL, level),
                RampSample::EdgeWidth => line(level, FIXED_LEVEL),
            });
        }
        shapes
    }
}

impl MetricScale {
    fn node_title(self) -> String {
        let metric = self.metrics.first;
        match self.titles {
            Some(titles) => titles.node.to_owned(),
            None if metric.is_duration() => metric.name().to_owned(),
            None if self.is_perspective => format!("Node {}", metric.name().to_lowercase()),
            None => format!("Activity {}", metric.name().to_lowercase()),
        }
    }

    fn edge_title(self) -> String {
        let metric = self.metrics.first;
        match self.titles {
            Some(titles) => titles.edge.to_owned(),
            None if metric.is_duration() => metric.name_on_path().to_owned(),
            None => format!("Path {}", metric.name().to_lowercase()),
        }
    }
}
