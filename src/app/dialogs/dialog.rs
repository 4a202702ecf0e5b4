//! The one dialog that is open, and what it ends with.

use std::path::{Path, PathBuf};

use egui::{Context, Frame, Id, Modal, Ui, UiBuilder};
use kurbo::Size;

use super::connect::{ConnectDialog, ConnectedLoad};
use super::export::ExportDialog;
use super::file::{FileDialog, FilePurpose, LocateDialog};
use super::help;
use super::import::ImportDialog;
use super::quality::QualityDialog;
use super::view::{ViewDialog, ViewTexts};
use crate::analysis::export::PictureExport;
use crate::app::files::LoadRequest;
use crate::app::state::{HelpPage, Tab};
use crate::app::widgets::buttons::{self, FormResult};
use crate::app::widgets::style;

const WIDTH: f32 = 480.0;
const MAP_ONLY_WARNING: &str =
    "This takes the map with its filters, and not the chart or the table in front.";

pub(crate) enum Dialog {
    File(FileDialog),
    Connect(Box<ConnectDialog>),
    Export(ExportDialog),
    Import(Box<ImportDialog>),
    Locate(Box<LocateDialog>),
    Quality(Box<QualityDialog>),
    View(ViewDialog),
    /// Each line names a piece of work that would be lost.
    UnsavedWork(Vec<String>),
    /// Asks before the earlier work in this file is deleted.
    EarlierWork {
        path: PathBuf,
        title: String,
    },
    Help(HelpPage),
}

pub(crate) enum DialogResult {
    File { purpose: FilePurpose, path: PathBuf },
    Export(PictureExport),
    Load(Box<LoadRequest>),
    Connected(Box<ConnectedLoad>),
    View(ViewTexts),
    SaveWork,
    DiscardWork,
    DeleteEarlierWork { path: PathBuf },
    Cancelled,
}

impl DialogResult {
    /// Returns the file that acting on this result would write.
    pub(crate) fn output(&self) -> Option<&Path> {
        match self {
            Self::File { purpose, path } if purpose.is_saving() => Some(path),
            Self::Export(export) => Some(&export.path),
            _ => None,
        }
    }

    fn from_form<T>(form: FormResult<T>, confirmed: impl FnOnce(T) -> Self) -> Self {
        match form {
            FormResult::Confirmed(value) => confirmed(value),
            FormResult::Cancelled => Self::Cancelled,
        }
    }

    fn load(request: LoadRequest) -> Self {
        Self::Load(Box::new(request))
    }
}

impl Dialog {
    /// Returns a result once the dialog is over. `picture_size` gives an export's size in points.
    pub(crate) fn show(
        &mut self,
        ctx: &Context,
        tab: Tab,
        picture_size: impl FnOnce() -> Size,
    ) -> Option<DialogResult> {
        if let Self::File(dialog) = self {
            if let Some(form) = dialog.poll_chooser() {
                return Some(file_result(dialog, form));
            }
            if dialog.is_behind_chooser() {
                return None;
            }
        }
        let style = ctx.global_style();
        let frame = Frame::window(&style).shadow(style.visuals.popup_shadow);
        let modal = Modal::new(Id::unique("dialog"))
            .frame(frame)
            .show(ctx, |ui| {
                ui.set_width(self.width());
                ui.spacing_mut().item_spacing.y = 10.0;
                let result = self.show_form(ui, picture_size);
                if self.takes_the_map() && !tab.shows_map() {
                    ui.label(style::caption(MAP_ONLY_WARNING).color(ui.visuals().warn_fg_color));
                }
                result
            });
        let is_dismissed = modal.should_close();
        modal
            .inner
            .or(is_dismissed.then_some(DialogResult::Cancelled))
    }

    fn width(&self) -> f32 {
        match self {
            Self::Help(_) => help::WIDTH,
            _ => WIDTH,
        }
    }

    fn takes_the_map(&self) -> bool {
        match self {
            Self::Export(dialog) => dialog.takes_the_map(),
            Self::View(dialog) => dialog.is_new(),
            _ => false,
        }
    }

    fn show_form(
        &mut self,
        ui: &mut Ui,
        picture_size: impl FnOnce() -> Size,
    ) -> Option<DialogResult> {
        match self {
            Self::File(dialog) => {
                let form = dialog.show(ui)?;
                Some(file_result(dialog, form))
            }
            Self::Connect(dialog) => Some(DialogResult::from_form(dialog.show(ui)?, |connected| {
                DialogResult::Connected(Box::new(connected))
            })),
            Self::Export(dialog) => Some(DialogResult::from_form(
                dialog.show(ui, picture_size)?,
                DialogResult::Export,
            )),
            Self::Import(dialog) => Some(DialogResult::from_form(
                dialog.show(ui)?,
                DialogResult::load,
            )),
            Self::Locate(dialog) => Some(DialogResult::from_form(
                dialog.show(ui)?,
                DialogResult::load,
            )),
            Self::Quality(dialog) => Some(DialogResult::from_form(
                dialog.show(ui)?,
                DialogResult::load,
            )),
            Self::View(dialog) => Some(DialogResult::from_form(
                dialog.show(ui)?,
                DialogResult::View,
            )),
            Self::UnsavedWork(work) => show_unsaved_work(ui, work),
            Self::EarlierWork { path, title } => Some(DialogResult::from_form(
                confirm_deletion(ui, title)?,
                |()| DialogResult::DeleteEarlierWork { path: path.clone() },
            )),
            Self::Help(page) => help::show(ui, page).then_some(DialogResult::Cancelled),
        }
    }
}

fn file_result(dialog: &FileDialog, form: FormResult<PathBuf>) -> DialogResult {
    DialogResult::from_form(form, |path| DialogResult::File {
        purpose: dialog.purpose,
        path,
    })
}

fn show_unsaved_work(ui: &mut Ui, work: &[String]) -> Option<DialogResult> {
    ui.label(style::title("Save your work first?"));
    ui.label("This will be lost unless you save it as a workspace:");
    for line in work {
        ui.label(style::strong(style::display_text(line)));
    }
    let is_enter_pressed = buttons::is_enter_pressed_without_focus(ui) && !ui.is_sizing_pass();
    let row = ui.cursor();
    let form = buttons::confirm_or_cancel(ui, "Save", is_enter_pressed, Some(()));
    // This button is added last, so that Tab and Enter never discard work.
    let left_end = UiBuilder::new().max_rect(row.with_max_y(ui.min_rect().bottom()));
    if ui
        .new_child(left_end)
        .add(buttons::secondary("Don't save"))
        .clicked()
    {
        return Some(DialogResult::DiscardWork);
    }
    Some(DialogResult::from_form(form?, |()| DialogResult::SaveWork))
}

/// Enter does not confirm this, since it can't be undone.
fn confirm_deletion(ui: &mut Ui, title: &str) -> Option<FormResult<()>> {
    ui.label(style::title("Discard this work?"));
    ui.label(style::strong(style::display_text(title)));
    ui.label("It can't be restored afterwards. Your logs and workspaces are kept.");
    buttons::confirm_or_cancel(ui, "Discard it", false, Some(()))
}
