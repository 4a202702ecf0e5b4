//! A file that has been read, with all that it takes to read it the same way again.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Diagram, Document, Subject};
use crate::filter::{Filter, Filters};
use crate::formats::{self, FileContents, ImportError, ImportOptions, ImportPreview, InputFile};
use crate::server::{ServerError, ServerTable};
use crate::support::human::counted;
use crate::support::job::Job;
use crate::support::timings::Timings;

const SAMPLE: &[u8] = include_bytes!("../../assets/invoices.csv.gz");
const READ_BUFFER_BYTES: usize = 256 * 1024;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum FileOrigin {
    Sample,
    File(PathBuf),
    /// The log stays on its server.
    Server(ServerTable),
    /// The cases of a table that these filters keep are read into memory.
    Brought {
        table: ServerTable,
        filters: Filters,
    },
}

/// What an origin's rows are read from.
enum OriginInput<'a> {
    File(InputFile<'a>),
    Table(&'a ServerTable),
}

#[derive(Debug)]
pub(crate) struct OpenFile {
    pub(crate) origin: FileOrigin,
    pub(crate) options: ImportOptions,
    pub(crate) fingerprint: Option<Fingerprint>,
    /// A file holds one log, or at least one diagram.
    pub(crate) subjects: Vec<Subject>,
}

/// A fingerprint shows that a file has changed. The file's date would not do, since copying alone
/// changes that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Fingerprint {
    bytes: u64,
    crc32: u32,
}

impl FileOrigin {
    pub(crate) fn name(&self) -> String {
        match self {
            Self::Sample => "Invoices (sample)".to_owned(),
            Self::File(path) => formats::display_name(path.file_name().map_or(path, Path::new)),
            Self::Server(table) => table.name.table.clone(),
            Self::Brought { table, filters } => {
                let mut conditions = filters.clone();
                conditions.retain(Filter::chooses_cases);
                let summaries = conditions.summaries();
                let cases = if summaries.is_empty() {
                    "all cases".to_owned()
                } else {
                    summaries.join(", ")
                };
                format!("{} ({cases})", table.name.table)
            }
        }
    }

    /// Returns the name, and says if the log is flattened or has events from further files.
    pub(crate) fn title(&self, options: &ImportOptions) -> String {
        if let Some(object_type) = &options.flatten {
            return format!("{} by {object_type}", self.name());
        }
        match &options.append[..] {
            [] => self.name(),
            [only] => format!("{} + {}", self.name(), Self::File(only.clone()).name()),
            several => format!(
                "{} + {}",
                self.name(),
                counted(several.len() as u64, "file")
            ),
        }
    }

    fn input(&self) -> OriginInput<'_> {
        match self {
            Self::Sample => OriginInput::File(InputFile::Memory(
                "the sample",
                bytes::Bytes::from_static(SAMPLE),
            )),
            Self::File(path) => OriginInput::File(InputFile::File(path)),
            Self::Server(table) | Self::Brought { table, .. } => OriginInput::Table(table),
        }
    }

    pub(crate) fn server_table(&self) -> Option<&ServerTable> {
        match self.input() {
            OriginInput::File(_) => None,
            OriginInput::Table(table) => Some(table),
        }
    }

    /// Returns the first rows as the options would read them, unless the format has no rows.
    pub(crate) fn preview(
        &self,
        options: &ImportOptions,
        job: &Job,
    ) -> Result<Option<ImportPreview>, ImportError> {
        match self.input() {
            OriginInput::File(file) => file.preview(options, job),
            OriginInput::Table(table) => Ok(Some(table.preview(options, job)?)),
        }
    }

    pub(crate) fn sheet_names(&self, job: &Job) -> Vec<String> {
        match self.input() {
            OriginInput::File(file) => file.sheet_names(job),
            OriginInput::Table(_) => Vec::new(),
        }
    }

    pub(crate) fn path(&self) -> Option<&PathBuf> {
        if let Self::File(path) = self {
            Some(path)
        } else {
            None
        }
    }

    /// A pipe can be read only once.
    pub(crate) fn can_be_read_again(&self) -> bool {
        let is_stored = |path: &PathBuf| path.is_file() || path.is_dir();
        self.path()
            .is_none_or(|path| is_stored(path) && !formats::is_standard_input(path))
    }

    /// The fingerprint of a log in several files is that of all their bytes in a row.
    fn fingerprint(&self, options: &ImportOptions) -> Option<Fingerprint> {
        if !self.can_be_read_again() || self.server_table().is_some() {
            return None;
        }
        let mut summed = flate2::CrcWriter::new(io::sink());
        let mut bytes = 0;
        if *self == Self::Sample {
            let mut reader = SAMPLE;
            bytes += io::copy(&mut reader, &mut summed).ok()?;
        }
        for path in formats::input_files(self.path(), options) {
            if !path.is_file() {
                return None;
            }
            let file = File::open(path).ok()?;
            let mut reader = io::BufReader::with_capacity(READ_BUFFER_BYTES, file);
            bytes += io::copy(&mut reader, &mut summed).ok()?;
        }
        Some(Fingerprint {
            bytes,
            crc32: summed.crc().sum(),
        })
    }
}

impl OpenFile {
    /// Returns every file that this was read from.
    pub(crate) fn input_files(&self) -> Vec<PathBuf> {
        formats::input_files(self.origin.path(), &self.options)
    }

    /// Reads a file. `remark` is added to the guesses in a log's report.
    pub(crate) fn read(
        origin: FileOrigin,
        options: ImportOptions,
        remark: Option<&str>,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Self, ImportError> {
        let file = match origin.input() {
            OriginInput::File(file) => file,
            OriginInput::Table(table) => {
                return Ok(Self::read_table(&origin, table, &options, job, timings)?);
            }
        };
        let subjects = match timings.measure("import", || file.read(&options, job))? {
            FileContents::Log(mut import) => {
                import.report.guesses.extend(remark.map(str::to_owned));
                vec![Subject::Log(Arc::new(Document::new(*import, timings)))]
            }
            FileContents::Diagrams(models) => Diagram::all_of(models)
                .into_iter()
                .map(Subject::Model)
                .collect(),
        };
        Ok(Self {
            fingerprint: origin.fingerprint(&options),
            origin,
            options,
            subjects,
        })
    }

    /// A server gives other first rows each time, so the options keep all that was guessed from them.
    fn read_table(
        origin: &FileOrigin,
        table: &ServerTable,
        options: &ImportOptions,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Self, ServerError> {
        let opened = timings.measure("import", || table.open(options, job))?;
        let options = opened.log.options.clone();
        let document = match origin {
            FileOrigin::Brought { filters, .. } => {
                Document::new(opened.log.bring(filters, job)?, timings)
            }
            _ => Document::of_server(opened, job, timings)?,
        };
        document.count_server_facets(job)?;
        Ok(Self {
            origin: origin.clone(),
            options,
            fingerprint: None,
            subjects: vec![Subject::Log(Arc::new(document))],
        })
    }
}
