use super::*;
use crate::formats::testing::{error, everything, import, read, warnings};

fn event(name: &str) -> String {
    format!("<event><string key='concept:name' value='{name}'/></event>")
}

#[test]
fn an_error_names_its_cause_and_its_line() {
    assert!(
        error("<log>\n<trace>\n</event>")
            .starts_with("can't read f, line 3: the XML is broken: </event> comes where")
    );
    let trace = |name: &str| format!("<trace>{}</trace>\n", event(name));
    assert!(
        error(format!(
            "<log>\n{}{}</log>",
            trace("a").repeat(5),
            trace("R&D")
        ))
        .contains("line 7: a value holds an &")
    );
}

#[test]
fn what_is_left_out_is_reported() {
    assert_eq!(
        warnings(&format!(
            "<log><trace/>\n<trace><event/>{}</trace></log>",
            event("a")
        )),
        [
            "left out 1 trace with no events, on line 1",
            "left out 1 event with no activity, on line 2",
            "the log has no times, so its events keep the file's order"
        ]
    );
}

#[test]
fn case_attributes_stay_with_their_case_when_another_is_left_out() {
    let trace =
        |id: u8, events: &str| format!("<trace>{events}<int key='id' value='{id}'/></trace>");
    let text = format!(
        "<log>{}{}{}</log>",
        trace(1, &event("a")),
        trace(2, ""),
        trace(3, &event("b"))
    );
    let log = import(text, &ImportOptions::default()).unwrap().log;
    let id = &log.attributes()[0];
    assert!(
        id.occurrences()
            .map(|(case, code)| (case, id.values.get(code)))
            .eq([(0, "1"), (1, "3")])
    );
}

#[test]
fn a_classifier_names_the_activity() {
    let text = "<log><classifier name='Both' keys=\"concept:name 'the team'\"/><trace><event>\
                <string key='concept:name' value='a'/><string key='the team' value='x'/></event></trace></log>";
    assert_eq!(
        [read(text, &[]), read(text, &["--activity", "Both"])],
        ["a", "a+x"]
    );
}

fn random_attribute(rng: &mut fastrand::Rng) -> String {
    let (kind, key, values): (&str, &str, &[&str]) = rng
        .choice([
            (
                "string",
                "concept:name",
                &[
                    "a", "b c", "R&amp;D", "&#233;", "é", "x\ny", "1 > 0", "", "50%!",
                ][..],
            ),
            (
                "date",
                "time:timestamp",
                &["2024-01-02T03:04:05Z", "2024-01-01T00:00:00.5+01:00", "?"],
            ),
            (
                "string",
                "lifecycle:transition",
                &["start", "complete", "schedule"],
            ),
            ("int", "n", &["1", "2"]),
        ])
        .unwrap();
    let value = rng.choice(values).unwrap();
    match rng.usize(..40) {
        0 => format!("<{kind} value='{value}' key='{key}'/>"),
        1 => format!("<{kind}\n  key = \"{key}\" other='\"' value = \"{value}\" ></{kind} >"),
        2 => format!(
            "<{kind} key=\"{key}\" value=\"{value}\"><string key=\"concept:name\" value=\"inner\"/></{kind}>"
        ),
        3 => format!(
            "<list key=\"l\"><values><{kind} key=\"{key}\" value=\"{value}\"/></values></list>"
        ),
        4 => format!("<!-- {} </trace> -->", event("ghost")),
        5 if rng.u8(..6) == 0 => format!("<![CDATA[ </trace><trace>{} ]]>", event("ghost")),
        6 if rng.u8(..6) == 0 => {
            format!("<x:{kind} key=\"{key}\" value=\"{value}\"/><?note </trace> ?> text")
        }
        _ => format!("\t<{kind} key=\"{key}\" value=\"{value}\"/>\r\n"),
    }
}

#[test]
fn the_scanner_reads_what_quick_xml_reads_in_chunks_of_any_length() {
    let mut read_whole = 0;
    for seed in 0..400 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let attributes = |rng: &mut fastrand::Rng| {
            (0..rng.usize(..5))
                .map(|_| random_attribute(rng))
                .collect::<String>()
        };
        let mut text = "<log>".to_owned();
        for _ in 0..rng.usize(1..12) {
            let events: String = (0..rng.usize(..4))
                .map(|_| format!("<event>{}</event>\n", attributes(&mut rng)))
                .collect();
            text += &format!("<trace>{}{events}</trace>\n", attributes(&mut rng));
        }
        let mut bytes = (text + "</log>").into_bytes();
        if seed % 3 == 0 {
            let at = rng.usize(5..bytes.len());
            bytes[at] = rng.choice(*b"<>\"'&/= x").unwrap();
        }
        let outcome = |length: Option<usize>| {
            let mut xml = XmlReader::new(Box::new(bytes.as_slice()));
            xml.root().unwrap();
            let log = XmlLog {
                xml,
                is_mxml: false,
                report: Report::default(),
            };
            let import = log.read_in_chunks(&ImportOptions::default(), length, &Job::default());
            import
                .map(|import| everything(&import))
                .map_err(|problem| problem.in_file("f").to_string())
        };
        let slow = outcome(None);
        read_whole += u32::from(slow.is_ok());
        for length in [1, 150, 100_000] {
            assert_eq!(
                outcome(Some(length)),
                slow,
                "seed {seed}, {length}: {}",
                String::from_utf8_lossy(&bytes)
            );
        }
    }
    assert!(read_whole > 200);
}

#[test]
fn the_scanner_takes_all_that_common_files_hold() {
    let text = "<trace><!-- c --><event>\n<string value='R&amp;D' key='concept:name'></string></event></trace>";
    let batch = scanner::scan(
        &Chunk {
            bytes: text.into(),
            line: 1,
        },
        &clock(&ImportOptions::default()).unwrap(),
    );
    assert_eq!(
        batch.unwrap().table.event_attributes.columns[0].value(0),
        Some("R&D")
    );
}
