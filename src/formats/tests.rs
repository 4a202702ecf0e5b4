use super::*;

fn import(bytes: impl AsRef<[u8]>, options: &ImportOptions) -> Result<Import, ImportError> {
    read_bytes("f", bytes.as_ref(), options, &Job::default()).map(|contents| match contents {
        Contents::Log(import) => import,
        Contents::Diagrams(_) => panic!("it was read as a model"),
    })
}

fn variants(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let log = import(bytes, &ImportOptions::default()).unwrap().log;
    log.variants().iter().map(|variant| log.names(&variant.activities).join(" ")).collect()
}

fn error(bytes: impl AsRef<[u8]>) -> String {
    import(bytes, &ImportOptions::default()).unwrap_err().to_string()
}

fn warnings(text: &str) -> Vec<String> {
    import(text, &ImportOptions::default()).unwrap().report.warnings
}

fn event(name: &str) -> String {
    format!("<event><string key='concept:name' value='{name}'/></event>")
}

#[test]
fn an_error_names_its_cause_and_its_line() {
    assert_eq!(
        error("<log>\n<trace>\n</event>"),
        "can't read f, line 3: the XML is broken: </event> comes where <trace> is still open"
    );
    assert!(error(format!("<log>\n<trace>{}</trace></log>", event("R&D"))).contains("line 2: a value holds an &"));
    assert!(error("case,activity\n1,a\n1,\"b\n2,c\n").contains("line 3: a quote opens"));
    assert!(error("case,activity\n1,a\n1,b,c\n").contains("line 3: the row has 3 cells"));
    assert!(error("case,activity\r\n1,a\r\n\r\n1,b,c\r\n").contains("line 4: the row has 3 cells"));
    assert!(error("case,colour\n1,red\n").contains("activity"));
}

#[test]
fn what_is_left_out_is_reported() {
    assert_eq!(
        warnings("case,activity,time\n1,a,2024-01-01\n,b,2024-01-02\n1,c,\n2,,2024-01-02\n"),
        [
            "left out 2 rows with no case or no activity, the first on line 3",
            "kept the file's order for 1 event with no usable time, on line 4"
        ]
    );
    assert_eq!(
        warnings(&format!("<log><trace/>\n<trace><event/>{}</trace></log>", event("a"))),
        [
            "left out 1 event with no activity, on line 2",
            "left out 1 trace with no events, on line 1",
            "the log has no times, so its events keep the file's order"
        ]
    );
}

#[test]
fn gzip_is_told_by_content_and_half_of_it_is_an_error() {
    use std::io::Write;
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(b"case,activity\n1,a\n1,b\n").unwrap();
    let packed = packed.finish().unwrap();
    assert_eq!(variants(&packed), ["a b"]);
    assert!(error(&packed[..packed.len() - 6]).contains("cut off"));
}

#[test]
fn case_attributes_stay_with_their_case_when_another_is_left_out() {
    let trace = |id: u8, events: &str| format!("<trace>{events}<int key='id' value='{id}'/></trace>");
    let text = format!("<log>{}{}{}</log>", trace(1, &event("a")), trace(2, ""), trace(3, &event("b")));
    let log = import(text, &ImportOptions::default()).unwrap().log;
    let id = &log.attributes()[0];
    assert!(id.occurrences().map(|(case, code)| (case, id.values.get(code))).eq([(0, "1"), (1, "3")]));
}

#[test]
fn flags_name_the_columns() {
    let (case, time, start) = (Some("nr".to_owned()), Some("to".to_owned()), Some("from".to_owned()));
    let options = ImportOptions {
        case,
        time,
        start,
        activity: vec!["what".to_owned(), "who".to_owned()],
        ..ImportOptions::default()
    };
    let log = import("nr,what,who,from,to\n1,b,x,2024-01-02,2024-01-03\n1,a,y,2024-01-01,2024-01-04\n", &options)
        .unwrap()
        .log;
    assert_eq!(log.names(&log.variants()[0].activities), ["a+y", "b+x"]);
}
