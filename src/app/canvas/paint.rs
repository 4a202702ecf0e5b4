//! Painting a scene's shapes with egui. Only visible shapes are painted, and text is laid out at
//! the size at which it is seen.

use std::f32::consts::FRAC_PI_2;
use std::ops::Range;

use egui::accesskit::Role;
use egui::emath::Rot2;
use egui::epaint::{RectShape, TextShape};
use egui::{
    Color32, FontId, Painter, Pos2, Response, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2,
};
use kurbo::{CubicBez, ParamCurve, Point, Rect};

use super::camera::Camera;
use super::zoomed_out_names;
use crate::app::state::DisplayOptions;
use crate::app::widgets::bidi;
use crate::graph::NodeId;
use crate::layout::Curve;
use crate::scene::Scene;
use crate::scene::shapes::{DashPattern, Highlight, LineStyle, Shape, ShapeKind, TextDetail};
use crate::scene::text::{BASELINE, Font};

/// Smaller text can't be read, and is not painted.
const MIN_TEXT_PIXELS: f64 = 4.5;
/// Dashes or dots that are closer together than this can't be told apart.
const MIN_DASH_PERIOD_PIXELS: f64 = 3.5;
/// With fewer pixels to one of the map's points, polygons are too small to see.
const MIN_POLYGON_SCALE: f64 = 0.1;
/// A polyline may stray this many screen points from its curve.
const CURVE_TOLERANCE: f64 = 0.15;
/// A map with more edges does not name them, which would drown a screen reader and slow the frame.
const MAX_NAMED_EDGES: usize = 300;

const RING_WIDTH: f32 = 2.5;
const RING_RADIUS: f32 = 8.0;

/// Paints a scene into an area, and names its nodes and edges for screen readers.
pub(crate) fn paint_scene(
    ui: &Ui,
    area: &Response,
    scene: &Scene,
    camera: Camera,
    display: DisplayOptions,
    highlight: Highlight<'_>,
) {
    let names = zoomed_out_names::at_zoom(ui, area.id, scene, camera.zoom);
    let detail = names
        .as_deref()
        .map_or(TextDetail::Full, TextDetail::NamesOnly);
    let shapes = scene.shapes(display.palette(), highlight, detail);
    paint_shapes(&ui.painter_at(area.rect), &shapes, camera);
    add_accessible_names(ui, area, scene, camera);
}

/// Marks selected nodes.
pub(crate) fn paint_rings(
    painter: &Painter,
    scene: &Scene,
    nodes: impl IntoIterator<Item = NodeId>,
    camera: Camera,
    display: DisplayOptions,
) {
    let ring = Stroke::new(RING_WIDTH, display.palette().highlight);
    let radius = RING_RADIUS * camera.zoom as f32;
    for node in nodes.into_iter().filter_map(|id| scene.node(id)) {
        painter.rect_stroke(
            camera.rect_to_screen(node.rect),
            radius,
            ring,
            StrokeKind::Outside,
        );
    }
}

pub(crate) fn paint_shapes(painter: &Painter, shapes: &[Shape<'_>], camera: Camera) {
    let clip = painter.clip_rect().expand(4.0 + 8.0 * camera.zoom as f32);
    let mut converter = ShapeConverter {
        painter,
        camera,
        visible: Rect::from_points(camera.to_map(clip.min), camera.to_map(clip.max)),
        pixels_per_point: camera.zoom * f64::from(painter.pixels_per_point()),
        output: Vec::new(),
    };
    for shape in shapes {
        converter.add(shape);
    }
    painter.extend(converter.output);
}

/// A screen reader can't see painted text, so each visible node and edge gets an invisible label.
fn add_accessible_names(ui: &Ui, area: &Response, scene: &Scene, camera: Camera) {
    let add_name = |rect: Rect, id: egui::Id, name: &dyn Fn() -> String| {
        let rect = camera.rect_to_screen(rect);
        if area.rect.intersects(rect) {
            let label = ui.interact(rect.intersect(area.rect), id, Sense::hover());
            label.widget_info(|| WidgetInfo::labeled(Role::Label, true, name()));
        }
    };
    if scene.edges.len() <= MAX_NAMED_EDGES {
        let title = |id: NodeId| {
            scene
                .node(id)
                .map(|node| node.appearance.title())
                .unwrap_or_default()
        };
        // While activities merge, several nodes or edges have one id.
        for edge in scene
            .edges
            .chunk_by(|a, b| a.id == b.id)
            .map(|same| &same[0])
        {
            let name = || {
                let [from, to] = [edge.id.from, edge.id.to].map(title);
                let path = format!("From {from} to {to}, {}", edge.metric_label.text);
                match &edge.object_type {
                    Some(style) => format!("{}: {path}", style.title()),
                    None => path,
                }
            };
            add_name(edge.route.label, area.id.with(edge.id), &name);
        }
    }
    for node in scene
        .nodes
        .chunk_by(|a, b| a.id == b.id)
        .map(|same| &same[0])
    {
        let name = || match scene.scale {
            Some(_) => format!("{}: {}", node.appearance.name, node.frequency.count),
            None => node.appearance.title(),
        };
        add_name(node.rect, area.id.with(("node", node.id)), &name);
    }
}

/// Turns a scene's shapes into egui's.
struct ShapeConverter<'a> {
    painter: &'a Painter,
    camera: Camera,
    /// The part of the map that is on screen, with a margin.
    visible: Rect,
    /// The physical pixels to one of the map's points.
    pixels_per_point: f64,
    output: Vec<egui::Shape>,
}

impl ShapeConverter<'_> {
    fn add(&mut self, shape: &Shape<'_>) {
        let camera = self.camera;
        let colour = shape.colour.gamma_multiply(shape.opacity);
        let outline = |border: Option<Color32>| match border {
            Some(border) => Stroke::new(camera.zoom as f32, border.gamma_multiply(shape.opacity)),
            None => Stroke::NONE,
        };
        match &shape.kind {
            ShapeKind::Box {
                rect,
                radius,
                border,
            } => {
                if rect.overlaps(self.visible) {
                    let radius = (radius * camera.zoom) as f32;
                    let rect = RectShape::new(
                        camera.rect_to_screen(*rect),
                        radius,
                        colour,
                        outline(*border),
                        StrokeKind::Middle,
                    );
                    self.output.push(rect.with_round_to_pixels(false).into());
                }
            }
            ShapeKind::Backdrop { rect, text_size } => {
                if rect.overlaps(self.visible) && self.is_legible(*text_size) {
                    let radius = 3.0 * camera.zoom as f32;
                    self.output.push(egui::Shape::rect_filled(
                        camera.rect_to_screen(*rect),
                        radius,
                        colour,
                    ));
                }
            }
            ShapeKind::Line {
                curve,
                width,
                style,
            } => self.add_line(curve, *width, *style, colour),
            ShapeKind::Polygon { corners, border } => {
                if self.pixels_per_point > MIN_POLYGON_SCALE
                    && corners.iter().any(|&corner| self.visible.contains(corner))
                {
                    self.output.push(egui::Shape::convex_polygon(
                        self.to_screen(corners),
                        colour,
                        outline(*border),
                    ));
                }
            }
            ShapeKind::Text {
                centre,
                text,
                font,
                is_turned,
                ..
            } => self.add_text(text, *font, *centre, *is_turned, colour),
        }
    }

    fn add_text(
        &mut self,
        text: &str,
        font: Font,
        centre: Point,
        is_turned: bool,
        colour: Color32,
    ) {
        let max_half_width = text.len() as f64 * font.size / 2.0;
        if !self.is_legible(font.size)
            || !self
                .visible
                .inflate(
                    max_half_width,
                    if is_turned { max_half_width } else { font.size },
                )
                .contains(centre)
        {
            return;
        }
        // Sizes come in quarter points, so that zooming reuses glyphs.
        let size = (font.size * self.camera.zoom * 4.0).round() as f32 / 4.0;
        let font_id = FontId::new(size, font.weight.family());
        let galley = self.painter.layout_no_wrap(
            bidi::in_visual_order(text).into_owned(),
            font_id,
            Color32::PLACEHOLDER,
        );
        let first_glyph = galley.rows.first().and_then(|row| row.glyphs.first());
        let baseline = first_glyph.map_or(0.0, |glyph| glyph.pos.y);
        let to_baseline = (BASELINE * font.size * self.camera.zoom) as f32;
        let to_corner = vec2(-galley.size().x / 2.0, to_baseline - baseline);
        let angle = if is_turned { -FRAC_PI_2 } else { 0.0 };
        let corner = self.camera.to_screen(centre) + Rot2::from_angle(angle) * to_corner;
        self.output.push(
            TextShape::new(corner, galley, colour)
                .with_angle(angle)
                .into(),
        );
    }

    fn add_line(&mut self, curve: &Curve, width: f64, style: LineStyle, colour: Color32) {
        let start = Rect::from_points(curve.start(), curve.start());
        let hull = curve
            .points()
            .iter()
            .fold(start, |hull, &point| hull.union_pt(point));
        if !hull.overlaps(self.visible) {
            return;
        }
        let stroke = Stroke::new((width * self.camera.zoom) as f32, colour);
        let points = flatten(curve, CURVE_TOLERANCE / self.camera.zoom, self.visible);
        let Some(DashPattern { dash, gap }) = style.pattern(width) else {
            self.output
                .push(egui::Shape::line(self.to_screen(&points), stroke));
            return;
        };
        // A pattern that is too fine to see is stretched, since a solid line means something else.
        let stretch = (MIN_DASH_PERIOD_PIXELS / ((dash + gap) * self.pixels_per_point)).max(1.0);
        let dot_radius = (style.drawn_width(width) * self.camera.zoom / 2.0) as f32;
        for dash in visible_dashes(&points, stretch * dash, stretch * gap, self.visible) {
            self.output.push(if style.has_dots() {
                egui::Shape::circle_filled(self.camera.to_screen(dash[0]), dot_radius, colour)
            } else {
                egui::Shape::line(self.to_screen(&dash), stroke)
            });
        }
    }

    fn is_legible(&self, text_size: f64) -> bool {
        text_size * self.pixels_per_point >= MIN_TEXT_PIXELS
    }

    fn to_screen(&self, points: &[Point]) -> Vec<Pos2> {
        points
            .iter()
            .map(|&point| self.camera.to_screen(point))
            .collect()
    }
}

/// Cuts a polyline into dashes. An edge can be many screens long, so the dashes outside the visible
/// area are skipped by their number rather than walked.
fn visible_dashes(
    points: &[Point],
    dash_length: f64,
    gap_length: f64,
    visible: Rect,
) -> Vec<Vec<Point>> {
    let period = dash_length + gap_length;
    let mut dashes: Vec<Vec<Point>> = Vec::new();
    let mut last_number = None;
    let mut segment_end = 0.0;
    for &[from, to] in points.array_windows() {
        let length = from.distance(to);
        let segment_start = segment_end;
        segment_end += length;
        if !Rect::from_points(from, to).overlaps(visible) {
            continue;
        }
        let along_x = visible_share(from.x, to.x, visible.x0..visible.x1);
        let along_y = visible_share(from.y, to.y, visible.y0..visible.y1);
        let shown = segment_start + length * along_x.start.max(along_y.start)
            ..segment_start + length * along_x.end.min(along_y.end);
        for number in (shown.start / period).floor() as u64..(shown.end / period).ceil() as u64 {
            let dash_start = number as f64 * period - segment_start;
            let dash_end = dash_start + dash_length;
            if dash_end <= 0.0 {
                continue;
            }
            let end = from.lerp(to, dash_end.min(length) / length);
            match dashes.last_mut() {
                // A dash continues around the corner between two segments.
                Some(dash) if last_number == Some(number) => dash.push(end),
                _ => dashes.push(vec![from.lerp(to, dash_start.max(0.0) / length), end]),
            }
            last_number = Some(number);
        }
    }
    dashes
}

/// Returns the part of the way from one coordinate to another that lies in `visible`, from 0 to 1.
fn visible_share(from: f64, to: f64, visible: Range<f64>) -> Range<f64> {
    if from == to {
        return 0.0..1.0;
    }
    let share_at = |coordinate: f64| ((coordinate - from) / (to - from)).clamp(0.0, 1.0);
    let at_start = share_at(visible.start);
    let at_end = share_at(visible.end);
    at_start.min(at_end)..at_start.max(at_end)
}

/// Approximates a curve by a polyline. A piece outside `visible` gets only a few segments.
pub(super) fn flatten(curve: &Curve, tolerance: f64, visible: Rect) -> Vec<Point> {
    let mut points = vec![curve.start()];
    for piece in curve.pieces() {
        let CubicBez { p0, p1, p2, p3 } = piece;
        // Wang's formula bounds the error by the second differences of the control points.
        let bend = f64::max(
            ((p0 - p1) + (p2 - p1)).length(),
            ((p1 - p2) + (p3 - p2)).length(),
        );
        let is_visible = Rect::from_points(p0, p3)
            .union_pt(p1)
            .union_pt(p2)
            .overlaps(visible);
        let max_segments = if is_visible { 64.0 } else { 4.0 };
        let segments = (0.75 * bend / tolerance)
            .sqrt()
            .ceil()
            .clamp(1.0, max_segments);
        points
            .extend((1..=segments as u32).map(|segment| piece.eval(f64::from(segment) / segments)));
    }
    points
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dash_turns_a_corner_and_dashes_out_of_sight_are_skipped() {
        let line = [(0.0, 0.0), (0.0, 1_025.0), (8.0, 1_025.0)].map(Point::from);
        let dashes = visible_dashes(&line, 3.0, 1.0, Rect::new(-9.0, 1_021.0, 9.0, 1_030.0));
        let rounded: Vec<Vec<Point>> = dashes
            .iter()
            .map(|dash| dash.iter().map(|point| point.round()).collect())
            .collect();
        let expected: [&[(f64, f64)]; 4] = [
            &[(0.0, 1_020.0), (0.0, 1_023.0)],
            &[(0.0, 1_024.0), (0.0, 1_025.0), (2.0, 1_025.0)],
            &[(3.0, 1_025.0), (6.0, 1_025.0)],
            &[(7.0, 1_025.0), (8.0, 1_025.0)],
        ];
        assert_eq!(
            rounded,
            expected.map(|dash| Vec::from_iter(dash.iter().copied().map(Point::from)))
        );
    }
}
