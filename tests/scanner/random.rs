//! The tables against the oracle.

use fastrand::Rng;
use lrsub_runtime::scanner::{Scanner, Token};
use lrsub_tablegen::Terminal;
use lrsub_tablegen::grammar::ModeId;
use lrsub_tablegen::scanner::Dfa;

use crate::lexicons::{Lexer, mirror, until_end};
use crate::oracle::{Oracle, random_text};

fn scan(mut scanner: Scanner<'_>) -> Vec<Token> {
    until_end(|| scanner.next_token()).collect()
}

#[test]
fn tokens_are_those_of_the_oracle_and_every_reported_tie_is_one() {
    let (mut built, mut ties) = (0, 0);
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let oracle = Oracle::random(rng, seed % 2 == 0);
        match Dfa::build(&oracle.grammar) {
            Ok(dfa) => {
                built += 1;
                let lexicon = dfa.leak(|_| mirror);
                for text in (0..8).map(|_| random_text(rng)) {
                    let context = format!("seed {seed}, {}", text.escape_ascii());
                    assert_eq!(
                        scan(Scanner::new(lexicon, &text)),
                        oracle.tokens(&text),
                        "{context}"
                    );
                }
            }
            Err(errors) => {
                for error in errors {
                    ties += 1;
                    let quoted = error.message.split_once("both match \"").unwrap().1;
                    let text = quoted.rsplit_once('"').unwrap().0.replace("\\n", "\n");
                    let text = text.replace("\\u{80}", "\u{80}").replace("\\0", "\0");
                    let mode = oracle.grammar.patterns[error.place.0 as usize].mode;
                    let (winners, end, _) = oracle.best(text.as_bytes(), 0, mode);
                    let wins = |place| winners.iter().any(|winner| winner.place == place);
                    let is_tie = end == text.len() && wins(error.place) && wins(error.labels[0].0);
                    assert!(is_tie, "seed {seed}: {error:?}");
                }
            }
        }
    }
    assert!(built > 300 && ties > 30, "{built} {ties}");
}

/// Gives `check` many lexicons, each with its oracle and a text.
fn for_random_cases(mut check: impl FnMut(&Lexer, &Oracle, &[u8], &mut Rng)) {
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let oracle = Oracle::random(rng, false);
        let lexer = Lexer::of(oracle.grammar.clone());
        for _ in 0..8 {
            check(&lexer, &oracle, &random_text(rng), rng);
        }
    }
}

#[test]
fn a_scan_resumes_after_any_token() {
    for_random_cases(|lexer, _, text, _| {
        let mut scanner = Scanner::new(lexer.lexicon, text);
        let all = scan(scanner.clone());
        for done in 1..=all.len() {
            scanner.next_token();
            let resumed =
                Scanner::resume(lexer.lexicon, text, scanner.offset(), scanner.modes().clone());
            assert_eq!(scan(resumed), all[done..]);
        }
    });
}

#[test]
fn tokens_do_not_depend_on_text_beyond_their_reach() {
    let mut checked = 0;
    for_random_cases(|lexer, _, text, rng| {
        let mut scanner = Scanner::new(lexer.lexicon, text);
        let mut tokens = Vec::new();
        loop {
            tokens.push(scanner.next_token());
            let Some(seen) = text.get(..scanner.reach()) else { break };
            for tail in [vec![], random_text(rng), vec![0xa9], vec![0x92]] {
                let other = scan(Scanner::new(lexer.lexicon, &[seen, &tail].concat()));
                assert!(other.starts_with(&tokens), "{} at {}", text.escape_ascii(), seen.len());
                checked += 1;
            }
        }
    });
    assert!(checked > 5000, "{checked}");
}

#[test]
fn a_flaw_is_found_again_from_the_offset_of_its_token() {
    for_random_cases(|lexer, _, text, _| {
        let mut scanner = Scanner::new(lexer.lexicon, text);
        while scanner.offset() < text.len() {
            let token = scanner.next_token();
            if token.kind == Terminal::INVALID {
                assert_eq!(lexer.lexicon.flaw(text, token.start), scanner.flaw());
            }
        }
    });
}

#[test]
fn samples_lex_as_their_terminals_and_stay_whole_unless_they_would_fuse() {
    let mut fused = 0;
    for_random_cases(|lexer, oracle, right, _| {
        let patterns = &lexer.grammar.patterns;
        for pattern in patterns.iter().filter(|pattern| pattern.mode == ModeId(0)) {
            let Some(kind) = pattern.terminal else { continue };
            let Some(left) = lexer.dfa.sample(kind) else { continue };
            let whole = Token { kind, start: 0, end: left.len() };
            assert_eq!(oracle.tokens(left.as_bytes()), [whole]);
            if oracle.tokens(&[left.as_bytes(), right].concat()).first() != Some(&whole) {
                fused += 1;
                assert!(lexer.lexicon.would_fuse(left.as_bytes(), right));
            }
        }
    });
    assert!(fused > 100, "{fused}");
}
