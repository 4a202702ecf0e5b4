//! A file that has been read, with all that it takes to read it the same way again.

use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Diagram, Document, Subject};
use crate::formats::{FileContents, ImportError, ImportOptions, InputFile};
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
            Self::File(path) => path
                .file_name()
                .unwrap_or(path.as_os_str())
                .to_string_lossy()
                .into_owned(),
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
        self.path().is_none_or(|path| path.is_file())
    }

    fn fingerprint(&self) -> Option<Fingerprint> {
        let bytes: Box<dyn Read> = match self {
            Self::Sample => Box::new(SAMPLE),
            Self::File(_) if !self.can_be_read_again() => return None,
            Self::File(path) => Box::new(std::fs::File::open(path).ok()?),
        };
        let mut summed = io::BufReader::with_capacity(1 << 18, flate2::CrcReader::new(bytes));
        let bytes = io::copy(&mut summed, &mut io::sink()).ok()?;
        Some(Fingerprint {
            bytes,
            crc32: summed.get_ref().crc().sum(),
        })
    }
}

impl OpenFile {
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
            fingerprint: origin.fingerprint(),
            origin,
            options,
            subjects,
        })
    }
}
