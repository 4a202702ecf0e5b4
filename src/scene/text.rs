//! The bundled font, and measuring and wrapping with it.

use std::sync::Arc;

use egui_system_font_provider::SystemFontProvider;
use epaint::text::{FontData, FontDefinitions, Fonts, LayoutJob, TextOptions};
use epaint::{Color32, FontFamily, FontId};
use unicode_segmentation::UnicodeSegmentation;

use super::fallback_font::any_installed_font;
use crate::support::human::{counted, quoted};

pub(crate) const FONT_FAMILY: &str = "IBM Plex Sans";
pub(crate) const REGULAR_TTF: &[u8] = include_bytes!("../../assets/fonts/IBMPlexSans-Regular.ttf");
pub(crate) const SEMIBOLD_TTF: &[u8] =
    include_bytes!("../../assets/fonts/IBMPlexSans-SemiBold.ttf");
/// The distance from the middle of a line down to its baseline, as a share of the font size. It is
/// half the height of a capital.
pub(crate) const BASELINE: f64 = 0.35;
/// Text is measured this much enlarged, so that rounding to pixels does not count.
pub(crate) const MEASURING_SIZE: f32 = 32.0;
/// A system font is measured in its regular weight, and an export may get its bold one, which is up
/// to this much wider.
const BOLD_FALLBACK_WIDENING: f64 = 1.18;
/// To make lines even, wrapping tries narrower widths in steps of this many points.
const NARROWING_STEP: f64 = 6.0;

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

impl Font {
    pub(crate) const fn regular(size: f64) -> Self {
        Self {
            size,
            weight: FontWeight::Regular,
        }
    }

    pub(crate) const fn semibold(size: f64) -> Self {
        Self {
            size,
            weight: FontWeight::Semibold,
        }
    }
}

/// A word, or a part of a word that is too long for one line. A line can break after any piece.
struct TextPiece<'a> {
    text: &'a str,
    width: f64,
}

/// Puts the bundled font in front of those in `fonts`.
pub(crate) fn with_bundled_font(mut fonts: FontDefinitions) -> FontDefinitions {
    let fallbacks = fonts
        .families
        .get(&FontFamily::Proportional)
        .cloned()
        .unwrap_or_default();
    for (name, bytes, weight) in [
        ("regular", REGULAR_TTF, FontWeight::Regular),
        ("semibold", SEMIBOLD_TTF, FontWeight::Semibold),
    ] {
        fonts
            .font_data
            .insert(name.to_owned(), Arc::new(FontData::from_static(bytes)));
        let mut family = vec![name.to_owned()];
        family.extend(fallbacks.clone());
        fonts.families.insert(weight.family(), family);
    }
    fonts
}

/// Measures and wraps text without a window.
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

    /// Returns whether the bundled font has every character.
    pub(crate) fn bundled_font_covers(&mut self, text: &str) -> bool {
        text.is_ascii()
            || self
                .bundled
                .has_glyphs(&FontId::proportional(MEASURING_SIZE), text)
    }

    /// Returns a warning if some of these names have letters that no installed font has.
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
        let first = quoted(lacking.first()?);
        let count = counted(lacking.len() as u64, "name");
        Some(format!(
            "no installed font has the letters of {count}, such as {first}; install one, such as Noto Sans for that script"
        ))
    }

    fn fonts_for(&mut self, text: &str) -> &mut Fonts {
        let with_system = || {
            bundled_fonts().with_font_providers(vec![
                Arc::new(SystemFontProvider::new()),
                Arc::new(any_installed_font),
            ])
        };
        if self.bundled_font_covers(text) {
            &mut self.bundled
        } else {
            self.with_system.get_or_insert_with(with_system)
        }
    }

    /// Chinese, Japanese and Korean characters are not looked up in the installed fonts, so that
    /// they take the same space on every system.
    pub(crate) fn width(&mut self, text: &str, font: Font) -> f64 {
        if !text.contains(is_full_width) {
            return self.shaped_width(text, font);
        }
        let mut width = text.matches(is_full_width).count() as f64 * font.size;
        for run in text.split(is_full_width) {
            width += self.shaped_width(run, font);
        }
        width
    }

    fn shaped_width(&mut self, text: &str, font: Font) -> f64 {
        let is_widened = font.weight == FontWeight::Semibold && !self.bundled_font_covers(text);
        let size = font.size
            * if is_widened {
                BOLD_FALLBACK_WIDENING
            } else {
                1.0
            };
        let id = FontId::new(MEASURING_SIZE, font.weight.family());
        let fonts = self.fonts_for(text);
        let job = LayoutJob::simple_singleline(text.to_owned(), id, Color32::BLACK);
        f64::from(fonts.layout_uncached(1.0, Arc::new(job)).size().x / MEASURING_SIZE) * size
    }

    /// Returns the width of the widest line.
    pub(crate) fn max_width(&mut self, lines: &[String], font: Font) -> f64 {
        let widths = lines.iter().map(|line| self.width(line, font));
        widths.fold(0.0, f64::max)
    }

    /// Breaks text into the fewest lines of at most `width`, and makes those as even as can be.
    /// Past `max_lines` it ends in an ellipsis.
    pub(crate) fn wrap(
        &mut self,
        text: &str,
        font: Font,
        width: f64,
        max_lines: usize,
    ) -> Vec<String> {
        let pieces = self.split_into_pieces(text, font, width);
        let mut lines = fill_lines(&pieces, width);
        if lines.len() > max_lines {
            lines.truncate(max_lines);
            lines[max_lines - 1].push('…');
            return lines;
        }
        let narrower = (1..)
            .map(|step| width - NARROWING_STEP * f64::from(step))
            .take_while(|&width| width > 0.0 && lines.len() > 1);
        let as_few = narrower
            .map(|width| fill_lines(&pieces, width))
            .take_while(|other| other.len() == lines.len());
        let widest = |lines: &Vec<String>| lines.iter().map(|line| line.chars().count()).max();
        as_few.min_by_key(widest).unwrap_or(lines)
    }

    /// Splits text into words. A word wider than `max_width` is split after its punctuation, and
    /// failing that between its letters.
    fn split_into_pieces<'a>(
        &mut self,
        text: &'a str,
        font: Font,
        max_width: f64,
    ) -> Vec<TextPiece<'a>> {
        let mut pieces = Vec::new();
        let mut pending: Vec<&str> = text.split_inclusive(' ').rev().collect();
        while let Some(text) = pending.pop() {
            let width = self.width(text, font);
            let mut parts: Vec<&str> = text
                .split_inclusive(['_', '-', '/', '+', '.', ':'])
                .collect();
            if parts.len() <= 1 {
                parts = text.graphemes(true).collect();
            }
            if width > max_width && parts.len() > 1 {
                pending.extend(parts.into_iter().rev());
            } else {
                pieces.push(TextPiece { text, width });
            }
        }
        pieces
    }
}

/// Fonts make these characters as wide as the font size, or a little narrower.
fn is_full_width(character: char) -> bool {
    let is_punctuation_or_kana = matches!(character, '\u{3000}'..='\u{30FF}');
    let is_ideograph = matches!(
        character,
        '\u{3400}'..='\u{9FFF}' | '\u{F900}'..='\u{FAFF}' | '\u{20000}'..='\u{3FFFD}'
    );
    let is_hangul = matches!(character, '\u{AC00}'..='\u{D7A3}');
    let is_wide_latin = matches!(character, '\u{FF01}'..='\u{FF60}');
    is_punctuation_or_kana || is_ideograph || is_hangul || is_wide_latin
}

fn bundled_fonts() -> Fonts {
    Fonts::new(
        TextOptions::default(),
        with_bundled_font(FontDefinitions::empty()),
    )
}

/// Fills each line with as many pieces as fit in `width`.
fn fill_lines(pieces: &[TextPiece<'_>], width: f64) -> Vec<String> {
    let mut lines = vec![String::new()];
    let mut used = 0.0;
    for piece in pieces {
        if used > 0.0 && used + piece.width > width {
            lines.push(String::new());
            used = 0.0;
        }
        used += piece.width;
        if let Some(line) = lines.last_mut() {
            line.push_str(piece.text);
        }
    }
    lines.iter().map(|line| line.trim().to_owned()).collect()
}

/// Returns the width of a number with separators and a unit, without shaping it. This works because
/// the bundled font's digits are all equally wide.
pub(crate) fn number_width(number: &str, font: Font) -> f64 {
    let width = |character: char| match character {
        ',' | '.' | 'i' | 'l' => 0.3,
        't' | 'r' => 0.37,
        's' | 'c' | 'x' => 0.5,
        'a' | 'e' => 0.55,
        ' ' => 0.24,
        'm' => 0.88,
        '%' => 0.93,
        _ => 0.6,
    };
    number.chars().map(width).sum::<f64>() * font.size
}

#[cfg(test)]
mod tests {
    use super::*;

    const FONT: Font = Font::regular(14.0);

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
            "234 direct",
            "490 explained",
        ] {
            let excess = number_width(figure, FONT) - measurer.width(figure, FONT);
            assert!((-0.3..2.5).contains(&excess), "{figure}: {excess}");
        }
    }

    #[test]
    fn east_asian_names_are_measured_without_the_installed_fonts() {
        let mut measurer = TextMeasurer::new();
        assert_eq!(measurer.width("注文を（受付）", FONT), 7.0 * FONT.size);
        let latin = measurer.width("SAP ", FONT);
        assert_eq!(measurer.width("SAP 주문", FONT), latin + 2.0 * FONT.size);
        assert!(measurer.with_system.is_none());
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
