//! Models, links and `plumbline compare`.

use crate::common::{drawn, each, fixtures, plumbline};
use serde_json::Value;

const PAIR: [&str; 3] = ["compare", "models/order.epml", "models/order.bpmn"];

fn id(drawing: &Value, node: &Value) -> String {
    drawing["nodes"][node.as_u64().unwrap() as usize]["id"]
        .as_str()
        .unwrap()
        .to_owned()
}

fn pairs(comparison: &Value, key: &str) -> Vec<String> {
    let panes = &comparison["panes"];
    each(comparison, key)
        .map(|link| {
            format!(
                "{}={}",
                id(&panes[0], &link["from"]),
                id(&panes[1], &link["to"])
            )
        })
        .collect()
}

fn links_of(flags: &[&str]) -> Vec<String> {
    pairs(&drawn(&[&PAIR, flags].concat()).0, "links")
}

#[test]
fn each_notation_gives_its_nodes_and_flows_and_reports_the_rest() {
    for (file, nodes, flows, warning) in [
        (
            "order.epml",
            "event Order received, function Check order, xor, function Ship goods, function Reject order",
            "1>2 2>3 3>4 3>5",
            "did not draw 1 <participant> element, on line 10",
        ),
        ("order.epc", "event Order received, and", "a>b", ""),
        (
            "order.pnml",
            "place, transition Check order, place, transition",
            "in>t1 out>t2 t1>out",
            "",
        ),
        (
            "order.graphml",
            "node R&D, node b",
            "a>b",
            "did not draw 1 flow to or from something that is not drawn",
        ),
        (
            "order.bpmn",
            "start_event, task CHECK ORDER, boundary_event, task Check credit, exclusive_gateway In stock?, \
             sub_process Ship the goods, task Pack, task Say no, participant Buyer",
            "buyer>start check>credit check>late credit>decide decide>refuse decide>ship late>refuse ship>pack start>check",
            "did not draw 1 text annotation",
        ),
    ] {
        let (drawing, said) = drawn(&["map", &format!("models/{file}")]);
        let name = |node: &Value| {
            format!(
                "{} {}",
                node["kind"].as_str().unwrap(),
                node["label"].as_str().unwrap()
            )
        };
        let found: Vec<String> = each(&drawing, "nodes")
            .map(|node| name(node).trim().to_owned())
            .collect();
        assert_eq!(found.join(", "), nodes);
        let flow = |edge: &Value| {
            format!(
                "{}>{}",
                id(&drawing, &edge["from"]),
                id(&drawing, &edge["to"])
            )
        };
        let mut found: Vec<String> = each(&drawing, "edges").map(flow).collect();
        found.sort();
        assert_eq!(found.join(" "), flows);
        assert!(
            said.contains(warning) && said.is_empty() == warning.is_empty(),
            "{said}"
        );
    }
}

#[test]
fn the_first_diagram_is_drawn_unless_another_is_asked_for() {
    assert!(
        drawn(&["map", "models/order.epml"])
            .1
            .contains("--diagram picks another: 1. Order; 2. Return")
    );
    assert_eq!(
        drawn(&["map", "models/order.epml", "--diagram", "2"]).0["nodes"][0]["label"],
        "Goods returned"
    );
}

#[test]
fn equal_names_are_linked_and_similar_ones_suggested() {
    assert_eq!(links_of(&[]), ["2=check"]);
    assert!(links_of(&["--no-auto-links"]).is_empty());
    assert_eq!(pairs(&drawn(&PAIR).0, "suggestions"), ["4=ship"]);
    assert_eq!(links_of(&["--accept-suggestions"]), ["2=check", "4=ship"]);
}

#[test]
fn links_of_version_1_open_whole_and_either_way_round() {
    assert_eq!(links_of(&["--links", "models/links-v1.rdf"]), ["5=refuse"]);
    let turned = drawn(&[
        "compare",
        PAIR[2],
        PAIR[1],
        "--links",
        "models/links-v1.rdf",
    ])
    .0;
    assert_eq!(pairs(&turned, "links"), ["refuse=5"]);
}

#[test]
fn saved_links_of_awkward_names_load_again() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("links.rdf");
    let (call, path) = (
        ["compare", "awkward_names.csv", "awkward_names.csv"],
        path.to_str().unwrap(),
    );
    let saved = drawn(&[&call[..], &["--save-links", path]].concat()).0;
    let (loaded, said) = drawn(&[&call[..], &["--no-auto-links", "--links", path]].concat());
    assert_eq!(
        (
            pairs(&saved, "links").len(),
            &saved["links"],
            said.contains("warning")
        ),
        (8, &loaded["links"], false)
    );
}

#[test]
fn an_unknown_id_is_reported_and_a_newer_version_refused() {
    let folder = tempfile::tempdir().unwrap();
    let (path, out) = (
        folder.path().join("links.rdf"),
        folder.path().join("out.svg"),
    );
    let said = |from: &str, to: &str| {
        let text = std::fs::read_to_string(fixtures().join("models/links-v1.rdf")).unwrap();
        std::fs::write(&path, text.replace(from, to)).unwrap();
        plumbline(
            &[
                &PAIR[..],
                &[
                    "--links",
                    path.to_str().unwrap(),
                    "-o",
                    out.to_str().unwrap(),
                ],
            ]
            .concat(),
            "",
        )
        .stderr
    };
    assert!(
        said("#refuse", "#gone").contains("1 link to an unknown id (such as \"gone\"), on line 13")
    );
    assert!(said("Version>1<", "Version>2<").contains("a newer Plumbline saved it"));
}

#[test]
fn some_cases_are_compared_with_the_rest() {
    let comparison = drawn(&["compare", "skipping.csv", "--left", "--with b", "--rest"]).0;
    let one_sided = |pane: usize| {
        each(&comparison["panes"][pane], "nodes").filter(|node| node["one_sided"] == true)
    };
    assert!(one_sided(0).map(|node| &node["label"]).eq(["b"]) && one_sided(1).next().is_none());
    let b = each(&comparison, "differences")
        .find(|difference| difference["name"] == "b")
        .unwrap();
    assert_eq!([&b["left"], &b["right"]], [1.0, 0.0]);
}

#[test]
fn a_picture_has_titles_and_a_legend() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.svg");
    plumbline(
        &[
            "compare",
            "skipping.csv",
            PAIR[1],
            PAIR[2],
            "-o",
            path.to_str().unwrap(),
        ],
        "",
    );
    let picture = std::fs::read_to_string(path).unwrap();
    for text in [
        ">skipping.csv<",
        ">order.epml<",
        ">order.bpmn<",
        "side only",
    ] {
        assert!(picture.contains(text), "{text}");
    }
}
