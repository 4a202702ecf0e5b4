//! Places a diagram on a grid of rows and tracks. Each track belongs to one lane.
//!
//! The inside of a sub-process is placed first, and then takes a block of cells in the grid around
//! it. All nodes thus share one set of rows, which a comparison can align. The work is done for a
//! diagram that flows down.

mod coordinates;
mod ranking;
mod tracks;

use std::collections::BTreeMap;
use std::ops::Range;

use super::{DiagramPlacement, DiagramStructure, FlowClass, FrameKind, NodeRole};
use crate::layout::{FlowDirection, SizedGraph};

#[derive(Clone, Copy, Debug)]
struct GridCell {
    row: i32,
    track: i32,
}

#[derive(Clone, Debug)]
struct GridArea {
    rows: Range<i32>,
    tracks: Range<i32>,
}

/// Some nodes and sub-processes with their cells. The main flow is on track 0 of each lane.
#[derive(Clone, Debug, Default)]
struct GridBlock {
    nodes: BTreeMap<usize, GridCell>,
    frames: BTreeMap<usize, GridArea>,
}

/// A step, with the events on its border and with everything inside it.
struct GridItem {
    block: GridBlock,
    area: GridArea,
    lane: usize,
}

/// A flow between two items. Its ends may be some rows below the items' first.
#[derive(Clone, Copy)]
struct ItemFlow {
    from: usize,
    to: usize,
    class: FlowClass,
    from_row: i32,
    to_row: i32,
    leaves_border_event: bool,
}

pub(crate) fn place_in_lanes(
    graph: &SizedGraph,
    structure: &DiagramStructure,
    direction: FlowDirection,
) -> DiagramPlacement {
    let planner = GridPlanner {
        graph,
        structure,
        direction,
    };
    coordinates::place(&planner.block_of(None), graph, structure, direction)
}

struct GridPlanner<'a> {
    graph: &'a SizedGraph,
    structure: &'a DiagramStructure,
    direction: FlowDirection,
}

impl GridPlanner<'_> {
    /// Places the inside of a sub-process, or for `None` all pools.
    fn block_of(&self, sub_process: Option<usize>) -> GridBlock {
        let items: Vec<GridItem> = (0..self.graph.nodes.len())
            .filter_map(|node| self.item_of(node, sub_process))
            .collect();
        let flows = self.flows_between(&items);
        let row_counts: Vec<i32> = items.iter().map(|item| item.area.rows.end).collect();
        let rows = ranking::assign_rows(&row_counts, &flows);
        let tracks = tracks::assign_tracks(&items, &rows, &flows);

        let mut block = GridBlock::default();
        for (index, item) in items.iter().enumerate() {
            block.add(
                &item.block,
                GridCell {
                    row: rows[index],
                    track: tracks[index],
                },
            );
        }
        block
    }

    /// Returns `None` unless the node is a step right inside the sub-process.
    fn item_of(&self, node: usize, sub_process: Option<usize>) -> Option<GridItem> {
        let frames = &self.structure.frames;
        let own = self.structure.nodes[node];
        if Some(own.frame).filter(|&frame| frames[frame].kind == FrameKind::SubProcess)
            != sub_process
        {
            return None;
        }
        let block = match own.role {
            NodeRole::Step => GridBlock::of_node(node),
            NodeRole::TitleOf(frame) if frames[frame].kind == FrameKind::SubProcess => {
                self.sub_process_block(node, frame)
            }
            NodeRole::TitleOf(_) | NodeRole::OnBorderOf(_) => return None,
        };
        Some(GridItem {
            area: block.area(),
            block,
            lane: own.frame,
        })
    }

    /// The title has a row or a track of its own, whichever is at the top of the page.
    fn sub_process_block(&self, title: usize, frame: usize) -> GridBlock {
        let inside = self.block_of(Some(frame));
        let first_track = inside.area().tracks.start;
        let (title_track, first_row) = match self.direction {
            FlowDirection::Down => (first_track, 1),
            FlowDirection::Right => (first_track - 1, 0),
        };
        let mut block = GridBlock::default();
        block.add(
            &GridBlock::of_node(title),
            GridCell {
                row: 0,
                track: title_track,
            },
        );
        block.add(
            &inside,
            GridCell {
                row: first_row,
                track: 0,
            },
        );
        block.frames.insert(frame, block.area());
        block
    }

    fn flows_between(&self, items: &[GridItem]) -> Vec<ItemFlow> {
        let mut item_by_node = BTreeMap::new();
        for (index, item) in items.iter().enumerate() {
            item_by_node.extend(item.block.nodes.keys().map(|&node| (node, index)));
        }
        let step_of = |node: usize| match self.structure.nodes[node].role {
            NodeRole::OnBorderOf(host) => host,
            NodeRole::Step | NodeRole::TitleOf(_) => node,
        };
        let mut flows = Vec::new();
        for (edge, &class) in self.graph.edges.iter().zip(&self.structure.edges) {
            let source = step_of(edge.from);
            let target = step_of(edge.to);
            if let Some(&from) = item_by_node.get(&source)
                && let Some(&to) = item_by_node.get(&target)
                && from != to
                && class != FlowClass::Implied
            {
                flows.push(ItemFlow {
                    from,
                    to,
                    class,
                    from_row: items[from].block.nodes[&source].row,
                    to_row: items[to].block.nodes[&target].row,
                    leaves_border_event: source != edge.from,
                });
            }
        }
        flows
    }
}

impl GridBlock {
    fn of_node(node: usize) -> Self {
        Self {
            nodes: [(node, GridCell { row: 0, track: 0 })].into(),
            ..Self::default()
        }
    }

    fn add(&mut self, other: &Self, offset: GridCell) {
        for (&node, cell) in &other.nodes {
            let row = cell.row + offset.row;
            let track = cell.track + offset.track;
            self.nodes.insert(node, GridCell { row, track });
        }
        for (&frame, area) in &other.frames {
            self.frames.insert(frame, area.moved(offset));
        }
    }

    /// The area always has row 0 and track 0.
    fn area(&self) -> GridArea {
        let mut area = GridArea {
            rows: 0..1,
            tracks: 0..1,
        };
        for cell in self.nodes.values() {
            area.rows.end = area.rows.end.max(cell.row + 1);
            area.tracks.start = area.tracks.start.min(cell.track);
            area.tracks.end = area.tracks.end.max(cell.track + 1);
        }
        area
    }
}

impl GridArea {
    fn moved(&self, GridCell { row, track }: GridCell) -> Self {
        Self {
            rows: self.rows.start + row..self.rows.end + row,
            tracks: self.tracks.start + track..self.tracks.end + track,
        }
    }
}
