//! Short work that runs beside everything else: files to write, links to read, and a log to split.

use std::path::PathBuf;
use std::sync::Arc;

use super::notices::Notice;
use super::opened::{OpenLog, Opened, Side};
use super::task::Task;
use crate::analysis::{ComparisonRequest, Subject, ViewRequest, load_links};
use crate::compare::links::LinkChoices;
use crate::filter::{self, Filter, UnknownName};
use crate::support::human::quoted;
use crate::support::whole_file;

/// More panes than this are too narrow to read.
pub(super) const MOST_PARTS: usize = 4;

pub(super) type Chore = Task<Result<Done, Notice>>;

pub(super) enum Done {
    Saved(PathBuf),
    /// For `pane` and the next, if they still show these subjects.
    Links {
        pane: usize,
        subjects: [Subject; 2],
        choices: LinkChoices,
        notice: Notice,
    },
    Split(Vec<Side>, Option<Notice>),
}

pub(super) fn save_links(ctx: &egui::Context, request: ComparisonRequest, pane: usize, path: PathBuf) -> Chore {
    Task::spawn(ctx, move |_| match whole_file::write(&path, request.links_as_xml(pane).as_bytes()) {
        Ok(()) => Ok(Done::Saved(path)),
        Err(error) => Err(Notice::error(format!("can't write {}: {error}", path.display()), None)),
    })
}

pub(super) fn read_links(ctx: &egui::Context, request: &ComparisonRequest, pane: usize, path: PathBuf) -> Chore {
    let (subjects, mut choices) = (request.subjects(pane).map(Subject::clone), request.links[pane].clone());
    Task::spawn(ctx, move |_| {
        let warnings = load_links(&path, subjects.each_ref(), &mut choices)?;
        let message = format!("Loaded the links of {}", path.display());
        let notice =
            if warnings.is_empty() { Notice::success(message) } else { Notice::warning(message, warnings.join("; ")) };
        Ok(Done::Links { pane, subjects, choices, notice })
    })
}

/// A pane for each of the most frequent values that the view's cases have.
pub(super) fn split_by_value(ctx: &egui::Context, log: Arc<OpenLog>, view: ViewRequest, key: String) -> Chore {
    Task::spawn(ctx, move |_| {
        let failed = |error: UnknownName| Notice::error(&error, error.help());
        let cases = filter::select(&log.document.log, &view.filters.0).map_err(failed)?.cases;
        let mut parts = filter::by_value(&log.document.log, &cases, &key).map_err(failed)?;
        if parts.len() < 2 {
            return Err(Notice::error(
                format!("these cases have fewer than two values of {}, so there is nothing to compare", quoted(&key)),
                None,
            ));
        }
        let notice = (parts.len() > MOST_PARTS).then(|| {
            Notice::success(format!(
                "Showing the {MOST_PARTS} most frequent of {} values. Each pane's filters can pick others.",
                parts.len()
            ))
        });
        parts.truncate(MOST_PARTS);
        Ok(Done::Split(parts_of(&log, &view, parts), notice))
    })
}

pub(super) fn parts_of(log: &Arc<OpenLog>, view: &ViewRequest, parts: impl IntoIterator<Item = Filter>) -> Vec<Side> {
    let side = |part: Filter| {
        Opened::Log(Arc::clone(log)).into_side(ViewRequest { filters: view.filters.and(part), sliders: view.sliders })
    };
    parts.into_iter().map(side).collect()
}
