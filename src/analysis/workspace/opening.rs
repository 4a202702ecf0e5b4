//! From a workspace's file to open work.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{FORMAT, SavedFile, SavedLinks, SavedPage, SavedWorkspace, Workspace, folder_of};
use crate::analysis::{ComparisonRequest, FileOrigin, OpenFile, PaneRequest, Subject};
use crate::compare::Link;
use crate::compare::links::LinkChoices;
use crate::formats::ImportError;
use crate::support::human::{counted, printable};
use crate::support::job::Job;
use crate::support::saved::SavedFileError;
use crate::support::timings::Timings;

#[derive(Debug, thiserror::Error)]
pub(crate) enum OpenError {
    #[error(transparent)]
    Saved(#[from] SavedFileError),
    #[error(transparent)]
    Import(#[from] ImportError),
    /// With its number among the workspace's files.
    #[error("the workspace needs {}, which is not there any more", printable(&.1.to_string_lossy()))]
    Missing(usize, PathBuf),
}

impl Workspace {
    /// `located` says where missing files are now, by their numbers. Returns warnings too.
    pub(crate) fn open(
        path: &Path,
        located: &BTreeMap<usize, PathBuf>,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<(Self, Vec<String>), OpenError> {
        let saved: SavedWorkspace = FORMAT.read(path)?;
        let folder = folder_of(path).map_err(|error| SavedFileError::new(path, error))?;
        let find = |(number, file): (usize, &SavedFile)| {
            let Some(expected) = file.path.as_ref().map(|path| folder.join(path)) else {
                return Ok(FileOrigin::Sample);
            };
            // Files tend to move together: to the workspace's own folder, or to where another one was found.
            let folders = [folder.as_path()]
                .into_iter()
                .chain(located.values().filter_map(|other| other.parent()));
            // A name that two of its files share, as in 2023/log.csv and 2024/log.csv, does not say which one is found.
            let mut others = saved
                .files
                .iter()
                .filter_map(|other| Some(folder.join(other.path.as_ref()?)));
            let is_shared =
                others.any(|other| other != expected && other.file_name() == expected.file_name());
            let beside = folders
                .filter(|_| !is_shared)
                .filter_map(|folder| Some(folder.join(expected.file_name()?)));
            let mut places = located
                .get(&number)
                .cloned()
                .into_iter()
                .chain([expected.clone()])
                .chain(beside);
            places
                .find(|place| place.is_file())
                .map(FileOrigin::File)
                .ok_or(OpenError::Missing(number, expected.clone()))
        };
        let origins: Vec<FileOrigin> = saved
            .files
            .iter()
            .enumerate()
            .map(find)
            .collect::<Result<_, _>>()?;
        let (mut files, mut warnings) = (Vec::new(), Vec::new());
        for (origin, saved) in origins.into_iter().zip(saved.files) {
            let file = OpenFile::read(origin, saved.options, None, job, timings)?;
            if saved.fingerprint.is_some() && saved.fingerprint != file.fingerprint {
                warnings.push(format!(
                    "{} has changed since the workspace was saved",
                    printable(&file.origin.name())
                ));
            }
            files.push(Arc::new(file));
        }
        let unfit = || SavedFileError::new(path, "its panes don't fit its files");
        let [map, comparison] = [saved.map, saved.comparison].map(|page| {
            page.map(|page| restored(page, &files, &mut warnings).ok_or_else(unfit))
                .transpose()
        });
        let (pages, shown) = ([map?, comparison?], usize::from(saved.shows_comparison));
        pages[shown].as_ref().ok_or_else(unfit)?;
        Ok((
            Self {
                files,
                pages,
                shown,
            },
            warnings,
        ))
    }
}

fn restored(
    page: SavedPage,
    files: &[Arc<OpenFile>],
    warnings: &mut Vec<String>,
) -> Option<ComparisonRequest> {
    let mut panes = Vec::new();
    for mut pane in page.panes {
        let subject = files.get(pane.file)?.subjects.get(pane.diagram)?.clone();
        if let Subject::Log(document) = &subject {
            let unfit = pane.view.switch_off_invalid(document);
            warnings.extend(
                unfit
                    .iter()
                    .map(|reason| format!("switched off a filter, since {reason}")),
            );
        }
        panes.push(PaneRequest {
            title: pane.title,
            subject,
            view: pane.view,
        });
    }
    let mut request = Some(ComparisonRequest::new(panes))
        .filter(|request| request.panes.len() == page.links.len() + 1)?;
    request.links = (0..)
        .zip(&page.links)
        .map(|(pane, links)| choices(links, request.subjects(pane), warnings))
        .collect();
    Some(ComparisonRequest {
        alignment: page.alignment,
        measure: page.measure,
        shows_differences: page.shows_contrast,
        ..request
    })
}

fn choices(
    links: &SavedLinks,
    subjects: crate::compare::BySide<&Subject>,
    warnings: &mut Vec<String>,
) -> LinkChoices {
    let ids = subjects.map(Subject::nodes_by_id);
    let known = |links: &[[String; 2]]| -> BTreeSet<Link> {
        links
            .iter()
            .filter_map(|[left, right]| {
                Some(Link::new(
                    *ids.left.get(left.as_str())?,
                    *ids.right.get(right.as_str())?,
                ))
            })
            .collect()
    };
    let (added, refused) = (known(&links.added), known(&links.refused));
    if added.len() < links.added.len() {
        warnings.push(format!(
            "left out {} to nodes that are gone",
            counted((links.added.len() - added.len()) as u64, "link")
        ));
    }
    LinkChoices {
        links_equal_names: links.equal_names,
        added,
        rejected: refused,
    }
}
