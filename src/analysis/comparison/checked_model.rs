//! A single pane that shows the model of its log, in place of the log's map.

use std::sync::Arc;

use super::{Comparison, ComparisonRequest, PaneRequest};
use crate::analysis::document::conformance::{CheckedModel, CheckedModelRequest};
use crate::analysis::{LogRequest, RequestError, Subject};
use crate::scene::comparison::ComparisonScene;
use crate::support::job::Job;

impl ComparisonRequest {
    pub(crate) fn shows_checked_model(&self) -> bool {
        matches!(self.panes.as_slice(), [only] if only.view.layout.shows_model)
    }

    /// Returns `None` unless the request is for such a pane.
    pub(super) fn draw_checked_model(&self, job: &Job) -> Result<Option<Comparison>, RequestError> {
        let [
            PaneRequest {
                title,
                subject: Subject::Log(document),
                view,
            },
        ] = self.panes.as_slice()
        else {
            return Ok(None);
        };
        if !self.shows_checked_model() {
            return Ok(None);
        }
        let filters = view.filters.clone();
        let CheckedModel { report, scene } =
            CheckedModelRequest { filters }.answer(document, job)?;
        let direction = scene.direction;
        let pane = report.caption(title.clone(), Arc::clone(&scene));
        Ok(Some(Comparison {
            request: self.clone(),
            scene: ComparisonScene::new(vec![pane], Vec::new(), direction),
            summaries: vec![None],
            suggestions: Vec::new(),
            differences: Vec::new(),
            one_sided_durations: Vec::new(),
            requested_links: Vec::new(),
            links: Vec::new(),
            figures: Vec::new(),
        }))
    }
}
