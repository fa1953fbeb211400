//! A repair against the parser, which must accept what it makes of the input.

use lrsub::tree::{Role, Tree};
use lrsub::{EditKind, Language, Parser, TokenKind};
use lrsub_runtime::api::inspect;
use lrsub_runtime::scanner::Token;

use super::agreement::{kinds, verdict};

/// The repaired text is a sentence, and has the tokens that `tree` shows. A hole stands for any tokens.
pub fn assert_repaired_text_parses<G: Language>(parser: &mut Parser<G>, tree: &Tree) {
    let text = Vec::from_iter(tree.repairs().pieces(tree.bytes())).concat();
    assert_eq!(verdict(parser.recognize(&text)), Ok(()), "as text: {}", text.escape_ascii());
    let (syntax, shown) = (inspect::syntax(parser), token_kinds(tree));
    if shown.iter().all(|&kind| syntax.hole_rule(inspect::terminal(kind)).is_none()) {
        let real = token_kinds(&parser.tree(&text).unwrap());
        assert_eq!(shown, real, "as text: {}", text.escape_ascii());
    }
}

fn token_kinds(tree: &Tree) -> Vec<TokenKind> {
    let leaves = tree.root().leaves().filter(|leaf| leaf.role() != Role::Deleted);
    leaves.filter_map(|leaf| leaf.token()).collect()
}

/// On text a repair can change how the rest is scanned, so only here do edits count the same tokens.
pub fn assert_repaired_tokens_parse<G: Language>(parser: &mut Parser<G>, tokens: &[Token]) {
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
