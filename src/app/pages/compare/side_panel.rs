//! The panel beside the panes, with tabs for the differences, the links, and one pane's filters.

use egui::{Frame, Panel, ScrollArea, Ui, vec2};

use super::attributes::AttributeTab;
use super::differences::DifferenceTable;
use super::link_list;
use super::panes::Panes;
use super::shown::ShownComparison;
use crate::analysis::{ComparisonRequest, Subject};
use crate::app::panels::filters::{ChipBar, FilterPanel};
use crate::app::panels::import_report;
use crate::app::panels::{legends, map_controls};
use crate::app::state::{Command, DisplayOptions, OpenLog};
use crate::app::widgets::choices::{self, Segment};
use crate::app::widgets::style;

/// In a low window the filter lists keep this height, and the whole tab scrolls.
const MIN_LISTS_HEIGHT: f32 = 200.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum SidePanelTab {
    Differences,
    Attributes,
    Links,
    Filters,
}

const TABS: [Segment<SidePanelTab>; 4] = [
    Segment::new(
        SidePanelTab::Differences,
        "Differences",
        "The largest differences between neighbouring logs",
    ),
    Segment::new(
        SidePanelTab::Attributes,
        "What else differs",
        "The attribute values that separate the two sides",
    ),
    Segment::new(
        SidePanelTab::Links,
        "Links",
        "Which nodes correspond to each other",
    ),
    Segment::new(
        SidePanelTab::Filters,
        "Filters",
        "One pane's filters and sliders",
    ),
];

pub(super) struct SidePanel {
    tab: SidePanelTab,
    /// The pair whose differences or links are listed.
    pair: Option<usize>,
    /// The pane whose filters are shown. At first that is the last log.
    pane: Option<usize>,
    filter_controls: Option<PaneFilterControls>,
    differences: Option<DifferenceTable>,
    attributes: AttributeTab,
}

/// The state of the filter controls, which starts afresh for another pane or log.
struct PaneFilterControls {
    pane: usize,
    subject: Subject,
    panel: FilterPanel,
    chips: ChipBar,
}

impl SidePanel {
    pub(super) fn new(request: &ComparisonRequest) -> Self {
        let tab = match request.panes.as_slice() {
            [left, right] if request.compares_logs() && left == right => SidePanelTab::Filters,
            _ if request.compares_logs() => SidePanelTab::Differences,
            _ => SidePanelTab::Links,
        };
        Self {
            tab,
            pair: Some(0),
            pane: None,
            filter_controls: None,
            differences: None,
            attributes: AttributeTab::default(),
        }
    }

    /// Forgets the rows of the comparison before.
    pub(super) fn clear_rows(&mut self) {
        self.differences = None;
    }

    pub(super) fn show_attributes(&mut self) {
        self.tab = SidePanelTab::Attributes;
    }

    pub(super) fn show_filters_of(&mut self, pane: usize) {
        self.tab = SidePanelTab::Filters;
        self.pane = Some(pane);
    }

    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        shown: &ShownComparison,
        request: &mut ComparisonRequest,
        panes: &mut Panes,
        display: DisplayOptions,
    ) -> Option<Command> {
        let log_panes: Vec<usize> = (0..shown.sources.len())
            .filter(|&pane| shown.sources[pane].log().is_some())
            .collect();
        let is_offered = |tab: SidePanelTab| match tab {
            SidePanelTab::Differences | SidePanelTab::Attributes => request.compares_logs(),
            SidePanelTab::Links => true,
            SidePanelTab::Filters => !log_panes.is_empty(),
        };
        if !is_offered(self.tab) {
            self.tab = SidePanelTab::Links;
        }
        let tabs = Vec::from_iter(TABS.into_iter().filter(|tab| is_offered(tab.value)));
        ui.horizontal(|ui| choices::segmented(ui, &mut self.tab, &tabs));
        if self.tab == SidePanelTab::Filters {
            return self.show_filters_tab(ui, &log_panes, shown, request);
        }

        let legend_panel = Panel::bottom("comparison legend").frame(Frame::NONE);
        legend_panel.show(ui, |ui| {
            legends::show_for_comparison(
                ui,
                &shown.comparison.scene,
                panes.link_matching(),
                display,
            )
        });
        let pairs = Vec::from_iter(0..request.links.len());
        let pair = choose_index(ui, "Panes", &mut self.pair, &pairs, |pair| {
            format!("{} and {}", pair + 1, pair + 2)
        })?;
        if self.tab == SidePanelTab::Attributes {
            self.attributes.show(ui, &shown.comparison, pair);
            return None;
        }
        if self.tab == SidePanelTab::Differences {
            let table = match &mut self.differences {
                Some(table) if table.pair == pair => table,
                outdated => outdated.insert(DifferenceTable::new(&shown.comparison, pair)),
            };
            table.show(ui, &shown.comparison, &mut request.measure, panes);
            return None;
        }
        link_list::show(ui, &shown.comparison, pair, &mut request.links[pair], panes)
    }

    fn show_filters_tab(
        &mut self,
        ui: &mut Ui,
        log_panes: &[usize],
        shown: &ShownComparison,
        request: &mut ComparisonRequest,
    ) -> Option<Command> {
        let footer = Panel::bottom("import of a pane")
            .frame(Frame::NONE)
            .show_separator_line(false);
        let chosen_pane = log_panes
            .iter()
            .find(|&&pane| Some(pane) == self.pane)
            .or(log_panes.first());
        let show_links = |ui: &mut Ui| {
            let &pane = chosen_pane?;
            import_report::show_links(ui, &shown.sources[pane].log()?.document.report, pane)
        };
        let import_command = footer.show(ui, show_links).inner;
        let controls = |ui: &mut Ui| self.show_pane_controls(ui, log_panes, shown, request);
        let chip_command = ScrollArea::vertical()
            .id_salt("pane controls")
            .show(ui, controls)
            .inner;
        chip_command.or(import_command)
    }

    fn show_pane_controls(
        &mut self,
        ui: &mut Ui,
        log_panes: &[usize],
        shown: &ShownComparison,
        request: &mut ComparisonRequest,
    ) -> Option<Command> {
        let name_of = |pane: usize| shown.comparison.scene.pane_name(pane);
        let pane = choose_index(ui, "Pane", &mut self.pane, log_panes, name_of)?;
        let log = shown.prepared[pane].as_ref()?;
        let summary = shown.comparison.summaries[pane].as_ref()?;
        let view = &mut request.panes[pane].view;

        let controls = self.filter_controls_for(pane, log);
        let chip_command = ui
            .push_id(pane, |ui| {
                controls.chips.show(ui, log, pane, &mut view.filters)
            })
            .inner;
        map_controls::show_nodes(ui, &log.facets, &mut view.filters);
        map_controls::show_sliders(ui, summary, view);
        let metrics_before = view.metrics;
        map_controls::show_metrics(ui, log, view);
        if view.metrics != metrics_before {
            view.fixed_scale = None;
        }
        let shown_filters = &shown.comparison.request.panes[pane].view.filters;
        let size = vec2(
            ui.available_width(),
            ui.available_height().max(MIN_LISTS_HEIGHT),
        );
        ui.allocate_ui(size, |ui| {
            let start_counts = &shown.start_counts[pane];
            controls
                .panel
                .show(ui, log, shown_filters, start_counts, &mut view.filters);
        });
        chip_command
    }

    fn filter_controls_for(&mut self, pane: usize, log: &OpenLog) -> &mut PaneFilterControls {
        let subject = log.subject();
        let controls = match self.filter_controls.take() {
            Some(controls) if controls.pane == pane && controls.subject == subject => controls,
            // The form of a renaming stays open while it changes the names.
            Some(PaneFilterControls {
                chips,
                subject: before,
                pane: same,
                ..
            }) if same == pane && before.imported() == subject.imported() => PaneFilterControls {
                pane,
                subject,
                panel: FilterPanel::new(log),
                chips,
            },
            _ => PaneFilterControls {
                pane,
                subject,
                panel: FilterPanel::new(log),
                chips: ChipBar::default(),
            },
        };
        self.filter_controls.insert(controls)
    }
}

/// Offers the indices if there are several, and returns the chosen one. A choice that is not among
/// them becomes the last.
fn choose_index(
    ui: &mut Ui,
    label: &str,
    chosen: &mut Option<usize>,
    indices: &[usize],
    name_of: impl Fn(usize) -> String,
) -> Option<usize> {
    if chosen.is_none_or(|index| !indices.contains(&index)) {
        *chosen = indices.last().copied();
    }
    if indices.len() > 1 {
        ui.horizontal_wrapped(|ui| {
            ui.label(style::caption(label));
            for &index in indices {
                ui.selectable_value(chosen, Some(index), name_of(index));
            }
        });
    }
    *chosen
}
