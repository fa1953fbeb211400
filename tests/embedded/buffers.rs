//! A driver in fixed buffers answers as one with room does, or says that they are too small.

use std::fmt::Debug;

use fastrand::Rng;
use lrsub::push::TextFeed;
use lrsub::{Anchor, Error, ErrorKind, Fixed, Parser, Storage};

use crate::adjustable::{AMPLE, Adjustable, DEPTH, FOREST, TOKENS, with_sizes};
use crate::grammars::{Calls, input};
use crate::{Roomy, facts};

/// An answer, or `None` for the capacity error.
type Answer = Option<String>;

fn answer(outcome: Result<impl Debug, Error>) -> Answer {
    match outcome {
        Ok(value) => Some(format!("{value:?}")),
        Err(error) => (error.kind() != ErrorKind::Capacity).then(|| facts(error)),
    }
}

/// What each driver says of `text`.
fn answers<S: Storage>(text: &[u8]) -> Vec<Answer> {
    let parser = Parser::<Calls, S>::new;
    let mut reader = parser();
    let errors = reader.errors(text).map(|error| answer(Err::<(), _>(error)));
    let mut sentence = TextFeed::new(parser());
    let mut fragment = TextFeed::fragment(parser(), Anchor::End);
    vec![
        answer(parser().parse(text)),
        answer(parser().recognize(text)),
        answer(parser().check_fragment(text)),
        answer(parser().next_tokens(text, Anchor::Neither).map(Vec::from_iter)),
        errors.collect(),
        answer(sentence.push(text).and_then(|()| sentence.finish())),
        answer(fragment.push(text).and_then(|()| fragment.check())),
    ]
}

#[test]
fn every_size_that_is_too_small_gives_the_capacity_error() {
    let (mut rng, mut errors) = (Rng::with_seed(6), [0; 3]);
    for _ in 0..60 {
        let text = input(&mut rng, 3);
        let (right, shown) = (answers::<Roomy>(&text), text.escape_ascii());
        assert!(right.iter().all(Option::is_some));
        for buffer in [DEPTH, FOREST, TOKENS] {
            for size in 0.. {
                let mut sizes = AMPLE;
                sizes[buffer] = size;
                let (found, was_full) = with_sizes(sizes, || answers::<Adjustable>(&text));
                for (found, right) in found.iter().zip(&right) {
                    // A full forest is tidied and a full feed is drained, which may make room.
                    let is_excused = was_full && found.is_none();
                    assert!(found == right || is_excused, "{shown} in {sizes:?}: {found:?}");
                    errors[buffer] += usize::from(found.is_none());
                }
                if !was_full {
                    break;
                }
            }
        }
    }
    assert!(errors.iter().all(|&count| count > 200), "{errors:?}");
}

#[test]
fn fixed_buffers_are_full_just_when_adjustable_ones_are() {
    let (mut rng, mut errors) = (Rng::with_seed(7), 0);
    for _ in 0..100 {
        let text = input(&mut rng, 3);
        let (expected, _) = with_sizes([5, 20, 16, 0, 0], || answers::<Adjustable>(&text));
        assert_eq!(answers::<Fixed<5, 20, 16>>(&text), expected, "{}", text.escape_ascii());
        errors += expected.iter().filter(|answer| answer.is_none()).count();
    }
    assert!((50..650).contains(&errors), "{errors}");
}

#[test]
fn the_default_storage_is_fixed_just_when_there_is_no_heap() {
    let text = format!("{}1{}", "(".repeat(100), ")".repeat(100));
    let kind = <Calls as lrsub::Grammar>::parse(text.as_str()).err().map(|error| error.kind());
    assert_eq!(kind, cfg!(not(feature = "alloc")).then_some(ErrorKind::Capacity));
}
