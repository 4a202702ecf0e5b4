//! What the pointer is on, and what the window tells of it.

use egui::{Response, Ui};
use kurbo::{Line, ParamCurveNearest, Point, Rect};

use super::Camera;
use super::paint::flatten;
use crate::app::panels::filters::ACTIVITY_FILTERS;
use crate::app::widgets::style;
use crate::filter::Filters;
use crate::graph::{EdgeId, Frequency, GraphElement, NodeId, NodeKind};
use crate::scene::{Scene, SceneEdge};
use crate::support::human::{counted, share};

/// How close to an edge counts as on it, in screen points.
const EDGE_REACH: f64 = 5.0;

/// The tooltip and the context menu of a map.
#[derive(Default)]
pub(crate) struct PointerPopups {
    menu_activity: Option<String>,
}

impl PointerPopups {
    /// `cases` is the number that the map is drawn from.
    pub(crate) fn show(
        &mut self,
        mut area: Response,
        scene: &Scene,
        focus: Option<GraphElement>,
        cases: u64,
        filters: &mut Filters,
    ) {
        if let Some(focus) = focus {
            area = area.on_hover_ui_at_pointer(|ui| tooltip(ui, scene, focus, cases));
        }
        if area.secondary_clicked() {
            self.menu_activity = activity(scene, focus);
        }
        if let Some(activity) = &self.menu_activity {
            area.context_menu(|ui| activity_menu(ui, activity, filters));
        }
    }
}

pub(crate) fn focus_on(area: &Response, scene: &Scene, camera: Camera) -> Option<GraphElement> {
    let pointer = area.hover_pos().filter(|_| !area.dragged())?;
    focus_at(scene, camera.to_map(pointer), EDGE_REACH / camera.zoom)
}

/// `None` if the scene lacks it.
pub(crate) fn place_of(scene: &Scene, focus: GraphElement) -> Option<Point> {
    match focus {
        GraphElement::Node(id) => Some(scene.nodes[scene.node_index(id)?].rect.center()),
        GraphElement::Edge(EdgeId { from, to }) => scene
            .edges
            .iter()
            .find(|edge| edge.id == EdgeId { from, to })
            .map(|edge| edge.route.label.center()),
    }
}

/// `reach` is how close to an edge counts as on it, in the map's points.
fn focus_at(scene: &Scene, point: Point, reach: f64) -> Option<GraphElement> {
    if let Some(node) = scene.nodes.iter().find(|node| node.rect.contains(point)) {
        return Some(GraphElement::Node(node.id));
    }
    let around = Rect::from_center_size(point, (2.0 * reach, 2.0 * reach));
    let distance = |edge: &SceneEdge| {
        let line = flatten(&edge.route.curve, reach / 4.0, around);
        line.windows(2)
            .map(|ends| Line::new(ends[0], ends[1]).nearest(point, 1.0).distance_sq)
            .fold(f64::MAX, f64::min)
            .sqrt()
    };
    let near = scene
        .edges
        .iter()
        .filter(|edge| edge.route.curve.bounds().overlaps(around))
        .map(|edge| (distance(edge), edge));
    let nearest = || {
        near.filter(|&(distance, _)| distance <= reach)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, edge)| edge)
    };
    let edge = scene
        .edges
        .iter()
        .find(|edge| edge.route.label.contains(point))
        .or_else(nearest)?;
    Some(GraphElement::Edge(edge.id))
}

fn tooltip(ui: &mut Ui, scene: &Scene, focus: GraphElement, all_cases: u64) {
    let name = |id: NodeId| {
        scene
            .node_index(id)
            .map(|index| &scene.nodes[index].appearance)
            .map(|appearance| {
                if appearance.name.is_empty() {
                    appearance.title()
                } else {
                    style::display_text(&appearance.name)
                }
            })
            .unwrap_or_default()
    };
    let (title, frequency) = match focus {
        GraphElement::Node(id) => (
            name(id),
            scene
                .node_index(id)
                .map(|index| scene.nodes[index].frequency),
        ),
        GraphElement::Edge(EdgeId { from, to }) => {
            let edge = scene
                .edges
                .iter()
                .find(|edge| edge.id == EdgeId { from, to });
            (
                format!("{} → {}", name(from), name(to)),
                edge.map(|edge| edge.frequency),
            )
        }
    };
    ui.set_max_width(ui.spacing().tooltip_width);
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.label(style::strong(title));
    if let Some(Frequency { count, cases, .. }) = frequency.filter(|frequency| frequency.cases > 0)
    {
        ui.label(format!(
            "{} in {} ({})",
            counted(count, "time"),
            counted(cases, "case"),
            share(cases, all_cases)
        ));
    }
}

/// The name of the activity that is in focus, if one is.
fn activity(scene: &Scene, focus: Option<GraphElement>) -> Option<String> {
    let Some(GraphElement::Node(id)) = focus else {
        return None;
    };
    let appearance = &scene.nodes[scene.node_index(id)?].appearance;
    (appearance.kind == NodeKind::Activity).then(|| appearance.name.clone())
}

fn activity_menu(ui: &mut Ui, activity: &str, filters: &mut Filters) {
    ui.label(style::strong(style::display_text(activity)));
    for choice in ACTIVITY_FILTERS {
        let filter = (choice.of)(activity.to_owned());
        if ui
            .selectable_label(filters.contains(&filter), choice.explanation)
            .clicked()
        {
            filters.toggle(filter);
        }
    }
}
