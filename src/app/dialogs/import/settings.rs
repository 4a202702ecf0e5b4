//! The import options above the preview.

use egui::{ComboBox, Ui};

use crate::app::widgets::{choices, style};
use crate::formats::{ImportOptions, ImportPreview};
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
const DATE_ORDERS: [(&str, &str); 2] = [("%d/%m/%Y", "Day first"), ("%m/%d/%Y", "Month first")];
const LIFECYCLES: [(Lifecycle, &str); 5] = [
    (Lifecycle::Auto, "Automatic"),
    (Lifecycle::Pair, "Pair start and complete"),
    (Lifecycle::Events, "Every event"),
    (Lifecycle::Complete, "Only complete events"),
    (Lifecycle::Split, "Activity + transition"),
];

pub(super) fn show(ui: &mut Ui, preview: Option<&ImportPreview>, options: &mut ImportOptions) {
    let before = options.clone();
    ui.horizontal(|ui| {
        show_format_options(ui, preview, options);
        choose_option(ui, "Dates", &mut options.time_format, &DATE_ORDERS);
        type_option(
            ui,
            "Time format",
            "%d.%m.%Y %H:%M",
            &mut options.time_format,
        );
        type_option(ui, "Time zone", "UTC", &mut options.time_zone);
        let current = choices::name_of(&options.lifecycle, &LIFECYCLES).unwrap_or_default();
        labelled_menu(ui, "Lifecycle", current, |ui| {
            for (mode, name) in LIFECYCLES {
                ui.selectable_value(&mut options.lifecycle, mode, name);
            }
        });
    });
    // These options change which columns there are, so the roles are guessed anew.
    if before.sheet != options.sheet
        || before.delimiter != options.delimiter
        || before.encoding != options.encoding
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

/// Shows the options that only XES, a workbook or a text file has.
fn show_format_options(ui: &mut Ui, preview: Option<&ImportPreview>, options: &mut ImportOptions) {
    match preview {
        Some(ImportPreview {
            classifiers: Some(classifiers),
            resolved,
            ..
        }) => {
            if !classifiers.is_empty() {
                let current = classifiers
                    .iter()
                    .find(|classifier| classifier.keys == resolved.activity);
                let current = current.map_or("None", |classifier| &classifier.name);
                labelled_menu(ui, "Classifier", current, |ui| {
                    for name in classifiers.iter().map(|classifier| &classifier.name) {
                        if ui.selectable_label(name == current, name).clicked() {
                            options.activity = vec![name.clone()];
                        }
                    }
                });
            }
        }
        Some(ImportPreview { sheets, .. }) if !sheets.is_empty() => {
            let sheets = Vec::from_iter(sheets.iter().map(|name| (name.as_str(), name.as_str())));
            choose_option(ui, "Sheet", &mut options.sheet, &sheets);
        }
        _ => {
            choose_option(ui, "Encoding", &mut options.encoding, &ENCODINGS);
            choose_option(ui, "Delimiter", &mut options.delimiter, &DELIMITERS);
            // Without a preview, the names of the sheets are unknown.
            if preview.is_none() {
                type_option(ui, "Sheet", "", &mut options.sheet);
            }
        }
    }
}

/// `values` are the option's values with their names.
fn choose_option(ui: &mut Ui, label: &str, option: &mut Option<String>, values: &[(&str, &str)]) {
    let current = match option.as_deref() {
        Some(chosen) => values
            .iter()
            .find(|(value, _)| *value == chosen)
            .map_or("Other", |(_, name)| name),
        None => "Automatic",
    };
    labelled_menu(ui, label, current, |ui| {
        ui.selectable_value(option, None, "Automatic");
        for &(value, name) in values {
            ui.selectable_value(option, Some(value.to_owned()), name);
        }
    });
}

fn type_option(ui: &mut Ui, label: &str, hint: &str, option: &mut Option<String>) {
    labelled(ui, label, |ui| {
        let mut text = option.clone().unwrap_or_default();
        if ui
            .add(style::text_field(&mut text, hint))
            .accessible_name(format!("Type: {label}"))
            .changed()
        {
            *option = (!text.is_empty()).then_some(text);
        }
    });
}

fn labelled_menu(ui: &mut Ui, label: &str, current: &str, items: impl FnOnce(&mut Ui)) {
    labelled(ui, label, |ui| {
        let menu = ComboBox::from_id_salt(label)
            .selected_text(current)
            .width(ui.available_width())
            .truncate();
        menu.show_ui(ui, items)
            .response
            .accessible_name(format!("Choose: {label}"));
    });
}

fn labelled(ui: &mut Ui, label: &str, control: impl FnOnce(&mut Ui)) {
    ui.vertical(|ui| {
        ui.set_width((ui.ctx().content_rect().width() / 8.6).clamp(118.0, 164.0));
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.label(style::caption(label));
        control(ui);
    });
}
