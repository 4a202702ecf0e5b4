//! Saving a workspace, with paths relative to its folder.

use std::io;
use std::path::Path;

use super::{
    FORMAT, NamedView, PageSlot, SavedFile, SavedLinks, SavedPage, SavedPane, SavedStrength,
    SavedTable, SavedView, SavedWorkspace, Workspace, folder_of,
};
use crate::analysis::{ComparisonRequest, FileOrigin, OpenFile, PaneRequest, Subject};
use crate::compare::links::LinkChoices;
use crate::compare::{BySide, Link};
use crate::formats;
use crate::graph::{LinkStrength, Metric};
use crate::support::paths;

impl Workspace {
    pub(crate) fn save(&self, path: &Path) -> io::Result<()> {
        let folder = folder_of(path)?;
        let saved_page = |slot: PageSlot| {
            self.pages[slot]
                .as_ref()
                .map(|page| self.saved_page(page))
                .transpose()
        };
        let saved = SavedWorkspace {
            files: self
                .files
                .iter()
                .map(|file| saved_file(file, &folder))
                .collect::<io::Result<_>>()?,
            map: saved_page(PageSlot::Map)?,
            comparison: saved_page(PageSlot::Comparison)?,
            shows_comparison: self.front == PageSlot::Comparison,
            other_maps: self
                .other_maps
                .iter()
                .map(|page| self.saved_page(page))
                .collect::<io::Result<_>>()?,
            views: self
                .views
                .iter()
                .map(|view| self.saved_view(view))
                .collect::<io::Result<_>>()?,
            recovery: self.recovery.clone(),
        };
        let version = if saved.files.iter().any(|file| file.server.is_some()) {
            5
        } else if self.has_object_centric_file() {
            4
        } else {
            saved.format_version()
        };
        FORMAT.write_as(version, path, &saved)
    }

    fn has_object_centric_file(&self) -> bool {
        self.files.iter().any(|file| {
            let mut logs = file.subjects.iter().filter_map(Subject::document);
            file.options.flatten.is_some() || logs.any(|log| log.is_object_centric())
        })
    }

    fn saved_view(&self, view: &NamedView) -> io::Result<SavedView> {
        Ok(SavedView {
            name: view.name.clone(),
            note: view.note.clone(),
            page: self.saved_page(&view.request)?,
        })
    }

    fn saved_page(&self, page: &ComparisonRequest) -> io::Result<SavedPage> {
        let mut page = page.clone();
        if page
            .links
            .iter()
            .any(|links| !links.added.is_empty() || !links.rejected.is_empty())
        {
            let in_perspective = Vec::from_iter(page.panes.iter().map(is_linked_in_perspective));
            page.resolve_linked_nodes(&in_perspective);
        }
        let links = page
            .links
            .iter()
            .enumerate()
            .map(|(pair, choices)| saved_links(choices, page.subjects(pair)));
        Ok(SavedPage {
            panes: page
                .panes
                .iter()
                .map(|pane| self.saved_pane(pane))
                .collect::<io::Result<_>>()?,
            links: links.collect(),
            alignment: page.alignment,
            measure: page.measure,
            shows_contrast: page.shows_differences,
            shows_all_links: page.shows_all_links,
        })
    }

    fn saved_pane(&self, pane: &PaneRequest) -> io::Result<SavedPane> {
        for (file, open_file) in self.files.iter().enumerate() {
            if let Some(diagram) = open_file
                .subjects
                .iter()
                .position(|subject| *subject == pane.subject.imported())
            {
                return Ok(SavedPane {
                    file,
                    diagram,
                    title: pane.title.clone(),
                    view: pane.view.clone(),
                    is_linked_in_perspective: is_linked_in_perspective(pane),
                });
            }
        }
        Err(io::Error::other("a pane has no file"))
    }
}

impl SavedWorkspace {
    /// Returns the first version that has everything which this workspace uses.
    fn format_version(&self) -> u32 {
        let in_views = self.views.iter().map(|view| &view.page);
        let pages = self
            .map
            .iter()
            .chain(&self.comparison)
            .chain(&self.other_maps);
        let panes = pages.chain(in_views).flat_map(|page| &page.panes);
        if panes
            .clone()
            .any(|pane| pane.view.metrics.includes(Metric::Events))
        {
            return 4;
        }
        let is_project = !self.other_maps.is_empty() || !self.views.is_empty();
        let needs_version_2 =
            is_project || panes.clone().any(|pane| pane.view.layout.has_time_axis);
        panes
            .map(|pane| pane.view.filters.format_version())
            .fold(if needs_version_2 { 2 } else { 1 }, u32::max)
    }
}

/// A request's links are between the nodes of its subjects, whatever its filters show now.
fn is_linked_in_perspective(pane: &PaneRequest) -> bool {
    pane.subject
        .document()
        .is_some_and(|log| log.perspective().is_some())
}

fn saved_links(choices: &LinkChoices, subjects: BySide<&Subject>) -> SavedLinks {
    let file_ids = |link: &Link| {
        BySide::from_fn(|side| subjects[side].appearances().get(link[side]).id.clone()).into_array()
    };
    let mut strengths = Vec::new();
    for (link, &strength) in &choices.added {
        if strength != LinkStrength::default() {
            let link = file_ids(link);
            strengths.push(SavedStrength { link, strength });
        }
    }
    SavedLinks {
        strengths,
        equal_names: choices.links_equal_names,
        added: choices.added.keys().map(file_ids).collect(),
        refused: choices.rejected.iter().map(file_ids).collect(),
    }
}

fn saved_file(file: &OpenFile, folder: &Path) -> io::Result<SavedFile> {
    if file
        .origin
        .path()
        .is_some_and(|path| formats::is_standard_input(path))
    {
        return Err(io::Error::other(
            "a log from standard input has no file to open again",
        ));
    }
    let mut options = file.options.clone();
    for path in options.other_files_mut() {
        *path = paths::to_saved(path, folder)?.into();
    }
    let brought = match &file.origin {
        FileOrigin::Brought { filters, .. } => Some(filters.clone()),
        _ => None,
    };
    Ok(SavedFile {
        server: file.origin.server_table().map(|table| SavedTable {
            address: table.address(),
            brought,
        }),
        path: file
            .origin
            .path()
            .map(|path| paths::to_saved(path, folder))
            .transpose()?,
        options,
        fingerprint: file.fingerprint,
    })
}
