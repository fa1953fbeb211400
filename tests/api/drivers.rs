//! `Grammar`, `Parser`, and what they read.

use std::convert::Infallible;
use std::hash::Hash;
use std::ops::Range;

use lrsub::{
    Actions, Anchor, AsText, DefaultStorage, Error, ErrorKind, Fixed, Grammar, Input, Language,
    Parser, Recovered, Scanned, Storage, TokenKind, Tokens,
};

use crate::{Item, Ordinary, Overflow, Sum, Tally, Word, implements};

fn names(kinds: impl Iterator<Item = TokenKind> + Clone + Send + Sync) -> Vec<&'static str> {
    kinds.map(TokenKind::name).collect()
}

fn strokes(count: usize) -> Tokens<'static, std::vec::IntoIter<Item>, &'static str> {
    Tokens::new((0..count).map(|at| (Ok('|'), at..at + 1)).collect::<Vec<_>>())
}

#[test]
fn a_grammar_has_every_driver() {
    let _: fn() -> Parser<Sum, DefaultStorage> = Sum::parser;
    let _: fn(&'static str) -> Result<u8, Error> = Sum::parse;
    let _: fn(&mut (), &'static str) -> Result<u8, Error<Infallible>> = Sum::parse_with;
    let _: fn(&'static str) -> Recovered<u8> = Sum::recover;
    let _: fn(&mut (), &'static str) -> Recovered<u8, Infallible> = Sum::recover_with;
    let _: fn(&'static str) -> Recovered<()> = Sum::repair;
    let _: fn(&'static str) -> Result<(), Error> = Sum::recognize;
    let _: fn(&'static str) -> Result<(), Error> = Sum::check_fragment;
    let _: fn(&'static str, Anchor) -> Result<(), Error> = Sum::check_anchored;
    let _: fn(&'static str, &Error<Overflow>) -> Option<Range<usize>> = Sum::wrong_stretch;
    assert_eq!(names(Sum::next_tokens("(1", Anchor::Start).unwrap()), ["+", ")"]);
    assert_eq!(Sum::errors("1 1").collect::<Vec<Error>>().len(), 1);
    assert_eq!(Word::parse("error"), Ok(Word::Error));
}

#[test]
fn a_parser_has_every_driver_and_its_limits() {
    type Room = Fixed<8, 16, 16, 64, 2>;
    type P = Parser<Sum, Room>;
    let _: fn() -> P = P::new;
    let _: fn(P) -> P = P::global;
    let _: [fn(P, usize) -> P; 3] = [P::depth_limit, P::step_budget, P::memory_budget];
    let _: fn(&mut P, &'static str) -> Result<u8, Error> = P::parse;
    let _: fn(&mut P, &mut (), &'static str) -> Result<u8, Error> = P::parse_with;
    let _: fn(&mut P, &'static str) -> Recovered<u8, Infallible, Room> = P::recover;
    let _: fn(&mut P, &mut (), &'static str) -> Recovered<u8, Infallible, Room> = P::recover_with;
    let _: fn(&mut P, &'static str) -> Recovered<(), Infallible, Room> = P::repair;
    let _: fn(&mut P, &'static str) -> Result<(), Error> = P::recognize;
    let _: fn(&mut P, &'static str) -> Result<(), Error> = P::check_fragment;
    let _: fn(&mut P, &'static str, Anchor) -> Result<(), Error> = P::check_anchored;
    let _: fn(&mut P, &'static str, &Error) -> Option<Range<usize>> = P::wrong_stretch;
    implements!(P, Parser<Sum> => Ordinary + Clone + Default);

    let mut parser = P::new().depth_limit(3);
    let next = parser.next_tokens("1", Anchor::Neither).unwrap();
    assert_eq!(parser.errors("1 1").collect::<Vec<Error>>().len(), 1);
    assert_eq!(names(next), ["+", ")", "$end"]);
    assert_eq!(parser.clone().parse("((1))").unwrap_err().kind(), ErrorKind::TooDeep);
}

#[test]
fn a_wrong_stretch_is_found_past_the_end_of_a_fixed_buffer() {
    let text = format!("{}+ 1", "0 + ".repeat(100));
    let mut parser = Parser::<Sum, Fixed<8, 16, 4>>::new();
    let error = parser.recognize(text.as_str()).unwrap_err();
    assert_eq!(parser.wrong_stretch(text.as_str(), &error), Some(398..401));
}

#[test]
fn code_can_be_generic_over_grammars_inputs_and_storage() {
    fn is_valid<'input, G: Grammar, S: Storage>(input: impl Input<'input, G>) -> bool {
        Parser::<G, S>::new().recognize(input).is_ok()
    }
    fn parse<'input, G: Actions<'input>>(
        context: &mut G::Context,
        input: impl Input<'input, G, Token = G::Token>,
    ) -> Result<G::Output, Error<G::Error>> {
        G::parse_with(context, input)
    }
    assert!(is_valid::<Sum, Fixed>("1"));
    let mut total = 254;
    assert_eq!(parse::<Tally>(&mut total, strokes(1)), Ok(()));
    let error = parse::<Tally>(&mut total, strokes(1)).unwrap_err();
    assert_eq!(error.into_action_error(), Some(Overflow));

    implements!(Sum, Word => Grammar + Language);
    implements!(Sum => for<'a> Actions<'a, Output = u8, Context = (), Error = Infallible, Token = Scanned>);
    implements!(Tally => for<'a> Actions<'a, Output = (), Context = u8, Error = Overflow, Token = char>);
    implements!(Fixed, Fixed<1>, Fixed<1, 2, 3, 4, 5>, DefaultStorage => Storage + Ordinary + Copy);
    implements!(Scanned => Ordinary + Copy);
    let _: fn(Fixed) -> Fixed<64, 128, 64, 256, 8> = |defaults| defaults;
}

#[test]
fn text_bytes_and_tokens_are_inputs() {
    implements!(str, [u8], [u8; 2], &str => AsText);
    implements!(&str, &[u8], &[u8; 2], &&str => Input<'static, Sum, Token = Scanned>);

    type T = Tokens<'static, std::vec::IntoIter<Item>, &'static str>;
    let _: fn(Vec<Item>) -> T = T::new;
    let _: fn(T, &'static str) -> T = T::with_text;
    let _: fn(T, &'static [u8]) -> T = T::with_text;
    let _: fn(T) -> T = T::with_messages;
    implements!(T => Input<'static, Tally, Token = char> + Ordinary + Clone);
    assert_eq!(Tally::recover_with(&mut 0, strokes(0)).repairs.len(), 1);
}

#[test]
fn a_fragment_is_not_anchored_unless_it_says_so() {
    implements!(Anchor => Ordinary + Copy + Eq + Hash);
    assert_eq!(Anchor::default(), Anchor::Neither);
    let verdicts = [Anchor::Neither, Anchor::Start, Anchor::End];
    assert_eq!(verdicts.map(|it| Sum::check_anchored("1 )", it).is_ok()), [true, false, true]);
}

#[test]
#[cfg(feature = "alloc")]
fn the_heap_is_the_default_and_owned_text_is_an_input() {
    use std::borrow::Cow;

    implements!(lrsub::Heap => Storage + Ordinary + Copy);
    implements!(String, Box<str>, Cow<str>, Vec<u8>, Box<[u8]>, Cow<[u8]> => AsText);
    let mut parser: Parser<Sum, lrsub::Heap> = Sum::parser();
    assert_eq!(parser.parse(&String::from("1 + 2")), Ok(3));
}

#[test]
fn a_lexer_can_give_its_errors_and_read_what_actions_wrote() {
    type T = Tokens<'static, std::vec::IntoIter<Item>, &'static str>;
    let _: fn(T, bool) -> T = T::with_feedback;
    assert!(Tally::recognize(strokes(1).on_error(|_: &str, _: Range<usize>| ())).is_ok());
    #[cfg(feature = "alloc")]
    {
        let _: fn(T) -> T = T::with_errors;
        let _: fn(&Error) -> Option<&u8> = Error::lexer_error::<u8>;
        assert_eq!(Tally::repair(strokes(0)).repairs[0].lexer_errors::<u8>().next(), None::<&u8>);
    }
}

#[test]
fn a_prefix_gives_its_value_and_its_end() {
    type Outcome = Result<(u8, usize), Error>;
    let _: fn(&'static str) -> Outcome = Sum::parse_prefix;
    let _: fn(&mut (), &'static [u8]) -> Outcome = Sum::parse_prefix_with;
    let mut parser = Parser::<Sum, Fixed<8>>::new();
    assert_eq!(parser.parse_prefix("1 + 2 + ?"), Ok((3, 5)));
    assert_eq!(parser.parse_prefix_with(&mut (), b"1 \xff"), Ok((1, 1)));
}
