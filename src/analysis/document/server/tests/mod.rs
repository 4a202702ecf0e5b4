//! A server must answer as a file with the same rows does. `docs/servers.md` says how to run these.

mod filters;
mod twins;

use std::sync::Arc;

use self::filters::{berlin, combinations, filters_of_every_kind, merging};
use self::twins::{ACTIVITIES, CLERK, StartRecord, TwinLogs, column};
use crate::analysis::document::details::{CaseAttributesRequest, ElementRequest};
use crate::analysis::document::over_time::OverTimeRequest;
use crate::analysis::document::paging::ListRequest;
use crate::analysis::document::shares::{ShareList, SharesRequest};
use crate::analysis::document::split::{SplitBy, SplitRequest};
use crate::analysis::document::statistics::StatisticsRequest;
use crate::analysis::document::sweep::{PeriodLength, SweepDimension, SweepRequest};
use crate::analysis::document::tables::{
    SortOrder, TableCell, TableKind, TableRequest, TraceOwner,
};
use crate::analysis::document::time_between::TimeBetweenRequest;
use crate::analysis::document::variants::{RankedVariantRequest, VariantFilterRequest};
use crate::analysis::testing::{self, request};
use crate::analysis::{
    ComparisonRequest, Document, LayoutKind, LogRequest, PaneRequest, RequestError, Subject,
    TimelineSource, ViewRequest,
};
use crate::compare::differences::DifferenceMeasure;
use crate::filter::testing::{dropping, with};
use crate::filter::{Filter, Filters, PeriodMode};
use crate::formats::ImportOptions;
use crate::graph::{EdgeId, GraphElement, Metric, Metrics, NodeId};
use crate::log::ActivityId;
use crate::server::ServerError;
use crate::support::job::Job;
use crate::support::timings::Timings;

fn view_with_medians(filters: &Filters) -> ViewRequest {
    ViewRequest {
        metrics: Metrics {
            first: Metric::Median,
            second: Some(Metric::Cases),
        },
        ..request(filters)
    }
}

#[track_caller]
fn assert_same_map(twins: &TwinLogs, view: &ViewRequest) {
    twins.assert_agree(&view.filters, |document| {
        let response = view.answer(document, &Job::default()).unwrap();
        assert!(response.view.summary.cases() > 0, "{view:?} tests nothing");
        (
            response.view.summary.cases(),
            response.start_counts,
            response.view.scene,
        )
    });
}

fn table_rows(document: &Arc<Document>, request: &TableRequest) -> Vec<Vec<TableCell>> {
    let page = request.page(document, 0..1_000, &Job::default()).unwrap();
    let titles = page
        .header
        .columns
        .iter()
        .map(|column| TableCell::Text(column.title.clone()));
    let rows = (0..page.row_count).map(|row| page.row(row).unwrap().cells.clone());
    [titles.collect()].into_iter().chain(rows).collect()
}

#[test]
#[ignore = "needs a server"]
fn every_kind_of_filter_gives_the_map_of_the_file() {
    let twins = TwinLogs::new("it's \"filters\"", StartRecord::Column);
    for filter in filters_of_every_kind() {
        assert_same_map(&twins, &view_with_medians(&Filters(vec![filter])));
    }
}

#[test]
#[ignore = "needs a server"]
fn lifecycles_sliders_and_trees_are_those_of_the_file() {
    let twins = TwinLogs::new("lifecycles", StartRecord::Lifecycle);
    for filters in combinations() {
        let mut view = view_with_medians(&filters);
        view.sliders.activities = Some(50.0);
        assert_same_map(&twins, &view);
        view.layout.kind = Some(LayoutKind::Tree);
        assert_same_map(&twins, &view);
    }
}

#[test]
#[ignore = "needs a server"]
fn tables_are_those_of_the_file() {
    let twins = TwinLogs::new("tables", StartRecord::Column);
    for filters in combinations() {
        for kind in [
            TableKind::Variants,
            TableKind::Cases,
            TableKind::Activities,
            TableKind::Paths,
            TableKind::Values(CLERK.to_owned()),
            TableKind::Workload(CLERK.to_owned()),
        ] {
            let request = TableRequest::new(filters.clone(), kind);
            twins.assert_agree(&filters, |document| table_rows(document, &request));
        }
        let slowest = TableRequest {
            sort: Some(SortOrder {
                column: 5,
                is_descending: true,
            }),
            search: "C'1".to_owned(),
            ..TableRequest::new(filters.clone(), TableKind::Cases)
        };
        twins.assert_agree(&filters, |document| {
            let page = slowest.page(document, 0..1, &Job::default()).unwrap();
            let Some(TraceOwner::Case { index, .. }) =
                page.row(0).unwrap().trace.clone().map(|trace| trace.owner)
            else {
                panic!("the row has no case")
            };
            let mut events = table_rows(
                document,
                &TableRequest::new(filters.clone(), TableKind::Events(index)),
            );
            for row in &mut events {
                row.truncate(5);
            }
            let attributes = CaseAttributesRequest { case: index }
                .answer(document, &Job::default())
                .unwrap();
            (
                table_rows(document, &slowest),
                page.header.all_rows,
                events,
                attributes,
            )
        });
    }
}

#[test]
#[ignore = "needs a server"]
fn statistics_and_details_are_those_of_the_file() {
    let twins = TwinLogs::new("statistics", StartRecord::None);
    let [first, second] = [1, 2].map(NodeId::of_activity);
    for filters in combinations() {
        let own = || filters.clone();
        twins.assert_same_response(&filters, &StatisticsRequest { filters: own() });
        twins.assert_same_response(&filters, &OverTimeRequest { filters: own() });
        twins.assert_same_response(
            &filters,
            &RankedVariantRequest {
                filters: own(),
                rank: 3,
            },
        );
        twins.assert_same_response(
            &filters,
            &VariantFilterRequest {
                filters: own(),
                activities: vec![ActivityId(2)],
            },
        );
        for by in [SplitBy::Year, SplitBy::Attribute("team".to_owned())] {
            twins.assert_same_response(
                &filters,
                &SplitRequest {
                    filters: own(),
                    by,
                    max_groups: 2,
                },
            );
        }
        for element in [
            GraphElement::Node(second),
            GraphElement::Edge(EdgeId::new(second, first)),
            GraphElement::Edge(EdgeId::new(NodeId::START, first)),
        ] {
            twins.assert_same_response(
                &filters,
                &ElementRequest {
                    view: request(&filters),
                    element,
                },
            );
        }
        for list in [
            ShareList::Variants,
            ShareList::Activities,
            ShareList::Values {
                key: CLERK.to_owned(),
            },
        ] {
            let request = SharesRequest::new(list, &filters);
            twins.assert_agree(&filters, |document| {
                request
                    .answer(document.prepared(), &Job::default())
                    .unwrap()
            });
        }
        twins.assert_agree(&filters, |document| {
            let [first, then] = [1, 2].map(|activity| document.activity_names()[activity].clone());
            TimeBetweenRequest {
                filters: own(),
                first,
                then,
            }
            .answer(document, &Job::default())
            .unwrap()
        });
        twins.assert_agree(&filters, |document| {
            let facets = document.facets();
            let values = ["team", "amount", CLERK].map(|key| {
                facets
                    .attribute(key)
                    .map(|own| (Vec::from_iter(own.values()), own.range.clone()))
            });
            let activities = [
                &facets.activities,
                &facets.start_activities,
                &facets.end_activities,
            ];
            format!(
                "{values:#?} {activities:#?} {:#?}",
                (
                    &facets.starts,
                    &facets.durations,
                    &facets.event_counts,
                    facets.share_in_working_time
                )
            )
            .lines()
            .map(str::to_owned)
            .collect::<Vec<_>>()
        });
    }
}

#[test]
#[ignore = "needs a server"]
fn sweeps_and_comparisons_are_those_of_the_file() {
    let twins = TwinLogs::new("sweeps", StartRecord::Column);
    let job = &Job::default();
    let filters = Filters(vec![
        Filter::TimeZone { zone: berlin() },
        with(ACTIVITIES[1]),
    ]);
    let mut view = view_with_medians(&filters);
    view.sliders.activities = Some(60.0);
    let months = SweepDimension::Time {
        length: PeriodLength::Month,
        mode: PeriodMode::Intersecting,
    };
    for dimension in [
        months,
        SweepDimension::Attribute {
            key: CLERK.to_owned(),
        },
    ] {
        let request = SweepRequest {
            view: view.clone(),
            dimension,
        };
        twins.assert_agree(&filters, |document| {
            request.answer(document, job).unwrap().frames
        });
    }
    for measure in [DifferenceMeasure::Share, DifferenceMeasure::Duration] {
        twins.assert_agree(&Filters::default(), |document| {
            let panes = [0, 2].map(|activity| PaneRequest {
                title: String::new(),
                subject: Subject::Log(Arc::clone(document)),
                view: request(&[with(ACTIVITIES[activity])]),
            });
            let request = ComparisonRequest {
                measure,
                shows_differences: true,
                ..ComparisonRequest::new(panes.into())
            };
            let comparison = request.compare(job, &mut Timings::default()).unwrap();
            (comparison.differences, comparison.scene)
        });
    }
}

#[test]
#[ignore = "needs a server"]
fn what_needs_the_cases_says_so_and_works_once_they_are_brought() {
    let twins = TwinLogs::new("bringing", StartRecord::Lifecycle);
    let job = &Job::default();
    let filters = Filters(vec![
        merging(),
        Filter::TopVariants { count: 4 },
        dropping(ACTIVITIES[6]),
    ]);
    let mut timeline = request(&filters);
    timeline.layout.kind = Some(LayoutKind::Timeline(TimelineSource::Case("c'1".to_owned())));
    assert!(matches!(
        timeline.answer(&twins.on_server, job),
        Err(RequestError::Server(ServerError::NeedsLocalCases(_)))
    ));

    let options = &twins.on_server.server.as_ref().unwrap().options;
    let import = twins
        .table
        .open(options, job)
        .unwrap()
        .log
        .bring(&filters.for_bringing(), job)
        .unwrap();
    let brought = testing::document(import.log);
    let mut remaining = filters.after_bringing();
    brought.forget_absent_activities(&mut remaining);
    let paths = |document: &Arc<Document>, filters: &Filters| {
        let document = document
            .reshaped(filters, job, &mut Timings::default())
            .unwrap();
        table_rows(
            &document,
            &TableRequest::new(filters.clone(), TableKind::Paths),
        )
    };
    assert_eq!(paths(&brought, &remaining), paths(&twins.in_file, &filters));
}

#[test]
#[ignore = "needs a server"]
fn clock_changes_missing_times_and_ties_are_read_as_in_a_file() {
    let rows = [
        "1,Z,2024-10-27 01:30:00,9,100",
        "1,A,2024-10-27 02:30:00,10,20000000",
        "1,M,,11,0.5",
        "1,P,2024-10-27 03:30:00,12,",
        "2,A,2024-03-31 01:30:00,1,100",
        "2,B,2024-03-31 02:30:00,2,100",
        "2,C,2024-03-31 02:30:00,3,100",
    ];
    let rows = rows.map(|row| Vec::from_iter(row.split(',').map(str::to_owned)));
    let mut options = ImportOptions {
        time_zone: Some("Europe/Berlin".to_owned()),
        tie_break: Some("step".to_owned()),
        ..ImportOptions::default()
    };
    for time_type in ["timestamp(3)", "varchar"] {
        let columns = [
            column("case", "bigint"),
            column("activity", "varchar"),
            column("time", time_type),
            column("step", "integer"),
            column("amount", "double"),
        ];
        options.tie_break = Some("step".to_owned());
        let twins = TwinLogs::of_rows("clocks", &columns, &rows, &options);
        for kind in [TableKind::Paths, TableKind::Values("amount".to_owned())] {
            let request = TableRequest::new(Filters::default(), kind);
            twins.assert_agree(&request.filters, |document| table_rows(document, &request));
        }
        options.tie_break = None;
        let twins = TwinLogs::of_rows("clocks", &columns, &rows, &options);
        let warnings = twins.on_server.report.warning_messages().join("; ");
        assert!(
            warnings.contains("by their activity in 1 case;"),
            "{warnings}"
        );
        assert!(
            warnings.contains("each comes first in its case"),
            "{warnings}"
        );
    }
}
