//! Several logs, named views, and the menus from the keyboard.

use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

use super::testing::Window;
use super::window::LaunchOptions;
use crate::app::state::Notice;

fn add_second_log(window: &mut Window) {
    let path = window.folder.path().join("second.xes");
    let event = r#"<event><string key="concept:name" value="x"/></event>"#;
    std::fs::write(&path, format!("<log><trace>{event}</trace></log>")).unwrap();
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::O);
    window.settle();
    window.enter_path("Path of the file", &path);
    window.settle();
}

#[test]
fn each_open_log_keeps_its_filters_and_its_undo() {
    let mut window = Window::with_log();
    window.click("With b");
    add_second_log(&mut window);
    window.assert_shows(&["x: 1"]);
    window.click("Logs and views: second.xes");
    window.click("Show orders.csv");
    window.assert_shows(&["5 of 8 cases"]);
    window.press_ctrl(Key::Z);
    window.assert_shows(&["8 of 8 cases"]);
    window.click("Compare with…");
    window.click("Compare with second.xes");
    window.assert_shows(&["x: 1", "a: 8"]);
}

#[test]
fn showing_a_view_is_animated_and_gives_the_picture_that_was_kept() {
    let mut window = Window::with_log();
    window.click("With b");
    let kept = window.on_screen();
    window.keep_view("North", "Only b");
    window.click("Without b");
    assert!(window.shows("This differs from “North”") && !window.shows("Only b"));
    window.click_and_wait("View: North");
    window.wait_for_workers();
    window.wait_for_workers();
    assert!(window.map().canvas.scene.phase().is_some());
    window.settle();
    assert_eq!(window.on_screen(), kept);
}

#[test]
fn a_project_is_saved_whole_and_any_two_of_its_views_can_be_compared() {
    let mut window = Window::with_log();
    window.click("With b");
    window.keep_view("North", "A note");
    add_second_log(&mut window);
    window.keep_view("Other", "");
    let path = window.folder.path().join("work.plumbline");
    window.press_ctrl(Key::S);
    window.enter_path("Path of the file", &path);
    window.settle();
    assert!(
        std::fs::read_to_string(&path)
            .unwrap()
            .contains("plumbline-workspace/2")
    );

    window.press_ctrl(Key::L);
    window.enter_path("Path of the file", &path);
    window.settle();
    assert!(!window.harness.state().has_unsaved_work());
    window.click("View: North");
    window.assert_shows(&["5 of 8 cases", "A note"]);
    assert_eq!(window.harness.state().all_maps().count(), 2);
    window.click("Menu of the view North");
    window.click_containing("Compare it with");
    window.click("Compare with Other");
    window.assert_shows(&["North – orders.csv", "Other – second.xes", "a: 5", "x: 1"]);
}

#[test]
fn a_deleted_view_comes_back_and_views_are_not_dropped_unasked() {
    let mut window = Window::with_log();
    window.keep_view("All", "");
    window.click("Menu of the view All");
    window.click_containing("Delete it");
    assert!(!window.shows("View: All"));
    window.click("Logs and views: orders.csv");
    window.click_containing("Undo the last change of the views");
    window.assert_shows(&["View: All"]);
    window.press_ctrl(Key::Q);
    window.assert_shows(&["The changes to the named views"]);
}

#[test]
fn the_menus_work_from_the_keyboard_alone() {
    let mut window = Window::with_log();
    window.click("With b");
    window.press(Modifiers::ALT, Key::E);
    window.settle();
    window.press(Modifiers::NONE, Key::ArrowDown);
    window.press(Modifiers::NONE, Key::Enter);
    window.settle();
    window.assert_shows(&["8 of 8 cases"]);
    assert!(
        window.map().shown_request().filters.is_empty(),
        "the second item that is enabled clears the filters"
    );

    assert!(!window.shows("Clear all filters"), "the menu has closed");

    window.press(Modifiers::NONE, Key::F10);
    window.settle();
    window.assert_shows(&["Open the sample"]);
    window.press(Modifiers::NONE, Key::Escape);
    window.settle();
    assert!(!window.shows("Open the sample"));
    window.click("With c");
    window.assert_shows(&["3 of 8 cases"]);
}

#[test]
fn the_left_and_right_keys_lead_through_submenus_and_then_to_the_next_menu() {
    let mut window = Window::with_log();
    let press = |window: &mut Window, key: Key| {
        window.press(Modifiers::NONE, key);
        window.settle();
    };
    press(&mut window, Key::F10);
    press(&mut window, Key::ArrowRight);
    assert!(window.shows("Clear all filters") && !window.shows("Open the sample"));
    press(&mut window, Key::ArrowLeft);
    press(&mut window, Key::ArrowLeft);
    window.assert_shows(&["Close this log"]);

    press(&mut window, Key::ArrowRight);
    // "Open recent" is the seventh item.
    for _ in 0..6 {
        press(&mut window, Key::ArrowDown);
    }
    press(&mut window, Key::ArrowRight);
    assert!(window.harness.get_by_label("orders.csv").is_focused());
    press(&mut window, Key::ArrowLeft);
    window.assert_shows(&["Open the sample"]);
}

#[test]
fn adding_a_log_to_a_workspace_without_a_map_keeps_its_views() {
    let fixture = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/fixtures/saved/workspace-v1-models.plumbline"
    );
    let mut window = Window::launch(|_| LaunchOptions {
        files: vec![fixture.into()],
        ..LaunchOptions::default()
    });
    window.keep_view("Models", "");
    add_second_log(&mut window);
    window.assert_shows(&["x: 1", "View: Models"]);
}

#[test]
fn saving_asks_before_it_replaces_what_another_window_has_saved() {
    let mut window = Window::with_log();
    let path = window.folder.path().join("work.plumbline");
    window.press_ctrl(Key::S);
    window.enter_path("Path of the file", &path);
    window.settle();
    window.press_ctrl(Key::S);
    assert!(!window.shows("Path of the file"));
    let file = std::fs::File::options().write(true).open(&path).unwrap();
    file.set_modified(std::time::UNIX_EPOCH).unwrap();
    window.press_ctrl(Key::S);
    window.assert_shows(&["has been changed elsewhere", "Path of the file"]);
}

#[test]
fn differences_between_a_trimmed_and_a_whole_view_come_with_a_warning() {
    let mut window = Window::with_log();
    window.keep_view("Whole", "");
    window.click_at("a: 8");
    window.click_at_holding("b: 5", Modifiers::COMMAND);
    window.click("Trim to this part");
    window.keep_view("Trimmed", "");
    window.click("Menu of the view Trimmed");
    window.click_containing("Compare it with");
    window.click("Compare with Whole");
    window.assert_shows(&["group or trim their events differently"]);
}

#[test]
fn a_pointer_that_rests_on_the_bar_does_not_take_a_menu_from_the_keys() {
    let mut window = Window::with_log();
    window.harness.hover_at(window.rect_of("Export").center());
    for _ in 0..2 {
        window.press(Modifiers::ALT, Key::E);
        window.settle();
        window.assert_shows(&["Clear all filters"]);
        window.press(Modifiers::NONE, Key::ArrowLeft);
        window.settle();
        window.assert_shows(&["Open the sample"]);
        window.press(Modifiers::NONE, Key::Escape);
        window.settle();
    }
}

#[test]
fn a_notice_leaves_the_menu_of_a_view_open() {
    let mut window = Window::with_log();
    window.keep_view("All", "");
    window.click("Menu of the view All");
    window
        .harness
        .state_mut()
        .notices
        .post(Notice::success("Saved".to_owned()));
    window.harness.run_steps(3);
    window.assert_shows(&["Saved", "Delete it"]);
}

#[test]
fn a_comparison_can_be_closed() {
    let mut window = Window::with_log();
    for item in ["A copy of this view", "Close the comparison"] {
        window.click("Compare with…");
        window.click_containing(item);
    }
    let app = window.harness.state();
    assert!(app.pages.comparison.is_none() && app.page().is_some());
}
