//! The server, driven over its standard input and output as an editor would.

use std::io::BufReader;
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::{Value, json};

const URI: &str = "file:///test.lua";

struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    /// The diagnostics that were last published.
    diagnostics: Vec<Value>,
}

impl Client {
    fn open(text: &str) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lsp"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut client = Self { server, output, diagnostics: Vec::new() };
        let answer = client.request("initialize", json!({ "capabilities": {} })).unwrap();
        assert_eq!(answer["capabilities"]["positionEncoding"], "utf-16");
        client.notify("initialized", json!({}));
        let document = json!({ "uri": URI, "languageId": "lua", "version": 1, "text": text });
        client.update("textDocument/didOpen", json!({ "textDocument": document }));
        client
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.into(), params));
    }

    /// The result, or the code of the error.
    fn request(&mut self, method: &str, params: Value) -> Result<Value, i32> {
        self.send(Request::new(1.into(), method.into(), params));
        match Message::read(&mut self.output).unwrap() {
            Some(Message::Response(response)) => response.response_result.map_err(|it| it.code),
            other => panic!("no response but {other:?}"),
        }
    }

    fn update(&mut self, method: &str, params: Value) {
        self.notify(method, params);
        match Message::read(&mut self.output).unwrap() {
            Some(Message::Notification(published)) => {
                self.diagnostics = published.params["diagnostics"].as_array().unwrap().clone();
            }
            other => panic!("no diagnostics but {other:?}"),
        }
    }

    fn change(&mut self, changes: Value) {
        let document = json!({ "uri": URI, "version": 2 });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        self.update("textDocument/didChange", params);
    }

    fn quick_fixes(&mut self) -> Vec<Value> {
        let params = json!({
            "textDocument": { "uri": URI },
            "range": self.diagnostics[0]["range"],
            "context": { "diagnostics": self.diagnostics },
        });
        self.request("textDocument/codeAction", params).unwrap().as_array().unwrap().clone()
    }

    fn apply(&mut self, fix: &Value) {
        let edits = fix["edit"]["changes"][URI].as_array().unwrap().iter().rev();
        let changes = edits.map(|edit| json!({ "range": edit["range"], "text": edit["newText"] }));
        self.change(changes.collect());
    }

    fn completions(&mut self, line: u32, character: u32) -> Vec<String> {
        let position = json!({ "line": line, "character": character });
        let params = json!({ "textDocument": { "uri": URI }, "position": position });
        let items = self.request("textDocument/completion", params).unwrap();
        let label = |item: &Value| item["label"].as_str().unwrap().to_owned();
        items.as_array().unwrap().iter().map(label).collect()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = (self.server.kill(), self.server.wait());
    }
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

#[test]
fn a_quick_fix_clears_the_diagnostic_of_a_change() {
    let mut client = Client::open("local x = 1\nfor i = 1, x do\n  print(i, x)\nend\n");
    assert!(client.diagnostics.is_empty());

    client.change(json!([{ "range": range(1, 12, 15), "text": "" }]));
    assert_eq!(client.diagnostics.len(), 1);
    assert!(client.diagnostics[0]["message"].as_str().unwrap().starts_with("missing `do`"));

    let fix = client.quick_fixes().remove(0);
    assert_eq!((&fix["title"], &fix["isPreferred"]), (&json!("Insert `do`"), &json!(true)));
    client.apply(&fix);
    assert!(client.diagnostics.is_empty());

    client.request("shutdown", Value::Null).unwrap();
    client.notify("exit", Value::Null);
    assert!(client.server.wait().unwrap().success());
}

#[test]
fn every_quick_fix_mends_the_text() {
    for text in ["x = 1 + * 2\n", "if x y() end", "t = { 1 2 }", "f('a\ng()", "f(g({"] {
        let mut client = Client::open(text);
        for fix in client.quick_fixes() {
            client.change(json!([{ "text": text }]));
            let count = client.diagnostics.len();
            client.apply(&fix);
            assert!(client.diagnostics.len() < count, "{text:?}: {fix}");
        }
    }
}

#[test]
fn columns_count_utf16_units_after_any_kind_of_line_end() {
    let mut client = Client::open("a()\r\nb()\rs = 'é😀' § .. 'x'\n");
    assert_eq!(client.diagnostics[0]["range"], range(2, 10, 11));
    client.change(json!([{ "range": range(2, 10, 11), "text": "" }]));
    assert!(client.diagnostics.is_empty());
    client.change(json!([{ "range": range(0, 99, 99), "text": " --😀" }, {
        "range": range(0, 4, 6), "text": ""
    }]));
    assert_eq!(client.diagnostics[0]["range"], range(0, 4, 6));
}

#[test]
fn completion_offers_exactly_what_can_come() {
    let mut client = Client::open("local total = 1\nfor index i");
    assert_eq!(sorted(client.completions(1, 11)), [",", "=", "in"]);
    assert_eq!(sorted(client.completions(0, 6)), ["function", "i", "index"]);
}

#[test]
fn completion_works_after_an_error() {
    let mut client = Client::open("print(1 +)\nfor index in");
    assert_eq!(sorted(client.completions(1, 10)), [",", "=", "in"]);
}

#[test]
fn nothing_is_offered_in_comments_and_strings() {
    let mut client = Client::open("x = 'some text' -- a note\ny = 'open ");
    for (line, character) in [(0, 8), (0, 20), (0, 25), (1, 10)] {
        assert_eq!(client.completions(line, character), [""; 0], "{line}:{character}");
    }
}

#[test]
fn bad_messages_leave_the_server_running() {
    let mut client = Client::open("x =");
    assert_eq!(client.request("unknown", json!({})), Err(ErrorCode::MethodNotFound as i32));
    let answer = client.request("textDocument/completion", json!({}));
    assert_eq!(answer, Err(ErrorCode::InvalidParams as i32));
    client.notify("textDocument/didChange", json!({}));
    assert!(client.completions(7, 7).contains(&"nil".to_owned()));

    client.update("textDocument/didClose", json!({ "textDocument": { "uri": URI } }));
    assert!(client.diagnostics.is_empty());
}

fn sorted(mut labels: Vec<String>) -> Vec<String> {
    labels.sort();
    labels
}
