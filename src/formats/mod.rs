//! Reads files into logs and models, and writes logs, trees and links.
//!
//! A file is recognised by its content, never by its name. Reading takes these stages:
//!
//! 1. [`pieces`] lists the files and sheets of the log. Most logs have one.
//! 2. [`source`] opens a file and unpacks gzip and zip.
//! 3. [`text`] decodes text to UTF-8, and tells XML, JSON Lines and delimited text apart.
//! 4. [`detect`] chooses the reader: [`table`], [`xes`], [`ocel`] or [`models`].
//! 5. A reader of logs fills a [`LogDraft`](draft::LogDraft), to which [`joining`] adds those of
//!    any other pieces. The draft becomes the [`EventLog`].
//!
//! `docs/architecture.md` lists the steps for adding a format.

pub(crate) mod alignment;
mod batch;
mod chunks;
mod detect;
mod draft;
mod element;
mod error;
pub(crate) mod holidays;
mod joining;
mod limits;
mod models;
mod ocel;
mod options;
#[cfg(test)]
mod piece_tests;
mod pieces;
mod preview;
#[cfg(test)]
mod quality_tests;
mod source;
mod table;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod text;
pub(crate) mod text_rows;
mod times;
pub(crate) mod writing;
mod xes;
mod xml;

use std::path::{Path, PathBuf};

use self::detect::DetectedFile;
pub(crate) use self::error::ImportError;
use self::error::ReadError;
pub(crate) use self::limits::MAX_ACTIVITIES;
pub(crate) use self::options::ImportOptions;
use self::pieces::LogPiece;
pub(crate) use self::preview::ImportPreview;
pub(crate) use self::source::is_standard_input;
use self::table::ReadRequest;
use crate::graph::Model;
use crate::log::{EventLog, ImportReport};
use crate::support::job::Job;

/// The usual extensions of readable files. They filter the file dialog and the files of an archive.
pub(crate) const EXTENSIONS: &[&str] = &[
    "xes", "mxml", "csv", "tsv", "txt", "xlsx", "xlsm", "xlsb", "xls", "ods", "parquet", "jsonl",
    "ndjson", "gz", "zip", "bpmn", "epml", "epc", "pnml", "ptml", "graphml", "xml",
];

/// The usual extensions of OCEL. In an archive, such a file often only describes the log beside it,
/// so a file with one of the [`EXTENSIONS`] is preferred.
pub(crate) const OCEL_EXTENSIONS: &[&str] = &["jsonocel", "xmlocel", "json", "sqlite", "db"];

/// A file or a folder to import.
#[derive(Clone, Debug)]
pub(crate) enum InputFile<'a> {
    File(&'a Path),
    /// The text is the name that messages give to these bytes.
    Memory(&'a str, bytes::Bytes),
}

/// A log, with the report of what its import guessed or left out.
#[derive(Debug)]
pub(crate) struct ImportedLog {
    pub(crate) log: EventLog,
    pub(crate) report: ImportReport,
}

/// What a file turned out to hold.
#[derive(Debug)]
pub(crate) enum FileContents {
    Log(Box<ImportedLog>),
    /// There is at least one diagram.
    Diagrams(Vec<Model>),
}

impl InputFile<'_> {
    pub(crate) fn read(
        &self,
        options: &ImportOptions,
        job: &Job,
    ) -> Result<FileContents, ImportError> {
        let mut contents = match &pieces::list(self, options, job)?[..] {
            [only] => read_only_piece(only, options, job)?,
            pieces => FileContents::Log(Box::new(joining::read_as_one(
                pieces,
                &self.name(),
                options,
                job,
            )?)),
        };
        if let (FileContents::Log(import), Some(path)) = (&mut contents, &options.case_table) {
            joining::join_case_table(import, path, job)?;
        }
        if let FileContents::Log(import) = &mut contents
            && options.flatten.is_some()
            && import.report.flattened_type.is_none()
        {
            let warning = "--flatten is ignored, because the log is not object-centric";
            import.report.warn_in_general(warning);
        }
        Ok(contents)
    }

    /// Reads only the first events. Returns `None` for a model and for an object-centric log,
    /// which have no columns to choose.
    pub(crate) fn preview(
        &self,
        options: &ImportOptions,
        job: &Job,
    ) -> Result<Option<ImportPreview>, ImportError> {
        let pieces = pieces::list(self, options, job)?;
        let leading =
            (pieces.len() > 1).then(|| joining::find_leading_piece(&pieces, options, job));
        let piece = &pieces[leading.as_ref().map_or(0, |leading| leading.index)];
        let data = piece.open(ReadRequest::for_events(options), job, |file| match file {
            DetectedFile::Table(table) => Ok(Some(table.preview(options))),
            DetectedFile::XmlLog(log) => log.preview(options).map(Some),
            DetectedFile::Objects(_) | DetectedFile::Model { .. } => Ok(None),
        });
        let data = data.map_err(|error| piece.error(error))?;
        let Some(data) = data else {
            return Ok(None);
        };
        let mut preview = data.into_preview(|error| piece.error(error));
        if let Some(leading) = &leading
            && let Err(error) =
                joining::preview_pieces(&mut preview, &pieces, leading, options, job)
        {
            preview.problem.get_or_insert(error);
        }
        if let Err(error) = joining::preview_case_table(&mut preview, options, job) {
            preview.problem.get_or_insert(error);
        }
        Ok(Some(preview))
    }

    /// Returns the sheets of a workbook, or the files of an archive that has several.
    pub(crate) fn sheet_names(&self, job: &Job) -> Vec<String> {
        let pieces = pieces::list(self, &ImportOptions::default(), job).unwrap_or_default();
        pieces
            .first()
            .map(|piece| piece.sheet_names(job))
            .unwrap_or_default()
    }

    fn name(&self) -> String {
        match self {
            Self::File(path) => display_name(path),
            Self::Memory(name, _) => (*name).to_owned(),
        }
    }
}

fn read_only_piece(
    piece: &LogPiece,
    options: &ImportOptions,
    job: &Job,
) -> Result<FileContents, ImportError> {
    let contents = piece.open(ReadRequest::for_events(options), job, |file| {
        let draft = match file {
            DetectedFile::Table(table) => table.read_events(options, job)?,
            DetectedFile::XmlLog(log) => log.read(options)?,
            DetectedFile::Objects(file) => {
                return Ok(FileContents::Log(Box::new(file.read(options, job)?)));
            }
            DetectedFile::Model { root, xml } => {
                return models::read(root, xml).map(FileContents::Diagrams);
            }
        };
        Ok(FileContents::Log(Box::new(draft.into_log(options, job)?)))
    });
    contents.map_err(|error| piece.error(error))
}

/// Returns what messages call the file at a path.
pub(crate) fn display_name(path: &Path) -> String {
    match is_standard_input(path) {
        true => "standard input".to_owned(),
        false => path.display().to_string(),
    }
}

/// Returns every file that reading the log at `path` with these options would open.
pub(crate) fn input_files(path: Option<&PathBuf>, options: &ImportOptions) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in path.into_iter().chain(options.other_files()) {
        match pieces::folder_files(path, options) {
            Ok(in_folder) => files.extend(in_folder),
            Err(_) => files.push(path.clone()),
        }
    }
    files
}
