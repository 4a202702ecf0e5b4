//! Saved filters and workspaces, and exported logs.

use serde_json::{Value, json};

use crate::common::{drawn, fixtures, plumbline};

#[test]
fn filters_of_version_1_open_whole() {
    let stats = plumbline(
        &[
            "stats",
            "skipping.csv",
            "--json",
            "--filters",
            "saved/filters-v1.json",
        ],
        "",
    )
    .json();
    assert_eq!(
        stats["variants"],
        json!([{"activities": ["a", "b"], "cases": 3}])
    );
}

#[test]
fn a_workspace_of_version_1_opens_whole() {
    let (drawing, said) = drawn(&["map", "saved/workspace-v1.plumbline"]);
    let [log, model] = [0, 1].map(|pane| &drawing["panes"][pane]);
    assert_eq!(
        [
            &log["title"],
            &log["metric"],
            &log["filters"][0],
            &model["nodes"][0]["label"]
        ],
        ["Dates", "median", "With A", "Goods returned"]
    );
    assert!(
        log["edges"]
            .as_array()
            .unwrap()
            .iter()
            .any(|edge| edge["value"] == 30.0 * 86_400.0)
    );
    assert_eq!(
        (&drawing["links"], said.as_str()),
        (
            &json!([{"pane": 0, "from": 2, "to": 0, "aligned": true}]),
            ""
        )
    );
}

#[test]
fn a_file_of_a_newer_version_or_with_a_slip_is_refused_in_plain_words() {
    let folder = tempfile::tempdir().unwrap();
    let (path, out) = (folder.path().join("edited"), folder.path().join("out.svg"));
    let (edited, out) = (path.to_str().unwrap(), out.to_str().unwrap());
    for (fixture, from, to, words) in [
        (
            "workspace-v1.plumbline",
            "workspace/1",
            "workspace/2",
            "a newer Plumbline saved it",
        ),
        (
            "workspace-v1.plumbline",
            "../",
            "../gone/",
            "ambiguous_dates.csv, which is not there any more",
        ),
        (
            "filters-v1.json",
            "filters/1",
            "filters/2",
            "a newer Plumbline saved it",
        ),
        (
            "filters-v1.json",
            "min_seconds",
            "min_secs",
            "unknown field `min_secs`",
        ),
    ] {
        std::fs::write(
            &path,
            std::fs::read_to_string(fixtures().join("saved").join(fixture))
                .unwrap()
                .replace(from, to),
        )
        .unwrap();
        let source: &[&str] = if fixture.ends_with("json") {
            &["skipping.csv", "--filters", edited]
        } else {
            &[edited]
        };
        let ran = plumbline(&[&["map", "-o", out], source].concat(), "");
        assert!(
            ran.code == Some(1) && ran.stderr.contains(words),
            "{}",
            ran.stderr
        );
    }
}

#[test]
fn an_exported_log_reads_back_to_the_same_figures() {
    let folder = tempfile::tempdir().unwrap();
    let figures = |call: &[&str]| {
        let mut stats = plumbline(&[&["stats", "--json"], call].concat(), "").json();
        stats["warnings"] = Value::Null;
        stats
    };
    for call in [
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
            let path = folder.path().join(name);
            assert_eq!(
                plumbline(
                    &[&["export", "-o", path.to_str().unwrap()], call].concat(),
                    ""
                )
                .code,
                Some(0)
            );
            assert_eq!(
                figures(&[path.to_str().unwrap()]),
                figures(call),
                "{call:?} as {name}"
            );
        }
    }
}

#[test]
fn a_formula_stays_text_an_absent_value_absent_and_the_source_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("log.csv");
    let text = "case,activity,cost\n1,=1+1,-5\n1,''@x,\n";
    std::fs::write(&source, text).unwrap();
    let export = |name: &str, more: &[&str]| {
        let path = folder.path().join(name);
        let ran = plumbline(
            &[
                &[
                    "export",
                    source.to_str().unwrap(),
                    "-o",
                    path.to_str().unwrap(),
                ],
                more,
            ]
            .concat(),
            "",
        );
        (std::fs::read_to_string(path).unwrap(), ran.code)
    };
    assert_eq!(
        export("out.csv", &[]).0,
        "\u{feff}case:concept:name,concept:name,time:timestamp,cost\n1,'=1+1,,-5\n1,''@x,,\n"
    );
    assert_eq!(export("out.xes", &[]).0.matches("cost").count(), 1);
    assert!(
        export("out.csv", &["--table", "variants"])
            .0
            .ends_with("\n1,1,1,,'=1+1 → '@x\n")
    );
    assert_eq!(
        export("./log.csv", &["--drop", "=1+1"]),
        (text.to_owned(), Some(1))
    );
}

#[test]
fn no_output_replaces_the_filters_or_the_columns_that_were_read() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.json");
    let (name, filters) = (
        path.to_str().unwrap(),
        r#"{"format": "plumbline-filters/1", "filters": []}"#,
    );
    for (text, call) in [
        (
            filters,
            &["compare", "skipping.csv", "--rest", "--left"][..],
        ),
        (
            filters,
            &["compare", "skipping.csv", "skipping.csv", "--filters"],
        ),
        (
            filters,
            &["compare", "skipping.csv", "skipping.csv", "--save-links"],
        ),
        (r#"[["a"]]"#, &["map", "skipping.csv", "--columns"]),
    ] {
        std::fs::write(&path, text).unwrap();
        assert_ne!(
            plumbline(&[call, &[name, "-o", name]].concat(), "").code,
            Some(0),
            "{call:?}"
        );
        assert_eq!(std::fs::read_to_string(&path).unwrap(), text, "{call:?}");
    }
}
