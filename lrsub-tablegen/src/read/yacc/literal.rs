//! Quoted token names and their C escapes.

use std::ops::Range;

use super::Malformed;

/// The text and the end of the grmtools token whose quote is at `start`. It has no escapes, and its
/// first character may be the quote itself.
pub(super) fn read_verbatim(text: &str, start: usize) -> Result<(String, usize), Malformed> {
    let (quote, rest) = (char::from(text.as_bytes()[start]), &text[start + 1..]);
    let is_last = |&(at, next): &(usize, char)| next == '\n' || next == quote && at > 0;
    match rest.char_indices().find(is_last).unwrap_or((rest.len(), '\n')) {
        (length, '\n') => Err(unclosed(start..start + 1 + length, quote)),
        (length, _) => Ok((rest[..length].into(), start + length + 2)),
    }
}

/// The value and the end of the C literal whose quote is at `start`.
pub(super) fn read(text: &str, start: usize) -> Result<(String, usize), Malformed> {
    let quote = char::from(text.as_bytes()[start]);
    // A lone quote needs no escape.
    if text[start..].chars().take(3).eq([quote; 3]) {
        return Ok((quote.into(), start + 3));
    }
    let (mut value, mut at) = (String::new(), start + 1);
    loop {
        let (character, length) = match text[at..].chars().next() {
            None | Some('\n') => return Err(unclosed(start..at, quote)),
            Some(character) if character == quote => return Ok((value, at + 1)),
            Some('\\') => match escape(&text[at + 1..]) {
                Some((character, length)) => (character, 1 + length),
                None => return Err(Malformed::new(at..at + 1, "this is not a C escape sequence")),
            },
            Some(character) => (character, character.len_utf8()),
        };
        value.push(character);
        at += length;
    }
}

fn unclosed(range: Range<usize>, quote: char) -> Malformed {
    Malformed::new(range, format!("the closing `{quote}` is missing"))
}

/// The character that the text after a backslash stands for, and how much of it that takes.
fn escape(rest: &str) -> Option<(char, usize)> {
    let number = |skip: usize, radix: u32, most: usize| {
        let digits = rest[skip..].chars().take(most).take_while(|c| c.is_digit(radix)).count();
        let code = u32::from_str_radix(&rest[skip..skip + digits], radix).ok()?;
        Some((char::from_u32(code)?, skip + digits))
    };
    let character = match rest.chars().next()? {
        '0'..='7' => return number(0, 8, 3),
        'x' | 'U' => return number(1, 16, 8),
        'u' => return number(1, 16, 4),
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        itself @ ('\\' | '\'' | '"' | '?') => itself,
        _ => return None,
    };
    Some((character, 1))
}
