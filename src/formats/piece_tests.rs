//! Tests logs that come in several files, sheets or columns.

use std::path::PathBuf;

use super::testing::{
    describe_cases, describe_import, error, gzipped, import, options_from_flags, read, zipped,
};
use super::{FileContents, ImportError, ImportOptions, ImportedLog, InputFile};
use crate::log::Remedy;
use crate::support::job::Job;

const MARCH: &str = "Case,Activity,Time,Team\n1,a,2024-03-18,x\n2,a,2024-03-19,y\n";
const APRIL: &str = "time;activity;case\n2024-04-01;b;1\n2024-04-02;a;3\n";
const BOTH_MONTHS: &str = "a 2024-03-18, b 2024-04-01; a 2024-03-19; a 2024-04-02";

struct Folder(tempfile::TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            let path = folder.path(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The names in the flags are those of files in the folder.
    fn import(&self, name: &str, flags: &[&str]) -> Result<ImportedLog, ImportError> {
        let mut options = options_from_flags(flags);
        for path in options.other_files_mut() {
            *path = self.0.path().join(&path);
        }
        match InputFile::File(&self.path(name)).read(&options, &Job::default())? {
            FileContents::Log(import) => Ok(*import),
            FileContents::Diagrams(_) => panic!("it was read as a model"),
        }
    }
}

/// Returns an attribute's value for each case that has one.
fn case_values(import: &ImportedLog, key: &str) -> String {
    let mut attributes = import.log.attributes().iter();
    let attribute = attributes
        .find(|other| other.key == key && other.is_of_cases())
        .unwrap();
    let describe = |(case, code): (usize, u32)| {
        format!(
            "{}={}",
            import.log.case_id(case),
            attribute.values.get(code)
        )
    };
    Vec::from_iter(attribute.occurrences().map(describe)).join(" ")
}

fn xes_trace(id: &str, activity: &str, date: &str) -> String {
    format!(
        "<trace><string key='concept:name' value='{id}'/><string key='kind' value='k'/><event>\
         <string key='concept:name' value='{activity}'/><date key='time:timestamp' value='{date}'/></event></trace>"
    )
}

#[test]
fn a_case_may_span_files_of_any_format_whose_columns_match_by_name() {
    let as_xes = format!(
        "<log>{}{}</log>",
        xes_trace("1", "b", "2024-04-01"),
        xes_trace("3", "a", "2024-04-02")
    );
    let as_json = "{\"case\":1,\"activity\":\"b\",\"time\":\"2024-04-01\"}\n{\"time\":\"2024-04-02\",\"activity\":\"a\",\"case\":3}";
    let headerless = "1,b,2024-04-01,x\n3,a,2024-04-02,z\n";
    for april in [APRIL, &as_xes, as_json, headerless] {
        let folder = Folder::with(&[("march", MARCH), ("april", april)]);
        let import = folder.import("march", &["--append", "april"]).unwrap();
        assert_eq!(describe_cases(&import), BOTH_MONTHS, "{april}");
        assert_eq!(import.report.warnings, []);
    }
}

#[test]
fn traces_of_one_name_are_one_case_across_files_but_not_within_one() {
    let first = format!(
        "<log>{}{}</log>",
        xes_trace("1", "a", "2024-03-18"),
        xes_trace("1", "x", "2024-03-19")
    );
    let second = format!("<log>{}</log>", xes_trace("1", "b", "2024-04-01"));
    let folder = Folder::with(&[("logs/1.xes", &first), ("logs/2.xes", &second)]);
    let import = folder.import("logs", &[]).unwrap();
    assert_eq!(
        describe_cases(&import),
        "a 2024-03-18, b 2024-04-01; x 2024-03-19"
    );
    assert_eq!(case_values(&import, "kind"), "1=k 1 (2 in 1.xes)=k");
}

#[test]
fn cutting_a_table_into_files_changes_nothing() {
    for seed in 0..30 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let header = "case,activity,time,cost\n";
        let mut whole = header.to_owned();
        let mut parts = Vec::new();
        for part in 1..rng.usize(3..13) {
            let row = |_| {
                format!(
                    "{},a{},{}/3/2024,{}\n",
                    rng.u8(..4),
                    rng.u8(..3),
                    rng.u8(1..13),
                    rng.u32(..)
                )
            };
            // Only the first file shows that the day comes first.
            let first_row = if part == 1 { "0,a0,13/3/2024,1\n" } else { "" };
            let rows = first_row.to_owned() + &String::from_iter((0..3).map(row));
            whole += &rows;
            parts.push((format!("log/part {part}.csv"), format!("{header}{rows}")));
        }
        let files = Vec::from_iter(
            parts
                .iter()
                .map(|(name, text)| (name.as_str(), text.as_str())),
        );
        let [mut joined, mut single] = [
            Folder::with(&files).import("log", &[]),
            import(whole, &ImportOptions::default()),
        ]
        .map(Result::unwrap);
        // The warnings name different lines.
        assert_eq!(joined.report.warnings.len(), single.report.warnings.len());
        joined.report.warnings.clear();
        single.report.warnings.clear();
        assert_eq!(
            describe_import(&joined),
            describe_import(&single),
            "seed {seed}"
        );
    }
}

#[test]
fn a_folder_mentions_the_files_that_are_no_part_of_the_log() {
    let folder = Folder::with(&[
        ("log/0 prices.csv", "item,price\nnut,3\n"),
        ("log/2024/03.csv", MARCH),
        ("log/2024/04.csv", APRIL),
        ("log/README.txt", "Hello"),
        ("log/_SUCCESS", ""),
        ("log/empty.csv", ""),
    ]);
    let import = folder.import("log", &[]).unwrap();
    assert_eq!(describe_cases(&import), BOTH_MONTHS);
    assert_eq!(
        import.report.warning_messages(),
        ["left out 0 prices.csv, since there is no column \"Case\""]
    );
}

#[test]
fn messages_name_the_file_and_its_own_line() {
    let folder = Folder::with(&[
        ("march.csv", MARCH),
        (
            "gap.csv",
            "case,activity,time\n4,a,2024-04-01\n4,,2024-04-02\n",
        ),
        ("unclear.csv", "case,activity,time\n4,a,03/04/2024\n"),
        ("other.csv", "id,what\n1,a\n"),
    ]);
    let with = |name: &str| folder.import("march.csv", &["--append", name]);
    let warnings = with("gap.csv").unwrap().report.warning_messages();
    assert_eq!(
        warnings,
        ["left out 1 row with no activity, on line 3 of gap.csv"]
    );
    for (name, words) in [
        (
            "unclear.csv",
            "unclear.csv, line 2: can't tell day from month",
        ),
        ("other.csv", "other.csv: there is no column \"Case\""),
        ("march.csv", "march.csv: it is part of the log twice"),
    ] {
        let error = with(name).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn the_files_of_an_archive_can_be_one_log() {
    let archive = zipped(&[
        ("a.csv", MARCH.as_bytes()),
        ("b.csv.gz", &gzipped(APRIL)),
        ("readme.md", b"Hello"),
    ]);
    assert_eq!(read(&archive, &["--fix", "all-sheets"]), BOTH_MONTHS);
    let archive = zipped(&[
        ("events.dat", MARCH.as_bytes()),
        ("b.csv", APRIL.as_bytes()),
    ]);
    let report = import(archive, &ImportOptions::default()).unwrap().report;
    assert!(
        report.warnings[0]
            .message
            .contains("left out \"events.dat\"")
    );
}

#[test]
fn a_second_sheet_of_events_is_mentioned_and_can_be_read_too() {
    let workbook = include_bytes!("../../tests/fixtures/reported/two-months.xlsx");
    let first = import(workbook, &ImportOptions::default()).unwrap();
    assert_eq!(first.log.case_count(), 1);
    assert_eq!(first.report.warnings[0].remedy, Some(Remedy::AllSheets));
    let both = import(workbook, &options_from_flags(&["--fix", "all-sheets"])).unwrap();
    assert_eq!((both.log.case_count(), both.report.warnings.len()), (2, 0));
    let archive = zipped(&[("one.xlsx", workbook), ("two.xlsx", workbook)]);
    assert!(read(archive, &["--sheet", "two.xlsx/April"]).starts_with("A 2024-03-28"));
}

#[test]
fn a_workbook_may_hold_both_the_events_and_the_case_table() {
    let folder = Folder::with(&[]);
    std::fs::write(
        folder.path("book"),
        include_bytes!("../../tests/fixtures/reported/cases-and-events.xlsx"),
    )
    .unwrap();
    let import = folder.import("book", &["--case-table", "book"]).unwrap();
    assert_eq!(import.log.activities(), ["A", "B"]);
    assert_eq!(case_values(&import, "Status"), "1=Closed 2=Open");
    assert_eq!(import.report.warnings, []);
}

#[test]
fn a_case_table_gives_cases_their_attributes_and_says_what_did_not_match() {
    let cases = "Number;Amount;Team\n1.0;1.250,50 €;z\n1;0;z\n9;5 €;z\n";
    let folder = Folder::with(&[
        ("march", MARCH),
        ("cases.csv", cases),
        ("none.csv", "Case,x\n8,1\n"),
    ]);
    let import = folder
        .import("march", &["--case-table", "cases.csv"])
        .unwrap();
    assert_eq!(case_values(&import, "Amount"), "1=1250.50");
    assert_eq!(
        [
            case_values(&import, "Team"),
            case_values(&import, "case:Team")
        ],
        ["1=x 2=y", "1=z"]
    );
    assert_eq!(
        import.report.warning_messages(),
        [
            "left out 1 row of the case table with the id of an earlier row, on line 3 of cases.csv",
            "found 1 case with no row in the case table, such as \"2\"",
            "left out 1 row of the case table with no events, on line 4 of cases.csv"
        ]
    );
    let error = folder
        .import("march", &["--case-table", "none.csv"])
        .unwrap_err();
    assert!(error.to_string().contains("none of its ids"));
}

#[test]
fn different_parts_never_give_the_same_case_id() {
    let events = "order,item,activity\n1,23,a\n12,3,b\n1+2,3,c\n1,2+3,d\n1,23,e\n1,,f\n";
    let folder = Folder::with(&[("events", events), ("cases", "item,order,size\n23,1,big\n")]);
    let flags = ["--case", "order", "--case", "item", "--case-table", "cases"];
    let import = folder.import("events", &flags).unwrap();
    assert_eq!(describe_cases(&import), "a, e; b; c; d; f");
    assert_eq!(case_values(&import, "size"), "1+23=big");
    assert_eq!(
        case_values(&import, "item"),
        "1+23=23 12+3=3 \"1+2\"+3=3 1+\"2+3\"=2+3"
    );
}

#[test]
fn a_wide_table_has_an_event_for_each_time() {
    let text = "Order,Status,Paid,Created,Shipped,Amount\n\
                7,done,14/03/2024,02/03/2024,1/1/1900,45369\n\
                8,open,,03/03/2024,03/03/2024,45370\n";
    let expected = "Created 2024-03-02, Paid 2024-03-14; Created 2024-03-03, Shipped 2024-03-03";
    let wide = ImportOptions {
        wide: true,
        ..ImportOptions::default()
    };
    let import = import(text, &wide).unwrap();
    assert_eq!(describe_cases(&import), expected);
    assert_eq!(case_values(&import, "Status"), "7=done 8=open");
    assert_eq!(read(text, &[]), expected);
    // A start and an end are not two activities.
    assert_eq!(
        read("case,step,start,end\n1,a,2024-03-18,2024-03-19\n", &[]),
        "a 2024-03-18 2024-03-19"
    );
}

#[test]
fn a_wide_column_that_fills_late_is_still_an_activity() {
    let rows =
        String::from_iter((0..3_000).map(|case| format!("{case},2024-03-18,2024-03-19,,\n")));
    let text = format!("id,a,b,c,note\n{rows}x,2024-03-18,,2024-03-20,late\n");
    let import = import(text, &ImportOptions::default()).unwrap();
    assert!(describe_cases(&import).ends_with("; a 2024-03-18, c 2024-03-20"));
    assert_eq!(case_values(&import, "note"), "x=late");
}

#[test]
fn json_lines_keep_long_numbers_nested_members_and_late_keys() {
    let line = |id: &str, rest: &str| {
        format!(
            "{{\"case\": {{\"id\": {id}}}, \"activity\": \"a\\u00e9\", \"ts\": null{rest}}}\r\n\n"
        )
    };
    let text = line("1", "").repeat(9_000)
        + &line(
            "123456789012345678901",
            ", \"tags\": [1, 2], \"x\": NaN, \"y\": \"\\\" NaN\"",
        );
    let import = import(&text, &ImportOptions::default()).unwrap();
    assert_eq!(import.log.activities(), ["aé"]);
    assert_eq!(case_values(&import, "y"), "123456789012345678901=\" NaN");
    assert!(
        error("# export\n".to_owned() + &text).contains("line 1: the line is not one JSON object")
    );
    assert_eq!(case_values(&import, "tags"), "123456789012345678901=[1, 2]");
    assert!(
        error(line("1", "") + "{\"case\": 1,\n")
            .contains("line 3: the line ends before its JSON object does")
    );
}

#[test]
fn the_activities_of_a_wide_table_keep_their_times_of_day() {
    let wide = ImportOptions {
        wide: true,
        ..ImportOptions::default()
    };
    let cases = |text: &str| describe_cases(&import(text, &wide).unwrap());
    assert_eq!(
        cases("id,In Date,In Time,Out Date,Out Time\n1,2024-03-18,09:00,2024-03-19,02:00\n"),
        "In Date 2024-03-18T09:00:00, Out Date 2024-03-19T02:00:00"
    );
    assert_eq!(
        cases("id,Date,Arrival,Triage,Discharge\n1,2024-03-18,23:00,,02:00\n2,2024-03-18,,9:00,\n"),
        "Arrival 2024-03-18T23:00:00, Discharge 2024-03-19T02:00:00; Triage 2024-03-18T09:00:00"
    );
    assert_eq!(
        cases("id,a,b\n1,2024-03-18,skipped\n2,2024-03-18,skipped\n3,2024-03-18,2024-03-19\n"),
        "a 2024-03-18; a 2024-03-18; a 2024-03-18, b 2024-03-19"
    );
}

#[test]
fn a_case_table_is_not_joined_on_a_column_that_counts_its_rows() {
    let folder = Folder::with(&[
        ("march", MARCH),
        ("named", "Row,OrderNo,size\n1,2,big\n2,1,small\n"),
        ("unclear", "a,b,size\n1,2,big\n2,1,small\n"),
    ]);
    let import = folder.import("march", &["--case-table", "named"]).unwrap();
    assert_eq!(case_values(&import, "size"), "1=small 2=big");
    let error = folder
        .import("march", &["--case-table", "unclear"])
        .unwrap_err();
    assert!(
        error
            .to_string()
            .contains("no column clearly has the case ids")
    );
}

#[test]
fn a_later_file_keeps_the_digits_of_the_first_and_a_partition_its_column() {
    let folder = Folder::with(&[
        (
            "log/site=A%20B/part",
            "case,activity,date,time\n1,a,20240318,93000\n",
        ),
        (
            "log/site=C/part",
            "case,activity,date,time\n2,a,20240318,512\n",
        ),
    ]);
    let import = folder.import("log", &[]).unwrap();
    assert_eq!(
        describe_cases(&import),
        "a 2024-03-18T09:30:00; a 2024-03-18T00:05:12"
    );
    assert_eq!(case_values(&import, "site"), "1=A B 2=C");
}

#[test]
fn ids_that_lost_their_leading_zeros_in_one_file_can_get_them_back() {
    let padded = "case,activity,time\n001,a,2024-03-18\n002,a,2024-03-19\n";
    let folder = Folder::with(&[("1.csv", padded), ("2.csv", APRIL)]);
    let split = folder.import("", &[]).unwrap();
    let warning = &split.report.warnings[0];
    assert_eq!(
        (warning.remedy, warning.count),
        (Some(Remedy::RestoreZeros), Some(1))
    );
    let joined = folder.import("", &["--fix", "restore-zeros"]).unwrap();
    assert_eq!(describe_cases(&joined), BOTH_MONTHS);
    assert_eq!(joined.log.case_id(0), "001");
}
