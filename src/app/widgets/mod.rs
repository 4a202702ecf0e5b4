//! Small controls that several panels share.

pub(crate) mod bar_plot;
pub(crate) mod bidi;
pub(crate) mod path_field;
pub(crate) mod style;

use egui::accesskit::Role;
use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Button, Color32, FontId, Id, LayerId, Order, Rect, Response, Sense, Stroke, StrokeKind,
    TextStyle, Ui, WidgetInfo, pos2, vec2,
};

use self::style::ROW_HEIGHT;
use crate::support::human::share;

/// A name with its share of the cases, over a bar of that length.
pub(crate) struct ShareRow<'a> {
    pub(crate) name: &'a str,
    pub(crate) cases: u64,
    pub(crate) all_cases: u64,
}

impl ShareRow<'_> {
    pub(crate) fn label(&self, ui: &mut Ui) -> Response {
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Label, true, self.name));
        self.paint(ui, rect);
        response
    }

    /// The whole row is the box's click target.
    pub(crate) fn checkbox(
        &self,
        ui: &mut Ui,
        is_checked: bool,
        accessible_name: &str,
    ) -> Response {
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::click());
        response.widget_info(|| {
            WidgetInfo::selected(Role::CheckBox, true, is_checked, accessible_name)
        });
        let (painter, visuals) = (ui.painter(), ui.visuals());
        let square =
            Rect::from_center_size(pos2(rect.left() + 9.0, rect.center().y), vec2(15.0, 15.0));
        let is_active = is_checked || response.hovered() || response.has_focus();
        let border = Stroke::new(
            1.2,
            if is_active {
                style::accent(ui)
            } else {
                visuals.weak_text_color().gamma_multiply(0.7)
            },
        );
        let fill = if is_checked {
            style::accent(ui)
        } else {
            visuals.extreme_bg_color
        };
        painter.rect(square, 3.0, fill, border, StrokeKind::Inside);
        if is_checked {
            let tick =
                [(-3.5, 0.0), (-1.0, 2.8), (3.8, -3.0)].map(|(x, y)| square.center() + vec2(x, y));
            painter.line(tick.to_vec(), Stroke::new(1.8, visuals.extreme_bg_color));
        }
        if response.has_focus() {
            painter.rect_stroke(rect, 4.0, visuals.selection.stroke, StrokeKind::Inside);
        }
        self.paint(ui, rect.with_min_x(rect.left() + 22.0));
        response
    }

    fn paint(&self, ui: &Ui, rect: Rect) {
        let (painter, visuals) = (ui.painter(), ui.visuals());
        let length = rect.width() * self.cases as f32 / self.all_cases.max(1) as f32;
        painter.rect_filled(
            rect.with_max_x(rect.left() + length.max(2.0))
                .shrink2(vec2(0.0, 2.0)),
            3.0,
            visuals.selection.bg_fill,
        );
        let small = TextStyle::Small.resolve(ui.style());
        let figure = painter.text(
            rect.right_center() - vec2(4.0, 0.0),
            Align2::RIGHT_CENTER,
            share(self.cases, self.all_cases),
            small,
            visuals.weak_text_color(),
        );
        let mut job = LayoutJob::simple_singleline(
            style::display_text(self.name),
            FontId::proportional(13.0),
            visuals.text_color(),
        );
        job.wrap = TextWrapping::truncate_at_width(figure.left() - rect.left() - 12.0);
        let name = painter.layout_job(job);
        painter.galley(
            rect.left_center() + vec2(6.0, -name.size().y / 2.0),
            name,
            Color32::PLACEHOLDER,
        );
    }
}

/// The one thing that a dialog or an empty state most wants done.
pub(crate) fn primary_button(ui: &Ui, text: &str) -> Button<'static> {
    Button::new(style::strong(text).color(ui.visuals().extreme_bg_color))
        .fill(style::accent(ui))
        .min_size(vec2(88.0, 28.0))
}

/// A dialog's row of buttons. `outcome` is `None` while its form is incomplete. Cancel gives `Some(None)`.
pub(crate) fn confirm<T>(
    ui: &mut Ui,
    verb: &str,
    is_entered: bool,
    outcome: Option<T>,
) -> Option<Option<T>> {
    let buttons = |ui: &mut Ui| {
        let is_confirmed = ui
            .add_enabled(outcome.is_some(), primary_button(ui, verb))
            .clicked();
        let is_cancelled = ui
            .add(Button::new("Cancel").min_size(vec2(88.0, 28.0)))
            .clicked();
        if is_cancelled {
            Some(None)
        } else {
            outcome.filter(|_| is_confirmed || is_entered).map(Some)
        }
    };
    ui.allocate_ui_with_layout(
        vec2(ui.available_width(), 28.0),
        egui::Layout::right_to_left(egui::Align::Center),
        buttons,
    )
    .inner
}

/// Buttons of which one is on, each with its name and a hint. Returns the one that was clicked.
pub(crate) fn segmented_control<T: Copy + PartialEq>(
    ui: &mut Ui,
    current: T,
    choices: &[(T, &str, &str)],
) -> Option<T> {
    let buttons = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        choices.iter().fold(None, |chosen, &(value, name, hint)| {
            ui.selectable_label(value == current, name)
                .on_hover_text(hint)
                .clicked()
                .then_some(value)
                .or(chosen)
        })
    };
    let border = ui.visuals().widgets.noninteractive.bg_stroke;
    egui::Frame::new()
        .fill(ui.visuals().extreme_bg_color)
        .stroke(border)
        .corner_radius(6)
        .show(ui, buttons)
        .inner
}

/// Says whether it was clicked. `what` is what it plays.
pub(crate) fn play_button(ui: &mut Ui, is_playing: bool, what: &str) -> bool {
    let name = format!("{} {what}", if is_playing { "Pause" } else { "Play" });
    let button = ui
        .add(primary_button(ui, "").min_size(vec2(34.0, ROW_HEIGHT)))
        .accessible_name(name.as_str())
        .on_hover_text(name);
    let (centre, ink) = (button.rect.center(), ui.visuals().extreme_bg_color);
    if is_playing {
        ui.painter().extend([-3.0, 3.0].map(|x| {
            egui::Shape::rect_filled(
                Rect::from_center_size(centre + vec2(x, 0.0), vec2(3.5, 11.0)),
                0.5,
                ink,
            )
        }));
    } else {
        let corners = [(-4.0, -6.0), (6.0, 0.0), (-4.0, 6.0)].map(|(x, y)| centre + vec2(x, y));
        ui.painter().add(egui::Shape::convex_polygon(
            corners.into(),
            ink,
            Stroke::NONE,
        ));
    }
    button.clicked()
}

/// Over the top or the bottom left of `rect`.
pub(crate) fn in_corner(
    ui: &mut Ui,
    rect: Rect,
    align: egui::Align,
    content: impl FnOnce(&mut Ui),
) {
    content(
        &mut ui.new_child(
            egui::UiBuilder::new()
                .max_rect(rect.shrink(12.0))
                .layout(egui::Layout::left_to_right(align)),
        ),
    );
}

/// It comes after a moment, so that work which takes a frame or two does not flicker.
pub(crate) fn updating(ui: &mut Ui, is_working: bool) {
    if ui
        .ctx()
        .animate_bool_with_time(ui.scope_id().with("working"), is_working, 0.4)
        > 0.4
        && is_working
    {
        ui.label(style::caption("Updating…"));
    }
}

/// A heading, a line of advice and whatever can be done, in the middle of `ui`.
pub(crate) fn empty_state<T>(
    ui: &mut Ui,
    title: &str,
    advice: &str,
    actions: impl FnOnce(&mut Ui) -> T,
) -> T {
    let content = |ui: &mut Ui| {
        ui.add_space(ui.available_height() * 0.35);
        ui.label(style::title(title));
        ui.label(egui::RichText::new(advice).weak());
        ui.add_space(8.0);
        actions(ui)
    };
    ui.vertical_centered(content).inner
}

/// Shown over everything while a file is dragged above the window.
pub(crate) fn drop_hint(ctx: &egui::Context) {
    if ctx.input(|input| !input.raw.hovered_files.is_empty()) {
        let painter = ctx.layer_painter(LayerId::new(Order::Foreground, Id::unique("drop hint")));
        painter.rect_filled(ctx.content_rect(), 0.0, Color32::from_black_alpha(170));
        painter.text(
            ctx.content_rect().center(),
            Align2::CENTER_CENTER,
            "Drop a file to open it, or several to compare them",
            FontId::proportional(24.0),
            Color32::WHITE,
        );
    }
}

/// Marks whichever control has the focus, for as long as it is the keyboard that moves it.
pub(crate) fn focus_ring(ui: &Ui) {
    let (ctx, id) = (ui.ctx(), egui::Id::unique("focus ring"));
    let (is_tabbed, is_clicked) = ctx.input(|input| {
        (
            input.key_pressed(egui::Key::Tab),
            input.pointer.any_pressed(),
        )
    });
    let is_on = !is_clicked && (is_tabbed || ctx.data(|data| data.get_temp(id)).unwrap_or(false));
    ctx.data_mut(|data| data.insert_temp(id, is_on));
    let focused = ctx
        .memory(|memory| memory.focused().filter(|_| is_on))
        .and_then(|focused| ctx.read_response(focused));
    if let Some(control) = focused.filter(|control| control.interact_rect.is_positive()) {
        let stroke = egui::Stroke::new(2.0, style::accent(ui));
        let painter = ctx.layer_painter(egui::LayerId::new(egui::Order::Tooltip, id));
        painter.rect_stroke(
            control.interact_rect.expand(1.0),
            5.0,
            stroke,
            egui::StrokeKind::Middle,
        );
    }
}
