//! The bar that replays the cases over time.

use std::sync::Arc;

use egui::{ComboBox, Label, Sides, Ui};

use crate::analysis::document::replay::{Replay, ReplayRequest, ReplayToken};
use crate::analysis::{Document, ViewRequest};
use crate::app::canvas::input;
use crate::app::tasks::LatestResponse;
use crate::app::widgets::choices::Dropdown;
use crate::app::widgets::focus::{self, Successor};
use crate::app::widgets::style::{self, ROW_HEIGHT};
use crate::app::widgets::{buttons, choices};
use crate::log::Time;
use crate::support::durations::TimeBasis;
use crate::support::human::{counted, number};

/// The seconds that the whole log takes to play, at each speed.
const PLAY_SECONDS: [f64; 6] = [3_600.0, 1_200.0, 300.0, 120.0, 40.0, 15.0];

pub(super) struct ReplayBar {
    /// The position on the time axis, from 0 to 1.
    position: f64,
    play_seconds: f64,
    is_playing: bool,
    replay: LatestResponse<ReplayRequest>,
}

impl ReplayBar {
    pub(super) fn new() -> Self {
        Self {
            position: 0.0,
            play_seconds: 120.0,
            is_playing: true,
            replay: LatestResponse::default(),
        }
    }

    pub(super) fn tokens(&self) -> Vec<ReplayToken> {
        match (self.replay.value(), self.now()) {
            (Some(replay), Some(now)) => replay.tokens(now).collect(),
            _ => Vec::new(),
        }
    }

    /// Returns whether the user has closed the bar.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        document: &Arc<Document>,
        view: ViewRequest,
    ) -> bool {
        self.replay.poll();
        self.replay.ask(ui.ctx(), document, ReplayRequest { view });
        let axis_seconds = self.replay.value().and_then(Replay::axis_seconds);
        if self.is_playing && axis_seconds.is_some() {
            self.position = (self.position + input::frame_seconds(ui) / self.play_seconds).min(1.0);
            self.is_playing = self.position < 1.0;
            ui.ctx().request_repaint();
        }
        let zone = document.time_display().zone;
        let clock = self
            .now()
            .map(|now| zone.clock(now).strftime("%Y-%m-%d %H:%M").to_string());
        let status = self.status();
        let controls = |ui: &mut Ui| {
            let play = buttons::play_or_pause(ui, self.is_playing, "the replay");
            focus::receive(&play, Successor::PlayReplay);
            if play.clicked() {
                self.is_playing = !self.is_playing;
                // Playing from the end starts over.
                self.position %= 1.0;
            }
            ui.label(style::strong(clock.unwrap_or_default()));
            ui.add(Label::new(style::caption(status)).wrap());
        };
        let settings = |ui: &mut Ui| {
            let close = buttons::close(ui, "End the replay");
            if close.clicked() {
                focus::pass_on(&close, Successor::StartReplay);
            }
            choose_speed(ui, &mut self.play_seconds, axis_seconds.unwrap_or(0.0));
            close.clicked()
        };
        let ((), is_closed) = Sides::new()
            .height(ROW_HEIGHT)
            .shrink_left()
            .show(ui, controls, settings);
        let slider = choices::plain_slider(&mut self.position, 0.0..=1.0);
        choices::add_wide_slider(ui, slider).accessible_name("Time of the replay");
        is_closed
    }

    fn now(&self) -> Option<Time> {
        self.replay.value()?.time_at(self.position)
    }

    fn status(&self) -> String {
        let Some(replay) = self.replay.value() else {
            return String::new();
        };
        let Some(now) = self.now() else {
            return "These cases take no time, so there is nothing to play".to_owned();
        };
        let mut status = counted(replay.active_cases(now), "active case");
        if replay.stride > 1 {
            let sample = counted(replay.cases, "case");
            status += &format!(
                ", in a sample of {sample} (1 in {})",
                number(replay.stride as u64)
            );
        }
        if replay.cases_with_strays() > 0 {
            let cases = counted(replay.cases_with_strays(), "case");
            status += &format!("; far-off dates of {cases} are skipped");
        }
        status
    }
}

fn choose_speed(ui: &mut Ui, play_seconds: &mut f64, axis_seconds: f64) {
    let name_of = |play_seconds: f64| {
        format!(
            "{} per second",
            TimeBasis::Clock.format(axis_seconds / play_seconds)
        )
    };
    let menu = ComboBox::from_id_salt("speed").selected_text(name_of(*play_seconds));
    let items = |ui: &mut Ui| {
        for choice in PLAY_SECONDS {
            ui.selectable_value(play_seconds, choice, name_of(choice));
        }
    };
    menu.show_list(ui, items).response.accessible_name("Speed");
}
