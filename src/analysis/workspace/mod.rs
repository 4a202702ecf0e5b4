//! Saved work, as `plumbline-workspace/1`. No field is ever renamed or removed.

mod opening;
mod saving;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub(crate) use self::opening::OpenError;
use super::open_file::{Fingerprint, OpenFile};
use super::{ComparisonRequest, ViewRequest};
use crate::compare::Alignment;
use crate::compare::differences::DifferenceMeasure;
use crate::formats::ImportOptions;
use crate::support::saved::SavedFormat;

pub(crate) const EXTENSION: &str = "plumbline";
const FORMAT: SavedFormat = SavedFormat {
    name: "plumbline-workspace",
    version: 1,
    what: "a workspace",
};

#[derive(Clone, Debug)]
pub(crate) struct Workspace {
    pub(crate) files: Vec<Arc<OpenFile>>,
    /// The Map tab's one pane, and the Compare tab's.
    pub(crate) pages: [Option<ComparisonRequest>; 2],
    /// The page that was in front. It is never `None`.
    pub(crate) shown: usize,
}

impl Workspace {
    pub(crate) fn is_at(path: &Path) -> bool {
        path.extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
            || FORMAT.is_format_of(path)
    }
}

#[derive(Serialize, Deserialize)]
struct SavedWorkspace {
    files: Vec<SavedFile>,
    map: Option<SavedPage>,
    comparison: Option<SavedPage>,
    shows_comparison: bool,
}

#[derive(Serialize, Deserialize)]
struct SavedFile {
    /// From the workspace's folder, with `/` between its parts. `None` is the built-in sample.
    path: Option<String>,
    options: ImportOptions,
    fingerprint: Option<Fingerprint>,
}

#[derive(Serialize, Deserialize)]
struct SavedPage {
    panes: Vec<SavedPane>,
    links: Vec<SavedLinks>,
    alignment: Alignment,
    measure: DifferenceMeasure,
    shows_contrast: bool,
}

#[derive(Serialize, Deserialize)]
struct SavedPane {
    /// Both from 0.
    file: usize,
    diagram: usize,
    title: String,
    view: ViewRequest,
}

/// By the ids that the files give their nodes.
#[derive(Serialize, Deserialize)]
struct SavedLinks {
    equal_names: bool,
    added: Vec<[String; 2]>,
    refused: Vec<[String; 2]>,
}

/// The folder that a workspace's paths start from, with links resolved so that `..` means what it says.
fn folder_of(workspace: &Path) -> std::io::Result<std::path::PathBuf> {
    let path = workspace
        .canonicalize()
        .or_else(|_| std::path::absolute(workspace))?;
    let folder = path.parent().unwrap_or(&path);
    Ok(folder.canonicalize().unwrap_or_else(|_| folder.to_owned()))
}
