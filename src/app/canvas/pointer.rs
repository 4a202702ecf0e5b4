//! What the pointer is on, and the tooltip and the context menu for it.

use egui::{Response, Ui};
use kurbo::{Line, ParamCurveNearest, Point, Rect};

use super::camera::Camera;
use super::paint::flatten;
use crate::app::widgets::{ACTIVITY_FILTERS, style};
use crate::filter::Filters;
use crate::graph::{Frequency, GraphElement, NodeId, NodeKind};
use crate::scene::{Scene, SceneEdge};
use crate::support::human::{counted, share};

/// The pointer counts as on an edge within this many screen points of it.
const EDGE_HIT_DISTANCE: f64 = 5.0;

#[derive(Default)]
pub(crate) struct PointerPopups {
    /// The activity that was last right-clicked.
    menu_activity: Option<String>,
}

impl PointerPopups {
    /// `cases` is the number of cases that the map is counted from.
    pub(crate) fn show(
        &mut self,
        mut area: Response,
        scene: &Scene,
        hovered: Option<GraphElement>,
        cases: u64,
        filters: &mut Filters,
    ) {
        if let Some(element) = hovered {
            area = area.on_hover_ui_at_pointer(|ui| show_tooltip(ui, scene, element, cases));
        }
        if area.secondary_clicked() {
            self.menu_activity = hovered.and_then(|element| activity_name(scene, element));
        }
        if let Some(activity) = &self.menu_activity {
            area.context_menu(|ui| show_activity_menu(ui, activity, filters));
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
    if let Some(node) = scene.nodes.iter().find(|node| node.rect.contains(point)) {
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
    if let Some(Frequency {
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
}

/// Returns `None` unless the element is an activity of a log.
fn activity_name(scene: &Scene, element: GraphElement) -> Option<String> {
    let GraphElement::Node(id) = element else {
        return None;
    };
    let appearance = &scene.node(id)?.appearance;
    (appearance.kind == NodeKind::Activity).then(|| appearance.name.clone())
}

fn show_activity_menu(ui: &mut Ui, activity: &str, filters: &mut Filters) {
    ui.label(style::strong(style::display_text(activity)));
    for choice in ACTIVITY_FILTERS {
        let filter = (choice.filter_for)(activity.to_owned());
        if ui
            .selectable_label(filters.contains(&filter), choice.explanation)
            .clicked()
        {
            filters.toggle(filter);
        }
    }
}
