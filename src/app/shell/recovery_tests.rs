//! Automatic saving. A window that is dropped without its exit stands for a crash, and `.ci/window`
//! kills a real one.

use std::fs::File;
use std::path::Path;
use std::time::{Duration, SystemTime};

use egui::Key;

use super::testing::{Window, write_log};
use super::window::LaunchOptions;
use crate::app::files::recovery::WindowEnding::{self, Closed, Crashed};
use crate::app::files::recovery::find_earlier_work;

/// The log lies beside the folder, so that it outlasts the window.
fn start(home: &Path, with_log: bool) -> Window {
    Window::launch(|_| LaunchOptions {
        files: Vec::from_iter(with_log.then(|| write_log(home))),
        recovery_folder: Some(home.join("recovery")),
        ..LaunchOptions::default()
    })
}

/// Lets more time pass than lies between two writes.
fn click_and_pause(window: &mut Window, label: &str) {
    window.click(label);
    window.settle();
    window.settle();
}

/// The user has chosen Quit, and has declined to save.
fn quit(mut window: Window) {
    window.harness.state_mut().save_state.is_quitting = true;
    eframe::App::on_exit(window.harness.state_mut(), None);
}

fn endings_in(home: &Path) -> Vec<WindowEnding> {
    let found = find_earlier_work(&home.join("recovery"));
    found.iter().map(|work| work.ending).collect()
}

#[test]
fn after_a_crash_the_work_is_offered_and_comes_back_as_unsaved() {
    let home = tempfile::tempdir().unwrap();
    let mut window = start(home.path(), true);
    window.keep_view("All", "A note");
    click_and_pause(&mut window, "With b");
    drop(window);

    let mut window = start(home.path(), false);
    window.assert_shows(&["Plumbline did not close properly"]);
    click_and_pause(&mut window, "Restore the work on orders.csv, 1 view");
    window.assert_shows(&["5 of 8 cases", "View: All"]);
    assert!(window.harness.state().has_unsaved_work());
    assert!(endings_in(home.path()).is_empty());
    drop(window);
    assert_eq!(endings_in(home.path()), [Crashed]);
}

#[test]
fn after_a_clean_exit_the_very_last_change_is_offered() {
    let home = tempfile::tempdir().unwrap();
    let mut window = start(home.path(), true);
    window.click_and_wait("With b");
    window.click_and_wait("Without b");
    quit(window);

    let mut window = start(home.path(), false);
    assert!(window.shows("Go on where you left off") && !window.shows("did not close"));
    window.click("Restore the work on orders.csv");
    window.assert_shows(&["3 of 8 cases"]);
}

/// Quit on macOS calls `on_exit` without a request to close the window.
#[test]
fn work_that_the_system_quits_unasked_outlasts_later_windows_and_is_offered_beside_a_log() {
    let home = tempfile::tempdir().unwrap();
    let mut window = start(home.path(), true);
    window.click_and_wait("With b");
    eframe::App::on_exit(window.harness.state_mut(), None);
    drop(window);
    for _ in 0..4 {
        quit(start(home.path(), true));
    }

    let mut window = start(home.path(), true);
    window.assert_shows(&["Plumbline was quit with unsaved work"]);
    window.click("Restore");
    window.assert_shows(&["5 of 8 cases"]);
}

#[test]
fn two_windows_keep_their_work_apart_and_neither_takes_the_other_for_crashed() {
    let home = tempfile::tempdir().unwrap();
    let mut first = start(home.path(), true);
    click_and_pause(&mut first, "With b");
    let mut second = start(home.path(), true);
    assert!(!second.shows("did not close"));
    click_and_pause(&mut second, "With c");
    quit(second);
    drop(first);
    assert_eq!(endings_in(home.path()), [Crashed, Closed]);

    let mut third = start(home.path(), true);
    third.click("Restore");
    third.assert_shows(&["5 of 8 cases"]);
}

#[test]
fn a_look_at_the_sample_leaves_nothing_and_only_the_latest_exits_are_kept() {
    let home = tempfile::tempdir().unwrap();
    quit(start(home.path(), false));
    assert!(endings_in(home.path()).is_empty());
    drop(start(home.path(), true));
    for _ in 0..4 {
        quit(start(home.path(), true));
    }
    assert_eq!(endings_in(home.path()), [Crashed, Closed, Closed, Closed]);
}

#[test]
fn a_folder_that_cannot_be_written_is_reported() {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("recovery"), "").unwrap();
    start(home.path(), true).assert_shows(&["can't be saved automatically", "8 of 8 cases"]);
}

#[test]
fn restored_work_is_not_saved_over_a_newer_workspace() {
    let home = tempfile::tempdir().unwrap();
    let path = home.path().join("work.plumbline");
    let mut window = start(home.path(), true);
    window.press_ctrl(Key::S);
    window.enter_path("Path of the file", &path);
    window.settle();
    quit(window);
    let later = SystemTime::now() + Duration::from_secs(60);
    File::options()
        .write(true)
        .open(&path)
        .unwrap()
        .set_modified(later)
        .unwrap();

    let mut window = start(home.path(), false);
    window.click("Restore the work on work.plumbline");
    window.press_ctrl(Key::S);
    window.assert_shows(&["Path of the file"]);
}

#[test]
fn earlier_work_is_discarded_only_after_a_question() {
    let home = tempfile::tempdir().unwrap();
    drop(start(home.path(), true));

    let mut window = start(home.path(), false);
    window.click("Discard the work on orders.csv");
    window.click("Cancel");
    assert_eq!(endings_in(home.path()), [Crashed]);
    window.click("Discard the work on orders.csv");
    window.click("Discard it");
    assert!(endings_in(home.path()).is_empty());
    assert!(!window.shows("did not close"));
}
