use std::sync::Arc;

use super::picture::Picture;
use super::theme::Theme;
use super::transition::{SceneTransition, TransitionPhase};
use super::*;
use crate::analysis::ViewRequest;
use crate::analysis::testing::{document, request, view};
use crate::filter::Filter;
use crate::filter::testing::{dropping, with};
use crate::log::testing::{log, log_of};

fn scenes<const N: usize>(filters: [&[Filter]; N]) -> [Arc<Scene>; N] {
    let document = document(log("9: a b c; 4: a x c; 2: a b y c"));
    filters.map(|filters| view(&document, &request(filters)).scene)
}

/// The phase and the frame at every hundredth of a second.
fn film(mut transition: SceneTransition) -> Vec<(TransitionPhase, Scene)> {
    let frame = || {
        let frame = transition.phase().map(|phase| (phase, transition.frame()));
        transition.advance(0.01);
        frame
    };
    std::iter::from_fn(frame).collect()
}

fn opacity_of(scene: &Scene, name: &str) -> f32 {
    scene
        .nodes
        .iter()
        .find(|node| node.appearance.name == name)
        .map_or(0.0, |node| node.opacity)
}

#[test]
fn what_leaves_fades_then_what_stays_moves_then_what_is_new_appears() {
    let [from, to] = scenes([&[with("x")], &[with("y")]]);
    let film = film(SceneTransition::new(&from, Arc::clone(&to)));
    assert!((69..=71).contains(&film.len()));
    let end_of = |scene: &Scene| scene.nodes[NodeId::END.index()].rect.y0;
    for (phase, frame) in &film {
        let (x, y, end) = (
            opacity_of(frame, "x"),
            opacity_of(frame, "y"),
            end_of(frame),
        );
        match phase {
            TransitionPhase::FadeOut => assert_eq!((y, end), (0.0, end_of(&from))),
            TransitionPhase::Move => assert_eq!((x, y), (0.0, 0.0)),
            TransitionPhase::FadeIn => assert_eq!((x, end), (0.0, end_of(&to))),
        }
        for edge in &frame.edges {
            let [source, target] = [edge.id.from, edge.id.to]
                .map(|id| frame.nodes[frame.node_index(id).unwrap()].rect.inset(0.01));
            assert!(source.contains(edge.route.curve.start()) && target.contains(edge.route.tip));
        }
    }
    assert!(
        film.iter()
            .any(|(_, frame)| end_of(&from) < end_of(frame) && end_of(frame) < end_of(&to))
    );
    assert!(
        film.iter()
            .any(|(_, frame)| (0.4..0.6).contains(&opacity_of(frame, "x")))
    );
    assert!(
        film.iter()
            .any(|(_, frame)| (0.4..0.6).contains(&opacity_of(frame, "y")))
    );
}

#[test]
fn an_empty_phase_takes_no_time() {
    let [whole, part] = scenes([&[], &[with("x")]]);
    let phases = |from: &Scene, to: &Arc<Scene>| {
        let mut phases: Vec<TransitionPhase> = film(SceneTransition::new(from, Arc::clone(to)))
            .into_iter()
            .map(|(phase, _)| phase)
            .collect();
        phases.dedup();
        phases
    };
    assert_eq!(
        phases(&whole, &part),
        [TransitionPhase::FadeOut, TransitionPhase::Move]
    );
    assert_eq!(
        phases(&part, &whole),
        [TransitionPhase::Move, TransitionPhase::FadeIn]
    );
    assert_eq!(phases(&whole, &whole), []);
}

#[test]
fn a_change_in_mid_flight_starts_from_what_is_on_screen() {
    let [first, second, third] = scenes([&[], &[with("x")], &[dropping("b")]]);
    for (_, on_screen) in film(SceneTransition::new(&first, second)) {
        let next = SceneTransition::new(&on_screen, Arc::clone(&third)).frame();
        assert_eq!(next.nodes, on_screen.nodes);
        assert!(
            next.edges
                .iter()
                .map(|edge| (edge.route.label, edge.opacity))
                .eq(on_screen
                    .edges
                    .iter()
                    .map(|edge| (edge.route.label, edge.opacity)))
        );
    }
}

#[test]
fn names_stay_text_in_an_svg() {
    let names = ["R&D <new>", "]]></text>", "Say \"hi\"", "bell\u{7}ring"];
    let scene = view(
        &document(log_of([names.map(str::to_owned).to_vec()].into_iter())),
        &request(&[]),
    )
    .scene;
    let pane = ViewRequest::default().caption(None, scene.clone());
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

#[test]
fn a_png_has_its_text_and_an_even_margin() {
    let [scene] = scenes([&[]]);
    let pane = ViewRequest::default().caption(None, scene.clone());
    let picture = Picture::of_map(&pane, Theme::Light.palette());
    let pixels = resvg::tiny_skia::Pixmap::decode_png(&png::write(&picture, 2.0).unwrap()).unwrap();
    let (width, height) = (pixels.width(), pixels.height());
    assert_eq!(
        [width, height].map(f64::from),
        [picture.frame.width() * 2.0, picture.frame.height() * 2.0]
    );
    let all = (0..height).flat_map(|y| (0..width).map(move |x| (x, y)));
    let red = |(x, y): (u32, u32)| pixels.pixel(x, y).unwrap().red();
    let to_map =
        |(x, y): (u32, u32)| picture.frame.origin() + (f64::from(x) / 2.0, f64::from(y) / 2.0);
    let ink = all
        .clone()
        .filter(|&at| red(at) < 250)
        .map(|at| Rect::from_points(to_map(at), to_map(at)))
        .reduce(|a, b| a.union(b))
        .unwrap();
    let margins = picture.frame - ink;
    assert!(
        [margins.x0, margins.y0, margins.x1, margins.y1]
            .iter()
            .all(|margin| (14.0..20.0).contains(margin)),
        "{margins:?}"
    );
    // The darkest box has white text, and nothing else in it is white.
    let darkest = scene
        .nodes
        .iter()
        .find(|node| node.appearance.name == "a")
        .unwrap()
        .rect
        .inset(-4.0);
    assert!(
        all.filter(|&at| darkest.contains(to_map(at)) && red(at) > 240)
            .count()
            > 50
    );
}

#[test]
fn a_png_that_would_be_too_large_is_refused_with_a_scale_that_fits() {
    let [scene] = scenes([&[]]);
    let pane = ViewRequest::default().caption(None, scene.clone());
    let picture = Picture::of_map(&pane, Theme::Dark.palette());
    let Err(png::PngError::TooLarge { fitting, .. }) = png::write(&picture, 1e4) else {
        panic!("it was painted")
    };
    assert!((240e6..250e6).contains(&(picture.frame.area() * fitting * fitting)));
}
