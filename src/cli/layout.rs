//! `plumbline layout`: the stable layout on a pipe, with one line of JSON for each request.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, BufRead, Write};
use std::sync::Arc;

use clap::Args;
use serde::Deserialize;

use super::arguments::InputArguments;
use super::error::CliError;
use super::reading;
use crate::analysis::{Document, FileOrigin, FlowDirection, ViewRequest};
use crate::graph::{self, EdgeId, Frequency, NodeId, ProcessGraph};
use crate::scene::Scene;
use crate::scene::json::DrawingJson;
use crate::support::job::Job;
use crate::support::timings::Timings;

#[derive(Debug, Args)]
pub(super) struct PipeArguments {
    /// Which way the layout flows
    #[arg(
        long,
        value_name = "down|right",
        value_enum,
        default_value_t,
        hide_possible_values = true
    )]
    direction: FlowDirection,
    #[command(flatten)]
    input: InputArguments,
}

#[derive(Deserialize)]
struct GraphJson<'a> {
    #[serde(borrow)]
    edges: Vec<CountedEdgeJson<'a>>,
}

/// An edge is the list `[from, to, count]`, in which null is the start or the end.
type CountedEdgeJson<'a> = (Option<BorrowedName<'a>>, Option<BorrowedName<'a>>, u64);

#[derive(Deserialize)]
struct BorrowedName<'a>(#[serde(borrow)] Cow<'a, str>);

/// The summed counts of a node's edges.
#[derive(Clone, Copy, Default)]
struct NodeTraffic {
    incoming: u64,
    outgoing: u64,
}

pub(super) fn run(arguments: &PipeArguments, timings: &mut Timings) -> Result<(), CliError> {
    let PipeArguments { input, direction } = arguments;
    let document = Document::new(reading::log(input, timings)?, timings);
    let title = FileOrigin::File(input.file.clone()).title(&input.import.to_options());
    let mut out = io::stdout().lock();
    let mut reply = Vec::new();
    for line in io::stdin().lock().split(b'\n') {
        reply.clear();
        let written = match draw(&document, &line?, *direction, timings) {
            Ok(scene) => timings.measure("export", || {
                let pane = ViewRequest::default().caption(title.clone(), None, Arc::new(scene));
                serde_json::to_writer(&mut reply, &DrawingJson::new(&pane))
            }),
            Err(error) => serde_json::to_writer(&mut reply, &serde_json::json!({ "error": error })),
        };
        written.map_err(io::Error::from)?;
        reply.push(b'\n');
        out.write_all(&reply)?;
        out.flush()?;
    }
    Ok(())
}

fn draw(
    document: &Document,
    line: &[u8],
    direction: FlowDirection,
    timings: &mut Timings,
) -> Result<Scene, String> {
    let graph = parse_graph(document, line)?;
    document
        .draw_graph(&graph, direction, &Job::default(), timings)
        .map_err(|cancelled| cancelled.to_string())
}

fn parse_graph(document: &Document, line: &[u8]) -> Result<ProcessGraph, String> {
    let request: GraphJson<'_> = serde_json::from_slice(line).map_err(|error| {
        format!(r#"a request reads {{"edges": [[from, to, count], …]}}: {error}"#)
    })?;
    let find_node = |name: &Option<BorrowedName<'_>>, terminal: NodeId| {
        let Some(BorrowedName(name)) = name else {
            return Ok(terminal);
        };
        match document.find_activity(name) {
            Ok(activity) => Ok(NodeId::of_activity(activity.index())),
            Err(unknown) => Err(match unknown.help() {
                Some(help) => format!("{unknown}; {help}"),
                None => unknown.to_string(),
            }),
        }
    };
    let frequency_of = |count: u64| Frequency {
        count,
        ..Frequency::default()
    };
    let mut edges: BTreeMap<EdgeId, Frequency> = BTreeMap::new();
    let mut traffic =
        vec![NodeTraffic::default(); document.activity_names().len() + NodeId::TERMINALS];
    for (number, (from, to, count)) in (1..).zip(&request.edges) {
        let edge = EdgeId::new(find_node(from, NodeId::START)?, find_node(to, NodeId::END)?);
        if edges.insert(edge, frequency_of(*count)).is_some() {
            return Err(format!(
                "edge {number} joins the same nodes as an earlier one"
            ));
        }
        let outgoing = &mut traffic[edge.from.index()].outgoing;
        *outgoing = outgoing.saturating_add(*count);
        let incoming = &mut traffic[edge.to.index()].incoming;
        *incoming = incoming.saturating_add(*count);
    }
    Ok(graph::from_edges(edges.into_iter().collect(), |node| {
        let NodeTraffic { incoming, outgoing } = traffic[node.index()];
        frequency_of(incoming.max(outgoing))
    }))
}
