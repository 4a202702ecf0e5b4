use std::path::PathBuf;

use egui::{Key, Modifiers};

use crate::app::shell::LaunchOptions;
use crate::app::shell::testing::Window;

const TICKETS: &str = "Ticket;Step;Team;When\n1;open;A;03/04/2024 09:00\n1;close;B;04/03/2024 09:00\n2;open;A;05/05/2024 09:00\n";

fn open(window: &mut Window, name: &str, text: &str) -> PathBuf {
    let path = window.folder.path().join(name);
    std::fs::write(&path, text).unwrap();
    window.press(Modifiers::COMMAND, Key::L);
    window.enter_path("Path of the file", &path);
    window.settle();
    path
}

#[test]
fn a_new_table_is_previewed_and_the_choices_are_remembered_for_its_header() {
    let mut window = Window::with_log();
    open(&mut window, "march.csv", TICKETS);
    assert!(window.shows("Import march.csv") && window.shows("an't tell day from month"));
    window.click("Choose: Dates");
    window.click("Month first");
    assert!(window.shows("4 Mar 2024, 09:00:00") && !window.shows("an't tell"));
    window.click("Role of Team");
    window.click("Add to activity");
    window.click_last("Import");
    assert!(window.shows("open+A: 2") && window.shows("close+B: 1"));

    open(&mut window, "april.csv", &TICKETS.replace("close", "solve"));
    assert!(window.shows("solve+B: 1") && window.shows("as last chosen for this header"));
}

#[test]
fn a_file_that_a_setting_can_settle_opens_the_dialog_from_the_command_line_too() {
    let mut window = Window::launch(|folder| {
        std::fs::write(
            folder.join("odd.xes"),
            "<log><trace><event><string key='what' value='x'/></event></trace></log>",
        )
        .unwrap();
        LaunchOptions {
            files: vec![folder.join("odd.xes")],
            ..LaunchOptions::default()
        }
    });
    assert!(window.shows("No event has the attribute \"concept:name\""));
    window.click("Role of what");
    window.click("Activity");
    window.click_last("Import");
    assert!(window.shows("x: 1"));
}

#[test]
fn importing_again_keeps_the_filters_and_switches_off_those_that_no_longer_fit() {
    let mut window = Window::with_log();
    window.click("2023");
    window.click("With b");
    window.click("Import settings…");
    window.click("Role of region");
    window.click("Add to activity");
    window.click_last("Import");
    assert!(
        window.shows("5 of 8 cases")
            && window.shows("b+North: 5")
            && window.shows("1 filter is switched off")
    );
}
