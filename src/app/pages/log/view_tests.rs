//! Tests what the user sees of a map: its size, its place on screen, and what covers it.

use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

use crate::app::shell::LaunchOptions;
use crate::app::shell::testing::Window;
use crate::scene::Scene;

/// Opens a log in which each of the `cases` is a list of activities, with one year for each.
fn window_with(cases: &[String]) -> Window {
    Window::launch(|folder| {
        let mut text = "case,activity,time\n".to_owned();
        for (year, activities) in (2001..).zip(cases) {
            for (minute, activity) in activities.split(' ').enumerate() {
                text += &format!("{year},{activity},{year}-03-01 10:{minute:02}\n");
            }
        }
        std::fs::write(folder.join("log.csv"), text).unwrap();
        LaunchOptions {
            files: vec![folder.join("log.csv")],
            ..LaunchOptions::default()
        }
    })
}

/// Two cases pass s0 to s19. The first takes a detour of three activities after s1.
fn long_process() -> Window {
    let names: Vec<String> = (0..20).map(|number| format!("s{number}")).collect();
    let direct = names.join(" ");
    let with_detour = direct.replace("s1 ", "s1 detour more last ");
    let mut window = window_with(&[with_detour, direct]);
    window.type_into("Find an activity", "detour");
    window.settle();
    window
}

fn zoom(window: &Window) -> f64 {
    window.map().canvas.cameras.camera(0).unwrap().zoom
}

/// Returns the box on screen around the whole map.
fn map_on_screen(window: &Window) -> egui::Rect {
    let canvas = &window.map().canvas;
    let corner = window.rect_of("Process map").min.to_vec2();
    let camera = canvas.cameras.camera(0).unwrap().panned(corner);
    camera.rect_to_screen(canvas.scene.bounds())
}

#[test]
fn a_long_map_opens_at_its_start_with_names_of_at_least_ten_points() {
    let window = long_process();
    let scene: Scene = window.on_screen();
    assert!(zoom(&window) * scene.nodes[2].appearance.font.size >= 10.0);
    let area = window.rect_of("Process map");
    assert!(area.contains_rect(window.rect_of("Start: 2")));
    assert!(map_on_screen(&window).bottom() > area.bottom());
}

#[test]
fn the_selected_activity_stays_in_place_in_every_frame_of_a_filter() {
    let mut window = long_process();
    window.click_at("s3: 2");
    let before = window.centre_of("s3: 2");
    let start_before = window.centre_of("Start: 2");
    window.click_and_wait("Without detour");
    for _ in 0..60 {
        window.harness.step();
        let now = window.harness.get_by_label_contains("s3: ").rect().center();
        assert!(now.distance(before) < 0.5, "{now} is not {before}");
    }
    assert!(window.centre_of("Start: 1").y > start_before.y + 100.0);
}

#[test]
fn the_activity_that_the_user_zoomed_in_on_stays_in_place() {
    let mut window = long_process();
    let before = window.centre_of("s3: 2");
    window.turn_wheel(before, 80.0, Modifiers::NONE);
    window.settle();
    window.click("Without detour");
    assert!(window.centre_of("s3: 1").distance(before) < 1.0);
}

#[test]
fn a_fitted_map_stays_fitted_and_no_button_covers_it() {
    let mut window = long_process();
    window.click("Fit the map");
    window.click("Without detour");
    // The map shrinks with the filter, and grows again when that is undone.
    for _ in 0..2 {
        window.settle();
        let area = window.rect_of("Process map");
        let map = map_on_screen(&window);
        assert!(area.contains_rect(map) && map.height() > 0.9 * area.height());
        for button in ["Sweep", "Replay", "Fit the map", "Zoom out"] {
            assert!(!window.rect_of(button).intersects(area), "{button}");
        }
        window.press(Modifiers::COMMAND, Key::Z);
    }
}

#[test]
fn a_fitted_map_with_a_selection_stays_whole_around_it() {
    let mut window = long_process();
    window.click("Without detour");
    window.click("Fit the map");
    window.click_at("s9: 1");
    let before = window.centre_of("s9: 1");
    window.press(Modifiers::COMMAND, Key::Z);
    window.settle();
    assert!(window.centre_of("s9: 2").distance(before) < 1.0);
    assert!(
        window
            .rect_of("Process map")
            .contains_rect(map_on_screen(&window))
    );
}

#[test]
fn the_side_panels_collapse_and_searching_opens_the_right_one() {
    let mut window = Window::with_log();
    let width = window.rect_of("Process map").width();
    window.click("Hide the left panel");
    window.click("Hide the right panel");
    assert!(window.rect_of("Process map").width() > width + 550.0);
    assert!(!window.shows("Choice of metric"));
    window.press(Modifiers::COMMAND, Key::F);
    window.settle();
    assert!(window.shows("Choice of metric") && window.shows("Show the left panel"));
}

#[test]
fn a_change_of_direction_is_animated() {
    let mut window = Window::with_log();
    window.click("Choice of layout");
    window.click_and_wait("Choice of layout: Left to right");
    assert!(window.map().canvas.scene.phase().is_some());
    window.settle();
    let first = window.centre_of("a: 8");
    let last = window.centre_of("d: 8");
    assert!(first.x < last.x && first.y == last.y);
}

/// Lowers the slider until it hides one of three activities.
fn lower_activities_slider(window: &mut Window) {
    window.harness.get_by_label("Activities shown").focus();
    for _ in 0..40 {
        window.press(Modifiers::NONE, Key::ArrowLeft);
    }
    window.settle();
    assert!(window.shows("2 of 3 activities"));
}

#[test]
fn one_click_shows_the_hidden_activity_that_a_path_passes() {
    let mut window = window_with(&["a b c", "a c", "a c"].map(str::to_owned));
    lower_activities_slider(&mut window);
    window.click_at("From a to c, 3");
    assert!(!window.shows("b: 1"));
    window.click("Show b");
    assert!(window.shows("b: 1") && window.shows("From a to c, 2"));
    window.click("Leave b to the slider");
    assert!(!window.shows("b: 1"));
}

#[test]
fn the_chart_of_a_sweep_counts_an_activity_in_periods_that_hide_it() {
    let mut window = window_with(&["a b c b", "a b b b c c c c a a a a"].map(str::to_owned));
    window.harness.get_by_label("Activities shown").focus();
    for _ in 0..100 {
        window.press(Modifiers::NONE, Key::ArrowLeft);
    }
    window.click("Sweep");
    window.click_at("b: 2");
    assert!(window.shows("b, frequency: highest in 2002 (3)"));
}

#[test]
fn the_first_attribute_is_not_one_that_hardly_any_case_has() {
    let window = Window::launch(|folder| {
        let mut text = "case,activity,aside,region\n".to_owned();
        for case in 0..40 {
            let aside = ["rare", "rarer"].get(case).unwrap_or(&"");
            let region = ["North", "South", "East"][case % 3];
            text += &format!("{case},a,{aside},{region}\n");
        }
        std::fs::write(folder.join("log.csv"), text).unwrap();
        LaunchOptions {
            files: vec![folder.join("log.csv")],
            ..LaunchOptions::default()
        }
    });
    assert!(window.shows("North") && !window.shows("rarer"));
}

#[test]
fn the_details_of_an_activity_that_the_slider_hides_keep_its_true_count() {
    let mut window = window_with(&["a b c", "a c", "a c"].map(str::to_owned));
    window.click_at("b: 1");
    lower_activities_slider(&mut window);
    assert!(window.shows("The Activities slider hides it.") && window.shows("1 (33 %)"));
}

#[test]
fn a_map_that_opened_whole_stays_whole_above_the_bar_of_a_sweep() {
    let mut window = window_with(&["a b c d e f g h i j k l".to_owned()]);
    let is_whole = |window: &Window| {
        window
            .rect_of("Process map")
            .contains_rect(map_on_screen(window))
    };
    assert!(is_whole(&window));
    window.click("Sweep");
    assert!(is_whole(&window));
}
