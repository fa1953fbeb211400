//! A rust-analyzer that has one file open, in a crate that depends on lrsub.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;
use std::{env, fs, thread};

use serde_json::{Value, json};

/// How long the server may be silent, as it is while the macros are built.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Server {
    process: Child,
    messages: Receiver<Value>,
    uri: String,
    text: String,
    /// The last id of a request or version of the file.
    count: u64,
}

impl Server {
    pub fn start(text: &str) -> Self {
        let program = env::var_os("LRSUB_RUST_ANALYZER").expect("LRSUB_RUST_ANALYZER is not set");
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("analyzer");
        write_crate(&root, text);
        let mut command = Command::new(program);
        command.current_dir(&root).env("CARGO_TARGET_DIR", root.join("target"));
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (sender, messages) = channel();
        let mut output = BufReader::new(process.stdout.take().unwrap());
        thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|it| sender.send(it))
        });

        let uri = format!("file://{}/lib.rs", root.display());
        let mut server = Self { process, messages, uri, text: text.into(), count: 0 };
        let settings = json!({
            "rootUri": format!("file://{}", root.display()),
            "capabilities": { "experimental": { "serverStatusNotification": true } },
            "initializationOptions": { "checkOnSave": false, "cachePriming": { "enable": false } },
        });
        server.request("initialize", &settings);
        server.send(&json!({ "method": "initialized", "params": {} }));
        while server.next()["params"]["quiescent"] != true {}
        let file = json!({ "uri": server.uri, "languageId": "rust", "version": 0, "text": text });
        server
            .send(&json!({ "method": "textDocument/didOpen", "params": { "textDocument": file } }));
        server
    }

    /// Replaces the text of the file.
    pub fn edit(&mut self, text: &str) {
        (self.text, self.count) = (text.into(), self.count + 1);
        let file = json!({ "uri": self.uri, "version": self.count });
        let params = json!({ "textDocument": file, "contentChanges": [{ "text": text }] });
        self.send(&json!({ "method": "textDocument/didChange", "params": params }));
    }

    /// Asks `method` about a `place`: some text of the file, with `^` for the cursor.
    pub fn ask(&mut self, method: &str, place: &str, mut params: Value) -> Value {
        let start = self.text.find(&place.replace('^', "")).expect(place);
        let before = &self.text[..start + place.find('^').unwrap()];
        let (line, column) = (before.matches('\n').count(), before.rsplit('\n').next().unwrap());
        params["textDocument"] = json!({ "uri": self.uri });
        params["position"] = json!({ "line": line, "character": column.len() });
        self.request(&format!("textDocument/{method}"), &params)
    }

    /// The bytes of a range of the protocol. The file is ASCII.
    pub fn bytes(&self, range: &Value) -> std::ops::Range<usize> {
        let offset = |position: &Value| {
            let [line, column] =
                ["line", "character"].map(|it| position[it].as_u64().unwrap() as usize);
            self.text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
        };
        offset(&range["start"])..offset(&range["end"])
    }

    fn request(&mut self, method: &str, params: &Value) -> Value {
        const CONTENT_MODIFIED: i32 = -32801;
        for _ in 0..100 {
            self.count += 1;
            self.send(&json!({ "id": self.count, "method": method, "params": params }));
            let is_answer = |it: &Value| it["id"] == self.count && it["method"].is_null();
            let answer = std::iter::repeat_with(|| self.next()).find(is_answer).unwrap();
            if answer["error"]["code"] != CONTENT_MODIFIED {
                assert!(answer["error"].is_null(), "{method} {params}: {answer}");
                return answer["result"].clone();
            }
        }
        panic!("the server never came to rest");
    }

    fn send(&mut self, message: &Value) {
        let mut message = message.clone();
        message["jsonrpc"] = "2.0".into();
        let (text, input) = (message.to_string(), self.process.stdin.as_mut().unwrap());
        write!(input, "Content-Length: {}\r\n\r\n{text}", text.len()).unwrap();
    }

    fn next(&self) -> Value {
        self.messages.recv_timeout(PATIENCE).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

fn write_crate(root: &Path, text: &str) {
    let checkout = env!("CARGO_MANIFEST_DIR");
    let manifest = format!(
        "[workspace]\n[package]\nname = 'user'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n\
         [dependencies]\nlrsub = {{ path = '{checkout}' }}\n[profile.dev]\ndebug = false\n"
    );
    fs::create_dir_all(root).unwrap();
    fs::write(root.join("Cargo.toml"), manifest).unwrap();
    fs::write(root.join("lib.rs"), text).unwrap();
    fs::copy(Path::new(checkout).join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let mut body = vec![0; header.split_whitespace().nth(1)?.parse().ok()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
