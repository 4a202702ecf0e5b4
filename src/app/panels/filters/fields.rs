//! The controls that the editors of filters share.

use std::ops::Range;

use egui::{ComboBox, RangeSlider, Rect, Sense, TextEdit, Ui, pos2, vec2};

use crate::app::widgets::style;
use crate::log::Time;

const HEIGHT: f32 = 44.0;
/// The bars are inset by this much, to line up with the slider's handles.
const INSET: f32 = 6.0;

/// A histogram over which a range of bins is chosen.
pub(crate) struct Bins<'a> {
    /// What it counts by, such as "start dates".
    pub(crate) name: &'a str,
    pub(crate) all: &'a [u64],
    /// Drawn in colour. Without them, it is the chosen bins that are.
    pub(crate) selected: Option<&'a [u64]>,
    pub(crate) tip: &'a dyn Fn(usize) -> String,
}

impl Bins<'_> {
    /// Returns the bins that a click, a drag or the slider chose.
    pub(crate) fn show(&self, ui: &mut Ui, chosen: Range<usize>) -> Option<Range<usize>> {
        let bins = self.all.len();
        let (mut low, mut high) = (
            chosen.start.min(bins - 1),
            chosen.end.clamp(chosen.start.min(bins - 1) + 1, bins),
        );
        let by_bars = self.bars(ui, low..high);
        let slider = RangeSlider::new(&mut low, &mut high, 0..=bins)
            .min_separation(1)
            .show_value(false)
            .smart_aim(false);
        let is_slid = style::wide_slider(ui, |ui| {
            ui.add(slider)
                .accessible_name(format!("Range of {}", self.name))
                .changed()
        });
        is_slid.then_some(low..high).or(by_bars)
    }

    fn bars(&self, ui: &mut Ui, chosen: Range<usize>) -> Option<Range<usize>> {
        // The slider below does the same by keyboard, so the bars take no focus.
        let (rect, response) = ui.allocate_exact_size(
            vec2(ui.available_width(), HEIGHT),
            Sense::CLICK | Sense::DRAG,
        );
        let response = response.accessible_name(format!("Histogram of {}", self.name));
        let (rect, bins) = (rect.shrink2(vec2(INSET, 0.0)), self.all.len());
        let (width, most) = (
            rect.width() / bins as f32,
            self.all.iter().copied().fold(1, u64::max),
        );
        let bin_at = |x: f32| (((x - rect.left()) / width) as usize).min(bins - 1);
        let hovered = response.hover_pos().map(|pointer| bin_at(pointer.x));
        for (bin, &cases) in self.all.iter().enumerate() {
            let bar = |cases: u64| {
                let (left, height) = (
                    rect.left() + bin as f32 * width,
                    (HEIGHT * cases as f32 / most as f32).ceil(),
                );
                Rect::from_min_max(
                    pos2(left, rect.bottom() - height),
                    pos2(left + (width - 1.0).max(1.0), rect.bottom()),
                )
            };
            let coloured = self
                .selected
                .map_or(chosen.contains(&bin).then_some(&cases), |selected| {
                    selected.get(bin)
                });
            ui.painter()
                .rect_filled(bar(cases), 1.0, ui.visuals().widgets.hovered.bg_fill);
            let colour =
                style::accent(ui).gamma_multiply(if hovered == Some(bin) { 1.0 } else { 0.7 });
            ui.painter()
                .rect_filled(bar(coloured.copied().unwrap_or(0)), 1.0, colour);
        }

        let pointed = response
            .interact_pointer_pos()
            .map(|pointer| bin_at(pointer.x));
        let pressed = ui
            .input(|input| input.pointer.press_origin())
            .map(|origin| bin_at(origin.x));
        let choice = match (pointed, pressed) {
            (Some(bin), _) if response.clicked() => Some(if chosen == (bin..bin + 1) {
                0..bins
            } else {
                bin..bin + 1
            }),
            (Some(bin), Some(origin)) if response.dragged() => {
                Some(bin.min(origin)..bin.max(origin) + 1)
            }
            _ => None,
        };
        if let Some(bin) = hovered {
            let cases = crate::support::human::counted(self.all[bin], "case");
            response.on_hover_text_at_pointer(format!(
                "{cases}: {}\nClick a bar, or drag over several.",
                (self.tip)(bin)
            ));
        }
        choice
    }
}

/// A value that may be left empty. What is typed counts as soon as it can be read. Until then it stays, in red.
pub(crate) fn typed<T: Copy + PartialEq + Send + Sync + 'static>(
    ui: &mut Ui,
    [name, hint]: [&str; 2],
    value: &mut Option<T>,
    spell: impl Fn(T) -> String,
    parse: impl Fn(&str) -> Option<T>,
) {
    ui.label(style::caption(name));
    let (id, frame) = (ui.scope_id().with(name), ui.ctx().cumulative_frame_nr());
    // A draft ends when its field is closed, or when something else sets the value.
    let draft = ui
        .data(|data| data.get_temp::<Option<(String, u64, Option<T>)>>(id))
        .flatten();
    let draft = draft.filter(|(_, shown, before)| frame <= shown + 1 && before == value);
    let mut text = draft.map_or_else(|| value.map(spell).unwrap_or_default(), |(text, ..)| text);
    let is_unreadable = |text: &str| !text.trim().is_empty() && parse(text).is_none();
    let ink = is_unreadable(&text).then(|| ui.visuals().error_fg_color);
    let edit = TextEdit::singleline(&mut text)
        .hint_text(hint)
        .text_color_opt(ink)
        .desired_width(112.0)
        .margin(vec2(6.0, 3.0));
    let field = ui.add(edit).accessible_name(format!("Type: {name}"));
    if field.changed() {
        *value = if text.trim().is_empty() {
            None
        } else {
            parse(&text).or(*value)
        };
    }
    if is_unreadable(&text) && !field.has_focus() {
        ui.data_mut(|data| {
            data.insert_temp(
                complaint(),
                format!("{name}: this can't be read ({hint}), and does not count."),
            )
        });
    }
    let draft = (field.has_focus() || is_unreadable(&text)).then_some((text, frame, *value));
    ui.data_mut(|data| data.insert_temp(id, draft));
}

/// Below the fields, of any that [`typed`] has just found unreadable.
pub(crate) fn show_complaint(ui: &mut Ui) {
    if let Some(text) = ui.data_mut(|data| data.remove_temp::<String>(complaint())) {
        ui.label(style::caption(text).color(ui.visuals().error_fg_color));
    }
}

fn complaint() -> egui::Id {
    egui::Id::unique("unreadable field")
}

/// A comma before three digits parts thousands, as it does in all that the window shows. Any other is a decimal mark.
pub(crate) fn number(text: &str) -> Option<f64> {
    let (whole, decimals) = text.trim().split_once('.').unwrap_or((text.trim(), ""));
    let is_grouped = !whole.trim_start_matches('-').starts_with('0')
        && whole.split(',').skip(1).all(|group| group.len() == 3)
        && !decimals.contains(',');
    text.trim()
        .replace(',', if is_grouped { "" } else { "." })
        .parse()
        .ok()
        .filter(|number: &f64| number.is_finite())
}

/// ISO, or dotted with the day first.
pub(crate) fn date(text: &str) -> Option<Time> {
    let dotted = || {
        jiff::civil::Date::strptime("%d.%m.%Y", text.trim())
            .ok()
            .filter(|date| date.year() >= 1000)
    };
    Time::parse_iso(text).or_else(|| Time::parse_iso(&dotted()?.to_string()))
}

/// One of many names.
pub(crate) fn pick<'a>(
    ui: &mut Ui,
    name: &str,
    current: &mut String,
    names: impl Iterator<Item = &'a str>,
) {
    let menu = ComboBox::from_id_salt(name)
        .selected_text(style::display_text(current))
        .width(ui.available_width())
        .truncate();
    let items = |ui: &mut Ui| {
        for other in names {
            if ui
                .selectable_label(other == current, style::display_text(other))
                .accessible_name(format!("{name}: {other}"))
                .clicked()
            {
                other.clone_into(current);
            }
        }
    };
    menu.show_ui(ui, items).response.accessible_name(name);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_dates_are_read_as_people_type_them() {
        let read = ["1,000", "-1,234.5", "1,5", "0,125", "1.000,5", "1,2,3"].map(number);
        assert_eq!(
            read,
            [
                Some(1_000.0),
                Some(-1_234.5),
                Some(1.5),
                Some(0.125),
                None,
                None
            ]
        );
        assert_eq!(
            ["01.03.2024", "1.3.20"].map(date),
            [Time::parse_iso("2024-03-01"), None]
        );
    }
}
