//! The latest checks of one log, kept so that a filter never aligns anything again.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use super::linking::{self, LinkOverview};
use super::opened::OpenedModel;
use crate::analysis::RequestError;
use crate::conformance::{CheckError, LogCheck, ReferenceModel};
use crate::filter::{self, Filter, Filters, SetupKind};
use crate::log::EventLog;
use crate::support::human::{counted, listed, quoted};
use crate::support::job::Job;
use crate::support::timings::Timings;

/// Undoing a change of the links or of the reshaping takes no new check, within this many.
const MAX_KEPT_CHECKS: usize = 6;

/// A log's check against a model, with what the user has to know about it.
#[derive(Debug)]
pub(crate) struct ModelCheck {
    pub(crate) log: LogCheck,
    pub(crate) links: LinkOverview,
    /// These sentences name causes of deviations that don't lie in the cases.
    pub(crate) warnings: Vec<String>,
    /// These sentences say what is ignored or assumed.
    pub(crate) notes: Vec<String>,
    pub(in crate::analysis) model: Arc<OpenedModel>,
}

/// The most recently used check comes first. The lock is held during a check, so that requests
/// which need the same one make it once.
#[derive(Default)]
pub(crate) struct CheckCache(Mutex<Vec<CachedCheck>>);

struct CachedCheck {
    key: CheckKey,
    outcome: Result<Arc<ModelCheck>, CheckError>,
}

#[derive(PartialEq)]
struct CheckKey {
    model: Arc<ReferenceModel>,
    renaming: Filters,
    steps: Filters,
}

impl ModelCheck {
    /// Says whether both have one drawing.
    pub(crate) fn has_model_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.model, &other.model)
    }

    pub(crate) fn diagram_names(&self) -> &[String] {
        &self.model.diagram_names
    }
}

impl CheckCache {
    /// Checks all cases of the log, with the names, the events and the model that the filters give.
    pub(crate) fn check(
        &self,
        imported: &EventLog,
        filters: &Filters,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Arc<ModelCheck>, RequestError> {
        self.check_after(&filters.checked_steps(), imported, filters, job, timings)
    }

    /// Returns the filters with each condition on conformance replaced by the cases that meet it.
    pub(crate) fn resolve(
        &self,
        imported: &EventLog,
        filters: &Filters,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Filters, RequestError> {
        filters.with_checked_cases(&mut |steps, condition| {
            let check = self.check_after(steps, imported, filters, job, timings)?;
            Ok(check.log.cases_meeting(condition))
        })
    }

    fn check_after(
        &self,
        steps: &Filters,
        imported: &EventLog,
        filters: &Filters,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Arc<ModelCheck>, RequestError> {
        let key = CheckKey {
            model: Arc::clone(filters.model().ok_or(RequestError::NoModel)?),
            renaming: Filters(filters.setup(SetupKind::Names)),
            steps: steps.clone(),
        };
        let title = key.model.title.clone();
        // Only complete checks are stored, so a worker's panic leaves the list valid.
        let mut recent = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        job.check()?;
        let entry = match recent.iter().position(|known| known.key == key) {
            Some(index) => recent.remove(index),
            None => {
                let log = filter::reshape(&filter::prepare(imported, &key.renaming)?, steps)?;
                let outcome = open_model(&recent, &key.model, job, timings)
                    .and_then(|model| make_check(&log, model, &key, job, timings));
                job.check()?;
                CachedCheck { key, outcome }
            }
        };
        let outcome = entry.outcome.clone();
        recent.insert(0, entry);
        recent.truncate(MAX_KEPT_CHECKS);
        outcome.map_err(|cause| RequestError::Check { title, cause })
    }
}

/// A model that an earlier check has read keeps its drawing.
fn open_model(
    recent: &[CachedCheck],
    reference: &ReferenceModel,
    job: &Job,
    timings: &mut Timings,
) -> Result<Arc<OpenedModel>, CheckError> {
    let mut checks = recent.iter().flat_map(|known| &known.outcome);
    match checks.find(|check| check.model.is_of(reference)) {
        Some(check) => Ok(Arc::clone(&check.model)),
        None => timings.measure("model", || OpenedModel::read(reference, job).map(Arc::new)),
    }
}

fn make_check(
    log: &EventLog,
    model: Arc<OpenedModel>,
    key: &CheckKey,
    job: &Job,
    timings: &mut Timings,
) -> Result<Arc<ModelCheck>, CheckError> {
    let assignment = timings.measure("links", || {
        linking::assign_steps(log.activities(), &model.model, &key.model.links)
    });
    let check = timings.measure("align", || {
        LogCheck::new(log, &model.model, assignment, job)
    })?;
    let links = LinkOverview::new(&check, &model.model);
    let mut warnings = [check.warnings.clone(), links.warnings()].concat();
    warnings.extend(warning_about_dropping(&links, &key.steps));
    let mut notes = check.notes.clone();
    notes.extend(links.notes());
    if model.diagram_names.len() > 1 {
        notes.push(format!(
            "Of the file's {}, only {} is checked.",
            counted(model.diagram_names.len() as u64, "diagram"),
            quoted(&model.diagram_names[key.model.diagram])
        ));
    }
    if key.steps.removed_events_note().is_some() {
        warnings.push("Events that the filters remove are missed, as if skipped.".to_owned());
    }
    Ok(Arc::new(ModelCheck {
        log: check,
        links,
        warnings,
        notes,
        model,
    }))
}

fn warning_about_dropping(links: &LinkOverview, steps: &Filters) -> Option<String> {
    let dropped: BTreeSet<&String> = steps
        .iter()
        .filter_map(|step| match step {
            Filter::Drop { activity } => Some(activity),
            _ => None,
        })
        .collect();
    let linked = links.activities.iter().filter(|own| !own.steps.is_empty());
    let mut names = Vec::from_iter(linked.map(|activity| activity.name.clone()));
    names.retain(|name| dropped.contains(name));
    (!names.is_empty()).then(|| {
        format!(
            "The model has {}, whose dropped events are missed, as if skipped.",
            listed(&names)
        )
    })
}

impl fmt::Debug for CheckCache {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("CheckCache").finish_non_exhaustive()
    }
}
