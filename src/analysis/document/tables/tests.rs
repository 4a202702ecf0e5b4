use std::sync::Arc;

use super::*;
use crate::analysis::LogRequest;
use crate::analysis::document::statistics::StatisticsRequest;
use crate::analysis::document::variants::VariantFilterRequest;
use crate::analysis::testing::{document, request, view};
use crate::filter::Filter;
use crate::filter::testing::{dropping, random_filter, with};
use crate::graph::{Metric, Metrics, NodeId};
use crate::log::testing::{log, random_log};

fn table(filters: &[Filter], kind: TableKind) -> TableRequest {
    TableRequest::new(filters.to_vec().into(), kind)
}

fn searched(request: TableRequest, search: &str) -> TableRequest {
    TableRequest {
        search: search.to_owned(),
        ..request
    }
}

fn all_rows(document: &Arc<Document>, request: &TableRequest) -> RowPage<TableRequest> {
    request
        .page(document, 0..usize::MAX, &Job::default())
        .unwrap()
}

fn csv_with_header(document: &Document, request: &TableRequest) -> String {
    let sorted = document
        .table_cache
        .sorted_table(document, request, &Job::default())
        .unwrap();
    let mut bytes = Vec::new();
    sorted
        .table
        .write_csv(&document.log, &sorted.order, &mut bytes)
        .unwrap();
    String::from_utf8(bytes).unwrap()
}

fn csv(document: &Document, request: &TableRequest) -> String {
    csv_with_header(document, request)
        .split_once('\n')
        .unwrap()
        .1
        .to_owned()
}

#[test]
fn tables_follow_the_dropped_activities() {
    let document = document(log("2: a b c; 1: a c; 1: c b"));
    let csv_of = |kind: TableKind, search: &str| {
        csv(&document, &searched(table(&[dropping("b")], kind), search))
    };
    assert_eq!(
        csv_of(TableKind::Variants, ""),
        "1,3,0.75,7200,a → c\n3,1,0.25,0,c\n"
    );
    assert_eq!(
        csv_of(TableKind::Values("team".to_owned()), "0"),
        "0,2,0.5,3600\n"
    );
    assert_eq!(
        csv_of(TableKind::Events(0), "c"),
        "c,2024-01-01 02:00:00,7200\n"
    );
}

#[test]
fn exported_tables_keep_their_released_headers() {
    let document = document(log("1: a b"));
    for (kind, header) in [
        (
            TableKind::Variants,
            "Variant,Cases,Share,Median duration (s),Steps",
        ),
        (
            TableKind::Cases,
            "Case,Variant,Steps,Start,End,Duration (s)",
        ),
        (
            TableKind::Paths,
            "From,To,Frequency,Cases,Share,Most repeats,Median (s),Mean (s),Total (s),Shortest (s),Longest (s)",
        ),
    ] {
        let text = csv_with_header(&document, &table(&[], kind));
        assert_eq!(
            text.trim_start_matches('\u{feff}').lines().next(),
            Some(header)
        );
    }
}

#[test]
fn sorting_is_stable_and_takes_numbers_in_text_as_numbers() {
    let document = document(log("1: A10 A9 b; 1: b"));
    let names = |column: usize, is_descending: bool| {
        let sort = Some(SortOrder {
            column,
            is_descending,
        });
        let rows = csv(
            &document,
            &TableRequest {
                sort,
                ..table(&[], TableKind::Activities)
            },
        );
        Vec::from_iter(rows.lines().map(|row| row.split(',').next().unwrap())).join(" ")
    };
    assert_eq!(names(0, false), "A9 A10 b");
    assert_eq!(names(1, false), "A10 A9 b");
    assert_eq!(names(1, true), "b A10 A9");
}

#[test]
fn a_page_has_the_rows_of_the_whole_table_whatever_was_asked_before() {
    for seed in 0..30 {
        let seeded_document = || document(random_log(&mut fastrand::Rng::with_seed(seed)));
        let used = seeded_document();
        let mut rng = fastrand::Rng::with_seed(seed);
        let filters = [(); 2].map(|()| random_filter(used.log(), &mut rng));
        for _ in 0..12 {
            let kinds = [TableKind::Variants, TableKind::Cases, TableKind::Paths];
            let request = TableRequest {
                sort: rng.bool().then(|| SortOrder {
                    column: rng.usize(..3),
                    is_descending: rng.bool(),
                }),
                ..table(&filters[..rng.usize(..=2)], rng.choice(kinds).unwrap())
            };
            let rows = rng.usize(..8)..rng.usize(8..30);
            let page = request.page(&used, rows.clone(), &Job::default()).unwrap();
            let whole = all_rows(&seeded_document(), &request);
            assert_eq!(page.row_count, whole.row_count, "seed {seed}");
            for index in 0..40 {
                let expected = whole.row(index).filter(|_| rows.contains(&index));
                assert_eq!(
                    page.row(index).map(|row| &row.cells),
                    expected.map(|row| &row.cells),
                    "seed {seed}"
                );
            }
        }
    }
}

#[test]
fn the_map_and_the_table_of_paths_agree_by_every_metric_and_no_metric_moves_a_node_past_another() {
    for seed in 0..30 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let document = document(random_log(&mut rng));
        let mut request = request(&[random_filter(document.log(), &mut rng)]);
        let page = all_rows(&document, &table(&request.filters, TableKind::Paths));
        let rows = || (0..page.row_count).map(|index| &page.row(index).unwrap().cells);
        let mut orders = Vec::new();
        for (column, first) in (2..).zip(Metric::ALL) {
            request.metrics = Metrics {
                first,
                second: None,
            };
            let scene = view(&document, &request).scene;
            assert_eq!(scene.edges.len(), page.row_count);
            for edge in &scene.edges {
                let ends = [edge.id.from, edge.id.to]
                    .map(|node| TableCell::Text(document.appearances.get(node).name.clone()));
                let listed = match rows().find(|cells| cells.starts_with(&ends)).unwrap()[column] {
                    TableCell::Count(count) => Some(count as f64),
                    TableCell::Share(value) | TableCell::Seconds(value) => Some(value),
                    _ => None,
                };
                assert_eq!(edge.metric_label.value, listed, "seed {seed}");
            }
            let mut nodes = Vec::from_iter(&scene.nodes);
            nodes.sort_by(|a, b| {
                let [a, b] = [a, b].map(|node| node.rect.center());
                a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x))
            });
            orders.push(
                nodes
                    .into_iter()
                    .map(|node| node.id)
                    .collect::<Vec<NodeId>>(),
            );
        }
        assert!(
            orders.iter().all(|order| *order == orders[0]),
            "seed {seed}"
        );
    }
}

#[test]
fn each_metric_has_its_worked_value() {
    let document = document(log("1: a b a x b; 1: a x x x b; 2: b"));
    let rows = csv(&document, &table(&[dropping("x")], TableKind::Paths));
    assert!(rows.contains("\na,b,3,2,0.5,2,7200,8400,25200,3600,14400\n"));
}

#[test]
fn the_statistics_count_the_kept_cases_without_the_dropped_activities() {
    let document = document(log("2: a b c; 1: a c b; 4: c"));
    let request = StatisticsRequest {
        filters: vec![with("a"), dropping("b")].into(),
    };
    let statistics = request.answer(&document, &Job::default()).unwrap();
    assert_eq!(
        [statistics.cases, statistics.events, statistics.variants],
        [3, 6, 1]
    );
    let durations = statistics.case_durations.unwrap();
    assert_eq!([durations.median, durations.mean], [7_200.0, 6_000.0]);
    assert_eq!(
        statistics.starts.as_ref().unwrap().cases,
        [1, 1, 1, 0, 0, 0, 0]
    );
}

#[test]
fn the_filter_for_a_merged_variant_names_every_variant_behind_it() {
    let document = document(log("2: a b c; 1: a c; 1: c b"));
    let request = VariantFilterRequest {
        filters: vec![dropping("b")].into(),
        activities: ["a", "c"]
            .map(|name| document.find_activity(name).unwrap())
            .into(),
    };
    let sequences = ["a b c", "a c"].map(|names| names.split(' ').map(str::to_owned).collect());
    assert_eq!(
        request.answer(&document, &Job::default()).unwrap(),
        Filter::Variants {
            sequences: sequences.into()
        }
    );
}
