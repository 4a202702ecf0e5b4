//! One server, as all requests share it: a query runs once, and only while someone waits for it.

use std::fmt;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use serde::de::DeserializeOwned;

use super::cache::{QueryKey, QueryResult, ResultCache};
use super::client::{RawRow, RunningStatement, TrinoClient};
use super::{Login, ServerAddress, ServerError, TableName};
use crate::support::job::Job;

const POLL_INTERVAL: Duration = Duration::from_millis(25);
/// A request that supersedes another often needs the same query, as when a slider moves. So a query
/// is cancelled only once nobody has waited for it for this long.
const GRACE_PERIOD: Duration = Duration::from_millis(200);
const MAX_LISTED_TABLES: usize = 50_000;

pub(crate) struct Connection {
    client: TrinoClient,
    state: Mutex<ConnectionState>,
    query_finished: Condvar,
}

#[derive(Default)]
struct ConnectionState {
    cache: ResultCache,
    running: Vec<Arc<SharedQuery>>,
}

struct SharedQuery {
    key: QueryKey,
    job: Job,
    waiters: Mutex<QueryWaiters>,
}

struct QueryWaiters {
    last_seen: Instant,
    outcome: Option<Result<Arc<QueryResult>, ServerError>>,
}

/// The queries that a server is working on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ServerActivity {
    pub(crate) query_count: usize,
    /// Their mean progress, from 0 to 1.
    pub(crate) progress: f32,
}

impl Connection {
    /// Sends nothing yet.
    pub(crate) fn new(login: Login) -> Result<Arc<Self>, ServerError> {
        Ok(Arc::new(Self {
            client: TrinoClient::new(login)?,
            state: Mutex::default(),
            query_finished: Condvar::new(),
        }))
    }

    pub(crate) fn address(&self) -> &ServerAddress {
        &self.client.login.address
    }

    /// Fails unless the server can be reached, and lets the user in.
    pub(crate) fn check(self: &Arc<Self>, job: &Job) -> Result<(), ServerError> {
        self.result("SELECT 1", job).map(drop)
    }

    /// Returns the tables and views that the user may see, apart from the server's own.
    pub(crate) fn tables(self: &Arc<Self>, job: &Job) -> Result<Vec<TableName>, ServerError> {
        let sql = format!(
            "SELECT table_cat, table_schem, table_name FROM system.jdbc.tables \
             WHERE table_cat <> 'system' AND table_schem <> 'information_schema' \
             ORDER BY 1, 2, 3 LIMIT {MAX_LISTED_TABLES}"
        );
        self.rows(&sql, job)
    }

    pub(crate) fn activity(&self) -> Option<ServerActivity> {
        let running = &locked(&self.state).running;
        let progress: f32 = running.iter().map(|query| query.job.progress()).sum();
        (!running.is_empty()).then(|| ServerActivity {
            query_count: running.len(),
            progress: progress / running.len() as f32,
        })
    }

    /// Cancels all queries, and gives the server a moment to learn of it.
    pub(crate) fn cancel_all(&self, timeout: Duration) {
        let state = locked(&self.state);
        for query in &state.running {
            query.job.cancel();
        }
        drop(
            self.query_finished
                .wait_timeout_while(state, timeout, |state| !state.running.is_empty()),
        );
    }

    /// A struct's fields are the columns, in their order.
    pub(super) fn rows<T: DeserializeOwned>(
        self: &Arc<Self>,
        sql: &str,
        job: &Job,
    ) -> Result<Vec<T>, ServerError> {
        self.result(sql, job)?.rows.iter().map(parse_row).collect()
    }

    /// Takes a query that has exactly one row.
    pub(super) fn row<T: DeserializeOwned>(
        self: &Arc<Self>,
        sql: &str,
        job: &Job,
    ) -> Result<T, ServerError> {
        let row = self.rows(sql, job)?.pop();
        row.ok_or_else(|| ServerError::failed("the server has sent no row where one was expected"))
    }

    pub(super) fn is_cached(&self, sql: &str) -> bool {
        locked(&self.state).cache.get(QueryKey::of(sql)).is_some()
    }

    /// Stores rows that a larger query has found, as the result that `sql` would have.
    pub(super) fn remember(&self, sql: &str, rows: Vec<RawRow>) {
        let result = QueryResult {
            columns: Vec::new(),
            rows,
        };
        locked(&self.state)
            .cache
            .insert(QueryKey::of(sql), Arc::new(result));
    }

    /// Starts a query whose result may be of any size. It is neither shared nor cached.
    pub(super) fn stream<'a>(
        &'a self,
        sql: &str,
        job: &'a Job,
    ) -> Result<RunningStatement<'a>, ServerError> {
        self.client.select(sql, job)
    }

    pub(super) fn result(
        self: &Arc<Self>,
        sql: &str,
        job: &Job,
    ) -> Result<Arc<QueryResult>, ServerError> {
        job.check()?;
        let key = QueryKey::of(sql);
        let mut state = locked(&self.state);
        if let Some(result) = state.cache.get(key) {
            return Ok(result);
        }
        let is_same = |query: &&Arc<SharedQuery>| query.key == key && query.job.check().is_ok();
        let query = match state.running.iter().find(is_same) {
            Some(query) => Arc::clone(query),
            None => {
                let query = self.spawn(key, sql)?;
                state.running.push(Arc::clone(&query));
                query
            }
        };
        loop {
            let mut waiters = locked(&query.waiters);
            if let Some(outcome) = &waiters.outcome {
                return outcome.clone();
            }
            waiters.last_seen = Instant::now();
            drop(waiters);
            job.set_progress(query.job.progress());
            if job.check().is_err() {
                return Err(self.stop_waiting(state, &query));
            }
            state = self
                .query_finished
                .wait_timeout(state, POLL_INTERVAL)
                .unwrap_or_else(PoisonError::into_inner)
                .0;
        }
    }

    /// Cancels the query, unless someone else waits for it within the grace period.
    fn stop_waiting(
        &self,
        state: MutexGuard<'_, ConnectionState>,
        query: &SharedQuery,
    ) -> ServerError {
        let stopped_at = Instant::now();
        drop(state);
        thread::sleep(GRACE_PERIOD);
        // While this is locked, nobody can begin to wait.
        let _state = locked(&self.state);
        if locked(&query.waiters).last_seen <= stopped_at {
            query.job.cancel();
        }
        ServerError::Cancelled(crate::support::job::Cancelled)
    }

    fn spawn(self: &Arc<Self>, key: QueryKey, sql: &str) -> Result<Arc<SharedQuery>, ServerError> {
        let query = Arc::new(SharedQuery {
            key,
            job: Job::default(),
            waiters: Mutex::new(QueryWaiters {
                last_seen: Instant::now(),
                outcome: None,
            }),
        });
        let (connection, own_query, sql) = (Arc::clone(self), Arc::clone(&query), sql.to_owned());
        let started = thread::Builder::new().spawn(move || connection.run(&own_query, &sql));
        started.map_err(|error| ServerError::failed(format!("can't start a query: {error}")))?;
        Ok(query)
    }

    fn run(&self, query: &Arc<SharedQuery>, sql: &str) {
        let outcome = self.fetch(sql, &query.job).map(Arc::new);
        let mut state = locked(&self.state);
        state.running.retain(|other| !Arc::ptr_eq(other, query));
        if let Ok(result) = &outcome {
            state.cache.insert(query.key, Arc::clone(result));
        }
        locked(&query.waiters).outcome = Some(outcome);
        self.query_finished.notify_all();
    }

    fn fetch(&self, sql: &str, job: &Job) -> Result<QueryResult, ServerError> {
        let mut statement = self.client.select(sql, job)?;
        let mut rows = Vec::new();
        while let Some(next_rows) = statement.next_rows()? {
            rows.extend(next_rows);
        }
        let columns = std::mem::take(&mut statement.columns);
        Ok(QueryResult { columns, rows })
    }

    #[cfg(test)]
    pub(crate) fn execute_any(&self, sql: &str) {
        self.client.execute_any(sql);
    }
}

pub(super) fn parse_row<T: DeserializeOwned>(row: &RawRow) -> Result<T, ServerError> {
    serde_json::from_str(row.get()).map_err(|error| {
        ServerError::failed(format!(
            "the server has sent a row that was not expected ({error})"
        ))
    })
}

/// Ignores poisoning, since no change under these locks can panic halfway.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl fmt::Debug for Connection {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Connection").field(self.address()).finish()
    }
}
