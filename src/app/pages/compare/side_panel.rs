//! The panel beside the panes: differences, links, or one pane's filters, above the legend.

use egui::{Panel, Ui};

use super::panes::Panes;
use super::{ShownComparison, differences, link_list};
use crate::analysis::{ComparisonRequest, Subject};
use crate::app::DisplayOptions;
use crate::app::panels::filters::FilterPanel;
use crate::app::panels::filters::chips::ChipBar;
use crate::app::panels::map_controls;
use crate::app::shell::menu_bar::Command;
use crate::app::state::sources::OpenSource;
use crate::app::widgets::{self, style};
use crate::scene::legend;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum SidePanelTab {
    Differences,
    Links,
    Filters,
}

const TOPICS: [(SidePanelTab, &str, &str); 3] = [
    (
        SidePanelTab::Differences,
        "Differences",
        "The largest differences between neighbouring logs",
    ),
    (SidePanelTab::Links, "Links", "Which steps belong together"),
    (
        SidePanelTab::Filters,
        "Filters",
        "One pane's filters and sliders",
    ),
];

pub(crate) struct SidePanel {
    topic: SidePanelTab,
    /// The left pane of the two whose differences or links are listed.
    pair: usize,
    /// The pane whose filters are shown.
    pane: usize,
    filters: Option<((usize, Subject), FilterPanel, ChipBar)>,
}

impl SidePanel {
    pub(crate) fn new(request: &ComparisonRequest) -> Self {
        let topic = match request.panes.as_slice() {
            [first, second] if request.compares_logs() && first == second => SidePanelTab::Filters,
            _ if request.compares_logs() => SidePanelTab::Differences,
            _ => SidePanelTab::Links,
        };
        Self {
            topic,
            pair: 0,
            pane: usize::MAX,
            filters: None,
        }
    }

    pub(crate) fn show_filters_of(&mut self, pane: usize) {
        (self.topic, self.pane) = (SidePanelTab::Filters, pane);
    }

    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        shown: &ShownComparison,
        request: &mut ComparisonRequest,
        panes: &mut Panes,
        display: DisplayOptions,
    ) -> Option<Command> {
        let logs: Vec<usize> = (0..shown.files.len())
            .filter(|&pane| matches!(shown.files[pane], OpenSource::Log(_)))
            .collect();
        let is_offered = |topic: SidePanelTab| match topic {
            SidePanelTab::Differences => request.compares_logs(),
            SidePanelTab::Links => true,
            SidePanelTab::Filters => !logs.is_empty(),
        };
        let topics: Vec<(SidePanelTab, &str, &str)> = TOPICS
            .into_iter()
            .filter(|entry| is_offered(entry.0))
            .collect();
        self.topic = if is_offered(self.topic) {
            self.topic
        } else {
            SidePanelTab::Links
        };
        self.topic = ui
            .horizontal(|ui| widgets::segmented_control(ui, self.topic, &topics))
            .inner
            .unwrap_or(self.topic);
        if self.topic == SidePanelTab::Filters {
            let link = Panel::bottom("import of a pane")
                .frame(egui::Frame::NONE)
                .show_separator_line(false);
            let is_asked = link
                .show(ui, |ui| {
                    ui.link(Command::ImportSettings(0).name()).clicked()
                })
                .inner;
            return self
                .show_filters(ui, &logs, shown, request)
                .or(is_asked.then_some(Command::ImportSettings(self.pane)));
        }

        Panel::bottom("comparison legend")
            .frame(egui::Frame::NONE)
            .show(ui, |ui| show_legends(ui, shown, display));
        let pairs: Vec<usize> = (0..request.links.len()).collect();
        choose(ui, "Panes", &mut self.pair, &pairs, |pair| {
            format!("{} and {}", pair + 1, pair + 2)
        });
        if self.topic == SidePanelTab::Differences {
            differences::show(ui, &shown.comparison, self.pair, request, panes);
            return None;
        }
        link_list::show(ui, &shown.comparison, self.pair, request, panes)
    }

    fn show_filters(
        &mut self,
        ui: &mut Ui,
        logs: &[usize],
        shown: &ShownComparison,
        request: &mut ComparisonRequest,
    ) -> Option<Command> {
        let sides = request.panes.len();
        choose(ui, "Pane", &mut self.pane, logs, |pane| {
            if sides == 2 {
                ["Left", "Right"][pane].to_owned()
            } else {
                (pane + 1).to_string()
            }
        });
        let (OpenSource::Log(log), Some(summary)) = (
            &shown.files[self.pane],
            &shown.comparison.summaries[self.pane],
        ) else {
            return None;
        };
        let pane = &mut request.panes[self.pane];
        let owner = (self.pane, pane.subject.clone());
        self.filters.take_if(|(other, ..)| *other != owner);
        let (_, panel, chips) = self
            .filters
            .get_or_insert_with(|| (owner, FilterPanel::new(log), ChipBar::default()));
        let command = ui
            .push_id(self.pane, |ui| {
                chips.show(ui, log, self.pane, &mut pane.view.filters)
            })
            .inner;
        map_controls::show_sliders(ui, summary, &mut pane.view.sliders);
        let metrics = pane.view.metrics;
        map_controls::show_metrics(ui, &mut pane.view.metrics, log.facets.starts.is_some());
        pane.view
            .fixed_scale
            .take_if(|_| metrics != pane.view.metrics);
        panel.show(ui, log, &shown.starts[self.pane], &mut pane.view.filters);
        command
    }
}

/// Keeps `chosen` among `numbers`, which is not empty, and offers them if there are several.
fn choose(
    ui: &mut Ui,
    label: &str,
    chosen: &mut usize,
    numbers: &[usize],
    name: impl Fn(usize) -> String,
) {
    if !numbers.contains(chosen) {
        *chosen = numbers[numbers.len() - 1];
    }
    if numbers.len() > 1 {
        ui.horizontal_wrapped(|ui| {
            ui.label(style::caption(label));
            for &number in numbers {
                ui.selectable_value(chosen, number, name(number));
            }
        });
    }
}

fn show_legends(ui: &mut Ui, shown: &ShownComparison, display: DisplayOptions) {
    let palette = display.theme.palette();
    ui.add_space(8.0);
    if let Some(contrast) = shown.comparison.scene.difference_scale {
        map_controls::show_legend(ui, |corner| {
            legend::of_differences(contrast, palette, corner)
        });
    }
    map_controls::show_legend(ui, |corner| legend::of_links(palette, corner));
}
