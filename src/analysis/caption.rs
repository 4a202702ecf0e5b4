//! The words above a picture that say which cases it shows.

use std::sync::Arc;

use super::{LayoutKind, TimelineSource, ViewRequest, ViewSummary};
use crate::scene::Scene;
use crate::scene::comparison::PaneScene;
use crate::support::human::{counted, number};

impl ViewRequest {
    /// Adds the filters and the number of cases to a scene of this view. A model has no summary.
    pub(crate) fn caption(&self, summary: Option<&ViewSummary>, scene: Arc<Scene>) -> PaneScene {
        let mut pane = PaneScene {
            title: String::new(),
            filters: Vec::new(),
            cases: String::new(),
            scene,
        };
        let Some(summary) = summary else { return pane };
        match &self.layout.kind {
            // The timeline of one case ignores the filters.
            Some(LayoutKind::Timeline(source @ TimelineSource::Case(_))) => {
                pane.filters.push(source.title())
            }
            Some(LayoutKind::Timeline(source)) => {
                let cases = pane
                    .scene
                    .nodes
                    .iter()
                    .map(|node| node.frequency.count)
                    .max();
                pane.cases = counted(cases.unwrap_or(0), "case");
                pane.filters.push(source.title());
                pane.filters.extend(self.filters.summaries());
            }
            _ => {
                pane.cases = kept_cases(summary);
                pane.filters = self.filters.summaries();
            }
        }
        pane
    }
}

fn kept_cases(summary: &ViewSummary) -> String {
    let all = counted(summary.all_cases(), "case");
    if summary.cases() < summary.all_cases() {
        format!("{} of {all}", number(summary.cases()))
    } else {
        all
    }
}
