//! The controls above the grid.

use egui::{ComboBox, TextEdit, Ui, WidgetText};

use crate::app::widgets::style;
use crate::formats::{ImportOptions, Preview};
use crate::log::Lifecycle;

const ENCODINGS: [(&str, &str); 12] = [
    ("utf-8", "UTF-8"),
    ("utf-16le", "UTF-16"),
    ("windows-1252", "Western"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("windows-1254", "Turkish"),
    ("macintosh", "Western, old Mac"),
    ("shift_jis", "Japanese"),
    ("gbk", "Simplified Chinese"),
    ("big5", "Traditional Chinese"),
    ("euc-kr", "Korean"),
];
const DELIMITERS: [(&str, &str); 4] = [
    (",", "Comma"),
    (";", "Semicolon"),
    ("tab", "Tab"),
    ("|", "Bar"),
];
const ORDERS: [(&str, &str); 2] = [("%d/%m/%Y", "Day first"), ("%m/%d/%Y", "Month first")];
const LIFECYCLES: [(Lifecycle, &str); 5] = [
    (Lifecycle::Auto, "Automatic"),
    (Lifecycle::Pair, "Pair start and complete"),
    (Lifecycle::Events, "Every event"),
    (Lifecycle::Complete, "Only complete events"),
    (Lifecycle::Split, "Activity + transition"),
];

pub(crate) fn show(ui: &mut Ui, preview: Option<&Preview>, options: &mut ImportOptions) {
    let before = options.clone();
    ui.horizontal(|ui| {
        let sheets: Vec<(&str, &str)> = preview
            .iter()
            .flat_map(|preview| &preview.sheets)
            .map(|name| (&**name, &**name))
            .collect();
        match preview.map(|preview| preview.classifiers.as_ref()) {
            Some(Some(classifiers)) if !classifiers.is_empty() => field(ui, "Classifier", |ui| {
                let activity = preview.map_or(&[][..], |preview| &preview.resolved.activity);
                let current = classifiers
                    .iter()
                    .find(|(_, keys)| keys == activity)
                    .map_or("None", |(name, _)| name);
                menu(ui, "Classifier", current, |ui| {
                    for (name, _) in classifiers {
                        if ui.selectable_label(name == current, name).clicked() {
                            options.activity = vec![name.clone()];
                        }
                    }
                });
            }),
            Some(Some(_)) => {}
            Some(None) if !sheets.is_empty() => choice(ui, "Sheet", &mut options.sheet, &sheets),
            _ => {
                choice(ui, "Encoding", &mut options.encoding, &ENCODINGS);
                choice(ui, "Delimiter", &mut options.delimiter, &DELIMITERS);
            }
        }
        if preview.is_none() {
            typed(ui, "Sheet", "", &mut options.sheet);
        }
        choice(ui, "Dates", &mut options.time_format, &ORDERS);
        typed(
            ui,
            "Time format",
            "%d.%m.%Y %H:%M",
            &mut options.time_format,
        );
        typed(ui, "Time zone", "UTC", &mut options.time_zone);
        field(ui, "Lifecycle", |ui| {
            let current = LIFECYCLES
                .iter()
                .find(|(mode, _)| *mode == options.lifecycle)
                .map_or("", |(_, name)| name);
            menu(ui, "Lifecycle", current, |ui| {
                for (mode, name) in LIFECYCLES {
                    ui.selectable_value(&mut options.lifecycle, mode, name);
                }
            });
        });
    });
    // These change which columns there are, so the roles are guessed anew.
    if (&before.sheet, &before.delimiter, &before.encoding)
        != (&options.sheet, &options.delimiter, &options.encoding)
    {
        let ImportOptions {
            sheet,
            delimiter,
            encoding,
            time_format,
            time_zone,
            lifecycle,
            ..
        } = options.clone();
        *options = ImportOptions {
            sheet,
            delimiter,
            encoding,
            time_format,
            time_zone,
            lifecycle,
            ..ImportOptions::default()
        };
    }
}

fn field(ui: &mut Ui, name: &str, control: impl FnOnce(&mut Ui)) {
    ui.vertical(|ui| {
        ui.set_width(
            118.0_f32
                .max(ui.ctx().content_rect().width() / 8.6)
                .min(164.0),
        );
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.label(style::caption(name));
        control(ui);
    });
}

fn menu(ui: &mut Ui, name: &str, current: impl Into<WidgetText>, items: impl FnOnce(&mut Ui)) {
    let menu = ComboBox::from_id_salt(name)
        .selected_text(current)
        .width(ui.available_width())
        .truncate();
    menu.show_ui(ui, items)
        .response
        .accessible_name(format!("Choose: {name}"));
}

/// `choices` are values with their names.
fn choice(ui: &mut Ui, name: &str, value: &mut Option<String>, choices: &[(&str, &str)]) {
    let name_of = |value: &str| {
        choices
            .iter()
            .find(|(other, _)| *other == value)
            .map_or("Other", |(_, name)| *name)
    };
    field(ui, name, |ui| {
        menu(
            ui,
            name,
            value.as_deref().map_or("Automatic", name_of),
            |ui| {
                ui.selectable_value(value, None, "Automatic");
                for &(other, name) in choices {
                    ui.selectable_value(value, Some(other.to_owned()), name);
                }
            },
        );
    });
}

fn typed(ui: &mut Ui, name: &str, hint: &str, value: &mut Option<String>) {
    field(ui, name, |ui| {
        let mut text = value.clone().unwrap_or_default();
        let edit = TextEdit::singleline(&mut text)
            .hint_text(hint)
            .margin(egui::vec2(6.0, 3.0));
        if ui
            .add(edit)
            .accessible_name(format!("Type: {name}"))
            .changed()
        {
            *value = Some(text).filter(|text| !text.is_empty());
        }
    });
}
