//! From a graph to boxes for the layout, and from the layout's geometry to a scene.

use std::sync::Arc;

use kurbo::Size;
use petgraph::visit::EdgeRef;

use super::shapes::{FIGURE_FONT, FIGURE_HEIGHT, LABEL_FONT, LINE_HEIGHT, NAME_FONT};
use super::text::{Ruler, figure_width};
use super::{EdgeMark, Face, NodeKind, NodeMark, Scale, Scene, level, thickness};
use crate::graph::{Node, ProcessGraph};
use crate::layout::{Drawing, Route, SizedEdge, SizedGraph, SizedNode};
use crate::support::human;

/// In points.
const PADDING: Size = Size::new(12.0, 4.0);
const USUAL_LINE: f64 = 190.0;
/// For a name that needs more than two usual lines.
const WIDEST_LINE: f64 = 230.0;
const NARROWEST_BOX: f64 = 112.0;
const TERMINAL: Size = Size::new(88.0, 24.0);
const LABEL_PADDING: f64 = 2.5;
const LABEL_HEIGHT: f64 = 13.0;
const MOST_LINES: usize = 4;
/// More than `MOST_LINES` can hold. The rest of a name is not even measured.
const MOST_CHARACTERS: usize = 300;

/// The face of every node of a log, by id. They are measured once, so a box never changes its size.
#[derive(Debug)]
pub(crate) struct NodeFaces(Vec<Arc<Face>>);

impl NodeFaces {
    /// `most` is a count that no figure will exceed.
    pub(crate) fn measure(activities: &[String], most: u64) -> Self {
        let terminal = |kind: NodeKind, name: &str| Face {
            kind,
            name: name.to_owned(),
            lines: vec![name.to_owned()],
            size: TERMINAL,
        };
        let mut ruler = Ruler::new();
        let figure = figure_width(&human::number(most), FIGURE_FONT);
        let activity = |name: &String| {
            let text = human::printable(&human::shortened(name, MOST_CHARACTERS));
            let mut lines = ruler.wrap(&text, NAME_FONT, USUAL_LINE, MOST_LINES);
            if lines.len() > 2 {
                lines = ruler.wrap(&text, NAME_FONT, WIDEST_LINE, MOST_LINES);
            }
            let widest = lines.iter().map(|line| ruler.width(line, NAME_FONT)).fold(figure, f64::max);
            let width = 2.0 * (widest / 2.0 + PADDING.width).ceil();
            let height = lines.len() as f64 * LINE_HEIGHT + FIGURE_HEIGHT + 2.0 * PADDING.height;
            Face {
                kind: NodeKind::Activity,
                name: name.clone(),
                lines,
                size: Size::new(width.max(NARROWEST_BOX), height),
            }
        };
        let terminals = [terminal(NodeKind::Start, "Start"), terminal(NodeKind::End, "End")];
        Self(terminals.into_iter().chain(activities.iter().map(activity)).map(Arc::new).collect())
    }

    pub(crate) fn sizes(&self) -> Vec<Size> {
        self.0.iter().map(|face| face.size).collect()
    }

    /// Sizes the graph, has `lay_out` place it, and styles the result.
    pub(crate) fn scene<E>(
        &self,
        graph: &ProcessGraph,
        lay_out: impl FnOnce(&SizedGraph) -> Result<Drawing, E>,
    ) -> Result<Scene, E> {
        let activities = graph.node_weights().filter(|node| node.id.activity().is_some());
        let scale = Scale {
            node: activities.map(|node| node.frequency.count).max().unwrap_or(0),
            edge: graph.edge_weights().map(|edge| edge.count).max().unwrap_or(0),
        };
        let figures: Vec<String> = graph.edge_weights().map(|edge| human::number(edge.count)).collect();
        let sized_edges = graph.edge_references().zip(&figures).map(|(edge, figure)| SizedEdge {
            from: edge.source().index(),
            to: edge.target().index(),
            count: edge.weight().count,
            thickness: thickness(level(edge.weight().count, scale.edge)),
            label: Size::new(figure_width(figure, LABEL_FONT) + 2.0 * LABEL_PADDING, LABEL_HEIGHT),
        });
        let sized_nodes =
            graph.node_weights().map(|node| SizedNode { id: node.id, size: self.0[node.id.index()].size });
        let drawing = lay_out(&SizedGraph { nodes: sized_nodes.collect(), edges: sized_edges.collect() })?;

        let nodes = graph.node_weights().zip(drawing.nodes).map(|(&Node { id, frequency }, rect)| NodeMark {
            id,
            face: Arc::clone(&self.0[id.index()]),
            rect,
            frequency,
            figure: id.activity().map(|_| human::number(frequency.count)).unwrap_or_default(),
            level: level(frequency.count, scale.node),
            opacity: 1.0,
        });
        let routes = drawing.edges.into_iter().zip(figures);
        let edges = graph.edge_references().zip(routes).map(|(edge, (route, figure)): (_, (Route, String))| EdgeMark {
            ends: (graph[edge.source()].id, graph[edge.target()].id),
            route,
            frequency: *edge.weight(),
            figure,
            level: level(edge.weight().count, scale.edge),
            opacity: 1.0,
        });
        Ok(Scene { nodes: nodes.collect(), edges: edges.collect(), scale })
    }
}
