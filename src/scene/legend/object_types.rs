//! The part of a legend that names the object types, and says what the figures of their paths count.

use super::{FONT, LINE_SAMPLE_THICKNESS, LINE_SAMPLE_WIDTH, NOTE_HEIGHT, SceneLegend};
use crate::graph::Metric;
use crate::layout::Curve;
use crate::scene::Scene;
use crate::scene::shapes::Shape;
use crate::scene::text::TextMeasurer;
use crate::scene::theme::Palette;
use crate::support::human::counted;

/// The distance between a sample of a line and its text.
const TEXT_GAP: f64 = 8.0;

impl SceneLegend {
    pub(super) fn add_object_types(&mut self, scene: &Scene, palette: &Palette) {
        let mut measurer = None;
        for (style, objects) in scene.object_types() {
            let left = self.add_row(NOTE_HEIGHT) + (0.0, NOTE_HEIGHT / 2.0);
            let mut line = Curve::starting_at(left);
            line.line_to(left + (LINE_SAMPLE_WIDTH, 0.0));
            self.shapes.push(Shape::solid_line(
                line,
                LINE_SAMPLE_THICKNESS,
                palette.object_type(style.id),
            ));
            let badge_left = left + ((LINE_SAMPLE_WIDTH - style.badge.width) / 2.0, 0.0);
            self.shapes.extend(style.badge_shapes(badge_left, palette));

            let text = format!("{}: {}", style.title(), counted(objects, "object"));
            let width = measurer
                .get_or_insert_with(TextMeasurer::new)
                .width(&text, FONT);
            let text_left = left + (LINE_SAMPLE_WIDTH + TEXT_GAP, 0.0);
            let shape = Shape::text(text_left + (width / 2.0, 0.0), text, FONT, palette.text);
            self.shapes.push(shape.aligned_left(text_left.x));
            self.bounds.x1 = self.bounds.x1.max(text_left.x + width);
        }
    }

    /// `place` says where on the map the metric stands.
    pub(super) fn add_note_on_paths(&mut self, place: &str, metric: Metric, palette: &Palette) {
        let meaning = match metric {
            Metric::Count => "how often objects take it".to_owned(),
            Metric::Cases => "how many objects take it".to_owned(),
            Metric::Events => "its distinct pairs of events".to_owned(),
            Metric::Share => "the share of the type's objects".to_owned(),
            Metric::Repeats => "the most times for one object".to_owned(),
            _ => format!("{} of its objects", metric.name_on_path().to_lowercase()),
        };
        self.add_note(format!("{place}: {meaning}"), palette);
    }
}
