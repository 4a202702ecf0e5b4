//! Reading made-up files in tests.

use std::io::{Cursor, Write};

use super::{Contents, Import, ImportError, ImportOptions, Input};
use crate::support::job::Job;

pub(super) fn input(bytes: impl AsRef<[u8]>) -> Input<'static> {
    Input::Memory("f", bytes.as_ref().to_vec().into())
}

pub(super) fn import(
    bytes: impl AsRef<[u8]>,
    options: &ImportOptions,
) -> Result<Import, ImportError> {
    input(bytes)
        .read(options, &Job::default())
        .map(|contents| match contents {
            Contents::Log(import) => *import,
            Contents::Diagrams(_) => panic!("it was read as a model"),
        })
}

/// As the command line would give them.
pub(super) fn flags(words: &[&str]) -> ImportOptions {
    #[derive(clap::Parser)]
    #[command(no_binary_name = true)]
    struct Flags {
        #[command(flatten)]
        options: ImportOptions,
    }
    <Flags as clap::Parser>::parse_from(words).options
}

/// Each case's steps with their times, as in `a 2024-01-31T09:00:00, b 2024-02-01; a`.
pub(super) fn steps(import: &Import) -> String {
    let log = &import.log;
    let step = |step: crate::log::Step| {
        let times = [step.start, step.end.filter(|_| step.end != step.start)]
            .into_iter()
            .flatten();
        times.fold(log.name(step.activity).to_owned(), |text, time| {
            format!("{text} {time}")
        })
    };
    let case = |case: usize| {
        log.steps(case)
            .map(step)
            .collect::<Vec<String>>()
            .join(", ")
    };
    (0..log.case_count())
        .map(case)
        .collect::<Vec<String>>()
        .join("; ")
}

pub(super) fn read(bytes: impl AsRef<[u8]>, words: &[&str]) -> String {
    import(bytes, &flags(words)).map_or_else(|error| error.to_string(), |import| steps(&import))
}

/// With its help.
pub(super) fn error(bytes: impl AsRef<[u8]>) -> String {
    let error = import(bytes, &ImportOptions::default()).unwrap_err();
    format!("{error} ({})", error.help.as_deref().unwrap_or_default())
}

pub(super) fn warnings(text: &str) -> Vec<String> {
    import(text, &ImportOptions::default())
        .unwrap()
        .report
        .warnings
}

/// All that was read, to compare two readings by.
pub(super) fn everything(import: &Import) -> String {
    let attributes = import.log.attributes().iter().map(|attribute| {
        let values: Vec<_> = attribute
            .occurrences()
            .map(|(case, code)| (case, attribute.values.get(code)))
            .collect();
        (&attribute.key, attribute.kind, values)
    });
    format!(
        "{} {:?} {:?}",
        steps(import),
        attributes.collect::<Vec<_>>(),
        import.report.warnings
    )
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
