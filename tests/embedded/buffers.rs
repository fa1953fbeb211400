//! A driver in fixed buffers answers as one with room does, or says that they are too small.

use std::fmt::Debug;

use fastrand::Rng;
use lrsub::push::TextFeed;
use lrsub::{Anchor, Error, ErrorKind, Fixed, Parser, Recovered, Storage};

use crate::grammars::{Calls, Sums, garbled_sum, input};
use crate::{Roomy, facts};

/// An answer, or `None` for the capacity error.
type Answer = Option<String>;
type Driver = fn(&[u8]) -> Vec<Answer>;
type Recoverer = fn(&[u8]) -> Recovered<u64>;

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

/// Tries ever larger buffers on random inputs. Each answer is right or the capacity error.
fn assert_right_or_full(drivers: &[Driver]) {
    let (mut rng, mut full) = (Rng::with_seed(6), vec![0; drivers.len()]);
    for _ in 0..150 {
        let text = input(&mut rng, 3);
        let right = answers::<Roomy>(&text);
        assert!(right.iter().all(Option::is_some));
        for (size, driver) in drivers.iter().enumerate() {
            for (answer, right) in driver(&text).iter().zip(&right) {
                assert!(
                    answer.is_none() || answer == right,
                    "{}: {answer:?} is not {right:?}",
                    text.escape_ascii()
                );
                full[size] += usize::from(answer.is_none());
            }
        }
    }
    assert!(full[0] > 0 && full.last() == Some(&0), "{full:?}");
}

/// `$driver` for each `$size`.
macro_rules! sizes {
    ($size:ident in $($value:literal)* => $driver:expr) => {
        [$({ const $size: usize = $value; $driver }),*]
    };
}

#[test]
fn a_stack_that_is_too_small_gives_the_capacity_error() {
    assert_right_or_full(&sizes!(N in 0 1 2 3 4 5 6 7 8 32 => answers::<Fixed<N, 256, 512>>));
}

#[test]
fn a_forest_or_a_text_buffer_that_is_too_small_gives_the_capacity_error() {
    assert_right_or_full(&sizes!(N in 0 1 2 3 5 8 13 21 34 512 => answers::<Fixed<32, N, N>>));
}

fn recovered<S: Storage>(text: &[u8]) -> Recovered<u64> {
    Parser::<Sums, S>::new().recover(text)
}

/// Tries ever larger buffers on random inputs, and gives how many repairs came from the fallback.
fn assert_repaired_or_full(drivers: &[Recoverer]) -> usize {
    let (mut rng, mut fallbacks, mut agreed) = (Rng::with_seed(8), 0, 0);
    for _ in 0..100 {
        let text = garbled_sum(&mut rng);
        let (right, shown) = (recovered::<Roomy>(&text), text.escape_ascii());
        for Recovered { value, repairs, is_least, .. } in drivers.iter().map(|driver| driver(&text))
        {
            if let Err(error) = &value {
                let kinds = [ErrorKind::Capacity, ErrorKind::InvalidValue];
                assert!(kinds.contains(&error.kind()), "{shown}: {error}");
                continue;
            }
            let repaired: Vec<u8> = repairs.pieces(&text).flatten().copied().collect();
            let reparsed = Parser::<Sums, Roomy>::new().parse(&repaired[..]);
            assert_eq!(reparsed, value, "{shown}: {repairs:?}");
            if is_least && right.is_least {
                assert_eq!(repairs, right.repairs, "{shown}");
                agreed += repairs.len();
            }
            fallbacks += usize::from(!is_least);
        }
    }
    assert!(agreed > 20);
    fallbacks
}

#[test]
fn a_chart_that_is_too_small_gives_the_fallback() {
    let drivers: [Recoverer; 5] = sizes!(N in 0 2 8 32 512 => recovered::<Fixed<32, 128, 64, N>>);
    assert!(assert_repaired_or_full(&drivers) > 50);
}

#[test]
fn recovery_in_other_buffers_that_are_too_small_repairs_or_gives_the_capacity_error() {
    assert_repaired_or_full(&sizes!(N in 0 1 3 8 32 => recovered::<Fixed<N, N, N, 256>>));
}

#[test]
fn the_default_storage_is_fixed_just_when_there_is_no_heap() {
    let text = format!("{}1{}", "(".repeat(100), ")".repeat(100));
    let kind = <Calls as lrsub::Grammar>::parse(text.as_str()).err().map(|error| error.kind());
    assert_eq!(kind, cfg!(not(feature = "alloc")).then_some(ErrorKind::Capacity));
}
