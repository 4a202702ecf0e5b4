//! Decodes text in any encoding to UTF-8, and tells XML, JSON, JSON Lines and delimited text apart.

use std::io::{BufRead, BufReader, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use quick_xml::events::Event;

use super::source::{BUFFER_BYTES, ByteStream, HEAD_BYTES, PeekedStream, peek};
use super::{ReadError, ocel};
use crate::support::human::quoted;

/// The guess of an encoding looks at this many bytes of lines that are not pure ASCII.
const ENCODING_SAMPLE_BYTES: usize = 1 << 18;

pub(super) enum DecodedText<'a> {
    Xml(ByteStream<'a>),
    JsonLines(ByteStream<'a>),
    ObjectCentricJson(ByteStream<'a>),
    Delimited(ByteStream<'a>),
}

/// Text in UTF-8 is not validated here. Its reader does that, and knows the line of a bad byte.
pub(super) fn decode<'a>(
    bytes: ByteStream<'a>,
    given_encoding: Option<&'static Encoding>,
) -> Result<DecodedText<'a>, ReadError> {
    let mut text = peek(bytes, HEAD_BYTES)?;
    if let Some(encoding) = choose_encoding(&text.head, given_encoding)? {
        // UTF-8 passes through undecoded, so a bad byte is an error and not a replacement
        // character.
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding((encoding != UTF_8).then_some(encoding))
            .utf8_passthru(true)
            .strip_bom(true)
            .build(text.stream);
        text = peek(Box::new(decoder), HEAD_BYTES)?;
    }
    let PeekedStream { head, stream } = text;
    match head.trim_ascii_start() {
        [] if head.len() < HEAD_BYTES as usize => Err(ReadError::empty("file")),
        _ if looks_binary(&head) => Err(ReadError::new(
            "it is a binary file in a format that Plumbline doesn't read",
        )),
        [b'<', rest @ ..] if starts_markup(rest) => Ok(DecodedText::Xml(stream)),
        text @ [b'{', ..] if ocel::starts_object_centric_log(text) => {
            Ok(DecodedText::ObjectCentricJson(stream))
        }
        [b'{', rest @ ..] if starts_members(rest) => {
            check_json_lines(head.trim_ascii_start())?;
            Ok(DecodedText::JsonLines(stream))
        }
        [b'[', rest @ ..]
            if rest
                .trim_ascii_start()
                .strip_prefix(b"{")
                .is_some_and(starts_members) =>
        {
            Err(json_error())
        }
        // JSON Lines below a comment would split at its commas, so it is refused at that comment.
        text if text
            .split(|&byte| byte == b'\n')
            .nth(1)
            .is_some_and(is_json_object) =>
        {
            Ok(DecodedText::JsonLines(stream))
        }
        _ => Ok(DecodedText::Delimited(stream)),
    }
}

/// A byte-order mark or evident UTF-16 wins, then the given encoding, then an XML declaration.
fn choose_encoding(
    head: &[u8],
    given: Option<&'static Encoding>,
) -> Result<Option<&'static Encoding>, ReadError> {
    if head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff") {
        return Err(ReadError::new("its encoding is UTF-32").with_help("save it as UTF-8"));
    }
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return Ok(Some(encoding));
    }
    match utf16_without_bom(head).or(given) {
        Some(encoding) => Ok(Some(encoding)),
        None => declared_encoding(head),
    }
}

/// Returns whether more than about 2 % of the bytes are control characters that text doesn't use.
fn looks_binary(head: &[u8]) -> bool {
    let is_control = |byte: &&u8| matches!(byte, 0..9 | 14..26);
    head.iter().filter(is_control).count() > 1 + head.len() / 50
}

/// Takes what follows a first `<`. A table's first cell may be in angle brackets too, but then a
/// delimiter follows them, or they hold no name of XML.
fn starts_markup(text: &[u8]) -> bool {
    let is_in_name =
        |byte: &&u8| byte.is_ascii_alphanumeric() || b"_:.-".contains(byte) || !byte.is_ascii();
    let name_length = text.iter().take_while(is_in_name).count();
    let after_tag = memchr::memchr(b'>', text).map_or(&[][..], |end| &text[end + 1..]);
    let has_delimiter = matches!(after_tag, [b',' | b';' | b'|', ..])
        || matches!(after_tag, [b'\t', next, ..] if !b"<\t\r\n ".contains(next));
    match text {
        [b'?' | b'!', ..] => true,
        [b'0'..=b'9', ..] => false,
        _ => {
            name_length > 0
                && !has_delimiter
                && text
                    .get(name_length)
                    .is_none_or(|next| b" \t\r\n/>".contains(next))
        }
    }
}

/// Takes what follows a `{`. A table's first cell may start with one too, as a GUID does.
fn starts_members(text: &[u8]) -> bool {
    matches!(text.trim_ascii_start(), [b'"' | b'}', ..] | [])
}

fn is_json_object(line: &[u8]) -> bool {
    line.starts_with(b"{\"") && serde_json::from_slice::<serde::de::IgnoredAny>(line).is_ok()
}

/// Refuses JSON that is something other than one object on each line.
fn check_json_lines(head: &[u8]) -> Result<(), ReadError> {
    let contains = |text: &str| memchr::memmem::find(head, text.as_bytes()).is_some();
    let first_line_end = memchr::memchr(b'\n', head);
    if contains("\"plumbline-workspace/") {
        Err(ReadError::new("it is a workspace, not a log")
            .with_help("open it on its own, or draw it with plumbline map"))
    } else if contains("\"plumbline-filters/") {
        Err(ReadError::new("it holds filters, not a log")
            .with_help("load it as the filters of a log"))
    } else if first_line_end.is_some_and(|end| !head[..end].trim_ascii_end().ends_with(b"}")) {
        Err(json_error())
    } else {
        Ok(())
    }
}

fn json_error() -> ReadError {
    ReadError::new("it is JSON, but not JSON Lines with one event on each line, nor OCEL")
        .with_help("export it as JSON Lines, CSV, XES or OCEL")
}

/// Returns the likeliest legacy code page.
/// Returns `None` for text that is mostly UTF-8, since another encoding would garble its good
/// lines.
pub(super) fn guess_encoding(
    bytes: ByteStream<'_>,
) -> Result<Option<&'static Encoding>, ReadError> {
    let mut reader = BufReader::with_capacity(BUFFER_BYTES, bytes);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut line = Vec::new();
    let mut utf8_bytes = 0;
    let mut other_bytes = 0;
    while utf8_bytes + other_bytes < ENCODING_SAMPLE_BYTES {
        line.clear();
        let mut limited = reader.by_ref().take(ENCODING_SAMPLE_BYTES as u64);
        if limited.read_until(b'\n', &mut line)? == 0 {
            break;
        }
        if line.is_ascii() {
            continue;
        }
        detector.feed(&line, false);
        if str::from_utf8(&line).is_ok() {
            utf8_bytes += line.len();
        } else {
            other_bytes += line.len();
        }
    }
    Ok((other_bytes > utf8_bytes).then(|| detector.guess(None, Utf8Detection::Deny)))
}

/// In UTF-16, digits, separators and Latin letters have a zero in every other byte.
fn utf16_without_bom(head: &[u8]) -> Option<&'static Encoding> {
    let count_zeros_from = |offset: usize| {
        let every_other = head.iter().skip(offset).step_by(2);
        every_other.filter(|&&byte| byte == 0).count()
    };
    let even_zeros = count_zeros_from(0);
    let odd_zeros = count_zeros_from(1);
    // One side needs zeros in a third of its bytes, and over four times as many as the other side.
    let dominates = |many: usize, few: usize| many > head.len() / 6 && few < many / 4;
    if dominates(odd_zeros, even_zeros) {
        Some(UTF_16LE)
    } else if dominates(even_zeros, odd_zeros) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// Returns the encoding that an XML declaration names, unless that is UTF-8 or UTF-16.
fn declared_encoding(head: &[u8]) -> Result<Option<&'static Encoding>, ReadError> {
    let head = String::from_utf8_lossy(head);
    let first_event = quick_xml::Reader::from_str(head.trim_start()).read_event();
    let Ok(Event::Decl(declaration)) = first_event else {
        return Ok(None);
    };
    let Some(Ok(label)) = declaration.encoding() else {
        return Ok(None);
    };
    let Some(encoding) = Encoding::for_label(label.as_bytes()) else {
        let error = ReadError::new(format!("the encoding {} is unknown", quoted(&label)));
        return Err(error
            .on_line(1)
            .with_option_help("pass --encoding", "Choose the file's encoding."));
    };
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    Ok((encoding.output_encoding() != UTF_8).then_some(encoding))
}
