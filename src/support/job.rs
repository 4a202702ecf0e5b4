//! The link between long work and whoever waits for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

/// The stack of a thread that does long work, in bytes. Trees are laid out by recursion, and may be 700 levels deep.
pub(crate) const WORKER_STACK_SIZE: usize = 64 << 20;

/// Shared by a worker, which reports progress, and its owner, who may cancel.
#[derive(Clone, Debug, Default)]
pub(crate) struct Job(Arc<JobState>);

#[derive(Debug, Default)]
struct JobState {
    cancelled: AtomicBool,
    progress_bits: AtomicU32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub(crate) struct Cancelled;

impl Job {
    pub(crate) fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }

    pub(crate) fn check(&self) -> Result<(), Cancelled> {
        if self.0.cancelled.load(Ordering::Relaxed) {
            Err(Cancelled)
        } else {
            Ok(())
        }
    }

    pub(crate) fn set_progress(&self, share: f32) {
        self.0
            .progress_bits
            .store(share.to_bits(), Ordering::Relaxed);
    }

    /// From 0 to 1.
    pub(crate) fn progress(&self) -> f32 {
        f32::from_bits(self.0.progress_bits.load(Ordering::Relaxed))
    }
}
