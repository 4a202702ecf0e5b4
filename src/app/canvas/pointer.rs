//! What the pointer is on, and the tooltip and the context menu for it.

use std::collections::BTreeSet;

use egui::{Response, Ui};
use kurbo::{Line, ParamCurveNearest, Point, Rect};

use super::camera::Camera;
use super::object_popups;
use super::paint::flatten;
use crate::analysis::ViewRequest;
use crate::app::widgets::{NodeFilter, node_filters, show_restore_button, style};
use crate::filter::Filters;
use crate::graph::{Frequency, GraphElement, NodeId, NodeKind};
use crate::scene::{IndirectPath, Scene, SceneEdge, SceneKind};
use crate::support::human::{counted, number, share};

/// The pointer counts as on an edge within this many screen points of it.
const EDGE_HIT_DISTANCE: f64 = 5.0;
/// A tooltip or a menu names at most this many of the hidden activities that a path passes.
const MAX_PASSED_ACTIVITIES: usize = 6;

#[derive(Default)]
pub(crate) struct PointerPopups {
    /// What was last right-clicked.
    menu_target: Option<GraphElement>,
}

impl PointerPopups {
    /// `cases` is the number of cases that the map is counted from.
    pub(crate) fn show(
        &mut self,
        mut area: Response,
        scene: &Scene,
        hovered: Option<GraphElement>,
        cases: u64,
        request: &mut ViewRequest,
    ) {
        if let Some(element) = hovered {
            area = area.on_hover_ui_at_pointer(|ui| show_tooltip(ui, scene, element, cases));
        }
        if area.secondary_clicked() {
            self.menu_target = hovered;
        }
        let Some(target) = self.menu_target else {
            return;
        };
        if let GraphElement::Node(node) = target
            && let Some(activity) = activity_name(scene, target)
            && scene.kind == SceneKind::ObjectMap
        {
            area.context_menu(|ui| {
                object_popups::show_activity_menu(ui, scene, node, activity, &mut request.filters)
            });
        } else if let Some(activity) = activity_name(scene, target) {
            area.context_menu(|ui| show_activity_menu(ui, activity, &mut request.filters));
        } else if let Some(indirect) = indirect_path(scene, target) {
            area.context_menu(|ui| show_passed_menu(ui, indirect, &mut request.pinned));
        }
    }
}

pub(crate) fn hovered_element(
    area: &Response,
    scene: &Scene,
    camera: Camera,
) -> Option<GraphElement> {
    let pointer = area.hover_pos().filter(|_| !area.dragged())?;
    let point = camera.to_map(pointer);
    // An event on the border of a task is the smaller of the two.
    let nodes = scene.nodes.iter().filter(|node| node.rect.contains(point));
    if let Some(node) = nodes.min_by(|a, b| a.rect.area().total_cmp(&b.rect.area())) {
        return Some(GraphElement::Node(node.id));
    }
    let labelled = scene
        .edges
        .iter()
        .find(|edge| edge.route.label.contains(point));
    let edge = labelled.or_else(|| nearest_edge(scene, point, EDGE_HIT_DISTANCE / camera.zoom))?;
    Some(GraphElement::Edge(edge.id))
}

/// Returns the centre of a node or of an edge's label, if the scene has it.
pub(crate) fn position_of(scene: &Scene, element: GraphElement) -> Option<Point> {
    Some(match element {
        GraphElement::Node(id) => scene.node(id)?.rect.center(),
        GraphElement::Edge(id) => scene.edge(id)?.route.label.center(),
    })
}

fn nearest_edge(scene: &Scene, point: Point, max_distance: f64) -> Option<&SceneEdge> {
    let surroundings = Rect::from_center_size(point, (2.0 * max_distance, 2.0 * max_distance));
    let distance_to = |edge: &SceneEdge| {
        let line = flatten(&edge.route.curve, max_distance / 4.0, surroundings);
        let squares = line
            .array_windows()
            .map(|&[from, to]| Line::new(from, to).nearest(point, 1.0).distance_sq);
        squares.fold(f64::MAX, f64::min).sqrt()
    };
    let (edge, _) = scene
        .edges
        .iter()
        .filter(|edge| edge.route.curve.bounds().overlaps(surroundings))
        .map(|edge| (edge, distance_to(edge)))
        .filter(|&(_, distance)| distance <= max_distance)
        .min_by(|(_, a), (_, b)| a.total_cmp(b))?;
    Some(edge)
}

fn show_tooltip(ui: &mut Ui, scene: &Scene, element: GraphElement, all_cases: u64) {
    let name_of = |id: NodeId| match scene.node(id).map(|node| &node.appearance) {
        Some(appearance) if appearance.name.is_empty() => appearance.title(),
        Some(appearance) => style::display_text(&appearance.name),
        None => String::new(),
    };
    let frequency = match element {
        GraphElement::Node(id) => scene.node(id).map(|node| node.frequency),
        GraphElement::Edge(id) => scene.edge(id).map(|edge| edge.frequency),
    };
    ui.set_max_width(ui.spacing().tooltip_width);
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.label(style::strong(
        Vec::from_iter(element.nodes().map(name_of)).join(" → "),
    ));
    if scene.kind == SceneKind::ObjectMap {
        ui.label(object_popups::describe(scene, element).unwrap_or_default());
    } else if let Some(Frequency {
        count,
        cases: cases @ 1..,
        ..
    }) = frequency
    {
        ui.label(format!(
            "{} in {} ({})",
            counted(count, "time"),
            counted(cases, "case"),
            share(cases, all_cases)
        ));
    }
    if let GraphElement::Node(id) = element
        && let Some(explained) = scene.node(id).and_then(|node| node.explained)
    {
        ui.label(format!("The tree explains {} of them.", number(explained)));
    }
    let deviation = match element {
        GraphElement::Node(id) => scene.node(id).and_then(|node| node.deviation.as_ref()),
        GraphElement::Edge(id) => scene.edge(id).and_then(|edge| edge.deviation.as_ref()),
    };
    if let Some(mark) = deviation {
        let texts = Vec::from_iter(mark.note.iter().chain(&mark.badges).map(String::as_str));
        ui.label(format!(
            "Cases that leave the model here: {}",
            texts.join(", ")
        ));
    }
    if let (Some(indirect), Some(frequency)) = (indirect_path(scene, element), frequency) {
        show_passed_activities(ui, indirect, frequency.count);
    }
}

/// Returns the sentence above a list of the hidden activities that a path passes.
pub(crate) fn direct_summary(direct: u64, count: u64) -> String {
    let indirect = number(count - direct);
    format!(
        "{} directly, {indirect} through hidden activities:",
        number(direct)
    )
}

fn show_passed_activities(ui: &mut Ui, indirect: &IndirectPath, count: u64) {
    ui.label(direct_summary(indirect.direct, count));
    for passed in indirect.through.iter().take(MAX_PASSED_ACTIVITIES) {
        let name = style::display_text(&passed.appearance.title());
        ui.label(format!("    {name} ({})", number(passed.count)));
    }
    if indirect.through.len() > MAX_PASSED_ACTIVITIES {
        let more = (indirect.through.len() - MAX_PASSED_ACTIVITIES) as u64;
        ui.label(format!("    and {} more", number(more)));
    }
    ui.label(style::caption("Right-click to show one of them."));
}

fn show_passed_menu(ui: &mut Ui, indirect: &IndirectPath, pinned: &mut BTreeSet<String>) {
    for passed in indirect.through.iter().take(MAX_PASSED_ACTIVITIES) {
        let name = style::display_text(&passed.appearance.title());
        if ui.button(format!("Show {name}")).clicked() {
            pinned.insert(passed.appearance.name.clone());
        }
    }
}

fn indirect_path(scene: &Scene, element: GraphElement) -> Option<&IndirectPath> {
    match element {
        GraphElement::Edge(id) => scene.edge(id)?.indirect.as_deref(),
        GraphElement::Node(_) => None,
    }
}

/// Returns `None` unless the element is an activity of a log.
fn activity_name(scene: &Scene, element: GraphElement) -> Option<&str> {
    let GraphElement::Node(id) = element else {
        return None;
    };
    let appearance = &scene.node(id)?.appearance;
    (appearance.kind == NodeKind::Activity).then_some(&appearance.name)
}

fn show_activity_menu(ui: &mut Ui, activity: &str, filters: &mut Filters) {
    ui.label(style::strong(style::display_text(activity)));
    for NodeFilter {
        explanation,
        filter,
    } in node_filters(filters, activity)
    {
        if ui
            .selectable_label(filters.contains(&filter), explanation)
            .clicked()
        {
            filters.toggle(filter);
        }
    }
    show_restore_button(ui, activity, filters);
}
