//! Writes a process tree as PTML, BPMN or PNML.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;

use kurbo::Point;

use super::export::{ExportError, ExportFormat, write_with};
use super::{Diagram, LayoutKind, LayoutOptions, PaneRequest, Subject, placement};
use crate::formats::writing::{self, DrawnFlow, DrawnModel};
use crate::graph::{EdgeId, Model, NodeId, ProcessTree};
use crate::layout::{Curve, FlowDirection};
use crate::scene::Scene;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// A log's tree is mined as the pane's view asks. Returns a warning if there is one.
pub(crate) fn write_tree(
    path: &Path,
    pane: &PaneRequest,
    job: &Job,
    timings: &mut Timings,
) -> Result<Option<String>, ExportError> {
    let format = ExportFormat::from_path(path, &ExportFormat::TREES)?;
    let subject = pane.subject.reshaped(&pane.view.filters, job, timings)?;
    let mut warning = None;
    let tree = match &subject {
        Subject::Log(document) => {
            let mined = document.process_tree(&pane.view, job, timings)?;
            warning = mined.coarseness_note().map(str::to_owned);
            mined.tree
        }
        Subject::Model(diagram) => {
            let no_tree =
                || ExportError::io(path, io::Error::other("this model is not a process tree"));
            diagram.tree().cloned().ok_or_else(no_tree)?
        }
    };
    let appearances = subject.appearances().iter().skip(NodeId::TERMINALS);
    let names = Vec::from_iter(appearances.map(|(_, appearance)| appearance.name.clone()));
    write_with(path, |out| match format {
        ExportFormat::Bpmn => write_bpmn(&tree, &pane.title, &names, job, out),
        ExportFormat::Pnml => write_pnml(&tree, &pane.title, &names, job, out),
        _ => writing::ptml::write(&tree, &pane.title, &|index| names[index].clone(), out),
    })?;
    Ok(warning)
}

/// `names` holds the name for each index in a leaf.
pub(super) fn write_bpmn(
    tree: &ProcessTree,
    title: &str,
    names: &[String],
    job: &Job,
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = writing::bpmn::process_of_tree(tree, title, names)?;
    writing::bpmn::write(&drawn(model, job)?, out)
}

pub(super) fn write_pnml(
    tree: &ProcessTree,
    title: &str,
    names: &[String],
    job: &Job,
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = writing::pnml::net_of_tree(tree, title, names)?;
    writing::pnml::write(&drawn(model, job)?, out)
}

/// Lays the model out from left to right, with its top left corner near the origin.
fn drawn(model: Model, job: &Job) -> io::Result<DrawnModel> {
    const MARGIN: f64 = 40.0;
    let scene = lay_out(&model, job)?;
    let shift = Point::new(MARGIN, MARGIN) - scene.bounds().origin();
    let mut flows = Vec::new();
    for flow in &model.flows {
        let id = EdgeId::between_model_nodes(flow.from, flow.to);
        let found = scene.edges.binary_search_by_key(&id, |edge| edge.id);
        let index = found.map_err(|_| io::Error::other("a flow has no route"))?;
        let route = &scene.edges[index].route;
        let mut points = route.curve.to_polyline();
        points.push(route.tip);
        let waypoints = Curve::without_straight_corners(&points).into_iter();
        flows.push(DrawnFlow {
            waypoints: waypoints.map(|point| point + shift).collect(),
        });
    }
    Ok(DrawnModel {
        bounds: scene.nodes.iter().map(|node| node.rect + shift).collect(),
        flows,
        model,
    })
}

fn lay_out(model: &Model, job: &Job) -> io::Result<Scene> {
    let diagram = Diagram::of(model.clone());
    let unplaced = diagram.unplaced_scene(&LayoutKind::Stable, &BTreeSet::new(), false);
    let options = LayoutOptions {
        direction: FlowDirection::Right,
        ..LayoutOptions::default()
    };
    let subject = Subject::Model(diagram);
    placement::place(unplaced, &subject, &options, job, &mut Timings::default())
        .map_err(io::Error::other)
}
