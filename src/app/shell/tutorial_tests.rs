//! The audit of `docs/audit.md`, done on the sample with the window's own controls.
//!
//! The expected figures come from a separate count of the sample's rows, day by day.

use egui::Key;

use super::testing::Window;
use super::window::LaunchOptions;

#[test]
fn the_whole_audit_can_be_done_on_the_sample() {
    let mut window = Window::launch(|_| LaunchOptions::default());
    leave_out_incomplete_cases(&mut window);
    set_a_target_in_working_days(&mut window);
    find_the_bottleneck(&mut window);
    find_the_skipped_control(&mut window);
    see_the_map_of_roles(&mut window);
    write_the_report(&mut window);
}

fn leave_out_incomplete_cases(window: &mut Window) {
    window.add_filter("End activities");
    window.click("Done");
    window.assert_shows(&[
        "Remove filter: Ends with Pay invoice",
        "4,002 of 4,200 cases",
    ]);
}

fn set_a_target_in_working_days(window: &mut Window) {
    window.add_filter("Working time…");
    window.fill("Hours on Monday", "8-17");
    window.click("Until Friday");
    window.fill("Holidays", "2024-12-25, 25.12.2025");
    window.click("Done");
    window.add_filter("Case duration");
    window.fill("Type: At least", "15 d");
    window.click("Done");
    window.assert_shows(&[
        "Duration at least 15 working days of 9 h",
        "604 of 4,200 cases",
    ]);
}

fn find_the_bottleneck(window: &mut Window) {
    window.choose("Choice of metric", "Median duration");
    let scene = window.on_screen();
    let darkest = scene
        .edges
        .iter()
        .max_by(|a, b| a.intensity.total_cmp(&b.intensity))
        .unwrap();
    assert_eq!(darkest.metric_label.text, "95.4 work h");
    window.assert_shows(&["From Book invoice to Receive reminder, 95.4 work h"]);
    window.keep_view("Late invoices", "They wait for the payment run.");
}

fn find_the_skipped_control(window: &mut Window) {
    window.click("Remove filter: Duration at least 15 working days of 9 h");
    window.add_filter("Range of a number");
    window.fill("Type: At least", "8,000");
    window.click("Done");
    window.assert_shows(&["575 of 4,200 cases"]);
    window.click_at("Second approval: 537");
    window.click("Drop cases");
    window.assert_shows(&["38 of 4,200 cases"]);
    window.click("Region = South");
    window.assert_shows(&["38 of 4,200 cases"]);
    window.keep_view("No second approval", "All are from the South.");
}

fn see_the_map_of_roles(window: &mut Window) {
    window.choose("Choice of nodes", "Department");
    window.assert_shows(&[
        "38 of 4,200 cases",
        "Payables: 103",
        "Budget owner: 41",
        "Remove filter: Without Second approval",
    ]);
    assert!(!window.shows("Controlling: "));
    window.keep_view("Who handles them", "");
}

fn write_the_report(window: &mut Window) {
    window.click("Export");
    window.click_containing("Export the views as a PDF report…");
    let path = window.folder.path().join("audit.pdf");
    window.enter_path("Path of the file", &path);
    window.settle();
    let bytes = std::fs::read(path).unwrap();
    assert_eq!(
        String::from_utf8_lossy(&bytes).matches("/MediaBox").count(),
        3
    );

    window.click("View: Late invoices");
    window.assert_shows(&["604 of 4,200 cases", "They wait for the payment run."]);
    window.press_ctrl(Key::Z);
    window.assert_shows(&["Payables: 103"]);
}
