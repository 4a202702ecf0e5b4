//! What an export shows: the map, a legend below it, and an even margin.

use std::borrow::Cow;

use epaint::Color32;
use kurbo::{Point, Rect, Size};

use super::shapes::{Form, Shape};
use super::text::{Font, Weight, figure_width};
use super::theme::Palette;
use super::{Scale, Scene, thickness};
use crate::layout::Curve;
use crate::support::human;

/// In points.
const MARGIN: f64 = 16.0;
const ABOVE_LEGEND: f64 = 20.0;
pub(crate) const LEGEND_SIZE: Size = Size::new(2.0 * KEY_WIDTH + 20.0, 42.0);
const KEY_WIDTH: f64 = 120.0;
const SWATCHES: u8 = 6;
const LEGEND_FONT: Font = Font { size: 11.0, weight: Weight::Regular };

#[derive(Debug)]
pub(crate) struct Picture<'a> {
    pub(crate) shapes: Vec<Shape<'a>>,
    pub(crate) frame: Rect,
    pub(crate) background: Color32,
}

impl<'a> Picture<'a> {
    pub(crate) fn of_map(scene: &'a Scene, palette: &Palette) -> Self {
        let (mut shapes, map) = (scene.shapes(palette, None), scene.bounds());
        if scene.nodes.is_empty() {
            let font = Font { size: 14.0, ..LEGEND_FONT };
            shapes.push(Shape::text(
                (0.0, ABOVE_LEGEND).into(),
                "No case matches the filters",
                font,
                palette.faint_ink,
            ));
        } else {
            shapes.extend(legend(scene.scale, palette, legend_corner(map)));
        }
        Self { shapes, frame: Self::frame_around(map), background: palette.canvas }
    }

    pub(crate) fn frame_around(map: Rect) -> Rect {
        map.union(Rect::from_origin_size(legend_corner(map), LEGEND_SIZE)).inflate(MARGIN, MARGIN).expand()
    }
}

fn legend_corner(map: Rect) -> Point {
    Point::new(map.center().x - LEGEND_SIZE.width / 2.0, map.y1 + ABOVE_LEGEND)
}

/// What colour and width mean, in a box of `LEGEND_SIZE` whose top left is `corner`.
pub(crate) fn legend(scale: Scale, palette: &Palette, corner: Point) -> Vec<Shape<'static>> {
    let mut shapes = Vec::new();
    let edge_corner = corner + (LEGEND_SIZE.width - KEY_WIDTH, 0.0);
    for (corner, title, most) in
        [(corner, "Activity frequency", scale.node), (edge_corner, "Path frequency", scale.edge)]
    {
        let mut write = |x: f64, y: f64, text: String| {
            shapes.push(Shape::text(corner + (x, y), text, LEGEND_FONT, palette.faint_ink))
        };
        let most = human::number(most);
        write(KEY_WIDTH / 2.0, 6.0, title.to_owned());
        write(figure_width("0", LEGEND_FONT) / 2.0, 36.0, "0".to_owned());
        write(KEY_WIDTH - figure_width(&most, LEGEND_FONT) / 2.0, 36.0, most);
    }
    let step = KEY_WIDTH / f64::from(SWATCHES);
    for swatch in 0..SWATCHES {
        let (level, left) = (f32::from(swatch) / f32::from(SWATCHES - 1), f64::from(swatch) * step);
        let rect = Rect::from_origin_size(corner + (left + 1.0, 16.0), (step - 2.0, 10.0));
        shapes.push(Shape::new(
            Form::Box { rect, radius: 2.0, border: Some(palette.node_border(level)) },
            palette.node(level),
        ));
        let mut curve = Curve::starting_at(edge_corner + (left + 1.0, 21.0));
        curve.line_to(edge_corner + (left + step - 1.0, 21.0));
        let line = Form::Line { curve: Cow::Owned(curve), width: thickness(level), is_dashed: false };
        shapes.push(Shape::new(line, palette.edge(level)));
    }
    shapes
}
