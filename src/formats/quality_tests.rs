//! Tests the data-quality report: what each check finds, what its remedy does, and that a clean log
//! gets no warning.

use super::testing::{describe_cases, import, options_from_flags, read, warnings};
use super::{ImportOptions, ImportedLog};
use crate::log::Remedy;

/// Builds a table from rows that are separated by `|`. `@9` stands for 09:00 on 18 March 2024.
fn table(header: &str, rows: &str) -> String {
    let rows = rows.replace(" | ", "\n").replace('@', "2024-03-18 ");
    let with_minutes = |cell: &str| match cell.starts_with("2024-03-18 ") {
        true => format!("{cell}:00"),
        false => cell.to_owned(),
    };
    let lines = rows
        .lines()
        .map(|row| Vec::from_iter(row.split(',').map(with_minutes)).join(","));
    format!("{header}\n{}\n", Vec::from_iter(lines).join("\n"))
}

fn events(rows: &str) -> String {
    table("case,activity,time", rows)
}

/// Describes the cases in the notation of [`table`].
fn cases(import: &ImportedLog) -> String {
    describe_cases(import)
        .replace("2024-03-18T", "@")
        .replace(":00:00", "")
        .replace("@0", "@")
}

/// Asserts that the first warning offers the remedy, and returns the cases before and after it.
#[track_caller]
fn before_and_after(text: &str, remedy: Remedy, count: u64) -> [String; 2] {
    let before = import(text, &ImportOptions::default()).unwrap();
    let warning = &before.report.warnings[0];
    assert_eq!(
        (warning.remedy, warning.count),
        (Some(remedy), Some(count)),
        "{warning:?}"
    );
    assert!(before.report.changes.is_empty());
    let after = import(text, &options_from_flags(&["--fix", remedy.name()])).unwrap();
    assert!(
        after
            .report
            .warnings
            .iter()
            .all(|warning| warning.remedy != Some(remedy))
    );
    let change = &after.report.changes[0];
    assert_eq!(
        (change.remedy, change.count),
        (Some(remedy), Some(count)),
        "{change:?}"
    );
    [cases(&before), cases(&after)]
}

#[test]
fn rows_that_are_equal_in_every_cell_are_duplicates() {
    let text = table(
        "case,activity,time,who",
        "1,a,@9,x | 1,a,@9,y | 1,b,@10,x | 1,a,@9,x",
    );
    assert_eq!(
        before_and_after(&text, Remedy::DropDuplicates, 1),
        ["a @9, a @9, a @9, b @10", "a @9, a @9, b @10"]
    );
    let import = import(text, &ImportOptions::default()).unwrap();
    let example = &import.report.warnings[0].examples[0];
    assert_eq!(
        (example.place.line, example.text.as_str()),
        (5, "1, a, 2024-03-18 09:00:00")
    );
}

#[test]
fn an_index_without_a_name_does_not_hide_duplicates() {
    let text = table(",case,activity,time", "0,1,a,@9 | 1,1,a,@9");
    assert_eq!(
        before_and_after(&text, Remedy::DropDuplicates, 1)[1],
        "a @9"
    );
}

#[test]
fn null_is_no_case_and_no_activity() {
    let text = events("1,a,@9 | NULL,a,@10 | \\N,b,@11 | 1,nan,@12 | NA,b,@13");
    let [_, after] = before_and_after(&text, Remedy::DropNulls, 4);
    assert_eq!(after, "a @9");
}

#[test]
fn ids_with_and_without_decimals_are_one_case() {
    let text = events("101,a,@9 | 101.0,b,@10 | 102.0,a,@9");
    let [_, after] = before_and_after(&text, Remedy::MergeIds, 1);
    assert_eq!(after, "a @9, b @10; a @9");
}

#[test]
fn ids_that_excel_rounded_are_reported() {
    for ids in [
        ["1.23E+11", "17"],
        ["\"4,5E+15\"", "17"],
        ["123456789012345000", "123456789012346000"],
    ] {
        let text = format!(
            "case,activity,time\n{},a,2024-03-18\n{},a,2024-03-18\n",
            ids[0], ids[1]
        );
        assert!(
            warnings(&text)[0].contains("Excel seems to have rounded"),
            "{ids:?}"
        );
    }
}

#[test]
fn names_that_differ_in_case_or_spacing_get_the_most_frequent_spelling() {
    let text = events("1,check  Out,@9 | 2,Check out,@9 | 3,Check out,@9 | 4,CHECKOUT,@9");
    let [_, after] = before_and_after(&text, Remedy::MergeNames, 2);
    assert_eq!(after, ["Check out @9"; 4].join("; "));
}

#[test]
fn a_row_with_no_case_can_take_that_of_the_row_above() {
    let text = events("1,a,@9 | ,b,@10 | 2,a,@9 | ,c,@10");
    assert_eq!(
        before_and_after(&text, Remedy::FillCases, 2),
        ["a @9; a @9", "a @9, b @10; a @9, c @10"]
    );
}

#[test]
fn an_end_before_its_start_can_be_swapped() {
    let text = table("case,activity,start,end", "1,a,@10,@9 | 1,b,@11,@12");
    let [_, after] = before_and_after(&text, Remedy::SwapStartEnd, 1);
    assert_eq!(after, "a @9 @10, b @11 @12");
}

#[test]
fn a_placeholder_date_is_a_missing_time() {
    for date in [
        "1900-01-01",
        "1899-12-30",
        "1970-01-01T01:00",
        "1753-01-01",
        "0001-01-01",
        "2999-12-31",
    ] {
        let text = events(&format!("1,a,@9 | 1,b,{date} | 1,c,@10"));
        let [before, after] = before_and_after(&text, Remedy::KeepPlaceholders, 1);
        assert_eq!(before, "a @9, b, c @10");
        assert_eq!(warnings(&text).len(), 1);
        assert!(after.contains(date.trim_end_matches("T01:00")), "{after}");
    }
    let mostly_open =
        "1,a,2024-03-18,1900-01-01 | 1,b,2024-03-19,1900-01-01 | 1,c,2024-03-20,2024-03-21";
    let text = table("case,activity,start,end", mostly_open);
    assert!(read(text, &[]).ends_with("b 2024-03-19, c 2024-03-20 2024-03-21"));
    let never = "9999-12-31 23:59:59";
    let text = table(
        "case,activity,start,end",
        &format!("1,a,@9,{never} | 1,b,@10,{never} | 1,c,@11,@12"),
    );
    let [before, _] = before_and_after(&text, Remedy::KeepPlaceholders, 2);
    assert_eq!(before, "a @9, b @10, c @11 @12");
}

#[test]
fn an_ordinary_date_decades_away_is_kept_but_reported() {
    let text = events("1,a,@9 | 1,b,2204-03-18 | 1,c,@10");
    assert_eq!(
        before_and_after(&text, Remedy::DropStrayTimes, 1),
        ["a @9, c @10, b 2204-03-18", "a @9, b, c @10"]
    );
}

#[test]
fn a_date_among_full_times_can_stay_behind_the_row_before_it() {
    let text = "case,activity,time\n1,a,2024-03-18 09:00\n1,b,2024-03-18\n1,c,2024-03-18 10:00\n";
    assert_eq!(
        before_and_after(text, Remedy::MidnightsAsDates, 1),
        ["b 2024-03-18, a @9, c @10", "a @9, b, c @10"]
    );
    let in_tokyo = import(text, &options_from_flags(&["--time-zone", "Asia/Tokyo"])).unwrap();
    assert_eq!(
        in_tokyo.report.warnings[0].remedy,
        Some(Remedy::MidnightsAsDates)
    );
    // The order of these rows says nothing, so the event may well have been at midnight.
    let shuffled = events("1,c,@11 | 1,a,@9 | 1,b,@00 | 1,d,@12");
    assert_eq!(warnings(&shuffled), [""; 0]);
}

#[test]
fn a_column_of_zones_is_reported_if_it_would_change_a_case() {
    for rows in [
        "1,a,@14,Europe/Berlin | 1,b,@9,America/New_York",
        "1,a,@14,+02:00 | 1,b,@9,-04:00",
        "1,a,@14,CET | 1,b,@9,EST",
    ] {
        let text = table("case,activity,time,Time Zone", rows);
        assert!(
            warnings(&text)[0].contains("without the zones in column \"Time Zone\""),
            "{rows}"
        );
    }
    for (header, rows) in [
        ("time,tz", "1,a,@9,CET | 1,b,@10,CET | 2,a,@9,EST"),
        ("time_utc,tz", "1,a,@9,CET | 1,b,@10,EST"),
        (
            "time,tz",
            "1,a,2024-03-18T09:00Z,CET | 1,b,2024-03-18T10:00Z,EST",
        ),
        ("time,zone", "1,a,@9,Dock | 1,b,@10,Yard"),
    ] {
        let text = table(&format!("case,activity,{header}"), rows);
        assert_eq!(warnings(&text), [""; 0], "{text}");
    }
}

#[test]
fn two_fields_with_a_fraction_are_minutes_and_seconds() {
    assert_eq!(
        read("case,activity,timestamp\n1,b,30:00.0\n1,a,15:12.3\n", &[]),
        "a 1970-01-01T00:15:12.3, b 1970-01-01T00:30:00"
    );
}

#[test]
fn ties_run_backwards_in_a_file_that_runs_from_newest_to_oldest() {
    let text = events("1,e,@12 | 1,d,@11 | 1,c,@10 | 1,b,@9 | 1,a,@9");
    let [before, after] = before_and_after(&text, Remedy::KeepTies, 1);
    assert!(before.starts_with("a @9, b @9") && after.starts_with("b @9, a @9"));
    // One step back in time could be chance, so the order stays until the user says otherwise.
    let text = events("1,c,@10 | 1,b,@9 | 1,a,@9");
    let [before, after] = before_and_after(&text, Remedy::ReverseTies, 1);
    assert!(before.starts_with("b @9, a @9") && after.starts_with("a @9, b @9"));
    let rows = (9..13)
        .rev()
        .map(|hour| format!("{hour},b,@{hour} | {hour},a,@{hour}"));
    let text = events(&Vec::from_iter(rows).join(" | "));
    let [before, after] = before_and_after(&text, Remedy::ReverseTies, 4);
    assert!(before.starts_with("b @12, a @12") && after.starts_with("a @12, b @12"));
}

#[test]
fn many_equal_times_are_reported_unless_a_column_orders_them() {
    let rows = (0..12).map(|case| format!("{case},a,@9,1 | {case},b,@9,2 | {case},c,@10,3"));
    let text = table("case,activity,time,rank", &Vec::from_iter(rows).join(" | "));
    assert!(warnings(&text)[0].contains("decides 50 % of all transitions"));
    let ordered = import(text, &options_from_flags(&["--tie-break", "rank"])).unwrap();
    assert_eq!(ordered.report.warnings, []);
}

#[test]
fn a_complete_that_is_listed_before_its_simultaneous_start_pairs_with_it() {
    let header = "case,activity,lifecycle,time";
    let text = table(
        header,
        "1,a,complete,@9 | 1,a,start,@9 | 1,a,start,@10 | 1,a,complete,@11",
    );
    assert_eq!(
        cases(&import(&text, &ImportOptions::default()).unwrap()),
        "a @9, a @10 @11"
    );
    assert_eq!(warnings(&text), [""; 0]);
    // This start has a complete event of its own.
    let text = table(header, "1,a,complete,@9 | 1,a,start,@9 | 1,a,complete,@11");
    assert_eq!(
        cases(&import(&text, &ImportOptions::default()).unwrap()),
        "a @9, a @9 @11"
    );
    assert!(warnings(&text)[0].contains("1 complete event with no start event"));
}

#[test]
fn other_words_are_transitions_only_if_they_pair() {
    let pairs = table("case,status,step,time", "1,begin,a,@9 | 1,end,a,@10");
    assert_eq!(
        cases(&import(pairs, &ImportOptions::default()).unwrap()),
        "a @9 @10"
    );
    let states = table(
        "case,activity,status,time",
        "1,a,started,@9 | 1,b,done,@10 | 1,a,done,@11",
    );
    assert_eq!(
        cases(&import(states, &ImportOptions::default()).unwrap()),
        "a @9, b @10, a @11"
    );
}

#[test]
fn a_status_of_a_systems_own_is_reported_and_the_other_events_still_pair() {
    let text = table(
        "case,activity,status,time",
        "1,a,Queued,@8 | 1,a,Started,@9 | 1,a,Completed,@10",
    );
    assert_eq!(
        cases(&import(&text, &ImportOptions::default()).unwrap()),
        "a @9 @10"
    );
    assert!(warnings(&text)[0].starts_with("left out 1 event with a transition other than"));
}

#[test]
fn footers_rules_and_second_headings_are_no_events() {
    let clean = read(events("17,a,@9 | 17,b,@10"), &[]);
    for rows in [
        "17,a,@9 | 17,b,@10 | Total,2,",
        "17,a,@9 | 17,b,@10 | 17,Subtotal,",
        "17,a,@9 | 17,b,@10 | Exported by,Ann,",
        "17,a,@9 | 17,b,@10 | Exported by,Ann,@11",
        "17,a,@9 | 17,b,@10 | Grand Total,2,@10",
        "17,a,@9 | Page 1,of 2, | 17,b,@10",
        "17,a,@9 | 17,b,@10 | (2 rows affected)",
        "17,a,@9 | 17,b,@10 | ----,--,----",
        "string,string,datetime | 17,a,@9 | 17,b,@10",
    ] {
        assert_eq!(read(events(rows), &[]), clean, "{rows}");
        assert!(warnings(&events(rows))[0].contains("notes or"), "{rows}");
    }
    let with_words = events("Fall,Schritt,Zeit | X,a,@9 | X,b,@10");
    assert_eq!(read(with_words, &[]), clean);
    let with_rules = events("====,====,==== | 17,a,@9 | ,, | 17,b,@10");
    assert_eq!(
        (read(&with_rules, &[]), warnings(&with_rules).len()),
        (clean, 0)
    );
    let text = events("17,a,@9 | Total,2,");
    assert_eq!(
        before_and_after(&text, Remedy::KeepFooters, 1),
        ["a @9", "a @9; 2"]
    );
    // An event that only lacks its time stays.
    assert_eq!(
        read(events("17,a,@9 | A-18,new,"), &[]),
        "a 2024-03-18T09:00:00; new"
    );
}

#[test]
fn a_quote_that_swallows_rows_is_reported() {
    for rows in [
        "1,a,@9,\"urgent | 1,b,@10,24\" | 2,a,@9,",
        "1,\"a,@9,x | 1,b\",@10,x | 2,a,@9,",
    ] {
        let text = table("case,activity,time,note", rows);
        assert!(warnings(&text)[0].contains("swallow"), "{rows}");
    }
}

#[test]
fn a_clean_log_gets_no_warning() {
    for text in [
        events("1,a,@9 | 1,a,@10 | 1,b,@10 | 2,a,@9"),
        events("1,c,@11 | 1,b,@10 | 1,a,@9"),
        events("Li,a,@9 | Nan,a,@9"),
        events("1,a,@9 | 1.0,a,@9 | 1.1,a,@9"),
        events("1,a,2010-01-01 | 1,b,2023-05-04 | 1,c,2034-12-31"),
        events("MZ,a,@9 | NA,a,@9 | NB,a,@9"),
        events("007,a,@9 | 7,a,@9 | 1.0,a,@9 | 1234567890123450,a,@9 | 12E45,a,@9"),
        events("1,a,1970-01-01 | 1,b,1970-01-01 00:05 | 1,c,1970-02-11"),
        events("1,a,2012-12-31 | 1,b,2019-06-01 | 1,c,2024-01-01"),
        table(
            "case,activity,time,note",
            "1,a,@9,\"Dear all, hi,\nsee you, soon, bye\" | 1,b,@10,",
        ),
        table(
            "case,activity,lifecycle,time",
            "1,a,complete,@9 | 1,b,start,@10 | 1,b,complete,@11",
        ),
    ] {
        assert_eq!(warnings(&text), [""; 0], "{text}");
    }
}

#[test]
fn the_duplicates_found_are_those_that_comparing_all_rows_finds() {
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let rows: Vec<String> = (0..rng.usize(1..30))
            .map(|_| {
                format!(
                    "{},a{},@{},{}",
                    rng.u8(..3),
                    rng.u8(..2),
                    rng.u8(9..11),
                    rng.choice(["", "x"]).unwrap()
                )
            })
            .collect();
        let distinct_count = std::collections::BTreeSet::from_iter(&rows).len();
        let text = table("case,activity,time,note", &rows.join(" | "));
        let log = import(text, &options_from_flags(&["--fix", "drop-duplicates"]))
            .unwrap()
            .log;
        let event_count: usize = (0..log.case_count())
            .map(|case| log.instances(case).count())
            .sum();
        assert_eq!(event_count, distinct_count, "seed {seed}");
    }
}
