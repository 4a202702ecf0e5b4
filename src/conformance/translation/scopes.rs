//! The flows of a model by node, and its pools and sub-processes as nested scopes.

use crate::graph::{BorderStyle, EdgeKind, Flow, Model, NodeKind};
use crate::support::human::quoted;

/// A pool, or the inside of a sub-process. It is an index into [`Model::pools`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ScopeId(pub(super) usize);

/// The lists are indexed by node, except `nodes_in`, which is indexed by scope.
pub(super) struct ModelScopes<'a> {
    pub(super) model: &'a Model,
    /// The sequence flows, with the jumps between link events.
    pub(super) outgoing: Vec<Vec<&'a Flow>>,
    pub(super) incoming: Vec<Vec<&'a Flow>>,
    pub(super) boundary_events: Vec<Vec<usize>>,
    pub(super) inside: Vec<Option<ScopeId>>,
    /// Whether the node is an activity that runs only to undo another.
    compensates: Vec<bool>,
    nodes_in: Vec<Vec<usize>>,
}

impl<'a> ModelScopes<'a> {
    pub(super) fn new(model: &'a Model) -> Self {
        let count = model.nodes.len();
        let mut scopes = Self {
            model,
            outgoing: vec![Vec::new(); count],
            incoming: vec![Vec::new(); count],
            boundary_events: vec![Vec::new(); count],
            inside: vec![None; count],
            compensates: vec![false; count],
            nodes_in: vec![Vec::new(); model.pools.len()],
        };
        for flow in &model.flows {
            match flow.kind {
                EdgeKind::Flow | EdgeKind::Link => {
                    scopes.outgoing[flow.from].push(flow);
                    scopes.incoming[flow.to].push(flow);
                }
                EdgeKind::Attachment => scopes.boundary_events[flow.from].push(flow.to),
                EdgeKind::Association => scopes.compensates[flow.to] = true,
                _ => {}
            }
        }
        for (index, pool) in model.pools.iter().enumerate() {
            if let Some(node) = pool.sub_process {
                scopes.inside[node] = Some(ScopeId(index));
            }
        }
        for (index, node) in model.nodes.iter().enumerate() {
            if node.kind != NodeKind::Participant {
                scopes.nodes_in[node.pool].push(index);
            }
        }
        scopes
    }

    /// Returns the pools that have nodes.
    pub(super) fn outermost(&self) -> Vec<ScopeId> {
        let scopes = (0..self.model.pools.len()).map(ScopeId);
        scopes
            .filter(|&scope| self.owner(scope).is_none() && !self.nodes_in(scope).is_empty())
            .collect()
    }

    pub(super) fn nodes_in(&self, scope: ScopeId) -> &[usize] {
        &self.nodes_in[scope.0]
    }

    pub(super) fn scope_of(&self, node: usize) -> ScopeId {
        ScopeId(self.model.nodes[node].pool)
    }

    /// Returns the sub-process whose inside the scope is.
    pub(super) fn owner(&self, scope: ScopeId) -> Option<usize> {
        self.model.pools[scope.0].sub_process
    }

    /// Returns the scope itself, and then those around it.
    pub(super) fn outwards(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&inner| {
            Some(self.scope_of(self.owner(inner)?))
        })
    }

    /// Says whether the node is in the scope, or in a sub-process of it.
    pub(super) fn contains(&self, scope: ScopeId, node: usize) -> bool {
        self.outwards(self.scope_of(node))
            .any(|other| other == scope)
    }

    pub(super) fn is_event_sub_process(&self, node: usize) -> bool {
        let node = &self.model.nodes[node];
        node.kind == NodeKind::SubProcess && node.marks.border == BorderStyle::Dashed
    }

    /// Says whether nothing leads to the node, so that only the start of its scope can.
    pub(super) fn is_source(&self, node: usize) -> bool {
        self.incoming[node].is_empty()
            && self.model.nodes[node].kind != NodeKind::BoundaryEvent
            && !self.is_event_sub_process(node)
            && !self.compensates[node]
    }

    /// Returns the node's name in quotes, or its id if it has no name.
    pub(super) fn title(&self, node: usize) -> String {
        let node = &self.model.nodes[node];
        quoted(if node.name.is_empty() {
            &node.id
        } else {
            &node.name
        })
    }
}
