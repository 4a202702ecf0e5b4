//! Checks logs in several files, standard input, and the warnings and remedies of the import.

use serde_json::json;

use crate::common::{TempFolder, draw_json, plumbline, plumbline_with_stdin, stats, write_file};

const LOG: &str = "case,activity,time\n1,a,2024-03-18\n1,a,2024-03-18\n1,b,2024-03-19\n";

#[test]
fn a_dash_reads_standard_input() {
    let output = plumbline_with_stdin(&["stats", "--json", "-"], LOG);
    assert_eq!(output.json()["events"], 3);
    output.assert_stderr_contains("warning: standard input: found 1 duplicate event");
}

#[test]
fn a_warning_has_a_count_examples_and_its_remedy() {
    let folder = TempFolder::new();
    let log = folder.write("log.csv", LOG);
    let output = stats(&[&log]);
    output.assert_stderr_contains("help: to leave out the duplicates, pass --fix drop-duplicates");
    assert_eq!(
        output.json()["warnings"],
        json!([{
            "message": "found 1 duplicate event equal to another in every value, on line 3",
            "count": 1,
            "examples": [{"file": null, "line": 3, "text": "1, a, 2024-03-18"}],
            "fix": "drop-duplicates"
        }])
    );
    let output = stats(&[&log, "--fix", "drop-duplicates"]);
    output.assert_stderr_contains("left out 1 duplicate event");
    let fixed = output.json();
    assert_eq!(
        (&fixed["events"], &fixed["warnings"]),
        (&json!(2), &json!([]))
    );
    assert_eq!(fixed["changes"][0]["fix"], "drop-duplicates");
}

#[test]
fn no_part_of_a_log_is_overwritten_by_an_export() {
    let folder = TempFolder::new();
    let [first, second, cases] =
        ["1.csv", "2.csv", "cases.csv"].map(|name| folder.write(name, LOG));
    for arguments in [
        [&first, "--append", &second, "-o", &second],
        [&first, "--case-table", &cases, "-o", &cases],
        [&folder.path(""), "--lifecycle", "auto", "-o", &first],
    ] {
        let output = plumbline(&[&["export"], &arguments[..]].concat());
        assert_eq!(output.code, Some(1), "{arguments:?}: {}", output.stderr);
        assert_eq!(std::fs::read_to_string(arguments[4]).unwrap(), LOG);
    }
}

#[test]
fn a_workspace_with_a_log_in_pieces_still_opens() {
    let output = draw_json(&["map", "saved/workspace-v1-pieces.plumbline"]);
    assert_eq!(output.stderr, "");
    let drawing = output.json();
    let edges = drawing["edges"].as_array().unwrap();
    let waits = Vec::from_iter(edges.iter().filter_map(|edge| edge["value"].as_f64()));
    assert_eq!(waits, [14.0 * 86_400.0]);
}

#[test]
fn xes_has_plain_keys_for_cases_and_java_spellings_for_numbers() {
    let folder = TempFolder::new();
    let table = "case,activity,case:Region,x\n1,a\u{1},N,nan\n1,a\u{2},N,-inf\n1,b,N,1e-05\n";
    let xes = write_file(
        "out.xes",
        &[
            "export",
            &folder.write("log.csv", &(table.to_owned() + &"2,b,S,1\n".repeat(20))),
        ],
    )
    .text;
    for part in [
        "key=\"Region\"",
        "<float key=\"x\" value=\"NaN\"",
        "\"-Infinity\"",
        "\"a␁\"",
        "\"a␂\"",
    ] {
        assert!(xes.contains(part), "{part}: {xes}");
    }
}
