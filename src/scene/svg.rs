//! Writes a picture as SVG, with real text.

use std::fmt::{self, Display, Formatter};

use epaint::Color32;
use kurbo::{Point, Rect};

use super::picture::{Picture, PictureLayer};
use super::shapes::{Shape, ShapeKind};
use super::text::{BASELINE, FONT_FAMILY, Font, FontWeight};
use crate::layout::Curve;
use crate::support::human::printable;

/// A viewer uses these fonts if the bundled one is not installed.
const FALLBACK_FONTS: &str = "'Segoe UI', Helvetica, Arial, sans-serif";
const BACKDROP_CORNER_RADIUS: f64 = 3.0;

pub(crate) fn write(picture: &Picture<'_>) -> String {
    SvgDocument(picture).to_string()
}

struct SvgDocument<'a>(&'a Picture<'a>);

impl Display for SvgDocument<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self(picture) = self;
        write_header(picture.frame, out)?;
        let area = RectAttributes(picture.frame);
        let background = HexColour(picture.background);
        writeln!(out, r#"<rect {area} fill="{background}"/>"#)?;
        for layer in &picture.layers {
            write_layer(layer, out)?;
        }
        writeln!(out, "</svg>")
    }
}

fn write_header(view_box: Rect, out: &mut Formatter<'_>) -> fmt::Result {
    let Point { x, y } = view_box.origin();
    let width = view_box.width();
    let height = view_box.height();
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg""#)?;
    write!(out, r#" width="{width}" height="{height}""#)?;
    write!(out, r#" viewBox="{x} {y} {width} {height}""#)?;
    write!(out, r#" font-family="'{FONT_FAMILY}', {FALLBACK_FONTS}""#)?;
    writeln!(out, r#" text-anchor="middle">"#)
}

fn write_layer(layer: &PictureLayer<'_>, out: &mut Formatter<'_>) -> fmt::Result {
    let x = rounded(layer.offset.x);
    let y = rounded(layer.offset.y);
    writeln!(out, r#"<g transform="translate({x} {y})">"#)?;
    for shape in &layer.shapes {
        write_shape(shape, out)?;
    }
    writeln!(out, "</g>")
}

fn write_shape(shape: &Shape<'_>, out: &mut Formatter<'_>) -> fmt::Result {
    let colour = HexColour(shape.colour);
    match &shape.kind {
        ShapeKind::Box {
            rect,
            radius,
            border,
        } => {
            open_rect(*rect, *radius, colour, out)?;
            write_border(*border, out)?;
        }
        ShapeKind::Backdrop { rect, .. } => open_rect(*rect, BACKDROP_CORNER_RADIUS, colour, out)?,
        ShapeKind::Line {
            curve,
            width,
            style,
        } => {
            open_path(curve, style.drawn_width(*width), colour, out)?;
            if style.has_dots() {
                write!(out, r#" stroke-linecap="round""#)?;
            }
            if let Some(pattern) = style.pattern(*width) {
                let dash = rounded(pattern.dash);
                let gap = rounded(pattern.gap);
                write!(out, r#" stroke-dasharray="{dash} {gap}""#)?;
            }
        }
        ShapeKind::Polygon { corners, border } => {
            let points = PointList(corners);
            write!(out, r#"<polygon points="{points}" fill="{colour}""#)?;
            write_border(*border, out)?;
        }
        ShapeKind::Text {
            centre,
            font,
            is_turned,
            left,
            ..
        } => {
            let anchor = Point::new(left.unwrap_or(centre.x), centre.y);
            open_text(anchor, *font, colour, out)?;
            if left.is_some() {
                write!(out, r#" text-anchor="start""#)?;
            }
            if *is_turned {
                let [x, y] = [centre.x, centre.y].map(rounded);
                write!(out, r#" transform="rotate(-90 {x} {y})""#)?;
            }
        }
    }
    if shape.opacity < 1.0 {
        write!(out, r#" opacity="{}""#, shape.opacity)?;
    }
    if let ShapeKind::Text { text, .. } = &shape.kind {
        let escaped = quick_xml::escape::escape(printable(text));
        writeln!(out, ">{escaped}</text>")
    } else {
        writeln!(out, "/>")
    }
}

// Each `open_` function writes the start of a tag, and leaves it open for more attributes.

fn open_rect(rect: Rect, radius: f64, fill: HexColour, out: &mut Formatter<'_>) -> fmt::Result {
    let area = RectAttributes(rect);
    let radius = rounded(radius);
    write!(out, r#"<rect {area} rx="{radius}" fill="{fill}""#)
}

fn open_path(curve: &Curve, width: f64, stroke: HexColour, out: &mut Formatter<'_>) -> fmt::Result {
    let start = PointList(&curve.points()[..1]);
    let pieces = PointList(&curve.points()[1..]);
    let width = rounded(width);
    write!(out, r#"<path d="M{start}C{pieces}" fill="none""#)?;
    write!(out, r#" stroke="{stroke}" stroke-width="{width}""#)
}

fn open_text(anchor: Point, font: Font, fill: HexColour, out: &mut Formatter<'_>) -> fmt::Result {
    let size = font.size;
    let x = rounded(anchor.x);
    let y = rounded(anchor.y + BASELINE * size);
    write!(out, r#"<text x="{x}" y="{y}""#)?;
    write!(out, r#" font-size="{size}" fill="{fill}""#)?;
    if font.weight == FontWeight::Semibold {
        write!(out, r#" font-weight="600""#)?;
    }
    Ok(())
}

fn write_border(border: Option<Color32>, out: &mut Formatter<'_>) -> fmt::Result {
    match border {
        Some(colour) => write!(out, r#" stroke="{}""#, HexColour(colour)),
        None => Ok(()),
    }
}

/// Rounds to a hundredth of a point. Adding zero turns a negative zero into a positive one.
pub(super) fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

/// Displays a colour as `#rrggbb`.
#[derive(Clone, Copy)]
struct HexColour(Color32);

impl Display for HexColour {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self(colour) = self;
        let [red, green, blue, _] = colour.to_array();
        write!(out, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// Displays a rectangle as the attributes `x`, `y`, `width` and `height`.
struct RectAttributes(Rect);

impl Display for RectAttributes {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self(rect) = self;
        let x = rounded(rect.x0);
        let y = rounded(rect.y0);
        let width = rounded(rect.width());
        let height = rounded(rect.height());
        write!(out, r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
    }
}

/// Displays points as `x,y x,y …`.
struct PointList<'a>(&'a [Point]);

impl Display for PointList<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self(points) = self;
        for (index, point) in points.iter().enumerate() {
            let separator = if index == 0 { "" } else { " " };
            write!(out, "{separator}{},{}", rounded(point.x), rounded(point.y))?;
        }
        Ok(())
    }
}
