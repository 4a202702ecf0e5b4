//! What a tab shows, and what the menus can ask of it.

use egui::Ui;
use kurbo::Size;

use super::Look;
use super::board::Board;
use super::chores::{Chore, Done};
use super::map_tab::MapTab;
use super::menu::Command;
use super::notices::Notice;
use super::opened::{Opened, Side};
use super::task::Task;
use crate::analysis::export::{Export, ExportError};
use crate::analysis::{ComparisonRequest, Subject};
use crate::support::job::Job;
use crate::support::timings::Timings;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PageCommand {
    Undo,
    Redo,
    ClearFilters,
    Fit,
    ZoomIn,
    ZoomOut,
}

pub(super) enum Page {
    Log(Box<MapTab>),
    /// A comparison, or a model on its own.
    Board(Box<Board>),
}

impl Page {
    pub(super) fn of(mut sides: Vec<Side>) -> Self {
        match sides.as_mut_slice() {
            [(Opened::Log(log), pane)] => Self::Log(Box::new(MapTab::new(log.clone(), std::mem::take(&mut pane.view)))),
            _ => Self::Board(Box::new(Board::new(sides))),
        }
    }

    /// As they are now, from left to right.
    pub(super) fn sides(&self) -> Vec<Side> {
        match self {
            Self::Log(map) => vec![Opened::Log(map.log.clone()).into_side(map.request().clone())],
            Self::Board(board) => board.sides(),
        }
    }

    /// Puts a new reading of a pane's log in its place, with the filters that it had.
    pub(super) fn read_again(&mut self, pane: usize, opened: Opened) -> Option<Notice> {
        let (Opened::Log(log), Some((_, old))) = (&opened, self.sides().into_iter().nth(pane)) else { return None };
        let mut view = old.view;
        let unfit = view.filters.switch_off_unfit(&log.document.log);
        match self {
            Self::Log(_) => *self = Self::of(vec![opened.into_side(view)]),
            Self::Board(board) => board.replace(pane, opened.into_side(view)),
        }
        Notice::of_unfit_filters(&unfit)
    }

    pub(super) fn title(&self) -> String {
        let mut names: Vec<String> = self.sides().into_iter().map(|(_, pane)| pane.title).collect();
        names.dedup();
        names.join(" · ")
    }

    /// A name for an export, without its extension.
    pub(super) fn export_name(&self) -> String {
        let sides = self.sides();
        let stem = sides.first().map(|(opened, _)| opened.origin().stem()).unwrap_or_default();
        format!("{stem}-{}", if sides.len() > 1 { "comparison" } else { "map" })
    }

    pub(super) fn can(&self, command: PageCommand) -> bool {
        match (command, self) {
            (PageCommand::Undo, Self::Log(map)) => map.history.can_undo(),
            (PageCommand::Undo, Self::Board(board)) => board.history.can_undo(),
            (PageCommand::Redo, Self::Log(map)) => map.history.can_redo(),
            (PageCommand::Redo, Self::Board(board)) => board.history.can_redo(),
            (PageCommand::ClearFilters, _) => self.sides().iter().any(|(_, pane)| !pane.view.filters.0.is_empty()),
            (PageCommand::Fit | PageCommand::ZoomIn | PageCommand::ZoomOut, _) => true,
        }
    }

    pub(super) fn obey(&mut self, command: PageCommand) {
        match self {
            Self::Log(map) => map.obey(command),
            Self::Board(board) => board.obey(command),
        }
    }

    /// Returns what only the whole window can do.
    pub(super) fn show(&mut self, ui: &mut Ui, look: Look) -> Option<Command> {
        match self {
            Self::Log(map) => map.show(ui, look),
            Self::Board(board) => board.show(ui, look),
        }
    }

    /// In points.
    pub(super) fn export_size(&self) -> Size {
        match self {
            Self::Log(map) => map.export_size(),
            Self::Board(board) => board.export_size(),
        }
    }

    /// The worker draws the request afresh, so the file has the settled picture whatever is on screen.
    pub(super) fn export(&self, ctx: &egui::Context, export: Export) -> Chore {
        let request = match self {
            Self::Log(_) => ComparisonRequest::of(self.sides().into_iter().map(|(_, pane)| pane).collect()),
            Self::Board(board) => board.history.present().clone(),
        };
        Task::spawn(ctx, move |job| {
            write(request, &export, job).map(|()| Done::Saved(export.path)).map_err(|error| Notice::error(error, None))
        })
    }
}

fn write(request: ComparisonRequest, export: &Export, job: &Job) -> Result<(), ExportError> {
    let timings = &mut Timings::default();
    if let [pane] = request.panes.as_slice()
        && let Subject::Log(document) = &pane.subject
    {
        return export.write(&document.view(&pane.view, job, timings)?.scene);
    }
    let comparison = request.compare(job, timings)?;
    match comparison.scene.panes.as_slice() {
        [model] => export.write(&model.scene),
        _ => export.write_comparison(&comparison),
    }
}
