//! A range of start dates, over their histogram.

use std::ops::Range;

use egui::{Button, RangeSlider, Rect, RichText, Sense, Sides, Ui, pos2, vec2};
use jiff::ToSpan;

use crate::app::style;
use crate::filter::Filters;
use crate::log::Time;
use crate::mining::facets::Histogram;
use crate::support::human::counted;

const HEIGHT: f32 = 44.0;
/// The bars are inset by this much, to line up with the slider's handles.
const INSET: f32 = 6.0;
/// With more years than this, there are no buttons for them.
const MOST_YEARS: usize = 21;

/// `selected` has the cases of each bin that pass all filters.
pub(super) fn show(ui: &mut Ui, histogram: Option<&Histogram>, selected: &[u64], filters: &mut Filters) {
    let Some(histogram) = histogram else {
        ui.label(style::caption("This log has no times."));
        return;
    };
    ui.spacing_mut().item_spacing.y = 2.0;
    let (edges, bins) = (&histogram.edges, histogram.cases.len());
    let (since, until) = filters.started();
    let first = since.map_or(0, |since| edges[1..bins].partition_point(|&edge| edge <= since));
    let end = until.map_or(bins, |until| edges[..bins].partition_point(|&edge| edge < until));
    let mut chosen = bars(ui, histogram, selected, first..end);

    let (mut low, mut high) = (first, end.max(first + 1));
    ui.scope(|ui| {
        ui.spacing_mut().slider_width = ui.available_width();
        ui.spacing_mut().interact_size.y = 14.0;
        ui.visuals_mut().selection.bg_fill = style::accent(ui);
        let slider =
            RangeSlider::new(&mut low, &mut high, 0..=bins).min_separation(1).show_value(false).smart_aim(false);
        if ui.add(slider).accessible_name("Range of start dates").changed() {
            chosen = Some(low..high);
        }
    });
    let [from, before] = [since.unwrap_or(edges[0]), until.unwrap_or(edges[bins])];
    Sides::new().height(16.0).show(
        ui,
        |ui| ui.label(style::caption(format!("from {from}"))),
        |ui| ui.label(style::caption(format!("before {before}"))),
    );
    if let Some(Range { start, end }) = chosen {
        filters.set_started(((start > 0).then_some(edges[start]), (end < bins).then_some(edges[end])));
    }
    if (2..=MOST_YEARS).contains(&histogram.years.len()) {
        year_buttons(ui, histogram, filters);
    }
}

/// Returns the bins that a click or a drag chose.
fn bars(ui: &mut Ui, histogram: &Histogram, selected: &[u64], chosen: Range<usize>) -> Option<Range<usize>> {
    // The slider below does the same by keyboard, so the bars take no focus.
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::CLICK | Sense::DRAG);
    let response = response.accessible_name("Histogram of start dates");
    let (rect, bins) = (rect.shrink2(vec2(INSET, 0.0)), histogram.cases.len());
    let (width, most) = (rect.width() / bins as f32, histogram.cases.iter().copied().max().unwrap_or(1));
    let bin_at = |x: f32| (((x - rect.left()) / width) as usize).min(bins - 1);
    let hovered = response.hover_pos().map(|pointer| bin_at(pointer.x));
    for (bin, &cases) in histogram.cases.iter().enumerate() {
        let bar = |cases: u64| {
            let (left, height) = (rect.left() + bin as f32 * width, (HEIGHT * cases as f32 / most as f32).ceil());
            Rect::from_min_max(pos2(left, rect.bottom() - height), pos2(left + (width - 1.0).max(1.0), rect.bottom()))
        };
        ui.painter().rect_filled(bar(cases), 1.0, ui.visuals().widgets.hovered.bg_fill);
        let colour = style::accent(ui).gamma_multiply(if hovered == Some(bin) { 1.0 } else { 0.7 });
        ui.painter().rect_filled(bar(selected.get(bin).copied().unwrap_or(0)), 1.0, colour);
    }

    let pointed = response.interact_pointer_pos().map(|pointer| bin_at(pointer.x));
    let pressed = ui.input(|input| input.pointer.press_origin()).map(|origin| bin_at(origin.x));
    let choice = match (pointed, pressed) {
        (Some(bin), _) if response.clicked() => Some(if chosen == (bin..bin + 1) { 0..bins } else { bin..bin + 1 }),
        (Some(bin), Some(origin)) if response.dragged() => Some(bin.min(origin)..bin.max(origin) + 1),
        _ => None,
    };
    if let Some(bin) = hovered {
        let (cases, edges) = (counted(histogram.cases[bin], "case"), &histogram.edges);
        response.on_hover_text_at_pointer(format!(
            "{cases} from {}, before {}\nClick a bar, or drag over several.",
            edges[bin],
            edges[bin + 1]
        ));
    }
    choice
}

fn year_buttons(ui: &mut Ui, histogram: &Histogram, filters: &mut Filters) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(3.0, 3.0);
        ui.spacing_mut().button_padding = vec2(5.0, 1.0);
        for &year in &histogram.years {
            let range = (Some(Time::from(year)), Some(Time::from(year.saturating_add(1.year()))));
            let is_chosen = filters.started() == range;
            if ui.add(Button::new(RichText::new(year.year().to_string()).small()).selected(is_chosen)).clicked() {
                filters.set_started(if is_chosen { (None, None) } else { range });
            }
        }
    });
}
