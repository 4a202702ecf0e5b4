//! Tests the invariants of the columns and folded layouts on random logs, filters and models.

use std::collections::BTreeSet;

use kurbo::Insets;

use super::*;
use crate::analysis::testing::{document, points_on, random_request, request, view};
use crate::analysis::{ColumnSource, Diagram, TimelineSource, ViewRequest};
use crate::graph::{AuthorRoute, EdgeKind, Flow, Model, ModelNode, ModelPool, NodeKind};
use crate::layout::LayoutSlot;
use crate::log::testing::{log, random_log};
use crate::scene::SceneNode;

fn with_layout(request: &ViewRequest, layout: LayoutKind) -> ViewRequest {
    ViewRequest {
        layout: LayoutOptions {
            kind: Some(layout),
            ..LayoutOptions::default()
        },
        ..request.clone()
    }
}

/// Returns up to three pools of tasks and of symbols with captions, and messages between the pools.
fn random_model(rng: &mut fastrand::Rng) -> Model {
    let pools = rng.usize(1..4);
    let count = rng.usize(3..16);
    let node = |index: usize| {
        let kinds = [
            NodeKind::Task,
            NodeKind::ExclusiveGateway,
            NodeKind::IntermediateEvent,
        ];
        let kind = rng.choice(kinds).unwrap();
        let name = "word ".repeat(rng.usize(..8));
        ModelNode {
            pool: index % pools,
            ..ModelNode::new(&index.to_string(), kind, name.trim())
        }
    };
    let nodes = (0..count).map(node).collect();
    let pairs =
        BTreeSet::from_iter((0..2 * count).map(|_| (rng.usize(..count), rng.usize(..count))));
    let flow = |(from, to): (usize, usize)| {
        let kind = if from % pools == to % pools {
            EdgeKind::Flow
        } else {
            EdgeKind::Message
        };
        Flow {
            guard: crate::graph::FlowGuard::None,
            from,
            to,
            kind,
            label: "yes".repeat(rng.usize(..3)),
            route: AuthorRoute::Straight,
        }
    };
    let pool = |number: usize| ModelPool {
        title: format!("Pool {number}"),
        ..ModelPool::default()
    };
    Model {
        nodes,
        flows: pairs.into_iter().map(flow).collect(),
        pools: (0..pools).map(pool).collect(),
        ..Model::default()
    }
}

#[test]
fn a_model_s_edges_avoid_its_captions_and_its_nodes_stand_in_their_pools() {
    for seed in 0..150 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let model = random_model(&mut rng);
        let diagram = Diagram::all_of(vec![model.clone()]).remove(0);
        for layout in [LayoutKind::Stable, LayoutKind::Columns, LayoutKind::Folded] {
            let options = LayoutOptions {
                kind: Some(layout.clone()),
                direction: if seed % 2 == 0 {
                    FlowDirection::Right
                } else {
                    FlowDirection::Down
                },
                columns: rng.bool().then_some(ColumnSource::Variants),
                aspect: 0.3 + 2.0 * rng.f64(),
                ..LayoutOptions::default()
            };
            let subject = Subject::Model(diagram.clone());
            let unplaced = diagram.unplaced_scene(&layout, &BTreeSet::new(), false);
            let scene = place(
                unplaced,
                &subject,
                &options,
                &Job::default(),
                &mut Timings::default(),
            )
            .unwrap();
            for (node, own) in scene.nodes.iter().zip(&model.nodes) {
                let caption = node.caption();
                // A caption has a blank margin, which an edge on its way to a circle may touch.
                // The stable layout's edges lean, and can cut the whole gap on the caption's left.
                let left_margin = if layout == LayoutKind::Stable {
                    7.0
                } else {
                    1.5
                };
                let letters = caption.inset(Insets::new(-left_margin, -1.5, -1.5, -1.5));
                let mut points = scene.edges.iter().flat_map(points_on);
                let crossing = points.find(|&point| letters.contains(point));
                assert_eq!(crossing, None, "seed {seed}, {layout:?}, {caption:?}");
                if layout != LayoutKind::Folded {
                    let frame = scene.frames[own.pool].rect;
                    assert!(
                        frame.contains_rect(node.rect.union(caption)),
                        "seed {seed}, {layout:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn in_every_layout_nodes_overlap_nothing_and_each_edge_joins_its_own_and_avoids_all() {
    for seed in 0..120 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let document = document(random_log(&mut rng));
        let timeline = LayoutKind::Timeline(TimelineSource::Case("1".to_owned()));
        for layout in [
            LayoutKind::Columns,
            LayoutKind::Folded,
            LayoutKind::Tree,
            timeline,
        ] {
            let mut request =
                with_layout(&random_request(document.log(), &mut rng), layout.clone());
            request.layout.columns = rng.bool().then_some(ColumnSource::Fewest);
            request.layout.aspect = 0.3 + 2.0 * rng.f64();
            request.layout.noise = rng.f64().powi(3);
            let scene = view(&document, &request).scene;
            for (index, node) in scene.nodes.iter().enumerate() {
                assert!(
                    scene.nodes[..index]
                        .iter()
                        .all(|other| !other.rect.overlaps(node.rect)),
                    "seed {seed}, {layout:?}"
                );
            }
            for edge in &scene.edges {
                for (node, end) in [
                    (edge.id.from, edge.route.curve.start()),
                    (edge.id.to, edge.route.tip),
                ] {
                    assert!(
                        scene.node(node).unwrap().rect.inset(0.01).contains(end),
                        "seed {seed}, {layout:?}"
                    );
                }
                for point in points_on(edge) {
                    // An edge crosses the corner of its own gateway's box, up to the circle.
                    let is_in = |node: &SceneNode| match node.appearance.kind {
                        NodeKind::And | NodeKind::Or | NodeKind::Xor
                            if [edge.id.from, edge.id.to].contains(&node.id) =>
                        {
                            point.distance(node.rect.center()) < node.rect.width() / 2.0 - 0.01
                        }
                        _ => node.rect.inset(-0.01).contains(point),
                    };
                    assert!(!scene.nodes.iter().any(is_in), "seed {seed}, {layout:?}");
                }
            }
        }
    }
}

#[test]
fn columns_keep_their_order_under_filters_and_hiding_shortcuts_moves_no_node() {
    for seed in 0..100 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let document = document(random_log(&mut rng));
        let whole = view(&document, &with_layout(&request(&[]), LayoutKind::Columns)).scene;
        let mut request = with_layout(
            &random_request(document.log(), &mut rng),
            LayoutKind::Columns,
        );
        let scene = view(&document, &request).scene;
        let x = |scene: &Scene, id: NodeId| scene.node(id).unwrap().rect.center().x.round() as i64;
        for (a, b) in scene
            .nodes
            .iter()
            .flat_map(|a| scene.nodes.iter().map(move |b| (a.id, b.id)))
        {
            assert_eq!(
                x(&scene, a).cmp(&x(&scene, b)),
                x(&whole, a).cmp(&x(&whole, b)),
                "seed {seed}"
            );
        }
        request.layout.hides_shortcuts = true;
        let bare = view(&document, &request).scene;
        assert_eq!(bare.nodes, scene.nodes);
        assert!(
            bare.edges.iter().eq(scene
                .edges
                .iter()
                .filter(|edge| edge.role != Some(EdgeRole::Shortcut)))
        );
    }
}

#[test]
fn a_variant_of_the_user_s_choice_becomes_the_main_column() {
    let document = document(log("9: a b d; 1: a c d"));
    let mut request = with_layout(&request(&[]), LayoutKind::Columns);
    let on_main = |request: &ViewRequest| {
        let scene = view(&document, request).scene;
        scene
            .nodes
            .iter()
            .filter(|node| node.rect.center().x == 0.0)
            .map(|node| node.appearance.name.clone())
            .collect::<Vec<String>>()
            .join(" ")
    };
    assert_eq!(on_main(&request), "Start End a b d");
    request.layout.columns = Some(ColumnSource::Custom(vec![
        ["a", "c", "d"].map(str::to_owned).into(),
    ]));
    assert_eq!(on_main(&request), "Start End a c d");
}

#[test]
fn a_folding_snakes_in_the_order_of_the_ranking() {
    let document = document(log("1: a b c d e f g h i j"));
    let mut request = with_layout(&request(&[]), LayoutKind::Folded);
    request.layout.aspect = 2.0;
    let scene = view(&document, &request).scene;
    for edge in &scene.edges {
        let [from, to] = [edge.id.from, edge.id.to].map(|id| scene.node(id).unwrap());
        let (
            LayoutSlot::Folded { row, position },
            LayoutSlot::Folded {
                row: next_row,
                position: next,
            },
        ) = (from.slot, to.slot)
        else {
            panic!("no slot")
        };
        assert!(
            next == position + 1
                && (next_row == row + 1 || (to.rect.x0 > from.rect.x0) == (row % 2 == 0))
        );
    }
    assert!(
        (1.4..3.0).contains(&scene.bounds().aspect_ratio_width()),
        "{:?}",
        scene.bounds()
    );
}
