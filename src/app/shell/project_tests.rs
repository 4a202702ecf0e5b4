//! The menus from the keyboard.

use egui::{Key, Modifiers};

use super::testing::Window;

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
