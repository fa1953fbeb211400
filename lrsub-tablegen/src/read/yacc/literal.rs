//! Quoted token names and their C escapes.

use super::{Dialect, Malformed};

/// The value and the end of the literal whose quote is at `start`.
pub(super) fn read(
    text: &str,
    start: usize,
    dialect: Dialect,
) -> Result<(String, usize), Malformed> {
    let quote = char::from(text.as_bytes()[start]);
    // grmtools needs no escape for a lone quote or backslash.
    if let [_, lone @ (b'\'' | b'"' | b'\\'), close, ref after @ ..] = text.as_bytes()[start..]
        && char::from(close) == quote
        && (char::from(lone) == quote
            || lone == b'\\' && dialect == Dialect::Grmtools && after.first() != Some(&close))
    {
        return Ok((char::from(lone).into(), start + 3));
    }
    let (mut value, mut at) = (String::new(), start + 1);
    loop {
        let (character, length) = match text[at..].chars().next() {
            None | Some('\n' | '\r') => {
                return Err(Malformed::new(start..at, format!("the closing `{quote}` is missing")));
            }
            Some(character) if character == quote => return Ok((value, at + 1)),
            Some('\\') => match escape(&text[at + 1..]) {
                Some((character, length)) => (character, 1 + length),
                None if dialect == Dialect::Grmtools => ('\\', 1),
                None => return Err(Malformed::new(at..at + 1, "this is not a C escape sequence")),
            },
            Some(character) => (character, character.len_utf8()),
        };
        value.push(character);
        at += length;
    }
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
