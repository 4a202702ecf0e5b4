//! Short work that runs beside everything else: files to write and to read, and a log to split.

use std::path::PathBuf;
use std::sync::Arc;

use crate::analysis::export::{self, DEFAULT_SCALE, ExportError, ExportFormat, PictureExport};
use crate::analysis::workspace::Workspace;
use crate::analysis::{ComparisonRequest, Subject, ViewError, ViewRequest, load_links};
use crate::app::pages::log::Rows;
use crate::app::shell::notice_bar::Notice;
use crate::app::state::sources::{OpenLog, OpenSource, PaneSource};
use crate::app::tasks::task::Task;
use crate::compare::links::LinkChoices;
use crate::filter::{self, Filter, Filters, UnknownName};
use crate::scene::picture::Picture;
use crate::scene::png;
use crate::scene::theme::Theme;
use crate::support::human::quoted;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// More panes than this are too narrow to read.
pub(crate) const MAX_PARTS: usize = 4;

pub(crate) type BackgroundTask = Task<Result<TaskResult, Notice>>;

pub(crate) enum TaskResult {
    Notice(Notice),
    SavedWorkspace(PathBuf, Box<Workspace>),
    /// For `pane` and the next, if they still show these subjects.
    Links {
        pane: usize,
        subjects: crate::compare::BySide<Subject>,
        choices: LinkChoices,
        notice: Notice,
    },
    /// For this pane of the page in this slot.
    Filters([usize; 2], Filters),
    Split(Vec<PaneSource>, Option<Notice>),
}

/// `write` may give a warning.
fn saving(
    ctx: &egui::Context,
    path: PathBuf,
    write: impl FnOnce(&PathBuf, &Job) -> Result<Option<String>, ExportError> + Send + 'static,
) -> BackgroundTask {
    Task::spawn(ctx, move |job| {
        let (warning, message) = (
            write(&path, job).map_err(|error| Notice::error(error, None))?,
            format!("Saved {}", path.display()),
        );
        Ok(TaskResult::Notice(match warning {
            Some(warning) => Notice::warning(message, warning),
            None => Notice::success(message),
        }))
    })
}

/// The worker draws the request afresh, so the file has the settled picture whatever is on screen.
pub(crate) fn export(
    ctx: &egui::Context,
    request: ComparisonRequest,
    export: PictureExport,
) -> BackgroundTask {
    saving(ctx, export.path.clone(), move |path, job| {
        match (
            request.panes.as_slice(),
            ExportFormat::from_path(path, &ExportFormat::LOGS),
        ) {
            (
                [
                    crate::analysis::PaneRequest {
                        subject: Subject::Log(document),
                        view,
                        ..
                    },
                ],
                Ok(_),
            ) => export::write_log(
                path,
                &document.log,
                &filter::select(&document.log, &view.filters).map_err(ViewError::from)?,
            ),
            ([pane], _) if ExportFormat::from_path(path, &[ExportFormat::Ptml]).is_ok() => {
                export::write_tree(path, pane, job, &mut Timings::default()).map(|()| None)
            }
            _ => export
                .write_comparison(&request.compare(job, &mut Timings::default())?)
                .map(|()| None),
        }
    })
}

pub(crate) fn copy_picture(
    ctx: &egui::Context,
    request: ComparisonRequest,
    theme: Theme,
) -> BackgroundTask {
    let clipboard = ctx.clone();
    Task::spawn(ctx, move |job| {
        let comparison = request
            .compare(job, &mut Timings::default())
            .map_err(|error| Notice::error(error, None))?;
        let pixels = png::paint(
            &Picture::of_comparison(&comparison.scene, theme.palette()),
            DEFAULT_SCALE,
        )
        .map_err(|error| Notice::error(error, None))?;
        let size = [pixels.width(), pixels.height()].map(|side| side as usize);
        clipboard.copy_image(egui::ColorImage::from_rgba_premultiplied(
            size,
            pixels.data(),
        ));
        Ok(TaskResult::Notice(Notice::success(
            "Copied the picture".to_owned(),
        )))
    })
}

pub(crate) fn save_table(ctx: &egui::Context, rows: Arc<Rows>, path: PathBuf) -> BackgroundTask {
    saving(ctx, path, move |path, _| {
        let order = rows.order.iter().map(|&row| row as usize);
        export::write_with(path, |out| {
            rows.table.write_csv(&rows.listing.document.log, order, out)
        })
        .map(|()| None)
    })
}

pub(crate) fn save_links(
    ctx: &egui::Context,
    request: ComparisonRequest,
    pane: usize,
    path: PathBuf,
) -> BackgroundTask {
    saving(ctx, path, move |path, _| {
        export::write_with(path, |out| {
            out.write_all(request.links_as_xml(pane).as_bytes())
        })
        .map(|()| None)
    })
}

pub(crate) fn save_filters(ctx: &egui::Context, filters: Filters, path: PathBuf) -> BackgroundTask {
    saving(ctx, path, move |path, _| {
        filter::file::write(path, filters)
            .map(|()| None)
            .map_err(|error| ExportError::Io(path.clone(), error))
    })
}

pub(crate) fn save_workspace(
    ctx: &egui::Context,
    workspace: Workspace,
    path: PathBuf,
) -> BackgroundTask {
    Task::spawn(ctx, move |_| match workspace.save(&path) {
        Ok(()) => Ok(TaskResult::SavedWorkspace(path, Box::new(workspace))),
        Err(error) => Err(Notice::error(ExportError::Io(path, error), None)),
    })
}

pub(crate) fn read_filters(
    ctx: &egui::Context,
    place: [usize; 2],
    path: PathBuf,
) -> BackgroundTask {
    Task::spawn(ctx, move |_| {
        filter::file::read(&path)
            .map(|filters| TaskResult::Filters(place, filters))
            .map_err(|error| Notice::error(error, None))
    })
}

pub(crate) fn read_links(
    ctx: &egui::Context,
    request: &ComparisonRequest,
    pane: usize,
    path: PathBuf,
) -> BackgroundTask {
    let (subjects, mut choices) = (
        request.subjects(pane).map(Subject::clone),
        request.links[pane].clone(),
    );
    Task::spawn(ctx, move |_| {
        let warnings = load_links(&path, subjects.as_ref(), &mut choices)?;
        let message = format!("Loaded the links of {}", path.display());
        let notice = if warnings.is_empty() {
            Notice::success(message)
        } else {
            Notice::warning(message, warnings.join("; "))
        };
        Ok(TaskResult::Links {
            pane,
            subjects,
            choices,
            notice,
        })
    })
}

/// A pane for each of the most frequent values that the view's cases have.
pub(crate) fn split_by_value(
    ctx: &egui::Context,
    log: Arc<OpenLog>,
    view: ViewRequest,
    key: String,
) -> BackgroundTask {
    Task::spawn(ctx, move |_| {
        let failed = |error: UnknownName| Notice::error(&error, error.help());
        let cases = filter::select(&log.document.log, &view.filters)
            .map_err(failed)?
            .cases;
        let mut parts = filter::split_by_value(&log.document.log, &cases, &key).map_err(failed)?;
        if parts.len() < 2 {
            return Err(Notice::error(
                format!(
                    "these cases have fewer than two values of {}, so there is nothing to compare",
                    quoted(&key)
                ),
                None,
            ));
        }
        let notice = (parts.len() > MAX_PARTS).then(|| {
            Notice::success(format!(
                "Showing the {MAX_PARTS} most frequent of {} values. Each pane's filters can pick others.",
                parts.len()
            ))
        });
        parts.truncate(MAX_PARTS);
        Ok(TaskResult::Split(parts_of(&log, &view, parts), notice))
    })
}

pub(crate) fn parts_of(
    log: &Arc<OpenLog>,
    view: &ViewRequest,
    parts: impl IntoIterator<Item = Filter>,
) -> Vec<PaneSource> {
    let side = |part: Filter| {
        OpenSource::Log(Arc::clone(log)).into_side(ViewRequest {
            filters: view.filters.and(part),
            fixed_scale: None,
            ..view.clone()
        })
    };
    parts.into_iter().map(side).collect()
}
