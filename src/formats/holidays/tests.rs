//! Tests the reading of holidays from iCalendar files, tables and typed lists.

use super::*;

fn joined(dates: &BTreeSet<Date>) -> String {
    Vec::from_iter(dates.iter().map(Date::to_string)).join(" ")
}

fn dates_in(text: &str) -> Result<String, String> {
    parse_file(text, 2023..=2024).map(|list| joined(&list.dates))
}

fn calendar_with(event: &str) -> String {
    format!("BEGIN:VCALENDAR\r\nBEGIN:VEVENT\r\n{event}\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n")
}

#[test]
fn all_day_events_become_holidays() {
    for (event, expected) in [
        ("DTSTART;VALUE=DATE:20241225", "2024-12-25"),
        ("DTSTART:20241225\nDTEND:20241227", "2024-12-25 2024-12-26"),
        ("DTSTART:20241225\nDTEND:20241225", "2024-12-25"),
        ("DTSTART:20241231\nDURATION:P2D", "2024-12-31 2025-01-01"),
        (
            "DTSTART;TZID=\"(UTC+01:00) Rome\":20240601T000000\nDTEND:20240602T000000",
            "2024-06-01",
        ),
        ("DTSTART;VALUE=DATE:2024\r\n 1225", "2024-12-25"),
        (
            "DTSTART:19700501\nRRULE:FREQ=YEARLY",
            "2023-05-01 2024-05-01",
        ),
        ("DTSTART:20200501\nRRULE:FREQ=YEARLY;COUNT=4", "2023-05-01"),
        (
            "DTSTART:20200501\nRRULE:FREQ=YEARLY;INTERVAL=2",
            "2024-05-01",
        ),
        (
            "DTSTART:20200501\nRRULE:FREQ=YEARLY;UNTIL=20240101T000000Z",
            "2023-05-01",
        ),
        (
            "DTSTART:20200501\nRRULE:FREQ=YEARLY\nEXDATE:20230501",
            "2024-05-01",
        ),
        (
            "DTSTART:20101125\nRRULE:FREQ=YEARLY;BYMONTH=11;BYDAY=4TH",
            "2023-11-23 2024-11-28",
        ),
        (
            "DTSTART:20100531\nRRULE:FREQ=YEARLY;BYDAY=-1MO;BYMONTH=5",
            "2023-05-29 2024-05-27",
        ),
        (
            "DTSTART:20100118\nRRULE:FREQ=YEARLY;BYDAY=MO;BYMONTH=1;BYSETPOS=3",
            "2023-01-16 2024-01-15",
        ),
        (
            "DTSTART:20230407\nRDATE;VALUE=DATE:20240329",
            "2023-04-07 2024-03-29",
        ),
        (
            "DTSTART:20241225\nBEGIN:VALARM\nDURATION:P3D\nEND:VALARM",
            "2024-12-25",
        ),
        ("DTSTART:20241225\nSTATUS:CANCELLED", ""),
    ] {
        assert_eq!(
            dates_in(&calendar_with(event)).unwrap(),
            expected,
            "{event}"
        );
    }
}

#[test]
fn an_event_within_a_day_is_counted_and_left_out() {
    let text = calendar_with("DTSTART:20241224T120000\nDTEND:20241224T170000");
    let expected = HolidayList {
        partial_days: 1,
        ..HolidayList::default()
    };
    assert_eq!(parse_file(&text, 2024..=2024).unwrap(), expected);
}

#[test]
fn an_observance_is_counted_and_is_no_day_off() {
    let text = calendar_with("DTSTART:20240214\nDESCRIPTION:Observance\\nTo hide it");
    let expected = HolidayList {
        observances: 1,
        ..HolidayList::default()
    };
    assert_eq!(parse_file(&text, 2024..=2024).unwrap(), expected);
    let day_off = calendar_with("DTSTART:20240704\nDESCRIPTION:Observance of Independence Day");
    assert_eq!(dates_in(&day_off).unwrap(), "2024-07-04");
}

#[test]
fn a_table_gives_its_column_of_dates() {
    for text in [
        "2024-05-01\n2024-12-25\n",
        "Name,Date\n\"Labour, day of\",2024-05-01\n\nChristmas,2024-12-25 00:00:00\n",
        "Datum;Name\r\n01.05.2024;Maifeiertag\r\n25.12.2024;Weihnachten\r\n;\r\n",
        "5/1/2024\tLabour\n12/25/2024\tChristmas",
        "01/05/2024\n25/12/2024",
        "1 May 2024\n25 December 2024",
        "1-May-24\n25-Dec-24",
        "01-MAY-2024\n25-DEC-2024",
        "\"Wednesday, May 1, 2024\"\n\"Wednesday, December 25, 2024\"",
    ] {
        assert_eq!(dates_in(text).unwrap(), "2024-05-01 2024-12-25", "{text}");
    }
}

#[test]
fn a_table_may_hold_ranges() {
    let text = "Name,From,To\nLabour,01/05/2024,\nShutdown,30/12/2024,01/01/2025";
    assert_eq!(
        dates_in(text).unwrap(),
        "2024-05-01 2024-12-30 2024-12-31 2025-01-01"
    );
}

#[test]
fn what_could_be_misread_is_refused_with_its_place() {
    for (text, expected) in [
        ("01/05/2024\n02/06/2024", "the day or the month first"),
        ("date\n2024-05-01\n2024-13-01", "\"2024-13-01\" on line 3"),
        ("date\r\n2024-05-01\r\n2024-13-01\r\n", "on line 3"),
        ("date\n\n2024-05-01\r\n\r\n2024-13-01", "on line 5"),
        ("", "no column of dates"),
        (
            "Date,Observed\n2021-12-25,2021-12-27",
            "several columns of dates",
        ),
        ("BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20240101", "cut off"),
        (
            &calendar_with("DTSTART:20240101\nRRULE:FREQ=WEEKLY"),
            "on line 4 is a rule",
        ),
        (
            &calendar_with("DTSTART:20240101\nRRULE:FREQ=YEARLY;BYDAY=20MO"),
            "on line 4 is a rule",
        ),
        (
            &calendar_with("DTSTART:20240101\nRRULE:FREQ=YEARLY;BYDAY=MO,TU;BYMONTH=1;BYSETPOS=1"),
            "on line 4 is a rule",
        ),
        (
            &calendar_with("DTSTART:20240101\nDTEND:20340101"),
            "more than a year, on line 3",
        ),
        (
            &calendar_with("DTSTART:20240105\nDTEND:20240101"),
            "end before they start",
        ),
    ] {
        let error = dates_in(text).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn typed_holidays_may_be_ranges() {
    let dates = parse_typed("1.5.2024, 2024-12-30..2025-01-01\n").unwrap();
    assert_eq!(
        joined(&dates),
        "2024-05-01 2024-12-30 2024-12-31 2025-01-01"
    );
    assert_eq!(
        parse_typed("1.5.24").unwrap_err(),
        "\"1.5.24\" is not a date such as 2024-12-25"
    );
}
