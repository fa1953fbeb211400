//! The protocol: which message goes where.
//!
//! A URI is only a key here, so it stays the string that the client sent. Not all of those are valid.

use std::collections::HashMap;
use std::error::Error;
use std::io;

use lrsub::tree::Encoding;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::Position;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::document::Document;
use crate::{completion, errors, highlights, languages, publisher, structure, transport};

/// The command by which a client that takes no code actions has a quick fix made.
const APPLY_FIX: &str = "lrsub.applyFix";

/// The result of a request, or the code and the message of its error.
type Answer = Result<Value, (ErrorCode, String)>;

#[derive(Default)]
struct Server {
    /// The client's capabilities, once it has told them.
    client: Option<Value>,
    is_shut_down: bool,
    documents: HashMap<String, Document>,
    /// How many requests have gone to the client.
    requests: i32,
}

/// Answers the client until it says to exit.
pub fn serve() -> Result<(), Box<dyn Error>> {
    let (mut server, publisher) = (Server::default(), publisher::start()?);
    while let Some(message) = transport::receive(&mut io::stdin().lock())? {
        match message {
            Ok(Message::Request(Request { id, method, params })) => {
                transport::send(match server.answer(&method, &params) {
                    Ok(result) => Response::new_ok(id, result),
                    Err((code, message)) => Response::new_err(id, code as i32, message),
                })?;
            }
            Ok(Message::Notification(Notification { method, .. })) if method == "exit" => break,
            Ok(Message::Notification(Notification { method, params })) => {
                match server.update(&method, &params) {
                    Ok(Some(job)) => publisher.send(job)?,
                    Ok(None) => {}
                    Err(error) => eprintln!("{method} was ignored: {error}"),
                }
            }
            Ok(Message::Response(_)) => {}
            Err(error) => transport::send_parse_error(&error)?,
        }
    }
    if server.is_shut_down {
        Ok(())
    } else {
        Err("the client left without a shutdown request".into())
    }
}

impl Server {
    fn answer(&mut self, method: &str, params: &Value) -> Answer {
        let refuse = |code, message: &str| Err((code, message.to_owned()));
        match (method, &self.client) {
            _ if self.is_shut_down => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
            ("initialize", None) => {
                self.client = Some(params["capabilities"].clone());
                Ok(json!({ "capabilities": self.capabilities() }))
            }
            ("initialize", Some(_)) => refuse(ErrorCode::InvalidRequest, "it has been initialized"),
            (_, None) => refuse(ErrorCode::ServerNotInitialized, "initialize must come first"),
            ("shutdown", _) => {
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            _ => match self.respond(method, params) {
                Ok(Some(result)) => Ok(result),
                Ok(None) => refuse(ErrorCode::MethodNotFound, &format!("no method {method}")),
                Err(error) => refuse(ErrorCode::InvalidParams, &error.to_string()),
            },
        }
    }

    fn capabilities(&self) -> Value {
        json!({
            "positionEncoding": if self.encoding() == Encoding::Utf8 { "utf-8" } else { "utf-16" },
            "textDocumentSync": lsp_types::TextDocumentSyncKind::INCREMENTAL,
            "codeActionProvider": true,
            "completionProvider": {},
            "documentSymbolProvider": true,
            "executeCommandProvider": { "commands": [APPLY_FIX] },
            "foldingRangeProvider": true,
            "selectionRangeProvider": true,
            "semanticTokensProvider": { "legend": highlights::legend(), "full": true, "range": true },
        })
    }

    /// `None` if the method is unknown. The answer about a document that is not open is null.
    fn respond(&mut self, method: &str, params: &Value) -> Result<Option<Value>, Box<dyn Error>> {
        if method == "workspace/executeCommand" && params["command"] == APPLY_FIX {
            let edit: Value = field(params, "/arguments/0")?;
            self.requests += 1;
            let (id, method) = (self.requests.into(), "workspace/applyEdit".into());
            transport::send(Request::new(id, method, json!({ "edit": edit })))?;
            return Ok(Some(Value::Null));
        }
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
        let open = self.documents.get(uri);
        let tokens = |open: &Document, span| json!({ "data": highlights::encoded(open, span) });
        Ok(Some(match method.strip_prefix("textDocument/").unwrap_or_default() {
            "codeAction" => {
                let range = field(params, "/range")?;
                json!(open.map(|open| self.code_actions(errors::quick_fixes(open, uri, range))))
            }
            "completion" => {
                let position = field(params, "/position")?;
                json!(open.map(|open| completion::items(open, position)))
            }
            "documentSymbol"
                if self.takes("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") =>
            {
                json!(open.map(structure::outline))
            }
            "documentSymbol" => {
                json!(open.map(|it| structure::flatten(&structure::outline(it), uri, None)))
            }
            "foldingRange" => json!(open.map(structure::folds)),
            "selectionRange" => {
                let places = field::<Vec<Position>>(params, "/positions")?.into_iter();
                json!(
                    open.map(|open| Vec::from_iter(
                        places.map(|it| structure::selection(open, it))
                    ))
                )
            }
            "semanticTokens/full" => json!(open.map(|open| tokens(open, 0..usize::MAX))),
            "semanticTokens/range" => {
                let range = field(params, "/range")?;
                json!(open.map(|open| tokens(open, open.span(range))))
            }
            _ => return Ok(None),
        }))
    }

    /// The quick fixes in a form that the client takes: as they are, as commands, or not at all.
    fn code_actions(&self, fixes: Vec<Value>) -> Vec<Value> {
        if self.takes("/textDocument/codeAction/codeActionLiteralSupport") {
            return fixes;
        }
        let command = |fix: &Value| json!({ "title": fix["title"], "command": APPLY_FIX, "arguments": [fix["edit"]] });
        fixes.iter().filter(|_| self.takes("/workspace/applyEdit")).map(command).collect()
    }

    /// Opens, changes or closes a document, whose diagnostics are then due.
    fn update(
        &mut self,
        method: &str,
        params: &Value,
    ) -> Result<Option<publisher::Job>, Box<dyn Error>> {
        let is_running = self.client.is_some() && !self.is_shut_down;
        let Some(event) = method.strip_prefix("textDocument/did").filter(|_| is_running) else {
            return Ok(None);
        };
        let (uri, item) = (field::<String>(params, "/textDocument/uri")?, &params["textDocument"]);
        match event {
            "Open" => {
                let language =
                    languages::find(item["languageId"].as_str().unwrap_or_default(), &uri);
                let text = item["text"].as_str().ok_or("it has no text")?;
                self.documents
                    .insert(uri.clone(), Document::open(language, text, self.encoding())?);
            }
            "Change" => {
                let document = self.documents.get_mut(&uri).ok_or("the document is not open")?;
                document.change(&field::<Vec<_>>(params, "/contentChanges")?)?;
            }
            "Close" => _ = self.documents.remove(&uri),
            _ => return Ok(None),
        }
        let version = field(item, "/version").unwrap_or_default();
        let snapshot = self.documents.get(&uri).map(|document| (version, document.clone()));
        Ok(Some((uri, snapshot)))
    }

    /// Whether the client has the capability at `path`.
    fn takes(&self, path: &str) -> bool {
        self.capability(path).is_some_and(|it| !it.is_null() && it != false)
    }

    fn capability(&self, path: &str) -> Option<&Value> {
        self.client.as_ref()?.pointer(path)
    }

    fn encoding(&self) -> Encoding {
        let offered = self.capability("/general/positionEncodings").and_then(Value::as_array);
        match offered.is_some_and(|all| all.iter().any(|it| it == "utf-8")) {
            true => Encoding::Utf8,
            false => Encoding::Utf16,
        }
    }
}

/// The part of `params` at `path`.
fn field<T: DeserializeOwned>(params: &Value, path: &str) -> Result<T, String> {
    let value = params.pointer(path).ok_or_else(|| format!("{path} is missing"))?;
    T::deserialize(value).map_err(|error| format!("{path}: {error}"))
}
