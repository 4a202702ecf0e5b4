//! How alike two words are, in any language and without a dictionary.

/// Shorter words must be equal, since one letter already makes them another word.
const MIN_INFLECTED_LETTERS: usize = 4;
/// Words have one stem if they differ only in this many last letters of the shorter one.
const MAX_ENDING_LETTERS: usize = 2;
/// Words also have one stem if they begin with this many equal letters.
const LONG_STEM_LETTERS: usize = 6;
/// A word of this many letters may have one typing error, and a long word two.
const MIN_MISSPELLED_LETTERS: usize = 5;
const LONG_WORD_LETTERS: usize = 9;

const SAME_STEM: f64 = 0.9;
const PART_OF_COMPOUND: f64 = 0.7;

/// Splits a name into words in lower case. `checkOrder` and `check_order` have two words each.
pub(super) fn words_of(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut follows_lower_case = false;
    for letter in name.chars() {
        if follows_lower_case && letter.is_uppercase() {
            spaced.push(' ');
        }
        follows_lower_case = letter.is_lowercase();
        spaced.push(letter);
    }
    spaced
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// Returns 1 for equal words, 0 for unrelated ones, and a value between them for related ones.
pub(super) fn word_similarity(first: &str, second: &str) -> f64 {
    if first == second {
        return 1.0;
    }
    let first_length = first.chars().count();
    let second_length = second.chars().count();
    let shorter_length = first_length.min(second_length);
    let is_number = first.starts_with(char::is_numeric);
    if shorter_length < MIN_INFLECTED_LETTERS || is_number {
        return 0.0;
    }

    let letter_pairs = first.chars().zip(second.chars());
    let stem_length = letter_pairs.take_while(|(a, b)| a == b).count();
    let needed_stem_length =
        (shorter_length - MAX_ENDING_LETTERS).clamp(MIN_INFLECTED_LETTERS, LONG_STEM_LETTERS);
    let allowed_errors = match shorter_length {
        LONG_WORD_LETTERS.. => 2,
        MIN_MISSPELLED_LETTERS.. => 1,
        _ => 0,
    };
    let is_misspelled = first_length.abs_diff(second_length) <= allowed_errors
        && strsim::osa_distance(first, second) <= allowed_errors;
    if stem_length >= needed_stem_length || is_misspelled {
        SAME_STEM
    } else if first.contains(second) || second.contains(first) {
        PART_OF_COMPOUND
    } else {
        0.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn endings_typing_errors_and_compounds_relate_words() {
        let pairs = [
            ("checking", "checked"),
            ("recieve", "receive"),
            ("rechnung", "eingangsrechnung"),
            ("send", "sand"),
            ("10001", "10002"),
        ];
        assert_eq!(
            pairs.map(|(first, second)| word_similarity(first, second)),
            [SAME_STEM, SAME_STEM, PART_OF_COMPOUND, 0.0, 0.0]
        );
    }

    #[test]
    fn names_from_programs_are_split_into_words() {
        assert_eq!(
            words_of("checkOrder_ITEM (2)"),
            ["check", "order", "item", "2"]
        );
    }
}
