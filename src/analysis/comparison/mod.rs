//! From a request for several panes to their scenes, links and differences.

mod accents;
#[cfg(feature = "window")]
mod editing;
pub(super) mod json;
mod placing;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Course, Layout, Subject, Summary, ViewError, ViewRequest};
use crate::compare::differences::{Difference, Measure};
use crate::compare::links::LinkChoices;
use crate::compare::suggestions::{self, Suggestion};
use crate::compare::{Alignment, Link};
use crate::scene::comparison::{ComparisonScene, LinkMark, PaneScene};
use crate::scene::{Scene, Sketch};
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
    pub(crate) measure: Measure,
    /// Whether logs are coloured by their differences rather than by frequency.
    pub(crate) shows_contrast: bool,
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
    pub(crate) summaries: Vec<Option<Summary>>,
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
        let (mut sketches, mut summaries): (Vec<Sketch>, Vec<Option<Summary>>) =
            (Vec::new(), Vec::new());
        for pane in &self.panes {
            let view = self.view_of(pane);
            let (sketch, summary) = match &pane.subject {
                Subject::Log(document) => document
                    .sketch(&view, job, timings)
                    .map(|(sketch, summary)| (sketch, Some(summary)))?,
                Subject::Model(diagram) => {
                    let tree = diagram
                        .tree
                        .as_ref()
                        .filter(|_| pane.subject.layout(&view.arrangement) == Layout::Tree);
                    (
                        tree.map_or_else(
                            || diagram.sketch.clone(),
                            |tree| Sketch::of_tree(tree, &diagram.faces),
                        ),
                        None,
                    )
                }
            };
            sketches.push(sketch);
            summaries.push(summary);
        }
        if sketches.len() > 1 {
            Sketch::share_scales(&mut sketches);
        }
        let (links, suggestions): (Vec<BTreeSet<Link>>, _) = timings.measure("links", || {
            (0..self.links.len()).map(|pane| self.link(pane)).unzip()
        });
        let (differences, contrast) = timings.measure("differences", || {
            accents::add(&self, &summaries, &links, &mut sketches)
        });
        job.check()?;
        // Only stable layouts can be aligned.
        let scenes: Vec<Scene> = if self
            .panes
            .iter()
            .zip(&sketches)
            .all(|(pane, sketch)| pane.view.arrangement.is_stable(sketch))
        {
            let drawings = placing::place(&self, &sketches, &links, job, timings)?;
            sketches
                .into_iter()
                .zip(drawings)
                .map(|(sketch, drawing)| sketch.placed(drawing))
                .collect()
        } else {
            let alone = |(pane, sketch): (&PaneRequest, Sketch)| {
                pane.view
                    .arrangement
                    .place(&pane.subject, sketch, job, timings)
            };
            self.panes
                .iter()
                .zip(sketches)
                .map(alone)
                .collect::<Result<_, _>>()?
        };

        let links = links
            .iter()
            .enumerate()
            .flat_map(|(pane, links)| {
                LinkMark::all_of(pane, links, [&scenes[pane], &scenes[pane + 1]])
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
            contrast,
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
                pane.subject.layout(&view.arrangement),
                Layout::Tree | Layout::Timeline(_)
            )
        {
            view.arrangement.layout = Some(Layout::Stable);
        }
        view
    }

    fn link(&self, pane: usize) -> (BTreeSet<Link>, Vec<Suggestion>) {
        let ([left, right], choices) = (
            self.subjects(pane).map(Subject::named_nodes),
            &self.links[pane],
        );
        let links = choices.links(&left, &right);
        let suggestions = suggestions::suggest([&left, &right], &links, &choices.refused);
        (links, suggestions)
    }
}

impl ViewRequest {
    /// A scene of this view, with the words that say which cases it shows. A model has no summary.
    pub(crate) fn caption(&self, summary: Option<&Summary>, scene: Arc<Scene>) -> PaneScene {
        let (filters, cases) = match (summary, &self.arrangement.layout) {
            (None, _) => Default::default(),
            (_, Some(Layout::Timeline(course @ Course::Case(_)))) => {
                (vec![course.title()], String::new())
            }
            (_, Some(Layout::Timeline(course))) => {
                let cases = scene
                    .nodes
                    .iter()
                    .map(|node| node.frequency.count)
                    .max()
                    .unwrap_or(0);
                (
                    [vec![course.title()], self.filters.summaries()].concat(),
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

fn cases_of(summary: &Summary) -> String {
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
        let side = usize::from(difference.parts[0].is_none());
        let faces = self.request.panes[difference.pane + side].subject.faces();
        difference.parts[side]
            .map(|part| faces.title_of(part))
            .unwrap_or_default()
    }
}
