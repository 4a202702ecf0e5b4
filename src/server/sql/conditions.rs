//! What each filter means on a server. [`CaseQuery::condition`] has one arm for each kind.
//!
//! `filter/predicate.rs` defines the meanings, and `analysis/document/server/tests` compares the two.

use std::collections::BTreeSet;

use super::case_query::CaseQuery;
use super::columns::number_of;
use super::events::{
    CaseEvents, NODE_BASE, duration, max_repetitions, sequence_of_nodes, text_of_sequence,
    variant_text,
};
use super::reshaping::StretchPositions;
use super::{all, double, is_among, is_within, text};
use crate::filter::{
    Filter, Filters, FollowsMode, PeriodMode, TimeRange, UnknownName, ValueRelation,
};
use crate::graph::NodeId;
use crate::log::{ActivityId, to_microseconds};
use crate::server::queries::attributes::ValueNotation;
use crate::server::{MAX_LISTED_VARIANTS, ServerError};

/// A double holds every whole number up to this one.
const MAX_EXACT_WHOLE: u128 = 1 << 53;

impl CaseQuery<'_> {
    /// Returns whether a case passes all the filters. That is never NULL.
    pub(super) fn passes_all(
        &mut self,
        events: &CaseEvents,
        filters: &[Filter],
    ) -> Result<String, ServerError> {
        let mut conditions = Vec::new();
        for filter in filters {
            if let Some(condition) = self.condition(events, filter)? {
                conditions.push(format!("coalesce({condition}, false)"));
            }
        }
        Ok(all(conditions))
    }

    /// Returns `None` for a filter that keeps every case. A case for which it is NULL fails.
    fn condition(
        &mut self,
        events: &CaseEvents,
        filter: &Filter,
    ) -> Result<Option<String>, ServerError> {
        let nodes = &events.nodes;
        let microseconds = |seconds: &Option<f64>| {
            seconds.map(|seconds| format!("BIGINT '{}'", to_microseconds(seconds)))
        };
        Ok(Some(match filter {
            Filter::With { activity } => {
                format!("contains({nodes}, {})", events.node_named(activity)?)
            }
            Filter::Without { activity } => {
                format!("NOT contains({nodes}, {})", events.node_named(activity)?)
            }
            Filter::Attribute { key, values } => {
                let has_value = self.equals_any(key, &self.rows().value(key)?, values)?;
                self.aggregate(format!("bool_or({has_value})"))
            }
            Filter::Range { key, min, max } => {
                self.notation_of(key)?;
                let number = number_of(&self.rows().value(key)?);
                self.aggregate(format!(
                    "bool_or({})",
                    is_within(&number, min.map(double), max.map(double))
                ))
            }
            &Filter::Period { mode, since, until } => {
                self.case_is_in_period(events, mode, TimeRange { since, until })
            }
            Filter::Duration {
                min_seconds,
                max_seconds,
            } => is_within(
                &self.case_duration(events),
                microseconds(min_seconds),
                microseconds(max_seconds),
            ),
            Filter::EventCount { min, max } => {
                let as_bigint = |count: &Option<u64>| count.map(|count| count.min(i64::MAX as u64));
                is_within(
                    &format!("cardinality({nodes})"),
                    as_bigint(min),
                    as_bigint(max),
                )
            }
            Filter::StartsWith { activities } => is_among(
                &format!("element_at({nodes}, 1)"),
                nodes_named(events, activities)?,
            ),
            Filter::EndsWith { activities } => is_among(
                &format!("element_at({nodes}, -1)"),
                nodes_named(events, activities)?,
            ),
            Filter::Follows {
                first,
                then,
                how,
                within_seconds,
            } => {
                let holds =
                    self.follows(events, first, then, *how, microseconds(within_seconds))?;
                match how {
                    FollowsMode::Directly | FollowsMode::Eventually => holds,
                    FollowsMode::Never => format!("NOT coalesce({holds}, false)"),
                }
            }
            Filter::Path { from, to, skipping } => {
                self.takes_edge(events, from.as_deref(), to.as_deref(), skipping)?
            }
            Filter::Rework {
                activity: Some(activity),
                times,
            } => {
                format!(
                    "cardinality(filter({nodes}, node -> node = {})) >= {times}",
                    events.node_named(activity)?
                )
            }
            Filter::Rework {
                activity: None,
                times,
            } => format!("{} >= {times}", max_repetitions(nodes)),
            Filter::TopVariants { count } => self.is_top_variant(events, *count)?,
            Filter::Variants { sequences } => {
                let mut wanted = Vec::new();
                for names in sequences {
                    let nodes = nodes_named(events, names)?.into_iter();
                    wanted.push(sequence_of_nodes(nodes.map(|node| node as u32)));
                }
                follows_any(nodes, wanted)
            }
            Filter::NotAll { filters } => format!("NOT {}", self.passes_all(events, filters)?),
            Filter::ValuePair {
                key,
                first,
                then,
                relation,
            } => {
                self.notation_of(key)?;
                let values = self.values(events, key)?;
                let operator = match relation {
                    ValueRelation::Same => "=",
                    ValueRelation::Different => "<>",
                };
                self.has_pair(
                    events,
                    first,
                    then,
                    &format!("{values}[i] {operator} {values}[j]"),
                )?
            }
            Filter::TimeBetween {
                first,
                then,
                min_seconds,
                max_seconds,
            } => is_within(
                &self.time_between(events, first, then)?,
                microseconds(min_seconds),
                microseconds(max_seconds),
            ),
            &Filter::EventInPeriod { since, until } => {
                format!(
                    "any_match({}, instant -> {})",
                    events.starts,
                    is_in_period("instant", TimeRange { since, until })
                )
            }
            Filter::AfterReshaping { steps, filter } => {
                let reshaped = self.reshaped(events, &Filters(steps.clone()))?;
                let passes = self.passes_all(&reshaped, std::slice::from_ref(filter))?;
                format!("cardinality({}) > 0 AND {passes}", reshaped.nodes)
            }
            Filter::Model { .. } | Filter::Conformance { .. } | Filter::KnownCases { .. } => {
                return Err(ServerError::NeedsLocalCases("checking against a model"));
            }
            Filter::Drop { .. }
            | Filter::Between { .. }
            | Filter::TrimToPeriod { .. }
            | Filter::Only { .. }
            | Filter::Perspective { .. }
            | Filter::JoinRepeats
            | Filter::OfObjects { .. }
            | Filter::Rename { .. }
            | Filter::WorkingTime { .. }
            | Filter::TimeZone { .. }
            | Filter::Off { .. } => return Ok(None),
        }))
    }

    /// Fails for numbers that a file's reader would rewrite, since the server would see other ones.
    fn notation_of(&self, key: &str) -> Result<ValueNotation, ServerError> {
        match self.log.notation_of(key, self.job)? {
            ValueNotation::FormattedNumbers => Err(ServerError::NeedsLocalCases(
                "a filter on numbers with a decimal comma, a currency or thousands",
            )),
            notation => Ok(notation),
        }
    }

    /// Returns whether a value of the attribute is one that the user has typed.
    pub(super) fn equals_any(
        &self,
        key: &str,
        value: &str,
        wanted: &BTreeSet<String>,
    ) -> Result<String, ServerError> {
        let is_same_text = is_among(value, wanted.iter().map(|wanted| text(wanted)));
        let is_too_long = |typed: &&String| {
            typed
                .parse()
                .is_ok_and(|whole: i128| whole.unsigned_abs() > MAX_EXACT_WHOLE)
        };
        let typed_numbers = wanted.iter().filter(|typed| !is_too_long(typed));
        let numbers = typed_numbers.filter_map(|typed| typed.replace(',', ".").parse::<f64>().ok());
        let numbers = Vec::from_iter(numbers.filter(|number| !number.is_nan()).map(double));
        let may_be_number =
            |typed: &String| typed.contains(|character: char| character.is_ascii_digit());
        if !wanted.iter().any(may_be_number) || self.notation_of(key)? == ValueNotation::Text {
            return Ok(is_same_text);
        }
        Ok(format!(
            "({is_same_text} OR {})",
            is_among(&number_of(value), numbers)
        ))
    }

    fn case_is_in_period(
        &mut self,
        events: &CaseEvents,
        mode: PeriodMode,
        period: TimeRange,
    ) -> String {
        let (start, end) = (self.case_start(events), self.case_end(events));
        let (after_since, before_until) = match mode {
            PeriodMode::Started => (&start, &start),
            PeriodMode::Completed => (&end, &end),
            PeriodMode::Contained => (&start, &end),
            PeriodMode::Intersecting => (&end, &start),
        };
        all([
            is_in_period(
                after_since,
                TimeRange {
                    until: None,
                    ..period
                },
            ),
            is_in_period(
                before_until,
                TimeRange {
                    since: None,
                    ..period
                },
            ),
        ])
    }

    fn follows(
        &mut self,
        events: &CaseEvents,
        first: &str,
        then: &str,
        how: FollowsMode,
        max_wait: Option<String>,
    ) -> Result<String, ServerError> {
        let edge = edge_number(events.node_named(first)?, events.node_named(then)?);
        Ok(match (how, max_wait) {
            (FollowsMode::Directly, None) => {
                format!("contains({}, {edge})", self.inner_edges(events))
            }
            (FollowsMode::Directly, Some(max_wait)) => format!(
                "contains(zip_with({}, {}, (edge, wait) -> edge = {edge} AND wait <= {max_wait}), true)",
                self.inner_edges(events),
                self.waits(events)
            ),
            (_, None) => format!("{} IS NOT NULL", self.stretch(events, first, then)?.then),
            (_, Some(max_wait)) => {
                let wait = self.wait_between(events, "i", "j");
                self.has_pair(events, first, then, &format!("{wait} <= {max_wait}"))?
            }
        })
    }

    /// Returns whether a `first` at some position `i` and a `then` at a later `j` meet a condition.
    fn has_pair(
        &mut self,
        events: &CaseEvents,
        first: &str,
        then: &str,
        condition: &str,
    ) -> Result<String, ServerError> {
        let nodes = &events.nodes;
        let firsts = self.positions_where(
            events,
            &format!("{nodes}[i] = {}", events.node_named(first)?),
        );
        let thens = self.positions_where(
            events,
            &format!("{nodes}[i] = {}", events.node_named(then)?),
        );
        Ok(format!(
            "any_match({thens}, j -> any_match({firsts}, i -> i < j AND {condition}))"
        ))
    }

    /// Returns the time from the end of the first `first` to the start of the first `then` after it.
    pub(in crate::server) fn time_between(
        &mut self,
        events: &CaseEvents,
        first: &str,
        then: &str,
    ) -> Result<String, ServerError> {
        let StretchPositions { first, then } = self.stretch(events, first, then)?;
        let wait = self.wait_between(events, &first, &then);
        Ok(self.bind(wait))
    }

    fn wait_between(&mut self, events: &CaseEvents, earlier: &str, later: &str) -> String {
        let ends = self.clock_readings(events, &events.ends);
        let starts = self.clock_readings(events, &events.starts);
        duration(&format!("{ends}[{earlier}]"), &format!("{starts}[{later}]"))
    }

    fn takes_edge(
        &mut self,
        events: &CaseEvents,
        from: Option<&str>,
        to: Option<&str>,
        skipping: &BTreeSet<String>,
    ) -> Result<String, ServerError> {
        let from = from.map_or(Ok(NodeId::START.index()), |name| events.node_named(name))?;
        let to = to.map_or(Ok(NodeId::END.index()), |name| events.node_named(name))?;
        let is_skipped = is_among(
            "node",
            skipping
                .iter()
                .filter_map(|name| events.node_named(name).ok()),
        );
        let path = self.whole_path(&format!(
            "filter({}, node -> NOT {is_skipped})",
            events.nodes
        ));
        Ok(format!(
            "contains({}, {})",
            self.edges_along(&path),
            edge_number(from, to)
        ))
    }

    /// Up to some number, the variants are known and are written into the query.
    fn is_top_variant(&mut self, events: &CaseEvents, count: usize) -> Result<String, ServerError> {
        if count > MAX_LISTED_VARIANTS {
            let top = self
                .log
                .top_variants_sql(&events.history, count, self.job)?;
            return Ok(self.bind(format!(
                "{} IN (SELECT variant FROM ({top}))",
                variant_text(&events.nodes)
            )));
        }
        let variants = self.log.listed_variants_after(&events.history, self.job)?;
        let sequences = variants.into_iter().map(|variant| variant.activities);
        Ok(follows_any(&events.nodes, sequences.take(count)))
    }
}

fn follows_any(nodes: &str, sequences: impl IntoIterator<Item = Vec<ActivityId>>) -> String {
    let texts = sequences
        .into_iter()
        .map(|sequence| text(&text_of_sequence(&sequence)));
    is_among(&variant_text(nodes), texts)
}

fn nodes_named<'n>(
    events: &CaseEvents,
    names: impl IntoIterator<Item = &'n String>,
) -> Result<Vec<usize>, UnknownName> {
    names
        .into_iter()
        .map(|name| events.node_named(name))
        .collect()
}

pub(in crate::server) fn edge_number(from: usize, to: usize) -> u64 {
    from as u64 * NODE_BASE + to as u64
}

pub(super) fn is_in_period(time: &str, period: TimeRange) -> String {
    let last = period.until.map(|until| until.since_1970() - 1);
    is_within(time, period.since.map(|since| since.since_1970()), last)
}
