//! Phase 1 flattens a hierarchy into one line of fragments, and finds the line's connectors.
//!
//! **Expects** a hierarchy that holds no node twice.
//!
//! **Guarantees** that sequences, loops and optional parts have dissolved into the line, so that it
//! can fold inside them. Every member and every redo part is completely drawn. No connector starts
//! and ends at the same member.

use std::collections::BTreeMap;

use super::edges::{EdgeNodes, UnroutedEdges};
use super::fragment::Fragment;
use super::types::{BlockSpan, OUTLINE_PADDING};
use super::{LineKind, NodeHierarchy, lay_out_line, members};
use crate::support::job::{Cancelled, Job};

/// A line before it is folded. Each of its members becomes the block with the same index.
#[derive(Default)]
pub(super) struct FlatLine {
    pub(super) members: Vec<Fragment>,
    pub(super) connections: Vec<MemberConnection>,
    /// Inner optional parts come before those around them.
    pub(super) optional_parts: Vec<OptionalPart>,
}

/// What a connector stands for in the graph.
pub(super) struct MemberConnection {
    pub(super) from_member: usize,
    pub(super) to_member: usize,
    pub(super) nodes: EdgeNodes,
    /// The redo part of a loop lies on the connector, and divides it into two edges.
    pub(super) redo_part: Option<Fragment>,
}

/// Consecutive members that get an outline.
#[derive(Clone, Copy)]
pub(super) struct OptionalPart {
    pub(super) span: BlockSpan,
    /// The levels of outlines in the part, including its own.
    depth: usize,
}

impl MemberConnection {
    pub(super) fn span(&self) -> BlockSpan {
        BlockSpan::between(self.from_member, self.to_member)
    }
}

impl OptionalPart {
    /// Returns the distance from the members to the outline, which leaves space for inner outlines.
    pub(super) fn padding(self) -> f64 {
        self.depth as f64 * OUTLINE_PADDING
    }
}

pub(super) fn flatten(
    edges: &mut UnroutedEdges<'_>,
    hierarchy: &NodeHierarchy,
    kind: LineKind,
    job: &Job,
) -> Result<FlatLine, Cancelled> {
    let mut line = FlatLine::default();
    line.append(edges, hierarchy, job)?;
    if let LineKind::Outermost { .. } = kind {
        line.connect_remaining_edges(edges);
    }
    Ok(line)
}

impl FlatLine {
    /// Returns the edge along the spine from the previous member. The graph may not have that edge.
    pub(super) fn spine_edge_into(&self, member: usize) -> EdgeNodes {
        self.edge_between(member - 1, member)
    }

    pub(super) fn connector_spans(&self) -> Vec<BlockSpan> {
        self.connections
            .iter()
            .map(MemberConnection::span)
            .collect()
    }

    fn edge_between(&self, from_member: usize, to_member: usize) -> EdgeNodes {
        EdgeNodes {
            from: self.members[from_member].exit.node,
            to: self.members[to_member].entry.node,
        }
    }

    fn append(
        &mut self,
        edges: &mut UnroutedEdges<'_>,
        hierarchy: &NodeHierarchy,
        job: &Job,
    ) -> Result<(), Cancelled> {
        let first_member = self.members.len();
        match hierarchy {
            NodeHierarchy::Node(node) => self.members.push(members::draw_node(edges, *node)),
            NodeHierarchy::Stack(nodes) => self.members.push(members::draw_stack(edges, nodes)),
            NodeHierarchy::Fork {
                split,
                join,
                branches,
            } => {
                let mut drawn_branches = Vec::with_capacity(branches.len());
                for branch in branches {
                    drawn_branches.push(lay_out_line(edges, branch, LineKind::Inner, job)?);
                }
                let fork = members::draw_fork(edges, *split, *join, &drawn_branches);
                self.members.push(fork);
            }
            NodeHierarchy::Row(parts) => {
                for part in parts {
                    self.append(edges, part, job)?;
                }
            }
            NodeHierarchy::Optional(part) => {
                self.append(edges, part, job)?;
                self.mark_optional_from(first_member);
            }
            NodeHierarchy::Loop {
                entry,
                exit,
                body,
                redo_parts,
            } => {
                self.members.push(members::draw_node(edges, *entry));
                self.append(edges, body, job)?;
                self.members.push(members::draw_node(edges, *exit));
                for redo_part in redo_parts {
                    let drawn = match redo_part {
                        Some(part) => Some(lay_out_line(edges, part, LineKind::Inner, job)?),
                        None => None,
                    };
                    self.connect_back_to(first_member, drawn);
                }
            }
        }
        Ok(())
    }

    /// Makes one optional part of the members from `first` to the current end of the line.
    fn mark_optional_from(&mut self, first: usize) {
        let span = BlockSpan {
            first,
            last: self.members.len() - 1,
        };
        let inner_depth = self
            .optional_parts
            .iter()
            .filter(|inner| span.encloses(inner.span))
            .map(|inner| inner.depth)
            .max();
        let depth = inner_depth.unwrap_or(0) + 1;
        self.optional_parts.push(OptionalPart { span, depth });
    }

    /// Adds a connection from the current end of the line back to `to_member`.
    fn connect_back_to(&mut self, to_member: usize, redo_part: Option<Fragment>) {
        let from_member = self.members.len() - 1;
        self.connections.push(MemberConnection {
            from_member,
            to_member,
            nodes: self.edge_between(from_member, to_member),
            redo_part,
        });
    }

    /// Adds a connection for each edge between two members that is not on the spine or in a loop.
    fn connect_remaining_edges(&mut self, edges: &UnroutedEdges<'_>) {
        let mut member_of_node = BTreeMap::new();
        for (member, fragment) in self.members.iter().enumerate() {
            for node in fragment.node_indices() {
                member_of_node.insert(node, member);
            }
        }
        let loop_edges: Vec<EdgeNodes> = self.connections.iter().map(|back| back.nodes).collect();

        for nodes in edges.iter().filter(|nodes| !loop_edges.contains(nodes)) {
            let Some(&from_member) = member_of_node.get(&nodes.from) else {
                continue;
            };
            let Some(&to_member) = member_of_node.get(&nodes.to) else {
                continue;
            };
            let is_on_spine =
                from_member + 1 == to_member && self.spine_edge_into(to_member) == nodes;
            if from_member != to_member && !is_on_spine {
                self.connections.push(MemberConnection {
                    from_member,
                    to_member,
                    nodes,
                    redo_part: None,
                });
            }
        }
    }
}
