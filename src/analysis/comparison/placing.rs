//! The four alignments.

use std::collections::BTreeSet;

use kurbo::Size;

use super::ComparisonRequest;
use crate::analysis::Subject;
use crate::compare::merging::{self, MergedGraph, MergedIds};
use crate::compare::{Alignment, Link, chain, row_alignment};
use crate::graph::NodeId;
use crate::layout::stable::{self, GlobalLayout, Layout, Structure};
use crate::layout::{Drawing, SizedGraph};
use crate::scene::UnplacedScene;
use crate::support::job::{Cancelled, Job};
use crate::support::timings::Timings;

/// What the paths of each pane weigh together in a merged layout, however many cases it has.
const PANE_WEIGHT: f64 = 1e6;

pub(super) fn place(
    request: &ComparisonRequest,
    unplaced_scenes: &[UnplacedScene],
    links: &[BTreeSet<Link>],
    job: &Job,
    timings: &mut Timings,
) -> Result<Vec<Drawing>, Cancelled> {
    let graphs: Vec<SizedGraph> = unplaced_scenes
        .iter()
        .map(UnplacedScene::sized_graph)
        .collect();
    if request.alignment == Alignment::Merged && graphs.len() > 1 {
        return merged(request, &graphs, links, job, timings);
    }
    let lay_out = |(graph, pane): (&SizedGraph, &super::PaneRequest)| {
        stable::lay_out(graph, pane.subject.global(), job, timings)
    };
    let layouts: Vec<Layout> = graphs
        .iter()
        .zip(&request.panes)
        .map(lay_out)
        .collect::<Result<_, _>>()?;
    let drawings: Vec<Drawing> = timings.measure("routes", || {
        layouts
            .iter()
            .zip(&graphs)
            .map(|(layout, graph)| layout.draw(graph))
            .collect()
    });
    let fill = match request.alignment {
        _ if links.is_empty() => return Ok(drawings),
        Alignment::Gaps => row_alignment::with_gaps,
        Alignment::Stretch => row_alignment::stretched,
        Alignment::None | Alignment::Merged => return Ok(drawings),
    };
    Ok(timings.measure("align", || {
        let row_of = |pane: usize, node: NodeId| {
            Some(layouts[pane].row_of(unplaced_scenes[pane].scene.node_index(node)?))
        };
        let chain = |pane: usize| {
            chain::heaviest_chain(
                links[pane]
                    .iter()
                    .filter_map(|&(left, right)| row_of(pane, left).zip(row_of(pane + 1, right))),
            )
        };
        let rows: Vec<Vec<f64>> = drawings.iter().map(Drawing::row_heights).collect();
        let anchors =
            row_alignment::anchor_shifts(&rows, &(0..links.len()).map(chain).collect::<Vec<_>>());
        layouts
            .iter()
            .zip(&graphs)
            .zip(anchors)
            .map(|((layout, graph), anchors)| layout.draw_lowered(graph, &fill(&anchors)))
            .collect()
    }))
}

fn merged(
    request: &ComparisonRequest,
    graphs: &[SizedGraph],
    links: &[BTreeSet<Link>],
    job: &Job,
    timings: &mut Timings,
) -> Result<Vec<Drawing>, Cancelled> {
    let subjects: Vec<&Subject> = request.panes.iter().map(|pane| &pane.subject).collect();
    let matching = |pane: usize| {
        let name =
            |side: usize, node: NodeId| subjects[pane + side].appearances().get(node).title();
        merging::matching(&links[pane], |(left, right)| {
            strsim::jaro_winkler(&name(0, left), &name(1, right))
        })
    };
    let matchings: Vec<Vec<Link>> =
        timings.measure("align", || (0..links.len()).map(matching).collect());
    let ids = MergedIds::new(
        &subjects
            .iter()
            .map(|subject| subject.appearances().iter().len())
            .collect::<Vec<usize>>(),
        &matchings,
    );
    let merged = MergedGraph::new(&graphs.iter().collect::<Vec<&SizedGraph>>(), &ids);

    // Views of one log whose activities are linked to themselves keep that log's ranking and order.
    let is_one_log = matches!(subjects[0], Subject::Log(_))
        && subjects.iter().enumerate().all(|(pane, subject)| {
            *subject == subjects[0]
                && subject
                    .appearances()
                    .iter()
                    .all(|(node, _)| ids.of(pane, node) == node)
        });
    let own = (!is_one_log).then(|| timings.measure("align", || merged_global(&subjects, &ids)));
    let layout = stable::lay_out(
        &merged.graph,
        own.as_ref().unwrap_or(subjects[0].global()),
        job,
        timings,
    )?;
    let whole = timings.measure("routes", || layout.draw(&merged.graph));
    Ok((0..graphs.len())
        .map(|pane| merged.part(pane, &whole))
        .collect())
}

fn merged_global(subjects: &[&Subject], ids: &MergedIds) -> GlobalLayout {
    let mut all = Structure::default();
    let mut sizes = vec![Size::ZERO; ids.count];
    for (pane, subject) in subjects.iter().enumerate() {
        let Structure {
            paths, cross_edges, ..
        } = subject.structure();
        let unit = PANE_WEIGHT / paths.iter().map(|&(_, weight)| weight as f64).sum::<f64>();
        let renamed = |path: Vec<NodeId>| path.into_iter().map(|node| ids.of(pane, node)).collect();
        all.paths.extend(
            paths
                .into_iter()
                .map(|(path, weight)| (renamed(path), (unit * weight as f64).ceil() as u64)),
        );
        all.cross_edges.extend(
            cross_edges
                .into_iter()
                .map(|(from, to)| (ids.of(pane, from), ids.of(pane, to))),
        );
        for (node, size) in (0..).map(NodeId).zip(subject.appearances().sizes()) {
            let known = &mut sizes[ids.of(pane, node).index()];
            *known = known.max(size);
        }
    }
    if subjects
        .iter()
        .all(|subject| matches!(subject, Subject::Log(_)))
    {
        GlobalLayout::new(all.paths.into_iter(), &sizes, &mut Timings::default())
    } else {
        GlobalLayout::of_structure(&all, &sizes)
    }
}
