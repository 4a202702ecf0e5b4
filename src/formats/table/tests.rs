//! Tests the reading of tables, and the guessing of their roles.

use super::*;
use crate::formats::testing::{
    describe_import, error, import, input, options_from_flags, read, warnings,
};
use crate::log::ValueKind;

const CLEAN: &str = "case,activity,time\n\
                     1,Prüfen,2024-03-18 09:00\n\
                     1,Zahlen,2024-03-19 10:30\n\
                     2,Prüfen,2024-03-20 08:00\n";
const CLEAN_CASES: &str =
    "Prüfen 2024-03-18T09:00:00, Zahlen 2024-03-19T10:30:00; Prüfen 2024-03-20T08:00:00";

fn encode(text: &str, encoding: &'static encoding_rs::Encoding) -> Vec<u8> {
    let (bytes, ..) = encoding.encode(text);
    bytes.into_owned()
}

#[test]
fn however_a_table_is_saved_it_reads_the_same() {
    let texts = [
        CLEAN.replace(',', ";").replace('\n', "\r\n"),
        CLEAN.replace(',', "\t").replace('\n', "\r"),
        CLEAN.replace(',', " | "),
        format!("\u{feff}sep=~\n{}", CLEAN.replace(',', "~")),
        format!("Orders, 2024\nExported on,2024-04-01,by Ann\n\n{CLEAN}"),
        CLEAN.replace('\n', ",\n,,,\n\n"),
        format!(
            "\"{}",
            CLEAN.trim().replace(',', "\",\"").replace('\n', "\"\n\"") + "\""
        ),
        CLEAN
            .replace("time\n", "time,note\n")
            .replace("09:00", "09:00,\"two\nlines, \"\"quoted\"\"\"")
            .replace("10:30", "10:30,5\" disk"),
        CLEAN.replacen('ü', "u\u{308}", 1),
        CLEAN.replace("time", "date,time").replace(' ', ","),
        CLEAN.replace("case,activity,time\n", ""),
        CLEAN.replace("case,activity,time", "案件,作業,日時"),
        CLEAN.replace("\n1,", "\n=\"1\",") + "case,activity,time\n\u{1a}",
    ];
    let utf16 = |text: &str| {
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>()
    };
    let encoded = [
        utf16(CLEAN),
        utf16(&format!("\u{feff}{CLEAN}")),
        encode(CLEAN, encoding_rs::WINDOWS_1252),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        assert_eq!(
            read(&bytes, &[]),
            CLEAN_CASES,
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn a_legacy_encoding_is_detected_late_in_a_file_but_not_from_one_stray_byte() {
    let text = format!(
        "case,activity\n{}2,Заказ оформлен и оплачен\n",
        "1,a\n".repeat(400_000)
    );
    let log = import(
        encode(&text, encoding_rs::WINDOWS_1251),
        &ImportOptions::default(),
    )
    .unwrap()
    .log;
    assert_eq!(log.activities(), ["a", "Заказ оформлен и оплачен"]);
    assert!(
        error([CLEAN.as_bytes(), b"3,\xff"].concat())
            .contains("line 5: the text is not valid UTF-8")
    );
}

#[test]
fn headers_of_many_tools_and_languages_are_known() {
    for header in [
        "Case ID,Activity,Start Timestamp,Complete Timestamp,Resource",
        "case:concept:name,concept:name,start_timestamp,time:timestamp,org:resource",
        "_CASE_KEY,ACTIVITY_EN,EVENTTIME,END_TIME,USER_NAME",
        "Auftragsnummer,Tätigkeit,Beginn,Ende,Bearbeiter",
        "Zaaknummer,Activiteit,Starttijd,Eindtijd,Medewerker",
        "Dossier,Activité,Date de début,Date de fin,Ressource",
        "ID del caso,Actividad,Fecha de inicio,Fecha de fin,Recurso",
        "ticketId,status,startedAt,finishedAt,assignee",
    ] {
        // The columns are reversed, so that none is found by its position.
        let header: Vec<&str> = header.rsplit(',').collect();
        let text = format!(
            "{}\nAnn,2024-01-02,2024-01-01,a,1\nBo,2024-01-04,2024-01-03,b,1\n",
            header.join(",")
        );
        let found = input(text)
            .preview(&ImportOptions::default(), &Job::default())
            .unwrap()
            .unwrap()
            .resolved;
        let roles = [
            found.resource,
            found.time,
            found.start,
            found.activity.first().cloned(),
            found.case,
        ];
        assert_eq!(roles.map(Option::unwrap_or_default), header[..]);
    }
}

#[test]
fn two_columns_that_could_be_the_case_need_a_flag() {
    let text = "Service ID,Customer ID,Activity\n1,7,a\n1,7,b\n2,7,a\n";
    assert!(error(text).contains("no column is clearly the case (pass --case"));
    assert_eq!(read(text, &["--case", "service id"]), "a, b; a");
}

#[test]
fn flags_name_the_columns_and_order_ties() {
    let text =
        "nr,what,who,from,to,rank\n1,b,x,2024-01-01,2024-01-03,10\n1,a,y,2024-01-01,2024-01-04,9\n";
    let flags = [
        "--case",
        "nr",
        "--activity",
        "what",
        "--activity",
        "who",
        "--start",
        "from",
        "--time",
        "to",
        "--tie-break",
        "rank",
    ];
    assert_eq!(
        read(text, &flags),
        "a+y 2024-01-01 2024-01-04, b+x 2024-01-01 2024-01-03"
    );
}

#[test]
fn a_start_that_belongs_to_the_case_is_not_the_start_of_an_event() {
    let text = "case,activity,start date,timestamp\n1,a,2024-01-01,2024-01-02\n1,b,2024-01-01,2024-01-03\n";
    assert_eq!(read(text, &[]), "a 2024-01-02, b 2024-01-03");
}

#[test]
fn transitions_are_recognised_by_their_values_even_if_complete_events_come_late() {
    let rows = |kind: &str, day: u8| {
        (0..3_000)
            .map(|case| format!("{case},a,{kind},2024-01-0{day}\n"))
            .collect::<String>()
    };
    let text = format!(
        "case,activity,kind,time\n{}{}",
        rows("start", 1),
        rows("complete", 2)
    );
    assert!(read(text, &[]).starts_with("a 2024-01-01 2024-01-02; a "));
}

#[test]
fn numbers_are_normalized_and_constant_columns_belong_to_the_case() {
    let text = "case;activity;amount;cost;code;unclear\n1;a;1.234,5;3;007;1,234\n1;b;1.234,5;-0,25;007;2,500\n";
    let log = import(text, &ImportOptions::default()).unwrap().log;
    let column = |key: &str| {
        let mut attributes = log.attributes().iter();
        attributes.find(|attribute| attribute.key == key).unwrap()
    };
    let values = |key: &str| -> Vec<&str> {
        let attribute = column(key);
        attribute
            .occurrences()
            .map(|(_, code)| attribute.values.get(code))
            .collect()
    };
    assert_eq!(column("amount").kind, ValueKind::Number);
    assert_eq!(values("amount"), ["1234.5"]);
    assert_eq!(column("cost").kind, ValueKind::Number);
    assert_eq!(values("cost"), ["3", "-0.25"]);
    assert_eq!(column("code").kind, ValueKind::Text);
    assert_eq!(column("unclear").kind, ValueKind::Text);
}

#[test]
fn an_error_names_its_cause_and_its_line() {
    assert!(error("case,activity\n1,a\n1,\"b\n2,c\n").contains("line 3: a quote opens"));
    assert!(error("case,activity\n1,\"a\n1,b\n2,\"c\"\n").contains("line 2: a quote opens"));
    assert!(error("case,activity\r\n1,a\r\n\r\n1,b,c\r\n").contains("line 4: the row has 3 cells"));
    assert!(error(CLEAN.replace("Zahlen", "Zahlen, bar")).contains("line 3: the row has 4 cells"));
}

#[test]
fn what_is_left_out_is_reported() {
    assert_eq!(
        warnings("case,activity,time\n1,a,2024-01-01,x\n,b,2024-01-02\n1,c,\n2,,2024-01-02\n"),
        [
            "left out 1 row with no case, on line 3",
            "left out 1 row with no activity, on line 5",
            "left out the last cells of 1 row with more cells than the header, on line 2",
            "kept the file's order for 1 event with no usable time, on line 4"
        ]
    );
}

#[test]
fn where_the_chunks_end_makes_no_difference() {
    let options =
        options_from_flags(&["--case", "case", "--activity", "activity", "--time", "time"]);
    for seed in 0..100 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut text = "case,activity,time,note\n".to_owned();
        for _ in 0..40 {
            let activity = rng
                .choice(["a", "\"b\nc\"", "\"d,\"\"\n\"\"\"", "5\"", "", "\"\""])
                .unwrap();
            let case = rng.u8(..6);
            let month = rng.u8(1..13);
            let day = rng.u8(1..20);
            let note = rng.choice(["", "x", "\"\n\n\""]).unwrap();
            text += &format!(
                "{case},{activity},{month}/{day}/2024,{note}{}",
                rng.choice(["\n", "\r\n", "\n\n"]).unwrap()
            );
        }
        let read_in_chunks = |chunk_bytes: usize| {
            let table = delimited::open_in_chunks(
                Box::new(text.as_bytes()),
                ReadRequest::for_events(&options),
                ImportReport::default(),
                chunk_bytes,
            )
            .unwrap();
            let draft = table.read_events(&options, &Job::default()).unwrap();
            describe_import(&draft.into_log(&options, &Job::default()).unwrap())
        };
        assert_eq!(
            read_in_chunks(rng.usize(24..90)),
            read_in_chunks(100_000),
            "seed {seed}"
        );
    }
}

#[test]
fn a_header_may_lack_the_names_of_an_index() {
    let flags = ["--case", "ref", "--activity", "what", "--time", "ts"];
    for header in [
        ",ref,what,ts",
        "ref,what,ts",
        "\"\",\"ref\",\"what\",\"ts\"",
    ] {
        let text = format!("{header}\n0,1,a,1710720000\n1,1,b,1710806400\n");
        assert_eq!(read(text, &flags), "a 2024-03-18, b 2024-03-19", "{header}");
    }
    let two_levels = ",,ref,what,ts\nx,0,1,a,1710720000\nx,1,1,b,1710806400\n";
    assert_eq!(read(two_levels, &flags), "a 2024-03-18, b 2024-03-19");
}

#[test]
fn a_plural_header_names_a_role_but_loses_to_its_singular() {
    for header in [
        "cases,stages,x",
        "Case IDs,Activities,x",
        "Orders,Schritte,x",
        "case,activity,activities",
    ] {
        let text = format!("{header}\n1,a,p\n1,b,q\n2,a,p\n");
        assert_eq!(read(&text, &[]), "a, b; a", "{header}");
        assert_eq!(warnings(&text).len(), 1, "{header}");
    }
}
