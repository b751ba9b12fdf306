//! Just enough of an editor to speak the protocol to the real binary.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

pub(crate) struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    /// What came while something else was awaited.
    unread: VecDeque<Value>,
    counter: i32,
    pub(crate) capabilities: Value,
}

pub(crate) fn uri(path: &Path) -> String {
    format!("file://{}", path.display()).replace(' ', "%20")
}

pub(crate) fn range([line, character, end_line, end_character]: [usize; 4]) -> Value {
    json!({
        "start": {"line": line, "character": character},
        "end": {"line": end_line, "character": end_character},
    })
}

impl Client {
    pub(crate) fn start(sdif: &str, capabilities: Value) -> Self {
        Self::start_with(sdif, &[], json!({"capabilities": capabilities}))
    }

    /// `params` are those of `initialize`.
    pub(crate) fn start_with(sdif: &str, flags: &[&str], params: Value) -> Self {
        let mut server = Command::new(sdif)
            .arg("lsp")
            .args(flags)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut client = Self {
            server,
            output,
            unread: VecDeque::new(),
            counter: 0,
            capabilities: Value::Null,
        };
        let mut response = client.request("initialize", params);
        client.capabilities = response["result"]["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub(crate) fn send(&mut self, body: &str) {
        self.send_raw(&format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    pub(crate) fn send_raw(&mut self, framed: &str) {
        self.server
            .stdin
            .as_mut()
            .unwrap()
            .write_all(framed.as_bytes())
            .unwrap();
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string());
    }

    /// The first message for which `is_wanted` holds.
    pub(crate) fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index).unwrap();
            }
            let mut header = String::new();
            while !header.ends_with("\r\n\r\n") {
                assert_ne!(
                    self.output.read_line(&mut header).unwrap(),
                    0,
                    "the server ended"
                );
            }
            let length = header.trim().strip_prefix("Content-Length: ").unwrap();
            let mut body = vec![0; length.parse().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            self.unread
                .push_back(serde_json::from_slice(&body).unwrap());
        }
    }

    /// The whole response.
    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        self.counter += 1;
        let id = self.counter;
        self.send(
            &json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}).to_string(),
        );
        self.receive(|message| message["id"] == id && message.get("method").is_none())
    }

    pub(crate) fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        let published = self.receive(|message| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
        });
        published["params"]["diagnostics"]
            .as_array()
            .unwrap()
            .clone()
    }

    pub(crate) fn open(&mut self, uri: &str, text: &str) -> Vec<Value> {
        self.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": uri, "languageId": "sdif", "version": 0, "text": text}}),
        );
        self.diagnostics(uri)
    }

    pub(crate) fn edit(&mut self, uri: &str, at: [usize; 4], text: &str) -> Vec<Value> {
        self.counter += 1;
        let document = json!({"uri": uri, "version": self.counter});
        let changes = json!([{"range": range(at), "text": text}]);
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": changes}),
        );
        self.diagnostics(uri)
    }

    /// Says `exit`, and gives the server's exit code.
    pub(crate) fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
