//! Turns rows and tracks into points.

use std::collections::BTreeMap;
use std::ops::Range;

use kurbo::{Point, Rect, Size};

use super::{GridBlock, GridCell};
use crate::layout::diagram::frames::{HEADER_THICKNESS, pool_and_lane_rects};
use crate::layout::diagram::{
    DiagramPlacement, DiagramStructure, FlowClass, FrameKind, NodeOutline, NodeRole,
};
use crate::layout::{FlowDirection, SizedGraph};

const ROW_GAP: f64 = 40.0;
const TRACK_GAP: f64 = 36.0;
const POOL_GAP: f64 = 44.0;
/// A lane keeps this much free at its sides and ends, where flows can pass.
const LANE_PADDING: f64 = 30.0;
const SUB_PROCESS_PADDING: f64 = 16.0;
/// A gap with a label in it is this much longer than the label.
const LABEL_MARGIN: f64 = 24.0;
const CAPTION_GAP: f64 = 3.0;
/// A caption may stand out this far into the gaps before and after its row.
const CAPTION_OVERHANG: f64 = 12.0;
const BORDER_EVENT_GAP: f64 = 4.0;

/// One row or one track.
#[derive(Clone, Copy, Default)]
struct GridLine {
    centre: f64,
    /// The nodes reach this far from the centre.
    before: f64,
    after: f64,
    /// The frames of sub-processes reach this much further.
    padding_before: f64,
    padding_after: f64,
    /// A label needs this gap before the line.
    min_gap: f64,
}

type GridLines = BTreeMap<i32, GridLine>;

/// The rows and tracks of a diagram that flows down.
struct SizedGrid<'a> {
    block: &'a GridBlock,
    graph: SizedGraph,
    structure: &'a DiagramStructure,
    rows: GridLines,
    tracks_by_lane: BTreeMap<usize, GridLines>,
}

pub(super) fn place(
    block: &GridBlock,
    graph: &SizedGraph,
    structure: &DiagramStructure,
    direction: FlowDirection,
) -> DiagramPlacement {
    let mut grid = SizedGrid {
        block,
        graph: graph.oriented(direction),
        structure,
        rows: GridLines::new(),
        tracks_by_lane: BTreeMap::new(),
    };
    grid.make_room_for_nodes();
    grid.make_room_for_frames();
    grid.make_room_for_labels();
    let end = lay_out_lines(&mut grid.rows, LANE_PADDING, ROW_GAP);
    let lane_xs = grid.lay_out_lanes();

    let mut frames = pool_and_lane_rects(structure, &lane_xs, 0.0..end + LANE_PADDING);
    grid.place_sub_processes(&mut frames);
    let mut placement = DiagramPlacement::new(grid.node_rects(&frames), frames, graph.edges.len());
    for &node in block.nodes.keys() {
        placement.caption_centres[node] = grid.caption_centre(node, placement.nodes[node]);
    }
    placement.oriented(direction)
}

impl SizedGrid<'_> {
    fn lane_of(&self, frame: usize) -> usize {
        let mut frames = self.structure.frame_and_outer(frame);
        frames
            .find(|&outer| self.structure.frames[outer].kind != FrameKind::SubProcess)
            .unwrap_or(frame)
    }

    fn track_mut(&mut self, frame: usize, track: i32) -> &mut GridLine {
        let tracks = self.tracks_by_lane.entry(self.lane_of(frame)).or_default();
        tracks.entry(track).or_default()
    }

    fn track(&self, frame: usize, track: i32) -> GridLine {
        self.tracks_by_lane[&self.lane_of(frame)][&track]
    }

    /// Branches leave a gateway on the far side, so its caption stands on the near one.
    fn has_caption_before(&self, node: usize) -> bool {
        self.structure.nodes[node].outline == NodeOutline::Diamond
    }

    fn border_events(&self, host: usize) -> impl Iterator<Item = usize> {
        (0..self.graph.nodes.len())
            .filter(move |&node| self.structure.nodes[node].role == NodeRole::OnBorderOf(host))
    }

    /// Returns how far the events on a node's border stand out, with their captions.
    fn reach_of_border_events(&self, host: usize) -> f64 {
        let events = self
            .border_events(host)
            .map(|event| self.graph.nodes[event]);
        events
            .map(|event| event.size.width / 2.0 + event.caption.width)
            .fold(0.0, f64::max)
    }

    fn make_room_for_nodes(&mut self) {
        for (&node, cell) in &self.block.nodes {
            let Size { width, height } = self.graph.nodes[node].size;
            let caption = self.graph.nodes[node].caption;
            let half_height = (height / 2.0).max(caption.height / 2.0 - CAPTION_OVERHANG);
            let row = self.rows.entry(cell.row).or_default();
            row.before = row.before.max(half_height);
            row.after = row.before;

            let mut before = width / 2.0;
            let mut after = width / 2.0;
            if self.has_caption_before(node) {
                before += caption.width;
            } else if self.structure.nodes[node].role == NodeRole::Step {
                after += caption.width + self.reach_of_border_events(node);
            }
            let track = self.track_mut(self.structure.nodes[node].frame, cell.track);
            track.before = track.before.max(before);
            track.after = track.after.max(after);
        }
    }

    /// A sub-process has more padding than each of those inside it.
    fn padding_of(&self, frame: usize) -> f64 {
        let inner_frames = self.block.frames.keys().copied();
        let inner_frames =
            inner_frames.filter(|&inner| self.structure.frames[inner].parent == Some(frame));
        SUB_PROCESS_PADDING
            + inner_frames
                .map(|inner| self.padding_of(inner) + self.reach_around(inner))
                .fold(0.0, f64::max)
    }

    fn reach_around(&self, frame: usize) -> f64 {
        let mut nodes = self.structure.nodes.iter();
        let title = nodes.position(|node| node.role == NodeRole::TitleOf(frame));
        title.map_or(0.0, |title| self.reach_of_border_events(title))
    }

    fn make_room_for_frames(&mut self) {
        for (&frame, area) in &self.block.frames {
            let padding = self.padding_of(frame);
            let reach = self.reach_around(frame);
            let first_row = self.rows.entry(area.rows.start).or_default();
            first_row.padding_before = first_row.padding_before.max(padding);
            let last_row = self.rows.entry(area.rows.end - 1).or_default();
            last_row.padding_after = last_row.padding_after.max(padding);
            let first_track = self.track_mut(frame, area.tracks.start);
            first_track.padding_before = first_track.padding_before.max(padding);
            let last_track = self.track_mut(frame, area.tracks.end - 1);
            last_track.padding_after = last_track.padding_after.max(padding + reach);
        }
    }

    fn make_room_for_labels(&mut self) {
        for (edge, &class) in self.graph.edges.iter().zip(&self.structure.edges) {
            if let Some(GridCell { row, .. }) = self.block.nodes.get(&edge.to)
                && class == FlowClass::Sequence
                && edge.label.height > 0.0
            {
                let row = self.rows.entry(*row).or_default();
                row.min_gap = row.min_gap.max(edge.label.height + LABEL_MARGIN);
            }
        }
    }

    /// Returns the extent of each innermost lane.
    fn lay_out_lanes(&mut self) -> Vec<Range<f64>> {
        let structure = self.structure;
        let messages = self
            .graph
            .edges
            .iter()
            .zip(&structure.edges)
            .filter(|&(_, &class)| class == FlowClass::Message);
        let pool_gap = messages
            .map(|(edge, _)| edge.label.width + LABEL_MARGIN)
            .fold(POOL_GAP, f64::max);

        let mut extents: Vec<Range<f64>> = Vec::new();
        let mut start = 0.0;
        let lanes = structure.innermost_lanes();
        for (index, &lane) in lanes.iter().enumerate() {
            if index > 0 && structure.pool_of(lanes[index - 1]) != structure.pool_of(lane) {
                start += pool_gap;
            }
            let share_of_title = |frame: usize| {
                let is_inside = |other: &&usize| {
                    structure
                        .frame_and_outer(**other)
                        .any(|outer| outer == frame)
                };
                structure.frames[frame].title_length / lanes.iter().filter(is_inside).count() as f64
            };
            let for_titles = structure
                .frame_and_outer(lane)
                .map(share_of_title)
                .fold(0.0, f64::max);
            let tracks = self.tracks_by_lane.entry(lane).or_default();
            let for_tracks = lay_out_lines(tracks, LANE_PADDING, TRACK_GAP) + LANE_PADDING;
            let breadth = for_tracks.max(for_titles);
            lay_out_lines(
                tracks,
                start + LANE_PADDING + (breadth - for_tracks) / 2.0,
                TRACK_GAP,
            );
            extents.push(start..start + breadth);
            start += breadth;
        }
        extents
    }

    fn place_sub_processes(&self, frames: &mut [Rect]) {
        for (&frame, area) in &self.block.frames {
            let first_track = self.track(frame, area.tracks.start);
            let last_track = self.track(frame, area.tracks.end - 1);
            let first_row = self.rows[&area.rows.start];
            let last_row = self.rows[&(area.rows.end - 1)];
            let inside = Rect::new(
                first_track.start(),
                first_row.start(),
                last_track.end(),
                last_row.end(),
            );
            frames[frame] = inside.inset(self.padding_of(frame));
        }
    }

    fn node_rects(&self, frames: &[Rect]) -> Vec<Rect> {
        let mut rects = vec![Rect::ZERO; self.graph.nodes.len()];
        for (node, own) in self.structure.nodes.iter().enumerate() {
            let size = self.graph.nodes[node].size;
            match (own.role, self.block.nodes.get(&node)) {
                (NodeRole::TitleOf(pool), None) => {
                    rects[node] = frames[pool].with_size((frames[pool].width(), HEADER_THICKNESS));
                }
                (role, Some(cell)) => {
                    let track = self.track(own.frame, cell.track);
                    let x = match role {
                        NodeRole::TitleOf(_) => track.start() + size.width / 2.0,
                        NodeRole::Step | NodeRole::OnBorderOf(_) => track.centre,
                    };
                    rects[node] = Rect::from_center_size((x, self.rows[&cell.row].centre), size);
                }
                (_, None) => {}
            }
        }
        for &host in self.block.nodes.keys() {
            let border = match self.structure.nodes[host].role {
                NodeRole::TitleOf(frame) => frames[frame],
                NodeRole::Step | NodeRole::OnBorderOf(_) => rects[host],
            };
            let mut end = border.y1;
            for event in self.border_events(host) {
                let size = self.graph.nodes[event].size;
                end -= size.height + BORDER_EVENT_GAP;
                rects[event] = Rect::from_origin_size((border.x1 - size.width / 2.0, end), size);
            }
        }
        rects
    }

    fn caption_centre(&self, node: usize, rect: Rect) -> Option<Point> {
        let caption = self.graph.nodes[node].caption;
        let distance = (rect.width() + caption.width) / 2.0 + CAPTION_GAP;
        let offset = if self.has_caption_before(node) {
            -distance
        } else {
            distance
        };
        (caption.width > 0.0).then(|| rect.center() + (offset, 0.0))
    }
}

impl GridLine {
    fn start(self) -> f64 {
        self.centre - self.before
    }

    fn end(self) -> f64 {
        self.centre + self.after
    }
}

/// Sets the centres of the lines one after the other, and returns where the last one ends.
fn lay_out_lines(lines: &mut GridLines, start: f64, gap: f64) -> f64 {
    let mut end = start;
    for (index, line) in lines.values_mut().enumerate() {
        if index > 0 {
            end += gap.max(line.min_gap);
        }
        line.centre = (end + line.padding_before + line.before).round();
        end = line.end() + line.padding_after;
    }
    end
}
