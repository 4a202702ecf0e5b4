//! A reference model that has been read from its saved copy.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use kurbo::Size;

use crate::analysis::{Diagram, LayoutKind, LayoutOptions, RequestError, Subject, placement};
use crate::conformance::{CheckError, ModelContent, ReferenceModel};
use crate::formats::{FileContents, ImportOptions, InputFile};
use crate::graph::Model;
use crate::layout::FlowDirection;
use crate::scene::Scene;
use crate::support::human::counted;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// The model flows in the direction in which it fills an area of this shape best.
const USUAL_AREA: Size = Size::new(3.0, 2.0);

#[derive(Debug)]
pub(in crate::analysis) struct OpenedModel {
    content: Arc<ModelContent>,
    index: usize,
    pub(super) model: Model,
    /// The names of all diagrams of the file.
    pub(in crate::analysis) diagram_names: Vec<String>,
    scene: OnceLock<Scene>,
}

impl OpenedModel {
    pub(super) fn read(reference: &ReferenceModel, job: &Job) -> Result<Self, CheckError> {
        let damaged = || CheckError::Unsupported("its saved copy is damaged".to_owned());
        let bytes = reference.content.bytes().ok_or_else(damaged)?;
        let file = InputFile::Memory(&reference.title, bytes.into());
        let contents = file.read(&ImportOptions::default(), job);
        job.check()?;
        let contents = contents.map_err(|error| CheckError::Unsupported(error.to_string()))?;
        let FileContents::Diagrams(models) = contents else {
            return Err(CheckError::Unsupported(
                "it is a log, not a model".to_owned(),
            ));
        };
        let names = (1..).zip(&models);
        let diagram_names =
            Vec::from_iter(names.map(|(number, own)| Diagram::name_of(number, own)));
        let Some(mut model) = models.into_iter().nth(reference.diagram) else {
            let count = counted(diagram_names.len() as u64, "diagram");
            return Err(CheckError::Unsupported(format!("it has only {count}")));
        };
        for (&node, name) in &model.behaviour.undrawn_names {
            model.nodes[node].name.clone_from(name);
        }
        // The gateways of a tree are those of BPMN, whose layout suits them best.
        model.is_bpmn |= model.tree.is_some();
        Ok(Self {
            content: Arc::clone(&reference.content),
            index: reference.diagram,
            model,
            diagram_names,
            scene: OnceLock::new(),
        })
    }

    pub(super) fn is_of(&self, reference: &ReferenceModel) -> bool {
        self.content == reference.content && self.index == reference.diagram
    }

    /// Returns the drawing, with room for a figure in each step. No filter changes it.
    pub(in crate::analysis) fn scene(
        &self,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<&Scene, RequestError> {
        if let Some(scene) = self.scene.get() {
            return Ok(scene);
        }
        let diagram = Diagram::of(self.model.clone());
        let mut unplaced = diagram.unplaced_scene(&LayoutKind::Stable, &BTreeSet::new(), false);
        unplaced.make_room_for_figures();
        let has_swim_lanes = diagram.has_swim_lanes();
        let subject = Subject::Model(diagram);
        let mut place = |direction: FlowDirection| {
            let options = LayoutOptions {
                direction,
                ..LayoutOptions::default()
            };
            placement::place(unplaced.clone(), &subject, &options, job, timings)
        };
        let across = place(FlowDirection::Right)?;
        let down = place(FlowDirection::Down)?;
        let is_down_larger = zoom_to_fit(&down) > zoom_to_fit(&across);
        let mut best = if is_down_larger { down } else { across };
        // The stable layout has its main path at the origin already.
        if has_swim_lanes {
            best.centre_on_origin();
        }
        Ok(self.scene.get_or_init(|| best))
    }
}

fn zoom_to_fit(scene: &Scene) -> f64 {
    let size = scene.bounds().size();
    (USUAL_AREA.width / size.width).min(USUAL_AREA.height / size.height)
}
