//! Works with an object-centric log in the window, as a user would.

use std::path::{Path, PathBuf};

use egui::Key;

use crate::app::LaunchOptions;
use crate::app::shell::testing::{Window, write_log};

/// `tests/fixtures/objects/shop.json` has two orders of two items each, and three packages.
fn copy_shop(folder: &Path) -> PathBuf {
    let path = folder.join("shop.json");
    std::fs::write(
        &path,
        include_str!("../../../../../tests/fixtures/objects/shop.json"),
    )
    .unwrap();
    path
}

fn shop() -> Window {
    Window::launch(|folder| LaunchOptions {
        files: vec![copy_shop(folder)],
        ..LaunchOptions::default()
    })
}

fn drawn_types(window: &Window) -> Vec<String> {
    let scene = window.on_screen();
    scene
        .object_types()
        .map(|(style, objects)| format!("{objects} {}", style.name))
        .collect()
}

#[test]
fn chips_switch_types_and_undo_takes_that_back() {
    let mut window = shop();
    assert_eq!(drawn_types(&window), ["4 items", "3 packages", "2 orders"]);
    window.assert_shows(&["15 of 15 events", "orders: From place to pay, 1"]);
    assert!(!window.shows("Sweep") && !window.shows("Replay"));
    window.click("Object type items");
    assert_eq!(drawn_types(&window), ["3 packages", "2 orders"]);
    window.click("Object type orders");
    window.click("Object type packages");
    window.assert_shows(&["No object is on the map"]);
    window.press_ctrl(Key::Z);
    assert_eq!(drawn_types(&window), ["3 packages"]);
}

#[test]
fn a_filter_on_one_type_says_what_it_does_to_the_others() {
    let mut window = shop();
    window.choose("Type to filter on", "orders");
    window.click("orders: With remind");
    assert_eq!(drawn_types(&window), ["2 items", "1 packages", "1 orders"]);
    window.assert_shows(&[
        "8 of 15 events",
        "keeps the matching orders, then the items and packages that share an event with those.",
    ]);
    window.click("Edit filter: orders: With remind");
    window.click("Keep the other objects");
    window.click("Done");
    window.assert_shows(&["7 of 15 events", "Remove filter: orders: Not: With remind"]);
    window.click("Remove filter: orders: Not: With remind");

    window.click("+ Filter");
    window.click("Filter on orders");
    window.click("Range of a number");
    window.fill("Type: At least", "100");
    window.click("Done");
    window.assert_shows(&["orders: price at least 100", "7 of 15 events"]);
}

#[test]
fn an_activity_tells_its_objects_and_the_type_that_it_waits_for() {
    let mut window = shop();
    window.click_at("pay: 2");
    window.assert_shows(&["2 events", "Waits longest for packages"]);
    window.click_at("place: 2");
    window.assert_shows(&["Per event"]);
    assert!(!window.shows("Waits longest"));
}

#[test]
fn a_tab_of_cases_flattens_with_the_filters_of_that_type_and_leads_back() {
    let mut window = shop();
    window.choose("Type to filter on", "orders");
    window.click("orders: With remind");
    window.click("Variants");
    window.assert_shows(&["Which objects are the cases?"]);
    window.click("Open orders as cases");
    window.assert_shows(&[
        "1 of 2 cases",
        "Remove filter: With remind",
        "drops 10 of the file's 15 events",
    ]);
    window.click("Show all object types");
    window.assert_shows(&["8 of 15 events"]);
}

#[test]
fn a_comparison_asks_which_objects_are_the_cases() {
    let mut window = Window::launch(|folder| LaunchOptions {
        files: vec![write_log(folder), copy_shop(folder)],
        ..LaunchOptions::default()
    });
    window.assert_shows(&["a comparison needs the objects of one type as cases"]);
    window.click("items");
    window.click("Import");
    assert_eq!(
        window.comparison().shown_request().panes[1].title,
        "shop.json by items"
    );
}

#[test]
fn a_workspace_keeps_the_types_and_the_filters() {
    let mut window = shop();
    window.click("items: With pack");
    window.click("Object type packages");
    let saved = window.on_screen();
    let path = window.folder.path().join("work.plumbline");
    window.press_ctrl(Key::S);
    window.enter_path("Path of the file", &path);
    window.settle();
    assert!(
        std::fs::read_to_string(&path)
            .unwrap()
            .contains("plumbline-workspace/4")
    );
    let reopened = Window::launch(|_| LaunchOptions {
        files: vec![path],
        ..LaunchOptions::default()
    });
    assert_eq!(reopened.on_screen(), saved);
}

#[test]
fn an_ordinary_log_has_none_of_these_controls() {
    let window = Window::with_log();
    for text in [
        "Object type",
        "Open one type as cases",
        "Show all object types",
        "Type to filter on",
    ] {
        assert!(!window.shows(text), "{text}");
    }
}

#[test]
fn the_histogram_of_a_filter_counts_objects() {
    let mut window = shop();
    window.add_filter("Filter on orders");
    window.click("Number of events");
    let slider = window.rect_of("Range of numbers of events");
    let on_histogram = egui::pos2(slider.center().x, slider.top() - 20.0);
    window.harness.hover_at(on_histogram);
    window.settle();
    assert!(window.shows("objects: ") || window.shows("object: "));
    assert!(!window.shows("cases: ") && !window.shows("case: "));
}
