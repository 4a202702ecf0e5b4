//! The same rows in a file and on a server, with names that SQL could take for its own.

use std::fmt::Debug;
use std::sync::Arc;

use fastrand::Rng;
use jiff::ToSpan;
use jiff::civil::date;

use crate::analysis::{Document, LogRequest};
use crate::filter::Filters;
use crate::formats::{FileContents, ImportOptions, InputFile};
use crate::server::ServerTable;
use crate::server::testing::{TestColumn, create_table};
use crate::support::job::Job;
use crate::support::timings::Timings;

pub(super) const ACTIVITIES: [&str; 7] = [
    "it's",
    "say \"hi\"",
    "a\\b %_",
    "Prüfung 检查 🙂",
    "'); DROP TABLE t; --",
    "x, y",
    "Zed",
];
pub(super) const CLERKS: [&str; 4] = ["O'Neil", "ann", "Ann?", ""];
pub(super) const CLERK: &str = "who's \"there\"";
const CASES: usize = 150;

pub(super) struct TwinLogs {
    pub(super) in_file: Arc<Document>,
    pub(super) on_server: Arc<Document>,
    pub(super) table: ServerTable,
}

/// How the table tells when an activity has begun.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum StartRecord {
    None,
    Column,
    Lifecycle,
}

pub(super) fn column(name: &'static str, sql_type: &'static str) -> TestColumn {
    TestColumn { name, sql_type }
}

/// Events at the same time are sorted by the column `step`, in the file as on the server.
fn random_rows(starts: StartRecord, rng: &mut Rng) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for case in 0..CASES {
        let mut time = date(2023, 9, 1).at(0, 0, 0, 0) + rng.i64(0..24 * 240).hours();
        let team = rng.choice(["0", "1", "2", "2", ""]).unwrap();
        let amount = format!("{}.25", rng.u32(..500));
        let mut activity = rng.usize(..2);
        for step in 0..rng.usize(1..9) {
            let start = time + (rng.choice([0, 1, 60, 3_000]).unwrap() * rng.i64(0..4)).minutes();
            let is_instant = starts == StartRecord::None;
            time = if is_instant {
                start
            } else {
                start + rng.i64(0..200).minutes()
            };
            let clerk = rng.choice(CLERKS).unwrap();
            let mut push = |time: jiff::civil::DateTime, last: &str| {
                let cells = [
                    &format!("c'{case}"),
                    ACTIVITIES[activity],
                    &time.to_string().replace('T', " "),
                    clerk,
                    team,
                    &amount,
                    &format!("{}", 2 * step + usize::from(last == "complete")),
                    last,
                ];
                rows.push(Vec::from_iter(cells.map(str::to_owned)));
            };
            match starts {
                StartRecord::None => push(time, ""),
                StartRecord::Column => push(time, &start.to_string().replace('T', " ")),
                StartRecord::Lifecycle => {
                    if rng.f32() < 0.9 {
                        push(start, "START");
                    }
                    // Some activities are still running while the next begins.
                    let is_late = rng.f32() < 0.2;
                    push(
                        if is_late { time + 500.minutes() } else { time },
                        "complete",
                    );
                }
            }
            activity = if rng.f32() < 0.3 {
                rng.usize(..ACTIVITIES.len())
            } else {
                (activity + rng.usize(..2)) % 5
            };
        }
    }
    rows
}

impl TwinLogs {
    pub(super) fn new(name: &str, starts: StartRecord) -> Self {
        let last_column = match starts {
            StartRecord::None => column("unused", "varchar"),
            StartRecord::Column => column("begun", "timestamp(6)"),
            StartRecord::Lifecycle => column("lifecycle", "varchar"),
        };
        let columns = [
            column("case", "varchar"),
            column("activity", "varchar"),
            column("time", "timestamp(3)"),
            column(CLERK, "varchar"),
            column("team", "bigint"),
            column("amount", "decimal(9, 2)"),
            column("step", "integer"),
            last_column,
        ];
        let options = ImportOptions {
            time: Some("time".to_owned()),
            start: (starts == StartRecord::Column).then(|| "begun".to_owned()),
            resource: Some(CLERK.to_owned()),
            tie_break: Some("step".to_owned()),
            ..ImportOptions::default()
        };
        Self::of_rows(
            name,
            &columns,
            &random_rows(starts, &mut Rng::with_seed(5)),
            &options,
        )
    }

    pub(super) fn of_rows(
        name: &str,
        columns: &[TestColumn],
        rows: &[Vec<String>],
        options: &ImportOptions,
    ) -> Self {
        let mut csv = csv::Writer::from_writer(Vec::new());
        csv.write_record(columns.iter().map(|column| column.name))
            .unwrap();
        for row in rows {
            csv.write_record(row).unwrap();
        }
        let job = &Job::default();
        let file = InputFile::Memory("file", csv.into_inner().unwrap().into());
        let FileContents::Log(import) = file.read(options, job).unwrap() else {
            panic!("it was read as a model")
        };
        let table = create_table(name, columns, rows);
        let on_server = Document::of_server(
            table.open(options, job).unwrap(),
            job,
            &mut Timings::default(),
        )
        .unwrap();
        on_server.count_server_facets(job).unwrap();
        Self {
            in_file: Arc::new(Document::new(*import, &mut Timings::default())),
            on_server: Arc::new(on_server),
            table,
        }
    }

    /// `answer` gets each log as the filters reshape it.
    #[track_caller]
    pub(super) fn assert_agree<T: Debug>(
        &self,
        filters: &Filters,
        answer: impl Fn(&Arc<Document>) -> T,
    ) {
        let [in_file, on_server] = [&self.in_file, &self.on_server].map(|document| {
            let reshaped = document.reshaped(filters, &Job::default(), &mut Timings::default());
            format!("{:#?}", answer(&reshaped.unwrap()))
        });
        let mut pairs = in_file.lines().zip(on_server.lines());
        if let Some(line) = pairs.position(|(in_file, on_server)| in_file != on_server) {
            let around = |text: &str| {
                Vec::from_iter(text.lines().skip(line.saturating_sub(6)).take(10)).join("\n")
            };
            panic!(
                "with {filters:?}\nthe file has\n{}\nand the server\n{}",
                around(&in_file),
                around(&on_server)
            );
        }
        assert_eq!(in_file.len(), on_server.len());
    }

    #[track_caller]
    pub(super) fn assert_same_response<R: LogRequest<Response: Debug>>(
        &self,
        filters: &Filters,
        request: &R,
    ) {
        self.assert_agree(filters, |document| {
            request.answer(document, &Job::default()).unwrap()
        });
    }
}
