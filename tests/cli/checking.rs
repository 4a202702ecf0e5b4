//! Checks `plumbline check`, the flags for a model, and the models that `tree` writes.

use serde_json::{Value, json};

use crate::common::{
    SAMPLE_LOG, TempFolder, assert_svg_has_texts, draw_json, items, plumbline, read_fixture, stats,
    write_file,
};

const SAMPLE_MODEL: &str = "../../assets/models/invoices-reference.bpmn";
const LOG: &str = "checking/steps.csv";
const MODEL: &str = "checking/steps.bpmn";

fn check(arguments: &[&str]) -> Value {
    plumbline(&[&["check", "--json"], arguments].concat()).json()
}

#[test]
fn the_json_has_the_totals_and_the_moves_of_each_variant() {
    let report = check(&[LOG, "--model", MODEL]);
    assert_eq!(report["format"], "plumbline-conformance/1");
    let totals = ["cases", "fitting_cases", "total_cost", "shortest_model_run"];
    assert_eq!(totals.map(|key| &report[key]), [3, 2, 1, 3]);
    assert_eq!(report["fitness"], 1.0 - 1.0 / 17.0);
    let moves = json!([
        {"kind": "sync", "activity": "a"},
        {"kind": "model", "activity": "b", "deviation": "skipped"},
        {"kind": "sync", "activity": "c"},
    ]);
    let variant = json!({"activities": ["a", "c"], "cases": 1, "cost": 1, "moves": moves});
    assert_eq!(report["variants"][1], variant);
    assert_eq!(report["deviations"][0]["text"], "b was skipped");
    assert_eq!(
        check(&[LOG, "--model", MODEL, "--with", "b"])["fitness"],
        1.0
    );
    assert_eq!(
        check(&[LOG, "--model", MODEL, "--unrecorded", "b", "--drop", "b"])["fitness"],
        1.0
    );
}

#[test]
fn other_commands_keep_the_fitting_or_the_deviating_cases() {
    assert_eq!(
        stats(&[LOG, "--model", MODEL, "--fitting"]).json()["cases"],
        2
    );
    let map = draw_json(&["map", LOG, "--model", MODEL, "--deviating"]).json();
    assert_eq!(
        items(&map, "edges")
            .filter(|edge| edge["deviating_cases"] == 1)
            .count(),
        1
    );
    let sides = [
        "compare",
        LOG,
        "--model",
        MODEL,
        "--left",
        "--fitting",
        "--rest",
    ];
    assert_svg_has_texts(&sides, &["Fits the model", "Not: Fits the model"]);
    let beside_model = write_file(
        "out.svg",
        &["compare", LOG, MODEL, "--left", &format!("--model {MODEL}")],
    );
    assert!(!beside_model.text.contains("deviates"));
    stats(&[LOG, "--fitting"]).assert_exit(2, "need --model FILE");
    plumbline(&["check", LOG]).assert_exit(2, "pass --model FILE");
}

#[test]
fn a_file_of_links_says_which_activity_is_which_step() {
    let folder = TempFolder::new();
    let renamed = read_fixture(MODEL).replace("name=\"b\"", "name=\"Review\"");
    let model = folder.write("renamed.bpmn", &renamed);
    let links = folder.write(
        "links.rdf",
        "<RDF><Alignment><Cell><entity1 resource='m#task_b'/><entity2 resource='l#b'/></Cell>
         </Alignment></RDF>",
    );
    assert_eq!(check(&[LOG, "--model", &model])["fitting_cases"], 0);
    assert_eq!(
        check(&[LOG, "--model", &model, "--links", &links])["fitting_cases"],
        2
    );
}

#[test]
fn what_is_no_model_is_refused() {
    plumbline(&["check", LOG, "--model", LOG]).assert_exit(1, "it is a log, not a model");
    plumbline(&["check", LOG, "--model", "gone.bpmn"]).assert_exit(1, "can't read gone.bpmn");
    plumbline(&["check", LOG, "--model", MODEL, "--unrecorded", "z"])
        .assert_exit(1, "the model has no step \"z\"");
}

#[test]
fn the_picture_and_the_tables_have_the_deviations() {
    assert_svg_has_texts(
        &["check", LOG, "--model", MODEL],
        &["1 skipped", "b was skipped: 1 case"],
    );
    let table = |name: &str| {
        write_file(
            "out.csv",
            &["export", LOG, "--model", MODEL, "--table", name],
        )
    };
    let rows = |name: &str| Vec::from_iter(table(name).text.lines().skip(1).map(str::to_owned));
    assert_eq!(
        rows("deviations"),
        ["b was skipped,1,0.3333333333333333,86400,172800"]
    );
    assert_eq!(
        rows("alignments"),
        ["3,1,a,a,", "3,2,,b,b was skipped", "3,3,c,c,"]
    );
}

#[test]
fn every_case_fits_the_bpmn_and_the_net_of_its_tree_at_noise_0() {
    let folder = TempFolder::new();
    for log in [SAMPLE_LOG, "awkward_names.csv", "scripts.csv"] {
        for model in ["tree.bpmn", "tree.pnml"].map(|name| folder.path(name)) {
            plumbline(&["tree", log, "--noise", "0", "-o", &model]).assert_success();
            assert_eq!(
                check(&[log, "--model", &model])["total_cost"],
                0,
                "{log}, {model}"
            );
            let drawn = draw_json(&["map", &model, "--layout", "author"]);
            assert!(!drawn.stderr.contains("position"), "{}", drawn.stderr);
        }
    }
}

#[test]
fn the_samples_model_misses_only_its_reminders() {
    let report = check(&[SAMPLE_LOG, "--model", SAMPLE_MODEL]);
    let unknown = items(&report, "deviations").filter(|own| own["kind"] == "not_in_model");
    assert_eq!(
        Vec::from_iter(unknown.map(|own| &own["names"][0])),
        ["Receive reminder"]
    );
    assert_eq!(report["warnings"], json!([]));
}

#[test]
fn filters_and_a_workspace_of_version_3_still_open() {
    let kept = stats(&[LOG, "--filters", "saved/filters-v3.json"]).json();
    assert_eq!(
        kept["variants"],
        json!([{"activities": ["a", "c"], "cases": 1}])
    );
    assert_svg_has_texts(&["map", "saved/workspace-v3.plumbline"], &["1 skipped"]);
}
