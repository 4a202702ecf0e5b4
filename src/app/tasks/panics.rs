//! How a table or a panel that has no place for an error tells the window that its worker panicked.

use egui::{Context, Id};

use super::task::WorkerPanic;

fn with_latest<T>(ctx: &Context, work: impl FnOnce(&mut Option<WorkerPanic>) -> T) -> T {
    ctx.data_mut(|data| work(data.get_temp_mut_or_default(Id::unique("worker panic"))))
}

pub(super) fn report(ctx: &Context, panic: WorkerPanic) {
    with_latest(ctx, |latest| *latest = Some(panic));
    ctx.request_repaint();
}

/// Returns the latest panic since the last call.
pub(crate) fn take(ctx: &Context) -> Option<WorkerPanic> {
    with_latest(ctx, Option::take)
}
