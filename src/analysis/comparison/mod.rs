//! From a request for several panes to their scenes, links and differences.

mod accents;
mod editing;
pub(super) mod json;
mod placing;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{LayoutKind, Subject, TimelineSource, ViewError, ViewRequest, ViewSummary};
use crate::compare::differences::{Difference, DifferenceMeasure};
use crate::compare::links::LinkChoices;
use crate::compare::suggestions::{self, Suggestion};
use crate::compare::{Alignment, Link};
use crate::scene::comparison::{ComparisonScene, PaneScene, SceneLink};
use crate::scene::{Scene, UnplacedScene};
use crate::support::human::{counted, number};
use crate::support::job::Job;
use crate::support::timings::Timings;

/// All that a comparison depends on.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ComparisonRequest {
    pub(crate) panes: Vec<PaneRequest>,
    /// One for each pane but the last, with the next.
    pub(crate) links: Vec<LinkChoices>,
    pub(crate) alignment: Alignment,
    /// What the differences are measured in.
    pub(crate) measure: DifferenceMeasure,
    /// Whether logs are coloured by their differences rather than by frequency.
    pub(crate) shows_differences: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PaneRequest {
    pub(crate) title: String,
    pub(crate) subject: Subject,
    /// Means nothing for a model.
    pub(crate) view: ViewRequest,
}

#[derive(Debug)]
pub(crate) struct Comparison {
    pub(crate) request: ComparisonRequest,
    pub(crate) scene: ComparisonScene,
    /// By pane, for a log.
    pub(crate) summaries: Vec<Option<ViewSummary>>,
    /// For each pane but the last, with the next.
    pub(crate) suggestions: Vec<Vec<Suggestion>>,
    pub(crate) differences: Vec<Difference>,
}

impl ComparisonRequest {
    pub(crate) fn of(panes: Vec<PaneRequest>) -> Self {
        Self {
            links: vec![LinkChoices::default(); panes.len().saturating_sub(1)],
            panes,
            ..Self::default()
        }
    }

    /// The subjects of `pane` and the next.
    pub(crate) fn subjects(&self, pane: usize) -> [&Subject; 2] {
        [&self.panes[pane].subject, &self.panes[pane + 1].subject]
    }

    pub(crate) fn links_as_xml(&self, pane: usize) -> String {
        super::subject::links_as_xml(
            [pane, pane + 1].map(|pane| self.panes[pane].title.as_str()),
            self.subjects(pane),
            &self.links[pane],
        )
    }

    pub(crate) fn compare(self, job: &Job, timings: &mut Timings) -> Result<Comparison, ViewError> {
        let (mut unplaced_scenes, mut summaries): (Vec<UnplacedScene>, Vec<Option<ViewSummary>>) =
            (Vec::new(), Vec::new());
        for pane in &self.panes {
            let view = self.view_of(pane);
            let (unplaced, summary) = match &pane.subject {
                Subject::Log(document) => document
                    .unplaced_scene(&view, job, timings)
                    .map(|(unplaced, summary)| (unplaced, Some(summary)))?,
                Subject::Model(diagram) => {
                    let tree = diagram
                        .tree
                        .as_ref()
                        .filter(|_| pane.subject.layout_kind(&view.layout) == LayoutKind::Tree);
                    (
                        tree.map_or_else(
                            || diagram.unplaced.clone(),
                            |tree| UnplacedScene::of_tree(tree, &diagram.appearances),
                        ),
                        None,
                    )
                }
            };
            unplaced_scenes.push(unplaced);
            summaries.push(summary);
        }
        if unplaced_scenes.len() > 1 {
            UnplacedScene::share_scales(&mut unplaced_scenes);
        }
        let (links, suggestions): (Vec<BTreeSet<Link>>, _) = timings.measure("links", || {
            (0..self.links.len()).map(|pane| self.link(pane)).unzip()
        });
        let (differences, contrast) = timings.measure("differences", || {
            accents::add(&self, &summaries, &links, &mut unplaced_scenes)
        });
        job.check()?;
        // Only stable layouts can be aligned.
        let scenes: Vec<Scene> = if self
            .panes
            .iter()
            .zip(&unplaced_scenes)
            .all(|(pane, unplaced)| pane.view.layout.is_stable(unplaced))
        {
            let drawings = placing::place(&self, &unplaced_scenes, &links, job, timings)?;
            unplaced_scenes
                .into_iter()
                .zip(drawings)
                .map(|(unplaced, drawing)| unplaced.place(drawing))
                .collect()
        } else {
            let alone = |(pane, unplaced): (&PaneRequest, UnplacedScene)| {
                pane.view
                    .layout
                    .place(&pane.subject, unplaced, job, timings)
            };
            self.panes
                .iter()
                .zip(unplaced_scenes)
                .map(alone)
                .collect::<Result<_, _>>()?
        };

        let links = links
            .iter()
            .enumerate()
            .flat_map(|(pane, links)| {
                SceneLink::all_of(pane, links, [&scenes[pane], &scenes[pane + 1]])
            })
            .collect();
        let panes =
            self.panes
                .iter()
                .zip(&summaries)
                .zip(scenes)
                .map(|((pane, summary), scene)| PaneScene {
                    title: pane.title.clone(),
                    ..self
                        .view_of(pane)
                        .caption(summary.as_ref(), Arc::new(scene))
                });
        let scene = ComparisonScene {
            panes: panes.collect(),
            links,
            difference_scale: contrast,
        };
        Ok(Comparison {
            request: self,
            scene,
            summaries,
            suggestions,
            differences,
        })
    }

    /// Links are between the nodes of graphs, so a tree or a timeline is drawn only alone.
    fn view_of(&self, pane: &PaneRequest) -> ViewRequest {
        let mut view = pane.view.clone();
        if self.panes.len() > 1
            && matches!(
                pane.subject.layout_kind(&view.layout),
                LayoutKind::Tree | LayoutKind::Timeline(_)
            )
        {
            view.layout.kind = Some(LayoutKind::Stable);
        }
        view
    }

    fn link(&self, pane: usize) -> (BTreeSet<Link>, Vec<Suggestion>) {
        let ([left, right], choices) = (
            self.subjects(pane).map(Subject::linkable_nodes),
            &self.links[pane],
        );
        let links = choices.links(&left, &right);
        let suggestions = suggestions::suggest([&left, &right], &links, &choices.rejected);
        (links, suggestions)
    }
}

impl ViewRequest {
    /// A scene of this view, with the words that say which cases it shows. A model has no summary.
    pub(crate) fn caption(&self, summary: Option<&ViewSummary>, scene: Arc<Scene>) -> PaneScene {
        let (filters, cases) = match (summary, &self.layout.kind) {
            (None, _) => Default::default(),
            (_, Some(LayoutKind::Timeline(source @ TimelineSource::Case(_)))) => {
                (vec![source.title()], String::new())
            }
            (_, Some(LayoutKind::Timeline(source))) => {
                let cases = scene
                    .nodes
                    .iter()
                    .map(|node| node.frequency.count)
                    .max()
                    .unwrap_or(0);
                (
                    [vec![source.title()], self.filters.summaries()].concat(),
                    counted(cases, "case"),
                )
            }
            (Some(summary), _) => (self.filters.summaries(), cases_of(summary)),
        };
        PaneScene {
            title: String::new(),
            filters,
            cases,
            scene,
        }
    }
}

fn cases_of(summary: &ViewSummary) -> String {
    let (kept, all) = (summary.cases(), summary.selection.cases.len() as u64);
    if kept < all {
        format!("{} of {}", number(kept), counted(all, "case"))
    } else {
        counted(all, "case")
    }
}

impl Comparison {
    /// The name of a node or an edge of a difference, as the left side has it if it does.
    pub(crate) fn name_of(&self, difference: &Difference) -> String {
        let side = usize::from(difference.elements[0].is_none());
        let appearances = self.request.panes[difference.pane + side]
            .subject
            .appearances();
        difference.elements[side]
            .map(|part| appearances.title_of(part))
            .unwrap_or_default()
    }
}
