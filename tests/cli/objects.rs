//! Object-centric logs on the command line.

use serde_json::{Value, json};

use crate::common::{assert_svg_has_texts, draw_json, items, plumbline, stats, text, write_file};

/// Two orders of two items each travel in three packages, one of which has items of both.
const SHOP: &str = "objects/shop.json";

fn objects_by_type(stats: &Value) -> Vec<String> {
    let describe = |entry: &Value| format!("{} {}", entry["objects"], text(&entry["name"]));
    items(stats, "object_types").map(describe).collect()
}

fn types_of_edges(drawing: &Value) -> Vec<&str> {
    let mut names = Vec::from_iter(items(drawing, "edges").map(|edge| text(&edge["object_type"])));
    names.sort_unstable();
    names.dedup();
    names
}

#[test]
fn stats_count_distinct_events_and_the_edges_of_each_type() {
    let json = stats(&[SHOP]).json();
    assert_eq!(json["format"], "plumbline-object-stats/1");
    assert_eq!([&json["events"], &json["objects"]], [15, 9]);
    assert_eq!(json["activities"][0], json!({"name": "pick", "count": 4}));
    assert_eq!(
        objects_by_type(&json),
        ["4 items", "3 packages", "2 orders"]
    );
    let first_edge = &json["object_types"][0]["edges"][0];
    assert_eq!(
        [&first_edge["from"], &first_edge["to"], &first_edge["count"]],
        [&json!(null), &json!("place"), &json!(4)]
    );
}

#[test]
fn a_flattened_log_works_with_every_command_and_says_what_it_lost() {
    let output = stats(&[SHOP, "--flatten", "items", "--with", "pack"]);
    output.assert_stderr_contains(
        "drops 6 of the file's 15 events, and duplicates 3 (3 extra copies)",
    );
    let json = output.json();
    assert_eq!(
        [
            &json["cases"],
            &json["events"],
            &json["flattening"]["copies"]
        ],
        [4, 12, 3]
    );
    let csv = write_file(
        "orders.csv",
        &[
            "export",
            SHOP,
            "--flatten",
            "orders",
            "--where",
            "price=35.5",
        ],
    );
    assert_eq!(csv.text.lines().count(), 4);
    draw_json(&["tree", SHOP, "--flatten", "orders"]);
    draw_json(&["timeline", SHOP, "--flatten", "orders", "--case-id", "o2"]);
    draw_json(&[
        "compare",
        SHOP,
        "--flatten",
        "orders",
        "--left",
        "--with remind",
        "--rest",
    ]);
    let check = plumbline(&[
        "check",
        SHOP,
        "--flatten",
        "orders",
        "--model",
        "checking/steps.bpmn",
        "--json",
    ]);
    assert_eq!(check.json()["cases"], 2);
    assert_svg_has_texts(
        &["map", SHOP, "--flatten", "orders"],
        &["shop.json by orders"],
    );
}

#[test]
fn a_command_that_needs_cases_names_the_types_to_flatten_on() {
    for command in [
        ["export", SHOP, "-o", "unwritten.csv"].as_slice(),
        &["tree", SHOP, "-o", "unwritten.svg"],
        &["timeline", SHOP, "--case-id", "o1", "-o", "unwritten.svg"],
        &["compare", SHOP, SHOP, "-o", "unwritten.svg"],
        &["check", SHOP, "--model", "checking/steps.bpmn"],
        &["layout", SHOP],
    ] {
        plumbline(command).assert_exit(1, "pass --flatten with one of its object types: \"items\"");
    }
    plumbline(&["map", SHOP, "--layout", "columns", "-o", "unwritten.svg"])
        .assert_exit(1, "--flatten");
    plumbline(&["stats", SHOP, "--with", "pay"]).assert_exit(1, "--filter-type");
}

#[test]
fn the_map_draws_the_chosen_types() {
    assert_eq!(
        types_of_edges(&draw_json(&["map", SHOP]).json()),
        ["items", "orders", "packages"]
    );
    assert_eq!(
        types_of_edges(&draw_json(&["map", SHOP, "--object-type", "orders"]).json()),
        ["orders"]
    );
    plumbline(&["map", SHOP, "--object-type", "order", "-o", "unwritten.svg"])
        .assert_exit(1, "did you mean \"orders\"?");
    let texts = [
        "Start of orders",
        "orders: 2 objects",
        "Object types not drawn: items, packages",
    ];
    assert_svg_has_texts(&["map", SHOP, "--object-type", "orders"], &texts);
}

#[test]
fn filters_choose_events_or_the_objects_of_one_type() {
    let expensive = stats(&[SHOP, "--filter-type", "orders", "--where", "price=120"]).json();
    assert_eq!(
        objects_by_type(&expensive),
        ["2 items", "1 packages", "1 orders"]
    );
    let late = stats(&[SHOP, "--trim-since", "2024-03-11", "--drop", "pay"]).json();
    assert_eq!(late["events"], 3);
    assert_eq!(
        objects_by_type(&late),
        ["0 items", "3 packages", "0 orders"]
    );
}

#[test]
fn filters_and_a_workspace_of_version_4_still_open() {
    let filtered = stats(&[SHOP, "--filters", "saved/filters-v4.json"]).json();
    assert_eq!(
        objects_by_type(&filtered),
        ["2 items", "1 packages", "1 orders"]
    );
    let drawing = draw_json(&["map", "saved/workspace-v4.plumbline"]).json();
    assert_eq!(types_of_edges(&drawing), ["items", "orders"]);
    assert_eq!(drawing["filters"], json!(["orders: With remind"]));
    assert_eq!(drawing["metric"], "events");
}

#[test]
fn an_edge_into_another_column_does_not_go_around_that_columns_start() {
    let drawing = draw_json(&["map", "../../assets/order-to-cash.json.gz"]).json();
    let index_of = |label: &str| {
        items(&drawing, "nodes")
            .position(|node| node["label"] == label)
            .unwrap()
    };
    let [pick, pack] = ["Pick item", "Pack delivery"].map(index_of);
    let edge = items(&drawing, "edges").find(|edge| edge["from"] == pick && edge["to"] == pack);
    let [pick_x, pack_x] = [pick, pack].map(|index| drawing["nodes"][index]["x"].as_f64().unwrap());
    for point in items(edge.unwrap(), "curve") {
        let x = point[0].as_f64().unwrap();
        assert!((pack_x - x) * (pack_x - pick_x) >= 0.0, "{point}");
    }
}

#[test]
fn a_filter_that_asks_the_wrong_type_is_pointed_out() {
    stats(&[SHOP, "--filter-type", "orders", "--without", "pick"]).assert_stderr_contains(
        "no object of the type \"orders\" has \"pick\"; it belongs to \"items\"",
    );
    stats(&[SHOP, "--filter-type", "items", "--where", "price=120"]).assert_stderr_contains(
        "no object of the type \"items\" has \"price\"; it belongs to \"orders\"",
    );
    plumbline(&["stats", SHOP, "--only", "price=120"])
        .assert_exit(1, "--filter-type TYPE with --where");
}

#[test]
fn an_export_says_whose_paths_are_hidden_and_that_a_period_cuts_histories() {
    // Of the packages' eleven transitions, the one from sending to the end is not needed.
    let map = ["map", SHOP, "--paths", "0"];
    assert_svg_has_texts(&map, &["Transitions on hidden paths: 9.1 % for packages"]);
    let trimmed = ["map", SHOP, "--trim-since", "2024-03-05"];
    assert_svg_has_texts(
        &trimmed,
        &["remain, not of each object&apos;s whole history"],
    );
}
