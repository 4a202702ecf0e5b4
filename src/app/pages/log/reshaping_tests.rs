//! Merging, perspectives, the time between activities and the charts, through the window.

use egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;

use crate::app::shell::testing::Window;
use crate::scene::transition::TransitionPhase;

fn select(window: &mut Window, first: &str, second: &str) {
    window.click_at(first);
    window.click_at_holding(second, Modifiers::COMMAND);
}

#[test]
fn merged_activities_move_into_one_and_expanding_gives_the_first_picture_back() {
    let mut window = Window::with_log();
    let before = window.on_screen();
    select(&mut window, "b: 5", "c: 3");
    window.type_into("New name", "Check");
    window.click_and_wait("Merge");
    window.wait_for_workers();
    let mut last_moving = None;
    while let Some(phase) = window.map().canvas.scene.phase() {
        assert_eq!(phase, TransitionPhase::Move, "nothing leaves or enters");
        last_moving = Some(window.on_screen());
        window.harness.step();
    }
    let nodes = last_moving.unwrap().nodes;
    let merging = Vec::from_iter(nodes.iter().filter(|node| node.appearance.name == "Check"));
    assert!(merging[0].rect.center().distance(merging[1].rect.center()) < 1.0);
    window.settle();
    window.assert_shows(&["Check: 8", "Remove filter: 2 activities merged into Check"]);

    window.click("Expand into 2 activities");
    assert_eq!(window.on_screen(), before);
    window.press_ctrl(Key::Z);
    window.assert_shows(&["Check: 8"]);
}

#[test]
fn filters_follow_a_new_name_and_clearing_them_keeps_it() {
    let mut window = Window::with_log();
    window.click("With b");
    window.click_at("b: 5");
    window.click("Rename…");
    window.type_into("New name", "z");
    window.press(Modifiers::NONE, Key::Enter);
    window.settle();
    window.assert_shows(&["Remove filter: With z", "z: 5", "5 of 8 cases"]);
    window.click("Edit");
    window.click_containing("Clear all filters");
    window.assert_shows(&["z: 5", "8 of 8 cases"]);
}

#[test]
fn the_time_between_two_activities_can_be_filtered_on_and_trimmed_to() {
    let mut window = Window::with_log();
    select(&mut window, "a: 8", "b: 5");
    window.assert_shows(&[
        "Time from a to b",
        "Median 1.0 d, mean 1.0 d, in 5 of 8 cases",
    ]);
    window.fill("Type: At most", "1 d");
    window.assert_shows(&["Remove filter: a to b: at most 1 d", "a: 5"]);
    assert!(!window.shows("before any reshaping"));
    let row = window.rect_of("Without a");
    window.click("Trim to this part");
    window.assert_shows(&["These lists count cases before any reshaping."]);
    assert_eq!(window.rect_of("Without a"), row);
    window.assert_shows(&["Remove filter: Trimmed from a to b", "From b to End"]);
    window.click("Statistics");
    window.assert_shows(&["of the events that remain"]);
}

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
fn a_sweep_goes_on_through_a_merge() {
    let mut window = Window::with_log();
    window.click("Sweep");
    select(&mut window, "a: 5", "b: 5");
    window.click("Merge");
    window.click("Next period");
    window.assert_shows(&["a + b: 3", "New since 2023: c."]);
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
fn a_drag_on_the_dotted_chart_keeps_the_cases_under_it() {
    let mut window = Window::with_log();
    window.click("Statistics");
    window.click("Over time");
    window.assert_shows(&["Active cases: the most at once in each week"]);
    window.click("Dotted chart");
    let chart = window.rect_of("Dots of the events");
    window.harness.drag_at(chart.center_top() + vec2(0.0, 1.0));
    window.harness.step();
    window.harness.hover_at(chart.right_bottom());
    window.harness.run_steps(2);
    window.harness.drop_at(chart.right_bottom());
    window.settle();
    window.assert_shows(&["3 of 8 cases", "Remove filter: Has an event from 2023-09-0"]);
}

fn exported_svg(window: &mut Window, name: &str) -> String {
    let path = window.folder.path().join(name);
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::E);
    window.enter_path("File to write", &path);
    window.settle();
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn an_export_takes_the_chart_in_front_with_its_filters() {
    let mut window = Window::with_log();
    window.click("With b");
    window.click("Statistics");
    for (chart, title) in [
        ("Distributions", ">Cases by duration<"),
        ("Over time", ">Events in each hour (UTC)<"),
        ("Dotted chart", ">15 events of 5 cases by date (UTC)"),
    ] {
        window.click(chart);
        let svg = exported_svg(&mut window, &format!("{chart}.svg"));
        assert!(svg.contains(title), "{title}");
        assert!(svg.contains(">With b · 5 of 8 cases<"));
    }
    window.press_ctrl(Key::Num1);
    assert!(exported_svg(&mut window, "map.svg").contains(">Start<"));
}

#[test]
fn an_exported_chart_of_a_pane_is_of_that_pane() {
    let mut window = Window::with_log();
    window.click("With c");
    window.click("Compare with…");
    window.click("A copy of this view");
    window.click("Statistics");
    assert!(exported_svg(&mut window, "chart.svg").contains(">With c · 3 of 8 cases<"));
}

#[test]
fn what_a_change_does_to_other_filters_is_said() {
    let mut window = Window::with_log();
    select(&mut window, "b: 5", "c: 3");
    window.click("Merge");
    window.click("Keep cases");
    window.click("Expand into 2 activities");
    window.assert_shows(&["Switched off 1 filter"]);

    window.add_filter("Case duration");
    window.fill("Type: At least", "1 d");
    window.click("Done");
    window.press_ctrl(Key::T);
    window.assert_shows(&[
        "may now keep other cases",
        "Only 0 % of events are in these hours",
    ]);
}

#[test]
fn the_calendar_is_not_done_while_some_of_it_cannot_be_read() {
    let mut window = Window::with_log();
    window.add_filter("Working time…");
    window.fill("Type: Time zone", "Rome");
    window.fill("Holidays", "2023-02-30");
    window.click("Done");
    window.assert_shows(&["\"2023-02-30\" is not a date"]);
    window.fill("Holidays", "2023-02-28");
    window.click("Done");
    window.assert_shows(&["Remove filter: Working time: 40 h a week, Europe/Rome, 1 holiday"]);
}

#[test]
fn the_events_of_a_case_say_when_a_filter_leaves_it_out() {
    let note = "The filters leave this case out";
    let mut window = Window::with_log();
    window.click("Cases");
    window.click_at("7");
    assert!(window.shows("Events of 7") && !window.shows(note));
    window.click("Map");
    window.click("With b");
    window.click("Cases");
    window.assert_shows(&["Events of 7", note]);
}
