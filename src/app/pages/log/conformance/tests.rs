//! Checks a log against a model in the window, as a user would.

use egui::Key;
use egui_kittest::kittest::Queryable;

use crate::app::LaunchOptions;
use crate::app::shell::testing::{Window, write_log};
use crate::conformance::testing::bpmn;

const CHECK: &str = "Check against a model…";

/// The log has five cases of a, b, d in 2023, and three of a, c, d in 2024.
fn checked_against(chains: &str) -> Window {
    let mut window = Window::with_log();
    let path = window.folder.path().join("rules.bpmn");
    std::fs::write(&path, bpmn(chains, "")).unwrap();
    window.click("Conformance");
    window.click(CHECK);
    window.click("A model file…");
    window.enter_path("Path of the file", &path);
    window.settle();
    window
}

#[test]
fn a_deviation_filters_the_cases_and_marks_the_map() {
    let mut window = checked_against("start a b d end");
    window.assert_shows(&["62 % of cases fit", "b was skipped: 3 cases (38 %)"]);
    window.click_containing("c is not in the model: 3 cases");
    window.assert_shows(&["3 of 8 cases", "0 % of these cases fit"]);
    window.press_ctrl(Key::Z);
    window.click("Keep the cases that fit");
    window.assert_shows(&["5 of 8 cases", "None of these cases leaves the model."]);
    window.click("Keep the cases that deviate");
    window.click("Map");
    let scene = window.on_screen();
    let marks = Vec::from_iter(
        scene
            .nodes
            .iter()
            .filter_map(|node| node.deviation.as_ref()),
    );
    assert_eq!(marks.len(), 1);
    assert_eq!(marks[0].note.as_deref(), Some("all deviate"));

    window.click("Remove filter: Model: rules.bpmn");
    window.assert_shows(&["8 of 8 cases", "Switched off 1 filter"]);
}

#[test]
fn why_compares_the_cases_of_a_deviation_with_the_others() {
    let mut window = checked_against("start a b d end");
    window.click("Why these cases? b was skipped");
    let panes = window.comparison().shown_request().panes;
    let last_filters = panes
        .iter()
        .map(|pane| pane.view.filters.summaries().remove(1));
    assert_eq!(
        Vec::from_iter(last_filters),
        ["b was skipped", "Not: b was skipped"]
    );
    window.assert_shows(&["What else differs"]);
}

#[test]
fn a_link_or_an_unrecorded_step_changes_the_result() {
    let mut window = checked_against("start a b archive d end");
    window.assert_shows(&["0 % of cases fit", "No activity is linked with \"archive\""]);
    window.click("Links");
    window.click("Never recorded: archive");
    window.click("Step of c");
    window.click("Link with b");
    window.assert_shows(&["100 % of cases fit", "\"c\" counts as the step \"b\""]);
}

#[test]
fn the_ticked_variants_become_the_model_and_a_row_shows_its_alignment() {
    let mut window = Window::with_log();
    window.click("Variant 1");
    window.click("Conformance");
    window.click(CHECK);
    window.click("The ticked variants");
    window.assert_shows(&["8 of 8 cases", "62 % of cases fit"]);
    window.click("Cases");
    window.harness.get_by_label("Rows of the cases").focus();
    window.press(egui::Modifiers::NONE, Key::End);
    window.settle();
    window.assert_shows(&[
        "Case 7 has 2 deviations",
        "b: skipped",
        "c: not in the model",
    ]);
    let [events, alignment] =
        ["Events of 7", "Case 7 has 2 deviations"].map(|title| window.rect_of(title));
    assert!(alignment.top() - events.bottom() > 150.0);
}

#[test]
fn a_model_that_cannot_be_checked_is_named_with_the_reason() {
    let window = checked_against("start x1 a and1 end; x1 b and1");
    window.assert_shows(&[
        "Can't check against rules.bpmn: it can't reach its end",
        CHECK,
    ]);
}

#[test]
fn the_sweep_charts_the_cases_that_deviate() {
    let mut window = checked_against("start a b d end");
    window.click("Sweep over time");
    window.assert_shows(&[
        "highest in 2024 (100 %, in 3 cases)",
        "100 % of these cases fit",
    ]);
    window.click("Fitness");
    window.assert_shows(&["Fitness: lowest in 2024 (0.667"]);
}

#[test]
fn the_check_is_exported_and_saved_without_the_models_file() {
    let mut window = checked_against("start a b d end");
    let [model, picture, workspace] =
        ["rules.bpmn", "out.svg", "work.plumbline"].map(|name| window.folder.path().join(name));
    window.click("Export");
    window.click_containing("Export as SVG");
    window.enter_path("File to write", &picture);
    window.settle();
    let svg = std::fs::read_to_string(picture).unwrap();
    assert!(svg.contains(">3 skipped<") && svg.contains("5 of 8 cases fit"));

    window.press_ctrl(Key::S);
    window.enter_path("Path of the file", &workspace);
    window.settle();
    std::fs::remove_file(model).unwrap();
    let reopened = Window::launch(|_| LaunchOptions {
        files: vec![workspace],
        ..LaunchOptions::default()
    });
    reopened.assert_shows(&["62 % of cases fit"]);
}

#[test]
fn a_comparison_hands_its_model_and_links_to_the_check() {
    let mut window = Window::launch(|folder| {
        let model = folder.join("rules.bpmn");
        std::fs::write(&model, bpmn("start a b d end", "")).unwrap();
        LaunchOptions {
            files: vec![write_log(folder), model],
            ..LaunchOptions::default()
        }
    });
    window.click("Unlink: b and b");
    window.click("Check the log against the model");
    window.assert_shows(&["b is not in the model: 5 cases", "b was skipped: 8 cases"]);
}

#[test]
fn an_activity_can_stand_for_two_steps() {
    let mut window = checked_against("start a b review d end");
    window.click("Links");
    window.click("Step of c");
    window.click("Link with b");
    window.click("Step of c");
    window.click("Link with review");
    window.click("Notes");
    window.assert_shows(&[
        "\"c\" counts as the step \"b\"",
        "\"c\" counts as the step \"review\"",
    ]);
}

#[test]
fn another_model_ends_the_filters_on_the_result_of_the_last() {
    let mut window = checked_against("start a b d end");
    window.click_containing("b was skipped: 3 cases");
    window.click("Menu of the check");
    window.click("The tree mined from this view");
    window.assert_shows(&["8 of 8 cases", "38 % of cases fit"]);
}
