//! Where the nodes of a pane are, and how far a camera has to move sideways to show them.

use kurbo::{Point, Rect, Vec2};

/// A pane that opens with fewer nodes in sight than this looks empty.
const MIN_OPENING_NODES: usize = 5;
/// So does one that has no node in this share of its height, from the top.
const MAX_EMPTY_TOP: f64 = 0.25;
/// A linked node in sight is worth this many others more.
const LINKED_NODE_BONUS: usize = 2;
/// A node that a camera is moved for stays this many points from the pane's border.
pub(super) const MARGIN: f64 = 16.0;

/// The nodes of one pane, as they would stand in a map that flows down.
pub(super) struct PaneContent {
    pub(super) nodes: Vec<Rect>,
    /// The centres of the nodes that adaptive scrolling brings to the middle.
    pub(super) linked_centres: Vec<Point>,
}

/// How full a pane looks. The fuller is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum PaneFill {
    Sparse { node_count: usize },
    Filled,
}

impl PaneContent {
    pub(super) fn fill_of(&self, area: Rect) -> PaneFill {
        let node_count = self.count_within(area);
        let top = Rect {
            y1: area.y0 + MAX_EMPTY_TOP * area.height(),
            ..area
        };
        let has_enough = node_count >= MIN_OPENING_NODES && self.count_within(top) > 0;
        if has_enough || node_count == self.nodes.len() {
            PaneFill::Filled
        } else {
            PaneFill::Sparse { node_count }
        }
    }

    fn count_within(&self, area: Rect) -> usize {
        self.nodes
            .iter()
            .filter(|node| area.contains(node.center()))
            .count()
    }

    fn score_of(&self, area: Rect) -> usize {
        self.count_within(area) + LINKED_NODE_BONUS * self.linked_count_within(area)
    }

    fn linked_count_within(&self, area: Rect) -> usize {
        let centres = self.linked_centres.iter();
        centres.filter(|&&centre| area.contains(centre)).count()
    }

    /// Returns whether most of the linked nodes that are level with the area lie beside it.
    fn misses_most_linked_nodes(&self, area: Rect) -> bool {
        let whole_width = area.inflate(f64::INFINITY, 0.0);
        2 * self.linked_count_within(area) < self.linked_count_within(whole_width)
    }

    fn nodes_level_with(&self, area: Rect) -> impl Iterator<Item = Rect> {
        let nodes = self.nodes.iter().copied();
        nodes.filter(move |node| (area.y0..area.y1).contains(&node.center().y))
    }

    /// Returns the least sideways shift that shows the most nodes, and above all linked ones, unless
    /// enough are in sight.
    pub(super) fn shift_to_most_nodes(&self, area: Rect) -> Vec2 {
        let mut best = Vec2::ZERO;
        let mut best_score = self.score_of(area);
        if self.fill_of(area) == PaneFill::Filled && !self.misses_most_linked_nodes(area) {
            return best;
        }
        for node in self.nodes_level_with(area) {
            let shift = sideways_shift(area, node);
            let score = self.score_of(area + shift);
            if score > best_score || (score == best_score && shift.x.abs() < best.x.abs()) {
                best = shift;
                best_score = score;
            }
        }
        best
    }

    /// Returns the sideways shift that shows the most central linked node, or else any node.
    pub(super) fn shift_to_nearest_node(&self, area: Rect) -> Vec2 {
        let is_linked = |node: &Rect| self.linked_centres.contains(&node.center());
        let from_middle = |node: &Rect| (node.center().y - area.center().y).abs();
        let linked = self.nodes_level_with(area).filter(is_linked);
        if let Some(node) = linked.min_by(|a, b| from_middle(a).total_cmp(&from_middle(b))) {
            return sideways_shift(area, node);
        }
        let shifts = self
            .nodes_level_with(area)
            .map(|node| sideways_shift(area, node));
        shifts
            .min_by(|a, b| a.x.abs().total_cmp(&b.x.abs()))
            .unwrap_or_default()
    }
}

fn sideways_shift(area: Rect, node: Rect) -> Vec2 {
    let to_left = (node.x0 - MARGIN - area.x0).min(0.0);
    let to_right = (node.x1 + MARGIN - area.x1).max(0.0);
    Vec2::new(to_left + to_right, 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_pane_moves_sideways_only_to_show_its_linked_nodes() {
        let column = |x: f64| (0..5).map(move |row| Point::new(x, 10.0 + 20.0 * f64::from(row)));
        let centres = column(50.0).chain(column(500.0));
        let mut content = PaneContent {
            nodes: centres
                .map(|centre| Rect::from_center_size(centre, (10.0, 10.0)))
                .collect(),
            linked_centres: Vec::new(),
        };
        let area = Rect::new(0.0, 0.0, 100.0, 100.0);
        assert_eq!(content.shift_to_most_nodes(area), Vec2::ZERO);
        content.linked_centres.push(Point::new(500.0, 50.0));
        assert!((area + content.shift_to_most_nodes(area)).contains(content.linked_centres[0]));
    }
}
