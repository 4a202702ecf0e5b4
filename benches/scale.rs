//! Times import and a filter click on generated logs of 1, 10 and 50 million events, and the folding of 1,000 blocks.
//!
//! `cargo bench --bench scale -- 1 10` takes only those millions. Peak memory is read from GNU time, if it is there.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::Command;

type Outcome<T> = Result<T, Box<dyn Error>>;

const RUNS: usize = 3;
const ACTIVITIES: u32 = 24;
const ONCE_FOR_A_LOG: [&str; 4] = ["import", "measure", "global_ranking", "global_order"];
/// With the chance that a step jumps to any activity.
const KINDS: [(&str, f32); 2] = [("few variants", 0.003), ("mostly unique", 0.35)];

fn main() -> Outcome<()> {
    let asked: Vec<u64> = std::env::args()
        .filter_map(|word| word.parse().ok())
        .collect();
    let folder = tempfile::tempdir()?;
    let (log, out) = (
        folder.path().join("log.csv"),
        folder.path().join("out.json"),
    );
    println!(
        "| events | log | variants | open (s) | peak (bytes an event) | filter to drawing (ms) | with medians (ms) |"
    );
    for millions in if asked.is_empty() {
        vec![1, 10, 50]
    } else {
        asked
    } {
        for (kind, disorder) in KINDS {
            let variants = write_log(&log, millions * 1_000_000, disorder)?;
            let mut cells = Vec::new();
            for metric in ["count", "median"] {
                let (phases, kilobytes) =
                    run(&["map", "--with", "Step 7", "--metric", metric], &log, &out)?;
                let sum = |once: bool| {
                    phases
                        .iter()
                        .filter(|(phase, _)| ONCE_FOR_A_LOG.contains(&phase.as_str()) == once)
                        .map(|(_, ms)| ms)
                        .sum::<f64>()
                };
                if metric == "count" {
                    let peak = kilobytes.map_or("?".to_owned(), |kilobytes| {
                        format!("{:.0}", 1.024e-3 * kilobytes / millions as f64)
                    });
                    cells.extend([format!("{:.1}", sum(true) / 1e3), peak]);
                }
                cells.push(format!("{:.0}", sum(false)));
            }
            println!(
                "| {millions} M | {kind} | {variants} | {} |",
                cells.join(" | ")
            );
        }
    }
    let steps: String = (0..1_000)
        .map(|step| format!("1,Step {}\n", step * step % 97))
        .collect();
    std::fs::write(&log, format!("case,activity\n{steps}"))?;
    println!(
        "\n1,000 blocks fold in {:.1} ms",
        run(&["timeline", "--case-id", "1"], &log, &out)?.0["folding"]
    );
    Ok(())
}

/// Four columns, case by case. Returns the number of variants.
fn write_log(path: &Path, events: u64, disorder: f32) -> Outcome<usize> {
    let (mut rng, mut out) = (
        fastrand::Rng::with_seed(1),
        BufWriter::new(File::create(path)?),
    );
    let (mut written, mut variants) = (0, std::collections::HashSet::new());
    writeln!(out, "case,activity,time,resource")?;
    for case in 0_i64.. {
        let (mut activity, mut steps, mut second) = (0, Vec::new(), 1_600_000_000 + 20 * case);
        while activity < ACTIVITIES && steps.len() < 40 && written < events {
            writeln!(
                out,
                "order-{case},Step {activity},{},Clerk {}",
                jiff::Timestamp::from_second(second)?,
                rng.u8(..200)
            )?;
            steps.push(activity as u8);
            (written, second) = (written + 1, second + rng.i64(60..200_000));
            activity = if rng.f32() < disorder {
                rng.u32(..ACTIVITIES)
            } else {
                activity
                    + if activity % 4 == 2 {
                        rng.u32(1..4)
                    } else {
                        2 - activity % 2
                    }
            };
        }
        variants.insert(steps);
        if written == events {
            break;
        }
    }
    // Or the system would still be writing it while it is read.
    out.into_inner()?.sync_all()?;
    Ok(variants.len())
}

/// The median milliseconds of each phase, and the highest peak of memory in kilobytes.
fn run(
    arguments: &[&str],
    log: &Path,
    out: &Path,
) -> Outcome<(BTreeMap<String, f64>, Option<f64>)> {
    let runs: Vec<_> = (0..RUNS)
        .map(|_| run_once(arguments, log, out))
        .collect::<Outcome<_>>()?;
    let median = |phase: &String| {
        let mut times: Vec<f64> = runs.iter().map(|(phases, _)| phases[phase]).collect();
        times.sort_by(f64::total_cmp);
        (phase.clone(), times[RUNS / 2])
    };
    Ok((
        runs[0].0.keys().map(median).collect(),
        runs.iter().filter_map(|&(_, peak)| peak).reduce(f64::max),
    ))
}

fn run_once(
    arguments: &[&str],
    log: &Path,
    out: &Path,
) -> Outcome<(BTreeMap<String, f64>, Option<f64>)> {
    let (binary, time) = (env!("CARGO_BIN_EXE_plumbline"), "/usr/bin/time");
    let is_watched = cfg!(target_os = "linux") && Path::new(time).exists();
    let mut command = Command::new(if is_watched { time } else { binary });
    command
        .args(["-f", "%M", binary].into_iter().filter(|_| is_watched))
        .args(arguments)
        .arg(log)
        .arg("-o")
        .arg(out)
        .arg("--timings");
    let said = String::from_utf8(command.output()?.stderr)?;
    let timings = said
        .lines()
        .find(|line| line.starts_with('{'))
        .ok_or(said.as_str())?;
    Ok((
        serde_json::from_str(timings)?,
        said.lines().last().and_then(|line| line.parse().ok()),
    ))
}
