//! The links on screen: painting them, and adding and deleting them with the pointer.

use egui::{Align, Frame, Key, Label, Layout, Pos2, Rect, Stroke, StrokeKind, Ui, UiBuilder, pos2};
use kurbo::{ParamCurveNearest, Point, Vec2};

use super::pane_frame::PaneFrame;
use crate::analysis::ComparisonRequest;
use crate::app::canvas::{Camera, ScrollMode, paint};
use crate::app::state::DisplayOptions;
use crate::compare::{BySide, Link, Side};
use crate::graph::NodeId;
use crate::scene::comparison::{SceneLink, link_curve, link_ends, link_shape};
use crate::scene::shapes::Shape;

/// The pointer counts as on a link within this many screen points of it, or within the link's
/// half width in the map's points if that is more.
const HIT_DISTANCE: f64 = 6.0;
const LINK_HALF_WIDTH: f64 = 4.5;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum LinkEditor {
    #[default]
    Idle,
    /// One end of a new link has been clicked.
    Adding(PaneNode),
    Selected {
        pair: usize,
        link: Link,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PaneNode {
    pane: usize,
    node: NodeId,
}

/// A link in the coordinates of the camera that paints links.
struct PlacedLink<'a> {
    link: &'a SceneLink,
    ends: BySide<Point>,
    opacity: f32,
}

impl LinkEditor {
    /// Paints the links and handles a click. Returns the nodes to draw a ring around.
    pub(super) fn show_behind_maps(
        &mut self,
        ui: &Ui,
        panes: &[PaneFrame<'_>],
        links: &[SceneLink],
        scroll_mode: ScrollMode,
        request: &mut ComparisonRequest,
        display: DisplayOptions,
    ) -> Vec<PaneNode> {
        // Links belong to no pane, so they are painted in the screen's space, at the maps' zoom.
        let camera = Camera {
            origin: Vec2::ZERO,
            zoom: panes[0].camera.zoom,
        };
        let placed: Vec<PlacedLink<'_>> = links
            .iter()
            .filter_map(|link| PlacedLink::new(link, panes, camera))
            .collect();
        let hovered_node = hovered_node(panes);
        let hovered_link = hovered_link(&placed, panes, camera);
        if panes.len() > 1 && panes.iter().any(|pane| pane.area.clicked()) {
            self.handle_click(hovered_node, hovered_link, request);
        }
        if matches!(*self, Self::Selected { pair, link } if !request.is_linked(pair, link)) {
            *self = Self::Idle;
        }

        let is_adaptive = scroll_mode == ScrollMode::Adaptive;
        let mut ringed = Vec::new();
        let mut shapes = Vec::new();
        for PlacedLink {
            link,
            ends,
            opacity,
        } in placed
        {
            let nodes = Side::BOTH.map(|side| PaneNode {
                pane: side.pane_of(link.pair),
                node: link.ends[side],
            });
            let is_highlighted = hovered_link == Some(link)
                || *self
                    == Self::Selected {
                        pair: link.pair,
                        link: link.ends,
                    }
                || hovered_node.is_some_and(|node| nodes.contains(&node));
            if is_highlighted {
                ringed.extend(nodes);
            }
            let is_aligned = link.is_aligned || (is_adaptive && link.is_in_chain);
            let shape = link_shape(ends, is_aligned, is_highlighted, display.palette());
            shapes.push(Shape {
                opacity: shape.opacity * opacity,
                ..shape
            });
        }
        if let Self::Adding(start) = *self {
            ringed.push(start);
            if let Some(ends) = unfinished_link(start, panes) {
                shapes.push(link_shape(
                    ends.map(|end| camera.to_map(end)),
                    false,
                    true,
                    display.palette(),
                ));
            }
        }
        let area = union_of(panes);
        let painter = ui.painter_at(area);
        if is_adaptive {
            painter.hline(
                area.x_range(),
                area.center().y,
                ui.visuals().widgets.noninteractive.bg_stroke,
            );
        }
        paint::paint_shapes(&painter, &shapes, camera);
        ringed
    }

    /// Paints the rings, and shows a bar that says what can be done next.
    pub(super) fn show_above_maps(
        &mut self,
        ui: &mut Ui,
        panes: &[PaneFrame<'_>],
        ringed: &[PaneNode],
        request: &mut ComparisonRequest,
        display: DisplayOptions,
    ) {
        let ring = Stroke::new(2.5, display.palette().highlight);
        for &PaneNode { pane, node } in ringed {
            let frame = &panes[pane];
            if let Some(rect) = frame.node_on_screen(node) {
                let radius = 8.0 * frame.camera.zoom as f32;
                ui.painter_at(frame.area.rect)
                    .rect_stroke(rect, radius, ring, StrokeKind::Outside);
            }
        }
        let is_pressed =
            |key: Key| !ui.ctx().text_edit_focused() && ui.input(|input| input.key_pressed(key));
        let is_delete_pressed = is_pressed(Key::Delete) || is_pressed(Key::Backspace);
        let is_escape_pressed = is_pressed(Key::Escape);
        let title =
            |pane: usize, node: NodeId| request.panes[pane].subject.appearances().get(node).title();
        let is_clicked = match *self {
            Self::Idle => return,
            Self::Adding(PaneNode { pane, node }) => {
                let text = format!(
                    "Click a node in the neighbouring pane to link it with “{}”.",
                    title(pane, node)
                );
                show_hint_bar(ui, union_of(panes), "Cancel", text)
            }
            Self::Selected { pair, link } => {
                let text = format!(
                    "“{}” is linked with “{}”.",
                    title(pair, link.left),
                    title(pair + 1, link.right)
                );
                let is_clicked = show_hint_bar(ui, union_of(panes), "Delete link", text);
                if is_clicked || is_delete_pressed {
                    request.links[pair].reject(link);
                }
                is_clicked
            }
        };
        if is_clicked || is_delete_pressed || is_escape_pressed {
            *self = Self::Idle;
        }
    }

    fn handle_click(
        &mut self,
        node: Option<PaneNode>,
        link: Option<&SceneLink>,
        request: &mut ComparisonRequest,
    ) {
        *self = match (*self, node, link) {
            (Self::Adding(first), Some(second), _) if first.pane.abs_diff(second.pane) == 1 => {
                let pair = first.pane.min(second.pane);
                let link = Link::new(first.min(second).node, first.max(second).node);
                if !request.is_linked(pair, link) {
                    request.links[pair].add(link);
                }
                Self::Selected { pair, link }
            }
            (state, Some(node), _) if state != Self::Adding(node) => Self::Adding(node),
            (_, None, Some(link)) => Self::Selected {
                pair: link.pair,
                link: link.ends,
            },
            _ => Self::Idle,
        };
    }
}

impl<'a> PlacedLink<'a> {
    /// An end that is scrolled sideways out of its pane stays at the pane's border.
    fn new(link: &'a SceneLink, panes: &[PaneFrame<'_>], camera: Camera) -> Option<Self> {
        let frames = BySide::from_fn(|side| &panes[side.pane_of(link.pair)]);
        let nodes = BySide::from_fn(|side| frames[side].scene.node(link.ends[side])).transpose()?;
        let boxes = BySide::from_fn(|side| {
            let rect = frames[side].camera.rect_to_screen(nodes[side].rect);
            let x_range = frames[side].area.rect.x_range();
            let inside = |corner: Pos2| camera.to_map(pos2(x_range.clamp(corner.x), corner.y));
            kurbo::Rect::from_points(inside(rect.min), inside(rect.max))
        });
        Some(Self {
            link,
            ends: link_ends(boxes),
            opacity: nodes.left.opacity.min(nodes.right.opacity),
        })
    }

    fn distance_to(&self, point: Point) -> f64 {
        let curve = link_curve(self.ends);
        let squares = curve
            .pieces()
            .map(|piece| piece.nearest(point, 0.5).distance_sq);
        squares.fold(f64::MAX, f64::min).sqrt()
    }
}

fn hovered_node(panes: &[PaneFrame<'_>]) -> Option<PaneNode> {
    (0..panes.len()).find_map(|pane| {
        Some(PaneNode {
            pane,
            node: panes[pane].hovered_linkable_node()?,
        })
    })
}

/// A node or an edge under the pointer hides the links behind it.
fn hovered_link<'a>(
    links: &[PlacedLink<'a>],
    panes: &[PaneFrame<'_>],
    camera: Camera,
) -> Option<&'a SceneLink> {
    let mut free_panes = panes
        .iter()
        .filter(|pane| !pane.area.dragged() && pane.hovered.is_none());
    let pointer = camera.to_map(free_panes.find_map(|pane| pane.area.hover_pos())?);
    let max_distance = LINK_HALF_WIDTH.max(HIT_DISTANCE / camera.zoom);
    let (nearest, _) = links
        .iter()
        .map(|placed| (placed.link, placed.distance_to(pointer)))
        .filter(|&(_, distance)| distance <= max_distance)
        .min_by(|(_, a), (_, b)| a.total_cmp(b))?;
    Some(nearest)
}

/// Returns the ends of a link from `start` to the pointer, while that is in a neighbouring pane.
fn unfinished_link(start: PaneNode, panes: &[PaneFrame<'_>]) -> Option<BySide<Pos2>> {
    let mut neighbours = (0..panes.len()).filter(|pane| pane.abs_diff(start.pane) == 1);
    let pointer = neighbours.find_map(|pane| panes[pane].area.hover_pos())?;
    let centre = panes[start.pane].node_on_screen(start.node)?.center();
    Some(BySide::new(centre, pointer))
}

/// Shows a button and a text at the bottom of `area`, clear of the zoom buttons. Returns whether
/// the button was clicked.
fn show_hint_bar(ui: &mut Ui, area: Rect, button: &str, text: String) -> bool {
    let inner = area.shrink(12.0);
    let rect = inner
        .with_min_y(inner.bottom() - 42.0)
        .with_max_x(inner.right() - 120.0);
    let mut ui = ui.new_child(
        UiBuilder::new()
            .max_rect(rect)
            .layout(Layout::left_to_right(Align::Center)),
    );
    let content = |ui: &mut Ui| {
        let is_clicked = ui.button(button).clicked();
        ui.add(Label::new(text).truncate());
        is_clicked
    };
    Frame::popup(ui.style()).show(&mut ui, content).inner
}

fn union_of(panes: &[PaneFrame<'_>]) -> Rect {
    panes
        .iter()
        .fold(Rect::NOTHING, |all, pane| all.union(pane.area.rect))
}
