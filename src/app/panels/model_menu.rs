//! The choice of a model to check a log against.

use egui::{Button, Ui};

use crate::analysis::FileOrigin;
use crate::app::state::{Command, ModelSource, OpenLog};
use crate::filter::Filters;

pub(crate) const TITLE: &str = "Check against a model…";

pub(crate) fn show_items(ui: &mut Ui, log: &OpenLog, filters: &Filters) -> Option<Command> {
    let mut sources = vec![
        ModelSource::File,
        ModelSource::MinedTree,
        ModelSource::TickedVariants,
    ];
    if log.file.origin == FileOrigin::Sample {
        sources.insert(0, ModelSource::Sample);
    }
    let mut clicked = None;
    for source in sources {
        let command = Command::CheckAgainst(source);
        let is_enabled = source != ModelSource::TickedVariants || filters.variants().is_some();
        let item = ui
            .add_enabled(is_enabled, Button::new(command.name()))
            .on_hover_text(source.hint())
            .on_disabled_hover_text("First tick the allowed variants on the Map tab");
        if item.clicked() {
            clicked = Some(command);
        }
    }
    clicked
}
