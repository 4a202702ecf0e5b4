//! Parses a picture's SVG and lays out its text. PNG and PDF are both made from the result, so the
//! three formats cannot differ.

use resvg::usvg;

use super::picture::Picture;
use super::shapes::ShapeKind;
use super::svg;
use super::text::{FONT_FAMILY, REGULAR_TTF, SEMIBOLD_TTF, TextMeasurer};

pub(super) fn parse(picture: &Picture<'_>) -> Result<usvg::Tree, usvg::Error> {
    let mut fonts = usvg::fontdb::Database::new();
    fonts.load_font_data(REGULAR_TTF.to_vec());
    fonts.load_font_data(SEMIBOLD_TTF.to_vec());
    if needs_system_fonts(picture) {
        fonts.load_system_fonts();
    }
    fonts.set_sans_serif_family(FONT_FAMILY);
    let options = usvg::Options {
        fontdb: fonts.into(),
        ..usvg::Options::default()
    };
    usvg::Tree::from_str(&svg::write(picture), &options)
}

fn needs_system_fonts(picture: &Picture<'_>) -> bool {
    let mut measurer = TextMeasurer::new();
    let mut shapes = picture.layers.iter().flat_map(|layer| &layer.shapes);
    shapes.any(|shape| match &shape.kind {
        ShapeKind::Text { text, .. } => !measurer.bundled_font_covers(text),
        _ => false,
    })
}
