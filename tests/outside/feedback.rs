//! Recovery with a lexer that reads what actions wrote, and with one that only could.

use std::cell::RefCell;
use std::sync::{Arc, Mutex};

use lrsub::{Actions, DefaultStorage, ErrorKind, Fixed, Grammar, Parser, Storage, Tokens};

use crate::{Item, all_texts, edited, lex};

type Log = RefCell<String>;

lrsub::grammar! {
    /// `t a;` makes `a` a type, which the lexer then gives as `T`. Each statement leaves a mark.
    grammar Typedefs<'log>;

    context log: &'log Log;
    error char;
    tokens char;
    token "t" = 't';
    token "*" = '*';
    token ";" = ';';
    token "T" = 'T';
    #[sample('a')]
    token "a": char = name @ ('a' | 'b' | 'z') => name;

    pub rule file -> u32 { => 0, count:file stmt ";" => count + 1 }
    rule stmt {
        "t" name:"a" =>? (name != 'z').then(|| log.borrow_mut().push(name)).ok_or(name),
        "T" "*"? "a" => log.borrow_mut().push('D'),
        "a" "*" "a" => log.borrow_mut().push('M'),
    }
}

trait Logged<'a>: Actions<'a, Context = &'a Log, Token = char, Output = u32, Error = char> {}

impl<'a, G> Logged<'a> for G where
    G: Actions<'a, Context = &'a Log, Token = char, Output = u32, Error = char>
{
}

fn lex_types<'a>(
    text: &'a str,
    is_type: impl Fn(char) -> bool,
) -> Tokens<'a, impl Iterator<Item = Item>, crate::Stray> {
    let classify = move |it| if is_type(it) { 'T' } else { it };
    Tokens::new(crate::items(text).map(move |(it, span)| (it.map(&classify), span))).with_text(text)
}

fn agrees_with_parse<'a, G: Logged<'a>, S: Storage>(text: &'a str, mut log: &'a Log) {
    let (mut parser, shared) = (Parser::<G, S>::new(), log);
    let tokens = || lex_types(text, |it| shared.borrow().contains(it));
    let parsed = (parser.parse_with(&mut log, tokens()), log.take());
    let recovered = parser.recover_with(&mut log, tokens());
    assert!(recovered.repairs.is_empty(), "{text}: {recovered:?}");
    assert_eq!((recovered.value, log.take()), parsed, "{text}");
}

#[test]
fn on_a_sentence_recover_agrees_with_parse_in_buffers_of_any_size() {
    for text in ["", "ta;a*b;ab;", "a*b;ta;b*b;tb;", "ta;ab;tz;"] {
        let log = &Log::default();
        agrees_with_parse::<Typedefs, DefaultStorage>(text, log);
        agrees_with_parse::<Typedefs, Fixed<8, 8, 4, 64>>(text, log);
        agrees_with_parse::<Typedefs, Fixed<8, 8, 9, 2>>(text, log);
        agrees_with_parse::<Typedefs, Fixed<8, 8, 0, 0>>(text, log);
        agrees_with_parse::<Typedefs, Fixed<8, 8, 64, 0>>(text, log);
    }
}

#[test]
fn what_was_declared_before_an_error_holds_after_it() {
    let log = &Log::default();
    let tokens = lex_types("ta; b**b; ab;", |it| log.borrow().contains(it));
    let recovered = Typedefs::recover_with(&mut &*log, tokens);
    assert_eq!((recovered.value, recovered.repairs.cost()), (Ok(3), 1));
    assert_eq!(log.take(), "aMD");
}

/// Checks that the actions are those of the repaired text. Says whether it got the usual repairs.
fn runs_each_action_once<'a, G: Logged<'a>, S: Storage>(text: &'a str, mut log: &'a Log) -> bool {
    let mut parser = Parser::<G, S>::new();
    let (recovered, marks) = (parser.recover_with(&mut log, lex(text)), log.take());
    let repaired = edited(text, recovered.repairs.edits()).leak();
    let parsed = parser.parse_with(&mut log, lex(repaired));
    assert_eq!((recovered.value, marks), (parsed, log.take()), "{text} as {repaired}");
    let is_usual = recovered.repairs == parser.repair(lex(text)).repairs;
    assert!(is_usual || !recovered.is_least);
    is_usual
}

#[test]
fn on_broken_input_each_action_runs_once_on_the_repaired_input() {
    let log = &Log::default();
    for rest in all_texts("tb*;T", 4) {
        let text = format!("ta;{rest}");
        runs_each_action_once::<Typedefs, DefaultStorage>(&text, log);
        runs_each_action_once::<Typedefs, Fixed<16, 64, 16>>(&text, log);
    }
}

#[test]
fn a_repair_can_edit_before_the_error_back_to_the_last_action_that_used_the_context() {
    let log = &Log::default();
    assert!(runs_each_action_once::<Typedefs, DefaultStorage>("ta;t*b;", log));
    let recovered = Typedefs::recover_with(&mut &*log, lex("ta;t*b;"));
    assert_eq!(recovered.repairs.cost(), 1);
}

/// The cheapest repair of `(1,1,1]]` edits the `(`, but by then each `1` has been counted.
macro_rules! brackets {
    ($name:ident, $context:ty, |$it:ident| $count:expr) => {
        lrsub::grammar! {
            grammar $name;

            context $it: $context;
            tokens char;
            token "(" = '('; token ")" = ')'; token "[" = '['; token "]" = ']';
            token "," = ','; token "1" = '1';

            pub rule all { "(" ones ")" => (), "[" ones "]" "]" "]" => () }
            rule ones { one, ones "," one => () }
            rule one { "1" => $count }
        }
    };
}

#[derive(Default)]
struct Own(Vec<()>);

brackets!(Private, Own, |own| own.0.push(()));
brackets!(Locked, Arc<Mutex<u32>>, |count| *count.lock().unwrap() += 1);

#[test]
fn a_context_that_no_lexer_can_share_leaves_every_repair_open() {
    let mut own = Own::default();
    let recovered = Private::recover_with(&mut own, lex("(1,1,1]]]"));
    assert_eq!((recovered.repairs.cost(), recovered.is_least, own.0.len()), (1, true, 3));
}

#[test]
fn a_shared_context_rules_out_edits_before_its_actions_unless_the_lexer_is_said_not_to_read_it() {
    let recover = |tokens| {
        let mut count = Arc::default();
        let recovered = Locked::recover_with(&mut count, tokens);
        assert_eq!((recovered.value, *count.lock().unwrap()), (Ok(()), 3));
        (recovered.repairs.cost(), recovered.is_least)
    };
    assert_eq!(recover(lex("(1,1,1]]]")), (3, false));
    assert_eq!(recover(lex("(1,1,1]]]").with_feedback(false)), (1, true));
}

#[test]
fn repairs_are_still_found_after_an_action_has_failed() {
    let recovered = Typedefs::recover_with(&mut &Log::default(), lex("tz;a**b;"));
    assert_eq!(recovered.repairs.len(), 1);
    assert_eq!(recovered.value.unwrap_err().into_action_error(), Some('z'));
}

#[test]
fn broken_input_that_does_not_fit_is_an_error_of_capacity() {
    for text in ["a**b;ta;ta;", "ta;ta;a**b;"] {
        let log = &Log::default();
        let recovered =
            Parser::<Typedefs, Fixed<8, 8, 6>>::new().recover_with(&mut &*log, lex(text));
        assert_eq!(recovered.value.unwrap_err().kind(), ErrorKind::Capacity);
    }
}

#[cfg(feature = "alloc")]
#[test]
fn actions_run_once_where_one_token_does_not_decide() {
    macro_rules! far {
        ($name:ident, $($option:tt)*) => {
            lrsub::grammar! {
                #[lrsub($($option)*)]
                grammar $name<'log>;

                context log: &'log Log;
                error char;
                tokens char;
                token "a" = 'a'; token "*" = '*'; token ";" = ';'; token "T" = 'T';

                pub rule file -> u32 { => 0, count:file stmt => count + 1 }
                rule stmt { left "*" ";" => (), right "*" "T" => () }
                rule left { "a" => log.borrow_mut().push('L') }
                rule right { "a" => log.borrow_mut().push('R') }
            }
        };
    }
    far!(Far, lookahead = 2);
    far!(Generalized, generalized);
    let log = &Log::default();
    for rest in all_texts("a*;T", 4) {
        let text = &format!("a*;a*T{rest}a*;");
        runs_each_action_once::<Far, DefaultStorage>(text, log);
        assert!(runs_each_action_once::<Generalized, DefaultStorage>(text, log));
    }
}

#[cfg(feature = "alloc")]
#[test]
fn an_action_that_fails_before_the_first_error_falls_to_a_hole() {
    let log = &Log::default();
    lrsub::grammar! {
        grammar Holes<'log>;

        context log: &'log Log;
        error char;
        tokens char;
        token "a" = 'a'; token "z" = 'z'; token ";" = ';';

        pub rule file { (stmt ";")* => () }
        rule stmt { "a" => log.borrow_mut().push('a'), "z" =>? Err('z'), ! => log.borrow_mut().push('!') }
    }
    let recovered = Holes::recover_with(&mut &*log, lex("z;a;;a;"));
    let usual = Holes::recover_with(&mut &Log::default(), lex("z;a;;a;").with_feedback(false));
    assert!(recovered == usual && recovered.failures.len() == 1);
    assert!(log.take().starts_with("!a"));
}

#[cfg(feature = "alloc")]
#[test]
fn long_inputs_with_many_errors_are_repaired_after_the_actions_that_have_run() {
    use crate::List;

    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..150 {
        let mut text = format!("[{}7]", "[1,[2,3]],4,".repeat(random.usize(1..60)));
        for _ in 0..random.usize(1..5) {
            let at = random.usize(..text.len() - 2);
            let slip = random.choice(["", "[", "]", ",", "5", "?"]).unwrap();
            text.replace_range(at..at + random.usize(..3), slip);
        }
        let mut parser = if round % 10 == 0 { List::parser().global() } else { List::parser() };
        parser = parser.step_budget(20_000);
        let recovered = parser.recover(lex(&text).with_feedback(true));
        let repaired = edited(&text, recovered.repairs.edits());
        assert_eq!(recovered.value, Ok(List::parse(lex(&repaired)).expect(&text)), "{text}");
    }
}
