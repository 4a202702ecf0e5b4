//! Checks reading, counting and drawing one log.

use serde_json::{Value, json};

use crate::common::{
    SAMPLE_LOG, TempFolder, draw_json, fixtures, items, plumbline, plumbline_with_stdin,
    read_fixture, stats, text,
};

#[test]
fn stats_has_the_documented_shape() {
    let output = stats(&["skipping.csv", "--with", "b", "--drop", "b"]);
    let seconds =
        json!({"mean": 7200.0, "median": 7200.0, "min": 7200.0, "max": 7200.0, "total": 36000.0});
    let expected = json!({
        "format": "plumbline-stats/1", "cases": 5, "events": 10,
        "activities": [
            {"name": "a", "count": 5, "cases": 5},
            {"name": "c", "count": 5, "cases": 5},
        ],
        "edges": [
            {"from": null, "to": "a", "count": 5, "cases": 5, "seconds": null},
            {"from": "a", "to": "c", "count": 5, "cases": 5, "seconds": seconds},
            {"from": "c", "to": null, "count": 5, "cases": 5, "seconds": null},
        ],
        "variants": [{"activities": ["a", "c"], "cases": 5}],
        "warnings": [],
    });
    assert_eq!(output.json(), expected);
}

/// Reduces the output of `stats` to the keys that `expected.json` uses.
fn summary(stats: &Value) -> Value {
    let paths: Value = items(stats, "variants")
        .map(|variant| json!([variant["activities"], variant["cases"]]))
        .collect();
    let total_wait: f64 = items(stats, "edges")
        .filter_map(|edge| edge["seconds"]["total"].as_f64())
        .sum();
    json!({
        "cases": stats["cases"],
        "paths": paths,
        "total_wait": total_wait,
        "warns": items(stats, "warnings").count() > 0,
    })
}

#[test]
fn each_awkward_file_gives_its_known_answer() {
    let entries: Vec<Value> = serde_json::from_str(&read_fixture("expected.json")).unwrap();
    for entry in entries {
        let file = text(&entry["file"]);
        let mut arguments = vec![file];
        if let Some(flags) = entry["args"].as_array() {
            arguments.extend(flags.iter().map(text));
        }
        let output = stats(&arguments);
        if let Some(words) = entry["error"].as_array() {
            // A word must not be found only because it is part of the file's name.
            let message = output.stderr.replace(file, "");
            let has_word = words.iter().any(|word| message.contains(text(word)));
            assert!(output.code == Some(1) && has_word, "{entry}: {message}");
            continue;
        }
        let found = summary(&output.json());
        for (key, wanted) in entry["expect"].as_object().unwrap() {
            assert_eq!(&found[key], wanted, "{entry}");
        }
    }
}

#[test]
fn every_format_gives_the_same_statistics() {
    let mut file_count = 0;
    for entry in fixtures().join("formats").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let stats = stats(&[path.to_str().unwrap(), "--where", "cost=2.50"]).json();
        assert_eq!(
            stats["variants"],
            json!([{"activities": ["Prüfen", "Zahlen"], "cases": 1}]),
            "{path:?}"
        );
        let total_wait = &stats["edges"][1]["seconds"]["total"];
        assert_eq!(total_wait, &json!(91_800.0), "{path:?}");
        assert_eq!(stats["warnings"], json!([]), "{path:?}");
        file_count += 1;
    }
    assert_eq!(file_count, 6);
}

#[test]
fn guesses_are_reported_and_a_date_in_a_filter_is_in_the_zone_of_the_log() {
    let output = stats(&[
        "german.csv",
        "--time-zone",
        "Asia/Tokyo",
        "--since",
        "2017-01-04",
    ]);
    let guesses = "guessed encoding: windows-1252; delimiter: semicolon; case: \"Fall\"";
    output.assert_stderr_contains(guesses);
    assert_eq!(output.json()["cases"], 1);
}

#[test]
fn map_writes_the_format_that_the_name_asks_for() {
    let folder = TempFolder::new();
    for (name, signature) in [
        ("a.svg", &b"<?xml"[..]),
        ("a.PNG", b"\x89PNG"),
        ("a.pdf", b"%PDF"),
        ("a.json", br#"{"format":"plumbline-drawing/1""#),
    ] {
        let path = folder.path(name);
        let output = plumbline(&["map", "skipping.csv", "-o", &path, "--timings"]);
        output.assert_success();
        assert_eq!(output.stdout, "");
        let bytes = std::fs::read(path).unwrap();
        assert!(bytes.starts_with(signature), "{name}");
        let timings: Value = serde_json::from_str(&output.stderr).unwrap();
        for phase in ["import", "global_ranking", "crossings", "export"] {
            assert!(timings[phase].is_f64(), "{timings}");
        }
    }
}

#[test]
fn layout_draws_what_map_draws_and_survives_bad_lines() {
    let requests = [
        "nonsense",
        r#"{"edges": [["a", "zz", 1]]}"#,
        r#"{"edges": []}"#,
        r#"{"edges": [["c", "a", 0], ["b", "b", 2]]}"#,
        r#"{"edges": [["c", null, 10], ["a", "b", 5], ["b", "c", 5], ["a", "c", 5], [null, "a", 10]]}"#,
    ];
    let output = plumbline_with_stdin(&["layout", "skipping.csv"], &requests.join("\n"));
    let replies: Vec<Value> = output
        .stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert!(replies[0]["error"].is_string());
    assert!(text(&replies[1]["error"]).contains("zz"));
    assert_eq!(items(&replies[2], "nodes").count(), 0);
    assert_eq!(items(&replies[3], "nodes").count(), 3);
    // The pipe has no sliders, and so says nothing of what they hide.
    let mut map = draw_json(&["map", "skipping.csv"]).json();
    map.as_object_mut().unwrap().remove("hidden");
    assert_eq!(replies[4], map);
}

#[test]
fn an_unusable_value_exits_with_1_and_a_usage_error_with_2() {
    let run = |line: &str| plumbline(&Vec::from_iter(line.split(' ')));
    run("stats skipping.csv --with a --without a").assert_success();
    run("stats nowhere.csv").assert_exit(1, "no such file");
    run("stats skipping.csv --with A").assert_exit(1, "did you mean \"a\"?");
    run("stats skipping.csv --where activty=a").assert_exit(1, "did you mean \"activity\"?");
    run("map skipping.csv -o nowhere/map.svg").assert_exit(1, "does not exist");
    run("map skipping.csv -o map.gif").assert_exit(2, ".svg");
    run("map skipping.csv -o map.svg --paths 101").assert_exit(2, "0 to 100");
    run("stats").assert_exit(2, "LOG");
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_the_bare_command_suggests_drawing_to_a_file() {
    plumbline(&["skipping.csv"]).assert_exit(1, "plumbline map skipping.csv -o map.svg");
}

#[test]
fn a_value_that_no_case_has_gets_a_warning_with_a_suggestion() {
    let output = stats(&[SAMPLE_LOG, "--where", "Region=north"]);
    assert_eq!(output.json()["cases"], 0);
    output.assert_stderr_contains(r#"no value "north"; did you mean "North"?"#);
}
