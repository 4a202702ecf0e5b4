//! Chooses the reader for a file, and tries again in another encoding if the text is not UTF-8.

use encoding_rs::Encoding;

use super::ReadError;
use super::element::XmlElement;
use super::ocel::{OcelFile, OcelSource};
use super::source::{ByteSource, ByteStream, MemberChoice, UnpackedContent};
use super::table::{self, InputTable, ReadRequest};
use super::text::{self, DecodedText};
use super::xes::{XmlLog, XmlLogFormat};
use super::xml::XmlReader;
use crate::log::ImportReport;
use crate::support::job::Job;

/// A file whose format is known, and of which only the start has been read.
pub(super) enum DetectedFile<'a> {
    Table(Box<InputTable<'a>>),
    XmlLog(XmlLog<'a>),
    Objects(OcelFile<'a>),
    /// Any other XML. The reader of models refuses a root element that it doesn't know.
    Model {
        root: XmlElement,
        xml: XmlReader<'a>,
    },
}

/// Detects the format of `source`, and passes the file to `read`.
///
/// Text is read as UTF-8 until a byte shows otherwise, which may be near the end of the file.
/// The encoding is then guessed, and `read` is called again. It is also called again if what began
/// like XES turns out to be OCEL.
pub(super) fn open<T>(
    source: &ByteSource,
    choice: MemberChoice<'_>,
    request: ReadRequest<'_>,
    job: &Job,
    read: &dyn Fn(DetectedFile<'_>) -> Result<T, ReadError>,
) -> Result<T, ReadError> {
    let given_encoding = request.options.encoding()?;
    let read_with = |encoding: Option<&'static Encoding>, is_object_centric: bool| {
        source.open(choice, job, &mut |content, mut report| {
            if let Some(guessed) = encoding.filter(|_| given_encoding.is_none()) {
                report.guess("encoding", guessed.name());
            }
            read(
                match detect_format(content, encoding, request, report, job)? {
                    DetectedFile::XmlLog(log) if is_object_centric => {
                        object_centric(OcelSource::Xml(log.xml), log.report)
                    }
                    file => file,
                },
            )
        })
    };
    let read_as = |encoding: Option<&'static Encoding>| match read_with(encoding, false) {
        Err(error) if error.is_object_centric_xml => read_with(encoding, true),
        result => result,
    };
    let utf8_error = match read_as(given_encoding) {
        Err(error) if error.is_not_utf8 && given_encoding.is_none() => error,
        result => return result,
    };
    let guess = source.open(choice, job, &mut |content, _| match content {
        UnpackedContent::Text(bytes) => text::guess_encoding(bytes),
        _ => Ok(None),
    })?;
    read_as(Some(guess.ok_or(utf8_error)?))
}

/// Returns the sheets of a workbook, or the files of an archive that has several.
pub(super) fn sheet_names(source: &ByteSource, job: &Job) -> Result<Vec<String>, ReadError> {
    source.open(MemberChoice::List, job, &mut |content, _| match content {
        UnpackedContent::Workbook { bytes, .. } => table::workbook::sheet_names(bytes),
        UnpackedContent::Members(paths) => Ok(paths),
        UnpackedContent::Text(_) | UnpackedContent::Parquet(_) | UnpackedContent::Sqlite(_) => {
            Ok(Vec::new())
        }
    })
}

fn detect_format<'a>(
    content: UnpackedContent<'a>,
    encoding: Option<&'static Encoding>,
    request: ReadRequest<'_>,
    report: ImportReport,
    job: &Job,
) -> Result<DetectedFile<'a>, ReadError> {
    let table = match content {
        UnpackedContent::Workbook {
            bytes,
            sheet,
            may_have_merged_cells,
        } => table::workbook::open(bytes, sheet, may_have_merged_cells, request, report)?,
        UnpackedContent::Parquet(bytes) => table::parquet::open(bytes, request, report, job)?,
        UnpackedContent::Sqlite(file) => {
            return Ok(object_centric(OcelSource::Sqlite(file), report));
        }
        UnpackedContent::Members(_) => {
            return Err(ReadError::new("the zip archive holds several files"));
        }
        UnpackedContent::Text(bytes) => match text::decode(bytes, encoding)? {
            DecodedText::Delimited(text) => table::delimited::open(text, request, report)?,
            DecodedText::JsonLines(text) => table::json_lines::open(text, request, report)?,
            DecodedText::ObjectCentricJson(text) => {
                return Ok(object_centric(OcelSource::Json(text), report));
            }
            DecodedText::Xml(text) => return detect_xml_format(text, report),
        },
    };
    Ok(DetectedFile::Table(Box::new(table)))
}

fn object_centric(source: OcelSource<'_>, report: ImportReport) -> DetectedFile<'_> {
    DetectedFile::Objects(OcelFile { source, report })
}

fn detect_xml_format(
    text: ByteStream<'_>,
    report: ImportReport,
) -> Result<DetectedFile<'_>, ReadError> {
    let mut xml = XmlReader::new(text);
    let root = xml.read_root()?;
    Ok(match XmlLogFormat::of_root(&root.name) {
        Some(format) => DetectedFile::XmlLog(XmlLog {
            xml,
            format,
            report,
        }),
        None => DetectedFile::Model { root, xml },
    })
}
