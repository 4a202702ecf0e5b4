//! Streams XML through quick-xml, and adds line numbers, limits and errors in plain words.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use quick_xml::errors::{Error, IllFormedError, SyntaxError};
use quick_xml::events::attributes::Attribute;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::QName;
use quick_xml::{Reader, XmlVersion};

use super::ReadError;
use super::chunks::{TextChunk, count_line_breaks};
use super::element::XmlElement;
use super::limits::{self, MAX_XML_DEPTH};
use super::source::{BUFFER_BYTES, ByteStream};

pub(super) enum XmlEvent<'a> {
    Start(BytesStart<'a>),
    /// A tag that closes itself, as in `<name/>`.
    Empty(BytesStart<'a>),
    End,
    /// Plain text, a CDATA section or a resolved reference.
    Text(Cow<'a, str>),
    /// A comment, a declaration or a processing instruction.
    Other,
    EndOfFile,
}

pub(super) struct XmlReader<'a> {
    reader: Reader<LineCountingStream<'a>>,
    depth: usize,
}

impl<'a> XmlReader<'a> {
    pub(super) fn new(text: ByteStream<'a>) -> Self {
        let stream = LineCountingStream {
            inner: text,
            buffer: Vec::new(),
            consumed: 0,
            counted: 0,
            line: 1,
            refills: 0,
        };
        Self {
            reader: Reader::from_reader(stream),
            depth: 0,
        }
    }

    /// Returns the number of elements that are open.
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    /// Returns the line on which the last event ended.
    pub(super) fn line(&mut self) -> u64 {
        self.reader.get_mut().line()
    }

    /// Lends out the bytes that follow the last event.
    /// The caller must pass whatever it takes but doesn't parse to [`Self::put_back`].
    pub(super) fn remaining_bytes(&mut self) -> impl Read {
        let stream = self.reader.get_mut();
        let unconsumed = stream.buffer.split_off(stream.consumed);
        stream.clear_buffer();
        stream.prepend(unconsumed);
        &mut stream.inner
    }

    pub(super) fn put_back(&mut self, unparsed: TextChunk) {
        let stream = self.reader.get_mut();
        stream.prepend(unparsed.bytes);
        stream.line = unparsed.first_line;
    }

    /// Reads up to the end of the root element's start tag.
    pub(super) fn read_root(&mut self) -> Result<XmlElement, ReadError> {
        let mut buffer = Vec::new();
        loop {
            match self.next_event(&mut buffer)? {
                XmlEvent::Start(tag) | XmlEvent::Empty(tag) => {
                    return XmlElement::from_tag(&tag, self.line());
                }
                XmlEvent::EndOfFile => {
                    return Err(ReadError::truncated("before its first element"));
                }
                _ => {}
            }
        }
    }

    pub(super) fn next_event<'b>(
        &mut self,
        buffer: &'b mut Vec<u8>,
    ) -> Result<XmlEvent<'b>, ReadError> {
        buffer.clear();
        self.reader.get_mut().refills = 0;
        let event = match self.reader.read_event_into(buffer) {
            Ok(event) if event.len() > limits::MAX_VALUE_BYTES => Err(limits::value_too_long()),
            Ok(event) => self.convert(event),
            Err(error) => Err(explain(&error)),
        };
        event.map_err(|error| error.on_line(self.line()))
    }

    /// Converts an event of quick-xml, and keeps track of the depth.
    #[inline]
    fn convert<'b>(&mut self, event: Event<'b>) -> Result<XmlEvent<'b>, ReadError> {
        match event {
            Event::Start(_) if self.depth == MAX_XML_DEPTH => Err(ReadError::new(format!(
                "its elements nest more than {MAX_XML_DEPTH} deep, which is the limit"
            ))),
            Event::Start(tag) => {
                self.depth += 1;
                Ok(XmlEvent::Start(tag))
            }
            Event::Empty(tag) => Ok(XmlEvent::Empty(tag)),
            Event::End(_) => {
                self.depth = self.depth.saturating_sub(1);
                Ok(XmlEvent::End)
            }
            Event::Eof if self.depth > 0 => {
                Err(ReadError::truncated("before its elements are closed"))
            }
            Event::Eof => Ok(XmlEvent::EndOfFile),
            Event::Text(text) => Ok(XmlEvent::Text(text.into_inner())),
            Event::CData(text) => Ok(XmlEvent::Text(text.into_inner())),
            Event::GeneralRef(name) => Ok(XmlEvent::Text(resolve_reference(&name)?.into())),
            _ => Ok(XmlEvent::Other),
        }
    }
}

/// Adds the next part of an element's text, which references and CDATA sections cut into parts.
pub(super) fn append_text(text: &mut String, part: &str) -> Result<(), ReadError> {
    if text.len() + part.len() > limits::MAX_VALUE_BYTES {
        return Err(limits::value_too_long());
    }
    // Indentation before the first word would otherwise add up over all children of an element.
    text.push_str(if text.is_empty() {
        part.trim_start()
    } else {
        part
    });
    Ok(())
}

/// Returns the text that `&name;` stands for. Entities that a file defines are never resolved.
pub(super) fn resolve_reference(name: &str) -> Result<String, ReadError> {
    quick_xml::escape::unescape(&format!("&{name};"))
        .map(Cow::into_owned)
        .map_err(|error| explain(&error.into()))
}

/// Reads an `xs:boolean`. Python's capital letters are accepted too.
pub(super) fn parse_boolean(text: &str) -> Option<bool> {
    match text.trim().to_ascii_lowercase().as_str() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

/// Returns the normalized values of the named attributes.
#[inline]
pub(super) fn attribute_values<'a, const N: usize>(
    tag: &'a BytesStart<'_>,
    names: [&str; N],
) -> Result<[Option<Cow<'a, str>>; N], ReadError> {
    let mut values = [const { None }; N];
    // The check for duplicates would allocate for every tag.
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| explain(&error.into()))?;
        let key = attribute.key.into_inner();
        if let Some(index) = names.iter().position(|&name| name == key) {
            values[index] = Some(normalize(attribute.value)?);
        }
    }
    Ok(values)
}

/// Resolves the references in an attribute's value, and turns line breaks and tabs into spaces.
#[inline]
pub(super) fn normalize(value: Cow<'_, str>) -> Result<Cow<'_, str>, ReadError> {
    // Nearly every value needs no change, and this test costs less than the call to quick-xml.
    if value.bytes().all(|byte| byte >= b' ' && byte != b'&') {
        return Ok(value);
    }
    let attribute = Attribute {
        key: QName(""),
        value,
    };
    attribute
        .normalized_value(XmlVersion::Implicit1_0)
        .map_err(|error| explain(&error))
}

#[derive(Debug)]
pub(super) struct XmlAttribute {
    /// The name without its prefix.
    pub(super) name: String,
    pub(super) value: String,
}

/// Returns every attribute. Those with a prefix come last, because tools add attributes such as
/// `vendor:name`, which must not hide the plain one.
pub(super) fn all_attributes(tag: &BytesStart<'_>) -> Result<Vec<XmlAttribute>, ReadError> {
    let mut attributes = Vec::new();
    for attribute in tag.attributes().with_checks(false) {
        let Attribute { key, value } = attribute.map_err(|error| explain(&error.into()))?;
        let attribute = XmlAttribute {
            name: key.local_name().as_ref().to_owned(),
            value: normalize(value)?.into_owned(),
        };
        if key.prefix().is_some() {
            attributes.push(attribute);
        } else {
            attributes.insert(0, attribute);
        }
    }
    Ok(attributes)
}

/// Puts an error of quick-xml into plain words.
fn explain(error: &Error) -> ReadError {
    match error {
        Error::Io(error) => ReadError::from(error.as_ref()),
        Error::Encoding(_) => ReadError::not_utf8(),
        Error::Syntax(SyntaxError::InvalidBangMarkup) => {
            ReadError::new("the XML is malformed after <!")
        }
        Error::Syntax(_) => ReadError::truncated("inside a tag"),
        Error::IllFormed(IllFormedError::MismatchedEndTag { expected, found }) => ReadError::new(
            format!("the XML is malformed: found </{found}> while <{expected}> is still open"),
        ),
        Error::Escape(_) => ReadError::new("a value contains an & that starts no known reference")
            .with_help("write & as &amp;"),
        other => ReadError::new(format!("the XML is malformed: {other}")),
    }
}

/// A buffered stream that counts lines in bulk and on demand, which costs far less than counting
/// them at every tag.
struct LineCountingStream<'a> {
    inner: ByteStream<'a>,
    buffer: Vec<u8>,
    /// The parser has consumed the buffer up to this offset.
    consumed: usize,
    /// `line` is the line at this offset into the buffer.
    counted: usize,
    line: u64,
    /// The number of refills since the last event, which bounds the length of one value.
    refills: usize,
}

impl LineCountingStream<'_> {
    fn line(&mut self) -> u64 {
        self.count_consumed_lines();
        self.line
    }

    fn count_consumed_lines(&mut self) {
        self.line += count_line_breaks(&self.buffer[self.counted..self.consumed]);
        self.counted = self.consumed;
    }

    fn clear_buffer(&mut self) {
        self.count_consumed_lines();
        self.buffer.clear();
        self.consumed = 0;
        self.counted = 0;
    }

    /// Makes `bytes` the next that are read from the inner stream.
    fn prepend(&mut self, bytes: Vec<u8>) {
        let rest = std::mem::replace(&mut self.inner, Box::new(io::empty()));
        self.inner = Box::new(io::Cursor::new(bytes).chain(rest));
    }

    fn refill(&mut self) -> io::Result<()> {
        self.clear_buffer();
        self.refills += 1;
        // The first and the last refill may each hold only one byte of the value.
        if self.refills > limits::MAX_VALUE_BYTES / BUFFER_BYTES + 2 {
            return Err(io::Error::other(limits::value_too_long()));
        }
        let mut limited = self.inner.by_ref().take(BUFFER_BYTES as u64);
        limited.read_to_end(&mut self.buffer)?;
        Ok(())
    }
}

impl BufRead for LineCountingStream<'_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.buffer.len() {
            self.refill()?;
        }
        Ok(&self.buffer[self.consumed..])
    }

    #[inline]
    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl Read for LineCountingStream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
