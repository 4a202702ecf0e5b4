//! Times import and a filter click on generated logs of 1, 10 and 50 million events, working time
//! and reshaping, and the folding of 1,000 blocks.
//!
//! `cargo bench --bench scale -- 1 10` runs only the logs of 1 and 10 million events. Peak memory
//! is read from GNU time, if that is installed.

use std::collections::{BTreeMap, HashSet};
use std::error::Error;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

type ScaleBenchResult<T> = Result<T, Box<dyn Error>>;

const RUNS: usize = 3;
const DEFAULT_MILLIONS: [u64; 3] = [1, 10, 50];
const ACTIVITIES: u32 = 24;
const MAX_CASE_LENGTH: usize = 40;
/// These phases run once when a log is opened. All others run again on each filter click.
const OPENING_PHASES: [&str; 4] = ["import", "measure", "global_ranking", "global_order"];
const CALENDAR: &str = r#"{"format": "plumbline-calendar/1", "zone": "Europe/Amsterdam",
    "hours": {"mon": [["08:30", "12:00"], ["13:00", "17:30"]], "fri": [["08:30", "13:00"]]},
    "holidays": ["2020-12-25", "2021-01-01"]}"#;
const GNU_TIME: &str = "/usr/bin/time";

struct ScaleScenario {
    name: &'static str,
    /// The chance that a case jumps to any activity, and does not move forward.
    jump_chance: f32,
}

const SCENARIOS: [ScaleScenario; 2] = [
    ScaleScenario {
        name: "few variants",
        jump_chance: 0.003,
    },
    ScaleScenario {
        name: "mostly unique",
        jump_chance: 0.35,
    },
];

struct BenchFiles {
    log: PathBuf,
    output: PathBuf,
}

struct ScaleMeasurement {
    phase_milliseconds: BTreeMap<String, f64>,
    peak_kilobytes: Option<f64>,
}

impl ScaleMeasurement {
    fn opening_milliseconds(&self) -> f64 {
        self.sum_of_phases(|phase| OPENING_PHASES.contains(&phase))
    }

    fn click_milliseconds(&self) -> f64 {
        self.sum_of_phases(|phase| !OPENING_PHASES.contains(&phase))
    }

    fn sum_of_phases(&self, is_included: impl Fn(&str) -> bool) -> f64 {
        self.phase_milliseconds
            .iter()
            .filter(|(phase, _)| is_included(phase))
            .map(|(_, milliseconds)| milliseconds)
            .sum()
    }
}

fn main() -> ScaleBenchResult<()> {
    let mut sizes: Vec<u64> = std::env::args()
        .filter_map(|argument| argument.parse().ok())
        .collect();
    if sizes.is_empty() {
        sizes = DEFAULT_MILLIONS.to_vec();
    }
    let folder = tempfile::tempdir()?;
    let files = BenchFiles {
        log: folder.path().join("log.csv"),
        output: folder.path().join("out.json"),
    };
    println!(
        "| events | log | variants | open (s) | peak (bytes an event) | filter to drawing (ms) | with medians (ms) |"
    );
    for millions in sizes {
        for scenario in &SCENARIOS {
            bench_map(millions, scenario, &files)?;
        }
    }
    bench_reshaping(&files)?;
    bench_folding(&files)
}

/// Prints one row of the table.
fn bench_map(millions: u64, scenario: &ScaleScenario, files: &BenchFiles) -> ScaleBenchResult<()> {
    let events = millions * 1_000_000;
    let variants = write_log(&files.log, events, scenario.jump_chance)?;
    let counts = measure(&["map", "--with", "Step 7", "--metric", "count"], files)?;
    let medians = measure(&["map", "--with", "Step 7", "--metric", "median"], files)?;
    let bytes_per_event = match counts.peak_kilobytes {
        Some(kilobytes) => format!("{:.0}", 1024.0 * kilobytes / events as f64),
        None => "?".to_owned(),
    };
    println!(
        "| {millions} M | {} | {variants} | {:.1} | {bytes_per_event} | {:.0} | {:.0} |",
        scenario.name,
        counts.opening_milliseconds() / 1e3,
        counts.click_milliseconds(),
        medians.click_milliseconds(),
    );
    Ok(())
}

/// Times each way of seeing a log of a million events, as a ratio to its plain map of medians.
fn bench_reshaping(files: &BenchFiles) -> ScaleBenchResult<()> {
    write_log(&files.log, 1_000_000, SCENARIOS[0].jump_chance)?;
    let calendar_path = files.log.with_file_name("calendar.json");
    std::fs::write(&calendar_path, CALENDAR)?;
    let calendar = calendar_path.to_string_lossy();
    let medians = ["map", "--metric", "median"];
    let plain = measure(&medians, files)?.click_milliseconds();
    println!("\n| 1 M events, with medians | filter to drawing (ms) | times the plain map |");
    println!("| plain | {plain:.0} | 1.0 |");
    for flags in [
        &["--calendar", &calendar][..],
        &["--rename", "Step 3", "Step 4"],
        &["--between", "Step 2", "Step 20"],
        &["--join-repeats"],
        &["--same", "resource", "Step 2", "Step 6"],
        &["--perspective", "resource"],
    ] {
        let time = measure(&[&medians, flags].concat(), files)?.click_milliseconds();
        println!("| {} | {time:.0} | {:.1} |", flags[0], time / plain);
    }
    bench_long_durations(&calendar, files)
}

/// Times the working time of a million waits of minutes, and of as many of years.
fn bench_long_durations(calendar: &str, files: &BenchFiles) -> ScaleBenchResult<()> {
    let time_with_waits_of = |seconds: i64| -> ScaleBenchResult<f64> {
        let mut rows = "case,activity,time\n".to_owned();
        for case in 0..1_000_000 {
            let start = 1_000_000_000 + 600 * case;
            for (activity, second) in [("a", start), ("b", start + seconds)] {
                rows += &format!(
                    "{case},{activity},{}\n",
                    jiff::Timestamp::from_second(second)?
                );
            }
        }
        std::fs::write(&files.log, rows)?;
        Ok(measure(
            &["map", "--metric", "median", "--calendar", calendar],
            files,
        )?
        .click_milliseconds())
    };
    let short = time_with_waits_of(600)?;
    let long = time_with_waits_of(10 * 365 * 86_400)?;
    println!(
        "\nWaits of 10 years take {:.2} times as long to count as waits of 10 minutes",
        long / short
    );
    Ok(())
}

/// Times the timeline of one case with 1,000 events.
fn bench_folding(files: &BenchFiles) -> ScaleBenchResult<()> {
    let rows: String = (0..1_000)
        .map(|event| format!("1,Step {}\n", event * event % 97))
        .collect();
    std::fs::write(&files.log, format!("case,activity\n{rows}"))?;
    let timeline = measure(&["timeline", "--case-id", "1"], files)?;
    let milliseconds = timeline.phase_milliseconds["folding"];
    println!("\n1,000 blocks fold in {milliseconds:.1} ms");
    Ok(())
}

/// Writes a log of four columns, case by case, and returns its number of variants.
fn write_log(path: &Path, events: u64, jump_chance: f32) -> ScaleBenchResult<usize> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut out = BufWriter::new(File::create(path)?);
    let mut written = 0;
    let mut variants = HashSet::new();
    writeln!(out, "case,activity,time,resource")?;
    for case in 0_i64.. {
        let mut activity = 0;
        let mut sequence = Vec::new();
        let mut second = 1_600_000_000 + 20 * case;
        while activity < ACTIVITIES && sequence.len() < MAX_CASE_LENGTH && written < events {
            let time = jiff::Timestamp::from_second(second)?;
            let clerk = rng.u8(..200);
            writeln!(out, "order-{case},Step {activity},{time},Clerk {clerk}")?;
            sequence.push(activity as u8);
            written += 1;
            second += rng.i64(60..200_000);
            activity = next_activity(activity, jump_chance, &mut rng);
        }
        variants.insert(sequence);
        if written == events {
            break;
        }
    }
    // Without this, the system would still be writing the file while the import is timed.
    out.into_inner()?.sync_all()?;
    Ok(variants.len())
}

/// Moves forward to the next even activity, except that every fourth activity is a choice of three.
fn next_activity(activity: u32, jump_chance: f32, rng: &mut fastrand::Rng) -> u32 {
    if rng.f32() < jump_chance {
        rng.u32(..ACTIVITIES)
    } else if activity % 4 == 2 {
        activity + rng.u32(1..4)
    } else {
        (activity + 1).next_multiple_of(2)
    }
}

/// Returns the median time of each phase over several runs, and the highest peak of memory.
fn measure(arguments: &[&str], files: &BenchFiles) -> ScaleBenchResult<ScaleMeasurement> {
    let mut runs = Vec::new();
    for _ in 0..RUNS {
        runs.push(measure_once(arguments, files)?);
    }
    let mut medians = BTreeMap::new();
    for phase in runs[0].phase_milliseconds.keys() {
        let mut times: Vec<f64> = runs
            .iter()
            .map(|run| run.phase_milliseconds[phase])
            .collect();
        times.sort_by(f64::total_cmp);
        medians.insert(phase.clone(), times[RUNS / 2]);
    }
    let peaks = runs.iter().filter_map(|run| run.peak_kilobytes);
    Ok(ScaleMeasurement {
        phase_milliseconds: medians,
        peak_kilobytes: peaks.reduce(f64::max),
    })
}

fn measure_once(arguments: &[&str], files: &BenchFiles) -> ScaleBenchResult<ScaleMeasurement> {
    let binary = env!("CARGO_BIN_EXE_plumbline");
    let mut command = Command::new(binary);
    if cfg!(target_os = "linux") && Path::new(GNU_TIME).exists() {
        // GNU time then prints the peak in kilobytes as the last line of standard error.
        command = Command::new(GNU_TIME);
        command.args(["-f", "%M", binary]);
    }
    command.args(arguments).arg(&files.log);
    command.arg("-o").arg(&files.output).arg("--timings");
    let stderr = String::from_utf8(command.output()?.stderr)?;
    let timings = stderr.lines().find(|line| line.starts_with('{'));
    Ok(ScaleMeasurement {
        phase_milliseconds: serde_json::from_str(timings.ok_or(stderr.as_str())?)?,
        peak_kilobytes: stderr.lines().last().and_then(|line| line.parse().ok()),
    })
}
