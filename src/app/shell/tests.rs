use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

use super::app::Loading;
use super::testing::{Window, write_log};
use super::window::LaunchOptions;
use crate::analysis::FileOrigin;
use crate::app::files::background::TaskResult;
use crate::app::files::{Destination, ImportMode, LoadRequest, LoadResult};
use crate::app::state::Notice;
use crate::app::tasks::Task;
use crate::scene::transition::TransitionPhase;

#[test]
fn with_no_file_it_shows_the_sample_and_then_rests() {
    let mut window = Window::launch(|_| LaunchOptions::default());
    assert!(window.shows("4,200 of 4,200 cases") && window.shows("Receive invoice: 4200"));
    assert_eq!(
        window.harness.run(),
        1,
        "an idle window asked to be repainted"
    );
}

#[test]
fn a_filter_runs_through_the_three_phases_and_undo_gives_back_the_same_picture() {
    let mut window = Window::with_log();
    window.click("With b");
    let before = window.on_screen();
    assert!(window.shows("5 of 8 cases") && window.shows("b: 5") && !window.shows("c: 3"));

    window.harness.get_by_label("Without b").click();
    window.wait_for_workers();
    let mut phases = Vec::new();
    while let Some(phase) = window.map().canvas.scene.phase() {
        phases.push(phase);
        window.harness.step();
    }
    phases.dedup();
    assert_eq!(
        phases,
        [
            TransitionPhase::FadeOut,
            TransitionPhase::Move,
            TransitionPhase::FadeIn
        ]
    );
    assert!(window.shows("3 of 8 cases") && window.shows("c: 3") && !window.shows("b: 5"));

    window.press(Modifiers::COMMAND, Key::Z);
    window.settle();
    assert_eq!(window.on_screen(), before);
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    window.settle();
    assert!(window.shows("Remove filter: Without b"));
}

#[test]
fn every_kind_of_filter_takes_one_click_and_its_chip_removes_it() {
    let mut window = Window::with_log();
    for (control, chip, cases) in [
        ("Variant 2", "1 variant", "3 of 8"),
        ("region = North", "region = North", "5 of 8"),
        ("2024", "Started in 2024", "3 of 8"),
        ("a dropped", "a dropped", "8 of 8"),
    ] {
        window.click(control);
        assert!(window.shows(cases) && !window.shows("a: 8"), "{control}");
        window.click(&format!("Remove filter: {chip}"));
        assert!(
            window.shows("8 of 8 cases") && window.shows("a: 8"),
            "{control}"
        );
    }
}

#[test]
fn a_slider_recounts_the_map_and_auto_gives_it_back() {
    let mut window = Window::with_log();
    window
        .harness
        .get_by_label("Activities shown")
        .set_value_accesskit(50.0);
    window.settle();
    assert_eq!(
        window
            .on_screen()
            .edges
            .iter()
            .map(|edge| edge.frequency.count)
            .collect::<Vec<u64>>(),
        [8, 8, 8]
    );
    assert!(window.shows("2 of 4 activities, 67 % of events"));
    window.click("Automatic activities");
    assert!(window.shows("4 of 4 activities"));
}

#[test]
fn filters_that_keep_nothing_offer_a_way_back() {
    let mut window = Window::with_log();
    window.click("With b");
    window.click("With c");
    assert!(window.shows("No case matches these filters"));
    window.click("Undo the last change");
    assert!(window.shows("b: 5"));
}

#[test]
fn with_animation_off_the_map_changes_at_once() {
    let mut window = Window::with_log();
    window.click("View");
    window.click("Animate changes");
    window.harness.get_by_label("With c").click();
    window.wait_for_workers();
    assert_eq!(
        (
            window.map().canvas.scene.phase(),
            window.on_screen().nodes.len()
        ),
        (None, 5)
    );
}

#[test]
fn an_export_in_mid_animation_has_the_settled_map() {
    let mut window = Window::with_log();
    window.harness.get_by_label("With c").click();
    window.wait_for_workers();
    let [early, late] = ["early.svg", "late.svg"].map(|name| window.folder.path().join(name));
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::E);
    assert!(window.map().canvas.scene.phase().is_some());
    window.enter_path("File to write", &early);
    window.settle();
    assert!(window.shows("Saved"));
    window.click("Export");
    window
        .harness
        .get_by_label_contains("Export as SVG")
        .click();
    window.settle();
    window.enter_path("File to write", &late);
    window.settle();
    let [early, late] = [early, late].map(|path| std::fs::read_to_string(path).unwrap());
    assert!(
        early == late
            && early.contains(">c</text>")
            && !early.contains(">b</text>")
            && !early.contains("opacity")
    );

    window.press(Modifiers::COMMAND, Key::E);
    window.enter_path("File to write", &window.folder.path().join("picture"));
    window.settle();
    assert!(
        std::fs::read(window.folder.path().join("picture.png"))
            .unwrap()
            .starts_with(b"\x89PNG")
    );
}

#[test]
fn a_file_that_cannot_be_read_leaves_the_open_log_as_it_was() {
    let mut window = Window::with_log();
    window.click("With b");
    let broken = window.folder.path().join("broken.xes");
    std::fs::write(&broken, "<log>\n<trace>\n<event>").unwrap();
    window.press(Modifiers::COMMAND, Key::L);
    window.enter_path("Path of the file", &broken);
    window.settle();
    assert!(
        window.shows("broken.xes, line 3: the file is cut off") && window.shows("5 of 8 cases")
    );
}

#[derive(Debug)]
struct DroppedPath(PathBuf);

impl egui::DroppedFile for DroppedPath {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

#[test]
fn a_dropped_file_opens_after_a_failed_start() {
    let mut window = Window::launch(|folder| LaunchOptions {
        files: vec![folder.join("missing.csv")],
        ..LaunchOptions::default()
    });
    assert!(window.shows("there is no such file") && window.shows("Open an event log"));
    let path = write_log(window.folder.path());
    window
        .harness
        .input_mut()
        .dropped_files
        .push(Arc::new(DroppedPath(path)));
    window.settle();
    window.press(Modifiers::NONE, Key::Enter);
    window.settle();
    assert!(window.shows("8 of 8 cases") && !window.shows("no such file"));
}

#[test]
fn cancel_stops_a_reader_and_keeps_the_open_log() {
    let mut window = Window::with_log();
    let (stopped, has_stopped) = std::sync::mpsc::channel();
    let endless = Task::spawn(&window.harness.ctx, move |job| {
        while job.check().is_ok() {
            std::thread::sleep(Duration::from_millis(1));
        }
        stopped.send(()).unwrap();
        Ok(LoadResult::Panes {
            panes: Vec::new(),
            to_remember: Vec::new(),
        })
    });
    window.harness.state_mut().loading = Some(Loading {
        request: LoadRequest::new(
            vec![FileOrigin::File("endless".into())],
            &ImportMode::Automatic,
            Destination::NewPage,
        ),
        task: endless,
    });
    window.harness.run_steps(3);
    window.click("Cancel");
    has_stopped.recv().unwrap();
    assert!(window.shows("8 of 8 cases") && !window.shows("endless"));
}

#[test]
fn the_wheel_zooms_at_the_pointer_and_the_camera_then_stays_through_a_filter() {
    let mut window = Window::with_log();
    let anchor = window.centre_of("a: 8");
    let width = window.rect_of("a: 8").width();
    window.harness.hover_at(anchor);
    window.settle();
    assert!(window.shows("8 times in 8 cases (100 %)"));
    window.turn_wheel(anchor, 80.0, Modifiers::NONE);
    window.settle();
    assert!(
        window.centre_of("a: 8").distance(anchor) < 1.0
            && window.harness.get_by_label("a: 8").rect().width() > 1.2 * width
    );

    window.harness.drag_at(anchor);
    window.harness.hover_at(anchor + vec2(90.0, 40.0));
    window.harness.drop_at(anchor + vec2(90.0, 40.0));
    window.settle();
    window.click("With c");
    assert!(window.centre_of("a: 3").distance(anchor + vec2(90.0, 40.0)) < 1.0);
}

#[test]
fn a_worker_that_panics_becomes_a_message_and_the_work_stays() {
    let mut window = Window::with_log();
    window.click("Variant 2");
    let task = Task::spawn(&window.harness.ctx, |_| panic!("out of luck"));
    window.harness.state_mut().tasks.push(task);
    window.settle();
    assert!(
        window.shows("An internal error stopped this task: out of luck") && window.shows("3 of 8")
    );
}

#[test]
fn quitting_waits_for_a_file_that_is_being_written() {
    let mut window = Window::with_log();
    let (finish, finished) = std::sync::mpsc::channel::<()>();
    let write = move |_: &_| {
        Ok(TaskResult::Notice(Notice::success(format!(
            "{:?}",
            finished.recv()
        ))))
    };
    let task = Task::spawn(&window.harness.ctx, write);
    window.harness.state_mut().tasks.push(task);
    let closes = |window: &Window| {
        window
            .harness
            .output()
            .viewport_output
            .values()
            .any(|port| port.commands.contains(&egui::ViewportCommand::Close))
    };
    window.press(Modifiers::COMMAND, Key::Q);
    window.harness.run_steps(40);
    assert!(window.shows("Finishing a file before closing") && !closes(&window));
    drop(finish);
    window.settle();
    assert!(closes(&window));
}

#[test]
fn the_tabs_cover_nothing_in_the_narrowest_window() {
    let mut window = Window::with_log();
    window.harness.set_size(egui::vec2(860.0, 520.0));
    window.settle();
    let last_tab = window.rect_of("Conformance");
    assert!(last_tab.right() < 860.0);
    for control in ["Compare with…", "Logs and views: orders.csv", "Export"] {
        assert!(!last_tab.intersects(window.rect_of(control)), "{control}");
    }
    assert!(
        window.rect_of("Compare with…").right()
            <= window.rect_of("Logs and views: orders.csv").left()
    );
}

#[test]
fn help_opens_on_the_guide_and_leads_to_the_keys() {
    let mut window = Window::with_log();
    window.press(Modifiers::NONE, Key::F1);
    window.assert_shows(&["Read the map"]);
    window.click("Mouse and keys");
    window.assert_shows(&["Zoom at the pointer"]);
    window.press(Modifiers::NONE, Key::Escape);
    assert!(!window.shows("Zoom at the pointer"));
}

#[test]
fn a_file_is_suggested_in_the_folder_of_the_last_one() {
    let mut window = Window::with_log();
    let folder = window.folder.path().to_owned();
    window.press_ctrl(Key::S);
    window.enter_path("Path of the file", &folder.join("work.plumbline"));
    window.settle();
    window.press_ctrl(Key::E);
    window.press(Modifiers::NONE, Key::Enter);
    window.settle();
    assert!(folder.join("orders-map.png").is_file());
}
