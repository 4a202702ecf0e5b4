//! The public items, used as another program would.

use std::panic::{RefUnwindSafe, UnwindSafe};

use plumbline::{Log, MapNodeKind, ReadOptions, SavedFilters, View};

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

/// Three tickets go open, check, close, and one goes open, close. Day and month are ambiguous.
const TICKETS: &str = "\
ref;what;when;team
1;open;01/02/2024;A\n1;check;02/02/2024;A\n1;close;03/02/2024;A
2;open;01/02/2024;A\n2;check;04/02/2024;A\n2;close;05/02/2024;A
3;open;01/02/2024;B\n3;check;02/02/2024;B\n3;close;03/02/2024;B
4;open;01/02/2024;A\n4;close;02/02/2024;A
";

#[cfg(test)]
fn open_tickets(options: &mut ReadOptions) -> Result<Log, plumbline::Error> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, TICKETS).unwrap();
    options.case = vec!["ref".to_owned()];
    options.activity = vec!["what".to_owned()];
    options.time_format = Some("%d/%m/%Y".to_owned());
    Log::open_with(&file, options)
}

#[cfg(test)]
fn view_with_saved_filter(filter: &str) -> View {
    let file = tempfile::NamedTempFile::new().unwrap();
    let text = format!(r#"{{"format": "plumbline-filters/2", "filters": [{filter}]}}"#);
    std::fs::write(&file, text).unwrap();
    let mut view = View::default();
    view.filters = SavedFilters::open(&file).unwrap();
    view
}

#[test]
fn options_and_saved_filters_decide_the_counts() {
    let log = open_tickets(&mut ReadOptions::default()).unwrap();
    let mut view =
        view_with_saved_filter(r#"{"kind": "attribute", "key": "team", "values": ["A", "Z"]}"#);
    let counts = log.counts(&view).unwrap();
    assert_eq!((counts.cases, counts.events, counts.variants), (3, 8, 2));
    let mut paths = counts.paths.iter();
    let to_check = paths.find(|path| path.to.as_deref() == Some("check"));
    assert_eq!(to_check.unwrap().count, 2);
    assert_eq!(to_check.unwrap().median_seconds, Some(2.0 * 86_400.0));
    assert!(log.filter_warnings(&view)[0].contains("\"Z\""));

    view.without.push("check".to_owned());
    assert_eq!(log.counts(&view).unwrap().cases, 1);
    assert_eq!(log.map(&view).unwrap().cases(), 1);
}

#[test]
fn a_saved_renaming_reaches_the_counts() {
    let log = open_tickets(&mut ReadOptions::default()).unwrap();
    let view = view_with_saved_filter(
        r#"{"kind": "rename", "activities": ["check", "close"], "to": "work"}"#,
    );
    let most_frequent = &log.counts(&view).unwrap().activities[0];
    assert_eq!(most_frequent.name, "work");
    assert_eq!((most_frequent.count, most_frequent.cases), (7, 4));
}

#[test]
fn an_unknown_option_value_is_refused_with_the_known_ones() {
    let mut options = ReadOptions::default();
    options.lifecycle = Some("pairs".to_owned());
    let error = open_tickets(&mut options).unwrap_err().to_string();
    assert!(
        error.contains("lifecycle") && error.contains("`pair`"),
        "{error}"
    );
}

#[test]
fn the_geometry_agrees_with_the_counts_the_svg_and_the_png() {
    let log = open_tickets(&mut ReadOptions::default()).unwrap();
    let map = log.map(&View::default()).unwrap();
    let geometry = map.geometry();
    let name_of = |index: usize| {
        let node = &geometry.nodes[index];
        (node.kind == MapNodeKind::Activity).then(|| node.name.clone())
    };
    let paths = log.counts(&View::default()).unwrap().paths;
    assert_eq!(geometry.edges.len(), paths.len());
    for edge in &geometry.edges {
        let mut paths = paths.iter();
        let path =
            paths.find(|path| path.from == name_of(edge.from) && path.to == name_of(edge.to));
        assert_eq!(edge.count, path.unwrap().count);
        let target = geometry.nodes[edge.to].rect;
        assert!((target.left..target.left + target.width).contains(&edge.tip.x));
        assert!((target.top - 1.0..target.top + target.height).contains(&edge.tip.y));
    }

    let frame = geometry.frame;
    let view_box = format!(
        "{} {} {} {}",
        frame.left, frame.top, frame.width, frame.height
    );
    assert!(map.to_svg().contains(&view_box));
    let png = map.to_png(2.0).unwrap();
    let png_width = u32::from_be_bytes(png[16..20].try_into().unwrap());
    assert_eq!(f64::from(png_width), 2.0 * frame.width);
    assert!(map.to_png(0.0).is_err() && map.to_png(1e6).is_err());
}

/// Programs rely on these traits, and a private field can take them away unnoticed.
const _: () = {
    const fn can_cross_threads_and_panics<T: Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    can_cross_threads_and_panics::<View>();
    can_cross_threads_and_panics::<plumbline::Map>();
    can_cross_threads_and_panics::<plumbline::Error>();
    const fn can_cross_threads<T: Send + Sync>() {}
    can_cross_threads::<Log>();
};

#[test]
fn a_log_opens_inside_a_busy_thread_pool() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    let log = pool.unwrap().install(|| Log::open(SAMPLE)).unwrap();
    assert_eq!(log.counts(&View::default()).unwrap().cases, 4_200);
}
