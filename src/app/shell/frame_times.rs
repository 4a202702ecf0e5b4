//! How long the window's own thread works on a frame, for `--timings`.

use std::time::Instant;

use crate::support::timings::Timings;

/// In milliseconds, by frame.
#[derive(Debug, Default)]
pub(crate) struct FrameTimes {
    /// Plumbline's widgets and shapes.
    own: Vec<f64>,
    /// Also egui's tessellation and the calls to the graphics driver, but not the wait for the screen.
    whole: Vec<f64>,
}

pub(crate) struct Timed<'a, A> {
    pub(crate) app: A,
    pub(crate) times: &'a mut FrameTimes,
}

impl FrameTimes {
    pub(crate) fn report(self, timings: &mut Timings) {
        for (names, mut times) in [
            (["frame_own", "frame_own_p95"], self.own),
            (["frame_whole", "frame_whole_p95"], self.whole),
        ] {
            times.sort_by(f64::total_cmp);
            for (name, percent) in names.into_iter().zip([50, 95]) {
                times
                    .get(times.len() * percent / 100)
                    .inspect(|&&time| timings.add(name, time));
            }
        }
    }
}

impl<A: eframe::App> eframe::App for Timed<'_, A> {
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

    fn persist_egui_memory(&self) -> bool {
        self.app.persist_egui_memory()
    }
}
