//! Links between two processes, in the Alignment format of ontology and process matching.

use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::element::Element;
use super::source::{Content, Source};
use super::text::{self, Text};
use super::xml::XmlReader;
use super::{ImportError, Problem};
use crate::support::human::quoted;
use crate::support::job::Job;

/// Of what Plumbline writes. A later release reads every earlier version.
const VERSION: u32 = 1;
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LinkFile {
    pub(crate) cells: Vec<Cell>,
    /// Plumbline saved it, so it lists every link, and one that it lacks was deleted.
    pub(crate) is_complete: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    /// What follows the last `#` or `/` of each entity.
    ids: [String; 2],
    pub(crate) line: u64,
}

impl LinkFile {
    /// The ids that one end of a cell may stand for, the likelier first. Other tools don't escape theirs.
    pub(crate) fn spellings(&self, cell: &Cell, side: usize) -> [String; 2] {
        let (raw, decoded) = (
            cell.ids[side].clone(),
            percent_decode_str(&cell.ids[side])
                .decode_utf8_lossy()
                .into_owned(),
        );
        if self.is_complete {
            [decoded, raw]
        } else {
            [raw, decoded]
        }
    }

    pub(crate) fn read(path: &Path) -> Result<Self, ImportError> {
        let file = Source::of_file(path)
            .and_then(|source| source.open(None, &Job::default(), &mut Self::parse));
        file.map_err(|problem| problem.in_file(path.display()))
    }

    fn parse(content: Content<'_>) -> Result<Self, Problem> {
        let not_links = || Problem::new("it is not a file of links: it has no <Alignment>");
        let Content::Text(bytes) = content else {
            return Err(not_links());
        };
        let Text::Xml(text) = text::decode(bytes, None)? else {
            return Err(not_links());
        };
        let mut xml = XmlReader::new(text);
        let root = Some(xml.root()?)
            .filter(|root| matches!(root.name.as_str(), "RDF" | "Alignment"))
            .ok_or_else(not_links)?;
        let root = Element::read(root, &mut xml)?;
        let alignment = root
            .all()
            .find(|element| element.name == "Alignment")
            .ok_or_else(not_links)?;
        let version = alignment.text_at(&["linksVersion"]);
        if !version.is_empty() && !version.parse().is_ok_and(|version: u32| version <= VERSION) {
            return Err(Problem::new(format!(
                "a newer Plumbline saved it, as version {}",
                quoted(version)
            ))
            .help("update Plumbline"));
        }
        let cell = |cell: &Element| {
            let id = |name: &str| {
                let resource = cell
                    .named(name)
                    .next()
                    .map(|entity| entity.get("resource"))
                    .filter(|resource| !resource.is_empty());
                let missing = || {
                    Problem::new(format!("a <Cell> has no <{name}> with a resource"))
                        .on_line(cell.line)
                };
                resource
                    .and_then(|resource| resource.rsplit(['#', '/']).next())
                    .map(str::to_owned)
                    .ok_or_else(missing)
            };
            Ok(Cell {
                ids: [id("entity1")?, id("entity2")?],
                line: cell.line,
            })
        };
        let cells = alignment
            .all()
            .filter(|element| element.name == "Cell")
            .map(cell)
            .collect::<Result<_, Problem>>()?;
        Ok(Self {
            cells,
            is_complete: !version.is_empty(),
        })
    }
}

/// `links` are pairs of ids in the two processes that have these `names`.
pub(crate) fn write<'a>(names: [&str; 2], links: impl Iterator<Item = [&'a str; 2]>) -> String {
    let [first, second] =
        names.map(|name| format!("urn:plumbline:{}", utf8_percent_encode(name, ESCAPED)));
    let cell = |ids: [&str; 2]| {
        let [from, to] = ids.map(|id| utf8_percent_encode(id, ESCAPED));
        format!(
            r#"    <map>
      <Cell>
        <entity1 rdf:resource="{first}#{from}"/>
        <entity2 rdf:resource="{second}#{to}"/>
        <relation>=</relation>
        <measure rdf:datatype="http://www.w3.org/2001/XMLSchema#float">1.0</measure>
      </Cell>
    </map>
"#
        )
    };
    let cells: String = links.map(cell).collect();
    format!(
        r#"<?xml version="1.0" encoding="utf-8"?>
<rdf:RDF xmlns="http://knowledgeweb.semanticweb.org/heterogeneity/alignment#"
         xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
         xmlns:plumbline="urn:plumbline:">
  <Alignment>
    <xml>yes</xml>
    <level>0</level>
    <type>**</type>
    <plumbline:linksVersion>{VERSION}</plumbline:linksVersion>
    <onto1><Ontology rdf:about="{first}"/></onto1>
    <onto2><Ontology rdf:about="{second}"/></onto2>
{cells}  </Alignment>
</rdf:RDF>
"#
    )
}
