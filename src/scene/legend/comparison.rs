//! The legends of a comparison: its colours for differences, and its links.

use kurbo::{Point, Rect, Size, Vec2};

use super::{CAPTION_Y, RampTexts, SIZE, column_centre, legend_text, swatch};
use crate::compare::BySide;
use crate::compare::differences::DifferenceMeasure;
use crate::scene::Tint;
use crate::scene::comparison::{DifferenceScale, link_shape};
use crate::scene::shapes::{Shape, one_sided_ring};
use crate::scene::theme::Palette;

const DIFFERENCE_SWATCHES: u8 = 9;
/// The samples of links have their centres this far below the top of the legend.
const LINK_SAMPLE_Y: f64 = 14.0;
const LINK_SAMPLE_WIDTH: f64 = 60.0;
/// How far each end of the sample of an unaligned link is above or below its centre.
const UNALIGNED_SAMPLE_RISE: f64 = 6.0;
const RING_SAMPLE_SIZE: Size = Size::new(40.0, 12.0);

/// Returns the legend of the diverging colours in a comparison.
pub(crate) fn of_differences(
    scale: DifferenceScale,
    palette: &Palette,
    top_left: Point,
) -> Vec<Shape<'static>> {
    let title = match scale.measure {
        DifferenceMeasure::Share => "Share of cases, right minus left (* significant)",
        DifferenceMeasure::Duration => "Median duration, right minus left (* significant)",
    };
    let texts = RampTexts {
        title: title.to_owned(),
        min: scale.measure.change_text(-scale.max_change),
        max: scale.measure.change_text(scale.max_change),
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

/// Returns the legend of a comparison's two kinds of link, and of the ring around one-sided nodes.
pub(crate) fn of_links(palette: &Palette, top_left: Point) -> Vec<Shape<'static>> {
    let [aligned, unaligned, one_sided] =
        std::array::from_fn(|column| top_left + (column_centre(column, 3), LINK_SAMPLE_Y));
    let caption = |sample: Point, text: &'static str| {
        legend_text(sample + (0.0, CAPTION_Y - LINK_SAMPLE_Y), text, palette)
    };
    vec![
        caption(aligned, "Aligned link"),
        link_sample(aligned, true, palette),
        caption(unaligned, "Unaligned link"),
        link_sample(unaligned, false, palette),
        caption(one_sided, "One side only"),
        one_sided_ring(Rect::from_center_size(one_sided, RING_SAMPLE_SIZE), palette),
    ]
}

fn link_sample(centre: Point, is_aligned: bool, palette: &Palette) -> Shape<'static> {
    let rise = if is_aligned {
        0.0
    } else {
        UNALIGNED_SAMPLE_RISE
    };
    let to_right_end = Vec2::new(LINK_SAMPLE_WIDTH / 2.0, rise);
    let ends = BySide::new(centre - to_right_end, centre + to_right_end);
    link_shape(ends, is_aligned, false, palette)
}
