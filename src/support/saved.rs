//! Reads and writes the JSON files that users save. Each names its format and version, as in
//! `plumbline-filters/1`.

use std::io::Read;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{human, whole_file};

/// No more than this is read of a file. Anything larger is some other kind of file.
const MAX_FILE_BYTES: u64 = 256 << 20;
/// A file is recognised by a format name within this many bytes of its start.
const SNIFFED_BYTES: u64 = 200;

pub(crate) struct SavedFormat {
    pub(crate) name: &'static str,
    /// The newest version. Every earlier one is still read.
    pub(crate) version: u32,
    /// What messages call such a file, as in "a file of filters".
    pub(crate) what: &'static str,
}

/// The one field that is read before the version is known.
#[derive(Deserialize)]
struct FormatField {
    format: Option<String>,
}

#[derive(Serialize)]
struct WithFormatField<'a, T> {
    format: String,
    #[serde(flatten)]
    content: &'a T,
}

#[derive(Debug, thiserror::Error)]
#[error("can't read {}: {cause}", .path.display())]
pub(crate) struct SavedFileError {
    path: PathBuf,
    cause: String,
}

impl SavedFileError {
    pub(crate) fn new(path: &Path, cause: impl ToString) -> Self {
        Self {
            path: path.to_owned(),
            cause: cause.to_string(),
        }
    }
}

impl SavedFormat {
    /// Returns whether the file says near its start that it has this format, in any version.
    pub(crate) fn is_format_of(&self, path: &Path) -> bool {
        let marker = format!("\"{}/", self.name);
        path.is_file()
            && read_start(path, SNIFFED_BYTES)
                .is_ok_and(|text| text.trim_start().starts_with('{') && text.contains(&marker))
    }

    pub(crate) fn read<T: DeserializeOwned>(&self, path: &Path) -> Result<T, SavedFileError> {
        let text = read_text(path).map_err(|error| SavedFileError::new(path, error))?;
        self.parse(&text)
            .map_err(|cause| SavedFileError::new(path, cause))
    }

    pub(crate) fn write(&self, path: &Path, content: &impl Serialize) -> std::io::Result<()> {
        self.write_as(self.version, path, content)
    }

    /// Content that uses nothing new is written in an earlier version, which older releases open.
    pub(crate) fn write_as(
        &self,
        version: u32,
        path: &Path,
        content: &impl Serialize,
    ) -> std::io::Result<()> {
        let format = format!("{}/{version}", self.name);
        let text = serde_json::to_string_pretty(&WithFormatField { format, content })? + "\n";
        whole_file::write(path, text.as_bytes())
    }

    /// Checks the version first, so that a newer file is not reported as a damaged one.
    fn parse<T: DeserializeOwned>(&self, text: &str) -> Result<T, String> {
        let field: FormatField = serde_json::from_str(text)
            .map_err(|error| format!("it is not {}, or it is damaged: {error}", self.what))?;
        let Some(version) = field.format.and_then(|format| self.version_in(&format)) else {
            return Err(format!("it is not {}", self.what));
        };
        if version > self.version {
            return Err(format!(
                "a newer Plumbline saved it, as version {version}; update Plumbline to open it"
            ));
        }
        serde_json::from_str(text).map_err(|error| human::printable(&error.to_string()))
    }

    /// Returns the number in `name/number`, if the name is this format's.
    fn version_in(&self, format: &str) -> Option<u32> {
        let number = format.strip_prefix(self.name)?.strip_prefix('/')?;
        number.parse().ok()
    }
}

pub(crate) fn read_text(path: &Path) -> std::io::Result<String> {
    read_start(path, MAX_FILE_BYTES)
}

/// Reads the start of a file as text. An editor may have saved it with a byte-order mark, or as
/// UTF-16.
fn read_start(path: &Path, max_bytes: u64) -> std::io::Result<String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?
        .take(max_bytes)
        .read_to_end(&mut bytes)?;
    let (text, _encoding, _had_errors) = encoding_rs::UTF_8.decode(&bytes);
    Ok(text.into_owned())
}
