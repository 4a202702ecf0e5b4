//! Draws the map of a log as SVG. Any further arguments are activities that a case must have.
//!
//!     cargo run --example log_to_svg -- assets/invoices.csv.gz "Receive reminder" > map.svg

use std::error::Error;
use std::io::{self, Write};

use plumbline::{Log, View};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let log = Log::open(arguments.next().ok_or("name a log")?)?;
    for warning in log.warnings() {
        eprintln!("warning: {warning}");
    }

    let mut view = View::default();
    view.with.extend(arguments);
    let map = log.map(&view)?;
    eprintln!("{} cases", map.cases());
    Ok(io::stdout().write_all(map.to_svg().as_bytes())?)
}
