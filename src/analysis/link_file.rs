//! Loading and saving the links between two panes, in the Alignment format.

use std::collections::BTreeMap;
use std::path::Path;

use super::Subject;
use crate::compare::links::LinkChoices;
use crate::compare::{BySide, Link, Side};
use crate::formats::ImportError;
use crate::formats::alignment::{
    self, CellClaim, Entity, EntityPair, LinkCell, LinkFile, WrittenLink,
};
use crate::graph::{LinkStrength, NodeId};
use crate::log::{ImportReport, ProblemCount};
use crate::support::human::quoted;

/// Finds the nodes that a file's correspondences name.
struct LinkResolver<'a> {
    file: &'a LinkFile,
    nodes_by_id: &'a BySide<BTreeMap<&'a str, NodeId>>,
    /// The end of the file's links that belongs to each pane.
    entities: BySide<Entity>,
}

impl LinkResolver<'_> {
    fn node(&self, cell: &LinkCell, side: Side) -> Option<NodeId> {
        let spellings = self.file.spellings(cell, self.entities[side]);
        spellings
            .iter()
            .find_map(|id| self.nodes_by_id[side].get(id.as_str()).copied())
    }

    fn link(&self, cell: &LinkCell) -> Option<Link> {
        BySide::from_fn(|side| self.node(cell, side)).transpose()
    }

    fn link_count(&self) -> usize {
        self.file
            .cells
            .iter()
            .filter_map(|cell| self.link(cell))
            .count()
    }

    fn unknown_id(&self, cell: &LinkCell) -> String {
        let side = if self.node(cell, Side::Left).is_none() {
            Side::Left
        } else {
            Side::Right
        };
        let [id, ..] = self.file.spellings(cell, self.entities[side]);
        id
    }
}

/// Adds a file's links to `choices`, and returns warnings about those that are left out.
pub(crate) fn load_links(
    path: &Path,
    subjects: BySide<&Subject>,
    choices: &mut LinkChoices,
) -> Result<Vec<String>, ImportError> {
    let nodes_by_id = subjects.map(Subject::nodes_by_id);
    Ok(apply_links(&LinkFile::read(path)?, &nodes_by_id, choices))
}

pub(super) fn apply_links<'a>(
    file: &'a LinkFile,
    nodes_by_id: &'a BySide<BTreeMap<&'a str, NodeId>>,
    choices: &mut LinkChoices,
) -> Vec<String> {
    // The panes may stand the other way round from when the file was made.
    let straight = LinkResolver {
        file,
        nodes_by_id,
        entities: BySide::new(Entity::First, Entity::Second),
    };
    let swapped = LinkResolver {
        entities: BySide::new(Entity::Second, Entity::First),
        ..straight
    };
    let is_swapped = swapped.link_count() > straight.link_count();
    let resolver = if is_swapped { swapped } else { straight };

    if file.is_complete {
        *choices = LinkChoices {
            links_equal_names: false,
            ..LinkChoices::default()
        };
    }
    let mut unknown_ids = SkippedCells::default();
    let mut unknown_relations = SkippedCells::default();
    let mut invalid_measures = SkippedCells::default();
    let mut found: BTreeMap<Link, LinkStrength> = BTreeMap::new();
    for cell in &file.cells {
        match (resolver.link(cell), &cell.claim) {
            (Some(link), &CellClaim::Linked(strength)) => {
                // Of several cells about the same two nodes, the surest counts.
                let known = found.entry(link).or_insert(strength);
                if strength.measure > known.measure {
                    *known = strength;
                }
            }
            (Some(link), CellClaim::NotLinked) => choices.reject(link),
            (None, CellClaim::NotLinked) => {}
            (None, CellClaim::Linked(_)) => unknown_ids.add(cell, &resolver.unknown_id(cell)),
            (_, CellClaim::UnknownRelation(text)) => unknown_relations.add(cell, text),
            (_, CellClaim::InvalidMeasure(text)) => invalid_measures.add(cell, text),
        }
    }
    for (link, mut strength) in found {
        if is_swapped {
            strength = strength.reversed();
        }
        choices.add_with_strength(link, strength);
    }
    let mut report = ImportReport::default();
    unknown_ids.report("to an unknown id", &mut report);
    unknown_relations.report("with an unknown relation", &mut report);
    invalid_measures.report("whose measure is negative or not a number", &mut report);
    report.warning_messages()
}

/// The cells that are left out for one reason.
#[derive(Default)]
struct SkippedCells {
    count: ProblemCount,
    first_example: Option<String>,
}

impl SkippedCells {
    fn add(&mut self, cell: &LinkCell, example: &str) {
        self.count.add(cell.line);
        self.first_example.get_or_insert_with(|| quoted(example));
    }

    fn report(self, reason: &str, report: &mut ImportReport) {
        if let Some(example) = self.first_example {
            let reason = format!("{reason} (such as {example})");
            report.warn(self.count, "left out", "link", &reason);
        }
    }
}

/// Returns the text of a file with these links.
pub(super) fn links_as_xml(
    titles: BySide<&str>,
    subjects: BySide<&Subject>,
    links: impl Iterator<Item = Link>,
    choices: &LinkChoices,
) -> String {
    let written = |link: Link| {
        let ids = BySide::from_fn(|side| subjects[side].appearances().get(link[side]).id.as_str());
        WrittenLink {
            ids: as_entities(ids),
            strength: choices.strength(link),
        }
    };
    alignment::write(as_entities(titles), links.map(written))
}

fn as_entities(texts: BySide<&str>) -> EntityPair<&str> {
    EntityPair {
        first: texts.left,
        second: texts.right,
    }
}
