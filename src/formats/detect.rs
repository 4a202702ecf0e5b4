//! Chooses the reader for a file, and tries again in another encoding if the text is not UTF-8.

use encoding_rs::Encoding;

use super::element::XmlElement;
use super::source::{ByteSource, ByteStream, UnpackedContent};
use super::table::{self, InputTable};
use super::text::{self, DecodedText};
use super::xes::{XmlLog, XmlLogFormat};
use super::xml::XmlReader;
use super::{ImportOptions, ReadError};
use crate::log::ImportReport;
use crate::support::job::Job;

/// A file whose format is known, and of which only the start has been read.
pub(super) enum DetectedFile<'a> {
    Table(Box<InputTable<'a>>),
    XmlLog(XmlLog<'a>),
    /// Any other XML. The reader of models refuses a root element that it doesn't know.
    Model {
        root: XmlElement,
        xml: XmlReader<'a>,
    },
}

/// Detects the format of `source`, and passes the file to `read`.
///
/// Text is read as UTF-8 until a byte shows otherwise, which may be near the end of the file.
/// The encoding is then guessed, and `read` is called a second time.
pub(super) fn open<T>(
    source: &ByteSource<'_>,
    options: &ImportOptions,
    job: &Job,
    read: &dyn Fn(DetectedFile<'_>) -> Result<T, ReadError>,
) -> Result<T, ReadError> {
    let member = options.sheet.as_deref();
    let given_encoding = options.encoding()?;
    let read_as = |encoding, report: ImportReport| {
        source.open(member, job, &mut |content| {
            read(detect_format(
                content,
                encoding,
                options,
                report.clone(),
                job,
            )?)
        })
    };
    let utf8_error = match read_as(given_encoding, ImportReport::default()) {
        Err(error) if error.is_not_utf8 && given_encoding.is_none() => error,
        result => return result,
    };
    let guess = source.open(member, job, &mut |content| match content {
        UnpackedContent::Text(bytes) => text::guess_encoding(bytes),
        UnpackedContent::Workbook(_) | UnpackedContent::Parquet(_) => Ok(None),
    })?;
    let encoding = guess.ok_or(utf8_error)?;
    let mut report = ImportReport::default();
    report.guess("encoding", encoding.name());
    read_as(Some(encoding), report)
}

fn detect_format<'a>(
    content: UnpackedContent<'a>,
    encoding: Option<&'static Encoding>,
    options: &ImportOptions,
    report: ImportReport,
    job: &Job,
) -> Result<DetectedFile<'a>, ReadError> {
    let table = match content {
        UnpackedContent::Workbook(bytes) => table::workbook::open(bytes, options)?,
        UnpackedContent::Parquet(bytes) => table::parquet::open(bytes, options, job)?,
        UnpackedContent::Text(bytes) => match text::decode(bytes, encoding)? {
            DecodedText::Delimited(text) => table::delimited::open(text, options, report)?,
            DecodedText::Xml(text) => return detect_xml_format(text, report),
        },
    };
    Ok(DetectedFile::Table(Box::new(table)))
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
