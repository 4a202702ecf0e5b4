//! The legends of a comparison: its colours for differences, and its links.

use kurbo::{Point, Rect, Size, Vec2};

use super::{CAPTION_Y, RampTexts, SIZE, legend_text, swatch};
use crate::compare::BySide;
use crate::layout::Curve;
use crate::scene::Tint;
use crate::scene::comparison::{
    ComparisonScene, DifferenceScale, DifferenceUnit, LinkMatching, LinkStyle,
};
use crate::scene::shapes::{NodeRing, Shape, ring};
use crate::scene::theme::Palette;

const DIFFERENCE_SWATCHES: u8 = 9;
/// The samples of links have their centres this far below the top of the legend.
const LINK_SAMPLE_Y: f64 = 14.0;
const LINK_SAMPLE_WIDTH: f64 = 60.0;
const MIN_SAMPLE_COLUMN: f64 = 86.0;
const RING_SAMPLE_SIZE: Size = Size::new(40.0, 12.0);

/// Returns the legend of the diverging colours in a comparison.
pub(crate) fn of_differences(
    scale: DifferenceScale,
    BySide { left, right }: BySide<&str>,
    palette: &Palette,
    top_left: Point,
) -> Vec<Shape<'static>> {
    let measure = match scale.unit {
        DifferenceUnit::Share => "Share of cases",
        DifferenceUnit::Duration(_) => "Median duration",
    };
    let texts = RampTexts {
        title: format!("{measure}, {right} minus {left} (* significant)"),
        min: scale.unit.change_text(-scale.max_change),
        max: scale.unit.change_text(scale.max_change),
    };
    let mut shapes = Vec::from(texts.shapes(top_left, SIZE.width, palette));
    let middle = top_left + (SIZE.width / 2.0, CAPTION_Y);
    shapes.push(legend_text(middle, "equal", palette));

    let swatch_width = SIZE.width / f64::from(DIFFERENCE_SWATCHES);
    for index in 0..DIFFERENCE_SWATCHES {
        let fraction = f32::from(index) / f32::from(DIFFERENCE_SWATCHES - 1);
        let tint = Tint {
            difference: 2.0 * fraction - 1.0,
            difference_weight: 1.0,
            ..Tint::default()
        };
        let left = f64::from(index) * swatch_width;
        let colours = palette.activity(0.0, tint);
        shapes.push(swatch(top_left + (left, 0.0), swatch_width, colours));
    }
    shapes
}

/// Returns the legend of the kinds of link that are drawn, and of the rings around nodes.
pub(crate) fn of_links(
    scene: &ComparisonScene,
    matching: LinkMatching,
    palette: &Palette,
    top_left: Point,
) -> Vec<Shape<'static>> {
    let mut looks = vec![LinkStyle::Aligned, LinkStyle::Unaligned];
    looks.retain(|&look| {
        scene
            .groups
            .iter()
            .any(|group| matching.style_of(group) == look)
    });
    let mut rings = vec![NodeRing::OneSided];
    let mut nodes = scene.panes.iter().flat_map(|pane| &pane.scene.nodes);
    if nodes.any(|node| node.tint.has_hidden_counterpart) {
        rings.push(NodeRing::HiddenCounterpart);
    }
    let column_width = MIN_SAMPLE_COLUMN.max(SIZE.width / (looks.len() + rings.len()) as f64);
    let centre_of =
        |column: usize| top_left + (column_width * (column as f64 + 0.5), LINK_SAMPLE_Y);
    let caption = |sample: Point, text: &'static str| {
        legend_text(sample + (0.0, CAPTION_Y - LINK_SAMPLE_Y), text, palette)
    };

    let mut shapes = Vec::new();
    for (column, &look) in looks.iter().enumerate() {
        let is_aligned = look == LinkStyle::Aligned;
        let centre = centre_of(column);
        let to_end = Vec2::new(LINK_SAMPLE_WIDTH / 2.0, 0.0);
        let ends = [centre - to_end, centre + to_end];
        shapes.push(look.line(Curve::rounded(&ends, 0.0), 1.0, !is_aligned, palette));
        shapes.extend(ends.map(|end| look.end_mark(end, palette)));
        shapes.push(caption(
            centre,
            match (matching, is_aligned) {
                (LinkMatching::ByLayout, true) => "Aligned link",
                (LinkMatching::ByLayout, false) => "Unaligned link",
                (LinkMatching::ByScrolling, true) => "Scrolls together",
                (LinkMatching::ByScrolling, false) => "Other link",
            },
        ));
    }
    for (column, kind) in (looks.len()..).zip(rings) {
        let centre = centre_of(column);
        let sample = Rect::from_center_size(centre, RING_SAMPLE_SIZE);
        shapes.push(ring(kind, sample, palette));
        let text = match kind {
            NodeRing::OneSided => "One side only",
            NodeRing::HiddenCounterpart => "Other side hides it",
        };
        shapes.push(caption(centre, text));
    }
    shapes
}
