//! Arranges the plots of a chart below its heading.

use kurbo::{Point, Rect, Size, Vec2};

use super::{MARGIN, Picture, PictureLayer};
use crate::layout::Curve;
use crate::scene::chart::{ChartPlot, ChartScene, ChartTick, DOT_COLOURS, DotGrid, PlotMarks};
use crate::scene::heading::WrappedHeading;
use crate::scene::shapes::Shape;
use crate::scene::text::{Font, TextMeasurer};
use crate::scene::theme::Palette;
use crate::support::durations::round_numbers;
use crate::support::human::{number, printable, shortened};

const TITLE_FONT: Font = Font::semibold(13.0);
const LABEL_FONT: Font = Font::regular(11.5);
const LINE_HEIGHT: f64 = 18.0;
const GAP_BETWEEN_PLOTS: f64 = 14.0;
const GAP_BESIDE_TEXT: f64 = 6.0;
const MAX_NOTE_LINES: usize = 3;
/// The counts at the left of a plot of bars get this many points.
const COUNT_AXIS_WIDTH: f64 = 64.0;
const MAX_COUNT_STEPS: f64 = 4.0;
/// A bar covers this share of its bin.
const BAR_SHARE: f64 = 0.86;
const GRID_OPACITY: f32 = 0.25;
const TICK_LENGTH: f64 = 4.0;
const SWATCH_SIZE: f64 = 10.0;
const MAX_NAME_CHARS: usize = 40;

impl Picture<'static> {
    /// Every chart has this size, with its margin.
    pub(crate) const CHART_SIZE: Size = Size::new(1120.0, 700.0);

    pub(crate) fn of_chart(chart: &ChartScene, palette: &Palette) -> Self {
        let content = Self::CHART_SIZE.to_rect().inflate(-MARGIN, -MARGIN);
        let mut measurer = TextMeasurer::new();
        let heading = WrappedHeading::new(&chart.heading, content.width(), palette, &mut measurer);
        let mut top = content.y0 + heading.height();
        let mut painter = PlotPainter {
            palette,
            measurer,
            shapes: heading.shapes(Point::new(content.center().x, content.y0)),
        };
        let step = (content.y1 + GAP_BETWEEN_PLOTS - top) / chart.plots.len().max(1) as f64;
        for plot in &chart.plots {
            let bottom = top + step - GAP_BETWEEN_PLOTS;
            painter.add_plot(plot, Rect::new(content.x0, top, content.x1, bottom));
            top += step;
        }
        let layer = PictureLayer {
            offset: Vec2::ZERO,
            shapes: painter.shapes,
        };
        Self::new(vec![layer], content, palette)
    }
}

struct PlotPainter<'a> {
    palette: &'a Palette,
    measurer: TextMeasurer,
    shapes: Vec<Shape<'static>>,
}

impl PlotPainter<'_> {
    /// The texts take the top and the bottom of `area`, and the marks get the rest.
    fn add_plot(&mut self, plot: &ChartPlot, mut area: Rect) {
        self.add_text(area.origin(), &plot.title, TITLE_FONT);
        area.y0 += LINE_HEIGHT;
        let notes = printable(&plot.notes.join(" "));
        if !notes.is_empty() {
            for line in self
                .measurer
                .wrap(&notes, LABEL_FONT, area.width(), MAX_NOTE_LINES)
            {
                self.add_text(area.origin(), &line, LABEL_FONT);
                area.y0 += LINE_HEIGHT;
            }
        }
        area.y1 -= TICK_LENGTH + LINE_HEIGHT;
        match &plot.marks {
            PlotMarks::Bars(counts) => {
                area.x0 += COUNT_AXIS_WIDTH;
                area.y0 += LINE_HEIGHT / 2.0;
                self.add_ticks(&plot.ticks, area, area.y1);
                self.add_bars(counts, area);
            }
            PlotMarks::Dots(grid) => {
                area.y0 = self.add_colour_names(&grid.colour_names, area) + GAP_BESIDE_TEXT;
                self.add_ticks(&plot.ticks, area, area.y0);
                self.add_grid_line(Point::new(area.x0, area.y1), Point::new(area.x1, area.y1));
                self.add_dots(grid, area);
            }
        }
    }

    /// The line of each tick reaches up to `line_top`.
    fn add_ticks(&mut self, ticks: &[ChartTick], area: Rect, line_top: f64) {
        let label_top = area.y1 + TICK_LENGTH;
        for tick in ticks {
            let x = area.x0 + tick.share * area.width();
            self.add_grid_line(Point::new(x, line_top), Point::new(x, label_top));
            let width = self.measurer.width(&tick.label, LABEL_FONT);
            let left = (x - width / 2.0).min(area.x1 - width).max(MARGIN);
            self.add_text(Point::new(left, label_top), &tick.label, LABEL_FONT);
        }
    }

    /// The axis of counts starts at 0, and ends at a round number.
    fn add_bars(&mut self, counts: &[u64], area: Rect) {
        let highest = counts.iter().copied().fold(1, u64::max) as f64;
        let mut steps = round_numbers();
        let step = steps
            .find(|step| highest / step <= MAX_COUNT_STEPS)
            .unwrap_or(highest);
        let step_count = (highest / step).ceil();
        let y_of = |count: f64| area.y1 - area.height() * count / (step_count * step);
        for index in 0..=step_count as u64 {
            let count = index as f64 * step;
            let y = y_of(count);
            self.add_grid_line(Point::new(area.x0, y), Point::new(area.x1, y));
            let label = number(count as u64);
            let left = area.x0 - GAP_BESIDE_TEXT - self.measurer.width(&label, LABEL_FONT);
            self.add_text(Point::new(left, y - LINE_HEIGHT / 2.0), &label, LABEL_FONT);
        }
        let bin_width = area.width() / counts.len() as f64;
        let half_bar = BAR_SHARE * bin_width / 2.0;
        for (bin, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
            let x = area.x0 + (bin as f64 + 0.5) * bin_width;
            let bar = Rect::new(x - half_bar, y_of(count as f64), x + half_bar, area.y1);
            self.shapes
                .push(Shape::rounded_box(bar, 0.0, DOT_COLOURS[0], None));
        }
    }

    /// Neighbouring cells of one colour become one box, which keeps the file small.
    fn add_dots(&mut self, grid: &DotGrid, area: Rect) {
        let height = area.height() / grid.rows.len() as f64;
        for (row, cells) in grid.rows.iter().enumerate() {
            let cell_width = area.width() / cells.len() as f64;
            let mut corner = Point::new(area.x0, area.y0 + row as f64 * height);
            for run in cells.chunk_by(|a, b| a == b) {
                let size = Size::new(run.len() as f64 * cell_width, height);
                if let Some(colour) = run[0] {
                    let rect = Rect::from_origin_size(corner, size);
                    let fill = DOT_COLOURS[usize::from(colour)];
                    self.shapes.push(Shape::rounded_box(rect, 0.0, fill, None));
                }
                corner.x += size.width;
            }
        }
    }

    /// Fills lines from the top of `area`, and returns where the last one ends.
    fn add_colour_names(&mut self, names: &[String], area: Rect) -> f64 {
        let name_offset = Vec2::new(SWATCH_SIZE + GAP_BESIDE_TEXT, 0.0);
        let mut corner = area.origin();
        for (name, colour) in names.iter().zip(DOT_COLOURS) {
            let name = printable(&shortened(name, MAX_NAME_CHARS));
            let width = name_offset.x + self.measurer.width(&name, LABEL_FONT);
            if corner.x + width > area.x1 {
                corner = Point::new(area.x0, corner.y + LINE_HEIGHT);
            }
            let centre = corner + (SWATCH_SIZE / 2.0, LINE_HEIGHT / 2.0);
            let swatch = Rect::from_center_size(centre, (SWATCH_SIZE, SWATCH_SIZE));
            self.shapes
                .push(Shape::rounded_box(swatch, 2.0, colour, None));
            self.add_text(corner + name_offset, &name, LABEL_FONT);
            corner.x += width + name_offset.x;
        }
        corner.y + LINE_HEIGHT
    }

    fn add_text(&mut self, top_left: Point, text: &str, font: Font) {
        let centre = top_left + (self.measurer.width(text, font) / 2.0, LINE_HEIGHT / 2.0);
        let shape = Shape::text(centre, text.to_owned(), font, self.palette.text);
        self.shapes.push(shape.aligned_left(top_left.x));
    }

    fn add_grid_line(&mut self, from: Point, to: Point) {
        let mut line = Curve::starting_at(from);
        line.line_to(to);
        let shape = Shape::solid_line(line, 1.0, self.palette.weak_text);
        self.shapes.push(shape.faded(GRID_OPACITY));
    }
}

#[cfg(test)]
mod tests {
    use epaint::Color32;

    use super::*;
    use crate::scene::comparison::PaneHeading;
    use crate::scene::shapes::ShapeKind;
    use crate::scene::svg;
    use crate::scene::theme::Theme;

    fn picture_of(marks: PlotMarks) -> Picture<'static> {
        let heading = PaneHeading {
            title: "orders.csv".to_owned(),
            subtitle: "With a long filter · ".repeat(200),
            figures: String::new(),
            omissions: Vec::new(),
        };
        let plot = ChartPlot {
            title: "Cases".to_owned(),
            notes: Vec::new(),
            ticks: Vec::new(),
            marks,
        };
        let plots = vec![plot];
        Picture::of_chart(&ChartScene { heading, plots }, Theme::Light.palette())
    }

    fn boxes_in(picture: &Picture<'_>, colour: Color32) -> Vec<Rect> {
        let shapes = picture.layers[0].shapes.iter();
        let boxes = shapes.filter_map(|shape| match shape.kind {
            ShapeKind::Box { rect, .. } if shape.colour == colour => Some(rect),
            _ => None,
        });
        boxes.collect()
    }

    fn y_of_label(picture: &Picture<'_>, label: &str) -> f64 {
        let mut shapes = picture.layers[0].shapes.iter();
        let found = shapes.find_map(|shape| match &shape.kind {
            ShapeKind::Text { centre, text, .. } if text == label => Some(centre.y),
            _ => None,
        });
        found.unwrap()
    }

    #[test]
    fn a_bar_reaches_from_0_to_its_count_on_the_axis() {
        let picture = picture_of(PlotMarks::Bars(vec![1_000, 0, 1_700]));
        let [low, high] = boxes_in(&picture, DOT_COLOURS[0])[..] else {
            panic!("a count of 0 has no bar");
        };
        assert!((low.y1 - y_of_label(&picture, "0")).abs() < 1e-6);
        assert!((low.y0 - y_of_label(&picture, "1,000")).abs() < 1e-6);
        assert!((high.height() / low.height() - 1.7).abs() < 1e-6);
        assert_eq!(picture.frame.size(), Picture::CHART_SIZE);
    }

    #[test]
    fn a_title_begins_at_the_margin_in_any_font() {
        let svg = svg::write(&picture_of(PlotMarks::Bars(vec![1])));
        let title = svg.lines().find(|line| line.contains(">Cases<")).unwrap();
        assert!(
            title.starts_with(&format!(r#"<text x="{MARGIN}""#)),
            "{title}"
        );
        assert!(title.contains(r#"text-anchor="start""#), "{title}");
    }

    #[test]
    fn dots_stand_in_their_cells() {
        let rows = vec![vec![Some(1), Some(1), None], vec![None, None, Some(1)]];
        let colour_names = Vec::new();
        let picture = picture_of(PlotMarks::Dots(DotGrid { rows, colour_names }));
        let [first, second] = boxes_in(&picture, DOT_COLOURS[1])[..] else {
            panic!("neighbours of one colour are one box");
        };
        assert!((first.width() - 2.0 * second.width()).abs() < 1e-6);
        assert!(second.origin().distance(Point::new(first.x1, first.y1)) < 1e-6);
        assert!(picture.frame.contains_rect(first.union(second)));
    }
}
