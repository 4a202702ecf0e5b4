//! Columns, foldings, trees and timelines.

use serde_json::Value;

use crate::common::{drawn, each, plumbline};

fn labels_along_the_spine(drawing: &Value) -> Vec<&str> {
    let mut nodes: Vec<&Value> = each(drawing, "nodes")
        .filter(|node| node["label"] != "")
        .collect();
    nodes.sort_by_key(|node| node["position"].as_u64().unwrap());
    nodes
        .into_iter()
        .map(|node| node["label"].as_str().unwrap())
        .collect()
}

#[test]
fn columns_give_each_node_its_column_and_each_edge_its_role() {
    let roles = |flags: &[&str]| {
        let drawing = drawn(&[&["map", "skipping.csv", "--layout", "columns"], flags].concat()).0;
        assert!(each(&drawing, "nodes").all(|node| node["column"].is_u64()));
        each(&drawing, "edges")
            .map(|edge| edge["role"].as_str().unwrap())
            .collect::<Vec<&str>>()
            .join(" ")
    };
    assert_eq!(roles(&[]), "path path shortcut path path");
    assert_eq!(
        roles(&["--hide-shortcuts", "--columns", "fewest"]),
        "path path path path"
    );
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("paths"), "a -> c\n").unwrap();
    assert_eq!(
        roles(&["--columns", folder.path().join("paths").to_str().unwrap()]),
        "path cross path cross path"
    );
}

#[test]
fn a_tree_is_mined_written_and_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tree.ptml");
    let (mined, path) = (drawn(&["tree", "skipping.csv"]).0, path.to_str().unwrap());
    assert_eq!(
        labels_along_the_spine(&mined),
        ["Start", "a", "b", "c", "End"]
    );
    assert!(
        each(&mined, "outlines")
            .map(|outline| &outline["kind"])
            .eq(["optional"])
    );
    assert!(
        each(&mined, "nodes")
            .map(|node| &node["count"])
            .eq(&[10, 10, 10, 5, 10])
    );
    assert!(drawn(&["tree", "skipping.csv", "--noise", "0.6"]).0["outlines"].is_null());

    for source in ["skipping.csv", "models/order.ptml"] {
        assert_eq!(plumbline(&["tree", source, "-o", path], "").code, Some(0));
        let [before, after] = [source, path].map(|file| drawn(&["tree", file]).0);
        assert_eq!(
            labels_along_the_spine(&before),
            labels_along_the_spine(&after)
        );
    }
    let read = drawn(&["map", "models/order.ptml"]).0;
    assert_eq!(
        labels_along_the_spine(&read),
        [
            "Start",
            "Mend order",
            "Check order",
            "Accept",
            "Ship goods",
            "Bill",
            "End"
        ]
    );
}

#[test]
fn a_timeline_has_the_waits_on_its_spine_and_groups_what_overlaps() {
    let drawing = drawn(&["timeline", "skipping.csv", "--variant", "2"]).0;
    assert_eq!(labels_along_the_spine(&drawing), ["Start", "a", "c", "End"]);
    assert!(
        each(&drawing, "edges")
            .filter_map(|edge| edge["label"]["text"].as_str())
            .eq(["2.0 h"])
    );
    let drawing = drawn(&["timeline", "overlap.csv", "--case-id", "1"]).0;
    assert!(
        each(&drawing, "outlines")
            .map(|outline| &outline["kind"])
            .eq(["overlap"])
    );
    let ran = plumbline(
        &[
            "timeline",
            "skipping.csv",
            "--case-id",
            "77",
            "-o",
            "nowhere/t.svg",
        ],
        "",
    );
    assert!(
        ran.code == Some(1) && ran.stderr.contains("no case \"77\""),
        "{}",
        ran.stderr
    );
}

#[test]
fn the_deepest_tree_that_may_be_read_is_drawn_and_a_deeper_log_is_mined_to_one_that_can_be_read() {
    let folder = tempfile::tempdir().unwrap();
    let [tree, log] =
        ["deep.ptml", "deep.csv"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    let level = |n: usize| {
        let children = [format!("n{}", n + 1), format!("t{n}")]
            .map(|id| format!(r#"<parentsNode sourceId="n{n}" targetId="{id}"/>"#));
        format!(
            r#"<{} id="n{n}"/><manualTask id="t{n}" name="t{n}"/>{}"#,
            ["xor", "and"][n % 2],
            children.concat()
        )
    };
    let levels: String = (0..699).map(level).collect();
    std::fs::write(
        &tree,
        format!(r#"<ptml><processTree root="n0">{levels}<manualTask id="n699" name="z"/></processTree></ptml>"#),
    )
    .unwrap();
    let tasks = || {
        each(&drawn(&["tree", &tree]).0, "nodes")
            .filter(|node| node["kind"] == "task")
            .count()
    };
    assert_eq!(tasks(), 700);

    // Case n goes n stages deep, and leaves by an exit of its own.
    let case = |n: usize| {
        (0..=n)
            .map(move |stage| format!("{n},s{stage}\n"))
            .chain([format!("{n},x{n}\n")])
    };
    std::fs::write(
        &log,
        format!(
            "case,activity\n{}",
            (0..360).flat_map(case).collect::<String>()
        ),
    )
    .unwrap();
    assert_eq!(
        plumbline(&["tree", &log, "--noise", "0", "-o", &tree], "").code,
        Some(0)
    );
    assert_eq!(tasks(), 720);
}

#[test]
fn a_flag_that_can_have_no_effect_is_not_passed_over_in_silence() {
    assert!(
        drawn(&["tree", "skipping.csv", "--metric", "median"])
            .1
            .contains("--metric has no effect on a tree")
    );
    let ran = plumbline(
        &[
            "compare",
            "models/order.bpmn",
            "models/order.epml",
            "--with",
            "a",
            "-o",
            "none/o.svg",
        ],
        "",
    );
    assert!(
        ran.code == Some(1) && ran.stderr.contains("is a model"),
        "{}",
        ran.stderr
    );
}

#[test]
fn a_picture_of_some_cases_says_which() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.svg");
    for (call, heading) in [
        (
            &["map", "--with", "Reject invoice"][..],
            ["With Reject invoice", "198 of 4,200 cases"],
        ),
        (
            &["timeline", "--variant", "2"],
            ["One variant, with its median times", "487 cases"],
        ),
    ] {
        plumbline(
            &[
                call,
                &["../../assets/invoices.csv.gz", "-o", path.to_str().unwrap()],
            ]
            .concat(),
            "",
        );
        let svg = std::fs::read_to_string(&path).unwrap();
        assert!(
            heading
                .iter()
                .all(|text| svg.contains(&format!(">{text}</text>"))),
            "{call:?}"
        );
    }
}

#[test]
fn a_timeline_s_legend_speaks_of_steps_and_waits() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.svg");
    for (course, titles) in [
        (["--case-id", "1"], ["Step", "Wait"]),
        (["--variant", "2"], ["Median step", "Median wait"]),
    ] {
        plumbline(
            &[
                &["timeline", "skipping.csv", "-o", path.to_str().unwrap()][..],
                &course,
            ]
            .concat(),
            "",
        );
        let svg = std::fs::read_to_string(&path).unwrap();
        assert!(
            titles
                .iter()
                .all(|text| svg.contains(&format!(">{text}</text>"))),
            "{course:?}"
        );
    }
}

#[test]
fn a_tree_says_how_many_activities_its_noise_takes_out() {
    let said = |noise: &str| drawn(&["tree", "../../assets/invoices.csv.gz", "--noise", noise]).1;
    assert!(
        said("0.2").contains("1 of 13 activities is left out as noise")
            && !said("0").contains("noise")
    );
}
