//! The search box that finds an activity on the map.

use egui::{Button, Ui};

use crate::analysis::Document;
use crate::app::widgets::buttons;
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::graph::NodeId;
use crate::scene::Scene;

const MAX_LISTED: usize = 6;

#[derive(Default)]
pub(super) struct ActivityFinder {
    text: String,
    wants_focus: bool,
}

/// Matches sort by these fields in turn, and the best comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct NameMatch {
    is_hidden: bool,
    position_in_name: usize,
    name_length: usize,
    activity: usize,
}

impl ActivityFinder {
    pub(super) fn request_focus(&mut self) {
        self.wants_focus = true;
    }

    /// Returns the activity that was picked. Enter picks the best match.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        document: &Document,
        scene: &Scene,
    ) -> Option<NodeId> {
        let field =
            style::text_field(&mut self.text, "Find on the map").desired_width(f32::INFINITY);
        let response = ui.add(field).accessible_name("Find on the map");
        if self.wants_focus {
            self.wants_focus = false;
            response.request_focus();
        }
        let wanted = self.text.trim().to_lowercase();
        if wanted.is_empty() {
            return None;
        }
        let names = document.activity_names();
        let matches = find_matches(names, &wanted, scene);
        if matches.is_empty() {
            ui.label(style::caption("No activity matches."));
        }
        let is_enter_pressed = buttons::is_enter_pressed_in(&response);
        let mut picked = if is_enter_pressed {
            matches.first()
        } else {
            None
        };
        for found in matches.iter().take(MAX_LISTED) {
            let note = style::caption(if found.is_hidden { "not shown" } else { "" });
            let button = Button::new(style::display_text(&names[found.activity]))
                .right_text(note)
                .frame_when_inactive(false)
                .truncate();
            if ui
                .add_sized([ui.available_width(), ROW_HEIGHT], button)
                .clicked()
            {
                picked = Some(found);
            }
        }
        let activity = picked?.activity;
        self.text.clear();
        // Tab then goes on from here, and not from the top of the window.
        if is_enter_pressed {
            response.request_focus();
        }
        Some(NodeId::of_activity(activity))
    }
}

fn find_matches(names: &[String], lowercase: &str, scene: &Scene) -> Vec<NameMatch> {
    let match_of = |(activity, name): (usize, &String)| {
        Some(NameMatch {
            position_in_name: name.to_lowercase().find(lowercase)?,
            is_hidden: scene.node(NodeId::of_activity(activity)).is_none(),
            name_length: name.len(),
            activity,
        })
    };
    let mut matches: Vec<NameMatch> = names.iter().enumerate().filter_map(match_of).collect();
    matches.sort_unstable();
    matches
}
