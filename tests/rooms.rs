//! Holds the code to the table of rooms in `docs/architecture.md`.

use std::collections::BTreeMap;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

/// Tests may build their input with any room, and are left out.
fn sources(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        match entry?.path() {
            path if path.is_dir() => found.extend(sources(&path)?),
            path if path.ends_with("tests.rs") || path.ends_with("testing.rs") => {}
            path => found.push(path),
        }
    }
    Ok(found)
}

#[test]
fn a_room_uses_only_those_that_its_row_names() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let rows = page
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.split_once("/` |"));
    let rooms: BTreeMap<&str, &str> = rows
        .map(|(room, rest)| (room, rest.rsplit('|').nth(1).unwrap()))
        .collect();
    let folders = fs::read_dir(root.join("src"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    for folder in folders.filter(|path| path.is_dir()) {
        let room = folder.file_name().unwrap().to_str().unwrap();
        let allowed: Vec<&str> = rooms[room]
            .split(',')
            .map(str::trim)
            .chain([room, "support"])
            .collect();
        for file in sources(&folder).unwrap() {
            let text = fs::read_to_string(&file).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            for path in code.split("crate::").skip(1) {
                let used = path
                    .strip_prefix('{')
                    .map_or(path, |list| list.split('}').next().unwrap());
                let names = used.split(|letter: char| !letter.is_alphanumeric());
                let names = names.take(if path.starts_with('{') { usize::MAX } else { 1 });
                for other in names.filter(|name| rooms.contains_key(name)) {
                    assert!(allowed.contains(&other), "{} uses {other}", file.display());
                }
            }
        }
    }
}
