use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

use crate::app::shell::LaunchOptions;
use crate::app::shell::testing::Window;

/// Fines of three years. Payment is most often repeated in 2008, and only 2007 has an appeal.
fn fines() -> Window {
    Window::launch(|folder| {
        let cases = [
            (2007, "Fine Appeal Payment Payment", 2),
            (2008, "Fine Payment Payment", 5),
            (2009, "Fine Payment", 9),
        ];
        let mut text = "case,activity,time\n".to_owned();
        for (year, activities, count) in cases {
            for case in 0..count {
                for (day, activity) in (1..).zip(activities.split(' ')) {
                    text += &format!("{year}-{case},{activity},{year}-03-0{day}\n");
                }
            }
        }
        std::fs::write(folder.join("fines.csv"), text).unwrap();
        LaunchOptions {
            files: vec![folder.join("fines.csv")],
            ..LaunchOptions::default()
        }
    })
}

#[test]
fn two_clicks_tell_in_which_year_payment_is_most_often_repeated() {
    let mut window = fines();
    window.click_at("From Payment to Payment, 7");
    window.click("Sweep");
    assert!(window.shows("Payment → Payment, frequency: highest in 2008 (5)"));
}

#[test]
fn two_clicks_tell_which_activity_is_in_2007_and_not_in_2008_and_the_scale_stays() {
    let mut window = fines();
    window.click("Sweep");
    let scale = window.on_screen().scale;
    assert!(window.shows("2 of 16 cases") && window.shows("Appeal: 2"));
    window.click("Next period");
    assert!(window.shows("Gone since 2007: Appeal.") && !window.shows("Appeal: 2"));
    let max = crate::graph::ScaleMax {
        node: 10.0,
        edge: 9.0,
    };
    assert_eq!(scale.unwrap().max, max);
    assert_eq!(window.on_screen().scale.unwrap().max, max);
    window.click("Play the sweep");
    window.settle();
    assert!(window.shows("9 of 16 cases"));
    window.click("End the sweep");
    assert!(window.shows("16 of 16 cases"));
}

#[test]
fn a_selected_edge_keeps_exactly_its_cases_even_where_hiding_has_made_it() {
    let mut window = fines();
    window.click_at("Appeal: 2");
    window.click("Drop it");
    window.click_at("From Fine to Payment, 16");
    assert!(window.shows("16 (100 %)"));
    window.click("Keep cases");
    assert!(window.shows("16 of 16 cases") && window.shows("Path Fine → Payment"));
}

#[test]
fn a_filter_is_added_edited_switched_off_saved_and_loaded() {
    let mut window = fines();
    window.click("+ Filter");
    window.click("Case duration");
    window.type_into("Type: At least", "2d");
    window.click("Done");
    assert!(window.shows("7 of 16 cases"));
    window.click("Switch filter: Duration at least 2 d");
    assert!(window.shows("16 of 16 cases"));
    window.click("Switch filter: Duration at least 2 d");

    let path = window.folder.path().join("long.json");
    for item in ["Save filters…", "Load filters…"] {
        window.click("+ Filter");
        window.click(item);
        window.enter_path("Path of the file", &path);
        window.settle();
        assert!(window.shows("7 of 16 cases"), "{item}");
        window.click("Remove filter: Duration at least 2 d");
    }
}

#[test]
fn every_editor_opens_on_a_filter_that_keeps_cases() {
    let mut window = Window::launch(|_| LaunchOptions::default());
    let kinds = "Time frame,Case duration,Number of events,Activity,Start activities,End activities,Followed by,Rework,\
                 Values of an attribute,Range of a number,Chosen variants,Most frequent variants";
    for kind in kinds.split(',') {
        window.click("+ Filter");
        window.click(kind);
        assert!(
            window.shows("Keep the other cases") && !window.shows("No case matches"),
            "{kind}"
        );
        window.click_containing("Remove filter");
    }
}

#[test]
fn the_tables_follow_the_filters_and_a_case_highlights_its_path() {
    let mut window = fines();
    window.click("Without Appeal");
    window.click("Statistics");
    assert!(window.shows("Median case duration") && window.shows("Plot of the duration"));
    window.press(Modifiers::COMMAND, Key::Num3);
    window.settle();
    assert!(window.shows("2 variants"));
    window.press(Modifiers::COMMAND, Key::Num4);
    window.settle();
    window.click("Sort the cases by Case");
    window.click("Sort the cases by Case");
    assert!(window.centre_of("2009-8").y < window.centre_of("2008-0").y && !window.shows("2007-0"));
    window.click_at("2008-4");
    assert!(window.shows("Events of 2008-4") && window.shows("Path of case 2008-4 ×"));
    assert_eq!(window.map().highlighted_path().len(), 5);

    let path = window.folder.path().join("cases.csv");
    window.click("Save the cases as CSV");
    window.enter_path("Path of the file", &path);
    window.settle();
    assert_eq!(
        std::fs::read_to_string(path).unwrap().lines().nth(1),
        Some("2009-8,1,2,2009-03-01 00:00:00,2009-03-02 00:00:00,86400")
    );
}

#[test]
fn a_long_table_fetches_the_rows_that_the_keys_jump_to() {
    let mut window = Window::launch(|folder| {
        let rows = (1..=2000).map(|case| format!("c{case},a,2024-01-01\n"));
        let path = folder.join("long.csv");
        let text = format!("case,activity,time\n{}", rows.collect::<String>());
        std::fs::write(&path, text).unwrap();
        LaunchOptions {
            files: vec![path],
            ..LaunchOptions::default()
        }
    });
    window.press(Modifiers::COMMAND, Key::Num4);
    window.settle();
    window.click_at("c2");
    window.press(Modifiers::NONE, Key::End);
    window.settle();
    assert!(window.shows("Path of case c2000 ×"));
    window.press(Modifiers::NONE, Key::Home);
    window.settle();
    assert!(window.shows("Path of case c1 ×"));
}

#[test]
fn keeping_the_cases_of_a_variant_adds_its_filter() {
    let mut window = fines();
    window.press(Modifiers::COMMAND, Key::Num3);
    window.settle();
    window.click_at("12 %");
    window.click("Keep its cases");
    assert!(window.shows("2 of 16 cases") && window.shows("Remove filter: 1 variant"));
}

#[test]
fn the_replay_shows_the_cases_that_wait_at_a_moment() {
    let mut window = fines();
    window.click("Replay");
    window.click("Pause the replay");
    window
        .harness
        .get_by_label("Time of the replay")
        .set_value_accesskit(0.0005);
    window.settle();
    assert!(window.shows("2 active cases") && window.shows("2007-03-01 08:"));
    assert!(
        window
            .map()
            .replay
            .as_ref()
            .unwrap()
            .tokens()
            .iter()
            .all(|token| (0.36..0.37).contains(&token.progress))
    );
}

#[test]
fn finding_an_activity_moves_to_it_and_the_minimap_comes_with_the_zoom() {
    let mut window = Window::launch(|_| LaunchOptions::default());
    assert!(!window.shows("Minimap"));
    window.type_into("Find on the map", "pay");
    window.press(Modifiers::NONE, Key::Enter);
    window.settle();
    assert!(
        window
            .centre_of("Pay invoice: 4002")
            .distance(window.centre_of("Process map"))
            < 1.0
            && window.shows("Minimap")
    );
}

#[test]
fn unsaved_work_is_asked_about_and_a_workspace_opens_to_the_identical_picture() {
    let mut window = fines();
    window.click("Without Appeal");
    window.click("Choice of metric");
    window.click("Choice of metric: Median duration");
    let before = window.on_screen();
    let path = window.folder.path().join("work.plumbline");
    window.click("File");
    window.click_containing("Open the sample");
    assert!(window.shows("Save your work first?"));
    window.click("Save");
    window.enter_path("Path of the file", &path);
    window.settle();
    assert!(window.shows("4,200 of 4,200 cases"));

    let moved = window.folder.path().join("renamed.csv");
    std::fs::rename(window.folder.path().join("fines.csv"), &moved).unwrap();
    window.click("File");
    window.click_containing("Open recent");
    window.click("work.plumbline");
    assert!(window.shows("Where is fines.csv?"));
    window.enter_path("Where it is now", &moved);
    window.settle();
    assert_eq!(window.on_screen(), before);
}

#[test]
fn each_layout_is_reached_by_an_animation_and_a_folding_follows_the_window() {
    let mut window = Window::launch(|_| LaunchOptions::default());
    let stable = window.on_screen();
    for layout in ["Columns", "Process tree", "Folded"] {
        window.click("Choice of layout");
        window.click_and_wait(&format!("Choice of layout: {layout}"));
        assert!(window.map().canvas.scene.phase().is_some(), "{layout}");
        window.settle();
        assert!(window.shows("Receive invoice"));
    }
    let before = window.on_screen().bounds().aspect_ratio_width();
    window.harness.set_size(egui::vec2(2400.0, 700.0));
    window.settle();
    assert!(window.on_screen().bounds().aspect_ratio_width() > 1.5 * before);
    window.click("Choice of layout");
    window.click("Choice of layout: Top to bottom");
    assert_eq!(window.on_screen(), stable);
}

#[test]
fn a_variant_becomes_a_timeline_or_a_column() {
    let mut window = fines();
    window.press(Modifiers::COMMAND, Key::Num3);
    window.settle();
    window.click_at("12 %");
    window.click("Timeline");
    assert!(
        window.shows("From Appeal to Payment, 1.0 d")
            && window.shows("From Payment to Payment, 1.0 d")
    );
    window.click("Draw as a column");
    assert!(
        window
            .on_screen()
            .nodes
            .iter()
            .all(|node| node.rect.center().x == 0.0)
    );
}

#[test]
fn a_timeline_says_when_a_filter_leaves_its_variant_no_case() {
    let note = "The filters leave no case of this variant";
    let mut window = fines();
    window.press_ctrl(Key::Num3);
    window.click_at("12 %");
    window.click("Timeline");
    assert!(!window.shows(note));
    window.press_ctrl(Key::Num1);
    window.click("Without Appeal");
    window.assert_shows(&[note]);
}

#[test]
fn undoing_a_choice_of_attribute_forgets_the_search_among_its_values() {
    let mut window = Window::launch(|folder| {
        let rows =
            (0..60).map(|case| format!("{case},a,{},k{case}\n", ["north", "south"][case % 2]));
        std::fs::write(
            folder.join("log.csv"),
            format!("case,activity,region,customer\n{}", String::from_iter(rows)),
        )
        .unwrap();
        LaunchOptions {
            files: vec![folder.join("log.csv")],
            ..LaunchOptions::default()
        }
    });
    window.click("+ Filter");
    window.click("Values of an attribute");
    window
        .harness
        .get_by_label("Filter editor")
        .get_by_label("Attribute")
        .click();
    window.settle();
    window.click_containing("customer");
    assert!(window.shows("1 of 60 cases"));
    window.type_into("Find a value", "K45");
    window.press(Modifiers::NONE, Key::Enter);
    assert!(window.shows("customer = k45") && !window.shows("customer = k1"));
    window.press(Modifiers::COMMAND, Key::Z);
    window.settle();
    assert!(window.shows("30 of 60 cases"));
}

#[test]
fn the_arrow_keys_choose_variants_which_keep_their_numbers_under_a_filter() {
    let mut window = fines();
    window.click("Variant 2");
    window.click("Variant 3");
    window.press(Modifiers::COMMAND, Key::Num3);
    window.settle();
    window.click_at("5");
    for (key, number) in [
        (Key::ArrowUp, 2),
        (Key::ArrowDown, 3),
        (Key::ArrowDown, 3),
        (Key::Home, 2),
    ] {
        window.harness.run_steps(2);
        window.press(Modifiers::NONE, key);
        assert!(
            window.shows(&format!("Path of variant {number}")),
            "{key:?}"
        );
    }
}
