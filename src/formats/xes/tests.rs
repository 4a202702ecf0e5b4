//! Tests the reading of XES, and that its three parsers agree.

use super::parallel::ChunkParser;
use super::*;
use crate::formats::chunks::TextChunk;
use crate::formats::testing::{describe_import, error, import, read, warnings};

fn event(name: &str) -> String {
    format!("<event><string key='concept:name' value='{name}'/></event>")
}

fn trace(activity: &str) -> String {
    format!("<trace>{}</trace>\n", event(activity))
}

#[test]
fn an_error_names_its_cause_and_its_line() {
    assert!(
        error("<log>\n<trace>\n</event>")
            .starts_with("can't read f, line 3: the XML is malformed: found </event> while")
    );
    let text = format!("<log>\n{}{}</log>", trace("a").repeat(5), trace("R&D"));
    assert!(error(text).contains("line 7: a value contains an &"));
}

#[test]
fn what_is_left_out_is_reported() {
    let text = format!("<log><trace/>\n<trace><event/>{}</trace></log>", event("a"));
    assert_eq!(
        warnings(&text),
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
                <string key='concept:name' value='a'/><string key='the team' value='x'/>\
                </event></trace></log>";
    assert_eq!(read(text, &[]), "a");
    assert_eq!(read(text, &["--activity", "Both"]), "a+x");
}

struct SampleAttribute {
    element: &'static str,
    key: &'static str,
    values: &'static [&'static str],
}

const SAMPLE_ATTRIBUTES: [SampleAttribute; 4] = [
    SampleAttribute {
        element: "string",
        key: "concept:name",
        values: &[
            "a", "b c", "R&amp;D", "&#233;", "é", "x\ny", "1 > 0", "", "50%!", "</trace>",
        ],
    },
    SampleAttribute {
        element: "date",
        key: "time:timestamp",
        values: &["2024-01-02T03:04:05Z", "2024-01-01T00:00:00.5+01:00", "?"],
    },
    SampleAttribute {
        element: "string",
        key: "lifecycle:transition",
        values: &["start", "complete", "schedule"],
    },
    SampleAttribute {
        element: "int",
        key: "n",
        values: &["1", "2"],
    },
];

/// Most attributes are in the usual syntax. The others are in every syntax that XML allows.
fn random_attribute(rng: &mut fastrand::Rng) -> String {
    let SampleAttribute {
        element,
        key,
        values,
    } = rng.choice(SAMPLE_ATTRIBUTES).unwrap();
    let value = rng.choice(values).unwrap();
    let pair = format!("key=\"{key}\" value=\"{value}\"");
    match rng.usize(..40) {
        0 => format!("<{element} value='{value}' key='{key}'/>"),
        1 => format!("<{element}\n  key = \"{key}\" other='\"' value = \"{value}\" ></{element} >"),
        2 => {
            format!("<{element} {pair}><string key=\"concept:name\" value=\"inner\"/></{element}>")
        }
        3 => format!("<list key=\"l\"><values><{element} {pair}/></values></list>"),
        4 => format!("<!-- {} </trace> -->", event("ghost")),
        5 => format!("<![CDATA[ </trace><trace>{} ]]>", event("ghost")),
        6 => format!("<x:{element} {pair}/><?note </trace> ?> text &lt;"),
        _ => format!("\t<{element} {pair}/>\r\n"),
    }
}

fn random_attributes(rng: &mut fastrand::Rng) -> String {
    let mut text = String::new();
    for _ in 0..rng.usize(..5) {
        text += &random_attribute(rng);
    }
    text
}

fn random_log(rng: &mut fastrand::Rng) -> String {
    let mut text = "<log>".to_owned();
    for _ in 0..rng.usize(1..12) {
        text += &format!("<trace>{}", random_attributes(rng));
        for _ in 0..rng.usize(..4) {
            text += &format!("<event>{}</event>\n", random_attributes(rng));
        }
        text += "</trace>\n";
    }
    text + "</log>"
}

/// Returns a description of the whole log, or the error with its line.
fn read_with(chunking: Option<Chunking>, bytes: &[u8]) -> Result<String, String> {
    let mut xml = XmlReader::new(Box::new(bytes));
    xml.read_root().unwrap();
    let log = XmlLog {
        xml,
        format: XmlLogFormat::Xes,
        report: ImportReport::default(),
    };
    let options = ImportOptions::default();
    let draft = log.read_with(chunking, &options);
    match draft.and_then(|draft| draft.into_log(&options, &crate::support::job::Job::default())) {
        Ok(import) => Ok(describe_import(&import)),
        Err(error) => Err(error.in_file("f").to_string()),
    }
}

/// Checks each parallel parser against the streaming reader, and returns the common result.
fn assert_parsers_agree(bytes: &[u8]) -> Result<String, String> {
    let expected = read_with(None, bytes);
    let parsers: [(&str, ChunkParser); 3] = [
        ("the scanner", scanner::parse),
        ("quick-xml", chunk_reader::parse),
        ("both", Chunking::DEFAULT.parse),
    ];
    for (name, parse) in parsers {
        for chunk_bytes in [1, 150, 100_000] {
            assert_eq!(
                read_with(Some(Chunking { chunk_bytes, parse }), bytes),
                expected,
                "{name} in chunks of {chunk_bytes}: {}",
                String::from_utf8_lossy(bytes)
            );
        }
    }
    expected
}

#[test]
fn all_parsers_give_the_same_log_or_error_in_chunks_of_any_length() {
    let mut readable_logs = 0;
    for seed in 0..400 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut bytes = random_log(&mut rng).into_bytes();
        if seed % 3 == 0 {
            let offset = rng.usize("<log>".len()..bytes.len());
            bytes[offset] = rng.choice(*b"<>\"'&/= x\xff").unwrap();
        }
        if assert_parsers_agree(&bytes).is_ok() {
            readable_logs += 1;
        }
    }
    assert!(readable_logs > 200);
}

#[test]
fn all_parsers_agree_on_what_lies_between_traces() {
    let nested = |depth: usize| "<a>".repeat(depth) + &"</a>".repeat(depth);
    let traces = trace("a").repeat(3);
    let read_between = |text: &str| {
        let log = format!("<log>{traces}{text}{traces}</log>");
        assert_parsers_agree(log.as_bytes())
    };
    for text in ["<event/>", "<trace/>", "\u{feff}", "&amp;", &nested(199)] {
        assert!(read_between(text).is_ok(), "{text}");
    }
    for text in ["<objects/>", "</log><log>", "&unknown;", &nested(200)] {
        assert!(read_between(text).unwrap_err().contains("line 4"), "{text}");
    }
}

/// Returns the first value of the chunk's first event, or `None` if the parser declines the chunk.
fn first_value(parse: ChunkParser, text: &str) -> Option<String> {
    let chunk = TextChunk {
        bytes: text.into(),
        first_line: 1,
    };
    let batch = parse(&chunk, &TimeAttributes::default())?;
    let value = batch.table.event_attributes.columns[0].value(0);
    Some(value.unwrap().to_owned())
}

#[test]
fn the_scanner_accepts_the_syntax_of_common_files() {
    let text = "<trace><!-- c --><event>\n\
                <string value='R&amp;D' key='concept:name'></string></event></trace>";
    assert_eq!(first_value(scanner::parse, text).unwrap(), "R&D");
}

#[test]
fn quick_xml_parses_a_chunk_that_the_scanner_declines() {
    for unusual in ["<![CDATA[x]]>", "<?note?>", "<x:list/>", "text &amp;"] {
        let text = format!("<trace>{unusual}{}</trace>", event("a"));
        assert_eq!(first_value(scanner::parse, &text), None);
        assert_eq!(first_value(Chunking::DEFAULT.parse, &text).unwrap(), "a");
    }
}

#[test]
fn a_chunk_that_was_cut_inside_other_markup_is_declined() {
    for opening in ["<!--", "<![CDATA[", "<?note ", "<string value='", "<trace>"] {
        let text = format!("{}<trace>{opening}</trace>", trace("a"));
        assert_eq!(first_value(Chunking::DEFAULT.parse, &text), None);
    }
}

fn event_with(attributes: &[(&str, &str)]) -> String {
    let tags = attributes
        .iter()
        .map(|(key, value)| format!("<string key='{key}' value='{value}'/>"));
    format!("<event>{}</event>", String::from_iter(tags))
}

#[test]
fn a_classifier_has_the_keys_that_openxes_finds() {
    let event = event_with(&[
        ("concept:name", "a"),
        ("Work type", "b"),
        ("#n", "c"),
        ("it&apos;s\\x", "d"),
    ]);
    for (keys, name) in [
        ("concept:name Work type #n", "a+b+c"),
        ("'Work type' concept:name", "b+a"),
        ("it's\\x #n", "d+c"),
    ] {
        let text =
            format!("<log><classifier name='K' keys=\"{keys}\"/><trace>{event}</trace></log>");
        assert_eq!(read(text, &["--activity", "K"]), name);
    }
}

#[test]
fn events_outside_traces_are_grouped_by_a_classifier_or_an_option() {
    let in_order =
        |name: &str, order: &str| event_with(&[("concept:name", name), ("order", order)]);
    let trace = format!(
        "<trace><string key='concept:name' value='2'/>{}</trace>",
        in_order("x", "2")
    );
    let events = [in_order("a", "1"), in_order("b", "2"), in_order("c", "1")].concat();
    let classifier = "<classifier name='Order' scope='trace' keys='order'/>";
    assert_eq!(
        read(format!("<log>{classifier}{trace}{events}</log>"), &[]),
        "x, b; a, c"
    );
    assert_eq!(
        read(format!("<log>{events}</log>"), &["--case", "order"]),
        "a, c; b"
    );
    assert!(read(format!("<log>{events}</log>"), &[]).contains("outside any trace"));
    assert_eq!(read(format!("<log>{trace}{events}</log>"), &[]), "x");
}

#[test]
fn each_boolean_has_one_spelling() {
    let event = |value: &str| {
        format!(
            "<event><string key='concept:name' value='a'/><boolean key='ok' value='{value}'/></event>"
        )
    };
    let events = ["1", "True", "true", "0", "FALSE"].map(event).concat();
    let description = read_with(
        None,
        format!("<log><trace>{events}</trace></log>").as_bytes(),
    )
    .unwrap();
    assert!(
        description.contains(r#"0="true" 0="true" 0="true" 0="false" 0="false""#),
        "{description}"
    );
}
