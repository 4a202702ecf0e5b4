//! A result that is computed again on a worker whenever its request changes.

use std::sync::Arc;
use std::time::Duration;

use egui::Context;

use super::task::{Task, WorkerPanic};
use super::{panics, server_failures};
use crate::analysis::{Document, LogRequest, RequestError};
use crate::server::ServerError;
use crate::support::job::Job;

pub(crate) struct LatestResult<R, T> {
    request: Option<R>,
    /// A [`LogRequest`] was sent to this document.
    document: Option<Arc<Document>>,
    task: Option<Task<Result<T, RequestError>>>,
    value: Option<T>,
    error: Option<String>,
    server_failure: Option<ServerError>,
    unreported_panic: Option<WorkerPanic>,
    /// How often the user had asked for a retry when the request was sent.
    retry_count: u64,
}

/// The latest response to one kind of [`LogRequest`].
pub(crate) type LatestResponse<R> = LatestResult<R, <R as LogRequest>::Response>;

impl<R, T> Default for LatestResult<R, T> {
    fn default() -> Self {
        Self {
            request: None,
            document: None,
            task: None,
            value: None,
            error: None,
            server_failure: None,
            unreported_panic: None,
            retry_count: 0,
        }
    }
}

impl<R: Clone + PartialEq + Send + 'static, T: Send + 'static> LatestResult<R, T> {
    /// Starts `work` if the request differs from the last one, and cancels the work on that.
    pub(crate) fn update(
        &mut self,
        ctx: &Context,
        request: R,
        work: impl FnOnce(R, &Job) -> Result<T, RequestError> + Send + 'static,
    ) {
        let retry_count = server_failures::retry_count(ctx);
        let is_retried = self.server_failure.is_some() && self.retry_count != retry_count;
        if is_retried || self.request.as_ref() != Some(&request) {
            if self.server_failure.take().is_some() {
                self.error = None;
            }
            self.retry_count = retry_count;
            self.request = Some(request.clone());
            self.task = Some(Task::spawn(ctx, move |job| work(request, job)));
        }
        if let Some(failure) = &self.server_failure {
            server_failures::report(ctx, failure);
        } else if self.task.is_some() {
            server_failures::report_work(ctx);
        }
    }

    /// Takes the worker's result if it has one, and returns the value if it is new.
    pub(crate) fn poll(&mut self) -> Option<&T> {
        self.wait(Duration::ZERO)
    }

    pub(super) fn wait(&mut self, timeout: Duration) -> Option<&T> {
        let outcome = self.task.as_mut()?.wait(timeout)?;
        self.task = None;
        self.error = None;
        match outcome {
            Ok(Ok(value)) => return Some(self.value.insert(value)),
            Ok(Err(RequestError::Server(failure))) => {
                // The figures of an earlier request would pass for those of this one.
                self.value = None;
                self.error = Some(failure.to_string());
                self.server_failure = Some(failure);
            }
            Ok(Err(error)) => self.error = Some(error.to_string()),
            Err(panic) => {
                self.error = Some(panic.to_string());
                self.unreported_panic = Some(panic);
            }
        }
        // A page keeps its last map behind an error, but the figures beside it have no such mark.
        if self.document.is_some() {
            self.value = None;
        }
        None
    }

    pub(super) fn document(&self) -> Option<&Arc<Document>> {
        self.document.as_ref()
    }

    pub(super) fn request(&self) -> Option<&R> {
        self.request.as_ref()
    }

    /// Returns the newest finished value. It stays while the next one is computed.
    pub(crate) fn value(&self) -> Option<&T> {
        self.value.as_ref()
    }

    /// Says why the newest finished request has no value.
    pub(crate) fn error(&self) -> Option<&str> {
        self.error.as_deref()
    }

    /// Says whether the connection or a query has failed, so that the same request may yet succeed.
    pub(crate) fn can_retry(&self) -> bool {
        self.server_failure
            .as_ref()
            .is_some_and(ServerError::can_be_retried)
    }

    /// Returns the share of the current work that is done.
    pub(crate) fn progress(&self) -> f32 {
        self.task.as_ref().map_or(0.0, Task::progress)
    }

    pub(crate) fn is_working(&self) -> bool {
        self.task.is_some()
    }
}

impl<R: LogRequest> LatestResponse<R> {
    /// Sends the request if it or the document has changed. A value that is in terms of other nodes
    /// is dropped at once, so call this before [`Self::value`].
    pub(crate) fn ask(&mut self, ctx: &Context, document: &Arc<Document>, request: R) {
        if let Some(before) = self.document.replace(Arc::clone(document))
            && !Arc::ptr_eq(&before, document)
        {
            self.request = None;
            if !before.has_same_nodes(document) {
                self.value = None;
            }
        }
        if let Some(panic) = self.unreported_panic.take() {
            panics::report(ctx, panic);
        }
        let document = Arc::clone(document);
        self.update(ctx, request, move |request, job| {
            request.answer(&document, job)
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::testing::document;
    use crate::log::testing::log;

    #[derive(Clone, PartialEq)]
    struct FailingRequest {
        fails: bool,
    }

    impl LogRequest for FailingRequest {
        type Response = ();

        fn answer(&self, _: &Arc<Document>, _: &Job) -> Result<(), RequestError> {
            assert!(!self.fails, "it broke");
            Ok(())
        }
    }

    #[test]
    fn a_panic_drops_the_earlier_response_and_is_reported_once() {
        let ctx = Context::default();
        let document = document(log("1: a"));
        let mut latest = LatestResponse::default();
        let mut has_value = |fails: bool| {
            latest.ask(&ctx, &document, FailingRequest { fails });
            latest.wait(Duration::from_secs(60));
            latest.ask(&ctx, &document, FailingRequest { fails });
            latest.value().is_some()
        };
        assert!(has_value(false));
        assert!(!has_value(true));
        assert!(panics::take(&ctx).unwrap().to_string().contains("it broke"));
        assert!(!has_value(true) && panics::take(&ctx).is_none());
    }

    #[test]
    fn a_failed_query_drops_the_earlier_value_and_is_sent_again_only_on_retry() {
        let ctx = Context::default();
        let mut latest = LatestResult::<u8, u8>::default();
        let mut ask = |request: u8, is_server_up: bool| {
            latest.update(&ctx, request, move |request, _| {
                let lost = ServerError::Failed {
                    message: "lost".to_owned(),
                    help: None,
                };
                if is_server_up {
                    Ok(request)
                } else {
                    Err(lost.into())
                }
            });
            latest.wait(Duration::from_secs(60));
            latest.value().copied()
        };
        assert_eq!(ask(1, true), Some(1));
        assert_eq!(ask(2, false), None);
        assert_eq!(ask(2, true), None);
        assert_eq!(server_failures::take(&ctx).unwrap().to_string(), "lost");
        server_failures::retry(&ctx);
        assert_eq!(ask(2, true), Some(2));
        assert!(server_failures::take(&ctx).is_none());
    }
}
