//! The chips that switch object types on and off. They are also the legend of the colours.

use std::collections::BTreeSet;

use egui::accesskit::Role;
use egui::{
    Color32, FontId, Response, ScrollArea, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2,
};
use kurbo::Point;

use crate::analysis::Document;
use crate::analysis::document::objects::{ObjectSummary, TypeSummary};
use crate::app::canvas::{Camera, paint};
use crate::app::state::DisplayOptions;
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::log::objects::ObjectTypeRole;
use crate::mining::objects::{ObjectFacets, TypeFacets};
use crate::scene::TypeStyle;
use crate::support::human::{counted, number, share};

// These sizes are in points.
const PADDING: f32 = 7.0;
const GAP: f32 = 5.0;
const CORNER_RADIUS: f32 = 12.0;
/// More rows of chips than this scroll.
const MAX_ROWS: f32 = 3.5;

/// `chosen` is `None` while the main types are drawn.
pub(super) fn show(
    ui: &mut Ui,
    document: &Document,
    facets: &ObjectFacets,
    summary: Option<&ObjectSummary>,
    chosen: &mut Option<BTreeSet<String>>,
    display: DisplayOptions,
) {
    let main_types = facets
        .types
        .iter()
        .filter(|known| known.role == ObjectTypeRole::Main);
    let main_names = BTreeSet::from_iter(main_types.map(|known| known.name.clone()));
    let mut names = chosen.clone().unwrap_or_else(|| main_names.clone());
    let chips = |ui: &mut Ui| {
        ui.spacing_mut().item_spacing = vec2(GAP, GAP);
        let summaries = summary.map_or(&[][..], |summary| &summary.types);
        for object_type in &facets.types {
            let Some(type_style) = document.appearances.type_style(object_type.id) else {
                continue;
            };
            let chip = TypeChip {
                object_type,
                type_style,
                summary: summaries
                    .iter()
                    .find(|summary| summary.id == object_type.id),
                is_on: names.contains(&object_type.name),
            };
            let is_clicked = chip.show(ui, display).clicked();
            if is_clicked && chip.is_on {
                names.remove(&object_type.name);
            } else if is_clicked {
                names.insert(object_type.name.clone());
            }
        }
    };
    let area = ScrollArea::vertical().max_height(MAX_ROWS * (ROW_HEIGHT + GAP));
    area.min_scrolled_height(MAX_ROWS * (ROW_HEIGHT + GAP))
        .show(ui, |ui| ui.horizontal_wrapped(chips));
    if names != *chosen.as_ref().unwrap_or(&main_names) {
        *chosen = (names != main_names).then_some(names);
    }
}

struct TypeChip<'a> {
    object_type: &'a TypeFacets,
    type_style: &'a TypeStyle,
    /// There is none until the first map is drawn.
    summary: Option<&'a TypeSummary>,
    is_on: bool,
}

impl TypeChip<'_> {
    fn show(&self, ui: &mut Ui, display: DisplayOptions) -> Response {
        let palette = display.palette();
        let colour = palette.object_type(self.type_style.id);
        let visuals = ui.visuals().clone();
        let text_colour = if self.is_on {
            visuals.text_color()
        } else {
            visuals.weak_text_color()
        };
        let title = style::display_text(&self.type_style.title());
        let text = ui
            .painter()
            .layout_no_wrap(title, FontId::proportional(13.5), text_colour);
        let badge_width = self.type_style.badge.width as f32;
        let size = vec2(
            badge_width + GAP + text.size().x + 2.0 * PADDING,
            ROW_HEIGHT,
        );
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        let name = format!("Object type {}", self.object_type.name);
        response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, self.is_on, &name));

        let mut painter = ui.painter().clone();
        let is_active = response.hovered() || response.has_focus();
        let fill = match (self.is_on, is_active) {
            (true, _) => colour.gamma_multiply(if is_active { 0.26 } else { 0.16 }),
            (false, true) => visuals.widgets.hovered.bg_fill,
            (false, false) => Color32::TRANSPARENT,
        };
        let border = if self.is_on {
            Stroke::new(1.5, colour)
        } else {
            visuals.widgets.noninteractive.bg_stroke
        };
        painter.rect(rect, CORNER_RADIUS, fill, border, StrokeKind::Inside);
        let badge_left = rect.left_center() + vec2(PADDING, 0.0);
        painter.galley(
            badge_left + vec2(badge_width + GAP, -text.size().y / 2.0),
            text,
            text_colour,
        );
        if !self.is_on {
            painter.multiply_opacity(0.4);
        }
        let badge = self.type_style.badge_shapes(Point::ZERO, palette);
        paint::paint_shapes(
            &painter,
            &badge,
            Camera::IDENTITY.panned(badge_left.to_vec2()),
        );
        response.on_hover_ui(|ui| self.show_tooltip(ui))
    }

    fn show_tooltip(&self, ui: &mut Ui) {
        ui.set_max_width(ui.spacing().tooltip_width);
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.label(style::strong(style::display_text(&self.object_type.name)));
        if let Some(summary) = self.summary {
            ui.label(format!(
                "{} of {}",
                number(summary.objects),
                counted(summary.all_objects, "object")
            ));
            if let Some(paths) = summary.paths {
                ui.label(format!(
                    "{} of {}, {} of transitions",
                    number(paths.shown as u64),
                    counted(paths.all as u64, "path"),
                    share(paths.shown_count, paths.all_count)
                ));
            }
        }
        if self.object_type.role == ObjectTypeRole::Shared {
            ui.label("Each of these objects is shared by many runs of the process, so its paths jump between those.");
        }
        ui.label(style::caption(if self.is_on {
            "Click to take it off the map."
        } else {
            "Click to put it on the map."
        }));
    }
}
