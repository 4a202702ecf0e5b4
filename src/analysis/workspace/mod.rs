//! Saved work, in the format `plumbline-workspace`. No field is ever renamed or removed.

mod opening;
mod saving;
#[cfg(test)]
mod tests;

use std::ops::{Index, IndexMut};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::open_file::{Fingerprint, OpenFile};
use super::{ComparisonRequest, ViewRequest};
use crate::compare::Alignment;
use crate::compare::differences::DifferenceMeasure;
use crate::filter::Filters;
use crate::formats::ImportOptions;
use crate::graph::LinkStrength;
use crate::server::TableAddress;
use crate::support::paths;
use crate::support::saved::{SavedFileError, SavedFormat};

pub(crate) use self::opening::{
    AgreedConnection, MissingFile, OpenError, OpenedWorkspace, UserAnswers,
};

pub(crate) const EXTENSION: &str = "plumbline";
const FORMAT: SavedFormat = SavedFormat {
    name: "plumbline-workspace",
    version: 5,
    what: "a workspace",
};

#[derive(Clone, Debug, Default)]
pub(crate) struct Workspace {
    pub(crate) files: Vec<Arc<OpenFile>>,
    pub(crate) pages: ByPage<Option<ComparisonRequest>>,
    /// The page that was in front. It always has a request.
    pub(crate) front: PageSlot,
    /// The further logs and models that are open, besides the one of the Map tab.
    pub(crate) other_maps: Vec<ComparisonRequest>,
    pub(crate) views: Vec<NamedView>,
    /// Only a workspace that the window has saved by itself has this.
    pub(crate) recovery: Option<RecoveryNote>,
}

/// A map or a comparison that the user has kept.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NamedView {
    pub(crate) name: String,
    pub(crate) note: String,
    pub(crate) request: ComparisonRequest,
}

/// What it takes to offer automatically saved work, and to go on with it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct RecoveryNote {
    pub(crate) title: String,
    /// The user's own file of this work, if there is one.
    pub(crate) workspace_path: Option<PathBuf>,
    pub(crate) has_unsaved_work: bool,
}

/// The two pages that the window can have open at once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum PageSlot {
    /// The single log or model of the Map tab.
    #[default]
    Map,
    Comparison,
}

/// One value for each [`PageSlot`].
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ByPage<T> {
    pub(crate) map: T,
    pub(crate) comparison: T,
}

impl<T> ByPage<T> {
    pub(crate) fn from_fn(mut value_of: impl FnMut(PageSlot) -> T) -> Self {
        Self {
            map: value_of(PageSlot::Map),
            comparison: value_of(PageSlot::Comparison),
        }
    }
}

impl<T> Index<PageSlot> for ByPage<T> {
    type Output = T;

    fn index(&self, slot: PageSlot) -> &T {
        match slot {
            PageSlot::Map => &self.map,
            PageSlot::Comparison => &self.comparison,
        }
    }
}

impl<T> IndexMut<PageSlot> for ByPage<T> {
    fn index_mut(&mut self, slot: PageSlot) -> &mut T {
        match slot {
            PageSlot::Map => &mut self.map,
            PageSlot::Comparison => &mut self.comparison,
        }
    }
}

impl Workspace {
    /// Says whether this file is a workspace, by its extension or its content.
    pub(crate) fn is_at(path: &Path) -> bool {
        path.extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case(EXTENSION))
            || FORMAT.is_format_of(path)
    }

    /// The files are not compared, since every one of them is the subject of some pane.
    pub(crate) fn has_same_content(&self, other: &Self) -> bool {
        self.pages == other.pages
            && self.front == other.front
            && self.other_maps == other.other_maps
            && self.views == other.views
            && self.recovery == other.recovery
    }

    /// Reads no more than the note of an automatically saved workspace.
    pub(crate) fn recovery_note(path: &Path) -> Result<Option<RecoveryNote>, SavedFileError> {
        #[derive(Deserialize)]
        struct OnlyTheNote {
            recovery: Option<RecoveryNote>,
        }
        FORMAT.read(path).map(|saved: OnlyTheNote| saved.recovery)
    }
}

#[derive(Serialize, Deserialize)]
struct SavedWorkspace {
    files: Vec<SavedFile>,
    map: Option<SavedPage>,
    comparison: Option<SavedPage>,
    shows_comparison: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    other_maps: Vec<SavedPage>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    views: Vec<SavedView>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    recovery: Option<RecoveryNote>,
}

#[derive(Serialize, Deserialize)]
struct SavedView {
    name: String,
    note: String,
    page: SavedPage,
}

#[derive(Serialize, Deserialize)]
struct SavedFile {
    /// The path is relative to the workspace's folder, with `/` between its parts. The built-in
    /// sample and a table on a server have none.
    path: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    server: Option<SavedTable>,
    /// The paths in the options are relative in the same way.
    options: ImportOptions,
    fingerprint: Option<Fingerprint>,
}

#[derive(Serialize, Deserialize)]
struct SavedTable {
    address: TableAddress,
    /// The cases that these filters keep were brought into memory.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    brought: Option<Filters>,
}

#[derive(Serialize, Deserialize)]
struct SavedPage {
    panes: Vec<SavedPane>,
    links: Vec<SavedLinks>,
    alignment: Alignment,
    measure: DifferenceMeasure,
    shows_contrast: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    shows_all_links: bool,
}

#[derive(Serialize, Deserialize)]
struct SavedPane {
    /// The file and the diagram are counted from 0.
    file: usize,
    diagram: usize,
    title: String,
    view: ViewRequest,
    /// Whether the page's links name values of the view's perspective, and not activities.
    #[serde(
        default,
        rename = "links_name_values",
        skip_serializing_if = "std::ops::Not::not"
    )]
    is_linked_in_perspective: bool,
}

/// Each link is the left and the right node's id, as the files give them.
#[derive(Serialize, Deserialize)]
struct SavedLinks {
    equal_names: bool,
    added: Vec<[String; 2]>,
    refused: Vec<[String; 2]>,
    /// Only the added links that are not plain equalities are listed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    strengths: Vec<SavedStrength>,
}

#[derive(Serialize, Deserialize)]
struct SavedStrength {
    link: [String; 2],
    #[serde(flatten)]
    strength: LinkStrength,
}

/// Returns the folder that a workspace's paths start from. Symbolic links are resolved, so that
/// `..` means what it says.
fn folder_of(workspace: &Path) -> std::io::Result<PathBuf> {
    let path = paths::resolved(workspace)?;
    paths::resolved(path.parent().unwrap_or(&path))
}
