//! Trino's client protocol: post a statement, and follow each `nextUri` until there is none.
//!
//! Every request goes to the server that the user has named. No redirect, proxy or link leads
//! anywhere else.

use std::time::{Duration, Instant};

use base64::Engine;
use serde::Deserialize;
use serde_json::value::RawValue;
use ureq::http::{Method, Request, Response, StatusCode, Uri, header};
use ureq::{Agent, Body};

use super::{AUTHORITY_VARIABLE, Login, ServerAddress, ServerError};
use crate::support::human::{printable, shortened};
use crate::support::job::Job;

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
/// A server answers within seconds, even if only to say that the query is still running.
const REQUEST_TIMEOUT: Duration = Duration::from_secs(60);
const CANCEL_TIMEOUT: Duration = Duration::from_secs(3);
/// A busy gateway is asked again at this interval, as the protocol says, and for this long.
const RETRY_INTERVAL: Duration = Duration::from_millis(100);
const MAX_BUSY_TIME: Duration = Duration::from_secs(if cfg!(test) { 2 } else { 60 });
/// Asking for a page again is harmless, so a broken connection gets this many more tries.
const MAX_RECONNECTS: u32 = 5;
const MAX_PAGE_BYTES: u64 = 256 << 20;
const MAX_MESSAGE_CHARS: usize = 300;

pub(super) struct TrinoClient {
    agent: Agent,
    pub(super) login: Login,
}

/// A statement that the server is working on. Dropping it before its end cancels it there.
pub(super) struct RunningStatement<'a> {
    client: &'a TrinoClient,
    job: &'a Job,
    next_uri: Option<String>,
    /// The rows that came with the answer to the statement itself.
    first_rows: Option<Vec<RawRow>>,
    pub(super) columns: Vec<ResultColumn>,
}

/// One row, as a JSON array.
pub(super) type RawRow = Box<RawValue>;

#[derive(Clone, Debug, Deserialize)]
pub(super) struct ResultColumn {
    pub(super) name: String,
    #[serde(rename = "type")]
    pub(super) type_name: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct ResultPage {
    /// Only this field tells Trino's answer from any other JSON object.
    #[serde(rename = "id")]
    _query_id: String,
    next_uri: Option<String>,
    columns: Option<Vec<ResultColumn>>,
    data: Option<Vec<RawRow>>,
    stats: Option<QueryProgress>,
    error: Option<QueryFailure>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct QueryProgress {
    #[serde(default)]
    total_splits: u64,
    #[serde(default)]
    completed_splits: u64,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct QueryFailure {
    message: Option<String>,
    #[serde(default)]
    error_name: String,
}

/// The outcome of one try.
enum HttpAttempt {
    Page(ResultPage),
    Busy { wait: Duration },
    Broken(ureq::Error),
}

impl TrinoClient {
    pub(super) fn new(login: Login) -> Result<Self, ServerError> {
        let config = Agent::config_builder()
            .tls_config(login.tls_config()?)
            .proxy(None)
            .max_redirects(0)
            .http_status_as_error(false)
            .timeout_connect(Some(CONNECT_TIMEOUT))
            .timeout_global(Some(REQUEST_TIMEOUT))
            .user_agent(concat!("plumbline/", env!("CARGO_PKG_VERSION")));
        Ok(Self {
            agent: config.build().into(),
            login,
        })
    }

    /// This is the only way to the server, and takes nothing but a query.
    pub(super) fn select<'a>(
        &'a self,
        sql: &str,
        job: &'a Job,
    ) -> Result<RunningStatement<'a>, ServerError> {
        if !sql.starts_with("SELECT ") {
            return Err(ServerError::failed("only SELECT statements are sent"));
        }
        self.start(sql, job)
    }

    /// Tests make their own tables.
    #[cfg(test)]
    pub(super) fn execute_any(&self, sql: &str) {
        let job = Job::default();
        let mut statement = self.start(sql, &job).unwrap();
        while statement.next_rows().unwrap().is_some() {}
    }

    fn start<'a>(&'a self, sql: &str, job: &'a Job) -> Result<RunningStatement<'a>, ServerError> {
        let uri = format!(
            "{}://{}/v1/statement",
            self.address().scheme(),
            self.server()
        );
        let page = self.fetch_page(&Method::POST, &uri, sql, job)?;
        let mut statement = RunningStatement {
            client: self,
            job,
            next_uri: None,
            first_rows: None,
            columns: Vec::new(),
        };
        statement.first_rows = Some(statement.take_page(page)?);
        Ok(statement)
    }

    fn address(&self) -> &ServerAddress {
        &self.login.address
    }

    fn server(&self) -> String {
        self.address().host_and_port()
    }

    fn fetch_page(
        &self,
        method: &Method,
        uri: &str,
        body: &str,
        job: &Job,
    ) -> Result<ResultPage, ServerError> {
        let began = Instant::now();
        let mut reconnects = 0;
        loop {
            job.check()?;
            let wait = match self.attempt(method, uri, body)? {
                HttpAttempt::Page(page) => return Ok(page),
                HttpAttempt::Busy { wait } if began.elapsed() + wait < MAX_BUSY_TIME => wait,
                HttpAttempt::Busy { .. } => {
                    return Err(ServerError::failed(format!(
                        "{} is busy or not available",
                        self.server()
                    )));
                }
                // A statement that is posted twice would also run twice.
                HttpAttempt::Broken(error) if method != Method::GET => {
                    return Err(self.connection_error("can't connect to", error));
                }
                HttpAttempt::Broken(error)
                    if reconnects == MAX_RECONNECTS || began.elapsed() > REQUEST_TIMEOUT =>
                {
                    return Err(self.connection_error("lost the connection to", error));
                }
                HttpAttempt::Broken(_) => {
                    reconnects += 1;
                    reconnects * RETRY_INTERVAL
                }
            };
            let resumes = Instant::now() + wait;
            while Instant::now() < resumes && job.check().is_ok() {
                std::thread::sleep(RETRY_INTERVAL.min(wait));
            }
        }
    }

    fn attempt(&self, method: &Method, uri: &str, body: &str) -> Result<HttpAttempt, ServerError> {
        let mut response = match self.send(method, uri, body, REQUEST_TIMEOUT) {
            Ok(response) => response,
            Err(error) => return Ok(HttpAttempt::Broken(error)),
        };
        match response.status().as_u16() {
            200 => {}
            429 | 502..=504 => {
                let wait = retry_after(&response)
                    .unwrap_or_default()
                    .max(RETRY_INTERVAL);
                return Ok(HttpAttempt::Busy { wait });
            }
            _ => return Err(self.status_error(response)),
        }
        let bytes = match response
            .body_mut()
            .with_config()
            .limit(MAX_PAGE_BYTES)
            .read_to_vec()
        {
            Ok(bytes) => bytes,
            Err(error) => return Ok(HttpAttempt::Broken(error)),
        };
        let not_trino =
            |_| ServerError::failed(format!("{} does not answer as Trino does", self.server()));
        serde_json::from_slice(&bytes)
            .map(HttpAttempt::Page)
            .map_err(not_trino)
    }

    fn send(
        &self,
        method: &Method,
        uri: &str,
        body: &str,
        timeout: Duration,
    ) -> Result<Response<Body>, ureq::Error> {
        let user = &self.address().user;
        let mut request = Request::builder()
            .method(method)
            .uri(uri)
            .header("X-Trino-Source", "plumbline")
            .header("X-Trino-Time-Zone", "UTC")
            // Without this, times come with only three decimals.
            .header("X-Trino-Client-Capabilities", "PARAMETRIC_DATETIME");
        request = match self.login.password_to_send() {
            Some(password) => {
                let encoded =
                    base64::engine::general_purpose::STANDARD.encode(format!("{user}:{password}"));
                request.header(header::AUTHORIZATION, format!("Basic {encoded}"))
            }
            None => request.header("X-Trino-User", user),
        };
        if method == Method::POST {
            let request = request.header(header::CONTENT_TYPE, "text/plain; charset=utf-8");
            return self.agent.run(request.body(body)?);
        }
        let request = self.agent.configure_request(request.body(())?);
        self.agent
            .run(request.timeout_global(Some(timeout)).build())
    }

    fn status_error(&self, mut response: Response<Body>) -> ServerError {
        let server = self.server();
        let status = response.status();
        let is_refused = matches!(status, StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN);
        if is_refused && !self.address().is_encrypted {
            return ServerError::with_help(
                format!(
                    "{server} lets nobody in without a password, and none is sent over plain HTTP"
                ),
                "connect over HTTPS, with trino:// in place of trino+http://",
            );
        }
        if status == StatusCode::UNAUTHORIZED && self.login.password_to_send().is_none() {
            return ServerError::NeedsPassword { server };
        }
        if is_refused {
            return ServerError::failed(format!("{server} has refused this user or password"));
        }
        if status.is_redirection() {
            return ServerError::with_help(
                format!("{server} redirects to another address, which is not followed"),
                "name the server that it redirects to",
            );
        }
        // A web page would be no message, and an echo of the request could hold the password.
        let is_plain = response.body().mime_type() == Some("text/plain")
            && self.login.password_to_send().is_none();
        let text = response
            .body_mut()
            .read_to_string()
            .ok()
            .filter(|_| is_plain);
        let detail = text
            .map(|text| format!(": {}", as_message(&text)))
            .unwrap_or_default();
        ServerError::failed(format!("{server} has answered with HTTP {status}{detail}"))
    }

    fn connection_error(&self, action: &str, error: ureq::Error) -> ServerError {
        let server = self.server();
        let error = error.into_io();
        let tls_error = error
            .get_ref()
            .and_then(|inner| inner.downcast_ref::<rustls::Error>());
        match tls_error {
            Some(rustls::Error::InvalidCertificate(cause)) => ServerError::with_help(
                format!("the certificate of {server} is not trusted ({cause})"),
                &format!(
                    "if your company has its own authority, name its PEM file in {AUTHORITY_VARIABLE}"
                ),
            ),
            Some(rustls::Error::InvalidMessage(_)) => ServerError::with_help(
                format!("{server} does not answer over HTTPS, and may take only plain HTTP"),
                "for a server without encryption, write trino+http://",
            ),
            _ => ServerError::failed(format!("{action} {server}: {error}")),
        }
    }

    /// Says whether a link has the scheme, the host and the port that the user has named.
    fn is_on_named_server(&self, link: &str) -> bool {
        let address = self.address();
        let default_port = if address.is_encrypted { 443 } else { 80 };
        link.parse().is_ok_and(|uri: Uri| {
            uri.scheme_str() == Some(address.scheme())
                && uri
                    .authority()
                    .is_some_and(|own| !own.as_str().contains('@'))
                && uri
                    .host()
                    .is_some_and(|host| host.eq_ignore_ascii_case(&address.host))
                && uri.port_u16().unwrap_or(default_port) == address.port
        })
    }
}

fn retry_after(response: &Response<Body>) -> Option<Duration> {
    let seconds: u32 = response
        .headers()
        .get(header::RETRY_AFTER)?
        .to_str()
        .ok()?
        .parse()
        .ok()?;
    Some(Duration::from_secs(seconds.into()))
}

fn as_message(text: &str) -> String {
    shortened(&printable(text.trim()), MAX_MESSAGE_CHARS)
}

impl RunningStatement<'_> {
    /// Returns the next rows, which may be none yet, or `None` after the last.
    pub(super) fn next_rows(&mut self) -> Result<Option<Vec<RawRow>>, ServerError> {
        if let Some(rows) = self.first_rows.take() {
            return Ok(Some(rows));
        }
        let Some(uri) = &self.next_uri else {
            return Ok(None);
        };
        let page = self.client.fetch_page(&Method::GET, uri, "", self.job)?;
        self.take_page(page).map(Some)
    }

    fn take_page(&mut self, page: ResultPage) -> Result<Vec<RawRow>, ServerError> {
        let server = self.client.server();
        if let Some(failure) = page.error {
            self.next_uri = None;
            return Err(failure.into_error(&server));
        }
        if let Some(link) = page
            .next_uri
            .as_ref()
            .filter(|link| !self.client.is_on_named_server(link))
        {
            let origin = Vec::from_iter(link.split('/').take(3)).join("/");
            return Err(ServerError::with_help(
                format!(
                    "{server} points to {} for the results, which is another address",
                    as_message(&origin)
                ),
                "name that address; behind a proxy, Trino needs http-server.process-forwarded=true",
            ));
        }
        self.next_uri = page.next_uri;
        if let Some(columns) = page.columns {
            self.columns = columns;
        }
        if let Some(stats) = page.stats.filter(|stats| stats.total_splits > 0) {
            self.job
                .set_progress(stats.completed_splits as f32 / stats.total_splits as f32);
        }
        Ok(page.data.unwrap_or_default())
    }
}

impl Drop for RunningStatement<'_> {
    fn drop(&mut self) {
        if let Some(uri) = &self.next_uri {
            // If this fails, the server gives up the query once nobody has asked for it for a while.
            drop(self.client.send(&Method::DELETE, uri, "", CANCEL_TIMEOUT));
        }
    }
}

impl QueryFailure {
    fn into_error(self, server: &str) -> ServerError {
        let message = as_message(self.message.as_deref().unwrap_or(&self.error_name));
        // The place in a statement that the user has never seen is of no use.
        let place = message
            .strip_prefix("line ")
            .and_then(|rest| rest.split_once(": "));
        let message = place.map_or(message.as_str(), |(_, cause)| cause);
        match self.error_name.as_str() {
            "REMOTE_TASK_ERROR"
            | "REMOTE_TASK_MISMATCH"
            | "REMOTE_HOST_GONE"
            | "PAGE_TRANSPORT_ERROR"
            | "PAGE_TRANSPORT_TIMEOUT"
            | "TOO_MANY_REQUESTS_FAILED"
            | "NO_NODES_AVAILABLE" => ServerError::with_help(
                format!(
                    "the query failed on {server}, because a worker of the cluster does not answer ({})",
                    self.error_name
                ),
                "try again once the cluster has recovered",
            ),
            _ => ServerError::failed(format!("the query failed on {server}: {message}")),
        }
    }
}
