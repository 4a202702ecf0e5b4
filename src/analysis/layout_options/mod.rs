//! Which layout draws a view, and the way to each.

use std::collections::BTreeMap;

use petgraph::graphmap::DiGraphMap;

use serde::{Deserialize, Serialize};

use super::{Subject, ViewError};
use crate::filter::UnknownName;
use crate::graph::NodeId;
use crate::layout::columns::{self, paths};
use crate::layout::folded::{self, Nest};
use crate::layout::{Drawing, Role, SizedGraph};
use crate::scene::{NodeAppearances, Scene, UnplacedScene};
use crate::support::human::shortened;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// Rarer variants than these have no say in the columns.
const MAX_WALKS: usize = 2_000;

/// Workspaces hold it, so no field is ever renamed or removed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct LayoutOptions {
    /// `None` is the tree for a file that holds one, and else the stable layout.
    #[serde(rename = "layout")]
    pub(crate) kind: Option<LayoutKind>,
    /// `None` is the variants for a log, and the fewest for a model.
    pub(crate) columns: Option<ColumnSource>,
    pub(crate) hides_shortcuts: bool,
    /// The width over the height that a folding fills.
    pub(crate) aspect: f64,
    /// Whether the window keeps `aspect` at its own.
    pub(crate) fills_window: bool,
    /// Of the miner, from 0 to 1.
    pub(crate) noise: f64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum LayoutKind {
    Stable,
    Columns,
    Folded,
    Tree,
    Timeline(TimelineSource),
}

/// What a timeline shows.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum TimelineSource {
    /// By its id.
    Case(String),
    /// The selected cases that have these steps, once the dropped activities are gone.
    Variant(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum ColumnSource {
    Variants,
    Fewest,
    /// By the names or ids of their nodes. The variants make columns of the rest.
    Own(Vec<Vec<String>>),
}

impl TimelineSource {
    pub(crate) fn title(&self) -> String {
        match self {
            Self::Case(id) => format!("Case {}", shortened(id, 40)),
            Self::Variant(_) => "One variant, with its median times".to_owned(),
        }
    }
}

impl Default for LayoutOptions {
    fn default() -> Self {
        Self {
            kind: None,
            columns: None,
            hides_shortcuts: false,
            aspect: 16.0 / 9.0,
            fills_window: true,
            noise: 0.2,
        }
    }
}

impl LayoutOptions {
    /// Whether it draws the graph of the process, rather than a tree or a timeline.
    pub(crate) fn draws_graph(&self) -> bool {
        !matches!(self.kind, Some(LayoutKind::Tree | LayoutKind::Timeline(_)))
    }

    pub(super) fn is_stable(&self, unplaced: &UnplacedScene) -> bool {
        unplaced.nest.is_none()
            && !matches!(self.kind, Some(LayoutKind::Columns | LayoutKind::Folded))
    }

    pub(super) fn place(
        &self,
        subject: &Subject,
        unplaced: UnplacedScene,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Scene, ViewError> {
        let graph = unplaced.sized_graph();
        let aspect = if self.aspect.is_finite() {
            self.aspect.clamp(0.01, 100.0)
        } else {
            1.0
        };
        let drawing = match (&unplaced.nest, &self.kind) {
            _ if graph.nodes.is_empty() => Drawing::default(),
            (Some(nest), _) => {
                timings.measure("folding", || folded::draw(&graph, nest, aspect, job))?
            }
            (None, Some(LayoutKind::Columns)) => {
                timings.measure("columns", || self.in_columns(subject, &graph))?
            }
            (None, Some(LayoutKind::Folded)) => {
                let (heights, mut order) = (
                    heights_of(subject, &graph),
                    Vec::from_iter(0..graph.nodes.len()),
                );
                order.sort_by_key(|&node| heights[graph.nodes[node].id.index()]);
                timings.measure("folding", || {
                    folded::draw(
                        &graph,
                        &Nest::Row(order.into_iter().map(Nest::Node).collect()),
                        aspect,
                        job,
                    )
                })?
            }
            _ => {
                super::stable_drawing::StableDrawing::new(&graph, subject.global(), job, timings)?
                    .drawing
            }
        };
        let mut scene = unplaced.place(drawing);
        scene
            .edges
            .retain(|edge| !self.hides_shortcuts || edge.role != Some(Role::Shortcut));
        Ok(scene)
    }

    fn in_columns(&self, subject: &Subject, graph: &SizedGraph) -> Result<Drawing, UnknownName> {
        let by_id = heights_of(subject, graph);
        let heights: Vec<usize> = graph
            .nodes
            .iter()
            .map(|node| by_id[node.id.index()])
            .collect();
        let pools: Vec<usize> = graph
            .nodes
            .iter()
            .map(|node| subject.pool(node.id))
            .collect();
        let own = match (&self.columns, subject) {
            (Some(ColumnSource::Fewest), _) | (None, Subject::Model(_)) => {
                let all: Vec<(usize, usize, u64)> = graph
                    .edges
                    .iter()
                    .map(|edge| (edge.from, edge.to, 1))
                    .collect();
                let fewest = paths::fewest(
                    graph.nodes.len(),
                    &columns::forward_edges(graph, &heights, &pools),
                );
                return Ok(columns::draw(
                    graph,
                    &heights,
                    &paths::ordered(fewest, &all),
                    &pools,
                ));
            }
            (Some(ColumnSource::Own(paths)), _) => own_paths(subject.appearances(), paths)?,
            _ => Vec::new(),
        };
        // They come from the whole log, so they keep their members and their order whatever the filters.
        let (mut walks, mut weights) = (Vec::new(), BTreeMap::new());
        for (path, weight) in subject.walks().take(MAX_WALKS) {
            path.windows(2).for_each(|pair| {
                *weights
                    .entry((pair[0].index(), pair[1].index()))
                    .or_insert(0) += weight
            });
            walks.push(path.into_iter().map(NodeId::index).collect());
        }
        let edges: Vec<(usize, usize, u64)> = weights
            .into_iter()
            .map(|((from, to), weight)| (from, to, weight))
            .collect();
        let shown = |path: Vec<usize>| {
            path.into_iter()
                .filter_map(|id| {
                    graph
                        .nodes
                        .binary_search_by_key(&id, |node| node.id.index())
                        .ok()
                })
                .collect()
        };
        let all = paths::ordered(paths::along_walks(&by_id, &own, &walks), &edges);
        Ok(columns::draw(
            graph,
            &heights,
            &all.into_iter().map(shown).collect::<Vec<Vec<usize>>>(),
            &pools,
        ))
    }
}

/// The first also gets the start and the end.
pub(super) fn own_paths(
    appearances: &NodeAppearances,
    paths: &[Vec<String>],
) -> Result<Vec<Vec<usize>>, UnknownName> {
    let inner = || appearances.iter().skip(NodeId::TERMINALS);
    let find = |name: &String| {
        let found = inner()
            .find(|(_, appearance)| appearance.id == *name)
            .or_else(|| inner().find(|(_, appearance)| appearance.name == *name));
        found.map(|(node, _)| node.index()).ok_or_else(|| {
            UnknownName::new(
                "activity",
                name,
                inner().map(|(_, appearance)| appearance.name.as_str()),
            )
        })
    };
    let mut paths: Vec<Vec<usize>> = paths
        .iter()
        .map(|path| path.iter().map(find).collect())
        .collect::<Result<_, _>>()?;
    paths
        .iter_mut()
        .take(1)
        .for_each(|first| first.extend([NodeId::START, NodeId::END].map(NodeId::index)));
    Ok(paths)
}

/// By node id, a total order from top to bottom: a log's global ranking, or a search from a model's sources,
/// in which only an edge that closes a cycle goes up.
fn heights_of(subject: &Subject, graph: &SizedGraph) -> Vec<usize> {
    if let Subject::Log(document) = subject {
        return document.global.heights().to_vec();
    }
    let (count, mut flows) = (
        subject.appearances().iter().len(),
        DiGraphMap::<usize, ()>::new(),
    );
    let id = |node: usize| graph.nodes[node].id.index();
    (0..graph.nodes.len()).for_each(|node| _ = flows.add_node(id(node)));
    flows.extend(graph.edges.iter().map(|edge| (id(edge.from), id(edge.to))));
    let mut heights = vec![0; count];
    for (height, node) in
        (count - flows.node_count()..).zip(crate::graph::depth_first_order(&flows))
    {
        heights[node] = height;
    }
    heights[NodeId::END.index()] = count;
    heights
}

#[cfg(test)]
mod tests;
