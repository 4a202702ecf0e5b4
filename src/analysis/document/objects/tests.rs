//! Tests the combined map. `analysis/tests.rs` checks the rules of the layout on it too.

use std::collections::BTreeSet;
use std::sync::Arc;

use kurbo::Point;

use super::*;
use crate::analysis::LogRequest;
use crate::analysis::testing::{EVERYTHING, document, points_on, random_request, request, view};
use crate::filter::{Filter, Filters};
use crate::graph::{GraphElement, NodeKind};
use crate::log::objects::testing::{object_log, object_log_of, random_events};
use crate::scene::transition::{SceneTransition, TransitionPhase};
use crate::scene::{Scene, SceneEdge};

/// Each order has two items, which travel in one package. Every third order gets a reminder.
fn shop() -> Arc<Document> {
    let run = |n: usize| {
        let items = format!("item{} item{}", 2 * n, 2 * n + 1);
        let reminder = if n.is_multiple_of(3) {
            format!("remind: order{n};")
        } else {
            String::new()
        };
        format!(
            "place: order{n} {items}; confirm: order{n} {items}; pick: item{}; pick: item{}; \
             pack: package{n} {items}; send: package{n} {items}; {reminder} pay: order{n}",
            2 * n,
            2 * n + 1
        )
    };
    document(object_log(&Vec::from_iter((0..6).map(run)).join(";")))
}

fn of_types(names: &[&str]) -> ViewRequest {
    ViewRequest {
        object_types: Some(names.iter().map(|&name| name.to_owned()).collect()),
        ..request(&[])
    }
}

fn centre_of(scene: &Scene, name: &str) -> Point {
    let node = scene.nodes.iter().find(|node| node.appearance.name == name);
    node.unwrap().rect.center()
}

/// Lists the edges into a node, as in `item from place: 12`.
fn edges_into(scene: &Scene, name: &str) -> Vec<String> {
    let name_of = |node| &scene.node(node).unwrap().appearance.name;
    let describe = |edge: &SceneEdge| {
        let object_type = &edge.object_type.as_ref().unwrap().name;
        format!(
            "{object_type} from {}: {}",
            name_of(edge.id.from),
            edge.metric_label.text
        )
    };
    scene
        .edges
        .iter()
        .filter(|edge| name_of(edge.id.to) == name)
        .map(describe)
        .collect()
}

fn label_of(scene: &Scene, name: &str) -> String {
    let node = scene.nodes.iter().find(|node| node.appearance.name == name);
    node.unwrap().metric_label.text.clone()
}

#[test]
fn an_activity_counts_its_events_once_and_each_type_has_its_own_edge() {
    let shop = shop();
    let mut request = request(&[]);
    let scene = view(&shop, &request).scene;
    assert_eq!(label_of(&scene, "confirm"), "6 events");
    assert_eq!(
        edges_into(&scene, "confirm"),
        ["item from place: 12", "order from place: 6"]
    );
    request.metrics.first = Metric::Events;
    assert_eq!(
        edges_into(&view(&shop, &request).scene, "confirm"),
        ["item from place: 6", "order from place: 6"]
    );
    request.metrics.first = Metric::Median;
    assert_eq!(
        edges_into(&view(&shop, &request).scene, "pick"),
        ["item from confirm: 1.5 h"]
    );
}

#[test]
fn an_activity_says_so_if_some_of_its_events_have_no_object_on_the_map() {
    let log = document(object_log(
        "check: order1; check: invoice1; check: invoice2; check:",
    ));
    assert_eq!(
        label_of(&view(&log, &of_types(&["order"])).scene, "check"),
        "1 of 4 events"
    );
    assert_eq!(
        label_of(&view(&log, &of_types(&["order", "invoice"])).scene, "check"),
        "3 of 4 events"
    );
}

#[test]
fn each_type_has_a_straight_backbone_of_its_own() {
    let scene = view(&shop(), &request(&[])).scene;
    let backbones = [
        ["Start of order", "place", "confirm", "pay", "End of order"].as_slice(),
        &["Start of item", "pick", "End of item"],
        &["Start of package", "pack", "send", "End of package"],
    ];
    let mut xs = BTreeSet::new();
    for names in backbones {
        let centres = Vec::from_iter(names.iter().map(|name| centre_of(&scene, name)));
        assert!(
            centres.is_sorted_by(|a, b| a.x == b.x && a.y < b.y),
            "{names:?}"
        );
        xs.insert(centres[0].x as i64);
    }
    assert_eq!(xs.len(), 3);
    let is_of_packages = |edge: &&SceneEdge| edge.object_type.as_ref().unwrap().name == "package";
    for edge in scene.edges.iter().filter(is_of_packages) {
        assert!(points_on(edge).all(|point| (point.x - centre_of(&scene, "pack").x).abs() < 1e-6));
    }
}

#[test]
fn parallel_edges_keep_apart_and_no_node_stands_between_them() {
    let mut pair_count = 0;
    for seed in 0..400 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let log = document(object_log_of(&random_events(&mut rng)));
        let mut request = random_request(log.log(), &mut rng);
        if seed % 2 == 0 {
            request.filters = Filters::default();
            request.sliders = EVERYTHING;
        }
        let scene = view(&log, &request).scene;
        for [one, other] in scene.edges.array_windows() {
            if (one.id.from, one.id.to) != (other.id.from, other.id.to) {
                continue;
            }
            pair_count += 1;
            assert!(one.route.tip.distance(other.route.tip) > 0.2, "seed {seed}");
            assert!(
                one.route.curve.start().distance(other.route.curve.start()) > 0.2,
                "seed {seed}"
            );
            let [top, bottom] = [one.route.curve.bounds().y0, one.route.curve.bounds().y1];
            let passed = scene
                .nodes
                .iter()
                .filter(|node| top < node.rect.y0 && node.rect.y1 < bottom);
            for centre in passed.map(|node| node.rect.center()) {
                let is_on_left = |edge: &SceneEdge| {
                    let level = points_on(edge)
                        .min_by(|a, b| (a.y - centre.y).abs().total_cmp(&(b.y - centre.y).abs()));
                    level.unwrap().x < centre.x
                };
                assert_eq!(is_on_left(one), is_on_left(other), "seed {seed}");
            }
        }
    }
    assert!(pair_count > 300, "{pair_count}");
}

#[test]
fn switching_a_type_leaves_the_edges_of_the_others_and_is_animated() {
    let shop = shop();
    let before = view(&shop, &of_types(&["order", "package"])).scene;
    let after = view(&shop, &of_types(&["order", "package", "item"])).scene;
    for edge in &before.edges {
        assert_eq!(after.edge(edge.id).unwrap().metric_label, edge.metric_label);
    }
    let mut transition = SceneTransition::new(&before, Arc::clone(&after));
    assert_eq!(transition.phase(), Some(TransitionPhase::Move));
    assert_eq!(transition.frame().edges.len(), before.edges.len());
    transition.advance(10.0);
    assert_eq!(transition.frame().edges.len(), after.edges.len());
}

#[test]
fn the_paths_slider_keeps_every_type_connected_however_few_objects_it_has() {
    for seed in 0..60 {
        let log = document(object_log_of(&random_events(
            &mut fastrand::Rng::with_seed(seed),
        )));
        let names = log
            .log()
            .objects()
            .unwrap()
            .types
            .iter()
            .map(|known| known.name.as_str());
        let mut request = of_types(&Vec::from_iter(names));
        let ends_of = |request: &ViewRequest| {
            let scene = view(&log, request).scene;
            BTreeSet::from_iter(
                scene
                    .edges
                    .iter()
                    .map(|edge| (edge.id.object_type, edge.id.to)),
            )
        };
        let all = ends_of(&request);
        request.sliders.paths = Some(0.0);
        assert_eq!(ends_of(&request), all, "seed {seed}");
    }
}

#[test]
fn the_button_of_a_path_keeps_exactly_the_objects_that_it_counts() {
    let shop = shop();
    let whole = request(&[]);
    for edge in &view(&shop, &whole).scene.edges {
        let details = ObjectDetailsRequest {
            view: whole.clone(),
            element: GraphElement::Edge(edge.id),
        };
        let ObjectDetails::Path(details) = details.answer(&shop, &Job::default()).unwrap() else {
            panic!("it is a path")
        };
        assert_eq!(details.frequency, edge.frequency);
        let filter = details
            .condition
            .of_objects(&edge.object_type.as_ref().unwrap().name);
        let summary = view(&shop, &request(&[filter])).summary.objects.unwrap();
        assert_eq!(
            summary.types[details.object_type.index()].objects,
            edge.frequency.cases
        );
    }
}

#[test]
fn merging_activities_keeps_the_starts_and_the_types_of_edges() {
    let shop = shop();
    let merge = Filter::Rename {
        activities: ["pack", "send"].map(str::to_owned).into(),
        to: "ship".to_owned(),
    };
    let merged_request = ViewRequest {
        sliders: EVERYTHING,
        ..request(&[merge])
    };
    let merged = shop
        .reshaped(
            &merged_request.filters,
            &Job::default(),
            &mut Timings::default(),
        )
        .unwrap();
    let next = view(&shop, &merged_request).scene;
    assert_eq!(label_of(&next, "ship"), "12 events");
    let renumbered = view(&shop, &request(&[]))
        .scene
        .renumbered(&shop.successors_in(&merged), &next);
    assert!(
        renumbered
            .edges
            .iter()
            .all(|edge| next.edge(edge.id).is_some())
    );
    for start in renumbered
        .nodes
        .iter()
        .filter(|node| node.appearance.kind == NodeKind::Start)
    {
        assert_eq!(next.node(start.id).unwrap().appearance, start.appearance);
    }
}
