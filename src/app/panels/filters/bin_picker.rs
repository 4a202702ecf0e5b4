//! A histogram over which the user chooses a range of bins.

use std::ops::Range;

use egui::{Pos2, RangeSlider, Rect, Sense, Ui, vec2};

use crate::app::widgets::{choices, style};
use crate::support::human::counted;

const HEIGHT: f32 = 44.0;
/// The bars are inset by this much, to line up with the slider's handles.
const INSET: f32 = 6.0;

pub(super) struct BinPicker<'a> {
    /// What the bins count by, such as "start dates".
    pub(super) name: &'a str,
    /// What the bins count, such as "case".
    pub(super) noun: &'a str,
    pub(super) all: &'a [u64],
    /// These counts are drawn in colour. Without them, the chosen bins are.
    pub(super) selected: Option<&'a [u64]>,
    pub(super) tooltip: &'a dyn Fn(usize) -> String,
}

impl BinPicker<'_> {
    /// Returns the bins that a click, a drag or the slider has just chosen.
    pub(super) fn show(&self, ui: &mut Ui, current: Range<usize>) -> Option<Range<usize>> {
        let bin_count = self.all.len();
        let mut start = current.start.min(bin_count - 1);
        let mut end = current.end.clamp(start + 1, bin_count);
        let chosen_on_bars = self.show_bars(ui, start..end);
        let slider = RangeSlider::new(&mut start, &mut end, 0..=bin_count)
            .min_separation(1)
            .show_value(false)
            .smart_aim(false);
        let response =
            choices::add_wide_slider(ui, slider).accessible_name(format!("Range of {}", self.name));
        if response.changed() {
            Some(start..end)
        } else {
            chosen_on_bars
        }
    }

    fn show_bars(&self, ui: &mut Ui, current: Range<usize>) -> Option<Range<usize>> {
        // The slider below does the same by keyboard, so the bars take no focus.
        let (rect, response) = ui.allocate_exact_size(
            vec2(ui.available_width(), HEIGHT),
            Sense::CLICK | Sense::DRAG,
        );
        let response = response.accessible_name(format!("Histogram of {}", self.name));
        let rect = rect.shrink2(vec2(INSET, 0.0));
        let bin_count = self.all.len();
        let bin_width = rect.width() / bin_count as f32;
        let bin_at =
            |position: Pos2| (((position.x - rect.left()) / bin_width) as usize).min(bin_count - 1);
        let hovered = response.hover_pos().map(bin_at);
        self.paint_bars(ui, rect, &current, hovered);

        let pointed = response.interact_pointer_pos().map(bin_at);
        let pressed = ui.input(|input| input.pointer.press_origin()).map(bin_at);
        let chosen = match (pointed, pressed) {
            // A click on the only chosen bar lifts the limit.
            (Some(bin), _) if response.clicked() && current == (bin..bin + 1) => Some(0..bin_count),
            (Some(bin), _) if response.clicked() => Some(bin..bin + 1),
            (Some(bin), Some(origin)) if response.dragged() => {
                Some(bin.min(origin)..bin.max(origin) + 1)
            }
            _ => None,
        };
        if let Some(bin) = hovered {
            let cases = counted(self.all[bin], self.noun);
            let range = (self.tooltip)(bin);
            response.on_hover_text_at_pointer(format!(
                "{cases}: {range}\nClick a bar, or drag over several."
            ));
        }
        chosen
    }

    fn paint_bars(&self, ui: &Ui, rect: Rect, current: &Range<usize>, hovered: Option<usize>) {
        let bin_width = rect.width() / self.all.len() as f32;
        let highest = self.all.iter().copied().fold(1, u64::max);
        for (bin, &cases) in self.all.iter().enumerate() {
            let left = rect.left() + bin as f32 * bin_width;
            let right = left + (bin_width - 1.0).max(1.0);
            let bar = |cases: u64| {
                let height = (HEIGHT * cases as f32 / highest as f32).ceil();
                Rect::from_x_y_ranges(left..=right, rect.bottom() - height..=rect.bottom())
            };
            let coloured_cases = match self.selected {
                Some(selected) => selected.get(bin).copied().unwrap_or(0),
                None if current.contains(&bin) => cases,
                None => 0,
            };
            let colour =
                style::accent(ui).gamma_multiply(if hovered == Some(bin) { 1.0 } else { 0.7 });
            ui.painter()
                .rect_filled(bar(cases), 1.0, ui.visuals().widgets.hovered.bg_fill);
            ui.painter().rect_filled(bar(coloured_cases), 1.0, colour);
        }
    }
}
