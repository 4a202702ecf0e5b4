//! From a file's bytes to UTF-8 text of a known kind. Content decides, not the file's name.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use quick_xml::events::Event;

use super::Problem;
use crate::support::human::quoted;
use crate::support::job::Job;

/// Bytes that are looked at to tell what a file is.
const HEAD_LENGTH: u64 = 4096;

pub(super) type Stream<'a> = Box<dyn Read + 'a>;

pub(super) struct Source<'a> {
    pub(super) content: Content,
    pub(super) text: Stream<'a>,
}

pub(super) enum Content {
    Xml,
    Table,
}

impl<'a> Source<'a> {
    pub(super) fn of_file(path: &Path, job: &Job) -> Result<Self, Problem> {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        Self::new(file, size, job)
    }

    pub(super) fn new(bytes: impl Read + 'a, size: u64, job: &Job) -> Result<Self, Problem> {
        let (mut head, mut stream) = peek(Box::new(Watched { bytes, size, read: 0, job: job.clone() }))?;
        if head.starts_with(b"\x1f\x8b") {
            (head, stream) = peek(Box::new(MultiGzDecoder::new(stream)))?;
        }
        if let Some(encoding) = marked_encoding(&head)? {
            // UTF-8 passes through undecoded, so that a bad byte is an error and not a replacement mark.
            let mut decoder = DecodeReaderBytesBuilder::new();
            decoder.encoding(Some(encoding).filter(|&encoding| encoding != UTF_8));
            (head, stream) = peek(Box::new(decoder.utf8_passthru(true).strip_bom(true).build(stream)))?;
        }
        Ok(Self { content: content_of(&head)?, text: stream })
    }
}

/// The first bytes of a stream, and the whole stream.
pub(super) fn peek(mut stream: Stream<'_>) -> io::Result<(Vec<u8>, Stream<'_>)> {
    let mut head = Vec::new();
    stream.by_ref().take(HEAD_LENGTH).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(stream))))
}

/// What a byte-order mark or an XML declaration says, unless that is plain UTF-8.
fn marked_encoding(head: &[u8]) -> Result<Option<&'static Encoding>, Problem> {
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return Ok(Some(encoding));
    }
    let head = String::from_utf8_lossy(head);
    let Ok(Event::Decl(declaration)) = quick_xml::Reader::from_str(&head).read_event() else { return Ok(None) };
    let Some(Ok(label)) = declaration.encoding() else { return Ok(None) };
    match Encoding::for_label(label.as_bytes()) {
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        Some(encoding) => Ok(Some(encoding).filter(|encoding| encoding.output_encoding() != UTF_8)),
        None => Err(Problem::new(format!("the encoding {} is unknown", quoted(&label))).on_line(1)),
    }
}

fn content_of(head: &[u8]) -> Result<Content, Problem> {
    let refuse =
        |what: &str| Err(Problem::new(format!("it is {what}")).help("Plumbline reads XES and CSV, plain or in gzip"));
    match head.trim_ascii_start() {
        [] if head.len() < HEAD_LENGTH as usize => Err(Problem::new("the file is empty")),
        [b'<', ..] => Ok(Content::Xml),
        [b'P', b'K', 3, 4, ..] => refuse("a zip archive or a workbook"),
        [b'{', ..] => refuse("JSON"),
        _ if head.contains(&0) => refuse("not a text file"),
        _ => Ok(Content::Table),
    }
}

/// Reports how much of the file was read, and stops when the job is cancelled.
struct Watched<R> {
    bytes: R,
    size: u64,
    read: u64,
    job: Job,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.job.check().map_err(io::Error::other)?;
        let count = self.bytes.read(buffer)?;
        self.read += count as u64;
        self.job.set_progress(self.read as f32 / self.size.max(self.read).max(1) as f32);
        Ok(count)
    }
}
