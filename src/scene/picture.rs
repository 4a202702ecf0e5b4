//! What an export shows: maps with their legends, in an even margin.

use epaint::Color32;
use kurbo::{Point, Rect, Vec2};

use super::comparison::{ComparisonScene, PaneScene, boxes_of, link_ends, link_shape};
use super::shapes::{Highlight, Shape};
use super::text::{Font, FontWeight};
use super::theme::Palette;
use super::{Scene, legend};
use crate::compare::BySide;
use crate::support::human::{printable, shortened};

/// In points.
const MARGIN: f64 = 16.0;
const ABOVE_LEGEND: f64 = 20.0;
const BETWEEN_LEGENDS: f64 = 32.0;
const BETWEEN_PANES: f64 = 72.0;
const NARROWEST_PANE: f64 = 320.0;
const HEADING_HEIGHT: f64 = 58.0;
const TITLE_FONT: Font = Font {
    size: 17.0,
    weight: FontWeight::Semibold,
};
const NOTE_FONT: Font = Font {
    size: 13.0,
    weight: FontWeight::Regular,
};

#[derive(Debug)]
pub(crate) struct Picture<'a> {
    /// From back to front, each moved by its offset.
    pub(crate) layers: Vec<(Vec2, Vec<Shape<'a>>)>,
    pub(crate) frame: Rect,
    pub(crate) background: Color32,
}

impl<'a> Picture<'a> {
    /// A map of only some of the cases gets a heading, so that on a slide it does not pass for the whole log.
    pub(crate) fn of_map(pane: &'a PaneScene, palette: &Palette) -> Self {
        let scene = pane.scene.as_ref();
        let (mut shapes, map) = (shapes_or_placeholder(scene, palette), scene.bounds());
        let (mut content, middle) = (map, map.center().x);
        if !pane.filters.is_empty() {
            let width = map.width().max(NARROWEST_PANE);
            shapes.extend(heading(
                [pane.filters.join(" · "), pane.cases.clone()],
                Point::new(middle, map.y0),
                width,
                palette,
            ));
            content = content.union(Rect::new(
                middle - width / 2.0,
                map.y0 - HEADING_HEIGHT,
                middle + width / 2.0,
                map.y0,
            ));
        }
        let of_kinds = |corner: Point| legend::of_kinds(scene, palette, corner);
        let of_scale = |corner: Point| {
            let scale = scene.scale.filter(|_| !scene.nodes.is_empty());
            scale
                .map(|scale| legend::of_scale(scale, palette, corner))
                .unwrap_or_default()
        };
        let mut legends: Vec<&dyn Fn(Point) -> Vec<Shape<'static>>> = vec![&of_kinds, &of_scale];
        legends.retain(|legend| !legend(Point::ZERO).is_empty() || scene.nodes.is_empty());
        let pitch = legend::SIZE.width + BETWEEN_LEGENDS;
        let in_a_row = if map.width() > 2.0 * pitch {
            legends.len().max(1)
        } else {
            1
        };
        for row in legends.chunks(in_a_row) {
            let first = legend_corner(middle - pitch * (row.len() - 1) as f64 / 2.0, content.y1);
            for (place, legend) in row.iter().enumerate() {
                let corner = first + (pitch * place as f64, 0.0);
                shapes.extend(legend(corner));
                content = content.union(Rect::from_origin_size(corner, legend::SIZE));
            }
        }
        Self::new(vec![(Vec2::ZERO, shapes)], content, palette)
    }

    pub(crate) fn of_comparison(comparison: &'a ComparisonScene, palette: &Palette) -> Self {
        if let [only] = comparison.panes.as_slice() {
            return Self::of_map(only, palette);
        }
        let bounds: Vec<Rect> = comparison
            .panes
            .iter()
            .map(|pane| pane.scene.bounds())
            .collect();
        let all = bounds
            .iter()
            .copied()
            .reduce(|a, b| a.union(b))
            .unwrap_or_default();
        let (mut layers, mut around) = (Vec::new(), Vec::new());
        let (mut left, mut bottom) = (0.0, all.y1);
        for (pane, bounds) in comparison.panes.iter().zip(bounds) {
            let width = bounds.width().max(NARROWEST_PANE);
            let middle = left + width / 2.0;
            layers.push((
                Vec2::new(middle - bounds.center().x, 0.0),
                shapes_or_placeholder(&pane.scene, palette),
            ));
            around.extend(heading(
                {
                    let text = pane.heading(&comparison.panes);
                    [text.title, text.subtitle]
                },
                Point::new(middle, all.y0),
                width,
                palette,
            ));
            if let Some(scale) = pane
                .scene
                .scale
                .filter(|_| comparison.difference_scale.is_none())
            {
                around.extend(legend::of_scale(
                    scale,
                    palette,
                    legend_corner(middle, all.y1),
                ));
                bottom = all.y1 + ABOVE_LEGEND + legend::SIZE.height;
            }
            left += width + BETWEEN_PANES;
        }
        let width = left - BETWEEN_PANES;
        for link in &comparison.links {
            let Some(boxes) = boxes_of(
                link.ends,
                BySide::from_fn(|side| comparison.panes[side.pane_of(link.pair)].scene.as_ref()),
            ) else {
                continue;
            };
            around.push(link_shape(
                link_ends(BySide::from_fn(|side| {
                    boxes[side] + layers[side.pane_of(link.pair)].0
                })),
                link.is_aligned,
                false,
                palette,
            ));
        }
        let aside = comparison
            .difference_scale
            .map_or(0.0, |_| (legend::SIZE.width + BETWEEN_PANES) / 2.0);
        around.extend(legend::of_links(
            palette,
            legend_corner(width / 2.0 + aside, bottom),
        ));
        around.extend(comparison.difference_scale.iter().flat_map(|&contrast| {
            legend::of_differences(
                contrast,
                palette,
                legend_corner(width / 2.0 - aside, bottom),
            )
        }));
        layers.insert(0, (Vec2::ZERO, around));
        Self::new(
            layers,
            Rect::new(
                0.0,
                all.y0 - HEADING_HEIGHT,
                width,
                bottom + ABOVE_LEGEND + legend::SIZE.height,
            ),
            palette,
        )
    }

    fn new(layers: Vec<(Vec2, Vec<Shape<'a>>)>, content: Rect, palette: &Palette) -> Self {
        Self {
            layers,
            frame: content.inflate(MARGIN, MARGIN).expand(),
            background: palette.background,
        }
    }
}

/// A title and a subtitle, centred above `top`.
fn heading<'a>(
    texts: [String; 2],
    top: Point,
    width: f64,
    palette: &Palette,
) -> impl Iterator<Item = Shape<'a>> {
    let styles = [
        (TITLE_FONT, palette.text, 9.0),
        (NOTE_FONT, palette.weak_text, 31.0),
    ];
    texts
        .into_iter()
        .zip(styles)
        .filter(|(text, _)| !text.is_empty())
        .map(move |(text, (font, colour, y))| {
            let text = shortened(&printable(&text), (width / (0.55 * font.size)) as usize);
            Shape::text(top + (0.0, y - HEADING_HEIGHT), text, font, colour)
        })
}

fn shapes_or_placeholder<'a>(scene: &'a Scene, palette: &Palette) -> Vec<Shape<'a>> {
    if scene.nodes.is_empty() {
        return vec![Shape::text(
            Point::new(0.0, ABOVE_LEGEND),
            "No case matches the filters",
            NOTE_FONT,
            palette.weak_text,
        )];
    }
    scene.shapes(palette, Highlight::default())
}

fn legend_corner(middle: f64, map_bottom: f64) -> Point {
    Point::new(middle - legend::SIZE.width / 2.0, map_bottom + ABOVE_LEGEND)
}
