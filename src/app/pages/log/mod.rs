//! One log with its filters and their history, seen as a map or as tables.

pub(crate) mod finder;
pub(crate) mod map_area;
pub(crate) mod replay;
pub(crate) mod selection;
pub(crate) mod sweep;
pub(crate) mod tables;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use egui::{CentralPanel, Frame, Panel, ScrollArea, Ui};

use self::finder::Finder;
use self::replay::ReplayBar;
use self::selection::SelectionPanel;
use self::sweep::SweepBar;
use self::tables::TableTabs;
use super::page::PageCommand;
use crate::analysis::{History, LayoutKind, LayoutOptions, MapView, Subject, ViewRequest};
use crate::app::canvas::MapCanvas;
use crate::app::canvas::input::ZOOM_STEP;
use crate::app::panels::filters::FilterPanel;
use crate::app::panels::filters::chips::ChipBar;
use crate::app::panels::{layout_controls, map_controls};
use crate::app::shell::menu_bar::Command;
use crate::app::state::sources::OpenLog;
use crate::app::tasks::latest::LatestResult;
use crate::app::widgets::style;
use crate::app::{DisplayOptions, Tab};
use crate::filter::Filters;
use crate::scene::picture::Picture;
use crate::scene::theme::Theme;
use crate::support::timings::Timings;

pub(crate) use crate::app::pages::log::tables::Rows;

pub(crate) struct LogPage {
    pub(crate) log: Arc<OpenLog>,
    pub(crate) history: History<ViewRequest>,
    pub(crate) live: LatestResult<ViewRequest, Shown>,
    pub(crate) canvas: MapCanvas,
    /// Beside the tables. It has a camera of its own, so the Map tab's stays where the user put it.
    side_canvas: MapCanvas,
    /// Of the canvas that was last shown.
    viewport: egui::Vec2,
    /// That of the picture on screen.
    drawn_as: LayoutOptions,
    chips: ChipBar,
    panel: FilterPanel,
    finder: Finder,
    selection: SelectionPanel,
    sweep: Option<SweepBar>,
    replay: Option<ReplayBar>,
    pub(crate) tables: TableTabs,
}

pub(crate) struct Shown {
    view: MapView,
    arrangement: LayoutOptions,
    /// The selected cases in each bin of the histogram of starts.
    starts: Vec<u64>,
}

impl LogPage {
    pub(crate) fn new(log: Arc<OpenLog>, request: ViewRequest) -> Self {
        Self {
            panel: FilterPanel::new(&log),
            log,
            history: History::new(request),
            live: LatestResult::new(),
            canvas: MapCanvas::default(),
            side_canvas: MapCanvas::default(),
            viewport: egui::Vec2::ZERO,
            drawn_as: LayoutOptions::default(),
            chips: ChipBar::default(),
            finder: Finder::default(),
            selection: SelectionPanel::new(),
            sweep: None,
            replay: None,
            tables: TableTabs::new(),
        }
    }

    /// What is on screen, which in a sweep is one step of what the user has set.
    pub(crate) fn request(&self) -> ViewRequest {
        let base = self.history.present();
        let mut request = self
            .sweep
            .as_ref()
            .and_then(|sweep| sweep.request(base))
            .unwrap_or_else(|| base.clone());
        layout_controls::fill(&mut request.layout, &self.subject(), self.viewport);
        request
    }

    /// In points.
    pub(crate) fn export_size(&self) -> kurbo::Size {
        let size = |Shown { view, .. }: &Shown| {
            let pane = self
                .request()
                .caption(Some(&view.summary), Arc::clone(&view.scene));
            Picture::of_map(&pane, Theme::Light.palette()).frame.size()
        };
        self.live.value.as_ref().map(size).unwrap_or_default()
    }

    fn subject(&self) -> Subject {
        Subject::Log(Arc::clone(&self.log.document))
    }

    pub(crate) fn set_filters(&mut self, filters: Filters) {
        self.history.change(ViewRequest {
            filters,
            fixed_scale: None,
            ..self.history.present().clone()
        });
    }

    pub(crate) fn handle_command(&mut self, command: PageCommand, tab: Tab) {
        let canvas = if tab == Tab::Map {
            &mut self.canvas
        } else {
            &mut self.side_canvas
        };
        match command {
            PageCommand::Undo => self.history.undo(),
            PageCommand::Redo => self.history.redo(),
            PageCommand::ClearFilters => self.set_filters(Filters::default()),
            PageCommand::Fit => canvas.fit(),
            PageCommand::ZoomIn => canvas.zoom_by(ZOOM_STEP),
            PageCommand::ZoomOut => canvas.zoom_by(1.0 / ZOOM_STEP),
            PageCommand::Find => self.finder.wants_focus = true,
        }
    }

    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        tab: Tab,
        display: DisplayOptions,
    ) -> Option<Command> {
        if let Some(shown) = self.live.poll() {
            self.canvas.change_to(
                Arc::clone(&shown.view.scene),
                DisplayOptions {
                    animate: display.animate && tab == Tab::Map,
                    ..display
                },
            );
            self.side_canvas.change_to(
                Arc::clone(&shown.view.scene),
                DisplayOptions {
                    animate: display.animate && tab != Tab::Map,
                    ..display
                },
            );
            // Another layout or shape has nothing in common with where the camera was.
            let before = std::mem::replace(&mut self.drawn_as, shown.arrangement.clone());
            if (&before.kind, before.aspect) != (&self.drawn_as.kind, self.drawn_as.aspect) {
                self.canvas.fit();
                self.side_canvas.fit();
                self.selection
                    .part
                    .take_if(|_| before.draws_graph() && !self.drawn_as.draws_graph());
            }
        }
        let mut request = self.history.present().clone();
        let summary = self.live.value.as_ref().map(|shown| &shown.view.summary);
        let chips = |ui: &mut Ui| {
            self.chips.show_with_count(
                ui,
                &self.log,
                summary,
                self.live.is_working(),
                &mut request.filters,
            )
        };
        let of_chips = Panel::top("chips")
            .frame(style::bar_frame(ui))
            .show(ui, chips)
            .inner;
        let command = if tab == Tab::Map {
            self.show_map_tab(ui, &mut request, display)
        } else {
            self.show_tables(ui, tab, &mut request, display)
        };

        if request != *self.history.present() {
            // A scale that was saved in the middle of a sweep means nothing for another view.
            self.history.change(ViewRequest {
                fixed_scale: None,
                ..request
            });
            ui.ctx().request_repaint();
        }
        if !ui.input(|input| input.pointer.any_down()) {
            self.history.close_step();
        }
        let log = Arc::clone(&self.log);
        self.live
            .update(ui.ctx(), &self.request(), move |request, job| {
                let view = log.document.view(&request, job, &mut Timings::default())?;
                Ok(Shown {
                    starts: log.starts(&view.summary),
                    view,
                    arrangement: request.layout,
                })
            });
        command.or(of_chips)
    }

    fn show_map_tab(
        &mut self,
        ui: &mut Ui,
        request: &mut ViewRequest,
        display: DisplayOptions,
    ) -> Option<Command> {
        let starts = self
            .live
            .value
            .as_ref()
            .map_or(&[][..], |shown| &shown.starts);
        let filters = Panel::left("filters")
            .frame(style::side_frame(ui))
            .default_size(320.0)
            .size_range(240.0..=560.0);
        filters.show(ui, |ui| {
            self.panel.show(ui, &self.log, starts, &mut request.filters)
        });
        let detail = Panel::right("detail")
            .frame(style::side_frame(ui))
            .exact_size(292.0)
            .resizable(false);
        let asked = detail
            .show(ui, |ui| {
                // A bar that floats would cover the last digit of the figures.
                ui.spacing_mut().scroll = egui::style::ScrollStyle::thin();
                ScrollArea::vertical()
                    .show(ui, |ui| self.show_detail(ui, request, display))
                    .inner
            })
            .inner;
        self.show_players(ui);
        let centre =
            CentralPanel::no_frame().frame(Frame::new().fill(display.theme.palette().background));
        centre
            .show(ui, |ui| self.show_map(ui, Tab::Map, request, display))
            .inner
            .or(asked)
    }

    fn show_tables(
        &mut self,
        ui: &mut Ui,
        tab: Tab,
        request: &mut ViewRequest,
        display: DisplayOptions,
    ) -> Option<Command> {
        let mut zoom = None;
        if self.sweep.is_some() {
            self.show_sweep(ui);
        }
        if tab != Tab::Statistics {
            let side = Panel::right("side map")
                .frame(Frame::new().fill(display.theme.palette().background));
            zoom = side
                .default_size(0.3 * ui.available_width())
                .size_range(240.0..=800.0)
                .show(ui, |ui| self.show_map(ui, tab, request, display))
                .inner;
        }
        let shown = self.request().filters;
        let sheets = |ui: &mut Ui| self.tables.show(ui, tab, &self.log, &shown, request);
        CentralPanel::no_frame()
            .frame(style::side_frame(ui))
            .show(ui, sheets)
            .inner
            .or(zoom)
    }

    fn show_detail(
        &mut self,
        ui: &mut Ui,
        request: &mut ViewRequest,
        display: DisplayOptions,
    ) -> Option<Command> {
        let asked = self.request();
        let Some(Shown { view, .. }) = &self.live.value else {
            // The layout may be the reason why there is no map.
            self.live
                .error
                .as_ref()
                .inspect(|_| layout_controls::show(ui, &self.subject(), &mut request.layout));
            return None;
        };
        let found = self.finder.show(ui, &self.log, &view.scene);
        map_controls::show_sliders(ui, &view.summary, &mut request.sliders);
        layout_controls::show(ui, &self.subject(), &mut request.layout);
        if self.drawn_as.kind == Some(LayoutKind::Tree) {
            view.summary
                .noise_note(&view.scene)
                .into_iter()
                .for_each(|text| drop(ui.label(style::caption(text))));
        }
        if request.layout.draws_graph() {
            map_controls::show_metrics(ui, &mut request.metrics, self.log.facets.starts.is_some());
        }
        map_controls::show_scale(ui, &view.scene, display);
        if let Some(part) = self
            .selection
            .show(ui, &self.log, &asked, &mut request.filters)
            .or(found)
        {
            self.selection.part = Some(part);
            self.canvas.move_to(part);
        }
        map_controls::show_report(ui, &self.log.document.report)
    }

    fn show_players(&mut self, ui: &mut Ui) {
        if self.sweep.is_some() {
            self.show_sweep(ui);
        }
        let request = self.request();
        if let Some(replay) = &mut self.replay {
            let bar = Panel::bottom("replay").frame(style::bar_frame(ui));
            if !bar
                .show(ui, |ui| replay.show(ui, &self.log, &request))
                .inner
            {
                self.replay = None;
            }
        }
    }

    fn show_sweep(&mut self, ui: &mut Ui) {
        let (bar, base) = (
            Panel::bottom("sweep").frame(style::bar_frame(ui)),
            self.history.present(),
        );
        self.sweep.take_if(|sweep| {
            !bar.show(ui, |ui| {
                sweep.show(ui, &self.log, base, self.selection.part)
            })
            .inner
        });
    }

    #[cfg(test)]
    pub(crate) fn is_working(&self) -> bool {
        let is_playing = self.sweep.as_ref().is_some_and(|bar| bar.live.is_working())
            || self
                .replay
                .as_ref()
                .is_some_and(|bar| bar.live.is_working());
        self.live.is_working()
            || self.selection.live.is_working()
            || self.tables.is_working()
            || is_playing
    }
}
