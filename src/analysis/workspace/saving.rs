//! From open work to its file.

use std::collections::BTreeSet;
use std::io;
use std::path::{MAIN_SEPARATOR, Path};

use super::{
    FORMAT, SavedFile, SavedLinks, SavedPage, SavedPane, SavedWorkspace, Workspace, folder_of,
};
use crate::analysis::{ComparisonRequest, OpenFile, PaneRequest};
use crate::compare::Link;

impl Workspace {
    pub(crate) fn save(&self, path: &Path) -> io::Result<()> {
        let folder = folder_of(path)?;
        let files = self
            .files
            .iter()
            .map(|file| saved_file(file, &folder))
            .collect::<io::Result<_>>()?;
        let [map, comparison] = self
            .pages
            .each_ref()
            .map(|page| page.as_ref().map(|page| self.saved_page(page)));
        let (map, comparison) = (map.transpose()?, comparison.transpose()?);
        FORMAT.write(
            path,
            &SavedWorkspace {
                files,
                map,
                comparison,
                shows_comparison: self.shown == 1,
            },
        )
    }

    fn saved_page(&self, page: &ComparisonRequest) -> io::Result<SavedPage> {
        let pane = |pane: &PaneRequest| {
            let place = |(number, file): (usize, &std::sync::Arc<OpenFile>)| {
                Some((
                    number,
                    file.subjects
                        .iter()
                        .position(|subject| *subject == pane.subject)?,
                ))
            };
            let (file, diagram) = self
                .files
                .iter()
                .enumerate()
                .find_map(place)
                .ok_or_else(|| io::Error::other("a pane has no file"))?;
            Ok(SavedPane {
                file,
                diagram,
                title: pane.title.clone(),
                view: pane.view.clone(),
            })
        };
        let links = page.links.iter().enumerate().map(|(pane, choices)| {
            let [left, right] = page
                .subjects(pane)
                .map(|subject| subject.appearances())
                .into_array();
            let ids = |links: &BTreeSet<Link>| {
                links
                    .iter()
                    .map(|&Link { left: a, right: b }| {
                        [left.get(a).id.clone(), right.get(b).id.clone()]
                    })
                    .collect()
            };
            SavedLinks {
                equal_names: choices.links_equal_names,
                added: ids(&choices.added),
                refused: ids(&choices.rejected),
            }
        });
        Ok(SavedPage {
            panes: page.panes.iter().map(pane).collect::<io::Result<_>>()?,
            links: links.collect(),
            alignment: page.alignment,
            measure: page.measure,
            shows_contrast: page.shows_differences,
        })
    }
}

fn saved_file(file: &OpenFile, folder: &Path) -> io::Result<SavedFile> {
    let relative = |path: &std::path::PathBuf| {
        let whole = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        // Another drive has no relative path.
        let is_on_same_drive = whole.components().next() == folder.components().next();
        let relative = pathdiff::diff_paths(&whole, folder).filter(|_| is_on_same_drive);
        let text = relative
            .as_deref()
            .map_or(whole.to_str().map(str::to_owned), |path| {
                Some(path.to_str()?.replace(MAIN_SEPARATOR, "/"))
            });
        text.ok_or_else(|| {
            io::Error::other(format!(
                "the name of {} is not valid Unicode",
                path.display()
            ))
        })
    };
    Ok(SavedFile {
        path: file.origin.path().map(relative).transpose()?,
        options: file.options.clone(),
        fingerprint: file.fingerprint,
    })
}
