//! Generates the built-in sample, an invented invoice process over two years.
//!
//!     cargo run --example generate_sample -- assets/invoices.csv.gz
//!
//! In the second year, small invoices that match their order are approved automatically, and fewer
//! suppliers have to send a reminder. The seed is fixed, so every run writes the same log.

use std::error::Error;
use std::f64::consts::TAU;
use std::fs::File;

use fastrand::Rng;
use flate2::Compression;
use flate2::write::GzEncoder;
use jiff::ToSpan;
use jiff::civil::{DateTime, Weekday, date};

const CASES: usize = 4_200;
const DAYS: f64 = 730.0;
const SUPPLIERS: [&str; 8] = [
    "Alder Freight",
    "Brightwell Paper",
    "Cobalt Systems",
    "Dunmore Catering",
    "Eastgate Steel",
    "Fenwick Legal",
    "Granite Facilities",
    "Harbour Print",
];
const REGIONS: [&str; 4] = ["North", "West", "South", "East"];

/// An activity, who does it, the mean hours that a case waits for it, and the mean minutes it takes.
#[derive(Clone, Copy)]
struct Task(&'static str, &'static str, f64, f64);

const RECEIVE: Task = Task("Receive invoice", "Mail room", 0.0, 2.0);
const SCAN: Task = Task("Scan paper invoice", "Mail room", 9.0, 5.0);
const CHECK: Task = Task("Check invoice", "Payables", 20.0, 12.0);
const ASK: Task = Task("Request missing data", "Payables", 3.0, 8.0);
const MATCH: Task = Task("Match with order", "Payables", 8.0, 9.0);
const RESOLVE: Task = Task("Resolve price difference", "Purchasing", 110.0, 35.0);
const APPROVE: Task = Task("Approve invoice", "Budget owner", 70.0, 6.0);
const AUTOMATIC: Task = Task("Approve automatically", "System", 0.2, 0.2);
const SECOND: Task = Task("Second approval", "Controlling", 55.0, 10.0);
const REJECT: Task = Task("Reject invoice", "Payables", 14.0, 7.0);
const BOOK: Task = Task("Book invoice", "Accounting", 14.0, 4.0);
const REMINDER: Task = Task("Receive reminder", "Mail room", 260.0, 2.0);
const PAY: Task = Task("Pay invoice", "Treasury", 120.0, 3.0);

struct Invoice {
    received: DateTime,
    supplier: &'static str,
    region: &'static str,
    channel: &'static str,
    amount: f64,
}

impl Invoice {
    fn random(number: usize, rng: &mut Rng) -> Self {
        // Business grows, and is busiest before the turn of the year.
        let share = (number as f64 / CASES as f64).powf(0.88);
        let day =
            date(2024, 1, 1) + ((DAYS * (share - 0.018 * (2.0 * TAU * share).sin())) as i64).days();
        let paper_share = if day.year() == 2024 { 0.36 } else { 0.17 };
        let other_channel = if rng.f64() < 0.6 { "Email" } else { "Portal" };
        Self {
            received: day.at(rng.i8(8..17), rng.i8(0..60), 0, 0),
            supplier: SUPPLIERS[(rng.f64().powi(2) * 8.0) as usize],
            region: REGIONS[rng.usize(..4).min(rng.usize(..5))],
            channel: if rng.f64() < paper_share {
                "Paper"
            } else {
                other_channel
            },
            amount: 40.0 * 600.0_f64.powf(f64::midpoint(rng.f64(), rng.f64()) * 1.15),
        }
    }

    fn tasks(&self, rng: &mut Rng) -> Vec<Task> {
        let is_second_year = self.received.year() > 2024;
        let mut tasks = vec![RECEIVE];
        tasks.extend((self.channel == "Paper").then_some(SCAN));
        tasks.push(CHECK);
        while rng.f64() < if self.channel == "Portal" { 0.04 } else { 0.17 } {
            tasks.push(ASK);
            tasks.extend((rng.f64() < 0.2).then_some(Task(ASK.0, ASK.1, 120.0, ASK.3)));
            tasks.push(Task(CHECK.0, CHECK.1, 80.0, CHECK.3));
        }
        if rng.f64() < 0.03 {
            return [tasks, vec![REJECT]].concat();
        }
        tasks.push(MATCH);
        let differs = rng.f64()
            < if self.supplier == "Eastgate Steel" {
                0.45
            } else {
                0.09
            };
        tasks.extend(differs.then_some(RESOLVE));
        if differs && rng.f64() < 0.15 {
            return [tasks, vec![REJECT]].concat();
        }
        if is_second_year && !differs && self.amount < 1_000.0 {
            tasks.push(AUTOMATIC);
        } else {
            tasks.push(APPROVE);
            if rng.f64() < 0.04 {
                tasks.extend([CHECK, MATCH, APPROVE]);
            }
            // One region sometimes skips the rule, which is there to be found.
            let is_skipped = self.region == "South" && rng.f64() < 0.4;
            tasks.extend((self.amount > 8_000.0 && !is_skipped).then_some(SECOND));
        }
        tasks.push(BOOK);
        tasks.extend((rng.f64() < if is_second_year { 0.04 } else { 0.14 }).then_some(REMINDER));
        tasks.push(PAY);
        tasks
    }
}

/// A positive length of time with a long tail.
fn seconds_around(mean: f64, rng: &mut Rng) -> i64 {
    (mean * -((1.0 - rng.f64()) * (1.0 - rng.f64())).ln() / 2.0).ceil() as i64
}

fn next_office_time(mut time: DateTime, rng: &mut Rng) -> DateTime {
    while matches!(time.weekday(), Weekday::Saturday | Weekday::Sunday)
        || !(8..18).contains(&time.hour())
    {
        time += rng.i64(1_800..7_200).seconds();
    }
    time
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os()
        .nth(1)
        .ok_or("name the file to write, such as assets/invoices.csv.gz")?;
    let mut out =
        csv::Writer::from_writer(GzEncoder::new(File::create(path)?, Compression::best()));
    out.write_record([
        "Case",
        "Activity",
        "Start",
        "End",
        "Department",
        "Supplier",
        "Region",
        "Channel",
        "Amount",
    ])?;
    let mut rng = Rng::with_seed(2024);
    for number in 0..CASES {
        let invoice = Invoice::random(number, &mut rng);
        let (case, amount) = (
            format!("INV-{:05}", number + 1),
            format!("{:.2}", invoice.amount),
        );
        let mut now = invoice.received;
        for Task(activity, department, wait_hours, work_minutes) in invoice.tasks(&mut rng) {
            let due = now + seconds_around(3_600.0 * wait_hours, &mut rng).seconds();
            let start = if department == "System" || wait_hours == 0.0 {
                due
            } else {
                next_office_time(due, &mut rng)
            };
            now = start + seconds_around(60.0 * work_minutes, &mut rng).seconds();
            let Invoice {
                supplier,
                region,
                channel,
                ..
            } = invoice;
            out.write_record([
                &case,
                activity,
                &start.to_string(),
                &now.to_string(),
                department,
                supplier,
                region,
                channel,
                &amount,
            ])?;
        }
    }
    out.into_inner()
        .map_err(|error| error.into_error())?
        .finish()?;
    Ok(())
}
