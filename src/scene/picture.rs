//! Arranges what an export shows: maps with their headings and legends, inside an even margin.

use epaint::Color32;
use kurbo::{Point, Rect, Vec2};

use super::comparison::{ComparisonScene, PaneScene, boxes_of, link_ends, link_shape};
use super::heading::{SUBTITLE_FONT, WrappedHeading};
use super::legend::SceneLegend;
use super::shapes::{Highlight, Shape, TextDetail};
use super::text::TextMeasurer;
use super::theme::Palette;
use super::{Scene, bounding_box, legend};
use crate::compare::BySide;

const MARGIN: f64 = 16.0;
const GAP_ABOVE_LEGEND: f64 = 20.0;

const GAP_BETWEEN_PANES: f64 = 72.0;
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

    /// Puts each pane on a layer of its own, in front of one layer of headings, links and legends.
    pub(crate) fn of_comparison(comparison: &'a ComparisonScene, palette: &Palette) -> Self {
        if let [only] = comparison.panes.as_slice() {
            return Self::of_map(only, palette);
        }
        let row = PaneRow::new(&comparison.panes);
        let mut shapes = Vec::new();
        let top = add_headings(&comparison.panes, &row, palette, &mut shapes);
        let mut bottom = row.bottom;
        for (pane, column) in comparison.panes.iter().zip(&row.columns) {
            // The colours of differences replace those of each pane's own scale.
            let top_left = legend_top_left(column.centre_x, row.bottom);
            let legend = match comparison.difference_scale {
                Some(_) => SceneLegend::without_scale(&pane.scene, palette, top_left),
                None => SceneLegend::new(&pane.scene, palette, top_left),
            };
            if !legend.shapes.is_empty() {
                bottom = bottom.max(legend.bounds.y1);
            }
            shapes.extend(legend.shapes);
        }
        add_links(comparison, &row, palette, &mut shapes);
        add_comparison_legends(comparison, row.width / 2.0, bottom, palette, &mut shapes);

        let offset = Vec2::ZERO;
        let mut layers = vec![PictureLayer { offset, shapes }];
        for (pane, column) in comparison.panes.iter().zip(&row.columns) {
            layers.push(PictureLayer {
                offset: column.scene_offset,
                shapes: shapes_or_placeholder(&pane.scene, palette),
            });
        }

        let content = Rect::new(0.0, top, row.width, legend_bottom(bottom));
        Self::new(layers, content, palette)
    }

    fn new(layers: Vec<PictureLayer<'a>>, content: Rect, palette: &Palette) -> Self {
        Self {
            layers,
            frame: content.inflate(MARGIN, MARGIN).expand(),
            background: palette.background,
        }
    }
}

/// The positions of a comparison's panes, which stand side by side from x = 0.
struct PaneRow {
    columns: Vec<PaneColumn>,
    width: f64,
    top: f64,
    bottom: f64,
}

struct PaneColumn {
    centre_x: f64,
    width: f64,
    /// Moves the pane's scene to the centre of the column.
    scene_offset: Vec2,
}

impl PaneRow {
    fn new(panes: &[PaneScene]) -> Self {
        let scene_bounds: Vec<Rect> = panes.iter().map(|pane| pane.scene.bounds()).collect();
        let mut columns = Vec::new();
        let mut left = 0.0;
        for bounds in &scene_bounds {
            let width = bounds.width().max(MIN_PANE_WIDTH);
            let centre_x = left + width / 2.0;
            columns.push(PaneColumn {
                centre_x,
                width,
                scene_offset: Vec2::new(centre_x - bounds.center().x, 0.0),
            });
            left += width + GAP_BETWEEN_PANES;
        }
        let all_scenes = bounding_box(scene_bounds.into_iter());
        Self {
            columns,
            width: left - GAP_BETWEEN_PANES,
            top: all_scenes.y0,
            bottom: all_scenes.y1,
        }
    }
}

fn add_links(
    comparison: &ComparisonScene,
    row: &PaneRow,
    palette: &Palette,
    shapes: &mut Vec<Shape<'_>>,
) {
    for link in &comparison.links {
        let panes = BySide::from_fn(|side| side.pane_of(link.pair));
        let scenes = panes.map(|pane| comparison.panes[pane].scene.as_ref());
        let Some(boxes) = boxes_of(link.ends, scenes) else {
            continue;
        };
        let boxes = BySide::from_fn(|side| boxes[side] + row.columns[panes[side]].scene_offset);
        let ends = link_ends(boxes);
        shapes.push(link_shape(ends, link.is_aligned, false, palette));
    }
}

/// Adds the legend of links and, on its left, that of differences if the comparison shows them.
fn add_comparison_legends(
    comparison: &ComparisonScene,
    centre_x: f64,
    content_bottom: f64,
    palette: &Palette,
    shapes: &mut Vec<Shape<'_>>,
) {
    let Some(scale) = comparison.difference_scale else {
        let top_left = legend_top_left(centre_x, content_bottom);
        shapes.extend(legend::of_links(palette, top_left));
        return;
    };
    let shift = (legend::SIZE.width + GAP_BETWEEN_PANES) / 2.0;
    let on_the_right = legend_top_left(centre_x + shift, content_bottom);
    let on_the_left = legend_top_left(centre_x - shift, content_bottom);
    shapes.extend(legend::of_links(palette, on_the_right));
    shapes.extend(legend::of_differences(scale, palette, on_the_left));
}

/// Adds the headings of all panes, which start at one height, and returns that y.
fn add_headings(
    panes: &[PaneScene],
    row: &PaneRow,
    palette: &Palette,
    shapes: &mut Vec<Shape<'_>>,
) -> f64 {
    let mut measurer = TextMeasurer::new();
    let mut headings = Vec::new();
    for (pane, column) in panes.iter().zip(&row.columns) {
        let heading = pane.heading(panes);
        headings.push(WrappedHeading::new(
            &heading,
            column.width,
            palette,
            &mut measurer,
        ));
    }
    let top = row.top
        - headings
            .iter()
            .map(WrappedHeading::height)
            .fold(0.0, f64::max);
    for (heading, column) in headings.into_iter().zip(&row.columns) {
        shapes.extend(heading.shapes(Point::new(column.centre_x, top)));
    }
    top
}

fn shapes_or_placeholder<'a>(scene: &'a Scene, palette: &Palette) -> Vec<Shape<'a>> {
    if scene.nodes.is_empty() {
        let text = "No case matches the filters";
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

fn legend_bottom(content_bottom: f64) -> f64 {
    content_bottom + GAP_ABOVE_LEGEND + legend::SIZE.height
}
