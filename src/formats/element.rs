//! A small XML file as a tree, for formats that refer back and forth.

use quick_xml::events::BytesStart;

use super::Problem;
use super::xml::{self, Tag, XmlReader};

/// Names are local: prefixes and namespaces differ from tool to tool, and never tell two things apart here.
#[derive(Debug, Default)]
pub(super) struct Element {
    pub(super) name: String,
    pub(super) line: u64,
    pub(super) text: String,
    pub(super) children: Vec<Element>,
    attributes: Vec<(String, String)>,
}

impl Element {
    /// Reads the rest of the file, after the start tag of `root`.
    pub(super) fn read(root: Self, xml: &mut XmlReader<'_>) -> Result<Self, Problem> {
        let (mut current, mut ancestors, mut buffer) = (root, Vec::new(), Vec::new());
        while xml.depth() > 0 {
            match xml.next(&mut buffer)? {
                Tag::Open(tag) => {
                    ancestors.push(std::mem::replace(&mut current, Self::of(&tag, xml.line())?))
                }
                Tag::Empty(tag) => current.children.push(Self::of(&tag, xml.line())?),
                Tag::Text(text) => current.text.push_str(&text),
                Tag::Close => {
                    if let Some(parent) = ancestors.pop() {
                        let child = std::mem::replace(&mut current, parent);
                        current.children.push(child);
                    }
                }
                Tag::Other | Tag::EndOfFile => {}
            }
        }
        Ok(current)
    }

    pub(super) fn of(tag: &BytesStart<'_>, line: u64) -> Result<Self, Problem> {
        let attributes = xml::all_attributes(tag).map_err(|problem| problem.on_line(line))?;
        Ok(Self {
            name: tag.local_name().as_ref().to_owned(),
            line,
            attributes,
            ..Self::default()
        })
    }

    /// Empty if it is absent.
    pub(super) fn get(&self, name: &str) -> &str {
        self.attributes
            .iter()
            .find(|(key, _)| key == name)
            .map_or("", |(_, value)| value)
    }

    pub(super) fn named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The text at the end of a path of children. Empty if there is none.
    pub(super) fn text_at(&self, path: &[&str]) -> &str {
        let found = path.iter().try_fold(self, |element, name| {
            element.children.iter().find(|child| child.name == *name)
        });
        found.map_or("", |element| element.text.trim())
    }

    /// Itself and everything in it, in the file's order.
    pub(super) fn all(&self) -> impl Iterator<Item = &Self> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            stack
                .pop()
                .inspect(|element| stack.extend(element.children.iter().rev()))
        })
    }
}
