//! The import dialog: a file's first rows, how they are understood, and the means to overrule that.

mod dialog;
mod object_types;
mod other_files;
mod preview_table;
mod roles;
mod settings;
#[cfg(test)]
mod tests;

pub(crate) use self::dialog::ImportDialog;
