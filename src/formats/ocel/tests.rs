//! Tests the readers of OCEL on one log in every format, on what real files do, and on damage.

use rusqlite::Connection;

use crate::formats::chunks::CHUNK_BYTES;
use crate::formats::testing::{describe_import, error, gzipped, import, input, warnings, zipped};
use crate::formats::{FileContents, ImportOptions, ImportedLog, InputFile, limits};
use crate::log::{Remedy, ValueKind};
use crate::support::job::Job;

/// The events are not in time order, `pick` and `pack` are tied, and `i1` is linked twice to `e3`.
const JSON_2: &str = r#"{"objectTypes": [{"name": "order", "attributes": []}], "eventTypes": [],
"objects": [
 {"id": "o1", "type": "order", "attributes": [{"name": "price", "time": "1970-01-01T00:00:00Z", "value": 12.5}]},
 {"id": "i1", "type": "item"}, {"id": 7, "type": "item", "attributes": null}, {"id": "idle", "type": "item"}],
"events": [
 {"id": "e3", "type": "pick", "time": "2024-01-02 09:00:00", "relationships": [{"objectId": "i1", "qualifier": null}, {"objectId": "i1", "qualifier": "again"}]},
 {"id": "e1", "type": "pack", "time": "2024-01-02T10:00:00+01:00", "relationships": [{"objectId": "i1"}, {"objectId": "7"}]},
 {"id": "e2", "type": "place & pay", "time": "2024-01-01T09:00:00Z", "attributes": [{"name": "clerk", "value": "Zo\u00eb"}],
  "relationships": [{"objectId": "o1"}, {"objectId": "i1"}, {"objectId": 7}]}]}"#;

const JSON_1: &str = r#"{"ocel:events": {
 "e3": {"ocel:activity": "pick", "ocel:timestamp": "2024-01-02 09:00:00", "ocel:omap": ["i1", "i1"], "ocel:vmap": {"clerk": NaN}},
 "e1": {"ocel:activity": "pack", "ocel:timestamp": "2024-01-02T09:00:00", "ocel:omap": ["i1", 7]},
 "e2": {"ocel:activity": "place & pay", "ocel:timestamp": "2024-01-01T09:00:00Z", "ocel:omap": ["o1", "i1", "7"], "ocel:vmap": {"clerk": "Zoë"}}},
"ocel:objects": {"o1": {"ocel:type": "order", "ocel:ovmap": {"price": 12.5}}, "i1": {"ocel:type": "item"},
 "7": {"ocel:type": "item", "ocel:ovmap": {}}, "idle": {"ocel:type": "item"}}}"#;

const XML_2: &str = r#"<?xml version="1.0"?><log><object-types><object-type name="order"/></object-types>
<objects><object id="o1" type="order"><attributes><attribute name="price" time="0"> 12.5 </attribute></attributes></object>
<object id="i1" type="item"/><object id="7" type="item"><attributes/></object><object id="idle" type="item"/></objects>
<events>
<event id="e3" type="pick" time="2024-01-02 09:00:00"><objects><relationship object-id="i1"/><object object-id="i1"/></objects></event>
<event id="e1" type="pack" time="2024-01-02T09:00:00Z"><objects><object object-id="i1"/><object object-id="7"/></objects></event>
<event id="e2" type="place &amp; pay" time="2024-01-01T09:00:00Z"><attributes><attribute name="clerk">Zo&#235;</attribute></attributes>
<objects><relationship object-id="o1"/><relationship object-id="i1"/><relationship object-id="7"/></objects></event>
</events></log>"#;

const XML_1: &str = r#"<log xmlns="http://example.org/ocel"><global scope="event"><string key="activity" value="__INVALID__"/></global>
<events>
<event><list key="omap"><string key="object-id" value="i1"/></list><string key="id" value="e3"/><string key="activity" value="pick"/><date key="timestamp" value="2024-01-02T09:00:00"/></event>
<event><string key="id" value="e1"/><string key="activity" value="pack"/><date key="timestamp" value="2024-01-02T09:00:00"/><list key="omap"><string key="object-id" value="i1"/><string key="object-id" value="7"/></list><list key="vmap"/></event>
<event><string key="ocel:id" value="e2"/><string key="ocel:activity" value="place &amp; pay"/><date key="timestamp" value="2024-01-01T09:00:00"/>
<list key="omap"><string key="object-id" value="o1"/><string key="object-id" value="i1"/><string key="object-id" value="7"/></list><list key="vmap"><string key="clerk" value="Zoë"/></list></event>
</events><objects>
<object><string key="id" value="o1"/><string key="type" value="order"/><list key="ovmap"><float key="price" value="12.5"/></list></object>
<object><string key="id" value="i1"/><string key="type" value="item"/></object><object><string key="id" value="7"/><string key="type" value="item"/></object>
<object><string key="id" value="idle"/><string key="type" value="item"/></object></objects></log>"#;

/// The index would list the tied events in another order, and one table's name tries to be SQL.
const SQL: &str = r#"
CREATE TABLE event (ocel_id TEXT, ocel_type TEXT); CREATE INDEX covering ON event (ocel_id, ocel_type);
INSERT INTO event VALUES ('e3', 'pick'), ('e1', 'pack'), ('e2', 'place & pay');
CREATE TABLE event_map_type (ocel_type, ocel_type_map);
INSERT INTO event_map_type VALUES ('pick', 'Pick'), ('pack', 'PACK'), ('place & pay', 'x"; DROP TABLE event; --');
CREATE TABLE event_Pick (ocel_id, ocel_time); INSERT INTO event_Pick VALUES ('e3', '2024-01-02 09:00:00');
CREATE TABLE event_pack (ocel_id, ocel_time); INSERT INTO event_pack VALUES ('e1', '2024-01-02 09:00:00');
CREATE TABLE "event_x""; DROP TABLE event; --" (ocel_id, clerk, ocel_time);
INSERT INTO "event_x""; DROP TABLE event; --" VALUES ('e2', 'Zoë', '2024-01-01 09:00:00');
CREATE TABLE object (ocel_id TEXT, ocel_type); INSERT INTO object VALUES ('o1', 'order'), ('i1', 'item'), ('7', 'item'), ('idle', 'item');
CREATE TABLE object_order (ocel_id, ocel_time, ocel_changed_field, price REAL); INSERT INTO object_order VALUES ('o1', NULL, NULL, 12.5);
CREATE TABLE object_item (ocel_id);
CREATE TABLE event_object (ocel_event_id, ocel_object_id, ocel_qualifier);
INSERT INTO event_object VALUES ('e3', 'i1', NULL), ('e3', 'i1', 'again'), ('e1', 'i1', ''), ('e1', 7, ''), ('e2', 'o1', ''), ('e2', 'i1', ''), ('e2', 7.0, '');
"#;

fn database(sql: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("log");
    let connection = Connection::open(&path).unwrap();
    connection
        .execute_batch(&format!(
            "PRAGMA page_size = 512; PRAGMA synchronous = OFF; {sql}"
        ))
        .unwrap();
    drop(connection);
    std::fs::read(path).unwrap()
}

fn all_formats() -> Vec<Vec<u8>> {
    let mut files = Vec::from([JSON_2, JSON_1, XML_2, XML_1].map(Vec::from));
    files.push(database(SQL));
    files
}

fn flattened(bytes: impl AsRef<[u8]>, object_type: &str) -> ImportedLog {
    let options = ImportOptions {
        flatten: Some(object_type.to_owned()),
        ..ImportOptions::default()
    };
    import(bytes, &options).unwrap()
}

fn json_with(objects: &str, events: &str) -> String {
    format!("{{\"objects\": [{objects}],\n\"events\": [\n{events}]}}")
}

#[test]
fn every_format_gives_the_same_log_plain_or_packed() {
    let items = "place & pay 2024-01-01T09:00:00, pick 2024-01-02T09:00:00, pack 2024-01-02T09:00:00; \
                 place & pay 2024-01-01T09:00:00, pack 2024-01-02T09:00:00\n\
                 \"ocel:oid\" Text: 0=\"i1\" 1=\"7\"\n\
                 \"clerk\" Text: 0=\"Zoë\" 1=\"Zoë\"\n\
                 \"ocel:eid\" Text: 0=\"e2\" 0=\"e3\" 0=\"e1\" 1=\"e2\" 1=\"e1\"\n[]";
    for plain in all_formats() {
        let archive = zipped(&[("readme.txt", b"hello"), ("log.json", &plain)]);
        for file in [gzipped(&plain), archive, plain] {
            assert_eq!(describe_import(&flattened(&file, "item")), items);
            assert!(
                describe_import(&flattened(&file, "order"))
                    .contains("\"price\" Number: 0=\"12.5\"")
            );
            let whole = import(&file, &ImportOptions::default()).unwrap().log;
            let objects = whole.objects().unwrap();
            assert_eq!([objects.event_count, objects.object_count], [3, 4]);
        }
    }
}

#[test]
fn flattening_says_what_it_drops_and_duplicates() {
    let sentence = |name: &str| {
        flattened(JSON_2, name)
            .report
            .flattened_type
            .unwrap()
            .sentence()
    };
    assert_eq!(
        sentence("order"),
        "Flattening on \"order\" drops 2 of the file's 3 events, and duplicates none"
    );
    assert_eq!(
        sentence("item"),
        "Flattening on \"item\" duplicates 2 of the file's 3 events (2 extra copies), and drops none"
    );
    let options = ImportOptions {
        flatten: Some("items".to_owned()),
        ..ImportOptions::default()
    };
    let error = import(JSON_2, &options).unwrap_err();
    assert_eq!(error.help.unwrap(), "did you mean \"item\"?");
}

#[test]
fn flaws_are_reported_with_their_lines_and_not_refused() {
    let file = json_with(
        r#"{"id": "a", "type": "t"}, {"id": "a", "type": "u"}, {"id": "b"}"#,
        r#"{"id": "1", "type": "x", "time": "2024-01-02", "relationships": [{"objectId": "a"}, {"objectId": "b"}]},
           {"id": "2", "type": "y", "relationships": [{"objectId": "a"}]},
           {"id": "2", "type": "z", "time": "2024-01-01", "relationships": [{"objectId": "gone"}]},
           {"id": "4", "time": "2024-01-01"}"#,
    );
    assert_eq!(
        warnings(&file),
        [
            "left out 1 event with no activity, on line 6",
            "left out 1 object with no id or no type, on line 1",
            "kept 1 event with the id of an earlier one, on line 5",
            "merged 1 object with the id of an earlier one of another type, which keeps that type, on line 1",
            "kept the file's order for 1 event with no usable time, on line 4",
            "ignored 2 links to an object that the file doesn't declare, the first on line 3",
            "found 1 event with no object, and so on no path, on line 5",
        ]
    );
    assert!(describe_import(&flattened(&file, "t")).starts_with("x 2024-01-02, y\n"));
}

#[test]
fn near_names_and_placeholder_dates_are_treated_as_in_any_log() {
    let file = json_with(
        r#"{"id": "a", "type": "caf\u00e9"}, {"id": "b", "type": "cafe\u0301"}, {"id": "c", "type": "Café "}"#,
        r#"{"id": "1", "type": "pay\u00a0it", "time": "2024-01-02", "relationships": [{"objectId": "a"}]},
           {"id": "2", "type": "pay it", "time": "2024-01-03", "relationships": [{"objectId": "b"}]},
           {"id": "3", "type": "Pay it", "time": "1970-01-01", "relationships": [{"objectId": "a"}]}"#,
    );
    let found = warnings(&file);
    let causes = [
        "the object types \"café\" and \"Café \" differ only",
        "as \"Pay it\" from \"pay it\", on line 5",
        "ignored the time of 1 event with a placeholder date such as 1970-01-01, on line 5",
    ];
    assert_eq!(found.len(), causes.len(), "{found:?}");
    for (warning, cause) in found.iter().zip(causes) {
        assert!(warning.contains(cause), "{warning}");
    }
    let options = ImportOptions {
        flatten: Some("café".to_owned()),
        remedies: [Remedy::MergeNames].into(),
        ..ImportOptions::default()
    };
    let described = describe_import(&import(&file, &options).unwrap());
    assert!(
        described.starts_with("pay it, pay it 2024-01-02"),
        "{described}"
    );
    assert!(described.contains("pay it 2024-01-03"), "{described}");
}

#[test]
fn a_flaw_of_a_database_names_its_table() {
    let file = database(&format!(
        "{SQL} INSERT INTO event_object VALUES ('e9', 'i1', '');"
    ));
    let report = import(file, &ImportOptions::default()).unwrap().report;
    assert_eq!(
        report.warning_messages(),
        [
            "ignored 1 link from an event that the file doesn't declare, on line 8 of the table \"event_object\""
        ]
    );
    assert!(error(database("CREATE TABLE orders (id)")).contains("no table \"event\""));
    let endless = "DROP TABLE object; CREATE VIEW object AS WITH RECURSIVE n(i) AS \
                   (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i AS ocel_id, 't' AS ocel_type FROM n;";
    assert!(error(database(&format!("{SQL} {endless}"))).contains("no table \"object\""));
}

#[test]
fn a_database_is_left_as_it_was_and_its_write_ahead_log_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let name = if cfg!(windows) {
        "a #1ö%20.sqlite"
    } else {
        "a #1?ö%20.sqlite"
    };
    let path = folder.path().join(name);
    let event_count = || {
        let contents = InputFile::File(&path).read(&ImportOptions::default(), &Job::default());
        let FileContents::Log(import) = contents.unwrap() else {
            panic!("it was read as a model")
        };
        import.log.objects().unwrap().event_count
    };
    let bytes = database(&format!("PRAGMA journal_mode = WAL; {SQL}"));
    std::fs::write(&path, &bytes).unwrap();
    assert_eq!(event_count(), 3);
    assert_eq!(std::fs::read(&path).unwrap(), bytes);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);

    let writer = Connection::open(&path).unwrap();
    writer
        .execute_batch("INSERT INTO event VALUES ('e4', 'pick')")
        .unwrap();
    assert_eq!(event_count(), 4);
}

#[test]
fn an_object_has_its_first_value_and_each_event_the_one_that_holds_then() {
    let file = json_with(
        r#"{"id": "a", "type": "t", "attributes": [{"name": "blocked", "time": "2024-01-02", "value": "True"},
            {"name": "blocked", "time": "1970-01-01", "value": false}, {"name": "code", "value": "007"}]}"#,
        r#"{"type": "x", "time": "2024-01-01", "attributes": [{"name": "code", "value": 1}], "relationships": [{"objectId": "a"}]},
           {"type": "y", "time": "2024-01-02", "relationships": [{"objectId": "a"}]}"#,
    );
    let import = flattened(file, "t");
    let described = describe_import(&import);
    assert!(described.contains("\"blocked\" Boolean: 0=\"false\"\n\"code\" Text: 0=\"007\"\n"));
    assert!(described.contains("\"blocked\" Boolean: 0=\"false\" 0=\"true\"\n"));
    let own = import.log.attributes().last().unwrap();
    assert_eq!(
        (own.key.as_str(), own.kind),
        ("code (event)", ValueKind::Number)
    );
}

#[test]
fn json_reads_the_same_wherever_the_buffer_ends() {
    let body = JSON_1
        .replace("NaN", "-Infinity")
        .replacen('{', "\"version\": 1.25, ", 1);
    let expected = describe_import(&flattened(JSON_1, "item"));
    let head = "{\"ocel:global-log\": {}, ";
    for cut in 0..body.len() {
        let padding = " ".repeat(CHUNK_BYTES - head.len() - cut);
        let file = format!("{head}{padding}{body}");
        assert_eq!(
            describe_import(&flattened(file, "item")),
            expected,
            "cut {cut}"
        );
    }
}

#[test]
fn json_lines_with_a_list_of_objects_stay_a_table() {
    let row = "{\"objects\": [1], \"case\": 1, \"activity\": \"a\"}\n";
    assert!(
        import(row.repeat(2), &ImportOptions::default())
            .unwrap()
            .log
            .objects()
            .is_none()
    );
}

#[test]
fn an_error_names_its_cause_and_its_line() {
    let many_types =
        (0..=limits::MAX_OBJECT_TYPES).map(|n| format!(r#"{{"id": {n}, "type": {n}}}"#));
    let long = "x".repeat(3 * limits::MAX_VALUE_BYTES);
    for (file, message) in [
        (
            json_with("", "{\"id\": 1,\n\"type\" 2}"),
            "line 4: the JSON is malformed: expected `:`",
        ),
        (
            json_with("", "{\"relationships\": [\"a\"]}"),
            "line 3: the JSON is not what OCEL has there",
        ),
        (
            json_with("", "{} {}"),
            "line 3: the JSON is malformed: found \"{\" in place of \"]\"",
        ),
        (json_with("", "") + "x", "line 3: more text follows"),
        (
            "{\"objectTypes\": [], \"objects\": [], \"events\": []}\n".repeat(2),
            "line 2: more text follows",
        ),
        (json_with("", ""), "is empty"),
        (
            json_with("", "{\"type\": \"a\"}"),
            "no event of the object-centric log (OCEL) has an object",
        ),
        (
            json_with(&Vec::from_iter(many_types).join(","), ""),
            "more than 500 object types",
        ),
        (
            json_with("", &format!("{{\"id\": \"{long}\"}}")),
            "line 3: one value or row is longer",
        ),
        (
            "<log><trace/><events/></log>".to_owned(),
            "mixes the traces of XES",
        ),
    ] {
        assert!(error(&file).contains(message), "{}", error(&file));
    }
}

#[test]
fn a_truncated_file_is_an_error() {
    for file in all_formats() {
        let step = 1 + file.len() / 400;
        for length in (0..file.len()).step_by(step) {
            let contents = input(&file[..length]).read(&ImportOptions::default(), &Job::default());
            assert!(
                contents.is_err(),
                "{}",
                String::from_utf8_lossy(&file[..length])
            );
        }
    }
}

#[test]
fn a_mutated_file_gives_a_log_or_an_error() {
    for file in all_formats() {
        let mut outcomes = [0, 0];
        for seed in 0..500 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut mutated = file.clone();
            for _ in 0..rng.usize(1..4) {
                let at = rng.usize(..mutated.len());
                let other = rng.usize(at..mutated.len().min(at + 40));
                match rng.u8(..4) {
                    0 => mutated[at] = rng.u8(..),
                    1 => mutated[at] = file[rng.usize(..file.len())],
                    2 => mutated.swap(at, other),
                    _ => drop(mutated.drain(at..other)),
                }
            }
            let options = ImportOptions {
                flatten: rng.bool().then(|| "item".to_owned()),
                ..ImportOptions::default()
            };
            let contents = input(&mutated).read(&options, &Job::default());
            outcomes[usize::from(contents.is_ok())] += 1;
        }
        assert!(outcomes.iter().all(|&count| count > 20), "{outcomes:?}");
    }
}
