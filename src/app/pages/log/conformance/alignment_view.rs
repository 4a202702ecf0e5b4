//! The alignment of one case or variant, as a row of its moves.

use std::sync::Arc;

use egui::{Button, Color32, Frame, Panel, RichText, ScrollArea, Sense, Stroke, TextWrapMode, Ui};

use crate::analysis::Document;
use crate::analysis::document::conformance::{AlignmentRequest, NamedMove};
use crate::analysis::document::tables::{RowTrace, TraceOwner};
use crate::app::state::DisplayOptions;
use crate::app::tasks::LatestResponse;
use crate::app::widgets::style;
use crate::conformance::{DeviationKind, MoveKind};
use crate::filter::Filters;
use crate::support::human::{counted, named_id, number, shortened};

const MAX_HEIGHT: f32 = 110.0;
const MAX_NAME_CHARS: usize = 50;
/// A longer alignment would take too long to show in every frame. Its table has all moves.
const MAX_MOVES: usize = 2_000;

#[derive(Default)]
pub(in crate::app::pages::log) struct AlignmentView {
    alignment: LatestResponse<AlignmentRequest>,
}

impl AlignmentView {
    /// Takes the bottom of `ui`, if the filters have a model.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        document: &Arc<Document>,
        filters: &Filters,
        trace: &RowTrace,
        display: DisplayOptions,
    ) {
        if filters.model().is_none() {
            return;
        }
        self.alignment.poll();
        let request = AlignmentRequest {
            filters: filters.clone(),
            trace: trace.clone(),
        };
        self.alignment.ask(ui.ctx(), document, request);
        let Some(Some(alignment)) = self.alignment.value() else {
            return;
        };
        let moves = &alignment.moves;
        let panel = Panel::bottom("alignment").frame(Frame::NONE);
        panel.resizable(false).show(ui, |ui| {
            ui.add_space(6.0);
            ui.label(style::strong(title_of(
                &alignment.owner,
                alignment.deviations,
            )));
            let list = ScrollArea::vertical()
                .max_height(MAX_HEIGHT)
                .min_scrolled_height(0.0);
            list.auto_shrink([false, true]).show(ui, |ui| {
                ui.spacing_mut().item_spacing = egui::vec2(3.0, 3.0);
                ui.horizontal_wrapped(|ui| {
                    for named in moves.iter().take(MAX_MOVES) {
                        show_move(ui, named, display.palette().deviation);
                    }
                    if let Some(others @ 1..) = moves.len().checked_sub(MAX_MOVES) {
                        ui.label(style::caption(format!(
                            "and {} more",
                            number(others as u64)
                        )));
                    }
                });
            });
            ui.add_space(4.0);
        });
    }
}

fn title_of(owner: &TraceOwner, deviations: u64) -> String {
    let name = match owner {
        TraceOwner::Variant { number } => format!("Variant {number}"),
        TraceOwner::Case { id, .. } => style::display_text(&named_id("Case", id)),
    };
    match deviations {
        0 => format!("{name} fits the model"),
        count => format!("{name} has {}", counted(count, "deviation")),
    }
}

/// An extra event is filled with the colour of deviations, and a missed step is hollow.
fn show_move(ui: &mut Ui, named: &NamedMove, colour: Color32) {
    let name = style::display_text(&shortened(&named.name, MAX_NAME_CHARS));
    let text = match named.deviation {
        Some(kind) => format!("{name}: {}", short_label(kind, named.kind)),
        None => name,
    };
    let text = RichText::new(text).small();
    let chip = match named.kind {
        MoveKind::Sync => Button::new(text),
        MoveKind::Log => Button::new(text.color(ui.visuals().extreme_bg_color)).fill(colour),
        MoveKind::Model => Button::new(text.color(colour))
            .fill(Color32::TRANSPARENT)
            .stroke(Stroke::new(1.0, colour)),
    };
    let response = ui.add(chip.sense(Sense::hover()).wrap_mode(TextWrapMode::Extend));
    if let Some(kind) = named.deviation {
        response.on_hover_text(kind.explanation());
    }
}

fn short_label(deviation: DeviationKind, kind: MoveKind) -> &'static str {
    match deviation {
        DeviationKind::Skipped | DeviationKind::SkippedAtEnd => "skipped",
        DeviationKind::Early | DeviationKind::Late if kind == MoveKind::Model => "due here",
        DeviationKind::Early => "too early",
        DeviationKind::Late => "too late",
        DeviationKind::Repeated => "again",
        DeviationKind::Unexpected => "not allowed here",
        DeviationKind::NotInModel => "not in the model",
    }
}
