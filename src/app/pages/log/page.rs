//! The state of a log's page, and the arrangement of its panels.

use std::sync::Arc;

use egui::style::ScrollStyle;
use egui::{CentralPanel, Panel, ScrollArea, Ui};
use kurbo::Size;

use super::conformance::{AlignmentView, ConformanceTab};
use super::details_panel::DetailsPanel;
use super::finder::ActivityFinder;
use super::objects::ObjectControls;
use super::replay_bar::ReplayBar;
use super::sweep_bar::SweepBar;
use super::tables::TableTabs;
use crate::analysis::document::chart::ChartKind;
use crate::analysis::document::map::MapResponse;
use crate::analysis::document::tables::{RowTrace, TableRequest, TraceOwner};
use crate::analysis::{Document, LayoutOptions, LogRequest, MapView, PaneRequest, ViewRequest};
use crate::app::canvas::{MapCanvas, MapSelection, RefitMode};
use crate::app::pages::undoable::UndoableRequest;
use crate::app::panels::filters::{ChipBar, FilterPanel};
use crate::app::panels::{flattening, import_report, layout_controls, legends, map_controls};
use crate::app::state::{Command, DisplayOptions, OpenLog, OpenPane, OpenPanels, PageCommand, Tab};
use crate::app::widgets::style;
use crate::filter::Filters;
use crate::graph::{GraphElement, NodeId};
use crate::scene::Scene;
use crate::scene::picture::Picture;
use crate::scene::theme::Theme;

pub(crate) struct LogPage {
    pub(crate) log: Arc<OpenLog>,
    /// The log that the filter controls offer, with the names and the clock of the map on screen.
    pub(super) prepared: Arc<OpenLog>,
    /// The log as the map on screen reshapes it. The selection and the tables are of its nodes.
    pub(super) document: Arc<Document>,
    pub(in crate::app::pages) map: UndoableRequest<ViewRequest, MapResponse>,
    pub(crate) canvas: MapCanvas,
    /// The map beside the tables has its own camera, so the Map tab's stays where the user put it.
    pub(super) side_canvas: MapCanvas,
    /// The size of the canvas that was shown last.
    pub(super) viewport: egui::Vec2,
    /// The layout options of the picture on screen.
    pub(super) drawn_layout: LayoutOptions,
    pub(super) selection: MapSelection,
    chips: ChipBar,
    filter_panel: FilterPanel,
    finder: ActivityFinder,
    /// An object-centric log has these in place of the filter panel and the details.
    pub(super) objects: ObjectControls,
    details: DetailsPanel,
    pub(super) sweep: Option<SweepBar>,
    pub(super) replay: Option<ReplayBar>,
    pub(super) tables: TableTabs,
    pub(super) conformance: ConformanceTab,
    alignment: AlignmentView,
    /// Whether the tab that was shown last is the Conformance tab, whose picture is the model.
    shows_model: bool,
}

impl LogPage {
    pub(crate) fn new(log: Arc<OpenLog>, mut request: ViewRequest) -> Self {
        Self {
            shows_model: std::mem::take(&mut request.layout.shows_model),
            conformance: ConformanceTab::default(),
            alignment: AlignmentView::default(),
            map: UndoableRequest::new(request),
            canvas: MapCanvas::default(),
            side_canvas: MapCanvas::fitted(),
            viewport: egui::Vec2::ZERO,
            drawn_layout: LayoutOptions::default(),
            selection: MapSelection::default(),
            chips: ChipBar::default(),
            filter_panel: FilterPanel::new(&log),
            finder: ActivityFinder::default(),
            objects: ObjectControls::default(),
            details: DetailsPanel::default(),
            sweep: None,
            replay: None,
            tables: TableTabs::new(&log.document),
            prepared: Arc::clone(&log),
            document: Arc::clone(&log.document),
            log,
        }
    }

    /// Returns the view on screen: the user's request, narrowed to the current frame of a sweep,
    /// and in the window's shape.
    pub(crate) fn shown_request(&self) -> ViewRequest {
        let base = self.map.request();
        let sweep_frame = self
            .sweep
            .as_ref()
            .and_then(|sweep| sweep.current_view(base));
        let mut request = sweep_frame.unwrap_or_else(|| base.clone());
        layout_controls::fit_aspect_to_window(
            &mut request.layout,
            &self.log.subject(),
            self.viewport,
        );
        request
    }

    pub(crate) fn pane(&self) -> OpenPane {
        let mut view = self.shown_request();
        view.layout.shows_model = self.shows_model && view.filters.model().is_some();
        self.log.pane(view)
    }

    pub(crate) fn export_size(&self) -> Option<Size> {
        let MapView { scene, summary } = &self.map.result()?.view;
        let PaneRequest { title, view, .. } = self.pane().request;
        if view.layout.shows_model {
            return self.conformance.export_size(title);
        }
        let pane = view.caption(title, Some(summary), Arc::clone(scene));
        Some(Picture::of_map(&pane, Theme::Light.palette()).frame.size())
    }

    /// Returns the table whose save button was clicked last.
    pub(crate) fn table_to_save(&self) -> Option<TableRequest> {
        self.tables.to_save.clone()
    }

    pub(crate) fn chart_kind(&self) -> ChartKind {
        self.tables.statistics.chart_kind()
    }

    /// A sweep would narrow the view, and so it ends.
    pub(crate) fn show_view(&mut self, mut view: ViewRequest) {
        self.sweep = None;
        self.shows_model = std::mem::take(&mut view.layout.shows_model);
        self.map.edit(|request| *request = view);
    }

    pub(crate) fn handle_command(&mut self, command: PageCommand, tab: Tab) {
        let canvas = match tab {
            Tab::Map => &mut self.canvas,
            Tab::Conformance => &mut self.conformance.canvas,
            _ => &mut self.side_canvas,
        };
        match command {
            PageCommand::Undo => self.map.undo(),
            PageCommand::Redo => self.map.redo(),
            PageCommand::Fit => canvas.cameras.fit(),
            PageCommand::ZoomIn => canvas.cameras.zoom_in(),
            PageCommand::ZoomOut => canvas.cameras.zoom_out(),
            PageCommand::Find => self.finder.request_focus(),
            // These change the filters, which both kinds of page do in the same way.
            PageCommand::ClearFilters | PageCommand::SwitchWorkingTime => {}
        }
    }

    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        tab: Tab,
        display: DisplayOptions,
        panels: &mut OpenPanels,
    ) -> Option<Command> {
        self.shows_model = tab == Tab::Conformance;
        self.take_new_map(tab, display);
        let mut request = self.map.request().clone();
        let chip_command = self.show_chips(ui, &mut request.filters);
        let tab_command = match tab {
            Tab::Map => self.show_map_tab(ui, &mut request, display, panels),
            _ if self.document.is_object_centric() => self.show_choice_of_cases(ui),
            Tab::Conformance => self.show_conformance_tab(ui, &mut request, display, panels),
            _ => self.show_table_tab(ui, tab, &mut request, display),
        };
        if request != *self.map.request() {
            // A scale that was saved in the middle of a sweep means nothing for another view.
            request.fixed_scale = None;
            request.follow_reshaping(
                &self.map.request().filters,
                self.log.document.activity_names(),
            );
        }
        self.map.commit(ui, request);
        let document = Arc::clone(&self.log.document);
        self.map
            .compute(ui, self.shown_request(), move |request, job| {
                request.answer(&document, job)
            });
        tab_command.or(chip_command)
    }

    fn take_new_map(&mut self, tab: Tab, display: DisplayOptions) {
        let Some(MapResponse {
            view,
            layout,
            document,
            ..
        }) = self.map.poll()
        else {
            return;
        };
        let scene = Arc::clone(&view.scene);
        let layout = layout.clone();
        let document = Arc::clone(document);
        let has_other_perspective = document.perspective() != self.document.perspective();
        self.take_document(document, &scene);
        let refit = if self.sweep.is_some() {
            RefitMode::OnlyOutward
        } else {
            RefitMode::Closely
        };
        // Only the canvas that can be seen is animated.
        let scene = || Arc::clone(&scene);
        self.canvas.set_scene(
            scene(),
            self.selection.element,
            refit,
            display.animate && tab == Tab::Map,
        );
        self.side_canvas.set_scene(
            scene(),
            self.selection.element,
            refit,
            display.animate && tab != Tab::Map,
        );
        // Another layout or shape has nothing in common with where the camera was.
        let subject = self.log.subject();
        let kind = subject.layout_kind(&layout);
        if has_other_perspective
            || kind != subject.layout_kind(&self.drawn_layout)
            || layout.aspect != self.drawn_layout.aspect
            || layout.has_time_axis != self.drawn_layout.has_time_axis
        {
            self.canvas.cameras.start_over(&kind);
            self.side_canvas.cameras.fit();
        }
        if self.drawn_layout.draws_graph() && !layout.draws_graph() {
            self.selection = MapSelection::default();
        }
        self.drawn_layout = layout;
    }

    /// Switches to the document that `next` is drawn from, and translates all node ids into its own.
    fn take_document(&mut self, document: Arc<Document>, next: &Scene) {
        if Arc::ptr_eq(&self.document, &document) {
            return;
        }
        self.tables.chosen = None;
        self.prepared = self.log.prepared_for(&document);
        if !self.document.prepared().has_same_nodes(document.prepared()) {
            self.filter_panel = FilterPanel::new(&self.prepared);
            self.objects = ObjectControls::default();
        }
        if !self.document.has_same_nodes(&document) {
            let successors = self.document.successors_in(&document);
            self.canvas.scene.renumber(&successors, next);
            self.side_canvas.scene.renumber(&successors, next);
            self.selection = self.selection.followed_through(&successors);
        }
        self.document = document;
    }

    fn show_chips(&mut self, ui: &mut Ui, filters: &mut Filters) -> Option<Command> {
        let summary = self.map.result().map(|response| &response.view.summary);
        let chips = |ui: &mut Ui| {
            let command = self.chips.show_with_count(
                ui,
                &self.prepared,
                summary,
                self.map.is_working(),
                filters,
            );
            let flattened = self.log.document.report.flattened_type.as_ref();
            flattened
                .and_then(|flattened| flattening::show_note(ui, flattened))
                .or(command)
        };
        Panel::top("chips")
            .frame(style::bar_frame(ui))
            .show(ui, chips)
            .inner
    }

    fn show_map_tab(
        &mut self,
        ui: &mut Ui,
        request: &mut ViewRequest,
        display: DisplayOptions,
        panels: &mut OpenPanels,
    ) -> Option<Command> {
        let start_counts = self
            .map
            .result()
            .map(|response| response.start_counts.as_slice())
            .unwrap_or_default();
        let shown_filters = self.shown_request().filters;
        Panel::left("filters")
            .frame(style::side_frame(ui))
            .default_size(300.0)
            .size_range(240.0..=560.0)
            .show_collapsible(ui, &mut panels.left, |ui| {
                if self.document.is_object_centric() {
                    return self.objects.filter_panel.show(
                        ui,
                        &self.prepared,
                        start_counts,
                        &mut request.filters,
                    );
                }
                self.filter_panel.show(
                    ui,
                    &self.prepared,
                    &shown_filters,
                    start_counts,
                    &mut request.filters,
                )
            });
        let controls = |ui: &mut Ui| {
            // A floating scroll bar would cover the last digit of the numbers.
            ui.spacing_mut().scroll = ScrollStyle::thin();
            ScrollArea::vertical()
                .show(ui, |ui| self.show_controls(ui, request, display))
                .inner
        };
        let panel = Panel::right("controls")
            .frame(style::side_frame(ui))
            .exact_size(style::RIGHT_PANEL_WIDTH)
            .resizable(false);
        let panel_command = panel
            .show_collapsible(ui, &mut panels.right, controls)
            .and_then(|shown| shown.inner);
        self.show_sweep(ui, Tab::Map);
        self.show_replay(ui);
        self.show_type_bar(ui, request, display);
        let centre = CentralPanel::no_frame().frame(style::canvas_frame(display.theme));
        let map_command = centre
            .show(ui, |ui| self.show_map(ui, Tab::Map, request, display))
            .inner;
        map_command.map(Command::Page).or(panel_command)
    }

    fn show_table_tab(
        &mut self,
        ui: &mut Ui,
        tab: Tab,
        request: &mut ViewRequest,
        display: DisplayOptions,
    ) -> Option<Command> {
        // Without a map, the tables would be of the log as it was reshaped before.
        if self.map.error().is_some() {
            let centre = CentralPanel::no_frame().frame(style::canvas_frame(display.theme));
            return centre
                .show(ui, |ui| self.show_map(ui, tab, request, display))
                .inner
                .map(Command::Page);
        }
        self.show_sweep(ui, tab);
        let mut map_command = None;
        if tab != Tab::Statistics {
            Panel::right("side map")
                .frame(style::canvas_frame(display.theme))
                .default_size(0.3 * ui.available_width())
                .size_range(240.0..=800.0)
                .show(ui, |ui| {
                    map_command = self.show_map(ui, tab, request, display)
                });
        }
        let shown_filters = self.shown_request().filters;
        let centre = CentralPanel::no_frame().frame(style::side_frame(ui));
        let table_command = centre
            .show(ui, |ui| {
                let is_of_this_tab = |trace: &&RowTrace| match trace.owner {
                    TraceOwner::Variant { .. } => tab == Tab::Variants,
                    TraceOwner::Case { .. } => tab == Tab::Cases,
                };
                if let Some(trace) = self.tables.chosen.as_ref().filter(is_of_this_tab) {
                    self.alignment
                        .show(ui, &self.document, &shown_filters, trace, display);
                }
                self.tables
                    .show(ui, tab, &self.log, &self.document, &shown_filters, request)
            })
            .inner;
        table_command.or(map_command.map(Command::Page))
    }

    fn show_controls(
        &mut self,
        ui: &mut Ui,
        request: &mut ViewRequest,
        display: DisplayOptions,
    ) -> Option<Command> {
        let has_cases = !self.document.is_object_centric();
        let Some(MapResponse { view, .. }) = self.map.result() else {
            // The layout may be the reason why there is no map.
            if self.map.error().is_some() {
                if has_cases {
                    map_controls::show_nodes(ui, &self.log.facets, &mut request.filters);
                }
                layout_controls::show(ui, &self.log.subject(), &mut request.layout);
            }
            return None;
        };
        let found = self.finder.show(ui, &self.document, &view.scene);
        if has_cases {
            map_controls::show_nodes(ui, &self.log.facets, &mut request.filters);
        }
        map_controls::show_sliders(ui, &view.summary, request);
        map_controls::show_hidden_paths_of_types(ui, &view.summary);
        layout_controls::show(ui, &self.log.subject(), &mut request.layout);
        if let Some(explained) = view.summary.explained_note(&view.scene) {
            ui.label(style::caption(explained));
            if let Some(note) = view.summary.noise_note(&view.scene) {
                ui.label(style::caption(note));
            }
        }
        if request.layout.draws_graph() {
            map_controls::show_metrics(ui, &self.log, request);
        }
        legends::show_for_scene(ui, &view.scene, display);
        if !has_cases {
            return self.show_object_details(ui, found, request, display);
        }
        let conformance_link = map_controls::show_conformance(ui, &view.summary);
        let shown = self.shown_request();
        let neighbour = self.details.show(
            ui,
            &self.document,
            shown,
            &self.prepared,
            &mut self.selection,
            request,
        );
        if let Some(node) = neighbour.or(found) {
            self.go_to_activity(node, request);
        }
        import_report::show(ui, &self.log.document.report).or(conformance_link)
    }

    /// Selects an activity, and puts it on the map if the slider hides it.
    pub(super) fn go_to_activity(&mut self, node: NodeId, request: &mut ViewRequest) {
        if self
            .map
            .result()
            .is_some_and(|response| response.view.summary.hides(node))
        {
            let name = &self.document.appearances.get(node).name;
            request.pinned.insert(name.clone());
        }
        self.selection = MapSelection::of(GraphElement::Node(node));
        self.canvas.move_to(GraphElement::Node(node));
    }

    pub(super) fn show_sweep(&mut self, ui: &mut Ui, tab: Tab) {
        let Some(sweep) = &mut self.sweep else { return };
        let panel = Panel::bottom("sweep").frame(style::bar_frame(ui));
        let is_closed = panel
            .show(ui, |ui| {
                sweep.show(
                    ui,
                    &self.log,
                    &self.document,
                    self.map.request(),
                    self.selection.element,
                    tab,
                )
            })
            .inner;
        if is_closed {
            self.sweep = None;
        }
    }

    fn show_replay(&mut self, ui: &mut Ui) {
        let view = self.shown_request();
        let Some(replay) = &mut self.replay else {
            return;
        };
        let panel = Panel::bottom("replay").frame(style::bar_frame(ui));
        let is_closed = panel
            .show(ui, |ui| replay.show(ui, &self.document, view))
            .inner;
        if is_closed {
            self.replay = None;
        }
    }
}
