//! The message loop. Requests are answered in turn, since each takes milliseconds.

use std::io::{self, BufRead, Write};

use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use sdif::Limits;
use sdif_diagnostic::position::Unit;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::features::{self, TOKEN_TYPES};
use crate::transport;
use crate::workspace::Workspace;

/// Why a request has no result.
pub(crate) struct Failure(pub(crate) ErrorCode, pub(crate) String);

/// Serves one editor until it says `exit` or goes away. Tells whether it said `shutdown` first.
///
/// # Errors
/// When `input` or `output` fails. A bad message is answered with an error, and is none.
pub fn serve(
    input: &mut impl BufRead,
    output: &mut impl Write,
    limits: Limits,
) -> io::Result<bool> {
    let mut server = Server {
        limits,
        workspace: None,
        can_watch: false,
        is_shut_down: false,
    };
    while let Some(message) = transport::read(input, output)? {
        let replies = match message {
            Message::Notification(notification) if notification.method == "exit" => break,
            Message::Notification(notification) => server.notify(notification),
            Message::Request(Request { id, method, params }) => {
                vec![Message::from(match server.answer(&method, params) {
                    Ok(result) => Response::new_ok(id, result),
                    Err(Failure(code, message)) => Response::new_err(id, code as i32, message),
                })]
            }
            Message::Response(_) => Vec::new(),
        };
        replies.iter().try_for_each(|reply| reply.write(output))?;
    }
    Ok(server.is_shut_down)
}

struct Server {
    limits: Limits,
    /// `None` until `initialize`.
    workspace: Option<Workspace>,
    can_watch: bool,
    is_shut_down: bool,
}

fn call<P: DeserializeOwned, R: Serialize>(
    workspace: &Workspace,
    params: Value,
    handler: fn(&Workspace, P) -> Result<R, Failure>,
) -> Result<Value, Failure> {
    let params = serde_json::from_value(params)
        .map_err(|error| Failure(ErrorCode::InvalidParams, error.to_string()))?;
    serde_json::to_value(handler(workspace, params)?)
        .map_err(|error| Failure(ErrorCode::InternalError, error.to_string()))
}

impl Server {
    fn answer(&mut self, method: &str, params: Value) -> Result<Value, Failure> {
        let workspace = match (&self.workspace, method) {
            _ if self.is_shut_down => {
                return Err(Failure(
                    ErrorCode::InvalidRequest,
                    "the server has been shut down".to_owned(),
                ));
            }
            (None, "initialize") => return Ok(self.initialize(&params["capabilities"])),
            (Some(_), "initialize") => {
                return Err(Failure(
                    ErrorCode::InvalidRequest,
                    "the server is already initialized".to_owned(),
                ));
            }
            (None, _) => {
                return Err(Failure(
                    ErrorCode::ServerNotInitialized,
                    "send `initialize` first".to_owned(),
                ));
            }
            (Some(workspace), _) => workspace,
        };
        match method {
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
            _ => Err(Failure(
                ErrorCode::MethodNotFound,
                format!("unknown method `{method}`"),
            )),
        }
    }

    fn initialize(&mut self, client: &Value) -> Value {
        let offers_utf8 = client["general"]["positionEncodings"]
            .as_array()
            .is_some_and(|offered| offered.contains(&json!("utf-8")));
        self.can_watch =
            client["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true;
        self.workspace = Some(Workspace::new(
            if offers_utf8 { Unit::Utf8 } else { Unit::Utf16 },
            self.limits,
        ));
        json!({
            "serverInfo": {"name": "sdif", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": if offers_utf8 { "utf-8" } else { "utf-16" },
                "textDocumentSync": {"openClose": true, "change": 2, "save": true},
                "codeActionProvider": {"codeActionKinds": ["quickfix", "source.fixAll"]},
                "completionProvider": {"triggerCharacters": [" ", "\t"]},
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "semanticTokensProvider": {"legend": {"tokenTypes": TOKEN_TYPES, "tokenModifiers": []}, "full": true},
            },
        })
    }

    /// The messages that follow from `notification`.
    fn notify(&mut self, Notification { method, params }: Notification) -> Vec<Message> {
        let Some(workspace) = &mut self.workspace else {
            return Vec::new();
        };
        let published = match method.as_str() {
            "initialized" if self.can_watch => {
                let options = json!({"watchers": [{"globPattern": "**/*.sdif"}]});
                let watch = json!({"id": "schemas", "method": "workspace/didChangeWatchedFiles", "registerOptions": options});
                return vec![
                    Request::new(
                        1.into(),
                        "client/registerCapability".to_owned(),
                        json!({"registrations": [watch]}),
                    )
                    .into(),
                ];
            }
            "textDocument/didOpen" => serde_json::from_value(params)
                .map(|params: lsp::DidOpenTextDocumentParams| workspace.open(params.text_document)),
            "textDocument/didChange" => {
                serde_json::from_value(params).map(|params| workspace.change(params))
            }
            "textDocument/didClose" => {
                serde_json::from_value(params).map(|params: lsp::DidCloseTextDocumentParams| {
                    workspace.close(params.text_document.uri)
                })
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                Ok(workspace.reload_schemas(None))
            }
            _ => return Vec::new(),
        };
        match published {
            Ok(published) => published
                .into_iter()
                .map(|params| {
                    Notification::new("textDocument/publishDiagnostics".to_owned(), params).into()
                })
                .collect(),
            Err(error) => vec![
                Notification::new(
                    "window/logMessage".to_owned(),
                    json!({"type": 1, "message": format!("bad `{method}`: {error}")}),
                )
                .into(),
            ],
        }
    }
}
