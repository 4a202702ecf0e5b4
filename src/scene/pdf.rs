//! Writes pictures as PDF, with real text and embedded fonts.

use std::collections::BTreeMap;

use krilla::geom::{Path, PathBuilder, Point, Transform};
use krilla::num::NormalizedF32;
use krilla::page::PageSettings;
use krilla::paint::{Fill, Paint, Stroke, StrokeDash};
use krilla::surface::Surface;
use krilla::text::{Font, GlyphId, KrillaGlyph};
use kurbo::{Size, Vec2};
use resvg::tiny_skia::PathSegment;
use resvg::usvg;
use resvg::usvg::layout::{PositionedGlyph, Span};

use super::picture::Picture;
use super::svg_tree;

/// Viewers refuse a page with a longer side, in points, so a larger picture is shrunk to fit.
const MAX_PAGE_SIDE: f64 = 14_400.0;

#[derive(Debug, thiserror::Error)]
#[error("the PDF could not be made: {0}")]
pub(crate) struct PdfError(String);

pub(super) struct PdfPage<'a> {
    pub(super) size: Size,
    /// The pictures are in order from back to front.
    pub(super) pictures: Vec<PlacedPicture<'a>>,
}

pub(super) struct PlacedPicture<'a> {
    pub(super) picture: &'a Picture<'a>,
    /// The way from the page's top left corner to the picture's.
    pub(super) offset: Vec2,
    pub(super) scale: f64,
}

/// Writes a page of the picture's own size.
pub(crate) fn write(picture: &Picture<'_>) -> Result<Vec<u8>, PdfError> {
    let scale = (MAX_PAGE_SIDE / picture.frame.size().max_side()).min(1.0);
    write_pages(&[PdfPage {
        size: picture.frame.size() * scale,
        pictures: vec![PlacedPicture {
            picture,
            offset: Vec2::ZERO,
            scale,
        }],
    }])
}

pub(super) fn write_pages(pages: &[PdfPage<'_>]) -> Result<Vec<u8>, PdfError> {
    let mut document = krilla::Document::new();
    for PdfPage { size, pictures } in pages {
        let settings = PageSettings::from_wh(size.width as f32, size.height as f32)
            .ok_or_else(|| PdfError("it is empty".to_owned()))?;
        let mut page = document.start_page_with(settings);
        let mut surface = page.surface();
        for placed in pictures {
            paint_picture(placed, &mut surface)?;
        }
        surface.finish();
        page.finish();
    }
    document
        .finish()
        .map_err(|error| PdfError(format!("{error:?}")))
}

fn paint_picture(placed: &PlacedPicture<'_>, surface: &mut Surface<'_>) -> Result<(), PdfError> {
    let tree = svg_tree::parse(placed.picture).map_err(|error| PdfError(error.to_string()))?;
    let scale = placed.scale as f32;
    surface.push_transform(&Transform::from_row(
        scale,
        0.0,
        0.0,
        scale,
        placed.offset.x as f32,
        placed.offset.y as f32,
    ));
    let mut painter = PdfPainter {
        tree: &tree,
        fonts: BTreeMap::new(),
    };
    painter.paint_group(tree.root(), 1.0, surface);
    surface.pop();
    Ok(())
}

/// Paints the nodes of a parsed SVG onto a PDF page.
struct PdfPainter<'a> {
    tree: &'a usvg::Tree,
    /// The fonts that have been loaded so far. A font that failed to load is `None`.
    fonts: BTreeMap<usvg::fontdb::ID, Option<Font>>,
}

impl PdfPainter<'_> {
    /// Only single shapes are ever translucent, so a group's opacity can be passed to its members.
    fn paint_group(&mut self, group: &usvg::Group, parent_opacity: f32, surface: &mut Surface<'_>) {
        let opacity = parent_opacity * group.opacity().get();
        surface.push_transform(&convert_transform(group.transform()));
        for child in group.children() {
            match child {
                usvg::Node::Group(inner) => self.paint_group(inner, opacity, surface),
                usvg::Node::Path(path) => paint_path(path, opacity, surface),
                usvg::Node::Text(text) => {
                    for span in text.layouted() {
                        self.paint_span(span, opacity, surface);
                    }
                }
                _ => {}
            }
        }
        surface.pop();
    }

    fn paint_span(&mut self, span: &Span, opacity: f32, surface: &mut Surface<'_>) {
        surface.set_stroke(None);
        surface.set_fill(span.fill.as_ref().map(|fill| convert_fill(fill, opacity)));
        for run in span.positioned_glyphs.chunk_by(|a, b| a.font == b.font) {
            if let Some(font) = self.load_font(run[0].font) {
                paint_glyph_run(run, font, surface);
            }
        }
    }

    fn load_font(&mut self, id: usvg::fontdb::ID) -> Option<Font> {
        let load = |bytes: &[u8], index: u32| Font::new(bytes.to_vec().into(), index);
        let font = self.fonts.entry(id);
        let font = font.or_insert_with(|| self.tree.fontdb().with_face_data(id, load)?);
        font.clone()
    }
}

/// Paints glyphs of one font, together with the text that a viewer copies and searches.
fn paint_glyph_run(run: &[PositionedGlyph], font: Font, surface: &mut Surface<'_>) {
    let font_size = run[0].font_size();
    let origin = run[0].transform();
    let mut text = String::new();
    let mut glyphs = Vec::new();
    for (index, glyph) in run.iter().enumerate() {
        let position = glyph.transform();
        let next = run.get(index + 1);
        let x_advance = next.map_or(0.0, |next| next.transform().tx - position.tx);
        let y_offset = origin.ty - position.ty;
        let text_range = text.len()..text.len() + glyph.text.len();
        text += &glyph.text;
        glyphs.push(KrillaGlyph::new(
            GlyphId::new(glyph.id.0),
            x_advance / font_size,
            0.0,
            y_offset / font_size,
            0.0,
            text_range,
            None,
        ));
    }
    let start = Point::from_xy(origin.tx, origin.ty);
    surface.draw_glyphs(start, &glyphs, font, &text, font_size, false);
}

fn paint_path(path: &usvg::Path, opacity: f32, surface: &mut Surface<'_>) {
    surface.set_fill(path.fill().map(|fill| convert_fill(fill, opacity)));
    surface.set_stroke(path.stroke().map(|stroke| convert_stroke(stroke, opacity)));
    if let Some(path) = convert_path(path) {
        surface.draw_path(&path);
    }
}

fn convert_path(path: &usvg::Path) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for segment in path.data().segments() {
        match segment {
            PathSegment::MoveTo(to) => builder.move_to(to.x, to.y),
            PathSegment::LineTo(to) => builder.line_to(to.x, to.y),
            PathSegment::QuadTo(control, to) => builder.quad_to(control.x, control.y, to.x, to.y),
            PathSegment::CubicTo(a, b, to) => builder.cubic_to(a.x, a.y, b.x, b.y, to.x, to.y),
            PathSegment::Close => builder.close(),
        }
    }
    builder.finish()
}

fn convert_transform(from: usvg::Transform) -> Transform {
    Transform::from_row(from.sx, from.ky, from.kx, from.sy, from.tx, from.ty)
}

fn convert_fill(fill: &usvg::Fill, opacity: f32) -> Fill {
    Fill {
        paint: convert_paint(fill.paint()),
        opacity: convert_opacity(opacity),
        ..Fill::default()
    }
}

fn convert_stroke(stroke: &usvg::Stroke, opacity: f32) -> Stroke {
    Stroke {
        paint: convert_paint(stroke.paint()),
        width: stroke.width().get(),
        opacity: convert_opacity(opacity),
        dash: stroke.dasharray().map(|lengths| StrokeDash {
            array: lengths.to_vec(),
            offset: 0.0,
        }),
        ..Stroke::default()
    }
}

/// A picture has only plain colours, and never a gradient or a pattern.
fn convert_paint(paint: &usvg::Paint) -> Paint {
    let colour = match paint {
        usvg::Paint::Color(colour) => *colour,
        _ => usvg::Color::black(),
    };
    krilla::color::rgb::Color::new(colour.red, colour.green, colour.blue).into()
}

fn convert_opacity(opacity: f32) -> NormalizedF32 {
    NormalizedF32::new(opacity).unwrap_or(NormalizedF32::ONE)
}
