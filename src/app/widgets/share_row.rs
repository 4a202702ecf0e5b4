//! A row of a list that shows a name over a bar as long as its share.

use egui::accesskit::Role;
use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Color32, FontId, Rect, Response, Sense, Stroke, StrokeKind, TextStyle, Ui, WidgetInfo,
    pos2, vec2,
};

use super::style::{self, ROW_HEIGHT};
use crate::support::human::{counted, share};

pub(crate) struct ShareRow<'a> {
    pub(crate) name: &'a str,
    pub(crate) count: u64,
    pub(crate) total: u64,
}

impl ShareRow<'_> {
    pub(crate) fn label(&self, ui: &mut Ui) -> Response {
        self.show(ui, Sense::hover(), Role::Label)
    }

    pub(crate) fn button(&self, ui: &mut Ui) -> Response {
        self.show(ui, Sense::click(), Role::Button)
    }

    fn show(&self, ui: &mut Ui, sense: Sense, role: Role) -> Response {
        let size = vec2(ui.available_width(), ROW_HEIGHT);
        let (rect, response) = ui.allocate_exact_size(size, sense);
        response.widget_info(|| WidgetInfo::labeled(role, true, self.name));
        self.paint(ui, rect);
        response
    }

    /// Shows the row behind a check box. A click anywhere on the row counts.
    pub(crate) fn checkbox(
        &self,
        ui: &mut Ui,
        is_checked: bool,
        accessible_name: &str,
    ) -> Response {
        let size = vec2(ui.available_width(), ROW_HEIGHT);
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        response.widget_info(|| {
            WidgetInfo::selected(Role::CheckBox, true, is_checked, accessible_name)
        });
        let painter = ui.painter();
        let visuals = ui.visuals();
        let square =
            Rect::from_center_size(pos2(rect.left() + 9.0, rect.center().y), vec2(15.0, 15.0));
        let is_active = is_checked || response.hovered() || response.has_focus();
        let border = if is_active {
            style::accent(ui)
        } else {
            visuals.weak_text_color().gamma_multiply(0.7)
        };
        let fill = if is_checked {
            style::accent(ui)
        } else {
            visuals.extreme_bg_color
        };
        painter.rect(
            square,
            3.0,
            fill,
            Stroke::new(1.2, border),
            StrokeKind::Inside,
        );
        if is_checked {
            let tick = [vec2(-3.5, 0.0), vec2(-1.0, 2.8), vec2(3.8, -3.0)]
                .map(|offset| square.center() + offset);
            painter.line(tick.to_vec(), Stroke::new(1.8, visuals.extreme_bg_color));
        }
        if response.has_focus() {
            painter.rect_stroke(rect, 4.0, visuals.selection.stroke, StrokeKind::Inside);
        }
        self.paint(ui, rect.with_min_x(rect.left() + 22.0));
        response
    }

    /// Returns a tooltip for a row that counts cases or objects, which has the whole name.
    pub(crate) fn tooltip(&self, noun: &str) -> String {
        format!(
            "{}\nin {}",
            style::display_text(self.name),
            counted(self.count, noun)
        )
    }

    fn paint(&self, ui: &Ui, rect: Rect) {
        let painter = ui.painter();
        let visuals = ui.visuals();
        let length = rect.width() * self.count as f32 / self.total.max(1) as f32;
        let min_length = if self.count > 0 { 2.0 } else { 0.0 };
        let bar = rect
            .with_max_x(rect.left() + length.max(min_length))
            .shrink2(vec2(0.0, 2.0));
        painter.rect_filled(bar, 3.0, visuals.selection.bg_fill);
        let percentage = painter.text(
            rect.right_center() - vec2(4.0, 0.0),
            Align2::RIGHT_CENTER,
            share(self.count, self.total),
            TextStyle::Small.resolve(ui.style()),
            visuals.weak_text_color(),
        );
        let mut job = LayoutJob::simple_singleline(
            style::display_text(self.name),
            FontId::proportional(13.0),
            if self.count > 0 {
                visuals.text_color()
            } else {
                visuals.weak_text_color()
            },
        );
        job.wrap = TextWrapping::truncate_at_width(percentage.left() - rect.left() - 12.0);
        let name = painter.layout_job(job);
        let corner = rect.left_center() + vec2(6.0, -name.size().y / 2.0);
        painter.galley(corner, name, Color32::PLACEHOLDER);
    }
}
