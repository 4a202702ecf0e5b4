//! The Variants, Cases and Statistics tabs.

pub(crate) mod grid;
pub(crate) mod sequence;
pub(crate) mod statistics;

use std::sync::Arc;

use egui::{ComboBox, Label, Panel, Ui};

use self::grid::{Event, Grid};
use self::statistics::Overview;
use crate::analysis::tables::{FilteredCases, TableKind};
use crate::analysis::{ColumnSource, LayoutKind, LayoutOptions, TimelineSource, ViewRequest};
use crate::app::Tab;
use crate::app::shell::menu_bar::Command;
use crate::app::state::sources::OpenLog;
use crate::app::tasks::latest::LatestResult;
use crate::app::widgets::{self, style};
use crate::filter::{Filter, Filters};
use crate::log::ActivityId;
use crate::support::human::{counted, shortened};

pub(crate) use crate::app::pages::log::tables::grid::Rows;

pub(crate) struct TableTabs {
    live: LatestResult<Filters, (Arc<FilteredCases>, Overview)>,
    variants: Grid,
    cases: Grid,
    steps: Grid,
    figures: Grid,
    /// Of `figures`.
    topic: TableKind,
    pub(crate) chosen: Option<Chosen>,
    /// The table whose button for saving was last clicked.
    pub(crate) to_save: Option<Arc<Rows>>,
}

/// A variant or a case, whose way is lit on the map.
pub(crate) struct Chosen {
    pub(crate) name: String,
    pub(crate) steps: Vec<ActivityId>,
    case: Option<usize>,
}

impl Chosen {
    fn source(&self, listing: &FilteredCases) -> TimelineSource {
        let log = &listing.document.log;
        self.case.map_or_else(
            || TimelineSource::Variant(log.names(&self.steps)),
            |case| TimelineSource::Case(log.case_id(case).into_owned()),
        )
    }
}

fn offer_timeline(ui: &mut Ui, source: TimelineSource, arrangement: &mut LayoutOptions) {
    let timeline = Some(LayoutKind::Timeline(source));
    let is_on = arrangement.kind == timeline;
    let button = ui.add(egui::Button::new("Timeline").selected(is_on));
    if button
        .on_hover_text("Draw its steps and waits in place of the map")
        .clicked()
    {
        arrangement.kind = timeline.filter(|_| !is_on);
    }
}

impl TableTabs {
    pub(crate) fn new() -> Self {
        let [variants, cases, steps, figures] =
            ["the variants", "the cases", "the steps", "the figures"].map(Grid::new);
        Self {
            live: LatestResult::new(),
            variants,
            cases,
            steps,
            figures,
            topic: TableKind::Activities,
            chosen: None,
            to_save: None,
        }
    }

    #[cfg(test)]
    pub(crate) fn is_working(&self) -> bool {
        self.live.is_working()
            || [&self.variants, &self.cases, &self.steps, &self.figures]
                .into_iter()
                .any(Grid::is_working)
    }

    /// `shown` are the filters that the tables follow, and `request` is what the user edits.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        tab: Tab,
        log: &Arc<OpenLog>,
        shown: &Filters,
        request: &mut ViewRequest,
    ) -> Option<Command> {
        self.live.poll();
        let own = Arc::clone(log);
        self.live.update(ui.ctx(), shown, move |filters, _| {
            let listing = FilteredCases::new(Arc::clone(&own.document), &filters)?;
            let overview = Overview::new(&own, &listing);
            Ok((listing, overview))
        });
        let (listing, overview) = self.live.value.as_ref()?;
        if tab == Tab::Statistics {
            overview.show(ui, log);
        }
        let listing = Arc::clone(listing);
        let event = match tab {
            Tab::Variants => self.show_variants(ui, &listing, request),
            Tab::Cases => self.show_cases(ui, &listing, &mut request.layout),
            _ => self.show_figures(ui, log, &listing),
        };
        match event? {
            Event::Export(rows) => self.to_save = Some(rows),
            Event::Clicked(rows, row) => {
                self.chosen = chosen(&rows, row).or(self.chosen.take());
                if let (Some(LayoutKind::Timeline(source)), Some(chosen)) =
                    (&mut request.layout.kind, &self.chosen)
                {
                    *source = chosen.source(&listing);
                }
                return None;
            }
        }
        Some(Command::SaveTable)
    }

    fn show_variants(
        &mut self,
        ui: &mut Ui,
        listing: &Arc<FilteredCases>,
        request: &mut ViewRequest,
    ) -> Option<Event> {
        let steps = self.chosen.as_ref().map(|chosen| &chosen.steps);
        let heading = |ui: &mut Ui| {
            ui.label(style::strong(counted(
                listing.variants.len() as u64,
                "variant",
            )));
            let Some(steps) = steps else {
                return drop(ui.add(
                    Label::new(style::caption("Click one to see its way on the map.")).truncate(),
                ));
            };
            offer_timeline(
                ui,
                TimelineSource::Variant(listing.document.log.names(steps)),
                &mut request.layout,
            );
            if ui.button("Make it a column").clicked() {
                let arrangement = &mut request.layout;
                let earlier = if let Some(ColumnSource::Own(paths)) = arrangement.columns.take() {
                    paths
                } else {
                    Vec::new()
                };
                let paths = [listing.document.log.names(steps)]
                    .into_iter()
                    .chain(earlier)
                    .collect();
                (arrangement.kind, arrangement.columns) =
                    (Some(LayoutKind::Columns), Some(ColumnSource::Own(paths)));
            }
            if ui.button("Keep its cases").clicked() {
                // With activities dropped, several variants of the log make up one here.
                let log = &listing.document.log;
                let members = listing
                    .cases
                    .iter()
                    .filter(|&&row| listing.steps_of(row) == steps)
                    .map(|row| log.variant_of(row.case as usize));
                let members: std::collections::BTreeSet<usize> = members.collect();
                request.filters = request.filters.and(Filter::Variants {
                    sequences: members
                        .into_iter()
                        .map(|index| log.names(&log.variants()[index].activities))
                        .collect(),
                });
            }
        };
        self.variants
            .show(ui, (listing, TableKind::Variants), heading, |rows, row| {
                Some(&rows.listing.variants[row].activities) == steps
            })
    }

    fn show_cases(
        &mut self,
        ui: &mut Ui,
        listing: &Arc<FilteredCases>,
        arrangement: &mut LayoutOptions,
    ) -> Option<Event> {
        let (log, case) = (
            &listing.document.log,
            self.chosen.as_ref().and_then(|chosen| chosen.case),
        );
        let mut steps = |ui: &mut Ui, case: usize| {
            ui.add_space(8.0);
            let of_case = log
                .attributes()
                .iter()
                .filter(|attribute| attribute.is_of_cases() && attribute.key != log.roles().case);
            let values: Vec<String> = of_case
                .filter_map(|attribute| {
                    Some(format!(
                        "{}: {}",
                        attribute.key,
                        shortened(attribute.value(case)?, 60)
                    ))
                })
                .collect();
            if !values.is_empty() {
                let values = |ui: &mut Ui| {
                    ui.add(
                        Label::new(style::caption(style::display_text(&values.join("   ·   "))))
                            .wrap(),
                    )
                };
                egui::ScrollArea::vertical()
                    .id_salt("attributes")
                    .min_scrolled_height(0.0)
                    .max_height(48.0)
                    .show(ui, values);
            }
            let heading = |ui: &mut Ui| {
                drop(
                    ui.add(
                        Label::new(style::strong(format!(
                            "Steps of {}",
                            style::display_text(&log.case_id(case))
                        )))
                        .truncate(),
                    ),
                )
            };
            self.steps
                .show(ui, (listing, TableKind::Events(case)), heading, |_, _| {
                    false
                })
        };
        let panel = Panel::bottom("steps of a case")
            .frame(egui::Frame::NONE)
            .resizable(true)
            .default_size(0.42 * ui.available_height());
        let of_steps = case.and_then(|case| panel.show(ui, |ui| steps(ui, case)).inner);
        let heading = |ui: &mut Ui| {
            ui.label(style::strong(counted(listing.cases.len() as u64, "case")));
            match case {
                Some(case) => offer_timeline(
                    ui,
                    TimelineSource::Case(log.case_id(case).into_owned()),
                    arrangement,
                ),
                None => drop(
                    ui.add(Label::new(style::caption("Click one to see its steps.")).truncate()),
                ),
            }
        };
        self.cases
            .show(ui, (listing, TableKind::Cases), heading, |rows, row| {
                Some(rows.listing.cases[row].case as usize) == case
            })
            .or(of_steps)
    }

    fn show_figures(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        listing: &Arc<FilteredCases>,
    ) -> Option<Event> {
        let mut topic = self.topic.clone();
        let heading = |ui: &mut Ui| {
            let facets = &log.facets.attributes;
            let values = log
                .facets
                .grouping_attributes()
                .chain(facets)
                .next()
                .map(|facet| TableKind::Values(facet.key.clone()));
            let topics = [Some(TableKind::Activities), Some(TableKind::Paths), values];
            let names = [
                (0, "Activities", "Each activity's figures"),
                (1, "Paths", "Each path's figures"),
                (2, "Attribute values", "Each value's cases"),
            ];
            let current = topics[..2]
                .iter()
                .position(|other| other.as_ref() == Some(&topic))
                .unwrap_or(2);
            if let Some(chosen) =
                widgets::segmented_control(ui, current, &names[..topics.iter().flatten().count()])
                    .filter(|&chosen| chosen != current)
            {
                topic = topics[chosen].clone().unwrap_or(TableKind::Activities);
            }
            if topic == TableKind::Activities
                && log.facets.starts.is_some()
                && !log.document.log.has_durations()
            {
                ui.add(
                    Label::new(style::caption(
                        "This log's steps are instants. Paths has the waits between them.",
                    ))
                    .truncate(),
                );
            }
            if let TableKind::Values(key) = &mut topic {
                let menu = ComboBox::from_id_salt("values").selected_text(style::display_text(key));
                let items = |ui: &mut Ui| {
                    facets.iter().for_each(|facet| {
                        drop(ui.selectable_value(
                            key,
                            facet.key.clone(),
                            style::display_text(&facet.key),
                        ))
                    })
                };
                menu.show_ui(ui, items)
                    .response
                    .accessible_name("Attribute of the table");
            }
        };
        let event = self
            .figures
            .show(ui, (listing, self.topic.clone()), heading, |_, _| false);
        if topic != self.topic {
            (self.topic, self.figures.sort) = (topic, None);
            ui.ctx().request_repaint();
        }
        event
    }
}

fn chosen(rows: &Rows, row: usize) -> Option<Chosen> {
    let listing = &rows.listing;
    match rows.topic {
        TableKind::Variants => Some(Chosen {
            name: format!("Way of variant {}", listing.numbers[row]),
            steps: listing.variants[row].activities.clone(),
            case: None,
        }),
        TableKind::Cases => {
            let (case, steps) = (
                listing.cases[row].case as usize,
                listing.steps_of(listing.cases[row]).to_vec(),
            );
            Some(Chosen {
                name: format!(
                    "Way of case {}",
                    shortened(&listing.document.log.case_id(case), 40)
                ),
                steps,
                case: Some(case),
            })
        }
        _ => None,
    }
}
