//! The maps of a board, side by side.

use std::borrow::Cow;
use std::sync::Arc;

use egui::accesskit::Role;
use egui::{Align2, FontId, Rect, Response, Sense, Ui, UiBuilder, WidgetInfo, vec2};

use super::ShownComparison;
use super::cameras::{PaneCameras, ScrollMode};
use super::header::{self, HeaderAction};
use super::linking::{Linking, OnScreen};
use super::side_panel::SidePanel;
use crate::analysis::{Comparison, ComparisonRequest, LayoutOptions, Subject, ViewSummary};
use crate::app::DisplayOptions;
use crate::app::canvas::input::{self, WheelMode};
use crate::app::canvas::pointer::{self, PointerPopups};
use crate::app::canvas::{AnimatedScene, paint_scene};
use crate::app::pages::page::PageCommand;
use crate::graph::{EdgeId, GraphElement};
use crate::scene::shapes::Highlight;

#[derive(Default)]
pub(crate) struct Panes {
    subjects: Vec<Subject>,
    drawn_as: Option<LayoutOptions>,
    pub(crate) scenes: Vec<AnimatedScene>,
    pub(crate) cameras: PaneCameras,
    pub(crate) linking: Linking,
    inspector: PointerPopups,
    /// What a list last jumped to, by pane. It stays lit until the next click on a map.
    marked: Vec<(usize, GraphElement)>,
}

impl Panes {
    pub(crate) fn change_to(&mut self, comparison: &Comparison, display: DisplayOptions) {
        let subjects: Vec<Subject> = comparison
            .request
            .panes
            .iter()
            .map(|pane| pane.subject.clone())
            .collect();
        if subjects != self.subjects {
            // A node's id means nothing in another process, so only a pane that stays can be animated.
            self.scenes.truncate(
                subjects
                    .iter()
                    .zip(&self.subjects)
                    .take_while(|(new, old)| new == old)
                    .count(),
            );
            self.scenes
                .resize_with(subjects.len(), AnimatedScene::default);
            (self.subjects, self.linking, self.marked) = (subjects, Linking::default(), Vec::new());
            self.cameras.reset();
        }
        for (stage, pane) in self.scenes.iter_mut().zip(&comparison.scene.panes) {
            stage.change_to(Arc::clone(&pane.scene), display);
        }
        self.cameras.change_to(
            self.scenes.iter().map(|stage| stage.bounds).collect(),
            comparison.scene.scroll_mapping(),
        );
        let arrangement = comparison.request.panes[0].view.layout.clone();
        if self
            .drawn_as
            .replace(arrangement.clone())
            .is_some_and(|before| before != arrangement)
        {
            self.cameras.fit();
        }
    }

    /// Says whether any of them is drawn, and so can be jumped to.
    pub(crate) fn shows_any(&self, targets: &[(usize, GraphElement)]) -> bool {
        targets
            .iter()
            .any(|&(pane, focus)| pointer::place_of(&self.scenes[pane].scene, focus).is_some())
    }

    pub(crate) fn jump_to(&mut self, targets: Vec<(usize, GraphElement)>) {
        let places = |shown: &dyn Fn(GraphElement) -> GraphElement| {
            targets
                .iter()
                .filter_map(|&(pane, focus)| {
                    Some((
                        pane,
                        pointer::place_of(&self.scenes[pane].scene, shown(focus))?,
                    ))
                })
                .collect::<Vec<_>>()
        };
        // Of a path that the sliders hide, at least its start can be shown.
        let places = if self.shows_any(&targets) {
            places(&|focus| focus)
        } else {
            places(&|(GraphElement::Node(node)
                     | GraphElement::Edge(EdgeId { from: node, to: _ }))| {
                GraphElement::Node(node)
            })
        };
        self.cameras.jump_to(&places);
        self.marked = targets;
    }

    pub(crate) fn is_marked(&self, targets: &[(usize, GraphElement)]) -> bool {
        self.marked == targets
    }

    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        shown: &ShownComparison,
        request: &mut ComparisonRequest,
        side: &mut SidePanel,
        display: DisplayOptions,
    ) -> Option<PageCommand> {
        let (whole, count) = (ui.available_rect_before_wrap(), self.scenes.len());
        let maps = whole.with_min_y(whole.top() + header::HEIGHT);
        let size = vec2(maps.width() / count as f32, maps.height());
        let area = |pane: usize| {
            let area = ui.interact(
                Rect::from_min_size(maps.min + vec2(pane as f32 * size.x, 0.0), size),
                ui.scope_id().with(("pane", pane)),
                Sense::click_and_drag(),
            );
            area.widget_info(|| {
                WidgetInfo::labeled(Role::Canvas, true, format!("Pane {}", pane + 1))
            });
            area
        };
        let areas: Vec<Response> = (0..count).map(area).collect();
        self.cameras.advance(ui, size, display);
        self.steer(ui, &areas);
        self.show_maps(ui, &areas, shown, request, display);

        let line = ui.visuals().widgets.noninteractive.bg_stroke;
        ui.painter().hline(whole.x_range(), maps.top(), line);
        let mut actions = Vec::new();
        for (pane, area) in areas.iter().enumerate() {
            if pane > 0 {
                ui.painter().vline(area.rect.left(), whole.y_range(), line);
            }
            let rect = Rect::from_x_y_ranges(area.rect.x_range(), whole.top()..=maps.top())
                .shrink2(vec2(12.0, 6.0));
            let mut ui = ui.new_child(UiBuilder::new().id_salt(("header", pane)).max_rect(rect));
            actions.extend(header::show(&mut ui, shown, pane).map(|action| (pane, action)));
        }
        match actions.pop() {
            Some((pane, HeaderAction::Filter)) => side.show_filters_of(pane),
            Some((pane, HeaderAction::Close)) => request.remove(pane),
            Some((pane, HeaderAction::Show(diagram))) => {
                request.replace_subject(pane, Subject::Model(diagram))
            }
            None => {}
        }
        input::zoom_buttons(ui, maps)
    }

    fn steer(&mut self, ui: &Ui, areas: &[Response]) {
        let is_alone = ui.input(|input| input.modifiers.shift || input.modifiers.alt);
        let scrolling = if is_alone {
            ScrollMode::Independent
        } else {
            self.cameras.scrolling
        };
        let wheel = if areas.len() > 1 {
            WheelMode::Scrolls
        } else {
            WheelMode::Zooms
        };
        for (pane, area) in areas.iter().enumerate() {
            self.cameras.lead(
                pane,
                input::by_pointer(ui, area, self.cameras.cameras[pane], wheel),
                scrolling,
            );
            if let Some(pan) = input::by_keys(ui, area) {
                self.cameras.nudge(pane, pan, scrolling);
            }
            if area.clicked() {
                self.marked.clear();
            }
        }
    }

    fn show_maps(
        &mut self,
        ui: &mut Ui,
        areas: &[Response],
        shown: &ShownComparison,
        request: &mut ComparisonRequest,
        display: DisplayOptions,
    ) {
        self.scenes.iter_mut().for_each(|stage| stage.advance(ui));
        let scenes: Vec<Cow<'_, _>> = self.scenes.iter().map(AnimatedScene::on_screen).collect();
        let on_screen = |pane: usize| {
            let (area, scene) = (&areas[pane], scenes[pane].as_ref());
            let camera = self.cameras.cameras[pane].panned(area.rect.min.to_vec2());
            OnScreen {
                area,
                scene,
                camera,
                focus: pointer::focus_on(area, scene, camera),
            }
        };
        let panes: Vec<OnScreen<'_>> = (0..areas.len()).map(on_screen).collect();
        let lit = self.linking.show_links(
            ui,
            &panes,
            &shown.comparison.scene.links,
            &self.cameras,
            request,
            display,
        );
        for (index, pane) in panes.iter().enumerate() {
            let marked = self
                .marked
                .iter()
                .find(|&&(other, _)| other == index)
                .map(|&(_, focus)| focus);
            paint_scene(
                ui,
                pane.area,
                pane.scene,
                pane.camera,
                display,
                Highlight {
                    focus: pane.focus.or(marked),
                    path: &[],
                },
            );
            let summary = shown.comparison.summaries[index].as_ref();
            if summary.is_some_and(|summary| summary.cases() == 0) {
                let (font, colour) = (FontId::proportional(14.0), ui.visuals().weak_text_color());
                ui.painter_at(pane.area.rect).text(
                    pane.area.rect.center(),
                    Align2::CENTER_CENTER,
                    "No case matches these filters",
                    font,
                    colour,
                );
            }
            self.inspector.show(
                pane.area.clone(),
                pane.scene,
                pane.focus,
                summary.map_or(0, ViewSummary::cases),
                &mut request.panes[index].view.filters,
            );
        }
        self.linking
            .show_above_maps(ui, &panes, &lit, request, display);
    }
}
