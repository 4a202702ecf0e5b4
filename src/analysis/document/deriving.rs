//! The documents of one imported log under the filters that prepare or reshape it.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use super::nodes::{NodeSet, NodeSource};
use crate::analysis::{Document, MAX_PERSPECTIVE_NODES, RequestError};
use crate::filter::{self, FilterStage, Filters};
use crate::log::{EventLog, Perspective};
use crate::scene::text::TextMeasurer;
use crate::support::job::Job;
use crate::support::timings::Timings;

#[derive(Debug)]
pub(super) enum DocumentSource {
    Import,
    /// The log has the names and the clock that the filters set.
    Prepared {
        imported: Arc<Document>,
    },
    /// The log has the events that the filters leave, and is not the one that they select from.
    Reshaped {
        prepared: Arc<Document>,
    },
}

/// The documents that were derived from one, for as long as something else holds them.
///
/// The lock is held while one is built, so that requests which need it build it once.
#[derive(Default)]
pub(super) struct DerivedDocuments(Mutex<Vec<DerivedDocument>>);

struct DerivedDocument {
    steps: Filters,
    document: Weak<Document>,
}

impl Document {
    /// Returns the document that a view with these filters shows. That may take long.
    pub(crate) fn reshaped(
        self: &Arc<Self>,
        filters: &Filters,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Arc<Self>, RequestError> {
        for filter in filters.iter() {
            filter::objects::check_applicable(&self.log, filter)?;
        }
        let prepared = self.imported().with_preparation(filters, job, timings)?;
        let steps = filters.reshaping_steps();
        if steps.is_empty() {
            return Ok(prepared);
        }
        prepared.derived.get_or_build(&steps, || {
            if let Some(server) = &self.server {
                return prepared.reshaped_on(server, &steps, job, timings);
            }
            let nodes = match steps.perspective() {
                Some(key) => prepared.nodes_of_values(key, timings)?,
                None => Arc::clone(&prepared.nodes),
            };
            let log = timings.measure("reshape", || filter::reshape(&prepared.log, &steps))?;
            let source = DocumentSource::Reshaped {
                prepared: Arc::clone(&prepared),
            };
            Ok(Self::from_parts(
                log,
                source,
                Arc::clone(&prepared.report),
                nodes,
            ))
        })
    }

    /// Returns the document of the log as it was read.
    pub(crate) fn imported(self: &Arc<Self>) -> &Arc<Self> {
        match &self.source {
            DocumentSource::Import => self,
            DocumentSource::Prepared { imported } => imported,
            DocumentSource::Reshaped { prepared } => prepared.imported(),
        }
    }

    /// Like [`Self::imported`], for a document that is only borrowed.
    pub(super) fn imported_document(&self) -> &Self {
        match &self.source {
            DocumentSource::Import => self,
            DocumentSource::Prepared { imported } => imported,
            DocumentSource::Reshaped { prepared } => prepared.imported(),
        }
    }

    /// Returns the document whose cases the conditions look at, and whose names they use.
    pub(crate) fn prepared(self: &Arc<Self>) -> &Arc<Self> {
        self.reshaped_from().unwrap_or(self)
    }

    /// Says whether both come from one reading of a file, so that a case has one index in both.
    pub(crate) fn has_same_cases(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.report, &other.report)
    }

    pub(super) fn is_reshaped(&self) -> bool {
        self.reshaped_from().is_some()
    }

    pub(super) fn prepared_log(&self) -> &EventLog {
        self.reshaped_from()
            .map_or(&self.log, |prepared| &prepared.log)
    }

    pub(super) fn reshaped_from(&self) -> Option<&Arc<Self>> {
        match &self.source {
            DocumentSource::Reshaped { prepared } => Some(prepared),
            DocumentSource::Import | DocumentSource::Prepared { .. } => None,
        }
    }

    fn with_preparation(
        self: &Arc<Self>,
        filters: &Filters,
        job: &Job,
        timings: &mut Timings,
    ) -> Result<Arc<Self>, RequestError> {
        let steps = filters.of_stage(FilterStage::Preparation);
        if steps.is_empty() {
            return Ok(Arc::clone(self));
        }
        self.derived.get_or_build(&steps, || {
            if let Some(server) = &self.server {
                return self.prepared_on(server, &steps, job, timings);
            }
            let log = timings.measure("reshape", || filter::prepare(&self.log, &steps))?;
            let new_names = steps.new_names();
            let nodes = if new_names.is_empty() {
                Arc::clone(&self.nodes)
            } else {
                let source = NodeSource::Activities { new_names };
                let build = |source| {
                    Ok(NodeSet::new(
                        source,
                        &log,
                        &mut TextMeasurer::new(),
                        timings,
                    ))
                };
                self.node_sets.get_or_build(source, build)?
            };
            let source = DocumentSource::Prepared {
                imported: Arc::clone(self),
            };
            Ok(Self::from_parts(
                log,
                source,
                Arc::clone(&self.report),
                nodes,
            ))
        })
    }

    fn nodes_of_values(
        self: &Arc<Self>,
        key: &str,
        timings: &mut Timings,
    ) -> Result<Arc<NodeSet>, RequestError> {
        let build = |source| {
            let perspective =
                Perspective::new(&self.log, filter::attribute_of_events(&self.log, key)?);
            match perspective.names.len() {
                ..=MAX_PERSPECTIVE_NODES => {
                    let whole = self.log.in_perspective(&perspective);
                    Ok(NodeSet::new(
                        source,
                        &whole,
                        &mut TextMeasurer::new(),
                        timings,
                    ))
                }
                count => Err(RequestError::TooManyNodes {
                    key: key.to_owned(),
                    count,
                }),
            }
        };
        let source = NodeSource::Values {
            key: key.to_owned(),
        };
        self.imported().node_sets.get_or_build(source, build)
    }
}

impl DerivedDocuments {
    fn get_or_build(
        &self,
        steps: &Filters,
        build: impl FnOnce() -> Result<Document, RequestError>,
    ) -> Result<Arc<Document>, RequestError> {
        // Only complete documents are stored, so a worker's panic leaves the list valid.
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known.retain(|entry| entry.document.strong_count() > 0);
        let entry = known.iter().find(|entry| entry.steps == *steps);
        if let Some(document) = entry.and_then(|entry| entry.document.upgrade()) {
            return Ok(document);
        }
        let document = Arc::new(build()?);
        known.push(DerivedDocument {
            steps: steps.clone(),
            document: Arc::downgrade(&document),
        });
        Ok(document)
    }
}

impl fmt::Debug for DerivedDocuments {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("DerivedDocuments").finish_non_exhaustive()
    }
}
