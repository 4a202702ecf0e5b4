//! Writing a settled picture, or a filtered log, to a file.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::comparison::json::ComparisonJson;
use super::{Comparison, PaneRequest, Subject, ViewError};
use crate::filter::Selection;
use crate::formats::writing::{self, Excerpt};
use crate::graph::NodeId;
use crate::log::Log;
use crate::scene::json::DrawingJson;
use crate::scene::pdf::{self, PdfError};
use crate::scene::picture::Picture;
use crate::scene::png::{self, PngError};
use crate::scene::svg;
use crate::scene::theme::{Palette, Theme};
use crate::support::human::counted;
use crate::support::job::Job;
use crate::support::timings::Timings;
use crate::support::whole_file;

/// Pixels to a point in a PNG: sharp in a report and on a slide.
pub(crate) const DEFAULT_SCALE: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ExportFormat {
    Svg,
    Png,
    Pdf,
    Json,
    Csv,
    Xes,
    GzippedXes,
    Ptml,
}

impl ExportFormat {
    pub(crate) const PICTURES: [Self; 4] = [Self::Png, Self::Svg, Self::Pdf, Self::Json];
    pub(crate) const LOGS: [Self; 3] = [Self::Csv, Self::Xes, Self::GzippedXes];

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Pdf => "pdf",
            Self::Json => "json",
            Self::Csv => "csv",
            Self::Xes => "xes",
            Self::GzippedXes => "xes.gz",
            Self::Ptml => "ptml",
        }
    }

    pub(crate) fn from_path(path: &Path, among: &[Self]) -> Result<Self, ExportError> {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let endings = among
            .iter()
            .map(|format| format!(".{}", format.extension()));
        let found = among
            .iter()
            .zip(endings.clone())
            .find(|(_, ending)| name.ends_with(ending));
        found.map(|(&format, _)| format).ok_or_else(|| {
            ExportError::UnknownFormat(
                path.to_owned(),
                endings.collect::<Vec<String>>().join(" or "),
            )
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PictureExport {
    /// Its extension says the format.
    pub(crate) path: PathBuf,
    pub(crate) theme: Theme,
    pub(crate) scale: f64,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum ExportError {
    #[error("can't tell what to write to {}: the name must end in {}", .0.display(), .1)]
    UnknownFormat(PathBuf, String),
    #[error("{} is one of the files that this is made from, and is never written over; choose another name", .0.display())]
    IsSource(PathBuf),
    #[error(transparent)]
    View(#[from] ViewError),
    #[error(transparent)]
    Png(#[from] PngError),
    #[error(transparent)]
    Pdf(#[from] PdfError),
    #[error("can't write {}: {}", .0.display(), .1)]
    Io(PathBuf, io::Error),
}

/// Refuses a path that leads to one of the sources, also by a link or another spelling.
pub(crate) fn refuse_to_overwrite_inputs<'a>(
    path: &Path,
    sources: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), ExportError> {
    let is_source = |real: PathBuf| {
        sources
            .into_iter()
            .any(|source| source.canonicalize().is_ok_and(|source| source == real))
    };
    if path.canonicalize().is_ok_and(is_source) {
        Err(ExportError::IsSource(path.to_owned()))
    } else {
        Ok(())
    }
}

pub(crate) fn write_with(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), ExportError> {
    whole_file::write_with(path, content).map_err(|error| ExportError::Io(path.to_owned(), error))
}

/// Returns a warning, if there is cause for one.
pub(crate) fn write_log(
    path: &Path,
    log: &Log,
    selection: &Selection,
) -> Result<Option<String>, ExportError> {
    let (format, excerpt) = (
        ExportFormat::from_path(path, &ExportFormat::LOGS)?,
        Excerpt::new(log, &selection.cases, &selection.dropped),
    );
    write_with(path, |out| match format {
        ExportFormat::Csv => writing::csv::write(&excerpt, out),
        ExportFormat::GzippedXes => {
            let mut packed = io::BufWriter::new(flate2::write::GzEncoder::new(
                out,
                flate2::Compression::default(),
            ));
            writing::xes::write(&excerpt, &mut packed)?;
            packed.into_inner()?.finish().map(drop)
        }
        _ => writing::xes::write(&excerpt, out),
    })?;
    Ok(match selection.cases.count_ones(..) {
        0 => Some("no case matches the filters, so the file has none".to_owned()),
        kept if kept > excerpt.cases.len() => Some(format!(
            "left out {} with no step left",
            counted((kept - excerpt.cases.len()) as u64, "case")
        )),
        _ => None,
    })
}

/// A log's tree is mined as the pane's view asks.
pub(crate) fn write_tree(
    path: &Path,
    pane: &PaneRequest,
    job: &Job,
    timings: &mut Timings,
) -> Result<(), ExportError> {
    let tree = match &pane.subject {
        Subject::Log(document) => {
            let (_, summary) = document.mine(&pane.view, job, timings)?;
            document
                .tree(&pane.view, &summary, job, timings)
                .map_err(ViewError::from)?
        }
        Subject::Model(diagram) => diagram.tree.clone().ok_or_else(|| {
            ExportError::Io(path.to_owned(), io::Error::other("this model is no tree"))
        })?,
    };
    write_with(path, |out| {
        writing::ptml::write(
            &tree,
            &|index| {
                pane.subject
                    .appearances()
                    .get(NodeId::of_activity(index))
                    .name
                    .clone()
            },
            out,
        )
    })
}

impl PictureExport {
    /// One pane alone is written as a map.
    pub(crate) fn write_comparison(&self, comparison: &Comparison) -> Result<(), ExportError> {
        match comparison.scene.panes.as_slice() {
            [only] => self.write_either(
                |palette| Picture::of_map(only, palette),
                || DrawingJson::new(&only.scene),
            ),
            _ => self.write_either(
                |palette| Picture::of_comparison(&comparison.scene, palette),
                || ComparisonJson::new(comparison),
            ),
        }
    }

    fn write_either<'a, J: Serialize>(
        &self,
        picture: impl FnOnce(&Palette) -> Picture<'a>,
        json: impl FnOnce() -> J,
    ) -> Result<(), ExportError> {
        let bytes = match ExportFormat::from_path(&self.path, &ExportFormat::PICTURES)? {
            ExportFormat::Svg => svg::write(&picture(self.theme.palette())).into_bytes(),
            ExportFormat::Png => png::write(&picture(self.theme.palette()), self.scale)?,
            ExportFormat::Pdf => pdf::write(&picture(self.theme.palette()))?,
            _ => return write_with(&self.path, |out| Ok(serde_json::to_writer(out, &json())?)),
        };
        write_with(&self.path, |out| out.write_all(&bytes))
    }
}
