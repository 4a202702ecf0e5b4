//! Reads coordinates. One that is missing or unusable leaves its shape without a position.

use kurbo::{Point, Rect, Size};

use crate::formats::element::XmlElement;

/// No editor's canvas reaches further than this.
const MAX_COORDINATE: f64 = 1e6;

pub(super) fn coordinate(text: &str) -> Option<f64> {
    let number: f64 = text.trim().parse().ok()?;
    (number.abs() <= MAX_COORDINATE).then_some(number)
}

/// Reads the attributes `x` and `y`.
pub(super) fn point_of(element: &XmlElement) -> Option<Point> {
    let x = coordinate(element.attribute("x"))?;
    let y = coordinate(element.attribute("y"))?;
    Some(Point::new(x, y))
}

/// Reads the attributes `width` and `height`. Editors write 0 or -1 for the usual size.
pub(super) fn size_of(element: &XmlElement, usual: Size) -> Size {
    let length = |name: &str| coordinate(element.attribute(name)).filter(|&length| length >= 1.0);
    Size::new(
        length("width").unwrap_or(usual.width),
        length("height").unwrap_or(usual.height),
    )
}

/// Reads a top left corner and a size.
pub(super) fn bounds_of(element: &XmlElement, usual_size: Size) -> Option<Rect> {
    Some(Rect::from_origin_size(
        point_of(element)?,
        size_of(element, usual_size),
    ))
}
