//! Works out diagnostics on a thread of its own, since the actions of a grammar take as long as its text is.

use std::collections::BTreeMap;
use std::io;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use lsp_server::Notification;
use lsp_types::notification::{Notification as _, PublishDiagnostics};
use serde_json::json;

use crate::document::Document;
use crate::{errors, transport};

/// The values that actions build are dropped by recursion.
const STACK_SIZE: usize = 64 << 20;

/// A URI, with the version and a snapshot of its document unless that is closed.
pub type Job = (String, Option<(i32, Document)>);

pub fn start() -> io::Result<Sender<Job>> {
    let (sender, jobs) = mpsc::channel();
    thread::Builder::new().stack_size(STACK_SIZE).spawn(move || publish(&jobs))?;
    Ok(sender)
}

fn publish(jobs: &Receiver<Job>) -> io::Result<()> {
    while let Ok(first) = jobs.recv() {
        // Of the versions that have come meanwhile, only the latest matters.
        let mut latest = BTreeMap::new();
        latest.extend([first].into_iter().chain(jobs.try_iter()));
        for (uri, snapshot) in latest {
            let mut params = json!({ "uri": uri, "diagnostics": [] });
            if let Some((version, document)) = snapshot {
                params["version"] = version.into();
                params["diagnostics"] = json!(errors::diagnostics(&document));
            }
            transport::send(Notification::new(PublishDiagnostics::METHOD.into(), params))?;
        }
    }
    Ok(())
}
