//! The drivers against each other, on one input.

use lrsub::push::TextFeed;
use lrsub::{Anchor, EditKind, Error, ErrorKind, Parser, Repairs};
use lrsub_runtime::api::inspect;
use lrsub_runtime::engine::Language;
use lrsub_runtime::protocol::KindSource;
use lrsub_runtime::scanner::{Scanner, Token};
use lrsub_runtime::tree::{Event, Tree};
use lrsub_tablegen::Terminal;

/// What holds only of some grammars.
#[derive(Clone, Copy)]
pub struct Promises {
    /// Some sentence can be made of any input.
    pub always_repairs: bool,
    /// Any tokens can be written one after another.
    pub repairs_text: bool,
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

pub fn assert_drivers_agree<G: Language>(
    parser: impl Fn() -> Parser<G>,
    input: &[u8],
    promises: Promises,
) {
    let outcome = parser().recognize(input);
    let sentence = verdict(outcome.clone());
    if matches!(sentence, Err((ErrorKind::TooDeep | ErrorKind::Capacity, _))) {
        return;
    }
    let mut scanner = Scanner::new(inspect::syntax(&parser()).lexicon, input);
    let scanned = std::iter::repeat_with(|| scanner.next_token());
    let tokens: Vec<_> = scanned.take_while(|token| token.kind != Terminal::END).collect();

    let errors: Vec<_> = parser().errors(input).collect();
    assert_eq!(verdict(errors.first().cloned().map_or(Ok(()), Err)), sentence, "errors");
    assert!(errors.is_sorted_by(|a, b| a.token_index() < b.token_index()));
    errors.iter().take(3).for_each(|error| _ = error.render(input).to_string());
    if let Err(error) = &outcome {
        _ = parser().wrong_stretch(input, error);
    }

    let right = &tokens[..sentence.err().map_or(tokens.len(), |(_, index)| index)];
    assert_parts_are_fragments(&mut parser(), right, sentence.is_ok(), promises);
    assert_pushing_is_parsing(&parser, input, sentence.is_ok());

    let repaired = parser().repair(input);
    assert!(repaired.value.is_ok() || !promises.always_repairs, "{repaired:?}");
    if verdict(repaired.value).is_ok() {
        assert_eq!(repaired.repairs.is_empty(), sentence.is_ok(), "{:?}", repaired.repairs);
        assert_repaired_text_parses(&mut parser(), &repaired.repairs, input, promises);
        assert_repaired_tokens_parse(&mut parser(), &tokens);
    }
    assert_trees_hold_the_text(&mut parser(), input, sentence.is_ok());
}

fn kinds(tokens: &[Token]) -> KindSource<'_> {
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
    if !is_sentence && !promises.always_repairs {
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

fn assert_pushing_is_parsing<G: Language>(
    parser: impl Fn() -> Parser<G>,
    input: &[u8],
    is_sentence: bool,
) {
    let chunks = || input.chunks(1 + input.len() % 5);
    let mut feed = TextFeed::new(parser());
    let is_taken = chunks().all(|chunk| feed.push(chunk).is_ok());
    assert_eq!(is_taken && feed.is_complete(), is_sentence, "pushed");

    let facts = |error: Error| (error.kind(), error.span(), Vec::from_iter(error.expected()));
    for anchor in [Anchor::Neither, Anchor::Start, Anchor::End] {
        let mut feed = TextFeed::fragment(parser(), anchor);
        let pushed = chunks().try_for_each(|chunk| feed.push(chunk)).and_then(|()| feed.check());
        let whole = parser().check_anchored(input, anchor);
        assert_eq!(pushed.map_err(facts), whole.map_err(facts), "pushed, {anchor:?}");
    }
}

/// On text a repair can change how the rest is scanned, so only here do edits count the same tokens.
fn assert_repaired_tokens_parse<G: Language>(parser: &mut Parser<G>, tokens: &[Token]) {
    let lrsub::Recovered { value: Ok(()), repairs, .. } = parser.repair(kinds(tokens)) else {
        return;
    };
    let (mut edited, mut next) = (Vec::new(), 0);
    for edit in repairs.edits() {
        edited.extend(&tokens[next..edit.token_index()]);
        edited.extend(edit.token().map(|kind| Token {
            kind: inspect::terminal(kind),
            start: 0,
            end: 0,
        }));
        next = edit.token_index() + usize::from(edit.kind() != EditKind::Insert);
    }
    edited.extend(&tokens[next..]);
    assert_eq!(verdict(parser.recognize(kinds(&edited))), Ok(()), "as tokens: {repairs:?}");
}

fn assert_repaired_text_parses<G: Language>(
    parser: &mut Parser<G>,
    repairs: &Repairs,
    input: &[u8],
    promises: Promises,
) {
    repairs.iter().take(3).for_each(|repair| _ = repair.render(input).to_string());
    if promises.repairs_text {
        let text = Vec::from_iter(repairs.pieces(input)).concat();
        assert_eq!(verdict(parser.recognize(&text)), Ok(()), "as text: {}", text.escape_ascii());
    }
}

fn assert_trees_hold_the_text<G: Language>(
    parser: &mut Parser<G>,
    input: &[u8],
    is_sentence: bool,
) {
    let mut tree = parser.tree(input).unwrap();
    assert_eq!(tree.is_valid(), is_sentence);
    assert_eq!(leaves(&tree), input);

    // Puts a piece of the start in the place of a piece of the middle.
    let (middle, piece) = (input.len() / 2, &input[..input.len() % 4]);
    let (span, piece) = (middle..middle + middle % 3, String::from_utf8_lossy(piece));
    if tree.edit(span.clone(), &piece).is_ok() {
        let text = [&input[..span.start], piece.as_bytes(), &input[span.end..]].concat();
        assert_eq!(leaves(&tree), text);
        assert!(tree == parser.tree(&text).unwrap(), "edited: {}", text.escape_ascii());
    }
}

fn leaves(tree: &Tree) -> Vec<u8> {
    let mut text = Vec::new();
    for event in tree.root().events() {
        if let Event::Leaf(leaf) = event {
            text.extend(&tree.bytes()[leaf.span()]);
        }
    }
    text
}
