//! The drivers against each other, on one input.

use lrsub::tree::Tree;
use lrsub::{Anchor, Error, ErrorKind, Language, Parser, Repairs};
use lrsub_runtime::api::inspect;
use lrsub_runtime::protocol::KindSource;
use lrsub_runtime::scanner::Token;

use super::feeds::assert_feeds_agree;
use super::repairs::{assert_repaired_text_parses, assert_repaired_tokens_parse};
use super::trees::assert_lossless;

/// What holds only of some grammars.
#[derive(Clone, Copy)]
pub struct Promises {
    /// Some sentence can be made of any input.
    pub always_repairs: bool,
    /// Any tokens can be written one after another.
    pub repairs_text: bool,
    /// Precedence may have left a prefix that no sentence has.
    pub has_dead_ends: bool,
}

/// What every driver must say alike.
pub fn verdict(outcome: Result<(), Error>) -> Result<(), (ErrorKind, usize)> {
    match outcome {
        Err(error) if error.kind() != ErrorKind::Ambiguous => {
            Err((error.kind(), error.token_index()))
        }
        _ => Ok(()),
    }
}

/// Gives the repairs of `input`, unless it is past a limit.
pub fn assert_drivers_agree<G: Language>(
    parser: impl Fn() -> Parser<G>,
    input: &[u8],
    promises: Promises,
) -> Option<Repairs> {
    let outcome = parser().recognize(input);
    let sentence = verdict(outcome.clone());
    if matches!(sentence, Err((ErrorKind::TooDeep | ErrorKind::Capacity, _))) {
        return None;
    }
    let tokens = inspect::tokens(inspect::syntax(&parser()), input, false);

    let errors: Vec<_> = parser().errors(input).collect();
    assert_eq!(verdict(errors.first().cloned().map_or(Ok(()), Err)), sentence, "errors");
    assert!(errors.is_sorted_by(|a, b| a.token_index() < b.token_index()), "{errors:?}");
    errors.iter().take(3).for_each(|error| _ = error.render(input).to_string());
    if let Err(error) = &outcome {
        _ = parser().wrong_stretch(input, error);
    }

    let right = &tokens[..sentence.err().map_or(tokens.len(), |(_, index)| index)];
    assert_parts_are_fragments(&mut parser(), right, sentence.is_ok(), promises);
    assert_feeds_agree(&parser, input, outcome);

    let tree = parser().tree(input).unwrap();
    assert_eq!(tree.is_valid(), sentence.is_ok());
    assert_lossless(&tree, input);

    let repaired = parser().repair(input);
    assert!(repaired.value.is_ok() || !promises.always_repairs, "{repaired:?}");
    if verdict(repaired.value).is_ok() {
        let repairs = &repaired.repairs;
        assert_eq!(repairs.is_empty(), sentence.is_ok(), "{repairs:?}");
        assert_eq!(tree.repairs(), repairs);
        repairs.iter().take(3).for_each(|repair| _ = repair.render(input).to_string());
        if promises.repairs_text {
            assert_repaired_text_parses(&mut parser(), &tree);
        }
        assert_repaired_tokens_parse(&mut parser(), &tokens);
    }
    assert_edit_gives_the_fresh_tree(&mut parser(), tree, input);
    Some(repaired.repairs)
}

/// `tokens` as an input that has no text.
pub fn kinds(tokens: &[Token]) -> KindSource<'_> {
    KindSource { tokens, text: None, end: tokens.last().map_or(0, |token| token.end) }
}

/// `tokens` are those before the first error.
fn assert_parts_are_fragments<G: Language>(
    parser: &mut Parser<G>,
    tokens: &[Token],
    is_sentence: bool,
    promises: Promises,
) {
    // Precedence can leave a prefix that no sentence has.
    if !is_sentence && promises.has_dead_ends {
        return;
    }
    let (count, mut check) = (tokens.len(), |part, anchor| {
        assert_eq!(parser.check_anchored(kinds(part), anchor), Ok(()))
    });
    for cut in [0, 1.min(count), count / 3, count / 2, count] {
        check(&tokens[..cut], Anchor::Start);
        check(&tokens[cut..], if is_sentence { Anchor::End } else { Anchor::Neither });
        check(&tokens[cut / 2..cut], Anchor::Neither);
    }
    if let Some((next, before)) = tokens[count / 2..].split_last() {
        let mut expected = parser.next_tokens(kinds(before), Anchor::Neither).unwrap();
        assert!(expected.any(|kind| inspect::terminal(kind) == next.kind));
    }
}

/// Puts a piece of the start in the place of a piece of the middle. The text need not be UTF-8.
fn assert_edit_gives_the_fresh_tree<G: Language>(
    parser: &mut Parser<G>,
    mut tree: Tree,
    input: &[u8],
) {
    let (middle, piece) = (input.len() / 2, &input[..input.len() % 4]);
    let (span, piece) = (middle..middle + middle % 3, String::from_utf8_lossy(piece));
    let Some(after) = input.get(span.end..) else { return };
    let text = [&input[..span.start], piece.as_bytes(), after].concat();
    // From one broken text to another, `edit` only builds the tree afresh.
    if (tree.is_valid() || parser.recognize(&text).is_ok()) && tree.edit(span, &piece).is_ok() {
        assert_lossless(&tree, &text);
        assert!(tree == parser.tree(&text).unwrap(), "edited: {}", text.escape_ascii());
    }
}
