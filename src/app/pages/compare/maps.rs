//! Paints the maps and the links of one frame, and passes clicks on to the selection.

use std::borrow::Cow;

use egui::{Align2, FontId, Response, Stroke, Ui};

use super::link_layer::{PairLink, PlacedLinks};
use super::pane_frame::PaneFrame;
use super::panes::Panes;
use super::selection::{PaneClick, PaneSelection};
use super::sub_processes;
use crate::analysis::{Comparison, ComparisonRequest, FlowDirection, PaneElement, ViewSummary};
use crate::app::canvas::{AnimatedScene, ScrollMode, paint, pointer};
use crate::app::state::DisplayOptions;
use crate::graph::GraphElement;
use crate::scene::Scene;
use crate::scene::comparison::LinkMatching;
use crate::scene::shapes::Highlight;

const UNFINISHED_LINK_WIDTH: f32 = 2.5;

impl Panes {
    pub(super) fn link_matching(&self) -> LinkMatching {
        match self.cameras.scroll_mode() {
            ScrollMode::Adaptive => LinkMatching::ByScrolling,
            ScrollMode::Coupled | ScrollMode::Independent => LinkMatching::ByLayout,
        }
    }

    pub(super) fn show_maps(
        &mut self,
        ui: &mut Ui,
        areas: &[Response],
        comparison: &Comparison,
        request: &mut ComparisonRequest,
        display: DisplayOptions,
    ) {
        for scene in &mut self.scenes {
            scene.advance(ui);
        }
        let maps_move = self.scenes.iter().any(|scene| scene.phase().is_some());
        self.links
            .advance(ui, &comparison.scene, maps_move, display);
        let scenes: Vec<Cow<'_, Scene>> = self
            .scenes
            .iter()
            .map(AnimatedScene::current_frame)
            .collect();
        for (pane, scene) in scenes.iter().enumerate() {
            self.cameras.follow_anchor(pane, scene);
        }
        let mut frames = Vec::new();
        for (pane, (area, scene)) in areas.iter().zip(&scenes).enumerate() {
            let Some(camera) = self.cameras.camera(pane) else {
                return;
            };
            let camera = camera.panned(area.rect.min.to_vec2());
            let hovered = pointer::hovered_element(area, scene, camera)
                .filter(|&element| self.scenes[pane].target().has(element));
            frames.push(PaneFrame {
                area,
                scene,
                camera,
                hovered,
            });
        }

        let hovered = hovered_element(&frames, comparison);
        let mut highlighted = self.selection.elements(comparison);
        highlighted.extend(
            hovered
                .into_iter()
                .flat_map(|own| comparison.with_counterparts(own)),
        );
        let can_reveal = !maps_move && frames.len() > 1;
        self.links.reveal(
            &comparison.scene,
            if can_reveal { &highlighted } else { &[] },
        );
        let links = self.links.place(&comparison.scene, &frames);
        let hovered_link = hovered_link(&links, &frames);
        highlighted.extend(hovered_link.into_iter().flat_map(PairLink::ends));
        if request.panes.len() > 1 && areas.iter().any(Response::clicked) {
            let click = PaneClick {
                element: hovered,
                link: hovered_link,
                asks_for_link: ui.input(|input| input.modifiers.command),
            };
            self.selection.handle_click(&click, request);
        }

        let matching = self.link_matching();
        if matching == LinkMatching::ByScrolling && frames.len() > 1 {
            paint_middle_line(ui, &frames, comparison.scene.direction);
        }
        let link_shapes = links.shapes(&highlighted, matching, display);
        links.paint_lines(ui, &link_shapes);
        let drawn = comparison.drawn_elements(&highlighted);
        for (pane, frame) in frames.iter().enumerate() {
            let own = drawn.iter().filter(|target| target.pane == pane);
            let own: Vec<GraphElement> = own.map(|target| target.element).collect();
            paint_map(ui, frame, &own, display);
            if let Some(node) =
                sub_processes::show_buttons(ui, frame, &mut request.panes[pane].view.layout)
            {
                self.steady_node = Some(PaneElement {
                    pane,
                    element: GraphElement::Node(node),
                });
            }
            paint_note(ui, frame, comparison.scene.direction);
            if comparison.scene.merged_map.is_none() {
                let cases = comparison.summaries[pane]
                    .as_ref()
                    .map_or(0, ViewSummary::cases);
                let view = &mut request.panes[pane].view;
                self.popups
                    .show(frame.area.clone(), frame.scene, frame.hovered, cases, view);
            }
        }
        links.paint_marks(ui, &link_shapes);
        if let PaneSelection::Linking(start) = self.selection {
            paint_unfinished_link(ui, start, &frames, display);
        }
    }
}

/// Returns `None` for the start and the end, which have no figures and can't be linked.
fn hovered_element(frames: &[PaneFrame<'_>], comparison: &Comparison) -> Option<PaneElement> {
    let (pane, element) = (0..)
        .zip(frames)
        .find_map(|(pane, frame)| Some((pane, frame.hovered?)))?;
    if matches!(element, GraphElement::Node(node) if node.activity().is_none()) {
        return None;
    }
    comparison.element_of_map(PaneElement { pane, element })
}

/// A node or an edge under the pointer hides the links behind it.
fn hovered_link(links: &PlacedLinks<'_>, frames: &[PaneFrame<'_>]) -> Option<PairLink> {
    let mut free_frames = frames
        .iter()
        .filter(|frame| !frame.area.dragged() && frame.hovered.is_none());
    links.link_at(free_frames.find_map(|frame| frame.area.hover_pos())?)
}

fn paint_map(
    ui: &Ui,
    frame: &PaneFrame<'_>,
    highlighted: &[GraphElement],
    display: DisplayOptions,
) {
    let focus = frame.hovered.or(highlighted.last().copied());
    let highlight = Highlight { focus, path: &[] };
    paint::paint_scene(
        ui,
        frame.area,
        frame.scene,
        frame.camera,
        display,
        highlight,
    );

    let nodes = highlighted
        .iter()
        .filter(|element| !element.is_edge())
        .flat_map(|element| element.nodes());
    paint::paint_rings(
        &ui.painter_at(frame.area.rect),
        frame.scene,
        nodes,
        frame.camera,
        display,
    );
}

/// A pane in which nothing is in sight says where its map is, so that it is not taken for empty.
fn paint_note(ui: &Ui, frame: &PaneFrame<'_>, direction: FlowDirection) {
    let area = frame.area.rect;
    let map = frame.camera.rect_to_screen(frame.scene.bounds());
    let note = match direction {
        _ if frame.scene.nodes.is_empty() => "No case matches these filters",
        FlowDirection::Down if map.bottom() < area.top() => "This side ends further up",
        FlowDirection::Down if map.top() > area.bottom() => "This side starts further down",
        FlowDirection::Right if map.right() < area.left() => "This side ends further left",
        FlowDirection::Right if map.left() > area.right() => "This side starts further right",
        FlowDirection::Down | FlowDirection::Right => return,
    };
    let font = FontId::proportional(14.0);
    let colour = ui.visuals().weak_text_color();
    ui.painter_at(area)
        .text(area.center(), Align2::CENTER_CENTER, note, font, colour);
}

/// Under adaptive scrolling, linked nodes cross this line together.
fn paint_middle_line(ui: &Ui, frames: &[PaneFrame<'_>], direction: FlowDirection) {
    let stroke = ui.visuals().widgets.noninteractive.bg_stroke;
    for frame in frames {
        let area = frame.area.rect;
        match direction {
            FlowDirection::Down => ui.painter().hline(area.x_range(), area.center().y, stroke),
            FlowDirection::Right => ui.painter().vline(area.center().x, area.y_range(), stroke),
        };
    }
}

/// Paints a line from `start` to the pointer, while that is in a neighbouring pane.
fn paint_unfinished_link(
    ui: &Ui,
    start: PaneElement,
    frames: &[PaneFrame<'_>],
    display: DisplayOptions,
) {
    let mut neighbours = (0..frames.len()).filter(|pane| pane.abs_diff(start.pane) == 1);
    if let Some(pointer) = neighbours.find_map(|pane| frames[pane].area.hover_pos())
        && let GraphElement::Node(node) = start.element
        && let Some(rect) = frames[start.pane].node_on_screen(node)
    {
        let from = frames[start.pane].area.rect.clamp(rect.clamp(pointer));
        let stroke = Stroke::new(UNFINISHED_LINK_WIDTH, display.palette().highlight);
        ui.painter().line_segment([from, pointer], stroke);
    }
}
