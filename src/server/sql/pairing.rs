//! Joins start and complete events into activity instances, by the rules of `log/lifecycle.rs`.
//!
//! One pass over a case's rows gives each a *mark*. A mark above 0 is the position of the row that
//! completes it.

use super::case_query::CaseQuery;
use super::events::CaseEvents;
use super::rows::transition_code::{ABORT, ABSENT, COMPLETE, RUNNING, START};

/// The row begins no instance.
const NO_INSTANCE: i64 = 0;
/// The row starts an instance that no row has completed so far.
const OPEN: i64 = -1;
/// The row completes an instance that no row has started.
const LONE_COMPLETE: i64 = -2;
/// The row has no transition, and so is an instance by itself.
const INSTANT: i64 = -3;
/// A lone complete event whose start comes after it has this, less the position of that start.
const STARTED_LATER: i64 = -10;

impl CaseQuery<'_> {
    /// `rows` has an instance for each row of the case.
    pub(super) fn paired(&mut self, rows: &CaseEvents, transitions: &str) -> CaseEvents {
        let instance_id = self
            .rows()
            .text_of_role(self.rows().roles.instance.as_ref());
        let instance_field = self.field(&instance_id);
        let instance_ids = self.column_of_rows(instance_field);
        let keys = self.bind(format!(
            "zip_with({}, {instance_ids}, (node, instance) -> CAST(node AS varchar) || ' ' || instance)",
            rows.nodes
        ));
        let marks = self.bind(format!(
            "reduce({}, CAST(ARRAY[] AS array(bigint)), (marks, j) -> {}, marks -> marks)",
            rows.first_rows,
            marks_with_next_row(rows, &keys, transitions)
        ));

        let kept = self.positions_where(rows, &format!("{marks}[i] <> {NO_INSTANCE}"));
        let completing = self.bind(format!(
            "transform({kept}, i -> IF({marks}[i] > 0, {marks}[i], i))"
        ));
        let first_rows = self.bind(format!(
            "transform({kept}, i -> IF({marks}[i] < {STARTED_LATER}, {STARTED_LATER} - {marks}[i], i))"
        ));
        let CaseEvents {
            nodes,
            starts,
            ends,
            ..
        } = rows;
        CaseEvents {
            nodes: self.bind(format!("transform({kept}, i -> {nodes}[i])")),
            starts: self.bind(format!(
                "zip_with({kept}, {completing}, (i, j) -> coalesce({starts}[i], {starts}[j]))"
            )),
            ends: self.bind(format!(
                "zip_with({kept}, {completing}, (i, j) -> coalesce({ends}[j], {ends}[i]))"
            )),
            first_rows,
            completing_rows: Some(completing),
            ..rows.clone()
        }
    }
}

/// Returns the marks up to the row `j`, given the `marks` of those before it.
fn marks_with_next_row(rows: &CaseEvents, keys: &str, transitions: &str) -> String {
    let CaseEvents {
        first_rows: positions,
        starts,
        ..
    } = rows;
    let earlier = |condition: &str| {
        format!("filter(slice({positions}, 1, j - 1), i -> {keys}[i] = {keys}[j] AND {condition})")
    };
    let oldest_open = format!("element_at({}, 1)", earlier(&format!("marks[i] = {OPEN}")));
    let simultaneous =
        format!("marks[i] = {LONE_COMPLETE} AND coalesce({starts}[i] = {starts}[j], false)");
    let lone_complete = format!("element_at({}, -1)", earlier(&simultaneous));
    let later = format!(
        "filter(slice({positions}, j + 1, cardinality({positions})), i -> {keys}[i] = {keys}[j] AND {transitions}[i] <= {ABORT})"
    );
    let is_completed_next =
        format!("coalesce({transitions}[element_at({later}, 1)] >= {COMPLETE}, false)");

    let with_new = |mark: i64| format!("concat(marks, ARRAY[BIGINT '{mark}'])");
    let with_changed = |row: &str, mark: &str| {
        format!(
            "concat(slice(marks, 1, {row} - 1), ARRAY[{mark}], slice(marks, {row} + 1, j), ARRAY[BIGINT '{NO_INSTANCE}'])"
        )
    };
    let transition = format!("{transitions}[j]");
    let starts_instance = format!("{transition} IN ({START}, {RUNNING})");
    let cases = [
        format!("{transition} = {ABSENT} THEN {}", with_new(INSTANT)),
        format!(
            "{transition} = {RUNNING} AND {oldest_open} IS NOT NULL THEN {}",
            with_new(NO_INSTANCE)
        ),
        format!(
            "{starts_instance} AND {lone_complete} IS NOT NULL AND NOT {is_completed_next} THEN {}",
            with_changed(&lone_complete, &format!("{STARTED_LATER} - j"))
        ),
        format!("{starts_instance} THEN {}", with_new(OPEN)),
        format!(
            "{transition} IN ({COMPLETE}, {ABORT}) AND {oldest_open} IS NOT NULL THEN {}",
            with_changed(&oldest_open, "j")
        ),
        format!("{transition} = {COMPLETE} THEN {}", with_new(LONE_COMPLETE)),
    ];
    format!(
        "CASE WHEN {} ELSE {} END",
        cases.join(" WHEN "),
        with_new(NO_INSTANCE)
    )
}
