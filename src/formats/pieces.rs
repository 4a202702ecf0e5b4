//! Lists the files and sheets that together hold one log.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::io;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use percent_encoding::percent_decode_str;

use super::detect::{self, DetectedFile};
use super::source::{ByteSource, MemberChoice, has_readable_extension, is_document};
use super::table::ReadRequest;
use super::{ImportError, ImportOptions, InputFile, ReadError, display_name};
use crate::log::Remedy;
use crate::support::human::quoted;
use crate::support::job::Job;
use crate::support::whole_file::is_same_file;

/// One file, one sheet of a workbook, or one file in an archive.
#[derive(Clone)]
pub(super) struct LogPiece {
    source: ByteSource,
    /// The file's path, for errors.
    file: String,
    /// The file's name without its folder.
    file_name: String,
    sheet: Option<String>,
    /// Whether the piece was only found in a folder or a workbook, and may hold something else.
    pub(super) is_optional: bool,
    pub(super) partition: Vec<PartitionValue>,
}

/// Spark, Hive and pandas leave a column out of the files, and name their folders `region=North`.
#[derive(Clone)]
pub(super) struct PartitionValue {
    pub(super) key: String,
    pub(super) value: String,
}

impl PartitionValue {
    fn of_folder(name: &OsStr) -> Option<Self> {
        let (key, value) = name.to_str()?.split_once('=')?;
        let [key, value] =
            [key, value].map(|text| percent_decode_str(text).decode_utf8_lossy().into_owned());
        (value != "__HIVE_DEFAULT_PARTITION__").then_some(Self { key, value })
    }
}

impl LogPiece {
    pub(super) fn of_file(path: &Path) -> Result<Self, ImportError> {
        let file = display_name(path);
        let file_name = path.file_name().map(|name| display_name(name.as_ref()));
        Ok(Self {
            source: ByteSource::of_file(path).map_err(|error| error.in_file(&file))?,
            file_name: file_name.unwrap_or_else(|| file.clone()),
            file,
            partition: Vec::new(),
            sheet: None,
            is_optional: false,
        })
    }

    /// Returns what a report calls the piece among others.
    pub(super) fn name(&self) -> String {
        match &self.sheet {
            Some(sheet) => format!("{} in {}", quoted(sheet), self.file_name),
            None => self.file_name.clone(),
        }
    }

    /// Detects the format, and passes the file to `read`.
    pub(super) fn open<T>(
        &self,
        request: ReadRequest<'_>,
        job: &Job,
        read: impl Fn(DetectedFile<'_>) -> Result<T, ReadError>,
    ) -> Result<T, ReadError> {
        let choice = self
            .sheet
            .as_deref()
            .map_or(MemberChoice::Automatic, MemberChoice::Named);
        detect::open(&self.source, choice, request, job, &read)
    }

    /// Adds the file's name to an error of a log that has no other piece.
    pub(super) fn error(&self, error: ReadError) -> ImportError {
        error.in_file(&self.file)
    }

    /// Adds the names of the file and the sheet to an error of one of several pieces.
    pub(super) fn error_among_others(&self, error: ReadError) -> ImportError {
        let place = match &self.sheet {
            Some(sheet) => format!("{} in {}", quoted(sheet), self.file),
            None => self.file.clone(),
        };
        error.in_file(place).with_file_in_detail(&self.name())
    }

    pub(super) fn sheet_names(&self, job: &Job) -> Vec<String> {
        // A file that can't be opened gives its error when it is read.
        detect::sheet_names(&self.source, job).unwrap_or_default()
    }

    fn with_sheet(&self, sheet: &str, is_optional: bool) -> Self {
        Self {
            sheet: Some(sheet.to_owned()),
            is_optional: self.is_optional || is_optional,
            ..self.clone()
        }
    }

    /// Returns a piece for each sheet that the options choose. A further file need not have the
    /// sheets that were chosen in the first.
    fn split_into_sheets(self, options: &ImportOptions, is_first: bool, job: &Job) -> Vec<Self> {
        let mut chosen = options.sheets();
        let reads_all = options.remedies.contains(&Remedy::AllSheets);
        if reads_all {
            chosen = self.sheet_names(job);
        } else if !chosen.is_empty() && (!is_first || chosen.len() > 1) {
            let names = self.sheet_names(job);
            chosen.retain(|sheet| names.contains(sheet) || (is_first && !names.is_empty()));
        }
        if chosen.is_empty() {
            return vec![self];
        }
        let is_optional = reads_all && chosen.len() > 1;
        chosen
            .iter()
            .map(|sheet| self.with_sheet(sheet, is_optional))
            .collect()
    }
}

/// Returns the whole files that a path stands for. There is at least one.
pub(super) fn files_at(path: &Path, options: &ImportOptions) -> Result<Vec<LogPiece>, ImportError> {
    if !path.is_dir() {
        return Ok(vec![LogPiece::of_file(path)?]);
    }
    let in_folder = |error: ReadError| error.in_file(path.display());
    let paths = folder_files(path, options).map_err(|error| in_folder(error.into()))?;
    if paths.is_empty() {
        return Err(in_folder(ReadError::new(
            "it is a folder with no file of events in it",
        )));
    }
    let mut pieces = Vec::new();
    for file in &paths {
        let mut piece = LogPiece::of_file(file)?;
        piece.is_optional = paths.len() > 1;
        let subfolders = file.strip_prefix(path).ok().and_then(Path::parent);
        piece.partition = subfolders
            .into_iter()
            .flatten()
            .filter_map(PartitionValue::of_folder)
            .collect();
        pieces.push(piece);
    }
    Ok(pieces)
}

/// Returns the pieces of a log in the order in which they are read. There is at least one.
pub(super) fn list(
    input: &InputFile<'_>,
    options: &ImportOptions,
    job: &Job,
) -> Result<Vec<LogPiece>, ImportError> {
    let mut files = match input {
        InputFile::File(path) => files_at(path, options)?,
        InputFile::Memory(name, bytes) => vec![LogPiece {
            source: ByteSource::Memory(bytes.clone()),
            file: (*name).to_owned(),
            file_name: (*name).to_owned(),
            partition: Vec::new(),
            sheet: None,
            is_optional: false,
        }],
    };
    for path in &options.append {
        files.extend(files_at(path, options)?);
    }
    refuse_repeats(&files)?;
    use_paths_for_equal_names(&mut files);
    let mut pieces = Vec::new();
    for (index, file) in files.into_iter().enumerate() {
        let is_first = index == 0 && !file.is_optional;
        pieces.extend(file.split_into_sheets(options, is_first, job));
    }
    Ok(pieces)
}

/// A file that is read twice would double its events.
fn refuse_repeats(files: &[LogPiece]) -> Result<(), ImportError> {
    let mut seen = BTreeSet::new();
    for piece in files {
        if let ByteSource::File(path) = &piece.source
            && !seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone()))
        {
            let error = ReadError::new("it is part of the log twice");
            return Err(piece.error_among_others(
                error.with_option_help("name each file once", "Remove it from the further files."),
            ));
        }
    }
    Ok(())
}

fn use_paths_for_equal_names(files: &mut [LogPiece]) {
    let names: BTreeSet<&String> = files.iter().map(|piece| &piece.file_name).collect();
    if names.len() < files.len() {
        for piece in files {
            piece.file_name.clone_from(&piece.file);
        }
    }
}

/// Returns the files in a folder and its subfolders that may hold events, in the order of their
/// paths. Hidden files, documents, checksums and the case table are not among them.
pub(super) fn folder_files(folder: &Path, options: &ImportOptions) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    let mut folders = vec![folder.to_owned()];
    while let Some(folder) = folders.pop() {
        for entry in folder.read_dir()? {
            let entry = entry?;
            let name = entry.file_name().to_string_lossy().into_owned();
            // Spark marks a finished export with _SUCCESS, and Excel an open file with ~$.
            let is_marker = name.starts_with('_') && !has_readable_extension(&name);
            if name.starts_with(['.', '~']) || is_marker || is_document(&name) {
                continue;
            }
            let path = entry.path();
            let is_case_table = options
                .case_table
                .as_ref()
                .is_some_and(|table| is_same_file(table, &path));
            // The type of an entry doesn't follow links, which could lead in a circle.
            if entry.file_type()?.is_dir() {
                folders.push(path);
            } else if path.is_file() && !is_case_table {
                files.push(path);
            }
        }
    }
    // The order decides ties between events, so it must not depend on the system's separator.
    let with_slashes = |path: &Path| path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    files.sort_by_cached_key(|path| with_padded_numbers(&with_slashes(path)));
    Ok(files)
}

/// Pads each number with zeros, so that part 2 sorts before part 10.
fn with_padded_numbers(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    let mut padded = String::new();
    for run in characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        let width = if run[0].is_ascii_digit() { 20 } else { 0 };
        padded.push_str(&format!("{:0>width$}", String::from_iter(run)));
    }
    padded
}
