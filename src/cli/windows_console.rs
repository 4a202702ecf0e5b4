//! Reaching the user from a Windows program that has no console.
//!
//! `plumbline.exe` is linked as a desktop program, so that no console window opens beside it. It
//! prints to the console of the shell that has started it. The package also has `plumbline.com`,
//! the same program marked as one for the console, which shells prefer and wait for.

use std::io;
use std::os::windows::io::AsRawHandle;

use winsafe::{AttachConsole, GetStartupInfo, PidParent, co};

use super::CliError;

/// Joins the console of the parent process, unless that would undo a redirection.
pub(super) fn attach() {
    // Attaching replaces the standard streams, unless the parent has passed them explicitly.
    let are_streams_kept = GetStartupInfo().dwFlags.has(co::STARTF::USESTDHANDLES);
    let streams = [
        io::stdin().as_raw_handle(),
        io::stdout().as_raw_handle(),
        io::stderr().as_raw_handle(),
    ];
    if are_streams_kept || streams.iter().all(|stream| stream.is_null()) {
        AttachConsole(PidParent::Parent).ok();
    }
}

/// Call this before the final error is printed. Nothing more goes to a redirected output then.
///
/// A window that was started by a double click has no console to join, and gets a message box.
pub(super) fn prepare_to_report(error: &CliError, is_of_window: bool) {
    if has_no_error_stream() {
        AttachConsole(PidParent::Parent).ok();
    }
    if let CliError::Input { message, .. } | CliError::Usage(message) = error
        && is_of_window
        && has_no_error_stream()
    {
        rfd::MessageDialog::new()
            .set_level(rfd::MessageLevel::Error)
            .set_title("Plumbline can't start")
            .set_description(message)
            .show();
    }
}

fn has_no_error_stream() -> bool {
    io::stderr().as_raw_handle().is_null()
}
