//! A picture as pixels.

use resvg::tiny_skia::{Pixmap, Transform};

use super::picture::Picture;
use super::svg_tree;
use crate::support::human::number;

/// A gigabyte while it is painted, and more than most viewers open.
const MAX_PIXELS: f64 = 250e6;

#[derive(Debug, thiserror::Error)]
pub(crate) enum PngError {
    #[error(
        "the PNG would be {} × {} pixels, and the limit is 250 million; use a scale of at most {fitting}, or SVG",
        number(*.width as u64), number(*.height as u64)
    )]
    TooLarge {
        width: f64,
        height: f64,
        fitting: f64,
    },
    #[error("the PNG could not be painted: {0}")]
    Painting(String),
}

/// `scale` is pixels to a point.
pub(crate) fn write(picture: &Picture<'_>, scale: f64) -> Result<Vec<u8>, PngError> {
    paint(picture, scale)?
        .encode_png()
        .map_err(|error| failed(&error))
}

pub(crate) fn paint(picture: &Picture<'_>, scale: f64) -> Result<Pixmap, PngError> {
    let [width, height] =
        [picture.frame.width(), picture.frame.height()].map(|side| (side * scale).round().max(1.0));
    if width * height > MAX_PIXELS {
        let fitting = (99.9 * (MAX_PIXELS / picture.frame.area()).sqrt()).floor() / 100.0;
        return Err(PngError::TooLarge {
            width,
            height,
            fitting,
        });
    }
    let tree = svg_tree::parse(picture).map_err(|error| failed(&error))?;
    let mut pixels =
        Pixmap::new(width as u32, height as u32).ok_or_else(|| failed(&"it is too wide"))?;
    let stretch = Transform::from_scale(
        width as f32 / tree.size().width(),
        height as f32 / tree.size().height(),
    );
    resvg::render(&tree, stretch, &mut pixels.as_mut());
    Ok(pixels)
}

fn failed(error: &dyn std::fmt::Display) -> PngError {
    PngError::Painting(error.to_string())
}
