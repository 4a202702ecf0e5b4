//! The text fields and menus that the forms of filters share.

use egui::{ComboBox, Grid, Id, Ui};
use jiff::civil::Date;

use crate::app::widgets::choices::Dropdown;
use crate::app::widgets::style;
use crate::log::{NamedZone, Time, TypedTime};
use crate::mining::facets::Facets;

/// Two fields with their names need this many points.
const PAIR_WIDTH: f32 = 360.0;
const FIELD_WIDTH: f32 = 124.0;

/// A text field for a value that may be left empty.
///
/// What is typed counts as soon as it can be parsed. Until then the text stays, in red.
pub(super) struct OptionalField<'a, T> {
    pub(super) name: &'a str,
    pub(super) hint: &'a str,
    pub(super) format: &'a dyn Fn(T) -> String,
    pub(super) parse: &'a dyn Fn(&str) -> Option<T>,
}

/// The text of a field that is being edited, which egui keeps from one frame to the next.
#[derive(Clone)]
struct FieldDraft<T> {
    text: String,
    frame: u64,
    value: Option<T>,
}

impl<T: Copy + PartialEq + Send + Sync + 'static> OptionalField<'_, T> {
    pub(super) fn show(&self, ui: &mut Ui, value: &mut Option<T>) {
        let Self {
            name,
            hint,
            format,
            parse,
        } = *self;
        ui.label(style::caption(name));
        let id = ui.scope_id().with(name);
        let frame = ui.ctx().cumulative_frame_nr();
        let mut text = match ui
            .data(|data| data.get_temp::<Option<FieldDraft<T>>>(id))
            .flatten()
        {
            // A draft ends when its form is closed, or when something else sets the value.
            Some(draft) if frame <= draft.frame + 1 && draft.value == *value => draft.text,
            _ => value.map(format).unwrap_or_default(),
        };
        let is_invalid = |text: &str| !text.trim().is_empty() && parse(text).is_none();
        let colour = is_invalid(&text).then_some(ui.visuals().error_fg_color);
        let field = style::text_field(&mut text, hint).text_color_opt(colour);
        let response = ui
            .add_sized([FIELD_WIDTH, style::ROW_HEIGHT], field)
            .accessible_name(format!("Type: {name}"));
        if response.changed() && !is_invalid(&text) {
            *value = parse(&text).filter(|_| !text.trim().is_empty());
        }
        if is_invalid(&text) && !response.has_focus() {
            let message = format!("{name}: this can't be read ({hint}), and is ignored.");
            ui.data_mut(|data| data.insert_temp(error_id(), message));
        }
        let is_being_edited = response.has_focus() || is_invalid(&text);
        let draft = is_being_edited.then_some(FieldDraft {
            text,
            frame,
            value: *value,
        });
        ui.data_mut(|data| data.insert_temp(id, draft));
    }
}

/// Shows two fields in one row, or in a narrow panel one below the other.
pub(super) fn show_pair(ui: &mut Ui, first: impl FnOnce(&mut Ui), second: impl FnOnce(&mut Ui)) {
    let is_narrow = ui.available_width() < PAIR_WIDTH;
    Grid::new("pair of fields").show(ui, |ui| {
        first(ui);
        if is_narrow {
            ui.end_row();
        }
        second(ui);
    });
}

pub(super) fn edit_dates(
    ui: &mut Ui,
    zone: &NamedZone,
    since: &mut Option<Time>,
    until: &mut Option<Time>,
) {
    let from = OptionalField {
        name: "From",
        hint: "yyyy-mm-dd",
        format: &|time: Time| zone.format(time),
        parse: &|text| parse_date(text, zone),
    };
    let before = OptionalField {
        name: "Before",
        ..from
    };
    ui.horizontal(|ui| {
        from.show(ui, since);
        before.show(ui, until);
    });
}

pub(super) fn choose_activity_pair(
    ui: &mut Ui,
    facets: &Facets,
    first: &mut String,
    then: &mut String,
) {
    ui.label("From the first");
    choose_name(ui, "First activity", first, facets.activity_names());
    ui.label("to the next");
    choose_name(ui, "Later activity", then, facets.activity_names());
}

/// Shows the error of any [`OptionalField`] above it in this frame.
pub(crate) fn show_error(ui: &mut Ui) {
    if let Some(message) = ui.data_mut(|data| data.remove_temp::<String>(error_id())) {
        ui.label(style::caption(message).color(ui.visuals().error_fg_color));
    }
}

fn error_id() -> Id {
    Id::unique("invalid field")
}

/// A comma before three digits separates thousands, as it does everywhere in the window. Any other
/// comma is a decimal mark.
pub(super) fn parse_number(text: &str) -> Option<f64> {
    let text = text.trim();
    let (whole, decimals) = text.split_once('.').unwrap_or((text, ""));
    let has_thousands = !whole.trim_start_matches('-').starts_with('0')
        && whole.split(',').skip(1).all(|group| group.len() == 3)
        && !decimals.contains(',');
    let number: f64 = text
        .replace(',', if has_thousands { "" } else { "." })
        .parse()
        .ok()?;
    number.is_finite().then_some(number)
}

/// Reads an ISO date or time, or a dotted date with the day first. One without an offset is in
/// this zone.
pub(super) fn parse_date(text: &str, zone: &NamedZone) -> Option<Time> {
    if let Ok(typed) = text.parse::<TypedTime>() {
        return Some(typed.in_zone(zone.rules()));
    }
    let date = Date::strptime("%d.%m.%Y", text.trim()).ok()?;
    (date.year() >= 1000).then(|| zone.start_of(date))
}

/// Shows a drop-down menu of names.
pub(super) fn choose_name<'a>(
    ui: &mut Ui,
    accessible_name: &str,
    current: &mut String,
    names: impl Iterator<Item = &'a str>,
) {
    let menu = ComboBox::from_id_salt(accessible_name)
        .selected_text(style::display_text(current))
        .width(ui.available_width())
        .truncate();
    let items = |ui: &mut Ui| {
        for name in names {
            let item = ui.selectable_label(name == current, style::display_text(name));
            if item
                .accessible_name(format!("{accessible_name}: {name}"))
                .clicked()
            {
                name.clone_into(current);
            }
        }
    };
    menu.show_list(ui, items)
        .response
        .accessible_name(accessible_name);
}

/// Shows a drop-down menu of names whose first item, called `none`, stands for no name.
pub(super) fn choose_optional_name<'a>(
    ui: &mut Ui,
    accessible_name: &str,
    none: &'a str,
    current: &mut Option<String>,
    names: impl Iterator<Item = &'a str>,
) {
    let before = current.as_deref().unwrap_or(none);
    let mut chosen = before.to_owned();
    choose_name(
        ui,
        accessible_name,
        &mut chosen,
        [none].into_iter().chain(names),
    );
    if chosen != before {
        *current = (chosen != none).then_some(chosen);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_dates_are_read_as_people_type_them() {
        let read = ["1,000", "-1,234.5", "1,5", "0,125", "1.000,5", "1,2,3"].map(parse_number);
        assert_eq!(
            read,
            [
                Some(1_000.0),
                Some(-1_234.5),
                Some(1.5),
                Some(0.125),
                None,
                None
            ]
        );
        assert_eq!(
            ["01.03.2024", "1.3.20"].map(|text| parse_date(text, &NamedZone::default())),
            [Time::parse_iso("2024-03-01"), None]
        );
    }
}
