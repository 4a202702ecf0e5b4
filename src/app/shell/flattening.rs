//! Moving between the combined map of an object-centric log and its flattened logs.
//!
//! Each is a reading of the same file with other import options, and stays open as a log of its own.

use egui::Context;

use super::app::App;
use crate::analysis::ViewRequest;
use crate::app::files::{Destination, ImportMode, LoadRequest};
use crate::app::pages::Page;
use crate::app::state::{Notice, Tab};
use crate::formats::ImportOptions;

impl App {
    /// `object_type` is an index among the types of the Map tab's file.
    pub(super) fn show_flattened(&mut self, ctx: &Context, object_type: Option<usize>) {
        let Some(Page::Log(page)) = &self.pages.map else {
            return;
        };
        let file = &page.log.file;
        let types = &page.log.document.report.object_types;
        let options = ImportOptions {
            flatten: object_type.map(|index| types[index].name.clone()),
            ..file.options.clone()
        };
        let view = match &options.flatten {
            Some(name) if page.log.document.is_object_centric() => ViewRequest {
                filters: page.shown_request().filters.for_flattened(name),
                ..ViewRequest::default()
            },
            _ => ViewRequest::default(),
        };
        let is_wanted = |other: &Page| {
            let log = other.log_in(0);
            log.is_some_and(|log| log.file.origin == file.origin && log.file.options == options)
        };
        let open_index = self.project.other_maps.iter().position(is_wanted);
        // With filters to take along, the log is opened anew, so that earlier work on it stays.
        if let Some(index) = open_index.filter(|_| view.filters.is_empty()) {
            let page = self.project.other_maps.remove(index);
            self.notices.clear();
            self.bring_to_map_tab(page);
        } else if file.origin.can_be_read_again() {
            let origins = vec![file.origin.clone()];
            let request = LoadRequest::new(
                origins,
                &ImportMode::FromFlags(options),
                Destination::BesideLogs,
            );
            self.start_loading(ctx, LoadRequest { view, ..request });
        } else {
            self.notices.post(Notice::error(
                "a log from a pipe can't be read again; save it as a file first",
            ));
        }
        if object_type.is_none() {
            self.tab = Tab::Map;
        }
    }
}
