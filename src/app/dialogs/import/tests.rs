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

#[test]
fn a_date_gets_its_time_of_day_and_a_case_a_second_column() {
    let mut window = Window::with_log();
    let text = "case,item,activity,date,y\n1,1,b,2024-03-18,130000\n1,1,a,2024-03-18,93000\n1,2,a,2024-03-18,93000\n";
    open(&mut window, "split.csv", text);
    window.click("Role of y");
    window.click("Time of day");
    assert!(window.shows("18 Mar 2024, 13:00:00"));
    window.click("Role of item");
    window.click("Add to case");
    window.click_last("Import");
    assert!(window.shows("2 cases") && window.shows("a: 2"));
}

#[test]
fn further_files_and_a_case_table_are_added_but_not_remembered() {
    let mut window = Window::with_log();
    let log = "case,activity,date\n1,x,2024-03-18\n";
    let folder = window.folder.path().to_owned();
    std::fs::write(folder.join("more.csv"), log.replace('x', "y")).unwrap();
    std::fs::write(folder.join("cases.csv"), "case,size\n1,big\n7,small\n").unwrap();
    open(&mut window, "first.csv", log);
    window.click("Add a file…");
    window.enter_path(
        "Path of a file or a folder with more events",
        &folder.join("more.csv"),
    );
    window.settle();
    window.click("Join a case table…");
    // Import also takes a path that has been typed but not yet added.
    let cases = folder.join("cases.csv");
    window.type_into(
        "Path of a table with one row for each case",
        cases.to_str().unwrap(),
    );
    window.settle();
    window.click_last("Import");
    assert!(window.shows("y: 1") && window.shows("1 data warning"));

    open(&mut window, "second.csv", log);
    assert!(window.shows("x: 1") && !window.shows("y: 1"));
}

#[test]
fn a_table_can_be_read_as_wide() {
    let mut window = Window::with_log();
    open(
        &mut window,
        "wide.csv",
        "case,activity,Sent,Paid,Due\n1,x,2024-03-18,2024-03-19,2024-04-01\n",
    );
    window.click("Choose: Each row is");
    window.click("A case (wide)");
    window.click("Role of Due");
    window.click_last("Attribute");
    window.click_last("Import");
    assert!(window.shows("Sent: 1") && window.shows("Paid: 1") && !window.shows("Due: 1"));
}

#[test]
fn one_click_in_the_report_applies_a_remedy_which_is_remembered_and_can_be_undone() {
    let mut window = Window::with_log();
    let log = "case,activity,date\n1,x,2024-03-18\n1,x,2024-03-18\n";
    open(&mut window, "twice.csv", log);
    window.click_last("Import");
    window.click("1 data warning");
    assert!(window.shows("Line 3:  1, x, 2024-03-18"));
    window.click("Leave out the duplicates");
    assert!(window.shows("At your request: left out 1") && window.shows("x: 1"));
    window.click("Close");

    open(&mut window, "again.csv", log);
    window.click("Don't save");
    assert!(!window.shows("twice.csv"));
    assert!(window.shows("x: 1") && window.shows("Left out 1 duplicate event"));
    window.click("1 remedy applied");
    window.click("Undo: Leave out the duplicates");
    window.click("Close");
    window.click("File");
    window.click_containing("Data quality…");
    assert!(window.shows("x: 2") && window.shows("Found 1 duplicate event"));
}

#[test]
fn a_remedy_reaches_every_view_of_the_log() {
    let mut window = Window::with_log();
    let north = "1,n,2024-03-18,North\n".repeat(2);
    let south = "2,s,2024-03-18,South\n".repeat(3);
    let log = format!("case,activity,date,region\n{north}{south}");
    open(&mut window, "twice.csv", &log);
    window.click_last("Import");
    window.click("Compare with…");
    window.click_containing("Split by attribute");
    window.click("Split by region");
    assert!(window.shows("n: 2") && window.shows("s: 3"));

    window.click("1 data warning");
    window.click("Leave out the duplicates");
    window.click("Close");
    assert!(window.shows("n: 1") && window.shows("s: 1"));
    assert!(!window.shows("data warning"));
    window.click("Map");
    assert!(window.shows("n: 1") && window.shows("s: 1"));
}
