//! Connecting to a server, and what the window does when that fails.

use std::path::Path;

use egui::Key;

use super::LaunchOptions;
use super::testing::Window;
use crate::server::testing::{
    MockResponse, MockServer, TestColumn, create_table, test_server_port,
};

const WORKSPACE: &str = include_str!("../../../tests/fixtures/saved/workspace-v5.plumbline");

/// The workspace has a table on a server, and some cases that were brought from it.
fn open_workspace(port: u16) -> Window {
    Window::launch(|folder: &Path| {
        let path = folder.join("work.plumbline");
        std::fs::write(&path, WORKSPACE.replace(":18480/", &format!(":{port}/"))).unwrap();
        LaunchOptions {
            files: vec![path],
            ..LaunchOptions::default()
        }
    })
}

#[test]
fn a_workspace_sends_nothing_until_the_user_agrees() {
    let server = MockServer::start(|_| MockResponse::Status("500 Internal Server Error"));
    let mut window = open_workspace(server.port);
    window.assert_shows(&["Connect to this server?", "memory.default.invoices"]);
    assert!(server.requests().is_empty());
    window.click_and_wait("Connect");
    window.assert_shows(&["has answered with HTTP 500", "Retry"]);
    assert_eq!(server.requests().len(), 1);
}

#[test]
#[ignore = "needs a server"]
fn a_workspace_opens_whole_and_a_failed_query_can_be_retried() {
    let create = || {
        let columns = [
            ("case", "varchar"),
            ("activity", "varchar"),
            ("start", "date"),
            ("end", "date"),
        ];
        let events = [
            ["1", "Check"],
            ["1", "Approve invoice"],
            ["2", "Check"],
            ["3", "Check"],
            ["3", "Reject"],
        ];
        let rows = (1..).zip(events).map(|(day, [case, activity])| {
            let date = format!("2024-01-0{day}");
            vec![case.to_owned(), activity.to_owned(), date.clone(), date]
        });
        create_table(
            "invoices",
            &columns.map(|(name, sql_type)| TestColumn { name, sql_type }),
            &Vec::from_iter(rows),
        )
    };
    let table = create();
    let mut window = open_workspace(test_server_port());
    window.click_and_wait("Connect");
    window.settle();
    window.assert_shows(&["1 of 1 case"]);

    window.click("Logs and views: invoices (With Approve invoice)");
    window.click("Show invoices");
    window.settle();
    window.assert_shows(&["1 of 3 cases", "The cases are on 127.0.0.1"]);

    table
        .connection
        .execute_any("DROP TABLE memory.default.invoices");
    window.press_ctrl(Key::T);
    window.settle();
    window.assert_shows(&["does not exist", "Retry", "With Approve invoice"]);
    create();
    window.click_and_wait("Retry");
    window.settle();
    window.assert_shows(&["1 of 3 cases", "The cases are on 127.0.0.1"]);

    window.click_and_wait("Bring these cases here");
    window.settle();
    window.assert_shows(&["1 of 1 case"]);
}
