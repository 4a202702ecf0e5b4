//! Tests what is common to all formats: archives, unsupported files, limits and damaged input.

use std::path::Path;

use super::testing::{error, gzipped, input, read, zipped};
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
    let folders = [fixtures.join("models"), fixtures.join("formats"), fixtures];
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
