//! Lets long work report its progress and be cancelled from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

/// The stack size of a thread that does long work, in bytes. Trees are laid out by recursion, and
/// may be 700 levels deep.
pub(crate) const WORKER_STACK_SIZE: usize = 64 << 20;

/// A handle that is shared by a worker, which reports progress, and its owner, which may cancel it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Job {
    state: Arc<JobState>,
}

#[derive(Debug, Default)]
struct JobState {
    cancelled: AtomicBool,
    /// The bits of an `f32`, since there is no atomic float.
    progress_bits: AtomicU32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub(crate) struct Cancelled;

impl Job {
    pub(crate) fn cancel(&self) {
        self.state.cancelled.store(true, Ordering::Relaxed);
    }

    /// Fails if the job has been cancelled. Long work calls this regularly.
    pub(crate) fn check(&self) -> Result<(), Cancelled> {
        if self.state.cancelled.load(Ordering::Relaxed) {
            Err(Cancelled)
        } else {
            Ok(())
        }
    }

    pub(crate) fn set_progress(&self, share: f32) {
        self.state
            .progress_bits
            .store(share.to_bits(), Ordering::Relaxed);
    }

    /// Returns the share of the work that is done, from 0 to 1.
    pub(crate) fn progress(&self) -> f32 {
        f32::from_bits(self.state.progress_bits.load(Ordering::Relaxed))
    }
}
