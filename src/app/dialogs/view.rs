//! The dialog for the name and the note of a view.

use egui::{ScrollArea, TextEdit, Ui};

use crate::app::widgets::buttons::{self, FormResult};
use crate::app::widgets::style;

const NOTE_HEIGHT: f32 = 160.0;

#[derive(Clone)]
pub(crate) struct ViewTexts {
    /// The view whose texts these are. A new view has no index yet.
    pub(crate) index: Option<usize>,
    pub(crate) name: String,
    pub(crate) note: String,
}

pub(crate) struct ViewDialog {
    texts: ViewTexts,
    /// A view whose name is left empty gets this one.
    default_name: String,
    was_shown: bool,
}

impl ViewDialog {
    pub(crate) fn new(texts: ViewTexts, default_name: String) -> Self {
        Self {
            texts,
            default_name,
            was_shown: false,
        }
    }

    pub(super) fn is_new(&self) -> bool {
        self.texts.index.is_none()
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<FormResult<ViewTexts>> {
        ui.label(style::title(if self.is_new() {
            "Keep this view"
        } else {
            "Edit the view"
        }));
        let field = style::text_field(&mut self.texts.name, &self.default_name)
            .desired_width(f32::INFINITY);
        let name = ui.add(field).accessible_name("Name of the view");
        if !ui.is_sizing_pass() && !self.was_shown {
            self.was_shown = true;
            name.request_focus();
        }
        let note = TextEdit::multiline(&mut self.texts.note)
            .hint_text("A note: what does this view show?")
            .desired_rows(5)
            .desired_width(f32::INFINITY);
        ScrollArea::vertical()
            .max_height(NOTE_HEIGHT)
            .show(ui, |ui| ui.add(note).accessible_name("Note of the view"));
        ui.label(style::caption(
            "The workspace holds its views, and the PDF report has a page for each.",
        ));
        let is_enter_pressed = buttons::is_enter_pressed_in(&name);
        let mut texts = self.texts.clone();
        texts.name = match texts.name.trim() {
            "" => self.default_name.clone(),
            typed => typed.to_owned(),
        };
        buttons::confirm_or_cancel(ui, "Keep", is_enter_pressed, Some(texts))
    }
}
