//! What an import guessed, left out or could not read.

use crate::support::human;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Report {
    /// Choices made for the user, such as which column holds the case.
    pub(crate) guesses: Vec<String>,
    /// What was left out or could not be read.
    pub(crate) warnings: Vec<String>,
}

impl Report {
    pub(crate) fn guess(&mut self, what: &str, choice: impl std::fmt::Display) {
        let guess = format!("{what}: {choice}");
        if !self.guesses.contains(&guess) {
            self.guesses.push(guess);
        }
    }

    /// Adds, unless the tally is empty: "left out 2 rows with no case, the first on line 4".
    pub(crate) fn warn(&mut self, tally: Tally, verb: &str, noun: &str, reason: &str) {
        if let Some(line) = tally.first_line {
            let place = if tally.count == 1 {
                "on"
            } else {
                "the first on"
            };
            let what = format!("{verb} {} {reason}", human::counted(tally.count, noun));
            self.warnings
                .push(format!("{}, {place} line {line}", what.trim_end()));
        }
    }
}

/// How often one thing went wrong, and where first.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) count: u64,
    first_line: Option<u64>,
}

impl Tally {
    pub(crate) fn append(&mut self, other: Self) {
        self.count += other.count;
        self.first_line = self.first_line.into_iter().chain(other.first_line).min();
    }

    pub(crate) fn add(&mut self, line: u64) {
        self.count += 1;
        self.first_line = Some(self.first_line.map_or(line, |first| first.min(line)));
    }
}
