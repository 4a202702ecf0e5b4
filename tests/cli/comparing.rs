//! Checks models, links and `plumbline compare`.

use serde_json::Value;

use crate::common::{
    TempFolder, WrittenFile, draw_json, items, plumbline, read_fixture, text, write_file,
};

const EPC: &str = "models/order.epml";
const BPMN: &str = "models/order.bpmn";
const LINKS_V1: &str = "models/links-v1.rdf";

/// Returns the id in the model file of the node with this index in the drawing.
fn node_id<'a>(drawing: &'a Value, index: &Value) -> &'a str {
    text(&drawing["nodes"][index.as_u64().unwrap() as usize]["id"])
}

/// Writes each of the links or suggestions under `key` as `left=right`.
fn linked_ids(comparison: &Value, key: &str) -> Vec<String> {
    let links = items(comparison, key).map(|link| {
        let left = node_id(&comparison["panes"][0], &link["from"]);
        let right = node_id(&comparison["panes"][1], &link["to"]);
        format!("{left}={right}")
    });
    links.collect()
}

fn compare_models(flags: &[&str]) -> Value {
    draw_json(&[&["compare", EPC, BPMN], flags].concat()).json()
}

fn links_with(flags: &[&str]) -> Vec<String> {
    linked_ids(&compare_models(flags), "links")
}

/// Writes each node as `kind label`.
fn describe_nodes(drawing: &Value) -> String {
    let nodes = items(drawing, "nodes").map(|node| {
        let description = format!("{} {}", text(&node["kind"]), text(&node["label"]));
        description.trim().to_owned()
    });
    nodes.collect::<Vec<String>>().join(", ")
}

/// Writes each flow as `from>to`, sorted.
fn describe_flows(drawing: &Value) -> String {
    let flows = items(drawing, "edges").map(|edge| {
        let from = node_id(drawing, &edge["from"]);
        let to = node_id(drawing, &edge["to"]);
        format!("{from}>{to}")
    });
    let mut flows: Vec<String> = flows.collect();
    flows.sort();
    flows.join(" ")
}

struct ExpectedModel {
    file: &'static str,
    nodes: &'static str,
    flows: &'static str,
    warning: Option<&'static str>,
}

const EXPECTED_MODELS: [ExpectedModel; 5] = [
    ExpectedModel {
        file: EPC,
        nodes: "event Order received, function Check order, xor, function Ship goods, \
                function Reject order",
        flows: "1>2 2>3 3>4 3>5",
        warning: Some("did not draw 1 <participant> element, on line 10"),
    },
    ExpectedModel {
        file: "models/order.epc",
        nodes: "event Order received, and",
        flows: "a>b",
        warning: None,
    },
    ExpectedModel {
        file: "models/order.pnml",
        nodes: "place, transition Check order, place, transition",
        flows: "in>t1 out>t2 t1>out",
        warning: None,
    },
    ExpectedModel {
        file: "models/order.graphml",
        nodes: "node R&D, node b",
        flows: "a>b",
        warning: Some("did not draw 1 flow to or from something that is not drawn"),
    },
    ExpectedModel {
        file: BPMN,
        nodes: "start_event, task CHECK ORDER, boundary_event, task Check credit, \
                exclusive_gateway In stock?, sub_process Ship the goods, task Pack, task Say no, \
                participant Buyer",
        flows: "buyer>start check>credit check>late credit>decide decide>refuse decide>ship \
                late>refuse ship>pack start>check",
        warning: Some("did not draw 1 text annotation"),
    },
];

#[test]
fn each_notation_gives_its_nodes_and_flows_and_reports_the_rest() {
    for expected in EXPECTED_MODELS {
        let output = draw_json(&["map", expected.file]);
        let drawing = output.json();
        assert_eq!(describe_nodes(&drawing), expected.nodes);
        assert_eq!(describe_flows(&drawing), expected.flows);
        match expected.warning {
            Some(warning) => assert!(output.stderr.contains(warning), "{}", output.stderr),
            None => assert_eq!(output.stderr, ""),
        }
    }
}

#[test]
fn the_first_diagram_is_drawn_unless_another_is_asked_for() {
    let stderr = draw_json(&["map", EPC]).stderr;
    assert!(stderr.contains("--diagram picks another: 1. Order; 2. Return"));
    let second = draw_json(&["map", EPC, "--diagram", "2"]).json();
    assert_eq!(second["nodes"][0]["label"], "Goods returned");
}

#[test]
fn equal_names_are_linked_and_similar_ones_suggested() {
    assert_eq!(links_with(&[]), ["2=check"]);
    assert!(links_with(&["--no-auto-links"]).is_empty());
    assert_eq!(linked_ids(&compare_models(&[]), "suggestions"), ["4=ship"]);
    assert_eq!(links_with(&["--accept-suggestions"]), ["2=check", "4=ship"]);
}

#[test]
fn links_of_version_1_open_with_the_models_in_either_order() {
    assert_eq!(links_with(&["--links", LINKS_V1]), ["5=refuse"]);
    let swapped = draw_json(&["compare", BPMN, EPC, "--links", LINKS_V1]).json();
    assert_eq!(linked_ids(&swapped, "links"), ["refuse=5"]);
}

#[test]
fn saved_links_of_awkward_names_load_again() {
    let folder = TempFolder::new();
    let links = folder.path("links.rdf");
    let log = "awkward_names.csv";
    let saved = draw_json(&["compare", log, log, "--save-links", &links]).json();
    assert_eq!(linked_ids(&saved, "links").len(), 8);
    let loaded = draw_json(&["compare", log, log, "--no-auto-links", "--links", &links]);
    assert_eq!(loaded.json()["links"], saved["links"]);
    assert!(!loaded.stderr.contains("warning"), "{}", loaded.stderr);
}

#[test]
fn an_unknown_id_is_reported_and_a_newer_version_refused() {
    let folder = TempFolder::new();
    let picture = folder.path("out.svg");
    let compare_with_edit = |old: &str, new: &str| {
        let links = folder.write("links.rdf", &read_fixture(LINKS_V1).replace(old, new));
        plumbline(&["compare", EPC, BPMN, "--links", &links, "-o", &picture])
    };
    compare_with_edit("#refuse", "#gone")
        .assert_stderr_contains("1 link to an unknown id (such as \"gone\"), on line 13");
    compare_with_edit("Version>1<", "Version>2<")
        .assert_stderr_contains("a newer Plumbline saved it");
}

#[test]
fn some_cases_are_compared_with_the_rest() {
    let comparison = draw_json(&["compare", "skipping.csv", "--left", "--with b", "--rest"]).json();
    let one_sided_labels = |pane: usize| -> Vec<&str> {
        items(&comparison["panes"][pane], "nodes")
            .filter(|node| node["one_sided"] == true)
            .map(|node| text(&node["label"]))
            .collect()
    };
    assert_eq!(one_sided_labels(0), ["b"]);
    assert!(one_sided_labels(1).is_empty());
    let difference = items(&comparison, "differences")
        .find(|difference| difference["name"] == "b")
        .unwrap();
    assert_eq!(difference["left"], 1.0);
    assert_eq!(difference["right"], 0.0);
}

#[test]
fn a_picture_has_titles_and_a_legend() {
    let svg = write_file("out.svg", &["compare", "skipping.csv", EPC, BPMN]).text;
    for expected in [
        ">skipping.csv<",
        ">order.epml<",
        ">order.bpmn<",
        "side only",
    ] {
        assert!(svg.contains(expected), "{expected}");
    }
}

/// Compares the two models with a file of links from another tool, which has these cells.
fn compare_with_cells(cells: &[[&str; 4]], flags: &[&str]) -> WrittenFile {
    let cell = |[left, right, relation, measure]: &[&str; 4]| {
        format!(
            "<Cell><entity1 resource='a#{left}'/><entity2 resource='b#{right}'/>\
             <relation>{relation}</relation><measure>{measure}</measure></Cell>\n"
        )
    };
    let folder = TempFolder::new();
    let cells = String::from_iter(cells.iter().map(cell));
    let links = folder.write("links.rdf", &format!("<Alignment>{cells}</Alignment>"));
    draw_json(&[&["compare", EPC, BPMN, "--links", &links], flags].concat())
}

#[test]
fn a_measure_of_zero_and_an_incompatibility_are_no_links() {
    let cells = [
        ["2", "check", "=", "0.0"],
        ["4", "ship", "%", "1"],
        ["5", "refuse", "=", "0.5"],
    ];
    let output = compare_with_cells(&cells, &[]);
    assert_eq!(linked_ids(&output.json(), "links"), ["5=refuse"]);
    assert!(!output.stderr.contains("link"), "{}", output.stderr);
}

#[test]
fn an_unknown_relation_and_an_invalid_measure_are_reported() {
    let output = compare_with_cells(
        &[["4", "ship", "near", "1"], ["5", "refuse", "=", "high"]],
        &[],
    );
    assert_eq!(linked_ids(&output.json(), "links"), ["2=check"]);
    for expected in [
        "1 link with an unknown relation (such as \"near\"), on line 1",
        "(such as \"high\"), on line 2",
    ] {
        assert!(output.stderr.contains(expected), "{}", output.stderr);
    }
}

#[test]
fn measures_and_relations_are_saved_and_turn_round_with_the_panes() {
    let folder = TempFolder::new();
    let saved = folder.path("saved.rdf");
    compare_with_cells(&[["4", "ship", "&lt;", "0.25"]], &["--save-links", &saved]);
    let swapped = draw_json(&["compare", BPMN, EPC, "--links", &saved]).json();
    assert_eq!(linked_ids(&swapped, "links"), ["check=2", "ship=4"]);
    assert_eq!(swapped["links"][1]["measure"], 0.25);
    assert_eq!(swapped["links"][1]["relation"], "includes");
}

#[test]
fn a_link_s_curve_is_the_one_in_the_picture() {
    let comparison = compare_models(&[]);
    let curve = comparison["links"][0]["curve"].as_array().unwrap();
    assert_eq!(curve.len() % 3, 1);
    let [x, y] = [0, 1].map(|axis| curve[0][axis].as_f64().unwrap());
    let node = &comparison["panes"][0]["nodes"][1];
    let centre_x = node["x"].as_f64().unwrap() + comparison["panes"][0]["offset"].as_f64().unwrap();
    assert!((x - centre_x).abs() <= node["width"].as_f64().unwrap() / 2.0 + 0.01);
    let svg = write_file("out.svg", &["compare", EPC, BPMN]).text;
    assert!(svg.contains(&format!("d=\"M{x},{y}C")), "{x},{y}");
}

#[test]
fn one_map_needs_two_logs() {
    let call = [
        "compare",
        "skipping.csv",
        "--left",
        "--with b",
        "--rest",
        "--align",
        "one-map",
    ];
    let comparison = draw_json(&call).json();
    let b = items(&comparison["merged_map"], "nodes").find(|node| node["label"] == "b");
    assert_eq!(b.unwrap()["value"], -1.0);
    let folder = TempFolder::new();
    let picture = folder.path("out.svg");
    plumbline(&["compare", EPC, BPMN, "--align", "one-map", "-o", &picture])
        .assert_stderr_contains("exactly two logs");
}

#[test]
fn a_sub_process_is_collapsed_by_its_name_and_an_unknown_one_is_refused() {
    let drawing = draw_json(&["map", BPMN, "--collapse", "Ship the goods"]).json();
    assert!(!describe_nodes(&drawing).contains("Pack"));
    let folder = TempFolder::new();
    let picture = folder.path("out.svg");
    plumbline(&["map", BPMN, "--collapse", "Ship", "-o", &picture])
        .assert_stderr_contains("no sub-process is called \"Ship\"");
}

#[test]
fn a_node_that_its_author_did_not_place_is_named_in_a_warning() {
    let placed = |id: u32| {
        format!(
            "<function id='{id}'><graphics><position x='0' y='{id}00' width='90' height='50'/></graphics></function>"
        )
    };
    let functions = placed(1) + &placed(2) + "<function id='3'><name>Archive</name></function>";
    let folder = TempFolder::new();
    let model = folder.write("a.epml", &format!("<epml><epc>{functions}</epc></epml>"));
    let stderr = draw_json(&["map", &model, "--layout", "author"]).stderr;
    assert!(
        stderr.contains("no position in the file") && stderr.contains("Archive"),
        "{stderr}"
    );
}
