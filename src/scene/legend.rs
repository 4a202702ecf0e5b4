//! The legends that explain colours, widths and kinds of line.
//!
//! Every legend fills a box of [`SIZE`], and is positioned by the top left corner of that box.

use kurbo::{Point, Rect, Size, Vec2};

use super::comparison::{DifferenceScale, link_shape};
use super::shapes::{Shape, clockwise_corners, one_sided_ring, outline_shape};
use super::text::{Font, number_width};
use super::theme::{NodeColours, Palette};
use super::{MetricScale, Scene, Tint, edge_thickness};
use crate::compare::BySide;
use crate::compare::differences::DifferenceMeasure;
use crate::graph::Metric;
use crate::layout::{Curve, EdgeRole, OutlineKind};

pub(crate) const SIZE: Size = Size::new(2.0 * RAMP_WIDTH + RAMP_GAP, 42.0);
const FONT: Font = Font::regular(11.0);

/// The legend of a metric has two ramps side by side, one for nodes and one for edges.
const RAMP_WIDTH: f64 = 120.0;
const RAMP_GAP: f64 = 20.0;
const METRIC_SWATCHES: u8 = 6;
const DIFFERENCE_SWATCHES: u8 = 9;
const SWATCH_HEIGHT: f64 = 10.0;
/// The space that a swatch leaves free on its left and on its right.
const SWATCH_MARGIN: f64 = 1.0;
const SWATCH_CORNER_RADIUS: f64 = 2.0;

// These are the distances from the top of a legend to the centres of its rows.
const TITLE_Y: f64 = 6.0;
const LINK_SAMPLE_Y: f64 = 14.0;
const KIND_SAMPLE_Y: f64 = 16.0;
const SWATCH_Y: f64 = 21.0;
const CAPTION_Y: f64 = 36.0;
/// The name of a second metric lies below the legend's box.
const SECOND_METRIC_Y: f64 = SIZE.height + 7.0;

const LINK_SAMPLE_WIDTH: f64 = 60.0;
/// How far each end of the sample of an unaligned link is above or below its centre.
const UNALIGNED_SAMPLE_RISE: f64 = 6.0;
const RING_SAMPLE_SIZE: Size = Size::new(40.0, 12.0);
const KIND_SAMPLE_SIZE: Size = Size::new(44.0, 16.0);
const ROLE_SAMPLE_THICKNESS: f64 = 2.5;

/// Returns the legend of a metric: the colours of nodes on the left, and edges on the right.
pub(crate) fn of_scale(
    scale: MetricScale,
    palette: &Palette,
    top_left: Point,
) -> Vec<Shape<'static>> {
    let metric = scale.metrics.first;
    let node_ramp = top_left;
    let edge_ramp = top_left + (SIZE.width - RAMP_WIDTH, 0.0);
    let node_title = match scale.titles {
        Some(titles) => titles.node.to_owned(),
        None => format!("Activity {}", short_name(metric)),
    };
    let edge_title = match scale.titles {
        Some(titles) => titles.edge.to_owned(),
        None => format!("Path {}", short_name(metric)),
    };
    let ramp_texts = |title: String, max: f64| RampTexts {
        title,
        min: "0".to_owned(),
        max: metric.format_value(max),
    };

    let mut shapes = Vec::new();
    shapes.extend(ramp_texts(node_title, scale.max.node).shapes(node_ramp, RAMP_WIDTH, palette));
    shapes.extend(ramp_texts(edge_title, scale.max.edge).shapes(edge_ramp, RAMP_WIDTH, palette));
    if let Some(second) = scale.metrics.second {
        let centre = top_left + (SIZE.width / 2.0, SECOND_METRIC_Y);
        let text = format!("Small numbers: {}", short_name(second));
        shapes.push(legend_text(centre, text, palette));
    }

    let tint = Tint::of_metric(metric);
    let swatch_width = RAMP_WIDTH / f64::from(METRIC_SWATCHES);
    for index in 0..METRIC_SWATCHES {
        let intensity = f32::from(index) / f32::from(METRIC_SWATCHES - 1);
        let left = f64::from(index) * swatch_width;
        let colours = palette.activity(intensity, tint);
        shapes.push(swatch(node_ramp + (left, 0.0), swatch_width, colours));

        let mut line = Curve::starting_at(edge_ramp + (left + SWATCH_MARGIN, SWATCH_Y));
        line.line_to(edge_ramp + (left + swatch_width - SWATCH_MARGIN, SWATCH_Y));
        let colour = palette.tinted_edge_colour(intensity, tint);
        shapes.push(Shape::solid_line(line, edge_thickness(intensity), colour));
    }
    shapes
}

/// Returns the metric's name in a form that fits into the title of a ramp.
fn short_name(metric: Metric) -> String {
    metric.name().replace(" duration", " time").to_lowercase()
}

/// Returns the legend of the diverging colours in a comparison.
pub(crate) fn of_differences(
    scale: DifferenceScale,
    palette: &Palette,
    top_left: Point,
) -> Vec<Shape<'static>> {
    let title = match scale.measure {
        DifferenceMeasure::Share => "Share of cases, right minus left (* significant)",
        DifferenceMeasure::Duration => "Median duration, right minus left (* significant)",
    };
    let texts = RampTexts {
        title: title.to_owned(),
        min: scale.measure.change_text(-scale.max_change),
        max: scale.measure.change_text(scale.max_change),
    };
    let mut shapes = Vec::from(texts.shapes(top_left, SIZE.width, palette));
    let middle = top_left + (SIZE.width / 2.0, CAPTION_Y);
    shapes.push(legend_text(middle, "equal", palette));

    let swatch_width = SIZE.width / f64::from(DIFFERENCE_SWATCHES);
    for index in 0..DIFFERENCE_SWATCHES {
        let fraction = f32::from(index) / f32::from(DIFFERENCE_SWATCHES - 1);
        let tint = Tint {
            difference: 2.0 * fraction - 1.0,
            difference_weight: 1.0,
            ..Tint::default()
        };
        let left = f64::from(index) * swatch_width;
        let colours = palette.activity(0.0, tint);
        shapes.push(swatch(top_left + (left, 0.0), swatch_width, colours));
    }
    shapes
}

/// Returns the legend of a comparison's two kinds of link, and of the ring around one-sided nodes.
pub(crate) fn of_links(palette: &Palette, top_left: Point) -> Vec<Shape<'static>> {
    let [aligned, unaligned, one_sided] =
        std::array::from_fn(|column| top_left + (column_centre(column, 3), LINK_SAMPLE_Y));
    let caption = |sample: Point, text: &'static str| {
        legend_text(sample + (0.0, CAPTION_Y - LINK_SAMPLE_Y), text, palette)
    };
    vec![
        caption(aligned, "Aligned link"),
        link_sample(aligned, true, palette),
        caption(unaligned, "Unaligned link"),
        link_sample(unaligned, false, palette),
        caption(one_sided, "One side only"),
        one_sided_ring(Rect::from_center_size(one_sided, RING_SAMPLE_SIZE), palette),
    ]
}

fn link_sample(centre: Point, is_aligned: bool, palette: &Palette) -> Shape<'static> {
    let rise = if is_aligned {
        0.0
    } else {
        UNALIGNED_SAMPLE_RISE
    };
    let to_right_end = Vec2::new(LINK_SAMPLE_WIDTH / 2.0, rise);
    let ends = BySide::new(centre - to_right_end, centre + to_right_end);
    link_shape(ends, is_aligned, false, palette)
}

/// Returns the legend of the scene's edge roles and outlines, which is empty if it has neither.
pub(crate) fn of_kinds(scene: &Scene, palette: &Palette, top_left: Point) -> Vec<Shape<'static>> {
    let entries: Vec<&KindEntry> = KIND_ENTRIES
        .iter()
        .filter(|entry| entry.sample.applies_to(scene))
        .collect();
    let mut shapes = Vec::new();
    for (column, entry) in entries.iter().enumerate() {
        let centre = top_left + (column_centre(column, entries.len()), KIND_SAMPLE_Y);
        let rect = Rect::from_center_size(centre, KIND_SAMPLE_SIZE);
        shapes.push(entry.sample.shape(rect, palette));
        let caption_centre = rect.center() + (0.0, CAPTION_Y - KIND_SAMPLE_Y);
        shapes.push(legend_text(caption_centre, entry.caption, palette));
    }
    shapes
}

struct KindEntry {
    sample: KindSample,
    caption: &'static str,
}

const KIND_ENTRIES: [KindEntry; 8] = [
    KindEntry::of_role(EdgeRole::Path, "Path"),
    KindEntry::of_role(EdgeRole::Cross, "Cross"),
    KindEntry::of_role(EdgeRole::Shortcut, "Shortcut"),
    KindEntry::of_role(EdgeRole::Back, "Back"),
    KindEntry::of_outline(OutlineKind::Block, "× one branch, Λ all"),
    KindEntry::of_outline(OutlineKind::Optional, "Optional"),
    KindEntry::of_outline(OutlineKind::Overlap, "At the same time"),
    KindEntry::of_outline(OutlineKind::Spine, "Reading order"),
];

impl KindEntry {
    const fn of_role(role: EdgeRole, caption: &'static str) -> Self {
        let sample = KindSample::Edge(role);
        Self { sample, caption }
    }

    const fn of_outline(outline: OutlineKind, caption: &'static str) -> Self {
        let sample = KindSample::Frame(outline);
        Self { sample, caption }
    }
}

#[derive(Clone, Copy)]
enum KindSample {
    Edge(EdgeRole),
    Frame(OutlineKind),
}

impl KindSample {
    /// All roles are listed as soon as any edge has one, but an outline only if it occurs.
    fn applies_to(self, scene: &Scene) -> bool {
        match self {
            Self::Edge(_) => scene.edges.iter().any(|edge| edge.role.is_some()),
            Self::Frame(kind) => scene
                .frames
                .iter()
                .filter_map(|frame| frame.outline.as_ref())
                .any(|outline| outline.kind == kind),
        }
    }

    fn shape(self, rect: Rect, palette: &Palette) -> Shape<'static> {
        let to_right_end = Vec2::new(KIND_SAMPLE_SIZE.width / 2.0, 0.0);
        let centre_line = [rect.center() - to_right_end, rect.center() + to_right_end];
        match self {
            Self::Edge(role) => {
                let curve = Curve::rounded(&centre_line, 0.0);
                let colour = palette.with_role_hue(palette.edge(0.5), Some(role));
                Shape::solid_line(curve, ROLE_SAMPLE_THICKNESS, colour)
            }
            Self::Frame(kind @ OutlineKind::Spine) => {
                outline_shape(kind, &centre_line, rect, palette)
            }
            Self::Frame(kind) => outline_shape(kind, &clockwise_corners(rect), rect, palette),
        }
    }
}

/// The title above a ramp, and the values below its two ends.
struct RampTexts {
    title: String,
    min: String,
    max: String,
}

impl RampTexts {
    fn shapes(self, top_left: Point, width: f64, palette: &Palette) -> [Shape<'static>; 3] {
        let min_x = number_width(&self.min, FONT) / 2.0;
        let max_x = width - number_width(&self.max, FONT) / 2.0;
        [
            legend_text(top_left + (width / 2.0, TITLE_Y), self.title, palette),
            legend_text(top_left + (min_x, CAPTION_Y), self.min, palette),
            legend_text(top_left + (max_x, CAPTION_Y), self.max, palette),
        ]
    }
}

/// Returns the x of the centre of one of `column_count` equal columns of a legend.
fn column_centre(column: usize, column_count: usize) -> f64 {
    SIZE.width * (column as f64 + 0.5) / column_count as f64
}

fn legend_text(centre: Point, text: impl Into<String>, palette: &Palette) -> Shape<'static> {
    Shape::text(centre, text.into(), FONT, palette.weak_text)
}

/// Returns the sample of a node's colours, for the column of a ramp that starts at `top_left`.
fn swatch(top_left: Point, column_width: f64, colours: NodeColours) -> Shape<'static> {
    let origin = top_left + (SWATCH_MARGIN, SWATCH_Y - SWATCH_HEIGHT / 2.0);
    let size = Size::new(column_width - 2.0 * SWATCH_MARGIN, SWATCH_HEIGHT);
    let rect = Rect::from_origin_size(origin, size);
    Shape::rounded_box(
        rect,
        SWATCH_CORNER_RADIUS,
        colours.fill,
        Some(colours.border),
    )
}
