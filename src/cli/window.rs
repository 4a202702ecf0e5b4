//! Opens the window when the command has no subcommand.

use super::arguments::WindowArguments;
use super::{CliError, connecting};
use crate::support::timings::Timings;

#[cfg(feature = "window")]
pub(super) fn open(arguments: &WindowArguments, timings: &mut Timings) -> Result<(), CliError> {
    if !has_display() {
        return Err(no_window(
            "there is no display to open a window on",
            arguments,
        ));
    }
    let options = arguments.import.to_options();
    let filters = arguments.filters.to_filters(&options)?;
    let mut tables = std::collections::BTreeMap::new();
    for word in &arguments.files {
        if let Some(address) = connecting::address_in(word)? {
            tables.insert(word.clone(), connecting::table_at(address)?);
        }
    }
    let launch = crate::app::LaunchOptions {
        files: arguments.files.clone(),
        tables,
        options,
        view: arguments.view.request(filters)?,
        ..crate::app::LaunchOptions::default()
    };
    crate::app::run(launch, timings).map_err(|error| {
        let reason = format!("can't open a window on this display: {error}");
        no_window(&reason, arguments)
    })
}

#[cfg(not(feature = "window"))]
pub(super) fn open(arguments: &WindowArguments, _: &mut Timings) -> Result<(), CliError> {
    Err(no_window("this build has no window", arguments))
}

/// Windows and macOS always have a display. Elsewhere, X11 or Wayland has to name one.
#[cfg(feature = "window")]
fn has_display() -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos"))
        || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
            .into_iter()
            .any(is_set)
}

fn no_window(reason: &str, arguments: &WindowArguments) -> CliError {
    let file = arguments
        .files
        .first()
        // An address that is wrong could hold a password.
        .filter(|word| connecting::address_in(word).is_ok())
        .map_or_else(|| "LOG".to_owned(), |file| file.display().to_string());
    let file = if file.contains(' ') {
        format!("\"{file}\"")
    } else {
        file
    };
    let help = format!("draw the map into a file instead: plumbline map {file} -o map.svg");
    CliError::new(reason, Some(help))
}
