//! Choosing the paths that become the columns of the columns layout.

use std::collections::BTreeMap;

use crate::analysis::{ColumnSource, Subject};
use crate::filter::UnknownName;
use crate::graph::{EdgeId, NodeId, WeightedPath};
use crate::layout::columns::paths::{self, CountedEdge};
use crate::layout::{Drawing, SizedGraph, columns};
use crate::scene::NodeAppearances;

/// Variants that are rarer than this many others have no effect on the columns.
const MAX_VARIANTS: usize = 2_000;

/// `positions` gives each node id's place from top to bottom.
pub(super) fn draw(
    graph: &SizedGraph,
    subject: &Subject,
    positions: &[usize],
    source: Option<&ColumnSource>,
) -> Result<Drawing, UnknownName> {
    let node_positions: Vec<usize> = graph
        .nodes
        .iter()
        .map(|node| positions[node.id.index()])
        .collect();
    let pools: Vec<usize> = graph
        .nodes
        .iter()
        .map(|node| subject.pool(node.id))
        .collect();
    let paths = match (source, subject) {
        (Some(ColumnSource::Fewest), _) | (None, Subject::Model(_)) => {
            fewest_paths(graph, &node_positions, &pools)
        }
        (Some(ColumnSource::Variants), _) | (None, Subject::Log(_)) => {
            variant_paths(graph, subject, positions, &[])
        }
        (Some(ColumnSource::Custom(names)), _) => {
            let custom = find_custom_columns(subject.appearances(), names)?;
            variant_paths(graph, subject, positions, &custom)
        }
    };
    Ok(columns::draw(graph, &node_positions, &paths, &pools))
}

/// Returns the node ids of the user's columns. The first column also gets the start and the end.
pub(in crate::analysis) fn find_custom_columns(
    appearances: &NodeAppearances,
    columns: &[Vec<String>],
) -> Result<Vec<Vec<usize>>, UnknownName> {
    let nodes = || appearances.iter().skip(NodeId::TERMINALS);
    let find = |wanted: &String| {
        let by_id = nodes().find(|(_, appearance)| appearance.id == *wanted);
        match by_id.or_else(|| nodes().find(|(_, appearance)| appearance.name == *wanted)) {
            Some((node, _)) => Ok(node.index()),
            None => Err(UnknownName::new(
                "activity",
                wanted,
                nodes().map(|(_, appearance)| appearance.name.as_str()),
            )),
        }
    };
    let mut paths: Vec<Vec<usize>> = columns
        .iter()
        .map(|names| names.iter().map(find).collect())
        .collect::<Result<_, _>>()?;
    if let Some(first) = paths.first_mut() {
        first.extend([NodeId::START.index(), NodeId::END.index()]);
    }
    Ok(paths)
}

fn fewest_paths(graph: &SizedGraph, node_positions: &[usize], pools: &[usize]) -> Vec<Vec<usize>> {
    let forward_edges = columns::forward_edges(graph, node_positions, pools);
    let edges: Vec<CountedEdge> = graph
        .edges
        .iter()
        .map(|edge| CountedEdge {
            from: edge.from,
            to: edge.to,
            count: 1,
        })
        .collect();
    paths::ordered(paths::fewest(graph.nodes.len(), &forward_edges), &edges)
}

/// The paths come from the whole log, so they keep their nodes and their order under any filters.
fn variant_paths(
    graph: &SizedGraph,
    subject: &Subject,
    positions: &[usize],
    custom: &[Vec<usize>],
) -> Vec<Vec<usize>> {
    let mut variants = Vec::new();
    let mut edge_weights: BTreeMap<EdgeId, u64> = BTreeMap::new();
    for WeightedPath { nodes, weight } in subject.weighted_paths().take(MAX_VARIANTS) {
        for edge in EdgeId::along(&nodes) {
            *edge_weights.entry(edge).or_default() += weight;
        }
        variants.push(nodes.into_iter().map(NodeId::index).collect());
    }
    let edges: Vec<CountedEdge> = edge_weights
        .into_iter()
        .map(|(edge, count)| CountedEdge {
            from: edge.from.index(),
            to: edge.to.index(),
            count,
        })
        .collect();
    let paths_of_ids = paths::ordered(paths::along_walks(positions, custom, &variants), &edges);
    let index_in_graph = |id: usize| {
        graph
            .nodes
            .binary_search_by_key(&id, |node| node.id.index())
            .ok()
    };
    paths_of_ids
        .into_iter()
        .map(|path| path.into_iter().filter_map(index_in_graph).collect())
        .collect()
}
