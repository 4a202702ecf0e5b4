//! The dialog that connects to a server, and then lists its tables.

use std::sync::Arc;

use egui::{Button, Grid, Label, Response, ScrollArea, TextEdit, Ui};
use serde::{Deserialize, Serialize};

use crate::analysis::FileOrigin;
use crate::analysis::workspace::AgreedConnection;
use crate::app::files::{Destination, ImportMode, LoadRequest};
use crate::app::tasks::Task;
use crate::app::widgets::buttons::{self, FormResult};
use crate::app::widgets::style;
use crate::app::widgets::typed_path;
use crate::server::{
    AddressError, Connection, Login, Password, ServerAddress, ServerError, ServerTable,
    TableAddress, TableName,
};
use crate::support::job::Job;

const FIELD_WIDTH: f32 = 340.0;
const LIST_HEIGHT: f32 = 280.0;

/// What the user has typed, apart from the password. The settings hold this, under these names.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ServerFields {
    host: String,
    user: String,
    is_unencrypted: bool,
    authority: String,
}

pub(crate) struct ConnectDialog {
    fields: ServerFields,
    password: Password,
    /// The workspace that waits for this connection, if one does.
    workspace: Option<WaitingWorkspace>,
    connecting: Option<Task<Result<TableChoice, ServerError>>>,
    error: Option<String>,
    choice: Option<TableChoice>,
}

struct WaitingWorkspace {
    request: LoadRequest,
    address: TableAddress,
}

struct TableChoice {
    connection: Arc<Connection>,
    tables: Vec<TableName>,
    search: String,
    chosen: Option<TableName>,
}

pub(crate) struct ConnectedLoad {
    pub(crate) server: ServerFields,
    pub(crate) request: LoadRequest,
}

impl ConnectDialog {
    pub(crate) fn new(last: &ServerFields) -> Self {
        Self {
            fields: last.clone(),
            password: Password::default(),
            workspace: None,
            connecting: None,
            error: None,
            choice: None,
        }
    }

    /// Nothing is sent until the user confirms.
    pub(crate) fn for_workspace(
        last: &ServerFields,
        request: LoadRequest,
        address: TableAddress,
    ) -> Self {
        let fields = ServerFields {
            host: address.server.host_and_port(),
            user: address.server.user.clone(),
            is_unencrypted: !address.server.is_encrypted,
            authority: last.authority.clone(),
        };
        Self {
            workspace: Some(WaitingWorkspace { request, address }),
            ..Self::new(&fields)
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui) -> Option<FormResult<ConnectedLoad>> {
        self.poll();
        let form = match (&mut self.choice, &self.workspace) {
            (Some(choice), Some(workspace)) => {
                FormResult::Confirmed(workspace.request_with(&choice.connection))
            }
            (Some(choice), None) => choice.show(ui)?,
            (None, _) => return self.show_login(ui).then_some(FormResult::Cancelled),
        };
        Some(match form {
            FormResult::Confirmed(request) => FormResult::Confirmed(ConnectedLoad {
                server: self.fields.clone(),
                request,
            }),
            FormResult::Cancelled => FormResult::Cancelled,
        })
    }

    fn poll(&mut self) {
        let Some(outcome) = self.connecting.as_mut().and_then(Task::poll) else {
            return;
        };
        self.connecting = None;
        match outcome {
            Ok(Ok(choice)) => self.choice = Some(choice),
            Ok(Err(error)) => self.error = Some(error.to_string()),
            Err(panic) => self.error = Some(panic.to_string()),
        }
    }

    /// Returns whether the user has cancelled.
    fn show_login(&mut self, ui: &mut Ui) -> bool {
        match &self.workspace {
            Some(workspace) => {
                ui.label(style::title("Connect to this server?"));
                let table = style::display_text(&workspace.address.table.to_string());
                ui.label(format!(
                    "The workspace needs the table {table}. Connect only if you know the server."
                ));
            }
            None => {
                ui.label(style::title("Connect to a server"));
                ui.label("The log stays on a Trino server, which filters and counts it.");
            }
        }
        let is_enter_pressed = Grid::new("login")
            .spacing([12.0, 8.0])
            .show(ui, |ui| self.show_fields(ui))
            .inner;
        if self.connecting.is_some() {
            ui.horizontal(|ui| {
                ui.spinner();
                ui.label("Connecting…");
            });
        } else if let Some(error) = &self.error {
            ui.add(
                Label::new(
                    style::strong(style::capitalised(error)).color(ui.visuals().error_fg_color),
                )
                .wrap(),
            );
        }
        let is_complete =
            !self.fields.host.trim().is_empty() && !self.fields.user.trim().is_empty();
        let verb = if self.error.is_some() {
            "Retry"
        } else {
            "Connect"
        };
        let form = buttons::confirm_or_cancel(
            ui,
            verb,
            is_enter_pressed,
            (is_complete && self.connecting.is_none()).then_some(()),
        );
        if matches!(form, Some(FormResult::Confirmed(()))) {
            self.connect(ui);
        }
        matches!(form, Some(FormResult::Cancelled))
    }

    /// Returns whether Enter was pressed in a field.
    fn show_fields(&mut self, ui: &mut Ui) -> bool {
        let before = self.fields.clone();
        let fields = &mut self.fields;
        let host = field(
            ui,
            "Server",
            true,
            TextEdit::singleline(&mut fields.host).hint_text("trino.example.com:8443"),
        );
        if ui.memory(|memory| memory.focused().is_none()) && fields.host.is_empty() {
            host.request_focus();
        }
        let user = field(ui, "User", true, TextEdit::singleline(&mut fields.user));
        ui.label("");
        ui.checkbox(
            &mut fields.is_unencrypted,
            "Plain HTTP, with no encryption and no password",
        );
        ui.end_row();
        let is_encrypted = !fields.is_unencrypted;
        let password = field(
            ui,
            "Password",
            is_encrypted,
            TextEdit::singleline(&mut self.password.0)
                .password(true)
                .hint_text("It is never saved"),
        );
        let hint = "Your company's PEM file, if it has its own";
        let authority = field(
            ui,
            "Certificate authority",
            is_encrypted,
            TextEdit::singleline(&mut fields.authority).hint_text(hint),
        );
        if self.fields != before {
            self.error = None;
        }
        [host, user, password, authority]
            .iter()
            .any(buttons::is_enter_pressed_in)
            || buttons::is_enter_pressed_without_focus(ui)
    }

    fn login(&self) -> Result<Login, AddressError> {
        let fields = &self.fields;
        let address = ServerAddress::new(
            fields.user.trim(),
            fields.host.trim(),
            !fields.is_unencrypted,
        )?;
        let typed_authority = typed_path(&fields.authority);
        let from_environment = Login::from_environment(address);
        Ok(Login {
            // The password in the environment may be meant for another server.
            password: self.password.clone(),
            authority: typed_authority.or(from_environment.authority),
            address: from_environment.address,
        })
    }

    fn connect(&mut self, ui: &Ui) {
        self.error = None;
        let lists_tables = self.workspace.is_none();
        match self.login() {
            Ok(login) => {
                self.connecting = Some(Task::spawn(ui.ctx(), move |job| {
                    TableChoice::new(login, lists_tables, job)
                }))
            }
            Err(error) => self.error = Some(error.to_string()),
        }
    }
}

fn field(ui: &mut Ui, name: &str, is_enabled: bool, edit: TextEdit<'_>) -> Response {
    let label = ui.add_enabled(is_enabled, Label::new(name));
    let response = ui.add_enabled(
        is_enabled,
        edit.desired_width(FIELD_WIDTH)
            .min_size([FIELD_WIDTH, 0.0].into()),
    );
    ui.end_row();
    response.labelled_by(label.id)
}

impl WaitingWorkspace {
    fn request_with(&self, connection: &Arc<Connection>) -> LoadRequest {
        let mut request = self.request.clone();
        request.answers.connections.push(AgreedConnection {
            saved_address: self.address.server.clone(),
            connection: Arc::clone(connection),
        });
        request
    }
}

impl TableChoice {
    fn new(login: Login, lists_tables: bool, job: &Job) -> Result<Self, ServerError> {
        let connection = Connection::new(login)?;
        connection.check(job)?;
        Ok(Self {
            tables: if lists_tables {
                connection.tables(job)?
            } else {
                Vec::new()
            },
            connection,
            search: String::new(),
            chosen: None,
        })
    }

    fn show(&mut self, ui: &mut Ui) -> Option<FormResult<LoadRequest>> {
        ui.add(
            Label::new(style::title(format!(
                "Tables on {}",
                self.connection.address().host_and_port()
            )))
            .truncate(),
        );
        let search = TextEdit::singleline(&mut self.search)
            .hint_text("Find a table")
            .desired_width(f32::INFINITY);
        let search = ui.add(search).accessible_name("Find a table");
        let wanted = self.search.trim().to_lowercase();
        let found = Vec::from_iter(
            self.tables
                .iter()
                .filter(|table| table.to_string().to_lowercase().contains(&wanted)),
        );
        if search.changed() {
            self.chosen = found.first().copied().cloned();
        }
        let mut is_confirmed = buttons::is_enter_pressed_in(&search);
        if found.is_empty() {
            ui.label(if self.tables.is_empty() {
                "This user can see no table here."
            } else {
                "No table has this in its name."
            });
        }
        let row_height = ui.spacing().interact_size.y;
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            let list = ScrollArea::vertical()
                .max_height(LIST_HEIGHT)
                .min_scrolled_height(LIST_HEIGHT)
                .auto_shrink(false);
            list.show_rows(ui, row_height, found.len(), |ui, rows| {
                for &table in &found[rows] {
                    let name = table.to_string();
                    let row = ui.add(
                        Button::selectable(
                            self.chosen.as_ref() == Some(table),
                            style::display_text(&name),
                        )
                        .truncate(),
                    );
                    if row.clicked() {
                        self.chosen = Some(table.clone());
                    }
                    is_confirmed |= row.double_clicked();
                }
            });
        });
        let request = self.chosen.clone().map(|name| {
            let table = ServerTable {
                connection: Arc::clone(&self.connection),
                name,
            };
            LoadRequest::new(
                vec![FileOrigin::Server(table)],
                &ImportMode::ConfirmGuesses,
                Destination::NewPage,
            )
        });
        buttons::confirm_or_cancel(ui, "Open", is_confirmed, request)
    }
}
