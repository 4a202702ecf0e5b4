//! The headline of a check, and the notes on it.

use egui::{Button, Label, Sense, Ui, vec2};

use crate::analysis::document::conformance::ConformanceReport;
use crate::app::state::DisplayOptions;
use crate::app::widgets::style;
use crate::conformance::{ConformanceCondition, ConformanceTotals};
use crate::filter::Filters;
use crate::support::human::{counted, number, share, shortened};

const HEADLINE_SIZE: f32 = 24.0;
const BAR_HEIGHT: f32 = 8.0;
/// The Notes section has the whole text.
const MAX_NOTE_CHARS: usize = 130;
const FITNESS_HINT: &str = "Fitness is 1 minus the extra events and missed steps, as a share of \
                            the most that these cases could have. One deviation in a long case \
                            lowers it little.";
const METHOD_NOTE: &str = "Each case is aligned with the run of the model that needs the fewest \
                           extra events and missed steps. If several runs are equally near, the \
                           deviations are those of one of them. A case that follows the model until \
                           it stops is shown as skipping the rest, even if another run is nearer.";

pub(super) fn show(
    ui: &mut Ui,
    report: &ConformanceReport,
    filters: &mut Filters,
    display: DisplayOptions,
) {
    let totals = &report.totals;
    if totals.cases == 0 {
        ui.label(style::title("No case matches these filters"));
        return;
    }
    let fitting_share = share(totals.fitting_cases, totals.cases);
    let cases = if totals.cases < report.all_cases {
        "these cases"
    } else {
        "cases"
    };
    ui.label(style::strong(format!("{fitting_share} of {cases} fit")).size(HEADLINE_SIZE));
    show_bar(ui, totals, display);
    ui.horizontal(|ui| {
        show_filter_buttons(ui, totals, filters);
        let fitness = style::caption(format!("Fitness {}", totals.fitness_text()));
        ui.label(fitness).on_hover_text(FITNESS_HINT);
    });
    let check = &report.check;
    for warning in &check.warnings {
        let text = style::caption(shortened_note(warning)).color(ui.visuals().warn_fg_color);
        ui.add(Label::new(text).wrap());
    }
    let notes = match check.notes.as_slice() {
        [] => return,
        [only] => shortened_note(only),
        [first, others @ ..] => format!(
            "{} See {} under Notes.",
            shortened_note(first),
            counted(others.len() as u64, "more note")
        ),
    };
    ui.add(Label::new(style::caption(notes)).wrap());
}

fn shortened_note(sentence: &str) -> String {
    style::display_text(&shortened(sentence, MAX_NOTE_CHARS))
}

fn show_bar(ui: &mut Ui, totals: &ConformanceTotals, display: DisplayOptions) {
    let size = vec2(ui.available_width(), BAR_HEIGHT);
    let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
    let fitting_share = totals.fitting_cases as f32 / totals.cases as f32;
    let (fitting, deviating) = rect.split_left_right_at_fraction(fitting_share);
    ui.painter().rect_filled(fitting, 2.0, style::accent(ui));
    ui.painter()
        .rect_filled(deviating, 2.0, display.palette().deviation);
}

/// Each of the two filters takes the other's place.
fn show_filter_buttons(ui: &mut Ui, totals: &ConformanceTotals, filters: &mut Filters) {
    let fits = filters.on_checked_events(ConformanceCondition::Fits);
    let deviates = filters.on_checked_events(ConformanceCondition::Deviates);
    let deviating_cases = totals.cases - totals.fitting_cases;
    for (count, verb, filter, opposite) in [
        (totals.fitting_cases, "fit", &fits, &deviates),
        (deviating_cases, "deviate", &deviates, &fits),
    ] {
        let name = format!("Keep the cases that {verb}");
        let button = Button::new(format!("{} {verb}", number(count)));
        let response = ui.add(button.selected(filters.contains(filter)));
        if response
            .accessible_name(&name)
            .on_hover_text(name)
            .clicked()
        {
            filters.retain(|other| other != opposite);
            filters.toggle(filter.clone());
        }
    }
}

pub(super) fn show_notes(ui: &mut Ui, report: &ConformanceReport) {
    for sentence in report.check.warnings.iter().chain(&report.check.notes) {
        ui.add(Label::new(style::display_text(sentence)).wrap());
    }
    for sentence in [METHOD_NOTE, FITNESS_HINT] {
        ui.add(Label::new(style::caption(sentence)).wrap());
    }
}
