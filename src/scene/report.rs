//! Lays out a report: an A4 page for each view, with its texts above its picture.

use epaint::Color32;
use kurbo::{Point, Rect, Size, Vec2};

use super::comparison::{ComparisonScene, KeyFigures};
use super::pdf::{self, PdfError, PdfPage, PlacedPicture};
use super::picture::{Picture, PictureLayer};
use super::shapes::Shape;
use super::text::{Font, TextMeasurer};
use super::theme::Palette;
use crate::support::human::printable;

const A4_PORTRAIT: Size = Size::new(595.0, 842.0);
const A4_LANDSCAPE: Size = Size::new(842.0, 595.0);
const MARGIN: f64 = 36.0;
/// A page whose texts leave less than this for the picture gets longer.
const MIN_PICTURE_HEIGHT: f64 = 220.0;
const LINE_SPACING: f64 = 1.35;
const PARAGRAPH_GAP: f64 = 7.0;
const FIGURE_WIDTH: f64 = 118.0;
const TITLE_FONT: Font = Font::semibold(18.0);
const NOTE_FONT: Font = Font::regular(10.5);
const SOURCE_FONT: Font = Font::semibold(9.5);
const SMALL_FONT: Font = Font::regular(9.0);
const FIGURE_FONT: Font = Font::semibold(12.0);

pub(crate) struct ReportPage {
    pub(crate) title: String,
    pub(crate) note: String,
    /// There is a description for each pane.
    pub(crate) sources: Vec<SourceDescription>,
    pub(crate) scene: ComparisonScene,
}

/// Says which cases a pane shows.
pub(crate) struct SourceDescription {
    pub(crate) title: String,
    pub(crate) remarks: Vec<String>,
    pub(crate) figures: Option<KeyFigures>,
}

/// A page with its texts, and the area that they leave for the picture.
struct TextSheet {
    picture: Picture<'static>,
    free: Rect,
}

/// Writes lines of text below one another, from the left margin.
struct TextWriter<'a> {
    measurer: &'a mut TextMeasurer,
    shapes: Vec<Shape<'static>>,
    width: f64,
    top: f64,
}

pub(crate) fn write(pages: &[ReportPage], palette: &Palette) -> Result<Vec<u8>, PdfError> {
    let mut measurer = TextMeasurer::new();
    let maps = Vec::from_iter(
        pages
            .iter()
            .map(|page| Picture::of_comparison(&page.scene, palette)),
    );
    let mut sheets = Vec::new();
    for (index, (page, map)) in pages.iter().zip(&maps).enumerate() {
        let footer = format!("{} of {}", index + 1, pages.len());
        let [portrait, landscape] = [A4_PORTRAIT, A4_LANDSCAPE]
            .map(|size| TextSheet::new(page, &footer, size, palette, &mut measurer));
        let is_larger_in_landscape = landscape.scale_of(map) > portrait.scale_of(map);
        sheets.push(if is_larger_in_landscape {
            landscape
        } else {
            portrait
        });
    }
    let pdf_pages = sheets
        .iter()
        .zip(&maps)
        .map(|(sheet, map)| sheet.with_map(map));
    pdf::write_pages(&Vec::from_iter(pdf_pages))
}

impl TextSheet {
    fn new(
        page: &ReportPage,
        footer: &str,
        mut size: Size,
        palette: &Palette,
        measurer: &mut TextMeasurer,
    ) -> Self {
        let mut writer = TextWriter {
            measurer,
            shapes: Vec::new(),
            width: size.width - 2.0 * MARGIN,
            top: MARGIN,
        };
        writer.add_paragraph(&page.title, TITLE_FONT, palette.text);
        for line in page.note.trim().lines() {
            writer.add_paragraph(line, NOTE_FONT, palette.text);
        }
        for source in &page.sources {
            writer.top += PARAGRAPH_GAP;
            writer.add_source(source, palette);
        }
        size.height = size.height.max(writer.top + MIN_PICTURE_HEIGHT + MARGIN);
        let mut shapes = writer.shapes;
        let footer_centre = Point::new(size.width / 2.0, size.height - MARGIN / 2.0);
        shapes.push(Shape::text(
            footer_centre,
            footer.to_owned(),
            SMALL_FONT,
            palette.weak_text,
        ));
        Self {
            free: Rect::new(
                MARGIN,
                writer.top + PARAGRAPH_GAP,
                size.width - MARGIN,
                size.height - MARGIN,
            ),
            picture: Picture {
                layers: vec![PictureLayer {
                    offset: Vec2::ZERO,
                    shapes,
                }],
                frame: size.to_rect(),
                background: palette.background,
            },
        }
    }

    /// A small map is not enlarged.
    fn scale_of(&self, map: &Picture<'_>) -> f64 {
        let width_scale = self.free.width() / map.frame.width();
        width_scale
            .min(self.free.height() / map.frame.height())
            .min(1.0)
    }

    fn with_map<'a>(&'a self, map: &'a Picture<'a>) -> PdfPage<'a> {
        let scale = self.scale_of(map);
        let offset = Vec2::new(
            self.free.center().x - scale * map.frame.width() / 2.0,
            self.free.y0,
        );
        PdfPage {
            size: self.picture.frame.size(),
            pictures: vec![
                PlacedPicture {
                    picture: &self.picture,
                    offset: Vec2::ZERO,
                    scale: 1.0,
                },
                PlacedPicture {
                    picture: map,
                    offset,
                    scale,
                },
            ],
        }
    }
}

impl TextWriter<'_> {
    fn add_source(&mut self, source: &SourceDescription, palette: &Palette) {
        self.add_paragraph(&source.title, SOURCE_FONT, palette.text);
        for remark in &source.remarks {
            self.add_paragraph(remark, SMALL_FONT, palette.weak_text);
        }
        let Some(figures) = source.figures else {
            return;
        };
        let top = self.top + PARAGRAPH_GAP / 2.0;
        for (column, figure) in (0..).zip(figures.named()) {
            let left = MARGIN + FIGURE_WIDTH * f64::from(column);
            self.top = top;
            self.add_line(left, figure.name.to_owned(), SMALL_FONT, palette.weak_text);
            self.add_line(left, figure.value, FIGURE_FONT, palette.text);
        }
    }

    fn add_paragraph(&mut self, text: &str, font: Font, colour: Color32) {
        if text.trim().is_empty() {
            self.top += PARAGRAPH_GAP;
            return;
        }
        for line in self
            .measurer
            .wrap(&printable(text), font, self.width, usize::MAX)
        {
            self.add_line(MARGIN, line, font, colour);
        }
    }

    fn add_line(&mut self, left: f64, text: String, font: Font, colour: Color32) {
        let centre = Point::new(
            left + self.measurer.width(&text, font) / 2.0,
            self.top + font.size / 2.0,
        );
        self.top += LINE_SPACING * font.size;
        self.shapes.push(Shape::text(centre, text, font, colour));
    }
}
