//! Checks the column layout, process trees and timelines.

use serde_json::Value;

use crate::common::{
    SAMPLE_LOG, TempFolder, assert_svg_has_texts, draw_json, items, plumbline, text, write_file,
};

/// Returns the labels of a folded drawing in the order of its main line.
fn labels_in_order(drawing: &Value) -> Vec<&str> {
    let mut nodes: Vec<&Value> = items(drawing, "nodes")
        .filter(|node| node["label"] != "")
        .collect();
    nodes.sort_by_key(|node| node["position"].as_u64().unwrap());
    nodes.into_iter().map(|node| text(&node["label"])).collect()
}

fn outline_kinds(drawing: &Value) -> Vec<&str> {
    items(drawing, "outlines")
        .map(|outline| text(&outline["kind"]))
        .collect()
}

#[test]
fn columns_give_each_node_its_column_and_each_edge_its_role() {
    let roles = |flags: &[&str]| {
        let arguments = [&["map", "skipping.csv", "--layout", "columns"], flags].concat();
        let drawing = draw_json(&arguments).json();
        assert!(items(&drawing, "nodes").all(|node| node["column"].is_u64()));
        let roles = items(&drawing, "edges").map(|edge| text(&edge["role"]));
        roles.collect::<Vec<&str>>().join(" ")
    };
    assert_eq!(roles(&[]), "path path shortcut path path");
    assert_eq!(
        roles(&["--hide-shortcuts", "--columns", "fewest"]),
        "path path path path"
    );
    let folder = TempFolder::new();
    let paths = folder.write("paths", "a -> c\n");
    assert_eq!(roles(&["--columns", &paths]), "path cross path cross path");
}

#[test]
fn a_tree_is_mined_with_its_counts() {
    let tree = draw_json(&["tree", "skipping.csv"]).json();
    assert_eq!(labels_in_order(&tree), ["Start", "a", "b", "c", "End"]);
    assert_eq!(outline_kinds(&tree), ["optional"]);
    let counts = items(&tree, "nodes").map(|node| &node["count"]);
    assert!(counts.eq(&[10, 10, 10, 5, 10]));
    let filtered = draw_json(&["tree", "skipping.csv", "--noise", "0.6"]).json();
    assert!(filtered["outlines"].is_null());
}

#[test]
fn a_tree_is_written_and_read_back() {
    let folder = TempFolder::new();
    let path = folder.path("tree.ptml");
    for source in ["skipping.csv", "models/order.ptml"] {
        plumbline(&["tree", source, "-o", &path]).assert_success();
        let original = draw_json(&["tree", source]).json();
        let read_back = draw_json(&["tree", &path]).json();
        assert_eq!(labels_in_order(&original), labels_in_order(&read_back));
    }
    let model = draw_json(&["map", "models/order.ptml"]).json();
    assert_eq!(
        labels_in_order(&model).join(", "),
        "Start, Mend order, Check order, Accept, Ship goods, Bill, End"
    );
}

#[test]
fn a_timeline_labels_its_waits_and_groups_overlapping_activities() {
    let variant = draw_json(&["timeline", "skipping.csv", "--variant", "2"]).json();
    assert_eq!(labels_in_order(&variant), ["Start", "a", "c", "End"]);
    let waits = items(&variant, "edges").filter_map(|edge| edge["label"]["text"].as_str());
    assert!(waits.eq(["2.0 h"]));
    let case = draw_json(&["timeline", "overlap.csv", "--case-id", "1"]).json();
    assert_eq!(outline_kinds(&case), ["overlap"]);
}

#[test]
fn a_timeline_says_when_the_filters_leave_its_case_out() {
    let note = "The filters leave this case out";
    let has_note = |flags: &[&str]| {
        let arguments = [&["timeline", "skipping.csv", "--with", "b"], flags].concat();
        write_file("out.svg", &arguments).text.contains(note)
    };
    assert!(has_note(&["--case-id", "0"]));
    assert!(has_note(&["--case-id", "0", "--time-axis"]));
    assert!(!has_note(&["--case-id", "1"]));
}

#[test]
fn a_timeline_of_an_unknown_case_is_refused() {
    let output = plumbline(&[
        "timeline",
        "skipping.csv",
        "--case-id",
        "77",
        "-o",
        "nowhere/t.svg",
    ]);
    output.assert_exit(1, "no case \"77\"");
}

fn task_count(tree_file: &str) -> usize {
    let drawing = draw_json(&["tree", tree_file]).json();
    let tasks = items(&drawing, "nodes").filter(|node| node["kind"] == "task");
    tasks.count()
}

#[test]
fn the_deepest_tree_that_may_be_read_is_drawn() {
    // Each operator has a task and the next operator as its children.
    let mut ptml = r#"<ptml><processTree root="n0">"#.to_owned();
    for depth in 0..699 {
        let operator = if depth % 2 == 0 { "xor" } else { "and" };
        ptml += &format!(r#"<{operator} id="n{depth}"/>"#);
        ptml += &format!(r#"<manualTask id="t{depth}" name="t{depth}"/>"#);
        for child in [format!("n{}", depth + 1), format!("t{depth}")] {
            ptml += &format!(r#"<parentsNode sourceId="n{depth}" targetId="{child}"/>"#);
        }
    }
    ptml += r#"<manualTask id="n699" name="z"/></processTree></ptml>"#;
    let folder = TempFolder::new();
    assert_eq!(task_count(&folder.write("deep.ptml", &ptml)), 700);
}

#[test]
fn a_very_deep_log_is_mined_to_a_tree_that_can_be_read_back() {
    // Case n goes n stages deep, and leaves by an exit of its own.
    let mut csv = "case,activity\n".to_owned();
    for case in 0..360 {
        for stage in 0..=case {
            csv += &format!("{case},s{stage}\n");
        }
        csv += &format!("{case},x{case}\n");
    }
    let folder = TempFolder::new();
    let log = folder.write("deep.csv", &csv);
    let tree = folder.path("deep.ptml");
    plumbline(&["tree", &log, "--noise", "0", "-o", &tree]).assert_success();
    assert_eq!(task_count(&tree), 720);
}

#[test]
fn a_flag_that_can_have_no_effect_is_reported() {
    let stderr = draw_json(&["tree", "skipping.csv", "--metric", "median"]).stderr;
    assert!(stderr.contains("--metric has no effect on a tree"));
    let bpmn = "models/order.bpmn";
    let epc = "models/order.epml";
    let output = plumbline(&["compare", bpmn, epc, "--with", "a", "-o", "none/o.svg"]);
    output.assert_exit(1, "is a model");
}

#[test]
fn a_picture_of_some_cases_says_which() {
    assert_svg_has_texts(
        &["map", SAMPLE_LOG, "--with", "Reject invoice"],
        &[
            "With Reject invoice",
            "198 of 4,200 cases · invoices.csv.gz",
        ],
    );
    assert_svg_has_texts(
        &["timeline", SAMPLE_LOG, "--variant", "2"],
        &[
            "One variant, with its median times",
            "487 cases · invoices.csv.gz",
        ],
    );
}

#[test]
fn the_legend_of_a_timeline_names_durations_and_idle_times() {
    assert_svg_has_texts(
        &["timeline", SAMPLE_LOG, "--case-id", "INV-00001"],
        &["Duration", "Idle time"],
    );
    assert_svg_has_texts(
        &["timeline", SAMPLE_LOG, "--variant", "2"],
        &["Median duration", "Median idle time"],
    );
}

#[test]
fn a_tree_says_how_many_activities_are_left_out_as_noise() {
    let stderr_at = |noise: &str| draw_json(&["tree", SAMPLE_LOG, "--noise", noise]).stderr;
    assert!(stderr_at("0.2").contains("1 of 13 activities is left out as noise"));
    assert!(!stderr_at("0").contains("noise"));
}

#[test]
fn the_direction_turns_the_stable_layout_and_no_other() {
    let centres = |direction: &str, axis: &str| -> Vec<f64> {
        let drawing = draw_json(&["map", "skipping.csv", "--direction", direction]).json();
        items(&drawing, "nodes")
            .map(|node| node[axis].as_f64().unwrap())
            .collect()
    };
    let [start, end] = [0, 1];
    assert!(centres("down", "y")[start] < centres("down", "y")[end]);
    assert!(centres("right", "x")[start] < centres("right", "x")[end]);
    assert_eq!(centres("right", "y")[start], centres("right", "y")[end]);

    let columns = draw_json(&[
        "map",
        "skipping.csv",
        "--direction",
        "right",
        "--layout",
        "columns",
    ]);
    assert!(columns.stderr.contains("--direction has no effect"));
}
