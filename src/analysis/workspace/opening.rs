//! Opening a workspace: finding its files, reading them, and restoring its pages.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{
    ByPage, FORMAT, NamedView, PageSlot, SavedFile, SavedLinks, SavedPage, SavedTable, SavedView,
    SavedWorkspace, Workspace, folder_of,
};
use crate::analysis::{ComparisonRequest, FileOrigin, OpenFile, PaneRequest, Subject};
use crate::compare::links::LinkChoices;
use crate::compare::{BySide, Link};
use crate::formats::ImportError;
use crate::graph::LinkStrength;
use crate::server::{Connection, ServerAddress, ServerTable, TableAddress};
use crate::support::human::{counted, printable};
use crate::support::job::Job;
use crate::support::paths;
use crate::support::saved::SavedFileError;
use crate::support::timings::Timings;

#[derive(Debug, thiserror::Error)]
pub(crate) enum OpenError {
    #[error(transparent)]
    Saved(#[from] SavedFileError),
    #[error(transparent)]
    Import(#[from] ImportError),
    #[error(transparent)]
    Missing(#[from] MissingFile),
    /// A workspace may come from anyone, so nothing is sent until the user has agreed.
    #[error("the workspace needs the table {} on {}", printable(&.0.table.to_string()), .0.server.host_and_port())]
    NeedsConnection(Box<TableAddress>),
}

/// What the user has said about the things that a workspace needs.
#[derive(Clone, Debug, Default)]
pub(crate) struct UserAnswers {
    /// Where missing files are now, by their indices.
    pub(crate) located: BTreeMap<usize, PathBuf>,
    /// The connection to use for each server that the workspace names.
    pub(crate) connections: Vec<AgreedConnection>,
}

/// The user may log in by another name than the workspace has.
#[derive(Clone, Debug)]
pub(crate) struct AgreedConnection {
    pub(crate) saved_address: ServerAddress,
    pub(crate) connection: Arc<Connection>,
}

#[derive(Clone, Debug, thiserror::Error)]
#[error("the workspace needs {}, which is not there any more", printable(&.expected.to_string_lossy()))]
pub(crate) struct MissingFile {
    /// The file's index among all paths that the workspace names.
    pub(crate) index: usize,
    pub(crate) expected: PathBuf,
}

#[derive(Debug)]
pub(crate) struct OpenedWorkspace {
    pub(crate) workspace: Workspace,
    /// The warnings say how the work differs from what was saved.
    pub(crate) warnings: Vec<String>,
}

impl Workspace {
    pub(crate) fn open(
        path: &Path,
        answers: &UserAnswers,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<OpenedWorkspace, OpenError> {
        let mut saved: SavedWorkspace = FORMAT.read(path)?;
        let folder = folder_of(path).map_err(|error| SavedFileError::new(path, error))?;
        let origins = find_files(&mut saved.files, &folder, answers)?;

        let mut files = Vec::new();
        let mut warnings = Vec::new();
        for (origin, saved) in origins.into_iter().zip(saved.files) {
            let file = OpenFile::read(origin, saved.options, None, job, timings)?;
            if saved.fingerprint.is_some() && saved.fingerprint != file.fingerprint {
                let name = printable(&file.origin.name());
                warnings.push(format!("{name} has changed since the workspace was saved"));
            }
            files.push(Arc::new(file));
        }

        let mismatch = || SavedFileError::new(path, "its panes don't fit its files");
        let mut pages = ByPage::default();
        for (slot, page) in [
            (PageSlot::Map, saved.map),
            (PageSlot::Comparison, saved.comparison),
        ] {
            if let Some(page) = page {
                pages[slot] = Some(restore_page(page, &files, &mut warnings).ok_or_else(mismatch)?);
            }
        }
        let mut other_maps = Vec::new();
        for page in saved.other_maps {
            other_maps.push(restore_page(page, &files, &mut warnings).ok_or_else(mismatch)?);
        }
        let mut views = Vec::new();
        for SavedView { name, note, page } in saved.views {
            let request = restore_page(page, &files, &mut warnings).ok_or_else(mismatch)?;
            views.push(NamedView {
                name,
                note,
                request,
            });
        }
        let front = if saved.shows_comparison {
            PageSlot::Comparison
        } else {
            PageSlot::Map
        };
        if pages[front].is_none() {
            return Err(mismatch().into());
        }
        Ok(OpenedWorkspace {
            workspace: Self {
                files,
                pages,
                front,
                other_maps,
                views,
                recovery: saved.recovery,
            },
            warnings,
        })
    }
}

/// Returns where each file is now, and corrects the paths in its options likewise.
fn find_files(
    files: &mut [SavedFile],
    folder: &Path,
    answers: &UserAnswers,
) -> Result<Vec<FileOrigin>, OpenError> {
    let mut expected = Vec::new();
    for file in &*files {
        let own_path = file.path.iter().map(Path::new);
        let other_paths = file.options.other_files().map(PathBuf::as_path);
        for path in own_path.chain(other_paths) {
            expected.push(paths::from_saved(path, folder));
        }
    }
    let mut next_index = 0;
    let mut find_next = || {
        let found = find_file(&expected, next_index, folder, &answers.located);
        next_index += 1;
        found
    };
    let mut origins = Vec::new();
    for file in files {
        origins.push(match (&file.path, &file.server) {
            (Some(_), _) => FileOrigin::File(find_next()?),
            (None, Some(table)) => find_table(table, answers)?,
            (None, None) => FileOrigin::Sample,
        });
        for path in file.options.other_files_mut() {
            *path = find_next()?;
        }
    }
    Ok(origins)
}

fn find_table(saved: &SavedTable, answers: &UserAnswers) -> Result<FileOrigin, OpenError> {
    let mut connections = answers.connections.iter();
    let Some(agreed) = connections.find(|agreed| agreed.saved_address == saved.address.server)
    else {
        return Err(OpenError::NeedsConnection(Box::new(saved.address.clone())));
    };
    let table = ServerTable {
        connection: Arc::clone(&agreed.connection),
        name: saved.address.table.clone(),
    };
    Ok(match saved.brought.clone() {
        Some(filters) => FileOrigin::Brought { table, filters },
        None => FileOrigin::Server(table),
    })
}

fn find_file(
    all_expected: &[PathBuf],
    index: usize,
    folder: &Path,
    located: &BTreeMap<usize, PathBuf>,
) -> Result<PathBuf, MissingFile> {
    let expected = all_expected[index].clone();
    let mut candidates = Vec::from_iter(located.get(&index).cloned());
    candidates.push(expected.clone());
    // A name that two files share, as in 2023/log.csv and 2024/log.csv, does not identify either.
    let is_name_shared = all_expected
        .iter()
        .any(|other| *other != expected && other.file_name() == expected.file_name());
    if let Some(name) = expected.file_name()
        && !is_name_shared
    {
        // Files tend to move together: to the workspace's folder, or to where another was found.
        candidates.push(folder.join(name));
        candidates.extend(
            located
                .values()
                .filter_map(|other| Some(other.parent()?.join(name))),
        );
    }
    let found = candidates
        .into_iter()
        .find(|candidate| candidate.is_file() || candidate.is_dir());
    found.ok_or(MissingFile { index, expected })
}

/// Returns `None` if the page names files, diagrams or pairs that the workspace lacks.
fn restore_page(
    page: SavedPage,
    files: &[Arc<OpenFile>],
    warnings: &mut Vec<String>,
) -> Option<ComparisonRequest> {
    if page.panes.len() != page.links.len() + 1 {
        return None;
    }
    let in_perspective =
        Vec::from_iter(page.panes.iter().map(|pane| pane.is_linked_in_perspective));
    let mut panes = Vec::new();
    for mut pane in page.panes {
        let subject = files.get(pane.file)?.subjects.get(pane.diagram)?.clone();
        if let Subject::Log(document) = &subject {
            for reason in document.adapt_view(&mut pane.view) {
                warnings.push(format!("switched off a filter, since {reason}"));
            }
        }
        panes.push(PaneRequest {
            title: pane.title,
            subject,
            view: pane.view,
        });
    }
    let mut request = ComparisonRequest {
        alignment: page.alignment,
        measure: page.measure,
        shows_differences: page.shows_contrast,
        shows_all_links: page.shows_all_links,
        ..ComparisonRequest::new(panes)
    };
    if page
        .links
        .iter()
        .any(|links| !links.added.is_empty() || !links.refused.is_empty())
    {
        request.resolve_linked_nodes(&in_perspective);
    }
    for (pair, links) in page.links.iter().enumerate() {
        request.links[pair] = restore_links(links, request.subjects(pair), warnings);
    }
    Some(request)
}

fn restore_links(
    links: &SavedLinks,
    subjects: BySide<&Subject>,
    warnings: &mut Vec<String>,
) -> LinkChoices {
    let nodes = subjects.map(Subject::nodes_by_id);
    let find = |[left, right]: &[String; 2]| {
        Some(Link::new(
            *nodes.left.get(left.as_str())?,
            *nodes.right.get(right.as_str())?,
        ))
    };
    let mut added = BTreeMap::new();
    for link in links.added.iter().filter_map(find) {
        added.insert(link, LinkStrength::default());
    }
    for saved in &links.strengths {
        if let Some(strength) = find(&saved.link).and_then(|link| added.get_mut(&link)) {
            *strength = saved.strength;
        }
    }
    let lost = links.added.len() - added.len();
    if lost > 0 {
        warnings.push(format!(
            "left out {} to nodes that are gone",
            counted(lost as u64, "link")
        ));
    }
    LinkChoices {
        links_equal_names: links.equal_names,
        added,
        rejected: links.refused.iter().filter_map(find).collect(),
    }
}
