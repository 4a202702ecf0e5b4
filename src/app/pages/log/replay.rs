//! The bar that plays the log's time.

use std::sync::Arc;

use egui::{Button, ComboBox, Label, Sides, Slider, Ui};

use crate::analysis::ViewRequest;
use crate::analysis::replay::Replay;
use crate::app::canvas::input;
use crate::app::state::sources::OpenLog;
use crate::app::tasks::latest::LatestResult;
use crate::app::widgets::{self, style};
use crate::graph::GraphElement;
use crate::support::human::{counted, duration, number};

/// How long the whole log takes at each speed, in seconds.
const LENGTHS: [f64; 6] = [3_600.0, 1_200.0, 300.0, 120.0, 40.0, 15.0];

pub(crate) struct ReplayBar {
    /// From 0 to 1.
    position: f64,
    length: f64,
    is_playing: bool,
    pub(crate) live: LatestResult<ViewRequest, Replay>,
}

impl ReplayBar {
    pub(crate) fn new() -> Self {
        Self {
            position: 0.0,
            length: 120.0,
            is_playing: true,
            live: LatestResult::new(),
        }
    }

    pub(crate) fn dots(&self) -> Vec<(GraphElement, f64)> {
        let replay = self.live.value.as_ref();
        replay
            .and_then(|replay| {
                Some(
                    replay
                        .tokens(replay.time_at(self.position)?)
                        .map(|token| (token.element, token.progress))
                        .collect(),
                )
            })
            .unwrap_or_default()
    }

    /// Says whether it stays open.
    pub(crate) fn show(&mut self, ui: &mut Ui, log: &OpenLog, request: &ViewRequest) -> bool {
        self.live.poll();
        let document = Arc::clone(&log.document);
        self.live.update(ui.ctx(), request, move |request, job| {
            Replay::new(&document, &request, job)
        });
        let replay = self.live.value.as_ref();
        let seconds = replay.and_then(|replay| replay.axis_seconds());
        if self.is_playing && seconds.is_some() {
            self.position = (self.position + input::frame_seconds(ui) / self.length).min(1.0);
            self.is_playing = self.position < 1.0;
            ui.ctx().request_repaint();
        }
        let clock = replay
            .and_then(|replay| replay.time_at(self.position))
            .map(|now| now.clock().strftime("%Y-%m-%d %H:%M").to_string());
        let note = replay.map(|replay| {
            let under_way = format!("{} under way", number(self.dots().len() as u64));
            match replay.stride {
                _ if seconds.is_none() => {
                    "These cases take no time, so there is nothing to play".to_owned()
                }
                1 => under_way,
                stride => format!(
                    "{under_way}, in a sample of {} (1 in {})",
                    counted(replay.cases, "case"),
                    number(stride as u64)
                ),
            }
        });
        let controls = |ui: &mut Ui| {
            if widgets::play_button(ui, self.is_playing, "the replay") {
                (self.is_playing, self.position) = (!self.is_playing, self.position % 1.0);
            }
            ui.label(style::strong(clock.unwrap_or_default()));
            ui.add(Label::new(style::caption(note.unwrap_or_default())).truncate());
        };
        let speed = |length: f64| format!("{} a second", duration(seconds.unwrap_or(0.0) / length));
        let settings = |ui: &mut Ui| {
            let stays = !ui
                .add(Button::new("×").frame_when_inactive(false))
                .accessible_name("End the replay")
                .clicked();
            let menu = ComboBox::from_id_salt("speed").selected_text(speed(self.length));
            let items = |ui: &mut Ui| {
                LENGTHS.into_iter().for_each(|length| {
                    drop(ui.selectable_value(&mut self.length, length, speed(length)))
                })
            };
            menu.show_ui(ui, items).response.accessible_name("Speed");
            stays
        };
        let stays = Sides::new()
            .height(style::ROW_HEIGHT)
            .shrink_left()
            .show(ui, controls, settings)
            .1;
        style::wide_slider(ui, |ui| {
            let slider = Slider::new(&mut self.position, 0.0..=1.0)
                .show_value(false)
                .smart_aim(false)
                .clamping(egui::SliderClamping::Edits);
            ui.add(slider).accessible_name("Time of the replay")
        });
        stays
    }
}
