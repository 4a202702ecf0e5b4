//! Builds a query that has one row for each case.
//!
//! The table is grouped by case once. That gives each case an array of its sorted rows, from which
//! all else is computed in named steps. The server skips the steps that nothing uses.

use super::list;
use super::rows::{EventRows, EventSortKeys};
use crate::server::ServerLog;
use crate::support::job::Job;

/// The names of the two columns that every such query has.
pub(in crate::server) const CASE_ID: &str = "case_id";
pub(super) const SORTED_ROWS: &str = "sorted_rows";

pub(in crate::server) struct CaseQuery<'a> {
    pub(in crate::server) log: &'a ServerLog,
    /// Some filters need the answer to a smaller query first.
    pub(super) job: &'a Job,
    pub(super) sort_keys: EventSortKeys,
    /// The further fields of the sorted rows.
    fields: Vec<String>,
    aggregates: Vec<String>,
    row_conditions: Vec<String>,
    steps: Vec<QueryStep>,
}

enum QueryStep {
    /// Gives the value a column of its own.
    Bind(String),
    Keep(String),
    /// Repeats the case for each item of an array, and gives that a column.
    Repeat(String),
}

impl<'a> CaseQuery<'a> {
    pub(in crate::server) fn new(log: &'a ServerLog, job: &'a Job) -> Self {
        Self {
            log,
            job,
            sort_keys: log.rows.sort_keys(),
            fields: Vec::new(),
            aggregates: Vec::new(),
            row_conditions: Vec::new(),
            steps: Vec::new(),
        }
    }

    pub(super) fn rows(&self) -> &'a EventRows {
        &self.log.rows
    }

    /// Lets the server skip the rows of all other cases.
    pub(in crate::server) fn only_case(&mut self, id: &str) {
        let condition = format!("{} = {}", self.rows().case_id(), super::text(id));
        self.row_conditions.push(condition);
    }

    /// Adds a text of the table's rows to the sorted ones, and returns its position there. NULL
    /// becomes the empty text, since rows with a NULL can't be sorted.
    pub(super) fn field(&mut self, text: &str) -> usize {
        let index = index_or_push(&mut self.fields, format!("coalesce({text}, '')"));
        self.sort_keys.keys.len() + index + 1
    }

    /// Returns the name of an aggregate over all rows of the case, also those that make no instance.
    pub(in crate::server) fn aggregate(&mut self, aggregate: String) -> String {
        format!(
            "aggregate_{}",
            index_or_push(&mut self.aggregates, aggregate)
        )
    }

    /// Returns a name for a value, which is then computed once however often it is used.
    pub(in crate::server) fn bind(&mut self, value: String) -> String {
        let is_same = |step: &QueryStep| matches!(step, QueryStep::Bind(known) if *known == value);
        match self.steps.iter().position(is_same) {
            Some(index) => step_name(index),
            None => self.add_step(QueryStep::Bind(value)),
        }
    }

    pub(in crate::server) fn keep(&mut self, condition: String) {
        self.add_step(QueryStep::Keep(condition));
    }

    /// Returns the name of the item.
    pub(in crate::server) fn repeat_for_each(&mut self, array: String) -> String {
        self.add_step(QueryStep::Repeat(array))
    }

    fn add_step(&mut self, step: QueryStep) -> String {
        self.steps.push(step);
        step_name(self.steps.len() - 1)
    }

    /// Returns the query in brackets, to stand after a `FROM`.
    pub(in crate::server) fn finish(&self) -> String {
        let rows = self.rows();
        let fields = list(self.sort_keys.keys.iter().chain(&self.fields));
        let mut query = format!(
            "SELECT {} AS {CASE_ID}, array_sort(array_agg(ROW({fields}))) AS {SORTED_ROWS}",
            rows.case_id()
        );
        for (index, aggregate) in self.aggregates.iter().enumerate() {
            query += &format!(", {aggregate} AS aggregate_{index}");
        }
        let is_wanted = super::all(self.row_conditions.iter().cloned());
        query += &format!(" {} AND {is_wanted} GROUP BY 1", rows.source());

        // Each level of nesting takes long to plan, so values share one unless one needs another.
        let mut level: Vec<NamedValue<'_>> = Vec::new();
        for (index, step) in self.steps.iter().enumerate() {
            let name = step_name(index);
            match step {
                QueryStep::Bind(value) => {
                    if level.iter().any(|earlier| value.contains(&earlier.name)) {
                        query = with_values(query, &mut level);
                    }
                    level.push(NamedValue { name, value });
                }
                QueryStep::Keep(condition) => {
                    query = format!(
                        "SELECT * FROM ({}) WHERE {condition}",
                        with_values(query, &mut level)
                    );
                }
                QueryStep::Repeat(array) => {
                    let cases = with_values(query, &mut level);
                    query = format!(
                        "SELECT * FROM ({cases}) CROSS JOIN UNNEST({array}) AS items({name})"
                    );
                }
            }
        }
        format!("({})", with_values(query, &mut level))
    }
}

struct NamedValue<'a> {
    name: String,
    value: &'a str,
}

/// Adds the values as columns, and leaves `level` empty.
fn with_values(query: String, level: &mut Vec<NamedValue<'_>>) -> String {
    if level.is_empty() {
        return query;
    }
    let columns = level
        .drain(..)
        .map(|named| format!("{} AS {}", named.value, named.name));
    format!("SELECT *, {} FROM ({query})", list(columns))
}

/// No name is the beginning of another.
fn step_name(index: usize) -> String {
    format!("step_{index}_")
}

fn index_or_push(items: &mut Vec<String>, item: String) -> usize {
    if let Some(index) = items.iter().position(|known| *known == item) {
        return index;
    }
    items.push(item);
    items.len() - 1
}
