//! Paints a picture as pixels, and writes them as a PNG.

use resvg::tiny_skia::{Pixmap, Transform};

use super::picture::Picture;
use super::svg_tree;
use crate::support::human::number;

/// This many pixels take a gigabyte while they are painted, and are more than most viewers open.
const MAX_PIXELS: f64 = 250e6;

#[derive(Debug, thiserror::Error)]
pub(crate) enum PngError {
    #[error(
        "the PNG would be {} × {} pixels, and the limit is 250 million; use a scale of at most {max_scale}, or SVG",
        number(*.width as u64), number(*.height as u64)
    )]
    TooLarge {
        width: f64,
        height: f64,
        max_scale: f64,
    },
    #[error("the PNG could not be painted: {0}")]
    Painting(String),
}

/// `scale` is the number of pixels per point.
pub(crate) fn write(picture: &Picture<'_>, scale: f64) -> Result<Vec<u8>, PngError> {
    paint(picture, scale)?.encode_png().map_err(painting_error)
}

pub(crate) fn paint(picture: &Picture<'_>, scale: f64) -> Result<Pixmap, PngError> {
    let to_pixels = |points: f64| (points * scale).round().max(1.0);
    let width = to_pixels(picture.frame.width());
    let height = to_pixels(picture.frame.height());
    if width * height > MAX_PIXELS {
        return Err(PngError::TooLarge {
            width,
            height,
            max_scale: max_scale(picture),
        });
    }
    let tree = svg_tree::parse(picture).map_err(painting_error)?;
    let mut pixels =
        Pixmap::new(width as u32, height as u32).ok_or_else(|| painting_error("it is too wide"))?;
    let transform = Transform::from_scale(
        width as f32 / tree.size().width(),
        height as f32 / tree.size().height(),
    );
    resvg::render(&tree, transform, &mut pixels.as_mut());
    Ok(pixels)
}

/// Returns the largest scale that fits, to two decimals. It stays a thousandth below the exact
/// limit, because the width and the height may be rounded up to whole pixels.
fn max_scale(picture: &Picture<'_>) -> f64 {
    let exact = (MAX_PIXELS / picture.frame.area()).sqrt();
    (99.9 * exact).floor() / 100.0
}

fn painting_error(reason: impl ToString) -> PngError {
    PngError::Painting(reason.to_string())
}
