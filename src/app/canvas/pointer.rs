//! What the pointer is on, and what the window tells of it.

use egui::Ui;
use kurbo::{Line, ParamCurveNearest, Point, Rect};

use super::paint::flatten;
use crate::app::filters::ACTIVITY_FILTERS;
use crate::app::style;
use crate::filter::Filters;
use crate::graph::{Frequency, NodeId};
use crate::scene::shapes::Focus;
use crate::scene::{EdgeMark, NodeKind, Scene};
use crate::support::human::{counted, printable, share};

/// `reach` is how close to an edge counts as on it, in the map's points.
pub(super) fn focus_at(scene: &Scene, point: Point, reach: f64) -> Option<Focus> {
    if let Some(node) = scene.nodes.iter().find(|node| node.rect.contains(point)) {
        return Some(Focus::Node(node.id));
    }
    let around = Rect::from_center_size(point, (2.0 * reach, 2.0 * reach));
    let distance = |edge: &EdgeMark| {
        let line = flatten(&edge.route.curve, reach / 4.0, around);
        line.windows(2)
            .map(|ends| Line::new(ends[0], ends[1]).nearest(point, 1.0).distance_sq)
            .fold(f64::MAX, f64::min)
            .sqrt()
    };
    let near =
        scene.edges.iter().filter(|edge| edge.route.curve.bounds().overlaps(around)).map(|edge| (distance(edge), edge));
    let nearest =
        || near.filter(|&(distance, _)| distance <= reach).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, edge)| edge);
    let edge = scene.edges.iter().find(|edge| edge.route.label.contains(point)).or_else(nearest)?;
    Some(Focus::Edge(edge.ends.0, edge.ends.1))
}

pub(super) fn tooltip(ui: &mut Ui, scene: &Scene, focus: Focus, all_cases: u64) {
    let name =
        |id: NodeId| scene.node_index(id).map(|index| printable(&scene.nodes[index].face.name)).unwrap_or_default();
    let (title, frequency) = match focus {
        Focus::Node(id) => (name(id), scene.node_index(id).map(|index| scene.nodes[index].frequency)),
        Focus::Edge(from, to) => {
            let edge = scene.edges.iter().find(|edge| edge.ends == (from, to));
            (format!("{} → {}", name(from), name(to)), edge.map(|edge| edge.frequency))
        }
    };
    ui.set_max_width(ui.spacing().tooltip_width);
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.label(style::strong(title));
    if let Some(Frequency { count, cases }) = frequency.filter(|frequency| frequency.cases > 0) {
        ui.label(format!("{} in {} ({})", counted(count, "time"), counted(cases, "case"), share(cases, all_cases)));
    }
}

/// The name of the activity that is in focus, if one is.
pub(super) fn activity(scene: &Scene, focus: Option<Focus>) -> Option<String> {
    let Some(Focus::Node(id)) = focus else { return None };
    let face = &scene.nodes[scene.node_index(id)?].face;
    (face.kind == NodeKind::Activity).then(|| face.name.clone())
}

pub(super) fn activity_menu(ui: &mut Ui, activity: &str, filters: &mut Filters) {
    ui.label(style::strong(printable(activity)));
    for choice in ACTIVITY_FILTERS {
        let filter = (choice.of)(activity.to_owned());
        if ui.selectable_label(filters.0.contains(&filter), choice.explanation).clicked() {
            filters.toggle(filter);
        }
    }
}
