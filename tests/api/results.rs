//! Errors, repairs and completions.

use std::fmt::Display;
use std::hash::Hash;
use std::ops::{Deref, Range};

use lrsub::{
    Edit, EditKind, Error, ErrorKind, Fixed, Grammar, Position, Recovered, Repair, Repairs,
    TokenKind,
};

use crate::{Ordinary, Overflow, Sum, implements};

#[test]
fn an_error_says_what_and_where() {
    type E = Error<Overflow>;
    let _: fn(&E) -> ErrorKind = E::kind;
    let _: fn(&E) -> Range<usize> = E::span;
    let _: fn(&E) -> Option<Position> = E::position;
    let _: fn(&E) -> usize = E::token_index;
    let _: fn(&E) -> TokenKind = E::found;
    let _: fn(&E) -> Option<&Overflow> = E::action_error;
    let _: fn(E) -> Option<Overflow> = E::into_action_error;
    implements!(E => Ordinary + Clone + Eq + 'static);
    implements!(Error, Error<String> => std::error::Error);
    #[cfg(feature = "miette")]
    implements!(Error, Error<String> => miette::Diagnostic);

    let error = Sum::parse("1 1").unwrap_err();
    let expected = error.expected();
    assert_eq!(expected.clone().collect::<Vec<TokenKind>>().len(), expected.count());
    assert_eq!(error.to_string(), format!("line 1, column 3: {}", error.message()));
    assert_eq!(error.render("1 1").to_string(), error.render(b"1 1").to_string());

    let Position { line, column, .. } = error.position().unwrap();
    assert_eq!((line, column), (1_usize, 3_usize));
    implements!(Position => Ordinary + Copy + Ord + Hash + Display);

    use ErrorKind::*;
    let _ = [UnexpectedToken, UnexpectedEnd, InvalidText, InvalidValue];
    let _ = [Action, TooDeep, Capacity, Ambiguous];
    implements!(ErrorKind => Ordinary + Copy + Eq + Hash);
}

#[test]
fn a_kind_of_token_has_a_name() {
    let _: fn(TokenKind) -> &'static str = TokenKind::name;
    let _: fn(TokenKind) -> Option<&'static str> = TokenKind::literal;
    let _: fn(TokenKind) -> bool = TokenKind::is_end;
    implements!(TokenKind => Ordinary + Copy + Eq + Hash + Display);
    let found = |text| Sum::parse(text).unwrap_err().found().name();
    assert_eq!(["1 1", "+", "", "?"].map(found), ["NUM", "+", "$end", "$invalid"]);
}

#[test]
fn recovery_gives_a_value_and_edits() {
    let Recovered { value, repairs, is_least, .. } = Sum::recover("(1");
    let _: (&Result<u8, Error>, &Repairs, bool) = (&value, &repairs, is_least);
    implements!(Recovered<u8>, Recovered<u8, Overflow> => Ordinary + Clone + Eq);

    let _: fn(&Repairs) -> usize = Repairs::cost;
    implements!(Repairs => Ordinary + Clone + Default + Eq + Deref<Target = [Repair]>);
    implements!(Repairs<Fixed> => Ordinary + Clone + Default + Eq + PartialEq<Repairs>);
    implements!(Recovered<u8, Overflow, Fixed> => Ordinary + Clone + Eq);
    implements!(&Repairs => IntoIterator<Item = &'static Repair>);
    assert_eq!(repairs.pieces(b"(1").collect::<Vec<&[u8]>>().concat(), b"(1)");

    let _: fn(&Repair) -> &[Edit] = Repair::edits;
    let _: fn(&Repair) -> usize = Repair::cost;
    let _: fn(&Repair) -> Range<usize> = Repair::span;
    let _: fn(&Repair) -> Option<Position> = Repair::position;
    implements!(Repair => Ordinary + Clone + Eq + Display);
    assert!(repairs[0].render("(1").to_string().contains(&repairs[0].message().to_string()));

    let _: fn(&Edit) -> EditKind = Edit::kind;
    let _: fn(&Edit) -> Range<usize> = Edit::span;
    let _: fn(&Edit) -> Option<TokenKind> = Edit::token;
    let _: fn(&Edit) -> usize = Edit::token_index;
    implements!(Edit => Ordinary + Clone + Eq);
    let text = repairs.edits().clone().map(Edit::text).next().unwrap();
    drop(repairs);
    assert_eq!(text.to_string(), ")");

    let _ = [EditKind::Insert, EditKind::Delete, EditKind::Replace];
    implements!(EditKind => Ordinary + Copy + Eq + Hash);

    #[cfg(feature = "alloc")]
    {
        let _: fn(&Repairs, &str) -> String = Repairs::apply;
        let _: fn(&Repair) -> &[Repair] = Repair::alternatives;
    }
}

#[test]
#[cfg(feature = "alloc")]
fn a_completion_is_a_tree_with_placeholders() {
    use lrsub::{Completion, CompletionNode, Completions, Parser};

    type Found = Result<Completions, Error>;
    let _: fn(&'static str, usize) -> Found = Sum::complete;
    let _: fn(&mut Parser<Sum>, &'static str, usize) -> Found = Parser::complete;
    let Completions { list, is_exhaustive, .. } = Sum::complete(") +", 1).unwrap();
    let _: (&Vec<Completion>, bool) = (&list, is_exhaustive);
    implements!(Completions, Completion => Ordinary + Clone + Eq);
    implements!(Completion, CompletionNode => Display);

    type Node = CompletionNode<'static>;
    let _: fn(&Completion) -> CompletionNode<'_> = Completion::tree;
    let _: fn(Node) -> &'static str = Node::name;
    let _: fn(Node) -> Option<TokenKind> = Node::token;
    let _: fn(Node) -> bool = Node::is_placeholder;
    let _: fn(Node) -> Option<Range<usize>> = Node::span;
    implements!(Node => Ordinary + Copy);
    assert!(list[0].before().map(CompletionNode::name).eq(["(", "sum"]));
    assert!(list[0].after().map(CompletionNode::name).eq(["term"]));
    assert!(list[0].tree().children().map(CompletionNode::name).eq(["sum", "+", "term"]));
}
