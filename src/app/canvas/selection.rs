//! What the user has selected on one map.

use crate::graph::{GraphElement, NodeId};
use crate::scene::transition::NodeSuccessors;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct MapSelection {
    /// The activity or path that was selected first.
    pub(crate) element: Option<GraphElement>,
    /// The activities that were added to a selected activity, in that order.
    added: Vec<NodeId>,
}

impl MapSelection {
    pub(crate) fn of(element: GraphElement) -> Self {
        Self {
            element: Some(element),
            added: Vec::new(),
        }
    }

    pub(crate) fn of_nodes(nodes: impl IntoIterator<Item = NodeId>) -> Self {
        let mut nodes = nodes.into_iter();
        Self {
            element: nodes.next().map(GraphElement::Node),
            added: nodes.collect(),
        }
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = GraphElement> {
        let added = self.added.iter().copied().map(GraphElement::Node);
        self.element.into_iter().chain(added)
    }

    /// Returns the selected activities, in the order in which they were selected.
    pub(crate) fn nodes(&self) -> Vec<NodeId> {
        let nodes = self.elements().filter(|element| !element.is_edge());
        nodes.flat_map(GraphElement::nodes).collect()
    }

    /// With `adds`, an activity joins those that are selected, or leaves them.
    pub(super) fn handle_click(&mut self, clicked: Option<GraphElement>, adds: bool) {
        let mut nodes = self.nodes();
        *self = match clicked {
            Some(GraphElement::Node(node)) if adds && nodes.contains(&node) => {
                Self::of_nodes(nodes.into_iter().filter(|&other| other != node))
            }
            Some(GraphElement::Node(node)) if adds => {
                nodes.push(node);
                Self::of_nodes(nodes)
            }
            None if adds => return,
            Some(element) => Self::of(element),
            None => Self::default(),
        };
    }

    /// Returns the selection of what the selected activities become, as when they merge.
    pub(crate) fn followed_through(&self, successors: &NodeSuccessors) -> Self {
        let mut nodes = Vec::new();
        for node in self
            .nodes()
            .into_iter()
            .filter_map(|node| successors.only_one_of(node))
        {
            if !nodes.contains(&node) {
                nodes.push(node);
            }
        }
        Self::of_nodes(nodes)
    }
}
