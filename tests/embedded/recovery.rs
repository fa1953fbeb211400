//! Recovery in fixed buffers repairs as it does with room, or falls back, or says that they are full.

use std::convert::Infallible;

use fastrand::Rng;
use lrsub::{ErrorKind, Fixed, Parser, Recovered, Storage, Tokens};

use crate::Roomy;
use crate::adjustable::{AMPLE, Adjustable, FOREST, REPAIRS, SEARCH, Sizes, TOKENS, with_sizes};
use crate::grammars::{Nest, Sums, Tok, garbled_sum};

/// Up to this many tokens, with the end, recovery has no code for regions.
const SHORT: usize = 24;

fn recovered<S: Storage>(text: &[u8]) -> Recovered<u64, Infallible, S> {
    Parser::<Sums, S>::new().recover(text)
}

/// How the inputs fared with one buffer too small.
#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    errors: usize,
    fallbacks: usize,
}

/// Raises each size in turn from 0, until the repairs are those that there is room for in `most`.
fn try_every_size<S: Storage>(text: &[u8], most: Sizes, tallies: &mut [Tally; 5]) {
    let (right, _) = with_sizes(most, || recovered::<S>(text));
    assert!(right.value.is_ok(), "{}", text.escape_ascii());
    for (buffer, tally) in tallies.iter_mut().enumerate() {
        // Every small size, and then a quarter more each time.
        let next = |&size: &usize| Some(size + 1 + size.saturating_sub(64) / 4);
        for size in std::iter::successors(Some(0), next).take_while(|&size| size <= most[buffer]) {
            let mut sizes = most;
            sizes[buffer] = size;
            let (found, was_full) = with_sizes(sizes, || recovered::<S>(text));
            let context = format!("{} in {sizes:?}: {found:?}", text.escape_ascii());
            if let Err(error) = &found.value {
                assert!(was_full && error.kind() == ErrorKind::Capacity, "{context}");
                assert!(buffer != SEARCH, "{context}");
                tally.errors += 1;
            } else if !was_full || found.is_least && found.repairs == right.repairs {
                assert!(found.repairs == right.repairs && found.value == right.value, "{context}");
                break;
            } else {
                let repaired: Vec<u8> = found.repairs.pieces(text).flatten().copied().collect();
                let reparsed = Parser::<Sums, Roomy>::new().parse(&repaired[..]);
                assert!(reparsed.is_ok(), "{context}");
                assert!(
                    !found.is_least || found.repairs.cost() <= right.repairs.cost(),
                    "{context}"
                );
                tally.fallbacks += 1;
            }
        }
    }
}

fn assert_all_were_too_small(tallies: [Tally; 5]) {
    // The planner for short inputs checks no fragments.
    let mut used = tallies.iter().enumerate().filter(|&(buffer, _)| buffer != FOREST);
    assert!(used.all(|(_, tally)| tally.errors + tally.fallbacks > 0), "{tallies:?}");
    assert!(tallies[SEARCH].fallbacks > 50 && tallies[REPAIRS].errors > 5, "{tallies:?}");
}

#[test]
fn on_a_short_input_every_size_that_is_too_small_gives_the_fallback_or_the_capacity_error() {
    let (mut rng, mut tallies, mut most) = (Rng::with_seed(8), Default::default(), AMPLE);
    most[TOKENS] = SHORT;
    for _ in 0..40 {
        try_every_size::<Adjustable<SHORT>>(&garbled_sum(&mut rng), most, &mut tallies);
    }
    assert_all_were_too_small(tallies);
}

#[test]
fn on_a_long_input_every_size_that_is_too_small_gives_the_fallback_or_the_capacity_error() {
    let (mut rng, mut tallies) = (Rng::with_seed(9), Default::default());
    for _ in 0..6 {
        let text = [garbled_sum(&mut rng), b"+1".repeat(12), b"+".into(), garbled_sum(&mut rng)];
        try_every_size::<Adjustable>(&text.concat(), AMPLE, &mut tallies);
    }
    assert_all_were_too_small(tallies);
}

#[test]
fn fixed_buffers_give_the_repairs_that_roomy_ones_do() {
    let (mut rng, mut repairs, mut least) = (Rng::with_seed(10), 0, 0);
    for _ in 0..300 {
        let text = garbled_sum(&mut rng);
        let (found, right) =
            (recovered::<Fixed<16, 64, SHORT, 1024>>(&text), recovered::<Roomy>(&text));
        // Without `alloc`, short inputs have a planner of their own, which ranks by less.
        let is_same = found.repairs == right.repairs && found.value == right.value;
        let is_as_cheap = !found.is_least || found.repairs.cost() <= right.repairs.cost();
        assert!(
            if cfg!(feature = "alloc") { is_same } else { is_as_cheap },
            "{}",
            text.escape_ascii()
        );
        repairs += found.repairs.len();
        least += usize::from(found.is_least);
    }
    assert!(repairs > 200 && least > 250, "{repairs} {least}");
}

#[test]
fn the_caller_says_how_many_repairs_there_may_be() {
    let text = [&b"1+?"[..]; 9].join(&b'+');
    let mut sizes = AMPLE;
    sizes[REPAIRS] = 8;
    let (full, _) = with_sizes(sizes, || recovered::<Adjustable>(&text));
    assert_eq!((full.value.unwrap_err().kind(), full.repairs.len()), (ErrorKind::Capacity, 0));
    sizes[REPAIRS] = 9;
    assert_eq!(with_sizes(sizes, || recovered::<Adjustable>(&text)).0.repairs.len(), 9);
}

#[test]
fn a_long_run_of_edits_is_no_error() {
    let found = recovered::<Roomy>(b"[[[[[1");
    let repaired: Vec<u8> = found.repairs.pieces(b"[[[[[1").flatten().copied().collect();
    assert_eq!(Parser::<Sums, Roomy>::new().parse(&repaired[..]), found.value);

    let text = b"1,,,,,,,,,,";
    let (found, _) = with_sizes([32, 128, 64, 0, 8], || recovered::<Adjustable>(text));
    assert_eq!((found.value.is_ok(), found.repairs.cost()), (true, 10));
    let lengths: Vec<_> = found.repairs.iter().map(|repair| repair.edits().len()).collect();
    assert_eq!(lengths, if cfg!(feature = "alloc") { &[10][..] } else { &[4, 4, 2] });
}

#[test]
fn a_sentence_may_be_longer_than_the_buffer_for_tokens() {
    let recover = |tokens: &[Tok<'static>]| {
        let spanned =
            tokens.iter().enumerate().map(|(at, &token)| (Ok::<_, ()>(token), at..at + 1));
        let run = || Parser::<Nest, Adjustable>::new().recover_with(&mut 0, Tokens::new(spanned));
        with_sizes([16, 16, 3, 16, 4], run).0
    };
    let found = recover(&[Tok::Open, Tok::Open, Tok::Word("x"), Tok::Close, Tok::Close]);
    assert_eq!((found.value, found.is_least), (Ok("x"), true));
    let error = recover(&[Tok::Open, Tok::Open, Tok::Word("x"), Tok::Open]).value.unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Capacity, 3..4));
}
