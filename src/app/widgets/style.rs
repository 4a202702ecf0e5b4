//! The colours, fonts and frames of everything around the map.

use std::sync::Arc;

use egui::{
    Color32, CornerRadius, FontDefinitions, FontId, Frame, Margin, RichText, Shadow, Stroke, Style,
    TextEdit, TextStyle, Ui, vec2,
};

use super::bidi::in_visual_order;
use crate::scene::fallback_font::any_installed_font;
use crate::scene::text::{FontWeight, with_bundled_font};
use crate::scene::theme::{Theme, rgb};
use crate::support::human::printable;

pub(crate) const ROW_HEIGHT: f32 = 24.0;
pub(crate) const RIGHT_PANEL_WIDTH: f32 = 292.0;
const BODY_SIZE: f32 = 13.5;

struct WindowColours {
    panel: Color32,
    line: Color32,
    control: Color32,
    hovered: Color32,
    empty_box: Color32,
    accent: Color32,
    selected: Color32,
    error: Color32,
    warning: Color32,
}

const LIGHT: WindowColours = WindowColours {
    panel: rgb(0xf6f7f9),
    line: rgb(0xd9dee5),
    control: rgb(0xe7ebf0),
    hovered: rgb(0xdae1ea),
    empty_box: rgb(0xdae1ea),
    accent: rgb(0x1c5fb0),
    selected: rgb(0xd5e5f8),
    error: rgb(0xb3261e),
    warning: rgb(0x945200),
};

const DARK: WindowColours = WindowColours {
    panel: rgb(0x1c212a),
    line: rgb(0x333b48),
    control: rgb(0x2c3440),
    hovered: rgb(0x3a4453),
    empty_box: rgb(0x4a5668),
    accent: rgb(0x8cbef5),
    selected: rgb(0x25436a),
    error: rgb(0xff9a90),
    warning: rgb(0xf2b866),
};

pub(crate) fn install(ctx: &egui::Context) {
    ctx.set_fonts(with_bundled_font(FontDefinitions::default()));
    ctx.add_font_provider(Arc::new(any_installed_font));
    ctx.options_mut(|options| options.fallback_theme = egui::Theme::Light);
    ctx.style_mut_of(egui::Theme::Light, |style| {
        apply_colours(style, &LIGHT, Theme::Light)
    });
    ctx.style_mut_of(egui::Theme::Dark, |style| {
        apply_colours(style, &DARK, Theme::Dark)
    });
}

fn apply_colours(style: &mut Style, colours: &WindowColours, theme: Theme) {
    let palette = theme.palette();
    for (text_style, size) in [
        (TextStyle::Body, BODY_SIZE),
        (TextStyle::Button, BODY_SIZE),
        (TextStyle::Small, 12.0),
    ] {
        style
            .text_styles
            .insert(text_style, FontId::proportional(size));
    }
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.3;

    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(8.0, 6.0);
    spacing.button_padding = vec2(9.0, 3.0);
    spacing.interact_size.y = ROW_HEIGHT;
    spacing.window_margin = Margin::same(18);
    spacing.menu_margin = Margin::same(8);
    spacing.slider_rail_height = 5.0;
    spacing.combo_height = 360.0;
    spacing.tooltip_width = 420.0;

    let visuals = &mut style.visuals;
    visuals.panel_fill = colours.panel;
    visuals.window_fill = if visuals.dark_mode {
        colours.panel
    } else {
        palette.background
    };
    visuals.window_stroke = Stroke::new(1.0, colours.line);
    visuals.extreme_bg_color = palette.background;
    visuals.text_edit_bg_color = Some(colours.control.lerp_to_gamma(palette.background, 0.35));
    visuals.weak_text_color = Some(palette.weak_text);
    visuals.hyperlink_color = colours.accent;
    visuals.error_fg_color = colours.error;
    visuals.warn_fg_color = colours.warning;
    visuals.selection.bg_fill = colours.selected;
    visuals.selection.stroke = Stroke::new(1.0, colours.accent);
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Circle;
    visuals.indent_has_left_vline = false;
    visuals.window_corner_radius = CornerRadius::same(10);
    visuals.menu_corner_radius = CornerRadius::same(8);
    visuals.popup_shadow = Shadow {
        offset: [0, 3],
        blur: 12,
        spread: 0,
        color: Color32::from_black_alpha(36),
    };

    let widgets = &mut visuals.widgets;
    let states = [
        (
            &mut widgets.noninteractive,
            colours.panel,
            Stroke::new(1.0, colours.line),
        ),
        (&mut widgets.inactive, colours.control, Stroke::NONE),
        (&mut widgets.hovered, colours.hovered, Stroke::NONE),
        (
            &mut widgets.active,
            colours.hovered,
            Stroke::new(1.0, colours.accent),
        ),
        (&mut widgets.open, colours.hovered, Stroke::NONE),
    ];
    for (state, fill, border) in states {
        state.bg_fill = fill;
        state.weak_bg_fill = fill;
        state.bg_stroke = border;
        state.fg_stroke = Stroke::new(1.2, palette.text);
        state.corner_radius = CornerRadius::same(5);
        state.expansion = 0.0;
    }
    // Check boxes and the rails of sliders have this fill, and no text to mark them.
    widgets.inactive.bg_fill = colours.empty_box;
}

/// Turns a message into a sentence. Messages are worded for a terminal, and start in lower case.
pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}

/// Prepares text from a user's file for a label: no control characters, and in reading order.
pub(crate) fn display_text(text: &str) -> String {
    in_visual_order(&printable(text)).into_owned()
}

/// Gives the modifier keys in a text the names that they have on this system.
pub(crate) fn with_system_keys(text: &str) -> String {
    if cfg!(target_os = "macos") {
        text.replace("Ctrl", "Cmd").replace("Alt", "Option")
    } else {
        text.to_owned()
    }
}

pub(crate) fn accent(ui: &Ui) -> Color32 {
    ui.visuals().hyperlink_color
}

/// Returns a one-line text field with the usual padding.
pub(crate) fn text_field<'a>(text: &'a mut String, hint: &str) -> TextEdit<'a> {
    TextEdit::singleline(text)
        .hint_text(hint.to_owned())
        .margin(vec2(6.0, 3.0))
}

pub(crate) fn strong(text: impl Into<String>) -> RichText {
    RichText::new(text).font(FontId::new(BODY_SIZE, FontWeight::Semibold.family()))
}

pub(crate) fn title(text: impl Into<String>) -> RichText {
    strong(text).size(18.0)
}

pub(crate) fn caption(text: impl Into<String>) -> RichText {
    RichText::new(text).small().weak()
}

pub(crate) fn bar_frame(ui: &Ui) -> Frame {
    Frame::new()
        .fill(ui.visuals().panel_fill)
        .inner_margin(Margin::symmetric(12, 6))
}

pub(crate) fn canvas_frame(theme: Theme) -> Frame {
    Frame::new().fill(theme.palette().background)
}

pub(crate) fn side_frame(ui: &Ui) -> Frame {
    bar_frame(ui).inner_margin(Margin::symmetric(12, 10))
}
