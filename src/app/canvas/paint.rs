//! Shapes on the screen: only those in sight, and text at the size at which it is seen.

use egui::{Color32, FontId, Painter, Pos2, Stroke, StrokeKind, vec2};
use kurbo::{CubicBez, ParamCurve, Point, Rect};

use super::Camera;
use crate::app::widgets::bidi::in_visual_order;
use crate::layout::Curve;
use crate::scene::shapes::{Shape, ShapeKind, dash_pattern};
use crate::scene::text::{BASELINE, Font};

/// In pixels: text that is smaller can't be read, and dashes that are shorter can't be told apart.
const SMALLEST_TEXT: f64 = 4.5;
const SHORTEST_DASH: f64 = 2.0;
/// How far a polyline may stray from its curve, in screen points.
const TOLERANCE: f64 = 0.15;

pub(crate) fn paint(painter: &Painter, shapes: &[Shape<'_>], camera: Camera) {
    let clip = painter.clip_rect().expand(4.0 + 8.0 * camera.zoom as f32);
    let sight = Rect::from_points(camera.to_map(clip.min), camera.to_map(clip.max));
    let pixels = camera.zoom * f64::from(painter.pixels_per_point());
    let mut out: Vec<egui::Shape> = Vec::new();
    for shape in shapes {
        let colour = shape.colour.gamma_multiply(shape.opacity);
        let outline = |border: Option<Color32>| {
            border.map_or(Stroke::NONE, |border| {
                Stroke::new(camera.zoom as f32, border.gamma_multiply(shape.opacity))
            })
        };
        match &shape.kind {
            ShapeKind::Box {
                rect,
                radius,
                border,
            } if rect.overlaps(sight) => {
                let rect = egui::epaint::RectShape::new(
                    camera.rect_to_screen(*rect),
                    (radius * camera.zoom) as f32,
                    colour,
                    outline(*border),
                    StrokeKind::Middle,
                );
                out.push(rect.with_round_to_pixels(false).into());
            }
            ShapeKind::Backdrop { rect, text_size }
                if rect.overlaps(sight) && text_size * pixels >= SMALLEST_TEXT =>
            {
                out.push(egui::Shape::rect_filled(
                    camera.rect_to_screen(*rect),
                    3.0 * camera.zoom as f32,
                    colour,
                ));
            }
            ShapeKind::Line {
                curve,
                width,
                is_dashed,
            } => {
                let stroke = Stroke::new((width * camera.zoom) as f32, colour);
                let pattern = Some(dash_pattern(*width))
                    .filter(|[dash, _]| *is_dashed && dash * pixels >= SHORTEST_DASH);
                add_line(curve, stroke, pattern, camera, sight, &mut out);
            }
            ShapeKind::Polygon { corners, border }
                if corners.iter().any(|&corner| sight.contains(corner)) && pixels > 0.1 =>
            {
                out.push(egui::Shape::convex_polygon(
                    corners
                        .iter()
                        .map(|&corner| camera.to_screen(corner))
                        .collect(),
                    colour,
                    outline(*border),
                ));
            }
            ShapeKind::Text { centre, text, font }
                if font.size * pixels >= SMALLEST_TEXT
                    && sight
                        .inflate(text.len() as f64 * font.size / 2.0, font.size)
                        .contains(*centre) =>
            {
                out.push(text_shape(painter, text, *font, *centre, colour, camera));
            }
            _ => {}
        }
    }
    painter.extend(out);
}

fn text_shape(
    painter: &Painter,
    text: &str,
    font: Font,
    centre: Point,
    colour: Color32,
    camera: Camera,
) -> egui::Shape {
    // Sizes come in steps, so that zooming reuses glyphs.
    let size = (font.size * camera.zoom * 4.0).round() as f32 / 4.0;
    let galley = painter.layout_no_wrap(
        in_visual_order(text).into_owned(),
        FontId::new(size, font.weight.family()),
        Color32::PLACEHOLDER,
    );
    let baseline = galley
        .rows
        .first()
        .and_then(|row| row.glyphs.first())
        .map_or(0.0, |glyph| glyph.pos.y);
    let corner = camera.to_screen(centre + (0.0, BASELINE * font.size))
        - vec2(galley.size().x / 2.0, baseline);
    egui::Shape::galley(corner, galley, colour)
}

fn add_line(
    curve: &Curve,
    stroke: Stroke,
    pattern: Option<[f64; 2]>,
    camera: Camera,
    sight: Rect,
    out: &mut Vec<egui::Shape>,
) {
    let hull = curve.points().iter().fold(
        Rect::from_points(curve.start(), curve.start()),
        |hull, &point| hull.union_pt(point),
    );
    if !hull.overlaps(sight) {
        return;
    }
    let points = flatten(curve, TOLERANCE / camera.zoom, sight);
    let Some([dash, gap]) = pattern else {
        return out.push(egui::Shape::line(
            points
                .into_iter()
                .map(|point| camera.to_screen(point))
                .collect(),
            stroke,
        ));
    };
    // A lane can be many screens long, so dashes are counted past what is out of sight, not walked.
    let mut travelled = 0.0;
    let mut run: Vec<Pos2> = Vec::new();
    let mut run_number = f64::NAN;
    for ends in points.windows(2) {
        let (from, to, length) = (ends[0], ends[1], ends[0].distance(ends[1]));
        let at_height =
            |y: f64| travelled + length * ((y - from.y) / (to.y - from.y)).clamp(0.0, 1.0);
        let [a, b] = if from.y == to.y {
            [travelled, travelled + length]
        } else {
            [sight.y0, sight.y1].map(at_height)
        };
        let (mut number, last) = ((a.min(b) / (dash + gap)).floor(), a.max(b));
        while number * (dash + gap) < last && Rect::from_points(from, to).overlaps(sight) {
            let (start, end) = (
                number * (dash + gap) - travelled,
                number * (dash + gap) + dash - travelled,
            );
            if end > 0.0 {
                if number != run_number {
                    out.push(egui::Shape::line(
                        std::mem::replace(
                            &mut run,
                            vec![camera.to_screen(from.lerp(to, start.max(0.0) / length))],
                        ),
                        stroke,
                    ));
                    run_number = number;
                }
                run.push(camera.to_screen(from.lerp(to, end.min(length) / length)));
            }
            number += 1.0;
        }
        travelled += length;
    }
    out.push(egui::Shape::line(run, stroke));
}

/// A piece that is out of sight gets only a few segments.
pub(crate) fn flatten(curve: &Curve, tolerance: f64, sight: Rect) -> Vec<Point> {
    let mut points = vec![curve.start()];
    for piece in curve.pieces() {
        let CubicBez { p0, p1, p2, p3 } = piece;
        let bend = ((p0 - p1) + (p2 - p1))
            .length()
            .max(((p1 - p2) + (p3 - p2)).length());
        let most = if Rect::from_points(p0, p3)
            .union_pt(p1)
            .union_pt(p2)
            .overlaps(sight)
        {
            64.0
        } else {
            4.0
        };
        let segments = (0.75 * bend / tolerance).sqrt().ceil().clamp(1.0, most);
        points.extend((1..=segments as u32).map(|step| piece.eval(f64::from(step) / segments)));
    }
    points
}
