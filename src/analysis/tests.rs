//! Tests the invariants of the stable layout on random logs and random filters.

use kurbo::{ParamCurveNearest, Point, Rect};

use super::testing::{assert_edge_avoids_nodes, document, random_request, request, view};
use super::*;
use crate::filter::testing::dropping;
use crate::graph::NodeId;
use crate::log::objects::testing::{object_log_of, random_events};
use crate::log::testing::{log, random_log};
use crate::scene::compact_names::CompactNames;
use crate::scene::shapes::{Highlight, ShapeKind, TextDetail};
use crate::scene::theme::Theme;
use crate::scene::{Scene, SceneEdge};
use crate::support::job::Job;
use crate::support::timings::Timings;

/// The logs from this seed on are object-centric.
const FIRST_OBJECT_SEED: u64 = 240;

/// Calls `check` with six views of each of many logs, of which every third flows to the right.
fn for_random_views(check: impl Fn(&[Scene], u64)) {
    for seed in 0..FIRST_OBJECT_SEED + 120 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let document = match seed {
            ..FIRST_OBJECT_SEED => document(random_log(&mut rng)),
            _ => document(object_log_of(&random_events(&mut rng))),
        };
        let requests = (0..5)
            .map(|_| random_request(document.log(), &mut rng))
            .chain([request(&[])]);
        let mut scenes = Vec::new();
        for mut request in requests {
            if seed % 3 == 0 {
                request.layout.direction = FlowDirection::Right;
            }
            scenes.push(Scene::clone(&view(&document, &request).scene));
        }
        check(&scenes, seed);
    }
}

/// Returns a box with y along the flow of its scene, and x across it.
fn along_flow(scene: &Scene, rect: Rect) -> Rect {
    match scene.direction {
        FlowDirection::Down => rect,
        FlowDirection::Right => Rect::new(rect.y0, rect.x0, rect.y1, rect.x1),
    }
}

fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items
        .iter()
        .enumerate()
        .flat_map(move |(index, a)| items[..index].iter().map(move |b| (a, b)))
}

fn boxes_of(scene: &Scene, edge: &SceneEdge) -> [Rect; 2] {
    [edge.id.from, edge.id.to].map(|id| scene.node(id).unwrap().rect)
}

fn centre_of(scene: &Scene, name: &str) -> Point {
    scene
        .nodes
        .iter()
        .find(|node| node.appearance.name == name)
        .unwrap()
        .rect
        .center()
}

#[test]
fn no_edge_is_horizontal_and_each_joins_the_borders_of_its_nodes() {
    for_random_views(|scenes, seed| {
        for (scene, edge) in scenes
            .iter()
            .flat_map(|scene| scene.edges.iter().map(move |edge| (scene, edge)))
        {
            let [from, to] = boxes_of(scene, edge);
            let source = along_flow(scene, from);
            let target = along_flow(scene, to);
            assert!(
                from == to || source.y1 < target.y0 || target.y1 < source.y0,
                "seed {seed}"
            );
            for (rect, end) in [(from, edge.route.curve.start()), (to, edge.route.tip)] {
                assert!(
                    rect.inset(0.01).contains(end) && !rect.inset(-0.01).contains(end),
                    "seed {seed}"
                );
            }
            assert!(
                (5.0..12.0).contains(&edge.route.curve.end().distance(edge.route.tip)),
                "seed {seed}"
            );
        }
    });
}

#[test]
fn nodes_and_labels_overlap_nothing() {
    for_random_views(|scenes, seed| {
        for scene in scenes {
            for (a, b) in pairs(&scene.nodes) {
                let padded = along_flow(scene, a.rect).inflate(18.0, 36.0);
                assert!(!padded.overlaps(along_flow(scene, b.rect)), "seed {seed}");
            }
            let boxes: Vec<Rect> = scene
                .nodes
                .iter()
                .map(|node| node.rect)
                .chain(scene.edges.iter().map(|edge| edge.route.label))
                .collect();
            assert!(
                pairs(&boxes).all(|(a, b)| !a.inset(-0.1).overlaps(*b)),
                "seed {seed}"
            );
        }
    });
}

#[test]
fn edges_avoid_nodes_and_pass_their_own_labels() {
    for_random_views(|scenes, seed| {
        for (scene, edge) in scenes
            .iter()
            .flat_map(|scene| scene.edges.iter().map(move |edge| (scene, edge)))
        {
            let curve = &edge.route.curve;
            let label = edge.route.label;
            assert_edge_avoids_nodes(scene, edge, seed);
            let nearest = curve
                .pieces()
                .map(|piece| piece.nearest(label.center(), 0.01).distance_sq.sqrt())
                .fold(f64::MAX, f64::min);
            assert!(
                label.width() == 0.0 || nearest <= label.width() / 2.0 + 8.0,
                "seed {seed}: {nearest}"
            );
        }
    });
}

#[test]
fn no_two_nodes_swap_places_between_views() {
    for_random_views(|scenes, seed| {
        for (one, other) in pairs(scenes) {
            let rect = |scene: &Scene, id: NodeId| along_flow(scene, scene.node(id).unwrap().rect);
            let centre = |scene: &Scene, id: NodeId| rect(scene, id).center();
            let mut shared: Vec<NodeId> = one.nodes.iter().map(|node| node.id).collect();
            shared.retain(|&id| other.node(id).is_some());
            for (&a, &b) in pairs(&shared) {
                let before = centre(one, a) - centre(one, b);
                let after = centre(other, a) - centre(other, b);
                assert!(before.y * after.y >= 0.0, "seed {seed}");
                assert!(
                    before.y != 0.0 || after.y != 0.0 || before.x * after.x > 0.0,
                    "seed {seed}"
                );
                let is_wholly_left = |scene: &Scene, left: NodeId, right: NodeId| {
                    rect(scene, left).x1 < rect(scene, right).x0
                };
                assert!(
                    !(is_wholly_left(one, a, b) && is_wholly_left(other, b, a)),
                    "seed {seed}"
                );
                assert!(
                    !(is_wholly_left(one, b, a) && is_wholly_left(other, a, b)),
                    "seed {seed}"
                );
            }
        }
    });
}

#[test]
fn a_rare_path_that_is_not_drawn_does_not_keep_two_activities_in_different_rows() {
    let document = document(log("50: a b d; 40: a c d; 1: a b c d"));
    let y_difference = |paths: f32| {
        let mut request = request(&[]);
        request.sliders.paths = Some(paths);
        let scene = view(&document, &request).scene;
        centre_of(&scene, "c").y - centre_of(&scene, "b").y
    };
    assert_eq!(y_difference(0.0), 0.0);
    assert!(y_difference(100.0) > 0.0);
}

#[test]
fn the_same_view_is_the_same_drawing_whatever_came_before() {
    for seed in 0..100 {
        let [used, fresh] =
            [(); 2].map(|()| document(random_log(&mut fastrand::Rng::with_seed(seed))));
        let mut rng = fastrand::Rng::with_seed(seed);
        view(&used, &random_request(used.log(), &mut rng));
        let request = random_request(used.log(), &mut rng);
        assert_eq!(
            view(&used, &request).scene,
            view(&fresh, &request).scene,
            "seed {seed}"
        );
    }
}

#[test]
fn from_left_to_right_the_main_path_is_horizontal_and_the_boxes_keep_their_sizes() {
    let document = document(log("9: a b c; 4: a x c; 1: a b a c"));
    let mut request = request(&[]);
    let down = view(&document, &request).scene;
    request.layout.direction = FlowDirection::Right;
    let right = view(&document, &request).scene;
    let line = ["Start", "a", "b", "c", "End"].map(|name| centre_of(&right, name));
    assert!(line.iter().all(|centre| centre.y == 0.0), "{line:?}");
    assert!(line.is_sorted_by(|a, b| a.x < b.x), "{line:?}");
    for (one, other) in down.nodes.iter().zip(&right.nodes) {
        assert_eq!(one.rect.size(), other.rect.size());
    }
}

#[test]
fn the_main_path_is_one_straight_line_at_zero() {
    let document = document(log(
        "9: a b c d; 4: a x c d; 3: a b y z d; 2: a d; 1: a b c b c d",
    ));
    let scene = view(&document, &request(&[])).scene;
    let line = ["Start", "a", "b", "c", "d", "End"].map(|name| centre_of(&scene, name));
    assert!(
        line.iter().all(|centre| centre.x == 0.0) && line.is_sorted_by(|a, b| a.y < b.y),
        "{line:?}"
    );
    let is_main = |edge: &&SceneEdge| {
        line.windows(2)
            .any(|pair| boxes_of(&scene, edge).map(|rect| rect.center()) == pair)
    };
    let main_edges: Vec<&SceneEdge> = scene.edges.iter().filter(is_main).collect();
    assert_eq!(main_edges.len(), 5);
    assert!(
        main_edges
            .iter()
            .flat_map(|edge| edge.route.curve.points())
            .all(|point| point.x == 0.0)
    );
}

#[test]
fn an_edge_within_a_rank_gets_an_extra_row_the_same_way_in_both_directions() {
    let document = document(log("30: a b z; 20: a c z; 2: a b x c z; 1: a c y b z"));
    for filters in [
        vec![dropping("x")],
        vec![dropping("y")],
        vec![dropping("x"), dropping("y")],
    ] {
        let scene = view(&document, &request(&filters)).scene;
        assert!(
            centre_of(&scene, "b").y < centre_of(&scene, "c").y,
            "{filters:?}"
        );
    }
}

#[test]
fn a_cancelled_job_gives_no_view() {
    let job = Job::default();
    job.cancel();
    let outcome = document(log("1: a b")).view(&request(&[]), &job, &mut Timings::default());
    assert!(matches!(outcome, Err(RequestError::Cancelled(_))));
}

#[test]
fn zooming_out_drops_the_figures_then_shortens_the_names_and_keeps_them_apart() {
    let names = [
        "Analyze_Request_for_Quotation",
        "Amend_Request_for_Quotation",
        "Pay",
    ];
    let document = document(log(&format!("7: {}", names.join(" "))));
    let scene = view(&document, &request(&[])).scene;
    let texts_at = |zoom: f64| -> Vec<String> {
        let compact = CompactNames::new(&scene, zoom, &|_| 0.55);
        let detail = TextDetail::NamesOnly(&compact);
        let mut texts = vec![String::new(); scene.nodes.len()];
        for shape in scene.shapes(Theme::Light.palette(), Highlight::default(), detail) {
            if let ShapeKind::Text {
                centre, text, font, ..
            } = shape.kind
            {
                let node = scene
                    .nodes
                    .iter()
                    .position(|node| node.rect.contains(centre));
                let rect = scene.nodes[node.unwrap()].rect;
                assert!(
                    0.55 * font.size * text.len() as f64 <= rect.width(),
                    "{text}"
                );
                assert!(font.size * zoom >= 5.0, "{text} at {zoom}");
                texts[node.unwrap()] += &text;
            }
        }
        texts.split_off(NodeId::TERMINALS)
    };
    assert_eq!(texts_at(0.54), [names[1], names[0], names[2]]);
    let short = texts_at(0.25);
    assert!(
        short[0].starts_with("Am") && short[1].starts_with("An"),
        "{short:?}"
    );
    assert!(short[0].len() < 20 && short[2] == "Pay", "{short:?}");
}
