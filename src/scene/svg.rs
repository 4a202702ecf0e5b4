//! A picture as SVG, with real text.

use std::fmt::{self, Display, Formatter};

use epaint::Color32;
use kurbo::{Point, Rect};

use super::picture::Picture;
use super::shapes::{Shape, ShapeKind, dash_pattern};
use super::text::{BASELINE, FAMILY, FontWeight};
use crate::support::human::printable;

pub(crate) fn write(picture: &Picture<'_>) -> String {
    Svg(picture).to_string()
}

struct Svg<'a>(&'a Picture<'a>);

impl Display for Svg<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Picture {
            layers,
            frame,
            background,
        } = self.0;
        let (width, height) = (frame.width(), frame.height());
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        write!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#
        )?;
        write!(
            out,
            r#"viewBox="{} {} {width} {height}" "#,
            frame.x0, frame.y0
        )?;
        writeln!(
            out,
            r#"font-family="'{FAMILY}', 'Segoe UI', Helvetica, Arial, sans-serif" text-anchor="middle">"#
        )?;
        writeln!(
            out,
            r#"<rect {} fill="{}"/>"#,
            Area(*frame),
            Hex(*background)
        )?;
        for (offset, shapes) in layers {
            writeln!(
                out,
                r#"<g transform="translate({} {})">"#,
                rounded(offset.x),
                rounded(offset.y)
            )?;
            shapes
                .iter()
                .try_for_each(|shape| write_shape(shape, out))?;
            writeln!(out, "</g>")?;
        }
        writeln!(out, "</svg>")
    }
}

fn write_shape(shape: &Shape<'_>, out: &mut Formatter<'_>) -> fmt::Result {
    let colour = Hex(shape.colour);
    match &shape.kind {
        ShapeKind::Box { rect, radius, .. } => write!(
            out,
            r#"<rect {} rx="{}" fill="{colour}""#,
            Area(*rect),
            rounded(*radius)
        )?,
        ShapeKind::Backdrop { rect, .. } => {
            write!(out, r#"<rect {} rx="3" fill="{colour}""#, Area(*rect))?
        }
        ShapeKind::Line {
            curve,
            width,
            is_dashed,
        } => {
            write!(
                out,
                r#"<path d="M{}C{}" fill="none" "#,
                Points(&curve.points()[..1]),
                Points(&curve.points()[1..])
            )?;
            write!(
                out,
                r#"stroke="{colour}" stroke-width="{}""#,
                rounded(*width)
            )?;
            if *is_dashed {
                let [dash, gap] = dash_pattern(*width).map(rounded);
                write!(out, r#" stroke-dasharray="{dash} {gap}""#)?;
            }
        }
        ShapeKind::Polygon { corners, .. } => write!(
            out,
            r#"<polygon points="{}" fill="{colour}""#,
            Points(corners)
        )?,
        ShapeKind::Text { centre, font, .. } => {
            let (x, y) = (rounded(centre.x), rounded(centre.y + BASELINE * font.size));
            write!(
                out,
                r#"<text x="{x}" y="{y}" font-size="{}" fill="{colour}""#,
                font.size
            )?;
            if font.weight == FontWeight::Semibold {
                write!(out, r#" font-weight="600""#)?;
            }
        }
    }
    if let ShapeKind::Box {
        border: Some(border),
        ..
    }
    | ShapeKind::Polygon {
        border: Some(border),
        ..
    } = shape.kind
    {
        write!(out, r#" stroke="{}""#, Hex(border))?;
    }
    if shape.opacity < 1.0 {
        write!(out, r#" opacity="{}""#, shape.opacity)?;
    }
    match &shape.kind {
        ShapeKind::Text { text, .. } => writeln!(
            out,
            ">{}</text>",
            quick_xml::escape::escape(printable(text))
        ),
        _ => writeln!(out, "/>"),
    }
}

/// To a hundredth of a point, and never to negative zero.
pub(super) fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

struct Hex(Color32);

impl Display for Hex {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "#{:02x}{:02x}{:02x}",
            self.0.r(),
            self.0.g(),
            self.0.b()
        )
    }
}

struct Area(Rect);

impl Display for Area {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let [x, y, width, height] =
            [self.0.x0, self.0.y0, self.0.width(), self.0.height()].map(rounded);
        write!(out, r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
    }
}

struct Points<'a>(&'a [Point]);

impl Display for Points<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for (index, point) in self.0.iter().enumerate() {
            write!(
                out,
                "{}{},{}",
                if index == 0 { "" } else { " " },
                rounded(point.x),
                rounded(point.y)
            )?;
        }
        Ok(())
    }
}
