//! Real grammars, from the directory that `LRSUB_SHARED` names, with their precedence taken away.

use fastrand::Rng;
use lrsub::Anchor;
use lrsub_runtime::api::inspect;
use lrsub_tablegen::options::{Algorithm, Options};
use lrsub_tablegen::read::yacc;

use crate::completion::context;
use crate::support::subject::Subject;

#[test]
#[ignore = "needs LRSUB_SHARED"]
fn fragments_of_real_grammars_are_completed_within_the_budget() {
    const LIMIT: usize = 10;
    let shared = std::env::var("LRSUB_SHARED").expect("LRSUB_SHARED names a directory");
    let mut rng = Rng::with_seed(3);
    for name in ["thrift", "jq", "lua53", "awk", "cmake_java", "mruby", "postgres"] {
        let text = std::fs::read_to_string(format!("{shared}/grammars/{name}.y")).unwrap();
        let mut grammar = yacc::read(&text).grammar.unwrap();
        grammar.rules.iter_mut().for_each(|rule| rule.precedence = None);
        // Trees leave helpers out, and then they are no derivations to check.
        grammar.nonterminals.iter_mut().for_each(|info| info.is_helper = false);
        let options = Options { algorithm: Algorithm::Lalr, ..Options::default() };
        let subject = Subject::of(name, grammar, options);
        for _ in 0..2 {
            // Each fragment is the last and one of the tokens that may follow it.
            let mut words = subject.spell(&[]);
            for _ in 0..6 {
                let next = subject.parser().next_tokens(words.input(), Anchor::Neither).unwrap();
                let next: Vec<_> = next.filter(|kind| !kind.is_end()).collect();
                let Some(next) = rng.choice(next) else { break };
                words = subject.spell(&[&words.kinds[..], &[inspect::terminal(next)]].concat());
                let found = subject.parser().complete(words.input(), LIMIT).unwrap();
                let is_whole = found.is_exhaustive || found.list.len() == LIMIT;
                assert!(is_whole && !found.list.is_empty(), "`{}` in {name}", words.text);
                for completion in &found.list {
                    context(&subject.grammar, completion, &words.kinds);
                }
            }
        }
    }
}

#[test]
#[ignore = "needs LRSUB_SHARED"]
fn a_long_list_that_could_be_any_of_postgresqls_ends_in_an_error() {
    let shared = std::env::var("LRSUB_SHARED").expect("LRSUB_SHARED names a directory");
    let text = std::fs::read_to_string(format!("{shared}/grammars/postgres.y")).unwrap();
    let options = Options { algorithm: Algorithm::Lalr, ..Options::default() };
    let subject = Subject::of("postgres", yacc::read(&text).grammar.unwrap(), options);
    let complete =
        |count| subject.parser().complete(subject.words(&"IDENT , ".repeat(count)).input(), 1);
    assert_eq!(complete(100).unwrap().list.len(), 1);
    assert_eq!(complete(10_000).unwrap_err().kind(), lrsub::ErrorKind::Capacity);
}
