//! One log's map, with its filters, sliders and history.

use std::sync::Arc;

use egui::{CentralPanel, Frame, Panel, Ui};
use kurbo::Size;

use super::canvas::Canvas;
use super::canvas::steering::ZOOM_STEP;
use super::filters::FilterPanel;
use super::live::Live;
use super::menu::Command;
use super::opened::OpenLog;
use super::page::PageCommand;
use super::{Look, chips, detail, style, widgets};
use crate::analysis::{History, View, ViewRequest};
use crate::scene::picture::Picture;
use crate::scene::theme::Theme;
use crate::support::timings::Timings;

pub(super) struct MapTab {
    pub(super) log: Arc<OpenLog>,
    pub(super) history: History<ViewRequest>,
    pub(super) live: Live<ViewRequest, Shown>,
    pub(super) canvas: Canvas,
    panel: FilterPanel,
}

pub(super) struct Shown {
    view: View,
    /// The selected cases in each bin of the histogram of starts.
    starts: Vec<u64>,
}

impl MapTab {
    pub(super) fn new(log: Arc<OpenLog>, request: ViewRequest) -> Self {
        Self {
            panel: FilterPanel::new(&log),
            log,
            history: History::new(request),
            live: Live::new(),
            canvas: Canvas::default(),
        }
    }

    pub(super) fn request(&self) -> &ViewRequest {
        self.history.present()
    }

    pub(super) fn obey(&mut self, command: PageCommand) {
        match command {
            PageCommand::Undo => self.history.undo(),
            PageCommand::Redo => self.history.redo(),
            PageCommand::ClearFilters => {
                self.history.change(ViewRequest { sliders: self.request().sliders, ..ViewRequest::default() })
            }
            PageCommand::Fit => self.canvas.fit(),
            PageCommand::ZoomIn => self.canvas.zoom_by(ZOOM_STEP),
            PageCommand::ZoomOut => self.canvas.zoom_by(1.0 / ZOOM_STEP),
        }
    }

    pub(super) fn export_size(&self) -> Size {
        Picture::of_map(&self.canvas.stage.scene, Theme::Light.palette()).frame.size()
    }

    pub(super) fn show(&mut self, ui: &mut Ui, look: Look) -> Option<Command> {
        if let Some(shown) = self.live.collect() {
            self.canvas.change_to(Arc::clone(&shown.view.scene), look);
        }
        let mut request = self.request().clone();
        let shown = self.live.shown.as_ref();
        let summary = shown.map(|shown| &shown.view.summary);
        Panel::top("chips")
            .frame(style::bar_frame(ui))
            .show(ui, |ui| chips::show(ui, summary, self.live.is_working(), &mut request.filters));
        let filters = Panel::left("filters").frame(style::side_frame(ui)).default_size(320.0).size_range(240.0..=560.0);
        filters.show(ui, |ui| {
            self.panel.show(ui, &self.log, shown.map_or(&[], |shown| &shown.starts), &mut request.filters)
        });
        let detail = Panel::right("detail").frame(style::side_frame(ui)).exact_size(284.0).resizable(false);
        let asked = detail
            .show(ui, |ui| detail::show(ui, &self.log, shown.map(|shown| &shown.view), &mut request.sliders, look))
            .inner;

        let centre = CentralPanel::no_frame().frame(Frame::new().fill(look.theme.palette().canvas));
        let command = centre.show(ui, |ui| self.show_map(ui, &mut request, look)).inner;
        if request != *self.request() {
            self.history.change(request);
            ui.ctx().request_repaint();
        }
        if !ui.input(|input| input.pointer.any_down()) {
            self.history.close_step();
        }
        let log = Arc::clone(&self.log);
        self.live.follow(ui.ctx(), self.history.present(), move |request, job| {
            let view = log.document.view(&request, job, &mut Timings::default())?;
            Ok(Shown { starts: log.starts(&view.summary), view })
        });
        command.map(Command::Page).or(asked)
    }

    fn show_map(&mut self, ui: &mut Ui, request: &mut ViewRequest, look: Look) -> Option<PageCommand> {
        let cases = self.live.shown.as_ref().map(|shown| shown.view.summary.cases());
        let (title, advice) = match &self.live.problem {
            Some(problem) => ("The map can't be drawn", problem.as_str()),
            None if cases == Some(0) && self.canvas.stage.phase().is_none() => (
                "No case matches these filters",
                "A case has to pass every filter. Remove one of the chips above, or go back.",
            ),
            None => return self.canvas.show(ui, look, cases.unwrap_or(0), &mut request.filters),
        };
        widgets::empty_state(ui, title, advice, |ui| {
            let undo = self.history.can_undo() && ui.add(widgets::main_button(ui, "Undo the last change")).clicked();
            let clear = ui.link("Remove all filters").clicked();
            undo.then_some(PageCommand::Undo).or(clear.then_some(PageCommand::ClearFilters))
        })
    }
}
