//! The window as it is used without a mouse.

use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

use super::testing::Window;
use super::window::LaunchOptions;

fn press(window: &mut Window, key: Key) {
    window.press(Modifiers::NONE, key);
    window.settle();
}

/// Gives a control the focus as if Tab had led there.
fn focus(window: &mut Window, label: &str) {
    press(window, Key::Tab);
    window.harness.get_by_label(label).focus();
    window.settle();
}

fn has_focus(window: &Window, label: &str) -> bool {
    window.harness.get_by_label(label).is_focused()
}

#[test]
fn enter_chooses_from_a_list_closes_it_and_returns_to_its_button() {
    let mut window = Window::with_log();
    focus(&mut window, "Choice of metric");
    press(&mut window, Key::Enter);
    let item = "Choice of metric: Median duration";
    window.harness.get_by_label(item).focus();
    window.settle();
    press(&mut window, Key::Enter);
    assert!(window.shows("Working time") && !window.shows(item));
    assert!(has_focus(&window, "Choice of metric"));
}

#[test]
fn down_chooses_the_first_row_of_a_table_that_has_no_focus() {
    let mut window = Window::with_log();
    window.press_ctrl(Key::Num3);
    press(&mut window, Key::ArrowDown);
    window.assert_shows(&["Path of variant 1"]);
    press(&mut window, Key::ArrowDown);
    window.assert_shows(&["Path of variant 2"]);
}

#[test]
fn a_panel_scrolls_to_the_control_that_has_the_focus() {
    let mut window = Window::launch(|_| LaunchOptions::default());
    window.harness.set_size(egui::vec2(960.0, 540.0));
    window.settle();
    assert!(window.rect_of("Import settings…").top() > 540.0);
    focus(&mut window, "Import settings…");
    assert!(window.rect_of("Import settings…").bottom() < 540.0);
}

#[test]
fn the_first_stop_of_the_question_about_unsaved_work_is_save() {
    let mut window = Window::with_log();
    window.click("With b");
    window.press_ctrl(Key::Q);
    press(&mut window, Key::Tab);
    assert!(has_focus(&window, "Save"));
}

#[test]
fn tab_passes_the_details_of_an_activity_and_reaches_the_map_bar() {
    let mut window = Window::with_log();
    window.press_ctrl(Key::F);
    window.type_into("Find on the map", "b");
    press(&mut window, Key::Enter);
    window.assert_shows(&["Comes after"]);
    for _ in 0..50 {
        window.press(Modifiers::NONE, Key::Tab);
        if has_focus(&window, "Sweep") || has_focus(&window, "File") {
            break;
        }
    }
    assert!(has_focus(&window, "Sweep"));
}

#[test]
fn the_focus_goes_from_a_button_to_its_player_and_back() {
    let mut window = Window::with_log();
    focus(&mut window, "Sweep");
    press(&mut window, Key::Enter);
    assert!(has_focus(&window, "Play the sweep"));
    focus(&mut window, "End the sweep");
    press(&mut window, Key::Enter);
    assert!(has_focus(&window, "Sweep"));

    focus(&mut window, "Replay");
    press(&mut window, Key::Enter);
    assert!(has_focus(&window, "Pause the replay"));
    focus(&mut window, "End the replay");
    press(&mut window, Key::Enter);
    assert!(has_focus(&window, "Replay"));
}
