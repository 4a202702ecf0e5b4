//! Reads a small XML file into a tree, for formats whose elements refer to each other.

use quick_xml::events::BytesStart;

use super::ReadError;
use super::xml::{self, XmlAttribute, XmlEvent, XmlReader};

/// Names have no prefix. Prefixes and namespaces differ from tool to tool, and never tell two
/// things apart in the formats that are read here.
#[derive(Debug, Default)]
pub(super) struct XmlElement {
    pub(super) name: String,
    pub(super) line: u64,
    pub(super) text: String,
    pub(super) children: Vec<XmlElement>,
    attributes: Vec<XmlAttribute>,
}

impl XmlElement {
    /// Makes an element that has no text and no children yet.
    pub(super) fn from_tag(tag: &BytesStart<'_>, line: u64) -> Result<Self, ReadError> {
        Ok(Self {
            name: tag.local_name().as_ref().to_owned(),
            line,
            attributes: xml::all_attributes(tag).map_err(|error| error.on_line(line))?,
            ..Self::default()
        })
    }

    /// Reads the rest of the file into `root`, whose start tag `xml` has just read.
    pub(super) fn read_tree(root: Self, xml: &mut XmlReader<'_>) -> Result<Self, ReadError> {
        let mut current = root;
        let mut ancestors = Vec::new();
        let mut buffer = Vec::new();
        while xml.depth() > 0 {
            match xml.next_event(&mut buffer)? {
                XmlEvent::Start(tag) => {
                    ancestors.push(current);
                    current = Self::from_tag(&tag, xml.line())?;
                }
                XmlEvent::Empty(tag) => current.children.push(Self::from_tag(&tag, xml.line())?),
                XmlEvent::Text(text) => {
                    xml::append_text(&mut current.text, &text)
                        .map_err(|error| error.on_line(current.line))?;
                }
                XmlEvent::End => {
                    if let Some(mut parent) = ancestors.pop() {
                        parent.children.push(current);
                        current = parent;
                    }
                }
                XmlEvent::Other | XmlEvent::EndOfFile => {}
            }
        }
        Ok(current)
    }

    /// Returns the value of an attribute, which is empty if the attribute is absent.
    pub(super) fn attribute(&self, name: &str) -> &str {
        self.attributes
            .iter()
            .find(|attribute| attribute.name == name)
            .map_or("", |attribute| &attribute.value)
    }

    /// Returns the value of an attribute of the type `xs:boolean`, if it has one.
    pub(super) fn flag(&self, name: &str) -> Option<bool> {
        xml::parse_boolean(self.attribute(name))
    }

    pub(super) fn id(&self) -> &str {
        self.attribute("id")
    }

    pub(super) fn children_named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// Returns the first child with this name.
    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    /// Returns the trimmed text at the end of a path of children, which is empty if there is none.
    pub(super) fn text_at(&self, path: &[&str]) -> &str {
        let found = path
            .iter()
            .try_fold(self, |element, name| element.child(name));
        found.map_or("", |element| element.text.trim())
    }

    /// Returns this element and all its descendants, in document order.
    pub(super) fn subtree(&self) -> impl Iterator<Item = &Self> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let element = stack.pop()?;
            stack.extend(element.children.iter().rev());
            Some(element)
        })
    }
}
