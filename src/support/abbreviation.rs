//! Shortens names so that they still differ from each other.

use std::collections::BTreeMap;

/// Besides a space, each of these characters ends a word of a name.
pub(crate) const WORD_SEPARATORS: &str = "_-/+:";
/// Words keep their separators only if each of them can keep this many letters.
const MIN_LETTERS_WITH_SEPARATORS: usize = 3;
/// After this many tries to tell two names apart by more letters, they are numbered.
const MAX_ROUNDS: usize = 6;
/// A word such as "Analyse" or "Assign" is not cut to one of these.
const RUDE_STEMS: [&str; 5] = ["anal", "ass", "cum", "sex", "tit"];

/// A name, and the number of characters that there is space for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NameToShorten<'a> {
    pub(crate) name: &'a str,
    pub(crate) max_chars: usize,
}

/// Returns a short form of each name. Different names get different forms, even if that takes more
/// characters than they have space for.
pub(crate) fn abbreviate_all(names: &[NameToShorten<'_>]) -> Vec<String> {
    let mut split: Vec<SplitName> = names.iter().map(|&name| SplitName::new(name)).collect();
    let mut forms: Vec<String> = split.iter().map(SplitName::short_form).collect();
    for _ in 0..MAX_ROUNDS {
        for group in clashes(names, &forms) {
            let shared_words = shared_word_count(&group, &split);
            let shared_letters = shared_letter_count(&group, &split, shared_words);
            for member in group {
                split[member].require(shared_words, shared_letters + 1);
                forms[member] = split[member].short_form();
            }
        }
    }
    // What is left differs only in separators or capitals, or clashes by chance again and again.
    while let groups @ [_, ..] = clashes(names, &forms).as_slice() {
        for group in groups {
            for (number, &member) in (1..).zip(group) {
                forms[member] += &format!(" ({number})");
            }
        }
    }
    forms
}

/// Returns the groups of indices whose forms are equal although their names are not.
fn clashes(names: &[NameToShorten<'_>], forms: &[String]) -> Vec<Vec<usize>> {
    let mut groups: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    for (index, form) in forms.iter().enumerate() {
        groups.entry(form).or_default().push(index);
    }
    let has_other_name = |group: &Vec<usize>| {
        group
            .iter()
            .any(|&member| names[member].name != names[group[0]].name)
    };
    groups.into_values().filter(has_other_name).collect()
}

/// Returns how many words all names of the group begin with.
fn shared_word_count(group: &[usize], names: &[SplitName]) -> usize {
    let first = &names[group[0]];
    let is_shared = |&word: &usize| {
        group
            .iter()
            .all(|&member| names[member].letters_of(word) == first.letters_of(word))
    };
    (0..first.words.len()).take_while(is_shared).count()
}

/// Returns how many letters one word begins with in all names of the group.
fn shared_letter_count(group: &[usize], names: &[SplitName], word: usize) -> usize {
    let first = names[group[0]].letters_of(word);
    let is_shared = |&letter: &usize| {
        let mut words = group.iter().map(|&member| names[member].letters_of(word));
        words.all(|letters| letters.get(letter) == first.get(letter))
    };
    (0..first.len()).take_while(is_shared).count()
}

struct NameWord {
    letters: Vec<char>,
    /// The separator that follows the word.
    separator: Option<char>,
    /// The short form keeps at least this many letters.
    required: usize,
}

impl NameWord {
    /// Returns the first `length` letters, or one fewer if those would be a rude word.
    fn stem(&self, length: usize) -> &[char] {
        let stem = &self.letters[..length];
        let is_cut = self.required < length && length < self.letters.len();
        if is_cut && RUDE_STEMS.contains(&String::from_iter(stem).to_lowercase().as_str()) {
            return &stem[..length - 1];
        }
        stem
    }
}

struct SplitName {
    words: Vec<NameWord>,
    /// The name itself is its short form if it fits.
    whole: Option<String>,
    max_chars: usize,
}

impl SplitName {
    fn new(NameToShorten { name, max_chars }: NameToShorten<'_>) -> Self {
        let is_separator =
            |letter: char| letter.is_whitespace() || WORD_SEPARATORS.contains(letter);
        let mut words = Vec::new();
        for piece in name.split_inclusive(is_separator) {
            let letters: Vec<char> = piece.trim_end_matches(is_separator).chars().collect();
            // The start of a number would read as another number.
            let is_number = letters.iter().all(char::is_ascii_digit);
            if !letters.is_empty() {
                words.push(NameWord {
                    separator: piece.chars().last().filter(|&last| is_separator(last)),
                    required: if is_number { letters.len() } else { 0 },
                    letters,
                });
            }
        }
        let fits = name.chars().count() <= max_chars || words.is_empty();
        Self {
            words,
            whole: fits.then(|| name.to_owned()),
            max_chars,
        }
    }

    fn letters_of(&self, word: usize) -> &[char] {
        self.words.get(word).map_or(&[], |word| &word.letters)
    }

    fn require(&mut self, word: usize, letters: usize) {
        if let Some(word) = self.words.get_mut(word) {
            word.required = word.required.max(letters).min(word.letters.len());
        }
    }

    fn short_form(&self) -> String {
        if let Some(whole) = &self.whole {
            return whole.clone();
        }
        let separator_count = self.words.len() - 1;
        let min_letters = |word: &NameWord| {
            word.required
                .max(MIN_LETTERS_WITH_SEPARATORS)
                .min(word.letters.len())
        };
        let needed = self.words.iter().map(min_letters).sum::<usize>() + separator_count;
        let has_separators = needed <= self.max_chars;
        let space = self.max_chars - if has_separators { separator_count } else { 0 };

        let mut form = String::new();
        for (index, (word, length)) in self.words.iter().zip(self.word_lengths(space)).enumerate() {
            let Some((&initial, rest)) = word.stem(length).split_first() else {
                continue;
            };
            if has_separators {
                form.push(initial);
                form.extend(rest);
                form.extend(word.separator.filter(|_| index < separator_count));
            } else {
                // A capital shows where a word begins.
                form.extend(initial.to_uppercase());
                form.extend(rest.iter().flat_map(|letter| letter.to_lowercase()));
            }
        }
        form
    }

    /// Shares the space out evenly, after the required letters. The first words get any left over.
    fn word_lengths(&self, space: usize) -> Vec<usize> {
        let mut lengths: Vec<usize> = self.words.iter().map(|word| word.required).collect();
        let mut space_left = space.saturating_sub(lengths.iter().sum());
        for wanted in 1..=space {
            for (length, word) in lengths.iter_mut().zip(&self.words) {
                if space_left > 0 && *length < wanted.min(word.letters.len()) {
                    *length += 1;
                    space_left -= 1;
                }
            }
        }
        lengths
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    fn abbreviate(names: &[&str], max_chars: usize) -> Vec<String> {
        let names = names.iter().map(|name| NameToShorten { name, max_chars });
        abbreviate_all(&Vec::from_iter(names))
    }

    #[test]
    fn a_short_form_keeps_something_of_every_word() {
        assert_eq!(abbreviate(&["Receive reminder"], 16), ["Receive reminder"]);
        assert_eq!(abbreviate(&["Receive reminder"], 9), ["Rece remi"]);
        assert_eq!(abbreviate(&["Match with order"], 6), ["MaWiOr"]);
        assert_eq!(abbreviate(&["01_HOOFD_010"], 7), ["01Ho010"]);
        assert_eq!(abbreviate(&["Analyze request"], 9), ["Ana requ"]);
    }

    #[test]
    fn names_with_the_same_initials_get_the_letters_that_tell_them_apart() {
        let names = [
            "Analyze Request for Quotation",
            "Amend Request for Quotation",
        ];
        assert_eq!(abbreviate(&names, 4), ["AnRF", "AmRF"]);
        assert_eq!(abbreviate(&names, 5), ["AnRFQ", "AmRFQ"]);
    }

    #[test]
    fn different_names_never_share_a_form() {
        for seed in 0..300 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut random_name = || -> String {
                let length = rng.usize(..14);
                (0..length)
                    .filter_map(|_| rng.choice(['a', 'a', 'A', 'b', 'ß', '1', ' ', '_']))
                    .collect()
            };
            let names: BTreeSet<String> = (0..40).map(|_| random_name()).collect();
            let names = Vec::from_iter(names.iter().map(String::as_str));
            let forms = BTreeSet::from_iter(abbreviate(&names, seed as usize % 9));
            assert_eq!(forms.len(), names.len(), "seed {seed}");
        }
    }
}
