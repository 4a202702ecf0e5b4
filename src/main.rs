//! The `plumbline` binary.

fn main() -> std::process::ExitCode {
    plumbline::run(std::env::args_os())
}
