//! A picture's SVG, parsed and with its text set. PNG and PDF are both made from it, so the three can't differ.

use resvg::usvg;

use super::picture::Picture;
use super::shapes::ShapeKind;
use super::svg;
use super::text::{FAMILY, REGULAR, SEMIBOLD, TextMeasurer};

pub(super) fn parse(picture: &Picture<'_>) -> Result<usvg::Tree, usvg::Error> {
    let mut fonts = usvg::fontdb::Database::new();
    fonts.load_font_data(REGULAR.to_vec());
    fonts.load_font_data(SEMIBOLD.to_vec());
    if needs_system_fonts(picture) {
        fonts.load_system_fonts();
    }
    fonts.set_sans_serif_family(FAMILY);
    let fonts = usvg::FontdbResolver::new(|| fonts);
    let resolvers = usvg::Resolvers {
        font: &fonts,
        ..usvg::Resolvers::default()
    };
    usvg::Tree::from_str(&svg::write(picture), &usvg::Options::default(), &resolvers)
}

fn needs_system_fonts(picture: &Picture<'_>) -> bool {
    let mut measurer = TextMeasurer::new();
    let mut shapes = picture.layers.iter().flat_map(|(_, shapes)| shapes);
    shapes.any(
        |shape| matches!(&shape.kind, ShapeKind::Text { text, .. } if !measurer.is_bundled(text)),
    )
}
