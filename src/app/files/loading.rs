//! Opening logs, models and workspaces.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::remembered_imports::RememberedImports;
use crate::analysis::workspace::{
    MissingFile, OpenError, OpenedWorkspace, PageSlot, UserAnswers, Workspace,
};
use crate::analysis::{FileOrigin, OpenFile, Subject, ViewRequest};
use crate::app::state::{Notice, OpenPane, OpenSource};
use crate::formats::{ImportError, ImportOptions, ImportPreview};
use crate::log::objects::ObjectType;
use crate::server::TableAddress;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// Where files go once they are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    /// One file gets the Map tab, and several get the Compare tab.
    NewPage,
    /// The file gets the Map tab, and what that showed stays open.
    BesideLogs,
    /// The files are compared with what the Map tab shows.
    BesideMap,
    /// The files are added to the comparison.
    BesidePanes,
    /// The file replaces its own earlier reading in this pane.
    Reimport { page: PageSlot, pane: usize },
    /// The file, read with other remedies, replaces this pane's log wherever that is shown, so that
    /// all views of one log have the same events. The user then returns to the data-quality report.
    Remedy { page: PageSlot, pane: usize },
    /// The log replaces that of this pane wherever the comparison shows it.
    ComparedPanes { pane: usize },
}

#[derive(Clone)]
pub(crate) struct LoadRequest {
    pub(crate) files: Vec<FileToLoad>,
    pub(crate) view: ViewRequest,
    pub(crate) destination: Destination,
    pub(crate) answers: UserAnswers,
}

#[derive(Clone)]
pub(crate) struct FileToLoad {
    pub(crate) origin: FileOrigin,
    pub(crate) mode: ImportMode,
}

/// Where a file's import options come from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ImportMode {
    /// The options that are remembered for the file's header apply, and otherwise guesses do.
    Automatic,
    /// Remembered options apply. For a table with a new header, the user sees the guesses first.
    ConfirmGuesses,
    FromFlags(ImportOptions),
    /// The user chose these options in the import dialog, so they are remembered.
    FromDialog(ImportOptions),
}

pub(crate) enum LoadResult {
    Panes {
        panes: Vec<OpenPane>,
        to_remember: Vec<ChosenImport>,
    },
    Workspace(Box<LoadedWorkspace>),
    Missing(MissingFile),
    /// A workspace needs this table, and the user has not yet agreed to connect to its server.
    NeedsConnection(Box<TableAddress>),
    Question(Box<ImportQuestion>),
}

pub(crate) struct ChosenImport {
    pub(crate) header: Vec<String>,
    pub(crate) options: ImportOptions,
}

pub(crate) struct LoadedWorkspace {
    pub(crate) path: PathBuf,
    pub(crate) workspace: Workspace,
    pub(crate) sources: Vec<OpenSource>,
    pub(crate) warnings: Vec<String>,
}

/// A file whose options the user has to settle in the import dialog before loading can go on.
pub(crate) struct ImportQuestion {
    /// The file's index in the request.
    pub(crate) file: usize,
    pub(crate) options: ImportOptions,
    /// Why the file could not be read with these options, if that has been tried.
    pub(crate) failure: Option<ImportError>,
    /// An object-centric log that has been read has its types here, of which the user may choose one.
    pub(crate) object_types: Vec<ObjectType>,
}

impl LoadRequest {
    pub(crate) fn new(
        origins: Vec<FileOrigin>,
        mode: &ImportMode,
        destination: Destination,
    ) -> Self {
        let files = origins.into_iter().map(|origin| FileToLoad {
            origin,
            mode: mode.clone(),
        });
        Self {
            files: files.collect(),
            view: ViewRequest::default(),
            destination,
            answers: UserAnswers::default(),
        }
    }

    pub(crate) fn load(
        &self,
        remembered: &RememberedImports,
        job: &Job,
    ) -> Result<LoadResult, Notice> {
        if let [only] = self.files.as_slice()
            && let FileOrigin::File(path) = &only.origin
            && self.destination == Destination::NewPage
            && Workspace::is_at(path)
        {
            return self.load_workspace(path, job);
        }
        self.load_files(remembered, job)
    }

    /// Says whether the files go into a comparison, where an object-centric log has to be flattened.
    pub(crate) fn needs_cases(&self) -> bool {
        match self.destination {
            Destination::BesideMap
            | Destination::BesidePanes
            | Destination::ComparedPanes { .. } => true,
            Destination::Reimport { page, .. } | Destination::Remedy { page, .. } => {
                page == PageSlot::Comparison
            }
            Destination::NewPage => self.files.len() > 1,
            Destination::BesideLogs => false,
        }
    }

    fn load_workspace(&self, path: &Path, job: &Job) -> Result<LoadResult, Notice> {
        match Workspace::open(path, &self.answers, job, &mut Timings::default()) {
            Ok(OpenedWorkspace {
                workspace,
                warnings,
            }) => Ok(LoadResult::Workspace(Box::new(LoadedWorkspace {
                path: path.to_owned(),
                sources: workspace
                    .files
                    .iter()
                    .cloned()
                    .map(OpenSource::new)
                    .collect(),
                workspace,
                warnings,
            }))),
            Err(OpenError::Missing(missing)) => Ok(LoadResult::Missing(missing)),
            Err(OpenError::NeedsConnection(address)) => Ok(LoadResult::NeedsConnection(address)),
            Err(error) => Err(Notice::error(error)),
        }
    }

    fn load_files(&self, remembered: &RememberedImports, job: &Job) -> Result<LoadResult, Notice> {
        let mut panes: Vec<OpenPane> = Vec::new();
        let mut to_remember = Vec::new();
        for (index, file) in self.files.iter().enumerate() {
            let FileToLoad { origin, mode } = file;
            // A file that is named twice is read once, so its views share one ranking and order.
            if let Some(earlier) = panes.iter().find(|pane| pane.source.origin() == origin) {
                panes.push(earlier.source.clone().into_pane(self.view.clone()));
                continue;
            }
            let ask = |options, failure| {
                LoadResult::Question(Box::new(ImportQuestion {
                    file: index,
                    options,
                    failure,
                    object_types: Vec::new(),
                }))
            };
            let preview = file.preview(job);
            let Some(options) = file.options(preview.as_ref(), remembered) else {
                return Ok(ask(ImportOptions::default(), None));
            };
            let is_automatic = matches!(mode, ImportMode::Automatic | ImportMode::ConfirmGuesses);
            let is_remembered = is_automatic && options != ImportOptions::default();
            let remark = is_remembered.then_some("settings: as last chosen for this header");
            match OpenFile::read(
                origin.clone(),
                options.clone(),
                remark,
                job,
                &mut Timings::default(),
            ) {
                Ok(opened) => {
                    if let [Subject::Log(log)] = opened.subjects.as_slice()
                        && log.is_object_centric()
                        && self.needs_cases()
                    {
                        return Ok(LoadResult::Question(Box::new(ImportQuestion {
                            file: index,
                            options,
                            failure: None,
                            object_types: log.report.object_types.clone(),
                        })));
                    }
                    let mut view = self.view.clone();
                    if let (FileOrigin::Brought { .. }, [Subject::Log(log)]) =
                        (origin, opened.subjects.as_slice())
                    {
                        log.forget_absent_activities(&mut view.filters);
                    }
                    panes.push(OpenSource::new(Arc::new(opened)).into_pane(view));
                }
                // Other options may make the file readable.
                Err(error)
                    if (error.dialog_help.is_some() || is_remembered)
                        && origin.can_be_read_again() =>
                {
                    return Ok(ask(options, Some(error)));
                }
                // The dialog is also where the user can try a server again.
                Err(error) if matches!(origin, FileOrigin::Server(_)) => {
                    return Ok(ask(options, Some(error)));
                }
                Err(error) => return Err(error.into()),
            }
            if let (ImportMode::FromDialog(_), Some(preview)) = (mode, preview) {
                to_remember.push(ChosenImport {
                    header: preview.names,
                    options: options.without_other_files(),
                });
            }
        }
        Ok(LoadResult::Panes { panes, to_remember })
    }
}

impl FileToLoad {
    /// Reads the first rows, where the header matters and the file can be read twice.
    fn preview(&self, job: &Job) -> Option<ImportPreview> {
        if matches!(self.mode, ImportMode::FromFlags(_)) || !self.origin.can_be_read_again() {
            return None;
        }
        self.origin.preview(&ImportOptions::default(), job).ok()?
    }

    /// Returns `None` if the user has to confirm the guesses first.
    fn options(
        &self,
        preview: Option<&ImportPreview>,
        remembered: &RememberedImports,
    ) -> Option<ImportOptions> {
        let for_header = preview.and_then(|preview| remembered.for_header(&preview.names));
        let is_table = preview.is_some_and(|preview| preview.classifiers.is_none());
        match &self.mode {
            ImportMode::FromFlags(options) | ImportMode::FromDialog(options) => {
                Some(options.clone())
            }
            ImportMode::ConfirmGuesses if is_table && for_header.is_none() => None,
            ImportMode::Automatic | ImportMode::ConfirmGuesses => {
                Some(for_header.cloned().unwrap_or_default())
            }
        }
    }
}
