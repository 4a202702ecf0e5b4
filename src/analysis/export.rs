//! Writing a settled picture, or a filtered log, to a file.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::comparison::json::ComparisonJson;
use super::{Comparison, RequestError};
use crate::filter::Selection;
use crate::formats::writing::{self, Excerpt};
use crate::log::EventLog;
use crate::scene::json::DrawingJson;
use crate::scene::pdf::{self, PdfError};
use crate::scene::picture::Picture;
use crate::scene::png::{self, PngError};
use crate::scene::svg;
use crate::scene::theme::Theme;
use crate::support::human::{counted, quoted};
use crate::support::whole_file;

/// With this many pixels to a point, a PNG is sharp in a report and on a slide.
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
    Bpmn,
    Pnml,
}

impl ExportFormat {
    pub(crate) const PICTURES: [Self; 4] = [Self::Png, Self::Svg, Self::Pdf, Self::Json];
    /// These formats can hold a chart too.
    pub(crate) const IMAGES: [Self; 3] = [Self::Png, Self::Svg, Self::Pdf];
    pub(crate) const LOGS: [Self; 3] = [Self::Csv, Self::Xes, Self::GzippedXes];
    pub(crate) const TREES: [Self; 3] = [Self::Ptml, Self::Bpmn, Self::Pnml];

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
            Self::Bpmn => "bpmn",
            Self::Pnml => "pnml",
        }
    }

    /// Tells the format from the end of a file's name. It has to be one of `allowed`.
    pub(crate) fn from_path(path: &Path, allowed: &[Self]) -> Result<Self, ExportError> {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let ending = |format: &Self| format!(".{}", format.extension());
        let found = allowed
            .iter()
            .find(|format| name.ends_with(&ending(format)));
        found.copied().ok_or_else(|| ExportError::UnknownFormat {
            path: path.to_owned(),
            endings: Vec::from_iter(allowed.iter().map(ending)).join(" or "),
        })
    }

    pub(crate) fn is_tree(self) -> bool {
        Self::TREES.contains(&self)
    }

    pub(crate) fn is_log(self) -> bool {
        Self::LOGS.contains(&self)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PictureExport {
    /// The path's extension says the format.
    pub(crate) path: PathBuf,
    pub(crate) theme: Theme,
    pub(crate) scale: f64,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum ExportError {
    #[error("can't tell what to write to {}: the name must end in {endings}", .path.display())]
    UnknownFormat { path: PathBuf, endings: String },
    #[error("{} is one of the input files, and is never written over; choose another name", .0.display())]
    IsInput(PathBuf),
    #[error(transparent)]
    Request(#[from] RequestError),
    #[error("can't draw the view {}: {cause}", quoted(.name))]
    View { name: String, cause: RequestError },
    #[error(transparent)]
    Png(#[from] PngError),
    #[error(transparent)]
    Pdf(#[from] PdfError),
    #[error("can't write {}: {cause}", .path.display())]
    Io { path: PathBuf, cause: io::Error },
}

impl ExportError {
    pub(crate) fn io(path: &Path, cause: io::Error) -> Self {
        Self::Io {
            path: path.to_owned(),
            cause,
        }
    }
}

/// Refuses an output that is one of the inputs, also through a link or another spelling.
pub(crate) fn refuse_to_overwrite_inputs<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), ExportError> {
    let is_output = |input: &PathBuf| whole_file::is_same_file(input, output);
    if inputs.into_iter().any(is_output) {
        return Err(ExportError::IsInput(output.to_owned()));
    }
    Ok(())
}

/// Writes a file whole or not at all.
pub(crate) fn write_with(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), ExportError> {
    whole_file::write_with(path, content).map_err(|cause| ExportError::io(path, cause))
}

/// Writes the selected cases, and returns a warning if the file lacks some or all of them.
pub(crate) fn write_log(
    path: &Path,
    log: &EventLog,
    selection: &Selection,
) -> Result<Option<String>, ExportError> {
    let format = ExportFormat::from_path(path, &ExportFormat::LOGS)?;
    let excerpt = Excerpt::new(log, &selection.cases, &selection.dropped);
    write_with(path, |out| match format {
        ExportFormat::Csv => writing::csv::write(&excerpt, out),
        ExportFormat::GzippedXes => write_gzipped(out, |out| writing::xes::write(&excerpt, out)),
        _ => writing::xes::write(&excerpt, out),
    })?;
    let selected = selection.cases.count_ones(..);
    let emptied = selected - excerpt.cases.len();
    Ok(if selected == 0 {
        Some("no case matches the filters, so the file has none".to_owned())
    } else if emptied > 0 {
        Some(format!(
            "left out {} with no event left",
            counted(emptied as u64, "case")
        ))
    } else {
        None
    })
}

fn write_gzipped(
    out: &mut dyn Write,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let encoder = flate2::write::GzEncoder::new(out, flate2::Compression::default());
    let mut buffered = io::BufWriter::new(encoder);
    content(&mut buffered)?;
    buffered.into_inner()?.finish()?;
    Ok(())
}

impl PictureExport {
    /// A comparison with one pane is written as a plain map.
    pub(crate) fn write(&self, comparison: &Comparison) -> Result<(), ExportError> {
        if ExportFormat::from_path(&self.path, &ExportFormat::PICTURES)? == ExportFormat::Json {
            return self.write_json(comparison);
        }
        self.write_image(&Picture::of_comparison(
            &comparison.scene,
            self.theme.palette(),
        ))
    }

    pub(crate) fn write_image(&self, picture: &Picture<'_>) -> Result<(), ExportError> {
        let bytes = match ExportFormat::from_path(&self.path, &ExportFormat::IMAGES)? {
            ExportFormat::Svg => svg::write(picture).into_bytes(),
            ExportFormat::Png => png::write(picture, self.scale)?,
            _ => pdf::write(picture)?,
        };
        write_with(&self.path, |out| out.write_all(&bytes))
    }

    fn write_json(&self, comparison: &Comparison) -> Result<(), ExportError> {
        if let [only] = comparison.scene.panes.as_slice() {
            return self.write_serialized(&DrawingJson::new(only));
        }
        self.write_serialized(&ComparisonJson::new(comparison)?)
    }

    fn write_serialized(&self, content: &impl serde::Serialize) -> Result<(), ExportError> {
        write_with(&self.path, |out| {
            serde_json::to_writer(out, content)?;
            Ok(())
        })
    }
}
