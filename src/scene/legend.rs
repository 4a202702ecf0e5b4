//! What colours, widths and lines mean. Every legend fills a box of [`SIZE`], given by its top left.

use std::borrow::Cow;

use kurbo::{Point, Rect, Size};

use super::comparison::{DifferenceScale, link_shape};
use super::notation::one_sided_ring;
use super::shapes::{Shape, ShapeKind, outline_shape};
use super::text::{Font, FontWeight, number_width};
use super::theme::{NodeColours, Palette};
use super::{MetricScale, Scene, Tint, thickness};
use crate::compare::differences::DifferenceMeasure;
use crate::graph::Metric;
use crate::layout::{Curve, Outline, Role};

/// In points.
pub(crate) const SIZE: Size = Size::new(2.0 * KEY_WIDTH + 20.0, 42.0);
const KEY_WIDTH: f64 = 120.0;
const SWATCHES: u8 = 6;
const FONT: Font = Font {
    size: 11.0,
    weight: FontWeight::Regular,
};

pub(crate) fn of_scale(
    scale: MetricScale,
    palette: &Palette,
    corner: Point,
) -> Vec<Shape<'static>> {
    let mut shapes = Vec::new();
    let edge_corner = corner + (SIZE.width - KEY_WIDTH, 0.0);
    let (metric, name) = (scale.metrics.first, |metric: Metric| {
        metric.name().replace(" duration", " time").to_lowercase()
    });
    let accent = Tint {
        duration_weight: f32::from(metric.is_duration()),
        ..Tint::default()
    };
    let titles = scale.titles.map_or_else(
        || ["Activity", "Path"].map(|what| format!("{what} {}", name(metric))),
        |titles| titles.map(str::to_owned),
    );
    for ((corner, title), most) in [corner, edge_corner]
        .into_iter()
        .zip(titles)
        .zip([scale.max.node, scale.max.edge])
    {
        shapes.extend(wording(
            corner,
            KEY_WIDTH,
            [title, "0".to_owned(), metric.format_value(most)],
            palette,
        ));
    }
    let second = scale
        .metrics
        .second
        .map(|second| format!("In small type: {}", name(second)));
    shapes.extend(second.map(|text| {
        Shape::text(
            corner + (SIZE.width / 2.0, SIZE.height + 7.0),
            text,
            FONT,
            palette.weak_text,
        )
    }));
    let step = KEY_WIDTH / f64::from(SWATCHES);
    for number in 0..SWATCHES {
        let (level, left) = (
            f32::from(number) / f32::from(SWATCHES - 1),
            f64::from(number) * step,
        );
        shapes.push(swatch(
            corner + (left, 0.0),
            step,
            palette.activity(level, accent),
        ));
        let mut curve = Curve::starting_at(edge_corner + (left + 1.0, 21.0));
        curve.line_to(edge_corner + (left + step - 1.0, 21.0));
        shapes.push(Shape::new(
            ShapeKind::Line {
                curve: Cow::Owned(curve),
                width: thickness(level),
                is_dashed: false,
            },
            palette.accented_edge(level, accent),
        ));
    }
    shapes
}

pub(crate) fn of_differences(
    contrast: DifferenceScale,
    palette: &Palette,
    corner: Point,
) -> Vec<Shape<'static>> {
    let title = match contrast.measure {
        DifferenceMeasure::Share => "Share of cases, right less left (* significant)",
        DifferenceMeasure::Duration => "Median duration, right less left (* significant)",
    };
    let [least, most] = [-contrast.max_change, contrast.max_change]
        .map(|change| contrast.measure.change_text(change));
    let mut shapes = Vec::from(wording(
        corner,
        SIZE.width,
        [title.to_owned(), least, most],
        palette,
    ));
    shapes.push(Shape::text(
        corner + (SIZE.width / 2.0, 36.0),
        "equal",
        FONT,
        palette.weak_text,
    ));
    let step = SIZE.width / 9.0;
    for number in 0..9_u8 {
        let accent = Tint {
            difference: f32::from(number) / 4.0 - 1.0,
            difference_weight: 1.0,
            ..Tint::default()
        };
        shapes.push(swatch(
            corner + (f64::from(number) * step, 0.0),
            step,
            palette.activity(0.0, accent),
        ));
    }
    shapes
}

pub(crate) fn of_links(palette: &Palette, corner: Point) -> Vec<Shape<'static>> {
    let mut shapes = Vec::new();
    for (column, title) in (0..).zip(["Level link", "Slanting link", "One side only"]) {
        let centre = corner + (SIZE.width * (f64::from(column) + 0.5) / 3.0, 14.0);
        shapes.push(Shape::text(
            centre + (0.0, 22.0),
            title,
            FONT,
            palette.weak_text,
        ));
        let rise = 6.0 * f64::from(column);
        shapes.push(match column {
            2 => one_sided_ring(Rect::from_center_size(centre, (40.0, 12.0)), palette),
            _ => link_shape(
                crate::compare::BySide::new(centre - (30.0, rise), centre + (30.0, rise)),
                column == 0,
                false,
                palette,
            ),
        });
    }
    shapes
}

/// The kinds of edge or outline that a scene has, if it has any.
pub(crate) fn of_kinds(scene: &Scene, palette: &Palette, corner: Point) -> Vec<Shape<'static>> {
    let roles = [
        (Role::Path, "Path"),
        (Role::Cross, "Cross"),
        (Role::Shortcut, "Shortcut"),
        (Role::Back, "Back"),
    ];
    let roles = roles
        .into_iter()
        .filter(|_| scene.edges.iter().any(|edge| edge.role.is_some()))
        .map(|(role, name)| (name, Some(role), None));
    let has = |kind: Outline| {
        scene.frames.iter().any(|frame| {
            frame
                .outline
                .as_ref()
                .is_some_and(|outline| outline.0 == kind)
        })
    };
    let outlines = [
        (Outline::Block, "× one branch, Λ all"),
        (Outline::Optional, "Optional"),
        (Outline::Overlap, "At the same time"),
        (Outline::Spine, "Reading order"),
    ];
    let kinds: Vec<_> = roles
        .chain(
            outlines
                .into_iter()
                .filter(|&(kind, _)| has(kind))
                .map(|(kind, name)| (name, None, Some(kind))),
        )
        .collect();
    let mut shapes = Vec::new();
    for (place, &(name, role, outline)) in kinds.iter().enumerate() {
        let rect = Rect::from_center_size(
            corner + (SIZE.width * (place as f64 + 0.5) / kinds.len() as f64, 16.0),
            (44.0, 16.0),
        );
        let corners = [
            (rect.x1, rect.y0),
            (rect.x1, rect.y1),
            (rect.x0, rect.y1),
            (rect.x0, rect.y0),
        ]
        .map(Point::from);
        let level = [-22.0, 22.0].map(|x| rect.center() + (x, 0.0));
        let curve = Cow::Owned(Curve::rounded(&level, 0.0));
        let line = Shape::new(
            ShapeKind::Line {
                curve,
                width: 2.5,
                is_dashed: false,
            },
            palette.in_role(palette.edge(0.5), role),
        );
        shapes.push(outline.map_or(line, |kind| {
            outline_shape(
                kind,
                if kind == Outline::Spine {
                    &level
                } else {
                    &corners
                },
                rect,
                palette,
            )
        }));
        shapes.push(Shape::text(
            rect.center() + (0.0, 20.0),
            name,
            FONT,
            palette.weak_text,
        ));
    }
    shapes
}

/// A title above a scale of this width, and its two ends below.
fn wording(
    corner: Point,
    width: f64,
    [title, least, most]: [String; 3],
    palette: &Palette,
) -> [Shape<'static>; 3] {
    let places = [
        (width / 2.0, 6.0),
        (number_width(&least, FONT) / 2.0, 36.0),
        (width - number_width(&most, FONT) / 2.0, 36.0),
    ];
    let mut places = places.into_iter();
    [title, least, most].map(|text| {
        Shape::text(
            corner + places.next().unwrap_or_default(),
            text,
            FONT,
            palette.weak_text,
        )
    })
}

fn swatch(corner: Point, width: f64, NodeColours { fill, border }: NodeColours) -> Shape<'static> {
    let rect = Rect::from_origin_size(corner + (1.0, 16.0), (width - 2.0, 10.0));
    Shape::new(
        ShapeKind::Box {
            rect,
            radius: 2.0,
            border: Some(border),
        },
        fill,
    )
}
