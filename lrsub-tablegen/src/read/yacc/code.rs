//! Finds where embedded code ends, whether it is C, C++, Rust, Java, D or Go.
//!
//! Only comments and literals matter, since a brace in them does not count. The languages agree on
//! those closely enough for one set of rules, but for what [`Language`] decides.

use super::Malformed;

/// What the code is written in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Language {
    /// Any language of Bison, which takes `<%` and `%>` for braces in all of them.
    C,
    /// Backticks quote.
    Go,
    /// Comments nest.
    Rust,
}

/// Whether a `%{ … %}` begins a Go file: with `package name`, and unlike Java with no semicolon.
pub(super) fn is_go(prologue: &str) -> bool {
    prologue.trim_start_matches("%{").lines().any(|line| {
        let code = line.split("//").next().unwrap_or_default().trim_end_matches("%}");
        let name = code.trim().strip_prefix("package ");
        name.is_some_and(|name| name.trim().bytes().all(is_word))
    })
}

/// The end of the `{ … }` that opens at `start`. As in Bison, a `%>` counts but is never the end.
pub(super) fn braces_end(text: &str, start: usize, language: Language) -> Result<usize, Malformed> {
    let (mut at, mut depth) = (start, 0isize);
    while at < text.len() {
        (at, depth) = match (&text.as_bytes()[at..], language) {
            ([b'}', ..], _) if depth <= 1 => return Ok(at + 1),
            ([b'}', ..], _) => (at + 1, depth - 1),
            ([b'{', ..], _) => (at + 1, depth + 1),
            ([b'<', b'<', ..], _) => (at + 2, depth),
            ([b'<', b'%', ..], Language::C) => (at + 2, depth + 1),
            ([b'%', b'>', ..], Language::C) => (at + 2, depth - 1),
            _ => (piece_end(text, at, language)?, depth),
        };
    }
    Err(Malformed::new(start..start + 1, "this `{` is never closed"))
}

/// The end of the `%{ … %}` that opens at `start`.
pub(super) fn prologue_end(
    text: &str,
    start: usize,
    language: Language,
) -> Result<usize, Malformed> {
    let mut at = start + 2;
    while at < text.len() {
        if text.as_bytes()[at..].starts_with(b"%}") {
            return Ok(at + 2);
        }
        at = piece_end(text, at, language)?;
    }
    Err(Malformed::new(start..start + 2, "this `%{` is never closed by `%}`"))
}

/// The end of the comment that opens at `start`, if one does.
pub(super) fn comment_end(
    text: &str,
    start: usize,
    nests: bool,
) -> Result<Option<usize>, Malformed> {
    let bytes = text.as_bytes();
    match bytes[start..] {
        [b'/', b'/', ..] => return Ok(Some(line_end(text, start))),
        [b'/', b'*', ..] => {}
        _ => return Ok(None),
    }
    let (mut at, mut depth) = (start + 2, 1usize);
    while depth > 0 {
        (at, depth) = match bytes[at..] {
            [] => return Err(Malformed::new(start..start + 2, "this comment is never closed")),
            [b'*', b'/', ..] => (at + 2, depth - 1),
            [b'/', b'*', ..] if nests => (at + 2, depth + 1),
            _ => (at + 1, depth),
        };
    }
    Ok(Some(at))
}

/// The end of the line that `at` is on, before its line break.
pub(super) fn line_end(text: &str, at: usize) -> usize {
    at + text[at..].lines().next().map_or(0, str::len)
}

/// The end of the comment, literal, word or single byte at `at`.
fn piece_end(text: &str, at: usize, language: Language) -> Result<usize, Malformed> {
    if let Some(end) = comment_end(text, at, language == Language::Rust)? {
        return Ok(end);
    }
    let rest = &text.as_bytes()[at..];
    let length = match rest[0] {
        b'"' => string_length(rest),
        b'`' if language == Language::Go => length_through(rest, 1, b"`").or(Some(1)),
        b'\'' => Some(character_length(rest).unwrap_or(1)),
        byte if is_word(byte) => word_length(rest),
        _ => Some(1),
    };
    let unclosed = || Malformed::new(at..at + 1, "this string is never closed");
    length.map(|length| at + length).ok_or_else(unclosed)
}

fn string_length(rest: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match *rest.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// `None` if the apostrophe stands alone: a lifetime, a label, a digit separator, `#error don't`.
fn character_length(rest: &[u8]) -> Option<usize> {
    const LONGEST: usize = r"'\u{10FFFF}'".len();
    let close = match *rest.get(1)? {
        b'\\' => 3 + run_length(rest.get(3..rest.len().min(LONGEST))?, |byte| byte != b'\''),
        byte if is_word(byte) => 1 + run_length(&rest[1..], is_word),
        // C allows up to four characters.
        _ => 2 + run_length(&rest[2..rest.len().min(5)], |byte| !matches!(byte, b'\'' | b'\n')),
    };
    (rest.get(close) == Some(&b'\'')).then_some(close + 1)
}

/// A word, with the raw string that it introduces or the digit separators in it.
fn word_length(rest: &[u8]) -> Option<usize> {
    let length = run_length(rest, is_word);
    let (word, after) = rest.split_at(length);
    match word {
        b"r" | b"br" | b"cr" => {
            let hashes = run_length(after, |byte| byte == b'#');
            if after.get(hashes) == Some(&b'"') {
                return length_through(
                    rest,
                    length + hashes + 1,
                    &[b"\"", &after[..hashes]].concat(),
                );
            }
        }
        b"R" | b"LR" | b"uR" | b"UR" | b"u8R" if after.first() == Some(&b'"') => {
            let is_delimiter = |byte: u8| byte.is_ascii_graphic() && !b"()\\\"".contains(&byte);
            let open = 1 + run_length(&after[1..], is_delimiter);
            if after.get(open) == Some(&b'(') {
                return length_through(
                    rest,
                    length + open,
                    &[b")", &after[1..open], b"\""].concat(),
                );
            }
        }
        [b'0'..=b'9', ..] if matches!(after, [b'\'', digit, ..] if digit.is_ascii_hexdigit()) => {
            return Some(run_length(rest, |byte| is_word(byte) || byte == b'\''));
        }
        _ => {}
    }
    Some(length)
}

/// The length of `rest` up to the end of the first `closer` at or after `from`.
fn length_through(rest: &[u8], from: usize, closer: &[u8]) -> Option<usize> {
    let offset = rest[from..].windows(closer.len()).position(|window| window == closer)?;
    Some(from + offset + closer.len())
}

fn run_length(bytes: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    bytes.iter().take_while(|&&byte| belongs(byte)).count()
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}
