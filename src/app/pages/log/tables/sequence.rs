//! A variant as a row of coloured chips.

use egui::ecolor::HsvaGamma;
use egui::{Align2, Color32, FontId, Rect, Sense, Ui, vec2};

use crate::analysis::tables::FilteredCases;
use crate::app::widgets::style;
use crate::log::ActivityId;
use crate::support::human::shortened;

/// In points.
const PADDING: f32 = 6.0;
const LETTER_WIDTH: f32 = 6.2;
const ROOM_FOR_REST: f32 = 44.0;
const FITTED_VARIANTS: usize = 7;

/// Names are shortened, down to their initials, as far as it takes for the most frequent variants to fit. So an
/// activity reads the same in every row.
pub(crate) fn show(ui: &mut Ui, listing: &FilteredCases, steps: &[ActivityId]) {
    let (log, (row, _)) = (
        &listing.document.log,
        ui.allocate_exact_size(ui.available_size(), Sense::hover()),
    );
    let fits = |&most: &usize| {
        let width = |&step: &ActivityId| {
            abridged(log.name(step), most).chars().count() as f32 * LETTER_WIDTH
                + 2.0 * PADDING
                + 3.0
        };
        let mut frequent = listing.variants.iter().take(FITTED_VARIANTS);
        frequent.all(|variant| {
            variant.activities.iter().take(40).map(width).sum::<f32>() <= row.width()
        })
    };
    let most = [40, 22, 14, 10, 7].into_iter().find(fits);
    let (font, mut left) = (FontId::proportional(11.5), row.left());
    for (index, &step) in steps.iter().enumerate() {
        let name = log.name(step);
        let text =
            style::display_text(&most.map_or_else(|| initials(name), |most| abridged(name, most)));
        let galley = ui
            .painter()
            .layout_no_wrap(text, font.clone(), ui.visuals().text_color());
        let chip = Rect::from_min_size(
            egui::pos2(left, row.center().y - 9.5),
            vec2(galley.size().x + 2.0 * PADDING, 19.0),
        );
        if chip.right()
            > row.right()
                - if index + 1 < steps.len() {
                    ROOM_FOR_REST
                } else {
                    0.0
                }
        {
            let rest = format!("+{}", steps.len() - index);
            ui.painter().text(
                chip.left_center(),
                Align2::LEFT_CENTER,
                rest,
                font,
                ui.visuals().weak_text_color(),
            );
            return;
        }
        ui.painter()
            .rect_filled(chip, 4.0, colour(step, ui.visuals().dark_mode));
        ui.painter().galley(
            chip.center() - galley.size() / 2.0,
            galley,
            Color32::PLACEHOLDER,
        );
        if ui.rect_contains_pointer(chip) {
            ui.interact(chip, ui.scope_id().with(index), Sense::hover())
                .on_hover_text(style::display_text(name));
        }
        left = chip.right() + 3.0;
    }
}

/// In few letters, the start of each word says more than the start of the name.
fn abridged(name: &str, most: usize) -> String {
    let words: Vec<&str> = name.split_whitespace().collect();
    let each = (most + 1) / words.len().max(1);
    match (name.chars().count() <= most, words.len(), most) {
        (true, ..) | (_, _, 11..) => shortened(name, most),
        (_, 2.., _) if each > 2 => Vec::from_iter(
            words
                .iter()
                .map(|word| String::from_iter(word.chars().take(each - 1))),
        )
        .join(" "),
        (_, _, 10) => shortened(name, most),
        _ => initials(name),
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

/// Steps of the golden angle keep neighbours in the alphabet apart.
fn colour(activity: ActivityId, is_dark: bool) -> Color32 {
    let (s, v) = if is_dark { (0.5, 0.42) } else { (0.27, 0.97) };
    HsvaGamma {
        h: (0.58 + activity.0 as f32 * 0.381_966).fract(),
        s,
        v,
        a: 1.0,
    }
    .into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_short_name_keeps_something_of_every_word() {
        let names = [
            ("Receive reminder", 14),
            ("Receive reminder", 7),
            ("Match with order", 10),
            ("Match with order", 7),
        ];
        assert_eq!(
            names.map(|(name, most)| super::abridged(name, most)),
            ["Receive remin…", "Rec rem", "Ma wi or", "Mwo"]
        );
    }
}
