//! The complete statistics of the cases on a server, whose variants may be too many to hold.

use std::cell::Cell;

use fixedbitset::FixedBitSet;
use serde::ser::{Error, SerializeSeq};
use serde::{Serialize, Serializer};

use super::ServerSelection;
use crate::analysis::{Document, RequestError};
use crate::filter::Filters;
use crate::log::{EventLog, Variant};
use crate::mining::{ActivityStats, EdgeStats, LogStats, VariantStats};
use crate::server::ServerError;
use crate::support::job::Job;

pub(crate) struct ServerStats<'a> {
    outline: &'a EventLog,
    selection: ServerSelection,
    job: &'a Job,
    /// This has only the most frequent variants.
    pub(crate) top: LogStats<'a>,
    pub(crate) variant_count: usize,
    /// Why the variants could not be serialized.
    failure: Cell<Option<ServerError>>,
}

/// Has the shape of [`LogStats`].
#[derive(Serialize)]
struct StreamedStats<'a> {
    cases: u64,
    events: u64,
    activities: &'a [ActivityStats<'a>],
    edges: &'a [EdgeStats<'a>],
    #[serde(serialize_with = "stream_variants")]
    variants: &'a ServerStats<'a>,
}

/// Either side of a stream of rows can fail.
enum StreamError<E> {
    Server(ServerError),
    Output(E),
}

impl<E> From<ServerError> for StreamError<E> {
    fn from(error: ServerError) -> Self {
        Self::Server(error)
    }
}

impl Document {
    /// Returns `None` if the log is in memory. The document must be that of the filters.
    pub(crate) fn server_stats<'a>(
        &'a self,
        filters: &Filters,
        top_count: usize,
        job: &'a Job,
    ) -> Result<Option<ServerStats<'a>>, RequestError> {
        let Some(selection) = self.server_selection(filters, job)? else {
            return Ok(None);
        };
        let ServerSelection {
            log, cases, count, ..
        } = &selection;
        let graph = selection.unhidden_counts(job)?.graph();
        let durations = log.element_durations(cases, &FixedBitSet::new(), job)?;
        let page = log
            .plain_variant_list(cases, job)?
            .page(0..top_count, job)?;
        let variants = page.rows.into_iter().map(|row| Variant {
            activities: row.activities,
            cases: row.cases,
        });
        Ok(Some(ServerStats {
            outline: &self.log,
            top: LogStats::of_graph(
                &self.log,
                *count,
                &graph,
                &durations,
                &Vec::from_iter(variants),
            ),
            variant_count: page.row_count,
            selection,
            job,
            failure: Cell::new(None),
        }))
    }
}

impl ServerStats<'_> {
    pub(crate) fn all_cases(&self) -> u64 {
        self.selection.log.case_count
    }

    /// Says why serializing has failed, if the server was the cause.
    pub(crate) fn take_failure(&self) -> Option<ServerError> {
        self.failure.take()
    }
}

/// This fetches all the variants.
impl Serialize for ServerStats<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let streamed = StreamedStats {
            cases: self.top.cases,
            events: self.top.events,
            activities: &self.top.activities,
            edges: &self.top.edges,
            variants: self,
        };
        streamed.serialize(serializer)
    }
}

fn stream_variants<S: Serializer>(
    stats: &ServerStats<'_>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let ServerSelection { log, cases, .. } = &stats.selection;
    let mut sequence = serializer.serialize_seq(None)?;
    let mut write_all = || {
        log.plain_variant_list(cases, stats.job)?
            .for_all_rows(stats.job, |rows| {
                for row in rows {
                    let variant = VariantStats {
                        activities: row
                            .activities
                            .iter()
                            .map(|&id| stats.outline.name(id))
                            .collect(),
                        cases: row.cases,
                    };
                    sequence
                        .serialize_element(&variant)
                        .map_err(StreamError::Output)?;
                }
                Ok(())
            })
    };
    match write_all() {
        Ok(()) => sequence.end(),
        Err(StreamError::Output(error)) => Err(error),
        Err(StreamError::Server(error)) => {
            let message = S::Error::custom(&error);
            stats.failure.set(Some(error));
            Err(message)
        }
    }
}
