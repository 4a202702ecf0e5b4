//! The client against a mock of the protocol.

use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use super::ServerError;
use super::testing::{MockRequest, MockResponse, MockServer, connection_to};
use crate::support::job::Job;

const POST: &str = "POST /v1/statement";

/// `next` is the path of the next page.
fn page(request: &MockRequest, next: Option<&str>, data: &Value) -> MockResponse {
    let next_uri = next.map(|path| format!("http://127.0.0.1:{}{path}", request.port));
    MockResponse::Json(json!({"id": "q", "nextUri": next_uri, "data": data}))
}

fn numbers(server: &MockServer) -> Result<Vec<[u64; 1]>, ServerError> {
    connection_to(server.port, "secret").rows("SELECT 1", &Job::default())
}

#[test]
fn all_pages_arrive_once_despite_a_busy_gateway_and_a_broken_connection() {
    let server =
        MockServer::start(
            |request| match (request.target.as_str(), request.earlier_tries) {
                (POST, 0) => MockResponse::Status("503 Service Unavailable"),
                (POST, _) => page(request, Some("/1"), &json!([[1]])),
                ("GET /1", 0) => MockResponse::Status("502 Bad Gateway"),
                ("GET /1", 1) => MockResponse::Status("429 Too Many Requests\r\nRetry-After: 0"),
                ("GET /1", _) => page(request, Some("/2"), &Value::Null),
                (_, 0) => MockResponse::HangUp,
                _ => page(request, None, &json!([[2], [3]])),
            },
        );
    assert_eq!(numbers(&server).unwrap(), [[1], [2], [3]]);
    assert_eq!(server.requests().len(), 7);
}

#[test]
fn a_failure_after_some_rows_gives_no_rows_and_is_not_cached() {
    let server =
        MockServer::start(
            |request| match (request.target.as_str(), request.earlier_tries) {
                (POST, _) => page(request, Some("/1"), &json!([[1]])),
                (_, 0) => MockResponse::Json(
                    json!({"id": "q", "error": {"message": "line 1:8: no disk", "errorName": "X"}}),
                ),
                _ => page(request, None, &json!([[2]])),
            },
        );
    let connection = connection_to(server.port, "");
    let ask = || connection.rows::<[u64; 1]>("SELECT 1", &Job::default());
    assert_eq!(
        ask().unwrap_err().to_string(),
        format!("the query failed on 127.0.0.1:{}: no disk", server.port)
    );
    assert_eq!(ask().unwrap(), [[1], [2]]);
    assert_eq!(ask().unwrap(), [[1], [2]]);
    assert_eq!(server.targets(), [POST, "GET /1", POST, "GET /1"]);
}

#[test]
fn a_lost_connection_is_an_error_and_no_statement_is_posted_twice() {
    let server = MockServer::start(|_| MockResponse::HangUp);
    assert!(
        numbers(&server)
            .unwrap_err()
            .to_string()
            .starts_with("can't connect to")
    );
    assert_eq!(server.targets(), [POST]);

    let server = MockServer::start(|request| match request.target.as_str() {
        POST => page(request, Some("/1"), &json!([[1]])),
        _ => MockResponse::HangUp,
    });
    assert!(
        numbers(&server)
            .unwrap_err()
            .to_string()
            .starts_with("lost the connection to")
    );
}

#[test]
fn a_query_that_nobody_waits_for_is_cancelled_on_the_server() {
    let job = Job::default();
    let superseded = job.clone();
    let server = MockServer::start(move |request| {
        superseded.cancel();
        thread::sleep(Duration::from_millis(10));
        page(request, Some("/1"), &Value::Null)
    });
    let connection = connection_to(server.port, "");
    assert!(matches!(
        connection.check(&job),
        Err(ServerError::Cancelled(_))
    ));
    for _ in 0..1_000 {
        if connection.activity().is_some() {
            thread::sleep(Duration::from_millis(10));
        }
    }
    assert_eq!(server.targets().last().unwrap(), "DELETE /1");
}

#[test]
fn neither_a_link_nor_a_redirect_leads_to_another_server() {
    let other = MockServer::start(|request| page(request, None, &json!([[1]])));
    let link = format!("http://127.0.0.1:{}/1", other.port);
    let redirect = format!("307 Temporary Redirect\r\nLocation: {link}").leak();
    let linking =
        MockServer::start(move |_| MockResponse::Json(json!({"id": "q", "nextUri": link})));
    assert!(
        numbers(&linking)
            .unwrap_err()
            .to_string()
            .ends_with("which is another address")
    );
    let redirect: &str = redirect;
    let redirecting = MockServer::start(move |_| MockResponse::Status(redirect));
    assert!(
        numbers(&redirecting)
            .unwrap_err()
            .to_string()
            .ends_with("which is not followed")
    );
    assert!(other.requests().is_empty());
}

#[test]
fn no_password_goes_over_plain_http_even_if_the_server_asks() {
    let server =
        MockServer::start(|_| MockResponse::Status("401 Unauthorized\r\nWWW-Authenticate: Basic"));
    assert!(
        numbers(&server)
            .unwrap_err()
            .to_string()
            .ends_with("none is sent over plain HTTP")
    );
    let [request] = &server.requests()[..] else {
        panic!("it has tried again")
    };
    assert!(request.headers.contains("x-trino-user: ann"));
    assert!(!request.headers.contains("authorization"));
}

#[test]
fn nothing_but_a_select_is_sent() {
    let server = MockServer::start(|request| page(request, None, &Value::Null));
    assert!(
        connection_to(server.port, "")
            .result("DROP TABLE t", &Job::default())
            .is_err()
    );
    assert!(server.requests().is_empty());
}
