//! A view that follows its request: recomputed on a worker whenever that changes.

use std::sync::Arc;

use super::loading::OpenLog;
use super::notices::sentence;
use super::task::Task;
use crate::analysis::{View, ViewError, ViewRequest};
use crate::support::timings::Timings;

pub(super) struct Shown {
    pub(super) view: View,
    /// The selected cases in each bin of the histogram of starts.
    pub(super) starts: Vec<u64>,
}

#[derive(Default)]
pub(super) struct LiveView {
    asked: Option<ViewRequest>,
    task: Option<Task<Result<Shown, ViewError>>>,
    /// The newest view that was finished. It stays while the next is worked on.
    pub(super) shown: Option<Shown>,
    /// Why the newest request has no view.
    pub(super) problem: Option<String>,
}

impl LiveView {
    pub(super) fn follow(&mut self, ctx: &egui::Context, log: &Arc<OpenLog>, request: ViewRequest) {
        if self.asked.as_ref() == Some(&request) {
            return;
        }
        self.asked = Some(request.clone());
        let log = Arc::clone(log);
        self.task = Some(Task::spawn(ctx, move |job| {
            let view = log.document.view(&request, job, &mut Timings::default())?;
            let starts =
                log.facets.starts.as_ref().map(|starts| starts.count(&log.document.log, view.selection.cases.ones()));
            Ok(Shown { view, starts: starts.unwrap_or_default() })
        }));
    }

    /// Takes the worker's result if it has one, and returns the view if that is new.
    pub(super) fn collect(&mut self) -> Option<&View> {
        let outcome = self.task.as_mut()?.finished()?;
        self.task = None;
        match outcome.map_err(|crash| crash.to_string()).and_then(|result| result.map_err(|error| error.to_string())) {
            Ok(shown) => {
                self.problem = None;
                Some(&self.shown.insert(shown).view)
            }
            Err(problem) => {
                self.problem = Some(sentence(&problem));
                None
            }
        }
    }

    pub(super) fn is_working(&self) -> bool {
        self.task.is_some()
    }
}
