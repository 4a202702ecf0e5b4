//! Tests the reading of time columns.

use crate::formats::testing::{describe_cases, import, options_from_flags};

/// Returns the times that a column of these cells gives, or the error.
fn times(cells: &[&str], flags: &[&str]) -> String {
    let rows: String = cells
        .iter()
        .enumerate()
        .map(|(case, cell)| format!("{case}\ta\t{cell}\n"))
        .collect();
    match import(
        format!("case\tactivity\ttime\n{rows}"),
        &options_from_flags(flags),
    ) {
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
        "2024-03-18 09:00 CST",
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
