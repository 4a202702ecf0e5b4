//! Reads rows of text that come from no file, such as those of a table on a server.

use super::table::{InputTable, ReadRequest};
use super::times::TimeParser;
use super::{ImportError, ImportOptions, ImportPreview, ImportedLog};
use crate::log::AttributeRoles;
use crate::support::job::Job;

/// The cells of a row. An empty one is `None`.
pub(crate) type TextRow = Vec<Option<String>>;

pub(crate) struct RowsPreview {
    pub(crate) preview: ImportPreview,
    pub(crate) roles: AttributeRoles,
}

/// `source` is what messages call the rows.
pub(crate) fn preview(
    source: &str,
    names: Vec<String>,
    rows: Vec<TextRow>,
    options: &ImportOptions,
) -> Result<RowsPreview, ImportError> {
    let request = ReadRequest::for_events(options);
    let table = InputTable::from_text_rows(names, rows.into_iter(), request);
    let table = table.map_err(|error| error.in_file(source))?;
    Ok(RowsPreview {
        roles: table.roles(options),
        preview: table
            .preview(options)
            .into_preview(|error| error.in_file(source)),
    })
}

pub(crate) fn read(
    source: &str,
    names: Vec<String>,
    rows: impl Iterator<Item = TextRow>,
    options: &ImportOptions,
    job: &Job,
) -> Result<ImportedLog, ImportError> {
    let table = InputTable::from_text_rows(names, rows, ReadRequest::for_events(options));
    let draft = table.and_then(|table| table.read_events(options, job));
    let import = draft.and_then(|draft| draft.into_log(options, job));
    import.map_err(|error| error.in_file(source))
}

/// Says whether a file's reader would take this text for a time.
pub(crate) fn is_time(text: &str, options: &ImportOptions) -> bool {
    TimeParser::new(options).is_ok_and(|parser| parser.is_time(text))
}
