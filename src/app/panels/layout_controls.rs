//! The Layout menu, and the settings of each layout.

use egui::{ComboBox, Sides, Slider, Ui};

use crate::analysis::{ColumnSource, LayoutKind, LayoutOptions, Subject};
use crate::app::widgets::style;

/// The window's aspect ratio counts in steps of this factor, so that a drag of its border refolds only now and then.
const ASPECT_STEP: f64 = 1.05;
const SHAPES: [(Option<f64>, &str); 5] = [
    (None, "The window"),
    (Some(16.0 / 9.0), "16:9"),
    (Some(4.0 / 3.0), "4:3"),
    (Some(std::f64::consts::FRAC_1_SQRT_2), "A4 upright"),
    (Some(std::f64::consts::SQRT_2), "A4 across"),
];

/// A row of a title and a menu. `choices` have their names.
pub(crate) fn menu<T: Clone + PartialEq>(
    ui: &mut Ui,
    [title, name]: [&str; 2],
    chosen: &mut T,
    choices: &[(T, &str)],
) {
    let current = choices
        .iter()
        .find(|(choice, _)| choice == chosen)
        .map_or("Other", |(_, text)| text);
    let items = |ui: &mut Ui| {
        for (choice, text) in choices {
            ui.selectable_value(chosen, choice.clone(), *text)
                .accessible_name(format!("{name}: {text}"));
        }
    };
    let menu = |ui: &mut Ui| {
        ComboBox::from_id_salt(name)
            .selected_text(current)
            .width(196.0)
            .show_ui(ui, items)
            .response
            .accessible_name(name)
    };
    Sides::new()
        .height(style::ROW_HEIGHT)
        .show(ui, |ui| ui.label(style::strong(title)), menu);
}

pub(crate) fn show(ui: &mut Ui, subject: &Subject, arrangement: &mut LayoutOptions) {
    let (is_log, before) = (
        matches!(subject, Subject::Log(_)),
        subject.layout_kind(arrangement),
    );
    let mut layouts = vec![
        (LayoutKind::Stable, "Stable"),
        (LayoutKind::Columns, "Columns"),
        (LayoutKind::Folded, "Folded"),
    ];
    layouts.extend(
        (is_log || subject.layout_kind(&LayoutOptions::default()) == LayoutKind::Tree)
            .then_some((LayoutKind::Tree, "Process tree")),
    );
    layouts.extend(matches!(before, LayoutKind::Timeline(_)).then(|| (before.clone(), "Timeline")));
    let mut layout = before.clone();
    menu(ui, ["Layout", "Choice of layout"], &mut layout, &layouts);
    match layout {
        LayoutKind::Stable => {}
        LayoutKind::Columns => {
            let mut sources = vec![(
                None,
                if is_log {
                    "The variants"
                } else {
                    "The fewest paths"
                },
            )];
            sources.push(if is_log {
                (Some(ColumnSource::Fewest), "The fewest paths")
            } else {
                (Some(ColumnSource::Variants), "The longest paths")
            });
            sources.extend(
                matches!(arrangement.columns, Some(ColumnSource::Own(_)))
                    .then(|| (arrangement.columns.clone(), "Your own")),
            );
            menu(
                ui,
                ["From", "Source of columns"],
                &mut arrangement.columns,
                &sources,
            );
            ui.checkbox(&mut arrangement.hides_shortcuts, "Hide shortcuts");
        }
        LayoutKind::Folded | LayoutKind::Tree | LayoutKind::Timeline(_) => {
            let mut shape = (!arrangement.fills_window).then_some(arrangement.aspect);
            menu(ui, ["Fill", "Shape to fill"], &mut shape, &SHAPES);
            (arrangement.fills_window, arrangement.aspect) =
                (shape.is_none(), shape.unwrap_or(arrangement.aspect));
        }
    }
    if is_log && layout == LayoutKind::Tree {
        Sides::new().show(
            ui,
            |ui| ui.label(style::strong("Noise")),
            |ui| ui.label(style::caption(format!("{:.2}", arrangement.noise))),
        );
        let slider = Slider::new(&mut arrangement.noise, 0.0..=1.0)
            .step_by(0.01)
            .show_value(false)
            .smart_aim(false)
            .clamping(egui::SliderClamping::Edits);
        style::wide_slider(ui, |ui| {
            ui.add(slider)
                .accessible_name("Noise of the miner")
                .on_hover_text("How much rare behaviour the tree may leave out")
        });
    }
    if layout != before {
        arrangement.kind = Some(layout);
    }
}

/// Gives a folding that fills the window the shape of `viewport`. That is no edit, and stays out of the history.
pub(crate) fn fill(arrangement: &mut LayoutOptions, subject: &Subject, viewport: egui::Vec2) {
    if arrangement.fills_window
        && viewport.min_elem() > 0.0
        && !matches!(
            subject.layout_kind(arrangement),
            LayoutKind::Stable | LayoutKind::Columns
        )
    {
        arrangement.aspect =
            ASPECT_STEP.powf(f64::from(viewport.x / viewport.y).log(ASPECT_STEP).round());
    }
}
