//! Times each phase of the stable layout on generated logs, beside Graphviz dot on the same graphs.
//!
//! It drives the binary through `plumbline layout --timings`, so the phases need not be public.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt::Write as _;
use std::io::Write as _;
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::time::Instant;

use serde_json::{Value, json};

type LayoutBenchResult<T> = Result<T, Box<dyn Error>>;

const RUNS: usize = 5;
/// These phases run once for a log.
const GLOBAL_PHASES: [&str; 2] = ["global_ranking", "global_order"];
/// These phases run once for each view.
const VIEW_PHASES: [&str; 5] = ["rows", "crossings", "positions", "routes", "export"];
const SUMMARY_COLUMNS: [&str; 3] = ["view", "dot", "dot / view"];
/// Graphviz dot takes minutes on graphs with more edges.
const MAX_EDGES_FOR_DOT: usize = 400;
const POINTS_PER_INCH: f64 = 72.0;

struct LayoutScenario {
    name: &'static str,
    activities: usize,
    cases: usize,
    /// The chance that a case jumps to a random activity nearby, and does not move forward.
    jump_chance: f64,
    /// The number of views that each run draws.
    views: usize,
}

const SCENARIOS: [LayoutScenario; 3] = [
    LayoutScenario {
        name: "small",
        activities: 12,
        cases: 300,
        jump_chance: 0.01,
        views: 200,
    },
    LayoutScenario {
        name: "medium",
        activities: 35,
        cases: 400,
        jump_chance: 0.015,
        views: 40,
    },
    LayoutScenario {
        name: "tangled",
        activities: 500,
        cases: 400,
        jump_chance: 0.04,
        views: 1,
    },
];

/// What one run of `plumbline layout` printed.
struct LayoutRun {
    phase_milliseconds: BTreeMap<String, f64>,
    drawing: Value,
}

/// `None` stands for the start in `from`, and for the end in `to`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct RequestedEdge {
    from: Option<String>,
    to: Option<String>,
}

fn main() -> LayoutBenchResult<()> {
    let folder = tempfile::tempdir()?;
    print!("{:8}{:>6}{:>6}", "ms", "nodes", "edges");
    for column in column_names() {
        print_cell(column, column);
    }
    println!();
    for scenario in &SCENARIOS {
        let log = folder.path().join(format!("{}.csv", scenario.name));
        let request = write_log(&log, scenario)?;
        let requests = format!("{request}\n").repeat(scenario.views);
        let mut runs = Vec::new();
        for _ in 0..RUNS {
            runs.push(run_layout(&log, &requests)?);
        }
        print_row(scenario, &runs);
    }
    Ok(())
}

fn column_names() -> impl Iterator<Item = &'static str> {
    GLOBAL_PHASES
        .into_iter()
        .chain(VIEW_PHASES)
        .chain(SUMMARY_COLUMNS)
}

fn print_cell(column: &str, text: &str) {
    print!("{text:>width$}", width = column.len().max(8) + 2);
}

fn print_row(scenario: &LayoutScenario, runs: &[LayoutRun]) {
    let median_of = |phase: &str| {
        let times = runs.iter().map(|run| run.phase_milliseconds[phase]);
        median(times.collect())
    };
    let global_times = GLOBAL_PHASES.map(median_of);
    let view_times = VIEW_PHASES.map(|phase| median_of(phase) / scenario.views as f64);
    let view_total: f64 = view_times.iter().sum();

    let nodes = json_list(&runs[0].drawing["nodes"]);
    let edges = json_list(&runs[0].drawing["edges"]);
    let dot = if edges.len() <= MAX_EDGES_FOR_DOT {
        time_dot(nodes, edges).ok()
    } else {
        None
    };

    print!("{:8}{:6}{:6}", scenario.name, nodes.len(), edges.len());
    let summary = [Some(view_total), dot, dot.map(|dot| dot / view_total)];
    let phase_times = global_times.into_iter().chain(view_times).map(Some);
    for (column, value) in column_names().zip(phase_times.chain(summary)) {
        match value {
            Some(value) => print_cell(column, &format!("{value:.2}")),
            None => print_cell(column, "-"),
        }
    }
    println!();
}

fn json_list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// Writes a process that mostly moves forward, and returns the request for all of its edges.
fn write_log(path: &Path, scenario: &LayoutScenario) -> LayoutBenchResult<Value> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut text = "case,activity\n".to_owned();
    let mut counts: BTreeMap<RequestedEdge, u64> = BTreeMap::new();
    for case in 0..scenario.cases {
        let mut activity = 0;
        let mut from = None;
        while activity < scenario.activities {
            let name = format!("Activity {activity}");
            writeln!(text, "{case},{name}")?;
            let to = Some(name.clone());
            *counts.entry(RequestedEdge { from, to }).or_default() += 1;
            from = Some(name);
            activity = next_activity(activity, scenario, &mut rng);
        }
        *counts.entry(RequestedEdge { from, to: None }).or_default() += 1;
    }
    std::fs::write(path, text)?;
    let edges: Value = counts
        .into_iter()
        .map(|(edge, count)| json!([edge.from, edge.to, count]))
        .collect();
    Ok(json!({ "edges": edges }))
}

fn next_activity(activity: usize, scenario: &LayoutScenario, rng: &mut fastrand::Rng) -> usize {
    let max_stride = 2 + scenario.activities / 100;
    let stride = 1 + (rng.f64().powi(4) * max_stride as f64) as usize;
    let max_jump = (scenario.activities / 8).max(10);
    if rng.f64() < scenario.jump_chance {
        rng.usize(activity.saturating_sub(max_jump)..activity + max_jump)
    } else {
        activity + stride
    }
}

fn run_layout(log: &Path, requests: &str) -> LayoutBenchResult<LayoutRun> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_plumbline"));
    let output = run(command.arg("layout").arg(log).arg("--timings"), requests)?;
    let stderr = String::from_utf8(output.stderr)?;
    let stdout = String::from_utf8(output.stdout)?;
    Ok(LayoutRun {
        phase_milliseconds: serde_json::from_str(stderr.lines().last().ok_or("no timings")?)?,
        drawing: serde_json::from_str(stdout.lines().next().ok_or("no drawing")?)?,
    })
}

/// Returns the milliseconds that dot takes for the same boxes, labels and edges, minus its
/// start-up.
fn time_dot(nodes: &[Value], edges: &[Value]) -> LayoutBenchResult<f64> {
    let inches = |points: &Value| points.as_f64().unwrap_or_default() / POINTS_PER_INCH;
    let mut source = "digraph { node [shape=box, fixedsize=true, label=\"\"];".to_owned();
    for (index, node) in nodes.iter().enumerate() {
        let width = inches(&node["width"]);
        let height = inches(&node["height"]);
        write!(source, "{index} [width={width}, height={height}];")?;
    }
    for edge in edges {
        let label = &edge["label"]["text"];
        write!(
            source,
            "{} -> {} [label={label}];",
            edge["from"], edge["to"]
        )?;
    }
    source.push('}');
    let total = median_dot_milliseconds(&source)?;
    let start_up = median_dot_milliseconds("digraph { a -> b [label=1] }")?;
    Ok(total - start_up)
}

fn median_dot_milliseconds(source: &str) -> LayoutBenchResult<f64> {
    let mut times = Vec::new();
    for _ in 0..RUNS {
        let started = Instant::now();
        run(Command::new("dot").arg("-Tplain"), source)?;
        times.push(started.elapsed().as_secs_f64() * 1e3);
    }
    Ok(median(times))
}

fn run(command: &mut Command, input: &str) -> LayoutBenchResult<Output> {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let mut stdin = child.stdin.take().ok_or("no pipe")?;
    // A second thread writes the input, since a full output pipe would otherwise block both sides.
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        child.wait_with_output()
    })?;
    if output.status.success() {
        Ok(output)
    } else {
        Err(String::from_utf8_lossy(&output.stderr).into())
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
