//! Conditional patterns against their oracle.

use fastrand::Rng;
use lrsub_runtime::scanner::{Modes, Scanner, Token};
use lrsub_tablegen::Terminal;
use lrsub_tablegen::scanner::Dfa;

use crate::lexicons::{Lexer, until_end};
use crate::oracle::random_text;
use crate::ranked_oracle::{RankedOracle, Reading};

/// Gives `check` many lexicons with no ties, each with its oracle and a text.
fn for_random_cases(seeds: u64, mut check: impl FnMut(&Lexer, &RankedOracle, &[u8], &mut Rng)) {
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        let oracle = RankedOracle::random(rng);
        if let Err(errors) = Dfa::build(&oracle.grammar) {
            assert!(errors.iter().all(|error| error.message.contains("both match")), "{errors:?}");
            continue;
        }
        let lexer = Lexer::of(oracle.grammar.clone());
        for _ in 0..4 {
            check(&lexer, &oracle, &random_text(rng), rng);
        }
    }
}

fn readings(scanner: &mut Scanner<'_>) -> Vec<Reading> {
    let first = scanner.next_match(None);
    let all = std::iter::successors(first, |&last| scanner.next_match(Some(last)));
    all.map(|it| (it.outcome.terminal, it.end, it.is_doubtful)).collect()
}

/// Keeps the first certain and the first doubtful reading of each outcome, but none after a certain one.
fn without_repeats(all: &[Reading]) -> Vec<Reading> {
    let is_new = |&(index, new): &(usize, &Reading)| {
        !all[..index].iter().any(|old| old.0 == new.0 && (!old.2 || new.2))
    };
    all.iter().enumerate().filter(is_new).map(|(_, &reading)| reading).collect()
}

#[test]
fn the_matches_at_any_offset_are_those_of_the_oracle_in_its_order() {
    let (mut choices, mut doubts) = (0, 0);
    for_random_cases(250, |lexer, oracle, text, rng| {
        // The oracle does not know what half a character could become.
        let is_open_ended = rng.bool() && !text.ends_with(b"\x86");
        let mut scanner = Scanner::new(lexer.lexicon, text).deferring(is_open_ended);
        let mut offsets = Vec::from_iter(0..text.len());
        rng.shuffle(&mut offsets);
        for offset in offsets {
            scanner.seek(offset, Modes::default());
            let (found, all) =
                (readings(&mut scanner), oracle.readings(text, offset, is_open_ended));
            let context =
                || format!("{:?}: {} at {offset}", lexer.grammar.patterns, text.escape_ascii());
            assert_eq!(without_repeats(&found), without_repeats(&all), "{}", context());
            assert!(found.iter().all(|reading| all.contains(reading)), "{}", context());
            assert!(is_open_ended || found == without_repeats(&found), "{}", context());
            choices += usize::from(found.len() > 1);
            doubts += usize::from(found.iter().any(|reading| reading.2));
        }
    });
    assert!(choices > 500 && doubts > 100, "{choices} {doubts}");
}

#[test]
fn a_scanner_takes_the_best_match_whatever_it_remembers() {
    for_random_cases(250, |lexer, oracle, text, _| {
        let mut scanner = Scanner::new(lexer.lexicon, text);
        while scanner.offset() < text.len() {
            let (start, mut forgetful) = (scanner.offset(), scanner.clone());
            let token = scanner.step();
            assert_eq!((token, scanner.flaw()), (forgetful.step(), forgetful.flaw()));
            let best = oracle.readings(text, start, false).first().map(|it| (it.0, it.1));
            let invalid = (Some(Terminal::INVALID), scanner.offset().max(start + 1));
            assert_eq!((token.map(|it| it.kind), scanner.offset()), best.unwrap_or(invalid));
        }
    });
}

#[test]
fn matches_do_not_depend_on_text_beyond_the_reach() {
    let mut checked = 0;
    for_random_cases(150, |lexer, _, text, rng| {
        let mut scanner = Scanner::new(lexer.lexicon, text);
        while scanner.offset() < text.len() {
            let (start, found) = (scanner.offset(), readings(&mut scanner));
            let Some(seen) = text.get(..scanner.reach()) else { break };
            for tail in [vec![], random_text(rng)] {
                let other = [seen, &tail].concat();
                let other = Scanner::resume(lexer.lexicon, &other, start, Modes::default());
                assert_eq!(readings(&mut other.deferring(true)), found);
                checked += 1;
            }
            scanner.step();
        }
    });
    assert!(checked > 3000, "{checked}");
}

#[test]
fn a_sample_stays_the_same_token_unless_it_would_fuse() {
    let (mut fused, mut apart) = (0, 0);
    for_random_cases(150, |lexer, _, right, _| {
        let first = |text: &[u8]| Scanner::new(lexer.lexicon, text).step();
        for left in lexer.grammar.patterns.iter().filter_map(|it| lexer.dfa.sample(it.terminal?)) {
            let is_whole = |it: &Token| it.end == left.len() && it.kind != Terminal::INVALID;
            let Some(alone) = first(left.as_bytes()).filter(is_whole) else { continue };
            if lexer.lexicon.would_fuse(left.as_bytes(), right) {
                fused += 1;
            } else {
                apart += 1;
                assert_eq!(first(&[left.as_bytes(), right].concat()), Some(alone));
            }
        }
    });
    assert!(fused > 100 && apart > 100, "{fused} {apart}");
}

#[test]
fn a_scanner_with_no_conditions_gives_the_same_tokens_after_a_seek() {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let lexer = Lexer::of(crate::oracle::Oracle::random(rng, false).grammar);
        let text = random_text(rng);
        let mut scanner = Scanner::new(lexer.lexicon, &text);
        let all: Vec<_> = until_end(|| scanner.next_token()).collect();
        for _ in 0..2 {
            scanner.seek(0, Modes::default());
            assert_eq!(until_end(|| scanner.next_token()).collect::<Vec<_>>(), all, "seed {seed}");
        }
    }
}
