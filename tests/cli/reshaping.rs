//! Checks working time, reshaping and the workload on a log that is small enough to count by hand.

use serde_json::{Value, json};

use crate::common::{
    TempFolder, assert_svg_has_texts, draw_json, items, plumbline, read_fixture, stats, write_file,
};

/// Case 1 starts on the Friday before Easter Monday and a change to summer time.
const CLAIMS: &str = "saved/claims.csv";
const CALENDAR: &str = "saved/calendar-v1.json";
const MERGE_CHECKS: [&str; 6] = [
    "--rename", "Check A", "Check", "--rename", "Check B", "Check",
];

fn stats_of_claims(flags: &[&str]) -> Value {
    stats(&[&[CLAIMS], flags].concat()).json()
}

fn exported(flags: &[&str]) -> String {
    write_file("out.csv", &[&["export", CLAIMS], flags].concat())
        .text
        .replace('\u{feff}', "")
}

#[test]
fn a_wait_over_a_long_weekend_counts_only_its_working_hours() {
    let wait = |flags: &[&str]| {
        let stats = stats_of_claims(flags);
        items(&stats, "edges")
            .find(|edge| edge["to"] == "Check A")
            .unwrap()["seconds"]["total"]
            .clone()
    };
    assert_eq!(wait(&[]), 87.5 * 3_600.0);
    assert_eq!(wait(&["--calendar", CALENDAR]), 1_800.0);
    assert_svg_has_texts(
        &["map", CLAIMS, "--calendar", CALENDAR, "--metric", "median"],
        &["30.0 work min", "Working time; a working day has 8 h"],
    );
}

#[test]
fn a_working_day_needs_a_calendar_and_a_d_stays_24_hours() {
    let kept = |limit: &str| {
        stats_of_claims(&["--calendar", CALENDAR, "--min-duration", limit])["cases"].clone()
    };
    assert_eq!([kept("1wd"), kept("1d")], [1, 0]);
    stats(&[CLAIMS, "--min-duration", "1wd"]).assert_exit(2, "needs --calendar");
}

#[test]
fn a_calendar_with_a_mistake_is_refused_and_one_that_misses_the_events_is_warned_of() {
    let folder = TempFolder::new();
    let with_edit = |old: &str, new: &str| {
        let calendar = folder.write("edited.json", &read_fixture(CALENDAR).replace(old, new));
        stats(&[CLAIMS, "--calendar", &calendar])
    };
    with_edit("Amsterdam", "Amsterdan").assert_exit(1, "such as Europe/Amsterdam");
    with_edit("17:00", "08:00").assert_exit(1, "don't end after they start");
    with_edit("holidays", "holiday").assert_exit(1, "unknown field `holiday`");
    with_edit("Europe/Amsterdam", "Pacific/Auckland")
        .assert_exit(0, "of the events lie within the calendar's hours");
}

#[test]
fn a_picture_warns_of_a_calendar_that_misses_the_events() {
    let folder = TempFolder::new();
    let text = read_fixture(CALENDAR).replace("Europe/Amsterdam", "Pacific/Auckland");
    let far_away = folder.write("far.json", &text);
    let has_warning = |calendar: &str| {
        let svg = write_file("out.svg", &["map", CLAIMS, "--calendar", calendar]).text;
        svg.contains("events are in the working hours")
    };
    assert!(has_warning(&far_away));
    assert!(!has_warning(CALENDAR));
}

#[test]
fn a_picture_says_when_it_is_of_parts_of_cases() {
    let has_note = |flags: &[&str]| {
        let svg = write_file("out.svg", &[&["map", CLAIMS], flags].concat()).text;
        svg.contains("Starts, durations and waits")
    };
    assert!(has_note(&["--trim-since", "2024-04-01"]));
    assert!(has_note(&["--only", "resource=Ann"]));
    assert!(!has_note(&["--with", "Pay"]));
}

#[test]
fn the_steps_apply_in_their_own_order_and_use_the_new_names() {
    let flags = [
        &["--join-repeats", "--between", "Check", "Pay"],
        &MERGE_CHECKS[..],
    ]
    .concat();
    assert_eq!(
        stats_of_claims(&flags)["variants"],
        json!([{"activities": ["Check", "Pay"], "cases": 2}])
    );
    assert!(
        exported(&flags).contains(
            "1,Check,2024-04-02T07:00:00.000000+00:00,2024-04-02T09:30:00.000000+00:00,Bob"
        )
    );
    stats(&[CLAIMS, "--rename", "Pay", "x", "--with", "Pay"]).assert_exit(1, "no activity \"Pay\"");
    stats(&[CLAIMS, "--rename", "Pay", "x", "--rename", "Pay", "y"])
        .assert_exit(2, "two new names");
}

#[test]
fn a_comparison_of_resources_keeps_the_filters_on_activities() {
    let drawing = draw_json(&[
        "compare",
        CLAIMS,
        "--perspective",
        "resource",
        "--left",
        "--with 'Check A'",
        "--rest",
    ])
    .json();
    let names = |pane: &Value| {
        let nodes = items(pane, "nodes").filter(|node| node["kind"] == "activity");
        Value::from_iter(nodes.map(|node| node["label"].clone()))
    };
    let panes = Value::from_iter(items(&drawing, "panes").map(names));
    assert_eq!(panes, json!([["Ann", "Bob"], ["(none)", "Ann", "Cy"]]));
}

#[test]
fn the_workload_counts_every_event_for_its_own_resource() {
    let expected = "\
resource,Events,Share of events,Cases,Total time at work (s),Median time at work (s),Total wait before (s),Median wait before (s)
Ann,3,0.375,2,4500,1800,1800,1800
Bob,2,0.25,1,5400,2700,318600,159300
Cy,2,0.25,2,2700,1350,82800,82800
(none),1,0.125,1,3600,3600,1800,1800
";
    assert_eq!(exported(&["--table", "workload"]), expected);
    let joined = [
        "--table",
        "workload",
        "--perspective",
        "resource",
        "--join-repeats",
    ];
    assert_eq!(exported(&joined), expected);
}

#[test]
fn the_legend_says_that_joined_repeats_include_their_waits() {
    assert_svg_has_texts(
        &["map", CLAIMS, "--join-repeats", "--metric", "median"],
        &["Node times include waits between repeats"],
    );
}

#[test]
fn tables_name_the_zone_and_the_kind_of_time() {
    let table = exported(&[
        "--table",
        "cases",
        "--show-zone",
        "Europe/Amsterdam",
        "--calendar",
        CALENDAR,
    ]);
    let mut lines = table.lines();
    assert!(
        lines
            .next()
            .unwrap()
            .ends_with("Start (Europe/Amsterdam),End (Europe/Amsterdam),Duration (working s)")
    );
    assert!(
        lines
            .next()
            .unwrap()
            .ends_with("2024-03-29 16:00:00,2024-04-02 12:15:00,15300")
    );
}

#[test]
fn bars_on_a_time_axis_are_as_long_and_as_far_along_as_their_events() {
    let drawing = draw_json(&[
        "timeline",
        CLAIMS,
        "--case-id",
        "1",
        "--time-axis",
        "--calendar",
        CALENDAR,
    ])
    .json();
    let bars = Vec::from_iter(items(&drawing, "frames").filter(|frame| frame["kind"] == "bar"));
    let width = |bar: &Value| bar["width"].as_f64().unwrap();
    let left = |bar: &Value| bar["x"].as_f64().unwrap() - width(bar) / 2.0;
    let minutes = |points: f64| (30.0 * points / width(bars[0])).round();
    let found = Vec::from_iter(
        bars.iter()
            .map(|bar| [minutes(left(bar) - left(bars[0])), minutes(width(bar))]),
    );
    assert_eq!(
        found,
        [[0.0, 30.0], [60.0, 60.0], [180.0, 30.0], [240.0, 15.0]]
    );
}

#[test]
fn an_attribute_with_too_many_values_is_no_map() {
    let rows: String = (0..5_001)
        .map(|row| format!("{},a,{row}\n", row / 10))
        .collect();
    let folder = TempFolder::new();
    let log = folder.write("log.csv", &format!("case,activity,ticket\n{rows}"));
    plumbline(&[
        "map",
        &log,
        "--perspective",
        "ticket",
        "-o",
        &folder.path("out.svg"),
    ])
    .assert_exit(1, "has 5,001 values");
}

#[test]
fn the_table_of_values_lacks_the_events_that_reshaping_removes() {
    let table = exported(&["--table", "values:resource", "--only", "resource=Bob"]);
    assert_eq!(Vec::from_iter(table.lines().skip(1)), ["Bob,1,1,9000"]);
}

#[test]
fn working_hours_are_never_subtracted_from_clock_hours() {
    let folder = TempFolder::new();
    let picture = folder.path("out.svg");
    let calendar = format!("--calendar {CALENDAR}");
    let compare = |measure: &str| {
        plumbline(&[
            "compare",
            CLAIMS,
            "--left",
            &calendar,
            "--difference",
            measure,
            "-o",
            &picture,
        ])
    };
    compare("duration").assert_exit(1, "their durations can't be compared");
    compare("share").assert_success();
}

#[test]
fn a_picture_says_when_its_hidden_paths_carry_most_of_the_flow() {
    let folder = TempFolder::new();
    let repeats = "1,Check,2024-01-01\n".repeat(7);
    let log = folder.write("repeats.csv", &format!("case,activity,time\n{repeats}"));
    let note = "The hidden paths carry 75 % of the transitions";
    assert_svg_has_texts(&["map", &log, "--paths", "0"], &[note]);
    assert!(!write_file("out.svg", &["map", &log]).text.contains("carry"));
}
