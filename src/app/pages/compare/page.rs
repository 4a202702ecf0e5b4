//! The state of the compare page, and the arrangement of its panels.

use std::collections::BTreeMap;
use std::sync::Arc;

use egui::{CentralPanel, Panel, Ui};
use kurbo::Size;

use super::panes::{Panes, PanesAction};
use super::shown::ShownComparison;
use super::side_panel::SidePanel;
use super::statistics::PaneStatistics;
use super::toolbar;
use crate::analysis::{ComparisonRequest, PaneRequest, Subject, ViewRequest};
use crate::app::pages::undoable::UndoableRequest;
use crate::app::panels::{layout_controls, legends};
use crate::app::state::{
    Command, DisplayOptions, OpenLog, OpenPane, OpenPanels, OpenSource, PageCommand, Tab,
};
use crate::app::widgets::{overlays, style};
use crate::compare::links::LinkChoices;
use crate::compare::{BySide, Side};
use crate::scene::picture::Picture;
use crate::scene::theme::Theme;

pub(crate) struct ComparePage {
    /// Every file that a pane shows or has shown, since undo can bring a pane back.
    sources: Vec<OpenSource>,
    pub(in crate::app::pages) comparison: UndoableRequest<ComparisonRequest, ShownComparison>,
    pub(super) panes: Panes,
    side_panel: SidePanel,
    pub(crate) statistics: Option<PaneStatistics>,
}

impl ComparePage {
    pub(crate) fn new(sources: Vec<OpenSource>, request: ComparisonRequest) -> Self {
        Self {
            sources,
            side_panel: SidePanel::new(&request),
            comparison: UndoableRequest::new(request),
            panes: Panes::default(),
            statistics: None,
        }
    }

    /// Returns the user's request in the window's shape, which matters for a folded model.
    pub(crate) fn shown_request(&self) -> ComparisonRequest {
        let mut request = self.comparison.request().clone();
        for pane in &mut request.panes {
            layout_controls::fit_aspect_to_window(
                &mut pane.view.layout,
                &pane.subject,
                self.panes.cameras.viewport(),
            );
        }
        request
    }

    pub(crate) fn pane_sources(&self) -> Vec<OpenPane> {
        let with_source = |pane: &PaneRequest| {
            let source = self
                .sources
                .iter()
                .find(|source| source.has_subject(&pane.subject))?;
            Some(OpenPane {
                source: source.clone(),
                request: pane.clone(),
            })
        };
        self.comparison
            .request()
            .panes
            .iter()
            .filter_map(with_source)
            .collect()
    }

    pub(crate) fn first_log_pane(&self) -> Option<usize> {
        let mut panes = self.comparison.request().panes.iter();
        panes.position(|pane| pane.subject.document().is_some())
    }

    /// Returns the place and the title of each pane that shows a log, by its index.
    pub(crate) fn titles_of_logs(&self) -> BTreeMap<usize, String> {
        let mut titles = BTreeMap::new();
        if let Some(ShownComparison { comparison, .. }) = self.comparison.result() {
            let scene = &comparison.scene;
            for (index, pane) in scene.panes.iter().enumerate() {
                if comparison.summaries[index].is_some() {
                    let title = pane.heading(&scene.panes).title;
                    titles.insert(index, format!("{}: {title}", scene.pane_name(index)));
                }
            }
        }
        titles
    }

    pub(crate) fn show_request(&mut self, new: ComparisonRequest, sources: &[OpenSource]) {
        for source in sources {
            if !self
                .sources
                .iter()
                .any(|known| Arc::ptr_eq(known.file(), source.file()))
            {
                self.sources.push(source.clone());
            }
        }
        self.comparison.edit(|request| *request = new);
    }

    pub(crate) fn add_pane(&mut self, new: OpenPane) {
        self.sources.push(new.source);
        self.comparison.edit(|request| request.push(new.request));
    }

    /// Shows the log in each pane that `views` has a view for. One undo takes all of it back.
    pub(crate) fn replace_log(&mut self, log: &Arc<OpenLog>, views: BTreeMap<usize, ViewRequest>) {
        if views.is_empty() {
            return;
        }
        self.sources.push(OpenSource::Log(Arc::clone(log)));
        self.comparison.edit(|request| {
            for (pane, view) in views {
                request.replace_reading(pane, log.subject());
                request.panes[pane].view = view;
            }
        });
    }

    pub(crate) fn show_attributes(&mut self) {
        self.side_panel.show_attributes();
    }

    /// Sets a pair's links, unless other subjects have taken its places since they were loaded.
    pub(crate) fn set_links(
        &mut self,
        pair: usize,
        subjects: &BySide<Subject>,
        choices: LinkChoices,
    ) {
        self.comparison.edit(|request| {
            let files_of = |subjects: BySide<&Subject>| subjects.map(Subject::imported);
            if pair < request.links.len()
                && files_of(request.subjects(pair)) == files_of(subjects.as_ref())
            {
                for side in Side::BOTH {
                    request.replace_reading(side.pane_of(pair), subjects[side].clone());
                }
                request.links[pair] = choices;
            }
        });
    }

    pub(crate) fn export_size(&self) -> Option<Size> {
        let scene = &self.comparison.result()?.comparison.scene;
        Some(
            Picture::of_comparison(scene, Theme::Light.palette())
                .frame
                .size(),
        )
    }

    pub(crate) fn handle_command(&mut self, command: PageCommand) {
        match command {
            PageCommand::Undo => self.comparison.undo(),
            PageCommand::Redo => self.comparison.redo(),
            PageCommand::Fit => self.panes.cameras.fit(),
            PageCommand::ZoomIn => self.panes.cameras.zoom_in(),
            PageCommand::ZoomOut => self.panes.cameras.zoom_out(),
            PageCommand::Find | PageCommand::ClearFilters | PageCommand::SwitchWorkingTime => {}
        }
    }

    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        tab: Tab,
        display: DisplayOptions,
        panels: &mut OpenPanels,
    ) -> Option<Command> {
        if let Some(shown) = self.comparison.poll() {
            self.panes.set_comparison(&shown.comparison, display);
            self.side_panel.clear_rows();
        }
        let command = match (self.comparison.error(), tab) {
            (Some(error), _) => self.show_error(ui, error, display),
            (None, Tab::PaneStatistics { pane }) => self.show_statistics(ui, pane),
            (None, _) => self.show_comparison(ui, display, panels),
        };
        let sources = self
            .pane_sources()
            .into_iter()
            .map(|pane| pane.source)
            .collect();
        self.comparison
            .compute(ui, self.shown_request(), move |request, job| {
                ShownComparison::compute(request, sources, job)
            });
        command
    }

    fn show_statistics(&mut self, ui: &mut Ui, pane: usize) -> Option<Command> {
        let log = Arc::clone(self.pane_sources().get(pane)?.source.log()?);
        let statistics = match &mut self.statistics {
            Some(shown) if shown.pane == pane && Arc::ptr_eq(&shown.log, &log) => shown,
            outdated => outdated.insert(PaneStatistics::new(pane, log)),
        };
        let shown_pane = self
            .comparison
            .result()?
            .comparison
            .request
            .panes
            .get(pane)?;
        let document = shown_pane
            .subject
            .document()
            .filter(|shown| shown.has_same_cases(&statistics.log.document))?;
        let mut request = self.comparison.request().clone();
        let command = statistics.show(ui, document, &mut request.panes[pane].view.filters);
        request.follow_edit(self.comparison.request());
        self.comparison.commit(ui, request);
        command
    }

    /// `edited` and `unedited` are in terms of the nodes on screen.
    fn commit(&mut self, ui: &Ui, mut edited: ComparisonRequest, unedited: &ComparisonRequest) {
        edited.follow_edit(unedited);
        // Links between activities must outlast a look at the map of roles, which can't hold them.
        if edited.links == unedited.links && edited.has_same_files(unedited) {
            let own = self.comparison.request();
            edited.adopt_subjects(own);
            edited.links.clone_from(&own.links);
        }
        self.comparison.commit(ui, edited);
    }

    fn show_error(&self, ui: &mut Ui, error: &str, display: DisplayOptions) -> Option<Command> {
        let content = |ui: &mut Ui| {
            let title = "The comparison can't be drawn";
            overlays::empty_state(ui, title, &style::capitalised(error), |ui| {
                self.comparison.show_undo_or_retry(ui)
            })
        };
        central_panel(display)
            .show(ui, content)
            .inner
            .map(Command::Page)
    }

    fn show_comparison(
        &mut self,
        ui: &mut Ui,
        display: DisplayOptions,
        panels: &mut OpenPanels,
    ) -> Option<Command> {
        let Some(shown) = self.comparison.result() else {
            central_panel(display).show(ui, |ui| {
                ui.centered_and_justified(|ui| ui.label(style::caption("Comparing…")))
            });
            return None;
        };
        // Until the worker has caught up with a change of panes, edits on screen are discarded.
        let is_editable = shown
            .comparison
            .request
            .has_same_files(self.comparison.request());
        let mut unedited = shown.comparison.request.clone();
        if is_editable {
            unedited = self.comparison.request().clone();
            unedited.adopt_subjects(&shown.comparison.request);
        }
        let mut request = unedited.clone();

        let mut command = None;
        if let [model] = request.panes.as_mut_slice() {
            let panel = Panel::right("model side")
                .frame(style::side_frame(ui))
                .exact_size(style::RIGHT_PANEL_WIDTH)
                .resizable(false);
            panel.show_collapsible(ui, &mut panels.right, |ui| {
                layout_controls::show(ui, &model.subject, &mut model.view.layout);
                legends::show_for_scene(ui, &shown.comparison.scene.panes[0].scene, display);
            });
        } else {
            let is_working = self.comparison.is_working();
            let bar = Panel::top("comparison bar").frame(style::bar_frame(ui));
            let bar_command = bar
                .show(ui, |ui| {
                    toolbar::show(ui, &mut request, &mut self.panes, is_working)
                })
                .inner;
            let panel = Panel::right("comparison side")
                .frame(style::side_frame(ui))
                .default_size(372.0)
                .size_range(372.0..=640.0);
            let panel_command = panel
                .show_collapsible(ui, &mut panels.right, |ui| {
                    self.side_panel
                        .show(ui, shown, &mut request, &mut self.panes, display)
                })
                .and_then(|shown| shown.inner);
            command = panel_command.or(bar_command);
        }
        match central_panel(display)
            .show(ui, |ui| self.panes.show(ui, shown, &mut request, display))
            .inner
        {
            Some(PanesAction::ShowFilters { pane }) => {
                panels.right = true;
                self.side_panel.show_filters_of(pane);
            }
            Some(PanesAction::Zoom(zoom)) => command = command.or(Some(Command::Page(zoom))),
            None => {}
        }
        if is_editable && request != unedited {
            self.commit(ui, request, &unedited);
        }
        command
    }
}

fn central_panel(display: DisplayOptions) -> CentralPanel {
    CentralPanel::no_frame().frame(style::canvas_frame(display.theme))
}
