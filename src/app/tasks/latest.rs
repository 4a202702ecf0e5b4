//! A result that follows its request: computed again on a worker whenever that changes.

use super::task::Task;
use crate::analysis::ViewError;
use crate::app::shell::notice_bar::sentence;
use crate::support::job::Job;

pub(crate) struct LatestResult<R, T> {
    asked: Option<R>,
    task: Option<Task<Result<T, ViewError>>>,
    /// The newest result that was finished. It stays while the next is worked on.
    pub(crate) value: Option<T>,
    /// Why the newest request has no result.
    pub(crate) error: Option<String>,
}

impl<R: Clone + PartialEq + Send + 'static, T: Send + 'static> LatestResult<R, T> {
    pub(crate) fn new() -> Self {
        Self {
            asked: None,
            task: None,
            value: None,
            error: None,
        }
    }

    pub(crate) fn update(
        &mut self,
        ctx: &egui::Context,
        request: &R,
        work: impl FnOnce(R, &Job) -> Result<T, ViewError> + Send + 'static,
    ) {
        if self.asked.as_ref() != Some(request) {
            let request = self.asked.insert(request.clone()).clone();
            self.task = Some(Task::spawn(ctx, move |job| work(request, job)));
        }
    }

    /// Takes the worker's result if it has one, and returns it if it is new.
    pub(crate) fn poll(&mut self) -> Option<&T> {
        let outcome = self.task.as_mut()?.finished()?;
        self.task = None;
        match outcome
            .map_err(|crash| crash.to_string())
            .and_then(|result| result.map_err(|error| error.to_string()))
        {
            Ok(shown) => {
                self.error = None;
                Some(self.value.insert(shown))
            }
            Err(problem) => {
                self.error = Some(sentence(&problem));
                None
            }
        }
    }

    pub(crate) fn is_working(&self) -> bool {
        self.task.is_some()
    }
}
