//! Tests the reading of time columns.

use crate::formats::testing::{describe_cases, import, options_from_flags};
use crate::formats::{ImportError, ImportedLog};

fn import_column(cells: &[&str], flags: &[&str]) -> Result<ImportedLog, ImportError> {
    let rows: String = cells
        .iter()
        .enumerate()
        .map(|(case, cell)| format!("{case}\ta\t{cell}\n"))
        .collect();
    import(
        format!("case\tactivity\ttime\n{rows}"),
        &options_from_flags(flags),
    )
}

fn warnings(cells: &[&str], flags: &[&str]) -> String {
    import_column(cells, flags)
        .unwrap()
        .report
        .warning_messages()
        .join("; ")
}

/// Returns the times that a column of these cells gives, or the error.
fn times(cells: &[&str], flags: &[&str]) -> String {
    match import_column(cells, flags) {
        Ok(import) => describe_cases(&import).replace("a ", "").replace(';', ""),
        Err(error) => format!("{error} ({})", error.help.as_deref().unwrap_or_default()),
    }
}

#[test]
fn every_format_of_one_instant_gives_the_same_time() {
    for cell in [
        "2024-03-18T14:30:00Z",
        "2024-03-18 14:30",
        "2024-03-18T20:00:00.000+05:30",
        "2024-03-18 09:30:00 -0500",
        "2024-03-18 14:30:00 UTC",
        "2024-03-18T15:30:00+01:00[Europe/Berlin]",
        "2024-03-18 15:30:00 CET",
        "2024-03-18 16:30:00 GMT+2",
        "2024-03-18-14.30.00.000000",
        "2024/03/18 14:30:00.000",
        "2024年3月18日 14:30",
        "20240318T143000Z",
        "20240318143000",
        "18.03.2024 14:30",
        "18.3.24 14:30 Uhr",
        "18-03-2024:14.30",
        "18/03/2024 14h30",
        "3/18/24 2:30 PM",
        "03/18/2024 02:30:00\u{202f}pm",
        "18-Mar-24 14:30",
        "18MAR2024:14:30:00",
        "March 18th, 2024 at 2:30 PM",
        "Mon, 18 Mar 2024 14:30:00 GMT",
        "18. März 2024, 14:30",
        "18 de marzo de 2024 14:30",
        "18 mrt. 2024 14:30",
        "Mon Mar 18 15:30:00 CET 2024",
        "Mon Mar 18 14:30:00 2024",
        "Mon Mar 18 14:30:00 +0000 2024",
        "Mon Mar 18 16:30:00 2024 +0200",
        "Mon 18 Mar 2024 10:30:00 AM EDT",
        "Mon Mar 18 2024 15:30:00 GMT+0100 (Central European Standard Time)",
        "2024-03-18 15:30:00 +0100 CET m=+0.000012",
        "2024-03-18 10:30 America/New_York",
        "18-MAR-24 03.30.00.000000 PM EUROPE/BERLIN",
        "2024-03-18T15:30[Europe/Berlin]",
        "2024-03-19 01:30 AEDT",
        "[18/Mar/2024:15:30:00 +0100]",
        "/Date(1710772200000+0100)/",
        "2024/3/18 下午 02:30:00",
        "2024-03-18 오후 2:30:00",
        "2024. 3. 18. 오후 2:30",
        "2024년 3월 18일 월요일 오후 2시 30분",
        "2024年3月18日(月) 14時30分00秒",
        "2024年3月18日 星期一 下午2点30分",
        "2024/03/18 午後 2:30",
        "令和6年3月18日 14:30",
        "２０２４／０３／１８　１４：３０",
        "45369.604166666664",
        "45369,60416667",
        "1710772200",
        "1710772200000",
        "1710772200000000000",
    ] {
        assert_eq!(times(&[cell], &[]), "2024-03-18T14:30:00", "{cell}");
    }
}

#[test]
fn noon_midnight_and_fractions_are_exact() {
    let cells = [
        "2024-03-18 12:00 AM",
        "2024-03-18 12:00 PM",
        "2024-03-18 24:00",
        "2024-03-18 00:00:01,1234567",
        "2024-03-18",
    ];
    assert_eq!(
        times(&cells, &[]),
        "2024-03-18 2024-03-18T12:00:00 2024-03-19 2024-03-18T00:00:01.123456 2024-03-18"
    );
}

#[test]
fn the_whole_column_decides_whether_the_day_is_first() {
    assert_eq!(
        times(&["03/04/2024", "13/04/2024"], &[]),
        "2024-04-03 2024-04-13"
    );
    assert_eq!(
        times(&["03/04/2024", "04/13/2024"], &[]),
        "2024-03-04 2024-04-13"
    );
    assert_eq!(times(&["03.04.2024"], &[]), "2024-04-03");
    assert!(
        times(&["01/01/2024", "03/04/2024"], &[]).contains("line 3: can't tell day from month")
    );
    assert!(times(&["13/04/2024", "04/13/2024"], &[]).contains("mixes two orders"));
    assert_eq!(
        times(&["03/04/2024 09:00"], &["--time-format", "%m/%d/%Y"]),
        "2024-03-04T09:00:00"
    );
}

#[test]
fn what_could_be_misread_is_refused() {
    assert!(times(&["24-03-18", "24-03-19"], &[]).contains("can't tell day from year"));
    assert_eq!(
        times(&["24-03-18"], &["--time-format", "%y-%m-%d"]),
        "2024-03-18"
    );
    assert!(times(&["15", "21000", "22000"], &[]).contains("in one unit"));
    for cell in [
        "2024-02-30",
        "2024-03-18 25:00",
        "2024-03-18 09:00 XYZT",
        "Mar 18 09:15:00",
        "03-18 09:15:00.123",
        "18.03. 09:15",
        "soon",
    ] {
        assert!(times(&[cell], &[]).contains("--time-format"), "{cell}");
    }
}

#[test]
fn a_zone_applies_to_times_without_an_offset_across_its_clock_changes() {
    let cells = [
        "2024-03-31 01:30",
        "2024-03-31 03:30",
        "2024-10-27 02:30",
        "2024-07-01 12:00Z",
    ];
    assert_eq!(
        times(&cells, &["--time-zone", "Europe/Berlin"]),
        "2024-03-31T00:30:00 2024-03-31T01:30:00 2024-10-27T00:30:00 2024-07-01T12:00:00"
    );
    assert!(times(&cells, &["--time-zone", "Europe/Berln"]).contains("\"Europe/Berlin\""));
}

#[test]
fn an_abbreviation_of_several_zones_is_reported_unless_the_zone_settles_it() {
    let cells = ["2024-01-18 09:00 CST"];
    assert_eq!(times(&cells, &[]), "2024-01-18T15:00:00");
    assert!(warnings(&cells, &[]).contains("guessed the zone"));
    let in_china = ["--time-zone", "Asia/Shanghai"];
    assert_eq!(times(&cells, &in_china), "2024-01-18T01:00:00");
    assert_eq!(warnings(&cells, &in_china), "");
}

#[test]
fn a_format_is_obeyed_in_all_that_it_says() {
    for (format, cell, expected) in [
        ("%Y-%d-%m", "2024-05-03 09:00", "2024-03-05T09:00:00"),
        (
            "%Y-%d-%m %H:%M",
            "2024/05/03T09:00:07",
            "2024-03-05T09:00:07",
        ),
        ("%Y%d%m", "20240503", "2024-03-05"),
        ("%y-%b-%d", "24-Mar-18 09:00", "2024-03-18T09:00:00"),
        ("%m/%d/%Y", "03.04.24", "2024-03-04"),
        (
            "%H:%M %d/%m/%Y %Q",
            "09:00 18/03/2024 Asia/Tokyo",
            "2024-03-18",
        ),
        ("%s", "90", "1970-01-01T00:01:30"),
        ("%S", "90.5", "1970-01-01T00:01:30.5"),
        ("%M:%S", "75:30", "1970-01-01T01:15:30"),
        ("%H:%M:%S", "25:00:00.25", "1970-01-02T01:00:00.25"),
    ] {
        let flags = ["--time-format", format];
        assert_eq!(times(&[cell], &flags), expected, "{format}");
        assert_eq!(warnings(&[cell], &flags), "", "{format}");
    }
}

#[test]
fn a_format_that_is_not_obeyed_is_named() {
    for (format, cell, words) in [
        (
            "%d/%m/%Y %H:%M %Z",
            "18/03/2024 09:00 BST",
            "%Z can't be read",
        ),
        (
            "dd/MM/yyyy",
            "03/04/2024",
            "\"dd/MM/yyyy\", which has no directive",
        ),
        (
            "%d/%m/%Y",
            "03/18/2024",
            "doesn't match the time format \"%d/%m/%Y\"",
        ),
    ] {
        let error = times(&[cell], &["--time-format", format]);
        assert!(error.contains(words), "{error}");
    }
    // These have only one reading, so the import goes on.
    for (format, cell) in [
        ("%d/%m/%Y", "2024-03-18"),
        ("yyyy-MM-dd", "2024-03-18"),
        ("%F %R %Z", "2024-03-18 00:00 UTC"),
    ] {
        let flags = ["--time-format", format];
        assert_eq!(times(&[cell], &flags), "2024-03-18");
        assert!(warnings(&[cell], &flags).contains(format), "{format}");
    }
}

#[test]
fn times_without_a_date_or_a_year_are_read_with_a_warning() {
    let elapsed = ["00:00:39", "1 days 02:00:00"];
    assert_eq!(
        times(&elapsed, &[]),
        "1970-01-01T00:00:39 1970-01-02T02:00:00"
    );
    assert!(warnings(&elapsed, &[]).contains("with no date"));
    let flags = ["--time-format", "%b %d %H:%M:%S"];
    assert_eq!(times(&["Feb 29 09:15:00"], &flags), "2000-02-29T09:15:00");
    assert!(warnings(&["Feb 29 09:15:00"], &flags).contains("assumed the year"));
}

#[test]
fn dates_that_excel_converted_with_day_and_month_swapped_can_be_swapped_back() {
    let cells = ["2022-12-03 09:00", "13/03/2022 09:00", "44868.375"];
    assert!(warnings(&cells, &[]).contains("found 2 dates in column \"time\" that Excel"));
    assert_eq!(
        times(&cells, &["--fix", "swap-day-month"]),
        "2022-03-12T09:00:00 2022-03-13T09:00:00 2022-03-11T09:00:00"
    );
    assert!(!warnings(&["2022-12-13", "13/03/2022"], &[]).contains("Excel"));
}
