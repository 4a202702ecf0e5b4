//! Arranges what an export shows: maps with their headings and legends, inside an even margin.

mod arrangement;
mod chart;
mod comparison;
mod merged_map;

use epaint::Color32;
use kurbo::{Point, Rect, Vec2};

use super::comparison::{ComparisonScene, PaneScene};
use super::heading::{SUBTITLE_FONT, WrappedHeading};
use super::legend::SceneLegend;
use super::shapes::{Highlight, Shape, TextDetail};
use super::text::TextMeasurer;
use super::theme::Palette;
use super::{Scene, SceneKind, legend};

const MARGIN: f64 = 16.0;
const GAP_ABOVE_LEGEND: f64 = 20.0;

const MIN_PANE_WIDTH: f64 = 360.0;
const PLACEHOLDER_CENTRE: Point = Point::new(0.0, GAP_ABOVE_LEGEND);

#[derive(Debug)]
pub(crate) struct Picture<'a> {
    /// The layers are in order from back to front.
    pub(super) layers: Vec<PictureLayer<'a>>,
    /// The area that is exported, which includes the margin.
    pub(crate) frame: Rect,
    pub(super) background: Color32,
}

/// Shapes that are all moved by one offset.
#[derive(Debug)]
pub(super) struct PictureLayer<'a> {
    pub(super) offset: Vec2,
    pub(super) shapes: Vec<Shape<'a>>,
}

impl<'a> Picture<'a> {
    /// The heading keeps a map on a slide from being mistaken for the whole log.
    pub(crate) fn of_map(pane: &'a PaneScene, palette: &Palette) -> Self {
        let scene = pane.scene.as_ref();
        let map = scene.bounds();
        let centre_x = map.center().x;
        let mut shapes = shapes_or_placeholder(scene, palette);
        let mut content = map;

        let heading = WrappedHeading::new(
            &pane.heading(std::slice::from_ref(pane)),
            map.width().max(MIN_PANE_WIDTH),
            palette,
            &mut TextMeasurer::new(),
        );
        let top = map.y0 - heading.height();
        let half_width = heading.width / 2.0;
        content = content.union(Rect::new(
            centre_x - half_width,
            top,
            centre_x + half_width,
            map.y0,
        ));
        shapes.extend(heading.shapes(Point::new(centre_x, top)));

        let legend = SceneLegend::new(scene, palette, legend_top_left(centre_x, content.y1));
        if scene.nodes.is_empty() {
            let size = (MIN_PANE_WIDTH, 2.0 * GAP_ABOVE_LEGEND);
            content = content.union(Rect::from_center_size(PLACEHOLDER_CENTRE, size));
        } else if !legend.shapes.is_empty() {
            content = content.union(legend.bounds);
        }
        shapes.extend(legend.shapes);

        let offset = Vec2::ZERO;
        Self::new(vec![PictureLayer { offset, shapes }], content, palette)
    }

    pub(crate) fn of_comparison(comparison: &'a ComparisonScene, palette: &Palette) -> Self {
        match (comparison.panes.as_slice(), &comparison.merged_map) {
            (_, Some(merged)) => Self::of_merged_map(comparison, &merged.scene, palette),
            ([only], _) => Self::of_map(only, palette),
            _ => Self::of_panes(comparison, palette),
        }
    }

    fn new(layers: Vec<PictureLayer<'a>>, content: Rect, palette: &Palette) -> Self {
        Self {
            layers,
            frame: content.inflate(MARGIN, MARGIN).expand(),
            background: palette.background,
        }
    }
}

fn shapes_or_placeholder<'a>(scene: &'a Scene, palette: &Palette) -> Vec<Shape<'a>> {
    if scene.nodes.is_empty() {
        let text = match scene.kind {
            SceneKind::ObjectMap => "No object of the chosen types matches the filters",
            _ => "No case matches the filters",
        };
        return vec![Shape::text(
            PLACEHOLDER_CENTRE,
            text,
            SUBTITLE_FONT,
            palette.weak_text,
        )];
    }
    scene.shapes(palette, Highlight::default(), TextDetail::Full)
}

/// Returns the position of a legend that is centred below `content_bottom`.
fn legend_top_left(centre_x: f64, content_bottom: f64) -> Point {
    let left = centre_x - legend::SIZE.width / 2.0;
    Point::new(left, content_bottom + GAP_ABOVE_LEGEND)
}
