//! Holds the code to the layers that `docs/architecture.md` describes.

mod sources;

use std::collections::BTreeMap;
use std::path::Path;

use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;

use sources::{Module, Sources};

const ARCHITECTURE: &str = include_str!("../../docs/architecture.md");

/// A row of one of the page's tables of modules.
struct TableRow {
    name: String,
    last_cell: &'static str,
}

/// Returns the rows of the tables under a heading. A row starts with the name of a folder or file.
fn rows_under(heading: &str) -> Vec<TableRow> {
    let lines = ARCHITECTURE.lines().skip_while(|&line| line != heading);
    let section = lines.skip(1).take_while(|line| !line.starts_with('#'));
    let mut rows = Vec::new();
    for line in section.filter(|line| line.starts_with("| `")) {
        let cells: Vec<&str> = line.trim_matches('|').split('|').map(str::trim).collect();
        let name = cells[0].trim_matches(['`', '/']).trim_end_matches(".rs");
        rows.push(TableRow {
            name: name.to_owned(),
            last_cell: cells[cells.len() - 1],
        });
    }
    rows
}

/// Returns the name that follows `parent` in `path`, if `path` lies below `parent`.
fn child_of<'a>(parent: &[&str], path: &'a [String]) -> Option<&'a str> {
    let child = path.get(parent.len())?;
    (path[..parent.len()] == *parent).then_some(child.as_str())
}

/// Describes each import between two children of `parent` that `may_use` does not allow, and each
/// child that `rows` does not list.
fn violations(
    sources: &Sources,
    parent: &[&str],
    rows: &[TableRow],
    may_use: impl Fn(&TableRow, &str) -> bool,
) -> Vec<String> {
    let mut found = Vec::new();
    for module in &sources.modules {
        let Some(child) = child_of(parent, &module.path) else {
            continue;
        };
        let Some(row) = rows.iter().find(|row| row.name == child) else {
            found.push(format!("{child} is not in docs/architecture.md"));
            continue;
        };
        for used in module.uses.iter().filter_map(|path| child_of(parent, path)) {
            if used != child && !may_use(row, used) {
                found.push(format!("{} uses {used}", module.name()));
            }
        }
    }
    found.dedup();
    found
}

/// Like [`violations`], for a table in which a row may use only the rows above it.
fn order_violations(sources: &Sources, parent: &[&str], rows: &[TableRow]) -> Vec<String> {
    violations(sources, parent, rows, |row, used| {
        let mut above = rows.iter().take_while(|other| other.name != row.name);
        above.any(|other| other.name == used)
    })
}

/// Returns each group of files below `parent` that import each other in a circle.
fn import_cycles(sources: &Sources, parent: &[&str]) -> Vec<Vec<String>> {
    let is_inside = |module: &Module| child_of(parent, &module.path).is_some();
    let mut imports = DiGraphMap::<&[String], ()>::new();
    for module in sources.modules.iter().filter(|module| is_inside(module)) {
        for path in &module.uses {
            if let Some(defining) = sources.defining_module(path) {
                imports.add_edge(&module.path, &defining.path, ());
            }
        }
    }
    let groups = tarjan_scc(&imports).into_iter();
    groups
        .filter(|group| group.len() > 1)
        .map(|group| group.iter().map(|path| path.join("::")).collect())
        .collect()
}

#[track_caller]
fn assert_none(problems: &[String]) {
    assert!(problems.is_empty(), "\n{}", problems.join("\n"));
}

#[test]
fn a_module_uses_only_those_that_its_row_names() {
    let sources = Sources::read().unwrap();
    let rows = rows_under("## Modules");
    assert_none(&violations(&sources, &[], &rows, |row, used| {
        used == "support" || row.last_cell.split(", ").any(|name| name == used)
    }));
}

#[test]
fn a_folder_of_the_window_uses_only_those_above_it() {
    let sources = Sources::read().unwrap();
    let rows = rows_under("### The window");
    assert_none(&order_violations(&sources, &["app"], &rows));
}

#[test]
fn a_phase_of_the_stable_layout_uses_only_those_before_it() {
    let sources = Sources::read().unwrap();
    let rows = rows_under("### The stable layout");
    assert_none(&order_violations(&sources, &["layout", "stable"], &rows));
}

#[test]
fn no_files_of_the_window_import_each_other_in_a_circle() {
    let cycles = import_cycles(&Sources::read().unwrap(), &["app"]);
    assert_eq!(cycles, Vec::<Vec<String>>::new());
}

#[test]
fn only_the_command_line_uses_clap() {
    let sources = Sources::read().unwrap();
    let users = sources.modules.iter().filter(|module| {
        let uses_clap = module.outside_names.iter().any(|name| name == "clap");
        uses_clap && child_of(&["cli"], &module.path).is_none() && module.path != ["cli"]
    });
    assert_none(&users.map(Module::name).collect::<Vec<_>>());
}

#[test]
fn each_type_name_is_defined_once() {
    let sources = Sources::read().unwrap();
    let mut definitions: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for module in &sources.modules {
        for name in &module.type_names {
            definitions.entry(name).or_default().push(module.name());
        }
    }
    let repeated = definitions.iter().filter(|(_, modules)| modules.len() > 1);
    let problems: Vec<String> = repeated
        .map(|(name, modules)| format!("{name} is defined in {}", modules.join(" and ")))
        .collect();
    assert_none(&problems);
}

#[test]
fn the_files_that_the_page_names_exist() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let quoted = ARCHITECTURE.split('`').skip(1).step_by(2);
    let missing = quoted.filter(|text| {
        let is_path = text.contains('/') && (text.ends_with(".rs") || text.ends_with(".md"));
        is_path && !root.join(text).exists() && !root.join("src").join(text).exists()
    });
    assert_none(&missing.map(str::to_owned).collect::<Vec<_>>());
}

#[test]
fn imports_are_found_however_they_are_written() {
    let sources = Sources::parse(&[
        ("app/low/mod.rs", "mod a; pub use a::A;"),
        ("app/low/a.rs", "use super::super::{high::{self as h}};"),
        ("app/low/b.rs", "fn b() { vec![crate::app::high::High]; }"),
        ("app/low/c.rs", "#[cfg(test)] use crate::app::high::High;"),
        ("app/high.rs", "use crate::app::low::A; pub struct High;"),
        ("app/loose.rs", ""),
    ])
    .unwrap();
    let rows = ["low", "high"].map(|name| TableRow {
        name: name.to_owned(),
        last_cell: "",
    });
    assert_eq!(
        order_violations(&sources, &["app"], &rows),
        [
            "app::low::a uses high",
            "app::low::b uses high",
            "loose is not in docs/architecture.md"
        ]
    );
    let mut cycles = import_cycles(&sources, &["app"]);
    cycles[0].sort();
    assert_eq!(cycles, [["app::high", "app::low::a"]]);
}
