//! Logs on a server: the bar that shows their queries and failures, and bringing their cases here.

use std::sync::Arc;
use std::time::Duration;

use egui::{Context, Label, Panel, ProgressBar, Sides, Ui};

use super::app::App;
use crate::analysis::workspace::PageSlot;
use crate::analysis::{FileOrigin, ViewRequest};
use crate::app::files::{Destination, ImportMode, LoadRequest};
use crate::app::pages::Page;
use crate::app::state::Command;
use crate::app::tasks::server_failures;
use crate::app::widgets::style;
use crate::filter::Filters;
use crate::server::{Connection, ServerError};
use crate::support::human::counted;

const REFRESH_INTERVAL: Duration = Duration::from_millis(100);
/// Closing the window waits this long for a server to hear that its queries are cancelled.
const CANCEL_TIMEOUT: Duration = Duration::from_secs(2);

/// The first pane in front whose log is on a server.
struct ServerPane {
    pane: usize,
    connection: Arc<Connection>,
}

impl App {
    fn server_pane(&self) -> Option<ServerPane> {
        let panes = self.page()?.panes();
        panes
            .iter()
            .enumerate()
            .find_map(|(pane, open)| match open.source.origin() {
                FileOrigin::Server(table) => Some(ServerPane {
                    pane,
                    connection: Arc::clone(&table.connection),
                }),
                _ => None,
            })
    }

    /// A log on a server has the bar even while no query runs, so that no query moves the map.
    pub(super) fn show_server_bar(&mut self, ui: &mut Ui) -> Option<Command> {
        let failure = server_failures::take(ui.ctx());
        let ServerPane { pane, connection } = self.server_pane()?;
        let can_retry = failure.as_ref().is_some_and(ServerError::can_be_retried);
        let status = |ui: &mut Ui| match &failure {
            Some(error) => show_failure(ui, error),
            None => show_query_status(ui, &connection),
        };
        let buttons = |ui: &mut Ui| {
            let bring = Command::BringCases { pane };
            let hint = "Load the filtered cases into memory, where every feature works";
            let is_bringing = ui.button(bring.name()).on_hover_text(hint).clicked();
            if can_retry && ui.button("Retry").clicked() {
                server_failures::retry(ui.ctx());
            }
            is_bringing.then_some(bring)
        };
        let mut frame = style::bar_frame(ui);
        if can_retry {
            frame = frame.fill(
                ui.visuals()
                    .panel_fill
                    .lerp_to_gamma(ui.visuals().error_fg_color, 0.1),
            );
        }
        let row = |ui: &mut Ui| {
            let ((), command) = Sides::new().shrink_left().show(ui, status, buttons);
            command
        };
        Panel::bottom("server").frame(frame).show(ui, row).inner
    }

    /// The cases of a map open as a log of their own, and the one on the server stays open. In a
    /// comparison, they take the place of that log in all its panes.
    pub(super) fn bring_cases(&mut self, ctx: &Context, pane: usize) {
        let panes = self.page().map(Page::panes).unwrap_or_default();
        let Some(open) = panes.get(pane) else { return };
        let FileOrigin::Server(table) = open.source.origin() else {
            return;
        };
        let mode = ImportMode::FromFlags(open.source.file().options.clone());
        let request_for = |filters: Filters, destination: Destination| {
            let table = table.clone();
            LoadRequest::new(
                vec![FileOrigin::Brought { table, filters }],
                &mode,
                destination,
            )
        };
        let view = &open.request.view;
        let request = if self.tab.page_slot() == PageSlot::Comparison {
            let sides = panes
                .iter()
                .filter(|other| open.source.has_subject(&other.request.subject));
            let sides = Vec::from_iter(sides.map(|side| side.request.view.filters.clone()));
            request_for(
                Filters::for_bringing_sides(&sides),
                Destination::ComparedPanes { pane },
            )
        } else {
            LoadRequest {
                view: ViewRequest {
                    filters: view.filters.after_bringing(),
                    fixed_scale: None,
                    ..view.clone()
                },
                ..request_for(view.filters.for_bringing(), Destination::BesideLogs)
            }
        };
        self.start_loading(ctx, request);
    }

    pub(super) fn cancel_queries(&self) {
        let files = self.open_files();
        let loading = self
            .loading
            .iter()
            .flat_map(|loading| &loading.request.files);
        let origins = files
            .iter()
            .map(|file| &file.origin)
            .chain(loading.map(|file| &file.origin));
        for table in origins.filter_map(FileOrigin::server_table) {
            table.connection.cancel_all(CANCEL_TIMEOUT);
        }
    }
}

fn show_failure(ui: &mut Ui, error: &ServerError) {
    let colour = match error {
        ServerError::NeedsLocalCases(_) => ui.visuals().warn_fg_color,
        _ => ui.visuals().error_fg_color,
    };
    let message = style::strong(style::capitalised(&error.to_string()));
    ui.add(
        Label::new(message.color(colour))
            .truncate()
            .selectable(true),
    );
}

fn show_query_status(ui: &mut Ui, connection: &Connection) {
    let server = connection.address().host_and_port();
    // A query can begin at any moment of a worker's work, and wakes no window.
    if server_failures::take_work(ui.ctx()) {
        ui.ctx().request_repaint_after(REFRESH_INTERVAL);
    }
    let Some(activity) = connection.activity() else {
        ui.label(style::caption(format!("The cases are on {server}.")));
        return;
    };
    ui.ctx().request_repaint_after(REFRESH_INTERVAL);
    let progress = ProgressBar::new(activity.progress)
        .desired_width(160.0)
        .desired_height(8.0)
        .fill(style::accent(ui));
    ui.add(progress).accessible_name("Query progress");
    let queries = counted(activity.query_count as u64, "query");
    ui.label(format!("Waiting for {queries} on {server}…"));
}
