//! Divides the page among the headers, the maps and the gutters between the maps.

use egui::{Rangef, Rect};

use super::header;
use crate::analysis::FlowDirection;
use crate::app::canvas::PaneCameras;
use crate::compare::routing::gutter_width_for;
use crate::scene::comparison::ComparisonScene;

/// A gutter has the width that an export gives it, at about the zoom at which comparisons open.
const GUTTER_SCALE: f32 = 0.62;
const GUTTER_WIDTHS: Rangef = Rangef {
    min: 30.0,
    max: 110.0,
};
/// All gutters together take at most this share of the page.
const MAX_SHARE_OF_GUTTERS: f32 = 0.2;

pub(super) struct PaneAreas {
    /// Each pane has a header. A merged map shows two panes, and so has two.
    pub(super) headers: Vec<Rect>,
    /// All maps have the same size.
    pub(super) maps: Vec<Rect>,
}

pub(super) fn wanted_gutter_width(scene: &ComparisonScene, cameras: &PaneCameras) -> f32 {
    let mut widest = 0.0_f64;
    for groups_of_pair in scene.groups.chunk_by(|a, b| a.pair == b.pair) {
        for group in groups_of_pair {
            widest = widest.max(group.route.track.wanted_gutter_width());
        }
        // Once the panes move against each other, every link may need a track.
        if cameras.are_out_of_step() {
            widest = widest.max(gutter_width_for(groups_of_pair.len()));
        }
    }
    GUTTER_WIDTHS.clamp(GUTTER_SCALE * widest as f32)
}

impl PaneAreas {
    pub(super) fn new(whole: Rect, scene: &ComparisonScene, gutter_width: f32) -> Self {
        let count = scene.panes.len();
        if scene.is_stacked() {
            // A header between two maps would be crossed by the links.
            let (column, maps) =
                whole.split_left_right_at_x(whole.left() + header::column_width(scene));
            let rows = divided(whole.y_range(), count, gutter_width);
            let in_rows = |area: Rect| {
                rows.iter()
                    .map(|&row| Rect::from_x_y_ranges(area.x_range(), row))
                    .collect()
            };
            return Self {
                headers: in_rows(column),
                maps: in_rows(maps),
            };
        }
        let (bar, maps) = whole.split_top_bottom_at_y(whole.top() + header::height(scene));
        let columns = divided(whole.x_range(), count, gutter_width);
        let in_columns = |area: Rect| {
            columns
                .iter()
                .map(|&column| Rect::from_x_y_ranges(column, area.y_range()))
                .collect()
        };
        Self {
            headers: in_columns(bar),
            maps: if scene.merged_map.is_some() {
                vec![maps]
            } else {
                in_columns(maps)
            },
        }
    }

    pub(super) fn all_maps(&self) -> Rect {
        self.maps
            .iter()
            .fold(Rect::NOTHING, |all, &map| all.union(map))
    }

    pub(super) fn gutters(&self, direction: FlowDirection) -> impl Iterator<Item = Rect> {
        self.maps
            .array_windows()
            .map(move |[first, second]| match direction {
                FlowDirection::Down => Rect::from_min_max(first.right_top(), second.left_bottom()),
                FlowDirection::Right => Rect::from_min_max(first.left_bottom(), second.right_top()),
            })
    }
}

fn divided(range: Rangef, count: usize, wanted_gap: f32) -> Vec<Rangef> {
    let gap_count = (count - 1) as f32;
    let gap = wanted_gap.min(MAX_SHARE_OF_GUTTERS * range.span() / gap_count.max(1.0));
    let length = (range.span() - gap_count * gap) / count as f32;
    let start_of = |index: usize| range.min + index as f32 * (length + gap);
    (0..count)
        .map(|index| Rangef::new(start_of(index), start_of(index) + length))
        .collect()
}
