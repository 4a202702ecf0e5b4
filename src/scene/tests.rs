//! Tests transitions and exports on the scenes of a small log.

use std::sync::Arc;

use kurbo::Point;
use resvg::tiny_skia::Pixmap;

use super::comparison::PaneScene;
use super::picture::Picture;
use super::theme::Theme;
use super::transition::SceneTransition;
use super::transition::TransitionPhase::{self, FadeIn, FadeOut, Move};
use super::*;
use crate::analysis::ViewRequest;
use crate::analysis::testing::{document, request, view};
use crate::filter::Filter;
use crate::filter::testing::{dropping, with};
use crate::log::testing::{log, log_of};

fn scene_with(filters: &[Filter]) -> Arc<Scene> {
    let document = document(log("9: a b c; 4: a x c; 2: a b y c"));
    view(&document, &request(filters)).scene
}

fn pane_of(scene: Arc<Scene>) -> PaneScene {
    ViewRequest::default().caption(String::new(), None, scene)
}

fn node_named<'a>(scene: &'a Scene, name: &str) -> Option<&'a SceneNode> {
    scene.nodes.iter().find(|node| node.appearance.name == name)
}

fn opacity_of(scene: &Scene, name: &str) -> f32 {
    node_named(scene, name).map_or(0.0, |node| node.opacity)
}

fn y_of_end(scene: &Scene) -> f64 {
    scene.nodes[NodeId::END.index()].rect.y0
}

struct TransitionSnapshot {
    phase: TransitionPhase,
    scene: Scene,
}

/// Plays a transition, and takes a snapshot every hundredth of a second.
fn play(from: &Scene, to: &Arc<Scene>) -> Vec<TransitionSnapshot> {
    let mut transition = SceneTransition::new(from, Arc::clone(to));
    let mut snapshots = Vec::new();
    while let Some(phase) = transition.phase() {
        let scene = transition.frame();
        snapshots.push(TransitionSnapshot { phase, scene });
        transition.advance(0.01);
    }
    snapshots
}

fn phases_between(from: &Scene, to: &Arc<Scene>) -> Vec<TransitionPhase> {
    let mut phases: Vec<_> = play(from, to)
        .iter()
        .map(|snapshot| snapshot.phase)
        .collect();
    phases.dedup();
    phases
}

fn assert_edges_touch_their_nodes(scene: &Scene) {
    let box_of = |id: NodeId| scene.node(id).unwrap().rect.inset(0.01);
    for edge in &scene.edges {
        assert!(box_of(edge.id.from).contains(edge.route.curve.start()));
        assert!(box_of(edge.id.to).contains(edge.route.tip));
    }
}

#[test]
fn what_leaves_fades_then_what_stays_moves_then_what_is_new_appears() {
    let from = scene_with(&[with("x")]);
    let to = scene_with(&[with("y")]);
    let snapshots = play(&from, &to);
    assert!((69..=71).contains(&snapshots.len()));
    for TransitionSnapshot { phase, scene } in &snapshots {
        match phase {
            FadeOut => {
                assert_eq!(opacity_of(scene, "y"), 0.0);
                assert_eq!(y_of_end(scene), y_of_end(&from));
            }
            Move => {
                assert_eq!(opacity_of(scene, "x"), 0.0);
                assert_eq!(opacity_of(scene, "y"), 0.0);
            }
            FadeIn => {
                assert_eq!(opacity_of(scene, "x"), 0.0);
                assert_eq!(y_of_end(scene), y_of_end(&to));
            }
        }
        assert_edges_touch_their_nodes(scene);
    }

    // Each change is gradual.
    let scenes = || snapshots.iter().map(|snapshot| &snapshot.scene);
    assert!(
        scenes()
            .map(y_of_end)
            .any(|y| y_of_end(&from) < y && y < y_of_end(&to))
    );
    assert!(scenes().any(|scene| (0.4..0.6).contains(&opacity_of(scene, "x"))));
    assert!(scenes().any(|scene| (0.4..0.6).contains(&opacity_of(scene, "y"))));
}

#[test]
fn an_empty_phase_takes_no_time() {
    let whole = scene_with(&[]);
    let part = scene_with(&[with("x")]);
    assert_eq!(phases_between(&whole, &part), [FadeOut, Move]);
    assert_eq!(phases_between(&part, &whole), [Move, FadeIn]);
    assert_eq!(phases_between(&whole, &whole), []);
}

#[test]
fn a_transition_that_interrupts_another_starts_from_what_is_on_screen() {
    let first = scene_with(&[]);
    let second = scene_with(&[with("x")]);
    let third = scene_with(&[dropping("b")]);
    for snapshot in play(&first, &second) {
        let on_screen = snapshot.scene;
        let next = SceneTransition::new(&on_screen, Arc::clone(&third)).frame();
        assert_eq!(next.nodes, on_screen.nodes);
        assert_eq!(next.edges.len(), on_screen.edges.len());
        for (next_edge, edge) in next.edges.iter().zip(&on_screen.edges) {
            assert_eq!(next_edge.route.label, edge.route.label);
            assert_eq!(next_edge.opacity, edge.opacity);
        }
    }
}

#[test]
fn names_stay_text_in_an_svg() {
    let names = ["R&D <new>", "]]></text>", "Say \"hi\"", "bell\u{7}ring"];
    let log = log_of([names.map(str::to_owned).to_vec()].into_iter());
    let pane = pane_of(view(&document(log), &request(&[])).scene);
    let svg = svg::write(&Picture::of_map(&pane, Theme::Light.palette()));
    let tree = resvg::usvg::roxmltree::Document::parse(&svg).unwrap();
    let texts: Vec<&str> = tree
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text())
        .collect();
    for name in ["R&D <new>", "]]></text>", "Say \"hi\"", "bell ring"] {
        assert!(texts.contains(&name), "{name} in {texts:?}");
    }
}

const PNG_SCALE: f64 = 2.0;

/// Returns the positions in the picture of the pixels whose red channel passes the test.
fn find_pixels(png: &Pixmap, picture: &Picture<'_>, test: impl Fn(u8) -> bool) -> Vec<Point> {
    let mut positions = Vec::new();
    for y in 0..png.height() {
        for x in 0..png.width() {
            if test(png.pixel(x, y).unwrap().red()) {
                let offset = kurbo::Vec2::new(f64::from(x), f64::from(y)) / PNG_SCALE;
                positions.push(picture.frame.origin() + offset);
            }
        }
    }
    positions
}

#[test]
fn a_png_has_its_text_and_an_even_margin() {
    let pane = pane_of(scene_with(&[]));
    let picture = Picture::of_map(&pane, Theme::Light.palette());
    let png = Pixmap::decode_png(&png::write(&picture, PNG_SCALE).unwrap()).unwrap();
    assert_eq!(f64::from(png.width()), picture.frame.width() * PNG_SCALE);
    assert_eq!(f64::from(png.height()), picture.frame.height() * PNG_SCALE);

    let painted = find_pixels(&png, &picture, |red| red < 250);
    let content = bounding_box(painted.iter().map(|&point| Rect::from_points(point, point)));
    let margins = picture.frame - content;
    for margin in [margins.x0, margins.y0, margins.x1, margins.y1] {
        assert!((14.0..20.0).contains(&margin), "{margins:?}");
    }

    // The darkest box has white text, and nothing else in it is white.
    let darkest = node_named(&pane.scene, "a").unwrap().rect.inset(-4.0);
    let white = find_pixels(&png, &picture, |red| red > 240);
    assert!(
        white
            .iter()
            .filter(|&&point| darkest.contains(point))
            .count()
            > 50
    );
}

#[test]
fn a_png_that_would_be_too_large_is_refused_with_a_scale_that_fits() {
    let pane = pane_of(scene_with(&[]));
    let picture = Picture::of_map(&pane, Theme::Dark.palette());
    let Err(png::PngError::TooLarge { max_scale, .. }) = png::write(&picture, 1e4) else {
        panic!("it was painted")
    };
    assert!((240e6..250e6).contains(&(picture.frame.area() * max_scale * max_scale)));
}
