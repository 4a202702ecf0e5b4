//! The bar that steps or plays the map through time, or through an attribute's values.

use std::sync::Arc;
use std::time::Duration;

use egui::{Button, ComboBox, Label, Sides, Ui};

use crate::analysis::ViewRequest;
use crate::analysis::sweep::{Sweep, SweepDimension};
use crate::app::panels::filters::OVERLAPS;
use crate::app::state::sources::OpenLog;
use crate::app::tasks::latest::LatestResult;
use crate::app::widgets::bar_plot::BarPlot;
use crate::app::widgets::{self, style};
use crate::filter::PeriodMode;
use crate::graph::{GraphElement, Metric};

/// Long enough for the animation, and for a look at what it has made.
const STEP_SECONDS: f64 = 1.5;
const LENGTHS: [(i8, &str); 3] = [(12, "Years"), (3, "Quarters"), (1, "Months")];

pub(crate) struct SweepBar {
    cut: SweepDimension,
    /// The step is kept by its label, since a filter can take earlier steps away.
    label: Option<String>,
    /// While it plays: when the next step is due.
    due: Option<f64>,
    pub(crate) live: LatestResult<(ViewRequest, SweepDimension), Sweep>,
}

impl SweepBar {
    pub(crate) fn new(log: &OpenLog) -> Self {
        let cut = match (&log.facets.starts, log.facets.grouping_attributes().next()) {
            (None, Some(facet)) => SweepDimension::Values(facet.key.clone()),
            (Some(starts), _) if starts.years.len() > 1 => {
                SweepDimension::Periods(12, PeriodMode::Started)
            }
            _ => SweepDimension::Periods(1, PeriodMode::Started),
        };
        Self {
            cut,
            label: None,
            due: None,
            live: LatestResult::new(),
        }
    }

    pub(crate) fn request(&self, base: &ViewRequest) -> Option<ViewRequest> {
        self.live.value.as_ref()?.request(base, self.step())
    }

    fn step(&self) -> usize {
        let steps = || self.live.value.iter().flat_map(|sweep| &sweep.frames);
        // A stray case before the others would make a poor first picture.
        let most = steps().map(|step| step.cases).max().unwrap_or(0);
        let first_full = || steps().position(|step| 20 * step.cases >= most);
        steps()
            .position(|step| Some(&step.label) == self.label.as_ref())
            .or_else(first_full)
            .unwrap_or(0)
    }

    /// Says whether it stays open.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        base: &ViewRequest,
        selected: Option<GraphElement>,
    ) -> bool {
        self.live.poll();
        let (count, now) = (
            self.live
                .value
                .as_ref()
                .map_or(0, |sweep| sweep.frames.len()),
            ui.input(|input| input.time),
        );
        let (mut step, mut cut) = (self.step(), self.cut.clone());
        if self.due.is_some_and(|due| due <= now) {
            step += 1;
            self.due = (step + 1 < count).then_some(now + STEP_SECONDS);
        }
        let controls = |ui: &mut Ui| {
            let is_first = step == 0;
            if widgets::play_button(ui, self.due.is_some(), "the sweep") {
                step = if self.due.is_none() && step + 1 >= count {
                    0
                } else {
                    step
                };
                self.due = self.due.is_none().then_some(now + STEP_SECONDS / 2.0);
            }
            step -= usize::from(
                ui.add_enabled(!is_first, Button::new("‹"))
                    .accessible_name("Step back")
                    .clicked(),
            );
            step += usize::from(
                ui.add_enabled(step + 1 < count, Button::new("›"))
                    .accessible_name("Step on")
                    .clicked(),
            );
            let label = self
                .live
                .value
                .as_ref()
                .and_then(|sweep| sweep.frames.get(step))
                .map_or("", |step| &step.label);
            ui.add(Label::new(style::title(style::display_text(label))).truncate());
            widgets::updating(ui, self.live.is_working());
        };
        let settings = |ui: &mut Ui| {
            let stays = !ui
                .add(Button::new("×").frame_when_inactive(false))
                .accessible_name("End the sweep")
                .clicked();
            choose_cut(ui, log, &mut cut);
            stays
        };
        let stays = Sides::new()
            .height(style::ROW_HEIGHT)
            .shrink_left()
            .show(ui, controls, settings)
            .1;
        match self.live.value.as_ref().filter(|_| count > 0) {
            Some(sweep) => {
                step = show_chart(
                    ui,
                    log,
                    sweep,
                    step.min(count - 1),
                    selected,
                    base.metrics.first,
                );
                self.label = Some(sweep.frames[step].label.clone());
            }
            None if !self.live.is_working() => {
                drop(ui.label(style::caption("These cases have nothing to step through.")))
            }
            None => {}
        }
        self.due.inspect(|due| {
            ui.ctx()
                .request_repaint_after(Duration::from_secs_f64((due - now).max(0.0)))
        });
        self.cut = cut;
        let document = Arc::clone(&log.document);
        self.live.update(
            ui.ctx(),
            &(base.clone(), self.cut.clone()),
            move |(base, cut), job| Sweep::new(&document, &base, &cut, job),
        );
        stays
    }
}

/// From right to left.
fn choose_cut(ui: &mut Ui, log: &OpenLog, cut: &mut SweepDimension) {
    let (mode, current) = match cut {
        SweepDimension::Periods(months, mode) => {
            let menu = ComboBox::from_id_salt("overlap")
                .width(70.0)
                .selected_text(format!("Cases {}", mode.name().to_lowercase()));
            let items = |ui: &mut Ui| {
                OVERLAPS.into_iter().for_each(|(other, name, hint)| {
                    drop(ui.selectable_value(mode, other, name).on_hover_text(hint))
                })
            };
            menu.show_ui(ui, items)
                .response
                .accessible_name("Cases of a period");
            (
                *mode,
                LENGTHS
                    .iter()
                    .find(|length| length.0 == *months)
                    .map_or("", |length| length.1)
                    .to_owned(),
            )
        }
        SweepDimension::Values(key) => (PeriodMode::Started, style::display_text(key)),
    };
    let items = |ui: &mut Ui| {
        for (months, name) in LENGTHS.into_iter().filter(|_| log.facets.starts.is_some()) {
            ui.selectable_value(cut, SweepDimension::Periods(months, mode), name);
        }
        ui.separator();
        for facet in log.facets.grouping_attributes() {
            ui.selectable_value(
                cut,
                SweepDimension::Values(facet.key.clone()),
                style::display_text(&facet.key),
            );
        }
    };
    ComboBox::from_id_salt("cut")
        .width(96.0)
        .selected_text(current)
        .show_ui(ui, items)
        .response
        .accessible_name("Sweep through");
}

/// Returns the step to show.
fn show_chart(
    ui: &mut Ui,
    log: &OpenLog,
    sweep: &Sweep,
    step: usize,
    selected: Option<GraphElement>,
    metric: Metric,
) -> usize {
    let (appearances, steps) = (&log.document.appearances, &sweep.frames);
    let (title, metric) = selected.map_or(("The whole map".to_owned(), Metric::Cases), |part| {
        (appearances.title_of(part), metric)
    });
    let value = |step: &crate::analysis::sweep::SweepFrame| {
        selected.map_or(step.cases as f64, |part| {
            step.values.get(&part).copied().unwrap_or(0.0)
        })
    };
    let values: Vec<f64> = steps.iter().map(value).collect();
    let peak = (0..steps.len())
        .rev()
        .max_by(|&a, &b| values[a].total_cmp(&values[b]))
        .unwrap_or(0);
    let more = if sweep.is_truncated {
        format!(" Only the first {} steps are shown.", steps.len())
    } else {
        String::new()
    };
    let hint = if selected.is_none() {
        " Click an activity or a path to follow it."
    } else {
        ""
    };
    let caption = format!(
        "{title}, {}: highest in {} ({}).{hint}{more}",
        metric.name().to_lowercase(),
        steps[peak].label,
        metric.format_value(values[peak])
    );
    ui.add(Label::new(style::caption(style::display_text(&caption))).truncate());
    let label = |index: usize| {
        style::display_text(&crate::support::human::shortened(&steps[index].label, 14))
    };
    let bars = BarPlot {
        name: "Chart of the sweep",
        values,
        tick: &label,
        tip: &label,
        value_text: &|value| metric.format_value(value),
        marked: Some(step),
    };
    let step = bars.show(ui, 76.0).unwrap_or(step);

    let changes = step.checked_sub(1).map(|before| {
        let [before_nodes, now] = [before, step].map(|index| &steps[index].activities);
        let listed = [("Gone", before_nodes - now), ("New", now - before_nodes)]
            .into_iter()
            .filter(|(_, nodes)| !nodes.is_empty());
        let names = |nodes: std::collections::BTreeSet<_>| {
            nodes
                .into_iter()
                .map(|node| appearances.get(node).title())
                .collect::<Vec<String>>()
                .join(", ")
        };
        let lines: Vec<String> = listed
            .map(|(word, nodes)| format!("{word} since {}: {}.", steps[before].label, names(nodes)))
            .collect();
        if lines.is_empty() {
            format!("The same activities as in {}.", steps[before].label)
        } else {
            lines.join(" ")
        }
    });
    ui.add(
        Label::new(egui::RichText::new(style::display_text(&changes.unwrap_or_default())).small())
            .truncate(),
    );
    step
}
