//! What holds for files of every kind.

use std::path::Path;

use super::testing::{error, gzipped, input, read, zipped};
use super::*;

const TABLE: &str = "case,activity\n1,a\n1,b\n";

#[test]
fn packing_is_told_by_content_and_half_of_it_is_an_error() {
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
fn what_is_no_log_is_called_by_its_name() {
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
fn each_limit_refuses_in_its_own_words() {
    let long = "x".repeat(2 * limits::LONGEST_VALUE + 9);
    let ids: String = (0..=limits::MOST_ACTIVITIES)
        .map(|id| format!("1,e{id}\n"))
        .collect();
    let keys: String = (0..=limits::MOST_COLUMNS)
        .map(|key| format!("<int key='{key}' value='1'/>"))
        .collect();
    for (bytes, words) in [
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
        assert!(error(&bytes).contains(words), "{}", error(&bytes));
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

#[test]
fn no_cut_or_mutated_file_of_any_format_panics() {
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
        .collect();
    files.extend([gzipped(TABLE), zipped(&[("log.csv", TABLE.as_bytes())])]);
    let (mut rng, mut outcomes) = (fastrand::Rng::with_seed(5), [0; 2]);
    for file in files
        .iter()
        .filter(|file| !file.is_empty())
        .flat_map(|file| [file; 60])
    {
        let mut bytes = file.clone();
        for _ in 0..rng.usize(1..4) {
            let at = rng.usize(..bytes.len());
            match rng.usize(..5) {
                0 => bytes.truncate(at + 1),
                1 => bytes[at] = rng.u8(..),
                2 => bytes.insert(at, rng.choice(*b"<>\"'&,;\n\r/:-9 ").unwrap()),
                3 => drop(bytes.splice(
                    at..at,
                    file[rng.usize(..file.len())..].iter().take(40).copied(),
                )),
                _ => bytes[at] ^= 1 << rng.u8(..8),
            }
        }
        let (options, job) = (ImportOptions::default(), Job::default());
        drop(input(&bytes).preview(&options, &job));
        let outcome = input(&bytes).read(&options, &job);
        outcomes[usize::from(outcome.is_ok())] += 1;
        if let Ok(Contents::Diagrams(models)) = outcome {
            assert!(models.iter().all(|model| {
                model
                    .flows
                    .iter()
                    .all(|flow| flow.from.max(flow.to) < model.nodes.len())
            }));
        }
    }
    assert!(outcomes.iter().all(|&count| count > 200), "{outcomes:?}");
}
