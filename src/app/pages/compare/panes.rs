//! The state of the maps of a comparison, and their arrangement on the page.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use egui::accesskit::Role;
use egui::{Rect, Response, Sense, Ui, UiBuilder, WidgetInfo};

use super::header::{self, HeaderAction};
use super::link_layer::LinkLayer;
use super::pane_areas::{self, PaneAreas};
use super::selection::PaneSelection;
use super::selection_card::CardArea;
use super::shown::ShownComparison;
use crate::analysis::{Comparison, ComparisonRequest, LayoutOptions, PaneElement, Subject};
use crate::app::canvas::pointer::{self, PointerPopups};
use crate::app::canvas::{AnimatedScene, MapChange, PaneCameras, PanePoint, RefitMode, map_bar};
use crate::app::state::{DisplayOptions, PageCommand};
use crate::compare::Alignment;
use crate::graph::GraphElement;
use crate::scene::Scene;

const GUTTER_ANIMATION_SECONDS: f32 = 0.3;

#[derive(Default)]
pub(super) struct Panes {
    subjects: Vec<Subject>,
    drawn_layout: Option<DrawnLayout>,
    /// Each pane has a map, unless both are shown as one.
    pub(super) scenes: Vec<AnimatedScene>,
    pub(super) cameras: PaneCameras,
    /// Adaptive scrolling has switched this alignment off.
    pub(super) paused_alignment: Option<Alignment>,
    pub(super) links: LinkLayer,
    pub(super) selection: PaneSelection,
    pub(super) popups: PointerPopups,
    /// The sub-process that the user has just opened or closed keeps its place on screen.
    pub(super) steady_node: Option<PaneElement>,
    /// The cameras have started over, and go to the selection once they know the panes' new size.
    must_reveal_selection: bool,
}

/// A change of these moves nearly every node, so the cameras start over.
#[derive(PartialEq)]
struct DrawnLayout {
    options: Vec<LayoutOptions>,
    is_merged: bool,
}

/// What the user has asked of the page around the panes.
pub(super) enum PanesAction {
    ShowFilters { pane: usize },
    Zoom(PageCommand),
}

impl DrawnLayout {
    /// Opening a sub-process changes only its surroundings, which the user wants to keep in view.
    fn of(request: &ComparisonRequest) -> Self {
        let options = request.panes.iter().map(|pane| LayoutOptions {
            collapsed: BTreeSet::new(),
            ..pane.view.layout.clone()
        });
        Self {
            options: options.collect(),
            is_merged: request.alignment.is_merged(),
        }
    }
}

impl Panes {
    pub(super) fn set_comparison(&mut self, comparison: &Comparison, display: DisplayOptions) {
        let request = &comparison.request;
        let maps = comparison.scene.drawn_scenes();
        let subjects: Vec<Subject> = request
            .panes
            .iter()
            .map(|pane| pane.subject.clone())
            .collect();
        if subjects != self.subjects {
            self.take_subjects(subjects, comparison);
        }
        if maps.len() != self.scenes.len() {
            self.scenes.resize_with(maps.len(), AnimatedScene::default);
            self.cameras.reset();
            self.must_reveal_selection = true;
        }
        self.move_cameras(comparison);
        for (scene, map) in self.scenes.iter_mut().zip(maps) {
            scene.set_target(Arc::clone(map), display.animate);
        }
        self.links.set_comparison(&comparison.scene);

        let layout = DrawnLayout::of(request);
        if self
            .drawn_layout
            .as_ref()
            .is_some_and(|before| *before != layout)
        {
            let first = &request.panes[0];
            self.cameras
                .start_over(&first.subject.layout_kind(&first.view.layout));
            self.must_reveal_selection = true;
        }
        self.drawn_layout = Some(layout);
    }

    /// Only the panes that still show the same file are animated.
    fn take_subjects(&mut self, subjects: Vec<Subject>, comparison: &Comparison) {
        let before = std::mem::replace(&mut self.subjects, subjects);
        self.links = LinkLayer::default();
        self.selection = PaneSelection::Nothing;
        let is_one_map = comparison.scene.merged_map.is_some() || self.scenes.len() != before.len();
        let pairs = before.iter().zip(&self.subjects);
        let staying =
            pairs.take_while(|(old, new)| !is_one_map && old.imported() == new.imported());
        self.scenes.truncate(staying.count());
        let mut keeps_cameras = self.scenes.len() == before.len().max(self.subjects.len());
        for (pane, scene) in self.scenes.iter_mut().enumerate() {
            if let (Some(old), Some(new)) =
                (before[pane].document(), self.subjects[pane].document())
                && !old.has_same_nodes(new)
            {
                scene.renumber(&old.successors_in(new), &comparison.scene.panes[pane].scene);
                keeps_cameras &= old.perspective() == new.perspective();
            }
        }
        if !keeps_cameras {
            self.cameras.reset();
        }
    }

    fn move_cameras(&mut self, comparison: &Comparison) {
        let shown: Vec<Cow<'_, Scene>> = self
            .scenes
            .iter()
            .map(AnimatedScene::current_frame)
            .collect();
        let selected = match self.steady_node.take() {
            Some(node) => vec![node],
            None => comparison.drawn_elements(&self.selection.elements(comparison)),
        };
        let mut changes = Vec::new();
        for (pane, next) in comparison.scene.drawn_scenes().into_iter().enumerate() {
            let own = selected.iter().find(|target| target.pane == pane);
            changes.push(MapChange {
                shown: &shown[pane],
                next,
                selected: own.map(|target| target.element),
                linked_centres: comparison.scene.linked_centres(pane),
            });
        }
        let mapping = comparison.scene.scroll_mapping();
        self.cameras.set_maps(&changes, mapping, RefitMode::Closely);
    }

    /// Selects something that a list names, and moves the cameras to it.
    pub(super) fn reveal(&mut self, comparison: &Comparison, selection: PaneSelection) {
        self.selection = selection;
        let targets = selection.elements(comparison);
        let mut drawn = comparison.drawn_elements(&targets);
        if drawn.is_empty() {
            // Of a path that the sliders hide, at least the start can be shown.
            let starts = targets.iter().filter_map(|&target| {
                let element = GraphElement::Node(target.element.nodes().next()?);
                Some(PaneElement { element, ..target })
            });
            drawn = comparison.drawn_elements(&Vec::from_iter(starts));
        }
        let position_of = |PaneElement { pane, element }: PaneElement| {
            let point = pointer::position_of(self.scenes[pane].target(), element)?;
            Some(PanePoint { pane, point })
        };
        let points: Vec<PanePoint> = drawn.into_iter().filter_map(position_of).collect();
        self.cameras.reveal(&points);
    }

    /// Returns the box around the selected nodes.
    fn selected_on_screen(&self, comparison: &Comparison, areas: &PaneAreas) -> Option<Rect> {
        let rect_of = |PaneElement { pane, element }: PaneElement| {
            let node = self.scenes[pane].target().node(element.nodes().next()?)?;
            let camera = self
                .cameras
                .camera(pane)?
                .panned(areas.maps[pane].min.to_vec2());
            Some(camera.rect_to_screen(node.rect))
        };
        let selected = comparison.drawn_elements(&self.selection.elements(comparison));
        selected.into_iter().filter_map(rect_of).reduce(Rect::union)
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        shown: &ShownComparison,
        request: &mut ComparisonRequest,
        display: DisplayOptions,
    ) -> Option<PanesAction> {
        let comparison = &shown.comparison;
        let zoom = map_bar::show(ui, display, |ui| show_link_switch(ui, comparison, request));
        let gutter_width = ui.ctx().animate_value_with_time(
            ui.scope_id().with("gutter"),
            pane_areas::wanted_gutter_width(&comparison.scene, &self.cameras),
            if display.animate {
                GUTTER_ANIMATION_SECONDS
            } else {
                0.0
            },
        );
        let areas = PaneAreas::new(
            ui.available_rect_before_wrap(),
            &comparison.scene,
            gutter_width,
        );
        paint_borders(ui, &areas, comparison);

        let maps = Vec::from_iter((0..areas.maps.len()).map(|pane| interact(ui, &areas, pane)));
        self.cameras
            .update(ui, &maps, areas.maps[0].size(), display);
        if std::mem::take(&mut self.must_reveal_selection) {
            self.reveal(comparison, self.selection);
            ui.ctx().request_repaint();
        }
        self.show_maps(ui, &maps, comparison, request, display);
        let card_area = CardArea {
            maps: areas.all_maps(),
            selected: self.selected_on_screen(comparison, &areas),
        };
        self.selection.show_card(ui, card_area, comparison, request);
        let header_action = show_headers(ui, &areas, shown, request, display);
        header_action.or(zoom.map(PanesAction::Zoom))
    }
}

fn interact(ui: &Ui, areas: &PaneAreas, pane: usize) -> Response {
    let id = ui.scope_id().with(("pane", pane));
    let area = ui.interact(areas.maps[pane], id, Sense::click_and_drag());
    area.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, format!("Pane {}", pane + 1)));
    area
}

/// Offers the links that are left out as clutter.
fn show_link_switch(ui: &mut Ui, comparison: &Comparison, request: &mut ComparisonRequest) {
    let scene = &comparison.scene;
    let leaves_out_links = scene.links.iter().any(|link| !link.is_drawn);
    if scene.merged_map.is_none() && (leaves_out_links || request.shows_all_links) {
        ui.checkbox(&mut request.shows_all_links, "Show all links")
            .on_hover_text("Equal names are linked. Point at a node to see its link");
    }
}

fn paint_borders(ui: &Ui, areas: &PaneAreas, comparison: &Comparison) {
    let line = ui.visuals().widgets.noninteractive.bg_stroke;
    let painter = ui.painter();
    for gutter in areas.gutters(comparison.scene.direction) {
        painter.rect_filled(gutter, 0.0, ui.visuals().panel_fill);
        painter.rect_stroke(gutter, 0.0, line, egui::StrokeKind::Middle);
    }
    let maps = areas.all_maps();
    if comparison.scene.is_stacked() {
        painter.vline(maps.left(), maps.y_range(), line);
    } else {
        painter.hline(maps.x_range(), maps.top(), line);
    }
}

fn show_headers(
    ui: &mut Ui,
    areas: &PaneAreas,
    shown: &ShownComparison,
    request: &mut ComparisonRequest,
    display: DisplayOptions,
) -> Option<PanesAction> {
    let mut action = None;
    for (pane, &rect) in areas.headers.iter().enumerate() {
        let builder = UiBuilder::new().id_salt(("header", pane));
        let mut ui = ui.new_child(builder.max_rect(rect.shrink2(header::MARGIN)));
        ui.shrink_clip_rect(rect);
        match header::show(&mut ui, shown, pane, display) {
            Some(HeaderAction::ShowFilters) => action = Some(PanesAction::ShowFilters { pane }),
            Some(HeaderAction::Close) => request.remove(pane),
            Some(HeaderAction::ShowDiagram(diagram)) => {
                request.replace_subject(pane, Subject::Model(diagram))
            }
            None => {}
        }
    }
    action
}
