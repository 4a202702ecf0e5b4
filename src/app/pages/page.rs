//! What a tab shows, and what the menus can ask of it.

use egui::Ui;
use kurbo::Size;

use super::compare::ComparePage;
use super::log::LogPage;
use crate::analysis::export::ExportFormat;
use crate::analysis::{ComparisonRequest, LayoutKind};
use crate::app::shell::menu_bar::Command;
use crate::app::shell::notice_bar::Notice;
use crate::app::state::sources::{OpenSource, PaneSource};
use crate::app::{DisplayOptions, Tab};
use crate::filter::Filters;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PageCommand {
    Undo,
    Redo,
    ClearFilters,
    Fit,
    ZoomIn,
    ZoomOut,
    Find,
}

pub(crate) enum Page {
    Log(Box<LogPage>),
    /// A comparison, or a model on its own.
    Compare(Box<ComparePage>),
}

impl Page {
    pub(crate) fn of(mut sides: Vec<PaneSource>) -> Self {
        match sides.as_mut_slice() {
            [(OpenSource::Log(log), pane)] => Self::Log(Box::new(LogPage::new(
                log.clone(),
                std::mem::take(&mut pane.view),
            ))),
            _ => {
                let (files, panes) = sides.into_iter().unzip();
                Self::Compare(Box::new(ComparePage::of(
                    files,
                    ComparisonRequest::new(panes),
                )))
            }
        }
    }

    /// `files` hold every pane's subject.
    pub(crate) fn restored(request: ComparisonRequest, files: &[OpenSource]) -> Self {
        match (
            request.panes.as_slice(),
            files
                .iter()
                .find(|file| file.holds(&request.panes[0].subject)),
        ) {
            ([pane], Some(OpenSource::Log(log))) => {
                Self::Log(Box::new(LogPage::new(log.clone(), pane.view.clone())))
            }
            _ => Self::Compare(Box::new(ComparePage::of(files.to_vec(), request))),
        }
    }

    /// All that its picture depends on.
    pub(crate) fn request(&self) -> ComparisonRequest {
        match self {
            Self::Log(_) => {
                ComparisonRequest::new(self.sides().into_iter().map(|(_, pane)| pane).collect())
            }
            Self::Compare(board) => board.request(),
        }
    }

    /// Those that don't fit the pane's log are switched off.
    pub(crate) fn set_filters(&mut self, pane: usize, mut filters: Filters) -> Option<Notice> {
        let (OpenSource::Log(log), _) = self.sides().into_iter().nth(pane)? else {
            return None;
        };
        let unfit = filters.switch_off_invalid(&log.document.log);
        match self {
            Self::Log(map) => map.set_filters(filters),
            Self::Compare(board) => {
                board.edit(|request| request.panes[pane].view.filters = filters)
            }
        }
        Notice::of_unfit_filters(&unfit)
    }

    /// As they are now, from left to right.
    pub(crate) fn sides(&self) -> Vec<PaneSource> {
        match self {
            Self::Log(map) => vec![OpenSource::Log(map.log.clone()).into_side(map.request())],
            Self::Compare(board) => board.sides(),
        }
    }

    /// Puts a new reading of a pane's log in its place, with the filters that it had.
    pub(crate) fn read_again(&mut self, pane: usize, opened: OpenSource) -> Option<Notice> {
        let (OpenSource::Log(log), Some((_, old))) = (&opened, self.sides().into_iter().nth(pane))
        else {
            return None;
        };
        let mut view = old.view;
        let unfit = view.switch_off_invalid(&log.document);
        match self {
            Self::Log(_) => *self = Self::of(vec![opened.into_side(view)]),
            Self::Compare(board) => board.replace(pane, opened.into_side(view)),
        }
        Notice::of_unfit_filters(&unfit)
    }

    pub(crate) fn title(&self) -> String {
        let mut names: Vec<String> = self
            .sides()
            .into_iter()
            .map(|(_, pane)| pane.title)
            .collect();
        names.dedup();
        names.join(" · ")
    }

    /// Its first file's name, without any extension.
    pub(crate) fn stem(&self) -> String {
        let sides = self.sides();
        let stem = sides
            .first()
            .and_then(|(opened, _)| opened.origin().path()?.file_prefix());
        stem.map_or("invoices".into(), |stem| stem.to_string_lossy())
            .into_owned()
    }

    /// A name for an export, without its extension.
    pub(crate) fn export_name(&self, format: ExportFormat) -> String {
        let sides = self.sides();
        let what = if ExportFormat::LOGS.contains(&format) {
            "filtered"
        } else if sides.len() > 1 {
            "comparison"
        } else {
            "map"
        };
        format!("{}-{what}", self.stem())
    }

    pub(crate) fn shows_tree(&self) -> bool {
        matches!(self.request().panes.as_slice(), [pane] if pane.subject.layout_kind(&pane.view.layout) == LayoutKind::Tree)
    }

    pub(crate) fn can(&self, command: PageCommand) -> bool {
        match (command, self) {
            (PageCommand::Undo, Self::Log(map)) => map.history.can_undo(),
            (PageCommand::Undo, Self::Compare(board)) => board.history.can_undo(),
            (PageCommand::Redo, Self::Log(map)) => map.history.can_redo(),
            (PageCommand::Redo, Self::Compare(board)) => board.history.can_redo(),
            (PageCommand::ClearFilters, _) => self
                .sides()
                .iter()
                .any(|(_, pane)| !pane.view.filters.is_empty()),
            (PageCommand::Find, page) => matches!(page, Self::Log(_)),
            (PageCommand::Fit | PageCommand::ZoomIn | PageCommand::ZoomOut, _) => true,
        }
    }

    pub(crate) fn handle_command(&mut self, command: PageCommand, tab: Tab) {
        match self {
            Self::Log(map) => map.handle_command(command, tab),
            Self::Compare(board) => board.handle_command(command),
        }
    }

    /// Returns what only the whole window can do.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        tab: Tab,
        display: DisplayOptions,
    ) -> Option<Command> {
        match self {
            Self::Log(map) => map.show(ui, tab, display),
            Self::Compare(board) => board.show(ui, display),
        }
    }

    /// In points.
    pub(crate) fn export_size(&self) -> Size {
        match self {
            Self::Log(map) => map.export_size(),
            Self::Compare(board) => board.export_size(),
        }
    }
}
