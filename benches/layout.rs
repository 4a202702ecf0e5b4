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

type Outcome<T> = Result<T, Box<dyn Error>>;

const RUNS: usize = 5;
const GLOBAL_PHASES: [&str; 2] = ["global_ranking", "global_order"];
const VIEW_PHASES: [&str; 5] = ["rows", "crossings", "positions", "routes", "export"];
/// dot takes minutes past this.
const MOST_EDGES_FOR_DOT: usize = 400;

/// A name, activities, cases, the chance that a step jumps anywhere, and views drawn in each run.
const LOGS: [(&str, usize, usize, f64, usize); 3] = [
    ("small", 12, 300, 0.01, 200),
    ("medium", 35, 400, 0.015, 40),
    ("tangled", 500, 400, 0.04, 1),
];

fn main() -> Outcome<()> {
    let folder = tempfile::tempdir()?;
    print!("{:8}{:>6}{:>6}", "ms", "nodes", "edges");
    for phase in GLOBAL_PHASES
        .iter()
        .chain(&VIEW_PHASES)
        .chain(&["view", "dot", "dot / view"])
    {
        print!("{phase:>width$}", width = phase.len().max(8) + 2);
    }
    println!();
    for (name, activities, cases, disorder, views) in LOGS {
        let path = folder.path().join(format!("{name}.csv"));
        let request = write_log(&path, activities, cases, disorder)?;
        let mut runs: Vec<BTreeMap<String, f64>> = Vec::new();
        let mut drawing = Value::Null;
        for _ in 0..RUNS {
            let mut layout = Command::new(env!("CARGO_BIN_EXE_plumbline"));
            let output = run(
                layout.arg("layout").arg(&path).arg("--timings"),
                &format!("{request}\n").repeat(views),
            )?;
            runs.push(serde_json::from_str(
                String::from_utf8(output.stderr)?
                    .lines()
                    .last()
                    .ok_or("no timings")?,
            )?);
            drawing = serde_json::from_str(
                String::from_utf8(output.stdout)?
                    .lines()
                    .next()
                    .ok_or("no drawing")?,
            )?;
        }
        let phase = |phase: &str| median(runs.iter().map(|run| run[phase]).collect());
        let [nodes, edges] =
            ["nodes", "edges"].map(|list| drawing[list].as_array().map_or(&[][..], Vec::as_slice));
        let view = VIEW_PHASES.map(phase).iter().sum::<f64>() / views as f64;
        let dot = if edges.len() <= MOST_EDGES_FOR_DOT {
            time_dot(nodes, edges).ok()
        } else {
            None
        };

        print!("{name:8}{:6}{:6}", nodes.len(), edges.len());
        let global = GLOBAL_PHASES.map(|name| (name, Some(phase(name))));
        let of_view = VIEW_PHASES.map(|name| (name, Some(phase(name) / views as f64)));
        for (name, value) in global.into_iter().chain(of_view).chain([
            ("view", Some(view)),
            ("dot", dot),
            ("dot / view", dot.map(|dot| dot / view)),
        ]) {
            print!(
                "{:>width$}",
                value.map_or("-".to_owned(), |value| format!("{value:.2}")),
                width = name.len().max(8) + 2
            );
        }
        println!();
    }
    Ok(())
}

/// Writes a process that mostly moves forward, and returns the request for all of its edges.
fn write_log(path: &Path, activities: usize, cases: usize, disorder: f64) -> Outcome<Value> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut text = "case,activity\n".to_owned();
    let mut edges: BTreeMap<(Option<String>, Option<String>), u64> = BTreeMap::new();
    for case in 0..cases {
        let (mut at, mut previous) = (0, None);
        while at < activities {
            let name = format!("Activity {at}");
            writeln!(text, "{case},{name}")?;
            *edges
                .entry((previous.replace(name.clone()), Some(name)))
                .or_default() += 1;
            let stride = 1 + (rng.f64().powi(4) * (2 + activities / 100) as f64) as usize;
            let reach = (activities / 8).max(10);
            at = if rng.f64() < disorder {
                rng.usize(at.saturating_sub(reach)..at + reach)
            } else {
                at + stride
            };
        }
        *edges.entry((previous, None)).or_default() += 1;
    }
    std::fs::write(path, text)?;
    Ok(
        json!({ "edges": edges.into_iter().map(|((from, to), count)| json!([from, to, count])).collect::<Value>() }),
    )
}

/// Milliseconds for the same boxes, labels and edges, less dot's start-up.
fn time_dot(nodes: &[Value], edges: &[Value]) -> Outcome<f64> {
    let mut source = "digraph { node [shape=box, fixedsize=true, label=\"\"];".to_owned();
    for (index, node) in nodes.iter().enumerate() {
        let [width, height] =
            ["width", "height"].map(|side| node[side].as_f64().unwrap_or_default() / 72.0);
        write!(source, "{index} [width={width}, height={height}];")?;
    }
    for edge in edges {
        write!(
            source,
            "{} -> {} [label={}];",
            edge["from"], edge["to"], edge["label"]["text"]
        )?;
    }
    let time = |source: &str| -> Outcome<f64> {
        let once = |_| {
            let began = Instant::now();
            run(Command::new("dot").arg("-Tplain"), source)
                .map(|_| began.elapsed().as_secs_f64() * 1e3)
        };
        Ok(median((0..RUNS).map(once).collect::<Outcome<_>>()?))
    };
    Ok(time(&format!("{source}}}"))? - time("digraph { a -> b [label=1] }")?)
}

fn run(command: &mut Command, input: &str) -> Outcome<Output> {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()?;
    let mut stdin = child.stdin.take().ok_or("no pipe")?;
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
