//! How long the window's own thread works on a frame, for `--timings`.

use std::time::Instant;

use crate::support::timings::Timings;

/// Each list has one entry for each frame, in milliseconds.
#[derive(Debug, Default)]
pub(super) struct FrameTimes {
    /// The time for Plumbline's widgets and shapes.
    own: Vec<f64>,
    /// This time adds egui's tessellation and the calls to the graphics driver, but not the wait
    /// for the screen.
    whole: Vec<f64>,
}

/// Wraps an app to record its frame times.
pub(super) struct TimedApp<'a, A> {
    pub(super) app: A,
    pub(super) times: &'a mut FrameTimes,
}

impl FrameTimes {
    pub(super) fn report(mut self, timings: &mut Timings) {
        self.own.sort_by(f64::total_cmp);
        self.whole.sort_by(f64::total_cmp);
        let mut add_percentile = |name: &'static str, sorted: &[f64], percent: usize| {
            if let Some(&milliseconds) = sorted.get(sorted.len() * percent / 100) {
                timings.add(name, milliseconds);
            }
        };
        add_percentile("frame_own", &self.own, 50);
        add_percentile("frame_own_p95", &self.own, 95);
        add_percentile("frame_whole", &self.whole, 50);
        add_percentile("frame_whole_p95", &self.whole, 95);
    }
}

impl<A: eframe::App> eframe::App for TimedApp<'_, A> {
    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut eframe::Frame) {
        let began = Instant::now();
        self.app.ui(ui, frame);
        self.times.own.push(began.elapsed().as_secs_f64() * 1e3);
        self.times.whole.extend(
            frame
                .info()
                .cpu_usage
                .map(|seconds| f64::from(seconds) * 1e3),
        );
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.app.save(storage);
    }

    fn on_exit(&mut self, gl: Option<&eframe::glow::Context>) {
        self.app.on_exit(gl);
    }

    fn persist_egui_memory(&self) -> bool {
        self.app.persist_egui_memory()
    }
}
