//! The address of a server, and of a table on it: `trino://USER@HOST:PORT/CATALOG/SCHEMA/TABLE`.

use std::fmt;
use std::str::FromStr;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use serde::{Deserialize, Serialize};

use super::sql;
use crate::support::human::quoted;

const HTTPS_PREFIX: &str = "trino://";
const HTTP_PREFIX: &str = "trino+http://";
const SEPARATORS: &AsciiSet = &CONTROLS.add(b' ').add(b'%').add(b'/').add(b':').add(b'@');

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ServerAddress {
    pub(crate) is_encrypted: bool,
    pub(crate) user: String,
    /// An IPv6 address has its brackets.
    pub(crate) host: String,
    pub(crate) port: u16,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub(crate) struct TableName {
    pub(crate) catalog: String,
    pub(crate) schema: String,
    pub(crate) table: String,
}

/// A table on a server. Workspaces hold the address as text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(crate) struct TableAddress {
    pub(crate) server: ServerAddress,
    pub(crate) table: TableName,
}

/// The message never repeats a part of the address that could be a password.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct AddressError(String);

impl ServerAddress {
    /// `host_and_port` may lack the port, which is then that of HTTPS, or else Trino's usual one.
    pub(crate) fn new(
        user: &str,
        host_and_port: &str,
        is_encrypted: bool,
    ) -> Result<Self, AddressError> {
        if user.is_empty() || user.contains(char::is_control) {
            return Err(AddressError(
                "the address needs a user, as in ann@host".to_owned(),
            ));
        }
        let default_port = if is_encrypted { "443" } else { "8080" };
        let (host, port) = match host_and_port.rsplit_once(':') {
            Some((host, port)) if !port.ends_with(']') => (host, port),
            _ => (host_and_port, default_port),
        };
        let port = port.parse().ok().filter(|&port| port > 0);
        match port.filter(|_| is_host(host)) {
            Some(port) => Ok(Self {
                is_encrypted,
                user: user.to_owned(),
                host: host.to_ascii_lowercase(),
                port,
            }),
            None => Err(AddressError(
                "the server must be a host name, with or without a port, as in trino.example.com:8443".to_owned(),
            )),
        }
    }

    pub(crate) fn host_and_port(&self) -> String {
        format!("{}:{}", self.host, self.port)
    }

    pub(super) fn scheme(&self) -> &'static str {
        if self.is_encrypted { "https" } else { "http" }
    }
}

fn is_host(text: &str) -> bool {
    let in_brackets = text
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'));
    let is_in_name = |byte: u8| byte.is_ascii_alphanumeric() || b".-_".contains(&byte);
    match in_brackets {
        Some(address) => address.parse::<std::net::Ipv6Addr>().is_ok(),
        None => !text.is_empty() && text.bytes().all(is_in_name),
    }
}

impl TableName {
    pub(super) fn to_sql(&self) -> String {
        let parts = [&self.catalog, &self.schema, &self.table];
        parts.map(|part| sql::identifier(part)).join(".")
    }
}

impl fmt::Display for TableName {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}.{}.{}", self.catalog, self.schema, self.table)
    }
}

impl TableAddress {
    /// Says whether a word that stands in place of a file is meant as an address.
    pub(crate) fn is_meant_by(text: &str) -> bool {
        let scheme = text
            .split_once("://")
            .map(|(scheme, _)| scheme.to_ascii_lowercase());
        scheme.is_some_and(|scheme| scheme.contains("trino"))
    }
}

impl FromStr for TableAddress {
    type Err = AddressError;

    fn from_str(text: &str) -> Result<Self, AddressError> {
        let wrong_form = || {
            AddressError(format!(
                "an address has the form {HTTPS_PREFIX}USER@HOST:PORT/CATALOG/SCHEMA/TABLE, or {HTTP_PREFIX}… without encryption"
            ))
        };
        let over_https = text.strip_prefix(HTTPS_PREFIX);
        let rest = over_https
            .or(text.strip_prefix(HTTP_PREFIX))
            .ok_or_else(wrong_form)?;
        let [authority, catalog, schema, table] = Vec::from_iter(rest.split('/'))[..] else {
            return Err(wrong_form());
        };
        let (user, host_and_port) = authority.rsplit_once('@').unwrap_or(("", authority));
        if user.contains(':') {
            return Err(AddressError(format!(
                "an address must not hold a password; put that in {}",
                super::PASSWORD_VARIABLE
            )));
        }
        let server = ServerAddress::new(&decoded(user)?, host_and_port, over_https.is_some())?;
        if [catalog, schema, table].contains(&"") {
            return Err(wrong_form());
        }
        let table = TableName {
            catalog: decoded(catalog)?,
            schema: decoded(schema)?,
            table: decoded(table)?,
        };
        Ok(Self { server, table })
    }
}

fn decoded(part: &str) -> Result<String, AddressError> {
    let text = percent_decode_str(part).decode_utf8();
    let not_text = |_| AddressError(format!("{} in the address is not UTF-8", quoted(part)));
    text.map(String::from).map_err(not_text)
}

impl fmt::Display for TableAddress {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { server, table } = self;
        let prefix = if server.is_encrypted {
            HTTPS_PREFIX
        } else {
            HTTP_PREFIX
        };
        let [user, catalog, schema, table] =
            [&server.user, &table.catalog, &table.schema, &table.table]
                .map(|part| utf8_percent_encode(part, SEPARATORS));
        write!(
            out,
            "{prefix}{user}@{}/{catalog}/{schema}/{table}",
            server.host_and_port()
        )
    }
}

impl From<TableAddress> for String {
    fn from(address: TableAddress) -> Self {
        address.to_string()
    }
}

impl TryFrom<String> for TableAddress {
    type Error = AddressError;

    fn try_from(text: String) -> Result<Self, AddressError> {
        text.parse()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_with_any_names_reads_back_as_it_was_written() {
        let address: TableAddress = "trino://ann@x.org@[::1]/hive/a%2Fb/100%25 \"é\""
            .parse()
            .unwrap();
        assert_eq!(address.server.user, "ann@x.org");
        assert_eq!(address.server.host_and_port(), "[::1]:443");
        assert_eq!(address.table.to_sql(), r#""hive"."a/b"."100% ""é""""#);
        assert_eq!(address.to_string().parse(), Ok(address));
    }

    #[test]
    fn a_wrong_address_is_refused_without_repeating_a_password() {
        for text in [
            "trino://ann:secret@host/a/b/c",
            "trino://ann:sec/ret@host/a/b",
            "trino://ann:secret/a/b/c",
            "trino+ftp://ann:secret@host/a/b/c",
            "trino://host/a/b/c",
            "trino://ann@host:0/a/b/c",
            "trino://ann@host#other/a/b/c",
            "trino://ann@host/a//c",
        ] {
            let error = text.parse::<TableAddress>().unwrap_err().to_string();
            assert!(!error.contains("sec"), "{text}: {error}");
        }
    }
}
