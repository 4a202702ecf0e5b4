//! The rows of a table as events: their case, activity, times and place in the order of their case.

use std::collections::BTreeMap;

use super::columns::{ServerColumn, number_of};
use super::{constant, is_among, list, text};
use crate::filter::UnknownName;
use crate::log::transition::LifecycleTransition;
use crate::log::{AttributeRoles, Lifecycle, Time, TimeSpan};
use crate::server::TableName;

/// Stands in for a missing time where NULL can't, and sorts first.
pub(super) const NO_TIME: i64 = -(1 << 62);
/// The column with the time that an event is sorted by, if it may have none of its own.
const SORT_TIME: &str = "plumbline_sort_time";
const CHANGED_TABLE: &str =
    "'the table has got a new activity or transition since it was opened; open it again'";

/// A table, and the roles of its columns.
#[derive(Clone, Debug)]
pub(in crate::server) struct EventRows {
    pub(in crate::server) table: TableName,
    pub(in crate::server) columns: Vec<ServerColumn>,
    /// The lifecycle is never [`Lifecycle::Auto`] once the log is open.
    pub(in crate::server) roles: AttributeRoles,
    /// The keys of the columns that hold only times, and so are no attributes.
    pub(in crate::server) time_keys: Vec<String>,
    /// Both are SQL for the microseconds since 1970.
    pub(in crate::server) start: Option<String>,
    pub(in crate::server) end: Option<String>,
    /// Times within these spans are placeholders, and count as missing.
    pub(in crate::server) placeholders: Vec<TimeSpan>,
    pub(in crate::server) has_untimed_events: bool,
    /// This has the node of each activity, and 0 for one whose events make no instance.
    pub(in crate::server) nodes: BTreeMap<String, usize>,
    pub(in crate::server) transitions: Vec<String>,
}

/// The kinds of transition as numbers. Of events that tie in all else, a lower one comes first.
pub(super) mod transition_code {
    pub(in crate::server::sql) const START: u8 = 0;
    pub(in crate::server::sql) const RUNNING: u8 = 1;
    pub(in crate::server::sql) const COMPLETE: u8 = 2;
    pub(in crate::server::sql) const ABORT: u8 = 3;
    pub(in crate::server::sql) const ABSENT: u8 = 4;
    pub(in crate::server::sql) const OTHER: u8 = 5;
}

impl EventRows {
    pub(in crate::server) fn column(&self, key: &str) -> Result<&ServerColumn, UnknownName> {
        let known = self.columns.iter().map(|column| column.key.as_str());
        let column = self.columns.iter().find(|column| column.key == key);
        column.ok_or_else(|| UnknownName::new("attribute", key, known))
    }

    /// Returns the keys of all attributes, in the order of the columns.
    pub(in crate::server) fn attribute_keys(&self) -> Vec<&str> {
        let keys = self.columns.iter().map(|column| &column.key);
        let joined_id = (!self.roles.case_parts.is_empty()).then_some(&self.roles.case);
        let attributes = keys
            .filter(|key| !self.time_keys.contains(key))
            .chain(joined_id);
        attributes.map(String::as_str).collect()
    }

    /// Says whether the attribute holds case ids or activities, which are never numbers.
    pub(in crate::server) fn holds_names(&self, key: &str) -> bool {
        let mut name_keys = self.roles.case_keys().iter().chain(&self.roles.activity);
        key == self.roles.case || name_keys.any(|other| other == key)
    }

    /// Returns an attribute's value in a row, or NULL.
    pub(in crate::server) fn value(&self, key: &str) -> Result<String, UnknownName> {
        let keys = self.attribute_keys();
        if !keys.contains(&key) {
            return Err(UnknownName::new("attribute", key, keys.into_iter()));
        }
        if key == self.roles.case {
            return Ok(self.case_id());
        }
        let column = self.column(key)?;
        Ok(if self.holds_names(key) {
            column.name()
        } else {
            column.text()
        })
    }

    /// A part of an id that has a `+` or a quote of its own is put in quotes, as in a file.
    pub(in crate::server) fn case_id(&self) -> String {
        let quoted =
            r#"IF(regexp_like(part, '[+"]'), '"' || replace(part, '"', '""') || '"', part)"#;
        self.joined_names(self.roles.case_keys(), quoted)
    }

    /// Returns the activity's name without its transition.
    pub(in crate::server) fn plain_activity(&self) -> String {
        self.joined_names(&self.roles.activity, "part")
    }

    fn joined_names(&self, keys: &[String], spelling_of_part: &str) -> String {
        let columns = keys.iter().filter_map(|key| self.column(key).ok());
        let parts = Vec::from_iter(columns.map(ServerColumn::name));
        if let [only] = &parts[..] {
            return only.clone();
        }
        let parts = list(parts);
        format!(
            "IF(coalesce({parts}) IS NOT NULL, array_join(transform(ARRAY[{parts}], part -> {spelling_of_part}), '+', ''))"
        )
    }

    /// Returns the text of the column with an optional role, or NULL.
    pub(in crate::server) fn text_of_role(&self, key: Option<&String>) -> String {
        let column = key.and_then(|key| self.column(key).ok());
        column.map_or_else(|| "CAST(NULL AS varchar)".to_owned(), ServerColumn::text)
    }

    pub(in crate::server) fn transition(&self) -> String {
        self.text_of_role(self.roles.transition.as_ref())
    }

    fn activity(&self) -> String {
        match self.roles.lifecycle {
            Lifecycle::Split => format!(
                "({} || coalesce('+' || {}, ''))",
                self.plain_activity(),
                self.transition()
            ),
            _ => self.plain_activity(),
        }
    }

    /// Returns the `FROM` and the `WHERE` of the rows that have a case and an activity.
    pub(in crate::server) fn source(&self) -> String {
        let (case_id, activity) = (self.case_id(), self.plain_activity());
        let table = self.table.to_sql();
        let rows = format!("FROM {table} WHERE {case_id} IS NOT NULL AND {activity} IS NOT NULL");
        if !self.orders_untimed_by_tie_break() {
            return rows;
        }
        format!(
            "FROM (SELECT *, last_value(nullif({}, {NO_TIME})) IGNORE NULLS \
             OVER (PARTITION BY {case_id} ORDER BY {}) AS {SORT_TIME} {rows}) WHERE true",
            self.start_time(),
            list(self.tie_break_keys())
        )
    }

    /// In a file, an event with no time stays after the row before it. Here only a tie-breaker can
    /// say which that is.
    pub(in crate::server) fn orders_untimed_by_tie_break(&self) -> bool {
        self.has_untimed_events && self.roles.tie_break.is_some()
    }

    /// Numbers come first, then other values as text, and then events without a value.
    fn tie_break_keys(&self) -> [String; 2] {
        let value = self.text_of_role(self.roles.tie_break.as_ref());
        [
            format!("coalesce({}, infinity())", number_of(&value)),
            format!("coalesce('0' || {value}, '1')"),
        ]
    }

    /// Returns whether a row makes an activity instance. In a pair, both of its rows do.
    pub(in crate::server) fn makes_instance(&self) -> String {
        let mut left_out = self.transitions.clone();
        left_out.retain(|word| !makes_instance(self.roles.lifecycle, word));
        let is_left_out = is_among(&self.transition(), left_out.iter().map(|word| text(word)));
        format!("NOT coalesce({is_left_out}, false)")
    }

    /// Returns the start of a row. One with only an end is an instant.
    pub(super) fn start_time(&self) -> String {
        self.first_time_of([&self.start, &self.end])
    }

    pub(super) fn end_time(&self) -> String {
        self.first_time_of([&self.end, &self.start])
    }

    fn first_time_of(&self, columns: [&Option<String>; 2]) -> String {
        let times = columns
            .into_iter()
            .flatten()
            .map(|time| self.without_placeholders(time));
        match list(times).as_str() {
            "" => format!("BIGINT '{NO_TIME}'"),
            times => format!("coalesce({times}, {NO_TIME})"),
        }
    }

    fn without_placeholders(&self, time: &str) -> String {
        if self.placeholders.is_empty() {
            return time.to_owned();
        }
        let is_outside = |span: &TimeSpan| {
            // This time stands for all of the calendar's last days.
            let end = if span.end >= Time::NEVER {
                i64::MAX
            } else {
                span.end.since_1970()
            };
            format!("{time} NOT BETWEEN {} AND {end}", span.start.since_1970())
        };
        format!(
            "IF({}, {time})",
            super::all(self.placeholders.iter().map(is_outside))
        )
    }

    pub(super) fn has_own_ends(&self) -> bool {
        self.start.is_some() && self.end.is_some()
    }

    pub(super) fn reads_transitions(&self) -> bool {
        self.roles.transition.is_some()
            && matches!(self.roles.lifecycle, Lifecycle::Pair | Lifecycle::Complete)
    }

    /// Returns what the events of a case are sorted by. None of it is ever NULL.
    pub(in crate::server) fn sort_keys(&self) -> EventSortKeys {
        let mut keys = vec![self.start_time()];
        if self.roles.tie_break.is_some() {
            keys.extend(self.tie_break_keys());
        }
        let nodes = constant(&self.nodes, "map(varchar, bigint)");
        keys.push(format!(
            "coalesce(element_at({nodes}, {}), fail({CHANGED_TABLE}))",
            self.activity()
        ));
        let node_field = keys.len();
        if self.reads_transitions() {
            keys.push(self.transition_code());
        }
        let transition_field = keys.len();
        let mut start_field = 1;
        if self.orders_untimed_by_tie_break() {
            keys[0] = format!(
                "coalesce(nullif({}, {NO_TIME}), {SORT_TIME}, {NO_TIME})",
                keys[0]
            );
            keys.push(self.start_time());
            start_field = keys.len();
        }
        let mut end_field = start_field;
        if self.has_own_ends() {
            keys.push(self.end_time());
            end_field = keys.len();
        }
        EventSortKeys {
            keys,
            node_field,
            transition_field,
            start_field,
            end_field,
        }
    }

    fn transition_code(&self) -> String {
        let mut codes = BTreeMap::from([("", transition_code::ABSENT)]);
        for word in &self.transitions {
            let code = match LifecycleTransition::parse(word) {
                LifecycleTransition::Start => transition_code::START,
                LifecycleTransition::Running => transition_code::RUNNING,
                LifecycleTransition::Complete => transition_code::COMPLETE,
                LifecycleTransition::Abort => transition_code::ABORT,
                LifecycleTransition::Absent => transition_code::ABSENT,
                LifecycleTransition::Other | LifecycleTransition::Unknown => transition_code::OTHER,
            };
            codes.insert(word, code);
        }
        let codes = constant(&codes, "map(varchar, bigint)");
        format!(
            "coalesce(element_at({codes}, coalesce({}, '')), fail({CHANGED_TABLE}))",
            self.transition()
        )
    }
}

/// The fields are positions among the keys, from 1.
pub(in crate::server) struct EventSortKeys {
    pub(in crate::server) keys: Vec<String>,
    pub(super) node_field: usize,
    pub(super) transition_field: usize,
    pub(super) start_field: usize,
    pub(super) end_field: usize,
}

/// Says whether an event with this transition can begin an activity instance.
pub(in crate::server) fn makes_instance(mode: Lifecycle, transition: &str) -> bool {
    let meaning = LifecycleTransition::parse(transition);
    let is_whole = matches!(
        meaning,
        LifecycleTransition::Absent | LifecycleTransition::Complete
    );
    match mode {
        Lifecycle::Complete => is_whole,
        Lifecycle::Pair => is_whole || meaning.starts_instance(),
        Lifecycle::Auto | Lifecycle::Events | Lifecycle::Split => true,
    }
}
