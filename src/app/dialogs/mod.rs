//! The modal dialogs.

mod connect;
mod dialog;
mod export;
mod file;
mod help;
mod import;
mod quality;
mod save_folder;
mod view;

pub(crate) use self::connect::{ConnectDialog, ServerFields};
pub(crate) use self::dialog::{Dialog, DialogResult};
pub(crate) use self::export::ExportDialog;
pub(crate) use self::file::{FileDialog, FilePurpose, LocateDialog};
pub(crate) use self::import::ImportDialog;
pub(crate) use self::quality::QualityDialog;
pub(crate) use self::view::{ViewDialog, ViewTexts};
pub(crate) use save_folder::default_save_folder;
