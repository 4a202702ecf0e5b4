//! XML as a stream of elements, with line numbers and errors in plain words.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use quick_xml::errors::{Error, IllFormedError};
use quick_xml::events::attributes::Attribute;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::QName;
use quick_xml::{Reader, XmlVersion};

use super::Problem;
use super::chunks::{Chunk, line_breaks};
use super::element::Element;
use super::limits::{self, MOST_DEPTH};
use super::source::Stream;

const BUFFER_LENGTH: u64 = 1 << 16;

pub(super) enum Tag<'a> {
    Open(BytesStart<'a>),
    /// `<name/>`
    Empty(BytesStart<'a>),
    Close,
    Text(Cow<'a, str>),
    /// A comment or a declaration.
    Other,
    EndOfFile,
}

pub(super) struct XmlReader<'a> {
    reader: Reader<Lines<'a>>,
    depth: usize,
}

impl<'a> XmlReader<'a> {
    pub(super) fn new(text: Stream<'a>) -> Self {
        let lines = Lines {
            text,
            buffer: Vec::new(),
            consumed: 0,
            counted: 0,
            line: 1,
            refills: 0,
        };
        Self {
            reader: Reader::from_reader(lines),
            depth: 0,
        }
    }

    /// The number of elements that are open.
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    /// The line on which the last tag ended.
    pub(super) fn line(&mut self) -> u64 {
        self.reader.get_mut().line()
    }

    /// What follows the last tag. Whoever takes from it has to put back what they leave unread.
    pub(super) fn bytes(&mut self) -> impl Read {
        let lines = self.reader.get_mut();
        let mut buffered = std::mem::take(&mut lines.buffer);
        buffered.drain(..lines.consumed);
        (lines.consumed, lines.counted) = (0, 0);
        lines.text = Box::new(
            io::Cursor::new(buffered)
                .chain(std::mem::replace(&mut lines.text, Box::new(io::empty()))),
        );
        &mut lines.text
    }

    pub(super) fn put_back(&mut self, unread: Chunk) {
        let lines = self.reader.get_mut();
        lines.text = Box::new(
            io::Cursor::new(unread.bytes)
                .chain(std::mem::replace(&mut lines.text, Box::new(io::empty()))),
        );
        lines.line = unread.line;
    }

    /// Reads up to the end of the outermost element's start tag.
    pub(super) fn root(&mut self) -> Result<Element, Problem> {
        let mut buffer = Vec::new();
        loop {
            match self.next(&mut buffer)? {
                Tag::Open(tag) | Tag::Empty(tag) => return Element::of(&tag, self.line()),
                Tag::EndOfFile => return Err(Problem::truncated("before its first element")),
                _ => {}
            }
        }
    }

    pub(super) fn next<'b>(&mut self, buffer: &'b mut Vec<u8>) -> Result<Tag<'b>, Problem> {
        buffer.clear();
        self.reader.get_mut().refills = 0;
        match self.reader.read_event_into(buffer) {
            Ok(Event::Start(_)) if self.depth == MOST_DEPTH => Err(Problem::new(format!(
                "its elements nest more than {MOST_DEPTH} deep, which is the limit"
            ))
            .on_line(self.line())),
            Ok(Event::Start(element)) => {
                self.depth += 1;
                Ok(Tag::Open(element))
            }
            Ok(Event::Empty(element)) => Ok(Tag::Empty(element)),
            Ok(Event::End(_)) => {
                self.depth = self.depth.saturating_sub(1);
                Ok(Tag::Close)
            }
            Ok(Event::Eof) if self.depth > 0 => {
                Err(Problem::truncated("before its elements are closed").on_line(self.line()))
            }
            Ok(Event::Eof) => Ok(Tag::EndOfFile),
            Ok(Event::Text(text)) => Ok(Tag::Text(text.into_inner())),
            Ok(Event::CData(text)) => Ok(Tag::Text(text.into_inner())),
            Ok(Event::GeneralRef(name)) => match resolve_reference(&name) {
                Ok(text) => Ok(Tag::Text(text.into())),
                Err(error) => Err(error.on_line(self.line())),
            },
            Ok(_) => Ok(Tag::Other),
            Err(error) => Err(explain(&error).on_line(self.line())),
        }
    }
}

/// Returns the text that `&name;` stands for. Entities that a file defines are never resolved.
pub(super) fn resolve_reference(name: &str) -> Result<String, Problem> {
    quick_xml::escape::unescape(&format!("&{name};"))
        .map(Cow::into_owned)
        .map_err(|error| explain(&error.into()))
}

/// Returns the values of the named XML attributes, with references resolved.
#[inline]
pub(super) fn attributes<'a, const N: usize>(
    tag: &'a BytesStart<'_>,
    names: [&str; N],
) -> Result<[Option<Cow<'a, str>>; N], Problem> {
    let mut values = [const { None }; N];
    // The check for duplicates would allocate for every tag.
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| explain(&error.into()))?;
        let key = attribute.key.into_inner();
        if let Some(index) = names.iter().position(|&name| name == key) {
            values[index] = Some(normalized_value(attribute)?);
        }
    }
    Ok(values)
}

/// Resolves the references in an attribute's value, and turns line breaks and tabs into spaces.
#[inline]
fn normalized_value(attribute: Attribute<'_>) -> Result<Cow<'_, str>, Problem> {
    // Nearly every value needs no change, and this test costs less than the call.
    let is_plain = |byte: u8| byte >= b' ' && byte != b'&';
    if attribute.value.bytes().all(is_plain) {
        return Ok(attribute.value);
    }
    attribute
        .normalized_value(XmlVersion::Implicit1_0)
        .map_err(|error| explain(&error))
}

/// Normalizes the text between an attribute's quotes, as quick-xml does for its own attributes.
pub(super) fn attribute_value(raw: &str) -> Option<Cow<'_, str>> {
    let attribute = Attribute {
        key: QName(""),
        value: raw.into(),
    };
    normalized_value(attribute).ok()
}

/// Every attribute, by its local name.
pub(super) fn all_attributes(element: &BytesStart<'_>) -> Result<Vec<(String, String)>, Problem> {
    let mut all = Vec::new();
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| explain(&error.into()))?;
        let value = attribute
            .normalized_value(XmlVersion::Implicit1_0)
            .map_err(|error| explain(&error))?;
        let entry = (
            attribute.key.local_name().as_ref().to_owned(),
            value.into_owned(),
        );
        // Tools add attributes such as `vendor:name`, which must not hide the plain one.
        all.insert(
            if attribute.key.prefix().is_some() {
                all.len()
            } else {
                0
            },
            entry,
        );
    }
    Ok(all)
}

fn explain(error: &Error) -> Problem {
    match error {
        Error::Io(error) => Problem::from(error.as_ref()),
        Error::Encoding(_) => Problem::not_utf8(),
        Error::Syntax(quick_xml::errors::SyntaxError::InvalidBangMarkup) => {
            Problem::new("the XML is broken after <!")
        }
        Error::Syntax(_) => Problem::truncated("inside a tag"),
        Error::IllFormed(IllFormedError::MismatchedEndTag { expected, found }) => Problem::new(
            format!("the XML is broken: </{found}> comes where <{expected}> is still open"),
        ),
        Error::Escape(_) => Problem::new("a value holds an & that starts no known reference")
            .help("write & as &amp;"),
        other => Problem::new(format!("the XML is broken: {other}")),
    }
}

/// Counts lines in bulk and on demand, which costs far less than counting at every tag.
struct Lines<'a> {
    text: Stream<'a>,
    buffer: Vec<u8>,
    /// Offsets into the buffer.
    consumed: usize,
    counted: usize,
    line: u64,
    /// Since the last tag.
    refills: u64,
}

impl Lines<'_> {
    fn line(&mut self) -> u64 {
        self.line += line_breaks(&self.buffer[self.counted..self.consumed]);
        self.counted = self.consumed;
        self.line
    }

    fn refill(&mut self) -> io::Result<()> {
        self.line();
        self.buffer.clear();
        (self.consumed, self.counted, self.refills) = (0, 0, self.refills + 1);
        if self.refills * BUFFER_LENGTH > limits::LONGEST_VALUE as u64 {
            return Err(io::Error::other(limits::too_long()));
        }
        self.text
            .by_ref()
            .take(BUFFER_LENGTH)
            .read_to_end(&mut self.buffer)
            .map(drop)
    }
}

impl BufRead for Lines<'_> {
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

impl Read for Lines<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
