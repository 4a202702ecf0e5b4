//! Records how long each phase takes, for `--timings`.

use std::time::Instant;

use serde::{Serialize, Serializer};

/// The total time of each phase, in the order in which the phases first ran.
#[derive(Debug, Default)]
pub(crate) struct Timings {
    phases: Vec<PhaseTime>,
    /// Whether the timings go to standard error. A script then reads it, so notes for people are
    /// left out.
    pub(crate) is_printed: bool,
}

#[derive(Debug)]
struct PhaseTime {
    name: &'static str,
    milliseconds: f64,
}

impl Timings {
    pub(crate) fn measure<T>(&mut self, phase: &'static str, work: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let result = work();
        self.add(phase, started.elapsed().as_secs_f64() * 1e3);
        result
    }

    pub(crate) fn add(&mut self, name: &'static str, milliseconds: f64) {
        match self.phases.iter_mut().find(|phase| phase.name == name) {
            Some(phase) => phase.milliseconds += milliseconds,
            None => self.phases.push(PhaseTime { name, milliseconds }),
        }
    }
}

/// Timings are written as a map from the phase to its milliseconds, with three decimals.
impl Serialize for Timings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.phases.iter().map(|phase| {
            let rounded = (phase.milliseconds * 1e3).round() / 1e3;
            (phase.name, rounded)
        }))
    }
}
