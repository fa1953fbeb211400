//! Feeds against the drivers that have the whole input.

use std::ops::Range;

use lrsub::push::TextFeed;
use lrsub::{Anchor, Error, ErrorKind, Language, Parser, TokenKind};

/// What a feed and a driver must say alike of an error.
fn facts(error: Error) -> (ErrorKind, Range<usize>, Vec<TokenKind>) {
    (error.kind(), error.span(), Vec::from_iter(error.expected()))
}

/// `parsed` is what `recognize` says of `input`.
pub fn assert_feeds_agree<G: Language>(
    parser: impl Fn() -> Parser<G>,
    input: &[u8],
    parsed: Result<(), Error>,
) {
    let chunks = || input.chunks(1 + input.len() % 5);
    let parsed = parsed.err().filter(|error| error.kind() != ErrorKind::Ambiguous).map(facts);

    let mut feed = TextFeed::new(parser());
    let refusals: Vec<_> = chunks().filter_map(|chunk| feed.push(chunk).err()).collect();
    match refusals.into_iter().next() {
        Some(first) => assert_eq!(Some(facts(first)), parsed, "refused"),
        None => {
            assert_eq!(feed.is_complete(), parsed.is_none(), "pushed");
            let whole = parser().next_tokens(input, Anchor::Start).map(Vec::from_iter);
            let pushed = feed.next_tokens().map(Vec::from_iter);
            assert_eq!(pushed.map_err(facts), whole.map_err(facts), "next tokens");
        }
    }

    // What a feed holds does not depend on where the chunks were cut, even after refusals.
    let mut at_once = TextFeed::new(parser());
    _ = at_once.push(input);
    let [cut, uncut] = [feed, at_once]
        .map(|mut it| (it.is_complete(), it.next_tokens().map(Vec::from_iter).map_err(facts)));
    assert_eq!(cut, uncut, "in one chunk");

    for anchor in [Anchor::Neither, Anchor::Start, Anchor::End] {
        let mut feed = TextFeed::fragment(parser(), anchor);
        let pushed = chunks().try_for_each(|chunk| feed.push(chunk)).and_then(|()| feed.check());
        let whole = parser().check_anchored(input, anchor);
        assert_eq!(pushed.map_err(facts), whole.map_err(facts), "pushed, {anchor:?}");
    }
}
