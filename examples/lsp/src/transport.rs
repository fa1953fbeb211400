//! Messages over standard input and output.
//!
//! `lsp_server` reads them too, but it gives up at the first that is not strict JSON. An editor that counts
//! in UTF-16 can send half a character.

use std::io::{self, BufRead, Read};

use lsp_server::Message;

/// The next message, or what is wrong with it. `None` at the end of the input.
pub fn receive(input: &mut impl BufRead) -> io::Result<Option<serde_json::Result<Message>>> {
    let mut length = None;
    loop {
        let Some(line) = input.lines().next().transpose()? else { return Ok(None) };
        match line.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("content-length") => {
                length = value.trim().parse().ok();
            }
            None if line.is_empty() => break,
            _ => {}
        }
    }
    let length = length.ok_or_else(|| io::Error::other("a message has no Content-Length"))?;
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    replace_lone_surrogates(&mut body);
    Ok(Some(serde_json::from_str(&String::from_utf8_lossy(&body))))
}

/// Any thread may call it.
pub fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

/// Answers a message that could not be read, and so has no id.
pub fn send_parse_error(error: &serde_json::Error) -> io::Result<()> {
    use io::Write;

    let (code, message) = (lsp_server::ErrorCode::ParseError as i32, error.to_string());
    let error = serde_json::json!({ "code": code, "message": message });
    let body = serde_json::json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    let mut output = io::stdout().lock();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

/// U+FFFD is one unit of UTF-16 too, so the client's columns stay right.
fn replace_lone_surrogates(json: &mut [u8]) {
    let unit = |json: &[u8], at: usize| {
        let digits = json.get(at..at + 6)?.strip_prefix(br"\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while at < json.len() {
        at += match unit(json, at) {
            Some(0xD800..0xDC00) if matches!(unit(json, at + 6), Some(0xDC00..0xE000)) => 12,
            Some(0xD800..0xE000) => {
                json[at..at + 6].copy_from_slice(br"\uFFFD");
                6
            }
            _ if json[at] == b'\\' => 2,
            _ => 1,
        };
    }
}
