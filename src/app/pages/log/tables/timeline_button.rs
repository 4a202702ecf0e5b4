//! The button that shows a case or a variant as a timeline, in place of the map.

use egui::{Button, Ui};

use crate::analysis::document::tables::{RowTrace, TraceOwner};
use crate::analysis::{Document, LayoutKind, LayoutOptions, TimelineSource};

pub(super) fn show(ui: &mut Ui, source: TimelineSource, layout: &mut LayoutOptions) {
    let timeline = Some(LayoutKind::Timeline(source));
    let is_on = layout.kind == timeline;
    let button = ui.add(Button::new("Timeline").selected(is_on));
    if button
        .on_hover_text("Draw its activities and idle times in place of the map")
        .clicked()
    {
        layout.kind = if is_on { None } else { timeline };
    }
}

pub(super) fn source_of(document: &Document, trace: &RowTrace) -> TimelineSource {
    match &trace.owner {
        TraceOwner::Variant { .. } => TimelineSource::Variant(document.names_of(&trace.activities)),
        TraceOwner::Case { id, .. } => TimelineSource::Case(id.clone()),
    }
}
