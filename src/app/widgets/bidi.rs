//! Right-to-left text. egui shapes each such word correctly, but sets the words from left to right.

use std::borrow::Cow;

use unicode_bidi::{BidiClass, ParagraphBidiInfo, bidi_class};

/// Returns the text with its words in the order in which they stand on the line.
pub(crate) fn in_visual_order(text: &str) -> Cow<'_, str> {
    let is_right_to_left =
        |letter: char| matches!(bidi_class(letter), BidiClass::R | BidiClass::AL);
    if text.is_ascii() || !text.contains(is_right_to_left) {
        return Cow::Borrowed(text);
    }
    let (levels, runs) = ParagraphBidiInfo::new(text, None).visual_runs(0..text.len());
    let mut line = String::with_capacity(text.len());
    for run in runs {
        if levels[run.start].is_ltr() {
            line.push_str(&text[run]);
            continue;
        }
        let letters: Vec<char> = text[run].chars().collect();
        let is_in_word = |letter: char| {
            is_right_to_left(letter) || matches!(bidi_class(letter), BidiClass::NSM | BidiClass::BN)
        };
        line.extend(
            letters
                .chunk_by(|&a, &b| is_in_word(a) && is_in_word(b))
                .rev()
                .flatten()
                .copied()
                .map(mirrored),
        );
    }
    Cow::Owned(line)
}

fn mirrored(letter: char) -> char {
    let pairs = [['(', ')'], ['[', ']'], ['{', '}'], ['<', '>'], ['«', '»']];
    pairs
        .into_iter()
        .find(|pair| pair.contains(&letter))
        .map_or(
            letter,
            |[open, close]| if letter == open { close } else { open },
        )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_change_places_and_their_letters_do_not() {
        let [first, second] = ["אישור", "הזמנה"];
        assert_eq!(
            in_visual_order(&format!("{first} {second} (12)")),
            format!("(12) {second} {first}")
        );
        assert_eq!(
            in_visual_order(&format!("With {first} {second}")),
            format!("With {second} {first}")
        );
    }
}
