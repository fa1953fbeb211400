//! The values of numbers, and of the text between quotes.

use std::borrow::Cow;

use super::ast::Number;
use super::error::{Checked, invalid};
use super::unicode::TABLES;

/// CPython refuses more, since converting them takes quadratic time.
const MAX_DECIMAL_DIGITS: usize = 4300;

#[inline]
pub fn number(text: &str) -> Checked<Number<'_>> {
    if let Ok(value) = text.parse() {
        return Ok(Number::Integer(value));
    }
    let plain = if text.contains('_') { text.replace('_', "").into() } else { Cow::from(text) };
    let float = |digits: &str| digits.parse().or_else(|_| invalid("this is not a number"));
    let (digits, radix) = match plain.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&plain[2..], 16),
        [b'0', b'o' | b'O', ..] => (&plain[2..], 8),
        [b'0', b'b' | b'B', ..] => (&plain[2..], 2),
        [.., b'j' | b'J'] => return float(&plain[..plain.len() - 1]).map(Number::Imaginary),
        _ if plain.contains(['.', 'e', 'E']) => return float(&plain).map(Number::Float),
        _ => (&plain[..], 10),
    };
    match u64::from_str_radix(digits, radix) {
        Ok(value) => Ok(Number::Integer(value)),
        Err(_) if radix == 10 && digits.len() > MAX_DECIMAL_DIGITS => {
            invalid(format!("a decimal integer can have at most {MAX_DECIMAL_DIGITS} digits"))
        }
        Err(_) => Ok(Number::BigInteger(text)),
    }
}

/// Which escapes a literal has.
#[derive(Clone, Copy, PartialEq)]
pub enum Escapes {
    None,
    Bytes,
    Unicode,
}

/// Replaces escapes by what they stand for, and every kind of line break by `\n`.
#[inline]
pub fn unescape(text: &str, escapes: Escapes) -> Checked<Cow<'_, [u8]>> {
    // With no early exit, this loop is vectorised.
    let is_plain = !text.bytes().fold(false, |found, byte| found | is_special(byte, escapes));
    if is_plain { Ok(text.as_bytes().into()) } else { rewrite(text, escapes).map(Cow::Owned) }
}

fn is_special(byte: u8, escapes: Escapes) -> bool {
    (byte == b'\r') | ((byte == b'\\') & (escapes != Escapes::None))
}

fn rewrite(text: &str, escapes: Escapes) -> Checked<Vec<u8>> {
    let (mut rest, mut value) = (text, Vec::with_capacity(text.len()));
    while let Some(index) = rest.bytes().position(|byte| is_special(byte, escapes)) {
        value.extend_from_slice(&rest.as_bytes()[..index]);
        rest = &rest[index..];
        rest = match after_line_break(rest) {
            Some(after) => {
                value.push(b'\n');
                after
            }
            None => escape(&rest[1..], escapes, &mut value)?,
        };
    }
    value.extend_from_slice(rest.as_bytes());
    Ok(value)
}

fn after_line_break(text: &str) -> Option<&str> {
    text.strip_prefix("\r\n").or_else(|| text.strip_prefix(['\r', '\n']))
}

/// Adds to `value` the escape that `text` begins with, after its backslash. Gives what follows it.
fn escape<'a>(text: &'a str, escapes: Escapes, value: &mut Vec<u8>) -> Checked<&'a str> {
    if let Some(after) = after_line_break(text) {
        return Ok(after);
    }
    let is_unicode = escapes == Escapes::Unicode;
    let (code, length) = match text.bytes().next() {
        Some(same @ (b'\\' | b'\'' | b'"')) => (same.into(), 1),
        Some(b'a') => (0x07, 1),
        Some(b'b') => (0x08, 1),
        Some(b't') => (0x09, 1),
        Some(b'n') => (0x0A, 1),
        Some(b'v') => (0x0B, 1),
        Some(b'f') => (0x0C, 1),
        Some(b'r') => (0x0D, 1),
        Some(b'0'..=b'7') => digits(text, 8, 3),
        Some(b'x') => hexadecimal(text, 2)?,
        Some(b'u') if is_unicode => hexadecimal(text, 4)?,
        Some(b'U') if is_unicode => hexadecimal(text, 8)?,
        Some(b'N') if is_unicode => named(text)?,
        _ => KEEP_BACKSLASH,
    };
    match char::from_u32(code) {
        _ if !is_unicode => value.push(code as u8),
        Some(character) => value.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
        None if code > 0xFFFF => return invalid("no character is above `\\U0010FFFF`"),
        // A surrogate, encoded as if it were a character.
        None => value.extend([0xED, 0x80 | (code >> 6 & 0x3F) as u8, 0x80 | (code & 0x3F) as u8]),
    }
    Ok(&text[length..])
}

/// The code of an escape, and how many bytes it has after its backslash.
type Escape = (u32, usize);

const KEEP_BACKSLASH: Escape = (b'\\' as u32, 0);

fn digits(text: &str, radix: u32, most: usize) -> Escape {
    let digits = text.chars().take(most).map_while(|digit| digit.to_digit(radix));
    digits.fold((0, 0), |(code, length), digit| (code * radix + digit, length + 1))
}

fn hexadecimal(text: &str, wanted: usize) -> Checked<Escape> {
    match digits(&text[1..], 16, wanted) {
        (code, length) if length == wanted => Ok((code, 1 + length)),
        _ => invalid(format!("`\\{}` needs {wanted} hexadecimal digits", &text[..1])),
    }
}

fn named(text: &str) -> Checked<Escape> {
    let braced = text.strip_prefix("N{").and_then(|rest| rest.split_once('}'));
    let Some((name, _)) = braced.filter(|(name, _)| !name.is_empty()) else {
        return invalid("`\\N` needs the name of a character, in braces");
    };
    match TABLES.get().map(|tables| (tables.character)(name)) {
        Some(Some(character)) => Ok((character.into(), "N{}".len() + name.len())),
        Some(None) => invalid(format!("no character is named `{}`", name.escape_debug())),
        None => Ok(KEEP_BACKSLASH),
    }
}
