//! The buttons on the map that collapse and expand sub-processes.

use egui::accesskit::Role;
use egui::{CursorIcon, Rect, Sense, Ui, Vec2, WidgetInfo};

use super::pane_frame::PaneFrame;
use crate::analysis::LayoutOptions;
use crate::graph::NodeId;

/// A button is this many screen points wide, however small its marker is drawn.
const BUTTON_SIZE: f32 = 20.0;

/// Returns the sub-process whose button was clicked.
pub(super) fn show_buttons(
    ui: &Ui,
    frame: &PaneFrame<'_>,
    layout: &mut LayoutOptions,
) -> Option<NodeId> {
    let mut clicked = None;
    for node in &frame.scene.nodes {
        let Some(centre) = node.sub_process_switch() else {
            continue;
        };
        let rect = Rect::from_center_size(frame.camera.to_screen(centre), Vec2::splat(BUTTON_SIZE));
        if !frame.area.rect.contains(rect.center()) {
            continue;
        }
        let id = &node.appearance.id;
        let verb = if layout.collapsed.contains(id) {
            "Expand"
        } else {
            "Collapse"
        };
        let name = format!("{verb} {}", node.appearance.title());
        let button = ui.interact(
            rect,
            frame.area.id.with(("sub-process", node.id)),
            Sense::click(),
        );
        button.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));
        if button
            .on_hover_cursor(CursorIcon::PointingHand)
            .on_hover_text(verb)
            .clicked()
        {
            if !layout.collapsed.remove(id) {
                layout.collapsed.insert(id.clone());
            }
            clicked = Some(node.id);
        }
    }
    clicked
}
