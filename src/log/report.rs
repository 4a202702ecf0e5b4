//! Records what an import guessed, left out, changed or found suspicious.

use super::Remedy;
use super::objects::{Flattening, ObjectType};
use crate::support::human::{counted, listed, printable, quoted, shortened};

/// A finding shows at most this many of the rows that it is about.
const MAX_EXAMPLES: usize = 3;
const MAX_EXAMPLE_CHARS: usize = 200;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ImportReport {
    /// The choices that were made for the user, such as which column holds the case.
    pub(crate) guesses: Vec<String>,
    /// Whether dates such as 3/4/2024 were read with the month first.
    pub(crate) has_month_first_dates: bool,
    /// The warnings say what was left out, could not be read, or looks wrong.
    pub(crate) warnings: Vec<Finding>,
    /// What the remedies that the user chose have changed.
    pub(crate) changes: Vec<Finding>,
    /// The notes say how the file was read, where that is neither a guess nor a flaw.
    pub(crate) notes: Vec<String>,
    /// An object-centric log has its types here, also once it has been flattened.
    pub(crate) object_types: Vec<ObjectType>,
    pub(crate) flattened_type: Option<FlattenedType>,
    pub(crate) lines: LineIndex,
}

/// The object type whose objects are the cases of a log.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct FlattenedType {
    pub(crate) object_type: String,
    #[serde(flatten)]
    pub(crate) flattening: Flattening,
}

impl FlattenedType {
    pub(crate) fn sentence(&self) -> String {
        let name = quoted(&self.object_type);
        format!("Flattening on {name} {}", self.flattening.describe())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Finding {
    /// What was found, as in "left out 2 rows with no case".
    pub(crate) summary: String,
    /// The summary with the place of the first example, for one line of text.
    pub(crate) message: String,
    /// The number of rows or values. A finding about the whole file has none.
    pub(crate) count: Option<u64>,
    pub(crate) examples: Vec<ExampleRow>,
    /// The remedy that a warning offers, or that made a change.
    pub(crate) remedy: Option<Remedy>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ExampleRow {
    pub(crate) place: LinePlace,
    pub(crate) text: String,
}

impl Finding {
    /// Makes a finding that is about no particular row.
    pub(crate) fn general(message: impl Into<String>) -> Self {
        let message = message.into();
        Self {
            summary: message.clone(),
            message,
            ..Self::default()
        }
    }

    pub(crate) fn with_remedy(self, remedy: Remedy) -> Self {
        Self {
            remedy: Some(remedy),
            ..self
        }
    }
}

/// The words around the count in a summary such as "left out 2 rows with no case".
#[derive(Clone, Copy)]
pub(crate) struct Phrase<'a> {
    pub(crate) verb: &'a str,
    pub(crate) noun: &'a str,
    pub(crate) reason: &'a str,
}

impl<'a> Phrase<'a> {
    pub(crate) fn new(verb: &'a str, noun: &'a str, reason: &'a str) -> Self {
        Self { verb, noun, reason }
    }
}

impl ImportReport {
    /// Records a guess such as "delimiter: semicolon", unless it is already there.
    pub(crate) fn guess(&mut self, setting: &str, choice: impl std::fmt::Display) {
        push_if_new(&mut self.guesses, format!("{setting}: {choice}"));
    }

    /// Adds a warning such as "left out 2 rows with no case, the first on line 4", unless the
    /// problem never occurred.
    pub(crate) fn warn(&mut self, problems: ProblemCount, verb: &str, noun: &str, reason: &str) {
        let finding = self.finding(problems, Phrase::new(verb, noun, reason));
        self.warnings.extend(finding);
    }

    /// Adds a warning that is about no particular row, unless it is already there.
    pub(crate) fn warn_in_general(&mut self, message: impl Into<String>) {
        push_if_new(&mut self.warnings, Finding::general(message));
    }

    /// Adds a warning such as `found 2 cases with no row, such as "17"`, unless there are no names.
    pub(crate) fn warn_about_names(&mut self, names: &[String], noun: &str, reason: &str) {
        if names.is_empty() {
            return;
        }
        let count = names.len() as u64;
        let examples = listed(&names[..names.len().min(MAX_EXAMPLES)]);
        let message = format!(
            "found {} {reason}, such as {examples}",
            counted(count, noun)
        );
        self.warnings.push(Finding {
            count: Some(count),
            ..Finding::general(message)
        });
    }

    /// Adds a warning that offers a remedy, unless the problem never occurred.
    pub(crate) fn offer(&mut self, remedy: Remedy, problems: ProblemCount, phrase: Phrase<'_>) {
        if let Some(finding) = self.finding(problems, phrase) {
            self.warnings.push(finding.with_remedy(remedy));
        }
    }

    /// Says what a remedy has changed, unless it found nothing to change.
    pub(crate) fn changed(&mut self, remedy: Remedy, rows: ProblemCount, phrase: Phrase<'_>) {
        if let Some(finding) = self.finding(rows, phrase) {
            self.changes.push(finding.with_remedy(remedy));
        }
    }

    /// Adds what the report of one more file of the same log says.
    pub(crate) fn append(&mut self, next: Self) {
        self.has_month_first_dates |= next.has_month_first_dates;
        for guess in next.guesses {
            push_if_new(&mut self.guesses, guess);
        }
        for warning in next.warnings {
            push_if_new(&mut self.warnings, warning);
        }
        self.changes.extend(next.changes);
    }

    pub(crate) fn warning_messages(&self) -> Vec<String> {
        let messages = self.warnings.iter().map(|warning| warning.message.clone());
        messages.collect()
    }

    fn finding(&self, problems: ProblemCount, phrase: Phrase<'_>) -> Option<Finding> {
        let first_place = self.lines.place(problems.first()?.line);
        let Phrase { verb, noun, reason } = phrase;
        let summary = format!("{verb} {} {reason}", counted(problems.count, noun));
        let summary = summary.trim_end().to_owned();
        let examples = problems.examples.into_iter().map(|example| ExampleRow {
            place: self.lines.place(example.line),
            text: example.text,
        });
        Some(Finding {
            message: match problems.count {
                1 => format!("{summary}, on {first_place}"),
                _ => format!("{summary}, the first on {first_place}"),
            },
            summary,
            count: Some(problems.count),
            examples: examples.collect(),
            remedy: None,
        })
    }
}

fn push_if_new<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

/// Finds the file of a line. The lines of a log in several files are numbered consecutively.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LineIndex {
    files: Vec<IndexedFile>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct IndexedFile {
    name: String,
    lines_before: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LinePlace {
    /// A log that is one file needs no name here.
    pub(crate) file: Option<String>,
    pub(crate) line: u64,
}

impl LineIndex {
    pub(crate) fn add_file(&mut self, name: String, lines_before: u64) {
        self.files.push(IndexedFile { name, lines_before });
    }

    pub(crate) fn is_one_file(&self) -> bool {
        self.files.is_empty()
    }

    pub(crate) fn place(&self, line: u64) -> LinePlace {
        let file = self.files.iter().rfind(|file| file.lines_before < line);
        LinePlace {
            file: file.map(|file| file.name.clone()),
            line: line - file.map_or(0, |file| file.lines_before),
        }
    }
}

impl std::fmt::Display for LinePlace {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.file {
            Some(file) => write!(out, "line {} of {}", self.line, printable(file)),
            None => write!(out, "line {}", self.line),
        }
    }
}

/// Counts how often one problem occurs in a file, and remembers the first lines that have it.
#[derive(Clone, Debug, Default)]
pub(crate) struct ProblemCount {
    pub(crate) count: u64,
    /// These are sorted by line.
    examples: Vec<ProblemExample>,
}

#[derive(Clone, Debug)]
pub(crate) struct ProblemExample {
    pub(crate) line: u64,
    /// What the line holds. It is empty if the line alone says enough.
    pub(crate) text: String,
}

impl ProblemCount {
    /// Counts one occurrence. The lines may come in any order.
    pub(crate) fn add(&mut self, line: u64) {
        self.add_example(line, String::new);
    }

    /// Counts one occurrence. `describe` is called only if it becomes one of the examples.
    #[inline]
    pub(crate) fn add_example(&mut self, line: u64, describe: impl FnOnce() -> String) {
        self.count += 1;
        let last_kept = self.examples.get(MAX_EXAMPLES - 1);
        if last_kept.is_none_or(|last| line < last.line) {
            let text = shortened(&printable(&describe()), MAX_EXAMPLE_CHARS);
            self.keep_first([ProblemExample { line, text }]);
        }
    }

    /// Adds the occurrences that another counter has seen.
    pub(crate) fn append(&mut self, other: Self) {
        self.count += other.count;
        self.keep_first(other.examples);
    }

    pub(crate) fn first(&self) -> Option<&ProblemExample> {
        self.examples.first()
    }

    pub(crate) fn last_example_line(&self) -> u64 {
        self.examples.last().map_or(0, |example| example.line)
    }

    /// Numbers the lines as if this many came before them.
    pub(crate) fn shift_lines(&mut self, lines_before: u64) {
        for example in &mut self.examples {
            example.line += lines_before;
        }
    }

    fn keep_first(&mut self, examples: impl IntoIterator<Item = ProblemExample>) {
        self.examples.extend(examples);
        self.examples.sort_by_key(|example| example.line);
        self.examples.truncate(MAX_EXAMPLES);
    }
}
