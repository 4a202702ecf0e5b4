//! The picture of two logs as one map.

use kurbo::{Rect, Vec2};

use super::comparison::PictureSurroundings;
use super::{MIN_PANE_WIDTH, Picture, PictureLayer, legend_top_left, shapes_or_placeholder};
use crate::compare::Side;
use crate::scene::Scene;
use crate::scene::comparison::ComparisonScene;
use crate::scene::heading::WrappedHeading;
use crate::scene::legend::SceneLegend;
use crate::scene::text::TextMeasurer;
use crate::scene::theme::Palette;

const GAP_BETWEEN_HEADINGS: f64 = 48.0;

impl<'a> Picture<'a> {
    /// Each side's title has the colour of what that side has more of.
    pub(super) fn of_merged_map(
        comparison: &ComparisonScene,
        map: &'a Scene,
        palette: &Palette,
    ) -> Self {
        let bounds = map.bounds();
        let centre_x = bounds.center().x;
        let to_heading = (MIN_PANE_WIDTH + GAP_BETWEEN_HEADINGS) / 2.0;
        let half_width = to_heading + MIN_PANE_WIDTH / 2.0;
        let headings_span = Rect::new(
            centre_x - half_width,
            bounds.y0,
            centre_x + half_width,
            bounds.y1,
        );
        let mut surroundings = PictureSurroundings {
            shapes: Vec::new(),
            content: bounds.union(headings_span),
        };

        let mut measurer = TextMeasurer::new();
        let mut headings = Vec::new();
        for (pane, side) in comparison.panes.iter().zip(Side::BOTH) {
            let heading = pane.heading(&comparison.panes);
            let heading = WrappedHeading::new(&heading, MIN_PANE_WIDTH, palette, &mut measurer);
            headings.push(heading.with_title_colour(palette.side_colour(side)));
        }
        let centres = [centre_x - to_heading, centre_x + to_heading];
        surroundings.add_headings(headings, centres.into_iter());
        let top_left = legend_top_left(centre_x, bounds.y1);
        surroundings.add_legend(SceneLegend::of_merged_map(map, palette, top_left));
        surroundings.add_comparison_legends(comparison, palette);

        let layers = [surroundings.shapes, shapes_or_placeholder(map, palette)];
        let layers = layers.map(|shapes| PictureLayer {
            offset: Vec2::ZERO,
            shapes,
        });
        Self::new(layers.into(), surroundings.content, palette)
    }
}
