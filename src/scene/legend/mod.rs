//! The legends that explain colours, widths and kinds of line.
//!
//! Every legend is as wide as [`SIZE`], and is positioned by its top left corner.

mod comparison;
mod kinds;
mod object_types;
mod ramps;

use kurbo::{Point, Rect, Size};

pub(crate) use self::comparison::{of_differences, of_links};
use self::ramps::MetricRamp;
use super::shapes::{LineStyle, Shape};
use super::text::{Font, number_width};
use super::theme::{NodeColours, Palette};
use super::{Directness, Scene, SceneKind};
use crate::graph::Metric;
use crate::layout::Curve;

/// The size of one row of samples, with their titles and captions.
pub(crate) const SIZE: Size = Size::new(2.0 * RAMP_WIDTH + RAMP_GAP, 42.0);
const FONT: Font = Font::regular(11.0);
const RAMP_WIDTH: f64 = 120.0;
const RAMP_GAP: f64 = 20.0;
/// The rows of a map's legend are this far apart.
const ROW_GAP: f64 = 6.0;
/// The height of a row that is one line of text.
const NOTE_HEIGHT: f64 = 12.0;
const LINE_SAMPLE_WIDTH: f64 = 48.0;
const LINE_SAMPLE_THICKNESS: f64 = 2.0;

const SWATCH_HEIGHT: f64 = 10.0;
/// The space that a swatch leaves free on its left and on its right.
const SWATCH_MARGIN: f64 = 1.0;
const SWATCH_CORNER_RADIUS: f64 = 2.0;

// These are the distances from the top of a row to the centres of its lines.
const TITLE_Y: f64 = 6.0;
const SWATCH_Y: f64 = 21.0;
const CAPTION_Y: f64 = 36.0;

/// The legend of one scene, which grows downward by a row for each thing that it explains.
pub(crate) struct SceneLegend {
    pub(crate) shapes: Vec<Shape<'static>>,
    /// The box has no height if there is nothing to explain.
    pub(crate) bounds: Rect,
}

impl SceneLegend {
    pub(crate) fn new(scene: &Scene, palette: &Palette, top_left: Point) -> Self {
        let mut legend = Self::without_object_types(scene, palette, top_left);
        legend.add_object_types(scene, palette);
        legend
    }

    /// Leaves out the object types, which the window's chips name.
    pub(crate) fn without_object_types(scene: &Scene, palette: &Palette, top_left: Point) -> Self {
        let mut legend = Self::empty(top_left);
        if !scene.nodes.is_empty() {
            legend.add_scale(scene, palette);
            legend.add_lines(scene, palette);
        }
        legend
    }

    /// Leaves out the scale, for a scene whose colours show differences instead.
    pub(crate) fn without_scale(scene: &Scene, palette: &Palette, top_left: Point) -> Self {
        let mut legend = Self::of_lines(scene, palette, top_left);
        legend.add_note_on_direct_figures(scene, palette);
        legend
    }

    pub(crate) fn of_lines(scene: &Scene, palette: &Palette, top_left: Point) -> Self {
        let mut legend = Self::empty(top_left);
        legend.add_lines(scene, palette);
        legend
    }

    pub(crate) fn of_merged_map(scene: &Scene, palette: &Palette, top_left: Point) -> Self {
        let mut legend = Self::empty(top_left);
        legend.add_note("Figures: left side | right side".to_owned(), palette);
        legend.add_note("Width: the larger share of cases".to_owned(), palette);
        legend.add_lines(scene, palette);
        legend.add_note_on_direct_figures(scene, palette);
        legend
    }

    /// Differences are counted in the filtered cases, in which no activity is hidden.
    fn add_note_on_direct_figures(&mut self, scene: &Scene, palette: &Palette) {
        if scene.edges.iter().any(|edge| edge.indirect.is_some()) {
            self.add_note(
                "Figures count only the direct part of a path".to_owned(),
                palette,
            );
        }
    }

    fn empty(top_left: Point) -> Self {
        Self {
            shapes: Vec::new(),
            bounds: Rect::from_origin_size(top_left, (SIZE.width, 0.0)),
        }
    }

    fn add_scale(&mut self, scene: &Scene, palette: &Palette) {
        let Some(scale) = scene.scale else { return };
        for row in MetricRamp::all_of(scale, scene.kind).chunks(2) {
            let row_width = row.len() as f64 * (RAMP_WIDTH + RAMP_GAP) - RAMP_GAP;
            let mut top_left = self.add_row(SIZE.height) + ((SIZE.width - row_width) / 2.0, 0.0);
            for ramp in row {
                self.shapes.extend(ramp.shapes(palette, top_left));
                top_left.x += RAMP_WIDTH + RAMP_GAP;
            }
        }
        if scene.kind == SceneKind::ObjectMap {
            self.add_note_on_paths("On a path", scale.metrics.first, palette);
        }
        match scale.metrics.second {
            Some(second) if scene.kind == SceneKind::ObjectMap => {
                self.add_note_on_paths("Small", second, palette)
            }
            Some(second) => self.add_note(
                format!("Small numbers: {}", second.name().to_lowercase()),
                palette,
            ),
            None => {}
        }
        if let Some(day) = scale.basis.working_day()
            && scale.metrics.needs_durations()
        {
            self.add_note(format!("Working time; a working day has {day}"), palette);
        }
        if scale.has_joined_repeats && scale.metrics.needs_durations() {
            self.add_note(
                "Node times include waits between repeats".to_owned(),
                palette,
            );
        }
        let note = match scene.kind {
            SceneKind::MinedTree => "Arrows count only what the tree explains",
            SceneKind::Timeline => "A case is idle while none of its activities runs",
            SceneKind::TimeAxis if scale.metrics.first == Metric::Median => {
                "Axis: the median time since the case started"
            }
            SceneKind::TimeAxis => "Axis: the time since the case started",
            SceneKind::CheckedModel => "A case that skips a step still passes its flows",
            SceneKind::Map | SceneKind::ObjectMap | SceneKind::Model => return,
        };
        self.add_note(note.to_owned(), palette);
    }

    fn add_lines(&mut self, scene: &Scene, palette: &Palette) {
        let has_edges = |directness| {
            scene
                .edges
                .iter()
                .any(|edge| edge.directness() == directness)
        };
        let has_terminal_edges = scene
            .edges
            .iter()
            .any(|edge| edge.is_terminal() && edge.indirect.is_none());
        if scene.kind == SceneKind::Map && has_terminal_edges {
            self.add_line_sample(&[LineStyle::Dashed], "Cases start or end here", palette);
        }
        let is_perspective = scene.scale.is_some_and(|scale| scale.is_perspective);
        let hidden = if is_perspective {
            "hidden nodes"
        } else {
            "hidden activities"
        };
        if has_edges(Directness::MostlyDirect) {
            let styles = [LineStyle::Solid, LineStyle::Beads];
            self.add_line_sample(&styles, &format!("Partly through {hidden}"), palette);
        }
        if has_edges(Directness::MostlyIndirect) {
            self.add_line_sample(
                &[LineStyle::Dotted],
                &format!("Mostly through {hidden}"),
                palette,
            );
        }
        let shows_times = scene
            .scale
            .is_some_and(|scale| scale.metrics.needs_durations());
        if shows_times && scene.edges.iter().any(|edge| edge.indirect.is_some()) {
            self.add_note(format!("Their times include the {hidden}"), palette);
        }
        if scene.has_deviations() {
            let centre = self.add_row(NOTE_HEIGHT) + (SIZE.width / 2.0, NOTE_HEIGHT / 2.0);
            let text = "Red figures: cases that leave the model there";
            self.shapes
                .push(Shape::text(centre, text, FONT, palette.deviation));
        }
        if !kinds::of_kinds(scene, palette, Point::ZERO).is_empty() {
            let top_left = self.add_row(SIZE.height);
            self.shapes
                .extend(kinds::of_kinds(scene, palette, top_left));
        }
    }

    fn add_line_sample(&mut self, styles: &[LineStyle], text: &str, palette: &Palette) {
        let left = self.add_row(NOTE_HEIGHT) + (0.0, NOTE_HEIGHT / 2.0);
        let mut line = Curve::starting_at(left + (2.0 * LINE_SAMPLE_THICKNESS, 0.0));
        line.line_to(left + (LINE_SAMPLE_WIDTH, 0.0));
        for &style in styles {
            let colour = palette.edge(0.6);
            self.shapes.push(Shape::line(
                line.clone(),
                LINE_SAMPLE_THICKNESS,
                style,
                colour,
            ));
        }
        let centre = left + (f64::midpoint(LINE_SAMPLE_WIDTH, SIZE.width), 0.0);
        self.shapes.push(legend_text(centre, text, palette));
    }

    fn add_note(&mut self, text: String, palette: &Palette) {
        let centre = self.add_row(NOTE_HEIGHT) + (SIZE.width / 2.0, NOTE_HEIGHT / 2.0);
        self.shapes.push(legend_text(centre, text, palette));
    }

    /// Makes space for a row, and returns its top left corner.
    fn add_row(&mut self, height: f64) -> Point {
        if self.bounds.height() > 0.0 {
            self.bounds.y1 += ROW_GAP;
        }
        let top_left = Point::new(self.bounds.x0, self.bounds.y1);
        self.bounds.y1 += height;
        top_left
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
