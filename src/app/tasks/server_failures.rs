//! How the results on screen tell the window that a server has failed them, and hear of a retry.
//!
//! A result reports in each frame in which it is asked for, so only failures in sight are shown.

use egui::{Context, Id};

use crate::server::ServerError;

#[derive(Clone, Default)]
struct ServerReports {
    failure: Option<ServerError>,
    is_anything_working: bool,
    retry_count: u64,
}

fn with_reports<T>(ctx: &Context, work: impl FnOnce(&mut ServerReports) -> T) -> T {
    ctx.data_mut(|data| work(data.get_temp_mut_or_default(Id::unique("server failures"))))
}

/// A failure that a retry may mend comes before one that it can't.
pub(super) fn report(ctx: &Context, error: &ServerError) {
    with_reports(ctx, |reports| {
        if matches!(
            reports.failure,
            None | Some(ServerError::NeedsLocalCases(_))
        ) {
            reports.failure = Some(error.clone());
        }
    });
}

pub(super) fn report_work(ctx: &Context) {
    with_reports(ctx, |reports| reports.is_anything_working = true);
}

/// Returns what was reported since the last call, which is once a frame.
pub(crate) fn take(ctx: &Context) -> Option<ServerError> {
    with_reports(ctx, |reports| reports.failure.take())
}

/// Says whether any result has reported work since the last call.
pub(crate) fn take_work(ctx: &Context) -> bool {
    with_reports(ctx, |reports| {
        std::mem::take(&mut reports.is_anything_working)
    })
}

/// Makes every result that has failed ask again.
pub(crate) fn retry(ctx: &Context) {
    with_reports(ctx, |reports| reports.retry_count += 1);
    ctx.request_repaint();
}

pub(super) fn retry_count(ctx: &Context) -> u64 {
    with_reports(ctx, |reports| reports.retry_count)
}
