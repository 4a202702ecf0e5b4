//! Documents, views and checks of their scenes, for tests.

use std::sync::Arc;

use kurbo::{ParamCurve, Point};

use super::{Diagram, Document, MapView, Subject, ViewRequest};
use crate::filter::Filter;
use crate::formats::{FileContents, ImportOptions, ImportedLog, InputFile};
use crate::graph::{Metric, Metrics};
use crate::log::objects::ObjectIndex;
use crate::log::testing::minute;
use crate::log::{EventLog, ImportReport};
use crate::mining::Sliders;
use crate::scene::{Scene, SceneEdge};
use crate::support::job::Job;
use crate::support::timings::Timings;

const SAMPLES_PER_PIECE: u32 = 120;

pub(crate) const EVERYTHING: Sliders = Sliders {
    activities: Some(100.0),
    paths: Some(100.0),
};

pub(crate) fn document(log: EventLog) -> Arc<Document> {
    Arc::new(Document::new(
        ImportedLog {
            log,
            report: ImportReport::default(),
        },
        &mut Timings::default(),
    ))
}

fn read(text: &str) -> FileContents {
    let file = InputFile::Memory("file", text.as_bytes().to_vec().into());
    file.read(&ImportOptions::default(), &Job::default())
        .unwrap()
}

pub(crate) fn document_from_csv(text: &str) -> Arc<Document> {
    let FileContents::Log(imported) = read(text) else {
        panic!("it was read as a model")
    };
    document(imported.log)
}

/// Reads the first diagram of a model.
pub(crate) fn model(text: &str) -> Subject {
    let FileContents::Diagrams(models) = read(text) else {
        panic!("it was read as a log")
    };
    Subject::Model(Diagram::all_of(models).remove(0))
}

pub(crate) fn view(document: &Arc<Document>, request: &ViewRequest) -> MapView {
    document
        .view(request, &Job::default(), &mut Timings::default())
        .unwrap()
}

/// Returns a request with both sliders at 100.
pub(crate) fn request(filters: &[Filter]) -> ViewRequest {
    ViewRequest {
        filters: filters.to_vec().into(),
        sliders: EVERYTHING,
        ..ViewRequest::default()
    }
}

pub(crate) fn random_request(log: &EventLog, rng: &mut fastrand::Rng) -> ViewRequest {
    if let Some(objects) = log.objects() {
        return random_object_request(log, objects, rng);
    }
    let filters = (0..rng.usize(..4))
        .map(|_| crate::filter::testing::random_filter(log, rng))
        .collect::<Vec<Filter>>();
    let mut slider = || {
        rng.choice([None, Some(100.0), Some(100.0 * rng.clone().f32())])
            .unwrap()
    };
    let sliders = Sliders {
        activities: slider(),
        paths: slider(),
    };
    let first = rng.choice(Metric::ALL).unwrap();
    let metrics = Metrics {
        first,
        second: rng.bool().then_some(Metric::Mean),
    };
    ViewRequest {
        filters: filters.into(),
        sliders,
        metrics,
        ..ViewRequest::default()
    }
}

fn random_object_request(
    log: &EventLog,
    objects: &ObjectIndex,
    rng: &mut fastrand::Rng,
) -> ViewRequest {
    let mut filters = Vec::new();
    for _ in 0..rng.usize(..3) {
        let activity = rng.choice(log.activities()).unwrap().clone();
        let object_type = &rng.choice(&objects.types).unwrap().name;
        let since = Some(minute(rng.i64(0..=60 * objects.event_count as i64)));
        filters.push(match rng.u8(..4) {
            0 => Filter::Drop { activity },
            1 => Filter::TrimToPeriod { since, until: None },
            2 => Filter::With { activity }.of_objects(object_type),
            _ => Filter::Without { activity }.of_objects(object_type),
        });
    }
    let names = objects.types.iter().map(|known| known.name.clone());
    ViewRequest {
        filters: filters.into(),
        object_types: Some(names.filter(|_| rng.f32() < 0.75).collect()),
        sliders: Sliders {
            activities: rng.bool().then(|| 100.0 * rng.f32()),
            paths: rng.bool().then(|| 100.0 * rng.f32()),
        },
        metrics: Metrics {
            first: rng.choice(Metric::ALL_OF_OBJECTS).unwrap(),
            second: rng.bool().then_some(Metric::Mean),
        },
        ..ViewRequest::default()
    }
}

pub(crate) fn points_on(edge: &SceneEdge) -> impl Iterator<Item = Point> {
    let shares = (0..=SAMPLES_PER_PIECE).map(|step| f64::from(step) / f64::from(SAMPLES_PER_PIECE));
    let pieces = edge.route.curve.pieces();
    pieces.flat_map(move |piece| shares.clone().map(move |share| piece.eval(share)))
}

#[track_caller]
pub(crate) fn assert_edge_avoids_nodes(scene: &Scene, edge: &SceneEdge, seed: u64) {
    for point in points_on(edge) {
        for node in &scene.nodes {
            assert!(!node.rect.inset(-0.01).contains(point), "seed {seed}");
        }
    }
}
