//! Tables on a real server, for the tests that are ignored unless one runs, and a mock of the protocol.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

use super::{Connection, Login, Password, ServerAddress, ServerTable, TableName, sql};

/// This has the port of a server of `scripts/start_trino.sh`.
const PORT_VARIABLE: &str = "PLUMBLINE_TEST_TRINO_PORT";

pub(crate) fn test_server_port() -> u16 {
    std::env::var(PORT_VARIABLE)
        .expect(PORT_VARIABLE)
        .parse()
        .unwrap()
}

pub(crate) fn connection_to(port: u16, password: &str) -> Arc<Connection> {
    let login = Login {
        address: ServerAddress::new("ann", &format!("127.0.0.1:{port}"), false).unwrap(),
        password: Password(password.to_owned()),
        authority: None,
    };
    Connection::new(login).unwrap()
}

pub(crate) struct TestColumn {
    pub(crate) name: &'static str,
    pub(crate) sql_type: &'static str,
}

/// An empty cell is NULL.
pub(crate) fn create_table(
    name: &str,
    columns: &[TestColumn],
    rows: &[Vec<String>],
) -> ServerTable {
    let connection = connection_to(test_server_port(), "");
    let name = TableName {
        catalog: "memory".to_owned(),
        schema: "default".to_owned(),
        table: name.to_owned(),
    };
    let typed = (1..).zip(columns).map(|(index, column)| {
        format!(
            "CAST(nullif(cells[{index}], '') AS {}) AS {}",
            column.sql_type,
            sql::identifier(column.name)
        )
    });
    connection.execute_any(&format!("DROP TABLE IF EXISTS {}", name.to_sql()));
    connection.execute_any(&format!(
        "CREATE TABLE {} AS SELECT {} FROM UNNEST({}) AS items(cells) ORDER BY random()",
        name.to_sql(),
        sql::list(typed),
        sql::constant(&rows, "array(array(varchar))")
    ));
    ServerTable { connection, name }
}

/// Answers on the loopback address as a test says, and keeps the requests.
pub(crate) struct MockServer {
    pub(crate) port: u16,
    requests: Arc<Mutex<Vec<MockRequest>>>,
}

#[derive(Clone, Debug)]
pub(crate) struct MockRequest {
    /// The method and the path, as in `GET /1`.
    pub(crate) target: String,
    pub(crate) headers: String,
    /// How many requests have had the same target before.
    pub(crate) earlier_tries: usize,
    pub(crate) port: u16,
}

pub(crate) enum MockResponse {
    Json(serde_json::Value),
    /// A status, and any further header.
    Status(&'static str),
    HangUp,
}

impl MockServer {
    pub(crate) fn start(answer: impl Fn(&MockRequest) -> MockResponse + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let port = listener.local_addr().unwrap().port();
        let requests = Arc::new(Mutex::new(Vec::<MockRequest>::new()));
        let received = Arc::clone(&requests);
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let mut request = read_request(&stream, port);
                let mut received = received.lock().unwrap();
                request.earlier_tries = received
                    .iter()
                    .filter(|other| other.target == request.target)
                    .count();
                received.push(request.clone());
                drop(received);
                respond(stream, answer(&request));
            }
        });
        Self { port, requests }
    }

    pub(crate) fn requests(&self) -> Vec<MockRequest> {
        self.requests.lock().unwrap().clone()
    }

    pub(crate) fn targets(&self) -> Vec<String> {
        self.requests()
            .into_iter()
            .map(|request| request.target)
            .collect()
    }
}

fn read_request(stream: &TcpStream, port: u16) -> MockRequest {
    let mut reader = BufReader::new(stream);
    let mut lines = reader
        .by_ref()
        .lines()
        .map_while(Result::ok)
        .take_while(|line| !line.is_empty());
    let first_line = lines.next().unwrap_or_default();
    let headers = Vec::from_iter(lines).join("\n").to_lowercase();
    let length = headers
        .lines()
        .find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
    std::io::copy(&mut reader.take(length.unwrap_or(0)), &mut std::io::sink()).unwrap();
    MockRequest {
        target: first_line.trim_end_matches(" HTTP/1.1").to_owned(),
        headers,
        earlier_tries: 0,
        port,
    }
}

fn respond(mut stream: TcpStream, response: MockResponse) {
    let (status, body) = match response {
        MockResponse::Json(body) => ("200 OK", body.to_string()),
        MockResponse::Status(status) => (status, String::new()),
        MockResponse::HangUp => return,
    };
    let length = body.len();
    write!(
        stream,
        "HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {length}\r\n\r\n{body}"
    )
    .ok();
}
