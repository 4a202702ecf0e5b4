//! Work on other threads, so that the window never blocks.

mod latest;
mod paged;
pub(crate) mod panics;
pub(crate) mod server_failures;
mod task;

pub(crate) use self::latest::{LatestResponse, LatestResult};
pub(crate) use self::paged::PagedList;
#[cfg(test)]
pub(crate) use self::task::started_workers;
pub(crate) use self::task::{Task, WorkerPanic};
