//! The import options above the preview.

use egui::{ComboBox, Ui};

use crate::app::widgets::choices::Dropdown;
use crate::app::widgets::{choices, style};
use crate::formats::{ImportOptions, ImportPreview};
use crate::log::{Lifecycle, Remedy};
use crate::support::human::counted;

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
    ("|", "Vertical bar"),
];
const DATE_ORDERS: [(&str, &str); 2] = [("%d/%m/%Y", "Day first"), ("%m/%d/%Y", "Month first")];
const LIFECYCLES: [(Lifecycle, &str); 5] = [
    (Lifecycle::Auto, "Automatic"),
    (Lifecycle::Pair, "Pair start and complete"),
    (Lifecycle::Events, "Every event"),
    (Lifecycle::Complete, "Only complete events"),
    (Lifecycle::Split, "Activity + transition"),
];

const ROW_KINDS: [(bool, &str); 2] = [(false, "An event"), (true, "A case (wide)")];
const ALL_SHEETS: &str = "All with the log's columns";
/// The row has at most this many controls, and each at most this width in points.
const MAX_CONTROLS: f32 = 8.0;
const MAX_CONTROL_WIDTH: f32 = 130.0;

pub(super) fn show(
    ui: &mut Ui,
    preview: Option<&ImportPreview>,
    sheets: &[String],
    options: &mut ImportOptions,
) {
    let before = options.clone();
    ui.horizontal(|ui| {
        show_format_options(ui, preview, sheets, options);
        if let Some(table) = preview.filter(|preview| preview.classifiers.is_none()) {
            choose_row_kind(ui, table, options);
        }
        show_time_options(ui, options);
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
        *options = options.clone().without_roles();
    }
}

pub(super) fn show_time_options(ui: &mut Ui, options: &mut ImportOptions) {
    choose_option(ui, "Dates", &mut options.time_format, &DATE_ORDERS);
    type_option(ui, "Time format", "%d.%m.%Y", &mut options.time_format);
    type_option(ui, "Time zone", "UTC", &mut options.time_zone);
}

fn choose_row_kind(ui: &mut Ui, preview: &ImportPreview, options: &mut ImportOptions) {
    let is_wide = preview.resolved.wide;
    let current = choices::name_of(&is_wide, &ROW_KINDS).unwrap_or_default();
    labelled_menu(ui, "Each row is", current, |ui| {
        for (choice, name) in ROW_KINDS {
            if ui.selectable_label(choice == is_wide, name).clicked() && choice != is_wide {
                let was_guessed = !options.wide;
                *options = options.clone().without_roles();
                options.wide = choice;
                if !choice && was_guessed {
                    // A role that the user has left empty keeps the guess from coming back.
                    options.activity = vec![String::new()];
                }
            }
        }
    });
}

/// Several sheets can be ticked, and are then read as one log.
fn choose_sheets(ui: &mut Ui, sheets: &[String], options: &mut ImportOptions) {
    let mut reads_all = options.remedies.contains(&Remedy::AllSheets);
    let mut chosen = options.sheets();
    let current = match &chosen[..] {
        _ if reads_all => ALL_SHEETS.to_owned(),
        [] => "Automatic".to_owned(),
        [only] => only.clone(),
        several => counted(several.len() as u64, "sheet"),
    };
    labelled_menu(ui, "Sheet", &current, |ui| {
        for (choice, name) in [(false, "Automatic"), (true, ALL_SHEETS)] {
            if ui
                .selectable_label(reads_all == choice && chosen.is_empty(), name)
                .clicked()
            {
                reads_all = choice;
                chosen.clear();
            }
        }
        ui.separator();
        for sheet in sheets {
            let mut is_chosen = chosen.contains(sheet);
            if ui
                .checkbox(&mut is_chosen, style::display_text(sheet))
                .changed()
            {
                reads_all = false;
                chosen.retain(|other| other != sheet);
                if is_chosen {
                    chosen.push(sheet.clone());
                }
            }
        }
    });
    if reads_all {
        options.remedies.insert(Remedy::AllSheets);
    } else {
        options.remedies.remove(&Remedy::AllSheets);
    }
    let mut chosen = chosen.into_iter();
    options.sheet = chosen.next();
    options.more_sheets = chosen.collect();
}

/// Shows the options that only XES, a workbook or a text file has.
fn show_format_options(
    ui: &mut Ui,
    preview: Option<&ImportPreview>,
    sheets: &[String],
    options: &mut ImportOptions,
) {
    if !sheets.is_empty() {
        choose_sheets(ui, sheets, options);
    }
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
        Some(ImportPreview { is_text: false, .. }) => {}
        _ => {
            choose_option(ui, "Encoding", &mut options.encoding, &ENCODINGS);
            choose_option(ui, "Delimiter", &mut options.delimiter, &DELIMITERS);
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
        menu.show_list(ui, items)
            .response
            .accessible_name(format!("Choose: {label}"));
    });
}

fn labelled(ui: &mut Ui, label: &str, control: impl FnOnce(&mut Ui)) {
    ui.vertical(|ui| {
        let window_width = ui.ctx().content_rect().width();
        ui.set_width((window_width / (MAX_CONTROLS + 2.0)).min(MAX_CONTROL_WIDTH));
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.label(style::caption(label));
        control(ui);
    });
}
