//! Checks that the numbers and lines of a picture mean what they seem to.

use serde_json::{Value, json};

use crate::common::{TempFolder, assert_svg_has_texts, draw_json, items, stats, text, write_file};

struct TimedVariant {
    cases: usize,
    /// Each letter is an activity.
    activities: &'static str,
    /// The time from one event to the next.
    days: usize,
}

fn write_log(folder: &TempFolder, variants: &[TimedVariant]) -> String {
    let mut rows = "case,activity,time\n".to_owned();
    for (number, variant) in variants.iter().enumerate() {
        for case in 0..variant.cases {
            for (position, activity) in variant.activities.chars().enumerate() {
                let day = 1 + position * variant.days;
                rows += &format!("{number}-{case},{activity},2024-01-{day:02}\n");
            }
        }
    }
    folder.write("orders.csv", &rows)
}

fn daily(cases: usize, activities: &'static str) -> TimedVariant {
    TimedVariant {
        cases,
        activities,
        days: 1,
    }
}

fn node<'a>(drawing: &'a Value, name: &str) -> &'a Value {
    items(drawing, "nodes")
        .find(|node| node["label"] == name)
        .unwrap()
}

fn edge<'a>(drawing: &'a Value, from: &str, to: &str) -> &'a Value {
    let name_of =
        |index: &Value| text(&drawing["nodes"][index.as_u64().unwrap() as usize]["label"]);
    items(drawing, "edges")
        .find(|edge| name_of(&edge["from"]) == from && name_of(&edge["to"]) == to)
        .unwrap()
}

#[test]
fn a_path_through_a_hidden_activity_gives_its_direct_count_and_has_a_legend() {
    let folder = TempFolder::new();
    let log = write_log(&folder, &[daily(3, "acd"), daily(7, "abcd")]);
    let arguments = ["map", &log, "--activities", "70"];
    let drawing = draw_json(&arguments).json();
    let indirect = edge(&drawing, "a", "c");
    assert_eq!([&indirect["count"], &indirect["direct"]], [10, 3]);
    assert_eq!(indirect["through"], json!([{ "name": "b", "count": 7 }]));
    assert_eq!(edge(&drawing, "c", "d")["direct"], 10);
    assert_svg_has_texts(
        &arguments,
        &["3 direct", "Mostly through hidden activities"],
    );
    assert!(
        write_file("out.svg", &arguments)
            .text
            .contains(r#"stroke-dasharray="0.1 "#)
    );

    let whole = write_file("out.svg", &["map", &log]).text;
    assert!(!whole.contains("through hidden") && !whole.contains(r#"stroke-dasharray="0.1 "#));
}

#[test]
fn an_activity_that_the_user_drops_leaves_a_direct_path() {
    let folder = TempFolder::new();
    let log = write_log(&folder, &[daily(3, "acd"), daily(7, "abcd")]);
    let drawing = draw_json(&["map", &log, "--drop", "b"]).json();
    assert_eq!(edge(&drawing, "a", "c")["direct"], 10);
}

#[test]
fn an_export_names_its_log_and_says_what_it_hides() {
    let folder = TempFolder::new();
    let log = write_log(&folder, &[daily(9, "abc"), daily(1, "ac")]);
    let arguments = ["map", &log, "--paths", "0"];
    assert_svg_has_texts(
        &arguments,
        &["orders.csv", "Hidden: 0 of 3 activities, 1 of 5 paths"],
    );
    assert_eq!(draw_json(&arguments).json()["title"], "orders.csv");
}

#[test]
fn a_mined_tree_gives_true_frequencies_and_what_it_explains() {
    let folder = TempFolder::new();
    let log = write_log(&folder, &[daily(50, "abc"), daily(1, "abcb")]);
    let drawing = draw_json(&["tree", &log]).json();
    let b = node(&drawing, "b");
    assert_eq!([&b["count"], &b["explained"]], [52, 51]);
    assert!(
        write_file("out.svg", &["tree", &log])
            .text
            .contains("The tree explains 99 % of the events")
    );
}

#[test]
fn a_path_has_a_waiting_time_and_a_timeline_has_idle_time() {
    let folder = TempFolder::new();
    let log = folder.write(
        "overlap.csv",
        "case,activity,start,end\n\
         1,A,2024-01-01 08:00,2024-01-01 12:00\n\
         1,B,2024-01-01 09:00,2024-01-01 10:00\n\
         1,C,2024-01-01 13:00,2024-01-01 14:00\n",
    );
    assert_svg_has_texts(
        &["map", &log, "--metric", "median"],
        &["3.0 h", "Median waiting time"],
    );
    assert_svg_has_texts(
        &["timeline", &log, "--case-id", "1"],
        &["1.0 h idle", "Idle time"],
    );
}

#[test]
fn with_a_duration_metric_the_widths_still_show_frequencies() {
    let folder = TempFolder::new();
    let slow = TimedVariant {
        cases: 1,
        activities: "ac",
        days: 25,
    };
    let log = write_log(&folder, &[daily(40, "abc"), slow]);
    let svg_of = |metric: &str| write_file("out.svg", &["map", &log, "--metric", metric]).text;
    // The map's five edges are drawn before the legend's samples.
    let edge_widths = |svg: &str| -> Vec<String> {
        let values = svg
            .split("<path ")
            .filter_map(|path| path.split_once("stroke-width=\""));
        let widths = values.filter_map(|(_, rest)| rest.split('"').next());
        widths.take(5).map(str::to_owned).collect()
    };
    let by_time = svg_of("median");
    assert_eq!(edge_widths(&by_time).len(), 5);
    assert_eq!(edge_widths(&by_time), edge_widths(&svg_of("count")));
    assert!(!by_time.contains("instant"));
}

#[test]
fn since_is_in_the_shown_zone_also_if_that_is_utc() {
    let scratch = TempFolder::new();
    let log = scratch.write("log.csv", "case,activity,time\n1,a,2024-03-02 03:00\n");
    let in_tokyo = [&log, "--time-zone", "Asia/Tokyo", "--since", "2024-03-02"];
    assert_eq!(stats(&in_tokyo).json()["cases"], 1);
    let in_utc = [&in_tokyo[..], &["--show-zone", "UTC"]].concat();
    assert_eq!(stats(&in_utc).json()["cases"], 0);
}

#[test]
fn the_rest_is_in_the_last_of_three_panes() {
    let scratch = TempFolder::new();
    let log = scratch.write("log.csv", "case,activity\n1,a\n2,b\n3,b\n");
    let arguments = ["compare", &log, &log, &log, "--left", "--with a", "--rest"];
    let comparison = draw_json(&arguments).json();
    let cases = items(&comparison, "panes").map(|pane| &pane["summary"]["cases"]);
    assert_eq!(Vec::from_iter(cases), [1, 3, 2]);
}
