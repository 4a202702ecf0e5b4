//! The maps of a comparison, side by side.

use std::borrow::Cow;
use std::sync::Arc;

use egui::accesskit::Role;
use egui::{Align2, FontId, Rect, Response, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use super::header::{self, HeaderAction};
use super::link_editor::LinkEditor;
use super::pane_frame::{PaneElement, PaneFrame};
use super::shown::ShownComparison;
use crate::analysis::{Comparison, ComparisonRequest, LayoutOptions, Subject, ViewSummary};
use crate::app::canvas::pointer::{self, PointerPopups};
use crate::app::canvas::{
    AnimatedScene, MapChange, PaneCameras, PanePoint, RefitMode, map_bar, paint,
};
use crate::app::state::{DisplayOptions, PageCommand};
use crate::graph::GraphElement;
use crate::scene::Scene;
use crate::scene::shapes::Highlight;

#[derive(Default)]
pub(super) struct Panes {
    subjects: Vec<Subject>,
    /// The layout options of the first pane on screen.
    drawn_layout: Option<LayoutOptions>,
    pub(super) scenes: Vec<AnimatedScene>,
    pub(super) cameras: PaneCameras,
    link_editor: LinkEditor,
    popups: PointerPopups,
    /// What a list has last revealed. It stays highlighted until the next click on a map.
    highlighted: Vec<PaneElement>,
}

/// What the user has asked of the page around the panes.
pub(super) enum PanesAction {
    ShowFilters { pane: usize },
    Zoom(PageCommand),
}

impl Panes {
    pub(super) fn set_comparison(&mut self, comparison: &Comparison, display: DisplayOptions) {
        let subjects: Vec<Subject> = comparison
            .request
            .panes
            .iter()
            .map(|pane| pane.subject.clone())
            .collect();
        if subjects != self.subjects {
            // A node's id means nothing in another process, so only a pane that stays is animated.
            let unchanged = subjects
                .iter()
                .zip(&self.subjects)
                .take_while(|(new, old)| new == old)
                .count();
            self.scenes.truncate(unchanged);
            self.scenes
                .resize_with(subjects.len(), AnimatedScene::default);
            self.subjects = subjects;
            self.link_editor = LinkEditor::default();
            self.highlighted.clear();
            self.cameras.reset();
        }
        self.move_cameras(comparison);
        for (scene, pane) in self.scenes.iter_mut().zip(&comparison.scene.panes) {
            scene.set_target(Arc::clone(&pane.scene), display.animate);
        }
        let first = &comparison.request.panes[0];
        let layout = &first.view.layout;
        if self
            .drawn_layout
            .as_ref()
            .is_some_and(|before| before != layout)
        {
            self.cameras.start_over(&first.subject.layout_kind(layout));
        }
        self.drawn_layout = Some(layout.clone());
    }

    fn move_cameras(&mut self, comparison: &Comparison) {
        let shown: Vec<Cow<'_, Scene>> = self
            .scenes
            .iter()
            .map(AnimatedScene::current_frame)
            .collect();
        let mut changes = Vec::new();
        for (pane, (shown, next)) in shown.iter().zip(&comparison.scene.panes).enumerate() {
            let highlighted = self.highlighted.iter().find(|target| target.pane == pane);
            changes.push(MapChange {
                shown,
                next: &next.scene,
                selected: highlighted.map(|target| target.element),
                anchors: Vec::new(),
            });
        }
        let mapping = comparison.scene.scroll_mapping();
        self.cameras.set_maps(&changes, mapping, RefitMode::Closely);
    }

    /// Says whether any of these is drawn, rather than hidden by a slider.
    pub(super) fn shows_any(&self, targets: &[PaneElement]) -> bool {
        targets
            .iter()
            .any(|&target| self.position_of(target).is_some())
    }

    /// Moves the cameras to these elements, and highlights them.
    pub(super) fn reveal(&mut self, targets: Vec<PaneElement>) {
        let mut points: Vec<PanePoint> = targets
            .iter()
            .filter_map(|&target| self.position_of(target))
            .collect();
        if points.is_empty() {
            // Of a path that the sliders hide, at least the start can be shown.
            points.extend(targets.iter().filter_map(|&target| {
                let element = GraphElement::Node(target.element.nodes().next()?);
                self.position_of(PaneElement { element, ..target })
            }));
        }
        self.cameras.reveal(&points);
        self.highlighted = targets;
    }

    pub(super) fn is_highlighted(&self, targets: &[PaneElement]) -> bool {
        self.highlighted == targets
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        shown: &ShownComparison,
        request: &mut ComparisonRequest,
        display: DisplayOptions,
    ) -> Option<PanesAction> {
        let zoom = map_bar::show(ui, display, |_| ());
        let whole = ui.available_rect_before_wrap();
        let maps = whole.with_min_y(whole.top() + header::HEIGHT);
        let pane_size = vec2(maps.width() / self.scenes.len() as f32, maps.height());
        let mut areas = Vec::new();
        for pane in 0..self.scenes.len() {
            let rect =
                Rect::from_min_size(maps.min + vec2(pane as f32 * pane_size.x, 0.0), pane_size);
            let area = ui.interact(
                rect,
                ui.scope_id().with(("pane", pane)),
                Sense::click_and_drag(),
            );
            area.widget_info(|| {
                WidgetInfo::labeled(Role::Canvas, true, format!("Pane {}", pane + 1))
            });
            areas.push(area);
        }
        self.cameras.update(ui, &areas, pane_size, display);
        if areas.iter().any(Response::clicked) {
            self.highlighted.clear();
        }
        self.show_maps(ui, &areas, shown, request, display);
        let header_action = show_headers(ui, whole, &areas, shown, request);

        header_action.or(zoom.map(PanesAction::Zoom))
    }

    fn position_of(&self, PaneElement { pane, element }: PaneElement) -> Option<PanePoint> {
        let point = pointer::position_of(self.scenes[pane].target(), element)?;
        Some(PanePoint { pane, point })
    }

    fn show_maps(
        &mut self,
        ui: &mut Ui,
        areas: &[Response],
        shown: &ShownComparison,
        request: &mut ComparisonRequest,
        display: DisplayOptions,
    ) {
        for scene in &mut self.scenes {
            scene.advance(ui);
        }
        let scenes: Vec<Cow<'_, Scene>> = self
            .scenes
            .iter()
            .map(AnimatedScene::current_frame)
            .collect();
        for (pane, scene) in scenes.iter().enumerate() {
            self.cameras.follow_anchor(pane, scene);
        }
        let frame_of = |pane: usize| {
            let area = &areas[pane];
            let scene = &scenes[pane];
            let camera = self.cameras.camera(pane)?.panned(area.rect.min.to_vec2());
            Some(PaneFrame {
                area,
                scene,
                camera,
                hovered: pointer::hovered_element(area, scene, camera),
            })
        };
        let Some(frames) = (0..areas.len())
            .map(frame_of)
            .collect::<Option<Vec<PaneFrame<'_>>>>()
        else {
            return;
        };

        let links = &shown.comparison.scene.links;
        let ringed = self.link_editor.show_behind_maps(
            ui,
            &frames,
            links,
            self.cameras.scroll_mode(),
            request,
            display,
        );
        for (pane, frame) in frames.iter().enumerate() {
            let revealed = self.highlighted.iter().find(|target| target.pane == pane);
            let focus = frame.hovered.or(revealed.map(|target| target.element));
            paint::paint_scene(
                ui,
                frame.area,
                frame.scene,
                frame.camera,
                display,
                Highlight { focus, path: &[] },
            );
            let cases = shown.comparison.summaries[pane]
                .as_ref()
                .map(ViewSummary::cases);
            if cases == Some(0) {
                paint_no_cases_note(ui, frame.area.rect);
            }

            self.popups.show(
                frame.area.clone(),
                frame.scene,
                frame.hovered,
                cases.unwrap_or(0),
                &mut request.panes[pane].view,
            );
        }
        self.link_editor
            .show_above_maps(ui, &frames, &ringed, request, display);
    }
}

/// Shows each pane's header, and the lines between the panes.
fn show_headers(
    ui: &mut Ui,
    whole: Rect,
    areas: &[Response],
    shown: &ShownComparison,
    request: &mut ComparisonRequest,
) -> Option<PanesAction> {
    let line = ui.visuals().widgets.noninteractive.bg_stroke;
    let header_bottom = whole.top() + header::HEIGHT;
    ui.painter().hline(whole.x_range(), header_bottom, line);
    let mut action = None;
    for (pane, area) in areas.iter().enumerate() {
        if pane > 0 {
            ui.painter().vline(area.rect.left(), whole.y_range(), line);
        }
        let rect = Rect::from_x_y_ranges(area.rect.x_range(), whole.top()..=header_bottom)
            .shrink2(vec2(12.0, 6.0));
        let mut ui = ui.new_child(UiBuilder::new().id_salt(("header", pane)).max_rect(rect));
        match header::show(&mut ui, shown, pane) {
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

fn paint_no_cases_note(ui: &Ui, rect: Rect) {
    ui.painter_at(rect).text(
        rect.center(),
        Align2::CENTER_CENTER,
        "No case matches these filters",
        FontId::proportional(14.0),
        ui.visuals().weak_text_color(),
    );
}
