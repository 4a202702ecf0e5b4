//! The words above a picture that say which cases it shows, and what it leaves out of them.

use std::sync::Arc;

use super::document::conformance::ConformanceReport;
use super::document::objects::ObjectSummary;
use super::{LayoutKind, TimelineSource, ViewRequest, ViewSummary};
use crate::filter::{FilterStage, Filters, SetupKind};
use crate::graph::NodeKind;
use crate::log::FlattenedType;
use crate::scene::comparison::{HiddenCounts, PaneScene};
use crate::scene::{Scene, SceneKind};
use crate::support::human::{self, counted, number, share};

/// The heading of a checked model names this many deviations.
const MAX_NAMED_DEVIATIONS: usize = 5;
/// A note names at most this many object types, and otherwise gives only their number.
const MAX_NAMED_TYPES: usize = 5;

impl ViewRequest {
    /// Adds the words to a scene of this view. `title` names the file. A model has no summary.
    pub(crate) fn caption(
        &self,
        title: String,
        summary: Option<&ViewSummary>,
        scene: Arc<Scene>,
    ) -> PaneScene {
        let mut pane = PaneScene {
            title,
            filters: Vec::new(),
            setup: Vec::new(),
            cases: String::new(),
            figures: None,
            hidden: None,
            omissions: scene.omissions.clone(),
            scene,
        };
        let Some(summary) = summary else { return pane };
        pane.setup = setup_summaries(&self.filters);
        match &self.layout.kind {
            // The timeline of one case ignores the conditions on cases.
            Some(LayoutKind::Timeline(source @ TimelineSource::Case(_))) => {
                pane.filters.push(source.title());
                for stage in [FilterStage::Preparation, FilterStage::Events] {
                    pane.filters.extend(
                        self.filters
                            .of_stage(stage)
                            .iter()
                            .map(|step| step.summary(&self.filters.time_display())),
                    );
                }
            }
            Some(LayoutKind::Timeline(source)) => {
                let counts = pane.scene.nodes.iter().map(|node| node.frequency.count);
                pane.cases = counted(counts.max().unwrap_or(0), "case");
                pane.filters.push(source.title());
                pane.filters.extend(self.filters.summaries());
            }
            _ => {
                pane.cases = match &summary.objects {
                    Some(objects) => human::part_of(objects.events, objects.all_events, "event"),
                    None => kept_cases(summary.cases(), summary.all_cases()),
                };
                pane.filters = self.filters.summaries();
                let hidden = summary.hidden_counts(&pane.scene);
                pane.hidden = Some(hidden);
                if summary.cases() > 0 {
                    pane.omissions.push(summary.describe_hidden(hidden));
                }
                pane.omissions
                    .extend(summary.conformance.map(|totals| totals.sentence()));
                pane.omissions.extend(summary.hidden_flow_note(&pane.scene));
                pane.omissions.extend(summary.explained_note(&pane.scene));
                pane.omissions
                    .extend(summary.objects.iter().flat_map(ObjectSummary::notes));
            }
        }
        let removed_events_note = match summary.objects {
            Some(_) => self.filters.removed_events_note_for_objects(),
            None => self.filters.removed_events_note(),
        };
        pane.omissions
            .extend(removed_events_note.map(str::to_owned));
        pane.omissions.extend(summary.calendar_warning.clone());
        pane.omissions
            .extend(summary.flattened_type.as_ref().map(FlattenedType::sentence));
        pane
    }
}

impl ConformanceReport {
    /// Adds the words to the scene of the model. `title` names the log's file.
    pub(crate) fn caption(&self, title: String, scene: Arc<Scene>) -> PaneScene {
        let mut lines = vec![self.totals.sentence()];
        for figures in self.deviations.iter().take(MAX_NAMED_DEVIATIONS) {
            let cases = counted(figures.cases, "case");
            lines.push(format!("{}: {cases}", figures.deviation.sentence()));
        }
        if let Some(others @ 1..) = self.deviations.len().checked_sub(MAX_NAMED_DEVIATIONS) {
            lines.push(format!("and {}", counted(others as u64, "rarer deviation")));
        }
        lines.extend_from_slice(&self.check.warnings);
        if !self.check.notes.is_empty() {
            lines.push(self.check.notes.join(" "));
        }
        PaneScene {
            title,
            filters: self.filters.summaries(),
            setup: setup_summaries(&self.filters),
            cases: kept_cases(self.totals.cases, self.all_cases),
            figures: None,
            hidden: None,
            omissions: lines,
            scene,
        }
    }
}

fn setup_summaries(filters: &Filters) -> Vec<String> {
    Filters(SetupKind::ALL.map(|kind| filters.setup(kind)).concat()).summaries()
}

impl ObjectSummary {
    /// Says of which types the slider hides paths, since their figures then don't add up.
    pub(crate) fn hidden_paths_note(&self) -> Option<String> {
        let mut parts = Vec::new();
        for known in &self.types {
            if let Some(paths) = known.paths.filter(|paths| paths.shown < paths.all) {
                let hidden = share(paths.all_count - paths.shown_count, paths.all_count);
                parts.push(format!("{hidden} for {}", human::printable(&known.name)));
            }
        }
        if parts.len() > MAX_NAMED_TYPES {
            return Some(format!(
                "The figures of {} types don't add up, since some of their paths are hidden",
                parts.len()
            ));
        }
        (!parts.is_empty()).then(|| format!("Transitions on hidden paths: {}", parts.join(", ")))
    }

    /// Says what the map leaves out, and what the filters on objects do.
    pub(crate) fn notes(&self) -> Vec<String> {
        let undrawn = self.types.iter().filter(|known| known.paths.is_none());
        let names = Vec::from_iter(undrawn.map(|known| known.name.as_str()));
        let undrawn_note = match names.len() {
            0 => None,
            1..=MAX_NAMED_TYPES => Some(format!("Object types not drawn: {}", names.join(", "))),
            count => Some(format!(
                "Not drawn: {count} of {} object types",
                self.types.len()
            )),
        };
        self.hidden_paths_note()
            .into_iter()
            .chain(undrawn_note)
            .chain(self.reach.iter().cloned())
            .collect()
    }
}

impl ViewSummary {
    /// Says how much of the filtered cases a mined tree explains, and is `None` for other scenes.
    pub(crate) fn explained_note(&self, scene: &Scene) -> Option<String> {
        if scene.kind != SceneKind::MinedTree {
            return None;
        }
        let explained = scene.nodes.iter().filter_map(|node| node.explained).sum();
        let events = share(explained, self.activities.all_count);
        Some(format!("The tree explains {events} of the events"))
    }

    /// A hidden path is taken for a rare one, so this says when they carry most of the flow.
    fn hidden_flow_note(&self, scene: &Scene) -> Option<String> {
        let hidden_count = self.paths.all_count - self.paths.shown_count;
        let hidden_share = share(hidden_count, self.paths.all_count);
        (scene.kind.is_map() && self.paths.hides_most())
            .then(|| format!("The hidden paths carry {hidden_share} of the transitions"))
    }

    /// Says how many activities a mined tree has left out as noise, if any.
    pub(crate) fn noise_note(&self, tree: &Scene) -> Option<String> {
        let all = self.activities.shown;
        let left_out = all.saturating_sub(activity_count(tree));
        let verb = if left_out == 1 { "is" } else { "are" };
        (left_out > 0).then(|| format!("{left_out} of {all} activities {verb} left out as noise"))
    }

    /// Counts in the scene, because the miner and the columns layout can hide more than the
    /// sliders.
    fn hidden_counts(&self, scene: &Scene) -> HiddenCounts {
        let hidden_paths = self.paths.all.saturating_sub(scene.edges.len());
        HiddenCounts {
            activities: self.activities.all.saturating_sub(activity_count(scene)),
            paths: scene.kind.is_map().then_some(hidden_paths),
        }
    }

    fn describe_hidden(&self, hidden: HiddenCounts) -> String {
        let part_of = |hidden: usize, all: usize, noun: &str| {
            format!("{} of {}", number(hidden as u64), counted(all as u64, noun))
        };
        let activities = part_of(hidden.activities, self.activities.all, self.node_noun);
        match hidden.paths {
            Some(paths) => {
                let paths = part_of(paths, self.paths.all, self.path_noun());
                format!("Hidden: {activities}, {paths}")
            }
            None => format!("Hidden: {activities}"),
        }
    }
}

fn activity_count(scene: &Scene) -> usize {
    let kinds = scene.nodes.iter().map(|node| node.appearance.kind);
    kinds.filter(|&kind| kind == NodeKind::Activity).count()
}

pub(super) fn kept_cases(kept: u64, all: u64) -> String {
    human::part_of(kept, all, "case")
}
