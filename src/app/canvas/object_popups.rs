//! The tooltip and the context menu on the map of an object-centric log.

use egui::Ui;

use crate::app::widgets::{OBJECT_FILTERS, show_restore_button, style};
use crate::filter::{Filter, Filters};
use crate::graph::{Frequency, GraphElement, NodeId};
use crate::scene::Scene;
use crate::support::human::{counted, number, share};

/// Says how often a node or an edge occurs.
pub(super) fn describe(scene: &Scene, element: GraphElement) -> Option<String> {
    match element {
        GraphElement::Node(id) => {
            let node = scene.node(id)?;
            let noun = if node.appearance.object_type.is_some() {
                "object"
            } else {
                "event"
            };
            Some(counted(node.frequency.count, noun))
        }
        GraphElement::Edge(id) => {
            let Frequency { count, cases, .. } = scene.edge(id)?.frequency;
            let mut types = scene.object_types();
            let (type_style, all) = types.find(|(known, _)| Some(known.id) == id.object_type)?;
            Some(format!(
                "{}: {}, by {} of {} ({})",
                style::display_text(&type_style.title()),
                counted(count, "time"),
                number(cases),
                counted(all, "object"),
                share(cases, all)
            ))
        }
    }
}

/// Offers the filters on each type that has a path to the activity.
pub(super) fn show_activity_menu(
    ui: &mut Ui,
    scene: &Scene,
    node: NodeId,
    activity: &str,
    filters: &mut Filters,
) {
    ui.label(style::strong(style::display_text(activity)));
    for (type_style, _) in scene.object_types() {
        let mut edges = scene.edges.iter();
        if !edges.any(|edge| edge.id.to == node && edge.id.object_type == Some(type_style.id)) {
            continue;
        }
        for (choice, word) in OBJECT_FILTERS.iter().zip(["with", "without"]) {
            let condition = filters.on_object_map((choice.filter_for)(activity.to_owned()));
            let is_on = filters.conditions_on(&type_style.name).contains(&condition);
            let title = format!(
                "Keep {} {word} this activity",
                style::display_text(&type_style.title())
            );
            if ui.selectable_label(is_on, title).clicked() {
                filters.toggle_on_objects(&type_style.name, condition);
            }
        }
    }
    let drop = Filter::Drop {
        activity: activity.to_owned(),
    };
    if ui
        .button("Drop this activity from the objects of all types")
        .clicked()
    {
        filters.toggle(drop);
    }
    show_restore_button(ui, activity, filters);
}
