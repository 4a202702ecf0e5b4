//! Writes XML through quick-xml, one tag to a line.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io::{self, Write};

use kurbo::Point;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesEnd, BytesStart, BytesText, Event};

use super::drawn_model::coordinate;

/// Attributes are given as `(name, value)`. quick-xml escapes the values, and writes line breaks
/// and tabs as references, because a reader would otherwise turn them into spaces.
pub(super) struct XmlWriter<'a> {
    writer: Writer<&'a mut dyn Write>,
    /// Every tag is built here, which saves an allocation for each.
    tag: BytesStart<'static>,
}

impl<'a> XmlWriter<'a> {
    /// Starts the document with its XML declaration.
    pub(super) fn new(out: &'a mut dyn Write) -> io::Result<Self> {
        let mut xml = Self {
            writer: Writer::new(out),
            tag: BytesStart::new(""),
        };
        let declaration = BytesDecl::new("1.0", Some("UTF-8"), None);
        xml.writer.write_event(Event::Decl(declaration))?;
        xml.write_whitespace("\n")?;
        Ok(xml)
    }

    pub(super) fn start_tag(&mut self, name: &str, attributes: &[(&str, &str)]) -> io::Result<()> {
        self.build_tag(name, attributes);
        self.writer.write_event(Event::Start(self.tag.borrow()))?;
        self.write_whitespace("\n")
    }

    pub(super) fn empty_tag(&mut self, name: &str, attributes: &[(&str, &str)]) -> io::Result<()> {
        self.build_tag(name, attributes);
        self.writer.write_event(Event::Empty(self.tag.borrow()))?;
        self.write_whitespace("\n")
    }

    pub(super) fn end_tag(&mut self, name: &str) -> io::Result<()> {
        self.writer.write_event(Event::End(BytesEnd::new(name)))?;
        self.write_whitespace("\n")
    }

    /// Writes an element that holds only text.
    pub(super) fn text_element(&mut self, name: &str, text: &str) -> io::Result<()> {
        let element = self.writer.create_element(name);
        element.write_text_content(BytesText::new(&replace_illegal(text)))?;
        self.write_whitespace("\n")
    }

    /// Writes an empty element with the attributes `x` and `y`.
    pub(super) fn point_tag(&mut self, name: &str, point: Point) -> io::Result<()> {
        let [x, y] = [point.x, point.y].map(coordinate);
        self.empty_tag(name, &[("x", &x), ("y", &y)])
    }

    /// Indents the next tag by one tab.
    pub(super) fn indent(&mut self) -> io::Result<()> {
        self.write_whitespace("\t")
    }

    fn build_tag(&mut self, name: &str, attributes: &[(&str, &str)]) {
        self.tag.clear_attributes().set_name(name);
        for &(key, value) in attributes {
            self.tag.push_attribute((key, replace_illegal(value)));
        }
    }

    fn write_whitespace(&mut self, whitespace: &str) -> io::Result<()> {
        let text = BytesText::from_escaped(whitespace);
        self.writer.write_event(Event::Text(text))
    }
}

/// Replaces each character that XML 1.0 cannot hold, even as a reference, with its symbol, such as
/// ␁. quick-xml would write it unchanged, and other tools would refuse the file.
fn replace_illegal(value: &str) -> Cow<'_, str> {
    const CONTROL_PICTURES: u32 = 0x2400;
    let replacement = |character: char| match character {
        '\t' | '\n' | '\r' => character,
        '\0'..' ' => char::from_u32(CONTROL_PICTURES + u32::from(character)).unwrap_or(' '),
        '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        other => other,
    };
    // Testing bytes is quicker than decoding. U+FFFE and U+FFFF start with the byte 0xEF.
    let may_be_illegal = |byte: u8| byte < b' ' || byte == 0xef;
    if value.bytes().any(may_be_illegal) {
        value.chars().map(replacement).collect()
    } else {
        value.into()
    }
}

/// Returns the names as XML can hold them. Names that differ still do.
pub(super) fn distinct_legal_names(names: &[String]) -> Vec<String> {
    let mut taken: BTreeSet<String> = names.iter().cloned().collect();
    let mut legal_names = Vec::new();
    for (number, name) in (1..).zip(names) {
        let mut legal = replace_illegal(name).into_owned();
        while legal != *name && !taken.insert(legal.clone()) {
            legal = format!("{legal} ({number})");
        }
        legal_names.push(legal);
    }
    legal_names
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::xml::XmlReader;

    fn written_and_read_back(value: &str) -> String {
        let mut bytes = Vec::new();
        let mut xml = XmlWriter::new(&mut bytes).unwrap();
        xml.empty_tag("string", &[("value", value)]).unwrap();
        let root = XmlReader::new(Box::new(bytes.as_slice()))
            .read_root()
            .unwrap();
        root.attribute("value").to_owned()
    }

    #[test]
    fn markup_line_breaks_and_tabs_survive_in_a_value() {
        let value = " <a b=\"c\" d='e'>&amp;\t\r\n\n\u{85}\u{2028}é ";
        assert_eq!(written_and_read_back(value), value);
    }

    #[test]
    fn characters_that_xml_cannot_hold_become_symbols_and_keep_names_apart() {
        assert_eq!(written_and_read_back("a\0b\u{1b}c"), "a␀b␛c");
        let names = ["a\u{1}", "a\u{2}", "a␁"].map(str::to_owned);
        assert_eq!(distinct_legal_names(&names), ["a␁ (1)", "a␂", "a␁"]);
    }
}
