//! The lines above a map in an export, which say what it shows and what it hides.

use epaint::Color32;
use kurbo::Point;

use super::comparison::PaneHeading;
use super::shapes::Shape;
use super::text::{Font, TextMeasurer};
use super::theme::Palette;
use crate::support::human::{printable, shortened};

const TITLE_FONT: Font = Font::semibold(17.0);
pub(super) const SUBTITLE_FONT: Font = Font::regular(13.0);
/// A line is this many times as high as its font.
const LINE_SPACING: f64 = 1.35;
const GAP_ABOVE_MAP: f64 = 18.0;
const MAX_LINES_PER_TEXT: usize = 6;
/// This is more than those lines hold in all but the widest pictures.
const MAX_CHARACTERS: usize = 1_000;

struct HeadingLine {
    text: String,
    font: Font,
    colour: Color32,
}

/// A heading that is wrapped to the width of its map.
pub(super) struct WrappedHeading {
    lines: Vec<HeadingLine>,
    /// The width of the longest line.
    pub(super) width: f64,
}

impl WrappedHeading {
    pub(super) fn new(
        heading: &PaneHeading,
        max_width: f64,
        palette: &Palette,
        measurer: &mut TextMeasurer,
    ) -> Self {
        let mut wrapped = Self {
            lines: Vec::new(),
            width: 0.0,
        };
        let mut add_text = |text: &str, font: Font, colour: Color32| {
            if text.is_empty() {
                return;
            }
            let text = printable(&shortened(text, MAX_CHARACTERS));
            for text in measurer.wrap(&text, font, max_width, MAX_LINES_PER_TEXT) {
                wrapped.width = wrapped.width.max(measurer.width(&text, font));
                wrapped.lines.push(HeadingLine { text, font, colour });
            }
        };
        add_text(&heading.title, TITLE_FONT, palette.text);
        add_text(&heading.subtitle, SUBTITLE_FONT, palette.weak_text);
        add_text(&heading.figures, SUBTITLE_FONT, palette.text);
        for omission in &heading.omissions {
            add_text(omission, SUBTITLE_FONT, palette.weak_text);
        }
        wrapped
    }

    pub(super) fn with_title_colour(mut self, colour: Color32) -> Self {
        for line in self.lines.iter_mut().filter(|line| line.font == TITLE_FONT) {
            line.colour = colour;
        }
        self
    }

    /// Returns the distance from the top of the heading to the top of the map.
    pub(super) fn height(&self) -> f64 {
        if self.lines.is_empty() {
            return 0.0;
        }
        self.lines.iter().map(HeadingLine::height).sum::<f64>() + GAP_ABOVE_MAP
    }

    /// Returns the lines, centred below `top`.
    pub(super) fn shapes(self, mut top: Point) -> Vec<Shape<'static>> {
        let mut shapes = Vec::new();
        for line in self.lines {
            let centre = top + (0.0, line.font.size / 2.0);
            top.y += line.height();
            shapes.push(Shape::text(centre, line.text, line.font, line.colour));
        }
        shapes
    }
}

impl HeadingLine {
    fn height(&self) -> f64 {
        LINE_SPACING * self.font.size
    }
}
