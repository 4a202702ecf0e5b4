//! From text in any encoding to UTF-8.

use std::io::{BufRead, BufReader, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use quick_xml::events::Event;

use super::Problem;
use super::source::{Stream, peek};
use crate::support::human::quoted;

const HEAD_LENGTH: u64 = 4096;
/// How many bytes of lines beyond ASCII a guess rests on.
const EVIDENCE: usize = 1 << 18;

pub(super) enum Text<'a> {
    Xml(Stream<'a>),
    Delimited(Stream<'a>),
}

/// A byte-order mark holds, then `chosen`, then an XML declaration. UTF-8 is not checked here.
pub(super) fn decode<'a>(
    bytes: Stream<'a>,
    chosen: Option<&'static Encoding>,
) -> Result<Text<'a>, Problem> {
    let (mut head, mut stream) = peek(bytes, HEAD_LENGTH)?;
    if head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff") {
        return Err(Problem::new("its encoding is UTF-32").help("save it as UTF-8"));
    }
    let encoding = match Encoding::for_bom(&head)
        .map(|(encoding, _)| encoding)
        .or(unmarked_utf16(&head))
        .or(chosen)
    {
        Some(encoding) => Some(encoding),
        None => declared(&head)?,
    };
    if let Some(encoding) = encoding {
        // UTF-8 passes through undecoded, so that a bad byte is an error and not a replacement mark.
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder.encoding(Some(encoding).filter(|&encoding| encoding != UTF_8));
        (head, stream) = peek(
            Box::new(decoder.utf8_passthru(true).strip_bom(true).build(stream)),
            HEAD_LENGTH,
        )?;
    }
    let has = |part: &str| memchr::memmem::find(&head, part.as_bytes()).is_some();
    match head.trim_ascii_start() {
        [] if head.len() < HEAD_LENGTH as usize => Err(Problem::new("the file is empty")),
        _ if head
            .iter()
            .filter(|byte| matches!(byte, 0..9 | 14..26))
            .count()
            > 1 + head.len() / 50 =>
        {
            Err(Problem::new(
                "it is no text, and no other kind of file that Plumbline reads",
            ))
        }
        [b'<', ..] => Ok(Text::Xml(stream)),
        [b'{', ..]
            if [
                "\"ocel:",
                "\"objectTypes\"",
                "\"eventTypes\"",
                "\"relationships\"",
            ]
            .into_iter()
            .any(has) =>
        {
            Err(object_centric())
        }
        [b'{', ..] if has("\"plumbline-workspace/") => {
            Err(Problem::new("it is a workspace, not a log")
                .help("open it on its own, or draw it with plumbline map"))
        }
        [b'{', ..] if has("\"plumbline-filters/") => {
            Err(Problem::new("it holds filters, not a log").help("load it as the filters of a log"))
        }
        [b'{', ..] | [b'[', b'{' | b'\r' | b'\n', ..] => Err(Problem::new(
            "it is JSON, not an event log that Plumbline reads",
        )
        .help("export it as CSV or XES")),
        _ => Ok(Text::Delimited(stream)),
    }
}

pub(super) fn object_centric() -> Problem {
    Problem::new("it is an object-centric log (OCEL), in which an event has no single case")
        .help("flatten it on one object type first, as pm4py.ocel_flattening does")
}

/// The likeliest legacy code page. `None` for what is mostly UTF-8, where any other would garble the good lines.
pub(super) fn guess_encoding(bytes: Stream<'_>) -> Result<Option<&'static Encoding>, Problem> {
    let (mut lines, mut line) = (BufReader::with_capacity(1 << 16, bytes), Vec::new());
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let (mut good, mut bad) = (0, 0);
    while good + bad < EVIDENCE
        && lines
            .by_ref()
            .take(EVIDENCE as u64)
            .read_until(b'\n', &mut line)?
            > 0
    {
        if !line.is_ascii() {
            detector.feed(&line, false);
            *(if str::from_utf8(&line).is_ok() {
                &mut good
            } else {
                &mut bad
            }) += line.len();
        }
        line.clear();
    }
    Ok((bad > good).then(|| detector.guess(None, Utf8Detection::Deny)))
}

/// Digits, separators and Latin letters have a zero in every other byte.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let [even, odd] = [0, 1].map(|first| {
        head.iter()
            .skip(first)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    });
    [(odd, even, UTF_16LE), (even, odd, UTF_16BE)]
        .into_iter()
        .find_map(|(many, few, encoding)| {
            (many > head.len() / 6 && few < many / 4).then_some(encoding)
        })
}

fn declared(head: &[u8]) -> Result<Option<&'static Encoding>, Problem> {
    let head = String::from_utf8_lossy(head);
    let Ok(Event::Decl(declaration)) = quick_xml::Reader::from_str(head.trim_start()).read_event()
    else {
        return Ok(None);
    };
    let Some(Ok(label)) = declaration.encoding() else {
        return Ok(None);
    };
    match Encoding::for_label(label.as_bytes()) {
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        Some(encoding) => Ok(Some(encoding).filter(|encoding| encoding.output_encoding() != UTF_8)),
        None => Err(
            Problem::new(format!("the encoding {} is unknown", quoted(&label)))
                .on_line(1)
                .settled_by("pass --encoding", "Choose the file's encoding."),
        ),
    }
}
