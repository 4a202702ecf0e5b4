//! What a pane shows: a log, or one diagram of a model.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Diagram, Document, LayoutKind, LayoutOptions, RequestError};
use crate::compare::links::LinkableNode;
use crate::compare::suggestions::{LinkableProcess, ProcessFlow};
use crate::filter::Filters;
use crate::graph::{NodeId, WeightedPath};
use crate::layout::stable::{GlobalLayout, GraphStructure};
use crate::scene::{NodeAppearance, NodeAppearances};
use crate::support::job::Job;
use crate::support::timings::Timings;

/// The most frequent variants say well enough where an activity stands.
const MAX_VARIANTS_FOR_SUGGESTIONS: usize = 1_000;

/// Subjects are equal if they have the same nodes, of the same reading of the same file.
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

    /// Returns `None` for a log.
    pub(crate) fn diagram(&self) -> Option<&Arc<Diagram>> {
        match self {
            Self::Log(_) => None,
            Self::Model(diagram) => Some(diagram),
        }
    }

    /// Returns a log as these filters reshape it, and a model as it is. That may take long.
    pub(crate) fn reshaped(
        &self,
        filters: &Filters,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Self, RequestError> {
        Ok(match self {
            Self::Log(document) => Self::Log(document.reshaped(filters, job, timings)?),
            Self::Model(_) => self.clone(),
        })
    }

    /// Returns the subject as it was read, before any reshaping.
    pub(crate) fn imported(&self) -> Self {
        match self {
            Self::Log(document) => Self::Log(Arc::clone(document.imported())),
            Self::Model(_) => self.clone(),
        }
    }

    pub(crate) fn appearances(&self) -> &NodeAppearances {
        match self {
            Self::Log(document) => &document.appearances,
            Self::Model(diagram) => &diagram.appearances,
        }
    }

    /// Returns the chosen layout, or else this subject's default.
    pub(crate) fn layout_kind(&self, options: &LayoutOptions) -> LayoutKind {
        match (&options.kind, self) {
            (Some(LayoutKind::Author), _) if !self.has_authors_drawing() => LayoutKind::Stable,
            (Some(kind), _) => kind.clone(),
            (None, Self::Model(diagram)) if diagram.has_tree() => LayoutKind::Tree,
            (None, _) => LayoutKind::Stable,
        }
    }

    pub(crate) fn has_authors_drawing(&self) -> bool {
        self.diagram()
            .is_some_and(|diagram| diagram.has_authors_drawing)
    }

    pub(super) fn global(&self) -> &GlobalLayout {
        match self {
            Self::Log(document) => &document.nodes.global,
            Self::Model(diagram) => diagram.global(),
        }
    }

    /// Returns a node's pool, counted from the left. The inside of a sub-process counts as a pool,
    /// and a log has only one.
    pub(super) fn pool(&self, node: NodeId) -> usize {
        match self {
            Self::Log(_) => 0,
            Self::Model(diagram) => diagram.structure.pools[node.index()],
        }
    }

    /// Returns paths from the start to the end with their weights, the heaviest first.
    pub(super) fn weighted_paths(&self) -> Box<dyn Iterator<Item = WeightedPath> + '_> {
        match self {
            Self::Log(document) => Box::new(document.nodes.variant_paths()),
            Self::Model(diagram) => Box::new(diagram.structure.paths.iter().cloned()),
        }
    }

    /// A log's structure is that of all its cases, so a merged layout stays stable under filters.
    pub(super) fn structure(&self) -> GraphStructure {
        match self {
            Self::Log(document) => GraphStructure {
                paths: document.nodes.variant_paths().collect(),
                ..GraphStructure::default()
            },
            Self::Model(diagram) => diagram.structure.clone(),
        }
    }

    pub(super) fn linkable_nodes(&self) -> Vec<LinkableNode<'_>> {
        self.inner_nodes()
            .map(|(node, appearance)| LinkableNode {
                node,
                kind: appearance.kind,
                name: &appearance.name,
            })
            .collect()
    }

    pub(super) fn linkable_process(&self) -> LinkableProcess<'_> {
        let flow = match self {
            Self::Log(document) => {
                let variants = document
                    .nodes
                    .variant_paths()
                    .take(MAX_VARIANTS_FOR_SUGGESTIONS);
                ProcessFlow::Variants(variants.collect())
            }
            Self::Model(diagram) => ProcessFlow::Edges(diagram.control_flow()),
        };
        LinkableProcess {
            nodes: self.linkable_nodes(),
            flow,
        }
    }

    /// Maps the ids that files use to the nodes.
    pub(super) fn nodes_by_id(&self) -> BTreeMap<&str, NodeId> {
        self.inner_nodes()
            .map(|(node, appearance)| (appearance.id.as_str(), node))
            .collect()
    }

    /// Returns all nodes but the start and the end.
    fn inner_nodes(&self) -> impl Iterator<Item = (NodeId, &NodeAppearance)> {
        self.appearances().iter().skip(NodeId::TERMINALS)
    }
}
