//! The server, driven over its standard input and output as an editor would.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::{Value, json};

const URI: &str = "file:///test.lua";

struct Client {
    server: Child,
    output: BufReader<ChildStdout>,
    /// The diagnostics that were last published.
    diagnostics: Vec<Value>,
    /// The types of semantic tokens.
    legend: Value,
}

impl Client {
    fn open(text: &str) -> Self {
        Self::open_as("lua", text)
    }

    fn open_as(language: &str, text: &str) -> Self {
        let capabilities = json!({ "textDocument": {
            "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
        } });
        Self::start(capabilities, language, text)
    }

    fn start(capabilities: Value, language: &str, text: &str) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lsp"));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut client = Self { server, output, diagnostics: Vec::new(), legend: Value::Null };
        let answer = client.request("initialize", json!({ "capabilities": capabilities })).unwrap();
        assert_eq!(answer["capabilities"]["positionEncoding"], "utf-16");
        client.legend =
            answer["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
        client.notify("initialized", json!({}));
        let document = json!({ "uri": URI, "languageId": language, "version": 1, "text": text });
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

    /// Sends a message as it is, and gives the next that comes.
    fn exchange(&mut self, body: &str) -> Value {
        let input = self.server.stdin.as_mut().unwrap();
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        let header: String = (&mut self.output).lines().take(2).map(Result::unwrap).collect();
        let length = header.rsplit(' ').next().unwrap().parse().unwrap();
        serde_json::from_reader((&mut self.output).take(length)).unwrap()
    }

    /// The answer to a request about the document.
    fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": URI });
        self.request(&format!("textDocument/{method}"), params).unwrap()
    }

    /// Each semantic token of `text`, which must be ASCII, with its type.
    fn highlights(&mut self, text: &str, part: Option<Value>) -> String {
        let method = if part.is_some() { "semanticTokens/range" } else { "semanticTokens/full" };
        let data = self.ask(method, json!({ "range": part }))["data"].take();
        let (mut line, mut column, mut shown) = (0, 0, Vec::new());
        for token in serde_json::from_value::<Vec<usize>>(data).unwrap().chunks(5) {
            (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
            let piece = &text.lines().nth(line).unwrap()[column..][..token[2]];
            shown.push(format!("{piece}:{}", self.legend[token[3]].as_str().unwrap()));
        }
        shown.join(" ")
    }

    fn folds(&mut self) -> Value {
        let folds = self.ask("foldingRange", json!({}));
        folds.as_array().unwrap().iter().map(|it| json!([it["startLine"], it["endLine"]])).collect()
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
fn a_carriage_return_that_comes_to_stand_before_a_line_feed_ends_one_line_with_it() {
    for (text, edit, line) in [
        ("a()\n§", json!({ "range": range(0, 3, 3), "text": "\r" }), 1),
        ("a()\r§", json!({ "range": range(1, 0, 0), "text": "\n" }), 1),
        ("a()\rb()\n§", json!({ "range": range(1, 0, 3), "text": "" }), 1),
        ("a()\r\n§", json!({ "range": range(0, 3, 3), "text": "\r" }), 2),
    ] {
        let mut client = Client::open(text);
        client.change(json!([edit]));
        assert_eq!(client.diagnostics[0]["range"], range(line, 0, 1), "{text:?}");
    }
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

#[test]
fn completion_knows_what_is_open_in_spite_of_an_error() {
    let mut client = Client::open("repeat\n  x = = 1\n  f()\n  \nuntil x");
    let offered = client.completions(3, 2);
    assert!(offered.contains(&"until".into()) && !offered.contains(&"end".into()), "{offered:?}");

    let mut client = Client::open_as("python", "def f():\n    x = = 1\n    import a a\n");
    assert_eq!(sorted(client.completions(2, 14)), [",", ".", ";", "as"]);
    let mut client = Client::open("x = ) for index i");
    assert_eq!(sorted(client.completions(0, 17)), [",", "=", "in"]);
}

#[test]
fn a_batch_of_changes_is_made_in_order() {
    let mut client = Client::open("a()\nb()\n");
    let change = |line, start, end, text| json!({ "range": range(line, start, end), "text": text });
    client.change(json!([
        change(1, 0, 1, "second"),
        change(0, 0, 1, "first"),
        change(0, 6, 6, "1\n"),
        change(2, 7, 7, "2"),
    ]));
    let shown = client.highlights("first(1\n)\nsecond(2)\n", None);
    assert_eq!(shown, "first:function 1:number second:function 2:number");
}

#[test]
fn tokens_get_their_classes_from_kinds_and_fields() {
    let text = "local function f(a) --[[x\ny]] return a.b.c(a:d'') end ?\nz = 1";
    let mut client = Client::open(text);
    assert_eq!(
        client.highlights(text, None),
        "local:keyword function:keyword f:function a:parameter --[[x:comment y]]:comment \
         return:keyword a:variable .:operator b:property .:operator c:function a:variable \
         ::operator d:method '':string end:keyword z:variable =:operator 1:number"
    );
    assert_eq!(client.highlights(text, Some(range(1, 15, 16))), "c:function");

    let text = "class A:\n  def f(a): match.b(case=1) # c\n";
    assert_eq!(
        Client::open_as("python", text).highlights(text, None),
        "class:keyword A:type ::operator def:keyword f:function a:parameter ::operator \
         match:variable .:operator b:function case:parameter =:operator 1:number # c:comment"
    );
}

#[test]
fn the_outline_is_a_tree_only_for_clients_that_take_one() {
    let text = "class A:\n  def f(): x = = 1\ndef g(): pass\n";
    let outline = Client::open_as("python", text).ask("documentSymbol", json!({}));
    assert_eq!(
        (&outline[0]["children"][0]["name"], &outline[1]["name"]),
        (&json!("f"), &json!("g"))
    );
    let list = Client::start(json!({}), "python", text).ask("documentSymbol", json!({}));
    assert_eq!(
        (&list[1]["containerName"], &list[1]["location"]["uri"]),
        (&json!("A"), &json!(URI))
    );

    let outline = Client::open("function a.b:c() end").ask("documentSymbol", json!({}));
    assert_eq!(
        (&outline[0]["name"], &outline[0]["selectionRange"]),
        (&json!("a.b:c"), &range(0, 9, 14))
    );
}

#[test]
fn blocks_tables_and_long_comments_fold() {
    let text = "if a then\n  t = {\n  }\nend\n--[[\n]]\n";
    assert_eq!(Client::open(text).folds(), json!([[0, 3], [1, 2], [4, 5]]));
    let text = "def f():\n  if a:\n    b\n  else:\n    c\n\n\nx = [\n]\n";
    assert_eq!(Client::open_as("python", text).folds(), json!([[0, 4], [1, 2], [3, 4], [7, 8]]));
}

#[test]
fn a_selection_grows_from_the_token_to_the_text() {
    let positions = json!({ "positions": [{ "line": 0, "character": 7 }] });
    let found = Client::open("x = f(a + b) ").ask("selectionRange", positions);
    let chain = std::iter::successors(Some(&found[0]), |it| it.get("parent"));
    let spans = [(6, 7), (6, 11), (5, 12), (4, 12), (0, 12), (0, 13)];
    assert!(chain.map(|it| it["range"].clone()).eq(spans.map(|(start, end)| range(0, start, end))));
}

#[test]
fn deep_and_empty_texts_get_answers() {
    for text in [String::new(), "function f() ".repeat(3_000) + &"end ".repeat(3_000)] {
        let mut client = Client::open(&text);
        let positions = json!({ "positions": [{ "line": 0, "character": text.len() / 2 }] });
        for method in ["documentSymbol", "foldingRange", "selectionRange", "semanticTokens/full"] {
            assert!(!client.ask(method, positions.clone()).is_null());
        }
    }
}

#[test]
fn a_request_after_shutdown_is_refused_and_the_exit_is_clean() {
    let mut client = Client::open("");
    client.request("shutdown", Value::Null).unwrap();
    let answer = client.request("textDocument/foldingRange", json!({}));
    assert_eq!(answer, Err(ErrorCode::InvalidRequest as i32));
    client.notify("exit", Value::Null);
    assert!(client.server.wait().unwrap().success());
}

#[test]
fn lone_surrogates_odd_uris_and_bad_json_are_survived() {
    let mut client = Client::open("");
    let published = client.exchange(
        r#"{"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": {
            "uri": "file:///[é].lua", "languageId": "lua", "version": 1,
            "text": "s = '\ud83d \ud83d\ude00 \\\\ud83d \ude00' ?"}}}"#,
    );
    assert_eq!(published["params"]["uri"], "file:///[é].lua");
    assert_eq!(published["params"]["diagnostics"][0]["range"], range(0, 21, 22));
    assert_eq!(client.exchange("{")["error"]["code"], ErrorCode::ParseError as i32);
    assert!(!client.completions(0, 0).is_empty());
}

#[test]
fn a_client_that_takes_no_code_actions_gets_commands_or_nothing() {
    assert!(Client::start(json!({}), "lua", "f(1").quick_fixes().is_empty());

    let mut client = Client::start(json!({ "workspace": { "applyEdit": true } }), "lua", "f(1");
    let command = client.quick_fixes().remove(0);
    assert!(command["command"].is_string() && command.get("edit").is_none());
    let request = json!({ "id": 2, "method": "workspace/executeCommand", "params": command });
    let asked = client.exchange(&request.to_string());
    assert_eq!(asked["method"], "workspace/applyEdit");
    assert_eq!(asked["params"]["edit"]["changes"][URI][0]["newText"], ")");
}

fn sorted(mut labels: Vec<String>) -> Vec<String> {
    labels.sort();
    labels
}
