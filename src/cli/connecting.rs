//! Connecting to a server for a command, with a password from the environment or the terminal.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use super::error::CliError;
use crate::analysis::FileOrigin;
use crate::analysis::workspace::{
    AgreedConnection, OpenError, OpenedWorkspace, UserAnswers, Workspace,
};
use crate::server::{
    Connection, Login, Password, ServerAddress, ServerError, ServerTable, TableAddress,
};
use crate::support::human::printable;
use crate::support::job::Job;
use crate::support::timings::Timings;

/// The password in the environment is that of one server, which is the first that a command names.
static SERVER_OF_PASSWORD: Mutex<Option<ServerAddress>> = Mutex::new(None);

/// Returns `None` if the word is the path of a file.
pub(super) fn address_in(word: &Path) -> Result<Option<TableAddress>, CliError> {
    let text = word.to_str().filter(|text| TableAddress::is_meant_by(text));
    text.map(str::parse).transpose().map_err(CliError::usage)
}

pub(super) fn table_at(address: TableAddress) -> Result<ServerTable, CliError> {
    Ok(ServerTable {
        connection: connect(login_for(address.server))?,
        name: address.table,
    })
}

fn login_for(address: ServerAddress) -> Login {
    let mut login = Login::from_environment(address);
    let mut server = SERVER_OF_PASSWORD
        .lock()
        .unwrap_or_else(PoisonError::into_inner);
    if *server.get_or_insert_with(|| login.address.clone()) != login.address {
        login.password = Password::default();
    }
    login
}

fn connect(mut login: Login) -> Result<Arc<Connection>, CliError> {
    let connection = Connection::new(login.clone())?;
    match connection.check(&Job::default()) {
        Err(ServerError::NeedsPassword { server }) if io::stdin().is_terminal() => {
            let prompt = format!(
                "Password for {} at {server}: ",
                printable(&login.address.user)
            );
            login.password = Password(rpassword::prompt_password(prompt)?);
            let connection = Connection::new(login)?;
            connection.check(&Job::default())?;
            Ok(connection)
        }
        outcome => Ok(outcome.map(|()| connection)?),
    }
}

/// `allowed` has the servers that the user has named, as `HOST:PORT`. Any other takes a question.
pub(super) fn open_workspace(
    path: &Path,
    allowed: &[String],
    job: &Job,
    timings: &mut Timings,
) -> Result<OpenedWorkspace, CliError> {
    let mut answers = UserAnswers::default();
    loop {
        let address = match Workspace::open(path, &answers, job, timings) {
            Err(OpenError::NeedsConnection(address)) => address,
            outcome => return Ok(outcome?),
        };
        let server = address.server.host_and_port();
        if !allowed
            .iter()
            .any(|named| named.eq_ignore_ascii_case(&server))
            && !is_confirmed(&address)?
        {
            return Err(OpenError::NeedsConnection(address).into());
        }
        answers.connections.push(AgreedConnection {
            connection: connect(login_for(address.server.clone()))?,
            saved_address: address.server,
        });
    }
}

fn is_confirmed(address: &TableAddress) -> io::Result<bool> {
    if !io::stdin().is_terminal() {
        return Ok(false);
    }
    write!(
        io::stderr(),
        "The workspace needs {}. Connect? [y/N] ",
        printable(&address.to_string())
    )?;
    let mut answer = String::new();
    io::stdin().read_line(&mut answer)?;
    Ok(matches!(answer.trim(), "y" | "Y" | "yes"))
}

/// Returns what a picture calls the log in this file or at this address.
pub(super) fn title_of(word: &Path, options: &crate::formats::ImportOptions) -> String {
    match address_in(word) {
        Ok(Some(address)) => address.table.table,
        _ => FileOrigin::File(word.to_owned()).title(options),
    }
}
