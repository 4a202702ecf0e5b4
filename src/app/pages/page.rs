//! Either kind of page, as the menus and dialogs see it.

use std::collections::BTreeMap;
use std::sync::Arc;

use egui::Ui;
use kurbo::Size;

use super::compare::ComparePage;
use super::log::LogPage;
use crate::analysis::document::chart::ChartRequest;
use crate::analysis::document::tables::TableRequest;
use crate::analysis::export::ExportFormat;
use crate::analysis::{ComparisonRequest, Document, FileOrigin, LayoutKind, ViewRequest};
use crate::app::state::{
    Command, DisplayOptions, Notice, OpenChart, OpenLog, OpenPane, OpenPanels, OpenSource,
    PageCommand, Tab,
};
use crate::filter::Filters;
use crate::log::Calendar;
use crate::support::paths;

pub(crate) enum Page {
    Log(Box<LogPage>),
    /// A comparison, or a model on its own.
    Compare(Box<ComparePage>),
}

pub(crate) struct TableToSave {
    pub(crate) document: Arc<Document>,
    pub(crate) request: TableRequest,
}

impl Page {
    pub(crate) fn new(panes: Vec<OpenPane>) -> Self {
        Self::with_settings(panes, |_| ())
    }

    /// The page starts with what `adjust` sets, so that is no step of undo.
    pub(crate) fn with_settings(
        panes: Vec<OpenPane>,
        adjust: impl FnOnce(&mut ComparisonRequest),
    ) -> Self {
        let sources: Vec<OpenSource> = panes.iter().map(|pane| pane.source.clone()).collect();
        let mut request =
            ComparisonRequest::new(panes.into_iter().map(|pane| pane.request).collect());
        adjust(&mut request);
        Self::from_request(request, &sources)
    }

    /// The sources have to include every pane's subject.
    pub(crate) fn from_request(request: ComparisonRequest, sources: &[OpenSource]) -> Self {
        if let [pane] = request.panes.as_slice()
            && let Some(OpenSource::Log(log)) = sources
                .iter()
                .find(|source| source.has_subject(&pane.subject))
        {
            return Self::Log(Box::new(LogPage::new(Arc::clone(log), pane.view.clone())));
        }
        Self::Compare(Box::new(ComparePage::new(sources.to_vec(), request)))
    }

    /// Returns everything that the page's picture depends on.
    pub(crate) fn request(&self) -> ComparisonRequest {
        match self {
            Self::Log(page) => ComparisonRequest::new(vec![page.pane().request]),
            Self::Compare(page) => page.shown_request(),
        }
    }

    /// Moves to another request with the usual animation, as one step of undo. A log's page takes
    /// only a view of its own log.
    pub(crate) fn show_request(&mut self, request: ComparisonRequest, sources: &[OpenSource]) {
        match self {
            Self::Log(page) => {
                if let Some(pane) = request.panes.into_iter().next() {
                    page.show_view(pane.view);
                }
            }
            Self::Compare(page) => page.show_request(request, sources),
        }
    }

    /// Returns the panes from left to right.
    pub(crate) fn panes(&self) -> Vec<OpenPane> {
        match self {
            Self::Log(page) => vec![page.pane()],
            Self::Compare(page) => page.pane_sources(),
        }
    }

    /// Returns the log of a pane, unless the pane shows a model or does not exist.
    pub(crate) fn log_in(&self, pane: usize) -> Option<Arc<OpenLog>> {
        self.panes().get(pane)?.source.log().cloned()
    }

    /// Returns the page's log if it has objects of several types in place of cases.
    pub(crate) fn object_centric_log(&self) -> Option<&OpenLog> {
        match self {
            Self::Log(page) if page.log.document.is_object_centric() => Some(&page.log),
            _ => None,
        }
    }

    /// Filters that name something which the pane's log lacks are switched off, with a notice.
    pub(crate) fn set_filters(&mut self, pane: usize, mut filters: Filters) -> Option<Notice> {
        let log = self.log_in(pane)?;
        filters.inherit_setup(&self.request().panes[pane].view.filters);
        let unknown = log.document.switch_off_invalid_filters(&mut filters);
        self.edit_filters(&[pane], |own| own.clone_from(&filters));
        Notice::of_invalid_filters(&unknown)
    }

    /// Gives the calendar to every pane that shows the same log as this one.
    pub(crate) fn set_calendar(&mut self, pane: usize, calendar: &Calendar) {
        if let Some(log) = self.log_in(pane) {
            self.edit_filters(&self.panes_showing(&log), |own| {
                own.set_calendar(calendar.clone())
            });
        }
    }

    /// One undo takes back the change of all these panes.
    pub(crate) fn edit_filters(&mut self, panes: &[usize], edit: impl Fn(&mut Filters)) {
        let edit_view = |view: &mut ViewRequest| {
            let before = view.filters.clone();
            edit(&mut view.filters);
            view.reset_layout_after(&before);
            view.fixed_scale = None;
        };
        match self {
            Self::Log(page) => page.map.edit(edit_view),
            Self::Compare(page) => page.comparison.edit(|request| {
                for &pane in panes {
                    edit_view(&mut request.panes[pane].view);
                }
            }),
        }
    }

    /// Returns the panes whose logs have times.
    fn timed_panes(&self) -> Vec<usize> {
        let is_timed = |&pane: &usize| self.log_in(pane).is_some_and(|log| log.facets.has_times());
        (0..self.panes().len()).filter(is_timed).collect()
    }

    /// All panes go the way that the first one does.
    fn switch_working_time(&mut self) {
        let panes = self.timed_panes();
        let Some(&first) = panes.first() else { return };
        let Some(log) = self.log_in(first) else {
            return;
        };
        let filters = &self.request().panes[first].view.filters;
        let was_working = filters.calendar().is_some();
        let calendar = log.calendar_for(filters);
        self.edit_filters(&panes, |own| {
            if own.calendar().is_some() == was_working {
                own.switch_working_time(calendar.clone());
            }
        });
    }

    pub(crate) fn panes_showing(&self, log: &OpenLog) -> Vec<usize> {
        let panes = self.panes();
        let subject = log.subject();
        (0..panes.len())
            .filter(|&pane| panes[pane].request.subject.imported() == subject)
            .collect()
    }

    /// Puts a new reading of a log in these panes, each with the view that it had.
    pub(crate) fn replace_log(&mut self, panes: &[usize], log: &Arc<OpenLog>) -> Option<Notice> {
        let shown = self.panes();
        let mut views = BTreeMap::new();
        let mut unknown = Vec::new();
        for &pane in panes {
            let mut view = shown.get(pane)?.request.view.clone();
            unknown.extend(log.document.adapt_view(&mut view));
            views.insert(pane, view);
        }
        match self {
            Self::Log(_) => *self = Self::new(vec![log.pane(views.remove(&0)?)]),
            Self::Compare(page) => page.replace_log(log, views),
        }
        Notice::of_invalid_filters(&unknown)
    }

    pub(crate) fn title(&self) -> String {
        let mut names: Vec<String> = self
            .panes()
            .into_iter()
            .map(|pane| pane.request.title)
            .collect();
        names.dedup();
        names.join(" · ")
    }

    /// Returns the first file's name without any extension, which saved files are named after.
    pub(crate) fn file_stem(&self) -> String {
        let Some(pane) = self.panes().into_iter().next() else {
            return String::new();
        };
        let stem = match pane.source.origin() {
            FileOrigin::Sample => "invoices".into(),
            FileOrigin::File(path) => path
                .file_prefix()
                .unwrap_or("log".as_ref())
                .to_string_lossy(),
            FileOrigin::Server(table) | FileOrigin::Brought { table, .. } => {
                table.name.table.as_str().into()
            }
        };
        paths::as_file_name(&stem)
    }

    /// Suggests a name for an export, without its extension.
    pub(crate) fn export_name(&self, format: ExportFormat) -> String {
        let content = if format.is_log() {
            "filtered"
        } else if format.is_tree() {
            "tree"
        } else if self.request().shows_checked_model() {
            "conformance"
        } else if self.panes().len() > 1 {
            "comparison"
        } else {
            "map"
        };
        format!("{}-{content}", self.file_stem())
    }

    /// Returns the size of an exported picture, in points.
    pub(crate) fn export_size(&self) -> Size {
        let size = match self {
            Self::Log(page) => page.export_size(),
            Self::Compare(page) => page.export_size(),
        };
        size.unwrap_or_default()
    }

    /// Returns the chart that this tab shows, if it is one of statistics.
    pub(crate) fn chart(&self, tab: Tab) -> Option<OpenChart> {
        let (pane, kind) = match (self, tab) {
            _ if self.object_centric_log().is_some() => return None,
            (Self::Log(page), Tab::Statistics) => (0, page.chart_kind()),
            (Self::Compare(page), Tab::PaneStatistics { pane }) => {
                (pane, page.statistics.as_ref()?.tab.chart_kind())
            }
            _ => return None,
        };
        let shown = self.panes().into_iter().nth(pane)?;
        Some(OpenChart {
            document: Arc::clone(&shown.source.log()?.document),
            request: ChartRequest {
                title: shown.request.title,
                filters: shown.request.view.filters,
                kind,
            },
        })
    }

    /// Returns the table whose save button was clicked last.
    pub(crate) fn table_to_save(&self) -> Option<TableToSave> {
        let (log, request) = match self {
            Self::Log(page) => (&page.log, page.table_to_save()?),
            Self::Compare(page) => {
                let statistics = page.statistics.as_ref()?;
                (&statistics.log, statistics.to_save.clone()?)
            }
        };
        Some(TableToSave {
            document: Arc::clone(&log.document),
            request,
        })
    }

    pub(crate) fn shows_tree(&self) -> bool {
        match self.request().panes.as_slice() {
            [pane] => pane.subject.layout_kind(&pane.view.layout) == LayoutKind::Tree,
            _ => false,
        }
    }

    pub(crate) fn can_handle(&self, command: PageCommand) -> bool {
        match (command, self) {
            (PageCommand::Undo, Self::Log(page)) => page.map.can_undo(),
            (PageCommand::Undo, Self::Compare(page)) => page.comparison.can_undo(),
            (PageCommand::Redo, Self::Log(page)) => page.map.can_redo(),
            (PageCommand::Redo, Self::Compare(page)) => page.comparison.can_redo(),
            (PageCommand::ClearFilters, _) => self
                .panes()
                .iter()
                .any(|pane| pane.request.view.filters.clearable_count() > 0),
            (PageCommand::SwitchWorkingTime, _) => !self.timed_panes().is_empty(),
            (PageCommand::Find, page) => matches!(page, Self::Log(_)),
            (PageCommand::Fit | PageCommand::ZoomIn | PageCommand::ZoomOut, _) => true,
        }
    }

    pub(crate) fn handle_command(&mut self, command: PageCommand, tab: Tab) {
        match (command, self) {
            (PageCommand::SwitchWorkingTime, page) => page.switch_working_time(),
            (PageCommand::ClearFilters, page) => {
                let all_panes = Vec::from_iter(0..page.panes().len());
                page.edit_filters(&all_panes, Filters::clear_all_but_setup);
            }
            (_, Self::Log(page)) => page.handle_command(command, tab),
            (_, Self::Compare(page)) => page.handle_command(command),
        }
    }

    /// Returns a command for the shell to carry out, if the user has asked for one.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        tab: Tab,
        display: DisplayOptions,
        panels: &mut OpenPanels,
    ) -> Option<Command> {
        match self {
            Self::Log(page) => page.show(ui, tab, display, panels),
            Self::Compare(page) => page.show(ui, tab, display, panels),
        }
    }
}
