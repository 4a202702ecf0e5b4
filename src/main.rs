//! The `plumbline` binary.

// On Windows, no console opens beside the window. `cli/windows_console.rs` keeps the output visible.
#![cfg_attr(all(feature = "window", not(test)), windows_subsystem = "windows")]

fn main() -> std::process::ExitCode {
    plumbline::run(std::env::args_os())
}
