//! One piece of work on a thread of its own.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use egui::Context;

use crate::support::job::{Job, WORKER_STACK_SIZE};

/// Dropping a task cancels its work, which is how a newer request supersedes an older one.
pub(crate) struct Task<T> {
    job: Job,
    result: Receiver<Result<T, WorkerPanic>>,
}

/// A worker failed in a way that it did not foresee. The window and the open log are unharmed.
#[derive(Clone, Debug, thiserror::Error)]
#[error("an internal error stopped this task: {0}")]
pub(crate) struct WorkerPanic(String);

impl WorkerPanic {
    fn new(payload: Box<dyn Any + Send>) -> Self {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(payload.downcast_ref::<&str>().copied());
        Self(message.unwrap_or("no reason was given").to_owned())
    }
}

impl<T: Send + 'static> Task<T> {
    /// Starts the work. The window repaints when it is done.
    pub(crate) fn spawn(ctx: &Context, work: impl FnOnce(&Job) -> T + Send + 'static) -> Self {
        let (sender, result) = mpsc::channel();
        let job = Job::default();
        let worker_job = job.clone();
        let ctx = ctx.clone();
        let run = move || {
            let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(&worker_job)));
            if sender.send(outcome.map_err(WorkerPanic::new)).is_ok() {
                ctx.request_repaint();
            }
        };
        // If no thread can be started, the sender is dropped, and `poll` reports that.
        let _worker = thread::Builder::new()
            .stack_size(WORKER_STACK_SIZE)
            .spawn(run);
        #[cfg(test)]
        started_workers::add(_worker.unwrap());
        Self { job, result }
    }

    /// Returns the result if the work has finished.
    pub(crate) fn poll(&mut self) -> Option<Result<T, WorkerPanic>> {
        self.wait(Duration::ZERO)
    }

    pub(crate) fn wait(&mut self, timeout: Duration) -> Option<Result<T, WorkerPanic>> {
        match self.result.recv_timeout(timeout) {
            Ok(outcome) => Some(outcome),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Err(WorkerPanic(
                "its thread could not be started".to_owned(),
            ))),
        }
    }

    pub(crate) fn progress(&self) -> f32 {
        self.job.progress()
    }
}

impl<T: Send + 'static, E: From<WorkerPanic> + Send + 'static> Task<Result<T, E>> {
    /// Polls work that can fail, and treats a panic as one more error.
    pub(crate) fn poll_result(&mut self) -> Option<Result<T, E>> {
        Some(self.poll()?.unwrap_or_else(|panic| Err(panic.into())))
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.job.cancel();
    }
}

/// A test waits for the workers that its own window has started.
#[cfg(test)]
pub(crate) mod started_workers {
    use std::cell::RefCell;
    use std::thread::JoinHandle;

    thread_local! {
        static WORKERS: RefCell<Vec<JoinHandle<()>>> = const { RefCell::new(Vec::new()) };
    }

    pub(super) fn add(worker: JoinHandle<()>) {
        WORKERS.with_borrow_mut(|workers| workers.push(worker));
    }

    pub(crate) fn take() -> Vec<JoinHandle<()>> {
        WORKERS.take()
    }
}
