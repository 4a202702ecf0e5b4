//! Controls that pick one of several values.

use std::ops::RangeInclusive;

use egui::emath::Numeric;
use egui::{ComboBox, Frame, InnerResponse, Key, Response, Sides, Slider, SliderClamping, Ui};

use super::style::{self, ROW_HEIGHT};

/// This width leaves space for the longest title in a side panel that has a scroll bar.
const DROPDOWN_WIDTH: f32 = 158.0;

/// One button of a segmented control.
#[derive(Clone, Copy)]
pub(crate) struct Segment<T> {
    pub(crate) value: T,
    pub(crate) name: &'static str,
    pub(crate) hint: &'static str,
}

impl<T> Segment<T> {
    pub(crate) const fn new(value: T, name: &'static str, hint: &'static str) -> Self {
        Self { value, name, hint }
    }
}

/// Shows a row of buttons of which one is on. Returns whether one was clicked.
pub(crate) fn segmented<T: Copy + PartialEq>(
    ui: &mut Ui,
    current: &mut T,
    segments: &[Segment<T>],
) -> bool {
    let border = ui.visuals().widgets.noninteractive.bg_stroke;
    let frame = Frame::new()
        .fill(ui.visuals().extreme_bg_color)
        .stroke(border)
        .corner_radius(6);
    let mut is_clicked = false;
    frame.show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        for segment in segments {
            let response = ui.selectable_value(current, segment.value, segment.name);
            is_clicked |= response.on_hover_text(segment.hint).clicked();
        }
    });
    is_clicked
}

/// egui closes a drop-down list on a click, but leaves it open when a key chooses an item.
pub(crate) trait Dropdown {
    fn show_list<R>(
        self,
        ui: &mut Ui,
        items: impl FnOnce(&mut Ui) -> R,
    ) -> InnerResponse<Option<R>>;
}

impl Dropdown for ComboBox<'_> {
    fn show_list<R>(
        self,
        ui: &mut Ui,
        items: impl FnOnce(&mut Ui) -> R,
    ) -> InnerResponse<Option<R>> {
        self.show_ui(ui, |ui| {
            let result = items(ui);
            if is_item_chosen_by_key(ui) {
                ui.close();
            }
            result
        })
    }
}

fn is_item_chosen_by_key(list: &Ui) -> bool {
    let ctx = list.ctx();
    if !ctx.input(|input| input.key_pressed(Key::Enter) || input.key_pressed(Key::Space)) {
        return false;
    }
    let focused = ctx.memory(|memory| memory.focused());
    let item = focused.and_then(|id| ctx.read_response(id));
    let is_chosen = item.is_some_and(|item| item.layer_id == list.layer_id() && item.clicked());
    is_chosen && !ctx.text_edit_focused()
}

/// A row with a title on the left and a drop-down menu on the right.
pub(crate) struct DropdownRow<'a> {
    pub(crate) title: &'a str,
    pub(crate) accessible_name: &'a str,
}

impl DropdownRow<'_> {
    /// `choices` are the values with their names.
    pub(crate) fn show<T: Clone + PartialEq>(
        self,
        ui: &mut Ui,
        current: &mut T,
        choices: &[(T, &str)],
    ) {
        let Self {
            title,
            accessible_name,
        } = self;
        let current_name = name_of(current, choices).unwrap_or("Other");
        let items = |ui: &mut Ui| {
            for (value, name) in choices {
                ui.selectable_value(current, value.clone(), *name)
                    .accessible_name(format!("{accessible_name}: {name}"));
            }
        };
        let menu = |ui: &mut Ui| {
            let menu = ComboBox::from_id_salt(accessible_name)
                .selected_text(current_name)
                .width(DROPDOWN_WIDTH);
            menu.show_list(ui, items)
                .response
                .accessible_name(accessible_name);
        };
        Sides::new()
            .height(ROW_HEIGHT)
            .show(ui, |ui| ui.label(style::strong(title)), menu);
    }
}

/// Looks a value up in a list of values with their names.
pub(crate) fn name_of<'a, T: PartialEq>(wanted: &T, choices: &[(T, &'a str)]) -> Option<&'a str> {
    choices
        .iter()
        .find(|(value, _)| value == wanted)
        .map(|&(_, name)| name)
}

/// Returns a slider without a number, which leaves a value from elsewhere as it is until it is
/// moved.
pub(crate) fn plain_slider<N: Numeric>(value: &mut N, range: RangeInclusive<N>) -> Slider<'_> {
    Slider::new(value, range)
        .show_value(false)
        .smart_aim(false)
        .clamping(SliderClamping::Edits)
}

/// Adds a slider that takes the whole width.
pub(crate) fn add_wide_slider(ui: &mut Ui, slider: impl egui::Widget) -> Response {
    let styled = |ui: &mut Ui| {
        ui.spacing_mut().slider_width = ui.available_width();
        ui.spacing_mut().interact_size.y = 16.0;
        ui.visuals_mut().selection.bg_fill = style::accent(ui);
        ui.add(slider)
    };
    ui.scope(styled).inner
}
