use super::*;
use crate::analysis::testing::document;
use crate::filter::testing::dropping;
use crate::log::testing::{log, log_with_stray_case, random_log};
use crate::support::timings::Timings;

fn chart_of(
    document: &Arc<Document>,
    filters: &Filters,
    order: CaseOrder,
    rows: usize,
) -> Option<DottedChart> {
    let request = DottedChartRequest {
        filters: filters.clone(),
        order,
        columns: 40,
        rows,
    };
    request.answer(document, &Job::default()).unwrap()
}

#[test]
fn every_event_is_in_one_cell_or_is_counted_as_left_out() {
    let chart = chart_of(
        &document(log_with_stray_case()),
        &Filters::default(),
        CaseOrder::Start,
        25,
    )
    .unwrap();
    let in_cells: u32 = chart.cells.iter().map(|cell| cell.events).sum();
    assert_eq!(
        [in_cells.into(), chart.events, chart.left_out_events],
        [600, 600, 2]
    );
    assert_eq!(chart.rows.iter().map(|row| row.cases).sum::<u64>(), 301);
    assert_eq!(chart.notes()[0], "A row holds up to 13 cases.");
}

#[test]
fn a_cell_has_the_colour_of_most_of_its_events() {
    let chart = chart_of(
        &document(log("3: a b; 1: c b")),
        &Filters::default(),
        CaseOrder::Duration,
        1,
    )
    .unwrap();
    let name_at =
        |column: usize| chart.colour_names[usize::from(chart.cells[column].colour)].as_str();
    assert_eq!([name_at(0), name_at(39)], ["a", "b"]);
    assert_eq!(chart.cells[0].events, 4);
}

#[test]
fn a_brush_keeps_every_case_with_a_dot_in_it_and_none_that_is_far_from_it() {
    for seed in 0..150 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let document = document(random_log(&mut rng));
        let mut filters = Filters::default();
        if rng.bool() {
            filters.push(dropping(rng.choice(document.activity_names()).unwrap()));
        }
        let case_count = document.log.case_count();
        let order = rng.choice([CaseOrder::Start, CaseOrder::Duration]).unwrap();
        // With as many rows as cases, no two cases share one.
        let Some(chart) = chart_of(&document, &filters, order, case_count) else {
            continue;
        };
        let first_column = rng.usize(..40);
        let first_row = rng.usize(..case_count);
        let area = CellArea {
            columns: first_column..rng.usize(first_column + 1..=40),
            rows: first_row..rng.usize(first_row + 1..=case_count),
        };
        let brushed = chart.filters_for(&area);
        if brushed.is_empty() {
            continue;
        }
        filters.extend(brushed);
        let kept = document
            .reshaped(&filters, &Job::default(), &mut Timings::default())
            .unwrap()
            .select(&filters, &Job::default())
            .unwrap()
            .cases;
        assert!(!kept.is_clear(), "seed {seed}");
        for (row, cases) in chart
            .rows
            .iter()
            .enumerate()
            .filter(|(_, row)| row.cases > 0)
        {
            let is_kept = kept[cases.first_id.parse::<usize>().unwrap() - 1];
            let has_dot_in = |columns: std::ops::Range<usize>| {
                chart.cells[40 * row..][columns]
                    .iter()
                    .any(|cell| cell.events > 0)
            };
            if area.rows.contains(&row) && has_dot_in(area.columns.clone()) {
                assert!(is_kept, "seed {seed}");
            }
            let nearby = area.columns.start.saturating_sub(3)..(area.columns.end + 3).min(40);
            if order == CaseOrder::Start && !has_dot_in(nearby) {
                assert!(!is_kept, "seed {seed}");
            }
        }
    }
}
