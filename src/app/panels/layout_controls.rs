//! The Layout menu, and the settings of each layout.

use std::collections::BTreeSet;
use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use egui::{Button, Sides, Ui};

use crate::analysis::{ColumnSource, FlowDirection, LayoutKind, LayoutOptions, Subject};
use crate::app::widgets::choices::{self, DropdownRow};
use crate::app::widgets::style;

/// The window's aspect ratio is rounded to powers of this factor, so that dragging its border
/// refolds the picture only now and then.
const ASPECT_STEP: f64 = 1.05;
const ASPECTS: [(Option<f64>, &str); 5] = [
    (None, "The window"),
    (Some(16.0 / 9.0), "16:9"),
    (Some(4.0 / 3.0), "4:3"),
    (Some(FRAC_1_SQRT_2), "A4 portrait"),
    (Some(SQRT_2), "A4 landscape"),
];
pub(crate) const DIRECTIONS: [(FlowDirection, &str); 2] = [
    (FlowDirection::Down, "Top to bottom"),
    (FlowDirection::Right, "Left to right"),
];

/// An item of the Layout menu. Only the stable layout has one for each direction.
#[derive(Clone, PartialEq)]
struct LayoutChoice {
    kind: LayoutKind,
    direction: FlowDirection,
}

impl From<LayoutKind> for LayoutChoice {
    fn from(kind: LayoutKind) -> Self {
        Self {
            kind,
            direction: FlowDirection::Down,
        }
    }
}

pub(crate) fn show(ui: &mut Ui, subject: &Subject, options: &mut LayoutOptions) {
    let is_log = subject.document().is_some();
    let before = subject.layout_kind(options);
    let mut chosen = LayoutChoice {
        kind: before.clone(),
        direction: options.direction,
    };
    if before != LayoutKind::Stable {
        chosen.direction = FlowDirection::Down;
    }
    let menu = DropdownRow {
        title: "Layout",
        accessible_name: "Choice of layout",
    };
    menu.show(ui, &mut chosen, &offered_layouts(subject, &before));
    let kind = chosen.kind;
    match kind {
        LayoutKind::Stable => options.direction = chosen.direction,
        LayoutKind::Author => {}
        LayoutKind::Columns => show_column_settings(ui, is_log, options),
        LayoutKind::Folded | LayoutKind::Tree => show_aspect(ui, options),
        LayoutKind::Timeline(_) if options.has_time_axis => {}
        LayoutKind::Timeline(_) => show_aspect(ui, options),
    }
    if is_log && kind == LayoutKind::Tree {
        show_noise(ui, &mut options.noise);
    }
    if matches!(kind, LayoutKind::Stable | LayoutKind::Author) {
        show_sub_process_buttons(ui, subject, options);
    }
    if kind != before {
        options.kind = Some(kind);
    }
}

/// Gives a folded picture that fills the window the shape of `viewport`. Resizing the window is not
/// an undo step, so `options` should be a copy of those in the undo history.
pub(crate) fn fit_aspect_to_window(
    options: &mut LayoutOptions,
    subject: &Subject,
    viewport: egui::Vec2,
) {
    if options.fills_window && viewport.min_elem() > 0.0 && subject.layout_kind(options).is_folded()
    {
        let aspect = f64::from(viewport.x / viewport.y);
        options.aspect = ASPECT_STEP.powf(aspect.log(ASPECT_STEP).round());
    }
}

fn offered_layouts(subject: &Subject, current: &LayoutKind) -> Vec<(LayoutChoice, &'static str)> {
    let left_to_right = LayoutChoice {
        kind: LayoutKind::Stable,
        direction: FlowDirection::Right,
    };
    let mut layouts = vec![
        (LayoutKind::Stable.into(), "Top to bottom"),
        (left_to_right, "Left to right"),
        (LayoutKind::Columns.into(), "Columns"),
        (LayoutKind::Folded.into(), "Folded"),
    ];
    if subject
        .document()
        .is_some_and(|log| log.is_object_centric())
    {
        layouts.retain(|(choice, _)| choice.kind == LayoutKind::Stable);
        return layouts;
    }
    if subject.has_authors_drawing() {
        layouts.insert(2, (LayoutKind::Author.into(), "As its author drew it"));
    }
    if subject.diagram().is_none_or(|diagram| diagram.has_tree()) {
        layouts.push((LayoutKind::Tree.into(), "Process tree"));
    }
    // A timeline is opened from a table, and is listed only while it is shown.
    if matches!(current, LayoutKind::Timeline(_)) {
        layouts.push((current.clone().into(), "Timeline"));
    }
    layouts
}

fn show_sub_process_buttons(ui: &mut Ui, subject: &Subject, options: &mut LayoutOptions) {
    let sub_processes = subject.diagram().map(|diagram| diagram.sub_processes());
    let ids: BTreeSet<String> = sub_processes.unwrap_or_default().into_keys().collect();
    if ids.is_empty() {
        return;
    }
    ui.label(style::strong("Sub-processes"));
    ui.horizontal(|ui| {
        if ui
            .add_enabled(options.collapsed != ids, Button::new("Collapse all"))
            .clicked()
        {
            options.collapsed = ids;
        }
        if ui
            .add_enabled(!options.collapsed.is_empty(), Button::new("Expand all"))
            .clicked()
        {
            options.collapsed.clear();
        }
    });
}

fn show_column_settings(ui: &mut Ui, is_log: bool, options: &mut LayoutOptions) {
    let mut sources = if is_log {
        vec![
            (None, "The variants"),
            (Some(ColumnSource::Fewest), "The fewest paths"),
        ]
    } else {
        vec![
            (None, "The fewest paths"),
            (Some(ColumnSource::Variants), "The longest paths"),
        ]
    };
    if matches!(options.columns, Some(ColumnSource::Custom(_))) {
        sources.push((options.columns.clone(), "Custom"));
    }
    let menu = DropdownRow {
        title: "Columns from",
        accessible_name: "Source of columns",
    };
    menu.show(ui, &mut options.columns, &sources);
    ui.checkbox(&mut options.hides_shortcuts, "Hide shortcuts");
}

fn show_aspect(ui: &mut Ui, options: &mut LayoutOptions) {
    let mut fixed_aspect = (!options.fills_window).then_some(options.aspect);
    let menu = DropdownRow {
        title: "Fill",
        accessible_name: "Shape to fill",
    };
    menu.show(ui, &mut fixed_aspect, &ASPECTS);
    options.fills_window = fixed_aspect.is_none();
    options.aspect = fixed_aspect.unwrap_or(options.aspect);
}

fn show_noise(ui: &mut Ui, noise: &mut f64) {
    let value = style::caption(format!("{noise:.2}"));
    Sides::new().show(
        ui,
        |ui| ui.label(style::strong("Noise")),
        |ui| ui.label(value),
    );
    let slider = choices::plain_slider(noise, 0.0..=1.0).step_by(0.01);
    choices::add_wide_slider(ui, slider)
        .accessible_name("Noise of the miner")
        .on_hover_text("How much rare behaviour the tree may leave out");
}
