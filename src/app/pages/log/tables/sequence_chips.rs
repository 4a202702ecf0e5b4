//! A variant as a row of coloured chips.

use egui::ecolor::HsvaGamma;
use egui::{Align2, Color32, FontId, Rect, Sense, Ui, pos2, vec2};

use crate::app::widgets::style;
use crate::log::ActivityId;
use crate::support::abbreviation::{NameToShorten, abbreviate_all};

// These sizes are in points.
const PADDING: f32 = 6.0;
const GAP: f32 = 3.0;
const CHIP_HEIGHT: f32 = 19.0;
const LETTER_WIDTH: f32 = 6.2;
/// This width stays free for the "+12" that counts the chips which did not fit.
const OVERFLOW_WIDTH: f32 = 44.0;
/// The lengths to which names can be abbreviated.
const NAME_LENGTHS: [usize; 6] = [40, 22, 14, 10, 7, 5];
/// Only this many activities of a variant have to fit.
const MAX_FITTED_CHIPS: usize = 40;

/// The texts of the chips. No two activities have the same text.
pub(super) struct ChipTexts {
    /// For each of [`NAME_LENGTHS`], this holds the text of each activity.
    by_length: Vec<Vec<String>>,
}

impl ChipTexts {
    pub(super) fn new(names: &[String]) -> Self {
        let texts_of_length = |max_chars: usize| {
            let spaces = names.iter().map(|name| NameToShorten { name, max_chars });
            abbreviate_all(&Vec::from_iter(spaces))
        };
        Self {
            by_length: NAME_LENGTHS.map(texts_of_length).into(),
        }
    }

    /// Names are abbreviated as far as it takes for the top variants to fit, so an activity reads
    /// the same in every row.
    fn fitting(&self, top_variants: &[Vec<ActivityId>], width: f32) -> &[String] {
        let fits = |texts: &&Vec<String>| {
            top_variants
                .iter()
                .all(|variant| estimated_width(texts, variant) <= width)
        };
        let shortest = &self.by_length[NAME_LENGTHS.len() - 1];
        self.by_length.iter().find(fits).unwrap_or(shortest)
    }
}

pub(super) fn show(
    ui: &mut Ui,
    names: &[String],
    texts: &ChipTexts,
    activities: &[ActivityId],
    top_variants: &[Vec<ActivityId>],
) {
    let (row, _) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
    let texts = texts.fitting(top_variants, row.width());
    let font = FontId::proportional(11.5);
    let mut left = row.left();
    for (index, &activity) in activities.iter().enumerate() {
        let name = &names[activity.index()];

        let galley = ui.painter().layout_no_wrap(
            style::display_text(&texts[activity.index()]),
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

fn estimated_width(texts: &[String], activities: &[ActivityId]) -> f32 {
    let chip_width = |activity: &ActivityId| {
        let letters = texts[activity.index()].chars().count();
        letters as f32 * LETTER_WIDTH + 2.0 * PADDING + GAP
    };
    activities
        .iter()
        .take(MAX_FITTED_CHIPS)
        .map(chip_width)
        .sum()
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
