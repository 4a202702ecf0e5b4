//! Panes side by side, with their links, their differences and one history.

pub(crate) mod cameras;
pub(crate) mod differences;
pub(crate) mod header;
pub(crate) mod link_list;
pub(crate) mod linking;
pub(crate) mod panes;
pub(crate) mod side_panel;
#[cfg(test)]
mod tests;
pub(crate) mod toolbar;

use egui::{CentralPanel, Frame, Panel, Ui};
use kurbo::Size;

use self::panes::Panes;
use self::side_panel::SidePanel;
use super::page::PageCommand;
use crate::analysis::{Comparison, ComparisonRequest, History, Subject, ViewError};
use crate::app::DisplayOptions;
use crate::app::canvas::input::ZOOM_STEP;
use crate::app::panels::{layout_controls, map_controls};
use crate::app::shell::menu_bar::Command;
use crate::app::state::sources::{OpenSource, PaneSource};
use crate::app::tasks::latest::LatestResult;
use crate::app::widgets::{self, style};
use crate::compare::links::LinkChoices;
use crate::scene::picture::Picture;
use crate::scene::theme::Theme;
use crate::support::job::Job;
use crate::support::timings::Timings;

pub(crate) struct ComparePage {
    /// Every file that a pane shows or has shown, since undo can bring a pane back.
    files: Vec<OpenSource>,
    pub(crate) history: History<ComparisonRequest>,
    pub(crate) live: LatestResult<ComparisonRequest, ShownComparison>,
    panes: Panes,
    side: SidePanel,
}

pub(crate) struct ShownComparison {
    comparison: Comparison,
    /// By pane: its file, and for a log the selected cases in each bin of the histogram of starts.
    files: Vec<OpenSource>,
    starts: Vec<Vec<u64>>,
}

impl ComparePage {
    pub(crate) fn of(files: Vec<OpenSource>, request: ComparisonRequest) -> Self {
        Self {
            files,
            side: SidePanel::new(&request),
            history: History::new(request),
            live: LatestResult::new(),
            panes: Panes::default(),
        }
    }

    /// With the shape of the window, for a model that is folded into it.
    pub(crate) fn request(&self) -> ComparisonRequest {
        let mut request = self.history.present().clone();
        request.panes.iter_mut().for_each(|pane| {
            layout_controls::fill(
                &mut pane.view.layout,
                &pane.subject,
                self.panes.cameras.viewport,
            )
        });
        request
    }

    pub(crate) fn sides(&self) -> Vec<PaneSource> {
        let panes = self.history.present().panes.iter();
        panes
            .filter_map(|pane| {
                Some((
                    self.files
                        .iter()
                        .find(|file| file.holds(&pane.subject))?
                        .clone(),
                    pane.clone(),
                ))
            })
            .collect()
    }

    pub(crate) fn add(&mut self, (file, pane): PaneSource) {
        self.files.push(file);
        self.edit(|request| request.push(pane));
    }

    pub(crate) fn replace(&mut self, pane: usize, (file, new): PaneSource) {
        self.files.push(file);
        self.edit(|request| {
            request.replace_subject(pane, new.subject);
            request.panes[pane].view = new.view;
        });
    }

    /// Unless other processes have since taken those places.
    pub(crate) fn set_links(
        &mut self,
        pane: usize,
        subjects: &crate::compare::BySide<Subject>,
        choices: LinkChoices,
    ) {
        self.edit(|request| {
            if pane < request.links.len() && request.subjects(pane) == subjects.as_ref() {
                request.links[pane] = choices;
            }
        });
    }

    pub(crate) fn handle_command(&mut self, command: PageCommand) {
        match command {
            PageCommand::Undo => self.history.undo(),
            PageCommand::Redo => self.history.redo(),
            PageCommand::ClearFilters => self.edit(|request| {
                request
                    .panes
                    .iter_mut()
                    .for_each(|pane| pane.view.filters.clear())
            }),
            PageCommand::Find => {}
            PageCommand::Fit => self.panes.cameras.fit(),
            PageCommand::ZoomIn => self.panes.cameras.zoom_by(ZOOM_STEP),
            PageCommand::ZoomOut => self.panes.cameras.zoom_by(1.0 / ZOOM_STEP),
        }
    }

    pub(crate) fn export_size(&self) -> Size {
        let size = |shown: &ShownComparison| {
            Picture::of_comparison(&shown.comparison.scene, Theme::Light.palette())
                .frame
                .size()
        };
        self.live.value.as_ref().map(size).unwrap_or_default()
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, display: DisplayOptions) -> Option<Command> {
        if let Some(shown) = self.live.poll() {
            self.panes.change_to(&shown.comparison, display);
        }
        let centre =
            CentralPanel::no_frame().frame(Frame::new().fill(display.theme.palette().background));
        let command = match (&self.live.error, &self.live.value) {
            (Some(problem), _) => {
                let undo = |ui: &mut Ui| {
                    self.history.can_undo()
                        && ui
                            .add(widgets::primary_button(ui, "Undo the last change"))
                            .clicked()
                };
                let is_undone = centre
                    .show(ui, |ui| {
                        widgets::empty_state(ui, "The comparison can't be drawn", problem, undo)
                    })
                    .inner;
                is_undone.then_some(Command::Page(PageCommand::Undo))
            }
            (None, None) => centre.show(ui, |_| None).inner,
            (None, Some(shown)) => {
                // Until the worker has caught up with a change of panes, what is on screen can't be edited.
                let is_in_step = shown
                    .comparison
                    .request
                    .has_same_subjects(self.history.present());
                let mut request = if is_in_step {
                    self.history.present()
                } else {
                    &shown.comparison.request
                }
                .clone();
                let mut command = None;
                if request.panes.len() > 1 {
                    let bar = Panel::top("comparison bar").frame(style::bar_frame(ui));
                    command = bar
                        .show(ui, |ui| {
                            toolbar::show(
                                ui,
                                &mut request,
                                &mut self.panes.cameras,
                                self.live.is_working(),
                            )
                        })
                        .inner;
                    let side = Panel::right("comparison side")
                        .frame(style::side_frame(ui))
                        .default_size(364.0)
                        .size_range(290.0..=640.0);
                    command = side
                        .show(ui, |ui| {
                            self.side
                                .show(ui, shown, &mut request, &mut self.panes, display)
                        })
                        .inner
                        .or(command);
                } else {
                    let (pane, side) = (
                        &mut request.panes[0],
                        Panel::right("model side").frame(style::side_frame(ui)),
                    );
                    side.exact_size(292.0).resizable(false).show(ui, |ui| {
                        layout_controls::show(ui, &pane.subject, &mut pane.view.layout);
                        map_controls::show_kinds(
                            ui,
                            &shown.comparison.scene.panes[0].scene,
                            display,
                        );
                    });
                }
                let zoom = centre
                    .show(ui, |ui| {
                        self.panes
                            .show(ui, shown, &mut request, &mut self.side, display)
                    })
                    .inner;
                if is_in_step && request != *self.history.present() {
                    self.history.change(request);
                    ui.ctx().request_repaint();
                }
                command.or(zoom.map(Command::Page))
            }
        };
        if !ui.input(|input| input.pointer.any_down()) {
            self.history.close_step();
        }
        let files = self.sides().into_iter().map(|(file, _)| file).collect();
        self.live
            .update(ui.ctx(), &self.request(), move |request, job| {
                ShownComparison::new(request, files, job)
            });
        command
    }

    pub(crate) fn edit(&mut self, change: impl FnOnce(&mut ComparisonRequest)) {
        let mut request = self.history.present().clone();
        change(&mut request);
        self.history.change(request);
    }
}

impl ShownComparison {
    fn new(
        request: ComparisonRequest,
        files: Vec<OpenSource>,
        job: &Job,
    ) -> Result<Self, ViewError> {
        let comparison = request.compare(job, &mut Timings::default())?;
        let starts = files
            .iter()
            .zip(&comparison.summaries)
            .map(|pane| match pane {
                (OpenSource::Log(log), Some(summary)) => log.starts(summary),
                _ => Vec::new(),
            });
        Ok(Self {
            starts: starts.collect(),
            comparison,
            files,
        })
    }
}
