//! Tests what is common to all formats: archives, unsupported files, limits and damaged input.

use std::path::Path;

use super::testing::{error, gzipped, input, read, warnings, zipped};
use super::*;

const TABLE: &str = "case,activity\n1,a\n1,b\n";

#[test]
fn archives_are_recognised_by_content_and_a_truncated_one_is_an_error() {
    let archive = zipped(&[
        ("__MACOSX/._log.csv", b"\0\x05"),
        ("readme.txt", b"hello"),
        ("logs/log.csv.gz", &gzipped(TABLE)),
    ]);
    assert_eq!(
        [read(gzipped(TABLE), &[]), read(&archive, &[])],
        ["a, b", "a, b"]
    );
    for packed in [gzipped(TABLE), archive] {
        assert!(error(&packed[..packed.len() - 6]).contains("cut off"));
    }
    let two = zipped(&[
        ("one.csv", b"case,activity\n1,x\n"),
        ("two.csv", TABLE.as_bytes()),
    ]);
    assert!(error(&two).contains("several files: \"one.csv\", \"two.csv\" (pass --sheet"));
    assert_eq!(read(&two, &["--sheet", "two.csv"]), "a, b");
}

#[test]
fn an_unsupported_file_is_named_for_what_it_is() {
    for (bytes, name) in [
        (&br#"{"ocel:global-log": {}}"#[..], "OCEL"),
        (b"<log><object-types/></log>", "OCEL"),
        (
            b"ocel:eid,ocel:timestamp,ocel:activity,ocel:type:order\ne1,2024-01-01,a,['o1']",
            "OCEL",
        ),
        (
            b"<!DOCTYPE html><html><body>Sign in</body></html>",
            "web page",
        ),
        (b"%PDF-1.7", "PDF"),
        (b"[{\"case\": 1}]", "JSON"),
        (b"Dear all\nplease find the log attached\n", "single column"),
        (
            b"case,time,resource\n1,2024-01-01,Ann\n1,2024-01-02,Bo\n2,2024-01-02,Bo",
            "no column is clearly the activity",
        ),
    ] {
        assert!(error(bytes).contains(name), "{}", error(bytes));
    }
}

#[test]
fn each_limit_has_its_own_message() {
    let long = "x".repeat(2 * limits::MAX_VALUE_BYTES + 9);
    let ids: String = (0..=limits::MAX_ACTIVITIES)
        .map(|id| format!("1,e{id}\n"))
        .collect();
    let keys: String = (0..=limits::MAX_COLUMNS)
        .map(|key| format!("<int key='{key}' value='1'/>"))
        .collect();
    for (bytes, message) in [
        (
            format!("<log>{}", "<a>".repeat(300)).into_bytes(),
            "nest more than 200 deep",
        ),
        (
            format!("<log><a b='{long}'/></log>").into_bytes(),
            "longer than 16 MiB",
        ),
        (
            format!("{TABLE}1,{long}").into_bytes(),
            "line 4: one value or row is longer than 16 MiB",
        ),
        (
            format!("case,activity\n{ids}").into_bytes(),
            "more than 5,000 distinct activities",
        ),
        (
            format!("case,activity{}\n1,a", ",x".repeat(3_000)).into_bytes(),
            "more than 2,000 columns",
        ),
        (
            format!("<log><trace><event>{keys}</event></trace></log>").into_bytes(),
            "more than 2,000 attributes",
        ),
        (
            gzipped(gzipped(gzipped(gzipped(TABLE)))),
            "more than 3 layers",
        ),
        (
            [
                gzipped("<log>"),
                gzipped(format!("<!--{}-->", &long[..1 << 20])).repeat(300),
            ]
            .concat(),
            "unpacks to far more",
        ),
    ] {
        assert!(error(&bytes).contains(message), "{}", error(&bytes));
    }
}

#[test]
fn an_external_entity_is_never_resolved() {
    let head = "<!DOCTYPE log [<!ENTITY secret SYSTEM 'Cargo.toml'>]>";
    let text = format!(
        "{head}<log><trace><event><string key='concept:name' value='&secret;'/></event></trace></log>"
    );
    assert!(error(text).contains("no known reference"));
}

/// Returns the contents of every fixture, and of two small archives.
fn sample_files() -> Vec<Vec<u8>> {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    let folders = ["models", "formats", "reported", ""].map(|folder| fixtures.join(folder));
    let mut paths: Vec<_> = folders
        .iter()
        .flat_map(|folder| folder.read_dir().unwrap())
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    let mut files: Vec<Vec<u8>> = paths
        .iter()
        .filter_map(|path| std::fs::read(path).ok())
        .filter(|file| !file.is_empty())
        .collect();
    files.push(
        br#"{"case": {"id": 1}, "activity": "a\u00e9", "time": "2024-03-18T09:00Z"}"#.to_vec(),
    );
    files.push(
        "id;step;Date;Start;End;Sum\n1;a;45369;930;0,5;(1,5 €)\n1;b;Mar 18 2024;9:30 PM;PT1H;2e-3"
            .into(),
    );
    files.extend([gzipped(TABLE), zipped(&[("log.csv", TABLE.as_bytes())])]);
    files
}

/// Returns a copy of the file with one to three random changes.
fn mutated(file: &[u8], rng: &mut fastrand::Rng) -> Vec<u8> {
    let mut bytes = file.to_vec();
    for _ in 0..rng.usize(1..4) {
        let offset = rng.usize(..bytes.len());
        match rng.usize(..5) {
            0 => bytes.truncate(offset + 1),
            1 => bytes[offset] = rng.u8(..),
            2 => bytes.insert(offset, rng.choice(*b"<>\"'&,;\n\r/:-9 ").unwrap()),
            3 => {
                let excerpt = file[rng.usize(..file.len())..].iter().take(40);
                bytes.splice(offset..offset, excerpt.copied());
            }
            _ => bytes[offset] ^= 1 << rng.u8(..8),
        }
    }
    bytes
}

#[test]
fn no_truncated_or_mutated_file_of_any_format_panics() {
    let options = ImportOptions::default();
    let mut rng = fastrand::Rng::with_seed(5);
    let mut accepted = 0;
    let mut refused = 0;
    for file in sample_files() {
        for _ in 0..60 {
            let input = input(mutated(&file, &mut rng));
            let job = Job::default();
            drop(input.preview(&options, &job));
            let Ok(contents) = input.read(&options, &job) else {
                refused += 1;
                continue;
            };
            accepted += 1;
            if let FileContents::Diagrams(models) = contents {
                for model in models {
                    let mut flows = model.flows.iter();
                    assert!(flows.all(|flow| flow.from.max(flow.to) < model.nodes.len()));
                }
            }
        }
    }
    assert!(accepted > 200, "{accepted} files were accepted");
    assert!(refused > 200, "{refused} files were refused");
}

#[test]
fn padding_after_gzip_and_a_mark_before_zip_are_passed_over() {
    let padded = [
        gzipped("case,activity\n1,a\n"),
        vec![0; 700],
        gzipped("1,b\n"),
        vec![0; 3],
    ]
    .concat();
    let marked = [b"PK00".to_vec(), zipped(&[("log.csv", TABLE.as_bytes())])].concat();
    assert_eq!([read(padded, &[]), read(marked, &[])], ["a, b", "a, b"]);
    assert!(error([gzipped(TABLE), b"junk that is no gzip".to_vec()].concat()).contains("damaged"));
}

#[test]
fn a_first_cell_may_start_like_another_format() {
    for id in [
        "{3F25-04E0}",
        "[17]",
        "<none>",
        "<ann@example.org>",
        "<5",
        "PAR1",
        "BZh9",
        "%PDF",
    ] {
        let text = format!("{id},a,2024-03-18\n{id},b,2024-03-19\n");
        let flags = ["--case", "Column 1", "--activity", "Column 2"];
        assert_eq!(read(text, &flags), "a 2024-03-18, b 2024-03-19", "{id}");
    }
}

#[test]
fn the_limit_on_a_row_or_a_tag_is_exact() {
    let row_of = |bytes: usize| {
        format!(
            "case,activity,note\n1,a,\n1,b,{}\n1,c,\n",
            "x".repeat(bytes - 4)
        )
    };
    assert_eq!(read(row_of(limits::MAX_VALUE_BYTES), &[]), "a, b, c");
    assert!(
        error(row_of(limits::MAX_VALUE_BYTES + 1)).contains("line 3: one value or row is longer")
    );
    let event = "<event><string key='concept:name' value='a'/></event>";
    let tag_of = |bytes: usize| {
        format!(
            "<log><trace>{event}</trace><trace>{event}<a b='{}'/></trace></log>",
            "x".repeat(bytes - 6)
        )
    };
    assert_eq!(read(tag_of(limits::MAX_VALUE_BYTES), &[]), "a; a");
    assert!(error(tag_of(limits::MAX_VALUE_BYTES + 1)).contains("longer than 16 MiB"));
}

/// The file has no blocks on the disk, and reading it would take 4 GiB of memory.
#[cfg(unix)]
#[test]
fn a_file_past_the_limit_on_memory_is_refused_unread() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    std::io::Write::write_all(&mut file, b"PAR1").unwrap();
    file.as_file()
        .set_len(limits::MAX_IN_MEMORY_BYTES + 1)
        .unwrap();
    let job = Job::default();
    let error = InputFile::File(file.path())
        .read(&ImportOptions::default(), &job)
        .unwrap_err();
    assert!(error.to_string().contains("larger than 4 GiB"));
    assert!(job.progress() < 0.01);
}

#[test]
fn typed_cells_of_workbooks_and_parquet_keep_their_values() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/reported");
    let one_case = "A 2024-03-18T09:00:00, B 2024-03-18T10:00:00";
    for (name, expected) in [
        ("merged-cells.xlsx", [one_case; 2].join("; ")),
        ("stray-cell.xlsx", one_case.to_owned()),
        ("share-of-day.xlsx", one_case.to_owned()),
        ("uuids.parquet", [one_case; 3].join("; ")),
        ("time-of-day.parquet", one_case.to_owned()),
        ("interval.parquet", one_case.to_owned()),
        ("brotli.parquet", one_case.to_owned()),
        (
            "int96.parquet",
            "A 2024-03-18T09:00:00.0001, B 2024-03-18T09:00:00.0009".to_owned(),
        ),
    ] {
        assert_eq!(
            read(std::fs::read(fixtures.join(name)).unwrap(), &[]),
            expected,
            "{name}"
        );
    }
}

#[test]
fn an_archive_from_powershell_has_backslashes_between_its_folders() {
    let archive = zipped(&[
        (r"logs\", b""),
        (r"docs\readme.txt", b"hello"),
        (r"logs\log.txt", TABLE.as_bytes()),
    ]);
    assert_eq!(read(&archive, &[]), "a, b");
    for name in ["log.txt", r"logs\log.txt"] {
        assert_eq!(read(&archive, &["--sheet", name]), "a, b");
    }
}

#[test]
fn a_cell_of_endless_date_wrappers_is_only_unreadable() {
    let cell = "/Date(".repeat(100_000);
    let table =
        format!("case,activity,time\n1,a,2024-01-01\n1,b,2024-01-02\n1,c,2024-01-03\n1,d,{cell}\n");
    assert!(warnings(&table).concat().contains("/Date("));
}

#[test]
fn a_preview_says_whether_the_month_comes_first() {
    let is_month_first = |date: &str| {
        let file = input(format!("case,activity,time\n1,a,{date}\n1,b,3/3/2024\n"));
        let preview = file.preview(&ImportOptions::default(), &Job::default());
        preview.unwrap().unwrap().report.has_month_first_dates
    };
    assert!(is_month_first("2/18/2024"));
    assert!(!is_month_first("18/2/2024"));
}
