//! How long each phase took, for `--timings`.

use std::time::Instant;

use serde::{Serialize, Serializer};

/// Milliseconds by phase, in the order in which the phases first ran.
#[derive(Debug, Default)]
pub(crate) struct Timings {
    phases: Vec<(&'static str, f64)>,
    /// A script then reads standard error, so notes for people are left out of it.
    pub(crate) is_printed: bool,
}

impl Timings {
    pub(crate) fn measure<T>(&mut self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let began = Instant::now();
        let result = work();
        self.add(phase, began.elapsed().as_secs_f64() * 1e3);
        result
    }

    pub(crate) fn add(&mut self, phase: &'static str, milliseconds: f64) {
        match self.phases.iter_mut().find(|(name, _)| *name == phase) {
            Some((_, total)) => *total += milliseconds,
            None => self.phases.push((phase, milliseconds)),
        }
    }
}

impl Serialize for Timings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(
            self.phases
                .iter()
                .map(|(phase, ms)| (phase, (ms * 1e3).round() / 1e3)),
        )
    }
}
