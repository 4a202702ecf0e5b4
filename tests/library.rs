//! The public items, used as another program would.

use plumbline::{Log, View};

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/invoices.csv.gz");

#[test]
fn a_view_of_a_log_becomes_an_svg_of_its_cases() {
    let log = Log::open(SAMPLE).unwrap();
    let mut view = View::default();
    view.with.push("Receive reminder".to_owned());
    view.without.push("Reject invoice".to_owned());
    let map = log.map(&view).unwrap();
    assert_eq!(map.cases(), 362);
    assert_eq!(log.warnings().count(), 0);
    assert!(
        map.to_svg().contains(">Receive reminder</text>")
            && !map.to_svg().contains(">Reject invoice<")
    );
    assert!(
        map.to_svg()
            .contains(">362 of 4,200 cases · invoices.csv.gz</text>")
    );
}

#[test]
fn errors_name_their_cause() {
    let fixture = |name: &str| {
        Log::open(format!(
            "{}/tests/fixtures/{name}",
            env!("CARGO_MANIFEST_DIR")
        ))
    };
    assert!(
        fixture("models/order.bpmn")
            .unwrap_err()
            .to_string()
            .contains("is a model")
    );
    assert!(
        fixture("ambiguous_dates.csv")
            .unwrap_err()
            .to_string()
            .contains("day from month")
    );
    let log = Log::open(SAMPLE).unwrap();
    let mut view = View::default();
    view.with.push("Pay".to_owned());
    assert!(
        log.map(&view)
            .unwrap_err()
            .to_string()
            .contains("no activity \"Pay\"")
    );
    view.paths = Some(f32::NAN);
    assert!(
        log.map(&view)
            .unwrap_err()
            .to_string()
            .contains("from 0 to 100")
    );
}
