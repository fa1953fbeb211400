//! The protocol: which message goes where.

use std::collections::HashMap;
use std::error::Error;

use lrsub::Grammar;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, Notification as _,
    PublishDiagnostics,
};
use lsp_types::request::{CodeActionRequest, Completion, Request as _};
use lsp_types::{
    CodeActionParams, CompletionOptions, CompletionParams, DidChangeTextDocumentParams,
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, PositionEncodingKind,
    PublishDiagnosticsParams, ServerCapabilities, TextDocumentSyncKind,
};
use serde_json::{Value, from_value, to_value};

use crate::document::Document;
use crate::errors::Language;
use crate::{completion, errors};

/// The open documents, by their URIs.
type Documents = HashMap<String, Document>;

/// Answers the client until it says to shut down.
pub fn serve<G: Language>(connection: Connection) -> Result<(), Box<dyn Error>> {
    connection.initialize(to_value(capabilities())?)?;
    let mut documents = Documents::new();
    for message in &connection.receiver {
        let reply = match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => return Ok(()),
            Message::Request(request) => respond::<G>(&documents, request).into(),
            Message::Notification(notification) => {
                match update::<G>(&mut documents, notification) {
                    Ok(Some(params)) => {
                        Notification::new(PublishDiagnostics::METHOD.into(), params).into()
                    }
                    Ok(None) => continue,
                    Err(error) => {
                        eprintln!("a notification was ignored: {error}");
                        continue;
                    }
                }
            }
            Message::Response(_) => continue,
        };
        connection.sender.send(reply)?;
    }
    Err("the client left without a shutdown request".into())
}

fn capabilities() -> ServerCapabilities {
    ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        code_action_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions::default()),
        ..ServerCapabilities::default()
    }
}

fn respond<G: Grammar>(documents: &Documents, Request { id, method, params }: Request) -> Response {
    match answer::<G>(documents, &method, params) {
        Ok(Some(result)) => Response::new_ok(id, result),
        Ok(None) => {
            Response::new_err(id, ErrorCode::MethodNotFound as i32, format!("no method {method}"))
        }
        Err(error) => Response::new_err(id, ErrorCode::InvalidParams as i32, error.to_string()),
    }
}

/// `None` if the method is unknown. The answer about a document that is not open is null.
fn answer<G: Grammar>(
    documents: &Documents,
    method: &str,
    params: Value,
) -> serde_json::Result<Option<Value>> {
    Ok(Some(match method {
        CodeActionRequest::METHOD => {
            let CodeActionParams { text_document, range, .. } = from_value(params)?;
            let document = documents.get(text_document.uri.as_str());
            to_value(document.map(|open| errors::quick_fixes(open, &text_document.uri, range)))?
        }
        Completion::METHOD => {
            let place = from_value::<CompletionParams>(params)?.text_document_position;
            let document = documents.get(place.text_document.uri.as_str());
            to_value(document.map(|open| completion::items::<G>(open, place.position)))?
        }
        _ => return Ok(None),
    }))
}

/// Opens, changes or closes a document, and gives its diagnostics.
fn update<G: Language>(
    documents: &mut Documents,
    Notification { method, params }: Notification,
) -> Result<Option<PublishDiagnosticsParams>, Box<dyn Error>> {
    let (uri, version) = match &*method {
        DidOpenTextDocument::METHOD => {
            let item = from_value::<DidOpenTextDocumentParams>(params)?.text_document;
            documents.insert(item.uri.to_string(), Document::new(G::tree(&item.text)?));
            (item.uri, Some(item.version))
        }
        DidChangeTextDocument::METHOD => {
            let DidChangeTextDocumentParams { text_document, content_changes } =
                from_value(params)?;
            let document =
                documents.get_mut(text_document.uri.as_str()).ok_or("the document is not open")?;
            for change in content_changes {
                document.change(change.range, &change.text)?;
            }
            (text_document.uri, Some(text_document.version))
        }
        DidCloseTextDocument::METHOD => {
            let uri = from_value::<DidCloseTextDocumentParams>(params)?.text_document.uri;
            documents.remove(uri.as_str());
            (uri, None)
        }
        _ => return Ok(None),
    };
    let diagnostics = documents.get(uri.as_str()).map(errors::diagnostics::<G>).unwrap_or_default();
    Ok(Some(PublishDiagnosticsParams { uri, diagnostics, version }))
}
