//! The bundled font, and measuring and wrapping with it.

use std::sync::Arc;

use egui_system_font_provider::SystemFontProvider;
use epaint::text::{FontData, FontDefinitions, Fonts, LayoutJob, TextOptions};
use epaint::{Color32, FontFamily, FontId};
use unicode_segmentation::UnicodeSegmentation;

use crate::support::human::{counted, quoted};

pub(crate) const FAMILY: &str = "IBM Plex Sans";
pub(crate) const REGULAR: &[u8] = include_bytes!("../../assets/fonts/IBMPlexSans-Regular.ttf");
pub(crate) const SEMIBOLD: &[u8] = include_bytes!("../../assets/fonts/IBMPlexSans-SemiBold.ttf");
/// From the middle of a line down to its baseline, as a share of the font size: half the height of a capital.
pub(crate) const BASELINE: f64 = 0.35;
/// Text is measured this much enlarged, so that rounding to pixels does not count.
const MEASURING_SIZE: f32 = 32.0;
/// A system font is measured in its regular weight, and an export may get its bold one, which is up to this much wider.
const BOLD_FALLBACK: f64 = 1.18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FontWeight {
    Regular,
    Semibold,
}

impl FontWeight {
    pub(crate) fn family(self) -> FontFamily {
        match self {
            Self::Regular => FontFamily::Proportional,
            Self::Semibold => FontFamily::Name("semibold".into()),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Font {
    pub(crate) size: f64,
    pub(crate) weight: FontWeight,
}

/// Puts the bundled font in front of those in `fonts`.
pub(crate) fn with_bundled_font(mut fonts: FontDefinitions) -> FontDefinitions {
    let fallbacks = fonts
        .families
        .get(&FontFamily::Proportional)
        .cloned()
        .unwrap_or_default();
    for (name, bytes, weight) in [
        ("regular", REGULAR, FontWeight::Regular),
        ("semibold", SEMIBOLD, FontWeight::Semibold),
    ] {
        fonts
            .font_data
            .insert(name.to_owned(), Arc::new(FontData::from_static(bytes)));
        fonts.families.insert(
            weight.family(),
            [name.to_owned()]
                .into_iter()
                .chain(fallbacks.clone())
                .collect(),
        );
    }
    fonts
}

/// Measures with no window.
pub(crate) struct TextMeasurer {
    bundled: Fonts,
    /// Listing the system's fonts is slow, so it waits until a name needs one.
    with_system: Option<Fonts>,
}

impl TextMeasurer {
    pub(crate) fn new() -> Self {
        Self {
            bundled: bundled_fonts(),
            with_system: None,
        }
    }

    /// Whether the bundled font has every character.
    pub(crate) fn is_bundled(&mut self, text: &str) -> bool {
        text.is_ascii()
            || self
                .bundled
                .has_glyphs(&FontId::proportional(MEASURING_SIZE), text)
    }

    /// A warning, if some of these names have letters that no installed font has.
    pub(crate) fn missing_font_warning<'a>(
        &mut self,
        names: impl Iterator<Item = &'a str>,
    ) -> Option<String> {
        let font = FontId::proportional(MEASURING_SIZE);
        let letters = |name: &str| {
            name.chars()
                .filter(|letter| letter.is_alphanumeric())
                .collect::<String>()
        };
        let lacking: Vec<&str> = names
            .filter(|name| !self.fonts_for(name).has_glyphs(&font, &letters(name)))
            .collect();
        let (count, first) = (
            counted(lacking.len() as u64, "name"),
            quoted(lacking.first()?),
        );
        Some(format!(
            "no installed font has the letters of {count}, such as {first}; install one, such as Noto Sans for that script"
        ))
    }

    fn fonts_for(&mut self, text: &str) -> &mut Fonts {
        let with_system =
            || bundled_fonts().with_font_providers(vec![Arc::new(SystemFontProvider::new())]);
        if self.is_bundled(text) {
            &mut self.bundled
        } else {
            self.with_system.get_or_insert_with(with_system)
        }
    }

    pub(crate) fn width(&mut self, text: &str, font: Font) -> f64 {
        let is_widened = font.weight == FontWeight::Semibold && !self.is_bundled(text);
        let size = font.size * if is_widened { BOLD_FALLBACK } else { 1.0 };
        let (id, fonts) = (
            FontId::new(MEASURING_SIZE, font.weight.family()),
            self.fonts_for(text),
        );
        let job = LayoutJob::simple_singleline(text.to_owned(), id, Color32::BLACK);
        f64::from(fonts.layout_uncached(1.0, Arc::new(job)).size().x / MEASURING_SIZE) * size
    }

    /// Breaks text into the fewest lines of at most `width`, and makes those as even as can be.
    /// Past `most_lines` it ends in an ellipsis.
    pub(crate) fn wrap(
        &mut self,
        text: &str,
        font: Font,
        width: f64,
        most_lines: usize,
    ) -> Vec<String> {
        let mut pieces: Vec<(&str, f64)> = Vec::new();
        let mut pending: Vec<&str> = text.split_inclusive(' ').rev().collect();
        // A word that is too long breaks after its punctuation, and failing that between letters.
        while let Some(piece) = pending.pop() {
            let piece_width = self.width(piece, font);
            let parts: Vec<&str> = piece
                .split_inclusive(['_', '-', '/', '+', '.', ':'])
                .collect();
            let parts = if parts.len() > 1 {
                parts
            } else {
                piece.graphemes(true).collect()
            };
            if piece_width > width && parts.len() > 1 {
                pending.extend(parts.into_iter().rev());
            } else {
                pieces.push((piece, piece_width));
            }
        }
        let mut lines = fill_lines(&pieces, width);
        if lines.len() > most_lines {
            lines.truncate(most_lines);
            lines[most_lines - 1].push('…');
            return lines;
        }
        let narrower = (1..)
            .map(|step| width - 6.0 * f64::from(step))
            .take_while(|&width| width > 0.0 && lines.len() > 1);
        let as_few = narrower
            .map(|width| fill_lines(&pieces, width))
            .take_while(|other| other.len() == lines.len());
        let widest = |lines: &Vec<String>| lines.iter().map(|line| line.chars().count()).max();
        as_few.min_by_key(widest).unwrap_or(lines)
    }
}

fn bundled_fonts() -> Fonts {
    Fonts::new(
        TextOptions::default(),
        with_bundled_font(FontDefinitions::empty()),
    )
}

fn fill_lines(pieces: &[(&str, f64)], width: f64) -> Vec<String> {
    let mut lines = vec![String::new()];
    let mut used = 0.0;
    for &(piece, piece_width) in pieces {
        if used > 0.0 && used + piece_width > width {
            lines.push(String::new());
            used = 0.0;
        }
        used += piece_width;
        if let Some(line) = lines.last_mut() {
            line.push_str(piece);
        }
    }
    lines.iter().map(|line| line.trim().to_owned()).collect()
}

/// The width of a number with separators and a unit, without shaping it. The bundled font's figures are all equally wide.
pub(crate) fn number_width(figure: &str, font: Font) -> f64 {
    let width = |character: char| match character {
        ',' | '.' | 'i' => 0.3,
        't' => 0.36,
        's' => 0.5,
        ' ' => 0.24,
        'm' => 0.88,
        '%' => 0.93,
        _ => 0.6,
    };
    figure.chars().map(width).sum::<f64>() * font.size
}

#[cfg(test)]
mod tests {
    use super::*;

    const FONT: Font = Font {
        size: 14.0,
        weight: FontWeight::Regular,
    };

    #[test]
    fn figures_are_as_wide_as_the_font_makes_them() {
        let mut measurer = TextMeasurer::new();
        for figure in [
            "1",
            "111",
            "150,370",
            "8,888,888",
            "<0.1 %",
            "1.5 min",
            "−3.2 d",
        ] {
            let excess = number_width(figure, FONT) - measurer.width(figure, FONT);
            assert!((-0.3..2.5).contains(&excess), "{figure}: {excess}");
        }
    }

    #[test]
    fn wrapping_evens_out_lines_and_breaks_a_word_only_if_it_must() {
        let mut measurer = TextMeasurer::new();
        assert_eq!(measurer.wrap("Pay", FONT, 200.0, 3), ["Pay"]);
        assert_eq!(
            measurer.wrap("Send the final reminder to the buyer", FONT, 200.0, 3),
            ["Send the final", "reminder to the buyer"]
        );
        let lines = measurer.wrap(&"m".repeat(100), FONT, 100.0, 3);
        assert_eq!(lines, ["mmmmmmmm", "mmmmmmmm", "mmmmmmmm…"]);
    }
}
