//! Checks saved filters, saved workspaces and exported logs.

use std::fs::read_to_string;

use serde_json::{Value, json};

use crate::common::{TempFolder, draw_json, items, plumbline, read_fixture, stats, write_file};

const FILTERS_V1: &str = "saved/filters-v1.json";
const WORKSPACE_V2: &str = "saved/workspace-v2.plumbline";
const WORKSPACE_V1: &str = "saved/workspace-v1.plumbline";

#[test]
fn filters_of_version_1_still_open() {
    let stats = stats(&["skipping.csv", "--filters", FILTERS_V1]).json();
    assert_eq!(
        stats["variants"],
        json!([{"activities": ["a", "b"], "cases": 3}])
    );
}

#[test]
fn a_workspace_of_version_1_still_opens() {
    let output = draw_json(&["map", WORKSPACE_V1]);
    assert_eq!(output.stderr, "");
    let drawing = output.json();
    let log = &drawing["panes"][0];
    assert_eq!(log["title"], "Dates");
    assert_eq!(log["metric"], "median");
    assert_eq!(log["filters"][0], "With A");
    assert!(items(log, "edges").any(|edge| edge["value"] == 30.0 * 86_400.0));
    let model = &drawing["panes"][1];
    assert_eq!(model["nodes"][0]["label"], "Goods returned");
    let links = Vec::from_iter(items(&drawing, "links").map(|link| {
        json!({"pane": link["pane"], "from": link["from"], "to": link["to"], "aligned": link["aligned"]})
    }));
    assert_eq!(
        links,
        [json!({"pane": 0, "from": 2, "to": 0, "aligned": true})]
    );
}

#[test]
fn filters_of_version_2_still_open() {
    let stats = stats(&["saved/claims.csv", "--filters", "saved/filters-v2.json"]).json();
    assert_eq!(
        stats["variants"],
        json!([{"activities": ["Bob", "Ann"], "cases": 1}])
    );
    assert_eq!(stats["working_time"], true);
}

#[test]
fn a_workspace_of_version_2_still_opens_and_has_a_page_for_each_view() {
    let output = draw_json(&["map", WORKSPACE_V2]);
    assert_eq!(output.stderr, "");
    assert!(
        items(&output.json(), "nodes").any(|node| node["label"] == "Check" && node["count"] == 3)
    );

    let folder = TempFolder::new();
    let report = folder.path("report.pdf");
    plumbline(&["report", WORKSPACE_V2, "-o", &report]).assert_success();
    let bytes = std::fs::read(&report).unwrap();
    assert_eq!(
        String::from_utf8_lossy(&bytes).matches("/MediaBox").count(),
        2
    );
    plumbline(&["report", WORKSPACE_V1, "-o", &report]).assert_exit(1, "has no named views");
}

#[test]
fn a_workspace_of_a_newer_version_or_with_a_missing_log_is_refused() {
    let folder = TempFolder::new();
    let picture = folder.path("out.svg");
    let map_with_edit = |old: &str, new: &str| {
        let workspace = folder.write("edited", &read_fixture(WORKSPACE_V1).replace(old, new));
        plumbline(&["map", "-o", &picture, &workspace])
    };
    map_with_edit("workspace/1", "workspace/99").assert_exit(1, "a newer Plumbline saved it");
    map_with_edit("../", "../gone/")
        .assert_exit(1, "ambiguous_dates.csv, which is not there any more");
}

#[test]
fn filters_of_a_newer_version_or_with_a_typo_are_refused() {
    let folder = TempFolder::new();
    let picture = folder.path("out.svg");
    let map_with_edit = |old: &str, new: &str| {
        let filters = folder.write("edited", &read_fixture(FILTERS_V1).replace(old, new));
        plumbline(&["map", "-o", &picture, "skipping.csv", "--filters", &filters])
    };
    map_with_edit("filters/1", "filters/99").assert_exit(1, "a newer Plumbline saved it");
    map_with_edit("min_seconds", "min_secs").assert_exit(1, "unknown field `min_secs`");
}

fn stats_without_warnings(arguments: &[&str]) -> Value {
    let mut stats = stats(arguments).json();
    stats["warnings"] = Value::Null;
    stats
}

#[test]
fn an_exported_log_reads_back_to_the_same_statistics() {
    let folder = TempFolder::new();
    for source in [
        &["awkward_names.csv"][..],
        &["scripts.csv"],
        &["ids_stay_text.csv"],
        &["missing_times.csv"],
        &["start_complete.xes"],
        &["start_complete.xes", "--lifecycle", "events"],
        &["start_complete.xes", "--lifecycle", "split"],
        &["skipping.csv", "--with", "b", "--drop", "a"],
    ] {
        for name in ["log.csv", "log.xes", "log.xes.gz"] {
            let path = folder.path(name);
            plumbline(&[&["export", "-o", &path], source].concat()).assert_success();
            assert_eq!(
                stats_without_warnings(&[&path]),
                stats_without_warnings(source),
                "{source:?} as {name}"
            );
        }
    }
}

#[test]
fn an_export_escapes_formulas_omits_absent_values_and_never_overwrites_its_source() {
    let folder = TempFolder::new();
    let original = "case,activity,cost\n1,=1+1,-5\n1,''@x,\n";
    let source = folder.write("log.csv", original);

    assert_eq!(
        write_file("out.csv", &["export", &source]).text,
        "\u{feff}case:concept:name,concept:name,time:timestamp,cost\n1,'=1+1,,-5\n1,''@x,,\n"
    );
    let xes = write_file("out.xes", &["export", &source]).text;
    assert_eq!(xes.matches("cost").count(), 1);
    let variants = write_file("out.csv", &["export", &source, "--table", "variants"]).text;
    assert!(variants.ends_with("\n1,1,1,,'=1+1 → '@x\n"));

    let same_file = folder.path("./log.csv");
    let output = plumbline(&["export", &source, "-o", &same_file, "--drop", "=1+1"]);
    assert_eq!(output.code, Some(1));
    assert_eq!(read_to_string(source).unwrap(), original);
}

/// Names one file both after the last of the arguments and as the output, and expects a refusal.
#[track_caller]
fn assert_is_not_overwritten(content: &str, arguments: &[&str]) {
    let folder = TempFolder::new();
    let path = folder.write("mine.json", content);
    let output = plumbline(&[arguments, &[&path, "-o", &path]].concat());
    assert_ne!(output.code, Some(0));
    assert_eq!(read_to_string(&path).unwrap(), content);
}

#[test]
fn no_output_replaces_the_filters_or_the_columns_that_were_read() {
    let log = "skipping.csv";
    let filters = r#"{"format": "plumbline-filters/1", "filters": []}"#;
    assert_is_not_overwritten(filters, &["compare", log, "--rest", "--left"]);
    assert_is_not_overwritten(filters, &["compare", log, log, "--filters"]);
    assert_is_not_overwritten(filters, &["compare", log, log, "--save-links"]);
    assert_is_not_overwritten(r#"[["a"]]"#, &["map", log, "--columns"]);
}
