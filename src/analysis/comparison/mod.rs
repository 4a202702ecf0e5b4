//! From a request for several panes to their scenes, links and differences.

mod alignment;
mod attributes;
mod checked_model;
#[cfg(test)]
mod diagram_tests;
mod editing;
mod elements;
pub(super) mod json;
#[cfg(test)]
mod link_tests;
mod linking;
mod merged_layout;
mod merged_map;
mod profiles;
#[cfg(test)]
mod random_bpmn;
#[cfg(test)]
mod scrolled_link_tests;
mod sub_processes;
#[cfg(test)]
mod tests;
mod tinting;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

pub(crate) use self::attributes::{AttributeFindings, AttributeRequest};
use self::elements::ElementFigures;
pub(crate) use self::elements::PaneElement;
use self::profiles::{PaneProfiles, SelectedCases};
use super::document::KeptCases;
use super::{LayoutKind, RequestError, Subject, ViewRequest, ViewSummary, link_file, placement};
use crate::compare::differences::{self, Difference, DifferenceMeasure, OneSidedDuration};
use crate::compare::links::LinkChoices;
use crate::compare::suggestions::Suggestion;
use crate::compare::{Alignment, BySide, Link};
use crate::filter::{FilterStage, Filters};
use crate::graph::GraphElement;
use crate::layout::FlowDirection;
use crate::scene::comparison::{
    ComparisonScene, DifferenceScale, DifferenceUnit, MergedMap, PaneScene, SceneLink,
};
use crate::scene::{Scene, UnplacedScene};
use crate::support::durations::TimeBasis;
use crate::support::human::counted;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// Everything that a comparison depends on. A request with one pane draws a single map or model.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ComparisonRequest {
    pub(crate) panes: Vec<PaneRequest>,
    /// Each pair of neighbouring panes has its own links.
    pub(crate) links: Vec<LinkChoices>,
    pub(crate) alignment: Alignment,
    pub(crate) measure: DifferenceMeasure,
    /// Whether logs are coloured by their differences rather than by their own metrics.
    pub(crate) shows_differences: bool,
    /// Whether links are drawn also where nearly all of them join equal names.
    pub(crate) shows_all_links: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PaneRequest {
    pub(crate) title: String,
    pub(crate) subject: Subject,
    /// A model uses only the view's layout options.
    pub(crate) view: ViewRequest,
}

#[derive(Debug)]
pub(crate) struct Comparison {
    pub(crate) request: ComparisonRequest,
    pub(crate) scene: ComparisonScene,
    /// Each pane that shows a log has a summary.
    pub(crate) summaries: Vec<Option<ViewSummary>>,
    /// Each pair has its own suggestions.
    pub(crate) suggestions: Vec<Vec<Suggestion>>,
    pub(crate) differences: Vec<Difference>,
    pub(crate) one_sided_durations: Vec<OneSidedDuration>,
    /// Each pair has the links of the request, between whichever nodes they join.
    requested_links: Vec<BTreeSet<Link>>,
    /// These are the same links as the panes have them, including those of hidden nodes.
    links: Vec<BTreeSet<Link>>,
    figures: Vec<BTreeMap<GraphElement, ElementFigures>>,
}

#[derive(Default)]
struct FoundDifferences {
    differences: Vec<Difference>,
    one_sided_durations: Vec<OneSidedDuration>,
    figures: Vec<BTreeMap<GraphElement, ElementFigures>>,
    /// There is a scale only if the scenes were coloured by the differences.
    scale: Option<DifferenceScale>,
}

/// The placed scenes of all panes, with what was found on the way to them.
struct DrawnPanes {
    scenes: Vec<Scene>,
    summaries: Vec<Option<ViewSummary>>,
    /// A link to a node in a collapsed sub-process ends at the sub-process here.
    links: Vec<BTreeSet<Link>>,
    found: FoundDifferences,
    merged_map: Option<MergedMap>,
}

impl ComparisonRequest {
    pub(crate) fn new(panes: Vec<PaneRequest>) -> Self {
        let links = vec![LinkChoices::default(); panes.len().saturating_sub(1)];
        Self {
            panes,
            links,
            ..Self::default()
        }
    }

    pub(crate) fn subjects(&self, pair: usize) -> BySide<&Subject> {
        BySide::from_fn(|side| &self.panes[side.pane_of(pair)].subject)
    }

    pub(crate) fn is_pair_of_logs(&self, pair: usize) -> bool {
        self.subjects(pair)
            .map(Subject::document)
            .transpose()
            .is_some()
    }

    /// Says whether a pair shows one log under different names or perspectives, so that a node
    /// may be missing on one side for that reason alone.
    pub(crate) fn has_other_nodes_of_one_log(&self, pair: usize) -> bool {
        let logs = self.subjects(pair).map(Subject::document).transpose();
        logs.is_some_and(|logs| {
            logs.left.has_same_cases(logs.right) && !logs.left.has_same_nodes(logs.right)
        })
    }

    /// Says whether the sides of a pair trim, drop or join their events differently.
    pub(crate) fn has_other_steps(&self, pair: usize) -> bool {
        let steps_of = |pane: usize| self.panes[pane].view.filters.of_stage(FilterStage::Events);
        let [left, right] = [pair, pair + 1].map(steps_of);
        let has_all = |one: &Filters, other: &Filters| other.iter().all(|step| one.contains(step));
        !(has_all(&left, &right) && has_all(&right, &left))
    }

    pub(crate) fn is_coloured_by_differences(&self) -> bool {
        self.shows_differences || self.is_one_map()
    }

    pub(crate) fn difference_unit(&self) -> DifferenceUnit {
        match self.measure {
            DifferenceMeasure::Share => DifferenceUnit::Share,
            DifferenceMeasure::Duration => DifferenceUnit::Duration(self.time_basis()),
        }
    }

    /// Returns the time that the durations of all logs count.
    fn time_basis(&self) -> TimeBasis {
        let logs = self
            .panes
            .iter()
            .filter(|pane| pane.subject.document().is_some());
        let bases = logs.map(|pane| pane.view.filters.time_basis());
        let shared = bases.reduce(|a, b| {
            if a.is_working() == b.is_working() {
                a
            } else {
                TimeBasis::Mixed
            }
        });
        shared.unwrap_or_default()
    }

    /// Returns the text of a file with every link of a pair, including those of hidden nodes.
    pub(crate) fn links_as_xml(&self, pair: usize) -> String {
        let titles = BySide::from_fn(|side| self.panes[side.pane_of(pair)].title.as_str());
        link_file::links_as_xml(
            titles,
            self.subjects(pair),
            self.all_links(pair).into_iter(),
            &self.links[pair],
        )
    }

    pub(crate) fn compare(
        mut self,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Comparison, RequestError> {
        if self.difference_unit() == DifferenceUnit::Duration(TimeBasis::Mixed) {
            return Err(RequestError::MixedTime);
        }
        let mut logs = self.panes.iter().filter_map(|pane| pane.subject.document());
        if self.panes.len() > 1 && logs.any(|log| log.is_object_centric()) {
            return Err(RequestError::NeedsCases("a comparison"));
        }
        self.reshape_logs(job, timings)?;
        if let Some(checked_model) = self.draw_checked_model(job)? {
            return Ok(checked_model);
        }
        let pairs = 0..self.links.len();
        let links: Vec<BTreeSet<Link>> = timings.measure("links", || {
            pairs.clone().map(|pair| self.all_links(pair)).collect()
        });
        let suggestions = timings.measure("links", || {
            pairs
                .map(|pair| self.suggestions(pair, &links[pair]))
                .collect()
        });
        let drawn = match self.logs_of_one_map() {
            Some(logs) => self.draw_one_map(logs, &links[0], job, timings)?,
            None => self.draw_panes(&links, job, timings)?,
        };

        let direction = FlowDirection::shared(drawn.scenes.iter().map(|scene| scene.direction));
        let mut scene_links = Vec::new();
        for (pair, [left, right]) in drawn.scenes.array_windows().enumerate() {
            let links = self.unplaced_links(pair, &drawn.links[pair]);
            scene_links.extend(SceneLink::all_of(
                pair,
                links,
                BySide { left, right },
                direction,
            ));
        }
        let mut panes = self.captioned(drawn.scenes, &drawn.summaries);
        timings.measure("differences", || {
            self.add_key_figures(&mut panes, job)?;
            self.add_comparability_notes(&mut panes, &drawn.summaries, job)
        })?;
        if drawn.merged_map.is_some() && drawn.links != links {
            let unmerged = counted((links[0].len() - drawn.links[0].len()) as u64, "link");
            panes[0]
                .omissions
                .insert(0, format!("Not merged: {unmerged} in groups"));
        }
        let scene = ComparisonScene {
            difference_scale: drawn.found.scale,
            merged_map: drawn.merged_map,
            ..timings.measure("links", || {
                ComparisonScene::new(panes, scene_links, direction)
            })
        };
        Ok(Comparison {
            request: self,
            scene,
            summaries: drawn.summaries,
            suggestions,
            differences: drawn.found.differences,
            one_sided_durations: drawn.found.one_sided_durations,
            requested_links: links,
            links: drawn.links,
            figures: drawn.found.figures,
        })
    }

    fn draw_panes(
        &self,
        links: &[BTreeSet<Link>],
        job: &Job,
        timings: &mut Timings,
    ) -> Result<DrawnPanes, RequestError> {
        let mut unplaced = Vec::new();
        let mut summaries = Vec::new();
        for pane in &self.panes {
            let view = self.effective_view(pane);
            match &pane.subject {
                Subject::Log(document) => {
                    let mut own = document.unplaced_view(&view, job, timings)?;
                    if self.marks_deviations() {
                        document.mark_deviations(&mut own, &view.filters, job, timings)?;
                    }
                    unplaced.push(own.scene);
                    summaries.push(Some(own.summary));
                }
                Subject::Model(diagram) => {
                    let kind = pane.subject.layout_kind(&view.layout);
                    unplaced.push(diagram.unplaced_scene(
                        &kind,
                        &view.layout.collapsed,
                        self.is_merged(),
                    ));
                    summaries.push(None);
                }
            }
        }
        if unplaced.len() > 1 {
            UnplacedScene::share_scales(&mut unplaced);
        }
        let links = self.links_to_drawn_nodes(links, &unplaced);
        let found = timings.measure("differences", || {
            self.find_differences(&summaries, &links, &mut unplaced, job)
        })?;
        job.check()?;
        let scenes = self.lay_out(unplaced, &links, job, timings)?;
        Ok(DrawnPanes {
            scenes,
            summaries,
            links,
            found,
            merged_map: None,
        })
    }

    /// Beside a model, the marks would be taken for deviations from that one.
    fn marks_deviations(&self) -> bool {
        let is_log = |pane: &PaneRequest| pane.subject.document().is_some();
        self.panes.iter().all(is_log) && !self.is_coloured_by_differences()
    }

    /// Only the stable layout can be merged.
    fn is_merged(&self) -> bool {
        let can_merge = |pane: &PaneRequest| {
            !matches!(
                pane.view.layout.kind,
                Some(LayoutKind::Columns | LayoutKind::Folded)
            )
        };
        self.alignment.is_merged() && self.panes.len() > 1 && self.panes.iter().all(can_merge)
    }

    /// All panes flow the way that the first one does, unless one is drawn as by its author.
    fn chosen_direction(&self) -> FlowDirection {
        let first_pane = self.panes.first();
        first_pane.map_or(FlowDirection::Down, |pane| pane.view.layout.direction)
    }

    /// Links join the nodes of graphs, so a tree or a timeline is drawn only in a single pane.
    /// Merging moves every node, and so leaves nothing of an author's drawing.
    fn effective_view(&self, pane: &PaneRequest) -> ViewRequest {
        let mut view = pane.view.clone();
        let kind = pane.subject.layout_kind(&view.layout);
        let is_moved = kind == LayoutKind::Author && self.is_merged();
        if is_moved || (self.panes.len() > 1 && !kind.draws_graph()) {
            view.layout.kind = Some(LayoutKind::Stable);
        }
        view
    }

    /// Finds the differences between neighbouring logs, and shows them in the scenes.
    fn find_differences(
        &self,
        summaries: &[Option<ViewSummary>],
        links: &[BTreeSet<Link>],
        scenes: &mut [UnplacedScene],
        job: &Job,
    ) -> Result<FoundDifferences, RequestError> {
        if links.is_empty() {
            return Ok(FoundDifferences::default());
        }
        let cases = self.selected_cases(summaries);
        let profiles = PaneProfiles::new(&cases, scenes, self.measure, job)?;
        let mut log_pairs = Vec::new();
        for (index, links) in links.iter().enumerate() {
            let pair = profiles.pair(index, links);
            tinting::mark_one_sided(&pair, self.is_pair_of_logs(index), scenes);
            tinting::mark_hidden_counterparts(&pair, scenes);
            self.unmark_sub_processes_with_links(index, links, scenes);
            if self.is_pair_of_logs(index) {
                log_pairs.push(pair);
            }
        }
        let differences = differences::differences(&log_pairs, self.measure);
        let one_sided_durations = differences::one_sided_durations(&log_pairs);
        let mut scale = None;
        if self.is_coloured_by_differences() && !log_pairs.is_empty() {
            let indices: Vec<usize> = log_pairs.iter().map(|pair| pair.index).collect();
            scale = Some(tinting::colour_by_difference(
                &differences,
                &one_sided_durations,
                self.difference_unit(),
                &indices,
                scenes,
            ));
        }
        Ok(FoundDifferences {
            differences,
            one_sided_durations,
            figures: profiles.figures(),
            scale,
        })
    }

    /// If some layout has no rows to align, each pane is laid out on its own.
    fn lay_out(
        &self,
        unplaced: Vec<UnplacedScene>,
        links: &[BTreeSet<Link>],
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Vec<Scene>, RequestError> {
        let mut panes = self.panes.iter().zip(&unplaced);
        if panes.all(|(pane, scene)| placement::can_be_aligned(scene, &pane.view.layout)) {
            let drawings = alignment::draw_aligned(self, &unplaced, links, job, timings)?;
            let placed = unplaced
                .into_iter()
                .zip(drawings)
                .map(|(scene, drawing)| scene.place(drawing));
            return Ok(placed.collect());
        }
        let mut scenes = Vec::new();
        for (pane, scene) in self.panes.iter().zip(unplaced) {
            scenes.push(placement::place(
                scene,
                &pane.subject,
                &pane.view.layout,
                job,
                timings,
            )?);
        }
        Ok(scenes)
    }

    /// Sums up each log that is compared.
    fn add_key_figures(&self, panes: &mut [PaneScene], job: &Job) -> Result<(), RequestError> {
        if panes.len() < 2 {
            return Ok(());
        }
        for (scene, pane) in panes.iter_mut().zip(&self.panes) {
            if let Some(document) = pane.subject.document() {
                scene.figures = Some(document.key_figures(&pane.view.filters, job)?);
            }
        }
        Ok(())
    }

    /// Says what limits the comparison: mixed kinds of time, other nodes, samples or shared cases.
    fn add_comparability_notes(
        &self,
        panes: &mut [PaneScene],
        summaries: &[Option<ViewSummary>],
        job: &Job,
    ) -> Result<(), RequestError> {
        if panes.len() < 2 {
            return Ok(());
        }
        for (scene, pane) in panes.iter_mut().zip(&self.panes) {
            if pane.subject.document().is_some() && self.time_basis() == TimeBasis::Mixed {
                let is_working = pane.view.filters.time_basis().is_working();
                let own = if is_working { "working" } else { "clock" };
                scene
                    .omissions
                    .insert(0, format!("Not all sides count {own} time"));
            }
        }
        for pair in (0..self.links.len()).filter(|&pair| self.has_other_nodes_of_one_log(pair)) {
            panes[pair + 1]
                .omissions
                .insert(0, "Its nodes are not those of the pane before".to_owned());
        }
        let cases = self.selected_cases(summaries);
        for (scene, own) in panes.iter_mut().zip(&cases) {
            if self.measure == DifferenceMeasure::Duration
                && let Some(KeptCases::OnServer(selection)) = own.map(|own| own.kept)
            {
                scene.omissions.splice(..0, selection.sample_note(job)?);
            }
        }
        for (pair, &[left, right]) in cases.array_windows().enumerate() {
            let shared = left
                .zip(right)
                .map_or(Ok(0), |(left, right)| left.shared_with(right, job))?;
            if shared > 0 {
                let note = format!("{} also in the pane before", counted(shared, "case"));
                panes[pair + 1].omissions.insert(0, note);
            }
        }
        Ok(())
    }

    fn selected_cases<'a>(
        &'a self,
        summaries: &'a [Option<ViewSummary>],
    ) -> Vec<Option<SelectedCases<'a>>> {
        let panes = self.panes.iter().zip(summaries);
        panes
            .map(|(pane, summary)| SelectedCases::new(&pane.subject, summary.as_ref()))
            .collect()
    }

    fn captioned(&self, scenes: Vec<Scene>, summaries: &[Option<ViewSummary>]) -> Vec<PaneScene> {
        let panes = self.panes.iter().zip(summaries).zip(scenes);
        panes
            .map(|((pane, summary), scene)| {
                let view = self.effective_view(pane);
                view.caption(pane.title.clone(), summary.as_ref(), Arc::new(scene))
            })
            .collect()
    }
}

impl Comparison {
    /// A link that stands in for those of a collapsed sub-process is not one of the request.
    pub(crate) fn is_requested_link(&self, pair: usize, link: Link) -> bool {
        self.requested_links[pair].contains(&link)
    }

    /// Counts a pane's cases in each bin of its log's histogram of starts. A model has none.
    pub(crate) fn start_counts(&self, pane: usize) -> Vec<u64> {
        match (
            self.request.panes[pane].subject.document(),
            &self.summaries[pane],
        ) {
            (Some(document), Some(summary)) => document.start_counts(&summary.kept),
            _ => Vec::new(),
        }
    }
}
