//! Loading and saving the links between two panes, in the Alignment format.

use std::collections::BTreeMap;
use std::path::Path;

use super::Subject;
use crate::compare::links::LinkChoices;
use crate::compare::{BySide, Link, Side};
use crate::formats::ImportError;
use crate::formats::alignment::{self, Entity, EntityPair, LinkCell, LinkFile};
use crate::graph::NodeId;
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

/// Adds a file's links to `choices`, and returns warnings about those that name unknown nodes.
pub(crate) fn load_links(
    path: &Path,
    subjects: BySide<&Subject>,
    choices: &mut LinkChoices,
) -> Result<Vec<String>, ImportError> {
    let file = &LinkFile::read(path)?;
    let nodes_by_id = &subjects.map(Subject::nodes_by_id);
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
    let resolver = if swapped.link_count() > straight.link_count() {
        swapped
    } else {
        straight
    };

    if file.is_complete {
        *choices = LinkChoices {
            links_equal_names: false,
            ..LinkChoices::default()
        };
    }
    let mut unknown = ProblemCount::default();
    let mut first_unknown_id = None;
    for cell in &file.cells {
        if let Some(link) = resolver.link(cell) {
            choices.add(link);
        } else {
            unknown.add(cell.line);
            first_unknown_id.get_or_insert_with(|| resolver.unknown_id(cell));
        }
    }
    let reason = format!(
        "to an unknown id (such as {})",
        quoted(&first_unknown_id.unwrap_or_default())
    );
    let mut report = ImportReport::default();
    report.warn(unknown, "left out", "link", &reason);
    Ok(report.warning_messages())
}

/// Returns the text of a file with these links.
pub(super) fn links_as_xml(
    titles: BySide<&str>,
    subjects: BySide<&Subject>,
    links: impl Iterator<Item = Link>,
) -> String {
    let file_ids = |link: Link| {
        let ids = BySide::from_fn(|side| subjects[side].appearances().get(link[side]).id.as_str());
        as_entities(ids)
    };
    alignment::write(as_entities(titles), links.map(file_ids))
}

fn as_entities(texts: BySide<&str>) -> EntityPair<&str> {
    EntityPair {
        first: texts.left,
        second: texts.right,
    }
}
