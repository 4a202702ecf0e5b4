//! What users save as JSON. Each such file names its format and version, as in `plumbline-filters/1`.

use std::io::Read;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::DeserializeOwned;

/// In bytes. Anything larger is some other file.
const LARGEST: u64 = 256 << 20;

pub(crate) struct SavedFormat {
    pub(crate) name: &'static str,
    /// Of what is written. Every earlier one is still read.
    pub(crate) version: u32,
    /// For messages.
    pub(crate) what: &'static str,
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
    /// Whether the file says near its start that it has this format, in any version.
    pub(crate) fn is_format_of(&self, path: &Path) -> bool {
        let mark = format!("\"{}/", self.name);
        path.is_file()
            && head(path, 200)
                .is_ok_and(|head| head.trim_start().starts_with('{') && head.contains(&mark))
    }

    pub(crate) fn read<T: DeserializeOwned>(&self, path: &Path) -> Result<T, SavedFileError> {
        #[derive(Deserialize)]
        struct Label {
            format: Option<String>,
        }
        let failed = |cause: String| SavedFileError::new(path, cause);
        let text = read_text(path).map_err(|error| failed(error.to_string()))?;
        let label: Label = serde_json::from_str(&text).map_err(|error| {
            failed(format!(
                "it is not {}, or it is damaged: {error}",
                self.what
            ))
        })?;
        let version = label.format.as_deref().and_then(|format| {
            format
                .strip_prefix(self.name)?
                .strip_prefix('/')?
                .parse::<u32>()
                .ok()
        });
        match version {
            None => Err(failed(format!("it is not {}", self.what))),
            Some(version) if version > self.version => Err(failed(format!(
                "a newer Plumbline saved it, as version {version}; update Plumbline to open it"
            ))),
            Some(_) => serde_json::from_str(&text)
                .map_err(|error| failed(super::human::printable(&error.to_string()))),
        }
    }

    pub(crate) fn write(
        &self,
        path: &Path,
        content: &impl serde::Serialize,
    ) -> std::io::Result<()> {
        #[derive(serde::Serialize)]
        struct Labelled<'a, T> {
            format: String,
            #[serde(flatten)]
            content: &'a T,
        }
        let labelled = Labelled {
            format: format!("{}/{}", self.name, self.version),
            content,
        };
        super::whole_file::write(
            path,
            (serde_json::to_string_pretty(&labelled)? + "\n").as_bytes(),
        )
    }
}

pub(crate) fn read_text(path: &Path) -> std::io::Result<String> {
    head(path, LARGEST)
}

/// An editor may have saved it with a byte-order mark, or as UTF-16.
fn head(path: &Path, length: u64) -> std::io::Result<String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?
        .take(length)
        .read_to_end(&mut bytes)?;
    Ok(encoding_rs::UTF_8.decode(&bytes).0.into_owned())
}
