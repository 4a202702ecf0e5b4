//! A file that has been read, with all that it takes to read it the same way again.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Diagram, Document, Subject};
use crate::formats::{self, FileContents, ImportError, ImportOptions, InputFile};
use crate::support::human::counted;
use crate::support::job::Job;
use crate::support::timings::Timings;

const SAMPLE: &[u8] = include_bytes!("../../assets/invoices.csv.gz");

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum FileOrigin {
    Sample,
    File(PathBuf),
}

#[derive(Debug)]
pub(crate) struct OpenFile {
    pub(crate) origin: FileOrigin,
    pub(crate) options: ImportOptions,
    pub(crate) fingerprint: Option<Fingerprint>,
    /// A file holds one log, or at least one diagram.
    pub(crate) subjects: Vec<Subject>,
}

/// A fingerprint shows that a file has changed. Its date would also change when it is only copied.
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

    pub(crate) fn input(&self) -> InputFile<'_> {
        match self {
            Self::Sample => InputFile::Memory("the sample", bytes::Bytes::from_static(SAMPLE)),
            Self::File(path) => InputFile::File(path),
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
        if !self.can_be_read_again() {
            return None;
        }
        let mut summed = flate2::CrcWriter::new(io::sink());
        let mut bytes = 0;
        if *self == Self::Sample {
            bytes += io::copy(&mut { SAMPLE }, &mut summed).ok()?;
        }
        for path in formats::input_files(self.path(), options) {
            let file = File::open(Some(path).filter(|path| path.is_file())?).ok()?;
            bytes += io::copy(
                &mut io::BufReader::with_capacity(1 << 18, file),
                &mut summed,
            )
            .ok()?;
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
        let subjects = match timings.measure("import", || origin.input().read(&options, job))? {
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
}
