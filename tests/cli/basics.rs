//! Reading, counting and drawing one log.

use crate::common::{fixtures, plumbline};
use serde_json::{Value, json};

#[test]
fn stats_has_the_documented_shape() {
    let ran = plumbline(
        &[
            "stats",
            "skipping.csv",
            "--json",
            "--with",
            "b",
            "--drop",
            "b",
        ],
        "",
    );
    let seconds =
        json!({"mean": 7200.0, "median": 7200.0, "min": 7200.0, "max": 7200.0, "total": 36000.0});
    let expected = json!({
        "format": "plumbline-stats/1", "cases": 5, "events": 10,
        "activities": [{"name": "a", "count": 5, "cases": 5}, {"name": "c", "count": 5, "cases": 5}],
        "edges": [
            {"from": null, "to": "a", "count": 5, "cases": 5, "seconds": null},
            {"from": "a", "to": "c", "count": 5, "cases": 5, "seconds": seconds},
            {"from": "c", "to": null, "count": 5, "cases": 5, "seconds": null},
        ],
        "variants": [{"activities": ["a", "c"], "cases": 5}],
        "warnings": [],
    });
    assert_eq!(ran.json(), expected);
}

#[test]
fn each_awkward_file_gives_its_known_answer() {
    let entries: Vec<Value> =
        serde_json::from_slice(&std::fs::read(fixtures().join("expected.json")).unwrap()).unwrap();
    for entry in entries {
        let mut arguments = vec!["stats", entry["file"].as_str().unwrap(), "--json"];
        arguments.extend(
            entry["args"]
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(Value::as_str),
        );
        let ran = plumbline(&arguments, "");
        if let Some(words) = entry["error"].as_array() {
            let message = ran.stderr.replace(arguments[1], "");
            assert!(
                ran.code == Some(1)
                    && words
                        .iter()
                        .filter_map(Value::as_str)
                        .any(|word| message.contains(word)),
                "{entry}: {message}"
            );
            continue;
        }
        let stats = ran.json();
        let list = |key: &str| stats[key].as_array().unwrap().iter();
        let found = json!({
            "cases": stats["cases"],
            "paths": list("variants").map(|variant| json!([variant["activities"], variant["cases"]])).collect::<Value>(),
            "total_wait": list("edges").filter_map(|edge| edge["seconds"]["total"].as_f64()).sum::<f64>(),
            "warns": list("warnings").len() > 0,
        });
        for (key, wanted) in entry["expect"].as_object().unwrap() {
            assert_eq!(&found[key], wanted, "{entry}");
        }
    }
}

#[test]
fn every_format_gives_the_same_figures() {
    let mut read = 0;
    for entry in fixtures().join("formats").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let stats = plumbline(
            &[
                "stats",
                path.to_str().unwrap(),
                "--json",
                "--where",
                "cost=2.50",
            ],
            "",
        )
        .json();
        assert_eq!(
            stats["variants"],
            json!([{"activities": ["Prüfen", "Zahlen"], "cases": 1}]),
            "{path:?}"
        );
        assert_eq!(
            (&stats["edges"][1]["seconds"]["total"], &stats["warnings"]),
            (&json!(91_800.0), &json!([])),
            "{path:?}"
        );
        read += 1;
    }
    assert_eq!(read, 6);
}

#[test]
fn guesses_are_told_and_a_date_in_a_filter_is_in_the_zone_of_the_log() {
    let ran = plumbline(
        &[
            "stats",
            "german.csv",
            "--json",
            "--time-zone",
            "Asia/Tokyo",
            "--since",
            "2017-01-04",
        ],
        "",
    );
    assert!(
        ran.stderr
            .contains("guessed encoding: windows-1252; delimiter: semicolon; case: \"Fall\""),
        "{}",
        ran.stderr
    );
    assert_eq!(ran.json()["cases"], 1);
}

#[test]
fn map_writes_the_format_that_the_name_asks_for() {
    let folder = tempfile::tempdir().unwrap();
    for (name, beginning) in [
        ("a.svg", &b"<?xml"[..]),
        ("a.PNG", b"\x89PNG"),
        ("a.pdf", b"%PDF"),
        ("a.json", br#"{"format":"plumbline-drawing/1""#),
    ] {
        let path = folder.path().join(name);
        let ran = plumbline(
            &[
                "map",
                "skipping.csv",
                "-o",
                path.to_str().unwrap(),
                "--timings",
            ],
            "",
        );
        assert!(
            ran.code == Some(0) && ran.stdout.is_empty(),
            "{}",
            ran.stderr
        );
        assert!(
            std::fs::read(path).unwrap().starts_with(beginning),
            "{name}"
        );
        let timings: Value = serde_json::from_str(&ran.stderr).unwrap();
        assert!(
            ["import", "global_ranking", "crossings", "export"]
                .iter()
                .all(|phase| timings[phase].is_f64()),
            "{timings}"
        );
    }
}

#[test]
fn layout_draws_what_map_draws_and_survives_bad_lines() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map.json");
    plumbline(&["map", "skipping.csv", "-o", path.to_str().unwrap()], "");
    let whole = r#"{"edges": [["c", null, 10], ["a", "b", 5], ["b", "c", 5], ["a", "c", 5], [null, "a", 10]]}"#;
    let input = [
        "nonsense",
        r#"{"edges": [["a", "zz", 1]]}"#,
        r#"{"edges": []}"#,
        r#"{"edges": [["c", "a", 0], ["b", "b", 2]]}"#,
        whole,
    ];
    let ran = plumbline(&["layout", "skipping.csv"], &input.join("\n"));
    let replies: Vec<Value> = ran
        .stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert!(
        replies[0]["error"].is_string() && replies[1]["error"].as_str().unwrap().contains("zz")
    );
    assert_eq!(
        [2, 3].map(|reply| replies[reply]["nodes"].as_array().unwrap().len()),
        [0, 3]
    );
    assert_eq!(
        replies[4],
        serde_json::from_slice::<Value>(&std::fs::read(path).unwrap()).unwrap()
    );
}

#[test]
fn the_exit_code_tells_a_wrong_call_from_an_unusable_value() {
    for (arguments, code, words) in [
        (
            &["stats", "skipping.csv", "--with", "a", "--without", "a"][..],
            0,
            "",
        ),
        (&["stats", "nowhere.csv"], 1, "no such file"),
        (
            &["stats", "skipping.csv", "--with", "A"],
            1,
            "did you mean \"a\"?",
        ),
        (
            &["stats", "skipping.csv", "--where", "activty=a"],
            1,
            "did you mean \"activity\"?",
        ),
        (
            &["map", "skipping.csv", "-o", "nowhere/map.svg"],
            1,
            "does not exist",
        ),
        (&["map", "skipping.csv", "-o", "map.gif"], 2, ".svg"),
        (
            &["map", "skipping.csv", "-o", "map.svg", "--paths", "101"],
            2,
            "0 to 100",
        ),
        (&["stats"], 2, "LOG"),
    ] {
        let ran = plumbline(arguments, "");
        assert!(
            ran.code == Some(code) && ran.stderr.contains(words),
            "{arguments:?}: {:?} {}",
            ran.code,
            ran.stderr
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn with_no_display_the_bare_command_shows_the_way_to_a_file() {
    let ran = plumbline(&["skipping.csv"], "");
    assert!(
        ran.code == Some(1) && ran.stderr.contains("plumbline map skipping.csv -o map.svg"),
        "{}",
        ran.stderr
    );
}

#[test]
fn a_value_that_no_case_has_gets_a_warning_with_the_nearest() {
    let ran = plumbline(
        &[
            "stats",
            "../../assets/invoices.csv.gz",
            "--where",
            "Region=north",
            "--json",
        ],
        "",
    );
    assert_eq!(ran.json()["cases"], 0);
    assert!(
        ran.stderr
            .contains(r#"no value "north"; did you mean "North"?"#),
        "{}",
        ran.stderr
    );
}
