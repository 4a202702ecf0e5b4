//! Short tasks that run beside everything else: exports, saved files, and splitting a log.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{ColorImage, Context};

use crate::analysis::document::split::{SplitBy, SplitRequest};
use crate::analysis::document::tables::TableRequest;
use crate::analysis::export::{self, DEFAULT_SCALE, ExportError, ExportFormat, PictureExport};
use crate::analysis::workspace::{NamedView, PageSlot, Workspace};
use crate::analysis::{
    ComparisonRequest, Document, LogRequest, PaneRequest, Subject, ViewRequest, load_links, report,
    tree_export,
};
use crate::app::state::{ModelSource, Notice, OpenChart, OpenLog, OpenPane};
use crate::app::tasks::Task;
use crate::compare::BySide;
use crate::compare::links::LinkChoices;
use crate::conformance::ReferenceModel;
use crate::filter::{self, Filters};
use crate::formats::holidays::{self, HolidayList};
use crate::log::Calendar;
use crate::scene::picture::Picture;
use crate::scene::png;
use crate::scene::theme::Theme;
use crate::support::human::counted;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// A split makes at most this many panes, because more are too narrow to read.
pub(crate) const MAX_SPLIT_PANES: usize = 4;

pub(crate) type BackgroundTask = Task<Result<TaskResult, Notice>>;

pub(crate) enum TaskResult {
    Notice(Notice),
    SavedWorkspace {
        path: PathBuf,
        workspace: Box<Workspace>,
    },
    /// The links apply only if the pair still shows these subjects.
    Links {
        pair: usize,
        subjects: BySide<Subject>,
        choices: LinkChoices,
        notice: Notice,
    },
    Filters {
        page: PageSlot,
        pane: usize,
        filters: Filters,
    },
    Calendar {
        page: PageSlot,
        pane: usize,
        calendar: Calendar,
        notice: Notice,
    },
    Model(Box<ChosenModel>),
    Split {
        panes: Vec<OpenPane>,
        notice: Option<Notice>,
    },
}

/// A model, and the log that is to be checked against it.
pub(crate) struct ChosenModel {
    pub(crate) log: Arc<OpenLog>,
    pub(crate) model: ReferenceModel,
    pub(crate) source: ModelSource,
    /// The links of a comparison are in the names that its filters give, so those come along.
    pub(crate) filters: Option<Filters>,
}

/// The worker draws the request afresh, so the file never has a frame from the middle of an
/// animation.
pub(crate) fn export(
    ctx: &Context,
    request: ComparisonRequest,
    picture: PictureExport,
) -> BackgroundTask {
    spawn_write(ctx, picture.path.clone(), move |path, job| {
        let timings = &mut Timings::default();
        let is_one_of = |formats: &[ExportFormat]| ExportFormat::from_path(path, formats).is_ok();
        match request.panes.as_slice() {
            [
                PaneRequest {
                    subject: Subject::Log(document),
                    view,
                    ..
                },
            ] if is_one_of(&ExportFormat::LOGS) => {
                return document.write_log(path, &view.filters, job);
            }
            [pane] if is_one_of(&ExportFormat::TREES) => {
                return tree_export::write_tree(path, pane, job, timings);
            }
            _ => picture.write(&request.compare(job, timings)?)?,
        }
        Ok(None)
    })
}

pub(crate) fn export_chart(
    ctx: &Context,
    chart: OpenChart,
    picture: PictureExport,
) -> BackgroundTask {
    spawn_write(ctx, picture.path.clone(), move |_, job| {
        let scene = chart.request.answer(&chart.document, job)?;
        picture.write_image(&Picture::of_chart(&scene, picture.theme.palette()))?;
        Ok(None)
    })
}

pub(crate) fn export_report(ctx: &Context, views: Vec<NamedView>, path: PathBuf) -> BackgroundTask {
    spawn_write(ctx, path, move |path, job| {
        ExportFormat::from_path(path, &[ExportFormat::Pdf])?;
        report::write(path, &views, Theme::Light, job, &mut Timings::default())?;
        Ok(None)
    })
}

pub(crate) fn copy_picture(
    ctx: &Context,
    request: ComparisonRequest,
    theme: Theme,
) -> BackgroundTask {
    let clipboard = ctx.clone();
    Task::spawn(ctx, move |job| {
        let comparison = request
            .compare(job, &mut Timings::default())
            .map_err(Notice::error)?;
        copy_image(
            &clipboard,
            &Picture::of_comparison(&comparison.scene, theme.palette()),
        )
    })
}

pub(crate) fn copy_chart(ctx: &Context, chart: OpenChart, theme: Theme) -> BackgroundTask {
    let clipboard = ctx.clone();
    Task::spawn(ctx, move |job| {
        let scene = chart.request.answer(&chart.document, job)?;
        copy_image(&clipboard, &Picture::of_chart(&scene, theme.palette()))
    })
}

fn copy_image(ctx: &Context, picture: &Picture<'_>) -> Result<TaskResult, Notice> {
    let pixels = png::paint(picture, DEFAULT_SCALE).map_err(Notice::error)?;
    let size = [pixels.width() as usize, pixels.height() as usize];
    ctx.copy_image(ColorImage::from_rgba_premultiplied(size, pixels.data()));
    Ok(TaskResult::Notice(Notice::success("Copied the picture")))
}

pub(crate) fn save_table(
    ctx: &Context,
    document: Arc<Document>,
    table: TableRequest,
    path: PathBuf,
) -> BackgroundTask {
    spawn_write(ctx, path, move |path, job| {
        document.write_table(path, &table, job, &mut Timings::default())?;
        Ok(None)
    })
}

pub(crate) fn save_links(
    ctx: &Context,
    mut request: ComparisonRequest,
    pair: usize,
    path: PathBuf,
) -> BackgroundTask {
    spawn_write(ctx, path, move |path, job| {
        request.reshape_logs(job, &mut Timings::default())?;
        export::write_with(path, |out| {
            out.write_all(request.links_as_xml(pair).as_bytes())
        })?;
        Ok(None)
    })
}

pub(crate) fn save_filters(ctx: &Context, filters: Filters, path: PathBuf) -> BackgroundTask {
    spawn_write(ctx, path, move |path, _| {
        filter::file::write(path, filters).map_err(|cause| ExportError::io(path, cause))?;
        Ok(None)
    })
}

pub(crate) fn save_workspace(ctx: &Context, workspace: Workspace, path: PathBuf) -> BackgroundTask {
    Task::spawn(ctx, move |_| match workspace.save(&path) {
        Ok(()) => Ok(TaskResult::SavedWorkspace {
            path,
            workspace: Box::new(workspace),
        }),
        Err(cause) => Err(Notice::error(ExportError::io(&path, cause))),
    })
}

pub(crate) fn read_filters(
    ctx: &Context,
    page: PageSlot,
    pane: usize,
    path: PathBuf,
) -> BackgroundTask {
    Task::spawn(ctx, move |_| {
        let filters = filter::file::read(&path).map_err(Notice::error)?;
        Ok(TaskResult::Filters {
            page,
            pane,
            filters,
        })
    })
}

pub(crate) fn save_calendar(ctx: &Context, calendar: Calendar, path: PathBuf) -> BackgroundTask {
    spawn_write(ctx, path, move |path, _| {
        calendar
            .write(path)
            .map_err(|cause| ExportError::io(path, cause))?;
        Ok(None)
    })
}

/// A saved calendar replaces `calendar`, and the holidays of any other file are added to it.
pub(crate) fn read_calendar(
    ctx: &Context,
    page: PageSlot,
    pane: usize,
    document: Arc<Document>,
    mut calendar: Calendar,
    path: PathBuf,
) -> BackgroundTask {
    Task::spawn(ctx, move |_| {
        let notice = if Calendar::is_at(&path) {
            calendar = Calendar::read(&path).map_err(Notice::error)?;
            Notice::success(format!("Loaded the calendar {}", path.display()))
        } else {
            let years = document.years();
            let list = holidays::read(&path, years.clone()).map_err(Notice::error)?;
            let notice = notice_of_holidays(&list, &years);
            calendar.add_holidays(list.dates);
            notice
        };
        Ok(TaskResult::Calendar {
            page,
            pane,
            calendar,
            notice,
        })
    })
}

fn notice_of_holidays(list: &HolidayList, log_years: &RangeInclusive<i16>) -> Notice {
    let mut warnings = Vec::new();
    if list.partial_days > 0 {
        warnings.push(format!(
            "left out {} of less than a day",
            counted(list.partial_days, "entry")
        ));
    }
    if list.observances > 0 {
        warnings.push(format!(
            "left out {}, on which people work",
            counted(list.observances, "observance")
        ));
    }
    if !list
        .dates
        .iter()
        .any(|date| log_years.contains(&date.year()))
    {
        warnings.push("none is in the years of this log".to_owned());
    }
    Notice::with_warnings(
        format!("Added {}", counted(list.dates.len() as u64, "holiday")),
        &warnings,
    )
}

pub(crate) fn read_links(
    ctx: &Context,
    mut request: ComparisonRequest,
    pair: usize,
    path: PathBuf,
) -> BackgroundTask {
    Task::spawn(ctx, move |job| {
        request.reshape_logs(job, &mut Timings::default())?;
        let subjects = request.subjects(pair).map(Subject::clone);
        let mut choices = request.links[pair].clone();
        let warnings = load_links(&path, subjects.as_ref(), &mut choices)?;
        let notice =
            Notice::with_warnings(format!("Loaded the links of {}", path.display()), &warnings);
        Ok(TaskResult::Links {
            pair,
            subjects,
            choices,
            notice,
        })
    })
}

/// Makes a pane for each of the most frequent values that the view's cases have.
pub(crate) fn split_by_attribute(
    ctx: &Context,
    log: Arc<OpenLog>,
    view: ViewRequest,
    key: String,
) -> BackgroundTask {
    let request = SplitRequest {
        filters: view.filters.clone(),
        by: SplitBy::Attribute(key),
        max_groups: MAX_SPLIT_PANES,
    };
    Task::spawn(ctx, move |job| {
        let groups = request.answer(&log.document, job)?;
        if groups.group_count < 2 {
            return Err(Notice::error(request.by.too_few_groups()));
        }
        let notice = groups.is_truncated().then(|| {
            Notice::success(format!(
                "Showing the {MAX_SPLIT_PANES} most frequent of {} values. Each pane's filters can pick others.",
                groups.group_count
            ))
        });
        let panes = groups
            .filters
            .into_iter()
            .map(|filter| log.pane(view.narrowed(filter)));
        Ok(TaskResult::Split {
            panes: panes.collect(),
            notice,
        })
    })
}

/// Runs `write`, which may return a warning, and reports that the file is saved.
fn spawn_write(
    ctx: &Context,
    path: PathBuf,
    write: impl FnOnce(&Path, &Job) -> Result<Option<String>, ExportError> + Send + 'static,
) -> BackgroundTask {
    Task::spawn(ctx, move |job| {
        let warning = write(&path, job).map_err(Notice::error)?;
        let message = format!("Saved {}", path.display());
        Ok(TaskResult::Notice(Notice::with_warnings(
            message,
            warning.as_slice(),
        )))
    })
}
