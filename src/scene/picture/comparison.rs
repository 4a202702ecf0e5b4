//! The picture of a comparison: its panes with their headings and legends, and the links.

use kurbo::{Point, Rect, Vec2};

use super::arrangement::{PaneArrangement, PaneExtent};
use super::{
    GAP_ABOVE_LEGEND, MIN_PANE_WIDTH, Picture, PictureLayer, legend_top_left, shapes_or_placeholder,
};
use crate::layout::FlowDirection;
use crate::scene::comparison::{ComparisonScene, LinkMatching, LinkShapes, PaneScene, RoutedGroup};
use crate::scene::heading::WrappedHeading;
use crate::scene::legend::{self, SceneLegend};
use crate::scene::shapes::Shape;
use crate::scene::text::TextMeasurer;
use crate::scene::theme::{Palette, Theme};

/// Stacked panes have their headings and legends in a column of this width on their left, since
/// links would cross the text anywhere between them.
const SIDE_COLUMN_WIDTH: f64 = legend::SIZE.width;
const SIDE_COLUMN_GAP: f64 = 32.0;
const GAP_BETWEEN_LEGENDS: f64 = 72.0;

/// The shapes around the maps, and the area that they and the maps take.
pub(super) struct PictureSurroundings {
    pub(super) shapes: Vec<Shape<'static>>,
    pub(super) content: Rect,
}

impl ComparisonScene {
    /// Returns where the panes stand in a picture with these links.
    pub(crate) fn arrangement(&self, groups: &[RoutedGroup]) -> PaneArrangement {
        let palette = Theme::Light.palette();
        let mut measurer = TextMeasurer::new();
        let mut extents = Vec::new();
        for pane in &self.panes {
            let min_breadth = match self.direction {
                FlowDirection::Down => MIN_PANE_WIDTH,
                FlowDirection::Right => {
                    let heading = pane.heading(&self.panes);
                    let heading =
                        WrappedHeading::new(&heading, SIDE_COLUMN_WIDTH, palette, &mut measurer);
                    heading.height() + self.legend_of(pane, palette, Point::ZERO).bounds.height()
                }
            };
            extents.push(PaneExtent {
                scene_bounds: pane.scene.bounds(),
                min_breadth,
            });
        }
        PaneArrangement::new(&extents, groups, self.direction)
    }

    /// The colours of differences replace those of each pane's own scale.
    fn legend_of(&self, pane: &PaneScene, palette: &Palette, top_left: Point) -> SceneLegend {
        match self.difference_scale {
            Some(_) => SceneLegend::without_scale(&pane.scene, palette, top_left),
            None => SceneLegend::new(&pane.scene, palette, top_left),
        }
    }
}

impl<'a> Picture<'a> {
    /// Puts each pane on a layer of its own, between the lines of the links and their ends.
    pub(super) fn of_panes(comparison: &'a ComparisonScene, palette: &Palette) -> Self {
        let arrangement = comparison.arrangement(&comparison.groups);
        let mut surroundings = PictureSurroundings {
            shapes: Vec::new(),
            content: arrangement.bounds(),
        };
        match comparison.direction {
            FlowDirection::Down => {
                surroundings.add_above_and_below(comparison, &arrangement, palette)
            }
            FlowDirection::Right => surroundings.add_side_column(comparison, &arrangement, palette),
        }
        surroundings.add_comparison_legends(comparison, palette);

        let mut links = LinkShapes::default();
        for group in &comparison.groups {
            let look = LinkMatching::ByLayout.style_of(group);
            arrangement
                .curves_of(group)
                .add_shapes(look, palette, &mut links);
        }
        surroundings.shapes.extend(links.lines);
        let mut layers = vec![PictureLayer {
            offset: Vec2::ZERO,
            shapes: surroundings.shapes,
        }];
        for (pane, placement) in comparison.panes.iter().zip(&arrangement.panes) {
            layers.push(PictureLayer {
                offset: placement.offset,
                shapes: shapes_or_placeholder(&pane.scene, palette),
            });
        }
        layers.push(PictureLayer {
            offset: Vec2::ZERO,
            shapes: links.marks,
        });
        Self::new(layers, surroundings.content, palette)
    }
}

impl PictureSurroundings {
    fn add_above_and_below(
        &mut self,
        comparison: &ComparisonScene,
        arrangement: &PaneArrangement,
        palette: &Palette,
    ) {
        let mut measurer = TextMeasurer::new();
        let mut headings = Vec::new();
        for (pane, placement) in comparison.panes.iter().zip(&arrangement.panes) {
            let area = placement.area;
            let heading = pane.heading(&comparison.panes);
            headings.push(WrappedHeading::new(
                &heading,
                area.width(),
                palette,
                &mut measurer,
            ));
            self.add_legend(comparison.legend_of(
                pane,
                palette,
                legend_top_left(area.center().x, area.y1),
            ));
        }
        let centres = arrangement.panes.iter().map(|pane| pane.area.center().x);
        self.add_headings(headings, centres);
    }

    /// Adds headings above the content, which all start at one height.
    pub(super) fn add_headings(
        &mut self,
        headings: Vec<WrappedHeading>,
        centres: impl Iterator<Item = f64>,
    ) {
        self.content.y0 -= headings
            .iter()
            .map(WrappedHeading::height)
            .fold(0.0, f64::max);
        for (heading, centre_x) in headings.into_iter().zip(centres) {
            self.shapes
                .extend(heading.shapes(Point::new(centre_x, self.content.y0)));
        }
    }

    fn add_side_column(
        &mut self,
        comparison: &ComparisonScene,
        arrangement: &PaneArrangement,
        palette: &Palette,
    ) {
        let mut measurer = TextMeasurer::new();
        self.content.x0 -= SIDE_COLUMN_WIDTH + SIDE_COLUMN_GAP;
        for (pane, placement) in comparison.panes.iter().zip(&arrangement.panes) {
            let heading = pane.heading(&comparison.panes);
            let heading = WrappedHeading::new(&heading, SIDE_COLUMN_WIDTH, palette, &mut measurer);
            let legend_height = comparison
                .legend_of(pane, palette, Point::ZERO)
                .bounds
                .height();
            let top = placement.area.center().y - (heading.height() + legend_height) / 2.0;
            let top_left = Point::new(self.content.x0, top);
            self.add_legend(comparison.legend_of(
                pane,
                palette,
                top_left + (0.0, heading.height()),
            ));
            self.shapes
                .extend(heading.shapes(top_left + (SIDE_COLUMN_WIDTH / 2.0, 0.0)));
        }
    }

    pub(super) fn add_legend(&mut self, legend: SceneLegend) {
        if !legend.shapes.is_empty() {
            self.content = self.content.union(legend.bounds);
            self.shapes.extend(legend.shapes);
        }
    }

    /// Adds the legend of links and, on its left, that of differences if the comparison shows them.
    pub(super) fn add_comparison_legends(
        &mut self,
        comparison: &ComparisonScene,
        palette: &Palette,
    ) {
        let mut top_left = legend_top_left(self.content.center().x, self.content.y1);
        if let Some(scale) = comparison.difference_scale {
            let shift = Vec2::new((legend::SIZE.width + GAP_BETWEEN_LEGENDS) / 2.0, 0.0);
            let names = comparison.side_names();
            self.shapes.extend(legend::of_differences(
                scale,
                names,
                palette,
                top_left - shift,
            ));
            top_left += shift;
        }
        self.shapes.extend(legend::of_links(
            comparison,
            LinkMatching::ByLayout,
            palette,
            top_left,
        ));
        self.content.y1 += GAP_ABOVE_LEGEND + legend::SIZE.height;
    }
}
