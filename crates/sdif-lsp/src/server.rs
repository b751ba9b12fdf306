//! The message loop. Requests are answered in turn, since each takes milliseconds.

use std::io::{self, BufRead, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json};

use crate::capabilities::{capabilities, watch_of_schemas};
use crate::client::Client;
use crate::failure::Failure;
use crate::features;
use crate::workspace::{Settings, Workspace};
use crate::{sync, transport};

/// Serves one editor until it says `exit` or goes away. Tells whether it said `shutdown` first.
///
/// # Errors
/// When `input` or `output` fails. A bad message only gets an error as its answer.
pub fn serve(
    input: &mut impl BufRead,
    output: &mut impl Write,
    settings: Settings,
) -> io::Result<bool> {
    let mut server = Server {
        settings,
        workspace: None,
        requests_sent: 0,
        is_shut_down: false,
    };
    while let Some(received) = transport::read(input, output)? {
        if let Some(workspace) = &mut server.workspace {
            workspace.has_stand_ins |= received.has_stand_ins;
        }
        match received.message {
            Message::Notification(notification) if notification.method == "exit" => break,
            Message::Notification(notification) => {
                for reply in server.notify(notification) {
                    reply.write(output)?;
                }
            }
            Message::Request(Request { id, method, params }) => {
                let response = match server.answer(&method, params) {
                    Ok(edit) if method == "workspace/executeCommand" => {
                        server.request("workspace/applyEdit", edit).write(output)?;
                        Response::new_ok(id, Value::Null)
                    }
                    Ok(result) => Response::new_ok(id, result),
                    Err(Failure { code, message }) => Response::new_err(id, code as i32, message),
                };
                Message::from(response).write(output)?;
            }
            Message::Response(_) => {}
        }
    }
    Ok(server.is_shut_down)
}

struct Server {
    settings: Settings,
    /// `None` until `initialize`.
    workspace: Option<Workspace>,
    requests_sent: i32,
    is_shut_down: bool,
}

/// Runs `handler`, with its parameters and its result converted from and to JSON.
fn call<P: DeserializeOwned, R: Serialize>(
    workspace: &Workspace,
    params: Value,
    handler: fn(&Workspace, P) -> Result<R, Failure>,
) -> Result<Value, Failure> {
    let params =
        from_value(params).map_err(|error| Failure::new(ErrorCode::InvalidParams, error))?;
    serde_json::to_value(handler(workspace, params)?)
        .map_err(|error| Failure::new(ErrorCode::InternalError, error))
}

impl Server {
    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Failure> {
        if self.is_shut_down {
            return Err(Failure::new(
                ErrorCode::InvalidRequest,
                "the server has been shut down",
            ));
        }
        let Some(workspace) = &self.workspace else {
            if method == "initialize" {
                return Ok(self.initialize(Client::new(&params)));
            }
            return Err(Failure::new(
                ErrorCode::ServerNotInitialized,
                "send `initialize` first",
            ));
        };
        match method {
            "initialize" => Err(Failure::new(
                ErrorCode::InvalidRequest,
                "the server is already initialized",
            )),
            "shutdown" => {
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            "textDocument/codeAction" => call(workspace, params, features::code_actions),
            "textDocument/completion" => call(workspace, params, features::completion),
            "textDocument/definition" => call(workspace, params, features::definition),
            "textDocument/documentSymbol" => call(workspace, params, features::symbols),
            "textDocument/formatting" => call(workspace, params, features::formatting),
            "textDocument/hover" => call(workspace, params, features::hover),
            "textDocument/references" => call(workspace, params, features::references),
            "textDocument/semanticTokens/full" => {
                call(workspace, params, features::semantic_tokens)
            }
            "workspace/executeCommand" => call(workspace, params, features::edit_of_command),
            _ => Err(Failure::new(
                ErrorCode::MethodNotFound,
                format!("unknown method `{method}`"),
            )),
        }
    }

    fn initialize(&mut self, client: Client) -> Value {
        let capabilities = capabilities(&client);
        self.workspace = Some(Workspace::new(client, self.settings.clone()));
        json!({
            "serverInfo": {"name": "sdif", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": capabilities,
        })
    }

    /// A request to the editor. Nothing depends on its answer.
    fn request(&mut self, method: &str, params: Value) -> Message {
        self.requests_sent += 1;
        Request::new(self.requests_sent.into(), method.to_owned(), params).into()
    }

    /// The messages that follow from `notification`.
    fn notify(&mut self, Notification { method, params }: Notification) -> Vec<Message> {
        let Some(workspace) = &mut self.workspace else {
            return Vec::new();
        };
        let published = match method.as_str() {
            "initialized" if workspace.client.can_watch => {
                return vec![self.request("client/registerCapability", watch_of_schemas())];
            }
            "workspace/didChangeWorkspaceFolders" => {
                workspace.client.change_folders(&params["event"]);
                Ok(sync::reload_schemas(workspace, None))
            }
            "textDocument/didOpen" => {
                from_value(params).map(|params| sync::open(workspace, params))
            }
            "textDocument/didChange" => {
                from_value(params).map(|params| sync::change(workspace, params))
            }
            "textDocument/didClose" => {
                from_value(params).map(|params| sync::close(workspace, params))
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                Ok(sync::reload_schemas(workspace, None))
            }
            _ => return Vec::new(),
        };
        let mut messages = Vec::new();
        match published {
            Ok(published) => {
                for params in published {
                    messages.push(notification("textDocument/publishDiagnostics", params));
                }
            }
            Err(error) => {
                let params = json!({"type": 1, "message": format!("bad `{method}`: {error}")});
                messages.push(notification("window/logMessage", params));
            }
        }
        messages
    }
}

fn notification(method: &str, params: impl Serialize) -> Message {
    Notification::new(method.to_owned(), params).into()
}
