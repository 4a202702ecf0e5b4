//! Tests tables that have a date and a time of day in separate columns.

use crate::formats::testing::{read, warnings};

const A_THEN_B: &str = "a 2024-03-18T09:30:00, b 2024-03-18T13:00:00";

/// A table whose later event `b` comes first. `cells` are those after the activity, for `b` and
/// `a`.
fn table(headers: &str, [later, earlier]: [&str; 2]) -> String {
    format!("case;activity;{headers}\n1;b;{later}\n1;a;{earlier}\n")
}

#[test]
fn every_form_of_a_date_takes_every_form_of_a_time_of_day() {
    let dates = [
        "2024-03-18",
        "2024-03-18 00:00:00.000",
        "2024-03-18T00:00:00Z",
        "3/18/2024 12:00:00 AM",
        "18.03.2024",
        "18-Mar-24",
        "20240318",
        "45369",
        "1710720000",
    ];
    let times_of_day = [
        ["13:00", "9:30"],
        ["13:00:00.000", "09:30:00.000"],
        ["1:00 PM", "9:30 AM"],
        ["下午 1:00", "上午 9:30"],
        ["13h00", "9h30"],
        ["13.00.00", "09.30.00"],
        ["130000", "093000"],
        ["130000", "93000"],
        ["130000.0", "93000.0"],
        ["1300", "930"],
        ["13.00", "9.30"],
        ["0.541666667", "0.395833333"],
        ["0,54166667", "0,39583333"],
        ["14:00:00+01", "04:30:00-05:00"],
        ["13:00:00Z", "09:30:00Z"],
        ["1899-12-30 13:00:00", "1899-12-30 09:30:00"],
        ["1/0/1900 13:00", "1/0/1900 9:30"],
        ["1900-01-01T13:00:00", "1900-01-01T09:30:00"],
        ["1970-01-01 13:00:00", "1970-01-01 09:30:00"],
        ["PT13H00M00S", "PT09H30M00S"],
        ["0 days 13:00:00", "0 days 09:30:00"],
    ];
    for date in dates {
        for times in times_of_day {
            let [later, earlier] = times.map(|time| format!("{date};{time}"));
            let text = table("Date;Time", [&later, &earlier]);
            assert_eq!(read(&text, &[]), A_THEN_B, "{text}");
            assert_eq!(warnings(&text), [""; 0], "{text}");
        }
    }
}

#[test]
fn the_headers_of_sap_and_of_other_languages_make_a_pair() {
    for headers in [
        "UDATE;UTIME",
        "ERDAT;ERZET",
        "CPUDT;CPUTM",
        "CDHDR-UDATE;CDHDR-UTIME",
        "AEDAT;UZEIT",
        "Entry Date;Time of Entry",
        "Created On;Time",
        "Datum;Uhrzeit",
        "Buchungsdatum;Erfassungszeit",
        "Fecha;Hora",
        "日付;時刻",
        "Service Date;Service Time",
    ] {
        let text = table(headers, ["20240318;130000", "20240318;93000"]);
        assert_eq!(read(&text, &[]), A_THEN_B, "{headers}");
    }
    let time_first = table("Time;Who;Date", ["13:00;x;2024-03-18", "9:30;y;2024-03-18"]);
    assert_eq!(read(time_first, &[]), A_THEN_B);
}

#[test]
fn the_date_with_a_time_of_day_wins_over_other_dates() {
    let rows = ["2024-04-01;2024-03-18;13:00", "2024-04-02;2024-03-18;9:30"];
    assert_eq!(read(table("Due Date;Date;Time", rows), &[]), A_THEN_B);
    let rows = ["20240401;20240318;130000", "20240402;20240318;093000"];
    assert_eq!(read(table("BUDAT;CPUDT;CPUTM", rows), &[]), A_THEN_B);
}

#[test]
fn a_start_and_an_end_may_share_a_date_or_have_one_each() {
    let expected =
        "a 2024-03-18T09:30:00 2024-03-18T12:00:00, b 2024-03-18T13:00:00 2024-03-18T14:00:00";
    let rows = ["2024-03-18;13:00;14:00", "2024-03-18;9:30;12:00"];
    for headers in [
        "Date;Start Time;End Time",
        "Datum;Beginn;Ende",
        "Day;From;To",
        "Start Date;Start Time;End Time",
    ] {
        assert_eq!(read(table(headers, rows), &[]), expected, "{headers}");
    }
    let rows = [
        "2024-03-18;2024-03-18;13:00;14:00",
        "2024-03-18;2024-03-18;9:30;12:00",
    ];
    assert_eq!(
        read(table("Start Date;End Date;Start Time;End Time", rows), &[]),
        expected
    );
}

#[test]
fn work_that_passes_midnight_ends_on_the_next_day() {
    let text = table(
        "Date;Start;End",
        ["2024-03-18;22:00;02:00", "2024-03-18;9:30;"],
    );
    assert_eq!(
        read(&text, &[]),
        "a 2024-03-18T09:30:00, b 2024-03-18T22:00:00 2024-03-19T02:00:00"
    );
    let mistyped = table(
        "Date;Start;End",
        ["2024-03-18;13:00;12:50", "2024-03-18;9:30;9:40"],
    );
    assert!(warnings(&mistyped)[0].contains("with the end before the start"));
}

#[test]
fn a_duration_is_not_taken_for_a_time_of_day() {
    let in_file_order = "b 2024-03-18, a 2024-03-18";
    let rows = ["2024-03-18;02:00:00", "2024-03-18;00:15:00"];
    for name in [
        "Duration",
        "Time spent",
        "Processing time",
        "Bearbeitungszeit",
        "Wachttijd",
        "Time to resolve",
        "Hours",
    ] {
        let text = table(&format!("Date;{name}"), rows);
        assert_eq!(read(&text, &[]), in_file_order, "{name}");
        assert_eq!(warnings(&text), [""; 0], "{name}");
    }
    // Where the header doesn't tell, the column stays out, but not without a word.
    for text in [
        table("Date;AHT", rows),
        table("Date;Booked", ["2024-03-18;08:30", "2024-03-18;05:10"]),
        table("Date;Time", ["2024-03-18;13", "2024-03-18;9.5"]),
        table("Date;Time", ["2024-03-18;120", "2024-03-18;15"]),
    ] {
        assert_eq!(read(&text, &[]), in_file_order, "{text}");
        assert!(warnings(&text)[0].contains("--time-of-day"), "{text}");
    }
}

#[test]
fn the_user_can_set_the_pair_or_rule_it_out() {
    let text = table("x;y", ["2024-03-18;130000", "2024-03-18;93000"]);
    assert_eq!(
        read(&text, &["--time", "x", "--time-of-day", "y"]),
        A_THEN_B
    );
    let text = table("Date;Time", ["2024-03-18;13:00", "2024-03-18;9:30"]);
    assert_eq!(read(&text, &["--time", "Time"]), A_THEN_B);
    assert_eq!(read(&text, &["--time", "Date"]), A_THEN_B);
    assert_eq!(
        read(&text, &["--time-of-day", ""]),
        "b 2024-03-18, a 2024-03-18"
    );
    let text = table(
        "Date;p;q",
        ["2024-03-18;13:00;14:00", "2024-03-18;9:30;12:00"],
    );
    for flags in [
        ["--start-time-of-day", "p", "--time-of-day", "q"],
        ["--start", "p", "--time", "q"],
    ] {
        assert!(read(&text, &flags).starts_with("a 2024-03-18T09:30:00 2024-03-18T12:00:00"));
    }
}

#[test]
fn a_format_may_cover_the_date_the_time_of_day_or_both() {
    let text = table("Date;Time", ["2024-18-03;13:00", "2024-18-03;09:30"]);
    for format in ["%Y-%d-%m", "%Y-%d-%m %H:%M"] {
        assert_eq!(
            read(&text, &["--time-format", format]),
            A_THEN_B,
            "{format}"
        );
    }
    let text = table("Date;Time", ["2024-03-18;00'13", "2024-03-18;30'09"]);
    assert_eq!(
        read(text, &["--time-of-day", "Time", "--time-format", "%M'%H"]),
        A_THEN_B
    );
}

#[test]
fn an_event_without_its_time_of_day_stays_within_its_day() {
    let text = "case,activity,date,time\n\
                1,c,2024-03-20,08:00\n\
                1,b,2024-03-19,\n\
                1,a,2024-03-18,09:00\n";
    assert_eq!(
        read(text, &[]),
        "a 2024-03-18T09:00:00, b, c 2024-03-20T08:00:00"
    );
    assert_eq!(
        warnings(text),
        ["gave no durations to 1 event with a date but no usable time of day, on line 3"]
    );
}

#[test]
fn rarer_forms_of_a_time_of_day_are_read_too() {
    let text = table(
        "Date;Time;AM/PM",
        ["3/18/2024;1:00;PM", "3/18/2024;9:30;AM"],
    );
    assert_eq!(read(text, &[]), A_THEN_B);
    let text = table("Date;Time", ["2024-03-18;13", "2024-03-18;9.5"]);
    assert_eq!(read(text, &["--time-of-day", "Time"]), A_THEN_B);
    let text = table(
        "Date;Start;End",
        ["2024-03-18;22:00;25:00", "2024-03-18;9:30;9:30"],
    );
    assert!(read(text, &[]).ends_with("b 2024-03-18T22:00:00 2024-03-19T01:00:00"));
}

#[test]
fn a_local_midnight_in_utc_is_a_date_in_its_zone() {
    let text = table(
        "Date;Time",
        ["2024-03-17T23:00:00Z;14:00", "2024-03-17T23:00:00Z;10:30"],
    );
    assert_eq!(read(&text, &["--time-zone", "Europe/Berlin"]), A_THEN_B);
    assert!(warnings(&text)[0].contains("without column \"Time\""));
}

#[test]
fn a_column_that_nearly_holds_times_is_an_error_whatever_its_name() {
    let text = table("logged", ["Mar 18 13:00:00", "Mar 18 09:30:00"]);
    assert!(read(text, &[]).contains("has no year"));
    let text = table("logged", ["03/18/2024", "03/19/2024"]);
    assert!(read(text, &["--time-format", "%d/%m/%Y"]).contains("doesn't match the time format"));
}

#[test]
fn an_endless_time_of_day_is_no_time() {
    let text = table("Date;Time", ["45369;99999999999999999999", "45369;34200"]);
    let flags = ["--time-of-day", "Time", "--time-format", "%S"];
    assert_eq!(read(text, &flags), "b, a 2024-03-18T09:30:00");
}
