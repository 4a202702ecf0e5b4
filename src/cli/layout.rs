//! `plumbline layout`: the layout engine on a pipe.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::{self, BufRead, Write};

use serde::Deserialize;

use super::CliError;
use super::arguments::InputArguments;
use crate::analysis::Document;
use crate::filter::find_activity;
use crate::graph::{self, Frequency, NodeId};
use crate::scene::Scene;
use crate::scene::json::DrawingJson;
use crate::support::job::Job;
use crate::support::timings::Timings;

#[derive(Deserialize)]
struct Request<'a> {
    #[serde(borrow)]
    edges: Vec<(Option<Name<'a>>, Option<Name<'a>>, u64)>,
}

#[derive(Deserialize)]
struct Name<'a>(#[serde(borrow)] Cow<'a, str>);

pub(super) fn serve(input: &InputArguments, timings: &mut Timings) -> Result<(), CliError> {
    let document = Document::new(super::reading::log(input, timings)?, timings);
    let (mut out, mut reply) = (io::stdout().lock(), Vec::new());
    for line in io::stdin().lock().split(b'\n') {
        reply.clear();
        let written = match draw(&document, &line?, timings) {
            Ok(scene) => timings.measure("export", || {
                serde_json::to_writer(&mut reply, &DrawingJson::new(&scene))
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

fn draw(document: &Document, line: &[u8], timings: &mut Timings) -> Result<Scene, String> {
    let request: Request<'_> = serde_json::from_slice(line).map_err(|error| {
        format!(r#"a request reads {{"edges": [[from, to, count], …]}}: {error}"#)
    })?;
    let node = |name: &Option<Name<'_>>, terminal: NodeId| match name {
        None => Ok(terminal),
        Some(Name(name)) => find_activity(&document.log, name)
            .map(|activity| NodeId::of_activity(activity.index()))
            .map_err(|unknown| format!("{unknown}; {}", unknown.help().unwrap_or_default())),
    };
    let mut edges: BTreeMap<graph::EdgeId, Frequency> = BTreeMap::new();
    // A node's figure is what flows into it or out of it, whichever is more.
    let mut flows = vec![[0_u64; 2]; document.log.activities().len() + NodeId::TERMINALS];
    for (index, (from, to, count)) in request.edges.iter().enumerate() {
        let ends = graph::EdgeId::new(node(from, NodeId::START)?, node(to, NodeId::END)?);
        if edges
            .insert(
                ends,
                Frequency {
                    count: *count,
                    ..Frequency::default()
                },
            )
            .is_some()
        {
            return Err(format!(
                "edge {} joins the same nodes as an earlier one",
                index + 1
            ));
        }
        for (side, end) in [ends.from, ends.to].into_iter().enumerate() {
            flows[end.index()][side] = flows[end.index()][side].saturating_add(*count);
        }
    }
    let frequency = |id: NodeId| Frequency {
        count: flows[id.index()].into_iter().fold(0, u64::max),
        ..Frequency::default()
    };
    let graph = graph::from_edges(edges.into_iter().collect(), frequency);
    document
        .draw(&graph, &Job::default(), timings)
        .map_err(|cancelled| cancelled.to_string())
}
