//! Links on screen: drawing them, and adding and deleting them with the pointer.

use egui::{Align, Frame, Key, Layout, Pos2, Rect, Response, Stroke, StrokeKind, Ui, UiBuilder};
use kurbo::{ParamCurveNearest, Point, Vec2};

use super::cameras::{PaneCameras, ScrollMode};
use crate::analysis::ComparisonRequest;
use crate::app::DisplayOptions;
use crate::app::canvas::{Camera, paint};
use crate::compare::Link;
use crate::graph::{GraphElement, NodeId};
use crate::scene::Scene;
use crate::scene::comparison::{SceneLink, link_curve, link_ends, link_shape};
use crate::scene::shapes::Shape;

/// How close to a link counts as on it, in screen points.
const REACH: f64 = 6.0;

/// A pane in this frame.
pub(crate) struct OnScreen<'a> {
    pub(crate) area: &'a Response,
    pub(crate) scene: &'a Scene,
    pub(crate) camera: Camera,
    pub(crate) focus: Option<GraphElement>,
}

/// A node of a pane.
type End = (usize, NodeId);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Linking {
    #[default]
    Idle,
    /// One end was clicked, and the other is awaited.
    From(End),
    /// With its left pane.
    Selected(usize, Link),
}

impl OnScreen<'_> {
    /// On the screen, with its opacity.
    fn node(&self, id: NodeId) -> Option<(Rect, f32)> {
        let node = &self.scene.nodes[self.scene.node_index(id)?];
        Some((self.camera.rect_to_screen(node.rect), node.opacity))
    }

    fn pointed_node(&self) -> Option<NodeId> {
        match self.focus? {
            GraphElement::Node(node) if node.activity().is_some() => Some(node),
            _ => None,
        }
    }
}

impl Linking {
    /// Paints the links, which go behind the maps, and obeys a click. Returns the nodes to light.
    pub(crate) fn show_links(
        &mut self,
        ui: &Ui,
        panes: &[OnScreen<'_>],
        links: &[SceneLink],
        cameras: &PaneCameras,
        request: &mut ComparisonRequest,
        display: DisplayOptions,
    ) -> Vec<End> {
        // Links belong to no pane, so they are drawn in the screen's space, at the maps' zoom.
        let camera = Camera {
            origin: Vec2::ZERO,
            zoom: panes[0].camera.zoom,
        };
        let placed: Vec<(&SceneLink, crate::compare::BySide<Point>, f32)> = links
            .iter()
            .filter_map(|link| {
                place(link, panes, camera).map(|(ends, opacity)| (link, ends, opacity))
            })
            .collect();
        let pointed = panes
            .iter()
            .enumerate()
            .find_map(|(index, pane)| Some((index, pane.pointed_node()?)));
        let pointer = panes.iter().find_map(|pane| {
            pane.area
                .hover_pos()
                .filter(|_| !pane.area.dragged() && pane.focus.is_none())
        });
        let hovered = pointer.and_then(|pointer| {
            let distance = |ends: crate::compare::BySide<Point>| {
                link_curve(ends)
                    .pieces()
                    .map(|piece| {
                        piece
                            .nearest(camera.to_map(pointer), 0.5)
                            .distance_sq
                            .sqrt()
                    })
                    .fold(f64::MAX, f64::min)
            };
            let near = placed
                .iter()
                .map(|&(link, ends, _)| (link, distance(ends) * camera.zoom))
                .filter(|&(_, distance)| distance <= REACH.max(4.5 * camera.zoom));
            near.min_by(|a, b| a.1.total_cmp(&b.1))
                .map(|(link, _)| link)
        });
        if panes.len() > 1 && panes.iter().any(|pane| pane.area.clicked()) {
            self.click(pointed, hovered, request);
        }
        if matches!(*self, Self::Selected(pane, ends) if !request.is_linked(pane, ends)) {
            *self = Self::Idle;
        }

        let mut lit = Vec::new();
        let mut shapes = Vec::new();
        for (link, ends, opacity) in placed {
            let own = [
                (link.pair, link.ends.left),
                (link.pair + 1, link.ends.right),
            ];
            let is_lit = hovered == Some(link)
                || *self == Self::Selected(link.pair, link.ends)
                || pointed.is_some_and(|end| own.contains(&end));
            lit.extend(own.into_iter().filter(|_| is_lit));
            let is_level =
                link.is_aligned || (cameras.scrolling == ScrollMode::Adaptive && link.is_in_chain);
            let shape = link_shape(ends, is_level, is_lit, display.theme.palette());
            shapes.push(Shape {
                opacity: shape.opacity * opacity,
                ..shape
            });
        }
        if let Self::From((pane, node)) = *self {
            lit.push((pane, node));
            let loose_end = panes
                .iter()
                .enumerate()
                .filter(|(other, _)| other.abs_diff(pane) == 1)
                .find_map(|(_, other)| other.area.hover_pos());
            let ends = panes[pane]
                .node(node)
                .zip(loose_end)
                .map(|((rect, _), pointer)| {
                    crate::compare::BySide::new(rect.center(), pointer)
                        .map(|end| camera.to_map(end))
                });
            shapes.extend(ends.map(|ends| link_shape(ends, false, true, display.theme.palette())));
        }
        let painter = ui.painter_at(span(panes));
        if cameras.scrolling == ScrollMode::Adaptive {
            painter.hline(
                span(panes).x_range(),
                span(panes).center().y,
                ui.visuals().widgets.noninteractive.bg_stroke,
            );
        }
        paint(&painter, &shapes, camera);
        lit
    }

    /// Rings around the lit nodes, and a line that says what can be done next.
    pub(crate) fn show_above_maps(
        &mut self,
        ui: &mut Ui,
        panes: &[OnScreen<'_>],
        lit: &[End],
        request: &mut ComparisonRequest,
        display: DisplayOptions,
    ) {
        for (pane, (rect, _)) in lit
            .iter()
            .filter_map(|&(pane, node)| Some((&panes[pane], panes[pane].node(node)?)))
        {
            let ring = Stroke::new(2.5, display.theme.palette().highlight);
            ui.painter_at(pane.area.rect).rect_stroke(
                rect,
                8.0 * pane.camera.zoom as f32,
                ring,
                StrokeKind::Outside,
            );
        }
        let title =
            |pane: usize, node: NodeId| request.panes[pane].subject.appearances().get(node).title();
        let advice = match *self {
            Self::Idle => return,
            Self::From((pane, node)) => {
                format!(
                    "Click a step in the neighbouring pane to link it with “{}”.",
                    title(pane, node)
                )
            }
            Self::Selected(pane, Link { left, right }) => {
                format!(
                    "“{}” is linked with “{}”.",
                    title(pane, left),
                    title(pane + 1, right)
                )
            }
        };
        let is_pressed =
            |key: Key| !ui.ctx().text_edit_focused() && ui.input(|input| input.key_pressed(key));
        let (mut is_deleted, mut is_left) = (
            is_pressed(Key::Delete) || is_pressed(Key::Backspace),
            is_pressed(Key::Escape),
        );
        let room = span(panes).shrink(12.0);
        let room = room
            .with_min_y(room.bottom() - 42.0)
            .with_max_x(room.right() - 120.0);
        let mut corner = ui.new_child(
            UiBuilder::new()
                .max_rect(room)
                .layout(Layout::left_to_right(Align::Center)),
        );
        Frame::popup(corner.style()).show(&mut corner, |ui| {
            is_deleted |= matches!(self, Self::Selected(..)) && ui.button("Delete link").clicked();
            is_left |= matches!(self, Self::From(_)) && ui.button("Cancel").clicked();
            ui.add(egui::Label::new(advice).truncate());
        });
        if let (Self::Selected(pane, link), true) = (*self, is_deleted) {
            request.links[pane].reject(link);
        }
        if is_deleted || is_left {
            *self = Self::Idle;
        }
    }

    fn click(
        &mut self,
        node: Option<End>,
        link: Option<&SceneLink>,
        request: &mut ComparisonRequest,
    ) {
        *self = match (*self, node, link) {
            (Self::From(first), Some(second), _) if first.0.abs_diff(second.0) == 1 => {
                let (left, right) = (first.min(second), first.max(second));
                if !request.is_linked(left.0, Link::new(left.1, right.1)) {
                    request.links[left.0].add(Link::new(left.1, right.1));
                }
                Self::Selected(left.0, Link::new(left.1, right.1))
            }
            (state, Some(end), _) if state != Self::From(end) => Self::From(end),
            (_, None, Some(link)) => Self::Selected(link.pair, link.ends),
            _ => Self::Idle,
        };
    }
}

fn span(panes: &[OnScreen<'_>]) -> Rect {
    panes
        .iter()
        .fold(Rect::NOTHING, |all, pane| all.union(pane.area.rect))
}

/// A link's ends as `camera` sees the screen, and its opacity. An end that is scrolled sideways out of its pane stays at the border.
fn place(
    link: &SceneLink,
    panes: &[OnScreen<'_>],
    camera: Camera,
) -> Option<(crate::compare::BySide<Point>, f32)> {
    let end = |pane: &OnScreen<'_>, node: NodeId| {
        let (rect, opacity) = pane.node(node)?;
        let inside = |corner: Pos2| {
            camera.to_map(Pos2::new(
                pane.area.rect.x_range().clamp(corner.x),
                corner.y,
            ))
        };
        Some((
            kurbo::Rect::from_points(inside(rect.min), inside(rect.max)),
            opacity,
        ))
    };
    let (left, right) = (
        end(&panes[link.pair], link.ends.left)?,
        end(&panes[link.pair + 1], link.ends.right)?,
    );
    Some((
        link_ends(crate::compare::BySide::new(left.0, right.0)),
        left.1.min(right.1),
    ))
}
