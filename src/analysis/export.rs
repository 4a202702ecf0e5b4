//! Writing a settled map or comparison to a file.

use std::io;
use std::path::{Path, PathBuf};

use serde::Serialize;

use super::Comparison;
use super::comparison::json::ComparisonJson;
use crate::scene::json::DrawingJson;
use crate::scene::picture::Picture;
use crate::scene::png::{self, PngError};
use crate::scene::theme::{Palette, Theme};
use crate::scene::{Scene, svg};
use crate::support::whole_file;

/// Pixels to a point in a PNG: sharp in a report and on a slide.
pub(crate) const DEFAULT_SCALE: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Svg,
    Png,
    Json,
}

impl Format {
    pub(crate) const ALL: [Self; 3] = [Self::Svg, Self::Png, Self::Json];

    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Json => "json",
        }
    }

    pub(crate) fn of(path: &Path) -> Result<Self, ExportError> {
        let extension = path.extension().unwrap_or_default();
        let format = Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()));
        format.ok_or_else(|| ExportError::UnknownFormat(path.to_owned()))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Export {
    /// Its extension says the format.
    pub(crate) path: PathBuf,
    pub(crate) theme: Theme,
    pub(crate) scale: f64,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum ExportError {
    #[error("can't tell what to write to {}: the name must end in .svg, .png or .json", .0.display())]
    UnknownFormat(PathBuf),
    #[error(transparent)]
    View(#[from] super::ViewError),
    #[error(transparent)]
    Png(#[from] PngError),
    #[error("can't write {}: {}", .0.display(), .1)]
    Io(PathBuf, io::Error),
}

impl Export {
    pub(crate) fn write(&self, scene: &Scene) -> Result<(), ExportError> {
        self.write_either(|palette| Picture::of_map(scene, palette), || DrawingJson::new(scene))
    }

    pub(crate) fn write_comparison(&self, comparison: &Comparison) -> Result<(), ExportError> {
        self.write_either(
            |palette| Picture::of_comparison(&comparison.scene, palette),
            || ComparisonJson::new(comparison),
        )
    }

    fn write_either<'a, J: Serialize>(
        &self,
        picture: impl FnOnce(&Palette) -> Picture<'a>,
        json: impl FnOnce() -> J,
    ) -> Result<(), ExportError> {
        let failed = |error: io::Error| ExportError::Io(self.path.clone(), error);
        let bytes = match Format::of(&self.path)? {
            Format::Svg => svg::write(&picture(self.theme.palette())).into_bytes(),
            Format::Png => png::write(&picture(self.theme.palette()), self.scale)?,
            Format::Json => serde_json::to_vec(&json()).map_err(|error| failed(error.into()))?,
        };
        whole_file::write(&self.path, &bytes).map_err(failed)
    }
}
