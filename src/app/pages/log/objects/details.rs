//! The numbers of the selected activity or path of an object-centric log.

use std::sync::Arc;

use egui::{Button, Grid, Label, RichText, Sense, Sides, Ui, vec2};
use kurbo::Point;

use crate::analysis::document::objects::{
    ActivityDetails, ObjectDetails, ObjectDetailsRequest, TypedPathDetails,
};
use crate::analysis::{Document, ViewRequest};
use crate::app::canvas::{Camera, MapSelection, paint};
use crate::app::pages::log::details_panel::{show_figure, show_passed_activities};
use crate::app::state::DisplayOptions;
use crate::app::tasks::LatestResponse;
use crate::app::widgets::{buttons, style};
use crate::filter::Filters;
use crate::graph::{DurationStats, GraphElement, Metric, NodeKind};
use crate::mining::objects::TypeAtActivity;
use crate::scene::TypeStyle;
use crate::support::human::{counted, number, share, shortened};

const MAX_NAME_CHARS: usize = 10;
const OBJECTS_HINT: &str =
    "The mean number of objects in an event that has any, and the range of that number";
const WAIT_HINT: &str = "The median time since each object's previous event";
const LAG_HINT: &str = "An object arrives with its previous event. The lag is the mean time from the arrival of the \
                        first type to that of this type's last object";

#[derive(Default)]
pub(super) struct ObjectDetailsPanel {
    details: LatestResponse<ObjectDetailsRequest>,
}

impl ObjectDetailsPanel {
    /// `view` is the view on screen, and the buttons edit `request`.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        document: &Arc<Document>,
        view: ViewRequest,
        selection: &mut MapSelection,
        request: &mut ViewRequest,
        display: DisplayOptions,
    ) {
        self.details.poll();
        let Some(element) = selection.element else {
            ui.label(style::caption(
                "Click an activity or a path for its details.",
            ));
            return;
        };
        self.details
            .ask(ui.ctx(), document, ObjectDetailsRequest { view, element });
        let title = match self.details.value() {
            Some(ObjectDetails::Activity(activity)) => activity.name.clone(),
            Some(ObjectDetails::Path(path)) => {
                document.appearances.title_of(GraphElement::Edge(path.edge))
            }
            Some(ObjectDetails::None) => "This path's type is not on the map".to_owned(),
            None => return,
        };
        let (_, close) = Sides::new().shrink_left().show(
            ui,
            |ui| ui.add(Label::new(style::strong(style::display_text(&title))).wrap()),
            |ui| buttons::close(ui, "Clear the selection"),
        );
        if close.clicked() {
            *selection = MapSelection::default();
        }
        match self.details.value() {
            Some(ObjectDetails::Activity(activity)) => {
                show_activity(ui, document, activity, display)
            }
            Some(ObjectDetails::Path(path)) => show_path(ui, document, path, request, display),
            Some(ObjectDetails::None) | None => {}
        }
    }
}

fn show_activity(
    ui: &mut Ui,
    document: &Document,
    details: &ActivityDetails,
    display: DisplayOptions,
) {
    let small = |text: String| RichText::new(text).small();
    let basis = details.basis;
    let mut events = counted(details.events, "event");
    if details.events_off_map > 0 {
        events += &format!(
            ", {} of them with no object on the map",
            number(details.events_off_map)
        );
    }
    ui.label(small(events));
    if let Some((object_type, lags)) = details.longest_awaited()
        && let Some(type_style) = document.appearances.type_style(object_type)
    {
        let name = style::display_text(&type_style.title());
        let lag = basis.format(lags.mean);
        let sentence = format!(
            "Waits longest for {name}, which are ready {lag} after the first type on average (their lag)."
        );
        ui.label(small(sentence)).on_hover_text(LAG_HINT);
    }
    let rows = |ui: &mut Ui| {
        ui.label("");
        for (heading, hint) in [
            ("Per event", OBJECTS_HINT),
            ("Wait", WAIT_HINT),
            ("Lag", LAG_HINT),
        ] {
            ui.label(style::caption(heading)).on_hover_text(hint);
        }
        ui.end_row();
        for part in &details.types {
            let Some(type_style) = document.appearances.type_style(part.object_type) else {
                continue;
            };
            let duration = |seconds: Option<f64>| {
                small(seconds.map_or("–".to_owned(), |seconds| basis.format(seconds)))
            };
            show_type(
                ui,
                type_style,
                &shortened(&type_style.title(), MAX_NAME_CHARS),
                display,
            );
            ui.label(small(objects_per_event(part)));
            ui.label(duration(part.waits.map(|waits| waits.median)));
            ui.label(duration(part.lags.map(|lags| lags.mean)));
            ui.end_row();
        }
    };
    if !details.types.is_empty() {
        let grid = Grid::new("types at the activity").spacing([8.0, 0.0]);
        grid.min_col_width(0.0).min_row_height(18.0).show(ui, rows);
    }
    for part in details
        .types
        .iter()
        .filter(|part| part.events < details.events)
    {
        if let Some(type_style) = document.appearances.type_style(part.object_type) {
            let name = style::display_text(&type_style.title());
            ui.label(style::caption(format!(
                "{} of the events have {name}.",
                share(part.events, details.events)
            )));
        }
    }
}

fn objects_per_event(part: &TypeAtActivity) -> String {
    let [min, max] = [part.min_objects, part.max_objects].map(number);
    if min == max {
        min
    } else {
        format!("{:.1} ({min}–{max})", part.mean_objects)
    }
}

/// Shows a type's badge before a text.
fn show_type(ui: &mut Ui, type_style: &TypeStyle, text: &str, display: DisplayOptions) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        let size = vec2(
            type_style.badge.width as f32,
            type_style.badge.height as f32,
        );
        let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
        let badge = type_style.badge_shapes(Point::ZERO, display.palette());
        paint::paint_shapes(
            ui.painter(),
            &badge,
            Camera::IDENTITY.panned(rect.left_center().to_vec2()),
        );
        ui.label(RichText::new(style::display_text(text)).small());
    });
}

fn show_path(
    ui: &mut Ui,
    document: &Document,
    details: &TypedPathDetails,
    request: &mut ViewRequest,
    display: DisplayOptions,
) {
    let Some(type_style) = document.appearances.type_style(details.object_type) else {
        return;
    };
    show_type(
        ui,
        type_style,
        &format!("A path of {}", type_style.title()),
        display,
    );
    if let Some(indirect) = &details.indirect {
        show_passed_activities(
            ui,
            document,
            details.frequency,
            indirect,
            &mut request.pinned,
        );
    }
    show_filter_buttons(ui, &type_style.name, details, &mut request.filters);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let objects = details.frequency.cases;
        let mut row =
            |metric: Metric, value: String| show_figure(ui, metric.name_for_objects(), value);
        row(Metric::Count, number(details.frequency.count));
        row(
            Metric::Cases,
            format!(
                "{} ({})",
                number(objects),
                share(objects, details.view_objects)
            ),
        );
        let joins_activities = [details.edge.from, details.edge.to]
            .iter()
            .all(|&node| document.appearances.get(node).kind == NodeKind::Activity);
        let noun = if joins_activities { "pair" } else { "event" };
        row(Metric::Events, counted(details.event_pairs, noun));
        if let Some(DurationStats {
            mean,
            median,
            min,
            max,
            ..
        }) = details.waits
        {
            row(Metric::Median, details.basis.format(median));
            row(Metric::Mean, details.basis.format(mean));
            row(Metric::Min, details.basis.format(min));
            row(Metric::Max, details.basis.format(max));
        }
    });
}

fn show_filter_buttons(
    ui: &mut Ui,
    object_type: &str,
    details: &TypedPathDetails,
    filters: &mut Filters,
) {
    let with = filters.on_object_map(details.condition.clone());
    let without = with.clone().inverted();
    ui.horizontal(|ui| {
        for (title, condition) in [("Keep these objects", with), ("Drop them", without)] {
            let is_on = filters.conditions_on(object_type).contains(&condition);
            if ui.add(Button::new(title).selected(is_on)).clicked() {
                filters.toggle_on_objects(object_type, condition);
            }
        }
    });
}
