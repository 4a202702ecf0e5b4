//! Checks `--layout author` and `--collapse` against the files that they apply to.

use std::collections::BTreeSet;

use super::console;
use super::error::CliError;
use crate::analysis::{ComparisonRequest, LayoutKind};
use crate::compare::Alignment;
use crate::support::human::{listed, quoted};

/// Turns the names of sub-processes into each pane's own ids.
pub(super) fn resolve(request: &mut ComparisonRequest) -> Result<(), CliError> {
    let mut unknown: BTreeSet<String> = request.panes[0].view.layout.collapsed.clone();
    let mut known_names = Vec::new();
    for pane in &mut request.panes {
        let asked = std::mem::take(&mut pane.view.layout.collapsed);
        let Some(diagram) = pane.subject.diagram() else {
            continue;
        };
        for word in &asked {
            for id in diagram.sub_processes_called(word) {
                unknown.remove(word);
                pane.view.layout.collapsed.insert(id);
            }
        }
        for (id, name) in diagram.sub_processes() {
            known_names.push(if name.is_empty() { id } else { name });
        }
    }
    unknown.remove("all");
    if let Some(word) = unknown.first() {
        let help = (!known_names.is_empty())
            .then(|| format!("the sub-processes are {}", listed(&known_names)));
        return Err(CliError::new(
            format!("no sub-process is called {}", quoted(word)),
            help,
        ));
    }
    warn_about_authors_layout(request);
    Ok(())
}

fn warn_about_authors_layout(request: &ComparisonRequest) {
    for pane in &request.panes {
        if pane.view.layout.kind != Some(LayoutKind::Author) {
            continue;
        }
        let title = &pane.title;
        let diagram = pane.subject.diagram();
        let missing = diagram.map_or_else(Vec::new, |diagram| diagram.titles_without_position());
        if !pane.subject.has_authors_drawing() {
            console::warn(format!(
                "{title} has no positions, so Plumbline lays it out"
            ));
        } else if request.alignment == Alignment::Merged {
            console::warn(format!(
                "--align merged moves every node, so the positions in {title} are not used"
            ));
        } else if !missing.is_empty() {
            console::warn(format!(
                "{title}: did not draw what has no position in the file: {}",
                listed(&missing)
            ));
        }
    }
}
