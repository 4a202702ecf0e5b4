//! The links on screen. They fade out while the maps move, since their routes fit only the end.

use egui::{Rect, Ui};
use kurbo::{Line, ParamCurve, ParamCurveNearest, Point, Vec2};

use super::pane_frame::PaneFrame;
use crate::analysis::PaneElement;
use crate::app::canvas::{Camera, input, paint};
use crate::app::state::DisplayOptions;
use crate::compare::{BySide, Link, Side};
use crate::graph::GraphElement;
use crate::scene::comparison::{
    ComparisonScene, GroupCurves, LinkMatching, LinkShapes, LinkStyle, PanePlacement, RoutedGroup,
    SceneLink, ScrolledPane, scrolled_curves,
};
use crate::scene::shapes::Shape;

/// The pointer counts as on a link within this many screen points of it.
const HIT_DISTANCE: f64 = 5.0;
/// The pointer is tested against this many straight lines for each piece of a curve, since kurbo
/// misses the inside of a piece that is itself straight.
const HIT_LINES: u8 = 4;
const FADE_SECONDS: f64 = 0.12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PairLink {
    pub(super) pair: usize,
    pub(super) link: Link,
}

#[derive(Default)]
pub(super) struct LinkLayer {
    groups: Vec<RoutedGroup>,
    opacity: f32,
    /// Whether `groups` belong to an earlier comparison, and are fading out.
    is_outdated: bool,
    /// These links are otherwise not drawn, but the user points at their nodes.
    revealed_links: Vec<SceneLink>,
    revealed_groups: Vec<RoutedGroup>,
}

/// The links as they stand in this frame.
pub(super) struct PlacedLinks<'a> {
    groups: Vec<PlacedGroup<'a>>,
    /// Links belong to no pane, so they are painted in the screen's space, at the maps' zoom.
    camera: Camera,
    opacity: f32,
}

struct PlacedGroup<'a> {
    group: &'a RoutedGroup,
    curves: GroupCurves,
    /// The two panes and the gutter between them.
    area: Rect,
}

/// The shapes of one group, and the part of the screen that they may cover.
pub(super) struct ClippedShapes {
    shapes: LinkShapes,
    area: Rect,
}

impl PairLink {
    pub(super) fn ends(self) -> [PaneElement; 2] {
        Side::BOTH.map(|side| PaneElement {
            pane: side.pane_of(self.pair),
            element: GraphElement::Node(self.link[side]),
        })
    }
}

impl LinkLayer {
    pub(super) fn set_comparison(&mut self, scene: &ComparisonScene) {
        self.is_outdated = self.groups != scene.groups;
        self.revealed_links.clear();
        self.revealed_groups.clear();
    }

    pub(super) fn advance(
        &mut self,
        ui: &Ui,
        scene: &ComparisonScene,
        maps_move: bool,
        display: DisplayOptions,
    ) {
        let step = if display.animate {
            (input::frame_seconds(ui) / FADE_SECONDS) as f32
        } else {
            1.0
        };
        if self.is_outdated {
            self.opacity = (self.opacity - step).max(0.0);
        }
        if self.is_outdated && self.opacity == 0.0 && !maps_move {
            self.groups.clone_from(&scene.groups);
            self.is_outdated = false;
        }
        if !self.is_outdated {
            self.opacity = (self.opacity + step).min(1.0);
        }
        if self.opacity < 1.0 {
            ui.ctx().request_repaint();
        }
    }

    /// Draws the links among these elements, also where they are otherwise left out.
    pub(super) fn reveal(&mut self, scene: &ComparisonScene, elements: &[PaneElement]) {
        let mut links = Vec::new();
        for link in scene.links.iter().filter(|link| !link.is_drawn) {
            let ends = PairLink {
                pair: link.pair,
                link: link.ends,
            }
            .ends();
            if ends.iter().all(|end| elements.contains(end)) {
                links.push(*link);
            }
        }
        if links != self.revealed_links {
            self.revealed_groups = scene.route(&links);
            self.revealed_links = links;
        }
    }

    #[cfg(test)]
    pub(super) fn group_count(&self) -> usize {
        self.groups.len() + self.revealed_groups.len()
    }

    pub(super) fn place(
        &self,
        scene: &ComparisonScene,
        frames: &[PaneFrame<'_>],
    ) -> PlacedLinks<'_> {
        let camera = Camera {
            origin: Vec2::ZERO,
            zoom: frames[0].camera.zoom,
        };
        let mut groups = Vec::new();
        for (pair, [left, right]) in frames.array_windows().enumerate() {
            let all = self.groups.iter().chain(&self.revealed_groups);
            let own: Vec<&RoutedGroup> = all.filter(|group| group.pair == pair).collect();
            let panes = BySide::new(left, right).map(|frame| scrolled_pane(frame, camera));
            let area = left.area.rect.union(right.area.rect);
            for (group, curves) in own
                .iter()
                .zip(scrolled_curves(&own, panes, scene.direction))
            {
                groups.push(PlacedGroup {
                    group,
                    curves,
                    area,
                });
            }
        }
        PlacedLinks {
            groups,
            camera,
            opacity: self.opacity,
        }
    }
}

impl PlacedLinks<'_> {
    pub(super) fn link_at(&self, pointer: egui::Pos2) -> Option<PairLink> {
        let point = self.camera.to_map(pointer);
        let mut min_distance = HIT_DISTANCE / self.camera.zoom;
        let mut nearest = None;
        for PlacedGroup { group, curves, .. } in &self.groups {
            for members in curves.covering_links() {
                let distance = distance_to(curves, members, point);
                if distance < min_distance {
                    min_distance = distance;
                    let link = BySide::from_fn(|side| group.nodes[side][members[side]]);
                    nearest = Some(PairLink {
                        pair: group.pair,
                        link,
                    });
                }
            }
        }
        nearest
    }

    /// A group stands out if a node on each of its sides is among the `highlighted` ones. Under
    /// adaptive scrolling, the links of the chain count as aligned.
    pub(super) fn shapes(
        &self,
        highlighted: &[PaneElement],
        matching: LinkMatching,
        display: DisplayOptions,
    ) -> Vec<ClippedShapes> {
        let mut plain = Vec::new();
        let mut on_top = Vec::new();
        for PlacedGroup {
            group,
            curves,
            area,
        } in &self.groups
        {
            let has_highlight = |side: Side| {
                let pane = side.pane_of(group.pair);
                let mut elements = group.nodes[side].iter().copied().map(GraphElement::Node);
                elements.any(|element| highlighted.contains(&PaneElement { pane, element }))
            };
            let (look, list) = if Side::BOTH.into_iter().all(has_highlight) {
                (LinkStyle::Highlighted, &mut on_top)
            } else {
                (matching.style_of(group), &mut plain)
            };
            let mut shapes = LinkShapes::default();
            curves.add_shapes(look, display.palette(), &mut shapes);
            for shape in shapes.lines.iter_mut().chain(&mut shapes.marks) {
                shape.opacity = self.opacity;
            }
            list.push(ClippedShapes {
                shapes,
                area: *area,
            });
        }
        plain.extend(on_top);
        plain
    }

    pub(super) fn paint_lines(&self, ui: &Ui, groups: &[ClippedShapes]) {
        for group in groups {
            self.paint(ui, group.area, &group.shapes.lines);
        }
    }

    pub(super) fn paint_marks(&self, ui: &Ui, groups: &[ClippedShapes]) {
        for group in groups {
            self.paint(ui, group.area, &group.shapes.marks);
        }
    }

    fn paint(&self, ui: &Ui, area: Rect, shapes: &[Shape<'_>]) {
        paint::paint_shapes(&ui.painter_at(area), shapes, self.camera);
    }
}

/// Returns where a pane stands in the space of the camera that the links are painted with.
fn scrolled_pane<'a>(frame: &PaneFrame<'a>, camera: Camera) -> ScrolledPane<'a> {
    let placement = PanePlacement {
        offset: frame.camera.origin / camera.zoom,
        area: kurbo::Rect::from_points(
            camera.to_map(frame.area.rect.min),
            camera.to_map(frame.area.rect.max),
        ),
    };
    ScrolledPane {
        placement,
        scene: frame.scene,
    }
}

fn distance_to(curves: &GroupCurves, members: BySide<usize>, point: Point) -> f64 {
    let curve = curves.curve(members);
    let mut points = Vec::new();
    for piece in curve.pieces() {
        points.extend(
            (0..=HIT_LINES).map(|index| piece.eval(f64::from(index) / f64::from(HIT_LINES))),
        );
    }
    let lines = points
        .array_windows()
        .map(|&[from, to]| Line::new(from, to));
    let squares = lines.map(|line| line.nearest(point, 1.0).distance_sq);
    squares.fold(f64::MAX, f64::min).sqrt()
}
