//! The side panel of an object-centric log, in which one click toggles a filter.
//!
//! Its upper part chooses events, of all types alike. Its lower part chooses the objects of one type.

use egui::{ScrollArea, Ui};

use super::activities::show_choice;
use super::attributes::AttributeList;
use super::list::{ScrollList, SearchBox};
use super::panel::{section, section_of_shares};
use super::shares::RowShares;
use super::starts;
use crate::app::state::OpenLog;
use crate::app::widgets::choices::DropdownRow;
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::app::widgets::{ActivityFilterChoice, OBJECT_FILTERS, ShareRow};
use crate::filter::{Filter, Filters};
use crate::mining::facets::Facets;
use crate::mining::objects::{ObjectFacets, TypeFacets};
use crate::support::human::{counted, shortened};

/// The headings, the histogram and the notes take this much of the panel's height, and the lists
/// share the rest.
const FIXED_HEIGHT: f32 = 400.0;
const MIN_ROWS: f32 = 9.0;
/// The list of events gets this share of the rows, and the two lists of objects halve the rest.
const EVENT_LIST_SHARE: f32 = 0.36;
const OBJECT_LIST_SHARE: f32 = 0.32;
const MAX_NAME_CHARS: usize = 18;

const DROP_FROM_ALL_TYPES: ActivityFilterChoice = ActivityFilterChoice {
    symbol: "−",
    explanation: "Drop this activity from the objects of all types",
    filter_for: |activity| Filter::Drop { activity },
};

#[derive(Default)]
pub(crate) struct ObjectFilterPanel {
    event_search: SearchBox,
    object_search: SearchBox,
    /// The index among the facets of the type whose objects are listed. It starts at the first
    /// type that has a filter.
    chosen_type: Option<usize>,
    /// This is made for the chosen type when it is first shown.
    attributes: Option<AttributeList>,
}

impl ObjectFilterPanel {
    /// `event_counts` has the remaining events in each bin of the histogram of times.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        event_counts: &[u64],
        filters: &mut Filters,
    ) {
        let Some(objects) = &log.facets.objects else {
            return;
        };
        let is_filtered = |known: &TypeFacets| !filters.conditions_on(&known.name).is_empty();
        let first_filtered = || objects.types.iter().position(is_filtered).unwrap_or(0);
        let mut chosen_type = self.chosen_type.unwrap_or_else(first_filtered);
        let rows = ((ui.available_height() - FIXED_HEIGHT) / ROW_HEIGHT).max(MIN_ROWS);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let all_events = format!("all {}", counted(objects.event_count, "event"));
            section_of_shares(ui, "Activities", &all_events, |ui| {
                self.show_events(ui, objects, filters, rows * EVENT_LIST_SHARE)
            });
            section(ui, "Time of events", |ui| {
                show_times(ui, objects, event_counts, filters)
            });
            let listed = &objects.types[chosen_type];
            let all_objects = format!("all {}", counted(listed.facets.case_count, "object"));
            section_of_shares(ui, "Objects", &all_objects, |ui| {
                self.choose_type(ui, objects, &mut chosen_type);
                self.show_objects(
                    ui,
                    log,
                    &objects.types[chosen_type].name,
                    filters,
                    rows * OBJECT_LIST_SHARE,
                );
            });
        });
        self.chosen_type = Some(chosen_type);
    }

    fn show_events(
        &mut self,
        ui: &mut Ui,
        objects: &ObjectFacets,
        filters: &mut Filters,
        visible_rows: f32,
    ) {
        let search = &mut self.event_search;
        let names = objects
            .activities
            .iter()
            .map(|activity| activity.name.as_str());
        let list = ScrollList {
            row_count: search.show(ui, "Find an activity", "events", names),
            visible_rows,
            button_columns: 1,
        };
        list.show(ui, |row| {
            let activity = &objects.activities[search.item_at(row.index())];
            let share = ShareRow {
                name: &activity.name,
                count: activity.events,
                total: objects.event_count,
            };
            row.col(|ui| {
                share.label(ui).on_hover_text(share.tooltip("event"));
            });
            let filter = (DROP_FROM_ALL_TYPES.filter_for)(activity.name.clone());
            row.col(|ui| {
                if show_choice(ui, &DROP_FROM_ALL_TYPES, &filter, filters.contains(&filter)) {
                    filters.toggle(filter);
                }
            });
        });
    }

    fn choose_type(&mut self, ui: &mut Ui, objects: &ObjectFacets, chosen: &mut usize) {
        let title_of = |name: &str| style::display_text(&shortened(name, MAX_NAME_CHARS));
        let titles = Vec::from_iter(objects.types.iter().map(|known| title_of(&known.name)));
        let choices = Vec::from_iter(titles.iter().map(String::as_str).enumerate());
        let menu = DropdownRow {
            title: "Filter on",
            accessible_name: "Type to filter on",
        };
        let before = *chosen;
        menu.show(ui, chosen, &choices);
        if *chosen != before {
            self.attributes = None;
        }
    }

    fn show_objects(
        &mut self,
        ui: &mut Ui,
        log: &OpenLog,
        object_type: &str,
        filters: &mut Filters,
        visible_rows: f32,
    ) {
        let Some(typed) = log.of_object_type(object_type) else {
            return;
        };
        let before = filters.conditions_on(object_type);
        let mut conditions = before.clone();
        ui.push_id("activities of objects", |ui| {
            self.show_activities(
                ui,
                &typed.facets,
                object_type,
                &mut conditions,
                visible_rows,
            );
        });
        let attributes = self
            .attributes
            .get_or_insert_with(|| AttributeList::new(&typed.facets));
        attributes.show(
            ui,
            &typed.facets,
            RowShares::of_whole_log(&typed),
            &mut conditions,
            visible_rows,
        );
        if conditions != before {
            filters.set_conditions_on(object_type, conditions);
        }
    }

    fn show_activities(
        &mut self,
        ui: &mut Ui,
        facets: &Facets,
        object_type: &str,
        conditions: &mut Filters,
        visible_rows: f32,
    ) {
        ui.label(style::caption("✓ objects with it     × objects without it"));
        let search = &mut self.object_search;
        let list = ScrollList {
            row_count: search.show(
                ui,
                "Find an activity of the type",
                object_type,
                facets.activity_names(),
            ),
            visible_rows,
            button_columns: OBJECT_FILTERS.len(),
        };
        list.show(ui, |row| {
            let activity = &facets.activities[search.item_at(row.index())];
            let share = ShareRow {
                name: &activity.name,
                count: activity.cases,
                total: facets.case_count,
            };
            row.col(|ui| {
                share.label(ui).on_hover_text(share.tooltip("object"));
            });
            for choice in OBJECT_FILTERS {
                let condition = (choice.filter_for)(activity.name.clone());
                let filter = condition.clone().of_objects(object_type);
                row.col(|ui| {
                    if show_choice(ui, &choice, &filter, conditions.contains(&condition)) {
                        conditions.toggle(condition);
                    }
                });
            }
        });
    }
}

fn show_times(ui: &mut Ui, objects: &ObjectFacets, event_counts: &[u64], filters: &mut Filters) {
    let Some(histogram) = &objects.times else {
        ui.label(style::caption("This log has no times."));
        return;
    };
    if let Some(range) = starts::choose(ui, histogram, Some(event_counts), filters.event_range()) {
        filters.set_event_range(range);
    }
}
