//! Generates the built-in sample, an invented invoice process over two years.
//!
//!     cargo run --example generate_sample -- assets/invoices.csv.gz
//!
//! In the second year, small invoices that match their order are approved automatically, and fewer
//! suppliers have to send a reminder. The seed is fixed, so every run writes the same log.

use std::error::Error;
use std::f64::consts::TAU;
use std::fs::File;
use std::io::Write;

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
const HEADER: [&str; 9] = [
    "Case",
    "Activity",
    "Start",
    "End",
    "Department",
    "Supplier",
    "Region",
    "Channel",
    "Amount",
];

#[derive(Clone, Copy)]
struct InvoiceTask {
    activity: &'static str,
    department: &'static str,
    /// The mean time that a case waits for the task.
    wait_hours: f64,
    /// The mean time that the task takes.
    work_minutes: f64,
}

const RECEIVE: InvoiceTask = InvoiceTask {
    activity: "Receive invoice",
    department: "Mail room",
    wait_hours: 0.0,
    work_minutes: 2.0,
};
const SCAN: InvoiceTask = InvoiceTask {
    activity: "Scan paper invoice",
    department: "Mail room",
    wait_hours: 9.0,
    work_minutes: 5.0,
};
const CHECK: InvoiceTask = InvoiceTask {
    activity: "Check invoice",
    department: "Payables",
    wait_hours: 20.0,
    work_minutes: 12.0,
};
const REQUEST_DATA: InvoiceTask = InvoiceTask {
    activity: "Request missing data",
    department: "Payables",
    wait_hours: 3.0,
    work_minutes: 8.0,
};
const REQUEST_DATA_AGAIN: InvoiceTask = InvoiceTask {
    wait_hours: 120.0,
    ..REQUEST_DATA
};
const CHECK_AFTER_REPLY: InvoiceTask = InvoiceTask {
    wait_hours: 80.0,
    ..CHECK
};
const MATCH: InvoiceTask = InvoiceTask {
    activity: "Match with order",
    department: "Payables",
    wait_hours: 8.0,
    work_minutes: 9.0,
};
const RESOLVE: InvoiceTask = InvoiceTask {
    activity: "Resolve price difference",
    department: "Purchasing",
    wait_hours: 110.0,
    work_minutes: 35.0,
};
const APPROVE: InvoiceTask = InvoiceTask {
    activity: "Approve invoice",
    department: "Budget owner",
    wait_hours: 70.0,
    work_minutes: 6.0,
};
const AUTO_APPROVE: InvoiceTask = InvoiceTask {
    activity: "Approve automatically",
    department: "System",
    wait_hours: 0.2,
    work_minutes: 0.2,
};
const SECOND_APPROVAL: InvoiceTask = InvoiceTask {
    activity: "Second approval",
    department: "Controlling",
    wait_hours: 55.0,
    work_minutes: 10.0,
};
const REJECT: InvoiceTask = InvoiceTask {
    activity: "Reject invoice",
    department: "Payables",
    wait_hours: 14.0,
    work_minutes: 7.0,
};
const BOOK: InvoiceTask = InvoiceTask {
    activity: "Book invoice",
    department: "Accounting",
    wait_hours: 14.0,
    work_minutes: 4.0,
};
const REMINDER: InvoiceTask = InvoiceTask {
    activity: "Receive reminder",
    department: "Mail room",
    wait_hours: 260.0,
    work_minutes: 2.0,
};
const PAY: InvoiceTask = InvoiceTask {
    activity: "Pay invoice",
    department: "Treasury",
    wait_hours: 120.0,
    work_minutes: 3.0,
};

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
        let progress = (number as f64 / CASES as f64).powf(0.88);
        let seasonal_shift = 0.018 * (2.0 * TAU * progress).sin();
        let day = date(2024, 1, 1) + ((DAYS * (progress - seasonal_shift)) as i64).days();
        let paper_share = if day.year() == 2024 { 0.36 } else { 0.17 };
        let other_channel = if rng.f64() < 0.6 { "Email" } else { "Portal" };
        Self {
            received: day.at(rng.i8(8..17), rng.i8(0..60), 0, 0),
            // The first suppliers and regions of their lists are the most frequent.
            supplier: SUPPLIERS[(rng.f64().powi(2) * SUPPLIERS.len() as f64) as usize],
            region: REGIONS[rng.usize(..4).min(rng.usize(..5))],
            channel: if rng.f64() < paper_share {
                "Paper"
            } else {
                other_channel
            },
            // Amounts run from 40 to about 60,000, with a median near 1,600.
            amount: 40.0 * 600.0_f64.powf(f64::midpoint(rng.f64(), rng.f64()) * 1.15),
        }
    }

    /// Draws the tasks that this invoice goes through.
    fn random_tasks(&self, rng: &mut Rng) -> Vec<InvoiceTask> {
        let mut tasks = vec![RECEIVE];
        if self.channel == "Paper" {
            tasks.push(SCAN);
        }
        tasks.push(CHECK);
        let missing_data_chance = if self.channel == "Portal" { 0.04 } else { 0.17 };
        while rng.f64() < missing_data_chance {
            tasks.push(REQUEST_DATA);
            if rng.f64() < 0.2 {
                tasks.push(REQUEST_DATA_AGAIN);
            }
            tasks.push(CHECK_AFTER_REPLY);
        }
        if rng.f64() < 0.03 {
            tasks.push(REJECT);
            return tasks;
        }

        tasks.push(MATCH);
        let difference_chance = match self.supplier {
            "Eastgate Steel" => 0.45,
            _ => 0.09,
        };
        let price_differs = rng.f64() < difference_chance;
        if price_differs {
            tasks.push(RESOLVE);
            if rng.f64() < 0.15 {
                tasks.push(REJECT);
                return tasks;
            }
        }

        let is_second_year = self.received.year() > 2024;
        if is_second_year && !price_differs && self.amount < 1_000.0 {
            tasks.push(AUTO_APPROVE);
        } else {
            tasks.extend(self.random_manual_approval(rng));
        }

        tasks.push(BOOK);
        let reminder_chance = if is_second_year { 0.04 } else { 0.14 };
        if rng.f64() < reminder_chance {
            tasks.push(REMINDER);
        }
        tasks.push(PAY);
        tasks
    }

    fn random_manual_approval(&self, rng: &mut Rng) -> Vec<InvoiceTask> {
        let mut tasks = vec![APPROVE];
        if rng.f64() < 0.04 {
            tasks.extend([CHECK, MATCH, APPROVE]);
        }
        // One region sometimes skips the second approval, which is there for users to discover.
        let breaks_rule = self.region == "South" && rng.f64() < 0.4;
        if self.amount > 8_000.0 && !breaks_rule {
            tasks.push(SECOND_APPROVAL);
        }
        tasks
    }
}

/// Draws a duration with this mean from an Erlang distribution of shape 2, which has a long tail.
fn random_seconds(mean: f64, rng: &mut Rng) -> i64 {
    let product = (1.0 - rng.f64()) * (1.0 - rng.f64());
    (mean * -product.ln() / 2.0).ceil() as i64
}

fn next_office_time(mut time: DateTime, rng: &mut Rng) -> DateTime {
    while matches!(time.weekday(), Weekday::Saturday | Weekday::Sunday)
        || !(8..18).contains(&time.hour())
    {
        time += rng.i64(1_800..7_200).seconds();
    }
    time
}

fn write_case(out: &mut csv::Writer<impl Write>, number: usize, rng: &mut Rng) -> csv::Result<()> {
    let invoice = Invoice::random(number, rng);
    let case_id = format!("INV-{:05}", number + 1);
    let amount = format!("{:.2}", invoice.amount);
    let mut now = invoice.received;
    for task in invoice.random_tasks(rng) {
        let due = now + random_seconds(3_600.0 * task.wait_hours, rng).seconds();
        let start = if task.department == "System" || task.wait_hours == 0.0 {
            due
        } else {
            next_office_time(due, rng)
        };
        let end = start + random_seconds(60.0 * task.work_minutes, rng).seconds();
        out.write_record([
            &case_id,
            task.activity,
            &start.to_string(),
            &end.to_string(),
            task.department,
            invoice.supplier,
            invoice.region,
            invoice.channel,
            &amount,
        ])?;
        now = end;
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os()
        .nth(1)
        .ok_or("name the file to write, such as assets/invoices.csv.gz")?;
    let gzip = GzEncoder::new(File::create(path)?, Compression::best());
    let mut out = csv::Writer::from_writer(gzip);
    out.write_record(HEADER)?;
    let mut rng = Rng::with_seed(2024);
    for number in 0..CASES {
        write_case(&mut out, number, &mut rng)?;
    }
    let gzip = out.into_inner().map_err(|error| error.into_error())?;
    gzip.finish()?;
    Ok(())
}
