//! The public API, with which other Rust programs turn a log into counts and pictures.
//!
//! Every `pub` item here has to keep working in all later releases.

mod counts;
mod geometry;
mod read_options;

use std::path::Path;
use std::sync::Arc;

pub use self::counts::{ActivityCount, Counts, PathCount};
pub use self::geometry::{Geometry, MapEdge, MapNode, MapNodeKind, MapPoint, MapRect};
pub use self::read_options::ReadOptions;
use crate::analysis::{Document, FileOrigin, ViewRequest};
use crate::filter::{self, Filter, Filters};
use crate::formats::{FileContents, InputFile};
use crate::mining::Sliders;
use crate::scene::comparison::PaneScene;
use crate::scene::picture::Picture;
use crate::scene::theme::Theme;
use crate::scene::{png, svg};
use crate::support::job::Job;
use crate::support::timings::Timings;

/// An event log, with the ranking and the order that all its maps share.
#[derive(Clone, Debug)]
pub struct Log {
    document: Arc<Document>,
    name: String,
}

/// Says which cases a map counts, and in how much detail.
///
/// The default view has all cases, and sets the detail so that the picture is readable.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct View {
    /// Keep the cases that have each of these activities.
    pub with: Vec<String>,
    /// Keep the cases that have none of these activities.
    pub without: Vec<String>,
    /// The share of the activities to keep, the most frequent first, from 0 to 100.
    pub activities: Option<f32>,
    /// The share of the paths to show besides those that an activity needs, from 0 to 100.
    pub paths: Option<f32>,
    /// These filters apply before [`Self::with`] and [`Self::without`].
    pub filters: SavedFilters,
}

/// The filters of a file that the window has saved. The default has none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SavedFilters(Filters);

/// The process map of one [`View`] of a [`Log`].
#[derive(Clone, Debug)]
pub struct Map {
    pane: PaneScene,
    cases: u64,
}

/// Says why a file or a view can't be used.
///
/// Its text names the cause and the place, and is meant for people.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    message: String,
}

impl Log {
    /// Reads a log in any format that Plumbline knows, and guesses what the file does not say.
    ///
    /// The maps of an object-centric log (OCEL) show its main object types. It has no cases, so a
    /// view of it can't have [`View::with`] or [`View::without`].
    ///
    /// # Errors
    /// If the file can't be read, is not a log, or is ambiguous.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with(path, &ReadOptions::default())
    }

    /// Reads a log as the options say, and guesses the rest.
    ///
    /// # Errors
    /// As for [`Self::open`], and if an option does not fit the file.
    pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, Error> {
        let path = path.as_ref();
        let contents = InputFile::File(path).read(&options.to_import_options()?, &Job::default());
        match contents.map_err(Error::new)? {
            FileContents::Log(import) => Ok(Self {
                document: Arc::new(Document::new(*import, &mut Timings::default())),
                name: FileOrigin::File(path.to_owned()).name(),
            }),
            FileContents::Diagrams(_) => Err(Error::new(format!(
                "{} is a model, not a log",
                path.display()
            ))),
        }
    }

    /// Returns what the import left out, could not read or found suspicious, in sentences for
    /// people.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        let warnings = self.document.report.warnings.iter();
        warnings.map(|warning| warning.message.as_str())
    }

    /// Returns a sentence for each attribute value that the view's filters ask for and no case has.
    pub fn filter_warnings(&self, view: &View) -> Vec<String> {
        let unknown_values = self.document.unknown_values(&view.filters.0);
        unknown_values.iter().map(ToString::to_string).collect()
    }

    /// Counts the cases that a view keeps. Its shares of activities and paths hide nothing here.
    ///
    /// # Errors
    /// As for [`Self::map`], and if the log is object-centric and has not been flattened.
    pub fn counts(&self, view: &View) -> Result<Counts, Error> {
        let filters = view.request()?.filters;
        self.document
            .read_stats(&filters, &Job::default(), Counts::new)
            .map_err(Error::new)
    }

    /// Lays out a view. In any two maps of one log, no two activities swap places, unless saved
    /// filters rename them or map another attribute.
    ///
    /// # Errors
    /// If the view names an activity that the log lacks, or has a share outside 0 to 100.
    pub fn map(&self, view: &View) -> Result<Map, Error> {
        let request = view.request()?;
        let drawn = self
            .document
            .view(&request, &Job::default(), &mut Timings::default())
            .map_err(Error::new)?;
        Ok(Map {
            cases: drawn.summary.cases(),
            pane: request.caption(self.name.clone(), Some(&drawn.summary), drawn.scene),
        })
    }
}

impl Map {
    /// Returns the number of cases that the view keeps, or of objects in an object-centric log.
    pub fn cases(&self) -> u64 {
        self.cases
    }

    /// Returns the whole map in the light theme, with its legend, and a heading that names the log
    /// and the filters and says how much is hidden.
    pub fn to_svg(&self) -> String {
        svg::write(&self.picture())
    }

    /// Returns the picture of [`Self::to_svg`] as a PNG file, with `scale` pixels for each unit.
    ///
    /// # Errors
    /// If the scale is not above 0, or the picture would have over 250 million pixels.
    pub fn to_png(&self, scale: f64) -> Result<Vec<u8>, Error> {
        if !(scale.is_finite() && scale > 0.0) {
            return Err(Error::new(format!("{scale} is not a scale above 0")));
        }
        png::write(&self.picture(), scale).map_err(Error::new)
    }

    /// Returns where the nodes and the edges are.
    pub fn geometry(&self) -> Geometry {
        Geometry::new(&self.pane.scene, self.picture().frame)
    }

    fn picture(&self) -> Picture<'_> {
        Picture::of_map(&self.pane, Theme::Light.palette())
    }
}

impl SavedFilters {
    /// Reads a file in the format `plumbline-filters`.
    ///
    /// # Errors
    /// If the file can't be read, is damaged, or is from a later release.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        filter::file::read(path.as_ref())
            .map(Self)
            .map_err(Error::new)
    }
}

impl View {
    fn request(&self) -> Result<ViewRequest, Error> {
        for share in self.activities.into_iter().chain(self.paths) {
            if !(0.0..=100.0).contains(&share) {
                return Err(Error::new(format!("{share} is not a share from 0 to 100")));
            }
        }
        let with = self.with.iter().map(|activity| Filter::With {
            activity: activity.clone(),
        });
        let without = self.without.iter().map(|activity| Filter::Without {
            activity: activity.clone(),
        });
        let saved = self.filters.0.iter().cloned();
        Ok(ViewRequest {
            filters: Vec::from_iter(saved.chain(with).chain(without)).into(),
            sliders: Sliders {
                activities: self.activities,
                paths: self.paths,
            },
            ..ViewRequest::default()
        })
    }
}

impl Error {
    fn new(cause: impl ToString) -> Self {
        Self {
            message: cause.to_string(),
        }
    }
}
