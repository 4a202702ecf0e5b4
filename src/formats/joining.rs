//! Reads the pieces of a log as one, and joins its table of cases.

use std::cell::{Cell, LazyCell};
use std::path::Path;

use foldhash::HashSet;

use super::detect::DetectedFile;
use super::draft::LogDraft;
use super::pieces::{LogPiece, PartitionValue};
use super::table::{InputTable, KnownCases, ReadRequest, TableFit, TableLayout, TablePurpose};
use super::{ImportError, ImportOptions, ImportPreview, ImportedLog, ReadError};
use crate::log::{Finding, ImportReport, Remedy};
use crate::support::human::{counted, listed};
use crate::support::job::Job;

/// The piece whose columns the others have to have.
pub(super) struct LeadingPiece {
    pub(super) index: usize,
    /// A log in XML has none.
    layout: Option<TableLayout>,
}

/// What the start of a piece shows about it.
struct PieceProbe {
    fit: TableFit,
    /// Only a table that has the required roles has one.
    layout: Option<TableLayout>,
}

impl PieceProbe {
    fn without_layout(fit: TableFit) -> Self {
        Self { fit, layout: None }
    }
}

/// Returns the first piece that the user has named, or else the first that looks most like a log.
pub(super) fn find_leading_piece(
    pieces: &[LogPiece],
    options: &ImportOptions,
    job: &Job,
) -> LeadingPiece {
    let request = ReadRequest::for_events(options);
    let mut best = LeadingPiece {
        index: 0,
        layout: None,
    };
    let mut best_fit = TableFit::Unreadable;
    for (index, piece) in pieces.iter().enumerate() {
        let probe = piece.open(request, job, |file| {
            Ok(match file {
                DetectedFile::Table(table) => {
                    let is_log = table.check_required_roles(options).is_ok();
                    PieceProbe {
                        fit: table.fit(request),
                        layout: is_log.then(|| table.layout(options)),
                    }
                }
                DetectedFile::XmlLog(_) => PieceProbe::without_layout(TableFit::Best),
                DetectedFile::Objects(_) | DetectedFile::Model { .. } => {
                    PieceProbe::without_layout(TableFit::Unreadable)
                }
            })
        });
        let PieceProbe { fit, layout } =
            probe.unwrap_or(PieceProbe::without_layout(TableFit::Unreadable));
        if fit > best_fit {
            best = LeadingPiece { index, layout };
            best_fit = fit;
        }
        if fit == TableFit::Best || !piece.is_optional {
            break;
        }
    }
    best
}

/// `whole` is what errors call the log, where no one piece is at fault.
pub(super) fn read_as_one(
    pieces: &[LogPiece],
    whole: &str,
    options: &ImportOptions,
    job: &Job,
) -> Result<ImportedLog, ImportError> {
    let leading = find_leading_piece(pieces, options, job);
    let mut log: Option<LogDraft> = None;
    let mut read_names = Vec::new();
    let mut left_out = ImportReport::default();
    for (index, piece) in pieces.iter().enumerate() {
        let is_leading = index == leading.index;
        let purpose = match &leading.layout {
            Some(layout) if !is_leading => TablePurpose::MoreEvents(layout),
            _ => TablePurpose::Events,
        };
        let name = piece.name();
        let mut draft = match read_piece(piece, ReadRequest { options, purpose }, job) {
            Ok(draft) => draft,
            Err(PieceError::Unsuitable(error))
                if piece.is_optional && !is_leading && job.check().is_ok() =>
            {
                if !error.is_about_empty_file {
                    left_out.warn_in_general(format!("left out {name}, since {error}"));
                }
                continue;
            }
            Err(PieceError::Unsuitable(error) | PieceError::Broken(error)) => {
                return Err(piece.error_among_others(error));
            }
        };
        for PartitionValue { key, value } in &piece.partition {
            draft.add_constant_column(key, value);
        }
        match &mut log {
            Some(log) => log
                .append(draft, &name)
                .map_err(|error| piece.error_among_others(error))?,
            None => {
                draft.begin_files(&name);
                log = Some(draft);
            }
        }
        read_names.push(name);
    }
    let mut log = log.ok_or_else(|| ReadError::new("the log is empty").in_file(whole))?;
    log.report.append(left_out);
    report_pieces(&read_names, options, &mut log.report);
    let lines = log.report.lines.clone();
    log.into_log(options, job)
        .map_err(|error| error.in_files(&lines, whole))
}

enum PieceError {
    /// The piece holds something other than events of this log.
    Unsuitable(ReadError),
    /// The piece has the log's columns, but can't be read to its end.
    Broken(ReadError),
}

fn read_piece(
    piece: &LogPiece,
    request: ReadRequest<'_>,
    job: &Job,
) -> Result<LogDraft, PieceError> {
    let options = request.options;
    let is_suitable = Cell::new(false);
    let draft = piece.open(request, job, |file| match file {
        DetectedFile::Table(table) => {
            table.check_required_roles(options)?;
            is_suitable.set(true);
            table.read_events(options, job)
        }
        DetectedFile::XmlLog(log) => {
            is_suitable.set(true);
            log.read(options)
        }
        DetectedFile::Objects(_) => Err(ReadError::object_centric_among_others()),
        DetectedFile::Model { .. } => Err(ReadError::new("it is not an event log")),
    });
    draft.map_err(|error| match is_suitable.get() {
        true => PieceError::Broken(error),
        false => PieceError::Unsuitable(error),
    })
}

fn describe_range(names: &[String]) -> String {
    const MAX_NAMED_PIECES: usize = 6;
    match names {
        [first, .., last] if names.len() > MAX_NAMED_PIECES => format!("{first} to {last}"),
        _ => names.join(", "),
    }
}

fn report_pieces(names: &[String], options: &ImportOptions, report: &mut ImportReport) {
    let count = counted(names.len() as u64, "part");
    let names = describe_range(names);
    if options.remedies.contains(&Remedy::AllSheets) {
        let change = Finding::general(format!("read {count} as one log: {names}"));
        report.changes.push(change.with_remedy(Remedy::AllSheets));
    } else {
        report.guess(&count, names);
    }
}

/// Says in a preview how the other pieces fit, or why one doesn't.
pub(super) fn preview_pieces(
    preview: &mut ImportPreview,
    pieces: &[LogPiece],
    leading: &LeadingPiece,
    options: &ImportOptions,
    job: &Job,
) -> Result<(), ImportError> {
    let names: Vec<String> = pieces.iter().map(LogPiece::name).collect();
    let count = counted(names.len() as u64, "part");
    preview.report.guess(&count, describe_range(&names));
    if let Some(layout) = &leading.layout {
        let purpose = TablePurpose::MoreEvents(layout);
        for piece in pieces.iter().skip(1).filter(|piece| !piece.is_optional) {
            let opened = piece.open(ReadRequest { options, purpose }, job, |_| Ok(()));
            opened.map_err(|error| piece.error_among_others(error))?;
        }
    }
    Ok(())
}

/// Says in a preview what the case table adds, if there is one.
pub(super) fn preview_case_table(
    preview: &mut ImportPreview,
    options: &ImportOptions,
    job: &Job,
) -> Result<(), ImportError> {
    let id_keys = preview.resolved.case_columns();
    let id_column = preview
        .names
        .iter()
        .position(|name| id_keys.first() == Some(name));
    if let (Some(path), Some(id_column)) = (&options.case_table, id_column) {
        let ids: HashSet<&str> = preview
            .rows
            .iter()
            .filter_map(|row| row.get(id_column))
            .map(String::as_str)
            .collect();
        let cases = KnownCases {
            id_keys: &id_keys,
            is_id: &|id| ids.contains(id),
        };
        // The ids of the first rows may not be among the table's first rows, so an error is no
        // proof.
        if let Ok(description) = open_case_table(&LogPiece::of_file(path)?, &cases, job, |table| {
            Ok(table.describe_cases())
        }) {
            preview.report.guess("case table", description);
        }
    }
    Ok(())
}

fn open_case_table<T>(
    piece: &LogPiece,
    cases: &KnownCases<'_>,
    job: &Job,
    read: impl Fn(InputTable<'_>) -> Result<T, ReadError>,
) -> Result<T, ImportError> {
    // The table may come from another system than the log, so all its settings are guessed.
    let request = ReadRequest {
        options: &ImportOptions::default(),
        purpose: TablePurpose::Cases(cases),
    };
    let read_table = |file: DetectedFile<'_>| match file {
        DetectedFile::Table(table) => read(*table),
        _ => Err(ReadError::new(
            "it is not a table, so it can't be the case table",
        )),
    };
    piece
        .open(request, job, read_table)
        .map_err(|error| piece.error_among_others(error))
}

/// Adds the columns of the table at `path` to the log's cases.
pub(super) fn join_case_table(
    import: &mut ImportedLog,
    path: &Path,
    job: &Job,
) -> Result<(), ImportError> {
    let ImportedLog { log, report } = import;
    let piece = LogPiece::of_file(path)?;
    let id_keys = log.roles().case_keys().to_vec();
    let (table, mut table_report) = {
        let ids = LazyCell::new(|| {
            HashSet::from_iter((0..log.case_count()).map(|case| log.case_id(case)))
        });
        let cases = KnownCases {
            id_keys: &id_keys,
            is_id: &|id| ids.contains(id),
        };
        open_case_table(&piece, &cases, job, |table| {
            table.read_cases(&piece.name(), job)
        })?
    };
    let table_keys = listed(&table.id_keys);
    if log.join_case_table(table, &mut table_report) == 0 {
        let cause = format!("none of its ids in {table_keys} is a case of the log");
        let error = ReadError::new(cause).with_option_help(
            "check that both files write the ids alike, also their leading zeros",
            "Check that both files write the ids alike, or choose another table.",
        );
        return Err(piece.error_among_others(error));
    }
    report.append(table_report);
    Ok(())
}
