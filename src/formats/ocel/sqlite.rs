//! Reads OCEL 2.0 from the tables of an SQLite database.
//!
//! The tables `event`, `object` and `event_object` hold the ids, the types and the links. Each type
//! has a table of its own, with the times and the attributes. The rows of all tables are numbered
//! consecutively, like the lines of a log in several files, so that a message can name its table.

mod database;

pub(in crate::formats) use self::database::SqliteFile;
use self::database::{SqliteDatabase, SqliteRow};
use super::collector::{ObjectCollector, TimedValue};
use crate::formats::ReadError;
use crate::log::objects::ObjectEvent;
use crate::log::{ProblemCount, StringPool};
use crate::support::human::quoted;
use crate::support::job::Job;

const ID: &str = "ocel_id";
const TYPE: &str = "ocel_type";
const TIME: &str = "ocel_time";
const CHANGED_FIELD: &str = "ocel_changed_field";
const REQUIRED_TABLES: [&str; 3] = ["event", "object", "event_object"];

pub(super) fn read(
    file: &SqliteFile,
    collector: &mut ObjectCollector,
    job: &Job,
) -> Result<(), ReadError> {
    let mut database = SqliteDatabase::open(file, job)?;
    if let Some(missing) = REQUIRED_TABLES
        .into_iter()
        .find(|name| !database.has_table(name))
    {
        let cause = format!(
            "it is an SQLite database with no table {}, and so not an object-centric log (OCEL 2.0)",
            quoted(missing)
        );
        return Err(ReadError::new(cause).with_help("export its table of events as CSV"));
    }
    let outcome = read_tables(&mut database, collector);
    collector.report.lines = database.into_lines();
    let problems = outcome.map_err(|error| error.in_table(&collector.report.lines))?;
    let report = &mut collector.report;
    let reason = "with the id of an earlier one";
    report.warn(problems.repeated_events, "left out", "event", reason);
    let reason = "from an event that the file doesn't declare";
    report.warn(problems.links_without_event, "ignored", "link", reason);
    let reason = "of an event that the file doesn't declare, or has described before";
    report.warn(problems.rows_without_event, "ignored", "row", reason);
    Ok(())
}

#[derive(Default)]
struct TableProblems {
    repeated_events: ProblemCount,
    links_without_event: ProblemCount,
    rows_without_event: ProblemCount,
}

/// The events of the table `event`, which the other tables refer to by id.
#[derive(Default)]
struct DeclaredEvents {
    /// An id's code is its event's number.
    ids: StringPool,
    activities: StringPool,
}

/// The time of an event, as the table of its type writes it.
#[derive(Clone, Copy)]
struct WrittenTime {
    text: u32,
    line: u64,
}

fn read_tables(
    database: &mut SqliteDatabase<'_>,
    collector: &mut ObjectCollector,
) -> Result<TableProblems, ReadError> {
    let mut problems = TableProblems::default();
    let mut events = DeclaredEvents::default();
    database.for_each_row("event", &[ID, TYPE], |row| {
        let id = row.get(ID);
        let activity = row.get(TYPE);
        let line = row.line;
        if events.ids.code_of(id).is_some() {
            problems
                .repeated_events
                .add_example(line, || format!("{id}, {activity}"));
        } else if collector
            .add_event(ObjectEvent { id, activity, line })
            .is_some()
        {
            events.ids.intern(id);
            events.activities.intern(activity);
        }
        collector.check_limits(line)
    })?;
    read_event_details(database, &events, collector, &mut problems)?;
    read_objects(database, collector)?;

    let link_columns @ [event_id, object_id] = ["ocel_event_id", "ocel_object_id"];
    database.for_each_row("event_object", &link_columns, |row| {
        match events.ids.code_of(row.get(event_id)) {
            Some(event) => collector.table.link(event as usize, row.get(object_id)),
            None => {
                let describe = || format!("{}, {}", row.get(event_id), row.get(object_id));
                problems.links_without_event.add_example(row.line, describe);
            }
        }
        collector.check_limits(row.line)
    })?;
    if database.has_table("object_object") {
        database.for_each_row("object_object", &[], |_| {
            collector.object_relations += 1;
            Ok(())
        })?;
    }
    Ok(problems)
}

fn read_event_details(
    database: &mut SqliteDatabase<'_>,
    events: &DeclaredEvents,
    collector: &mut ObjectCollector,
    problems: &mut TableProblems,
) -> Result<(), ReadError> {
    let mut texts = StringPool::default();
    let mut times: Vec<Option<WrittenTime>> = vec![None; events.ids.len()];
    for table in tables_of_types(database, "event", &events.activities, collector)? {
        database.for_each_row(&table, &[ID], |row| {
            let event = events.ids.code_of(row.get(ID)).map(|code| code as usize);
            let Some(event) = event.filter(|&event| times[event].is_none()) else {
                problems
                    .rows_without_event
                    .add_example(row.line, || row.get(ID).to_owned());
                return Ok(());
            };
            times[event] = Some(WrittenTime {
                text: texts.intern(row.get(TIME)),
                line: row.line,
            });
            for (key, value) in attributes_of(row) {
                collector.table.set_event_value(event, key, value);
            }
            collector.check_limits(row.line)
        })?;
    }
    for (event, time) in times.into_iter().enumerate() {
        if let Some(WrittenTime { text, line }) = time {
            collector.set_time(event, texts.get(text), line);
        }
    }
    Ok(())
}

fn read_objects(
    database: &mut SqliteDatabase<'_>,
    collector: &mut ObjectCollector,
) -> Result<(), ReadError> {
    let mut type_names = StringPool::default();
    database.for_each_row("object", &[ID, TYPE], |row| {
        if collector.add_object(row.get(ID), row.get(TYPE), row.line) {
            type_names.intern(row.get(TYPE));
        }
        collector.check_limits(row.line)
    })?;
    for table in tables_of_types(database, "object", &type_names, collector)? {
        database.for_each_row(&table, &[ID], |row| {
            // A row that names a changed attribute says nothing about the others.
            let changed = row.get(CHANGED_FIELD);
            let since = row.get(TIME);
            for (key, value) in attributes_of(row) {
                if !value.is_empty() && (changed.is_empty() || changed.eq_ignore_ascii_case(key)) {
                    collector.set_object_value(
                        row.get(ID),
                        TimedValue { key, value, since },
                        row.line,
                    );
                }
            }
            collector.check_limits(row.line)
        })?;
    }
    Ok(())
}

fn attributes_of<'a>(row: &'a SqliteRow<'_>) -> impl Iterator<Item = (&'a str, &'a str)> {
    let is_reserved = |key: &str| {
        [ID, TIME, CHANGED_FIELD]
            .iter()
            .any(|name| name.eq_ignore_ascii_case(key))
    };
    row.cells().filter(move |(key, _)| !is_reserved(key))
}

/// Returns the tables of these types of events or of objects, and warns of types that have none.
/// `prefix` is `event` or `object`.
fn tables_of_types(
    database: &mut SqliteDatabase<'_>,
    prefix: &str,
    type_names: &StringPool,
    collector: &mut ObjectCollector,
) -> Result<Vec<String>, ReadError> {
    const SUFFIX: &str = "ocel_type_map";
    let mut suffixes = Vec::from_iter(type_names.iter().map(str::to_owned));
    let map_table = format!("{prefix}_map_type");
    if database.has_table(&map_table) {
        database.for_each_row(&map_table, &[TYPE, SUFFIX], |row| {
            if let Some(code) = type_names.code_of(row.get(TYPE)) {
                row.get(SUFFIX).clone_into(&mut suffixes[code as usize]);
            }
            Ok(())
        })?;
    }
    let mut tables: Vec<String> = Vec::new();
    let mut without_table = Vec::new();
    for (name, suffix) in type_names.iter().zip(suffixes) {
        let table = format!("{prefix}_{suffix}");
        // A type named "object" would otherwise be looked up in the table of links.
        let is_general = ["object", "map_type"].contains(&suffix.to_lowercase().as_str());
        if is_general || !database.has_table(&table) {
            without_table.push(name.to_owned());
        } else if !tables
            .iter()
            .any(|known| known.eq_ignore_ascii_case(&table))
        {
            tables.push(table);
        }
    }
    let noun = format!("{prefix} type");
    collector.report.warn_about_names(
        &without_table,
        &noun,
        "with no table of times and attributes",
    );
    Ok(tables)
}
