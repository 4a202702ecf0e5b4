use egui::{Key, Modifiers};

use crate::analysis::{FlowDirection, LayoutKind, LayoutOptions, ViewRequest};
use crate::app::shell::LaunchOptions;
use crate::app::shell::testing::Window;
use crate::app::state::Notice;
use crate::filter::Filter;

/// A path of five activities beside one of three, with the same first and last.
fn two_paths() -> Window {
    paths(["abcde", "axe"])
}

/// Compares two logs of one case each, whose activities are these letters.
fn paths(activities: [&str; 2]) -> Window {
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
            files: activities.map(write).into(),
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
fn plain_clicks_show_both_sides_figures_and_make_no_link() {
    let mut window = two_paths();
    window.click_at("d: 1");
    assert!(window.shows("Left: 1 of 1 case") && window.shows("Right: nothing is linked to it"));
    window.click_at("x: 1");
    assert!(window.shows("Left: nothing is linked to it"));
    assert_eq!(links(&window).len(), 2);
    window.press(Modifiers::NONE, Key::Escape);
    assert!(!window.shows("nothing is linked to it"));
}

#[test]
fn a_click_with_ctrl_links_the_selected_node() {
    let mut window = two_paths();
    window.click_at("x: 1");
    window.click_at_holding("b: 1", Modifiers::COMMAND);
    assert!(window.shows("“b”") && window.shows("is linked with “x”"));
    assert_eq!(links(&window).len(), 3);
}

#[test]
fn link_to_adds_a_link_which_delete_removes_and_undo_brings_back() {
    let mut window = two_paths();
    assert_eq!(links(&window), [true; 2]);
    window.click_at("d: 1");
    window.click("Link to…");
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
fn keys_in_a_dialog_or_a_menu_leave_the_selected_link_alone() {
    let mut window = two_paths();
    window.click_at("x: 1");
    window.click_at_holding("b: 1", Modifiers::COMMAND);
    let open_help = |window: &mut Window| window.press(Modifiers::NONE, Key::F1);
    let open_menu = |window: &mut Window| window.click("Layout");
    for open in [open_help, open_menu] {
        open(&mut window);
        for key in [Key::Delete, Key::Backspace, Key::Escape] {
            window.press(Modifiers::NONE, key);
            window.settle();
            assert_eq!(links(&window).len(), 3, "{key:?}");
            assert!(window.shows("is linked with “x”"), "{key:?}");
        }
    }
    window.press(Modifiers::NONE, Key::Delete);
    window.settle();
    assert_eq!(links(&window).len(), 2);
}

#[test]
fn a_click_anywhere_on_a_link_selects_it() {
    let mut window = two_paths();
    let left = window.rect_of("Pane 1");
    let right = window.rect_of("Pane 2");
    let zoom = window.comparison().panes.cameras.camera(0).unwrap().zoom;
    let y = left.center().y + (zoom * below_middle(&window, 0, "e")) as f32;
    for x in [
        left.right() - 30.0,
        left.right() - 77.0,
        right.left() + 41.0,
    ] {
        window.click_point(egui::pos2(x, y));
        assert!(window.shows("is linked with “e”"), "at {x}");
        window.press(Modifiers::NONE, Key::Escape);
    }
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
            Modifiers::SHIFT,
        );
        window.settle();
        let offsets = [0, 1].map(|pane| below_middle(&window, pane, name));
        assert!(
            offsets.iter().all(|offset| offset.abs() < 1.0),
            "{name}: {offsets:?}"
        );
    }
}

#[test]
fn a_change_of_the_scroll_mode_keeps_the_place_in_both_panes() {
    let mut window = paths(["pqrstuvwxyz", "abcdefghijklmnopqrstuvwxyz"]);
    let places = |window: &Window| [0, 1].map(|pane| below_middle(window, pane, "t"));
    let before = places(&window);
    for mode in ["Adaptive", "Independent", "Adaptive", "Coupled"] {
        window.click(mode);
        window.settle();
        for (now, before) in places(&window).into_iter().zip(before) {
            assert!((now - before).abs() < 40.0, "{mode}: {before} to {now}");
        }
    }
}

#[test]
fn the_alignment_comes_back_after_adaptive_scrolling() {
    let mut window = two_paths();
    window.click("Adaptive");
    assert_eq!(links(&window), [true, false]);
    window.click("Coupled");
    assert_eq!(links(&window), [true, true]);
}

#[test]
fn panes_scroll_alike_unless_they_are_independent() {
    let mut window = two_paths();
    let moves = |window: &mut Window| {
        let before = [0, 1].map(|pane| below_middle(window, pane, "a"));
        window.turn_wheel(window.centre_of("Pane 1"), -60.0, Modifiers::SHIFT);
        [0, 1].map(|pane| below_middle(window, pane, "a") < before[pane] - 10.0)
    };
    assert_eq!(moves(&mut window), [true, true]);
    window.click("Independent");
    assert_eq!(moves(&mut window), [true, false]);
}

#[test]
fn a_log_is_split_by_an_attribute_and_its_differences_are_listed() {
    let window = split_by_region();
    assert!(window.shows("region = North") && window.shows("region = South"));
    assert!(window.shows("b: 5") && window.shows("c: 3") && window.shows("−100"));
}

#[test]
fn the_wheel_zooms_as_on_the_map() {
    let mut window = two_paths();
    let zoom = |window: &Window| window.comparison().panes.cameras.camera(1).unwrap().zoom;
    let before = zoom(&window);
    window.turn_wheel(window.centre_of("Pane 1"), -120.0, Modifiers::NONE);
    assert!(zoom(&window) < 0.9 * before);
}

#[test]
fn adaptive_scrolling_past_the_end_leaves_a_node_in_each_pane() {
    let mut window = two_paths();
    window.click("Adaptive");
    for points in [-5_000.0, 9_000.0] {
        window.turn_wheel(window.centre_of("Pane 1"), points, Modifiers::SHIFT);
        window.settle();
        assert!(nodes_in_sight(&window).iter().all(|&count| count > 0));
    }
}

fn nodes_in_sight(window: &Window) -> Vec<usize> {
    let panes = &window.comparison().panes;
    let area = egui::Rect::from_min_size(egui::Pos2::ZERO, panes.cameras.viewport());
    let count_in = |pane: usize| {
        let camera = panes.cameras.camera(pane).unwrap();
        let nodes = panes.scenes[pane].target().nodes.iter();
        nodes
            .filter(|node| area.contains(camera.to_screen(node.rect.center())))
            .count()
    };
    (0..panes.scenes.len()).map(count_in).collect()
}

#[test]
fn a_side_that_starts_far_down_is_in_sight_when_a_comparison_opens() {
    let mut window = paths(["abcdefghijklmnopqrstuvwxyz", "vwxyz"]);
    assert!(nodes_in_sight(&window).iter().all(|&count| count >= 5));
    window.click("Merged");
    assert!(nodes_in_sight(&window).iter().all(|&count| count >= 5));
}

#[test]
fn a_comparison_does_not_open_past_the_end_of_its_maps() {
    let window = paths(["abcdefghijklmnopqrstuvwxyz", "uvwxyz"]);
    let panes = &window.comparison().panes;
    let camera = panes.cameras.camera(0).unwrap();
    let map = camera.rect_to_screen(panes.scenes[0].target().bounds());
    assert!(map.bottom() > 0.9 * panes.cameras.viewport().y);
    assert_eq!(nodes_in_sight(&window)[1], 8);
}

#[test]
fn the_selection_stays_in_sight_when_the_maps_are_laid_out_afresh() {
    let mut window = paths(["abcdefghijklmnopqrstuvwxy", "abcdefghijklmnopqrstuvwxz"]);
    for _ in 0..10 {
        window.turn_wheel(window.centre_of("Pane 1"), -500.0, Modifiers::SHIFT);
    }
    window.settle();
    window.click_at("y: 1");
    let is_in_sight = |window: &Window| {
        let panes = &window.comparison().panes;
        let mut nodes = panes.scenes[0].target().nodes.iter();
        let node = nodes.find(|node| node.appearance.name == "y").unwrap();
        let on_screen = panes.cameras.camera(0).unwrap().rect_to_screen(node.rect);
        egui::Rect::from_min_size(egui::Pos2::ZERO, panes.cameras.viewport())
            .contains_rect(on_screen)
    };
    for choice in ["One map", "Stretch", "Merged", "Layout", "Left to right"] {
        window.click(choice);
        window.settle();
        assert!(is_in_sight(&window), "{choice}");
    }
}

#[test]
fn panes_that_flow_to_the_right_are_stacked_and_aligned() {
    let mut window = two_paths();
    window.click("Layout");
    window.click("Left to right");
    assert!(window.rect_of("Pane 1").bottom() < window.rect_of("Pane 2").top());
    assert_eq!(links(&window), [true; 2]);
    assert!((window.centre_of("c: 1").x - window.centre_of("x: 1").x).abs() < 20.0);
}

fn split_by_region() -> Window {
    let mut window = Window::with_log();
    window.click("Compare with…");
    window.click_containing("Split by attribute");
    window.click("Split by region");
    window
}

#[test]
fn two_views_of_one_log_show_a_link_on_hover_and_all_on_request() {
    let mut window = split_by_region();
    let drawn = |window: &Window| window.comparison().panes.links.group_count();
    assert_eq!(drawn(&window), 0);
    window.harness.hover_at(window.centre_of("a: 5"));
    window.harness.run_steps(3);
    assert_eq!(drawn(&window), 1);
    window.click("Show all links");
    assert_eq!(drawn(&window), 2);
}

#[test]
fn each_side_s_cases_stand_above_its_pane() {
    let window = split_by_region();
    for (cases, pane) in [("5", "Pane 1"), ("3", "Pane 2")] {
        let figure = window.rect_of(cases);
        let pane = window.rect_of(pane);
        assert!(figure.bottom() <= pane.top() && pane.x_range().contains(figure.center().x));
    }
}

#[test]
fn one_map_takes_the_place_of_both_panes() {
    let mut window = split_by_region();
    window.click("One map");
    assert!(!window.shows("Pane 2"));
    assert!(window.shows("From a to b, 100") && window.shows("From a to c, 0"));
    window.click("Stretch");
    assert!(window.shows("Pane 2"));
}

#[test]
fn statistics_show_either_side() {
    let mut window = split_by_region();
    window.click("Statistics");
    assert!(window.shows("2023-03-01") && !window.shows("2024-03-03"));
    window.click("Right: region = South");
    assert!(window.shows("2024-03-03") && !window.shows("2023-03-01"));
    window.click("The Map tab");
    assert!(window.shows("2023-03-01") && window.shows("2024-03-03"));
}

#[test]
fn why_these_cases_compares_a_filter_with_the_rest() {
    let mut window = Window::launch(|folder| {
        let path = folder.join("claims.csv");
        let row = |case: u32| match case % 2 {
            0 => format!("{case},open,fax\n{case},reject,fax\n"),
            _ => format!("{case},open,web\n"),
        };
        let rows = String::from_iter((0..40).map(row));
        std::fs::write(&path, format!("case,activity,channel\n{rows}")).unwrap();
        let activity = "reject".to_owned();
        LaunchOptions {
            files: vec![path],
            view: ViewRequest::default().narrowed(Filter::With { activity }),
            ..LaunchOptions::default()
        }
    });
    window.click("Why these cases?");
    assert!(window.shows("channel = fax") && window.shows("left +100.0 pp *"));
    assert!(window.comparison().comparison.request().shows_differences);
}

#[test]
fn a_new_log_closes_the_comparison_after_asking_about_it() {
    let mut window = split_by_region();
    window.click("Gaps");
    window.click("File");
    window.click_containing("Open the sample");
    assert!(window.shows("The comparison of orders.csv"));
    window.click("Don't save");
    window.click("Compare");
    assert!(!window.shows("Pane 2"));
}

#[test]
fn a_menu_stays_open_when_a_notice_goes_away() {
    let mut window = two_paths();
    window.post(Notice::success("Saved"));
    window.click("Layout");
    assert!(window.shows("Saved") && window.shows("Left to right"));
    window.harness.run_steps(600);
    assert!(!window.shows("Saved") && window.shows("Left to right"));
}

#[test]
fn a_model_opens_in_the_layout_that_the_command_line_asks_for() {
    let layout = LayoutOptions {
        kind: Some(LayoutKind::Stable),
        collapsed: ["all".to_owned()].into(),
        ..LayoutOptions::default()
    };
    let window = Window::launch(|_| LaunchOptions {
        files: vec![
            concat!(
                env!("CARGO_MANIFEST_DIR"),
                "/tests/fixtures/models/order.bpmn"
            )
            .into(),
        ],
        view: ViewRequest {
            layout,
            ..ViewRequest::default()
        },
        ..LaunchOptions::default()
    });
    let scene = window.comparison().panes.scenes[0].target();
    assert_eq!(scene.direction, FlowDirection::Down);
    let has_node = |name: &str| scene.nodes.iter().any(|node| node.appearance.name == name);
    assert!(has_node("Ship the goods") && !has_node("Pack"));
}

#[test]
fn a_sub_process_collapses_and_expands_with_an_animation() {
    let mut window = Window::launch(|_| LaunchOptions {
        files: vec![
            concat!(
                env!("CARGO_MANIFEST_DIR"),
                "/tests/fixtures/models/order.bpmn"
            )
            .into(),
        ],
        ..LaunchOptions::default()
    });
    window.click("Fit the map");
    assert!(window.shows("Pack"));
    window.click_and_wait("Collapse Ship the goods");
    assert!(window.comparison().panes.scenes[0].phase().is_some());
    window.settle();
    assert!(!window.shows("Pack"));
    window.click("Expand all");
    window.click("Fit the map");
    assert!(window.shows("Pack"));
}
