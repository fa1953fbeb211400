//! The module `push`.

use std::ops::Range;

use lrsub::push::{Fragment, Sentence, TextFeed, TokenFeed};
use lrsub::{Anchor, DefaultStorage, Error, Grammar, Parser, TokenKind};

use crate::{Ordinary, Overflow, Sum, Tally, implements};

lrsub::grammar! {
    grammar Bit;

    tokens bool;
    token BIT = _;

    pub rule bit -> bool { BIT }
}

#[test]
fn text_can_be_pushed() {
    type Whole = TextFeed<Sum, DefaultStorage, Sentence>;
    type Part = TextFeed<Sum, DefaultStorage, Fragment>;
    let _: fn(Parser<Sum>) -> Whole = TextFeed::<Sum>::new;
    let _: fn(&Whole) -> &[u8] = Whole::bytes;
    let _: fn(&'static mut Whole) -> Result<u8, Error> = Whole::finish;
    let _: fn(&'static mut Whole, &mut ()) -> Result<u8, Error> = Whole::finish_with;
    let _: fn(Parser<Sum>, Anchor) -> Part = TextFeed::fragment;
    let _: fn(&mut Part) -> Result<(), Error> = Part::check;
    let _: fn(&mut Whole, &'static str) -> Result<(), Error> = Whole::push;
    let _: fn(&mut Part, Vec<u8>) -> Result<(), Error> = Part::push;
    let _: fn(&mut Whole) = Whole::clear;
    let _: fn(&mut Part) = Part::clear;
    let _: fn(&mut Whole) -> bool = Whole::is_complete;
    let _: fn(&mut Part) -> bool = Part::is_complete;
    implements!(Whole, Part => Ordinary);
    implements!(Sentence, Fragment => Ordinary + Copy);

    let mut feed = TextFeed::new(Sum::parser());
    let next = feed.next_tokens().unwrap();
    feed.push([b'1']).unwrap();
    assert!(next.clone().map(TokenKind::name).eq(["NUM", "("]));
}

#[test]
fn tokens_can_be_pushed() {
    type Whole = TokenFeed<'static, Tally, DefaultStorage, Sentence>;
    type Part = TokenFeed<'static, Tally, DefaultStorage, Fragment>;
    let _: fn(Parser<Tally>) -> Whole = TokenFeed::<Tally>::new;
    let _: fn(&mut Whole, &mut u8) -> Result<(), Error<Overflow>> = Whole::finish_with;
    let _: fn(Parser<Tally>, Anchor) -> Part = TokenFeed::fragment;
    let _: fn(&mut Part) -> Result<(), Error> = Part::check;
    let _: fn(&mut Part, char, Range<usize>) -> Result<(), Error> = Part::push;
    let _: fn(&mut Part, &char) -> bool = Part::accepts;
    let _: fn(&mut Part) -> bool = Part::is_complete;
    let _: fn(&mut Part) = Part::clear;
    implements!(Whole, Part => Ordinary);

    let mut feed = TokenFeed::new(Bit::parser());
    let next = feed.next_tokens().unwrap();
    assert!(feed.accepts(&true));
    feed.push(true, 0..1).unwrap();
    assert!(feed.is_complete() && next.clone().map(TokenKind::name).eq(["BIT"]));
    let value: Result<bool, Error> = feed.finish();
    assert_eq!(value, Ok(true));
    feed.clear();
}

#[test]
fn pushed_tokens_can_be_repaired() {
    type Whole<G> = TokenFeed<'static, G>;
    let _: fn(&mut Whole<Bit>) -> lrsub::Recovered<bool> = Whole::recover;
    let _: fn(&mut Whole<Tally>, &mut u8) -> lrsub::Recovered<(), Overflow> = Whole::recover_with;
}
