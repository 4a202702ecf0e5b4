//! Reads files into logs and models, and writes logs, trees and links.
//!
//! A file is recognised by its content, never by its name. Reading takes these stages:
//!
//! 1. [`source`] opens the file and unpacks gzip and zip.
//! 2. [`text`] decodes text to UTF-8, and tells XML from delimited text.
//! 3. [`detect`] chooses the reader: [`table`], [`xes`] or [`models`].
//! 4. A reader of logs fills an [`EventBatch`](batch::EventBatch), which becomes the [`EventLog`].
//!
//! `docs/architecture.md` lists the steps for adding a format.

pub(crate) mod alignment;
mod batch;
mod chunks;
mod detect;
mod element;
mod error;
mod limits;
mod models;
mod options;
mod preview;
mod source;
mod table;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod text;
mod times;
pub(crate) mod writing;
mod xes;
mod xml;

use std::path::Path;

use self::detect::DetectedFile;
pub(crate) use self::error::ImportError;
use self::error::ReadError;
pub(crate) use self::options::ImportOptions;
pub(crate) use self::preview::ImportPreview;
use self::source::ByteSource;
use crate::graph::Model;
use crate::log::{EventLog, ImportReport};
use crate::support::job::Job;

/// The usual extensions of readable files. They filter the file dialog and the files of an archive.
pub(crate) const EXTENSIONS: &[&str] = &[
    "xes", "mxml", "csv", "tsv", "txt", "xlsx", "xlsm", "xlsb", "xls", "ods", "parquet", "gz",
    "zip", "bpmn", "epml", "epc", "pnml", "ptml", "graphml", "xml",
];

/// A file to import.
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
        self.open(options, job, |file| {
            Ok(match file {
                DetectedFile::Table(table) => {
                    FileContents::Log(Box::new(table.read(options, job)?))
                }
                DetectedFile::XmlLog(log) => FileContents::Log(Box::new(log.read(options, job)?)),
                DetectedFile::Model { root, xml } => {
                    FileContents::Diagrams(models::read(root, xml)?)
                }
            })
        })
    }

    /// Reads only the first events. Returns `None` if the file holds a model.
    pub(crate) fn preview(
        &self,
        options: &ImportOptions,
        job: &Job,
    ) -> Result<Option<ImportPreview>, ImportError> {
        let data = self.open(options, job, |file| match file {
            DetectedFile::Table(table) => Ok(Some(table.preview(options))),
            DetectedFile::XmlLog(log) => log.preview(options).map(Some),
            DetectedFile::Model { .. } => Ok(None),
        })?;
        Ok(data.map(|data| data.into_preview(options, &self.name())))
    }

    fn name(&self) -> String {
        match self {
            Self::File(path) => path.display().to_string(),
            Self::Memory(name, _) => (*name).to_owned(),
        }
    }

    /// Detects the format, passes the file to `read`, and adds the file's name to any error.
    fn open<T>(
        &self,
        options: &ImportOptions,
        job: &Job,
        read: impl Fn(DetectedFile<'_>) -> Result<T, ReadError>,
    ) -> Result<T, ImportError> {
        let source = match self {
            Self::File(path) => ByteSource::of_file(path),
            Self::Memory(_, bytes) => Ok(ByteSource::Memory(bytes.clone())),
        };
        source
            .and_then(|source| detect::open(&source, options, job, &read))
            .map_err(|error| error.in_file(self.name()))
    }
}
