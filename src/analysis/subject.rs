//! What a pane shows: a log, or a diagram of a model.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::{Diagram, Document, LayoutKind, LayoutOptions};
use crate::compare::links::{LinkChoices, LinkableNode};
use crate::formats::ImportError;
use crate::formats::alignment::{self, LinkFile};
use crate::graph::NodeId;
use crate::layout::stable::{GlobalLayout, Structure};
use crate::log::{Report, Tally};
use crate::scene::{NodeAppearance, NodeAppearances};
use crate::support::human::quoted;

/// Two are equal if they are the same one.
#[derive(Clone, Debug)]
pub(crate) enum Subject {
    Log(Arc<Document>),
    Model(Arc<Diagram>),
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.appearances(), other.appearances())
    }
}

impl Subject {
    pub(crate) fn appearances(&self) -> &NodeAppearances {
        match self {
            Self::Log(document) => &document.appearances,
            Self::Model(diagram) => &diagram.appearances,
        }
    }

    pub(super) fn global(&self) -> &GlobalLayout {
        match self {
            Self::Log(document) => &document.global,
            Self::Model(diagram) => diagram.global(),
        }
    }

    /// With the default filled in.
    pub(crate) fn layout_kind(&self, arrangement: &LayoutOptions) -> LayoutKind {
        let has_tree = matches!(self, Self::Model(diagram) if diagram.has_tree());
        arrangement.kind.clone().unwrap_or(if has_tree {
            LayoutKind::Tree
        } else {
            LayoutKind::Stable
        })
    }

    /// Counted from the left. The inside of a sub-process is one too, and a log has only one.
    pub(super) fn pool(&self, node: NodeId) -> usize {
        match self {
            Self::Log(_) => 0,
            Self::Model(diagram) => diagram.structure.columns[node.index()],
        }
    }

    /// Ways from the start to the end with their weights, the weightiest first.
    pub(super) fn walks(&self) -> Box<dyn Iterator<Item = (Vec<NodeId>, u64)> + '_> {
        match self {
            Self::Log(document) => Box::new(super::document::paths_of(&document.log)),
            Self::Model(diagram) => Box::new(diagram.structure.paths.iter().cloned()),
        }
    }

    /// Of the whole log, so that a merged layout is as stable under filters as any other.
    pub(super) fn structure(&self) -> Structure {
        match self {
            Self::Log(document) => Structure {
                paths: super::document::paths_of(&document.log).collect(),
                ..Structure::default()
            },
            Self::Model(diagram) => diagram.structure.clone(),
        }
    }

    pub(super) fn linkable_nodes(&self) -> Vec<LinkableNode<'_>> {
        self.linkable()
            .map(|(node, appearance)| LinkableNode {
                node,
                kind: appearance.kind,
                name: &appearance.name,
            })
            .collect()
    }

    pub(super) fn nodes_by_id(&self) -> BTreeMap<&str, NodeId> {
        self.linkable()
            .map(|(node, appearance)| (appearance.id.as_str(), node))
            .collect()
    }

    fn linkable(&self) -> impl Iterator<Item = (NodeId, &NodeAppearance)> {
        self.appearances().iter().skip(NodeId::TERMINALS)
    }
}

/// Adds the links in a file to `choices`, and returns warnings about those that it can't place.
pub(crate) fn load_links(
    path: &Path,
    subjects: [&Subject; 2],
    choices: &mut LinkChoices,
) -> Result<Vec<String>, ImportError> {
    let file = LinkFile::read(path)?;
    let ids = subjects.map(Subject::nodes_by_id);
    let find = |cell: &alignment::Cell, entity: usize, side: usize| {
        file.spellings(cell, entity)
            .iter()
            .find_map(|id| ids[side].get(id.as_str()).copied())
    };
    let link = |cell: &alignment::Cell, first: usize| {
        Some((find(cell, first, 0)?, find(cell, 1 - first, 1)?))
    };
    // The panes may stand the other way round from when the file was made.
    let [straight, swapped] = [0, 1].map(|first| {
        file.cells
            .iter()
            .filter_map(|cell| link(cell, first))
            .count()
    });
    let first = usize::from(swapped > straight);

    if file.is_complete {
        *choices = LinkChoices {
            links_equal_names: false,
            ..LinkChoices::default()
        };
    }
    let (mut unknown, mut example) = (Tally::default(), None);
    for cell in &file.cells {
        if let Some(link) = link(cell, first) {
            choices.add(link);
        } else {
            unknown.add(cell.line);
            let [id, _] = file.spellings(
                cell,
                if find(cell, first, 0).is_none() {
                    first
                } else {
                    1 - first
                },
            );
            example.get_or_insert(id);
        }
    }
    let mut report = Report::default();
    report.warn(
        unknown,
        "left out",
        "link",
        &format!(
            "to an unknown id (such as {})",
            quoted(&example.unwrap_or_default())
        ),
    );
    Ok(report.warnings)
}

/// Every link between two panes, also of nodes that their views hide, as the text of a file.
pub(crate) fn links_as_xml(
    titles: [&str; 2],
    subjects: [&Subject; 2],
    choices: &LinkChoices,
) -> String {
    let links = choices.links(&subjects[0].linkable_nodes(), &subjects[1].linkable_nodes());
    let id = |side: usize, node: NodeId| subjects[side].appearances().get(node).id.as_str();
    alignment::write(
        titles,
        links
            .iter()
            .map(|&(left, right)| [id(0, left), id(1, right)]),
    )
}
