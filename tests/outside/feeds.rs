//! Recovery from a feed of tokens.

use lrsub::push::TokenFeed;
use lrsub::{ErrorKind, Fixed, Grammar, Parser, Storage};

use crate::{List, all_texts, items};

/// Pushes the characters of `text`, and gives those that were taken.
fn push<S: Storage>(feed: &mut TokenFeed<'_, List, S>, text: &str) -> String {
    text.char_indices()
        .filter(|&(at, it)| feed.push(it, at..at + 1).is_ok())
        .map(|it| it.1)
        .collect()
}

#[test]
fn a_feed_recovers_as_if_no_token_had_been_refused() {
    let mut parser = Parser::<List, Fixed>::new();
    let mut feed = TokenFeed::new(parser.clone());
    for text in all_texts("[1,]x", 4) {
        push(&mut feed, &text);
        assert_eq!(feed.recover(), parser.recover(lrsub::Tokens::new(items(&text))), "{text}");
    }
}

#[test]
fn finishing_passes_over_the_refused_tokens_and_keeps_them_if_it_fails() {
    let mut feed = TokenFeed::new(List::parser());
    assert_eq!(push(&mut feed, "[1 2,,3]]"), "[1,3]");
    assert_eq!(feed.finish(), Ok(4));
    push(&mut feed, "[12,3");
    assert_eq!(feed.finish().unwrap_err().kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(feed.recover().repairs.cost(), 2);
}

#[test]
fn refused_tokens_take_no_room_from_the_others() {
    let mut feed = TokenFeed::new(Parser::<List, Fixed<8, 8, 5>>::new());
    for text in ["[x1,2]", "xxxxxxx[1,2]", "[1,2]x"] {
        assert_eq!(push(&mut feed, text), "[1,2]");
        assert_eq!(feed.recover().value.unwrap_err().kind(), ErrorKind::Capacity);
        assert_eq!(feed.finish(), Ok(3));
    }
    push(&mut feed, "[1,2]");
    assert_eq!(feed.recover().value, Ok(3));
}

#[test]
fn a_feed_recovers_within_the_limits_of_its_parser() {
    let mut feed = TokenFeed::new(List::parser().depth_limit(2));
    push(&mut feed, "[[[1");
    assert_eq!(feed.recover().value.unwrap_err().kind(), ErrorKind::TooDeep);

    let mut feed = TokenFeed::new(List::parser().step_budget(0));
    push(&mut feed, "[[[,,]1,");
    assert!(!feed.recover().is_least);
}
