//! Helpers that import made-up files in tests.

use std::io::{Cursor, Write};

use super::{FileContents, ImportError, ImportOptions, ImportedLog, InputFile};
use crate::log::{ActivityInstance, EventLog, Remedy};
use crate::support::job::Job;

pub(super) fn input(bytes: impl AsRef<[u8]>) -> InputFile<'static> {
    InputFile::Memory("f", bytes.as_ref().to_vec().into())
}

pub(super) fn import(
    bytes: impl AsRef<[u8]>,
    options: &ImportOptions,
) -> Result<ImportedLog, ImportError> {
    input(bytes)
        .read(options, &Job::default())
        .map(|contents| match contents {
            FileContents::Log(import) => *import,
            FileContents::Diagrams(_) => panic!("it was read as a model"),
        })
}

/// Builds options from pairs of a flag and its value, as in `["--case", "id"]`.
pub(super) fn options_from_flags(flags: &[&str]) -> ImportOptions {
    let mut options = ImportOptions::default();
    for pair in flags.chunks(2) {
        let value = pair[1].to_owned();
        match pair[0] {
            "--case" if options.case.is_some() => options.more_case.push(value),
            "--case" => options.case = Some(value),
            "--time-of-day" => options.time_of_day = Some(value),
            "--start-time-of-day" => options.start_time_of_day = Some(value),
            "--append" => options.append.push(value.into()),
            "--case-table" => options.case_table = Some(value.into()),
            "--fix" => options
                .remedies
                .extend(Remedy::ALL.iter().filter(|remedy| remedy.name() == value)),
            "--activity" => options.activity.push(value),
            "--start" => options.start = Some(value),
            "--time" => options.time = Some(value),
            "--tie-break" => options.tie_break = Some(value),
            "--time-format" => options.time_format = Some(value),
            "--time-zone" => options.time_zone = Some(value),
            "--sheet" => options.sheet = Some(value),
            other => panic!("no test has used the flag {other} yet"),
        }
    }
    options
}

/// Lists each case's events with their times, as in `a 2024-01-31T09:00:00, b 2024-02-01; a`.
pub(super) fn describe_cases(import: &ImportedLog) -> String {
    let log = &import.log;
    let describe_case = |case: usize| {
        let events = log.instances(case).map(|event| describe_event(log, event));
        events.collect::<Vec<String>>().join(", ")
    };
    let cases: Vec<String> = (0..log.case_count()).map(describe_case).collect();
    cases.join("; ")
}

fn describe_event(log: &EventLog, event: ActivityInstance) -> String {
    let mut text = log.name(event.activity).to_owned();
    if let Some(start) = event.start {
        text += &format!(" {start}");
    }
    if let Some(end) = event.end
        && event.end != event.start
    {
        text += &format!(" {end}");
    }
    text
}

/// Describes the cases, the attributes and the warnings, so that two imports can be compared.
pub(super) fn describe_import(import: &ImportedLog) -> String {
    let mut text = describe_cases(import);
    for attribute in import.log.attributes() {
        text += &format!("\n{:?} {:?}:", attribute.key, attribute.kind);
        for (case, code) in attribute.occurrences() {
            text += &format!(" {case}={:?}", attribute.values.get(code));
        }
    }
    format!("{text}\n{:?}", import.report.warning_messages())
}

/// Returns the description of the cases, or the error message.
pub(super) fn read(bytes: impl AsRef<[u8]>, flags: &[&str]) -> String {
    match import(bytes, &options_from_flags(flags)) {
        Ok(import) => describe_cases(&import),
        Err(error) => error.to_string(),
    }
}

/// Returns the error message, followed by its help in brackets.
pub(super) fn error(bytes: impl AsRef<[u8]>) -> String {
    let error = import(bytes, &ImportOptions::default()).unwrap_err();
    format!("{error} ({})", error.help.as_deref().unwrap_or_default())
}

pub(super) fn warnings(text: &str) -> Vec<String> {
    let import = import(text, &ImportOptions::default()).unwrap();
    import.report.warning_messages()
}

pub(super) fn gzipped(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packed.write_all(bytes.as_ref()).unwrap();
    packed.finish().unwrap()
}

pub(super) fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
