//! The numbers of the selected activity or path, and the filters that it offers.

use std::collections::BTreeSet;
use std::sync::Arc;

use egui::{Button, Label, Rect, RichText, Sides, Ui, vec2};

use super::group_panel::GroupPanel;
use super::rename_row::RenameRow;
use crate::analysis::document::details::{ElementDetails, ElementRequest};
use crate::analysis::{Document, ViewRequest};
use crate::app::canvas::{MapSelection, pointer};
use crate::app::state::OpenLog;
use crate::app::tasks::LatestResponse;
use crate::app::widgets::{ShareRow, buttons, node_filters, show_histogram, style};
use crate::filter::{Filter, Filters};
use crate::graph::GraphElement;
use crate::graph::{Frequency, IndirectCount, Metric, NodeCount, NodeId};
use crate::support::human::{counted, number, share};

const MAX_NEIGHBOURS: usize = 5;
/// In a low window, the panel scrolls until this much of new details is in sight.
const MIN_VISIBLE_HEIGHT: f32 = 150.0;

#[derive(Default)]
pub(super) struct DetailsPanel {
    details: LatestResponse<ElementRequest>,
    /// The panel has scrolled to the details of this element.
    revealed: Option<GraphElement>,
    renaming: RenameRow,
    group: GroupPanel,
}

impl DetailsPanel {
    /// `view` is the view on screen, and the buttons edit `request`. Returns a neighbouring
    /// activity that was clicked.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        document: &Arc<Document>,
        view: ViewRequest,
        prepared: &OpenLog,
        selection: &mut MapSelection,
        request: &mut ViewRequest,
    ) -> Option<NodeId> {
        ui.separator();
        self.details.poll();
        if selection.nodes().len() > 1 {
            self.group.show(
                ui,
                prepared,
                document,
                view.filters,
                selection,
                &mut request.filters,
            );
            return None;
        }
        let Some(element) = selection.element else {
            self.revealed = None;
            ui.label(style::caption(
                "Click an activity or a path for its details.",
            ));
            return None;
        };
        self.details
            .ask(ui.ctx(), document, ElementRequest { view, element });
        let details = self.details.value()?;
        if self.revealed != Some(details.element) {
            self.revealed = Some(details.element);
            let start = Rect::from_min_size(ui.cursor().min, vec2(0.0, MIN_VISIBLE_HEIGHT));
            ui.scroll_to_rect(start, None);
        }
        let title = style::strong(style::display_text(
            &document.appearances.title_of(details.element),
        ));
        let (_, close) = Sides::new().shrink_left().show(
            ui,
            |ui| ui.add(Label::new(title).wrap()),
            |ui| buttons::close(ui, "Clear the selection"),
        );
        if close.clicked() {
            *selection = MapSelection::default();
        }
        if details.is_hidden {
            ui.label(style::caption("The Activities slider hides it."));
        }
        if let Some(indirect) = &details.indirect {
            show_passed_activities(
                ui,
                document,
                details.frequency,
                indirect,
                &mut request.pinned,
            );
        }
        show_filter_buttons(ui, &details.filter, &mut request.filters);
        if let Filter::With { activity } = &details.filter
            && document.perspective().is_none()
        {
            self.renaming
                .show(ui, prepared, activity, &mut request.filters);
        }
        show_metrics(ui, details);
        let total = details.frequency.count;
        let before = show_neighbours(
            ui,
            document,
            "Comes after",
            &details.neighbours.before,
            total,
        );
        let after = show_neighbours(
            ui,
            document,
            "Is followed by",
            &details.neighbours.after,
            total,
        );
        before.or(after)
    }
}

/// Lists the hidden activities that a path passes, each with a button that puts it on the map.
pub(super) fn show_passed_activities(
    ui: &mut Ui,
    document: &Document,
    frequency: Frequency,
    indirect: &IndirectCount,
    pinned: &mut BTreeSet<String>,
) {
    let summary = pointer::direct_summary(frequency.count - indirect.count, frequency.count);
    ui.label(RichText::new(summary).small());
    for &NodeCount { node, count } in indirect.through.iter().take(MAX_NEIGHBOURS) {
        let appearance = document.appearances.get(node);
        let title = appearance.title();
        let row = ShareRow {
            name: &title,
            count,
            total: frequency.count,
        };
        let (_, button) = Sides::new().shrink_left().show(
            ui,
            |ui| {
                row.label(ui)
                    .on_hover_text(format!("{title}\n{}", counted(count, "time")))
            },
            |ui| ui.button("Show").accessible_name(format!("Show {title}")),
        );
        if button.clicked() {
            pinned.insert(appearance.name.clone());
        }
    }
    if indirect.through.len() > MAX_NEIGHBOURS {
        let more = (indirect.through.len() - MAX_NEIGHBOURS) as u64;
        ui.label(style::caption(format!(
            "and {}",
            counted(more, "more activity")
        )));
    }
}

/// `with_element` is the filter that keeps the cases which have the selected element.
fn show_filter_buttons(ui: &mut Ui, with_element: &Filter, filters: &mut Filters) {
    let toggle = |ui: &mut Ui, filters: &mut Filters, name: &str, hint: &str, filter: Filter| {
        let button = Button::new(name).selected(filters.contains(&filter));
        if ui.add(button).on_hover_text(hint).clicked() {
            filters.toggle(filter);
        }
    };
    let with = filters.on_map(with_element.clone());
    ui.horizontal(|ui| {
        toggle(
            ui,
            filters,
            "Keep cases",
            "Keep only the cases that have it",
            with.clone(),
        );
        let without_hint = "Keep only the cases that lack it";
        let Filter::With { activity } = with_element else {
            return toggle(ui, filters, "Drop cases", without_hint, with.inverted());
        };
        let [_, without, on_events] = node_filters(filters, activity);
        toggle(ui, filters, "Drop cases", without_hint, without.filter);
        let name = if filters.perspective().is_some() {
            "Only it"
        } else {
            "Drop it"
        };
        toggle(ui, filters, name, on_events.explanation, on_events.filter);
    });
}

fn show_metrics(ui: &mut Ui, details: &ElementDetails) {
    let basis = details.basis;
    let Frequency {
        count,
        cases,
        max_repeats,
    } = details.frequency;
    let durations = details.durations.filter(|durations| durations.max > 0.0);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut row =
            |metric: Metric, value: String| show_figure(ui, metric.name_on(details.element), value);
        row(Metric::Count, number(count));
        row(
            Metric::Cases,
            format!("{} ({})", number(cases), share(cases, details.view_cases)),
        );
        row(
            Metric::Repeats,
            Metric::Repeats.format_value(max_repeats.into(), basis),
        );
        if let Some(seconds) = durations {
            row(Metric::Median, seconds.format_median(basis));
            row(Metric::Mean, basis.format(seconds.mean));
            row(Metric::Total, basis.format(seconds.total));
            row(Metric::Min, basis.format(seconds.min));
            row(Metric::Max, basis.format(seconds.max));
        }
    });
    if durations.is_some() && details.indirect.is_some() {
        ui.label(style::caption("These times include the hidden activities."));
    }
    if let (Some(histogram), Some(_)) = (&details.histogram, durations) {
        show_histogram(ui, "Durations of the selection", histogram, 84.0);
    }
}

pub(super) fn show_figure(ui: &mut Ui, name: &str, value: String) {
    Sides::new().height(17.0).show(
        ui,
        |ui| ui.label(style::caption(name)),
        |ui| ui.label(RichText::new(value).small()),
    );
}

/// Returns the activity that was clicked. The start and the end can't be selected.
fn show_neighbours(
    ui: &mut Ui,
    document: &Document,
    title: &str,
    neighbours: &[NodeCount],
    total: u64,
) -> Option<NodeId> {
    if neighbours.is_empty() {
        return None;
    }
    ui.label(style::caption(title));
    let mut clicked = None;
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for &NodeCount { node, count } in neighbours.iter().take(MAX_NEIGHBOURS) {
            let row = ShareRow {
                name: &document.appearances.get(node).title(),
                count,
                total,
            };
            let response = row.button(ui).on_hover_text(counted(count, "time"));
            if response.clicked() && node.activity().is_some() {
                clicked = Some(node);
            }
        }
    });
    clicked
}
