//! Records what an import guessed, left out or could not read.

use crate::support::human;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ImportReport {
    /// The choices that were made for the user, such as which column holds the case.
    pub(crate) guesses: Vec<String>,
    /// The warnings say what was left out or could not be read.
    pub(crate) warnings: Vec<String>,
}

impl ImportReport {
    /// Records a guess such as "delimiter: semicolon", unless it is already there.
    pub(crate) fn guess(&mut self, setting: &str, choice: impl std::fmt::Display) {
        let guess = format!("{setting}: {choice}");
        if !self.guesses.contains(&guess) {
            self.guesses.push(guess);
        }
    }

    /// Adds a warning such as "left out 2 rows with no case, the first on line 4", unless the
    /// problem never occurred.
    pub(crate) fn warn(&mut self, problems: ProblemCount, verb: &str, noun: &str, reason: &str) {
        let Some(line) = problems.first_line else {
            return;
        };
        let summary = format!("{verb} {} {reason}", human::counted(problems.count, noun));
        let summary = summary.trim_end();
        self.warnings.push(match problems.count {
            1 => format!("{summary}, on line {line}"),
            _ => format!("{summary}, the first on line {line}"),
        });
    }
}

/// Counts how often one problem occurs in a file, and remembers the first line that has it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ProblemCount {
    pub(crate) count: u64,
    first_line: Option<u64>,
}

impl ProblemCount {
    /// Adds the occurrences that another counter has seen.
    pub(crate) fn append(&mut self, other: Self) {
        self.count += other.count;
        self.first_line = self.first_line.into_iter().chain(other.first_line).min();
    }

    /// Counts one occurrence. The lines may come in any order.
    pub(crate) fn add(&mut self, line: u64) {
        self.count += 1;
        self.first_line = Some(self.first_line.map_or(line, |first| first.min(line)));
    }
}
