//! The window in tests, driven through its accessible names as a user would drive it.

use std::path::{Path, PathBuf};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use egui::{Key, Modifiers, Pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::app::App;
use super::window::LaunchOptions;
use crate::app::pages::{ComparePage, LogPage, Page};
use crate::app::state::Notice;
use crate::app::tasks::started_workers;
use crate::scene::Scene;

/// Five cases go a, b, d in 2023, and three go a, c, d in 2024.
pub(crate) fn write_log(folder: &Path) -> PathBuf {
    let mut text = "case,activity,time,region\n".to_owned();
    for case in 0..8 {
        let (middle, year, region) = if case < 5 {
            ("b", 2023, "North")
        } else {
            ("c", 2024, "South")
        };
        for (day, activity) in (1..).zip(["a", middle, "d"]) {
            text += &format!("{case},{activity},{year}-03-0{day},{region}\n");
        }
    }
    let path = folder.join("orders.csv");
    std::fs::write(&path, text).unwrap();
    path
}

pub(crate) struct Window {
    pub(crate) harness: Harness<'static, App>,
    pub(crate) folder: tempfile::TempDir,
}

impl Window {
    pub(crate) fn launch(launch: impl FnOnce(&Path) -> LaunchOptions) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let launch = launch(folder.path());
        let harness = Harness::builder()
            .with_size([1400.0, 900.0])
            .with_step_dt(0.02)
            .build_eframe(|creation| App::launch(creation, launch));
        let mut window = Self { harness, folder };
        window.settle();
        window
    }

    pub(crate) fn with_log() -> Self {
        Self::launch(|folder| LaunchOptions {
            files: vec![write_log(folder)],
            ..LaunchOptions::default()
        })
    }

    /// Chooses an item of a drop-down menu that has this name.
    pub(crate) fn choose(&mut self, menu: &str, item: &str) {
        self.click(menu);
        self.click(&format!("{menu}: {item}"));
    }

    pub(crate) fn add_filter(&mut self, item: &str) {
        self.click("+ Filter");
        self.click(item);
    }

    /// Types into a field, and waits for the map that this gives.
    pub(crate) fn fill(&mut self, field: &str, text: &str) {
        self.type_into(field, text);
        self.settle();
    }

    /// Presses a key with Ctrl, and waits for what that starts.
    pub(crate) fn press_ctrl(&mut self, key: Key) {
        self.press(Modifiers::COMMAND, key);
        self.settle();
    }

    pub(crate) fn keep_view(&mut self, name: &str, note: &str) {
        self.press_ctrl(Key::D);
        self.type_into("Name of the view", name);
        self.type_into("Note of the view", note);
        self.click("Keep");
    }

    #[track_caller]
    pub(crate) fn assert_shows(&self, texts: &[&str]) {
        for text in texts {
            assert!(self.shows(text), "the window does not show {text:?}");
        }
    }

    pub(crate) fn map(&self) -> &LogPage {
        let Some(Page::Log(map)) = self.harness.state().page() else {
            panic!("no log is shown")
        };
        map
    }

    pub(crate) fn comparison(&self) -> &ComparePage {
        let Some(Page::Compare(page)) = self.harness.state().page() else {
            panic!("no comparison is shown")
        };
        page
    }

    pub(crate) fn post(&mut self, notice: Notice) {
        self.harness.state_mut().notices.post(notice);
        self.settle();
    }

    pub(crate) fn on_screen(&self) -> Scene {
        self.map().canvas.scene.current_frame().into_owned()
    }

    /// Runs frames until no worker is busy. An animation may only just have begun.
    pub(crate) fn wait_for_workers(&mut self) {
        self.harness.step();
        loop {
            let workers = started_workers::take();
            if workers.is_empty() {
                return;
            }
            let deadline = Instant::now() + Duration::from_secs(60);
            while !workers.iter().all(JoinHandle::is_finished) {
                assert!(Instant::now() < deadline, "a worker never finished");
                std::thread::sleep(Duration::from_millis(1));
            }
            self.harness.step();
        }
    }

    pub(crate) fn settle(&mut self) {
        self.wait_for_workers();
        // A command or a worker's result can start more work a frame or two later.
        for _ in 0..3 {
            self.harness.run_steps(2);
            self.wait_for_workers();
        }
        self.harness.run_steps(45);
    }

    pub(crate) fn click(&mut self, label: &str) {
        self.click_and_wait(label);
        self.settle();
    }

    /// Leaves an animation that the click starts at its beginning.
    pub(crate) fn click_and_wait(&mut self, label: &str) {
        self.harness.get_by_label(label).click();
        self.harness.step();
        self.wait_for_workers();
    }

    /// Clicks a dialog's button that shares its name with something behind the dialog.
    pub(crate) fn click_last(&mut self, label: &str) {
        self.harness.get_all_by_label(label).last().unwrap().click();
        self.harness.step();
        self.settle();
    }

    pub(crate) fn click_containing(&mut self, part: &str) {
        self.harness.get_by_label_contains(part).click();
        self.harness.step();
        self.settle();
    }

    /// Rests the pointer on a label and then clicks, as a user does on a map.
    pub(crate) fn click_at(&mut self, label: &str) {
        self.harness.hover_at(self.centre_of(label));
        self.harness.run_steps(2);
        self.click(label);
    }

    pub(crate) fn click_point(&mut self, pos: Pos2) {
        self.harness.hover_at(pos);
        self.harness.run_steps(2);
        for pressed in [true, false] {
            self.harness.event(egui::Event::PointerButton {
                pos,
                button: egui::PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            });
        }
        self.settle();
    }

    pub(crate) fn click_at_holding(&mut self, label: &str, modifiers: Modifiers) {
        self.harness.hover_at(self.centre_of(label));
        self.harness.run_steps(2);
        self.harness.get_by_label(label).click_modifiers(modifiers);
        self.settle();
    }

    pub(crate) fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.harness.run_steps(3);
    }

    pub(crate) fn type_into(&mut self, field: &str, text: &str) {
        self.harness.get_by_label(field).focus();
        self.press(Modifiers::COMMAND, Key::A);
        self.harness.get_by_label(field).type_text(text);
        self.harness.step();
    }

    pub(crate) fn enter_path(&mut self, field: &str, path: &Path) {
        self.type_into(field, path.to_str().unwrap());
        self.press(Modifiers::NONE, Key::Enter);
    }

    pub(crate) fn shows(&self, text: &str) -> bool {
        self.harness
            .query_all_by_label_contains(text)
            .next()
            .is_some()
    }

    pub(crate) fn turn_wheel(&mut self, at: Pos2, points: f32, modifiers: Modifiers) {
        self.harness.hover_at(at);
        self.harness.event(egui::Event::ModifiersChanged(modifiers));
        self.harness.step();
        self.harness.event(egui::Event::MouseWheel {
            unit: egui::MouseWheelUnit::Point,
            delta: vec2(0.0, points),
            phase: egui::TouchPhase::Move,
            modifiers,
            source: egui::MouseWheelSource::Unknown,
        });
        self.harness.run_steps(20);
        self.harness
            .event(egui::Event::ModifiersChanged(Modifiers::NONE));
    }

    pub(crate) fn centre_of(&self, label: &str) -> Pos2 {
        self.rect_of(label).center()
    }

    pub(crate) fn rect_of(&self, label: &str) -> egui::Rect {
        self.harness.get_by_label(label).rect()
    }
}
