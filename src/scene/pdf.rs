//! A picture as a PDF of one page, with real text and its fonts embedded.

use std::collections::BTreeMap;

use krilla::geom::{PathBuilder, Point, Transform};
use krilla::num::NormalizedF32;
use krilla::page::PageSettings;
use krilla::paint::{Fill, Paint, Stroke, StrokeDash};
use krilla::surface::Surface;
use krilla::text::{Font, GlyphId, KrillaGlyph};
use resvg::tiny_skia::PathSegment;
use resvg::usvg;

use super::picture::Picture;
use super::svg_tree;

/// Viewers refuse a page with a longer side, in points, so a larger picture is shrunk to it.
const LONGEST_SIDE: f32 = 14_400.0;

#[derive(Debug, thiserror::Error)]
#[error("the PDF could not be made: {0}")]
pub(crate) struct PdfError(String);

pub(crate) fn write(picture: &Picture<'_>) -> Result<Vec<u8>, PdfError> {
    let tree = svg_tree::parse(picture).map_err(|error| PdfError(error.to_string()))?;
    let (width, height) = (tree.size().width(), tree.size().height());
    let scale = (LONGEST_SIDE / width.max(height)).min(1.0);
    let settings = PageSettings::from_wh(width * scale, height * scale)
        .ok_or_else(|| PdfError("it is empty".to_owned()))?;
    let mut document = krilla::Document::new();
    let mut page = document.start_page_with(settings);
    let mut surface = page.surface();
    surface.push_transform(&Transform::from_scale(scale, scale));
    Painter {
        tree: &tree,
        fonts: BTreeMap::new(),
    }
    .group(tree.root(), 1.0, &mut surface);
    surface.pop();
    surface.finish();
    page.finish();
    document
        .finish()
        .map_err(|error| PdfError(format!("{error:?}")))
}

struct Painter<'a> {
    tree: &'a usvg::Tree,
    fonts: BTreeMap<usvg::FontKey, Option<Font>>,
}

impl Painter<'_> {
    /// Only single shapes are ever translucent, so a group's opacity can go to its members.
    fn group(&mut self, group: &usvg::Group, opacity: f32, surface: &mut Surface<'_>) {
        let (at, opacity) = (group.transform(), opacity * group.opacity().get());
        surface.push_transform(&Transform::from_row(
            at.sx, at.ky, at.kx, at.sy, at.tx, at.ty,
        ));
        for child in group.children() {
            match child {
                usvg::Node::Group(inner) => self.group(inner, opacity, surface),
                usvg::Node::Path(path) => paint_path(path, opacity, surface),
                usvg::Node::Text(text) => text
                    .layouted()
                    .iter()
                    .for_each(|span| self.span(span, opacity, surface)),
                _ => {}
            }
        }
        surface.pop();
    }

    fn span(&mut self, span: &usvg::layout::Span, opacity: f32, surface: &mut Surface<'_>) {
        surface.set_stroke(None);
        surface.set_fill(span.fill.as_ref().map(|fill| fill_of(fill, opacity)));
        for run in span.positioned_glyphs.chunk_by(|a, b| a.font == b.font) {
            let load = || {
                self.tree
                    .font(run[0].font)
                    .and_then(|font| Font::new(font.data.clone().into(), font.index))
            };
            let Some(font) = self.fonts.entry(run[0].font).or_insert_with(load).clone() else {
                continue;
            };
            let (size, origin) = (run[0].font_size(), run[0].transform());
            let (mut text, mut glyphs) = (String::new(), Vec::new());
            for (index, glyph) in run.iter().enumerate() {
                let at = glyph.transform();
                let advance = run
                    .get(index + 1)
                    .map_or(0.0, |next| next.transform().tx - at.tx)
                    / size;
                let letters = text.len()..text.len() + glyph.text.len();
                text += &glyph.text;
                glyphs.push(KrillaGlyph::new(
                    GlyphId::new(glyph.id.0),
                    advance,
                    0.0,
                    (origin.ty - at.ty) / size,
                    0.0,
                    letters,
                    None,
                ));
            }
            surface.draw_glyphs(
                Point::from_xy(origin.tx, origin.ty),
                &glyphs,
                font,
                &text,
                size,
                false,
            );
        }
    }
}

fn paint_path(path: &usvg::Path, opacity: f32, surface: &mut Surface<'_>) {
    let mut outline = PathBuilder::new();
    for segment in path.data().segments() {
        match segment {
            PathSegment::MoveTo(to) => outline.move_to(to.x, to.y),
            PathSegment::LineTo(to) => outline.line_to(to.x, to.y),
            PathSegment::QuadTo(by, to) => outline.quad_to(by.x, by.y, to.x, to.y),
            PathSegment::CubicTo(a, b, to) => outline.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
            PathSegment::Close => outline.close(),
        }
    }
    surface.set_fill(path.fill().map(|fill| fill_of(fill, opacity)));
    surface.set_stroke(path.stroke().map(|stroke| Stroke {
        paint: paint_of(stroke.paint()),
        width: stroke.width().get(),
        opacity: share(opacity),
        dash: stroke.dasharray().map(|lengths| StrokeDash {
            array: lengths.to_vec(),
            offset: 0.0,
        }),
        ..Stroke::default()
    }));
    outline
        .finish()
        .inspect(|outline| surface.draw_path(outline));
}

fn fill_of(fill: &usvg::Fill, opacity: f32) -> Fill {
    Fill {
        paint: paint_of(fill.paint()),
        opacity: share(opacity),
        ..Fill::default()
    }
}

fn paint_of(paint: &usvg::Paint) -> Paint {
    let colour = if let usvg::Paint::Color(colour) = paint {
        *colour
    } else {
        usvg::Color::black()
    };
    krilla::color::rgb::Color::new(colour.red, colour.green, colour.blue).into()
}

fn share(opacity: f32) -> NormalizedF32 {
    NormalizedF32::new(opacity).unwrap_or(NormalizedF32::ONE)
}
