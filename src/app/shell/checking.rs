//! Choosing the model that a log is checked against.

use std::path::PathBuf;
use std::sync::Arc;

use egui::Context;

use super::app::App;
use crate::analysis::ViewRequest;
use crate::analysis::reference::{self, ReferenceError};
use crate::analysis::workspace::PageSlot;
use crate::app::dialogs::FilePurpose;
use crate::app::files::background::{ChosenModel, TaskResult};
use crate::app::pages::Page;
use crate::app::state::{ModelSource, Notice, OpenLog, Tab};
use crate::app::tasks::Task;
use crate::compare::Side;
use crate::conformance::ReferenceModel;
use crate::filter::Filter;
use crate::support::job::Job;

impl App {
    pub(super) fn choose_model(&mut self, ctx: &Context, source: ModelSource) {
        match source {
            ModelSource::File => self.browse(ctx, FilePurpose::LoadModel),
            ModelSource::Pair { pair } => self.take_model_of_pair(ctx, pair),
            ModelSource::Sample => {
                self.load_model(ctx, source, |_, _, _| Ok(reference::sample_reference()))
            }
            ModelSource::MinedTree => self.load_model(ctx, source, |log, view, job| {
                log.document.mined_reference(view, job)
            }),
            ModelSource::TickedVariants => self.load_model(ctx, source, |log, view, job| {
                log.document.reference_of_variants(&view.filters, job)
            }),
        }
    }

    pub(super) fn load_model_file(&mut self, ctx: &Context, path: PathBuf) {
        self.load_model(ctx, ModelSource::File, move |_, _, job| {
            reference::read_reference(&path, 0, job)
        });
    }

    /// `load` gets the Map tab's log and view, on a worker.
    fn load_model(
        &mut self,
        ctx: &Context,
        source: ModelSource,
        load: impl FnOnce(&OpenLog, &ViewRequest, &Job) -> Result<ReferenceModel, ReferenceError>
        + Send
        + 'static,
    ) {
        let Some(Page::Log(page)) = &self.pages.map else {
            return;
        };
        let log = Arc::clone(&page.log);
        let view = page.shown_request();
        self.tasks.push(Task::spawn(ctx, move |job| {
            let model = load(&log, &view, job).map_err(Notice::error)?;
            Ok(TaskResult::Model(Box::new(ChosenModel {
                log,
                model,
                source,
                filters: None,
            })))
        }));
    }

    fn take_model_of_pair(&mut self, ctx: &Context, pair: usize) {
        let Some(page) = &self.pages.comparison else {
            return;
        };
        let panes = page.panes();
        let request = page.request();
        for model_side in Side::BOTH {
            let log_pane = &panes[model_side.opposite().pane_of(pair)];
            let Some(log) = log_pane.source.log().cloned() else {
                continue;
            };
            let filters = log_pane.request.view.filters.clone();
            let file = Arc::clone(panes[model_side.pane_of(pair)].source.file());
            self.tasks.push(Task::spawn(ctx, move |job| {
                let model = reference::reference_of_pair(request, pair, model_side, &file, job)
                    .map_err(Notice::error)?;
                Ok(TaskResult::Model(Box::new(ChosenModel {
                    log,
                    model,
                    source: ModelSource::Pair { pair },
                    filters: Some(filters),
                })))
            }));
            return;
        }
    }

    /// Gives the model to the page of its log, and shows the result.
    pub(super) fn show_check(&mut self, chosen: ChosenModel) {
        let ChosenModel {
            log,
            model,
            source,
            filters,
        } = chosen;
        let is_its_page = |page: &Page| !page.panes_showing(&log).is_empty();
        if !self.pages.map.as_ref().is_some_and(is_its_page) {
            let page = match self.project.other_maps.iter().position(is_its_page) {
                Some(index) => self.project.other_maps.remove(index),
                None => Page::new(vec![log.pane(ViewRequest::default())]),
            };
            self.bring_to_map_tab(page);
        }
        let Some(page) = &mut self.pages[PageSlot::Map] else {
            return;
        };
        page.edit_filters(&[0], |own| {
            if let Some(filters) = &filters {
                own.clone_from(filters);
            }
            // The ticks have become the model, and would keep only cases that fit it.
            if source == ModelSource::TickedVariants {
                own.retain(|filter| !matches!(filter, Filter::Variants { .. }));
            }
            // A filter on the result of the earlier model would now keep other cases.
            own.retain(|filter| !filter.switched_on().needs_model());
            own.set_model(model.clone());
        });
        self.tab = Tab::Conformance;
    }
}
