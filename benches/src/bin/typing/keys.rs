//! The edits that an editor makes while a statement is typed.

use std::ops::Range;

/// One edit of the text.
pub struct Key {
    pub span: Range<usize>,
    pub text: String,
}

/// The edits that put `statement` at `start`, a character at a time.
///
/// An editor that `adds_closers` puts in the partner of each bracket or quote, and steps over that when it
/// is typed, which is no edit. Any that is left over is deleted at the end.
pub fn keys(statement: &str, start: usize, adds_closers: bool) -> Vec<Key> {
    let (mut keys, mut closers) = (Vec::new(), Vec::new());
    for (offset, typed) in statement.char_indices() {
        if closers.pop_if(|closer| *closer == typed).is_some() {
            continue;
        }
        let closer = match typed {
            _ if !adds_closers || matches!(closers.last(), Some('"' | '\'')) => None,
            '(' => Some(')'),
            '[' => Some(']'),
            '{' => Some('}'),
            '"' => Some(typed),
            '\'' if !statement[..offset].ends_with(char::is_alphanumeric) => Some(typed),
            _ => None,
        };
        closers.extend(closer);
        let text = [typed].into_iter().chain(closer).collect();
        keys.push(Key { span: start + offset..start + offset, text });
    }
    let end = start + statement.len();
    if !closers.is_empty() {
        keys.push(Key { span: end..end + closers.len(), text: String::new() });
    }
    keys
}
