//! How the results on screen tell the window that a server has failed them, and hear of a retry.
//!
//! A result reports in each frame in which it is asked for, so only failures in sight are shown.

use egui::{Context, Id};

use crate::server::ServerError;

#[derive(Clone, Default)]
struct FailureBoard {
    reported: Option<ServerError>,
    is_anything_working: bool,
    retry_count: u64,
}

fn with_board<T>(ctx: &Context, work: impl FnOnce(&mut FailureBoard) -> T) -> T {
    ctx.data_mut(|data| work(data.get_temp_mut_or_default(Id::unique("server failures"))))
}

/// A failure that a retry may mend comes before one that it can't.
pub(super) fn report(ctx: &Context, error: &ServerError) {
    with_board(ctx, |board| {
        if matches!(board.reported, None | Some(ServerError::NeedsLocalCases(_))) {
            board.reported = Some(error.clone());
        }
    });
}

pub(super) fn report_work(ctx: &Context) {
    with_board(ctx, |board| board.is_anything_working = true);
}

/// Returns what was reported since the last call, which is once a frame.
pub(crate) fn take(ctx: &Context) -> Option<ServerError> {
    with_board(ctx, |board| board.reported.take())
}

/// Says whether any result has reported work since the last call.
pub(crate) fn take_work(ctx: &Context) -> bool {
    with_board(ctx, |board| std::mem::take(&mut board.is_anything_working))
}

/// Makes every result that has failed ask again.
pub(crate) fn retry(ctx: &Context) {
    with_board(ctx, |board| board.retry_count += 1);
    ctx.request_repaint();
}

pub(super) fn retry_count(ctx: &Context) -> u64 {
    with_board(ctx, |board| board.retry_count)
}
