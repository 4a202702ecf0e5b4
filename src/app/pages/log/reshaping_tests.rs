//! Merging, perspectives, the time between activities and the charts, through the window.

use egui::Key;
use egui_kittest::kittest::Queryable;

use crate::app::shell::testing::Window;

#[test]
fn one_switch_moves_every_pane_to_working_time() {
    let mut window = Window::with_log();
    window.choose("Choice of metric", "Median duration");
    window.click("Compare with…");
    window.click("A copy of this view");
    window.click("Working time");
    let count = |window: &Window, label: &str| window.harness.query_all_by_label(label).count();
    assert_eq!(count(&window, "From a to b, 8.0 work h"), 2);
    window.press_ctrl(Key::T);
    assert_eq!(count(&window, "From a to b, 1.0 d"), 2);
}

#[test]
fn holidays_from_a_file_join_the_calendar() {
    let mut window = Window::with_log();
    window.choose("Choice of metric", "Median duration");
    window.add_filter("Working time…");
    window.click("Load holidays or a calendar…");
    let path = window.folder.path().join("holidays.csv");
    std::fs::write(&path, "Name;Datum\nFrei;01.03.2023\n").unwrap();
    window.enter_path("Path of the file", &path);
    window.settle();
    window.assert_shows(&[
        "Added 1 holiday",
        "From a to b, 0 work s",
        "From b to d, 8.0 work h",
    ]);
}

#[test]
fn the_calendar_is_not_done_while_some_of_it_cannot_be_read() {
    let mut window = Window::with_log();
    window.add_filter("Working time…");
    window.fill("Type: Time zone", "Rome");
    window.fill("Holidays", "2023-02-30");
    window.click("Done");
    window.assert_shows(&["\"2023-02-30\" is no date"]);
    window.fill("Holidays", "2023-02-28");
    window.click("Done");
    window.assert_shows(&["Remove filter: Working time: 40 h a week, Europe/Rome"]);
}
