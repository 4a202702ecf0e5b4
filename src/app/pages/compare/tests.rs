use egui::{Key, Modifiers};

use crate::app::shell::LaunchOptions;
use crate::app::shell::testing::Window;

/// A path of five activities beside one of three, with the same first and last.
fn two_paths() -> Window {
    Window::launch(|folder| {
        let write = |activities: &str| {
            let path = folder.join(format!("{activities}.csv"));
            let rows: String = activities
                .chars()
                .map(|activity| format!("1,{activity}\n"))
                .collect();
            std::fs::write(&path, format!("case,activity\n{rows}")).unwrap();
            path
        };
        LaunchOptions {
            files: vec![write("abcde"), write("axe")],
            ..LaunchOptions::default()
        }
    })
}

/// Says for every link whether it is aligned.
fn links(window: &Window) -> Vec<bool> {
    window
        .comparison()
        .comparison
        .result()
        .unwrap()
        .comparison
        .scene
        .links
        .iter()
        .map(|link| link.is_aligned)
        .collect()
}

/// Returns how far a node is below the middle of its pane, in the map's points.
fn below_middle(window: &Window, pane: usize, name: &str) -> f64 {
    let panes = &window.comparison().panes;
    let node = panes.scenes[pane]
        .target()
        .nodes
        .iter()
        .find(|node| node.appearance.name == name)
        .unwrap();
    node.rect.center().y
        - panes
            .cameras
            .camera(pane)
            .unwrap()
            .centre(window.rect_of("Pane 1").size())
            .y
}

#[test]
fn two_clicks_add_a_link_which_delete_removes_and_undo_brings_back() {
    let mut window = two_paths();
    assert_eq!(links(&window), [true; 2]);
    window.click_at("d: 1");
    assert!(window.shows("to link it with “d”"));
    window.click_at("x: 1");
    assert_eq!(links(&window), [true; 3]);
    assert!((window.centre_of("d: 1").y - window.centre_of("x: 1").y).abs() < 0.5);

    window.press(Modifiers::NONE, Key::Delete);
    window.settle();
    assert_eq!(links(&window).len(), 2);
    window.press(Modifiers::COMMAND, Key::Z);
    window.settle();
    assert_eq!(links(&window).len(), 3);
}

#[test]
fn each_alignment_places_the_short_path_in_its_own_way_and_moves_there() {
    let mut window = two_paths();
    let beside = |window: &Window| {
        let x = below_middle(window, 1, "x");
        ["b", "c", "d"]
            .into_iter()
            .find(|name| (below_middle(window, 0, name) - x).abs() < 10.0)
    };
    assert_eq!(beside(&window), Some("c"));
    window.click("Gaps");
    assert_eq!(
        (beside(&window), links(&window)),
        (Some("b"), vec![true, true])
    );
    window.click("Merged");
    assert_eq!(links(&window), [true, true]);
    window.click_and_wait("None");
    assert!(window.comparison().panes.scenes[1].phase().is_some());
    assert_eq!(links(&window), [true, false]);
}

#[test]
fn adaptive_scrolling_brings_linked_nodes_through_the_middle_together_whichever_pane_leads() {
    let mut window = two_paths();
    window.click("Adaptive");
    for (leader, name) in [(0, "e"), (1, "a"), (1, "e"), (0, "a")] {
        let points = below_middle(&window, leader, name)
            * window
                .comparison()
                .panes
                .cameras
                .camera(leader)
                .unwrap()
                .zoom;
        window.turn_wheel(
            window.centre_of(&format!("Pane {}", leader + 1)),
            -points as f32,
            Modifiers::NONE,
        );
        window.settle();
        let left = [0, 1].map(|pane| below_middle(&window, pane, name));
        assert!(left.iter().all(|left| left.abs() < 1.0), "{name}: {left:?}");
    }
}

#[test]
fn panes_scroll_alike_unless_they_are_independent() {
    let mut window = two_paths();
    let moves = |window: &mut Window| {
        let before = [0, 1].map(|pane| below_middle(window, pane, "a"));
        window.turn_wheel(window.centre_of("Pane 1"), -60.0, Modifiers::NONE);
        [0, 1].map(|pane| below_middle(window, pane, "a") < before[pane] - 10.0)
    };
    assert_eq!(moves(&mut window), [true, true]);
    window.click("Independent");
    assert_eq!(moves(&mut window), [true, false]);
}

#[test]
fn a_log_is_split_by_an_attribute_and_its_differences_are_listed() {
    let mut window = Window::with_log();
    window.click("Compare with…");
    window.click_containing("Split by attribute");
    window.click("Split by region");
    assert!(window.shows("region = North") && window.shows("region = South"));
    assert!(window.shows("b: 5") && window.shows("c: 3") && window.shows("−100"));
}
