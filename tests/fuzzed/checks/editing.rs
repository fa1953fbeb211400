//! Texts and edits for languages with contextual tokens, layout, a state, modes and holes.

use lrsub::{Anchor, Grammar, Language, Parser};
use lrsub_runtime::api::inspect;
use lrsub_runtime::tables::Syntax;

use super::agreement::{Promises, assert_drivers_agree};
use super::cut;
use super::drivers::tune;
use super::languages::{Blocks, C, Generics, Go, Js, Lua, Python, Shell, Slashes, Soft, Templates};
use super::versions::Versions;

/// `update` first tries to repair an error within 512 bytes of it.
const PADDING: usize = 600;

/// Reads a line of flags and the [`Versions`] of a text, as in `Pp⏎if a: b`.
///
/// The first flag picks the language. With `p`, the edits are made in the middle of a long valid text.
/// The others are those of [`tune`].
pub fn editing(bytes: &[u8]) {
    let (flags, input) = cut(bytes, b'\n');
    let Some((&name, flags)) = flags.split_first() else { return };
    let Some((syntax, valid)) = language(name) else { return };
    let parser = || tune(syntax.parser(), flags);
    let mut versions = Versions::decode(input);
    let padding = valid.repeat(PADDING.div_ceil(valid.len()));
    if flags.contains(&b'p') {
        versions.surround(padding.as_bytes());
    } else {
        let promises = Promises { always_repairs: true, repairs_text: true, has_dead_ends: false };
        let text = versions.last();
        let repairs = assert_drivers_agree(parser, &text, promises);
        // A fragment is scanned from the first mode, and with no here-document open.
        if !b"TH".contains(&name) && repairs.is_some_and(|repairs| repairs.is_empty()) {
            assert_parts_of_text_are_fragments(parser(), &text);
        }
    }
    versions.assert_tree_follows(&mut parser());
}

/// Cuts a valid `text` between its leaves, so that the context of the first token is lost.
fn assert_parts_of_text_are_fragments(mut parser: Parser<impl Language>, text: &[u8]) {
    let tree = parser.tree(text).unwrap();
    let ends = Vec::from_iter(tree.root().leaves().map(|leaf| leaf.span().end));
    for (index, &end) in ends.iter().enumerate().step_by(1 + ends.len() / 4) {
        let start = ends[index / 2];
        for (part, anchor) in [
            (&text[..end], Anchor::Start),
            (&text[end..], Anchor::End),
            (&text[start..end], Anchor::Neither),
        ] {
            assert_eq!(parser.check_anchored(part, anchor), Ok(()), "{}", part.escape_ascii());
        }
    }
}

/// The tables of a language, and some lines of it that can be repeated.
///
/// All languages share one copy of the drivers, which keeps the build short.
fn language(name: u8) -> Option<(&'static Syntax, &'static str)> {
    fn syntax<G: Grammar>() -> &'static Syntax {
        inspect::syntax(&G::parser())
    }
    Some(match name {
        b'P' => {
            (syntax::<Python>(), "def function(argument):\n    return [argument, 'text'] # note\n")
        }
        b'L' => {
            (syntax::<Lua>(), "function name(argument)\n  return {argument, 'text'} -- note\nend\n")
        }
        b'B' => (syntax::<Blocks>(), "if condition:\n  variable = (first, second) # note\n"),
        b'C' => (syntax::<C>(), "{ typedef int Number; Number * pointer; }\n"),
        b'G' => (syntax::<Go>(), "if condition {\n  return function(argument) // note\n}\n"),
        b'J' => (syntax::<Js>(), "{\n  return function(argument) // note\n}\n"),
        b'H' => (syntax::<Shell>(), "command argument <<END\nsome lines of text\nEND\n"),
        b'S' => (syntax::<Soft>(), "import something from somewhere;\n"),
        b'T' => (syntax::<Templates>(), "variable = 'some text {first + second}'; # note\n"),
        b'>' => (syntax::<Generics>(), "List<List<Item>> = first >> second;\n"),
        b'/' => (syntax::<Slashes>(), "dividend / /a pattern/;\n"),
        _ => return None,
    })
}
