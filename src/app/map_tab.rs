//! One log's map, with its filters, sliders and history.

use std::path::PathBuf;
use std::sync::Arc;

use egui::{CentralPanel, Frame, Panel, Ui};
use kurbo::Size;

use super::canvas::{Canvas, ZOOM_STEP};
use super::filters::FilterPanel;
use super::live_view::LiveView;
use super::loading::OpenLog;
use super::task::Task;
use super::{Look, chips, detail, style, widgets};
use crate::analysis::export::{Export, ExportError};
use crate::analysis::{History, ViewRequest};
use crate::filter::Filter;
use crate::scene::picture::Picture;
use crate::support::timings::Timings;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MapCommand {
    Undo,
    Redo,
    ClearFilters,
    Fit,
    ZoomIn,
    ZoomOut,
}

pub(super) struct MapTab {
    log: Arc<OpenLog>,
    history: History<ViewRequest>,
    pub(super) live: LiveView,
    pub(super) canvas: Canvas,
    panel: FilterPanel,
}

impl MapTab {
    pub(super) fn new(log: Arc<OpenLog>, filters: Vec<Filter>) -> Self {
        let history = History::new(ViewRequest { filters: filters.into(), ..ViewRequest::default() });
        Self { panel: FilterPanel::new(&log), log, history, live: LiveView::default(), canvas: Canvas::default() }
    }

    pub(super) fn log(&self) -> &OpenLog {
        &self.log
    }

    pub(super) fn can(&self, command: MapCommand) -> bool {
        match command {
            MapCommand::Undo => self.history.can_undo(),
            MapCommand::Redo => self.history.can_redo(),
            MapCommand::ClearFilters => !self.history.present().filters.0.is_empty(),
            MapCommand::Fit | MapCommand::ZoomIn | MapCommand::ZoomOut => true,
        }
    }

    pub(super) fn obey(&mut self, command: MapCommand) {
        match command {
            MapCommand::Undo => self.history.undo(),
            MapCommand::Redo => self.history.redo(),
            MapCommand::ClearFilters => {
                self.history.change(ViewRequest { sliders: self.history.present().sliders, ..ViewRequest::default() })
            }
            MapCommand::Fit => self.canvas.fit(),
            MapCommand::ZoomIn => self.canvas.zoom_by(ZOOM_STEP),
            MapCommand::ZoomOut => self.canvas.zoom_by(1.0 / ZOOM_STEP),
        }
    }

    /// The worker draws the request afresh, so the file has the settled map whatever is on screen.
    pub(super) fn export(&self, ctx: &egui::Context, export: Export) -> Task<Result<PathBuf, ExportError>> {
        let (log, request) = (Arc::clone(&self.log), self.history.present().clone());
        Task::spawn(ctx, move |job| {
            export.write(&log.document.view(&request, job, &mut Timings::default())?.scene)?;
            Ok(export.path)
        })
    }

    pub(super) fn export_size(&self) -> Size {
        Picture::frame_around(self.canvas.bounds()).size()
    }

    pub(super) fn show(&mut self, ui: &mut Ui, look: Look) {
        if let Some(view) = self.live.collect() {
            self.canvas.change_to(Arc::clone(&view.scene), look);
        }
        let mut request = self.history.present().clone();
        let shown = self.live.shown.as_ref();
        Panel::top("chips")
            .frame(style::bar_frame(ui))
            .show(ui, |ui| chips::show(ui, &self.log, &self.live, &mut request.filters));
        let filters = Panel::left("filters").frame(style::side_frame(ui)).default_size(320.0).size_range(240.0..=560.0);
        filters.show(ui, |ui| self.panel.show(ui, &self.log, shown, &mut request.filters));
        let detail = Panel::right("detail").frame(style::side_frame(ui)).exact_size(284.0).resizable(false);
        detail.show(ui, |ui| detail::show(ui, &self.log, shown.map(|shown| &shown.view), &mut request.sliders, look));

        let centre = CentralPanel::no_frame().frame(Frame::new().fill(look.theme.palette().canvas));
        let command = centre.show(ui, |ui| self.show_map(ui, &mut request, look)).inner;
        if request != *self.history.present() {
            self.history.change(request);
            ui.ctx().request_repaint();
        }
        if let Some(command) = command {
            self.obey(command);
        }
        if !ui.input(|input| input.pointer.any_down()) {
            self.history.close_step();
        }
        self.live.follow(ui.ctx(), &self.log, self.history.present().clone());
    }

    fn show_map(&mut self, ui: &mut Ui, request: &mut ViewRequest, look: Look) -> Option<MapCommand> {
        let shown = self.live.shown.as_ref();
        let (title, advice) = match &self.live.problem {
            Some(problem) => ("The map can't be drawn", problem.as_str()),
            None if shown.is_some_and(|shown| shown.view.selection.cases.is_clear())
                && self.canvas.phase().is_none() =>
            {
                (
                    "No case matches these filters",
                    "A case has to pass every filter. Remove one of the chips above, or go back.",
                )
            }
            None => {
                let cases = shown.map_or(0, |shown| shown.view.selection.cases.count_ones(..) as u64);
                self.canvas.show(ui, look, cases, &mut request.filters);
                return None;
            }
        };
        widgets::empty_state(ui, title, advice, |ui| {
            let undo = self.history.can_undo() && ui.add(widgets::main_button(ui, "Undo the last change")).clicked();
            let clear = ui.link("Remove all filters").clicked();
            undo.then_some(MapCommand::Undo).or(clear.then_some(MapCommand::ClearFilters))
        })
    }
}
