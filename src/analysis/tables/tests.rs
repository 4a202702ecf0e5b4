use super::*;
use crate::analysis::testing::{document, request, view};
use crate::filter::testing::{dropping, random_filter};
use crate::graph::Metrics;
use crate::log::testing::{log, random_log};

fn csv(
    listing: &Arc<FilteredCases>,
    topic: &TableKind,
    sort: Option<SortOrder>,
    wanted: &str,
) -> String {
    let (table, mut bytes) = (listing.table(topic).unwrap(), Vec::new());
    table
        .write_csv(
            &listing.document.log,
            table
                .order(sort, wanted)
                .into_iter()
                .map(|row| row as usize),
            &mut bytes,
        )
        .unwrap();
    String::from_utf8(bytes)
        .unwrap()
        .split_once('\n')
        .unwrap()
        .1
        .to_owned()
}

#[test]
fn tables_follow_the_dropped_activities() {
    let listing = FilteredCases::new(
        document(log("2: a b c; 1: a c; 1: c b")),
        &vec![dropping("b")].into(),
    )
    .unwrap();
    assert_eq!(
        csv(&listing, &TableKind::Variants, None, ""),
        "1,3,0.75,7200,a → c\n3,1,0.25,0,c\n"
    );
    assert_eq!(
        csv(&listing, &TableKind::Values("team".to_owned()), None, "0"),
        "0,2,0.5,3600\n"
    );
    assert_eq!(
        csv(&listing, &TableKind::Events(0), None, "c"),
        "c,2024-01-01 02:00:00,7200,0\n"
    );
}

#[test]
fn sorting_is_stable_and_takes_numbers_in_text_as_numbers() {
    let listing =
        FilteredCases::new(document(log("1: A10 A9 b; 1: b")), &Filters::default()).unwrap();
    let names = |column: usize, is_falling: bool| {
        let rows = csv(
            &listing,
            &TableKind::Activities,
            Some(SortOrder {
                column,
                is_descending: is_falling,
            }),
            "",
        );
        rows.lines()
            .map(|row| row.split(',').next().unwrap())
            .collect::<Vec<&str>>()
            .join(" ")
    };
    assert_eq!(
        [names(0, false), names(1, false), names(1, true)],
        ["A9 A10 b", "A10 A9 b", "b A10 A9"]
    );
}

#[test]
fn the_map_and_the_table_of_paths_agree_by_every_metric_and_no_metric_moves_a_node_past_another() {
    for seed in 0..30 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let document = document(random_log(&mut rng));
        let mut request = request(&[random_filter(&document.log, &mut rng)]);
        let table = FilteredCases::new(Arc::clone(&document), &request.filters)
            .unwrap()
            .table(&TableKind::Paths)
            .unwrap();
        let mut orders = Vec::new();
        for (column, (first, ..)) in (2..).zip(METRICS) {
            request.metrics = Metrics {
                first,
                second: None,
            };
            let scene = view(&document, &request).scene;
            assert_eq!(scene.edges.len(), table.rows);
            for edge in &scene.edges {
                let ends = [edge.id.from, edge.id.to]
                    .map(|node| TableCell::Text(document.appearances.get(node).name.clone()));
                let row = (0..table.rows)
                    .find(|&row| [0, 1].map(|end| table.cell(row, end)) == ends)
                    .unwrap();
                let listed = match table.cell(row, column) {
                    TableCell::Count(count) => Some(count as f64),
                    TableCell::Share(value) | TableCell::Seconds(value) => Some(value),
                    _ => None,
                };
                assert_eq!(edge.metric_label.value, listed, "seed {seed}");
            }
            let mut nodes: Vec<_> = scene
                .nodes
                .iter()
                .map(|node| (node.rect.center().y, node.rect.center().x, node.id))
                .collect();
            nodes.sort_by(|a, b| a.partial_cmp(b).unwrap());
            orders.push(
                nodes
                    .into_iter()
                    .map(|(.., id)| id)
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
    let listing = FilteredCases::new(
        document(log("1: a b a x b; 1: a x x x b; 2: b")),
        &vec![dropping("x")].into(),
    )
    .unwrap();
    assert!(
        csv(&listing, &TableKind::Paths, None, "")
            .contains("\na,b,3,2,0.5,2,7200,8400,25200,3600,14400\n")
    );
}
