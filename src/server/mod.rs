//! A log that stays in a table on a Trino server, which does all the work that needs its events.
//!
//! | Part | Job |
//! |---|---|
//! | [`address`], [`login`] | Which server, and as whom |
//! | [`client`], [`connection`], [`cache`] | The protocol; sharing, cancelling and caching queries |
//! | [`opening`] | Gives the columns their roles, and finds the activities |
//! | [`sql`] | Turns the table into one row for each case, and filters into conditions on it |
//! | [`queries`] | Counts, durations, variants and pages of rows, as plain data of a bounded size |
//!
//! `docs/servers.md` has the limits, and where the results can differ from those of a file.

mod address;
mod cache;
mod client;
mod connection;
mod error;
mod login;
mod opening;
#[cfg(test)]
mod protocol_tests;
pub(crate) mod queries;
mod sql;
#[cfg(test)]
pub(crate) mod testing;

use std::sync::Arc;

pub(crate) use self::address::{AddressError, ServerAddress, TableAddress, TableName};
pub(crate) use self::connection::Connection;
pub(crate) use self::error::ServerError;
pub(crate) use self::login::{AUTHORITY_VARIABLE, Login, PASSWORD_VARIABLE, Password};
pub(crate) use self::opening::{OpenedServerLog, ServerTable};
use self::sql::rows::EventRows;
use crate::filter::Filters;
use crate::formats::ImportOptions;
use crate::log::EventLog;

/// The filter controls list this many of the most frequent variants.
pub(crate) const MAX_LISTED_VARIANTS: usize = 1_000;

#[derive(Debug)]
pub(crate) struct ServerLog {
    connection: Arc<Connection>,
    rows: EventRows,
    /// The names and the span of the log, without any case or variant.
    pub(crate) outline: EventLog,
    pub(crate) case_count: u64,
    /// The options with every guess filled in.
    pub(crate) options: ImportOptions,
}

/// Says which cases a query is about, and how it sees them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ServerCases {
    pub(crate) filters: Filters,
    /// The cases that these other filters keep are left out.
    pub(crate) excluded: Option<Filters>,
}

impl ServerCases {
    pub(crate) fn kept_by(filters: &Filters) -> Self {
        Self {
            filters: filters.clone(),
            excluded: None,
        }
    }
}
