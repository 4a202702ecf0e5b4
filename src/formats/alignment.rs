//! Reads and writes the links between two processes, in the Alignment format of ontology and
//! process matching.

use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::element::XmlElement;
use super::source::{ByteSource, MemberChoice, UnpackedContent};
use super::text::{self, DecodedText};
use super::xml::XmlReader;
use super::{ImportError, ReadError};
use crate::graph::{LinkRelation, LinkStrength};
use crate::support::human::quoted;
use crate::support::job::Job;

/// The version that Plumbline writes. Each release also reads every earlier version.
const VERSION: u32 = 1;
/// These characters of a name or an id are percent-encoded, which also makes it safe in XML.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct LinkFile {
    pub(crate) cells: Vec<LinkCell>,
    /// Whether Plumbline saved the file. It then lists every link, so a missing link was deleted.
    pub(crate) is_complete: bool,
}

/// One link, which the format calls a cell.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LinkCell {
    /// An id is what follows the last `#` or `/` of the entity's URI.
    ids: EntityPair<String>,
    pub(crate) claim: CellClaim,
    pub(crate) line: u64,
}

/// What a cell's `measure` and `relation` say about its two entities.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum CellClaim {
    Linked(LinkStrength),
    /// The measure is 0, or the relation says that the two are incompatible.
    NotLinked,
    UnknownRelation(String),
    InvalidMeasure(String),
}

/// A link to write.
pub(crate) struct WrittenLink<'a> {
    pub(crate) ids: EntityPair<&'a str>,
    pub(crate) strength: LinkStrength,
}

/// One of the two ends of a link, which the format calls `entity1` and `entity2`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Entity {
    First,
    Second,
}

/// One value for each end of a link, or for each of the two processes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct EntityPair<T> {
    pub(crate) first: T,
    pub(crate) second: T,
}

impl LinkFile {
    /// Returns the ids that one entity of a cell may stand for, with the likelier one first.
    /// Plumbline percent-encodes its ids, but other tools don't.
    pub(crate) fn spellings(&self, cell: &LinkCell, entity: Entity) -> [String; 2] {
        let raw = match entity {
            Entity::First => cell.ids.first.clone(),
            Entity::Second => cell.ids.second.clone(),
        };
        let decoded = percent_decode_str(&raw).decode_utf8_lossy().into_owned();
        if self.is_complete {
            [decoded, raw]
        } else {
            [raw, decoded]
        }
    }

    pub(crate) fn read(path: &Path) -> Result<Self, ImportError> {
        ByteSource::of_file(path)
            .and_then(|source| {
                source.open(
                    MemberChoice::Automatic,
                    &Job::default(),
                    &mut |content, _| Self::parse(content),
                )
            })
            .map_err(|error| error.in_file(path.display()))
    }

    fn parse(content: UnpackedContent<'_>) -> Result<Self, ReadError> {
        let root = read_root(content)?;
        let alignment = root
            .subtree()
            .find(|element| element.name == "Alignment")
            .ok_or_else(no_alignment_error)?;
        let version = alignment.text_at(&["linksVersion"]);
        let is_from_plumbline = !version.is_empty();
        if is_from_plumbline && !version.parse().is_ok_and(|version: u32| version <= VERSION) {
            let cause = format!("a newer Plumbline saved it, as version {}", quoted(version));
            return Err(ReadError::new(cause).with_help("update Plumbline"));
        }
        let cells = alignment
            .subtree()
            .filter(|element| element.name == "Cell")
            .map(read_cell)
            .collect::<Result<_, _>>()?;
        Ok(Self {
            cells,
            is_complete: is_from_plumbline,
        })
    }
}

fn read_root(content: UnpackedContent<'_>) -> Result<XmlElement, ReadError> {
    let UnpackedContent::Text(bytes) = content else {
        return Err(no_alignment_error());
    };
    let DecodedText::Xml(text) = text::decode(bytes, None)? else {
        return Err(no_alignment_error());
    };
    let mut xml = XmlReader::new(text);
    let root = xml.read_root()?;
    if !matches!(root.name.as_str(), "RDF" | "Alignment") {
        return Err(no_alignment_error());
    }
    XmlElement::read_tree(root, &mut xml)
}

fn no_alignment_error() -> ReadError {
    ReadError::new("it is not a file of links: it has no <Alignment>")
}

fn read_cell(cell: &XmlElement) -> Result<LinkCell, ReadError> {
    Ok(LinkCell {
        ids: EntityPair {
            first: entity_id(cell, "entity1")?,
            second: entity_id(cell, "entity2")?,
        },
        claim: read_claim(cell.text_at(&["measure"]), cell.text_at(&["relation"])),
        line: cell.line,
    })
}

/// Tools write a relation as a sign, as a word, or as the name of a class of the Alignment API.
fn read_claim(measure_text: &str, relation_text: &str) -> CellClaim {
    let measure = match measure_text {
        "" => Ok(1.0),
        text => text.replace(',', ".").parse::<f64>(),
    };
    let measure = match measure {
        Ok(0.0) => return CellClaim::NotLinked,
        Ok(measure) if measure > 0.0 && measure.is_finite() => measure,
        _ => return CellClaim::InvalidMeasure(measure_text.to_owned()),
    };
    let class_name = relation_text.rsplit('.').next().unwrap_or_default();
    let relation = match class_name.to_lowercase().as_str() {
        "" | "=" | "equivalence" | "equivrelation" => LinkRelation::Equal,
        "<" | "<=" | "subsumedby" | "subsumedrelation" => LinkRelation::PartOf,
        ">" | ">=" | "subsumes" | "subsumerelation" => LinkRelation::Includes,
        ")(" | "overlap" | "overlaps" => LinkRelation::Overlaps,
        "%" | "!=" | "disjoint" | "disjointfrom" | "incompatrelation" => {
            return CellClaim::NotLinked;
        }
        _ => return CellClaim::UnknownRelation(relation_text.to_owned()),
    };
    CellClaim::Linked(LinkStrength { measure, relation })
}

fn entity_id(cell: &XmlElement, entity_name: &str) -> Result<String, ReadError> {
    let entity = cell.children_named(entity_name).next();
    let uri = entity.map_or("", |entity| entity.attribute("resource"));
    if uri.is_empty() {
        let cause = format!("a <Cell> has no <{entity_name}> with a resource");
        return Err(ReadError::new(cause).on_line(cell.line));
    }
    Ok(uri.rsplit(['#', '/']).next().unwrap_or(uri).to_owned())
}

/// Returns the text of a file. Each link is a pair of ids in the two processes with these `names`.
pub(crate) fn write<'a>(
    names: EntityPair<&str>,
    links: impl Iterator<Item = WrittenLink<'a>>,
) -> String {
    let uri_of = |name: &str| format!("urn:plumbline:{}", utf8_percent_encode(name, ESCAPED));
    let first = uri_of(names.first);
    let second = uri_of(names.second);
    let cell = |WrittenLink { ids, strength }: WrittenLink<'_>| {
        let measure = strength.measure;
        let relation = match strength.relation {
            LinkRelation::Equal => "=",
            LinkRelation::PartOf => "&lt;",
            LinkRelation::Includes => "&gt;",
            LinkRelation::Overlaps => ")(",
        };
        let from = utf8_percent_encode(ids.first, ESCAPED);
        let to = utf8_percent_encode(ids.second, ESCAPED);
        format!(
            r#"    <map>
      <Cell>
        <entity1 rdf:resource="{first}#{from}"/>
        <entity2 rdf:resource="{second}#{to}"/>
        <relation>{relation}</relation>
        <measure rdf:datatype="http://www.w3.org/2001/XMLSchema#float">{measure:?}</measure>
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
