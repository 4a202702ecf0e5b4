//! What a pane shows: a log, or a diagram of a model.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Diagram, Document, LayoutKind, LayoutOptions};
use crate::compare::links::LinkableNode;
use crate::graph::NodeId;
use crate::layout::stable::{GlobalLayout, Structure};
use crate::scene::{NodeAppearance, NodeAppearances};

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
    /// Returns `None` for a model.
    pub(crate) fn document(&self) -> Option<&Arc<Document>> {
        match self {
            Self::Log(document) => Some(document),
            Self::Model(_) => None,
        }
    }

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
