//! A variant as a row of coloured chips.

use egui::ecolor::HsvaGamma;
use egui::{Align2, Color32, FontId, Rect, Sense, Ui, pos2, vec2};

use crate::app::widgets::style;
use crate::log::ActivityId;
use crate::support::human::shortened;

// These sizes are in points.
const PADDING: f32 = 6.0;
const GAP: f32 = 3.0;
const CHIP_HEIGHT: f32 = 19.0;
const LETTER_WIDTH: f32 = 6.2;
/// This width stays free for the "+12" that counts the chips which did not fit.
const OVERFLOW_WIDTH: f32 = 44.0;
/// The lengths to which names can be abbreviated, before only their initials are left.
const NAME_LENGTHS: [usize; 5] = [40, 22, 14, 10, 7];
/// Only this many activities of a variant have to fit.
const MAX_FITTED_CHIPS: usize = 40;

/// Names are abbreviated as far as it takes for the top variants to fit, so an activity reads the
/// same in every row.
pub(super) fn show(
    ui: &mut Ui,
    names: &[String],
    activities: &[ActivityId],
    top_variants: &[Vec<ActivityId>],
) {
    let (row, _) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
    let name_length = NAME_LENGTHS.into_iter().find(|&length| {
        top_variants
            .iter()
            .all(|variant| estimated_width(names, variant, length) <= row.width())
    });
    let font = FontId::proportional(11.5);
    let mut left = row.left();
    for (index, &activity) in activities.iter().enumerate() {
        let name = &names[activity.index()];
        let text = name_length.map_or_else(|| initials(name), |length| abbreviated(name, length));
        let galley = ui.painter().layout_no_wrap(
            style::display_text(&text),
            font.clone(),
            ui.visuals().text_color(),
        );
        let size = vec2(galley.size().x + 2.0 * PADDING, CHIP_HEIGHT);
        let chip = Rect::from_min_size(pos2(left, row.center().y - CHIP_HEIGHT / 2.0), size);
        let remaining = activities.len() - index;
        let reserved = if remaining > 1 { OVERFLOW_WIDTH } else { 0.0 };
        if chip.right() > row.right() - reserved {
            let colour = ui.visuals().weak_text_color();
            ui.painter().text(
                chip.left_center(),
                Align2::LEFT_CENTER,
                format!("+{remaining}"),
                font,
                colour,
            );
            return;
        }
        ui.painter()
            .rect_filled(chip, 4.0, colour_of(activity, ui.visuals().dark_mode));
        ui.painter().galley(
            chip.center() - galley.size() / 2.0,
            galley,
            Color32::PLACEHOLDER,
        );
        if ui.rect_contains_pointer(chip) {
            ui.interact(chip, ui.scope_id().with(index), Sense::hover())
                .on_hover_text(style::display_text(name));
        }
        left = chip.right() + GAP;
    }
}

fn estimated_width(names: &[String], activities: &[ActivityId], name_length: usize) -> f32 {
    let chip_width = |activity: &ActivityId| {
        let letters = abbreviated(&names[activity.index()], name_length)
            .chars()
            .count();
        letters as f32 * LETTER_WIDTH + 2.0 * PADDING + GAP
    };
    activities
        .iter()
        .take(MAX_FITTED_CHIPS)
        .map(chip_width)
        .sum()
}

/// In ten letters or fewer, the start of each word says more than the start of the name.
fn abbreviated(name: &str, max_length: usize) -> String {
    if name.chars().count() <= max_length || max_length > 10 {
        return shortened(name, max_length);
    }
    let words: Vec<&str> = name.split_whitespace().collect();
    // Every word but the last is followed by a space.
    let letters_per_word = ((max_length + 1) / words.len().max(1)).saturating_sub(1);
    if words.len() > 1 && letters_per_word > 1 {
        let starts: Vec<String> = words
            .iter()
            .map(|word| word.chars().take(letters_per_word).collect())
            .collect();
        starts.join(" ")
    } else if max_length == 10 {
        shortened(name, max_length)
    } else {
        initials(name)
    }
}

/// A name of one word keeps its end too, where codes such as 01_HOOFD_010 differ.
fn initials(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    match name.split_whitespace().collect::<Vec<&str>>().as_slice() {
        [_] if letters.len() <= 7 => name.to_owned(),
        [_] => letters[..3]
            .iter()
            .chain(&['…'])
            .chain(&letters[letters.len() - 3..])
            .collect(),
        words => words
            .iter()
            .filter_map(|word| word.chars().next())
            .take(5)
            .collect(),
    }
}

/// Hues advance by the golden angle, which keeps neighbours in the alphabet apart.
fn colour_of(activity: ActivityId, is_dark: bool) -> Color32 {
    HsvaGamma {
        h: (0.58 + activity.index() as f32 * 0.381_966).fract(),
        s: if is_dark { 0.5 } else { 0.27 },
        v: if is_dark { 0.42 } else { 0.97 },
        a: 1.0,
    }
    .into()
}

#[cfg(test)]
mod tests {
    use super::abbreviated;

    #[test]
    fn a_short_name_keeps_something_of_every_word() {
        assert_eq!(abbreviated("Receive reminder", 14), "Receive remin…");
        assert_eq!(abbreviated("Receive reminder", 7), "Rec rem");
        assert_eq!(abbreviated("Match with order", 10), "Ma wi or");
        assert_eq!(abbreviated("Match with order", 7), "Mwo");
    }
}
