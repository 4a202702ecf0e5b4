//! Runs the binary as a script would.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;

/// The built-in sample log, relative to the folder of the fixtures.
pub const SAMPLE_LOG: &str = "../../assets/invoices.csv.gz";

pub struct CommandOutput {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl CommandOutput {
    #[track_caller]
    pub fn assert_success(&self) {
        assert_eq!(self.code, Some(0), "{}", self.stderr);
    }

    #[track_caller]
    pub fn assert_stderr_contains(&self, words: &str) {
        assert!(self.stderr.contains(words), "{words}: {}", self.stderr);
    }

    /// Asserts the exit code, and that standard error contains the words.
    #[track_caller]
    pub fn assert_exit(&self, code: i32, words: &str) {
        assert_eq!(self.code, Some(code), "{words}: {}", self.stderr);
        self.assert_stderr_contains(words);
    }

    /// Asserts that the command succeeded, and parses its standard output.
    #[track_caller]
    pub fn json(&self) -> Value {
        self.assert_success();
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// A folder that is deleted at the end of a test. Its paths are text, to be passed as arguments.
pub struct TempFolder {
    folder: tempfile::TempDir,
}

impl TempFolder {
    pub fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self { folder }
    }

    pub fn path(&self, name: &str) -> String {
        self.folder.path().join(name).to_str().unwrap().to_owned()
    }

    /// Writes a file, and returns its path.
    pub fn write(&self, name: &str, text: &str) -> String {
        let path = self.path(name);
        std::fs::write(&path, text).unwrap();
        path
    }
}

pub fn fixtures() -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", "fixtures"]
        .iter()
        .collect()
}

pub fn read_fixture(name: &str) -> String {
    std::fs::read_to_string(fixtures().join(name)).unwrap()
}

pub fn plumbline(arguments: &[&str]) -> CommandOutput {
    plumbline_with_stdin(arguments, "")
}

/// Runs the binary in the folder of the fixtures, and with no display.
pub fn plumbline_with_stdin(arguments: &[&str], input: &str) -> CommandOutput {
    let mut child = Command::new(env!("CARGO_BIN_EXE_plumbline"))
        .args(arguments)
        .current_dir(fixtures())
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let stdin = child.stdin.as_mut().unwrap();
    stdin.write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    CommandOutput {
        code: output.status.code(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Runs `plumbline stats --json` with these further arguments.
pub fn stats(arguments: &[&str]) -> CommandOutput {
    plumbline(&[&["stats", "--json"], arguments].concat())
}

/// The file that a command wrote, and what it printed on standard error.
pub struct WrittenFile {
    pub text: String,
    pub stderr: String,
}

impl WrittenFile {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.text).unwrap()
    }
}

/// Runs a command that has to succeed, with `-o` and a temporary file of this name.
pub fn write_file(name: &str, arguments: &[&str]) -> WrittenFile {
    let folder = TempFolder::new();
    let path = folder.path(name);
    let output = plumbline(&[arguments, &["-o", &path]].concat());
    output.assert_success();
    WrittenFile {
        text: std::fs::read_to_string(path).unwrap(),
        stderr: output.stderr,
    }
}

pub fn draw_json(arguments: &[&str]) -> WrittenFile {
    write_file("out.json", arguments)
}

/// Asserts that the command draws an SVG picture with each of these texts.
#[track_caller]
pub fn assert_svg_has_texts(arguments: &[&str], texts: &[&str]) {
    let svg = write_file("out.svg", arguments).text;
    for text in texts {
        let element = format!(">{text}</text>");
        assert!(svg.contains(&element), "{arguments:?}: {text}");
    }
}

/// Returns the items of the list under `key`.
pub fn items<'a>(value: &'a Value, key: &str) -> impl Iterator<Item = &'a Value> + use<'a> {
    value[key].as_array().unwrap().iter()
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}
