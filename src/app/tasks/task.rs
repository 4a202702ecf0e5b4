//! Work on a thread of its own.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread;

use crate::support::job::{Job, WORKER_STACK_SIZE};

/// Dropping it cancels the work, which is how a newer request supersedes an older one.
pub(crate) struct Task<T> {
    job: Job,
    result: Receiver<Result<T, WorkerPanic>>,
}

/// A worker failed in a way that it did not foresee. The window and the open log go on.
#[derive(Debug, thiserror::Error)]
#[error("an internal error stopped this step: {0}")]
pub(crate) struct WorkerPanic(String);

impl<T: Send + 'static> Task<T> {
    /// The window repaints when the work is done.
    pub(crate) fn spawn(
        ctx: &egui::Context,
        work: impl FnOnce(&Job) -> T + Send + 'static,
    ) -> Self {
        let (sender, result) = mpsc::channel();
        let job = Job::default();
        let (worker_job, ctx) = (job.clone(), ctx.clone());
        // If no thread can be had, the sender is dropped, and `finished` reports that.
        let spawned = thread::Builder::new()
            .stack_size(WORKER_STACK_SIZE)
            .spawn(move || {
                let outcome =
                    panic::catch_unwind(AssertUnwindSafe(|| work(&worker_job))).map_err(|panic| {
                        let text = panic
                            .downcast_ref::<String>()
                            .map(String::as_str)
                            .or(panic.downcast_ref::<&str>().copied());
                        WorkerPanic(text.unwrap_or("no reason was given").to_owned())
                    });
                if sender.send(outcome).is_ok() {
                    ctx.request_repaint();
                }
            });
        drop(spawned);
        Self { job, result }
    }

    pub(crate) fn finished(&mut self) -> Option<Result<T, WorkerPanic>> {
        match self.result.try_recv() {
            Ok(outcome) => Some(outcome),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Err(WorkerPanic(
                "its thread could not be started".to_owned(),
            ))),
        }
    }

    pub(crate) fn progress(&self) -> f32 {
        self.job.progress()
    }
}

impl<T: Send + 'static, E: From<WorkerPanic> + Send + 'static> Task<Result<T, E>> {
    /// Like [`Self::finished`], with a crash as one more error.
    pub(crate) fn outcome(&mut self) -> Option<Result<T, E>> {
        Some(self.finished()?.unwrap_or_else(|crash| Err(crash.into())))
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.job.cancel();
    }
}
