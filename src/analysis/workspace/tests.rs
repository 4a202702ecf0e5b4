use std::collections::BTreeMap;

use super::*;
use crate::analysis::testing::request;
use crate::analysis::{FileOrigin, FlowDirection, LayoutKind, LayoutOptions, PaneRequest};
use crate::compare::Link;
use crate::filter::Filter;
use crate::filter::testing::with;
use crate::graph::{LinkRelation, NodeId};
use crate::support::job::Job;
use crate::support::timings::Timings;

#[test]
fn a_workspace_moves_with_its_log_finds_one_that_is_located_and_warns_of_a_change() {
    let folder = tempfile::tempdir().unwrap();
    let at = |path: &str| folder.path().join(path);
    for path in ["old/logs", "old/work"] {
        std::fs::create_dir_all(at(path)).unwrap();
    }
    std::fs::write(at("old/logs/log.csv"), "case,activity\n1,a\n1,b\n").unwrap();
    let job = Job::default();
    let timings = &mut Timings::default();
    let file = OpenFile::read(
        FileOrigin::File(at("old/logs/log.csv")),
        ImportOptions::default(),
        None,
        &job,
        timings,
    )
    .unwrap();
    let view = ViewRequest {
        filters: vec![with("b")].into(),
        pinned: ["a".to_owned()].into(),
        layout: LayoutOptions {
            direction: FlowDirection::Right,
            ..LayoutOptions::default()
        },
        ..ViewRequest::default()
    };
    let page = ComparisonRequest::new(vec![PaneRequest {
        title: "log".to_owned(),
        subject: file.subjects[0].clone(),
        view: view.clone(),
    }]);
    Workspace {
        files: vec![Arc::new(file)],
        pages: ByPage {
            map: Some(page),
            comparison: None,
        },
        front: PageSlot::Map,
        ..Workspace::default()
    }
    .save(&at("old/work/w.plumbline"))
    .unwrap();

    std::fs::rename(at("old"), at("new")).unwrap();
    let mut open = |located: BTreeMap<usize, _>| {
        Workspace::open(
            &at("new/work/w.plumbline"),
            &UserAnswers {
                located,
                ..UserAnswers::default()
            },
            &job,
            timings,
        )
    };
    let OpenedWorkspace {
        workspace,
        warnings,
    } = open(BTreeMap::new()).unwrap();
    assert_eq!(
        (
            &workspace.pages.map.as_ref().unwrap().panes[0].view,
            warnings.len()
        ),
        (&view, 0)
    );

    std::fs::remove_file(at("new/logs/log.csv")).unwrap();
    assert!(matches!(
        open(BTreeMap::new()),
        Err(OpenError::Missing(MissingFile { index: 0, .. }))
    ));
    std::fs::write(at("other.csv"), "case,activity\n1,a\n1,c\n").unwrap();
    let warnings = open([(0, at("other.csv"))].into()).unwrap().warnings;
    assert_eq!(
        warnings,
        [
            "other.csv has changed since the workspace was saved",
            "switched off a filter, since the log has no activity \"b\""
        ]
    );
}

#[test]
fn one_file_never_stands_in_for_two_of_the_same_name() {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("log.csv");
    let workspace = folder.path().join("w.plumbline");
    std::fs::write(&log, "case,activity\n1,a\n").unwrap();
    let fixture = include_str!("../../../tests/fixtures/saved/workspace-v1.plumbline");
    let text = fixture
        .replace("../ambiguous_dates.csv", "2023/log.csv")
        .replace("../models/order.epml", "2024/log.csv");
    std::fs::write(&workspace, text).unwrap();
    let open = |located: BTreeMap<usize, _>| {
        Workspace::open(
            &workspace,
            &UserAnswers {
                located,
                ..UserAnswers::default()
            },
            &Job::default(),
            &mut Timings::default(),
        )
    };
    assert!(matches!(
        open(BTreeMap::new()),
        Err(OpenError::Missing(MissingFile { index: 0, .. }))
    ));
    assert!(matches!(
        open([(0, log)].into()),
        Err(OpenError::Missing(MissingFile { index: 1, .. }))
    ));
}

#[test]
fn the_other_files_of_a_log_move_with_the_workspace_and_are_missed_one_by_one() {
    let folder = tempfile::tempdir().unwrap();
    let at = |path: &str| folder.path().join(path);
    std::fs::create_dir(at("old")).unwrap();
    for name in ["old/1.csv", "old/2.csv"] {
        std::fs::write(at(name), "case,activity\n1,a\n").unwrap();
    }
    let options = ImportOptions {
        append: vec![at("old/2.csv")],
        ..ImportOptions::default()
    };
    let job = Job::default();
    let timings = &mut Timings::default();
    let file = OpenFile::read(
        FileOrigin::File(at("old/1.csv")),
        options,
        None,
        &job,
        timings,
    )
    .unwrap();
    let page = ComparisonRequest::new(vec![PaneRequest {
        title: "log".to_owned(),
        subject: file.subjects[0].clone(),
        view: ViewRequest::default(),
    }]);
    let workspace = Workspace {
        files: vec![Arc::new(file)],
        pages: ByPage {
            map: Some(page),
            comparison: None,
        },
        front: PageSlot::Map,
        ..Workspace::default()
    };
    workspace.save(&at("old/w.plumbline")).unwrap();

    std::fs::rename(at("old"), at("new")).unwrap();
    let mut open = |located: BTreeMap<usize, _>| {
        Workspace::open(
            &at("new/w.plumbline"),
            &UserAnswers {
                located,
                ..UserAnswers::default()
            },
            &job,
            timings,
        )
    };
    assert!(open(BTreeMap::new()).unwrap().warnings.is_empty());
    std::fs::remove_file(at("new/2.csv")).unwrap();
    let Err(OpenError::Missing(missing)) = open(BTreeMap::new()) else {
        panic!("the second file was not missed");
    };
    std::fs::write(at("other.csv"), "case,activity\n1,b\n").unwrap();
    let warnings = open([(missing.index, at("other.csv"))].into())
        .unwrap()
        .warnings;
    assert_eq!(
        warnings,
        ["1.csv has changed since the workspace was saved"]
    );
}

#[test]
fn strengths_of_links_and_settings_of_diagrams_are_opened_and_saved_again() {
    let open = |path: &Path| {
        let opened = Workspace::open(
            path,
            &UserAnswers::default(),
            &Job::default(),
            &mut Timings::default(),
        );
        opened.unwrap().workspace
    };
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/fixtures/saved/workspace-v1-models.plumbline");
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join("copy.plumbline");
    open(&fixture).save(&copy).unwrap();

    let page = open(&copy).pages.comparison.unwrap();
    assert!(page.shows_all_links && page.alignment == Alignment::OneMap);
    assert_eq!(page.panes[0].view.layout.kind, Some(LayoutKind::Author));
    assert_eq!(
        page.panes[1].view.layout.collapsed,
        ["ship".to_owned()].into()
    );
    let strength = LinkStrength {
        measure: 0.5,
        relation: LinkRelation::PartOf,
    };
    assert_eq!(Vec::from_iter(page.links[0].added.values()), [&strength]);
}

#[test]
fn a_link_to_a_merged_activity_outlasts_a_perspective_and_a_new_import() {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("log.csv");
    std::fs::write(&log, "case,activity,role\n1,a,clerk\n1,b,boss\n1,c,boss\n").unwrap();
    let job = Job::default();
    let read = || {
        OpenFile::read(
            FileOrigin::File(log.clone()),
            ImportOptions::default(),
            None,
            &job,
            &mut Timings::default(),
        )
        .unwrap()
    };
    let file = read();
    let merge = Filter::Rename {
        activities: ["b".to_owned(), "c".to_owned()].into(),
        to: "A".to_owned(),
    };
    let pane = |view: ViewRequest| PaneRequest {
        title: String::new(),
        subject: file.subjects[0].clone(),
        view,
    };
    let mut page = ComparisonRequest::new(vec![pane(request(&[merge])), pane(request(&[]))]);
    let reshape = |page: &mut ComparisonRequest| {
        page.reshape_logs(&Job::default(), &mut Timings::default())
            .unwrap()
    };
    reshape(&mut page);
    page.links[0].add(Link::new(NodeId::of_activity(0), NodeId::of_activity(0)));
    let links = page.links.clone();

    let mut imported_again = page.clone();
    imported_again.replace_reading(0, read().subjects.remove(0));
    reshape(&mut imported_again);
    assert_eq!(imported_again.links, links);

    page.panes[0]
        .view
        .filters
        .set_perspective(Some("role".to_owned()));
    let path = folder.path().join("work.plumbline");
    let pages = ByPage {
        map: None,
        comparison: Some(page),
    };
    let workspace = Workspace {
        files: vec![Arc::new(file)],
        pages,
        front: PageSlot::Comparison,
        ..Workspace::default()
    };
    workspace.save(&path).unwrap();
    let opened = Workspace::open(
        &path,
        &UserAnswers::default(),
        &job,
        &mut Timings::default(),
    )
    .unwrap();
    let mut page = opened.workspace.pages.comparison.unwrap();
    page.panes[0].view.filters.set_perspective(None);
    reshape(&mut page);
    assert_eq!(page.links, links);
}
